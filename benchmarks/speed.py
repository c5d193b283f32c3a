"""Times kasetsu and prints Markdown tables. Run it on an idle machine.

python -m benchmarks.speed models MODEL...   the whole command beside IfcOpenShell's open and tessellate
python -m benchmarks.speed towers            generated towers, ten times the elements apart
python -m benchmarks.speed start             --help and calc tie
python -m benchmarks.speed batch             small models on one worker and on two
python -m benchmarks.speed replan [MODEL]    reading once and planning again through the API
"""

import argparse
import itertools
import json
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil

import kasetsu
from kasetsu import jobs
from kasetsu.batch.local import cores
from samples.make.towers import tower

KASETSU = (sys.executable, "-m", "kasetsu")
SITE = ("--wind-speed", "18", "--terrain", "4")
TIE = (
    "--height",
    "43.4",
    "--length",
    "50.7",
    "--tie-height",
    "2.85",
    "--tie-width",
    "3.6",
    "--solidity",
    "0.7",
)
TOWERS = ((5, (6, 4)), (10, (7, 5)), (25, (16, 13)))
OFFICE = Path(__file__).parents[1] / "samples" / "office.ifc"

BASELINE = """
import sys, ifcopenshell, ifcopenshell.geom
model = ifcopenshell.open(sys.argv[1])
shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, int(sys.argv[2]))
more = shapes.initialize()
while more:
    shapes.get()
    more = shapes.next()
"""
# The real command, which then prints when each phase began.
WITH_PHASES = """
import json, sys, time
from kasetsu import cli, jobs
begun, run = {}, jobs.run
jobs.run = lambda *given: run(*given[:-1], lambda phase: begun.update({phase: time.time()}))
status = cli.run(sys.argv[1:])
print(json.dumps(begun))
sys.exit(status)
"""

Rows = Iterator[Sequence[str]]


@dataclass(frozen=True)
class Run:
    started: float
    seconds: float
    megabytes: float  # the peak of the resident memory of the process and its children together
    output: str


def measure(command: Sequence[object]) -> Run:
    with tempfile.TemporaryFile() as log:
        started, peak = time.time(), 0
        process = psutil.Popen(list(map(str, command)), stdout=log, stderr=subprocess.STDOUT)
        for poll in itertools.count():
            if (status := process.poll()) is not None:
                break
            peak = max(peak, _resident(process)) if poll % 10 == 0 else peak
            time.sleep(0.005)
        seconds = time.time() - started
        log.seek(0)
        output = log.read().decode(errors="replace")
    if status not in (0, 3):
        raise SystemExit(f"exit status {status}: {output}")
    return Run(started, seconds, peak / 1e6, output)


def _resident(process: psutil.Process) -> int:
    try:
        return sum(each.memory_info().rss for each in (process, *process.children(recursive=True)))
    except psutil.Error:
        return 0


