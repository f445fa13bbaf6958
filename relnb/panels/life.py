"""The panels of lesson 5, and the life-data dashboard."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from relnb.core.declarations import declarations
from relnb.course import examples
from relnb.methods import life
from relnb.methods.life.table_checks import LIFE_COLUMNS
from relnb.panels.further import life as further_life
from relnb.panels.shared import cycling_fields as cycles
from relnb.panels.shared.common_fields import degrees, duration, folded, like
from relnb.panels.shared.mechanism_fields import mechanism_fields
from relnb.plots.steps.life import slope_alone
from relnb.tables import DRIFT, LIFE_DATA, Kind
from relnb.widgets.argument_fields import Argument
from relnb.widgets.dashboard import Dashboard
from relnb.widgets.fields import Field, Seed, TextLine, decades, steps
from relnb.widgets.panel import Panel
from relnb.widgets.tables.table_field import Rows

_UNITS = Argument("units", slider=decades(3, 200))
_EA = Argument("ea", slider=steps(1.2, 1.9, 0.05))
_SIGMA = Argument("sigma", slider=steps(0.1, 1.5, 0.05))
_CHANNEL = degrees("use_c", 150, 85, 200)
_SEED = Seed(value=5)
_LIMITS = Argument("confidence", slider=steps(50, 99, 1))


def channel() -> Panel:
    fields = [
        Argument("error_c", slider=steps(-25, 25, 1)),
        degrees("base_c", 175, 100, 225),
        Argument("power_w", slider=steps(0.1, 3, 0.1)),
        Argument("theta_c_per_w", slider=steps(10, 120, 5)),
        _EA,
        _CHANNEL,
    ]
    return Panel("Channel temperature, and an error in it", life.channel_temperature, fields, complete=True)


def three_temperatures() -> Panel:
    return Panel("Three legs on lognormal paper (simulated)", life.three_temperatures, [_UNITS, _EA, _SIGMA, _SEED])


def median_line() -> Panel:
    fields = [_CHANNEL, _UNITS, _EA, _SIGMA, _SEED, Argument("runs", slider=steps(1, 30, 1), plays=True)]
    return Panel("The medians on an Arrhenius line (simulated)", life.median_line, fields)


def median_limits() -> Panel:
    return Panel("Limits on a median", life.median_limits, [_UNITS, _SIGMA, duration("median_hours", 1000), _LIMITS])


def median_and_mean() -> Panel:
    median = duration("median_hours", 1_000_000, 10_000, 100_000_000)
    return Panel("Median against mean", life.median_and_mean, [_SIGMA, median])


def unfinished_test() -> Panel:
    fields = [duration("stop_hours", 4000, 1000, 30_000), _UNITS, _SEED, *folded(_EA, _SIGMA, _CHANNEL, _LIMITS)]
    return Panel("A test stopped early (simulated)", life.unfinished_test, fields)


def repeat_experiment() -> Panel:
    fields = [_UNITS, _SIGMA, _EA, Argument("repeats", slider=decades(20, 1000)), _SEED, *folded(_CHANNEL)]
    return Panel("The same experiment, many times (simulated)", life.repeat_experiment, fields)


_SOLDER = {"cycling_model": "norris-landzberg", "use_swing_c": 60, "use_peak_c": 85, "use_cycles_per_day": 1}
_FOLDS = {"More inputs": ["area_ratio", "known", "leave_out"]}
_HELP = [
    "Paste your data anywhere on the page, or upload a file. Each unit or group needs a time and a status, which is "
    "failed or censored. You can add the number of units, the readout before a failure was found, the temperature, the "
    "voltage or another stress, and each failure's mechanism.",
    "Include every survivor: without them, each life comes out too short. With no failure at all, enter a known shape "
    "under “More inputs” to get a bound. If you tested a small structure, enter the area ratio there.",
    "If you measured a drifting value, paste it under “Drift readings”, and link its times to the fit. The method is "
    "in the lesson on accelerated life.",
]


def _text(table: pd.DataFrame, kind: Kind = LIFE_DATA) -> str:
    """The title line reaches every report, as a note on how the table was read."""
    named = table.rename(columns=lambda name: kind.heading(name, table.columns))
    return "Simulated data\n" + named.to_csv(index=False, float_format="%.6g", lineterminator="\n")


def _only(distribution: str) -> Callable[[Mapping[str, Any]], bool]:
    return lambda typed: typed.get("distribution", "weibull") == distribution


def _varying(typed: Mapping[str, Any]) -> set[str]:
    """The table's stress columns that have several levels."""
    return typed["data"].varying.difference(LIFE_COLUMNS)  # type: ignore[no-any-return]


def _has_voltages(typed: Mapping[str, Any]) -> bool:
    return "voltage" in _varying(typed)


def _names_another(typed: Mapping[str, Any]) -> bool:
    return bool(typed.get("stress", "").strip() or cycles.other_stresses(typed))


def _has_another(typed: Mapping[str, Any]) -> bool:
    return _names_another(typed) or (not cycles.in_cycles(typed) and bool(_varying(typed) - {"temp_c", "voltage"}))


