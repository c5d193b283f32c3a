"""The exact cost of a choice of rows, and its improvement one row at a time."""

from collections.abc import Iterator, Sequence

import numpy as np

from kasetsu_engine.building.model import Floats
from kasetsu_engine.scaffold.ties.grid import EPS, Grid, Mask
from kasetsu_engine.scaffold.ties.row_search import PREFERENCE, Offer, row_costs, row_ties
from kasetsu_engine.scaffold.ties.standards import (
    Supports,
    greatest,
    strips_of,
    supports_of,
    widest_gaps,
    without_weak_supports,
)
from kasetsu_engine.scaffold.ties.strip import NO_SPAN
from kasetsu_engine.wind.loads import Indices, Loads

LEAST_APART = 0.6  # m between rows
ROW = 3 * PREFERENCE
LOW_TOP = 10.0  # cost of a standard whose top tie is a lift or more below its highest anchor
_TOO_FAR = 1e5  # of one with no support or with supports too far apart, and again for each metre too many
_CROWDED = 2.5  # of two rows less than 3/4 of a lift apart, which a crew would take for a mistake
_LOPSIDED = 2.5  # of a high first row with the second close above it
_KEPT = -0.5  # of a row that is there already, so that it is released only to save a tie
_AFFECTED = 2  # fixed rows whose load a change above them can alter
_AT_ONCE = 12  # heights whose moves are costed together


def gap_cost(gaps: Floats, grid: Grid) -> Floats:
    excess = gaps - grid.spacing.vertical
    return np.where(excess > EPS, _TOO_FAR * (1 + excess), 0)


def crowding_cost(apart: Floats, grid: Grid) -> Floats:
    return np.where(apart < 0.75 * grid.lift - EPS, _CROWDED, 0)


def is_lopsided(below: Floats, above: Floats, grid: Grid) -> Mask:
    """Whether the spans at a row differ so much that a stiff standard would lever on it."""
    shorter, longer = np.minimum(below, above), np.maximum(below, above)
    lopsided: Mask = (longer > 3 * np.maximum(shorter, grid.lift / 2) + EPS) & (longer < NO_SPAN)
    return lopsided


def lopsided_cost(below: Floats, row: Floats, above: Floats, grid: Grid) -> Floats:
    """From the heights of three rows, infinite where there is none.

    The base takes its wind for nothing, which tempts the search to stretch the first span.
    """
    first, second = row - grid.foot.min(), above - row
    cost: Floats = _LOPSIDED * (np.isinf(below) & (first > second) & is_lopsided(first, second, grid))
    return cost


class Levels:
    """The heights on offer for one face, lowest first. A choice is a mask over them."""

    def __init__(self, grid: Grid, loads: Loads, offers: Sequence[Offer], fixed: int = 0) -> None:
        """The lowest `fixed` offers are rows that are there already, and stay as they are."""
        self.grid, self.loads, self.offers, self.fixed = grid, loads, offers, fixed
        self.heights = np.array([offer.height for offer in offers])
        self.cover = np.array([offer.cover for offer in offers])
        self.highest_held = self.highest(self.cover)
        self._anchored = np.array([offer.capacity[0] > 0 for offer in offers])
        self.top_above = self.highest(self._anchored) - grid.lift + EPS
        self._own = np.array([_KEPT if offer.existing.any() else ROW for offer in offers])
        self._known: dict[bytes, float] = {}

    def highest(self, mask: Mask) -> Floats:
        highest: Floats = np.where(mask, self.heights[:, None], -np.inf).max(axis=-2)
        return highest

    def _held(self, choices: Mask) -> Mask:
        return without_weak_supports(
            self.heights, choices[..., None] & self.cover, self._anchored, self.grid.lift
        )

    def costs(self, choices: Mask) -> Floats:
        cover = self._held(choices)
        supports = supports_of(self.heights, cover)
        top = self.highest(cover)
        faults = gap_cost(widest_gaps(self.grid, self.heights, cover, supports), self.grid)
        faults += _TOO_FAR * np.isinf(top) + LOW_TOP * (top < self.top_above)

        choice, level = np.nonzero(choices & (np.arange(len(self.heights)) >= self.fixed - _AFFECTED))
        rows, held = supports.at((choice, level)), cover[choice, level]
        parts = (np.where(held, part, 0) for part in (rows.above, rows.below, rows.second))
        keys = [row.tobytes() for row in np.column_stack([level, *parts])]
        new = list({key: index for index, key in enumerate(keys) if key not in self._known}.values())
        if new:
            demand = self._demand(level[new], held[new], rows.at(new))
            found = row_costs(self.grid, self.offers, level[new], demand)
            self._known.update(zip((keys[index] for index in new), found.tolist(), strict=True))
        ties = np.bincount(choice, [self._known[key] for key in keys], len(choices))
        above, below, _ = supports_of(self.heights, choices[..., None]).at((..., 0))
        spread = crowding_cost(self.heights - below, self.grid)
        spread += lopsided_cost(below, self.heights, above, self.grid)
        rows_own = (choices * (self._own + spread)).sum(axis=1)
        total: Floats = ties + rows_own + faults[:, np.isfinite(self.highest_held)].sum(axis=1)
        return total.round(9)

    def ties(self, choice: Mask) -> dict[int, list[int]]:
        """The standards that take ties at each chosen level that is not fixed."""
        levels = np.flatnonzero(choice[self.fixed :]) + self.fixed
        if not len(levels):
            return {}
        cover = self._held(choice)
        supports = supports_of(self.heights, cover)
        demand = self._demand(levels, cover[levels], supports.at(levels))
        return dict(zip(levels.tolist(), row_ties(self.grid, self.offers, levels, demand), strict=True))

    def improved(self, choice: Mask, levels: Indices) -> Mask:
        """Add, move and remove rows at `levels` for as long as that lowers the cost."""
        groups = [levels[start : start + _AT_ONCE] for start in range(0, len(levels), _AT_ONCE)]
        pending = set(range(len(groups)))
        while pending:
            number = min(pending)
            choices = np.array(
                [choice, *(moved for level in groups[number] for moved in self._moves(choice, level))]
            )
            best = int(self.costs(choices).argmin())
            choice = choices[best]
            pending = pending | {max(number - 1, 0)} if best else pending - {number}
        return choice

    def _moves(self, choice: Mask, level: int) -> Iterator[Mask]:
        index = np.arange(len(choice))
        if choice[level]:
            yield choice & (index != level)
            return
        others = choice & (
            (np.abs(self.heights - self.heights[level]) >= LEAST_APART - EPS) | (index < self.fixed)
        )
        added = others | (index == level)
        yield added
        free = index[others & (index >= self.fixed)]
        for neighbour in (*free[free < level][-1:], *free[free > level][:1]):
            yield added & (index != neighbour)

    def _demand(self, levels: Indices, cover: Mask, supports: Supports) -> Floats:
        """Reactions of shape (case, sense, row, standard)."""
        rows, standards = np.nonzero(cover)
        held = supports.at(cover)
        strips = strips_of(self.grid, self.loads, standards, self.heights[levels][rows], held)
        demand = np.zeros((*self.loads.line.shape[1:3], *cover.shape))
        demand[..., cover] = greatest(strips.forces(self.grid.lift, self.loads.by_mori))
        return demand
