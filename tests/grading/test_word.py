"""What a Word file shows is read, or named."""

import io

import docx
import pytest

from calculi.grading.documents import content_of
from tests.support import week
from tests.support.documents import FINAL, LINES, outcome, waits_for

SPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
)
RELATION = '<Relationships><Relationship Type="x/styles" Target="styles.xml"/></Relationships>'
STYLES = (
    '<w:style w:styleId="Gone"><w:rPr><w:dstrike/></w:rPr></w:style>'
    '<w:style w:styleId="Heir"><w:basedOn w:val="Gone"/></w:style>'
    '<w:style w:styleId="Bold"><w:rPr><w:b/><w:strike w:val="0"/></w:rPr></w:style>'
)


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def term(text):
    return f"<m:r><m:t>{text}</m:t></m:r>"


def math(tag, properties, inner="2", more=""):
    parts = f"<m:{tag}Pr>{properties}</m:{tag}Pr><m:e>{term(inner)}</m:e>{more}"
    return f"<m:oMath><m:{tag}>{parts}</m:{tag}></m:oMath>"


def word(paragraphs):
    body = "".join(f"<w:p>{each}</w:p>" for each in paragraphs)
    return week.zipped(
        {
            "word/document.xml": f"<w:document {SPACES}><w:body>{body}</w:body></w:document>",
            "word/styles.xml": f"<w:styles {SPACES}>{STYLES}</w:styles>",
            "word/_rels/document.xml.rels": RELATION,
        }
    )


def answer(two):
    return word(run("UNIT ") + two if "@" in line else run(line) for line in LINES)


LOW, TOP = '<w:vertAlign w:val="subscript"/>', '<m:pos m:val="top"/>'


@pytest.mark.parametrize(
    ("given", "text"),
    [
        *((math("acc", f'<m:chr m:val="{sign}"/>'), "¬2") for sign in "\u0305\u0304¯‾"),
        (math("bar", TOP, "a∧b"), "¬(a∧b)"),
        (math("borderBox", "<m:hideBot/><m:hideLeft/><m:hideRight/>"), "¬2"),
        (math("sSub", "", "x", f"<m:sub>{term('1,2')}</m:sub>"), "x_1_2"),
        (math("d", '<m:begChr m:val="["/><m:endChr m:val="]"/>', "a", f"<m:e>{term('b')}</m:e>"), "[a|b]"),
        (run("x") + run("1", LOW) + run("2", LOW), "x12"),
        *((run("-", f"<w:{each}/>") + run("2"), "2") for each in ("strike", "dstrike", "vanish")),
        (run("-", '<w:strike w:val="on"/>') + run("2", '<w:strike w:val="0"/>'), "2"),
        (
            "<m:oMath><m:r><m:rPr/><w:ins><w:rPr><w:strike/></w:rPr><m:t>-</m:t></w:ins></m:r></m:oMath>"
            + run("2"),
            "2",
        ),
        (f"<w:del>{run('1')}</w:del><w:ins>{run('2')}</w:ins>", "2"),
        ('<w:r><w:sym w:font="Symbol" w:char="F0D8"/></w:r>' + run("2"), "¬2"),
    ],
    ids=range(16),
)
def test_what_is_read(given, text):
    content = content_of("a.docx", word([given]))
    assert (content.text, content.unread) == (text, ())


@pytest.mark.parametrize(
    ("two", "seen"),
    [
        (math("acc", ""), "an accent"),
        (math("bar", '<m:pos m:val="bot"/>'), "a line under"),
        (math("bar", TOP, "1,2"), "a bar over '1,2'"),
        (math("borderBox", "<m:strikeH/>"), "strike in an equation"),
        (math("groupChr", '<m:chr m:val="¯"/>'), "above or below"),
        (math("phant", ""), "<phant>"),
        (run("1") + run("2", LOW), "the subscript '2'"),
        (run("-", '<w:vertAlign w:val="superscript"/>') + run("2"), "the superscript '-'"),
        (r"<w:r><w:instrText>EQ \x\to(</w:instrText></w:r>" + run("2"), "the field 'EQ"),
        (rf'<w:fldSimple w:instr="EQ \o(2,¯)">{run("2")}</w:fldSimple>', "the field 'EQ"),
        (run("2", '<w:rStyle w:val="Heir"/>'), "a style with struck-out text"),
        ('<w:pPr><w:pStyle w:val="Gone"/></w:pPr>' + run("2"), "a style with struck-out text"),
        ('<w:pPr><w:pBdr><w:top w:val="single"/></w:pBdr></w:pPr>' + run("2"), "a border above"),
        (run("2", '<w:bdr w:val="single"/>'), "a border around text at '2'"),
        (run("2", '<w:position w:val="-6"/>'), "raised or lowered"),
        (run("2", '<w:color w:val="FFFFFF"/>'), "white text"),
        (run("2", '<w:rFonts w:ascii="Symbol"/>'), "a font of symbols"),
        ('<w:r><w:sym w:font="Symbol" w:char="F060"/></w:r>' + run("2"), "without a known meaning"),
        (run("2\u0336"), "a stroke through a sign"),
        (run("2") + "<w:r><w:pict><w:txbxContent><w:p/></w:txbxContent></w:pict></w:r>", "a text box"),
        (run("2") + "<w:r><w:footnoteReference/></w:r>", "a footnote"),
        (run("2") + "<w:r><w:drawing/></w:r>", "pictures"),
    ],
    ids=range(22),
)
def test_what_is_named(two, seen):
    assert waits_for(seen, "a.docx", answer(two))


def test_plain_formats_hold_nothing_back():
    assert outcome("a.docx", answer(run("2", '<w:rStyle w:val="Bold"/><w:u w:val="single"/>'))) == FINAL
    document, out = docx.Document(), io.BytesIO()
    document.add_heading("Homework", 0)
    document.add_table(1, 1, "Table Grid").cell(0, 0).text = "Jane Doe"
    for line in LINES:
        document.add_paragraph(line.replace("@", "2"), "Heading 1" if "Exercise" in line else "List Number")
    document.save(out)
    assert outcome("a.docx", out.getvalue()) == FINAL
