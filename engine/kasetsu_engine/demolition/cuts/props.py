"""Tubes that hold a panel from inside while it is cut (Takahashi, Takanashi and Hori, chapter 5)."""

import math

import numpy as np

from kasetsu_engine.demolition.cuts.results import Props
from kasetsu_engine.demolition.cuts.shaping import bounds_of
from kasetsu_engine.demolition.cuts.spec import ElementSpec, PanelSpec
from kasetsu_engine.settings.pull_down import PullDownSettings
from kasetsu_engine.text import say
from kasetsu_engine.values import XY
from kasetsu_engine.working import Check, check, step

ANGLE = math.radians(30)  # to the wall
FEWEST = 2
_LENGTHS, _LEANS = (1.0, 1.5, 2.0), (0.060, 0.022, 0.018)  # Table 5-1
_FLAT = 0.02  # a head bears where the face lies this near to its foremost point
_EDGE = 0.05


def head_height(length: float) -> float:
    return length * math.cos(ANGLE)


def buckling_lean(length: float) -> float:
    """The wall's lean in rad when a tube of this length buckled."""
    return float(np.interp(length, _LENGTHS, _LEANS))


def axial_force(moment: float, length: float) -> float:
    """In kN, by equilibrium about the wall's foot, in place of eqs. 5-3 to 5-8."""
    return moment / (head_height(length) * math.sin(ANGLE))


def prop(
    spec: PanelSpec, eccentricity: float, wind: float, ropes: float, rules: PullDownSettings
) -> tuple[Props, Check]:
    """As many as hold a panel with no strength left at its foot, leaning as far as the tubes let it."""
    length, give = rules.prop_length, buckling_lean(rules.prop_length)
    moment = spec.weight * (max(eccentricity, 0) + spec.centre[2] * (rules.lean + give)) + wind + ropes
    places = _chosen(spec, max(math.ceil(moment / rules.prop_moment), FEWEST), rules.prop_spacing)
    count, capacity = len(places), len(places) * rules.prop_moment
    force = axial_force(moment / max(count, 1), length)
    height, foot = head_height(length), length * math.sin(ANGLE)
    numbers = {"W": spec.weight, "e": eccentricity, "zg": spec.centre[2], "θ0": rules.lean, "θm": give}
    numbers |= {"Mw": wind, "Mr": ropes, "n": count, "M1": rules.prop_moment, "Mq": moment, "lp": length}
    found = Props(
        positions=tuple(round(u, 3) for u, _ in places),
        depths=tuple(depth for _, depth in places),
        length=length,
        height=round(height, 4),
        foot=round(foot, 4),
        utilisation=round(moment / max(capacity, rules.prop_moment), 4),
        description=say("cuts.props", count=count, length=length, height=height, foot=foot, force=force),
    )
    axial = "Np = Mq / (max(n, 1) × lp × cos(π / 6) × sin(π / 6))"
    return found, check(
        "cuts.check.props",
        "cuts.clause.props",
        moment,
        capacity,
        "kN·m",
        step("cuts.step.prop_lean", "θm", give, "rad", "cuts.clause.prop_tests"),
        step(
            "cuts.step.prop_moment",
            "Mq = W × (max(e, 0) + zg × (θ0 + θm)) + Mw + Mr",
            moment,
            "kN·m",
            **numbers,
        ),
        step("cuts.step.prop_count", "n", count),
        step("cuts.step.prop_capacity", "Ma = n × M1", capacity, "kN·m", **numbers),
        step("cuts.step.prop_force", axial, force, "kN", **numbers),
    )


def _chosen(spec: PanelSpec, count: int, spacing: float) -> list[XY]:
    """Spread over the columns if they have room, else over the wall too. Fewer if room runs out."""
    columns = [element for element in spec.elements if element.kind == "column"]
    faces = [_places(column, spacing, None) for column in columns]
    if len(columns) >= FEWEST and (each := math.ceil(count / len(columns))) <= min(map(len, faces)):
        return sorted(place for face in faces for place in _spread(face, each))
    faces += [_places(element, spacing, spec.solid) for element in spec.elements if element.kind == "wall"]
    return _spread(sorted(place for face in faces for place in face), count)


def _spread(places: list[XY], count: int) -> list[XY]:
    count = min(count, len(places))
    return [places[int((i + 0.5) * len(places) / count)] for i in range(count)]


def _places(element: ElementSpec, spacing: float, solid: tuple[XY, ...] | None) -> list[XY]:
    """(u, depth) on the inner face, within the `solid` stretches."""
    front = bounds_of(element)[3]
    face = [u for u, depth in element.outline if depth >= front - _FLAT]
    count = max(int((max(face) - min(face) - 2 * _EDGE) / spacing + 1e-6), 0) + 1
    us = [(min(face) + max(face)) / 2 + spacing * (i - (count - 1) / 2) for i in range(count)]
    return [(u, front) for u in us if solid is None or any(a + _EDGE <= u <= b - _EDGE for a, b in solid)]
