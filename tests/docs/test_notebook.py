"""The notebook runs, and each cell shows what it promises."""

import json

from IPython.core.interactiveshell import InteractiveShell

from tests.support.command import ROOT


def test_each_cell_displays_its_value(tmp_path):
    shell, shown = InteractiveShell(ipython_dir=str(tmp_path)), []
    for cell in json.loads((ROOT / "docs/tour.ipynb").read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            result = shell.run_cell("".join(cell["source"]))
            result.raise_error()
            shown.append(shell.display_formatter.format(result.result)[0])
    run, conflict, report = (each["text/html"] for each in shown[:3])
    assert "CDBL [-2,-4]" in run
    assert ">[-2,-4]</td>" in conflict
    assert "UNIT -2 does not apply" in report
    assert all("<table" in each and "<img" in each for each in (run, conflict, report))
    assert shown[3]["image/svg+xml"].startswith("<svg")
