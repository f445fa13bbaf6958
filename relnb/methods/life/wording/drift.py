"""Times to failure from drift, in words. In each mapping of paths the chosen one is first."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from relnb.core.checks import Array
from relnb.core.digits import count, precise, show, span
from relnb.core.result import Cell, Figure, Step, Table
from relnb.methods.life.drift_paths import POWERS, Paths
from relnb.methods.life.drift_residuals import BENDS, NOISY, SCATTERS, Judged
from relnb.methods.life.wording.fit import capital

# The multiple of the time on test beyond which no residuals can vouch for a path.
FAR = 20
# Noise alone can flatten a few slow units, or lift a last reading over the criterion.
MANY_FLAT, LATE = 0.2, 2
ALIKE_TIMES, ALIKE_EA = 0.05, 0.03
NAMES = {
    "line": "a straight line",
    "proportional": "a line through zero",
    "power": "a power law on log axes",
    "power_plain": "a power law on plain axes",
}
_VERDICTS = {
    "": "yes",
    BENDS: "no: they curve away",
    SCATTERS: "no: another is far closer",
    NOISY: "no: noise tilts it",
}
_FAULTS = {
    BENDS: "The drift readings do not follow {}: they curve away from it by more than chance allows.",
    SCATTERS: "The drift readings do not follow {}: another path leaves less than half the scatter.",
    NOISY: "The small drift readings are too noisy for {}, which gives small readings the most weight.",
}


class Units(NamedTuple):
    """Life data, with each unit's `last` reading and its path."""

    life: pd.DataFrame
    times: Array
    failed: Array
    last: Array
    paths: Paths

    @property
    def reach(self) -> Array:
        return np.asarray(self.times / self.last)

    @property
    def jumped(self) -> Array:
        return self.life["start"].notna().to_numpy()


def answer(units: Units, criterion: float, judged: Mapping[str, Judged]) -> str:
    times, path = units.times[units.failed], next(iter(judged))
    after = f", after {span(times.min(), times.max())} h" if len(times) else ""
    exponent = f" with a median exponent of {show(np.median(units.paths.b), 3)}" if path in POWERS else ""
    return (
        f"{len(times):,} of {count(len(units.life), 'unit')} reach {show(criterion)}{after} (fitted times, with no "
        f"confidence margin). This rests on {NAMES[path]}{exponent}; {_beyond(units)}.{_choice(judged)}"
    )


def origin(units: Units, judged: Mapping[str, Judged]) -> str:
    """For the answer of any fit to these times."""
    chosen = next(iter(judged.values()))
    path = NAMES[chosen.path] + ", which does not suit them" * bool(chosen.fault)
    return f"The times come from drift readings, by {path}; {_beyond(units)}.{_choice(judged)}"


def _beyond(units: Units) -> str:
    if not (beyond := int((units.reach > 1).sum())):
        return "no time lies beyond the last reading"
    return f"for {count(beyond, 'unit')} it is extrapolated, up to {show(units.reach.max(), 3)} times the test"


def _choice(judged: Mapping[str, Judged]) -> str:
    """How far the life depends on the path."""
    chosen, *others = judged.values()
    if suited := [other for other in others if not other.fault]:
        return f" Other paths that suit the readings give {_effect(chosen, suited)}."
    return f" No other path suits the readings; they would give {_effect(chosen, others)}." if others else ""


def _effect(chosen: Judged, others: list[Judged]) -> str:
    ratios, eas = [other.ratio for other in others], [other.ea for other in others if other.ea is not None]
    alike = np.abs(np.log(ratios)).max() < ALIKE_TIMES
    lives = (
        "nearly the same lives on test" if alike else f"lives on test {span(min(ratios), max(ratios), 2)} times as long"
    )
    if chosen.ea is None or all(abs(ea - chosen.ea) < ALIKE_EA for ea in eas):
        return lives
    energies = f"{span(min(eas), max(eas), 2)} eV in place of {show(chosen.ea, 2)} eV"
    return f"{lives}, and an Ea of about {energies}, which moves the life in use further"


def figures(units: Units) -> list[Figure]:
    return [
        Figure("Units", len(units.life)),
        Figure("Reach it within the test", int((units.failed & (units.times <= units.last)).sum())),
        Figure("Longest extrapolation", max(float(units.reach.max()), 1), "× the test"),
    ]


