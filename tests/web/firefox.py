"""Firefox, driven through its own protocol, Marionette. Playwright drives only a build of its own."""

import json
import socket
import subprocess
import time
from contextlib import contextmanager

_PREFERENCES = {
    "marionette.port": 0,
    "network.dns.disabled": True,
    # Back loads the page anew and restores its fields, as it does after a while.
    "browser.sessionhistory.max_total_viewers": 0,
}


class Firefox:
    def __init__(self, stream):
        self._stream = stream
        self._receive()
        self("NewSession")

    def _receive(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))

    def __call__(self, command, **arguments):
        message = json.dumps([0, 1, f"WebDriver:{command}", arguments]).encode()
        self._stream.write(b"%d:%b" % (len(message), message))
        self._stream.flush()
        *_, error, result = self._receive()
        assert not error, error["message"]
        return result.get("value") if isinstance(result, dict) else result

    def _element(self, selector):
        (id,) = self("FindElement", using="css selector", value=selector).values()
        return id

    def type(self, selector, text):
        self("ElementSendKeys", id=self._element(selector), text=text)

    def click(self, selector):
        self("ElementClick", id=self._element(selector))

    def evaluate(self, expression):
        return self("ExecuteScript", script=f"return {expression}", args=[])


@contextmanager
def firefox(profile, downloads):
    chosen = _PREFERENCES | {"browser.download.folderList": 2, "browser.download.dir": str(downloads)}
    chosen["browser.download.alwaysOpenPanel"] = False
    profile.mkdir()
    (profile / "user.js").write_text(
        "".join(f'user_pref("{x}", {json.dumps(y)});\n' for x, y in chosen.items())
    )
    line = ["firefox-esr", "--headless", "--no-remote", "--marionette", "--profile", profile]
    with subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            port = int(content_of(profile / "MarionetteActivePort"))
            with socket.create_connection(("127.0.0.1", port), timeout=120) as connection:
                yield Firefox(connection.makefile("rwb"))
        finally:
            process.terminate()


def content_of(path):
    """Once Firefox has written it."""
    deadline = time.monotonic() + 120
    while not (path.exists() and path.stat().st_size):
        assert time.monotonic() < deadline, f"Firefox has not written {path.name}"
        time.sleep(0.05)
    return path.read_bytes()
