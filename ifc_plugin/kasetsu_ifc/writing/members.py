"""What standards, bays and ties look like.

A face's x runs along its inner standards and its y towards the wall. Heights are above the member's foot.
"""

from collections.abc import Iterator
from itertools import pairwise

from kasetsu_engine.settings.scaffold import System
from kasetsu_ifc.writing.shapes import TUBE, Colour, Part, Rod, box

_THIN = 0.0217  # m, the diameter of a frame's braces and stays
_PIN = 0.25  # from a lift to the pin of a cross brace
_RAILS = (0.45, 0.9)
_DECK = 0.04
_PLATE = 0.07  # half the side of a base plate
_WHOLE_LIFT = 1.15  # anything lower is a guard post, or makes up the height on a roof


def standards(
    system: System, width: float, levels: tuple[float, ...], ends: tuple[float, ...], based: bool
) -> Iterator[Part]:
    """An inner and an outer standard with their transoms: in the frame system, a stack of frames.

    `levels` are the lowest ledger, the lifts and the top; at `ends` a deck stops, and rails close it.
    """
    top = levels[-1]
    for y in (0.0, -width):
        yield Rod((0, y, 0), (0, y, top), "tube")
        if based:
            yield box((-_PLATE, y - _PLATE, 0), (_PLATE, y + _PLATE, 0.01), "tube")
    for z in levels[:-1]:
        yield Rod((0, 0, z), (0, -width, z), "tube")
    for low, high in pairwise(levels):
        if low in ends:
            yield from (Rod((0, 0, z), (0, -width, z), "brace") for z in _rails(low, high))
        if high - low >= _WHOLE_LIFT:
            yield Rod((0, 0, high), (0, -width, high), "tube")
            if system == "frame":
                yield Rod((0, 0, high - 0.5), (0, -0.2 * width, high), "tube", _THIN)
                yield Rod((0, -width, high - 0.5), (0, -0.8 * width, high), "tube", _THIN)


def bay(system: System, length: float, width: float, levels: tuple[float, ...], slant: int) -> Iterator[Part]:
    """Ledgers, decks, rails and braces. `slant` is +1 or -1 for a rising or falling brace, else 0."""
    rows = (0.0, -width)
    for z in levels[:1] if system == "frame" else levels[:-1]:
        yield from (Rod((0, y, z), (length, y, z), "tube") for y in rows)
    yield Rod((0, -width, levels[-1]), (length, -width, levels[-1]), "brace")
    for z in levels[1:-1]:
        yield box((0, TUBE - width, z + TUBE / 2), (length, -TUBE, z + TUBE / 2 + _DECK), "deck")
    for number, (low, high) in enumerate(pairwise(levels)):
        is_whole = high - low >= _WHOLE_LIFT
        if system == "frame" and is_whole:
            for y in rows:
                yield Rod((0, y, low + _PIN), (length, y, high - _PIN), "brace", _THIN)
                yield Rod((0, y, high - _PIN), (length, y, low + _PIN), "brace", _THIN)
        elif number:
            yield from (Rod((0, -width, z), (length, -width, z), "brace") for z in _rails(low, high))
        if slant and is_whole:
            start, end = (low, high) if slant * (-1) ** number > 0 else (high, low)
            yield Rod((0, -width - TUBE, start), (length, -width - TUBE, end), "brace")


def _rails(deck: float, limit: float) -> list[float]:
    return [min(deck + rail, limit) for rail in _RAILS if deck + rail < limit + 0.2]


def tie(length: float, count: int, colour: Colour) -> Iterator[Part]:
    """From a clamp on the standard, at the origin, along x to a plate on the wall; two, if doubled."""
    for z in (0.0,) if count == 1 else (-0.06, 0.06):
        yield box((-0.05, -0.05, z - 0.05), (min(0.05, length / 2), 0.05, z + 0.05), colour)
        yield Rod((0, 0, z), (length, 0, z), colour)
        yield box((length - 0.012, -0.05, z - 0.05), (length, 0.05, z + 0.05), colour)


def raker(reach: float, drop: float, count: int, colour: Colour) -> Iterator[Part]:
    """From the standard, at the origin, out along x and down to its foot."""
    for number in range(count):
        y = (number - (count - 1) / 2) * 2 * TUBE
        yield Rod((0, y, 0), (reach, y, -drop), colour)
    side = _PLATE + count * TUBE
    yield box((reach - side, -side, -drop), (reach + side, side, 0.03 - drop), colour)
