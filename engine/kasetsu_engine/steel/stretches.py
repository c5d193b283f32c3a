"""Where along a strut each kind of joint may go.

Without a force these are the paper's advice. With one, they are the places where the strut carries it with
one joint in every span, of whichever kinds.
"""

import math
from bisect import bisect
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, cycle, pairwise

import msgspec

from kasetsu_engine.steel.buckling import Crossing, crossings, stands, threshold
from kasetsu_engine.steel.design import (
    Case,
    Rating,
    allowable_load,
    column,
    concrete_capacity,
    near_zones,
    reach,
)
from kasetsu_engine.steel.joints import make_joint
from kasetsu_engine.steel.results import Joint, Stretch

STEPS = 40  # positions tried in a span; a stretch stops at the last one that passes

_Intervals = list[tuple[float, float]]


def stretches(case: Case, ratings: list[Rating]) -> tuple[Stretch, ...]:
    joints = [joint for joint in _specimens(case) if _can_carry(case, ratings, joint)]
    allowed = {joint: [(0.0, case.length)] for joint in joints}
    for rating in ratings if joints else ():
        stiff = _stiff_enough(case, rating, joints, case.force) if case.force else allowed
        allowed = {j: _common(_common(allowed[j], stiff[j]), _advised(case, rating, j)) for j in joints}
    return tuple(Stretch(kind=j.kind, start=start, end=end) for j in joints for start, end in allowed[j])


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


def _can_carry(case: Case, ratings: list[Rating], joint: Joint) -> bool:
    crushing = concrete_capacity(replace(case, joints=(joint,))) or math.inf
    return (case.force or 0) <= min(crushing, *(rating.unjointed for rating in ratings))


def _must_be_near(case: Case, rating: Rating, joint: Joint) -> bool:
    """Concrete must, and so must butt plates unless the strut can spare their penalty."""
    penalised = allowable_load(case, rating.plane, case.settings.butt_plate_factor)
    can_spare = case.force is not None and case.force <= penalised
    return joint.kind == "concrete" or (joint.kind == "butt-plate" and not can_spare)


def _advised(case: Case, rating: Rating, joint: Joint) -> _Intervals:
    if _must_be_near(case, rating, joint):
        return _joined((min(zone), max(zone)) for zone in near_zones(case, rating.plane, joint.kind))
    return [(0.0, case.length)]


def _stiff_enough(case: Case, rating: Rating, joints: list[Joint], force: float) -> dict[Joint, _Intervals]:
    """Positions are admitted from the restraints inwards, while every mixture of those admitted stands."""
    needed = threshold(lambda factor: allowable_load(case, rating.plane, factor) >= force, 1e-6, 1.0)
    spans = list(pairwise((0.0, *sorted({restraint.at for restraint in case.restraints}), case.length)))

    divided = len(spans) >= len(rating.plane.stations)  # some of this plane's spans hold several joints
    middles = [(a + b) / 2 for a, b in pairwise(rating.plane.stations)]
    # Whether a span's far end is the nearer to the middle of this plane's span.
    inwards = [a + b < 2 * middles[bisect(rating.plane.stations, a) - 1] for a, b in spans]

    def loaded(joint: Joint, *fractions: float) -> list[Crossing]:
        """With that joint wholly inside every span, at these fractions in turn."""
        inset, placed = joint.length / 2 + 1e-9, []
        for (a, b), fraction in zip(spans, cycle(fractions)):
            placed.append(
                msgspec.structs.replace(joint, at=min(max(a + (b - a) * fraction, a + inset), b - inset))
            )
        return crossings(
            column(replace(case, joints=tuple(placed)), rating.plane), needed * rating.plain_load
        )

    def trial(joint: Joint, t: float) -> list[list[Crossing]]:
        struts = [loaded(joint, t, 1 - t), loaded(joint, 1 - t, t)]
        if divided:
            struts += [loaded(joint, t), loaded(joint, 1 - t), loaded(joint, *(abs(i - t) for i in inwards))]
        return struts

    admitted: list[list[Crossing]] = []
    found = {}
    for joint in joints:
        farthest = reach(case, joint.kind) if _must_be_near(case, rating, joint) and not divided else 0.5
        trials = [trial(joint, index / STEPS) for index in range(math.ceil(farthest * STEPS) + 1)]
        all_stand, good = stands(case.ends, *admitted, *chain(*trials)), set()
        for index, struts in enumerate(trials):
            if all_stand or stands(case.ends, *admitted, *struts):
                admitted += struts
                good |= {index, STEPS - index}
        found[joint] = _joined(
            (a + (b - a) * index / STEPS, a + (b - a) * (index + 1) / STEPS)
            for a, b in spans
            for index in good
            if index + 1 in good
        )
    return found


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
