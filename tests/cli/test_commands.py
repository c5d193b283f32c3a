"""The commands that need no model, and the command line itself."""

import json
import os
import re
import subprocess
import sys

import pytest

from kasetsu import Settings, cli, make_settings
from kasetsu.screen import width, wrapped
from support import SAMPLES
from support.commands import SITE, kasetsu

SHEET = "--height 43.4 --length 50.7 --solidity 0.7 --tie-height 2.85 --tie-width 3.6 --top-tie-width 1.8"
TIE = ("calc", "tie", *SITE, *SHEET.split(), "--overhang", "1.0", "--method", "guideline")
STRUT = (
    "calc",
    "strut",
    "--section",
    "H-300x300x10x15",
    "--length",
    "7",
    "--joint",
    "butt-plate",
    "--joint-at",
    "0.5",
)
CUT = ("calc", "cut", SAMPLES / "cut-column.toml")
ENGLISH = re.compile(r"[a-z]{2,}( [a-z]{2,}){3}")


def commands(group=cli.kasetsu, path=()):
    yield path
    for name, command in getattr(group, "commands", {}).items():
        yield from commands(command, (*path, name))


def test_calc_tie_gives_the_published_sheet():
    result = json.loads(kasetsu(*TIE, "--json").out)
    figures = [result[key] for key in ("velocity_pressure", "general_force", "top_force")]
    assert figures == pytest.approx([0.433, 5.569, 2.336], abs=5e-4)
    assert "5/8 × 26.32^2 / 1000 = 0.433 kN/m²" in kasetsu(*TIE).out


def test_calc_strut_gives_the_published_ratio():
    assert json.loads(kasetsu(*STRUT, "--ends", "pinned", "--json").out)["buckling_ratio"] == pytest.approx(
        0.782, abs=1e-3
    )


def test_calc_cut_gives_specimen_i_1():
    result = json.loads(kasetsu(*CUT, "--json").out)
    assert (result["inward_moment"], result["outward_moment"]) == pytest.approx((6.50, 12.63), rel=0.15)


@pytest.mark.parametrize("command", [(*TIE, "--tie-width", "5.4"), (*STRUT, "--force", "2000")])
def test_a_failing_check_exits_with_3(command):
    ran = kasetsu(*command)
    assert (ran.status, ran.out.splitlines()[-1].startswith("[NG]")) == (3, True)


@pytest.mark.parametrize("command", [TIE, STRUT, CUT])
def test_calculations_and_their_reports_in_japanese(command, tmp_path):
    ran = kasetsu(*command, "--lang", "ja", "--report", tmp_path / "計算書.html")
    assert ran.status == 0, ran.err
    assert not ENGLISH.search(ran.out)
    assert 'lang="ja"' in (tmp_path / "計算書.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("path", list(commands()))
def test_help_in_both_languages(path):
    english, japanese = kasetsu(*path, "--help"), kasetsu("--lang", "ja", *path, "-h")
    assert (english.status, japanese.status) == (0, 0)
    assert english.out.startswith(" ".join(("Usage: kasetsu", *path)))
    assert not ENGLISH.search(japanese.out)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (("plna",), "plan"),
        (("plan",), "MODEL"),
        (("plan", "a.ifc", "--windspeed", "18"), "--wind-speed"),
        (("plan", "a.ifc", "--wind-speed", "180"), "wind.speed"),
        (("plan", "a.ifc", "--terrain", "IV"), "wind.terrain"),
        (("plan", "a.ifc", "--set", "solidity"), "sheet.solidity=0.7"),
        (("plan", "a.ifc", "--pdf=1"), "--pdf"),
        (("check", "a.ifc"), ".csv"),
        (("batch", ".", "--jobs", "0"), "--jobs"),
        (("calc", "tie", *SITE), "--height"),
        ((*TIE, "--height", "nan"), "--height"),
        ((*TIE, "--tie-height", "2850"), "2850"),
        ((*STRUT, "--length", "-7"), "-7"),
        (("calc", "cut", "absent.toml"), "absent.toml"),
    ],
)
def test_a_mistake_gets_one_line_in_either_language(command, words):
    english, japanese = kasetsu(*command), kasetsu(*command, "--lang", "ja")
    for ran in (english, japanese):
        assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
        assert words in ran.err
    assert japanese.err.startswith("エラー")
    assert not ENGLISH.search(japanese.err)


def test_a_settings_file_is_corrected_in_its_own_language(tmp_path):
    (tmp_path / "site.toml").write_text('lang = "ja"\n[wind]\nsped = 18')
    assert "wind.speed の誤り" in kasetsu(*TIE, "--settings", tmp_path / "site.toml").err


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_init_shows_the_true_defaults_and_never_overwrites(tmp_path, lang):
    path = tmp_path / "kasetsu.toml"
    assert kasetsu("init", tmp_path, *SITE, "--lang", lang).status == 0
    expected = make_settings(Settings(), {"wind.speed": 18, "wind.terrain": 4, "lang": lang})
    assert make_settings(path) == expected
    tables = re.split(r"(?m)^(?=(?:# )?\[)", path.read_text(encoding="utf-8"))
    uncommented = re.sub(r"(?m)^# (\w+ = .)", r"\1", "".join(t for t in tables if not t.startswith("# [")))
    path.write_text(uncommented, encoding="utf-8")
    assert "\nsolidity = 0.9\n" in uncommented
    assert make_settings(path) == expected
    assert kasetsu("init", path).status == 2
    assert path.read_text(encoding="utf-8") == uncommented


def test_ids(tmp_path):
    assert kasetsu("ids", tmp_path).status == 0
    assert b"standards.buildingsmart.org/IDS" in (tmp_path / "kasetsu.ids").read_bytes()


@pytest.mark.parametrize(
    ("encoding", "lang", "words"),
    [("cp1252", "en", "alpha = 0.27"), ("cp932", "ja", "壁つなぎ"), ("cp1252", "ja", "5.569 kN")],
)
def test_any_console(encoding, lang, words):
    command = [sys.executable, "-m", "kasetsu", *TIE, "--lang", lang]
    ran = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": encoding})
    assert (ran.returncode, ran.stderr) == (0, b"")
    assert words in ran.stdout.decode(encoding)


def test_calc_tie_imports_nothing_heavy():
    script = "import sys, kasetsu.cli; kasetsu.cli.run(sys.argv[1:]); print(*sys.modules)"
    ran = subprocess.run([sys.executable, "-c", script, *TIE, "--json"], capture_output=True, check=True)
    modules = set(ran.stdout.splitlines()[-1].decode().split())
    assert modules & {"click", "numpy", "shapely", "ezdxf", "ifcopenshell", "jinja2", "rich"} == {"click"}


def test_japanese_wraps_by_width_and_not_before_its_punctuation():
    lines = wrapped("壁つなぎは、建地に設けます。", 10)
    assert lines == ["壁つなぎ", "は、建地に", "設けます。"]
    assert width(lines[1]) == 10


def test_wildcards_are_expanded_for_windows(tmp_path):
    (tmp_path / "a.ifc").touch()
    assert cli.expanded(["batch", str(tmp_path / "*.ifc"), "x=*"]) == [
        "batch",
        str(tmp_path / "a.ifc"),
        "x=*",
    ]
