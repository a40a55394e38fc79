import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import wasmtime

from calculi import InputError
from render.caching import CACHE_VARIABLE
from render.layout import wasm
from render.layout.graph import Arc, Graph, Vertex, place
from render.picture.geometry import Size
from tests.render.pictures import overlap

MODULE = bytes(wasmtime.wat2wasm('(module (func (export "answer") (result i32) i32.const 42))'))
DIAMOND = Graph(
    {name: Vertex(Size(30, 20), "ellipse") for name in ("a", "b", 'c"', "d", "e")},
    [Arc("a", "b", Size(70, 30)), Arc("a", 'c"', Size(12, 12)), Arc("b", "d"), Arc("d", "e", drawn=False)],
    direction="right",
    same_rank=[['c"', "d"]],
)
SYSTEM_DOT = pytest.param("dot", marks=pytest.mark.skipif(not shutil.which("dot"), reason="no system dot"))


@pytest.mark.parametrize("engine", ["wasm", SYSTEM_DOT])
def test_direction_ranks_and_label_sizes_are_kept(engine):
    boxes, routes = place(DIAMOND, engine)
    assert boxes["a"].right + 70 < boxes["b"].left < boxes["d"].left == boxes['c"'].left < boxes["e"].left
    assert routes[0].path[0].x == pytest.approx(boxes["a"].right, abs=5)
    assert routes[0].path[-1].x == pytest.approx(boxes["b"].left, abs=5)
    assert routes[3] == ((), None)
    assert not any(overlap(routes[0].label, box) for box in (*boxes.values(), routes[1].label))


def test_a_missing_system_dot_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="needs Graphviz on the PATH"):
        place(DIAMOND, "dot")


def test_threads_get_the_same_layout():
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(place, [DIAMOND] * 12)) == [place(DIAMOND)] * 12


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv(CACHE_VARIABLE, str(tmp_path / "new" / "cache"))
    return tmp_path / "new" / "cache"


def answer():
    engine = wasmtime.Engine()
    store = wasmtime.Store(engine)
    return wasmtime.Instance(store, wasm.cached_module(engine, MODULE), []).exports(store)["answer"](store)


def test_a_missing_cache_is_made_and_then_used(cache):
    assert answer() == 42
    (file,) = cache.iterdir()
    written = file.stat().st_ino, file.stat().st_mtime_ns
    assert answer() == 42
    assert (file.stat().st_ino, file.stat().st_mtime_ns) == written


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-100], lambda data: data.replace(b"\x2a", b"\x2b")]
)
def test_a_damaged_cache_is_replaced(cache, damage):
    answer()
    (file,) = cache.iterdir()
    sound = file.read_bytes()
    file.write_bytes(damage(sound))
    assert answer() == 42
    assert file.read_bytes() == sound


def test_a_cache_that_cannot_be_made_is_done_without(cache):
    cache.parent.write_text("a file is in the way")
    assert answer() == 42


def test_a_cache_that_cannot_be_written_is_done_without(cache):
    # A folder in the file's place stops even root, whom permissions do not.
    answer()
    (file,) = cache.iterdir()
    file.unlink()
    file.mkdir()
    assert answer() == 42
    assert list(cache.iterdir()) == [file]


def test_two_processes_fill_one_cache(cache):
    program = "from render.layout import wasm; assert b'node a' in wasm.run('digraph { a }', 'plain')"
    processes = [subprocess.Popen([sys.executable, "-c", program]) for _ in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
    assert len(list(cache.iterdir())) == 1
