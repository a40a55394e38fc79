"""Random classes on both platforms. The model knows who did what, and so what each cell may hold."""

import os
import random
import re
from dataclasses import dataclass

import pytest

from tests.support import week
from tests.support.course import (
    FIRST,
    NOTHING,
    RIGHT,
    SECOND,
    SENT,
    Graded,
    gradebook,
    lay_out,
    table,
    worksheet,
    write,
)

GIVEN = ["Jane", "John", "Li", "Zoë", "Ann Marie"]
FAMILY = ["Doe", "Wei", "O'Neill", "Müller", "van Dam"]
TEAM_NAMES = ["Team A", "Team B", "Group 1", "Group 11", "Gruppe_2", "The Horns", "Doe & Wei", "7", "Li"]
ANSWERS = {"10.00": [RIGHT], "6.00": [FIRST], "4.00": [SECOND]}
SEEDS = int(os.environ.get("CALCULI_SEEDS", "40"))


@dataclass
class Person:
    given: str
    family: str
    id: int
    old: str = ""
    team: str = ""
    earned: str | None = None
    """None if neither they nor their team handed in."""
    is_readable: bool = True

    @property
    def name(self):
        return f"{self.given} {self.family}"


class World:
    def __init__(self, seed):
        self.random = chance = random.Random(seed)
        self.is_moodle, self.is_anonymous = chance.random() < 0.5, chance.random() < 0.2
        self.has_teams, self.has_list = chance.random() < 0.6, chance.random() < 0.6
        # Numbers are few, so that those of teams and students often agree.
        numbers = chance.sample(range(1, 14), chance.randint(3, 9))
        self.people = [Person(chance.choice(GIVEN), chance.choice(FAMILY), n) for n in numbers]
        names, senders = chance.sample(TEAM_NAMES, 4), {}
        for person in self.people:
            person.old = "" if self.is_moodle else chance.choice(["", "", "", "EX", "2.00"])
            person.team = chance.choice(names) if self.has_teams else ""
            senders.setdefault(person.team or person.id, []).append(person)
        self.files = {}
        for number, members in zip(chance.sample(range(1, 14), len(senders)), senders.values(), strict=True):
            if chance.random() < 0.7:
                self._hand_in(members, number)

    def _hand_in(self, members, team_number):
        chance = self.random
        score = chance.choice(list(ANSWERS))
        # A student may call a file anything.
        stranger = chance.choice(self.people)
        own = chance.choice(["hw", "Sheet_3", f"{stranger.id}_5_a", f"X_{stranger.id}_assignsubmission_file"])
        files = {f"{own}.txt": ANSWERS[score][0]}
        if score == "10.00" and chance.random() < 0.5:
            files = {"ex1.txt": FIRST, "ex2.txt": SECOND}
        trouble = chance.choice([None] * 6 + ["photo", "lost"])
        for person in members:
            person.earned, person.is_readable = score, not trouble
        if trouble == "photo":
            files = {"IMG.png": week.PHOTO}
        elif trouble:
            # Only Moodle's worksheet can tell of a file that the download lacks.
            files = chance.choice([{}, {".hw.txt": RIGHT}]) if self.is_moodle else {"a.pdf": "%PDF-"}
        prefix = self._prefix(chance.choice(members), team_number)
        for n, (name, content) in enumerate(files.items(), 900):
            self.files[prefix + name if self.is_moodle else f"{prefix}{n}_{name}"] = content

    def _prefix(self, sender, team_number):
        if self.is_moodle:
            name = sender.team or ("Participant" if self.is_anonymous else sender.name)
            name = re.sub("['&]", "", name).replace("_", " ")
            return f"{name}_{team_number if sender.team else sender.id}_assignsubmission_file/"
        late = self.random.choice(["", "LATE_"])
        if self.is_anonymous:
            return f"{late}anon_x{self.random.randint(1000, 9999)}_"
        name = re.sub(r"\W", "", sender.team or sender.family + sender.given).lower()
        return f"{name}_{late}{sender.id}_"

    def export(self):
        if not self.is_moodle:
            return gradebook(*((x.id, f"{x.family}, {x.given}", x.old) for x in self.people))
        more = ["Group"] if self.has_teams else []
        rows = [
            (x.id, "" if self.is_anonymous else x.name, SENT if x.earned else NOTHING, x.team)
            for x in self.people
        ]
        return worksheet(*(row[: 3 + len(more)] for row in rows), more=more)

    def class_list(self):
        return table([["Name", "Login", "Team"], *([x.name, f"s{x.id}", x.team] for x in self.people)])

    @property
    def is_told(self):
        """Whether the platform's data and the list say whose each file is."""
        return self.is_moodle or not (self.is_anonymous or (self.has_teams and not self.has_list))


@pytest.mark.parametrize("seed", range(SEEDS))
def test_each_cell_is_right_or_left_as_it_was(seed):
    world = World(seed)
    if not world.files:
        world = World(seed + 1_000_000)
    lay_out({}, world.export())
    write("in.zip", week.zipped(world.files or {"x.txt": ""}))
    write("class.csv", world.class_list())
    graded = Graded("--students class.csv" if world.has_list and not world.is_moodle else "", "in.zip")
    for person, cell in zip(world.people, graded.cells, strict=True):
        stays = person.old == "EX" or not person.is_readable or (person.old and not person.earned)
        right = person.old if stays else person.earned or "0.00"
        assert cell in (right, person.old), person
        # Leaving every cell alone would be safe too.
        assert cell == right or not (world.is_told and world.files), (
            person,
            graded[str(person.id)]["review"],
        )
    if world.is_moodle and any(each.earned and each.is_readable for each in world.people):
        pages = {int(name.split("_")[1]): page for name, page in graded.archive.items()}
        for person in (each for each in world.people if each.is_readable):
            assert (
                (f"<strong>{float(person.earned):g} of 10 points" in pages[person.id])
                if person.earned
                else person.id not in pages
            )
