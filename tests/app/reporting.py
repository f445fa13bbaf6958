"""A small course with questions of its own, and the room's two sides without a browser."""

import json
import re
import secrets

from tests.app.visits import PATIENCE, Visitor
from tests.own_pages import write_page
from tests.serving import until

HEAT, OPTIONS = "Heat <b>", ["It rises", "It <i>stays</i>", "It falls"]
SLIP = "You used the hours of <u>one</u> unit."
FIRST = f"""
from relnb.panels import Exercise, Exercises, Predict, Problem, Recall
Predict({HEAT!r}, "The oven is hotter. What does the bound do?", {OPTIONS}, answer="It falls", why="Hours count more.")
"""
TYPED = 'Recall("A year", "How many hours has a year?", answer=8760)'
EXERCISES = f"""
def hours(dice):
    return Problem(text="77 units run for 1,000 h. How many device-hours?", answer=77_000, slips={{{SLIP!r}: 1000}})

Exercises(Exercise("Device-hours", hours), Exercise("Optional: Again", hours))
"""
DRAWN = """
from relnb.panels import Predict, Problem

def larger(dice):
    a, b = dice.sample(range(100), 2)
    return Problem(text=f"Is {a} larger than {b}?", options=["Yes", "No"], answer="Yes" if a > b else "No")

Predict("Larger", larger)
"""


def write_course(folder):
    write_page(folder / "index.ipynb")
    write_page(folder / "one.ipynb", FIRST, TYPED, EXERCISES)
    write_page(folder / "two.ipynb", DRAWN)
    text = 'title = "Ours"\nid = "ours"\nlessons = ["one.ipynb", "two.ipynb"]\n'
    (folder / "course.toml").write_text(text, encoding="utf-8")
    return folder


def instructors_link(server):
    return until(lambda: re.search(r"(http\S+/room/\?key=\S+)\s", server.output()))[1]


class Trainee(Visitor):
    def __init__(self, server, follow_link=True):
        super().__init__(server, follow_link)
        self.code = secrets.token_hex(16)

    def send(self, body, method="POST"):
        return self.get("/room-report", body, method, Cookie=f"{self.cookie_header()}; relnb-browser={self.code}")[0]

    def report(self, *facts):
        return self.send(json.dumps(facts).encode())


class Instructor(Visitor):
    def __init__(self, server):
        super().__init__(server, follow_link=False)
        self.get(instructors_link(server).removeprefix(server.url))

    def glance(self):
        return json.loads(self.get("/room/counts")[1])

    def counts(self):
        """Once every lesson has been read."""
        assert until(lambda: not self.glance()["isReading"], 5 * PATIENCE)
        return self.glance()
