"""The blind case of lesson 8. Many draws are checked by the methods, and each kind of fault on the dashboards."""

import math
import re
from collections import Counter
from functools import cache
from itertools import product
from random import Random

import pytest

from relnb import Product, open_product
from relnb.course.blind_case.stock import STOCK, draw, shown
from relnb.panels import course
from relnb.widgets.shelf import Shelf, link_to

NAMES = [f"trainee{n:02}" for n in range(24)]
(EXERCISE,) = course.blind_case().exercises
problem_of = cache(EXERCISE.problem)


@cache
def case_of(name):
    return draw(Random(f"{name}/{EXERCISE.title}/1".encode()))


@pytest.fixture(scope="module")
def cases():
    return [case_of(name) for name in NAMES]


@cache
def results(facts):
    return facts.early(), facts.constant(), facts.wear_out()


def verdicts(facts):
    return {result.verdict for result in results(facts)}


@pytest.fixture
def summary(tmp_path):
    def of(file):
        (tmp_path / file[0]).write_bytes(file[1])
        return open_product(tmp_path / file[0]).summary

    return of


@pytest.mark.parametrize("name", NAMES)
def test_the_file_passes_and_only_a_fault_makes_it_miss_a_target(name):
    """One case at a time, while the tables that its draw read are still at hand."""
    case = case_of(name)
    assert {(result.verdict, result.cautions) for result in results(case.filed)} == {("pass", ())}
    assert "fail" in verdicts(case.true) if case.faults else verdicts(case.true) == {"pass"}
    assert case.safe
    assert all(verdicts(case.corrected(item)) == {"pass"} for item in case.safe)
    assert all(shown(case.corrected(item), item.question).is_missed for item in case.faults)


def test_the_draws_use_the_whole_stock_and_some_are_sound(cases):
    assert len(STOCK) >= 8
    assert {item.fact for case in cases for item in case.faults} == {item.fact for item in STOCK}
    assert {len(case.faults) for case in cases} == {0, 1, 2}
    assert 0.12 <= sum(not case.faults for case in cases) / len(cases) <= 0.4


def test_the_brief_alone_says_little(cases):
    """The values at the ends of a range can agree too, and no one answer is often right."""
    drawn = [item for item in STOCK if 2 < len(item.values) < 10]
    for end in 0, -1:
        agreeing = [
            i for i in drawn for c in cases if getattr(c.filed, i.fact) == getattr(c.true, i.fact) == i.values[end]
        ]
        assert len(set(agreeing)) >= len(drawn) - 2
    assert max(Counter((*case.faults, None, *case.safe) for case in cases).values()) <= 2


@pytest.mark.parametrize("item", STOCK, ids=lambda item: item.fact)
def test_the_trainee_is_told_every_target_that_the_dashboards_show_as_missed(item, summary):
    name = next(name for name in NAMES if item in case_of(name).faults)
    problem, after = problem_of(name), summary(course.product_file(case_of(name).corrected(item).inputs))
    said = problem.parts[STOCK.index(item)].options["Fault"].partition("fails with")[2]
    assert after.verdict == "fail"
    for row, words in zip(after.rows, ("first year|later years", "constant rate", "worn out"), strict=True):
        told = re.findall(rf"([\d.,]+ (?:ppm|FIT|%)) [a-z ]*?(?:{words})", said)
        assert bool(told) == (row.verdict == "fail")
        assert all(figure in row.shown for figure in told)
    assert f"{item.label} (fault)" in " ".join(problem.steps)


@pytest.mark.parametrize("name", NAMES[:2])
def test_the_file_passes_on_the_dashboards(name, summary):
    opened = summary(problem_of(name).file())
    assert (opened.verdict, opened.cautions, opened.provisional) == ("pass", (), None)


def test_the_feedback_names_the_lot_and_works_out_the_shape():
    brief = str(case_of(NAMES[0]).true.brief)
    said = " ".join(part.options["Fault"] for part in problem_of(NAMES[0]).parts[:-1])
    assert f"{re.search(r'(Lot L....) stood', brief)[1]} must be left out, because it had no power" in said
    first, last = re.search(r"(\d+) parts had failed by 2 h, and (\d+)", brief).groups()
    assert f"ln({last} / {first}) / ln(96 / 2) = {math.log(int(last) / int(first), 48):.3f}" in said


def answers(problem):
    return "".join(str([*part.options].index(part.answer)) for part in problem.parts)


@pytest.mark.parametrize("name", NAMES[:2])
def test_no_answer_that_is_the_same_in_every_line_is_right(name):
    problem = problem_of(name)
    assert problem.mark(answers(problem)).right
    assert problem.mark(answers(problem)[:-1]).right is None
    for line, decision in product("012", "01"):
        mark = problem.mark(line * len(STOCK) + decision)
        assert (mark.right, mark.is_final) == (False, True)


def test_a_link_adds_its_product_and_a_damaged_one_changes_nothing():
    shelf, problem = Shelf(Product("Mine", use_c=55)), problem_of(NAMES[0])
    packed = link_to(problem.file()[1]).partition("#open=")[2]
    for damaged in (packed[:200], "", "é", link_to(b"{}").partition("#open=")[2]):
        assert "could not be opened" in shelf.open_link(damaged)[0]
    assert shelf.names == ["Mine"]
    assert shelf.open_link(packed) == []
    assert shelf.names == ["Mine", case_of(NAMES[0]).filed.name]


def test_file_and_brief_differ_in_nothing_else(cases):
    for case in cases:
        differ = {name for name, value in case.filed._asdict().items() if value != getattr(case.true, name)}
        assert differ == {item.fact for item in (*case.faults, *case.safe)}


def test_every_brief_has_the_same_words(cases):
    assert len({re.sub(r"\d[\d,.]*\d|\d", "#", str(case.true.brief)) for case in cases}) == 1


def test_the_brief_s_two_counts_give_the_true_shape(cases):
    """The nearest other shape in the stock is 0.05 away."""
    for case in cases:
        first, last = map(int, re.search(r"(\d+) parts had failed by 2 h, and (\d+)", str(case.true.brief)).groups())
        assert math.log(last / first) / math.log(96 / 2) == pytest.approx(case.true.early_shape, abs=0.015)
