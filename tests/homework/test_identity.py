"""Which exercise is which, when a sheet is edited."""

from dataclasses import replace

import pytest

from calculi import InputError
from calculi.homework import read_exercise, read_sheet, write_sheet
from calculi.homework.identity import content_digest, match, outline_of
from calculi.homework.published import published

ONE = '[[exercise]]\nid = "{}"\nformula = "<[1]>"\n'


def test_an_id_is_kept_and_belongs_to_one_exercise():
    sheet = read_sheet(write_sheet(read_sheet(ONE.format("a") + ONE.format("b"))))
    assert [each.id for each in sheet.exercises] == ["a", "b"]
    with pytest.raises(InputError, match="line 5: exercise 2: id: exercise 1 has it too"):
        read_sheet(ONE.format("a") + ONE.format("A"))


@pytest.mark.parametrize(
    ("text", "is_same"),
    [
        ('formula = "(1 | 2) & -1"\ntitle = "T"\ntext = "Go."\npoints = 9\nid = "x"', True),
        ('formula = "<[1,2], [1]>"', False),
        ('formula = "<[1,2], [-1]>"\ncalculus = "dpll-nb"', False),
        ('formula = "<[1,2], [-1]>"\n[policy]\npure = false', False),
    ],
)
def test_the_digest_follows_what_decides_an_answer(text, is_same):
    first = content_digest(read_exercise('formula = "<[1,2], [-1]>"'))
    assert (content_digest(read_exercise(text)) == first) == is_same


F, MENDED = "<[1,2], [-1,3], [-2,-3], [1,3]>", "<[1,2], [-1,3], [-2,3], [1,3]>"
G, H = "<[a], [-a,b], [c,-b]>", "<[x,y,z], [-x], [-y], [-z,w]>"


def outline(*exercises):
    """Each is a formula, perhaps with a title and an id."""
    tables = (dict(zip(("formula", "title", "id"), each.split(" / "), strict=False)) for each in exercises)
    lines = (
        f'{key} = "{value}"' if key else "[[exercise]]"
        for x in tables
        for key, value in [("", ""), *x.items()]
    )
    return outline_of(read_sheet("\n".join(lines)))


MATCHES = {
    "inserted and reordered": ([F, G], [H, G, F], {1: 3, 2: 2}),
    "the id comes first": ([f"{F} / A / x"], [f"{F} / A", f"{G} / B / X"], {1: 2}),
    "two ids never match": ([f"{F} / A / x"], [f"{F} / A / y"], {}),
    "an id is added": ([F, G], [f"{G} /  / g", f"{MENDED} /  / f"], {1: 2, 2: 1}),
    "retitled": ([f"{F} / A"], [G, f"{F} / Another"], {1: 2}),
    "a new formula under its title": ([f"{F} / A", G], [G, f"{H} / A"], {1: 2, 2: 1}),
    "two typos": ([f"{F} / Propagaton"], [G, f"{MENDED} / Propagation"], {1: 2}),
    "a like formula under another title": ([f"{F} / Propagation"], [f"{MENDED} / Learning"], {}),
    "a sibling with its title": ([f"{F} / A", f"{G} / A"], [f"{G} / A"], {2: 1}),
    "a sibling with a like formula": ([F, MENDED], [MENDED], {2: 1}),
    "a shared title says nothing": ([f"{F} / A", f"{G} / A"], [f"{G} / A", f"{H} / A"], {2: 1}),
    "titles that count": ([f"{F} / Task 1"], [f"{G} / Task 1", f"{MENDED} / Task 2"], {1: 2}),
    "two are as near": ([F], [MENDED, F.replace("[1,2]", "[1,-2]")], {}),
    "twins by title": ([f"{F} / A", f"{F} / B"], [f"{F} / B"], {2: 1}),
    "twins in order": ([F, F], [G, F, F], {1: 2, 2: 3}),
    "one of two twins": ([F, F], [F], {}),
    "one of two twins is mended": ([f"{F} / A", f"{F} / B"], [f"{MENDED} / A", f"{F} / B"], {1: 1, 2: 2}),
}


@pytest.mark.parametrize(("old", "new", "places"), MATCHES.values(), ids=MATCHES)
def test_match(old, new, places):
    assert match(outline(*old), outline(*new)) == places


def test_a_title_alone_is_no_match_where_the_old_sheet_is_known_in_part():
    old = outline(f"{F} / A")._replace(is_whole=False)
    assert (match(old, outline(f"{G} / A")), match(old, outline(f"{MENDED} / A"))) == ({}, {1: 1})


@pytest.mark.parametrize(
    ("formula", "more"),
    [
        ("(r -> q) & -p", ""),
        ("(r -> q) & -p", 'table = true\nvariants = "s"'),
        ("(a -> b) & (c | -d) & -(e <-> f) & (g xor -h)", ""),
    ],
)
def test_a_published_exercise_has_the_identity_of_the_instructors(formula, more):
    own = read_sheet(f'[[exercise]]\nkind = "formula"\ntext = "Say it."\nformula = "{formula}"\n{more}')
    public = read_sheet(write_sheet(replace(own, exercises=(published(own.exercises[0]),))))
    assert outline_of(own.for_student("Ada")).exercises == outline_of(public.for_student("ADA")).exercises