def median(repeat: int, run: Callable[[], Run]) -> Run:
    return sorted((run() for _ in range(repeat)), key=lambda each: each.seconds)[repeat // 2]


def planned(model: Path, scratch: Path, repeat: int) -> tuple[Run, list[str]]:
    """The run, and the seconds of start-up and of each phase."""
    command = (sys.executable, "-c", WITH_PHASES, "plan", model, *SITE, "--out", scratch / "out")
    run = median(repeat, lambda: measure(command))
    begun = {
        "start": run.started,
        **json.loads(run.output.splitlines()[-1]),
        "end": run.started + run.seconds,
    }
    lasted = {phase: begun[after] - begun[phase] for phase, after in itertools.pairwise(begun)}
    return run, [f"{lasted.get(phase, 0):.2f}" for phase in ("start", *jobs.PHASES)]


def models(paths: Sequence[Path], scratch: Path, repeat: int) -> Rows:
    yield ("model", "baseline s", "kasetsu s", "ratio", "baseline MB", "kasetsu MB", "start", *jobs.PHASES)
    for path in paths or [OFFICE]:
        base = measure((sys.executable, "-c", BASELINE, path, cores()))
        run, phases = planned(path, scratch, repeat)
        times = (base.seconds, run.seconds, run.seconds / base.seconds)
        yield (
            path.name,
            *(f"{t:.2f}" for t in times),
            f"{base.megabytes:.0f}",
            f"{run.megabytes:.0f}",
            *phases,
        )


def towers(_: Sequence[Path], scratch: Path, repeat: int) -> Rows:
    yield ("storeys", "elements", "s", "MB", "start", *jobs.PHASES)
    for storeys, (a, b) in TOWERS:
        tower(storeys, (a, b)).write(scratch / "tower.ifc")
        run, phases = planned(scratch / "tower.ifc", scratch, repeat)
        elements = storeys * (3 * a * b + 6 * (a + b) + 2)
        yield (str(storeys), f"{elements:,}", f"{run.seconds:.1f}", f"{run.megabytes:.0f}", *phases)


def start(_: Sequence[Path], scratch: Path, repeat: int) -> Rows:
    yield ("command", "s")
    for name, arguments in {"--help": ["--help"], "calc tie": ["calc", "tie", *SITE, *TIE]}.items():
        seconds = statistics.median(measure((*KASETSU, *arguments)).seconds for _ in range(3 * repeat))
        yield (f"`kasetsu {name}`", f"{seconds:.2f}")


def batch(paths: Sequence[Path], scratch: Path, repeat: int) -> Rows:
    if not paths:
        shapes = list(itertools.product((2, 3, 4, 5), (2, 3, 4), (2, 3)))
        paths = [scratch / f"tower-{storeys}-{a}-{b}.ifc" for storeys, a, b in shapes]
        for path, (storeys, a, b) in zip(paths, shapes, strict=True):
            tower(storeys, (a, b)).write(path)

    def run(workers: int, afresh: bool = True) -> Run:
        if afresh:
            shutil.rmtree(scratch / "out", ignore_errors=True)
        return measure((*KASETSU, "batch", *paths, *SITE, "--jobs", workers, "--out", scratch / "out"))

    yield (f"{len(paths)} models", "s", "times as fast", "MB")
    one, two = median(repeat, lambda: run(1)), median(repeat, lambda: run(2))
    for name, each in {"one worker": one, "two workers": two, "again, unchanged": run(2, False)}.items():
        yield (name, f"{each.seconds:.1f}", f"{one.seconds / each.seconds:.2f}", f"{each.megabytes:.0f}")


def replan(paths: Sequence[Path], scratch: Path, repeat: int) -> Rows:
    yield ("model", "read s", "first plan s", "next plan s")
    for path in paths or [OFFICE]:
        times = [time.perf_counter()]
        model = kasetsu.read_model(path)
        for speed in (18, 16):
            times.append(time.perf_counter())
            kasetsu.plan(model, kasetsu.make_settings({"wind.speed": speed, "wind.terrain": 4}))
        times.append(time.perf_counter())
        yield (path.name, *(f"{after - before:.2f}" for before, after in itertools.pairwise(times)))


def main() -> None:
    benchmarks = {each.__name__: each for each in (models, towers, start, batch, replan)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("benchmark", choices=benchmarks)
    parser.add_argument("models", nargs="*", type=Path)
    parser.add_argument("--repeat", type=int, default=3, help="runs of kasetsu, of which the median counts")
    given = parser.parse_args()
    print(f"{platform.system()} {platform.machine()}, {cores()} cores, Python {platform.python_version()}\n")
    with tempfile.TemporaryDirectory() as scratch:
        for index, row in enumerate(benchmarks[given.benchmark](given.models, Path(scratch), given.repeat)):
            print(
                "| " + " | ".join(row) + " |" + ("" if index else "\n" + "|---" * len(row) + "|"), flush=True
            )


if __name__ == "__main__":
    main()
