"""What there is to tie on one face, in one or more states of the scaffold."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import dist
from typing import NamedTuple

import numpy as np

from kasetsu_engine.scaffold.frame import Frame, Rigging
from kasetsu_engine.scaffold.ties.grid import ABOVE_BASE, EPS, End, Grid, settled
from kasetsu_engine.scaffold.ties.reactions import TESTED_OVERHANG
from kasetsu_engine.scaffold.ties.rules import widest_spacing
from kasetsu_engine.scaffold.ties.spots import Spots, spots_of
from kasetsu_engine.settings import Settings
from kasetsu_engine.values import XY, Shape
from kasetsu_engine.wind.coefficients import Exposure, Wind
from kasetsu_engine.wind.loads import Case, Loads, loads_of
from kasetsu_engine.wind.sheeting import Backing, Polygon, backing_of
from kasetsu_engine.wind.site import Site

# A task's loads begin with the design wind, and end with two cases that are only reported.
GUIDELINE, AREA = -2, -1

_SQUARE = 0.45  # cosine of the least square corner, about 63°
_BRACED_BAY = 1.45  # m


class Fixing(NamedTuple):
    """One or two ties at a node."""

    standard: int
    height: float
    count: int  # type: ignore[assignment]
    spot: int  # index into the face's spots


@dataclass(frozen=True, eq=False)
class Situation:
    """A face in its place: all about it that no stage changes. Heights are above `ground`."""

    frame: Frame
    ground: float
    grid: Grid
    spots: Spots
    outline: tuple[Polygon, ...]
    openings: tuple[Polygon, ...]
    backing: Backing


@dataclass(frozen=True, eq=False)
class Task:
    situation: Situation
    grid: Grid
    cases: tuple[Case, ...]
    loads: Loads  # of those cases, with any wind that this face takes from its neighbours
    existing: tuple[Fixing, ...] = ()
    placed: bool = False  # the existing ties are the whole layout
    floor: float = np.inf  # at a stage, the one whose walls come down
    states: int = 1  # how many of the first cases the ties must stand

    @property
    def designed(self) -> slice:
        return slice(self.states)

    @property
    def wind(self) -> Wind:
        return self.cases[0].wind

    @property
    def frame(self) -> Frame:
        return self.situation.frame


def situations_of(riggings: Sequence[Rigging], ground: float, settings: Settings) -> list[Situation]:
    frames = {rigging.frame.id: rigging.frame for rigging in riggings}
    found = []
    for rigging in riggings:
        frame, spots = rigging.frame, spots_of(rigging.anchorages, ground, settings.ties)
        grid = Grid(
            u=settled(frame.standards),
            bottom=settled([bay.bottom - ground for bay in frame.bays]),
            top=settled([bay.top - ground for bay in frame.bays]),
            gate=np.array([bay.stands_on == "gate" for bay in frame.bays]),
            lifts=settled(np.array(frame.lifts) - ground),
            lift=frame.lift,
            spacing=widest_spacing(frame.system, settings.ties),
            ends=(End(), End()),
        )
        start, end = (_end(frame, side, frames, ground, grid, spots) for side in (0, 1))
        outline, openings = _polygons(frame.outline, ground), _polygons(frame.openings, ground)
        backing = backing_of(grid.u, outline, openings)
        found.append(
            Situation(frame, ground, replace(grid, ends=(start, end)), spots, outline, openings, backing)
        )
    return found


def corner_of(frame: Frame, side: int) -> XY:
    return frame.bays[-1].end if side else frame.bays[0].start


def nearest_standard(frame: Frame, point: XY) -> int:
    places = [frame.bays[0].start, *(bay.end for bay in frame.bays)]
    return min(range(len(places)), key=lambda index: round(dist(places[index], point), 3))


def _end(
    frame: Frame, side: int, frames: Mapping[str, Frame], ground: float, grid: Grid, spots: Spots
) -> End:
    other = frames.get(frame.joins[side])
    if other is None:
        return End()
    index = nearest_standard(other, corner_of(frame, side))
    bays = other.bays[max(index - 1, 0) : index + 1]
    low, high = settled([min(bay.bottom for bay in bays) - ground, max(bay.top for bay in bays) - ground])

    # Whether the standards near the corner could be tied all the way up by themselves.
    end = side * len(frame.bays)
    near = np.abs(grid.u[spots.standard] - grid.u[end]) <= grid.spacing.horizontal / 2 + EPS
    reached = grid.foot[end] + ABOVE_BASE
    for start, stop in sorted(zip(spots.low[near], spots.high[near], strict=True)):
        if start <= reached + grid.spacing.vertical / 2:
            reached = max(reached, stop)
    far = not near.any() or grid.head[end] - reached > TESTED_OVERHANG * grid.lift + EPS
    square = abs(np.dot(frame.direction, other.direction)) < _SQUARE and other.standards[-1] > _BRACED_BAY
    return End(float(low), float(high), far_from_anchors=bool(far and square), square=bool(square))


def _polygons(shapes: Sequence[Shape], ground: float) -> tuple[Polygon, ...]:
    return tuple([settled(np.array(ring) - (0, ground)) for ring in (s.outer, *s.holes)] for s in shapes)


def wind_on(frame: Frame, grid: Grid, site: Site, walls_to: float = np.inf) -> Wind:
    """A building that has come down to the ground counts as one lift high."""
    standing = np.flatnonzero(grid.standing)
    top, bottom = float(grid.top[standing].max()), float(grid.bottom[standing].min())
    sizes = settled([frame.building_width, frame.building_depth, min(frame.building_height, walls_to)])
    width, depth, height = np.maximum(sizes, frame.lift).tolist()
    exposure = Exposure(
        top=top,
        height=round(top - bottom, 3),
        length=round(float(np.diff(grid.u)[standing].sum()), 3),
        on_ground=any(frame.bays[bay].stands_on == "ground" for bay in standing),
        solidity=frame.solidity,
        opening_ratio=float(settled(frame.opening_ratio)),
        building_width=width,
        building_depth=depth,
        building_height=height,
    )
    return Wind(site, exposure)


def task_for(situation: Situation, grid: Grid, design: Case, *others: Case) -> Task:
    cases = (design, *others, replace(design, basis="guideline"), replace(design, basis="area"))
    return Task(situation, grid, cases, loads_of(cases, situation.backing))