def paths_table(judged: Mapping[str, Judged]) -> Table:
    headings = ["Path", "Residual scatter", "Suits the readings", "Life on test ÷ chosen", "Ea (eV)"]
    rows: list[list[Cell]] = []
    for path, one in judged.items():
        fit: list[Cell] = ["none", "too few to tell"] if one.scatter is None else [one.scatter, _VERDICTS[one.fault]]
        rows.append([capital(NAMES[path]), *fit, one.ratio, "" if one.ea is None else one.ea])
    width = len(headings) - all(one.ea is None for one in judged.values())
    return Table("The paths compared, the chosen one first", headings[:width], [row[:width] for row in rows], digits=3)


def table(units: Units) -> Table:
    headings = "Unit", "a", "b", "Last reading (h)", "Time (h)", "Status"
    life, paths = units.life, units.paths
    rows = zip(life["unit"], paths.a, paths.b, units.last, units.times, life["status"], strict=True)
    return Table("Each unit", headings, list(rows), folded=True)


def working(units: Units, path: str, formula: str, criterion: float) -> list[Step]:
    steps, (a, b, crossings, _) = [Step("Path of each unit", "value", formula)], units.paths
    for i in np.flatnonzero(units.times == crossings)[:1]:
        start, slope, level = precise(a[i]), precise(b[i]), precise(criterion)
        crossing = f"({level} / {start})^(1 / {slope})" if path in POWERS else f"({level} − {start}) / {slope}"
        steps.append(Step(f"Unit {units.life['unit'][i]}, for example", crossing, crossings[i], "h"))
    return steps


def assumptions(units: Units) -> list[str]:
    notes = [
        "Each unit keeps to its fitted path beyond its last reading. Times are in hours.",
        "The limits of a later fit omit the error of each path, so their real confidence may be lower than stated.",
        "A ratio of lives is the median over the units. Ea is a least-squares slope through their times.",
    ]
    if not units.failed.all():
        notes.append(_flat(units))
    if units.jumped.any():
        notes.append(_jumped(units))
    if left_out := units.paths.left_out:
        notes.append(f"Log axes cannot hold {count(left_out, 'reading')} of zero or of the wrong sign.")
    return notes


def cautions(units: Units, judged: Mapping[str, Judged]) -> list[str]:
    chosen, *others = judged.values()
    found, typical = [], float(np.median(units.reach))
    if chosen.fault:
        found.append(f"{_FAULTS[chosen.fault].format(NAMES[chosen.path])} {_better(chosen, others)}")
    elif chosen.scatter is None and typical > 1:
        found.append(
            "There are too few drift readings to test the path, yet it is extrapolated beyond them. "
            "Another path may give very different times: read each unit more often."
        )
    if typical > FAR:
        found.append(
            f"The drift is extrapolated far beyond the test: {show(typical, 3)} times its length for a typical "
            "unit. No readings can show that the path still holds so far out."
        )
    if np.mean(~units.failed) > MANY_FLAT:
        found.append(f"{_flat(units)} Check the sign of the criterion.")
    if (units.jumped & (units.paths.hours > LATE * units.last)).any():
        found.append(f"{_jumped(units)} Look for a sudden failure, or try another path.")
    return found


def _better(chosen: Judged, others: list[Judged]) -> str:
    suited = [other for other in others if not other.fault and other.scatter is not None]
    if not suited:
        return "No other path is shown to suit them, so do not rely on times beyond the last reading."
    best = min(suited, key=lambda other: other.scatter or 0)
    advice = "Choose that path" + ", with each value as the change since time 0" * (best.path != "line")
    return f"{capital(NAMES[best.path])} suits them, and gives {_effect(chosen, [best])}. {advice}."


def _flat(units: Units) -> str:
    flat = count(int((~units.failed).sum()), "unit")
    return f"No drift toward the criterion shows in {flat}, counted as surviving to the last reading."


def _jumped(units: Units) -> str:
    return (
        f"The readings pass the criterion but the fitted path does not in {count(int(units.jumped.sum()), 'unit')}, "
        "counted as failing between two readings."
    )
