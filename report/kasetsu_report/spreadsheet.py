"""CSV that Japanese Excel opens with every cell as it was meant."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from kasetsu_engine.text import Language, Text, say

Row = TypeVar("Row")
Cell = str | Text | float | None

_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_CONVERTED = re.compile(
    rf"""[=+\-@'].*                                         # a formula, or our own mark
    | [$¥\\(.]* \d [\d\s.,:/\-%)年月日時分秒]* (e[+-]?\d+ | [ap]m?)?   # a number, date or time
    | [\d\s./-]* {_MONTH} [\d\s.,/-]*
    | ([mtshr] | 明治|大正|昭和|平成|令和) \d+ ([./-]\d+[./-]\d+ | 年\d+月(\d+日)?)   # an era date
    | true | false | \#[a-z/0]+[!?]?""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)


@dataclass(frozen=True)
class Column(Generic[Row]):
    """`heading` is a catalogue key. `decimals` applies to numbers."""

    heading: str
    cell: Callable[[Row], Cell]
    unit: str = ""
    decimals: int = 0


def as_text(text: str) -> str:
    """`text`, behind an apostrophe if a spreadsheet would take it for a formula, a number or a date."""
    return f"'{text}" if _CONVERTED.fullmatch(unicodedata.normalize("NFKC", text).strip()) else text


def fixed(value: float, decimals: int) -> str:
    return f"{value:z.{decimals}f}" if math.isfinite(value) else "∞"


def table(columns: Sequence[Column[Row]], rows: Iterable[Row], lang: Language) -> bytes:
    """UTF-8 with the byte-order mark without which Japanese Excel reads cp932, and CRLF."""

    def written(cell: Cell, decimals: int) -> str:
        if isinstance(cell, Text):
            return as_text(cell.get(lang))
        if isinstance(cell, str):
            return as_text(cell)
        return "" if cell is None else fixed(cell, decimals)

    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(say(c.heading).get(lang) + (f" ({c.unit})" if c.unit else "") for c in columns)
    writer.writerows([written(c.cell(row), c.decimals) for c in columns] for row in rows)
    return out.getvalue().encode("utf-8-sig", errors="replace")
