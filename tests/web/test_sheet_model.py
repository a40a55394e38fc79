"""Random actions on a sheet in Chromium, against a model: no work is lost, or moves to another's place.

Each typed line is unique, and an exercise is known to the model by its points. CALCULI_SEEDS=100 plays more.
"""

import os
import random
import re
from dataclasses import dataclass

import pytest

from calculi.homework.download import read_download
from tests.web.classroom import classroom, download, enter, load, reload, travel
from tests.web.clicks import click

pytest.importorskip("playwright.sync_api")

NAMES = "Ada Lovelace", "Bob Ross", "Zoë Müller"
ACTIONS, STEPS = 45, 5
LINE = re.compile(r"line\d+x")
SCREEN = """() => ({
    name: document.querySelector("#whose")?.textContent ?? document.querySelector("#student")?.value,
    points: document.querySelector(".statement > .aside:last-child")?.textContent,
    text: document.querySelector("#answer")?.value,
    steps: document.querySelectorAll("#steps li").length - 1,
    is_sheet: Boolean(document.querySelector("#student")),
    place: navigation.currentEntry.index,
    places: navigation.entries().length,
})"""


@dataclass
class Task:
    points: int
    atom: str
    title: str
    is_typed: bool
    id: str = ""
    sign: str = ""

    def toml(self):
        a = self.atom
        formula = f"<[{a}1], [-{a}1,{a}2], [-{a}2,{a}3], [-{a}3,{a}4], [{a}4,{self.sign}{a}1]>"
        lines = [
            "[[exercise]]",
            f'formula = "{formula}"',
            f"points = {self.points}",
            f'title = "{self.title}"',
        ]
        if self.is_typed:
            lines.append('feedback = "score"')
        if self.id:
            lines.append(f'id = "{self.id}"')
        return "\n".join(lines) + "\n"


