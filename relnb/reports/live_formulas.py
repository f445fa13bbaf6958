"""Methods written again as spreadsheet formulas. The tests recalculate each against relnb."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from relnb.core.digits import round_up, show
from relnb.core.result import Result
from relnb.methods.conventions import BOLTZMANN, ZERO_C
from relnb.methods.iec.qualification import Qualification
from relnb.methods.iec.wear_out import Plan
from relnb.methods.rates.pooling import Pool, Rate
from relnb.methods.rates.rate_in_use import FailureRate
from relnb.methods.rates.table_checks import row_names
from relnb.methods.rates.wording import agreement
from relnb.methods.rates.wording.pooling import voltage_cautions
from relnb.reports.inputs import label
from relnb.reports.live_qualification import has_formulas, qualification_sheet
from relnb.reports.worksheet import Formula, Input, Page

_MOST_ROWS = 20_000  # More formulas than this make a spreadsheet too slow to use.


def live_sheet(result: Result) -> Callable[[Page, Any], None] | None:
    """The writer for a result, if it has one. A document's rounded conventions have none."""
    given = result.call.inputs if result.call else {}
    if given.get("conventions") != "exact" or ("hours" in given and given["failures"]):
        return None
    if len(given.get("tests", given.get("profile", ()))) > _MOST_ROWS:
        return None
    if isinstance(result, Qualification) and not has_formulas(result):
        return None
    writers: dict[type, Callable[[Page, Any], None]]
    writers = {FailureRate: _failure_rate, Plan: _plan, Qualification: qualification_sheet}
    return writers.get(type(result))


def _inputs(page: Page, result: Any, names: Iterable[str]) -> Any:
    given = result.call.inputs
    page.heading("Inputs", "")
    for name in names:
        if given[name] is not None:
            text = label(name).replace(" (%)", " (0 to 1)") if name != "humidity_pct" else label(name)
            page.named(f"in_{name}", text, Input(given[name]))
    return given


def _heat(ea: str, use_c: str, stress_c: str) -> str:
    return f"EXP({ea}/{BOLTZMANN}*(1/({use_c}+{ZERO_C})-1/({stress_c}+{ZERO_C})))"


_RATE_ROWS = 12  # Between the heading of the results and that of the lots.


def _failure_rate(page: Page, result: FailureRate) -> None:
    given = _inputs(page, result, ("use_c", "use_rise_c", "confidence", "ea"))
    lowest = given["lowest_ea"]
    page.named("in_lowest_ea", f"{label('lowest_ea')}, or blank", Input("" if lowest is None else lowest))
    pool = Pool.of(*(given[name] for name in ("tests", "ea", "use_rise_c", "test_rise_c", "conventions", "lowest_ea")))
    rate = pool.rate(given["use_c"] + given["use_rise_c"], given["confidence"])
    page.add()
    for sentence in _pooling_notes(result, pool):
        page.say(sentence)
    page.heading("Results", "")
    first = page.row + _RATE_ROWS + 3
    hours, hot, fails, weights = (f"${c}${first}:${c}${first + len(pool.lots) - 1}" for c in "DGHJ")

    def weight(ea: str) -> str:
        return f"1E9/SUMPRODUCT({hours}*{_heat(ea, 'junction', hot)})"

    _rate_results(page, pool, rate, fails=fails, weights=weights, weight=weight)
    _lots(page, pool, rate.junction_c, weight)


def _pooling_notes(result: FailureRate, pool: Pool) -> list[str]:
    notes = [
        "Quote the gamma bound. It holds its confidence if no mechanism has a lower energy than those on this sheet. "
        "Where Eq. 6 differs from it, Eq. 6 does not hold its confidence.",
        "This sheet pools every lot below. It does not test whether they agree: if you change them, run relnb again.",
    ]
    if result.odd_fit is not None:
        notes[0] = (
            "Caution: the lots disagree, so do not quote the pooled figures below. With the inputs as saved, "
            f"the bound for {result.odd_group} alone is {show(result.odd_fit)} FIT."
        )
    return [*notes, *(f"Caution: {text}" for text in voltage_cautions(pool))]


