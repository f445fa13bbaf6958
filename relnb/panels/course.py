"""The panel of published values, and the case that closes the course."""

from relnb.course import examples, published
from relnb.course.standard_tests import TABLE_4_TESTS
from relnb.methods.iec.burn_in import BurnIn
from relnb.methods.iec.burn_in_wear import plan_after_burn_in
from relnb.panels import burn_in, life, qualification, rates
from relnb.widgets.cell_names import CellName
from relnb.widgets.dashboard import Dashboard
from relnb.widgets.fields import Loader
from relnb.widgets.handover import Carried
from relnb.widgets.panel import Panel


def published_values(document: str) -> Panel:
    return Panel("Printed and computed", published.compare, [], fixed={"document": document})


def _with_burn_in(plan: Panel, screen: Panel) -> Panel:
    """It has no inputs of its own, so that no choice of burn-in can escape the wear-out verdict."""

    def oven() -> dict[str, float | None]:
        if not isinstance(screen.outcome, BurnIn):
            return {"burn_in_hours": None, "burn_in_c": None, "burn_in_voltage": None}
        hours, given = screen.outcome.judged_hours, screen.inputs
        return {"burn_in_hours": hours, "burn_in_c": given["stress_c"], "burn_in_voltage": given["stress_voltage"]}

    shared = [field for field in plan.fields.values() if not isinstance(field, Loader | CellName)]
    carried = [Carried(name, "The burn-in", value) for name, value in oven().items()]
    panel = Panel("Wear-out with the burn-in counted", plan_after_burn_in, [*shared, *carried])
    screen.watchers.append(lambda: panel.holds(panel.written(oven())) or panel.set(**oven()))
    return panel


def case() -> Dashboard:
    """A made-up cabin controller, as it comes to its release meeting."""
    tests = TABLE_4_TESTS.replace("3.4", "2.6")
    plan = qualification.qualification_plan().start(profile=examples.CASE_PROFILE, tests=tests)
    rate = rates.failure_rate().start(tests=examples.CASE_TESTS, use_c=90, target_fit=50)
    trial = life.from_data("burn-in")
    trial.start(**{**trial.presets["burn-in"], "data": examples.CASE_BURN_IN})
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
    panels = [plan, rate, trial.feeds(screen), screen, _with_burn_in(plan, screen)]
    return Dashboard("Cabin controller: release review (made-up data)", panels, lesson=True)
