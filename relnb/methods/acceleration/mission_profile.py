"""A mission profile, as time on test."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from relnb.core.arguments import MissionProfile
from relnb.core.checks import CELSIUS, Array, InputError
from relnb.core.digits import percent, precise, round_up, show
from relnb.core.findings import Finding, warning
from relnb.core.phrases import capital, listed, quoted
from relnb.core.result import Cell, Figure, Headline, Result, Step, Table, Words, method
from relnb.methods.acceleration import doubts, grounds
from relnb.methods.acceleration import quantities as q
from relnb.methods.acceleration.factor import USE_HEAT_ALONE, model_grounds
from relnb.methods.acceleration.models import (
    ARGUMENTS,
    CYCLES,
    MECHANISMS,
    POWERED,
    Condition,
    Levels,
    Mechanism,
    Setting,
    condition,
    factor_of,
    setting_of,
    whole_ageing,
)
from relnb.methods.acceleration.voltage_credit import credit_of, without_credit
from relnb.methods.conventions import IEC, conventions_of
from relnb.methods.laws.arrhenius import kelvin_slip
from relnb.methods.laws.voltage_law import disbelief, overdriven
from relnb.methods.profile_checks import Profile, like_shares, profile_columns, shares_as_hours
from relnb.methods.quantities import Constants, Energy

NO_AIR = warning("no-air-temperature", "A profile gives no air temperature, so humidity is taken at the junction's.")
_ROWS_WORKED, _ROWS_DRAWN = 12, 10
_ORDINARY_DECADES = 30


def unit_of(clock: str) -> str:
    return "cycles" if clock == CYCLES else "h"


def counted(rows: Profile, clock: str) -> Array:
    """Each row's powered hours, calendar hours or cycles."""
    amount = rows["cycles" if clock == CYCLES else "hours"]
    return np.asarray(amount * rows["powered"] if clock == POWERED else amount)


def time_on_test(amount: Array, setting: Setting, use: Condition, test: Condition, conventions: str) -> Array:
    """t / AF: what each row's hours or cycles are worth on test."""
    return np.asarray(amount * whole_ageing(setting, use, test, conventions))


def in_use(rows: Profile, clock: str, setting: Setting) -> tuple[Array, Condition]:
    """The hours or cycles of the rows that count, and their conditions."""
    amount = counted(rows, clock)
    live = amount > 0
    if not live.any():
        raise InputError(f"The profile has no {clock}, and this mechanism ages by them.")
    use = {column: rows[column][live] for term, _ in setting for column in term.columns}
    for column, values in use.items():
        if np.isnan(values).any():
            row = int(np.flatnonzero(live)[np.isnan(values).argmax()])
            raise InputError(f"is blank, and this model needs it for {clock}.", column, row)
    return amount[live], use


def damp_at_junction(profile: pd.DataFrame, rows: Profile) -> Iterator[Finding]:
    lacking = np.isnan(CELSIUS.column(profile, "ambient_c", blank=True))
    if labels := list(rows["label"][lacking & (counted(rows, POWERED) > 0) & (rows["humidity_pct"] > 0)]):
        yield NO_AIR(
            f"The profile has no air temperature for {listed(map(quoted, labels), 1)}, so the humidity is taken at the "
            "junction temperature. That can overstate the moisture many times. Add a column for the air temperature."
        )


class Exposure(NamedTuple):
    """For each row of a profile: the hours or cycles that count, and their worth on test."""

    labels: Array
    counted: Array
    on_test: Array
    setting: Setting
    use: Condition
    test: Condition
    conventions: str

    def working(self) -> list[Step]:
        live, steps, sums = np.flatnonzero(self.counted > 0), list[Step](), []
        for at in np.flatnonzero(self.on_test[live])[:_ROWS_WORKED]:
            row, use = live[at], {column: float(levels[at]) for column, levels in self.use.items()}
            own = factor_of(self.setting, use, self.test, self.conventions).steps
            steps += (s._replace(label=f"{self.labels[row]}: {s.label[0].lower()}{s.label[1:]}") for s in own)
            sums.append(f"{precise(self.counted[row])} / {precise(self.counted[row] / self.on_test[row])}")
        more = ["… (each row alike)"] if np.count_nonzero(self.on_test) > len(sums) else []
        return [*steps, Step("One life, on test", " + ".join(sums + more), self.on_test.sum())]


def exposure(
    rows: Profile, clock: str, setting: Setting, test: Condition, conventions: str, use: Condition
) -> Exposure:
    """Damage adds up: each row brings its hours or cycles over its acceleration. `use` is as `in_use` gives it."""
    amount = counted(rows, clock)
    live, on_test = amount > 0, np.zeros(len(amount))
    on_test[live] = time_on_test(amount[live], setting, use, test, conventions)
    if not on_test.any():
        raise InputError("No row of the profile ages this mechanism: its stress is 0 in each.")
    found, aged = Exposure(rows["label"], amount, on_test, setting, use, test, conventions), on_test > 0
    if (np.abs(np.log10(on_test[aged]) - np.log10(amount[aged])) > _ORDINARY_DECADES).any():
        found.working()  # It refuses a factor that is beyond the range of a number.
    return found


