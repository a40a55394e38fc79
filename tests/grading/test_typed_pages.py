"""What a web page shows is read, or named."""

import pytest

from calculi.grading.documents import content_of
from tests.support.documents import FINAL, LINES, outcome, waits_for

OVER = '<span style="TEXT-DECORATION: overline">{}</span>'
MOVER = "<mover><mn>2</mn><mo>‾</mo></mover>"
SOURCE = r"<annotation>\overline{2}</annotation>"


def answer(two, top=""):
    return (top + "".join(f"<p>{line.replace('@', two)}</p>" for line in LINES)).encode()


@pytest.mark.parametrize(
    ("page", "text"),
    [
        (OVER.format("a ∧ <i>b</i>") + " ∨ c", "¬(a ∧ b) ∨ c"),
        (OVER.format("x") + "<sub>1</sub>", "¬x1"),
        ('<span style="border-top: 1px solid rgb(0, 0, 0)">2</span>', "¬2"),
        ('<span style="border-style: solid none none">2</span>', "¬2"),
        ('<span style="border: 1px solid; border-width: 1px 0 0">2</span>', "¬2"),
        ('x<span style="vertical-align: sub">i,j</span>', "x_i_j"),
        ('<del>-</del><span style="text-decoration-line: line-through">-<b>1</b></span>2', "2"),
        ('<span hidden>-</span><span style="display: none">-</span>2', "2"),
        (f"<math><semantics>{MOVER}{SOURCE}</semantics></math>", "¬2"),
        ('<m:math><m:menclose notation="top"><m:mi>a</m:mi><m:mo>∧</m:mo><m:mi>b</m:mi></m:math>', "¬(a∧b)"),
        ("<math><mfenced><msub><mi>x</mi> <mn>1</mn></msub> <mi>y</mi></mfenced></math>", "(x1,y)"),
        (f'<span class="katex"><math>{MOVER}</math><span class="katex-html">2</span></span>', "¬2"),
        (f"<mjx-container><svg></svg><mjx-assistive-mml><math>{MOVER}</math></mjx-container>", "¬2"),
    ],
    ids=range(13),
)
def test_what_is_read(page, text):
    assert content_of("a.html", f"<p>{page}</p>".encode()) == (text, "", False, ())


@pytest.mark.parametrize(
    ("two", "seen"),
    [
        (OVER.format("1, 2"), "a bar over '1, 2'"),
        (OVER.format("1") + "2", "a bar over '1'"),
        (OVER.format("1") + OVER.format("2"), "a bar over '1'"),
        (OVER.format("a) ∨ (b"), "a bar over"),
        ("<sub>2</sub>", "the subscript '2'"),
        ("2<sup>c</sup>", "the superscript 'c'"),
        ("2<s>", "a strike without an end"),
        ('<span style="box-shadow: 0 -1px black">2</span>', "box-shadow"),
        ('<span style="position: relative; top: 4px">2</span>', "position: relative"),
        ('<font color="white">2</font>', "color: white"),
        ('<b class="c1">2</b><style>@media screen { p > .c1 { text-decoration: overline } }</style>', ".c1"),
        ('<b id="n">2</b><style>#n::before { content: "-" }</style>', "#n::before"),
        ('<span class="overline">2</span>', "the class 'overline'"),
        ('<link rel="stylesheet" href="a.css"><span class="n">2</span>', "the class 'n'"),
        ('<math><menclose notation="updiagonalstrike"><mn>2</mn></menclose></math>', "<menclose>"),
        ("<math><mover><mn>2</mn><mo>~</mo></mover></math>", "<mover>"),
        ('<math><mn style="text-decoration: overline">2</mn></math>', "a style in an equation"),
        ('2<span class="katex"><span class="katex-html">2</span></span>', "without its MathML"),
        (r'2<script type="math/tex">\bar{2}</script>', "an equation in a script"),
        ("<my-bar>2</my-bar>", "<my-bar>"),
        ("2<svg><line/></svg>", "pictures"),
        ("<b>" * 300 + "2", "nested too deeply"),
    ],
    ids=range(22),
)
def test_what_is_named(two, seen):
    assert waits_for(seen, "a.html", answer(two))


@pytest.mark.parametrize(
    ("two", "top"),
    [
        ("2", '<div style="width: 600px; margin: 20px auto; border: 1px solid #888; padding: 20px;">'),
        (
            "2",
            "<style>p { margin: 0 } .other { text-decoration: overline } hr { background: #000 }</style><hr>",
        ),
        (
            '<span class="x" style="color: rgb(0,0,0); border: 0px solid; vertical-align: baseline">2</span>',
            "",
        ),
        ('<a href="b.html"><u><code>2</code></u></a><o:p></o:p>', ""),
        ("<math><mn>2</mn></math>", ""),
    ],
    ids=range(5),
)
def test_plain_formats_hold_nothing_back(two, top):
    assert outcome("a.html", answer(two, top)) == FINAL


@pytest.mark.parametrize("two", [r"\(\xcancel{2}\)", r"$\overset{-}{2}$", r"$\tilde 2$", "~~2~~", "2¯"])
def test_markup_that_would_be_passed_over_is_named(two):
    assert waits_for("a bar or strike", "a.html", answer(two))
    assert waits_for("a bar or strike", "a.md", "\n".join(LINES).replace("@", two).encode())


def test_a_double_negation_is_no_strike():
    assert content_of("a.txt", rb"~~p | ~~q & ~~(a)~~b \stackrel{UNIT}{\to} \star").unread == ()


def test_a_page_that_is_read_whole_is_final_with_a_slip():
    assert outcome("a.html", answer(OVER.format("2"))) == (8.5, "")


def test_a_page_past_the_limit_is_not_cut_short():
    assert "at most" in outcome("a.html", answer("2", "<!--" + "x" * 5_000_000 + "-->"))[1]
