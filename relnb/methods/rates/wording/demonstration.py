"""The test that it takes to show a failure rate, in words."""

from typing import NamedTuple

from relnb.core.digits import count, percent, precise, round_up, show
from relnb.core.result import Figure, Step
from relnb.methods.arrhenius import thermal_slips
from relnb.methods.conventions import conventions_of
from relnb.methods.rates.poisson import confidence_slip
from relnb.methods.rates.wording.pooling import CONSTANT_RATE, heavy_loss

ASSUMPTIONS = (*CONSTANT_RATE, "The larger test brings no more failures than this one.")


class Tested(NamedTuple):
    units: int
    hours: float
    failures: int
    use_c: float
    stress_c: float
    confidence: float
    fit: float


class Needs(NamedTuple):
    """The test must grow `times` over: to these units, or these hours, or this temperature."""

    target_fit: float
    times: float
    units: int
    hours: float
    celsius: float | None


def answer(test: Tested, needs: Needs, ea: float) -> str:
    return (
        f"{count(test.units, 'unit')} for {show(test.hours)} h with {count(test.failures, 'failure')} show "
        f"at most {show(test.fit)} FIT at {show(test.use_c)} °C, with {percent(test.confidence)} confidence. "
        f"That {'misses' if needs.times > 1 else 'meets'} the target of {show(needs.target_fit)} FIT. "
        f"It rests on the Arrhenius law, from a junction at {show(test.stress_c)} °C on test, with {show(ea)} eV "
        "for every mechanism."
    )


def figures(needs: Needs) -> list[Figure]:
    return [
        Figure("Units needed for the target", needs.units),
        Figure("Or hours needed", round_up(needs.hours), "h"),
        Figure("Or test temperature needed", "none is enough")
        if needs.celsius is None
        else Figure("Or test temperature needed", round_up(needs.celsius), "°C"),
    ]


def working(test: Tested, needs: Needs, speed: Step, bound: Step) -> list[Step]:
    exposure = f"{test.units:g} × {precise(test.hours)} × {precise(float(speed.value))}"
    growth = f"{precise(test.fit)} / {precise(needs.target_fit)}"
    return [
        speed,
        bound,
        Step("Rate shown", f"λ = 10⁹ × {precise(float(bound.value))} / ({exposure})", test.fit, "FIT"),
        Step("Units, hours or acceleration must grow by", growth, needs.times, "times"),
    ]


def cautions(test: Tested, needs: Needs, ea: float, loss: float, conventions: str) -> list[str]:
    found = [*thermal_slips(ea, test.use_c, test.stress_c), *confidence_slip(test.confidence), *heavy_loss(loss)]
    if needs.celsius is not None and needs.celsius > 150 and needs.times > 1:
        found.append(
            f"{show(needs.celsius, 3)} °C is past the 150 °C junction limit of most silicon parts. "
            "Such heat can bring failures that use never would."
        )
    return [*found, *conventions_of(conventions).cautions]
