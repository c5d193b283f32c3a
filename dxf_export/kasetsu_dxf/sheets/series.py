"""The set of sheets, in series that are each numbered from 1 and can be drawn apart."""

from collections.abc import Collection, Iterable, Sequence
from typing import Literal

from kasetsu_dxf.sheets.border import Heading, border
from kasetsu_dxf.sheets.sheet import Page, Paper, Placed, Sheet, in_columns, in_rows
from kasetsu_dxf.views import elevation, general, key_plan, section, stages, struts, tie_tables
from kasetsu_dxf.views.caption import paper_of, scale_text
from kasetsu_engine.plan import Plan
from kasetsu_engine.text import Language, Text, listed, say
from kasetsu_engine.values import Status, worst

Series = Literal["scaffold", "demolition", "stages", "struts"]
_PREFIXES = {"general": "G", "scaffold": "SC", "demolition": "DM", "stages": "ST", "struts": "EX"}
_MOST_SUBJECTS = 6
_MOST_ROUNDS = 5

# Pages with the notes that go on them.
Batch = tuple[list[Page], Sequence[Text]]


def series_of(plan: Plan) -> list[Series]:
    """Those in which the plan has something to draw."""
    demolition = getattr(plan, "demolition", None)
    has: dict[Series, object] = {
        "scaffold": plan.scaffold.faces,
        "demolition": demolition and demolition.panels,
        "stages": demolition and demolition.stages,
        "struts": getattr(plan, "struts", None) and plan.struts.levels,
    }
    return [name for name, content in has.items() if content]


def sheet_set(plan: Plan, wanted: Collection[str] | None = None) -> dict[str, list[Sheet]]:
    """The series that are wanted, in order. The general one needs all the others."""
    whole = wanted is None or "general" in wanted
    found: dict[str, list[Sheet]] = {
        n: _sheets(plan, n) for n in series_of(plan) if whole or n in (wanted or ())
    }
    return (
        {"general": _general(plan, [s for sheets in found.values() for s in sheets])} | found
        if whole
        else found
    )


def _sheets(plan: Plan, name: Series) -> list[Sheet]:
    status, batches = {"scaffold": _scaffold, "stages": _stages, "struts": _struts}[name](plan)
    return _numbered(plan, name, status, batches)


def _general(plan: Plan, others: Sequence[Sheet]) -> list[Sheet]:
    """The index lists itself, so it is laid out until its own entries stay the same."""
    room = paper_of(plan).room
    first = {
        f.subject: s.number
        for s in reversed(others)
        if s.number.startswith("SC")
        for f, _, _ in s.figures
        if f.scale
    }
    tables = [*general.conditions(plan), *tie_tables.face_list(plan, first), *general.findings(plan)]
    keyed = in_rows([key_plan.key_plan(plan)] if plan.blocks else [], room)
    own: list[tuple[str, str, str]] = []
    for _ in range(_MOST_ROUNDS):
        pages = in_columns([*general.index(plan, [*own, *map(_entry, others)]), *tables], room)
        batches = [
            (pages, _notes("review", "status", "report")),
            (keyed, _notes("units", "key_plan", "review")),
        ]
        sheets = _numbered(plan, "general", plan.status, batches)
        before, own = own, list(map(_entry, sheets))
        if own == before:
            break
    return sheets


def _entry(sheet: Sheet) -> tuple[str, str, str]:
    return sheet.number, sheet.title, _scales(sheet.figures, sheet.paper)


def _notes(*names: str) -> list[Text]:
    return [say(f"drawing.note.{name}") for name in names]


def _scaffold(plan: Plan) -> tuple[Status, list[Batch]]:
    room = paper_of(plan).room
    return plan.scaffold.status, [
        (in_rows(elevation.elevations(plan), room), _notes("elevation", "suffixes", "not_drawn", "review")),
        (in_rows(section.sections(plan), room), _notes("units", "section", "not_drawn", "review")),
        (in_columns(tie_tables.face_tables(plan), room), _notes("tie_table", "suffixes", "status", "review")),
    ]


def _stages(plan: Plan) -> tuple[Status, list[Batch]]:
    """Each stage starts a sheet, to be handed out on its day."""
    room, all_stages = paper_of(plan).room, plan.demolition.stages
    pages = [
        page
        for stage, standing in stages.with_ties(plan, all_stages)
        for page in in_rows(stages.views(plan, stage, standing), room)
    ]
    return worst(stage.status for stage in all_stages), [
        (pages, _notes("stage", "elevation", "suffixes", "review"))
    ]


def _struts(plan: Plan) -> tuple[Status, list[Batch]]:
    room, found = paper_of(plan).room, plan.struts
    notes = _notes("units", "strut_joints", "stretches", "review")
    return found.status, [
        (in_rows([*struts.plans(plan, found), *struts.strut_table(plan, found)], room), notes)
    ]


def _numbered(plan: Plan, name: str, status: Status, batches: Iterable[Batch]) -> list[Sheet]:
    paper, sheets = paper_of(plan), []
    pages = [(page, notes) for some, notes in batches for page in some]
    for n, (page, notes) in enumerate(pages, 1):
        number = f"{_PREFIXES[name]}-{n:0{max(len(str(len(pages))), 2)}d}"
        heading = Heading(number, _title(page, plan.settings.lang), _scales(page, paper), status, notes)
        frame = border(plan, paper, heading, [placed.figure for placed in page])
        sheets.append(Sheet(number, heading.title, paper, (*page, Placed(frame, 0, 0))))
    return sheets


def _scales(page: Iterable[Placed], paper: Paper) -> str:
    return ", ".join(dict.fromkeys(scale_text(f.scale, paper) for f, _, _ in page if f.scale)) or "-"


def _title(page: Page, lang: Language) -> str:
    kinds: dict[str, dict[str, None]] = {}
    for figure, _, _ in page:
        kinds.setdefault(figure.title, {}).update({figure.subject: None} if figure.subject else {})
    titles = []
    for kind, (*subjects,) in kinds.items():
        shown = (
            ", ".join(subjects) if len(subjects) <= _MOST_SUBJECTS else f"{subjects[0]} ... {subjects[-1]}"
        )
        titles.append(f"{kind} {shown}".strip())
    return listed(titles).get(lang)
