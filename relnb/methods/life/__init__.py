"""Life data: fits that are right, or say why not."""

from relnb.methods.life.compare import compare_distributions
from relnb.methods.life.drift import drift_to_failure
from relnb.methods.life.examples import (
    simulated_burn_in,
    simulated_drift,
    simulated_gaas,
    simulated_readouts,
    simulated_voltage,
)
from relnb.methods.life.experiment import median_line, repeat_experiment, three_temperatures, unfinished_test
from relnb.methods.life.lognormal import channel_temperature, median_and_mean, median_limits
from relnb.methods.life.model import fit_life
from relnb.methods.life.use import life_at_use

__all__ = [
    "channel_temperature",
    "compare_distributions",
    "drift_to_failure",
    "fit_life",
    "life_at_use",
    "median_and_mean",
    "median_limits",
    "median_line",
    "repeat_experiment",
    "simulated_burn_in",
    "simulated_drift",
    "simulated_gaas",
    "simulated_readouts",
    "simulated_voltage",
    "three_temperatures",
    "unfinished_test",
]
