"""Methods written again as spreadsheet formulas. The tests recalculate each against relnb."""

from collections.abc import Callable, Iterable
from typing import Any

from relnb.core.digits import round_up
from relnb.core.result import Result
from relnb.methods.conventions import ZERO_C
from relnb.methods.iec.acceleration_models import CRITICAL_K, CRITICAL_KPA, SATURATION, vapour_kpa
from relnb.methods.iec.qualification import Qualification
from relnb.methods.iec.wear_out import Plan
from relnb.methods.profile_checks import check_profile
from relnb.methods.rates.rate_in_use import FailureRate
from relnb.methods.rates.vendor_rate import VendorRate
from relnb.reports.inputs import label
from relnb.reports.live_rates import failure_rate_sheet, vendor_sheet
from relnb.reports.live_use import heat as _heat
from relnb.reports.worksheet import Formula, Input, Page

_MOST_ROWS = 20_000  # More formulas than this make a spreadsheet too slow to use.


def live_sheet(result: Result) -> Callable[[Page, Any], None] | None:
    """The writer for a result, if it has one. A document's rounded conventions have none."""
    given = result.call.inputs if result.call else {}
    if given.get("conventions", "exact") != "exact" or ("hours" in given and given.get("failures")):
        return None
    if any(given.get(name) is not None and len(given[name]) > _MOST_ROWS for name in ("tests", "profile")):
        return None
    writers: dict[type, Callable[[Page, Any], None]]
    writers = {FailureRate: failure_rate_sheet, VendorRate: vendor_sheet, Plan: _plan, Qualification: _qualification}
    return writers.get(type(result))


def _inputs(page: Page, result: Any, names: Iterable[str]) -> Any:
    given = result.call.inputs
    page.heading("Inputs", "")
    for name in names:
        if given[name] is not None:
            text = label(name).replace(" (%)", " (0 to 1)") if name != "humidity_pct" else label(name)
            page.named(f"in_{name}", text, Input(given[name]))
    return given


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


def _vapour(celsius: str, humidity: str) -> str:
    ratio = f"(({celsius}+{ZERO_C})/{CRITICAL_K})"
    series = "".join(f"{a:+}*(1-{ratio})^{n}" for a, n in SATURATION)
    return f"{CRITICAL_KPA}*EXP(({series})/{ratio})*{humidity}/100"


_COLUMNS = "hours", "cycles", "powered", "temp_c", "ambient_c", "humidity_pct", "voltage", "swing_c"


def _on_test(key: str, row: int, with_voltage: bool) -> str:
    """One row of the profile, in hours or cycles of the test that `key` names."""
    hours, cycles, powered, temp, air, damp, volts, swing = (f"{c}{row}" for c in "BCDEFGHI")
    oxide = f"/EXP(in_operating_beta*(in_operating_voltage-{volts}))" * with_voltage
    amount, ageing = {
        "operating": (f"{hours}*{powered}", f"/{_heat('in_operating_ea', temp, 'in_operating_c')}{oxide}"),
        "humidity": (hours, f"*({_vapour(air, damp)}/test_kpa)^in_humidity_exponent"),
        "cycling": (cycles, f"*({swing}/in_cycling_swing_c)^in_cycling_exponent"),
        "storage": (hours, f"/{_heat('in_storage_ea', temp, 'in_storage_c')}"),
    }[key]
    return f"IF({amount}=0,0,{amount}{ageing})"


def _qualification(page: Page, result: Qualification) -> None:
    assert result.call is not None
    fixed = "profile", "budget", "conventions"
    given = _inputs(page, result, [name for name in result.call.inputs if name not in fixed])
    rows, tests = check_profile(given["profile"]), result.tests
    keys = [test.name.split()[0].lower() for test in tests]
    shared = given["budget"] == "shared"
    kpa = float(vapour_kpa(given["humidity_c"], given["humidity_pct"]))
    page.heading("Working", "")
    page.named("test_kpa", "Vapour pressure on test (kPa)", Formula(_vapour("in_humidity_c", "in_humidity_pct"), kpa))
    budget = Formula(f"-LN(1-in_fraction)/{len(tests) if shared else 1}", tests[0].target.hazard)
    page.named("budget", "Cumulative hazard allowed to each mechanism", budget)
    page.named(
        "shown", "Cumulative hazard that passing rules out", Formula(_SHOWN, float(tests[0].target.shown(result.units)))
    )
    page.heading("Mission profile", *_COLUMNS, *(f"On test: {key}" for key in keys))
    first = page.row + 1
    for at, row in enumerate(rows.to_dict("records")):
        formulas = (
            Formula(_on_test(key, first + at, given["operating_voltage"] is not None), test.rows_on_test[at])
            for key, test in zip(keys, tests, strict=True)
        )
        page.add([row["label"], *(Input(float(row[name])) for name in _COLUMNS), *formulas])
    last = page.row
    page.heading("Results", "One life, on test", "Needed", "Rounded up", "Planned", "Hazard shown")
    top = page.row + 1
    for column, key, test in zip("JKLM", keys, tests, strict=False):
        line, shape = page.row + 1, f"in_{key}_shape"
        page.add([
            f"{test.name} ({test.unit})",
            Formula(f"SUM({column}{first}:{column}{last})", test.target.life_on_test),
            Formula(f"B{line}*(shown/budget)^(1/{shape})", test.needed),
            Formula(f"ROUNDUP(C{line},0)", round_up(test.needed)),
            Formula(f"in_{key}_{'hours' if test.unit == 'h' else 'cycles'}", test.planned),
            Formula(f"shown*(B{line}/E{line})^{shape}", test.hazard_shown),
        ])  # fmt: skip
    total = f"1-EXP(-{'SUM' if shared else 'MAX'}(F{top}:F{page.row}))"
    page.named("total", "Fraction failed in life that the plan shows", Formula(total, result.shown), "bold")
    good = "Pass" if len(tests) == 4 else "Incomplete"
    verdict = Formula(f'IF(total<=in_fraction,"{good}","Fail")', result.answer.partition(":")[0])
    page.named("verdict", "Verdict", verdict, "bold")
