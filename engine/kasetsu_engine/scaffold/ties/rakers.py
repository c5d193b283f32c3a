"""Rakers for low scaffold that has nothing to tie to."""

from itertools import groupby

import numpy as np

from kasetsu_engine.building.model import Floats
from kasetsu_engine.scaffold.ties import members
from kasetsu_engine.scaffold.ties.forces import Line
from kasetsu_engine.scaffold.ties.grid import EPS, Grid, Mask, cover_of, spells
from kasetsu_engine.scaffold.ties.level_costs import Levels
from kasetsu_engine.scaffold.ties.row_search import Offer
from kasetsu_engine.settings.ties import TieSettings
from kasetsu_engine.wind.loads import Loads


def raker_lines(grid: Grid, loads: Loads, loose: Mask, ties: TieSettings) -> list[Line]:
    """One row for each length of `loose` standards on one floor, at the lift that needs the fewest."""
    low = loose & np.isfinite(grid.base) & (grid.head <= grid.base + grid.spacing.vertical + EPS)
    lines = []
    for first, last in spells(low):
        for _, group in groupby(range(first, last + 1), key=lambda s: round(float(grid.base[s]) / grid.lift)):
            standards = list(group)
            offers = [_offer(grid, height, standards, ties) for height in _heights(grid, standards, ties)]
            if offers:
                levels, choices = Levels(grid, loads, offers), np.eye(len(offers), dtype=bool)
                ((level, chosen),) = levels.ties(choices[levels.costs(choices).argmin()]).items()
                offer = offers[level]
                lines.append(
                    Line(offer.height, (offer.segments[0]._replace(ties=tuple(chosen)),), offer.cover)
                )
    return lines


def _heights(grid: Grid, standards: list[int], ties: TieSettings) -> Floats:
    rise = grid.lifts - grid.base[standards].min()
    within = members.raker_length(rise, ties) <= ties.raker_length + EPS
    heights: Floats = grid.lifts[grid.reaches(grid.lifts)[:, standards].all(axis=1) & within]
    return heights


def _offer(grid: Grid, height: float, standards: list[int], ties: TieSettings) -> Offer:
    capacity = np.zeros((2, len(grid.u)))
    capacity[:, standards] = [members.raker_capacity(height - grid.base[s], ties) for s in standards]
    segments = (grid.segment(height, standards[0], standards[-1], standards),)
    none = np.zeros(len(grid.u), dtype=np.intp)
    return Offer(float(height), capacity, none.astype(float), none, segments, cover_of(segments, len(grid.u)))
