"""A PDF is final only if its pages show nothing but its text."""

import io
import json
import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

import pypdf
import pytest
import typst
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

from tests.support import week
from tests.support.command import command
from tests.support.documents import FINAL, FOLDER, LINES, outcome, waits_for


def by_typst(two="2", top=""):
    lines = (line.replace("[", "\\[").replace("]", "\\]").replace("@", two) for line in LINES)
    body = " \\\n".join(lines).replace("¬", "$not$").replace("∧", "$and$")
    return typst.compile(f"{top}\n\n{body}".encode(), ignore_system_fonts=True)


def by_pdflatex(two, top="", packages=""):
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    body = "\n\n".join(LINES).replace("@", two).replace("¬", r"$\neg$").replace("∧", r"$\land$")
    Path("a.tex").write_text(
        rf"\documentclass{{article}}{packages}\begin{{document}}{top} {body}\end{{document}}"
    )
    subprocess.run(["pdflatex", "-interaction=nonstopmode", "a.tex"], capture_output=True, check=True)
    return Path("a.pdf").read_bytes()


def changed(change):
    writer, out = pypdf.PdfWriter(clone_from=io.BytesIO(by_typst())), io.BytesIO()
    change(writer)
    writer.write(out)
    return out.getvalue()


def names(**entries):
    return DictionaryObject(
        {NameObject(f"/{key}"): NameObject(x) if isinstance(x, str) else x for key, x in entries.items()}
    )


def by_hand(drawn, form=b""):
    """In a standard font, which has no widths. The 2 lies between 131 and 138, on the line at 700."""
    writer, out = pypdf.PdfWriter(), io.BytesIO()
    page, contents, inner = writer.add_blank_page(600, 800), DecodedStreamObject(), DecodedStreamObject()
    text = "\n".join(LINES).replace("@", "2").replace("¬", "-").replace("∧", "&")
    shown = " T* ".join(f"<{line.encode().hex()}> Tj" for line in text.split("\n"))
    contents.set_data(f"BT /F 12 Tf 20 TL 100 740 Td {shown} ET ".encode() + drawn)
    inner.set_data(form)
    inner.update(names(Subtype="/Form"))
    font = names(Subtype="/Type1", BaseFont="/Helvetica")
    page.update(names(Resources=names(Font=names(F=font), XObject=names(X=writer._add_object(inner)))))
    page.replace_contents(contents)
    writer.write(out)
    return out.getvalue()


@pytest.mark.parametrize("file", sorted(path.name for path in FOLDER.glob("plain-*")))
def test_a_plain_document_is_final(file):
    assert outcome(file, (FOLDER / file).read_bytes()) == FINAL


@pytest.mark.parametrize("file", sorted(path.name for path in FOLDER.glob("bars-*")))
def test_a_document_with_bars_waits_in_check_as_in_grade(file):
    score, reasons = outcome(file, (FOLDER / file).read_bytes())
    assert "can lose" in reasons and (score == 4.5 or "a line over" in reasons)
    found = json.loads(command(f"check --json --exercise {FOLDER / 'sheet.toml'} {FOLDER / file}").stdout)
    assert (found["score"], "can lose" in found["review"][0]) == (score, True)


@pytest.mark.parametrize(("two", "waits"), [("2", False), ("#overline[2]", True)])
def test_a_single_exercise_in_check_and_grade(two, waits):
    Path("answers").mkdir()
    steps = f"DECIDE 1 \\ UNIT {two} \\ UNIT 3 \\ CDBL \\[$-2$\\] \\ UNIT $-1$ \\ SAT"
    Path("answers/a.pdf").write_bytes(typst.compile(steps.encode(), ignore_system_fonts=True))
    found = json.loads(command("check --json --exercise e.toml answers/a.pdf").stdout)
    command("grade e.toml answers -o g.csv")
    assert (found["score"], bool(found["review"])) == (10, waits)
    assert ("a line over '2' on page 1" in Path("g.csv").read_text(encoding="utf-8-sig")) == waits


@pytest.mark.parametrize(
    "top",
    [
        '#set page(fill: white, numbering: "1")\nJürgen Müller #pagebreak() #pagebreak()',
        '#link("https://example.org")[Our course] #line(length: 100%)',
        "#table(columns: 2, [Name], [Jane], [Group], [B])",
        "#block(fill: luma(230), inset: 8pt, radius: 4pt, stroke: gray)[Homework]",
        "#underline[Homework] \\ Me",
    ],
)
def test_layout_holds_nothing_back(top):
    assert outcome("a.pdf", by_typst(top=top)) == FINAL


