"""Each standard as a vertical beam on its base and the rows that hold it, for many at once."""

from typing import Any, NamedTuple

import numpy as np

from kasetsu_engine.building.model import Floats
from kasetsu_engine.scaffold.ties.grid import EPS, Grid, Mask
from kasetsu_engine.scaffold.ties.strip import NO_SPAN, Span, Stretch, Strip
from kasetsu_engine.wind.loads import SPANS, ZONED, Indices, Loads


class Supports(NamedTuple):
    """For each row and standard, the rows next above and below that hold that standard."""

    above: Floats  # height; inf for none
    below: Floats  # -inf for none
    second: Mask  # the one above is the top tie

    def at(self, index: Any) -> "Supports":
        return Supports(self.above[index], self.below[index], self.second[index])


def without_weak_supports(heights: Floats, cover: Mask, anchored: Mask, lift: float) -> Mask:
    """A row with no anchor for a standard does not hold it, if another row within a lift has one."""
    close = np.abs(heights[:, None] - heights) < lift - EPS
    kept: Mask = cover & (anchored | (close.astype(np.float32) @ (cover & anchored) == 0))
    return kept


def supports_of(heights: Floats, cover: Mask) -> Supports:
    """`cover` says which standards each row holds, with rising rows on its last axis but one."""
    above, below = np.full(cover.shape, np.inf), np.full(cover.shape, -np.inf)
    lows, highs = np.where(cover, heights[:, None], np.inf), np.where(cover, heights[:, None], -np.inf)
    above[..., -2::-1, :] = np.minimum.accumulate(lows[..., :0:-1, :], axis=-2)
    below[..., 1:, :] = np.maximum.accumulate(highs[..., :-1, :], axis=-2)
    return Supports(above, below, above == highs.max(axis=-2, keepdims=True, initial=-np.inf))


def widest_gaps(grid: Grid, heights: Floats, cover: Mask, supports: Supports) -> Floats:
    """Each standard's greatest height without a support, its overhang included; 0 where it is not there."""
    under = np.where(cover, heights[:, None] - np.maximum(supports.below, grid.foot), 0)
    highest = np.where(cover, heights[:, None], -np.inf).max(axis=-2, initial=-np.inf)
    gaps: Floats = np.maximum(under.max(axis=-2, initial=0), grid.head - np.maximum(highest, grid.foot))
    return gaps


def span_of(loads: Loads, standards: Indices, lower: Floats, upper: Floats) -> Span:
    """The wind between two heights. Where one is infinite there is no span."""
    there = np.isfinite(lower) & np.isfinite(upper)
    lower, upper = np.where(there, lower, 0), np.where(there, upper, 0)
    (p0, m0), (p1, m1), (p2, m2) = (
        loads.up_to(SPANS, standards, z) for z in (lower, (lower + upper) / 2, upper)
    )
    near, far = p2 - p1, p1 - p0
    return Span(
        np.where(there, upper - lower, NO_SPAN),
        Stretch(near, near * upper - (m2 - m1)),
        Stretch(far, far * upper - (m1 - m0)),
    )


def beyond(loads: Loads, standards: Indices, heights: Floats, where: Mask, sign: int) -> Stretch:
    """All the wind above (+1) or below (-1) each height, about that height; nothing except `where`."""
    load, moment = np.zeros((2, *loads.line.shape[1:3], len(standards)))
    if where.any():
        standards, heights = standards[where], heights[where]
        p0, m0 = loads.up_to(ZONED, standards, heights)
        p1, m1 = loads.up_to(ZONED, standards, np.full(len(heights), sign * np.inf))
        load[..., where], moment[..., where] = sign * (p1 - p0), m1 - m0 - (p1 - p0) * heights
    return Stretch(load, moment)


def opposite(stretch: Stretch) -> Stretch:
    """The same stretch under the wind of the other sense."""
    return Stretch(stretch.load[:, ::-1], stretch.moment[:, ::-1])


def strips_of(grid: Grid, loads: Loads, standards: Indices, heights: Floats, supports: Supports) -> Strip:
    """The strip of each support. All arguments are flat, and the loads come as (case, sense, support)."""
    lower = np.maximum(supports.below, grid.base[standards])
    top = np.isinf(supports.above)
    return Strip(
        above=span_of(loads, standards, heights, supports.above),
        below=span_of(loads, standards, lower, heights),
        overhang=beyond(loads, standards, heights, top, +1),
        hanging=beyond(loads, standards, heights, np.isinf(lower), -1),
        opposite=opposite(beyond(loads, standards, supports.above, supports.second, +1)),
        top=top,
        second=supports.second,
        two_supports=top & np.isinf(supports.below),
    )


def greatest(forces: tuple[Any, ...]) -> Floats:
    worst: Floats = np.maximum.reduce(forces)
    return worst
