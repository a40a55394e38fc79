"""Reads a class from a plain list, or from a table as Moodle, Canvas or Excel save it."""

import re
from collections import Counter
from collections.abc import Sequence

from calculi.grading.lms import CANVAS, MOODLE
from calculi.grading.roster import Roster, Student, words_of
from calculi.grading.tables import Row, Table
from calculi.homework.variants import student_key
from calculi.logic.errors import InputError

_FULL = [
    "fullname",
    "vollstandigername",
    "nomcomplet",
    "nombrecompleto",
    "nomecompleto",
    "volledigenaam",
    "studentname",
    "name",
    "student",
    "sortablename",
    "firstnamelastname",
    "firstnamesurname",
    "vornamenachname",
    "lastnamefirstname",
    "names",
    "students",
    "nom",
    "nombre",
]
_FIRST = [
    "firstname",
    "firstnames",
    "givenname",
    "givennames",
    "forename",
    "first",
    "vorname",
    "prenom",
    "nombre",
    "nome",
    "voornaam",
]
_LAST = [
    "lastname",
    "surname",
    "familyname",
    "last",
    "nachname",
    "familienname",
    "nomdefamille",
    "apellidos",
    "apellido",
    "cognome",
    "achternaam",
    "name",
    "nom",
]
_IDS = [
    "canvasuserid",
    "identifier",
    "identifiant",
    "identificador",
    "id",
    "studentid",
    "idnumber",
    "idnummer",
    "userid",
    "studentnumber",
    "studentno",
    "matrikelnummer",
    "matrikelnr",
    "matrnr",
    "matrikel",
    "matriculationnumber",
    "sid",
    "sisuserid",
]
_LOGINS = [
    "emailaddress",
    "emailadresse",
    "email",
    "mail",
    "adressedecourriel",
    "direcciondecorreo",
    "sisloginid",
    "loginid",
    "login",
    "username",
    "anmeldename",
    "benutzername",
    "netid",
]
_TEAMS = ["team", "teamname", "teams", "teamno", "teamnumber", "teamid", "abgabegruppe", "equipe", "equipo"]
_GROUPS = ["group", "groupname", "groups", "gruppe", "gruppen", "groupe", "grupo", "gruppo", "groep"]
_SECTIONS = ["section", "sections", "tutorial", "tutor", "tutorium", "ubungsgruppe"]
_STATUS = ["status", "statut", "estado", "estatus", "stato"]
_TYPED = ["onlinetext", "texteingabeonline", "texteenligne", "textoenlinea", "testoonline", "onlinetekst"]
_NOTHING_SENT = re.compile(
    r"(?:no (?:submission|attempt)|keine abgabe|kein versuch|pas de travail remis|aucune tentative"
    r"|sin entrega|no entregado|nessuna consegna|geen inzending|nenhum envio)"
    r"(?!.*(?:extension|verlanger|prolong|prorr?og))"
)
_DRAFT = re.compile(r"(?i)draft|entwurf|brouillon|borrador|bozza|concept|rascunho")
_PARTICIPANT = re.compile(r"[^\W\d_][^\d@]{6,30}?([0-9]+)")
_NO_STUDENT = re.compile(
    r"(?i)points possible|student, test|test student|(?:grand )?(?:total|sum|summe|gesamt|count)\b[\d\W]*"
)


def is_header(keys: list[str]) -> bool:
    return not set(keys).isdisjoint([*_FULL, *_FIRST, *_LAST, *_IDS, *_LOGINS])


def read_class(data: bytes) -> Roster:
    """Raises InputError."""
    table = Table(data, is_header)
    is_table = any(
        re.search(r'^\s*"|;|,\s*$|,[^\s,]*[@\d]', row.source.partition("#")[0]) for row in table.rows
    )
    first = next((row for row in table.all_rows if row.source.partition("#")[0].strip()), None)
    # In a plain list, a student may go by the name Sid.
    is_headed = table.header and (
        table.header is first or sum(map(bool, table.keys)) > 1 or table.keys[0] in _FULL
    )
    if is_headed or table.is_spreadsheet or is_table:
        return Roster(students_in(table).values())
    return Roster.read(table.plain)


def platform_of(table: Table) -> str:
    """Of an export that grades go back into."""
    is_canvas = table.keys[:2] == ["student", "id"] or table.keys[:3] == ["lastname", "firstname", "id"]
    has_points = any(row.cell(0).lower() == "points possible" for row in table.rows[:5])
    if is_canvas and (has_points or not {"sisuserid", "sisloginid", "section"}.isdisjoint(table.keys)):
        return CANVAS
    numbers = [_PARTICIPANT.fullmatch(row.cell(0)) for row in table.rows]
    return MOODLE if table.column(_IDS) == 0 and numbers and all(numbers) else ""


def students_in(table: Table) -> dict[int, Student]:
    """By the lines of their rows."""
    # The list of a group set has Canvas's numbers too.
    platform, found = CANVAS if "canvasuserid" in table.keys else platform_of(table), dict[int, Student]()
    for row in table.rows:
        if row.source.lstrip('" ').startswith(("#", "sep=")):
            continue
        name, others = _headed(table, row) if table.header else _bare(row)
        id = next(iter(others), "") if table.column(_IDS) is not None or not table.header else ""
        if platform == MOODLE:
            id = re.sub(r"\D", "", row.cell(0))
        name = name or next(filter(None, others), "")
        if words_of(name) and not _NO_STUDENT.fullmatch(name) and (id or platform != CANVAS):
            aliases = tuple(each for each in others[bool(id) :] if each)
            id, aliases = ("", (*aliases, id)) if "@" in id else (id, aliases)
            team, group, section = (
                row.cell(table.column(x)).strip("-") for x in (_TEAMS, _GROUPS, _SECTIONS)
            )
            sign = _sign_of_work(table, row) if platform == MOODLE else ""
            is_draft = bool(sign and _DRAFT.match(row.cell(table.column(_STATUS))))
            found[row.line] = Student(name, id, platform, aliases, "", team, group, section, sign, is_draft)
    if not found:
        raise InputError("it lists no student; write one a line")
    return _with_variants(found, turns_names=bool(table.header))


