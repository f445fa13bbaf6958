"""The product, and the one page whose tabs are the dashboards."""

import os
from collections.abc import Mapping
from typing import Any

import pandas as pd

from relnb.core.checks import InputError, read_file
from relnb.core.result import Result
from relnb.course import example_product, examples
from relnb.course.folder import course_here
from relnb.methods.burn_in.early_life_rate import EarlyLife
from relnb.methods.burn_in.plan import BurnIn
from relnb.methods.life.in_use.life_in_use import LifeAtUse
from relnb.methods.product.summary import Analysis, product_summary
from relnb.methods.qualification.plan import Qualification
from relnb.methods.rates.rate_in_use import FailureRate
from relnb.methods.rates.table_checks import check_life_tests, early_rows
from relnb.panels import burn_in, life, qualification, rates
from relnb.panels.shared.common_fields import like
from relnb.panels.shared.product_readings import Readings
from relnb.panels.shared.rate_fields import OVER, PROFILE_ROWS
from relnb.reports.settings import NO_SETTINGS, Settings
from relnb.widgets import Dashboard, Panel, Shelf, changes
from relnb.widgets.argument_fields import Argument, fields_of
from relnb.widgets.fields import Field, Loader, TextLine
from relnb.widgets.panel import Needed
from relnb.widgets.product import EXAMPLE_PRODUCT, SUMMARY, ProductWork, Tab
from relnb.widgets.whose_values import PRODUCT

# Table 1 of IEC 60749-43. A car is powered for 500 h in a year.
_CAR = {"years": 15, "powered_hours": 7500, "fraction": 0.001}
CATEGORIES: dict[str, Mapping[str, Any]] = {
    "Automotive A": {"use_c": 100, "target_ppm": 1, "target_fit": 10, **_CAR},
    "Automotive B": {"use_c": 85, "target_ppm": 50, "target_fit": 50, **_CAR},
    "Consumer": {"use_c": 70, "target_ppm": 500, "target_fit": None, **_CAR, "years": 10, "powered_hours": 87_600},
}
_HELP = [
    "Enter the product's use, its life and its three targets here, once. Every other tab reads them. If you change one "
    "of them on another tab, it changes here too. To try another value on one tab only, press “from the product”.",
    "The categories are the examples in Table 1 of IEC 60749-43. It sets no FIT target for consumer parts.",
    "A row passes only if its analysis passes at the product's own use. Wear-out is judged by the qualification tests, "
    "and by life data if you have some. On the curve, a dashed line is an upper bound: the truth may be far below it.",
]
_ANALYSES = {
    BurnIn: ("burn-in", "Still needed: the result of a burn-in trial, or early-life tests."),
    FailureRate: ("failure-rate", "Still needed: life tests."),
    Qualification: ("qualification-plan", "Still needed: qualification tests, or life data."),
    LifeAtUse: ("life-data", ""),
}


def _fields() -> list[Field]:
    def steady(typed: Mapping[str, Any]) -> bool:
        return not typed["over_profile"]

    fields = [
        TextLine("name", "Product", None),
        Loader(
            "category", "Start from a category", "", "It fills in the use, the life and the targets.", loads=CATEGORIES
        ),
        OVER,
        like(PROFILE_ROWS, value=examples.AUTOMOTIVE_B),
        Argument("use_c", when=steady),
        Argument("use_voltage"),
        Argument("years"),
        Argument("powered_hours", when=steady),
        *(Argument(name, f"Target: {label}") for name, label in _TARGETS.items()),
        Argument("use_rise_c"),
    ]
    return fields_of(product_summary, fields, unlisted=False, fixed=())


_TARGETS = {
    "target_ppm": "early failures, first year",
    "target_fit": "constant rate",
    "fraction": "worn out at end of life",
}


def _has_early_rows(panel: Panel) -> bool:
    tests = panel.typed["tests"].outcome
    return isinstance(tests, pd.DataFrame) and bool(early_rows(check_life_tests(tests))[0].any())


class _Summary(Panel):
    def _rests_on(self) -> list[object]:
        """It reads every analysis."""
        return [changes.count]


