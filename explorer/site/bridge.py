"""What the browser's worker calls. It runs under Pyodide, in the folder that the site has unpacked."""

import io
import json
import marshal
import sys
from collections.abc import Callable, Iterator
from importlib.util import MAGIC_NUMBER, cache_from_source
from pathlib import Path

import jinja2

from calculi import CalculiError, InputError
from calculi.logic.notations import using
from calculi.search.notation import read_notation
from explorer.site.bundle import bundle
from explorer.web import pages
from explorer.web.answers import outcome_of, warm_up
from explorer.web.course import Offered
from explorer.web.notice import sentence
from explorer.web.request import Request, Screen
from render.layout.graph import ENGINES

_HOME = Path(__file__).parents[2]
_TEMPLATES = _HOME / "templates"
_UNCHECKED = MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)
"""The head of byte code that is never compared with its source, as in PEP 552."""


class Bridge:
    def __init__(self, course: str, place: Callable[[str], str]) -> None:
        """`place` runs Graphviz, and returns nothing if that fails."""
        given = json.loads(course)
        self._offered = [Offered(*each) for each in given["offered"]]
        self._notation = read_notation(given["notation"])
        self._place = place
        ENGINES["wasm"] = self._layout
        _TEMPLATES.mkdir(exist_ok=True)
        pages.templates().bytecode_cache = jinja2.FileSystemBytecodeCache(str(_TEMPLATES))
        sys.meta_path.append(self)
        self.lacks_networkx = False
        """The last request needed it. Few do, so it is fetched only then."""

    def find_spec(self, name: str, *_: object) -> None:
        self.lacks_networkx |= name == "networkx"

    def _layout(self, source: str) -> bytes:
        if placed := self._place(source):
            return placed.encode()
        raise InputError("Graphviz could not place this figure; draw fewer steps")

    def ask(self, body: str) -> tuple[str, bytes]:
        """The answer as JSON, and the content of a download."""
        self.lacks_networkx = False
        with using(self._notation):
            outcome = outcome_of(Request.of(json.loads(body)), self._offered)
        if isinstance(outcome, CalculiError):
            return json.dumps({"error": sentence(str(outcome))}), b""
        if isinstance(outcome, Screen):
            return json.dumps(outcome._asdict()), b""
        return json.dumps({"name": outcome.name, "type": outcome.media_type}), outcome.content

    def warm_up(self) -> None:
        warm_up()

    def compile(self) -> Iterator[bytes | None]:
        """Byte code for later visits, last, as a bundle. It pauses often, so that no move has to wait."""
        from zipfile import ZipFile

        for name in pages.templates().list_templates():
            pages.templates().get_template(name)
            yield None
        files = {str(path): path.read_bytes() for path in _TEMPLATES.iterdir()}
        for path in sorted(_HOME.rglob("*.py")):
            if "networkx" not in path.parts:
                files[cache_from_source(str(path))] = _compiled(path.read_bytes(), str(path))
                yield None
        # The standard library is a zip file, in which byte code goes before source.
        library = next(each for each in sys.path if each.endswith(".zip"))
        used = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
        extended = io.BytesIO(Path(library).read_bytes())
        with ZipFile(library) as old, ZipFile(extended, "a") as new:
            for name in old.namelist():
                if name.endswith(".py") and f"{library}/{name}" in used:
                    new.writestr(f"{name}c", _compiled(old.read(name), f"{library}/{name}"))
                    yield None
        yield bundle({"python_stdlib.zip": extended.getvalue(), **files})


def _compiled(source: bytes, name: str) -> bytes:
    return _UNCHECKED + marshal.dumps(compile(source, name, "exec", dont_inherit=True))
