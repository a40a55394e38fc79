"""A small sheet, its classes as the platforms write them, and grading them in the working folder."""

import csv
import io
import shutil
import zipfile
from pathlib import Path

from tests.support.command import command

LEARNING = """
[[exercise]]
title = "Clause learning"
formula = "<[-1,2], [-2,3], [-2,-3]>"
points = 6
policy = { unit_first = true, pure = false, decisions = [1], learn = "1uip" }
"""
ENCODING = """
[[exercise]]
kind = "formula"
text = "Encode that at most one of a and b is true."
formula = "-a | -b"
points = 4
"""
SHEET = f'title = "Sheet 3"\n{LEARNING}{ENCODING}'
NEXT_SHEET = SHEET.replace("Sheet 3", "Sheet 4").replace("most", "least").replace("-a | -b", "a | b")
FIRST = "Exercise 1\nDECIDE 1\nUNIT 2\nUNIT 3\nCDBL [-2]\nUNIT -1\nSAT\n"
SECOND = "Exercise 2\n-(a & b)\n"
RIGHT = f"{FIRST}\n{SECOND}"
DOUBTFUL = f"{FIRST}\nExercise 2\neither -a | -b or a -> b\n"
JANE, JOHN, ANN = (f"{each}_assignsubmission_file/" for each in ("Jane Doe_11", "John Roe_12", "Ann Lee_13"))
SENT, NOTHING = "Submitted for grading", "No submission"


def table(rows):
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(rows)
    return out.getvalue()


def worksheet(*students, more=()):
    """Each student is a number, a name, a status, and a cell for each of the columns `more`."""
    header = ["Identifier", "Full name", "Status", *more, "Grade", "Maximum Grade", "Last modified (grade)"]
    return table([header, *([f"Participant {n}", *rest, "", "10.00", "-"] for n, *rest in students)])


def gradebook(*students, column="Sheet 3 (502)"):
    """Each student is a number, a name as "Doe, Jane", and the cell."""
    rows = ([name, n, f"s{n}", "Logic", cell] for n, name, cell in students)
    return table(
        [
            ["Student", "ID", "SIS Login ID", "Section", column],
            ["    Points Possible", "", "", "", "10.00"],
            *rows,
        ]
    )


THREE = worksheet((11, "Jane Doe", SENT), (12, "John Roe", SENT), (13, "Ann Lee", NOTHING))


def write(path, content):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(content if isinstance(content, bytes) else content.encode())


def lay_out(files, export=THREE, sheet=SHEET):
    shutil.rmtree("answers", ignore_errors=True)
    for path, content in files.items():
        write(f"answers/{path}", content)
    write("sheet.toml", sheet)
    Path("export.csv").unlink(missing_ok=True)
    if export:
        write("export.csv", export)


def rows_of(path):
    return list(csv.DictReader(io.StringIO(Path(path).read_text(encoding="utf-8-sig"), newline="")))


def attempt(options="", source="answers", book="grades.csv"):
    export = "--gradebook export.csv" if Path("export.csv").exists() else ""
    return command(f"grade sheet.toml {source} {export} -o {book} {options}")


class Graded:
    def __init__(self, options="", source="answers", book="grades.csv"):
        result, self._stem = attempt(options, source, book), book.removesuffix(".csv")
        assert result.exit_code == 0, result.output
        self.said, self.warned, self.rows = result.stdout, result.stderr, rows_of(book)

    def __getitem__(self, student):
        (row,) = (each for each in self.rows if student in (each["student"], each["id"]))
        return row

    @property
    def cells(self):
        """Of the upload, in the order of the export."""
        rows = [each for each in rows_of(f"{self._stem}-upload.csv") if each.get("ID") != ""]
        return [row["Grade"] if "Grade" in row else [*row.values()][-1] for row in rows]

    @property
    def archive(self):
        with zipfile.ZipFile(f"{self._stem}-feedback.zip") as archive:
            return {name.rpartition("/")[0] + "/": archive.read(name).decode() for name in archive.namelist()}
