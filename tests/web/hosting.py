"""A plain file server on loopback, as a course's web space would be."""

import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer


class _Files(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def send_head(self):
        self.server.asked.append(self.path)
        return super().send_head()

    def copyfile(self, source, output):
        content = source.read()
        self.server.sent += len(content)
        output.write(content)

    def end_headers(self):
        if self.server.is_public:
            self.send_header("Access-Control-Allow-Origin", "*")
        super().end_headers()


@contextmanager
def hosting(folder, is_public=False):
    """The server has its `address`, the paths that were `asked`, and the bytes `sent`."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Files, directory=folder)) as server:
        server.address = f"http://127.0.0.1:{server.server_port}/"
        server.asked, server.sent, server.is_public = [], 0, is_public
        server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
