"""What the engineer must still see to on a face that has been set out."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from kasetsu_engine.building.results import Facade
from kasetsu_engine.building.scene import Scene
from kasetsu_engine.building.view import DEPTH, Line, U, Z
from kasetsu_engine.findings import Finding, finding
from kasetsu_engine.scaffold.collisions import collisions
from kasetsu_engine.scaffold.frame import Frame
from kasetsu_engine.settings.scaffold import FaceSettings
from kasetsu_engine.text import listed

_CORNER = 2.0  # at an inside corner this much wall, and a deck's width, is reached from the other face


def remarks(
    frame: Frame, facade: Facade, own: FaceSettings, others: Iterable[Frame], proxies: Scene
) -> Iterator[Finding]:
    name = frame.id
    if count := sum(bay.stands_on == "roof" for bay in frame.bays):
        yield finding("wrap.on_roof", "warning", subject=name, count=count)
    if own.gates:
        yield finding("wrap.gate", "warning", subject=name)
    if own.opening_ratio is not None:
        yield finding(
            "wrap.ratio_set", "info", subject=name, given=own.opening_ratio, found=facade.opening_ratio
        )
    if facade.projection > 0.3:
        yield finding("wrap.wide_gap", "info", subject=name, gap=frame.wall_gap)
    line = Line(frame.origin, frame.direction)
    if crossed := sorted(
        {overlap.face for overlap in collisions(frame, line, others) if overlap.face > name}
    ):
        yield finding("wrap.faces_cross", "warning", subject=name, faces=listed(crossed))
    us = [u for shape in frame.outline for u, _ in shape.outer]
    if (bare := max(-min(us), max(us) - frame.standards[-1])) > _CORNER + frame.width:
        yield finding("wrap.cut_short", "warning", subject=name, length=bare)
    view = proxies.view(line, 0, frame.standards[-1], -frame.width, 0)
    inside = view.between(DEPTH, -frame.width, 0)
    met = {
        view.elements[owner].id
        for bay, (left, right) in zip(frame.bays, pairwise(frame.standards), strict=True)
        if len(inside.owners)
        for owner in inside.between(U, left, right).between(Z, bay.bottom + 0.5, bay.top).owners
    }
    if met:
        yield finding("wrap.proxy_in_the_way", "warning", subject=name, elements=met, count=len(met))
