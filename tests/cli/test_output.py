"""The output folder is replaced whole, and nothing of anybody else's is lost."""

import errno
import json
import shutil
from pathlib import Path

import pytest

from kasetsu import InputError, output
from support.commands import tree

FIRST = {"plan.json": b"1", "drawings/a.dxf": b"a", "drawings/b.dxf": b"b", "schedules/ties.csv": b"t"}
SECOND = {"plan.json": b"2", "drawings/a.dxf": b"A", "report.html": b"r"}
MOVES = 9  # five files out of the way and four in, with the manifest


@pytest.fixture
def out(tmp_path):
    output.publish(FIRST, tmp_path / "out")
    return tmp_path / "out"


def visible(folder):
    return {name: data for name, data in tree(folder).items() if name != output.MANIFEST}


def on_call(monkeypatch, method, number, action):
    original, calls = getattr(Path, method), []

    def counted(*arguments):
        calls.append(1)
        if len(calls) == number:
            action()
        return original(*arguments)

    monkeypatch.setattr(Path, method, counted)


def raising(error):
    def action():
        raise error

    return action


def test_a_rerun_leaves_nothing_stale_and_everything_foreign(out):
    (out / "drawings" / "mine.dxf").write_bytes(b"m")
    assert output.publish(SECOND, out) == []
    assert visible(out) == SECOND | {"drawings/mine.dxf": b"m"}
    assert not (out / "schedules").exists()


def test_edited_and_foreign_files_in_the_way_are_set_aside(out):
    for name in ("drawings/a.dxf", "drawings/b.dxf", "report.html"):
        (out / name).write_bytes(b"mine")
    assert output.publish(SECOND, out) == ["kept/drawings/a.dxf", "kept/drawings/b.dxf", "kept/report.html"]
    (out / "report.html").write_bytes(b"mine again")
    assert output.publish(SECOND, out) == ["kept/report-2.html"]
    assert visible(out) == SECOND | {
        "kept/drawings/a.dxf": b"mine",
        "kept/drawings/b.dxf": b"mine",
        "kept/report.html": b"mine",
        "kept/report-2.html": b"mine again",
    }


@pytest.mark.parametrize("name", ["drawings/a.dxf", "schedules/../schedules/ties.csv"])
def test_an_input_is_neither_replaced_nor_removed(out, name):
    with pytest.raises(InputError, match="is an input"):
        output.publish(SECOND, out, [out / name])
    assert visible(out) == FIRST


@pytest.mark.parametrize("number", range(1, 6))
def test_a_full_disk_leaves_the_previous_output(out, monkeypatch, number):
    before = tree(out)
    on_call(monkeypatch, "write_bytes", number, raising(OSError(errno.ENOSPC, "No space left on device")))
    with pytest.raises(InputError, match="no room"):
        output.publish(SECOND, out)
    assert tree(out) == before


@pytest.mark.parametrize("number", range(1, MOVES + 1))
@pytest.mark.parametrize("error", [KeyboardInterrupt(), PermissionError(errno.EACCES, "Open in Excel")])
def test_an_interruption_or_a_locked_file_leaves_the_previous_output(out, monkeypatch, number, error):
    before = tree(out)
    on_call(monkeypatch, "replace", number, raising(error))
    with pytest.raises((KeyboardInterrupt, InputError)):
        output.publish(SECOND, out)
    assert tree(out) == before


@pytest.mark.parametrize("number", range(1, MOVES + 1))
def test_the_run_after_a_kill_finds_its_way(out, tmp_path, monkeypatch, number):
    killed = tmp_path / "killed"
    on_call(monkeypatch, "replace", number, lambda: shutil.copytree(out, killed))
    output.publish(SECOND, out)
    assert output.publish({"plan.json": b"3"}, killed) == []
    assert visible(killed) == {"plan.json": b"3"}


def test_a_manifest_cannot_point_outside_its_folder(out, tmp_path):
    (tmp_path / "other").write_bytes(b"x")
    sha = output.digest(b"x")
    (out / output.MANIFEST).write_text(json.dumps({"../other": sha, str(tmp_path / "other"): sha}))
    output.publish(SECOND, out)
    assert (tmp_path / "other").read_bytes() == b"x"


def test_a_file_in_place_of_the_folder(out):
    with pytest.raises(InputError, match="not a folder"):
        output.publish(SECOND, out / "plan.json")


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("東棟 1.dxf", "東棟 1.dxf"),
        ('a:b*?"<>|\\/', "a_b________"),
        ("CON", "_CON"),
        ("nul.dxf", "_nul.dxf"),
        ("..", "_"),
        ("x. ", "x"),
    ],
)
def test_names_that_windows_accepts(name, safe):
    assert output.safe_name(name) == safe


def test_long_names_stay_apart():
    first, second = (output.safe_name("棟" * 80 + end) for end in ("1.ifc", "2.ifc"))
    assert first != second
    assert first.endswith(".ifc")
    assert len(first.encode()) <= 120
