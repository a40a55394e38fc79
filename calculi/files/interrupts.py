"""Ctrl-C, put off until a moment at which it leaves no traceback."""

import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager


@contextmanager
def held_interrupts() -> Iterator[None]:
    """A Ctrl-C within the block takes effect at its end. Processes that the block starts never get one."""
    pressed: list[int] = []
    try:
        with ExitStack() as stack:
            if threading.current_thread() is threading.main_thread() and signal.getsignal(signal.SIGINT):
                handler = signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
                stack.callback(signal.signal, signal.SIGINT, handler)
            if hasattr(signal, "pthread_sigmask"):
                # A new interpreter inherits the mask, but not the handler.
                mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
                stack.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
            yield
    finally:
        if pressed:
            signal.raise_signal(signal.SIGINT)
