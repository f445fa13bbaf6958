"""Simulated tables, each from a stated truth. None is a measurement of a real product."""

import numpy as np
import pandas as pd

from relnb.core.checks import POSITIVE, SEED, Array, Range
from relnb.methods.life.engine.fit_inputs import LAWS

GAAS_TEMPS_C = np.array([225.0, 250.0, 275.0])
GAAS_MEDIAN_HOURS = 1000.0
GAAS_EA = Range("an activation energy in the chapter's range, 1.2 to 1.9 eV", 1.2, 1.9)
GAAS_SIGMA = Range("a number from 0.01 to 3", 0.01, 3)
LEG_UNITS = Range("a whole number from 2 to 1,000", 2, 1000, whole=True)
MECHANISMS = {"oxide": (0.4, 3500), "metal": (1, 2500)}  # Ea, and the scale in hours at 150 °C
per_kt = LAWS["arrhenius"].term


def gaas_log_median(ea: float, temps_c: Array) -> Array:
    """The truth: a median of 1,000 h at a channel temperature of 250 °C."""
    return np.asarray(np.log(GAAS_MEDIAN_HOURS) + ea * (per_kt(temps_c) - per_kt(GAAS_TEMPS_C[1])))


def gaas_log_lives(units: int, ea: float, sigma: float, seed: int, repeats: int = 1) -> Array:
    """ln(life) by repeat, leg and unit. More units add to a sample and do not redraw it."""
    draws = _random(seed).standard_normal((repeats, int(LEG_UNITS("units", units)), 3))
    medians = gaas_log_median(GAAS_EA("ea", ea), GAAS_TEMPS_C)
    return np.asarray(medians + GAAS_SIGMA("sigma", sigma) * draws).mT


def simulated_gaas(
    *, units: int = 20, ea: float = 1.6, sigma: float = 0.5, seed: int = 6, stop_hours: float | None = None
) -> pd.DataFrame:
    """Lognormal lives of `units` at each of 225, 250 and 275 °C, run until `stop_hours`."""
    stop = np.inf if stop_hours is None else POSITIVE("stop_hours", stop_hours)
    lives = np.sort(np.exp(gaas_log_lives(units, ea, sigma, seed)[0]))
    return _table(lives, stop, temp_c=GAAS_TEMPS_C)


def simulated_readouts(seed: int = 1) -> pd.DataFrame:
    """77 units at each of three temperatures, read out five times.

    Truth: Weibull shape 2, 0.7 eV, and a scale of 1,500 h at 150 °C.
    """
    temps = np.array([125.0, 150.0, 175.0])
    scales = 1500 * np.exp(0.7 * (per_kt(temps) - per_kt(temps[1])))
    lives = scales[:, None] * _random(seed).weibull(2, (3, 77))
    return _table(lives, 2000, np.array([0.0, 168, 336, 500, 1000, 2000]), temp_c=temps)


def simulated_legs(seed: int, *, ea: float, median_hours: float) -> pd.DataFrame:
    """40 units at each of four temperatures, with readouts. Truth: lognormal, sigma 0.6, and this median at 150 °C."""
    temps = np.array([100.0, 125.0, 150.0, 175.0])
    medians = median_hours * np.exp(ea * (per_kt(temps) - per_kt(temps[2])))
    lives = medians[:, None] * _random(seed).lognormal(0, 0.6, (4, 40))
    return _table(lives, 2000, np.array([0.0, 500, 1000, 2000]), temp_c=temps)


def simulated_lots(seed: int = 1, *, units: int = 10) -> pd.DataFrame:
    """`units` from each of two lots, for 2,000 h. Truth: both are lognormal, with a median of 1,000 h and sigma 0.5."""
    lives = np.ceil(1000 * _random(seed).lognormal(0, 0.5, (int(LEG_UNITS("units", units)), 2))).T
    return _table(lives, 2000, lot=np.array(["Old", "New"]))


