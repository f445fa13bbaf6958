"""The GaAs chapter's three-temperature test, simulated so that the truth is known."""

from dataclasses import replace
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from scipy.special import ndtri

from relnb.core.checks import POSITIVE, Array, InputError, Range
from relnb.core.content import USUAL
from relnb.core.declarations import Arg, Like
from relnb.core.digits import count, percent, precise, show, three_digits
from relnb.core.result import Cell, Figure, Ground, Headline, Result, Step, Table, Words, method
from relnb.methods.conventions import GAAS
from relnb.methods.laws.arrhenius import kelvin_slip
from relnb.methods.life import fit_grounds as grounds
from relnb.methods.life import fit_wording
from relnb.methods.life.arguments import Confidence
from relnb.methods.life.engine.fit_inputs import FitInputs
from relnb.methods.life.engine.interval import Interval
from relnb.methods.life.engine.likelihood import Lives
from relnb.methods.life.engine.nominal_limits import claim_of
from relnb.methods.life.fit import fitted
from relnb.methods.life.gaas_formulas import (
    TRUE_MEDIAN,
    ChannelC,
    Sigma,
    TrueEnergy,
    arrhenius_line,
    line_medians,
    slope_step,
)
from relnb.methods.life.in_use.probability_plot import Series, positions
from relnb.methods.life.simulated_data import (
    GAAS_TEMPS_C,
    LEG_UNITS,
    gaas_log_lives,
    gaas_log_median,
    per_kt,
    simulated_gaas,
)
from relnb.methods.quantities import RunNumber

_REPEATS = Range("a whole number from 10 to 2,000", 10, 2000, whole=True)
_RUNS = Range("a whole number from 1 to 200", 1, 200, whole=True)
_LEG_NAMES = [f"{show(t)} °C" for t in GAAS_TEMPS_C]
_IN_THEORY = "The standard deviation of Ea in theory, with x = 1/(kT). The simulated tests differ from it by chance"
_CHAPTER = "A line through the legs' medians needs every unit to have failed, and gives each leg equal weight."

LegUnits: TypeAlias = Annotated[int, Arg(LEG_UNITS, "Units in each leg", help="A leg is the group at one temperature.")]
TrueSigma: TypeAlias = Annotated[Sigma, Like(label="True sigma")]
StopHours: TypeAlias = Annotated[
    float, Arg(POSITIVE, "Stop the ovens at", "h", "Units that still work then are survivors.")
]
Runs: TypeAlias = Annotated[int, Arg(_RUNS, "Tests so far", help="Press Play to watch the tests come in.")]
Repeats: TypeAlias = Annotated[int, Arg(_REPEATS, "Experiments", help="Each experiment is a new test with three legs.")]


class Line(NamedTuple):
    """A line through `logs` at `temps_c`. The first of its `medians` is the one in use."""

    temps_c: Array
    logs: Array
    ea: float
    medians: Array


def failed_means(logs: Array, failed: Array) -> Array:
    """Σ ln t / failures, over the failed units of each leg. It leaves the survivors out, so it runs short."""
    return np.asarray((logs * failed).sum(axis=1) / failed.sum(axis=1))


def slope_scatter(sigma: float, units: int, squares: float) -> float:
    """σ / √(N × Σ(x − x̄)²), with x = 1/kT: the standard deviation of Ea."""
    return float(sigma / np.sqrt(units * squares))


def lognormal_leg(name: str, logs: Array) -> Series:
    """The points and the line of a leg in which every unit failed."""
    lives, ends = np.exp(logs), np.array([0.001, 0.999])
    points = positions(Lives(lives, lives, np.ones(len(lives)), np.zeros(len(lives), int)))
    return Series(name, *points, np.exp(logs.mean() + logs.std(ddof=1) * ndtri(ends)), ends)


class ThreeLegs(Result):
    medians: Array
    legs: tuple[Series, ...]


