"""Where along a strut each kind of joint may go.

Without a force these are the paper's advice. With one, they are the places where the strut carries it with
such a joint in every span.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import msgspec

from kasetsu_engine.steel.buckling import stands, threshold
from kasetsu_engine.steel.design import Case, Rating, allowable_load, column, concrete_capacity, near_zones
from kasetsu_engine.steel.joints import make_joint
from kasetsu_engine.steel.results import Joint, Stretch

STEPS = 40  # positions tried in a span; a stretch stops at the last one that passes

_Intervals = list[tuple[float, float]]


def stretches(case: Case, ratings: list[Rating]) -> tuple[Stretch, ...]:
    return tuple(
        Stretch(kind=joint.kind, start=start, end=end)
        for joint in _specimens(case)
        for start, end in _allowed(case, ratings, joint)
    )


def _specimens(case: Case) -> list[Joint]:
    """One joint of each kind: the poorest that the strut has, or else the usual one."""
    joints = [make_joint(0, kind, case.settings) for kind in ("splice-plate", "butt-plate", "concrete")]
    if concrete := [joint for joint in case.joints if joint.kind == "concrete"]:
        weakest = min(concrete, key=lambda joint: joint.strength or 0)
        joints[-1] = msgspec.structs.replace(weakest, length=max(joint.length for joint in concrete))
    springs = [joint for joint in case.joints if joint.kind == "spring"]
    if springs and case.force is not None:
        joints.append(min(springs, key=lambda joint: joint.stiffness or 0))
    return joints


def _allowed(case: Case, ratings: list[Rating], joint: Joint) -> _Intervals:
    force, crushing = case.force, concrete_capacity(replace(case, joints=(joint,)))
    if force is not None and force > min(crushing or force, *(rating.unjointed for rating in ratings)):
        return []
    allowed = [(0.0, case.length)]
    for rating in ratings:
        loose = allowable_load(case, rating.plane, case.settings.butt_plate_factor)
        if joint.kind == "concrete" or (joint.kind == "butt-plate" and (force is None or force > loose)):
            zones = near_zones(case, rating.plane, joint.kind)
            allowed = _common(allowed, _joined((min(zone), max(zone)) for zone in zones))
        if force:
            allowed = _common(allowed, _stiff_enough(case, rating, joint, force))
    return allowed


def _stiff_enough(case: Case, rating: Rating, joint: Joint, force: float) -> _Intervals:
    """Each position is tried in all spans at once, the same way round and mirrored in every other span."""
    needed = threshold(lambda factor: allowable_load(case, rating.plane, factor) >= force, 1e-6, 1.0)
    spans = list(pairwise((0.0, *sorted({restraint.at for restraint in case.restraints}), case.length)))

    def passes(*fractions: float) -> bool:
        joints = tuple(
            msgspec.structs.replace(joint, at=a + (b - a) * fractions[index % len(fractions)])
            for index, (a, b) in enumerate(spans)
        )
        return stands(column(replace(case, joints=joints), rating.plane), needed * rating.plain_load)

    def safe(t: float) -> bool:
        return passes(t) and (len(spans) == 1 or (passes(t, 1 - t) and passes(1 - t, t) and passes(1 - t)))

    good = [safe(index / STEPS) for index in range(STEPS + 1)]
    return _joined(
        (a + (b - a) * index / STEPS, a + (b - a) * (index + 1) / STEPS)
        for a, b in spans
        for index in range(STEPS)
        if good[index] and good[index + 1]
    )


def _joined(intervals: Iterable[tuple[float, float]]) -> _Intervals:
    joined: _Intervals = []
    for start, end in sorted(intervals):
        if joined and start <= joined[-1][1] + 1e-9:
            joined[-1] = (joined[-1][0], max(joined[-1][1], end))
        else:
            joined.append((start, end))
    return joined


def _common(these: _Intervals, those: _Intervals) -> _Intervals:
    overlaps = ((max(a, c), min(b, d)) for a, b in these for c, d in those)
    return [(start, end) for start, end in overlaps if end - start > 1e-9]
