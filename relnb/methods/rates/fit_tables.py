"""The pooled failure rate over a range of processes, temperatures and energies. The bounds are in `pooling`."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, NamedTuple

import numpy as np
import pandas as pd

from relnb.core.arguments import LifeTests, MissionProfile
from relnb.core.checks import CELSIUS, Array, InputError
from relnb.core.declarations import Arg, Like
from relnb.core.digits import percent, show
from relnb.core.phrases import capital
from relnb.core.result import Headline, Result, method
from relnb.core.user_columns import column_named, group_names, headers_of
from relnb.methods.conventions import INTERSIL
from relnb.methods.laws.arrhenius import temperatures_around
from relnb.methods.quantities import Confidence, Constants
from relnb.methods.rates import quantities as q
from relnb.methods.rates.agreement import FALSE_ALARMS, bound_label, disagreeing, disagreement
from relnb.methods.rates.pooled_in_use import pool_in_use, pool_of_call, service
from relnb.methods.rates.pooling import Pool
from relnb.methods.rates.rate_in_use import FailureRate
from relnb.methods.rates.use_conditions import with_usual_temperature
from relnb.methods.rates.vendor_rate import VendorRate, vendor_rate
from relnb.methods.rates.wording import fit_tables as wording
from relnb.methods.rates.wording.pooling import pool_findings, ppm_findings, summed_note

_TEMPS = Arg(CELSIUS, "Use temperatures", "°C", "Each gives a column. Put commas between them.", most=12)
_SECOND = Like(label="Second confidence", help="Leave it blank if one level is enough.")
BY = Arg(None, "Grouped by", "", "Give the header of the column that names the groups. Blank means by process.")
_MOST_GROUPS = 5000
USUAL_TEMPS = 25, 40, 55, 70, 85, 105


class FitTable(Result):
    """For each process or other group, a curve over `temps_c`: by Eq. 6 in `fits`, and the gamma bound in `safe_fits`.

    `profile_fits` has each process's gamma bound on the mean rate over a profile, and is empty without one.
    `bounds` has each row's label and gamma bound at the conditions of the headline, which `where` names.
    `columns` are those of `to_frame`.
    """

    headline: Headline
    temps_c: Array
    fits: tuple[tuple[str, Array], ...]
    safe_fits: tuple[tuple[str, Array], ...]
    profile_fits: tuple[tuple[str, float], ...]
    bounds: tuple[tuple[str, float], ...] = ()
    where: str = ""
    columns: tuple[tuple[str, tuple[object, ...]], ...] = ()

    def to_frame(self, table: int | str | None = None) -> pd.DataFrame:
        """One row for each group and one for all lots: units, device-hours, failures, and FIT in each column.

        Do not quote a row in which "Lots disagree" is true. `table` chooses one of `tables` instead.
        """
        if table is not None:
            return super().to_frame(table)
        return pd.DataFrame(dict(self.columns))


@method("FIT table", INTERSIL)
def fit_table(
    tests: LifeTests,
    *,
    temps_c: Annotated[Sequence[float], _TEMPS] = USUAL_TEMPS,
    confidence: Confidence = 0.6,
    other_confidence: Annotated[Confidence, _SECOND] | None = 0.9,
    ea: q.DefaultEnergy = 0.7,
    use_rise_c: q.UseRise = 0,
    test_rise_c: q.RiseOnTest = 0,
    conventions: Constants = "exact",
    lowest_ea: q.LowestEnergy | None = None,
    use_voltage: q.UseVoltage | None = None,
    beta: q.Beta | None = None,
    profile: MissionProfile | None = None,
    period_hours: q.Period | None = None,
    by: Annotated[str, BY] | None = None,
) -> FitTable:
    """FIT for each process in the table and for all together, by use temperature, and over a `profile` if given.

    `by` names another column to group by: a role such as "device" or "lot", or your own header. The table then gives
    each group's units and device-hours too. Each row rests on its own lots alone. `to_frame()` has the numbers.
    The other arguments are those of `failure_rate`.

    >>> lots = pd.DataFrame({"Family": ["A", "B"], "units": [231, 77], "hours": 1000, "temp_c": 125, "failures": 0})
    >>> fit_table(lots, by="Family", temps_c=[55], other_confidence=None).to_frame().round(1).values.tolist()[0]
    ['A', 231.0, 231000.0, 0, 51.1, False]
    """
    lots = Pool.of(tests, ea, use_rise_c, test_rise_c, conventions, lowest_ea)
    heading, kind = "Process", "process"
    if by is not None:
        lots, heading, kind = _grouped(lots, tests, by)
    (whole, hottest), temps = pool_in_use(lots, None, profile, use_voltage, beta), sorted(temps_c)
    junctions = [whole.junction("temps_c", t) for t in temps]
    levels = [confidence] if other_confidence is None else list(dict.fromkeys([confidence, other_confidence]))
    whole.check(junctions[-1])
    pools = whole.by_process() if by is None else whole.groups(kind)
    processes = _processes(whole, pools, junctions, levels, None if profile is None else hottest, by is not None)
    found, curve = processes[-1].disagreement, temperatures_around(*temps)
    # The answer has the first and the last column, or the odd group's first.
    pool, column = (found.odd.pool, 0) if found else (whole, -1)
    if profile is None:
        quoted, where = service(pool, junctions[column], confidence), f"at {show(temps[column])} °C"
    else:
        quoted, where = service(pool, hottest, confidence), "over the mission profile"
    top_c = junctions[-1] if profile is None else max(junctions[-1], hottest)
    drawn = processes if by or len(processes) <= 6 else processes[-1:]
    layout = wording.Layout(heading, kind, by is not None, temps, levels, period_hours)
    return FitTable(
        headline=Headline(bound_label(found, where), quoted.rate.safe_fit, "FIT"),
        findings=[
            *wording.process_findings(processes),
            *pool_findings(whole, top_c, min(levels)),
            *([] if profile is None else ppm_findings(quoted, period_hours)),
        ],
        words=lambda r: wording.fit_table(r.headline, quoted, where, processes, layout, top_c),
        temps_c=curve,
        fits=tuple((p.name, p.pool.steady().fit(curve + use_rise_c, confidence)) for p in drawn),
        safe_fits=tuple((p.name, p.pool.steady().safe_fit(curve + use_rise_c, confidence)) for p in drawn),
        profile_fits=tuple((p.name, p.means[0].rate.safe_fit) for p in processes if p.means),
        bounds=tuple(
            (p.label, p.means[0].rate.safe_fit if p.means else float(p.safe_fits[0][column])) for p in processes
        ),
        where=where,
        columns=wording.columns(processes, layout),
    )


def _grouped(pool: Pool, tests: pd.DataFrame, by: str) -> tuple[Pool, str, str]:
    """The pool, the heading of its groups, and the column of its lots that names them."""
    column = column_named(tests, by)
    names = group_names(tests[column]).array[pool.lots.index]
    if (many := len(names.unique())) > _MOST_GROUPS:
        raise InputError(f"gives {many:,} groups, and a table holds {_MOST_GROUPS:,}. Choose another column.", "by")
    heading = capital(next((header for header, name in headers_of(tests).items() if name == column), column))
    if column in ("process", "device"):
        return pool, heading, column
    return replace(pool, lots=pool.lots.assign(group=names)), heading, "group"


def _processes(
    whole: Pool, pools: dict[str, Pool], junctions: list[float], levels: list[float], hottest: float | None, apart: bool
) -> list[wording.Process]:
    """A process is tested within itself only once the whole has failed, so that false alarms do not add up.

    Groups that are quoted `apart` are always tested, since the whole may hide one odd lot among many.
    """
    overall = disagreement(whole)
    found = [disagreement(pool, FALSE_ALARMS / len(pools)) if overall or apart else None for pool in pools.values()]
    return [
        wording.Process(
            name=name,
            pool=pool,
            fits=[pool.steady().fit(junctions, level) for level in levels],
            safe_fits=[pool.steady().safe_fit(junctions, level) for level in levels],
            first=pool.rate(junctions[0] if hottest is None else hottest, levels[0]),
            means=[] if hottest is None else [service(pool, hottest, level) for level in levels],
            disagreement=odd,
        )
        for (name, pool), odd in zip([*pools.items(), ("All lots", whole)], [*found, overall], strict=True)
    ]


class EnergySweep(Result):
    """`fit` and `fits` are by Eq. 6. `safe_fit` and `safe_fits` are the gamma bound.

    The `quoted` ones are the same, but for the odd group alone if the lots disagree.
    """

    headline: Headline
    ea: float
    fit: float
    safe_fit: float
    energies: Array
    fits: Array
    safe_fits: Array
    quoted_fit: float
    quoted_fits: Array


@method("How far the answer moves with Ea", INTERSIL, with_usual_temperature)
def energy_sweep(
    tests: LifeTests,
    *,
    use_c: q.AirOrJunction | None = None,
    confidence: Confidence = 0.6,
    ea: q.DefaultEnergy = 0.7,
    use_rise_c: q.UseRise = 0,
    test_rise_c: q.RiseOnTest = 0,
    conventions: Constants = "exact",
    lowest_ea: q.LowestEnergy | None = None,
    use_voltage: q.UseVoltage | None = None,
    beta: q.Beta | None = None,
    profile: MissionProfile | None = None,
) -> EnergySweep:
    """The failure rate as the default activation energy moves 0.1 eV either way, and further."""
    lots = Pool.of(tests, ea, use_rise_c, test_rise_c, conventions, lowest_ea)
    pool, junction = pool_in_use(lots, use_c, profile, use_voltage, beta)
    found, rate = disagreement(pool), pool.rate(junction, confidence)
    quoted, energies = found.odd.pool if found else pool, np.linspace(min(0.3, ea), max(1.2, ea), 19)
    near = {e: quoted.rate(junction, confidence, e) for e in (ea - 0.1, ea, ea + 0.1)}
    safe_fits = np.array([pool.safe_fit(junction, confidence, e) for e in energies])
    return EnergySweep(
        headline=Headline(bound_label(found, f"at {show(ea)} eV"), near[ea].safe_fit, "FIT"),
        findings=[
            *disagreeing(found),
            *pool_findings(pool, junction, confidence),
            *([summed_note(f"{show(rate.fit)} FIT")] if rate.differs else []),
        ],
        words=lambda result: wording.energy_sweep(result.headline, pool, near, found),
        ea=ea,
        fit=rate.fit,
        safe_fit=rate.safe_fit,
        energies=energies,
        fits=np.array([pool.fit(junction, confidence, e) for e in energies]),
        safe_fits=safe_fits,
        quoted_fit=near[ea].safe_fit,
        quoted_fits=np.array([quoted.safe_fit(junction, confidence, e) for e in energies]) if found else safe_fits,
    )


class OtherTemperatures(NamedTuple):
    """`fits` has a bound at each of `temps_c`, by confidence. `remarks` say how to read them, and what is lacking."""

    temps_c: Sequence[float]
    fits: dict[float, list[float]]
    remarks: list[str]


def at_other_temperatures(
    result: Result, temps_c: Sequence[float], levels: Sequence[float]
) -> OtherTemperatures | None:
    """The headline of a failure rate, if use were steady at each temperature. None for any other result."""
    given: dict[str, Any] = dict(result.call.inputs) if result.call else {}
    rise = given.get("use_rise_c")
    heating = [f"The junction is {show(rise)} °C hotter than each of these temperatures."] if rise else []
    if given and isinstance(result, VendorRate):
        known = [level for level in levels if given["failures"] is not None or level >= given["confidence"]]
        steady = partial(vendor_rate, **{name: value for name, value in given.items() if name != "profile"})
        remarks = heating + [
            f"The figure at {percent(c)} "
            + (
                "assumes no failure, which is the worst case."
                if c in known
                else "needs the vendor's number of failures."
            )
            for c in levels
            if given["failures"] is None and c != given["confidence"]
        ]
        return OtherTemperatures(
            temps_c, {c: [steady(use_c=t, other_confidence=c).fit for t in temps_c] for c in known}, remarks
        )
    if not given or not isinstance(result, FailureRate | EnergySweep):
        return None
    whole, _ = pool_of_call(given)
    pool = (found.odd.pool if (found := disagreement(whole)) else whole).steady()
    tested = [t for t in temps_c if t + pool.use_rise_c <= pool.exposure[0][-1]]
    said = {
        "These figures are for the odd group alone.": found,
        "They hold at the highest voltage of the profile.": given["profile"] is not None and given["beta"] is not None,
        "No figure is given where the junction is hotter than in every test.": len(tested) < len(temps_c),
    }
    fits = {c: [float(pool.safe_fit(t + pool.use_rise_c, c)) for t in tested] for c in levels}
    return OtherTemperatures(tested, fits, heating + [text for text, holds in said.items() if holds])
