"""Failure rates as spreadsheet formulas: from life tests, and from a vendor's figure."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from relnb.core.digits import show
from relnb.core.findings import WARNING
from relnb.methods.laws import voltage_law as law
from relnb.methods.rates.pooled_in_use import pool_of_call, row_shares
from relnb.methods.rates.pooling import Pool, Rate
from relnb.methods.rates.rate_in_use import FailureRate
from relnb.methods.rates.table_checks import label, row_names
from relnb.methods.rates.use_conditions import use_of
from relnb.methods.rates.vendor_rate import VendorRate
from relnb.methods.rates.wording.pooling import SUMMED
from relnb.methods.rates.wording.voltage import voltage_findings
from relnb.reports.workbooks.live_use import Shares, heat, inputs, name_columns, ppm_cells, use_rows
from relnb.reports.workbooks.worksheet import Formula, Input, Page

_LOT_COLUMNS = (
    "Lot", "Units", "Hours", "Device-hours", "Test (°C)", "Self-heating (°C)", "Junction (°C)", "Failures", "Ea (eV)",
    "Weight of one failure (FIT)", "Mean rate over the hottest row's",
)  # fmt: skip
_VOLTAGE_COLUMNS = (
    "Voltage (V), or blank", "Voltage counted (V)", "Highest use voltage below it (V)", "Credit claimed",
    "Beyond belief (1 is yes)", "Factor for voltage", "Weight by heat alone (FIT)",
)  # fmt: skip

_IN_PART = "not believed for some lots"


class _Bound(NamedTuple):
    """One gamma bound. With `volts` its formulas have the factors for voltage. Its cells' names end in `tag`."""

    pool: Pool
    rate: Rate
    volts: bool
    tag: str = ""

    def mean(self, ea: str) -> str:
        shares = "use_shares*use_factors" if self.volts else "use_shares"
        return f"SUMPRODUCT({shares}*{heat(ea, 'junction', 'use_junctions')})"

    def weight(self, ea: str) -> str:
        hours = "lot_hours*lot_factors" if self.volts else "lot_hours"
        worth = f"SUMPRODUCT({hours}*{heat(ea, 'junction', 'lot_junctions')})"
        return f"1E9*{self.mean(ea)}/{worth}"

    def weight_of(self, ea: float) -> float:
        return 1e9 / float(self.pool.use_hours(ea, self.rate.junction_c))

    def lot_weight(self, row: int, column: str) -> str:
        """Each weight is a sum over all the lots, so one that is known is not worked out again."""
        own = f"IF(I{row}=I{row - 1},{column}{row - 1},{self.weight(f'I{row}')})"
        return f"IF(I{row}=in_ea,default_weight{self.tag},{own})"

    @property
    def formula(self) -> Formula:
        m, v = f"gamma_m{self.tag}", f"gamma_v{self.tag}"
        return Formula(f"GAMMAINV(in_confidence,{m}^2/{v},1)*{v}/{m}", self.rate.safe_fit)

    def working(self, page: Page) -> None:
        (mean, variance), tag = map(float, self.rate.moments), self.tag
        weights, lowest = f"lot_weights{tag}", f"IF(ISNUMBER(in_lowest_ea),{self.weight('in_lowest_ea')},0)"
        heaviest, seen = f"MAX({weights},default_weight{tag},{lowest})", f"SUMPRODUCT(lot_failures,{weights}"
        for name, text, formula, value in (
            (
                "default_weight",
                "Weight at the default energy (FIT)",
                self.weight("in_ea"),
                self.weight_of(self.pool.ea),
            ),
            ("heaviest", "Largest weight of any energy, w* (FIT)", heaviest, 1e9 / self.rate.least_hours),
            ("gamma_m", "m: failures × weights, and w*", f"{seen})+heaviest{tag}", mean),
            ("gamma_v", "v: the same with weights squared", f"{seen},{weights})+heaviest{tag}^2", variance),
        ):
            page.named(name + tag, text, Formula(formula, value))


def failure_rate_sheet(page: Page, result: FailureRate) -> None:
    """Voltage has cells only where the lots give it."""
    assert result.call is not None
    given = result.call.inputs
    pool, junction = pool_of_call(given)
    volts, rate = not pool.lots["voltage"].isna().all(), pool.rate(junction, given["confidence"])
    main, alone = _Bound(pool, rate, volts), None
    if volts:
        alone = _Bound(pool.heat_alone(), pool.heat_alone().rate(junction, rate.confidence), False, "_alone")
    credit = ("use_voltage", "beta") if volts else ()
    inputs(page, result.call, ("use_c", "use_rise_c", "confidence", "ea", "lowest_ea", *credit, "period_hours"))
    page.add()
    for sentence in _notes(result, pool):
        page.say(sentence)
    _results(page, main, alone, given["period_hours"])
    _working(page, main, alone)
    seen = f"SUMPRODUCT(lot_failures*lot_weights*{heat('lot_energies', 'junction', 'D{row}')}/lot_means)"
    unseen = f"heaviest*{heat('heaviest_ea', 'junction', 'D{row}')}/{main.mean('heaviest_ea')}"
    time = "E{row}*I{row}" if volts else "E{row}"
    shares = Shares(f"{time}*({seen}+{unseen})/gamma_m", row_shares(pool, rate))
    use_rows(page, pool.use, junction, pool.use_rise_c, shares, volts=volts)
    _lots(page, main, alone)


