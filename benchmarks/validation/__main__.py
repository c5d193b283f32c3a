"""Writes docs/validation.md from every topic in this folder: `python -m benchmarks.validation`."""

import importlib
from pathlib import Path

FOLDER = Path(__file__).parent
PAGE = FOLDER.parents[1] / "docs" / "validation.md"

INTRODUCTION = """\
# Validation

Every published figure that kasetsu reproduces, beside its own. Agreement shows that a method is coded as it
was published, not that the method suits a site. Where our inputs were fitted to the published results, the
table is called a calibration.

`python -m benchmarks.validation` writes this page, and the tests check the same figures.
"""


def topics() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("[!_]*.py"))


def page() -> str:
    """A topic is a module with `tables()`. Its docstring opens its section."""
    lines = [INTRODUCTION]
    for topic in topics():
        module = importlib.import_module(f"benchmarks.validation.{topic}")
        lines += [f"## {topic.replace('_', ' ').capitalize()}", "", (module.__doc__ or "").strip(), ""]
        for title, header, rows in module.tables():
            lines += [f"### {title}", "", _row(header), "|---" * len(header) + "|", *map(_row, rows), ""]
    return "\n".join(lines)


def _row(cells: list[str]) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
