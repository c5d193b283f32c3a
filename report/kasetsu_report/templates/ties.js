// Shows the numbers of the tie that was clicked, or whose id was typed.
(() => {
  const card = document.getElementById("tie");
  const ties = new Map(JSON.parse(document.getElementById("tie-rows").textContent).map((row) => [row[0], row]));

  function unmark() {
    for (const symbol of document.querySelectorAll(".chosen")) symbol.classList.remove("chosen");
  }

  function close() {
    unmark();
    card.hidden = true;
  }

  function open(id) {
    const row = ties.get(id);
    if (!row) return;
    for (const slot of card.querySelectorAll("[data-slot]")) slot.textContent = row[slot.dataset.slot];
    for (const line of card.querySelectorAll("tr:has([data-slot])")) {
      line.hidden = [...line.querySelectorAll("[data-slot]")].every((slot) => !slot.textContent);
    }
    card.querySelector(".status").className = `status ${row.at(-1)}`;
    unmark();
    for (const symbol of document.querySelectorAll(`[data-tie="${CSS.escape(id)}"]`)) symbol.classList.add("chosen");
    card.hidden = false;
  }

  document.addEventListener("click", (event) => open(event.target.closest("[data-tie]")?.dataset.tie));
  document.addEventListener("keydown", (event) => event.key === "Escape" && close());
  document.getElementById("find").addEventListener("input", (event) => {
    open(event.target.value.normalize("NFKC").trim().toUpperCase());
  });
  card.querySelector("button").addEventListener("click", close);
})();
