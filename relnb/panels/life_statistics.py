"""The panels of lesson 5 that teach its statistics."""

from relnb.methods import life
from relnb.methods.life.watched_test import TRUTH
from relnb.panels.common_fields import FRACTION, celsius, like
from relnb.widgets.fields import Number, Seed, decades, steps
from relnb.widgets.panel import Panel

_USE = celsius("use_c", "Use temperature", 55, "This is the junction temperature in use.")


def watch() -> Panel:
    frame = "Press Play, or move the slider one frame at a time."
    fields = [
        Number("frame", "Frame of the film", 9, frame, slider=steps(1, TRUTH, 1), plays=True),
        Number("units", "Units on test", 40, "They all run until they fail.", slider=decades(5, 100)),
        Seed(value=3),
    ]
    return Panel("Watch one test (simulated)", life.watched_test, fields)


def likelihood() -> Panel:
    help = "Look for the guess with the highest likelihood."
    guess = Number("median_hours", "Guess at the median", 1000, help, unit="h", slider=steps(500, 5000, 100))
    return Panel("The likelihood of five units", life.small_likelihood, [guess])


def compare_fits() -> Panel:
    help = "The life is the age by which this share has failed."
    share = like(FRACTION, label="Share failed", value=0.01, help=help, slider=decades(0.01, 50))
    title, data = "Four distributions on the same data (simulated)", life.simulated_readouts()
    return Panel(title, life.compare_distributions, [share], fixed={"data": data, "use_c": 55})


def two_mechanisms() -> Panel:
    help = "The legs are at 125, 150 and 175 °C."
    units = Number("units", "Units in each leg", 77, help, slider=decades(50, 1000))
    return Panel("Two mechanisms in one test (simulated)", life.two_mechanisms, [_USE, units, Seed()])