def _sign_of_work(table: Table, row: Row) -> str:
    """A status in words that we do not know may say that the student has handed in."""
    status = row.cell(table.column(_STATUS))
    if status.strip("-") and not _NOTHING_SENT.match(" ".join(words_of(status))):
        return f"the worksheet says '{status:.100}'"
    if row.cell(table.column(_TYPED)).strip("-"):
        return "the worksheet holds text that the student typed"
    changed = row.cell(table.column(["lastmodifiedsubmission", "zuletztgeandertabgabe"])).strip("-")
    if changed and not status:
        return f"the worksheet has a submission that was changed on {changed:.60}"
    return ""


def _headed(table: Table, row: Row) -> tuple[str, list[str]]:
    """The name, and the id before all else that stands for the student."""
    first, last = table.column(_FIRST), table.column(_LAST)
    is_parted = first is not None and last is not None and table.column(_FULL[:7]) is None
    name = (
        f"{row.cell(first)} {row.cell(last)}".strip()
        if is_parted
        else row.cell(table.column([*_FULL, *_LAST, *_FIRST]))
    )
    if len(table.keys) == 1 and name:
        # An unquoted "Doe, Jane".
        name = ", ".join(filter(None, map(str.strip, row.cells)))
    others = [row.cell(table.keys.index(key)) for key in (*_IDS, *_LOGINS) if key in table.keys]
    return name, [re.sub(r"^'|(?<=[0-9])\.0$", "", each) for each in others]


def _bare(row: Row) -> tuple[str, list[str]]:
    cells = [cell for n in range(len(row.cells)) if (cell := row.cell(n).partition("#")[0].strip())]
    names = [cell for cell in cells if not re.search("[@0-9]", cell)]
    others = sorted((cell for cell in cells if cell not in names), key=lambda cell: "@" in cell)
    is_parted = len(names) > 1 and " " not in names[0]
    if len(cells) > 1:
        # A plain list may have had this line as one name.
        others.append(row.source.strip())
    return " ".join(names[: 2 if is_parted else 1]), others


def _with_variants(students: dict[int, Student], turns_names: bool) -> dict[int, Student]:
    """ "Doe, Jane" in one platform's list gets the variant that "Jane Doe" has in another's."""

    def spoken(name: str) -> str:
        last, _, first = name.partition(",")
        return f"{first.strip()} {last}" if turns_names and first and "," not in first else name

    counts, seen, found = Counter(student_key(spoken(each.name)) for each in students.values()), set(), {}
    for line, student in students.items():
        name, other = spoken(student.name), student.id or next(iter(student.aliases), "")
        name = f"{name} ({other})" if counts[student_key(name)] > 1 and other else name
        for key in student_key(name), ("id", student.id or line):
            if key in seen:
                what = f"the id {student.id}" if isinstance(key, tuple) else f"'{student.name:.40}'"
                raise InputError(f"{what} is listed twice", line)
            seen.add(key)
        found[line] = student._replace(variant=name if name != student.name else "")
    return found


def joined_with(students: Sequence[Student], listed: Roster) -> list[Student]:
    """The grades go into one list, and another has the teams and the names that variants were made from."""
    entries = [_entry_of(each, listed) for each in students]
    counts = Counter(entries)
    matched = {x for student, x in zip(students, entries, strict=True) if x and _is_sure(student, x, counts)}
    unmatched = {each.team: each.name for each in listed.members if each.team and each not in matched}
    joined = []
    for student, entry in zip(students, entries, strict=True):
        if entry:
            student = student._replace(variant=entry.variant_name)
        if entry and _is_sure(student, entry, counts):
            tutorial = entry.section or (entry.group if student.group else "")
            student = student._replace(
                team=entry.team, group=student.group or entry.group, section=tutorial or student.section
            )
        if student.team in unmatched and not student.sign_of_work:
            partner = unmatched[student.team]
            student = student._replace(sign_of_work=f"their partner {partner} is not found in the gradebook")
        joined.append(student)
    return joined


def _is_sure(student: Student, entry: Student, counts: Counter[Student | None]) -> bool:
    """Of two namesakes, the other list may have only one."""
    return counts[entry] == 1 or _shares_id(student, entry)


def _shares_id(one: Student, other: Student) -> bool:
    first, second = ({student_key(x) for x in (each.id, *each.aliases) if x} for each in (one, other))
    return not first.isdisjoint(second)


def _entry_of(student: Student, listed: Roster) -> Student | None:
    logins = (each.partition("@")[0] for each in student.aliases)
    for label in filter(None, (student.variant, student.name, *student.aliases, *logins)):
        found = listed.called(label)
        found = [each for each in found if _shares_id(student, each)] if found[1:] else found
        if len(found) == 1:
            return found[0]
    # Numbers of two kinds may agree by chance, so one counts only where the list has no name beside it.
    numbered = [x for x in listed.with_id(student.id) if x.name == x.id or x.platform == student.platform]
    return numbered[0] if len(numbered) == 1 else None
