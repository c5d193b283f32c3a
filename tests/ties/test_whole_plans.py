"""What holds for the ties of a plan made from an IFC file."""

import math

import pytest
import shapely
from pytest import approx

import kasetsu
from samples.make.office import office

FORMS = {
    "turned, far away, IFC2X3 in feet": {
        "schema": "IFC2X3",
        "unit": "foot",
        "rotation": 37.0,
        "offset": (-35_123.4, 3_912_345.6, 41.5),
    },
    "IFC4X3 in metres": {"schema": "IFC4X3_ADD2", "unit": "m", "rotation": 180.0},
}


def planned(folder, **form):
    office(**form).write(folder / "office.ifc")
    settings = kasetsu.make_settings({"wind.speed": 18, "wind.terrain": 4})
    return kasetsu.plan(kasetsu.read_model(folder / "office.ifc"), settings)


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    return planned(tmp_path_factory.mktemp("plain"))


def every_tie(plan):
    added = [tie for stage in plan.demolition.stages for tie in stage.ties_added]
    return [tie for face in plan.scaffold.faces for tie in face.ties] + added


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_the_form_of_the_model_leaves_the_plan_the_same(plan, form, tmp_path):
    other = planned(tmp_path, **form)

    def layout(plan):
        return [(t.id, t.standard, t.height, t.count, t.host, t.stiffener) for t in every_tie(plan)]

    def numbers(plan):
        return [n for t in every_tie(plan) for n in (t.compression, t.tension, math.dist(t.node, t.anchor))]

    def stages(plan):
        return [(s.ties_removed, s.wind_limit, len(s.rakers), s.status) for s in plan.demolition.stages]

    assert layout(other) == layout(plan) and stages(other) == stages(plan)
    assert numbers(other) == approx(numbers(plan), abs=0.002)
    assert [found.code for found in other.findings] == [found.code for found in plan.findings]


def test_no_anchor_lies_in_an_opening(plan):
    faces = {face.id: face for face in plan.scaffold.faces}
    assert all(face.openings for face in faces.values())
    for tie in every_tie(plan):
        anchor = shapely.Point(tie.u, tie.anchor[2])
        assert all(
            shapely.Polygon(s.outer, s.holes).distance(anchor) > 0.07 for s in faces[tie.face].openings
        )


@pytest.mark.parametrize("sense", ["compression", "tension"])
def test_the_ties_and_the_base_carry_the_wind(plan, sense):
    for face in plan.scaffold.faces:
        zones = [zone for zone in face.wind.zones if zone.sense == sense]
        area = sum(math.dist(bay.start, bay.end) * (bay.top - bay.bottom) for bay in face.bays)
        assert sum(zone.area for zone in zones) == approx(area, abs=0.01)
        carried = sum(getattr(tie, sense) for tie in face.ties) + getattr(face, f"base_{sense}")
        assert carried >= sum(zone.area * zone.pressure for zone in zones)
