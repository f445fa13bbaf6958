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
    kinds = dict.fromkeys(case.safe, SAFE) | dict.fromkeys(case.faults, FAULT)
    found = {item: _compared(case, item) for item in STOCK}
    lines = (_line(item, kinds.get(item, AGREES), said) for item, said in found.items())
    differences = (f"{item.label} ({kinds[item].lower()}). {found[item]}" for item in STOCK if item in kinds)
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
        steps=[*differences, "Every other line agrees."],
    )


def _line(item: Item, kind: str, facts: str) -> Problem:
    said = {
        FAULT: {AGREES: "Missed.", SAFE: "Missed: this is not harmless.", FAULT: "Found."},
        SAFE: {AGREES: "Overlooked, but harmless.", SAFE: "Found.", FAULT: "Wrongly blamed: this is harmless."},
        AGREES: {AGREES: "", SAFE: "Wrongly blamed.", FAULT: "Wrongly blamed."},
    }
    options = {option: word and f"{word} {facts}" for option, word in said[kind].items()}
    return Problem(text=item.label, hint=item.tabs, options=options, answer=kind)


def _compared(case: Case, item: Item) -> str:
    told = item.told or f"The brief gives {item.said}"
    said = f"The file has {item.said.format(case.filed)}. {told.format(case.true)}."
    if item in case.safe:
        return f"{said} With this corrected, every target is still met. See {item.taught_in}."
    if item not in case.faults:
        return f"{said} So the file agrees."
    figures = (shown(case.corrected(item), question) for question in QUESTIONS)
    missed = [figure for figure in figures if figure.value > figure.target]
    return f"{said} With only this corrected, the product fails with {listed(missed)}. See {item.taught_in}."