@method("Three temperatures on lognormal paper", GAAS)
def three_temperatures(
    *, units: LegUnits = 20, ea: TrueEnergy = 1.6, sigma: TrueSigma = 0.5, seed: RunNumber = 6
) -> ThreeLegs:
    """Each simulated leg's own median and sigma, with `units` in each and all run to failure."""
    logs = gaas_log_lives(units, ea, sigma, seed)[0]
    medians, sigmas, legs = np.exp(logs.mean(axis=1)), logs.std(axis=1, ddof=1), map(lognormal_leg, _LEG_NAMES, logs)

    def words(_: ThreeLegs) -> Words:
        columns = "Channel (°C)", "Median (h)", "True median (h)", "Sigma"
        rows = np.c_[GAAS_TEMPS_C, medians, np.exp(gaas_log_median(ea, GAAS_TEMPS_C)), sigmas].tolist()
        return Words(
            answer=f"In this simulated test the median life falls from {three_digits(medians[0])} h at {_LEG_NAMES[0]} "
            f"to {three_digits(medians[2])} h at {_LEG_NAMES[2]} (estimates, without limits).",
            figures=[Figure(f"Median at {name}", m, "h") for name, m in zip(_LEG_NAMES, medians, strict=True)],
            grounds=[TRUE_MEDIAN],
            tables=[Table("Each leg by itself", columns, rows)],
            working=[
                Step(f"Median at {name}", f"exp(Σ ln t / N) = exp({precise(own.sum())} / {units})", m, "h")
                for name, own, m in zip(_LEG_NAMES, logs, medians, strict=True)
            ],
            assumptions=[
                "The i-th of N failures is drawn at (i − 0.5) / N. Sigma is the standard deviation "
                "of ln t. Parallel lines suggest one mechanism."
            ],
        )

    headline = Headline(f"Median at {_LEG_NAMES[0]}", medians[0], "h")
    return ThreeLegs(headline=headline, words=words, medians=medians, legs=tuple(legs))


class MedianLine(Result):
    """`lines` holds each method's medians at `line_c`. `finished` marks legs with no survivor.

    Only maximum likelihood gives limits. `earlier` has a row for each earlier test: its median in use and at `line_c`.
    """

    ea: float
    use_c: float
    use_hours: float
    temps_c: Array
    medians: Array
    finished: np.ndarray
    line_c: Array
    lines: dict[str, Array]
    earlier: Array
    ea_limits: Interval | None = None
    use_limits: Interval | None = None
    hours_without_survivors: float | None = None


@method("Medians on an Arrhenius line", GAAS)
def median_line(
    *,
    units: LegUnits = 20,
    ea: TrueEnergy = 1.6,
    sigma: TrueSigma = 0.5,
    use_c: ChannelC = 150,
    seed: RunNumber = 6,
    runs: Runs = 1,
) -> MedianLine:
    """The chapter's way: a median for each leg, then a line through them to `use_c`. It gives the last of `runs`."""
    (*before, means), at_c = gaas_log_lives(units, ea, sigma, seed, runs).mean(axis=2), _line_c(use_c)
    line, true = _line(GAAS_TEMPS_C, means, at_c), np.exp(gaas_log_median(ea, at_c))
    hours = line.medians[0]

    def words(_: MedianLine) -> Words:
        x_use, x_mean = per_kt(at_c)[0], per_kt(GAAS_TEMPS_C).mean()
        formula = f"exp[{precise(means.mean())} + {precise(line.ea)} × ({precise(x_use)} − {precise(x_mean)})]"
        return Words(
            answer=f"The line through the simulated medians gives {show(line.ea, 3)} eV and a median life "
            f"of {three_digits(hours)} h at {show(use_c)} °C (estimates, without limits).",
            figures=[
                Figure("Ea from the line", line.ea, "eV"),
                Figure("True Ea", ea, "eV"),
                Figure("Median in use", hours, "h"),
                Figure("True median", true[0], "h"),
            ],
            grounds=[TRUE_MEDIAN],
            working=[slope_step(GAAS_TEMPS_C, means, line.ea), Step("Median in use", formula, hours, "h")],
            assumptions=[_CHAPTER, "The same mechanism ends the life in use as on test."],
        )

    return MedianLine(
        headline=Headline("Median in use", hours, "h"),
        findings=kelvin_slip("use temperature", use_c),
        words=words,
        ea=line.ea,
        use_c=use_c,
        use_hours=hours,
        temps_c=GAAS_TEMPS_C,
        medians=np.exp(means),
        finished=np.ones(3, dtype=bool),
        line_c=at_c[1:],
        lines={"Truth": true[1:], "Fitted line": line.medians[1:]},
        earlier=np.reshape([_line(GAAS_TEMPS_C, each, at_c).medians for each in before], (-1, 3)),
    )


