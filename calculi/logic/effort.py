"""A limit on processor time, for work whose cost no count of steps can bound."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import NamedTuple

from calculi.logic.errors import WorkLimitError

# A browser has no such clock.
thread_time = getattr(time, "thread_time", monotonic)


class _Deadline(NamedTuple):
    on_the_clock: float
    """The clock is cheaper to read than the processor's time, and never behind it."""
    of_the_thread: float
    message: str


_deadline: ContextVar[_Deadline | None] = ContextVar("deadline", default=None)


@contextmanager
def time_limit(seconds: float, way_round: str) -> Iterator[None]:
    """Inside, `check_time` raises once this thread has worked for so long. A busy machine costs nothing."""
    message = f"the time limit of {seconds:g} s is up; {way_round}"
    token = _deadline.set(_Deadline(monotonic() + seconds, thread_time() + seconds, message))
    try:
        yield
    finally:
        _deadline.reset(token)


def check_time() -> None:
    """Call it only where nothing is half done."""
    deadline = _deadline.get()
    if deadline and monotonic() >= deadline.on_the_clock and thread_time() >= deadline.of_the_thread:
        raise WorkLimitError(deadline.message)
