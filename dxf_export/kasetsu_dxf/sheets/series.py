"""The set of sheets, in series that are each numbered from 1 and can be drawn apart."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Literal

from kasetsu_dxf.sheets.border import Heading, border
from kasetsu_dxf.sheets.sheet import Page, Paper, Placed, Sheet, in_columns, in_rows, with_tables
from kasetsu_dxf.views import (
    designs,
    elevation,
    floors,
    general,
    key_plan,
    panels,
    section,
    stages,
    struts,
    tie_tables,
)
from kasetsu_dxf.views.caption import paper_of, scale_text
from kasetsu_engine.demolition.results import Demolition
from kasetsu_engine.plan import Plan
from kasetsu_engine.steel.results import Struts
from kasetsu_engine.text import Language, Text, listed, say
from kasetsu_engine.values import Status, worst

Series = Literal["scaffold", "demolition", "stages", "struts"]
_PREFIXES = {"general": "G", "scaffold": "SC", "demolition": "DM", "stages": "ST", "struts": "EX"}
_MOST_SUBJECTS = 10
_MOST_ROUNDS = 5

# Pages with the notes that go on them.
Batch = tuple[list[Page], Sequence[Text]]


def series_of(plan: Plan) -> list[Series]:
    """Those in which the plan has something to draw."""
    has: dict[Series, object] = {
        "scaffold": plan.scaffold.faces,
        "demolition": plan.demolition and plan.demolition.panels,
        "stages": plan.demolition and plan.demolition.stages,
        "struts": plan.struts and plan.struts.levels,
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
    if name == "demolition" and plan.demolition:
        return _numbered(plan, name, plan.demolition.status, _demolition(plan, plan.demolition))
    if name == "stages" and plan.demolition:
        status = worst(stage.status for stage in plan.demolition.stages)
        return _numbered(plan, name, status, _stages(plan, plan.demolition))
    if name == "struts" and plan.struts:
        return _numbered(plan, name, plan.struts.status, _struts(plan, plan.struts))
    return _numbered(plan, name, plan.scaffold.status, _scaffold(plan))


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
        listing = [*general.index(plan, [*own, *map(_entry, others)]), *tables]
        shared = with_tables(keyed[0], listing, room) if keyed else None
        notes = _notes("review", "status", "report")
        batches = [(in_columns(listing, room), notes), (keyed, _notes("units", "key_plan", "review"))]
        if shared:
            batches = [([shared], notes + _notes("units", "key_plan"))]
        sheets = _numbered(plan, "general", plan.status, batches)
        before, own = own, list(map(_entry, sheets))
        if own == before:
            break
    return sheets


def _entry(sheet: Sheet) -> tuple[str, str, str]:
    return sheet.number, sheet.title, _scales(sheet.figures, sheet.paper)


def _notes(*names: str) -> list[Text]:
    return [say(f"drawing.note.{name}") for name in names]


def _scaffold(plan: Plan) -> list[Batch]:
    """A face's tie table is on the sheet of its elevation if there is room, and else after the section."""
    room = paper_of(plan).room
    waiting = {face.id: tie_tables.face_tables(plan, face) for face in plan.scaffold.faces}
    pages = []
    for page in in_rows(elevation.elevations(plan), room):
        faces = [name for name in dict.fromkeys(placed.figure.subject for placed in page) if name in waiting]
        fuller = with_tables(page, [table for name in faces for table in waiting[name]], room)
        pages.append(fuller or page)
        waiting = {name: tables for name, tables in waiting.items() if not (fuller and name in faces)}
    tables = in_columns((table for tables in waiting.values() for table in tables), room)
    return [
        (pages, _notes("elevation", "suffixes", "forces", "not_drawn", "status", "review")),
        (in_rows(section.sections(plan), room), _notes("units", "section", "not_drawn", "review")),
        (tables, _notes("tie_table", "forces", "suffixes", "status", "review")),
    ]


def _demolition(plan: Plan, demolition: Demolition) -> list[Batch]:
    room, safety = paper_of(plan).room, ("pulling", "status", "review")
    return [
        (in_rows(panels.elevations(plan, demolition), room), _notes("panels", "turns", *safety)),
        (in_rows(floors.plans(plan, demolition), room), _notes("turns", "fall_zone", *safety)),
        (in_columns(panels.panel_table(plan, demolition), room), _notes("panel_table", "status", "review")),
        (in_rows(designs.cards(plan, demolition), room), _notes("designs", *safety)),
        (in_rows(designs.cut_sections(plan, demolition), room), _notes("units", "bars", "status", "review")),
    ]


def _stages(plan: Plan, demolition: Demolition) -> list[Batch]:
    """Each stage starts a sheet, to be handed out on its day."""
    pages = [
        page
        for stage, standing in stages.with_ties(plan, demolition.stages)
        for page in in_rows(stages.views(plan, stage, standing), paper_of(plan).room)
    ]
    return [(pages, _notes("stage", "elevation", "suffixes", "review"))]


def _struts(plan: Plan, found: Struts) -> list[Batch]:
    pages = in_rows([*struts.plans(plan, found), *struts.strut_table(plan, found)], paper_of(plan).room)
    return [(pages, _notes("units", "strut_joints", "stretches", "status", "review"))]


def _numbered(plan: Plan, name: str, status: Status, batches: Iterable[Batch]) -> list[Sheet]:
    paper, sheets = paper_of(plan), []
    pages = [(page, notes) for some, notes in batches for page in some]
    titles = _told_apart([_title(page, plan.settings.lang) for page, _ in pages], plan.settings.lang)
    for n, ((page, notes), title) in enumerate(zip(pages, titles, strict=True), 1):
        number = f"{_PREFIXES[name]}-{n:0{max(len(str(len(pages))), 2)}d}"
        heading = Heading(number, title, _scales(page, paper), status, notes)
        frame = border(plan, paper, heading, [placed.figure for placed in page])
        sheets.append(Sheet(number, heading.title, paper, (*page, Placed(frame, 0, 0))))
    return sheets


def _scales(page: Iterable[Placed], paper: Paper) -> str:
    return ", ".join(dict.fromkeys(scale_text(f.scale, paper) for f, _, _ in page if f.scale)) or "-"


def _title(page: Page, lang: Language) -> str:
    kinds: dict[str, dict[str, None]] = {}
    for figure, _, _ in page:
        kinds.setdefault(figure.title, {}).update({figure.subject: None} if figure.subject else {})
    titles: list[str] = []
    for kind, (*subjects,) in kinds.items():
        shown = (
            ", ".join(subjects) if len(subjects) <= _MOST_SUBJECTS else f"{subjects[0]} ... {subjects[-1]}"
        )
        titles.append(kind if titles and titles[0].endswith(shown) else f"{kind} {shown}".strip())
    return listed(titles).get(lang)


def _told_apart(titles: list[str], lang: Language) -> list[str]:
    """Sheets that would have the same title are counted."""
    totals = Counter(titles)
    return [
        say("drawing.part", title=title, part=titles[:n].count(title), parts=totals[title]).get(lang)
        if totals[title] > 1
        else title
        for n, title in enumerate(titles, 1)
    ]
