"""A case as an exercise: what the trainee is asked, and what they are told afterwards."""

from collections.abc import Callable, Mapping
from functools import cache, partial
from random import Random
from typing import Any

from relnb.core.digits import count
from relnb.core.phrases import listed
from relnb.course.blind_case.stock import QUESTIONS, STOCK, Case, Item, draw, shown
from relnb.course.exercises.marking import Problem
from relnb.course.exercises.review import Review

AGREES, SAFE, FAULT = "Agrees", "Differs, on the safe side", "Fault"
RELEASE, HOLD = "Release", "Hold"
MakeFile = Callable[[Mapping[str, Mapping[str, Any]]], tuple[str, bytes]]


def review(make_file: MakeFile, dice: Random) -> Review:
    case = draw(dice)
    found = {item: _difference(case, item) for item in STOCK if item in (*case.faults, *case.safe)}
    kinds = dict.fromkeys(case.safe, SAFE) | dict.fromkeys(case.faults, FAULT)
    lines = (_line(item, kinds.get(item, AGREES), found.get(item) or _agreement(case, item)) for item in STOCK)
    decision = Problem(text="Your decision", options=(RELEASE, HOLD), answer=HOLD if case.faults else RELEASE)
    faults = count(len(case.faults), "fault") if case.faults else "no fault"
    return Review(
        text=f"A colleague asks you to release “{case.filed.name}”. Compare their file with this brief. "
        "The brief is true, and whatever it does not mention is right in the file.",
        table=case.true.brief,
        parts=(*lines, decision),
        file=cache(partial(make_file, case.filed.inputs)),
        why=f"{decision.answer}: the file has {faults}. With all the true facts, the product shows "
        f"{listed(shown(case.true, question) for question in QUESTIONS)}.",
        steps=[f"{item.label} ({kinds[item].lower()}). {said}" for item, said in found.items()],
    )


def _line(item: Item, kind: str, facts: str) -> Problem:
    said = {
        FAULT: {AGREES: "Missed.", SAFE: "Missed: this is not the safe side.", FAULT: "Found."},
        SAFE: {AGREES: "Overlooked, but harmless.", SAFE: "Found.", FAULT: "Wrongly blamed: this is the safe side."},
        AGREES: {AGREES: "", SAFE: "Wrongly blamed.", FAULT: "Wrongly blamed."},
    }
    options = {option: word and f"{word} {facts}" for option, word in said[kind].items()}
    return Problem(text=item.label, options=options, answer=kind)


def _agreement(case: Case, item: Item) -> str:
    return f"The file has {item.said.format(case.filed)}, and the brief agrees."


def _difference(case: Case, item: Item) -> str:
    corrected = case.corrected(item)
    return (
        f"The file has {item.said.format(case.filed)}, but the brief gives {item.said.format(corrected)}. "
        f"With only this corrected, {shown(case.filed, item.question)} becomes {shown(corrected, item.question)}. "
        f"See lesson {item.lesson}."
    )
