"""The blind case of lesson 8. Its claims are checked on the product's own dashboards, as a trainee would."""

import math
import re
from collections import Counter
from random import Random

import pytest

from relnb import open_product
from relnb.course.blind_case.stock import CONSTANT, EARLY, STOCK, WEAR_OUT, draw, shown
from relnb.panels.course import product_file

DRAWS = 40


@pytest.fixture(scope="module")
def cases():
    return [draw(Random(seed)) for seed in range(DRAWS)]


@pytest.fixture(scope="module")
def summary(tmp_path_factory):
    def of(facts):
        path = tmp_path_factory.getbasetemp() / "case.relnb.json"
        path.write_bytes(product_file(facts.inputs)[1])
        return open_product(path).summary

    return of


def test_the_draws_use_the_whole_stock_and_some_are_sound(cases):
    assert len(STOCK) >= 8
    assert {item.fact for case in cases for item in case.faults} == {item.fact for item in STOCK}
    assert Counter(len(case.faults) for case in cases).keys() == {0, 1, 2}
    assert 0.12 <= sum(not case.faults for case in cases) / DRAWS <= 0.4


def test_every_file_passes_with_no_warning(cases, summary):
    for case in cases:
        result = summary(case.filed)
        assert (result.verdict, result.cautions, result.provisional) == ("pass", (), None)


def test_the_true_facts_pass_only_where_there_is_no_fault(cases, summary):
    for case in cases:
        assert summary(case.true).verdict == ("fail" if case.faults else "pass")


def test_each_fault_alone_misses_a_target_by_the_number_that_the_trainee_is_told(cases, summary):
    for case, item in [(each, item) for each in cases for item in each.faults]:
        row = summary(case.corrected(item)).rows[[EARLY, CONSTANT, WEAR_OUT].index(item.question)]
        assert row.verdict == "fail"
        assert float(row.shown.split()[0].replace(",", "")) == pytest.approx(
            shown(case.corrected(item), item.question).value, rel=0.01
        )


def test_a_harmless_difference_misses_no_target(cases, summary):
    for case in cases[:15]:
        assert case.safe
        assert {summary(case.corrected(item)).verdict for item in case.safe} == {"pass"}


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
        assert math.log(last / first) / math.log(96 / 2) == pytest.approx(case.true.early_shape, abs=0.012)
