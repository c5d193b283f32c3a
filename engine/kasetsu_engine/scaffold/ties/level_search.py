"""The heights of the rows, by dynamic programming up the face.

A row's load depends on the rows above and below it, so the state is a pair of rows. That is exact where
each row holds all the scaffold that any row as high could hold. Where a row has holes, or the
highest anchors lie at different heights, the choice is then improved with exact costs.
"""

from typing import NamedTuple

import numpy as np

from kasetsu_engine.building.model import Floats
from kasetsu_engine.scaffold.ties.grid import EPS, Mask
from kasetsu_engine.scaffold.ties.level_costs import (
    LEAST_APART,
    LOW_TOP,
    ROW,
    Levels,
    crowding_cost,
    gap_cost,
    lopsided_cost,
)
from kasetsu_engine.scaffold.ties.row_search import row_costs
from kasetsu_engine.scaffold.ties.standards import beyond, greatest, opposite, span_of
from kasetsu_engine.scaffold.ties.strip import Stretch, from_above, from_below, reversal
from kasetsu_engine.wind.loads import Indices

_THROUGH_HOLE = 3.0  # estimated cost of a tie's worth of wind that a row leaves to others


class _Pairs(NamedTuple):
    """Rows that may follow each other. Level -1 is the base, and one past the last is the open top."""

    lower: Indices
    upper: Indices
    cost: Floats
    lower_is_top: Mask  # (pair, standard)
    on_lower: Floats  # (case, sense, pair, standard)
    reversal: Floats
    on_upper: Floats
    on_upper_as_top: Floats


def best_levels(levels: Levels) -> Mask:
    choice, heights, grid = _cheapest_path(levels), levels.heights, levels.grid
    could_hold = grid.reaches(heights) & (heights[:, None] <= levels.highest_held)
    holed = heights[choice & (could_hold & ~levels.cover).any(axis=1)]
    tops = np.unique(levels.top_above[np.isfinite(levels.top_above)])
    doubtful = np.concatenate([holed, tops if len(tops) > 1 else []])
    near = (np.abs(heights[:, None] - doubtful) <= grid.spacing.vertical).any(axis=1)
    return levels.improved(choice, np.flatnonzero(near))


def _cheapest_path(levels: Levels) -> Mask:
    pairs, count = _pairs(levels), len(levels.heights)
    arriving = [np.flatnonzero(pairs.upper == level) for level in range(count + 1)]
    leaving = [np.flatnonzero(pairs.lower == level) for level in range(count)]
    under = np.concatenate([np.repeat(a, len(b)) for a, b in zip(arriving, leaving, strict=False)])
    over = np.concatenate([np.tile(b, len(a)) for a, b in zip(arriving, leaving, strict=False)])
    general = np.maximum(pairs.on_upper[:, :, under] + pairs.on_lower[:, :, over], pairs.reversal[:, :, over])
    demand = np.where(pairs.lower_is_top[over], pairs.on_upper_as_top[:, :, under], general)
    rows = row_costs(
        levels.grid, levels.offers, pairs.upper[under], demand * levels.cover[pairs.upper[under]]
    )
    heights = np.append(levels.heights, [np.inf, -np.inf])
    triples = pairs.lower[under], pairs.upper[under], pairs.upper[over]
    rows = rows + lopsided_cost(heights[triples[0]], heights[triples[1]], heights[triples[2]], levels.grid)

    best, previous, start = pairs.cost.copy(), np.full(len(pairs.cost), -1), 0
    for below, above in zip(arriving, leaving, strict=False):
        through = rows[start : start + len(below) * len(above)].reshape(len(below), len(above))
        start += through.size
        totals = (best[below, None] + through + ROW).round(9)
        best[above] += totals.min(axis=0)
        previous[above] = below[totals.argmin(axis=0)]
    pair = arriving[-1][best[arriving[-1]].argmin()]
    choice = np.zeros(count, dtype=bool)
    while pairs.lower[pair] >= 0:
        choice[pairs.lower[pair]], pair = True, previous[pair]
    return choice


def _neighbours(levels: Levels) -> tuple[Indices, Indices]:
    """Every pair within the legal spacing. Each level also has its nearest, so there is always a path."""
    heights, widest = levels.heights, levels.grid.spacing.vertical + EPS
    count = len(heights)
    rise = heights - heights[:, None]
    apart = rise >= LEAST_APART - EPS
    allowed = apart & ((rise <= widest) | (apart.cumsum(axis=1) == 1))
    lower, upper = np.nonzero(allowed)
    base = levels.grid.foot[np.isfinite(levels.highest_held)].min()
    firsts = np.flatnonzero((heights <= max(base + widest, heights[0])) | ~allowed.any(axis=0))
    lasts = np.flatnonzero(heights >= heights[-1] - widest)
    return (
        np.concatenate([np.full(len(firsts), -1), lower, lasts]),
        np.concatenate([firsts, upper, np.full(len(lasts), count)]),
    )


def _pairs(levels: Levels) -> _Pairs:
    grid, loads, (lower, upper) = levels.grid, levels.loads, _neighbours(levels)
    shape = (len(lower), len(grid.u))
    standards = np.tile(np.arange(shape[1]), shape[0])
    low = np.append(levels.heights, -np.inf)[lower].repeat(shape[1])
    high = np.append(levels.heights, np.inf)[upper].repeat(shape[1])
    nowhere = np.zeros((1, shape[1]), dtype=bool)
    reached = np.concatenate([grid.reaches(levels.heights), nowhere])
    held = np.concatenate([levels.cover, nowhere])[upper].ravel()
    highest, from_base = levels.highest_held[standards], ~reached[lower].ravel()

    support = np.where(from_base, grid.base[standards], low)
    span = span_of(loads, standards, np.minimum(support, high), high)
    span = span._replace(length=np.maximum(span.length, EPS))
    may_be_top = held & (high > highest - grid.lift + EPS)
    overhang = beyond(loads, standards, high, held, +1)
    hanging = beyond(loads, standards, high, held & np.isinf(support), -1)
    hung = hanging.load + hanging.moment / (2 * grid.lift)
    lower_is_top = ~held & ((high > highest) | (low > highest - grid.lift + EPS))

    gaps = np.minimum(high, grid.head[standards]) - np.maximum(low, grid.foot[standards])
    cost = gap_cost(gaps, grid) + LOW_TOP * ((low < levels.top_above[standards]) & (high > highest))
    strongest = max(offer.capacity.max() for offer in levels.offers)
    holes = ~held & ~lower_is_top & reached[upper].ravel()
    cost += holes * _THROUGH_HOLE * span.whole.load.max(axis=(0, 1)) / strongest

    def by_pair(values: Floats) -> Floats:
        return values.reshape(*values.shape[:-1], *shape)

    mori, lift = loads.by_mori, grid.lift
    return _Pairs(
        lower=lower,
        upper=upper,
        cost=by_pair(cost)[:, np.isfinite(levels.highest_held)].sum(axis=1)
        + crowding_cost(by_pair(high - low)[:, 0], grid),
        lower_is_top=lower_is_top.reshape(shape),
        on_lower=by_pair(greatest(from_above(span, Stretch(), mori * may_be_top))),
        reversal=by_pair(may_be_top * reversal(span.length, opposite(overhang), mori, lift)),
        on_upper=by_pair(from_below(span, Stretch(), False, lift, False)[0] + hung),
        on_upper_as_top=by_pair(greatest(from_below(span, overhang, mori, lift, from_base)) + hung),
    )
