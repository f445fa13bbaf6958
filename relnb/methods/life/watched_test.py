"""One simulated test as a film: units fail, the failures become a histogram, and then points on probability paper."""

import numpy as np

from relnb.core.checks import SEED, Array, Range
from relnb.core.digits import count, precise, show
from relnb.core.result import Figure, Result, Step, method
from relnb.methods.conventions import GAAS

MEDIAN_HOURS, SIGMA = 1000.0, 0.5
# The frame at which each scene is complete. Between RUN and PILES, and between BELL and PAPER, the failures move.
RUN, PILES, BARS, BELL, PAPER, FITTED, TRUTH = 15, 19, 20, 24, 28, 29, 30
BIN = np.log(2) / 2  # of ln(life): two bins double the life
_FRAME = Range(f"a whole number from 1 to {TRUTH}", 1, TRUTH, whole=True)
_UNITS = Range("a whole number from 5 to 100", 5, 100, whole=True)
_CLOCK = 200, 300, 400, 500, 600, 700, 800, 900, 1000, 1200, 1400, 1700, 2000, 2500


def plotting_positions(lives: Array) -> Array:
    """(i − 0.5) / N, for the unit that is the i-th of N to fail.

    >>> plotting_positions(np.array([700, 400, 2500, 1000, 1400]))
    array([0.3, 0.1, 0.9, 0.5, 0.7])
    """
    return np.asarray((lives.argsort().argsort() + 0.5) / len(lives))


def piles(lives: Array) -> tuple[Array, Array]:
    """The middle of each unit's bin in hours, and the unit's place in that bin's pile, from 1 up."""
    bins = np.round(np.log(lives / MEDIAN_HOURS) / BIN)
    places = ((bins == bins[:, None]) & (lives <= lives[:, None])).sum(axis=1)
    return MEDIAN_HOURS * np.exp(bins * BIN), places.astype(float)


def expected_pile(hours: Array, units: int) -> Array:
    """N × the bin's width × the bell's height: how many units the truth puts into a bin."""
    z = np.log(hours / MEDIAN_HOURS) / SIGMA
    return np.asarray(units * BIN / SIGMA * np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi))


class WatchedTest(Result):
    """Each array has one entry for each unit."""

    frame: int
    clock_hours: float
    lives: Array
    bin_hours: Array
    places: Array
    positions: Array
    median_hours: float
    sigma: float


@method("One simulated test, frame by frame", GAAS)
def watched_test(*, frame: int = 9, units: int = 40, seed: int = 3) -> WatchedTest:
    """Lognormal lives with a median of 1,000 h and a sigma of 0.5, as one `frame` of the film shows them."""
    at, n = int(_FRAME("frame", frame)), int(_UNITS("units", units))
    logs = np.random.default_rng(int(SEED("seed", seed))).normal(np.log(MEDIAN_HOURS), SIGMA, n)
    lives, median, sigma = np.exp(logs), float(np.exp(logs.mean())), float(logs.std(ddof=1))
    clock = float(_CLOCK[at - 1] if at < RUN else lives.max())
    failed, (bin_hours, places) = int((lives <= clock).sum()), piles(lives)
    so_far = [Figure("Time on test", clock, "h"), Figure("Failed", failed), Figure("Still working", n - failed)]
    fitted = [Figure("Estimated median", median, "h"), Figure("Estimated sigma", sigma)]
    return WatchedTest(
        answer=f"Frame {at}. {_scene(at, clock, failed, n)}",
        figures=so_far if at < FITTED else fitted,
        working=[
            Step("Plotting position of the first failure", f"(1 − 0.5) / {n}", 0.5 / n),
            Step("Estimated median", f"exp(Σ ln t / N) = exp({precise(logs.sum())} / {n})", median, "h"),
            Step("Estimated sigma", f"√({precise(n * logs.var())} / ({n} − 1))", sigma),
        ],
        assumptions=["The lives are simulated. They are lognormal, with a true median of 1,000 h and a sigma of 0.5."],
        frame=at,
        clock_hours=clock,
        lives=lives,
        bin_hours=bin_hours,
        places=places,
        positions=plotting_positions(lives),
        median_hours=median,
        sigma=sigma,
    )


def _scene(frame: int, clock: float, failed: int, units: int) -> str:
    scenes = {
        RUN - 1: f"After {show(clock)} h, the test has {count(failed, 'failure')} among {units} units. "
        "Each line is one unit, and a dot marks its failure.",
        RUN: f"The last of the {units} units fails after {show(clock)} h. The test is over.",
        PILES - 1: "The failures drop into piles. Units with about the same life go to the same pile.",
        PILES: "Every failure is now in a pile. The piles are tall in the middle and low at the sides.",
        BARS: "A bar for each pile gives a histogram. Its height is the number of failures.",
        BELL: "The curve is the true bell. A small sample follows it only roughly.",
        PAPER - 1: "The same failures now move to their plotting positions, with the earliest at the bottom.",
        PAPER: "On probability paper, the same failures lie near a straight line.",
        FITTED: "The blue line is fitted to the failures. It crosses 50 % at the median of this sample.",
        TRUTH: "The dashed line is the truth: a median of 1,000 h and a sigma of 0.5. "
        "The blue line of this sample misses it only by chance.",
    }
    return next(text for last, text in scenes.items() if frame <= last)
