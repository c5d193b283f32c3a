"""One job, from the side of the process that waits for it."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from kasetsu.output import Files
from kasetsu.screen import Screen
from kasetsu.worker import Worker
from kasetsu_engine.inputs import Inputs
from kasetsu_engine.settings import Settings

TIME_LIMIT = 900
# The files of a tie layout. Those that cannot be read are among them, to be refused with their own remedy.
DRAWINGS = (".dxf", ".dwg", ".jww")
LAYOUTS = (*DRAWINGS, ".csv", ".tsv", ".txt", ".xlsx", ".xls")
PHASES = ("reading", "envelope", "scaffold", "ties", "demolition", "struts", "writing")


@dataclass(frozen=True)
class Job:
    models: tuple[Path, ...]
    settings: Settings
    inputs: Inputs
    layouts: tuple[Path, ...] = ()
    time_limit: float = TIME_LIMIT


@dataclass(frozen=True)
class Result:
    plan: bytes  # packed: unpacking it would cost the waiting process the import of the whole engine
    files: Files
    screen: Screen


def run(
    job: Job, planner: Worker, draughter: Worker, progress: Callable[[str], None] = lambda _: None
) -> Result:
    """The two workers write their shares side by side. They may also be one and the same."""
    started = time.monotonic()
    plans = []

    def on_note(note: str | bytes) -> None:
        if isinstance(note, str):
            progress(note)
        else:
            plans.append(note)
            draughter.start("kasetsu.tasks:draw", note)

    planner.start("kasetsu.tasks:plan", job)
    files, screen = planner.result(job.time_limit, on_note)
    files |= draughter.result(job.time_limit, since=started)
    return Result(plans[0], files, screen)
