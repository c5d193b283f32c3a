"""One face through the stages: the ties that it has, and the two states that they must stand at each."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from kasetsu_engine.scaffold.results import Face
from kasetsu_engine.scaffold.ties.grid import EPS, Grid, settled
from kasetsu_engine.scaffold.ties.layout import Layout
from kasetsu_engine.scaffold.ties.task import Fixing, Situation, Task, task_for, wind_on
from kasetsu_engine.settings import Settings
from kasetsu_engine.wind.loads import Case
from kasetsu_engine.wind.site import Site

REST, WORK, STRIPPED = 0, 1, 2  # the cases of a stage's task
STOP_WORK = 10.0  # m/s, the ten-minute mean that the law calls strong wind
_ON_FLOOR = 0.5  # m: a bay that starts no higher than this above a floor stands on it


class Fitted(NamedTuple):
    fixing: Fixing
    stiffener: str


@dataclass(frozen=True, eq=False)
class Standing:
    """A face between two stages. Heights are above ground."""

    situation: Situation
    grid: Grid
    ties: dict[str, Fitted]
    numbered: int  # ties so far, released ones included

    def name_of(self, node: Fixing) -> str:
        """The id of the tie at a node, or of both where one was added to another."""
        return " + ".join(name for name, tie in self.ties.items() if tie.fixing[:2] == node[:2])


def erected(situation: Situation, face: Face) -> Standing:
    spots = situation.spots.at(situation.grid, np.array([tie.height for tie in face.ties])).tolist()
    ties = {
        tie.id: Fitted(Fixing(tie.standard, tie.height, tie.count, row[tie.standard]), tie.stiffener)
        for tie, row in zip(face.ties, spots, strict=True)
    }
    return Standing(situation, situation.grid, ties, len(face.ties))


def cleared(face: Standing, floor: float) -> Standing:
    """Without the bays that stand on what is about to come down."""
    return replace(face, grid=face.grid.lowered(np.inf, floor + _ON_FLOOR + EPS))


def lowered_top(grid: Grid, floor: float, above_floor: float) -> float:
    """The first lift, or guard post half a lift above one, that is `above_floor` or more above the floor."""
    half = grid.lift / 2
    return float(
        settled(grid.lifts[0] + half * math.ceil((floor + above_floor - grid.lifts[0] - 0.002) / half))
    )


def least_top(grid: Grid) -> float:
    """Every bay keeps a lift that rakers can hold."""
    lowest = grid.bottom[grid.standing].max() + grid.lift / 2
    return float(grid.lifts[min(np.searchsorted(grid.lifts, lowest - EPS), len(grid.lifts) - 1)])


def task_of(face: Standing, floor: float, top: float, site: Site, settings: Settings) -> Task:
    """Lowered to `top` under the design wind, and as it stands now under the least wind limit."""
    frame, work, rest = face.situation.frame, face.grid, face.grid.lowered(top, np.inf)
    at_rest, at_work = wind_on(frame, rest, site, floor), wind_on(frame, work, site, floor)
    factor = (settings.stages.least_wind_limit * at_work.gust.gust_factor / at_work.gust.speed) ** 2
    task = task_for(
        face.situation,
        rest,
        Case(rest.sheeting(floor), at_rest),
        Case(work.sheeting(floor), at_work, factor=factor),
        Case(replace(work.sheeting(floor), sheeted_to=floor), at_work),
    )
    kept = tuple(tie.fixing for tie in face.ties.values() if tie.fixing.height <= floor + EPS)
    return replace(task, existing=kept, ceiling=floor, states=2)


def wind_limit(layout: Layout, least: float) -> float:
    """The mean speed whose gust brings the worst tie to capacity, rounded down to 0.1 m/s."""
    if layout.outcome.loose.any():
        return 0.0
    speed = least / math.sqrt(max(layout.utilisation[WORK].max(), EPS))
    return min(math.floor(speed * 10 + EPS) / 10, STOP_WORK)
