"""The panel of published values, and the case that closes the course."""

from relnb.course import examples, published
from relnb.panels import life, plans, rates, screening
from relnb.panels.dashboard import Dashboard
from relnb.panels.fields import Choice
from relnb.panels.panel import Panel


def published_values(document: str) -> Panel:
    options = {
        "all": "Every number",
        "misprint": "Misprints",
        "rounding": "Rounded",
        "agrees": "Agreeing",
    }
    verdict = Choice("verdict", "Show", "all", options=options)
    return Panel("Printed and computed", published.compare, [verdict], fixed={"document": document})


def case() -> Dashboard:
    """A made-up cabin controller, as it comes to its release meeting."""
    plan = plans.qualification_plan().start(profile=examples.CASE_PROFILE, operating_voltage=2.6)
    rate = rates.failure_rate().start(tests=examples.CASE_TESTS, use_c=90, target_fit=50)
    trial = life.from_data("burn-in").start(
        data=examples.CASE_BURN_IN, use_c=125, life_hours=96, fraction=0.0025
    )
    screen = screening.burn_in().start(
        category="Automotive B",
        use_c=90,
        planned_hours=4,
        units=20_000,
        failures=60,
        trial_hours=96,
    )
    trial.title = "The burn-in trial (made up)"
    return Dashboard("Cabin controller: release review", [plan, rate, trial.feeds(screen), screen])
