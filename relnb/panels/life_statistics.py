"""The panels of lesson 5 that teach its statistics."""

from relnb.core.digits import show, three_digits
from relnb.methods import life
from relnb.methods.life.gaas_experiment import MedianLine
from relnb.methods.life.watched_test import TRUTH
from relnb.methods.teaching.bell import bell_share, repeat_medians
from relnb.panels.shared.common_fields import degrees
from relnb.widgets.argument_fields import Argument
from relnb.widgets.fields import Seed, decades, steps
from relnb.widgets.panel import Panel


def bell() -> Panel:
    fields = [Argument("sigma_mv", slider=steps(10, 40, 1)), Argument("limit_mv", slider=steps(620, 780, 2))]
    return Panel("The share below a limit", bell_share, fields)


def piled_medians() -> Panel:
    runs = Argument("runs", slider=(1, 2, 3, 4, *steps(5, 200, 5)), plays=True)
    fields = [Argument("units", slider=(5, 10, 20, 40, 80)), runs, Seed()]
    return Panel("The median in repeated tests (simulated)", repeat_medians, fields)


def range_of_runs(r: MedianLine) -> str:
    lives = [*r.earlier[:, 0], r.use_hours]
    so_far = f" The tests so far gave from {three_digits(min(lives))} to {three_digits(max(lives))} h."
    return f"The latest test gives {show(r.ea, 3)} eV." + (so_far if lives[1:] else "")


def with_and_without_survivors(r: MedianLine) -> str:
    return f"{r.answer} The colleague gets {three_digits(r.hours_without_survivors or 0)} h."


def watch() -> Panel:
    frame, units = Argument("frame", slider=steps(1, TRUTH, 1), plays=True), Argument("units", slider=decades(5, 100))
    return Panel("Watch one test (simulated)", life.watched_test, [frame, units, Seed(value=3)])


def likelihood() -> Panel:
    guess = Argument("median_hours", slider=steps(500, 5000, 100))
    return Panel("The likelihood of five units", life.small_likelihood, [guess])


def compare_fits() -> Panel:
    help = "The life is the age by which this share has failed."
    share = Argument("fraction", "Share failed", help=help, slider=decades(0.01, 50))
    title, data = "Four distributions on the same data (simulated)", life.simulated_readouts()
    return Panel(title, life.compare_distributions, [share], fixed={"data": data, "use_c": 55})


def two_mechanisms() -> Panel:
    fields = [degrees("use_c", 55), Argument("units", slider=decades(50, 1000)), Seed()]
    return Panel("Two mechanisms in one test (simulated)", life.two_mechanisms, fields)
