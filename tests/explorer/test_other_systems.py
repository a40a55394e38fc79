"""Each test imitates a condition of Windows or macOS."""

import mimetypes
import os
import re
import socket
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import click
import pytest

from calculi.files.output import file_stem
from explorer import cli
from explorer.web.answers import answer
from explorer.web.app import create_app
from tests.support.command import process


@pytest.fixture
def on_windows(monkeypatch, tmp_path, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["calculi", *arguments])
        with pytest.raises(SystemExit):
            cli.main()
        return capsys.readouterr().out

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cli, "IS_WINDOWS", True)
    monkeypatch.setattr(cli, "gc", SimpleNamespace(set_threshold=id, freeze=int))
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    # There, ~p is the home of any user p.
    monkeypatch.setattr(os.path, "expanduser", lambda path: re.sub("^~", lambda _: str(tmp_path), path))
    return run


def test_a_formula_is_no_path_and_a_pattern_is(on_windows, tmp_path):
    for name in "p", "1.deriv", "2.deriv":
        (tmp_path / name).write_text("formula: <>\nSAT")
    assert "<[-p], [q]>" in on_windows("trace", "-e", "~p & q")
    assert "<[1]>" in on_windows("trace", "-e", "[1]")
    assert on_windows("check", "*.deriv", "~/p").count("correct") == 3


def test_scripts_keep_their_type_whatever_the_registry_says(monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    client = create_app(answer).test_client()
    types = [client.get(path).mimetype for path in ("/", "/static/explorer.js", "/static/base.css")]
    assert types == ["text/html", "text/javascript", "text/css"]


def test_redirected_output_is_utf8_under_any_code_page():
    out, errors = process("trace -e 'Γ & α & pΛq'", {"PYTHONIOENCODING": "cp1252"}).communicate()
    assert "[Γ], [α]" in out.decode() and "pΛq" in errors.decode()


@pytest.mark.parametrize("may_rise", [False, True])
def test_a_class_is_served_with_256_open_files(may_rise):
    resource = pytest.importorskip("resource")
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1] if may_rise else 256
    limit = lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (256, hard))  # noqa: E731
    with process("serve --port 0 --workers 1", text=True, preexec_fn=limit) as server, ExitStack() as stack:
        stack.callback(server.terminate)
        port = int(re.search(r":(\d+)/", server.stdout.readline())[1])
        clients = [stack.enter_context(socket.create_connection(("127.0.0.1", port), 30)) for _ in range(300)]
        for client in clients:
            client.sendall(b"GET /static/explorer.js HTTP/1.1\r\nHost: x\r\n\r\n")
        for client in clients:
            assert client.recv(12) == b"HTTP/1.1 200"
            client.close()
        server.terminate()
        assert "Traceback" not in server.communicate(timeout=30)[1]


def test_no_file_is_named_like_a_device():
    assert [file_stem(each, set()) for each in ("Con", "nul.x", "Connor")] == ["Con_", "nul_.x", "Connor"]
