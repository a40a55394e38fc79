"""Marks in processes of their own, so that a submission that hangs or crashes can be left behind."""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple, TypeVar

from calculi.files.interrupts import held_interrupts

TIME_LIMIT = 10.0
"""Seconds for one answer."""

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")


class Failure(NamedTuple):
    reason: str


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Worker:
    def __init__(self, work: Callable[[Any], object]) -> None:
        self.pipe, theirs = multiprocessing.Pipe()
        self._process = multiprocessing.Process(target=_serve, args=(work, theirs, self.pipe), daemon=True)
        if os.name == "posix" and multiprocessing.get_start_method() != "fork":
            from multiprocessing import resource_tracker

            # Starting this helper lets Ctrl-C through again, so it must not happen below.
            resource_tracker.ensure_running()
        with held_interrupts():
            self._process.start()
        theirs.close()
        # Starting up must not count against the first student.
        self.pipe.recv()

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def in_parallel(
    work: Callable[[Job], Outcome], jobs: Iterable[Job], time_limit: float, workers: int | None = None
) -> Iterator[Outcome | Failure]:
    """In the order of the jobs. A job is taken only when a worker is free, which bounds the memory."""
    waiting, most = enumerate(jobs), workers or cores()
    idle: list[_Worker] = []
    busy: dict[_Worker, tuple[int, float]] = {}
    done: dict[int, Outcome | Failure] = {}
    due = 0
    try:
        while True:
            while len(busy) < most and (job := next(waiting, None)):
                worker = idle.pop() if idle else _Worker(work)
                with suppress(OSError):
                    worker.pipe.send(job[1])
                busy[worker] = job[0], time.monotonic() + time_limit
            while due in done:
                yield done.pop(due)
                due += 1
            if not busy:
                return
            ready = wait(
                [each.pipe for each in busy], max(0, min(end for _, end in busy.values()) - time.monotonic())
            )
            for worker, (index, end) in list(busy.items()):
                if worker.pipe in ready or time.monotonic() >= end:
                    done[index] = _outcome(worker, time_limit, idle)
                    del busy[worker]
    finally:
        with held_interrupts():
            for worker in (*idle, *busy):
                worker.close()


def _outcome(worker: _Worker, time_limit: float, idle: list[_Worker]) -> Any:
    reason = f"Checking took more than {time_limit:g} s."
    try:
        if worker.pipe.poll():
            outcome = worker.pipe.recv()
            idle.append(worker)
            return outcome
    except (EOFError, OSError):
        reason = "The checker was stopped, perhaps for lack of memory."
    worker.close()
    return Failure(reason)


def _serve(work: Callable[[Any], object], pipe: Connection, parents_end: Connection) -> None:
    # With that end left open, the worker would wait for ever if its parent were killed.
    parents_end.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError):
        pipe.send(None)
        while True:
            job = pipe.recv()
            try:
                outcome = work(job)
            except Exception as error:
                # Our fault costs neither this student's marks nor the batch.
                outcome = Failure(f"The checker failed: {error!r:.200}")
            pipe.send(outcome)