class Play:
    def __init__(self, room, seed):
        self.room, self.rng, self.log = room, random.Random(seed), []
        # Two share a title, two a formula, and one has no title.
        self.tasks = [
            Task(1, "a", "Propagation", True),
            Task(2, "b", "Propagation", False),
            Task(3, "c", "", True),
            Task(4, "d", "First of twins", True),
            Task(5, "d", "Second", True),
        ]
        self.count = len(self.tasks)
        self.latest = {}
        """By student and exercise: the text, or the number of steps, that must count."""
        self.lines = {}
        """Each line that was ever typed, with its student and exercise."""
        self.publish()
        self.device = room.device()
        self.tabs = {}
        self.new_tab()

    def publish(self):
        self.room.publish("".join(each.toml() for each in self.tasks))

    def screen(self):
        return self.page.evaluate(SCREEN)

    def to_sheet(self):
        if not self.screen()["is_sheet"]:
            click(self.page, "#desk, #course-1")

    def new_tab(self):
        name = self.rng.choice(NAMES[:2])
        self.page = self.room.tab(self.device, name)
        self.tabs[self.page] = name

    def same_in_new_tab(self):
        name, self.page = self.tabs[self.page], self.room.tab(self.device, address=self.page.url)
        self.tabs[self.page] = name
        if self.screen()["name"] != name:
            self.to_sheet()
            enter(self.page, name)

    def other_tab(self):
        self.page = self.rng.choice(list(self.tabs))

    def close(self):
        self.tabs.pop(self.page)
        self.page.close()
        self.other_tab() if self.tabs else self.new_tab()

    def change_student(self):
        self.to_sheet()
        self.tabs[self.page] = name = self.rng.choice(NAMES)
        is_known = any(name == each for each, _ in self.latest)
        enter(self.page, name.lower() if is_known and self.rng.random() < 0.3 else name)

    def open(self):
        self.to_sheet()
        # The page may be older than the sheet.
        count = min(len(self.tasks), self.page.locator("[id^=open-]").count())
        click(self.page, f"#open-{self.rng.randint(1, min(count, 3) if self.rng.random() < 0.6 else count)}")

    def reload(self):
        reload(self.page)

    def back(self):
        if place := self.screen()["place"]:
            travel(self.page, -self.rng.randint(1, min(place, 3)))

    def forward(self):
        screen = self.screen()
        if screen["place"] < screen["places"] - 1:
            travel(self.page, 1)

    def work(self):
        if not self.screen()["points"]:
            self.open()
        screen = self.screen()
        key = self.tabs[self.page], int(screen["points"].split()[0])
        if screen["text"] is not None:
            self.type(key, screen["text"])
        elif screen["steps"] < STEPS:
            click(self.page, "#auto")
            # A click on an exercise that was mended or removed meanwhile is not taken.
            if screen["steps"] == self.latest.get(key, 0) and self.screen()["steps"] > screen["steps"]:
                self.latest[key] = screen["steps"] + 1

    def type(self, key, shown):
        line = f"line{len(self.lines)}x"
        self.lines[line] = key
        text = f"{shown}{line}\n"
        if shown == self.latest.get(key, ""):
            self.latest[key] = text
        self.page.fill("#answer", text)
        then = self.rng.choice(["check", "check", "to_sheet", "close", "reload", "back"])
        self.log.append(f"{line} {key} {then}")
        if then == "check" or (then == "back" and not self.screen()["place"]):
            self.page.evaluate("document.querySelector('#check')?.click()")
            self.page.wait_for_selector("body:not([aria-busy]) main")
        else:
            getattr(self, then)()

    def rebuild(self):
        task, edit = (
            self.rng.choice(self.tasks),
            self.rng.choice(["insert", "move", "title", "formula", "id", "remove"]),
        )
        self.log.append(f"{edit} {task.points}")
        if edit == "insert":
            self.count += 1
            new = Task(
                self.count, f"n{self.count}_", self.rng.choice(["", "Propagation"]), self.rng.random() < 0.6
            )
            self.tasks.insert(self.rng.randrange(len(self.tasks)), new)
        elif edit == "move":
            self.rng.shuffle(self.tasks)
        elif edit == "title" and task.title and not task.title.endswith("!"):
            task.title += "!"
        elif edit == "formula":
            task.sign = "-"
        elif edit == "id":
            task.id = f"id{task.points}"
        elif edit == "remove" and len(self.tasks) > 3:
            self.tasks.remove(task)
        self.publish()

    def step(self):
        weights = {"work": 12, "open": 3, "reload": 2, "back": 3, "forward": 1, "other_tab": 4, "rebuild": 4}
        weights |= {"change_student": 2, "same_in_new_tab": 3 if len(self.tabs) < 3 else 0}
        (action,) = self.rng.choices(list(weights), list(weights.values()))
        self.log.append(action)
        getattr(self, action)()
        screen, name = self.screen(), self.tabs[self.page]
        assert screen["name"] is None or screen["name"].casefold() == name.casefold()
        for line in LINE.findall(screen["text"] or ""):
            assert self.lines[line] == (name, int(screen["points"].split()[0]))

    def audit(self, page, name):
        """Returns the download."""
        text = download(page)
        _, (_, *sections) = read_download(text)
        found = set()
        for number, (task, section) in enumerate(zip(self.tasks, sections, strict=True), 1):
            key = name, task.points
            if task.is_typed:
                assert section.text.split() == self.latest.get(key, "").split()
            else:
                assert len(re.findall(r"(?m)^(?:UNIT|SAT)", section.text)) == self.latest.get(key, 0)
            others = page.locator(f"[id^=version-{number}-]").all_text_contents()
            own = set(LINE.findall(" ".join([section.text, *others])))
            assert {self.lines[each] for each in own} <= {key}
            found |= own
        strays = set(LINE.findall(" ".join(page.locator("[id^=stray-]").all_text_contents())))
        assert not {self.lines[each][1] for each in strays} & {each.points for each in self.tasks}
        assert found | strays == {line for line, key in self.lines.items() if key[0] == name}
        total = sum(each.score or 0 for each in self.room.grades(text))
        assert page.inner_text("#total").startswith(f"{round(total, 6):g} of")
        return text


@pytest.mark.parametrize("seed", range(int(os.environ.get("CALCULI_SEEDS", 1))))
def test_no_work_is_lost_or_moves(browser, seed):
    with classroom(browser) as room:
        play = Play(room, seed)
        try:
            for _ in range(ACTIONS):
                play.step()
            here, elsewhere = room.tab(play.device), room.tab()
            for name in NAMES:
                for page in here, elsewhere:
                    enter(page, name)
                load(elsewhere, play.audit(here, name))
                play.audit(elsewhere, name)
        finally:
            print(*play.log, sep="\n")
