import shutil
import subprocess

import pytest

import calculi
from calculi.logic.notations import STYLES


@pytest.fixture
def pdflatex(tmp_path):
    if not (
        shutil.which("kpsewhich")
        and subprocess.run(["kpsewhich", "bussproofs.sty"], capture_output=True).stdout
    ):
        pytest.skip("needs pdflatex with bussproofs")

    def compiled(source):
        (tmp_path / "x.tex").write_bytes(source)
        line = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "x.tex"]
        done = subprocess.run(line, cwd=tmp_path, capture_output=True)
        assert done.returncode == 0, done.stdout[-1500:].decode("latin-1")
        return tmp_path / "x.pdf"

    return compiled


@pytest.fixture(params=STYLES)
def any_notation(request):
    with calculi.notation(request.param):
        yield
