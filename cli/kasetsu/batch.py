"""Many models, each in a job of its own, with what is needed to resume."""

import itertools
import os
import threading
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import msgspec

from kasetsu import jobs, layers, output, stages
from kasetsu.worker import Worker, failure
from kasetsu_engine import __version__
from kasetsu_engine.findings import InputError, refusal
from kasetsu_engine.text import Language, Text
from kasetsu_engine.values import Value
from kasetsu_ifc import SUFFIXES
from kasetsu_report import batch as rows
from kasetsu_report.batch import Row

RECORDS = ".kasetsu-batch"
_OUR_NAMES = ("summary.csv", "index.html", output.KEPT)


class Runner(Protocol):
    """Runs jobs, from as many threads as it has `slots`."""

    slots: int

    def run(self, job: jobs.Job) -> jobs.Result: ...

    def close(self) -> None: ...


class Local:
    """Keeps a worker for each slot, so that a small model does not pay for the imports again."""

    def __init__(self, slots: int) -> None:
        self.slots = slots
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._lock = threading.Lock()
        self._closed = False

    def run(self, job: jobs.Job) -> jobs.Result:
        with self._lock:
            if self._closed:
                raise KeyboardInterrupt
            worker = self._idle.pop() if self._idle else Worker()
            self._busy.add(worker)
        try:
            result = jobs.run(job, worker, worker)
        except BaseException:
            worker.close()  # it may still owe an answer, or hold a library in a bad state
            raise
        finally:
            with self._lock:
                self._busy.discard(worker)
        with self._lock:
            self._idle.append(worker)
        return result

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in (*self._idle, *self._busy):
                worker.close()


@dataclass(frozen=True)
class Item:
    path: Path
    name: str  # as the summary shows it: its path from the folder that holds all the models
    folder: str


class Record(Value, frozen=True, kw_only=True):
    """What lets a rerun skip a model."""

    inputs: str
    outputs: dict[str, str]
    row: Row


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def find(paths: Sequence[Path], out: Path) -> list[Item]:
    """The models among `paths` and under them, each once and with an output folder of its own."""
    found: dict[Path, Path] = {}
    for path in paths:
        for model in _under(path, out) if path.is_dir() else [path]:
            found.setdefault(Path(os.path.realpath(model)), Path(os.path.abspath(model)))  # noqa: PTH100
    if not found:
        raise refusal("cli.batch.no_models", folder=paths[0])
    models = sorted(found.values(), key=Path.as_posix)
    shared = next(
        n
        for n in itertools.count()
        if len({m.parts[: n + 1] for m in models}) > 1 or n == len(models[0].parent.parts)
    )
    names = [Path(*model.parts[shared:]).as_posix().encode(errors="replace").decode() for model in models]
    return [Item(*item) for item in zip(models, names, _folders(names), strict=True)]


def _under(top: Path, out: Path) -> Iterator[Path]:
    """Hidden files and what we wrote ourselves are left out. A folder that cannot be listed gets a row."""
    unlisted: list[OSError] = []
    for folder, inner, names in os.walk(top, onerror=unlisted.append):
        inner[:] = [
            name
            for name in inner
            if name[0] != "." and Path(folder, name).resolve() != (out / output.KEPT).resolve()
        ]
        ours = output.written(Path(folder))
        for name in names:
            if name.lower().endswith(SUFFIXES) and name[0] != "." and name not in ours:
                yield Path(folder, name)
    yield from (Path(error.filename) for error in unlisted)


def _folders(names: Sequence[str]) -> list[str]:
    """The stem; where stems clash, the path; where those do, the path with its extension and a hash."""
    forms: tuple[Callable[[str], str], ...] = (
        lambda name: Path(name).with_suffix("").as_posix().replace("/", "-"),
        lambda name: name.replace("/", "-").replace(".", "-"),
        lambda name: f"{Path(name).stem}-{output.digest(name.encode())[:8]}",
    )
    folders = [output.safe_name(Path(name).stem) for name in names]
    for form in forms:
        uses = Counter(folder.casefold() for folder in (*folders, *_OUR_NAMES))
        folders = [
            output.safe_name(form(n)) if uses[f.casefold()] > 1 else f
            for n, f in zip(names, folders, strict=True)
        ]
    return folders


@dataclass(frozen=True)
class Batch:
    items: Sequence[Item]
    base: Sequence[layers.Layer]
    base_files: Sequence[Path]
    out: Path
    time_limit: float

    def run(self, runner: Runner, on_row: Callable[[Row, bool], None]) -> list[Row]:
        """`on_row` is told of each row as it is done, and whether it was skipped as unchanged."""
        threads = ThreadPoolExecutor(runner.slots)
        try:
            # The largest first: one left until last would keep a single core busy while the others idle.
            by_size = sorted(self.items, key=lambda item: -_size(item.path))
            futures = {item: threads.submit(self._row, item, runner) for item in by_size}
            for future in as_completed(futures.values()):
                on_row(*future.result())
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
            runner.close()
        return [futures[item].result()[0] for item in self.items]

    def publish(self, done: Sequence[Row], lang: Language) -> list[str]:
        files = {"summary.csv": rows.summary(done, lang), "index.html": rows.index_page(done, lang).encode()}
        return output.publish(files, self.out, self.base_files)

    def _row(self, item: Item, runner: Runner) -> tuple[Row, bool]:
        try:
            return self._planned(item, runner)
        except InputError as error:
            message = Text(en=error.message("en"), ja=error.message("ja"))
            return Row(model=item.name, folder="", outcome="refused", message=message), False
        except Exception as error:
            fault = failure(error)
            return Row(
                model=item.name,
                folder="",
                outcome="timed_out" if fault.timed_out else "failed",
                message=fault.text,
            ), False

    def _planned(self, item: Item, runner: Runner) -> tuple[Row, bool]:
        own = [
            path for path in layers.beside(item.path) if not any(path.samefile(f) for f in self.base_files)
        ]
        settings = layers.combined([*self.base, *map(layers.from_file, own)])
        job = jobs.Job((item.path,), *layers.with_schedules(settings), time_limit=self.time_limit)
        folder, record_path = self.out / item.folder, self.out / RECORDS / f"{item.folder}.json"
        inputs = _fingerprint(item, job)
        record = _record(record_path)
        if record and record.inputs == inputs and record.outputs == output.present(folder):
            return record.row, True
        result = runner.run(job)
        row = rows.planned(item.name, item.folder, stages.unpacked(result.plan))
        protected = [*(other.path for other in self.items if other.path.parent.name == item.folder), *own]
        output.publish(result.files, folder, [*protected, *layers.schedule_paths(settings).values()])
        output.write_file(
            record_path, msgspec.json.encode(Record(inputs=inputs, outputs=output.written(folder), row=row))
        )
        return row, False


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:
        return 0


def _fingerprint(item: Item, job: jobs.Job) -> str:
    return output.digest(
        msgspec.json.encode([__version__, item.name, output.file_digest(item.path), job.settings, job.inputs])
    )


def _record(path: Path) -> Record | None:
    try:
        return msgspec.json.decode(path.read_bytes(), type=Record)
    except (OSError, ValueError):
        return None
