"""A vendor's figure in the customer's use, in words."""

from typing import NamedTuple

import numpy as np

from relnb.core.checks import Array
from relnb.core.digits import count, percent, precise, show
from relnb.core.result import Figure, Step
from relnb.methods.arrhenius import arrhenius_step, energy_slip, kelvin_slip
from relnb.methods.rates.poisson import bound_step, confidence_slip
from relnb.methods.rates.use_conditions import Use
from relnb.methods.rates.wording import use_conditions
from relnb.methods.words import Words

_USUAL_TEST_C = 125
_ASSUMPTIONS = (
    "The failure rate is constant. The vendor's figure does not show for how long that holds: wear-out is not covered.",
    "The vendor's temperature is the junction's, and the part is used at the voltage for which the figure is quoted.",
    "The vendor's one activation energy holds for every mechanism. To try another energy, you need the vendor's "
    "life tests, and not only the figure.",
)


class Quote(NamedTuple):
    """What the vendor states, and the confidence that is `wanted`."""

    fit: float
    temp_c: float
    ea: float
    confidence: float
    wanted: float
    failures: int | None


def words(
    quote: Quote,
    use: Use,
    junction_c: float,
    rise_c: float,
    *,
    fit: float,
    ratio: float,
    shares: Array,
    period: float | None,
) -> Words:
    return Words(
        answer=f"{use_conditions.opening(use, junction_c, rise_c)} is at most {show(fit)} FIT, with "
        f"{percent(quote.wanted)} confidence.{use_conditions.ppm_sentence(use, fit, period)} It rests on the vendor's "
        f"{show(quote.fit)} FIT at {show(quote.temp_c)} °C and {percent(quote.confidence)} confidence, moved by the "
        f"Arrhenius law at {show(quote.ea)} eV.{_restated(quote, ratio)}",
        figures=[
            Figure(f"Upper bound, {percent(quote.wanted)}", fit, "FIT"),
            *use_conditions.ppm_figures(use, fit, period),
            Figure("Factor for temperature", fit / ratio / quote.fit, "times"),
        ],
        tables=use_conditions.profile_tables(use, junction_c, fit, shares),
        working=[*_working(quote, use, junction_c, fit, ratio), *use_conditions.ppm_steps(use, fit, period)],
        assumptions=[*_ASSUMPTIONS, *use_conditions.assumptions(use, period)],
        cautions=[
            *_cautions(quote, use, junction_c),
            *use_conditions.profile_cautions(use, rise_c),
            *use_conditions.many_failures(use, fit, period),
        ],
    )


def _restated(quote: Quote, ratio: float) -> str:
    if quote.wanted == quote.confidence:
        return ""
    change = f" The change of confidence multiplies it by {show(ratio)}"
    if quote.failures is None:
        return f"{change}, the most that it can be. The vendor's number of failures is not known, and is taken as 0."
    return f"{change}, for the vendor's {count(quote.failures, 'failure')}."


def _working(quote: Quote, use: Use, junction_c: float, fit: float, ratio: float) -> list[Step]:
    heat, mean = (
        arrhenius_step(quote.ea, quote.temp_c, junction_c),
        use_conditions.mean_steps(use, quote.ea, junction_c),
    )
    steps, factors = [heat, *mean], [heat, *mean[-1:]]
    if quote.wanted != quote.confidence:
        bounds = [bound_step(quote.failures or 0, level, "exact") for level in (quote.wanted, quote.confidence)]
        factors.append(Step("The change of confidence", " / ".join(precise(float(b.value)) for b in bounds), ratio))
        steps += [*bounds, factors[-1]]
    product = " × ".join(precise(float(number)) for number in (quote.fit, *(step.value for step in factors)))
    return [*steps, Step("Failure rate in use", f"λ = {product}", fit, "FIT")]


def _cautions(quote: Quote, use: Use, junction_c: float) -> list[str]:
    found = kelvin_slip("vendor's temperature", quote.temp_c) + kelvin_slip("use temperature", junction_c)
    if junction_c > max(_USUAL_TEST_C, quote.temp_c):
        found.append(
            f"Use reaches {show(junction_c)} °C, and life tests often run at {_USUAL_TEST_C} °C. Ask the vendor "
            "whether any unit was tested as hot as this."
        )
    if not np.isnan(use.top_volts):
        found.append(
            "The profile's voltages are not used, because a quoted figure does not say how the rate moves with "
            f"voltage. It holds only if the vendor quotes it for {show(use.top_volts)} V or more."
        )
    return found + energy_slip(quote.ea) + confidence_slip(quote.wanted)