@pytest.mark.parametrize(
    ("two", "seen"),
    [
        ("$overline(2)$", "a line over '2' on page 1"),
        ("#box(stroke: (top: 0.5pt), outset: (top: 2pt, x: 3pt))[2]", "a line over"),
        ("$macron(2)$", "set apart from its letter"),
        ("#strike[2]", "a line over or through '2'"),
        ("$cancel(2)$", "a stroke or drawing"),
        ('$""_2$', "raised or lowered text"),
        ("#sub[2]", "a subscript or superscript"),
        ("#box[2#place(top)[--]]", "on top of each other"),
        ("#box(rect(width: 5pt, height: 0.5pt, fill: black), baseline: -3pt)2", "a dash"),
        ("#box[2#place(top, rect(width: 6pt, height: 8pt, fill: white))]", "covers '2'"),
        ("#highlight(fill: black)[2]", "a dark ground"),
        ("#text(fill: white)[2]", "invisible"),
        ("2#box(rotate(30deg)[.])", "turned"),
        ("\u4e2d2", "a sign without a known meaning"),
        (f"2 #box(image(bytes({tuple(week.PHOTO)}), height: 1pt))", "pictures"),
    ],
    ids=range(15),
)
def test_what_typst_draws(two, seen):
    assert waits_for(seen, "a.pdf", by_typst(two))


def test_plain_pdflatex_is_final():
    top = r"\begin{itemize}\item J\"urgen\end{itemize}"
    top += r"\begin{tabular}{|l|}\hline Homework\\\hline\end{tabular}\par"
    assert outcome("a.pdf", by_pdflatex("$2$", top)) == FINAL


@pytest.mark.parametrize(
    ("two", "seen"),
    [
        (r"$\bar 2$", "set apart"),
        (r"$\not 2$", "set apart"),
        (r"$\cancel{2}$", "a sign"),
        ("$_2$", "lowered"),
    ],
)
def test_what_pdflatex_draws(two, seen):
    assert waits_for(seen, "a.pdf", by_pdflatex(two, packages=r"\usepackage{cancel}"))


@pytest.mark.parametrize(
    ("drawn", "form", "seen"),
    [
        (b"131 710 m 138 710 l S", b"", "a line over"),
        (b"1 0 0 1 131 704 cm /X Do", b"0 0 7 0.5 re f", "a line over or through"),
        (b"7 0 0 0.4 131 710 cm BI /W 1 /H 1 /IM true /BPC 1 ID \0 EI", b"", "pictures"),
        (b"BT /F 8 Tf 139 700 Td -3 Ts (.) Tj ET", b"", "raised or lowered"),
        (b"300 300 m 310 330 320 280 330 300 c S", b"", "a drawing"),
        (b"1 2 cm", b"", "cannot follow"),
    ],
    ids=range(6),
)
def test_other_ways_to_draw(drawn, form, seen):
    assert outcome("a.pdf", by_hand(b"100 100 400 1 re f")) == FINAL
    assert waits_for(seen, "a.pdf", by_hand(drawn, form))


@pytest.mark.parametrize(
    ("kind", "seen"),
    [("/StrikeOut", "a strike"), ("/Ink", "handwriting"), ("/FreeText", "was added"), ("/Line", "(Line)")],
)
def test_annotations(kind, seen):
    assert waits_for(seen, "a.pdf", changed(lambda writer: writer.add_annotation(0, names(Subtype=kind))))


def test_a_lock_against_editing_is_no_obstacle():
    assert outcome("a.pdf", changed(lambda writer: writer.encrypt("", "own", algorithm="RC4-128"))) == FINAL
    found = outcome("a.pdf", (FOLDER / "locked-aes.pdf").read_bytes())
    assert found == FINAL if find_spec("cryptography") else "install pypdf[crypto]" in found[1]


def test_what_cannot_be_opened_waits():
    locked = changed(lambda writer: writer.encrypt("secret", algorithm="RC4-128"))
    assert "needs a password" in outcome("a.pdf", locked)[1]
    assert "at most 50 pages" in outcome("a.pdf", by_typst(top="#pagebreak()" * 50))[1]
    assert "at most 30,000,000 bytes" in outcome("a.pdf", by_typst() + bytes(30_000_000))[1]
