"""Life tests and drift readings drawn from known truths, with SciPy's distributions."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

K = 8.617333262e-5
DRIFT_HOURS = np.array([0, 24, 48, 168, 336, 500, 750, 1000.0])


class Truth(NamedTuple):
    """`scale` is the life at 150 °C and 4 V. Each leg is a temperature and a voltage."""

    legs: tuple[tuple[float, float], ...] = ((150, 4),)
    units: int = 77
    scale: float = 1500
    sigma: float = 0.5
    ea: float = 0.7
    exponent: float = 10
    distribution: str = "weibull"
    stop: float = np.inf
    readouts: tuple[float, ...] = ()
    weak: float = 1

    def law(self, temp_c, voltage):
        heat = np.exp(self.ea / K * (1 / (temp_c + 273.15) - 1 / 423.15))
        scale = self.scale * heat * (voltage / 4) ** -self.exponent
        if self.distribution == "lognormal":
            return stats.lognorm(self.sigma, scale=scale)
        return stats.weibull_min(1 / self.sigma, scale=scale)

    def tables(self, runs, seed):
        random, (temp_c, voltage) = np.random.default_rng(seed), np.repeat(self.legs, self.units, axis=0).T
        law, readouts = self.law(temp_c, voltage), np.array([0, *self.readouts])
        stop = self.readouts[-1] if self.readouts else self.stop
        for _ in range(runs):
            lives = np.where(random.random(len(temp_c)) < self.weak, law.rvs(random_state=random), np.inf)
            times = {"time": np.minimum(lives, stop)}
            if self.readouts:
                found = readouts.searchsorted(times["time"])
                times = {"time": readouts[found], "start": readouts[found - 1]}
            status = np.where(lives <= stop, "failed", "censored")
            yield pd.DataFrame(times | {"status": status, "temp_c": temp_c, "voltage": voltage})


def first_of(truths, runs, seed):
    """Tables in which each unit fails by the first of these mechanisms. The first truth gives the test's plan."""
    plan, random = next(iter(truths.values())), np.random.default_rng(seed)
    (temp_c, voltage), readouts = np.repeat(plan.legs, plan.units, axis=0).T, np.array([0, *plan.readouts])
    laws, stop = [truth.law(temp_c, voltage) for truth in truths.values()], max(plan.readouts, default=plan.stop)
    for _ in range(runs):
        lives = np.array([law.rvs(random_state=random) for law in laws])
        failed, times = lives.min(axis=0) <= stop, {"time": np.minimum(lives.min(axis=0), stop)}
        if plan.readouts:
            found = readouts.searchsorted(times["time"])
            times = {"time": readouts[found], "start": readouts[found - 1]}
        names = np.where(failed, np.array(list(truths))[lives.argmin(axis=0)], "")
        status = np.where(failed, "failed", "censored")
        yield pd.DataFrame(times | {"status": status, "temp_c": temp_c, "voltage": voltage, "mechanism": names})


def drift_readings(random, truth, *, exponent, added=0.0, relative=0.0, wander=0.0):
    """Drift that grows as t^exponent, and reaches 10 at the truth's lives."""
    temp_c, voltage = np.repeat(truth.legs, truth.units, axis=0).T
    lives = truth.law(temp_c, voltage).rvs(random_state=random)
    noise = random.standard_normal((3, len(lives), len(DRIFT_HOURS)))
    walk = np.cumsum(noise[2] * np.sqrt(np.diff(DRIFT_HOURS, prepend=0) / 1000), axis=1)
    values = 10 * (DRIFT_HOURS / lives[:, None]) ** exponent * np.exp(relative * noise[0])
    return pd.DataFrame(
        {
            "unit": np.repeat(np.arange(len(lives)), len(DRIFT_HOURS)),
            "time": np.tile(DRIFT_HOURS, len(lives)),
            "value": (values + added * noise[1] + wander * walk).ravel(),
            "temp_c": np.repeat(temp_c, len(DRIFT_HOURS)),
        }
    )
