"""One simulated test as a film: units fail, the failures become a histogram, and then points on probability paper."""

from typing import Annotated, TypeAlias

import numpy as np

from relnb.core.checks import Array, Range
from relnb.core.declarations import Arg
from relnb.core.digits import count, precise, show, three_digits
from relnb.core.result import Figure, Ground, Headline, Result, Step, Words, method
from relnb.methods.conventions import GAAS
from relnb.methods.quantities import RunNumber

MEDIAN_HOURS, SIGMA = 1000.0, 0.5
# The frame at which each scene is complete. Between RUN and PILES, and between BELL and PAPER, the failures move.
RUN, PILES, BARS, BELL, PAPER, FITTED, TRUTH = 15, 19, 20, 24, 28, 29, 30
BIN = np.log(2) / 2  # of ln(life): two bins double the life
_FRAME = Range(f"a whole number from 1 to {TRUTH}", 1, TRUTH, whole=True)
_UNITS = Range("a whole number from 5 to 100", 5, 100, whole=True)
_CLOCK = 200, 300, 400, 500, 600, 700, 800, 900, 1000, 1200, 1400, 1700, 2000, 2500
Frame: TypeAlias = Annotated[
    int, Arg(_FRAME, "Frame of the film", help="Press Play, or move the slider one frame at a time.")
]
Units: TypeAlias = Annotated[int, Arg(_UNITS, "Units on test", help="They all run until they fail.")]


def plotting_positions(lives: Array) -> Array:
    """(i − 0.5) / N, for the unit that is the i-th of N to fail.

    >>> plotting_positions(np.array([700, 400, 2500, 1000, 1400]))
    array([0.3, 0.1, 0.9, 0.5, 0.7])
    """
    return np.asarray((lives.argsort().argsort() + 0.5) / len(lives))


def piles(lives: Array, width: float = BIN, *, in_turn: bool = False) -> tuple[Array, Array]:
    """The middle of each unit's bin in hours, and the unit's place in that bin's pile: by life, or else `in_turn`."""
    bins, order = np.round(np.log(lives / MEDIAN_HOURS) / width), np.arange(len(lives)) if in_turn else lives
    places = ((bins == bins[:, None]) & (order <= order[:, None])).sum(axis=1)
    return MEDIAN_HOURS * np.exp(bins * width), places.astype(float)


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
def watched_test(*, frame: Frame = 9, units: Units = 40, seed: RunNumber = 3) -> WatchedTest:
    """Lognormal lives with a median of 1,000 h and a sigma of 0.5, as one `frame` of the film shows them."""
    logs = np.random.default_rng(seed).normal(np.log(MEDIAN_HOURS), SIGMA, units)
    lives, median, sigma = np.exp(logs), float(np.exp(logs.mean())), float(logs.std(ddof=1))
    clock = float(_CLOCK[frame - 1] if frame < RUN else lives.max())
    failed, (bin_hours, places) = int((lives <= clock).sum()), piles(lives)

    def words(_: WatchedTest) -> Words:
        so_far = [Figure("Time on test", clock, "h"), Figure("Failed", failed), Figure("Still working", units - failed)]
        fitted = [Figure("Estimated median", median, "h"), Figure("Estimated sigma", sigma)]
        return Words(
            answer=f"Frame {frame}. {_scene(frame, clock, failed, units, median)}",
            figures=so_far if frame < FITTED else fitted,
            grounds=[
                Ground("True median of the simulated lives", MEDIAN_HOURS, "h"),
                Ground("True lognormal sigma", SIGMA),
            ],
            working=[
                Step("Plotting position of the first failure", f"(1 − 0.5) / {units}", 0.5 / units),
                Step("Estimated median", f"exp(Σ ln t / N) = exp({precise(logs.sum())} / {units})", median, "h"),
                Step("Estimated sigma", f"√({precise(units * logs.var())} / ({units} − 1))", sigma),
            ],
        )

    return WatchedTest(
        headline=Headline("Failed", failed) if frame < FITTED else Headline("Estimated median", median, "h"),
        words=words,
        frame=frame,
        clock_hours=clock,
        lives=lives,
        bin_hours=bin_hours,
        places=places,
        positions=plotting_positions(lives),
        median_hours=median,
        sigma=sigma,
    )


def _scene(frame: int, clock: float, failed: int, units: int, median: float) -> str:
    scenes = {
        RUN - 1: f"After {show(clock)} h, the test has {count(failed, 'failure')} among {units} units. "
        "Each line is one unit, and a dot marks its failure.",
        RUN: f"The last of the {units} units fails after {show(clock)} h. The test is over.",
        PILES - 1: f"The {units} failures drop into piles. Units with about the same life go to the same pile.",
        PILES: f"All {units} failures are now in piles. The piles are tall in the middle and low at the sides.",
        BARS: f"A bar for each pile gives a histogram of the {units} lives. Its height is the number of failures.",
        BELL: f"The curve is the true bell. A sample of {units} follows it only roughly.",
        PAPER - 1: f"The same {units} failures now move to their plotting positions, with the earliest at the bottom.",
        PAPER: f"On probability paper, the same {units} failures lie near a straight line.",
        FITTED: f"The blue line is fitted to the failures. It crosses 50 % at this sample's median, "
        f"{three_digits(median)} h.",
        TRUTH: "The dashed line is the truth: a median of 1,000 h and a sigma of 0.5. "
        f"The blue line, at {three_digits(median)} h, misses it only by chance.",
    }
    return next(text for last, text in scenes.items() if frame <= last)
