import os
import subprocess
import sys

import msgspec
import pytest
from msgspec.structs import replace

import kasetsu_report
from kasetsu_engine.demolition.cuts.results import Curve
from kasetsu_engine.findings import finding
from kasetsu_engine.text import say
from kasetsu_engine.working import printed_ratio
from kasetsu_report.digest import digest
from kasetsu_report.plot import HEIGHT, WIDTH, plot, ticks
from support.pages.markup import parsed
from support.pages.plans import HOSTILE, PAGES, block, excavation, gale, hostile, page


def cover(make, lang="en"):
    return parsed(page(make, lang)).one(".cover")


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("make", [block, gale, excavation])
def test_the_first_page_has_the_verdict_a_picture_and_every_kind_of_finding(make, lang):
    first, plan = cover(make, lang), make()
    assert plan.status in first.one(".verdict").all(".status")[0].attributes["class"].split()
    assert first.all("svg")
    for code in {found.code for found in plan.findings}:
        own = [found for found in plan.findings if found.code == code]
        assert any(f.text.get(lang) in first.text and f.remedy.get(lang) in first.text for f in own), code


def test_the_first_page_has_the_design_conditions_and_the_assumed_ground():
    text = cover(block).text
    assert "V0 = 18 m/s, terrain 4 (town)" in text
    assert "4.41 kN, × 1.3 under wind" in text
    assert (
        "The ground is assumed level" in text.partition("What was assumed")[2].partition("Other findings")[0]
    )
    assert "Do not build" in cover(gale).text


@pytest.mark.parametrize("make", [block, gale, excavation])
def test_every_finding_is_listed_in_full(make):
    text = parsed(page(make, "ja")).text
    assert all(found.text.ja in text and found.remedy.ja in text for found in make().findings)


def test_the_first_example_of_a_failure_is_the_worst_face():
    worst = max(gale().scaffold.faces, key=lambda face: face.utilisation)
    assert f"Face {worst.id}:" in cover(gale).all(".digest")[0].all("li")[0].text


def test_the_report_says_what_it_rests_on():
    root, plan = parsed(page(block, "en")), block()
    for words in (plan.sources[0].sha256, f"kasetsu {plan.version}", "qualified engineer", "vertical load"):
        assert words in root.text
    assert [line.text for line in root.one(".settings").all("b")] == ["speed = 18.0", "terrain = 4"]
    assert [tag.text for tag in root.one(".rules").all(".standing")] == [
        "published",
        "law",
        "second-hand",
        "ours",
    ]
    assert all(filing.text.en in root.text for filing in plan.filings)


def test_every_panel_stage_and_strut_is_there():
    text, demolition = parsed(page(block, "ja")).text, block().demolition
    assert all(panel.id in text for panel in demolition.panels)
    assert all(order.ja in text for design in demolition.designs for order in design.order)
    assert all(order.ja in text for stage in demolition.stages for order in stage.orders)
    anchors = {node.attributes.get("id") for node in parsed(page(excavation, "ja")).walk()}
    assert {strut.id for strut in excavation().struts.members} <= anchors


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere_on_the_page(name):
    root = parsed(PAGES[name]("en"))
    ids = [node.attributes["id"] for node in root.walk() if "id" in node.attributes]
    assert len(ids) == len(set(ids))
    assert {link.attributes["href"] for link in root.all("a")} <= {f"#{anchor}" for anchor in ids}


def test_hostile_names_stay_text():
    root = parsed(page(hostile, "en"))
    assert len(root.all("script")) == 2
    assert len(root.all("style")) == 1
    shown = "".join(sheet.text for sheet in root.all(".sheet"))
    assert [name for name in HOSTILE if name not in shown] == []


def test_a_plan_without_pictures_still_has_its_report():
    assert "Legal spacing" in kasetsu_report.report(gale(), {})


def test_the_same_plan_gives_the_same_bytes_in_another_process():
    program = (
        "import sys, msgspec, kasetsu_report; from kasetsu_engine.plan import Plan;"
        "plan = msgspec.json.decode(sys.stdin.buffer.read(), type=Plan);"
        "sys.stdout.buffer.write(kasetsu_report.report(plan, {}).encode());"
        "sys.stdout.buffer.writelines(kasetsu_report.schedules(plan).values())"
    )
    other = subprocess.run(
        [sys.executable, "-c", program],
        input=msgspec.json.encode(block()),
        env=os.environ | {"PYTHONHASHSEED": "7"},
        capture_output=True,
        check=True,
    )
    ours = kasetsu_report.report(block(), {}).encode() + b"".join(kasetsu_report.schedules(block()).values())
    assert other.stdout == ours


def test_findings_that_differ_only_in_their_subject_are_said_once():
    gaps = [finding("envelope.narrow_gap", "warning", subject=f"B{n}", gap=1.5) for n in range(1, 14)]
    (entry,) = digest(gaps, "en").entries
    assert entry.examples == {gaps[0].remedy: [gaps[0].text]}
    assert entry.others.en == "And 12 more: B2, B3, B4, B5, B6, B7, B8, B9, B10, B11, …."


def test_a_full_first_page_gives_up_notes_but_never_a_failure_or_an_assumption():
    long = replace(finding("envelope.not_a_block", "info", count=1), text=say("report.stages.two_states"))
    codes = ["envelope.narrow_gap", "envelope.stack", "envelope.not_a_block", "wind.too_high", "ties.tubes"]
    found = [
        replace(long, code=c, severity=s) for c in codes for s in ("info", "warning", "provisional", "ng")
    ]
    short = digest([*found, finding("envelope.ground_at_datum", "warning", ground=0)], "en")
    assert [entry.severity for entry in short.entries] == ["ng"] * 5 + ["provisional"] * 5 + ["warning"]
    assert short.left_out == 10


def test_rounding_never_hides_a_failure():
    assert [printed_ratio(u) for u in (0.971, 1.0, 1.0004, 1.234, float("inf"))] == [
        "0.97",
        "1.00",
        "1.01",
        "1.23",
        "∞",
    ]


def test_a_curve_is_plotted_against_round_ticks():
    points = ((0.0, 0.0), (0.01, 6.5), (0.05, 4.0))
    curve = Curve(points=points, moment=6.5, rotation=0.01, stiffness=650, limit=say("report.word.yes"))
    drawn = plot([(say("report.demolition.inward"), curve)])
    assert [label for _, label in drawn.up] == ["0", "2", "4", "6", "8"]
    assert [label for _, label in drawn.across] == ["0", "0.01", "0.02", "0.03", "0.04", "0.05"]
    assert drawn.traces[0].points[::2] == [(0, HEIGHT), (WIDTH, HEIGHT / 2)]
    assert drawn.traces[0].peak == pytest.approx((WIDTH / 5, HEIGHT * 1.5 / 8), abs=0.06)
    assert ticks(0) == [0, 1]
