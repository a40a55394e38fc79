"""The web application: the page, its static files, and one route for all that a user does."""

import gzip
import io
from collections.abc import Callable
from urllib.parse import quote

import flask
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from calculi import CalculiError, InputError
from explorer.web import limits
from explorer.web.answers import Unavailable
from explorer.web.notice import sentence
from explorer.web.request import Download, Request, Screen
from render.html.templating import STATIC

_TYPES = {"/": "text/html", "js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def create_app(answer: Callable[[Request], Screen | Download]) -> flask.Flask:
    app = flask.Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = limits.REQUEST_BYTES

    @app.get("/")
    def page() -> flask.Response:
        return app.send_static_file("index.html")

    @app.get("/static/base.css")
    def shared_style() -> flask.Response:
        return flask.send_file(STATIC / "base.css")

    @app.post("/act")
    def act() -> flask.Response:
        try:
            request = Request.of(flask.request.get_json())
        except (InputError, RecursionError) as error:
            return _error(str(error), 400)
        try:
            outcome = answer(request)
        except CalculiError as error:
            # What the user got wrong is an ordinary answer.
            return _error(str(error), 503 if isinstance(error, Unavailable) else 200)
        if isinstance(outcome, Screen):
            response = _compressed(flask.jsonify(outcome._asdict()))
        else:
            response = flask.send_file(io.BytesIO(outcome.content), outcome.media_type, True, outcome.name)
            response.headers["X-File-Name"] = quote(outcome.name)
        response.headers["Cache-Control"] = "no-store"
        return response

    @app.errorhandler(HTTPException)
    def refuse(error: HTTPException) -> flask.Response:
        too_large = f"a request may have at most {limits.REQUEST_BYTES:,} bytes"
        return _error(
            too_large if isinstance(error, RequestEntityTooLarge) else error.name, error.code or 500
        )

    @app.after_request
    def protect(response: flask.Response) -> flask.Response:
        response.headers.update(_HEADERS)
        # Python would take these from Windows's registry, which may call a script plain text.
        if response.status_code < 400 and (media_type := _TYPES.get(flask.request.path.rpartition(".")[2])):
            response.mimetype = media_type
        return response

    return app


def _compressed(response: flask.Response) -> flask.Response:
    """A screen with its figure shrinks to a fraction, which counts on a lecture hall's network."""
    if flask.request.accept_encodings["gzip"]:
        response.data = gzip.compress(response.data, compresslevel=1)
        response.content_encoding = "gzip"
    return response


def _error(message: str, status: int) -> flask.Response:
    return flask.make_response({"error": sentence(message)}, status)