class Product(ProductWork):
    """One part: its use, life and three targets, which are entered once, and its four analyses.

    The keywords are `use_c` or `profile`, `use_rise_c`, `use_voltage`, `years`, `powered_hours`, `target_ppm`,
    `target_fit` and `fraction`, or a `category` of IEC 60749-43 to start from. `product[tab]` is a dashboard:
    "failure-rate", "life-data", "burn-in" or "qualification-plan". In a notebook, a product shows as the whole page.
    With a company's `settings`, the analyses take its usual values, and `profile` may name one of its profiles.

    >>> product = Product("XQ-12", use_c=55, target_fit=100)
    >>> _ = product["failure-rate"].set(tests="Units,Hours,Tj,Failures\\n231,1000,125,0")
    >>> product.summary.rows[1][:4]
    ('Constant rate', '100 FIT', '51.1 FIT', 'pass')
    """

    def __init__(
        self, name: str = "", *, settings: Settings | str | os.PathLike[str] = NO_SETTINGS, **values: Any
    ) -> None:
        def summary(**values: Any) -> Result:  # Saved work is filed under this name.
            found = {kind: self._analysis(key, self[key].panels[0], lacks) for kind, (key, lacks) in _ANALYSES.items()}
            early = self._analysis("failure-rate", elfr, "") if elfr.is_wanted() else Analysis("")
            return product_summary(found | {EarlyLife: early}, **values)

        facts = _Summary("Product summary", summary, _fields())
        facts.on_screen("Product", {"Add self-heating": ["use_rise_c"]})
        read = Readings(facts)
        rate, fits, screen, plan = (module.dashboard() for module in (rates, life, burn_in, qualification))
        _, elfr, monitor, board = rate.other_jobs
        # A burn-in trial answers the same question, so beside one the ELFR counts only if the user has turned to it.
        elfr.is_wanted = lambda: elfr.state.is_touched or (_has_early_rows(elfr) and not screen.panels[0].has_own_data)
        of_rates = {rate.panels[0]: read.failure_rate, rate.further[0]: read.vendor_figure, elfr: read.early_life}
        of_rates |= {monitor: read.failure_rate, board: read.board}
        fits.panels[0].feeds(plan.panels[0], shape="operating_shape", ea="operating_ea")
        tabs = {
            SUMMARY: Tab("Product", Dashboard("Reliability summary", [facts], help=_HELP)),
            "failure-rate": Tab("Failure rate", rate, of_rates),
            "life-data": Tab("Life data", fits, {fits.panels[0]: read.life, fits.other_jobs[-1]: read.test_plan}),
            "burn-in": Tab("Burn-in", screen, {screen.panels[0]: read.burn_in, screen.optional[0]: read.trial}),
            "qualification-plan": Tab(
                "Qualification", plan, {plan.panels[0]: read.qualification, plan.optional[0]: read.trial}
            ),
        }
        for key, inputs in example_product.inputs().items():
            tabs[key].dashboard.panels[0].presets[EXAMPLE_PRODUCT] = inputs
        super().__init__(tabs)
        self.use_settings(settings).set(**values, **({"name": name} if name else {}))

    def _analysis(self, key: str, panel: Panel, needed: str) -> Analysis:
        """An example that one tab shows says nothing of this product."""
        unused = self._unlinked(panel) if self.reads(panel) else []
        if not self.reads(panel) or (panel.state.is_own and not panel.has_own_data):
            return Analysis(key, lacks=needed, unused=unused, is_begun=bool(unused))
        if panel.problem or (panel.state.is_own and panel.provisional):
            lacks = panel.problem or "Some of its values are still the example's."
            lacks = lacks if isinstance(panel.outcome, Needed) else f"No answer. {lacks}"
            return Analysis(key, lacks=lacks, unused=unused, is_begun=True)
        own = [name for name, given in panel.overrides.items() if given.origin == PRODUCT]
        departs = [panel.fields[name].label for name in own if (key, name) != ("life-data", "fraction")]
        return Analysis(key, panel.result, departs=departs, unused=unused, is_begun=True)

    def _unlinked(self, panel: Panel) -> list[str]:
        """The user's data that could feed this analysis, and has no row of its own in the summary."""
        givers = (link.giver for link in panel.links if not link.is_on(panel))
        others = (giver for giver in givers if giver is not self["life-data"].panels[0])
        return [giver.tab for giver in others if giver.state.is_own and "data" in giver.state.entered]

    def _ipython_display_(self) -> None:
        Shelf(self)._ipython_display_()


def open_product(path: str | os.PathLike[str]) -> Product:
    """Read the file that `Product.save` or the page wrote."""
    product = Product()
    if (state := product.read(read_file(path))) is None:
        raise InputError("This file is not a product saved by relnb. To open a study, use relnb.open_study.")
    product.restore(state)
    return product


def page(tab: str = SUMMARY) -> Shelf:
    """The products that this browser keeps, open at one tab. Until there are any, it shows that tab's example."""
    product = Product()
    if product[tab] is product[SUMMARY]:
        product.show_example()
    else:
        product.restore(product.opening)
    course = course_here()  # The settings that `relnb --settings` gave come before the course's.
    product.use_settings(os.environ.get("RELNB_SETTINGS") or (course.settings if course else NO_SETTINGS))
    return Shelf(product, tab, is_shared=True)