@method("A test stopped early, by maximum likelihood", GAAS)
def unfinished_test(
    *,
    stop_hours: StopHours = 4000,
    units: LegUnits = 20,
    ea: TrueEnergy = 1.6,
    sigma: TrueSigma = 0.5,
    use_c: ChannelC = 150,
    confidence: Confidence = 0.9,
    seed: RunNumber = 6,
) -> MedianLine:
    """The same lives stopped at `stop_hours`: likelihood, beside medians of the failures alone."""
    logs, at_c = gaas_log_lives(units, ea, sigma, seed)[0], _line_c(use_c)
    failed = _failed_by(logs, stop_hours)
    seen, finished = failed.any(axis=1), np.all(failed, axis=1)
    data = simulated_gaas(units=units, ea=ea, sigma=sigma, seed=seed, stop_hours=stop_hours)
    with np.errstate(all="ignore"):
        model = fitted(FitInputs(data, "lognormal", {"temp_c": "arrhenius"}), confidence, False)
        hours, ends = model.life_with_limits(0.5, "likelihood", {"temp_c": use_c})
    best_ea, ea_limits, claim = (
        model.coefficients["temp_c"],
        model.interval("ea"),
        claim_of(model.estimate, confidence, "likelihood"),
    )
    naive = _line(GAAS_TEMPS_C[seen], failed_means(logs[seen], failed[seen]), at_c)
    true, likeliest = np.exp([gaas_log_median(ea, at_c), model.estimate.location(at_c[:, None])])
    rows: list[list[Cell]] = [
        ["Truth", ea, true[0]],
        ["Maximum likelihood", best_ea, hours],
        ["A common mistake: survivors left out", naive.ea, naive.medians[0]],
    ]
    if finished.sum() == 2:
        two = _line(GAAS_TEMPS_C[finished], logs[finished].mean(axis=1), at_c)
        rows.append(["Medians of the two finished legs", two.ea, two.medians[0]])

    def words(_: MedianLine) -> Words:
        mistake = "The mistake: a line through the medians, with the survivors left out"
        # Unnamed, or the fitted Ea and sigma would take the rows of the true ones.
        found = [replace(row, name="") for row in grounds.fit_grounds(model.estimate, model.coefficients)]
        return Words(
            answer=grounds.followed(
                f"With {count(int((~failed).sum()), 'simulated unit')} still running, maximum likelihood gives a "
                f"median life of {three_digits(hours)} h at {show(use_c)} °C {grounds.limits_text(claim, ends)}.",
                *grounds.doubt_sentences(claim)[-1:],
            ),
            figures=[
                Figure("Ea by likelihood", best_ea, "eV"),
                Figure(f"Its {percent(confidence)} limits", ea_limits.text(), "eV"),
                Figure("Ea with survivors left out", naive.ea, "eV"),
            ],
            grounds=[
                TRUE_MEDIAN,
                *grounds.shared_grounds(model.estimate.problem, {}),
                *found,
                Ground("Limits", claim.title, origin=USUAL),
            ],
            tables=[Table("Side by side", ("Method", "Ea (eV)", "Median in use (h)"), rows)],
            working=[
                *fit_wording.working(model),
                slope_step(naive.temps_c, naive.logs, naive.ea)._replace(label=mistake),
            ],
            assumptions=[_CHAPTER, *model.assumptions],
        )

    return MedianLine(
        headline=Headline("Median in use, by likelihood", hours, "h"),
        findings=[*kelvin_slip("use temperature", use_c), *model.findings, *claim.findings],
        words=words,
        ea=best_ea,
        ea_limits=ea_limits,
        use_limits=ends,
        hours_without_survivors=naive.medians[0],
        earlier=np.empty((0, 3)),
        use_c=use_c,
        use_hours=hours,
        temps_c=naive.temps_c,
        medians=np.exp(naive.logs),
        finished=finished[seen],
        line_c=at_c[1:],
        lines={"Truth": true[1:], "Maximum likelihood": likeliest[1:], "Survivors left out": naive.medians[1:]},
    )