def _rate_results(
    page: Page, pool: Pool, rate: Rate, *, fails: str, weights: str, weight: Callable[[str], str]
) -> None:
    mean, variance = map(float, rate.moments)
    gamma = Formula("GAMMAINV(in_confidence,gamma_m^2/gamma_v,1)*gamma_v/gamma_m", rate.safe_fit)
    page.named("safe_rate", "Failure rate, upper bound (FIT)", gamma, "bold")
    heaviest = f"MAX({weights},default_weight,IF(ISNUMBER(in_lowest_ea),{weight('in_lowest_ea')},0))"
    for name, text, formula, value in (
        ("safe_mttf", "MTTF, from the gamma bound (h)", "1E9/safe_rate", 1e9 / rate.safe_fit),
        ("rate", "Failure rate by Eq. 6 (FIT)", "bound*IF(seen=0,default_weight,point/seen)", rate.fit),
        ("mttf", "MTTF, from Eq. 6 (h)", "1E9/rate", 1e9 / rate.fit),
        ("point", "Point estimate (FIT)", f"SUMPRODUCT({fails},{weights})", rate.point_fit),
        ("junction", "Junction in use (°C)", "in_use_c+in_use_rise_c", rate.junction_c),
        ("seen", "Failures", f"SUM({fails})", pool.failures),
        ("bound", "Factor M", "CHIINV(1-in_confidence,2*seen+2)/2", rate.bound),
        (
            "default_weight",
            "Weight at the default energy (FIT)",
            weight("in_ea"),
            _weight(pool, pool.ea, rate.junction_c),
        ),
        ("heaviest", "Largest weight of any energy, w* (FIT)", heaviest, 1e9 / rate.least_hours),
        ("gamma_m", "m: failures × weights, and w*", "point+heaviest", mean),
        (
            "gamma_v",
            "v: the same with weights squared",
            f"SUMPRODUCT({fails},{weights},{weights})+heaviest^2",
            variance,
        ),
    ):
        page.named(name, text, Formula(formula, value))


def _weight(pool: Pool, ea: float, junction_c: float) -> float:
    return 1e9 / float(pool.use_hours(ea, junction_c))


def _lots(page: Page, pool: Pool, junction_c: float, weight: Callable[[str], str]) -> None:
    page.heading(
        "Lot", "Units", "Hours", "Device-hours", "Test (°C)", "Self-heating (°C)", "Junction (°C)",
        "Failures", "Ea (eV)", "Weight of one failure (FIT)",
    )  # fmt: skip
    weights = {ea: _weight(pool, ea, junction_c) for ea in pool.lots["ea"].fillna(pool.ea).unique()}
    for name, lot in zip(row_names(pool.lots), pool.lots.to_dict("records"), strict=True):
        row, own, exposure = page.row + 1, not np.isnan(lot["ea"]), lot["device_hours"]
        ea = lot["ea"] if own else pool.ea
        stated = np.isnan(lot["units"] * lot["hours"])
        # Each weight is a sum over all the lots, so one that is known is not worked out again.
        known = f"IF(I{row}=in_ea,default_weight,IF(I{row}=I{row - 1},J{row - 1},{weight(f'I{row}')}))"
        page.add([
            agreement.label(name),
            *(lot[key] if stated else Input(lot[key]) for key in ("units", "hours")),
            Input(exposure) if stated else Formula(f"B{row}*C{row}", exposure),
            Input(lot["junction_c"] - lot["rise_c"]),
            Input(lot["rise_c"]),
            Formula(f"E{row}+F{row}", lot["junction_c"]),
            Input(lot["failures"]),
            Input(ea) if own else Formula("in_ea", ea),
            Formula(known, weights[ea]),
        ])  # fmt: skip


_SHOWN = (
    "IF(in_failures=0,-LN(1-in_confidence)/in_units,-LN(1-BETAINV(in_confidence,in_failures+1,in_units-in_failures)))"
)


def _plan(page: Page, result: Plan) -> None:
    by_units = result.call is not None and "units" in result.call.inputs
    names = "shape", "acceleration", "life_hours", "fraction", "confidence", "screened_hours"
    _inputs(page, result, (*(("units", "failures") if by_units else ("hours",)), *names))
    page.heading("Results", "")
    life = Formula("(in_life_hours+in_screened_hours)/in_acceleration", result.life_on_test)
    page.named("life", "One life, on test (h)", life)
    credit, allowed = "in_screened_hours/in_acceleration", "(-LN(1-in_fraction))"
    if by_units:
        hours = f"MAX(0,life*({_SHOWN}/{allowed})^(1/in_shape)-{credit})"
        page.named("needed", "Test time (h)", Formula(hours, result.hours))
        answer = Formula("ROUNDUP(needed,0)", round_up(result.hours))
    else:
        units = f"-LN(1-in_confidence)/({allowed}*((in_hours+{credit})/life)^in_shape)"
        answer = Formula(f"MAX(1,ROUNDUP({units},0))", result.units)
    text = "Test time, rounded up (h)" if by_units else "Units, with no failure allowed"
    page.named("answer", text, answer, "bold")
