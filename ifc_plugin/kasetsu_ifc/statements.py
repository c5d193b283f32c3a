"""An index of the instances in standardised STEP text, and of the references between them."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kasetsu_engine.findings import refusal

Ints = NDArray[np.int64]

_DATA = re.compile(rb"ENDSEC\s*;\s*DATA\s*;", re.I)
_TAIL = b"ENDSEC;\nEND-ISO-10303-21;\n"
_MOST_DIGITS = 9


@dataclass(frozen=True, eq=False)
class Statements:
    """Statement i defines instance `numbers[i]`, and lies from `starts[i]` to `ends[i]` in `text`."""

    text: bytes  # ends with the last line of the file
    numbers: Ints
    starts: Ints
    ends: Ints  # past the semicolon
    referrers: Ints  # for each reference, the statement that makes it
    referred: Ints  # and the number of the instance that it means

    def matching(self, pattern: bytes) -> Ints:
        """The statements whose class and attributes begin with a regular expression."""
        if not len(self.starts):
            return self.starts
        found = re.compile(rb"=\s*(?:" + pattern + b")").finditer(self.text, int(self.starts[0]))
        places = np.array([match.start() for match in found], dtype=np.int64)
        return np.unique(np.searchsorted(self.ends, places))

    def of_class(self, pattern: bytes) -> set[int]:
        """The numbers of the instances whose class, in capitals and without IFC, matches."""
        return set(self.numbers[self.matching(b"IFC(?:" + pattern + rb")\s*\(")].tolist())

    def referring(self, numbers: Ints) -> Ints:
        """The statements that refer to any of these instances."""
        return np.unique(self.referrers[np.isin(self.referred, numbers)])

    def dependants(self, statements: Ints) -> set[int]:
        """The numbers of these statements, and of all that rest on them, however indirectly."""
        found = new = statements
        while len(new):
            new = np.setdiff1d(self.referring(self.numbers[new]), found)
            found = np.concatenate([found, new])
        return set(self.numbers[found].tolist())

    def dangling(self) -> Ints:
        """The numbers that are referred to but not defined."""
        return np.unique(self.referred[~np.isin(self.referred, self.numbers)])


def appended(text: bytes, lines: bytes) -> bytes:
    """The text of a `Statements` with more instances at the end of its data."""
    return b"".join((memoryview(text)[: -len(_TAIL)], lines, _TAIL))


def indexed(text: bytes, name: str) -> Statements:
    """Refuses text that is cut short, or in which some statement is not whole."""
    data, end = _DATA.search(text), text.rfind(b"ENDSEC")
    if data is None and b"END-ISO-10303-21" in text[-1024:]:
        raise refusal("ifc.damaged", file=name, where="DATA;")
    if data is None or end < data.end():
        raise refusal("ifc.truncated", file=name)
    text = text[:end].rstrip() + b"\n" + _TAIL
    first, last = data.end(), len(text) - len(_TAIL)
    codes = np.frombuffer(text, np.uint8)
    quotes = np.flatnonzero(codes[first:last] == ord("'"))

    def places(sign: str) -> Ints:
        found = np.flatnonzero(codes[first:last] == ord(sign))
        outside: Ints = found[np.searchsorted(quotes, found) % 2 == 0]
        return outside + first

    ends, hashes = places(";") + 1, places("#")
    # What follows the last semicolon is looked at as one more statement, which must be blank.
    bounds = np.concatenate([[first], ends, [last]])
    equals, opened, closed = (np.diff(np.searchsorted(places(sign), bounds)) for sign in "=()")
    firsts = np.searchsorted(hashes, bounds)
    broken = (equals != 1) | (opened != closed) | (opened == 0) | (np.diff(firsts) == 0)
    broken[-1] = bool(text[bounds[-2] : last].strip())
    numbers = _numbers(codes, hashes + 1)
    owners = np.searchsorted(ends, hashes, side="right")
    broken[owners[numbers < 0]] = True
    if broken.any():
        where = text[bounds[broken.argmax()] :][:200].lstrip()[:50].decode("ascii", "replace")
        raise refusal("ifc.damaged", file=name, where=" ".join(where.split()))
    defining = firsts[:-2]
    ordered = np.sort(numbers[defining])
    if len(twice := ordered[1:][np.diff(ordered) == 0]):
        raise refusal("ifc.defined_twice", file=name, number=int(twice[0]))
    return Statements(
        text,
        numbers[defining],
        hashes[defining],
        ends,
        np.delete(owners, defining),
        np.delete(numbers, defining),
    )


def _numbers(codes: NDArray[np.uint8], places: Ints) -> Ints:
    """The whole number written at each place; -1 where there is none, or one too long for the readers."""
    values = np.zeros(len(places), dtype=np.int64)
    reading = np.ones(len(places), dtype=bool)
    for offset in range(_MOST_DIGITS + 1):
        digits = codes[places + offset] - np.uint8(ord("0"))
        reading &= digits < 10
        if offset == 0:
            values[~reading] = -1
        if not reading.any():
            break
        values = np.where(reading, values * 10 + digits, values)
    return np.where(reading, -1, values)