class Scatter(Result):
    """One estimate of Ea and of the median in use from each repeat. `ea_range` holds the middle 90 %."""

    eas: Array
    use_hours: Array
    true_ea: float
    true_hours: float
    ea_range: Array


@method("The experiment repeated", GAAS)
def repeat_experiment(
    *,
    repeats: Repeats = 200,
    units: LegUnits = 20,
    ea: TrueEnergy = 1.6,
    sigma: TrueSigma = 0.5,
    use_c: ChannelC = 150,
    seed: RunNumber = 6,
) -> Scatter:
    """How the estimates scatter. With every unit failed, the line is also the likelihood's fit."""
    eas, intercepts = arrhenius_line(GAAS_TEMPS_C, gaas_log_lives(units, ea, sigma, seed, repeats).mean(axis=2))
    use = np.array([use_c])
    hours, true = np.exp(intercepts + eas * per_kt(use)), np.exp(gaas_log_median(ea, use))[0]
    ea_range, (short, long) = np.quantile([eas, hours], [0.05, 0.95], axis=1).T
    headline = Headline("Longest ÷ shortest life in 90 % of the tests", long / short)

    def words(_: Scatter) -> Words:
        squares = 3 * per_kt(GAAS_TEMPS_C).var()
        formula = f"σ / √(N Σ(x − the average of x)²) = {precise(sigma)} / √({units} × {precise(squares)})"
        return Words(
            answer=f"In 90 % of {count(repeats, 'simulated test')}, Ea came out from {show(ea_range[0], 3)} to "
            f"{show(ea_range[1], 3)} eV. The median at {show(use_c)} °C ran from {three_digits(short)} to "
            f"{three_digits(long)} h, a factor of {headline.number}.",
            figures=[
                Figure("True Ea", ea, "eV"),
                Figure("Standard deviation of Ea", eas.std(ddof=1), "eV"),
                Figure("True median in use", true, "h"),
                Figure("Longest ÷ shortest life in that range", headline.value),
            ],
            grounds=[TRUE_MEDIAN],
            working=[Step(_IN_THEORY, formula, slope_scatter(sigma, units, squares), "eV")],
            assumptions=[_CHAPTER],
        )

    findings = kelvin_slip("use temperature", use_c)
    return Scatter(
        headline=headline,
        findings=findings,
        words=words,
        eas=eas,
        use_hours=hours,
        true_ea=ea,
        true_hours=true,
        ea_range=ea_range,
    )


def _line_c(use_c: float) -> Array:
    """The use temperature, then the ends of a line that holds it and the legs."""
    return np.array([use_c, min(use_c, GAAS_TEMPS_C[0]), max(use_c, GAAS_TEMPS_C[-1])])


def _failed_by(logs: Array, stop: float) -> Array:
    """Which units have failed. A line needs failures in two legs."""
    failed: Array = np.exp(logs) <= stop
    if failed.any(axis=1).sum() < 2:
        needed = np.ceil(np.exp(np.sort(logs.min(axis=1))[1]))
        raise InputError(
            f"is too short. A line needs failures in two legs, and in this run that takes {show(needed)} h.",
            "stop_hours",
        )
    return failed


def _line(temps_c: Array, logs: Array, at_c: Array) -> Line:
    return Line(temps_c, logs, *line_medians(temps_c, logs, at_c))
