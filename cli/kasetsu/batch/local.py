"""Jobs on this machine."""

import os
import threading

from kasetsu import jobs
from kasetsu.worker import Worker


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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
            result = jobs.run(job, worker)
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