def _notes(result: FailureRate, pool: Pool) -> list[str]:
    notes = [
        "Quote the gamma bound. It holds its confidence if no mechanism has a lower energy than those on this sheet. "
        f"Where {SUMMED} differs from it, that formula does not hold its confidence."
        + ("" if pool.use.profile is None else " Each rate is the mean for a powered hour."),
        "This sheet pools every lot below. It does not test whether they agree: if you change them, run relnb again.",
    ]
    if result.odd_fit is not None:
        notes[0] = (
            "Caution: the lots disagree, so do not quote the pooled figures below. With the inputs as saved, "
            f"the bound for {result.odd_group} alone is {show(result.odd_fit)} FIT."
        )
    for finding in voltage_findings(pool):
        notes.append(f"{'Caution' if finding.level == WARNING else 'Note'}, for the inputs as saved: {finding}")
    return notes


def _results(page: Page, main: _Bound, alone: _Bound | None, period: float | None) -> None:
    rate, use = main.rate, main.pool.use
    page.heading("Results", "")
    page.named("safe_rate", "Failure rate, upper bound (FIT)", main.formula, "bold")
    if alone:
        page.named("alone_rate", "The same by heat alone (FIT)", alone.formula)
        doubted = np.isin(use.test_volts(main.pool.lots["voltage"].to_numpy()), use.doubted)
        said = "none" if not use.beta else "not believed" if doubted.all() else _IN_PART if doubted.any() else "taken"
        verdict = f'IF(MIN(lot_doubts)=1,"not believed",IF(MAX(lot_doubts)=1,"{_IN_PART}","taken"))'
        state = Formula(f'IF(coefficient=0,"none",{verdict})', said)
        page.named("credit", "Credit for voltage", state)
    ppm_cells(page, use, "safe_rate", rate.safe_fit, period)
    for name, text, formula, value in (
        ("safe_mttf", "MTTF, from the gamma bound (h)", "1E9/safe_rate", 1e9 / rate.safe_fit),
        ("rate", "By the summed-mechanism formula (FIT)", "bound*IF(seen=0,default_weight,point/seen)", rate.fit),
        ("mttf", "MTTF, from that formula (h)", "1E9/rate", 1e9 / rate.fit),
        ("point", "Point estimate (FIT)", "SUMPRODUCT(lot_failures,lot_weights)", rate.point_fit),
    ):
        page.named(name, text, Formula(formula, value))


def _working(page: Page, main: _Bound, alone: _Bound | None) -> None:
    rate, use = main.rate, main.pool.use
    page.heading("Working", "")
    page.named("junction", "Junction in use, at its hottest (°C)", Formula("MAX(use_junctions)", rate.junction_c))
    page.named("seen", "Failures", Formula("SUM(lot_failures)", rate.failures))
    page.named("bound", "Factor M", Formula("CHIINV(1-in_confidence,2*seen+2)/2", rate.bound))
    main.working(page)
    of_lot = "INDEX(lot_energies,MATCH(heaviest,lot_weights,0))"
    energy = f"IF(heaviest=default_weight,in_ea,IF(heaviest=MAX(lot_weights),{of_lot},in_lowest_ea))"
    page.named("heaviest_ea", "The energy of w* (eV)", Formula(energy, rate.heaviest_ea))
    if alone:
        # A coefficient with no use voltage must not give a number.
        beta = Formula("IF(ISNUMBER(in_beta),IF(MIN(use_volts)>0,in_beta,NA()),0)", use.beta or 0)
        page.named("coefficient", "Voltage coefficient, which needs a use voltage", beta)
        below, claimed, doubt = _claim(main, "MAX(use_volts)", "top_below", "top_claim", use.top_volts)
        page.named("top_below", "Next voltage in use below the highest (V)", below)
        page.named("top_claim", "Credit that a test at the highest voltage in use claims", claimed)
        page.named("believed", "That credit is believed (1 is yes)", Formula(f"1-{doubt.text}", 1 - int(doubt.value)))
        page.heading("Working by heat alone", "")
        alone.working(page)


