// Opens all the folded working, so that it prints too, or folds it as it was.
document.getElementById("unfold").addEventListener("change", (event) => {
  for (const fold of document.querySelectorAll("details.folded")) fold.open = event.target.checked;
});
