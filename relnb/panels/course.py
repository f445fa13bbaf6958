"""The panel of published values, and the two reviews that close the course."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from relnb.core.result import Result
from relnb.course import case_terms, examples, published
from relnb.course.blind_case.problem import review
from relnb.course.standard_tests import TABLE_4_TESTS
from relnb.methods.burn_in.plan import BurnIn
from relnb.methods.qualification.after_burn_in import plan_after_burn_in
from relnb.panels import burn_in, life, qualification, rates
from relnb.panels.exercises import Exercise
from relnb.panels.product import Product
from relnb.widgets.dashboard import Dashboard
from relnb.widgets.fields import Loader
from relnb.widgets.links import Carried, Parcel
from relnb.widgets.panel import Panel
from relnb.widgets.panel_inputs import Surroundings
from relnb.widgets.product import SUMMARY
from relnb.widgets.tables.cell_names import CellName
from relnb.widgets.whose_values import LINKED, Given

_OVEN = "burn_in_hours", "burn_in_c", "burn_in_voltage"


def published_values(document: str) -> Panel:
    return Panel("Printed and computed", published.compare, [], fixed={"document": document})


class _Oven(Surroundings):
    """Gives the burn-in as it now stands, and the terms that have been changed since they were agreed."""

    def __init__(self, plan: Panel, rate: Panel, screen: Panel) -> None:
        self._panels = plan, rate, screen
        self._agreed = plan.inputs, rate.inputs, screen.inputs

    def given(self, panel: Any, typed: Mapping[str, Any]) -> dict[str, Given]:
        (plan, rate, screen), (for_plan, for_rate, for_screen) = self._panels, self._agreed
        terms = [*case_terms.changed_in_plan(plan.inputs, for_plan)] if isinstance(plan.outcome, Result) else []
        terms += case_terms.changed_in_rate(rate.inputs, for_rate) if isinstance(rate.outcome, Result) else []
        oven = dict.fromkeys(_OVEN)
        if isinstance(now := screen.outcome, BurnIn):
            terms += case_terms.changed_in_burn_in(screen.inputs, for_screen, now)
            stresses = screen.inputs["stress_c"], screen.inputs["stress_voltage"]
            oven = dict(zip(_OVEN, (now.judged_hours, *stresses), strict=True))
        return {name: Given(Parcel(value), LINKED) for name, value in (oven | {"changed_terms": terms or None}).items()}


def _with_burn_in(plan: Panel, rate: Panel, screen: Panel) -> Panel:
    """It has no inputs of its own, so that no choice in the other panels can escape its verdict."""
    shared = [field for field in plan.fields.values() if not isinstance(field, Loader | CellName)]
    carried = [Carried(name, "The burn-in") for name in ("changed_terms", *_OVEN)]
    panel = Panel("Agreed terms, and wear-out with the burn-in counted", plan_after_burn_in, [*shared, *carried])
    panel.surroundings = _Oven(plan, rate, screen)
    rate.readers.append(panel)
    screen.readers.append(panel)
    return panel


def case() -> Dashboard:
    """A made-up cabin controller, as it comes to its release meeting."""
    tests = TABLE_4_TESTS.replace("3.4", "2.6")
    plan = qualification.qualification_plan().start(profile=examples.CASE_PROFILE, tests=tests)
    rate = rates.failure_rate().start(tests=examples.CASE_TESTS, use_c=90, target_fit=50)
    trial = life.from_data("burn-in")
    trial.presets["burn-in"] = {**trial.presets["burn-in"], "data": examples.CASE_BURN_IN}
    trial.reset()
    # The plan is on the borrowed shape, but it knows of the trial.
    screen = burn_in.burn_in().start(
        category="Automotive B",
        use_c=90,
        planned_hours=4,
        units=20_000,
        failures=60,
        trial_hours=96,
        fitted_from=trial.inputs["data"],
    )
    trial.title = "The burn-in trial (simulated)"
    panels = [plan, rate, trial.feeds(screen), screen]
    title = "Cabin controller: release review (made-up data)"
    whole = Dashboard(title, panels, further=[_with_burn_in(plan, rate, screen)], lesson=True)
    whole.report.choose(str(panels.index(trial)), value=True)  # It has no verdict, but the burn-in rests on it.
    return whole


def blind_case() -> Exercise:
    """A product's file to review. The trainee's name chooses its data and its faults."""
    return Exercise("A release review", partial(review, product_file))


def product_file(inputs: Mapping[str, Mapping[str, Any]]) -> tuple[str, bytes]:
    """The name and the bytes of a product's file, from the inputs of each tab."""
    product = Product(**inputs[SUMMARY])
    for tab in inputs.keys() - {SUMMARY}:
        product[tab].set(**inputs[tab])
    return product.export("json")
