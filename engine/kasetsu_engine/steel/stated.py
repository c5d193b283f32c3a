"""What a schedule's rows and a model's properties state about struts."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, fields

from kasetsu_engine.building.model import Element
from kasetsu_engine.findings import Finding, InputError, finding, refusal
from kasetsu_engine.inputs import Table
from kasetsu_engine.settings.struts import StrutSettings
from kasetsu_engine.steel.calculation import require_force
from kasetsu_engine.steel.joints import KGF_PER_CM2, make_joint
from kasetsu_engine.steel.results import Joint
from kasetsu_engine.steel.sections import Section, parse_section
from kasetsu_engine.steel.stresses import Grade, parse_grade
from kasetsu_engine.text import say

# The headings of a schedule. A model's properties have the same names, less those in `_TOO_COMMON`.
COLUMNS: dict[str, tuple[str, ...]] = {
    "strut": ("id", "mark", "name", "member", "GlobalId", "切ばり", "切梁", "符号", "部材", "名称"),
    "force": ("axial force", "design force", "axial load", "strut force", "軸力", "設計軸力"),
    "joint": ("joint type", "継手", "継手形式", "継手の形式", "継手種別", "継手種類"),
    "joint at": ("joint position", "継手位置"),
    "stiffness": ("joint stiffness", "ばね係数", "バネ係数", "継手剛性"),
    "age": ("concrete age", "joint age", "材齢", "材令"),
    "strength": ("concrete strength", "joint strength", "コンクリート強度"),
    "section": ("profile", "断面", "断面寸法"),
    "grade": ("steel grade", "鋼種", "材質"),
}
_TOO_COMMON = ("strut", "joint at", "age", "strength", "stiffness", "section", "grade")

_TONNE = 9.80665
_UNITS: dict[str, dict[str, float]] = {
    "force": {"kn": 1, "kn/本": 1, "n": 0.001, "mn": 1000, "t": _TONNE, "tf": _TONNE, "kgf": _TONNE / 1000},
    "joint at": {"m": 1, "mm": 0.001},
    "stiffness": {"knm/rad": 1, "knm": 1},
    "age": {"d": 1, "day": 1, "days": 1, "日": 1},
    "strength": {"n/mm2": 1, "mpa": 1, "kgf/cm2": KGF_PER_CM2, "kg/cm2": KGF_PER_CM2},
}
_QUANTITY = re.compile(r"([-+]?\d[\d.,]*(?:e[-+]?\d+)?)(.*)")
_BLANK = ("", "-", "—", "―", "ー")


@dataclass(frozen=True)
class Stated:
    """`joint` is of the kind stated, and not yet placed."""

    force: float | None = None
    joint: Joint | None = None
    joint_at: float | None = None
    section: Section | None = None
    grade: Grade | None = None


@dataclass(frozen=True)
class Row:
    file: str
    line: int
    strut: str
    stated: Stated

    def refuse(self, error: InputError) -> InputError:
        return _in_row(self.file, self.line, error)


def read_schedule(table: Table, settings: StrutSettings) -> list[Row]:
    records = table.records(COLUMNS)
    if not any(cells["strut"] for _, cells in records):
        raise refusal("struts.schedule.no_header", file=table.name)
    units, rows = _heading_units(table, records[0][0]), []
    for line, cells in records:
        try:
            stated = _stated(cells, units, settings)
            if not cells["strut"] and stated != Stated():
                raise refusal("struts.schedule.no_strut")
        except InputError as error:
            raise _in_row(table.name, line, error) from None
        if stated != Stated():
            rows.append(Row(table.name, line, cells["strut"], stated))
    return rows


def read_properties(element: Element, settings: StrutSettings) -> tuple[Stated, list[Finding]]:
    """The force and the joint. What cannot be understood is reported and left out."""
    values = {folded(name): str(value) for name, value in element.properties.items()}
    cells = {
        column: next((values[folded(name)] for name in names if folded(name) in values), "")
        for column, spellings in COLUMNS.items()
        if column not in ("strut", "joint at", "section", "grade")
        for names in [spellings if column in _TOO_COMMON else (*spellings, column)]
    }
    parts, findings = [], []
    for part in ({"force": cells.pop("force")}, cells):
        try:
            parts.append(_stated(part, {}, settings))
        except InputError as error:
            parts.append(Stated())
            findings.append(
                finding("struts.bad_property", "provisional", cause=error.text, cure=error.remedy)
            )
    return Stated(force=parts[0].force, joint=parts[1].joint), findings


def folded(name: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKC", name).casefold() if c.isalnum())


def conflict(one: Stated, other: Stated) -> bool:
    pairs = ((getattr(one, field.name), getattr(other, field.name)) for field in fields(Stated))
    return one.joint_at == other.joint_at and any(None not in pair and pair[0] != pair[1] for pair in pairs)


def _stated(cells: Mapping[str, str], units: Mapping[str, str], settings: StrutSettings) -> Stated:
    text = {column: "" if cells.get(column, "") in _BLANK else cells[column] for column in COLUMNS}
    number = {column: _number(column, text[column], units.get(column, "")) for column in _UNITS}
    require_force(number["force"])
    joint = None
    if text["joint"] or number["stiffness"] is not None or number["joint at"] is not None:
        details = {key: number[key] for key in ("stiffness", "age", "strength")}
        joint = make_joint(0, text["joint"], settings, **details)
    return Stated(
        force=number["force"],
        joint=joint,
        joint_at=number["joint at"],
        section=parse_section(text["section"]) if text["section"] else None,
        grade=parse_grade(text["grade"]) if text["grade"] else None,
    )


def _number(column: str, text: str, heading_unit: str) -> float | None:
    """In the engine's unit. A comma before three digits marks thousands, and any other is a decimal point."""
    if not text:
        return None
    match = _QUANTITY.fullmatch(re.sub(r"[\s·・]", "", unicodedata.normalize("NFKC", text).casefold()))
    digits, unit = match.groups() if match else ("", "")
    unit = unit or heading_unit
    if unit and unit not in _UNITS[column]:
        raise refusal("struts.schedule.unknown_unit", text=text, unit=unit, units=", ".join(_UNITS[column]))
    scale = _UNITS[column].get(unit, 1)
    if column == "force" and scale == 1 and re.fullmatch(r"[1-9]\.\d{3}", digits):
        raise refusal("struts.schedule.ambiguous_number", text=text)
    thousands = re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits)
    try:
        return float(digits.replace(",", "" if thousands else ".")) * scale
    except ValueError:
        raise refusal("struts.schedule.not_a_number", text=text) from None


def _heading_units(table: Table, first_line: int) -> dict[str, str]:
    """The units in the headings' brackets, by column."""
    header = [cells for line, cells in table.rows if line < first_line][-1]
    (_, headings), *_ = Table(name="", rows=((0, header), (1, header))).records(COLUMNS)
    found = {column: re.search(r"[(\[](.*)[)\]]", heading) for column, heading in headings.items()}
    return {column: re.sub(r"[\s·・]", "", match[1].casefold()) for column, match in found.items() if match}


def _in_row(file: str, line: int, error: InputError) -> InputError:
    located = say("struts.schedule.row", file=file, line=line, cause=error.text)
    return InputError(error.code, located, error.remedy)