class Mission(Result):
    """`on_test` is in hours, or in cycles for a mechanism that counts them.

    `heat_alone` is that time without a credit for voltage that is not believed, and else None.
    """

    on_test: float
    heat_alone: float | None = None
    factor: float
    labels: tuple[str, ...]
    time_shares: Array
    damage_shares: Array


@method("A mission profile on test", IEC, unchecked=ARGUMENTS)
def equivalent_test(
    profile: MissionProfile,
    *,
    mechanism: q.MechanismKey = "tddb",
    ea: Energy | None = None,
    exponent: q.Exponent = None,
    dwell: q.Dwell = None,
    stress_c: q.StressHeat = None,
    stress_voltage: q.StressVoltage = None,
    stress_field: q.StressField = None,
    stress_current: q.StressCurrent = None,
    stress_humidity_pct: q.StressHumidity = None,
    stress_swing_c: q.StressSwing = None,
    stress_cycles_per_day: q.StressCycles = None,
    conventions: Constants = "exact",
) -> Mission:
    """The test time that ages a mechanism as much as the whole profile does."""
    chosen, rows = MECHANISMS[mechanism], profile_columns(profile)
    setting = setting_of(chosen, {"ea": ea, "exponent": exponent, "dwell": dwell})
    on_test = Levels(
        stress_c,
        stress_voltage,
        stress_field,
        stress_current,
        stress_humidity_pct,
        stress_swing_c,
        stress_cycles_per_day,
    )
    test, (hours, use) = condition("stress", chosen, on_test), in_use(rows, chosen.clock, setting)
    aged = exposure(rows, chosen.clock, setting, test, conventions, use)
    total, volts = float(aged.on_test.sum()), np.fmax.reduce(rows["voltage"])
    credit, raised = credit_of(setting, use, test, hours), without_credit(use, test)
    alone = None if credit.believed else float(time_on_test(hours, setting, raised, test, conventions).sum())
    label, life = ("One life on test", total) if alone is None else ("One life on test, by heat alone", alone)
    whole = aged.counted if chosen.clock == CYCLES else rows["hours"]
    drawn = np.sort(np.argsort(-aged.on_test, kind="stable")[:_ROWS_DRAWN])
    return Mission(
        headline=Headline(label, life, unit_of(chosen.clock), needed=True),
        findings=[
            *disbelief(credit, USE_HEAT_ALONE),
            *doubts.outside_range(chosen, setting, volts),
            *overdriven(volts, test.get("voltage")),
            *doubts.on_current(use, test),
            *kelvin_slip("use temperature", float(np.nan_to_num(rows["temp_c"]).max())),
            *kelvin_slip("test temperature", test.get("temp_c", test.get("ambient_c", 0))),
            *like_shares(None if chosen.clock == CYCLES else shares_as_hours(rows)),
            *(damp_at_junction(profile, rows) if "ambient_c" in use else ()),
            *conventions_of(conventions).cautions,
        ],
        words=lambda result: _words(result, chosen, aged),
        on_test=total,
        heat_alone=alone,
        factor=aged.counted.sum() / total,
        labels=tuple(aged.labels[drawn]),
        time_shares=whole[drawn] / whole.sum(),
        damage_shares=aged.on_test[drawn] / total,
    )


def _words(result: Mission, mechanism: Mechanism, aged: Exposure) -> Words:
    clock, unit, total, worst = mechanism.clock, unit_of(mechanism.clock), result.on_test, aged.on_test.argmax()
    equal = f"The profile's {show(aged.counted.sum())} {clock} equal {grounds.headline(result).text} on test"
    life = Figure(f"{capital(clock)} in use", aged.counted.sum())
    if result.heat_alone is None:
        share = percent(aged.on_test[worst] / total, 3)
        answer = (
            f"{equal} at {grounds.levels(aged.test)}. The row {grounds.named([aged.labels[worst]], 5)} "
            f"does the most harm: {share}."
        )
        figures = [
            Figure("One life on test, rounded up", round_up(total), unit),
            life,
            Figure("Mean acceleration", result.factor),
        ]
    else:
        answer = (
            f"{equal} by heat alone. The model gives {show(total)} h with the voltage, which is not to be believed."
        )
        figures = [Figure("One life, by heat alone", round_up(result.heat_alone), "h"), life]
    each = zip(aged.labels, aged.counted, aged.on_test, strict=True)
    rows: list[list[Cell]] = [[label, a, a / t if t else "–", t, 100 * (t / total)] for label, a, t in each]
    columns = "Row", capital(clock), "Acceleration", f"On test ({unit})", "Share (%)"
    return Words(
        answer=answer,
        figures=figures,
        grounds=model_grounds(result, mechanism, aged.setting),
        tables=[Table("Row by row", columns, rows, folded=True)],
        working=aged.working(),
        assumptions=["The damage from the rows adds up, and their order does not matter.", grounds.SAME_MECHANISM],
    )