def _is_steady(typed: Mapping[str, Any]) -> bool:
    return cycles.takes("temp_c")(typed) and not cycles.is_solder(typed)


def _fit_fields() -> list[Field]:
    """Whatever carries the life to use is in sight, as soon as the table gives it a part to play."""
    other = declarations(life.life_at_use)["stress"].arg
    return [
        Rows("data", "Life data", "", "Give one row for each failure, readout or group of survivors.", kind=LIFE_DATA),
        Argument("distribution"),
        degrees("use_c", 55, 25, 150, optional=True, usual=None, when=_is_steady),
        Argument("ea", when=lambda typed: _is_steady(typed) or cycles.is_solder(typed)),
        Argument("use_voltage", when=cycles.takes("voltage")),
        Argument("voltage_model", when=_has_voltages),
        TextLine("stress", other.label, None, other.help, when=_has_another),
        Argument("stress_model", when=_names_another),
        Argument("use_stress", when=_names_another),
        *cycles.cycling_fields(),
        Argument("area_ratio"),
        *mechanism_fields(),
        Argument("fraction", slider=decades(0.01, 50)),
        duration("life_hours", 87_600, 1000, 300_000, when=lambda typed: not cycles.in_cycles(typed)),
        _LIMITS,
        *folded(
            Argument("weak"),
            Argument("shape", when=_only("weibull")),
            Argument("sigma", when=_only("lognormal")),
            Argument("limits"),
        ),
    ]


def fit() -> Panel:
    gaas = _text(life.simulated_gaas(stop_hours=4000, seed=5))
    presets: dict[str, Mapping[str, Any]] = {
        "Readouts at three temperatures (simulated)": {"data": _text(life.simulated_readouts())},
        "GaAs, one leg unfinished (simulated)": {"data": gaas, "distribution": "lognormal", "use_c": 150},
        "Temperature and voltage (simulated)": {"data": _text(life.simulated_voltage()), "use_voltage": 3.3},
        "Two mechanisms (simulated)": {"data": _text(life.simulated_mechanisms()), "fraction": 0.001},
        "Burn-in, a weak fraction (simulated)": {
            "data": _text(life.simulated_burn_in()),
            "weak": True,
            "use_c": 125,
            "life_hours": 1000,
        },
    }
    return Panel("Life at use conditions", life.life_at_use, _fit_fields(), presets=presets, complete=True)


def from_data(example: str) -> Panel:
    """The same fit, starting on "burn-in" or "wear-out" data, for a link. `handed_on` says what goes with it."""
    starts: dict[str, Mapping[str, Any]] = {
        "burn-in": {"data": examples.BURN_IN, "use_c": 125, "life_hours": 96, "fraction": 0.0025},
        "wear-out": {"data": _text(life.simulated_readouts())},
    }
    # The plans take β of this law. Early failures have many causes by their nature, and one shape is to cover them.
    usual = {"voltage_model": "exponential", "pooled": example == "burn-in"}
    # The plans need the shape of one Weibull law for the whole population.
    unused = "distribution", "weak", "sigma", "area_ratio", *(field.name for field in cycles.cycling_fields())
    fields = [field for field in _fit_fields() if field.name not in unused]
    fields = [like(f, value=usual[f.name], usual=usual[f.name]) if f.name in usual else f for f in fields]
    title = "Shape and Ea from life data"
    return Panel(title, life.life_at_use, fields, presets={example: starts[example]}).on_screen(title, _FOLDS)


def shape_from_data(example: str) -> Panel:
    """That fit, as a lesson shows it."""
    return from_data(example).teach(
        "confidence",
        figure="Weibull shape",
        say=lambda r: f"The limits of the shape are {r.intervals['shape'].text()}.",
        plot=slope_alone,
    )


def compare() -> Panel:
    own = "distribution", "life_hours", "life_cycles", "cycles_per_year", "shape", "sigma"
    fields = [field for field in _fit_fields() if field.name not in own]
    start = {"Simulated": {"data": _text(life.simulated_readouts())}}
    return Panel("Distributions side by side", life.compare_distributions, fields, presets=start, complete=True)


def drift() -> Panel:
    fields = [
        Rows(
            "data",
            "Drift data",
            _text(life.simulated_drift(), DRIFT),
            "Give one row for each reading, with its unit, time and value.",
            kind=DRIFT,
        ),
        Argument("criterion", slider=decades(1, 50), usual=None),
        Argument("path", value="power"),
    ]
    return Panel("Times to failure from drift readings", life.drift_to_failure, fields, complete=True)


def dashboard() -> Dashboard:
    main = fit().on_screen("Life data", _FOLDS)
    readings = drift().on_screen("Drift readings").feeds(main, data="data")
    main.presets["Solder joints, in cycles (simulated)"] = {"data": examples.SOLDER, "cycles_per_year": 365, **_SOLDER}
    panels, more = [main, compare().on_screen("Compare distributions")], further_life.beside(main)
    return Dashboard("Life data", panels, [readings], other_jobs=more, help=[*_HELP, *further_life.HELP])