def simulated_voltage(seed: int = 1) -> pd.DataFrame:
    """30 units at each of two temperatures and two voltages, for 1,000 h.

    Truth: Weibull shape 1.5, 0.6 eV, life in proportion to V⁻¹⁰, and a scale of 2,500 h at
    125 °C and 4 V.
    """
    temps, volts = np.array([125.0, 125, 150, 150]), np.array([4, 4.5, 4, 4.5])
    scales = 2500 * np.exp(0.6 * (per_kt(temps) - per_kt(temps[0]))) * (volts / 4) ** -10
    lives = scales[:, None] * _random(seed).weibull(1.5, (4, 30))
    return _table(np.ceil(lives * 10) / 10, 1000, temp_c=temps, voltage=volts)


def simulated_mechanisms(seed: int = 1, *, units: int = 77) -> pd.DataFrame:
    """`units` at each of three temperatures, for 1,000 h. Each fails by the first of two mechanisms.

    Truth: both have Weibull shape 2. At 150 °C "oxide" has 0.4 eV and a scale of 3,500 h, and "metal" 1 eV and 2,500 h.
    """
    temps, random = np.array([125.0, 150.0, 175.0]), _random(seed)
    heat, size = (per_kt(temps) - per_kt(temps[1]))[:, None], int(LEG_UNITS("units", units))
    oxide, metal = (scale * np.exp(ea * heat) * random.weibull(2, (3, size)) for ea, scale in MECHANISMS.values())
    lives, names = np.ceil(np.minimum(oxide, metal)), np.where(oxide < metal, "oxide", "metal")
    each = {"time": np.minimum(lives, 1000), "status": np.where(lives <= 1000, "failed", "censored")}
    each |= {"temp_c": np.repeat(temps, size), "mechanism": np.where(lives <= 1000, names, "")}
    table = pd.DataFrame({name: values.ravel() for name, values in each.items()})
    return table.groupby(["temp_c", "time", "status", "mechanism"]).size().reset_index(name="count")


def simulated_burn_in(seed: int = 1) -> pd.DataFrame:
    """5,000 units at 125 °C, read out eight times up to 500 h.

    Truth: 1.5 % are weak, with a Weibull shape of 0.6 and a scale of 12 h. No other fails.
    """
    random = _random(seed)
    lives = np.where(random.random((1, 5000)) < 0.015, 12 * random.weibull(0.6, 5000), np.inf)
    readouts = np.array([0.0, 1, 3, 6, 12, 24, 48, 168, 500])
    return _table(lives, 500, readouts, temp_c=np.array([125.0]))


def simulated_drift(seed: int = 1) -> pd.DataFrame:
    """The drift in percent of 8 units at each of two temperatures, over 1,000 h.

    Truth: it grows as √t, and reaches 10 at a lognormal time with sigma 0.4, 0.5 eV and a
    median of 900 h at 150 °C. Each reading has 2 % of noise.
    """
    random, temps = _random(seed), np.repeat([125.0, 150.0], 8)
    hours = np.array([0.0, 24, 48, 168, 336, 500, 750, 1000])
    lives = 900 * random.lognormal(0.5 * (per_kt(temps) - per_kt(temps[-1])), 0.4)
    values = 10 * np.sqrt(hours / lives[:, None]) * random.lognormal(0, 0.02, (16, 8))
    return pd.DataFrame(
        {
            "unit": np.repeat([f"U{n:02}" for n in range(1, 17)], 8),
            "time": np.tile(hours, 16),
            "value": values.ravel().round(2),
            "temp_c": temps.repeat(8),
        }
    )


def _random(seed: int) -> np.random.Generator:
    return np.random.default_rng(int(SEED("seed", seed)))


def _table(lives: Array, stop: float, readouts: Array | None = None, **stresses: Array) -> pd.DataFrame:
    """Life data from a row of true lives for each leg, with like units counted together."""
    rows = []
    for own, *levels in zip(lives, *stresses.values(), strict=True):
        times = own[own <= stop]
        if readouts is not None:
            times = readouts[readouts.searchsorted(times)]
        for time, size in zip(*np.unique(times, return_counts=True), strict=True):
            start = np.nan if readouts is None else readouts[readouts < time].max()
            rows.append([time, start, "failed", size, *levels])
        if alive := int((own > stop).sum()):
            rows.append([stop, np.nan, "censored", alive, *levels])
    table = pd.DataFrame(rows, columns=["time", "start", "status", "count", *stresses])
    return table.drop(columns="start") if readouts is None else table
