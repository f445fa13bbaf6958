"""What goes with a fitted shape or an acceleration factor, when a link takes it to a plan."""

from collections.abc import Callable
from typing import Any

from relnb.core.digits import count
from relnb.core.result import Result
from relnb.methods.acceleration.factor import Acceleration
from relnb.methods.burn_in.early_failures import early_failure
from relnb.methods.burn_in.plan import burn_in
from relnb.methods.burn_in.trial_summary import TrialSummary, beta_of, options_of, summary_of
from relnb.methods.life.in_use.life_in_use import LifeAtUse
from relnb.widgets.links import Basis, Carried, Extras, extras

FITTED = Basis("fitted_from", "The fitted trial"), Carried("fitted_with", "The fit's model")
ACCELERATION_FROM = Basis("acceleration_from", "The acceleration's model")


@extras.register
def _acceleration(result: Acceleration, taker: Callable[..., Result]) -> Extras:
    inputs = result.call.inputs if result.call else {}
    model = {name: value for name, value in inputs.items() if value is not None}
    return Extras({"acceleration_from": model, "acceleration": result.heat_alone or result.factor})


@extras.register
def _fit(result: LifeAtUse, taker: Callable[..., Result]) -> Extras:
    model = result.model
    # The plans rest on one Weibull law for the whole population, in hours.
    if result.shape is None or model.weak_fraction < 1 or result.unit != "h":
        return Extras(is_void=True)
    values: dict[str, Any] = {"fitted_from": model.estimate.problem.table, "fitted_with": options_of(model)}
    if (beta := beta_of(model)) is not None:
        values |= dict.fromkeys(("beta", "operating_beta"), float(f"{beta:.4g}"))
    if taker not in (burn_in, early_failure):
        return Extras(values, words="" if beta is None else f"β {beta:.4g}")
    trial = summary_of(model)
    hours = float(f"{trial.hours:.6g}")
    values |= {"units": trial.units, "failures": trial.failures}
    if taker is early_failure:
        return Extras(values | {"tested_hours": hours}, {"screened_hours": hours}, _words(trial))
    values |= {"trial_hours": hours, "trial_c": trial.temp_c, "trial_voltage": trial.voltage}
    return Extras(values, _oven(trial), _words(trial))


def _oven(trial: TrialSummary) -> dict[str, float | None]:
    """The burn-in starts out like the trial. With no voltage in the table, that is by heat alone."""
    heat = {} if trial.temp_c is None else {"stress_c": trial.temp_c}
    return {**heat, "stress_voltage": trial.voltage, **({} if trial.voltage else {"use_voltage": None})}


def _words(trial: TrialSummary) -> str:
    return f"the {'trial' if trial.legs == 1 else 'main leg'} of {count(trial.units, 'unit')}"
