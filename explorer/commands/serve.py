import logging
import os
import signal
import socket
import sys
from contextlib import closing, suppress

import click

from calculi import InputError

_THREADS = 64
"""They only wait for workers. With many, a page still loads while a class makes its moves."""
_CONNECTIONS = 500
"""A browser keeps up to six open."""
_MOST_WORKERS = 4
_OTHER_FILES = 32


@click.command()
@click.argument("exercises", metavar="[EXERCISE]...", nargs=-1)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    metavar="N",
    help="0 takes any free one. [default: 8000]",
)
@click.option(
    "--host", default="127.0.0.1", show_default=True, help="The address to listen on. 0.0.0.0 lets others in."
)
@click.option(
    "--workers",
    type=click.IntRange(1, 64),
    metavar="N",
    help=f"Processes that answer requests. [default: one a core, from 2 to {_MOST_WORKERS}]",
)
def serve(exercises: tuple[str, ...], port: int, host: str, workers: int | None) -> None:
    """Start the explorer for the browser, and print its address.

    Its first page offers the exercises of the EXERCISE files, which may be sheets. Ctrl-C stops it.

    \b
    Example:
      calculi serve --port 8080 week3.toml
    """
    import waitress

    from explorer.exercises import open_offered
    from explorer.web import limits
    from explorer.web.app import create_app
    from explorer.web.workers import Workers

    offered = open_offered(exercises)
    # Waiting for a worker is normal in a class, and not worth a warning each time.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    count = workers or max(2, min(os.cpu_count() or 1, _MOST_WORKERS))
    with _listening(host, port) as listener, closing(Workers(count, offered)) as answer:
        server = waitress.create_server(
            create_app(answer),
            sockets=[listener],
            threads=_THREADS + count,
            connection_limit=_connections(count),
            # select() takes no file whose number is above 1,023.
            asyncore_use_poll=True,
            max_request_body_size=2 * limits.REQUEST_BYTES,
            # Beyond these sizes waitress would put a student's work into a temporary file.
            inbuf_overflow=2 * limits.REQUEST_BYTES,
            outbuf_overflow=sys.maxsize,
        )
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        name = f"[{host}]" if ":" in host else host
        click.echo(f"The explorer is at http://{name}:{listener.getsockname()[1]}/ (Ctrl-C stops it)")
        server.run()


def _listening(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(
            f"cannot listen on {host}, port {port}: {cause}; choose another --host or --port"
        ) from None


def _connections(workers: int) -> int:
    """macOS allows 256 open files at first. A connection takes one, and what it is sent another."""
    if sys.platform == "win32":
        return _CONNECTIONS
    import resource

    spare = _OTHER_FILES + 4 * workers
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 2 * _CONNECTIONS + spare
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return _CONNECTIONS
    with suppress(OSError, ValueError):
        higher = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (higher, hard))
        soft = higher
    return max((soft - spare) // 2, 4)
