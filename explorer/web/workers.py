"""The processes that answer requests.

A thread cannot be stopped, and a process can: so one deadline bounds all work, in the solver, Graphviz
and Typst alike. A worker does one thing at a time, so none of those needs to be safe under threads.
"""

import multiprocessing
import queue
import signal
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from calculi import CalculiError
from calculi.logic.notations import Notation, current, using
from explorer.web import limits
from explorer.web.answers import Unavailable, outcome_of, warm_up
from explorer.web.course import Offered
from explorer.web.request import Download, Request, Screen

_STARTING_SECONDS = 120


def _serve(connection: Connection, offered: Sequence[Offered], notation: Notation) -> None:
    # Ctrl-C reaches the whole process group, and the server ends its workers itself.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warm_up()
    with suppress(EOFError, ConnectionError), using(notation):
        connection.send(None)
        while True:
            connection.send(outcome_of(connection.recv(), offered))


class _Worker:
    def __init__(self, offered: Sequence[Offered], notation: Notation) -> None:
        # Forking is not safe beside the server's threads.
        context = multiprocessing.get_context("spawn")
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, offered, notation), daemon=True)
        self._process.start()
        theirs.close()
        self._is_ready = False

    def await_ready(self) -> None:
        if not self._is_ready:
            self._receive(_STARTING_SECONDS)
            self._is_ready = True

    def ask(self, request: Request, seconds: float) -> Screen | Download | CalculiError:
        """Raises TimeoutError, or EOFError or another OSError if the process is gone."""
        self.await_ready()
        self._connection.send(request)
        outcome: Screen | Download | CalculiError = self._receive(seconds)
        return outcome

    def _receive(self, seconds: float) -> Any:
        if not self._connection.poll(seconds):
            raise TimeoutError
        return self._connection.recv()

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self._connection.close()


class Workers:
    """Call it with a request, from any thread."""

    def __init__(self, count: int, offered: Sequence[Offered] = ()) -> None:
        self._course = tuple(offered), current()
        self.seconds = limits.REQUEST_SECONDS
        self._all = {_Worker(*self._course) for _ in range(count)}
        # Last in, first out: a lone user stays with the worker that has drawn their figures.
        self._idle: queue.LifoQueue[_Worker] = queue.LifoQueue()
        for worker in self._all:
            try:
                worker.await_ready()
            except (EOFError, OSError):
                raise Unavailable("a worker process could not start") from None
            self._idle.put(worker)
        # Its queue is first come, first served, which waiting on `_idle` is not.
        self._turns = ThreadPoolExecutor(count)

    def __call__(self, request: Request) -> Screen | Download:
        return self._turns.submit(self._answer, request, time.monotonic() + limits.QUEUE_SECONDS).result()

    def _answer(self, request: Request, latest_start: float) -> Screen | Download:
        if time.monotonic() > latest_start:
            raise Unavailable("the server is busy; try again in a moment")
        worker = self._idle.get()
        try:
            outcome = worker.ask(request, self.seconds)
        except TimeoutError:
            worker = self._replaced(worker)
            raise CalculiError(
                f"that takes more than {self.seconds:g} seconds, which is the explorer's limit; "
                "the command line has no such limit"
            ) from None
        except (EOFError, OSError):
            worker = self._replaced(worker)
            raise Unavailable("the process that worked on this has ended; try again") from None
        finally:
            self._idle.put(worker)
        if isinstance(outcome, CalculiError):
            raise outcome
        return outcome

    def _replaced(self, worker: _Worker) -> _Worker:
        worker.end()
        new = _Worker(*self._course)
        self._all ^= {worker, new}
        return new

    def close(self) -> None:
        self._turns.shutdown(cancel_futures=True)
        for worker in self._all:
            worker.end()
