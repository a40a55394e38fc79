"""A class that hands in a sheet in every way that we know of."""

import html
import io
import re
import zipfile
from dataclasses import replace

import docx
import typst

import lecture_examples
from calculi.homework import model_answer, read_sheet
from calculi.homework.answer_file import model_answers

SHEET = 'variants = "winter"\n' + lecture_examples.sheets()["sheet-cdcl"]
PHOTO = typst.compile(b"#set page(width: 6cm, height: 2cm)\nUIPs: 4, 3", format="png", ppi=72)


def answers_of(sheet):
    """Steps only, as a student writes them."""
    texts = (model_answer(replace(each, variant=None)) for each in sheet.exercises)
    return [re.sub(r"(?m)^(?:calculus|formula):.*\n| *#.*", "", text).strip() + "\n" for text in texts]


def zipped(files, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def headed(answers, heading="Exercise {}\n"):
    return "\n".join(heading.format(number) + answer for number, answer in enumerate(answers, 1) if answer)


def word_file(text):
    document, out = docx.Document(), io.BytesIO()
    for line in text.split("\n"):
        document.add_paragraph(line)
    document.save(out)
    return out.getvalue()


def pdf_file(text):
    return typst.compile(f"```\n{text}\n```".encode(), ignore_system_fonts=True)


def typed_page(text):
    return "".join(f"<p>{html.escape(line)}</p>" for line in text.split("\n"))


WAYS = {
    "headings": lambda answers: {"homework.txt": headed(answers)},
    "German headings": lambda answers: {"blatt3.txt": headed(answers, "## Aufgabe 3.{}\n")},
    "numbers": lambda answers: {"hw3.txt": headed(answers, "{})\n")},
    "no headings": lambda answers: {"answers.txt": "\n".join(answers)},
    "a file each": lambda answers: {f"ex{n}.txt": answer for n, answer in enumerate(answers, 1)},
    "a zip": lambda answers: {"mine.zip": zipped({f"hw/{n}.deriv": x for n, x in enumerate(answers, 1)})},
    "typed": lambda answers: {"onlinetext.html": typed_page(headed(answers))},
    "Word": lambda answers: {"Sheet 3.docx": word_file(headed(answers))},
    "PDF": lambda answers: {"sheet3.pdf": pdf_file(headed(answers))},
}


def on_moodle(name, number, files):
    kinds = {"onlinetext.html": "onlinetext"}
    prefix = f"{name.replace(chr(39), '')}_{number}_assignsubmission_"
    return {f"{prefix}{kinds.get(file, 'file')}/{file}": content for file, content in files.items()}


def on_canvas(name, number, files):
    first, _, last = name.rpartition(" ")
    prefix = re.sub(r"\W", "", last + first).lower() + f"_{number}_"
    top = f"<head><title>Exercise 3: {name}</title></head><h1>Exercise 3: {name}</h1>"
    return {
        prefix + ("text.html" if is_typed else f"{900 + n}_{file}"): top + content if is_typed else content
        for n, (file, content) in enumerate(files.items())
        for is_typed in [file == "onlinetext.html"]
    }


def moodle_worksheet(students, is_german=False, absent=()):
    """`students` has each name by its number."""
    header, lead, top = (
        (
            (
                'ID,"Vollständiger Name",E-Mail-Adresse,Status,Bewertung,Bestwertung,"Zuletzt '
                'geändert (Bewertung)"'
            ),
            "Teilnehmer/in",
            '"50,00"',
        )
        if is_german
        else (
            'Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Last modified (grade)"',
            "Participant ",
            "50.00",
        )
    )
    nothing = "Keine Abgabe" if is_german else "No submission"
    rows = (
        f'"{lead}{n}","{name}",s{n}@example.edu,"{nothing if name in absent else "Submitted"}, late",,{top},-'
        for n, name in students.items()
    )
    return "\ufeff" + "\n".join([header, *rows, ""])


def canvas_gradebook(students):
    rows = (
        '"{2}, {0}",{n},S{n},s{n},Logic,7.00,,7.00'.format(*name.rpartition(" "), n=n)
        for n, name in students.items()
    )
    header = "Student,ID,SIS User ID,SIS Login ID,Section,Sheet 2 (71),Sheet 3 (72),Current Points"
    return "\r\n".join([header, "    Points Possible,,,,,10.00,50.00,(read only)", *rows, ""])


def own_answers(name):
    return answers_of(read_sheet(SHEET).for_student(name))


def filled_in(name):
    return model_answers(read_sheet(SHEET).for_student(name))
