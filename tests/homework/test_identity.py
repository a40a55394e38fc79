"""Which exercise is which, when a sheet is edited."""

import pytest

from calculi import InputError
from calculi.homework import read_exercise, read_sheet, write_sheet
from calculi.homework.identity import content_digest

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
