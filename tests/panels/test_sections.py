import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from kasetsu_engine.building.materials import Structure
from kasetsu_engine.building.sections import Leaf, form_of, leaf_of, plan_section, structural_layer

L_SHAPE = [(0, 0), (0.8, 0), (0.8, 0.3), (0.3, 0.3), (0.3, 0.7), (0, 0.7)]


def sides(ring, height=3.0):
    """The upright faces of a prism."""
    quads = [
        ((*a, 0), (*b, 0), (*b, height), (*a, height))
        for a, b in zip(ring, [*ring[1:], ring[0]], strict=True)
    ]
    return np.array([corners for p, q, r, s in quads for corners in ((p, q, r), (p, r, s))], dtype=float)


def turned(ring, degrees):
    return list(shapely.affinity.rotate(shapely.Polygon(ring), degrees).exterior.coords)[:-1]


@given(st.floats(0, 360), st.randoms(use_true_random=False))
def test_a_section_depends_on_neither_winding_nor_turning(degrees, random):
    triangles = np.array([t[::-1] if random.random() < 0.5 else t for t in sides(turned(L_SHAPE, degrees))])
    assert plan_section(triangles, 0.35).area == pytest.approx(0.8 * 0.3 + 0.3 * 0.4, rel=2e-3)


def test_a_hollow_section_keeps_its_hole():
    outer, inner = shapely.box(0, 0, 0.6, 0.6), shapely.box(0.1, 0.1, 0.5, 0.5)
    triangles = np.concatenate([sides(list(ring.exterior.coords)[:-1]) for ring in (outer, inner)])
    assert plan_section(triangles, 1.0).area == pytest.approx(0.36 - 0.16)


def test_an_open_surface_gives_its_hull_and_a_miss_gives_nothing():
    three_sides = sides([(0, 0), (0.5, 0), (0.5, 0.4), (0, 0.4)])[:-2]
    assert plan_section(three_sides, 1.0).area == pytest.approx(0.2)
    assert plan_section(three_sides, 4.0).is_empty


def test_forms():
    circle = [(0.3 * math.cos(k * math.pi / 12), 0.3 * math.sin(k * math.pi / 12)) for k in range(24)]
    oblong = turned([(0, 0), (0.7, 0), (0.7, 0.4), (0, 0.4)], 25)
    assert form_of(shapely.Polygon(circle)) == ("round", pytest.approx(0.6), pytest.approx(0.6))
    assert form_of(shapely.Polygon(oblong)) == ("rectangle", pytest.approx(0.4), pytest.approx(0.7))
    assert form_of(shapely.Polygon(L_SHAPE))[0] == "polygon"


def test_a_wall_that_turns_a_corner_gives_its_straight_leaf():
    leaf = leaf_of(sides([(0, 0), (6, 0), (6, 0.2), (0.2, 0.2), (0.2, 5), (0, 5)]), -0.5, 1.0)
    assert (leaf.near, leaf.far, leaf.elevation.bounds) == (0, 0.2, (0, 0, 6, 3))


def test_the_end_of_a_cross_wall_and_a_skew_wall_are_no_leaf():
    assert leaf_of(sides([(0, 0), (0.2, 0), (0.2, 5), (0, 5)]), -0.5, 1.0) is None
    assert leaf_of(sides(turned([(0, 0), (6, 0), (6, 0.2), (0, 0.2)], 3)), -0.5, 1.0) is None


@pytest.mark.parametrize(("first_outside", "near"), [(True, 0.02), (False, 0.1), (None, 0.1)])
def test_the_structural_layer_lies_behind_its_outer_covering(first_outside, near):
    structure = Structure("concrete", "RC", thickness=0.18, before=0.02, after=0.1, solids=())
    layer = structural_layer(Leaf(0.0, 0.3, shapely.box(0, 0, 1, 1)), structure, first_outside)
    assert (layer.near, layer.far) == pytest.approx((near, near + 0.18))