def _lots(page: Page, main: _Bound, alone: _Bound | None) -> None:
    page.heading(*_LOT_COLUMNS, *(_VOLTAGE_COLUMNS if alone else ()))
    pool, first = main.pool, page.row + 1
    energies = pool.lots["ea"].fillna(pool.ea).unique()
    weights = {ea: (main.weight_of(ea), (alone or main).weight_of(ea)) for ea in energies}
    for name, lot in zip(row_names(pool.lots), pool.lots.to_dict("records"), strict=True):
        row, own, exposure = page.row + 1, not np.isnan(lot["ea"]), lot["device_hours"]
        ea, stated = lot["ea"] if own else pool.ea, np.isnan(lot["units"] * lot["hours"])
        page.add([
            label(name),
            *(lot[key] if stated else Input(lot[key]) for key in ("units", "hours")),
            Input(exposure) if stated else Formula(f"B{row}*C{row}", exposure),
            Input(lot["junction_c"] - lot["rise_c"]),
            Input(lot["rise_c"]),
            Formula(f"E{row}+F{row}", lot["junction_c"]),
            Input(lot["failures"]),
            Input(ea) if own else Formula("in_ea", ea),
            Formula(main.lot_weight(row, "J"), weights[ea][0]),
            Formula(main.mean(f"I{row}"), float(pool.use.mean(ea, main.rate.junction_c))),
            *(_voltage(main, row, lot["voltage"]) if alone else []),
            *([Formula(alone.lot_weight(row, "R"), weights[ea][1])] if alone else []),
        ])  # fmt: skip
    name_columns(page, first, lot_hours="D", lot_junctions="G", lot_failures="H", lot_energies="I")
    name_columns(page, first, lot_weights="J", lot_means="K")
    if alone:
        name_columns(page, first, lot_doubts="P", lot_factors="Q", lot_weights_alone="R")


def _voltage(main: _Bound, row: int, given: float) -> list[Input | Formula]:
    """One lot's factor for voltage."""
    use, over = replace(main.pool.use, volts=np.nan_to_num(main.pool.use.volts)), f"M{row}-MAX(use_volts)"
    counted, factor = (float(read(np.array([given]))[0]) for read in (use.test_volts, use.lot_factors))
    return [
        Input(given),
        Formula(f"IF(ISNUMBER(L{row}),ABS(L{row}),MIN(use_volts))", counted),
        *_claim(main, f"M{row}", f"N{row}", f"O{row}", counted),
        Formula(f"EXP(coefficient*IF(P{row}=0,{over},MIN(0,{over})))", factor),
    ]


def _claim(main: _Bound, volts: str, below: str, claimed: str, level: float) -> list[Formula]:
    """The guard of `voltage_law` at one voltage: the cells `below` and `claimed`, and whether that is beyond belief."""
    use = replace(main.pool.use, volts=np.nan_to_num(main.pool.use.volts))
    claim = use.claim(float(np.nan_to_num(level)), main.pool.ea, main.rate.junction_c)
    ageing = f"SUMPRODUCT(use_shares*{heat('in_ea', 'junction', 'use_junctions')}*EXP(coefficient*(use_volts-{volts})"
    most = f"IF(AND({below}>0,{volts}>{law.OVERDRIVE}*{below}),{law.MOST_OVERDRIVEN},{law.MOST_CREDIT})"
    steepest = f"IF(coefficient>={law.LOWEST_PUBLISHED},{law.STEEPEST_PUBLISHED},{law.STEEPEST_OWN})"
    borrowed = f"AND({below}>{law.LOGIC_VOLTS},coefficient*{below}>{steepest})"
    return [
        Formula(f"SUMPRODUCT(MAX((use_volts<{volts})*use_volts))", claim.use_volts),
        Formula(f"{ageing}*(use_volts>{volts})))/{ageing}))", claim.factor),
        Formula(f"IF(OR({claimed}>{most},{borrowed}),1,0)", int(not claim.believed)),
    ]


def vendor_sheet(page: Page, result: VendorRate) -> None:
    assert result.call is not None
    given = result.call.inputs
    use, hottest = use_of(given["use_c"], given["profile"])
    inputs(page, result.call, [name for name in given if name != "profile"])
    page.add()
    page.say("Without the vendor's number of failures, the confidence can only be raised, by the ratio for no failure.")
    page.heading("Results", "")
    page.named(
        "safe_rate", "Failure rate, upper bound (FIT)", Formula("in_quoted_fit*factor*ratio", result.fit), "bold"
    )
    ppm_cells(page, use, "safe_rate", result.fit, given["period_hours"])
    factor = f"SUMPRODUCT(use_shares*{heat('in_ea', 'in_quoted_c', 'use_junctions')})"
    page.named("factor", "Factor for temperature", Formula(factor, result.factor))
    wanted = "IF(ISNUMBER(in_other_confidence),in_other_confidence,in_confidence)"
    page.named("wanted", "Confidence of the result", Formula(wanted, result.confidence))
    bounds = "/".join(f"CHIINV(1-{level},2*N(in_failures)+2)" for level in ("wanted", "in_confidence"))
    ratio = f"IF(AND(wanted<in_confidence,NOT(ISNUMBER(in_failures))),NA(),{bounds})"
    page.named("ratio", "Factor for the change of confidence", Formula(ratio, result.ratio))
    values = [share for _, share in result.row_shares] or [1.0]
    shares = Shares(f"E{{row}}*{heat('in_ea', 'in_quoted_c', 'D{row}')}/factor", values)
    use_rows(page, use, hottest + given["use_rise_c"], given["use_rise_c"], shares, volts=False)
