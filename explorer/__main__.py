"""Starts the command line. It imports late, so that an early Ctrl-C leaves no traceback either."""

import sys


def main() -> None:
    try:
        _run()
    except KeyboardInterrupt:
        sys.exit("\nAborted!")


def _run() -> None:
    import signal

    from calculi.files.interrupts import held_interrupts

    try:
        with held_interrupts():
            from explorer import cli
        cli.main()
    finally:
        # Python would report a Ctrl-C that comes while it exits.
        signal.signal(signal.SIGINT, signal.SIG_DFL)


if __name__ == "__main__":
    main()
