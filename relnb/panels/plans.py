"""The panels of lessons 7 and 8, and the qualification-plan dashboard."""

from collections.abc import Mapping
from typing import Any

from relnb.course import examples
from relnb.methods.iec import checklist, plans, qualification, risks, sampling
from relnb.panels.acceleration import IEC, PROFILE_ROWS
from relnb.panels.common import CONFIDENCE, EA, FAILURES, FRACTION, SHAPE, STRESS, UNITS, USE, YEARS, hours, like
from relnb.panels.dashboard import Dashboard
from relnb.panels.fields import Choice, Field, Number, Percent, decades, steps
from relnb.panels.life import from_data
from relnb.panels.panel import Panel
from relnb.plots.every import charts
from relnb.plots.iec import plan_trade

_FACTOR = Number("acceleration", "Acceleration", 966, "Field hours for each test hour.", slider=decades(10, 20_000))
_LIFE = hours("life_hours", "Life wanted", 87_600, "Powered hours; ten years is 87,600.", 1000, 300_000)
_ALLOWED = like(FAILURES, label="Failures allowed", help="Fix this before the test starts.")
_SCREENED = Number(
    "screened_hours",
    "Screening credit",
    0,
    "Burn-in already given, in field hours.",
    unit="h",
    slider=(0, *decades(1000, 200_000)),
)
_TARGET = _FACTOR, _LIFE, FRACTION, CONFIDENCE


def _more(*fields: Field) -> list[Field]:
    return [like(field, more=True) for field in fields]


def plan_hours() -> Panel:
    fields = [UNITS, SHAPE, _FACTOR, FRACTION, IEC, *_more(_LIFE, CONFIDENCE, _ALLOWED, _SCREENED)]
    presets = {"77 units": {"units": 77}, "22 units": {"units": 22}}
    return Panel("Hours from units", plans.plan_hours, fields, presets=presets)


def plan_units() -> Panel:
    time = hours("hours", "Test time", 500, "The oven time that you can have.", 50, 1000)
    fields = [time, SHAPE, _FACTOR, IEC, *_more(_LIFE, FRACTION, CONFIDENCE, _ALLOWED, _SCREENED)]
    presets = {"500 hours": {"hours": 500}, "100 hours": {"hours": 100}}
    return Panel("Units from hours", plans.plan_units, fields, presets=presets)


def trade_off() -> Panel:
    fields = [UNITS, SHAPE, _SCREENED, _ALLOWED, *_more(*_TARGET)]
    return Panel("Trade units for hours", plans.plan_hours, fields, draw=plan_trade)


def early_wear() -> Panel:
    return Panel("The years before the target", risks.early_wear, [SHAPE, FRACTION, YEARS])


def chance_to_pass() -> Panel:
    margin = Number(
        "margin", "True life ÷ target", 1, "1 is a part that only just meets it.", slider=steps(0.5, 5, 0.05)
    )
    fields = [margin, _ALLOWED, UNITS, SHAPE, CONFIDENCE, *_more(_FACTOR, _LIFE, FRACTION)]
    return Panel("Will a good part pass?", risks.chance_to_pass, fields)


def misjudged() -> Panel:
    other = like(_FACTOR, name="other_acceleration", label="Voltage acceleration", value=36.6)
    fields = [
        like(SHAPE, name="true_shape", label="True shape", value=2, help="What the oxide really does."),
        like(EA, name="true_ea", label="True energy", help="What heat really does to it."),
        like(SHAPE, label="Assumed shape", help="The plan is sized with this."),
        like(EA, label="Assumed energy", help="And with this."),
        UNITS,
        *_more(like(USE, value=70), STRESS, other, _LIFE, FRACTION, CONFIDENCE),
    ]
    return Panel("If the assumptions are wrong", risks.misjudged_plan, fields)


def ltpd() -> Panel:
    fields = [
        Percent("ltpd", "LTPD", 0.1, "A lot this bad should seldom pass.", slider=decades(1, 50)),
        like(_ALLOWED, name="accept", label="Accept on"),
        like(CONFIDENCE, value=0.9, help="The chance that such a lot is caught."),
    ]
    return Panel("LTPD sampling", sampling.ltpd_plan, fields)


def test_checklist() -> Panel:
    options = {"all": "Supplementary tests too", "required": "Life and strength tests"}
    include = Choice("include", "List", "all", "Save the report to print it.", options=options)
    return Panel("Checklist of tests", checklist.checklist, [include])


# The tests' conditions and models: argument, label, value, unit.
_MODELS = (
    ("operating_ea", "Operating life: Ea", 0.7, "eV"),
    ("operating_beta", "Operating life: β", 4, "1/V"),
    ("operating_shape", "Operating life: shape", 3, ""),
    ("humidity_c", "Humidity: air", 85, "°C"),
    ("humidity_pct", "Humidity: level", 85, "% RH"),
    ("humidity_exponent", "Humidity: power n", 2, ""),
    ("humidity_shape", "Humidity: shape", 4, ""),
    ("cycling_swing_c", "Cycling: swing", 215, "°C"),
    ("cycling_exponent", "Cycling: power n", 4, ""),
    ("cycling_shape", "Cycling: shape", 5, ""),
    ("storage_c", "Storage: oven", 150, "°C"),
    ("storage_ea", "Storage: Ea", 1, "eV"),
    ("storage_shape", "Storage: shape", 4, ""),
)
_PRESETS: dict[str, Mapping[str, Any]] = {
    "Automotive A: engine bay": {"profile": examples.AUTOMOTIVE_A},
    "Automotive B: cabin": {"profile": examples.AUTOMOTIVE_B},
    "Consumer: always on": {"profile": examples.CONSUMER},
    "The standard's Table 4": {"profile": examples.TABLE_4, "budget": "each", "units": 77},
}


def qualification_plan(start: str = "Automotive A") -> Panel:
    budgets = {"shared": "Shared by all mechanisms", "each": "In full for each mechanism"}
    models = [Number(name, label, value, unit=unit) for name, label, value, unit in _MODELS]
    fields = [
        PROFILE_ROWS,
        like(UNITS, label="Units in each test", value=231, help="Three lots of 77 are 231."),
        Choice("budget", "Failure budget", "shared", "Table 4 gives each mechanism all of it.", options=budgets),
        Number("operating_hours", "Planned operating life", 1000, unit="h"),
        Number("operating_c", "Operating-life junction", 125, unit="°C"),
        Number(
            "operating_voltage", "Operating-life voltage", 3.4, "Blank means the use voltage.", unit="V", optional=True
        ),
        Number("humidity_hours", "Planned humidity", 1000, unit="h"),
        Number("cycling_cycles", "Planned cycling", 500, unit="cycles"),
        Number("storage_hours", "Planned storage", 1000, "The verdict judges these four times.", unit="h"),
        *_more(FRACTION, CONFIDENCE, _ALLOWED, IEC, *models),
    ]
    draw = (lambda _: ()) if start == "Table 4" else charts  # There the tables are the point.
    presets = dict(sorted(_PRESETS.items(), key=lambda preset: start not in preset[0]))
    return Panel("Qualification plan", qualification.qualification_plan, fields, presets=presets, draw=draw)


def dashboard() -> Dashboard:
    plan = qualification_plan()
    fit = from_data("wear-out").feeds(plan, shape="operating_shape", ea="operating_ea")
    return Dashboard("Qualification plan", [plan, ltpd(), test_checklist()], [fit])
