"""A fitted shape or Ea brings its uncertainty; a typed one is assumed. Coverage is in tests/confidence."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, optimize, stats

import relnb
from relnb.course import examples
from relnb.methods.life import simulated_readouts, simulated_voltage
from tests.methods.reading import ground, warned, with_origin

BURN_IN = relnb.read_life_data(examples.BURN_IN)
FIELD = {"units": 20_000, "failures": 60, "tested_hours": 2500, "screened_hours": 2500, "confidence": 0.9}
PLAN = {"life_hours": 87_600, "confidence": 0.9}
OVEN = {"use_c": 55, "stress_c": 125}
TIMES = np.array([310, 520, 640, 800, 910, 990.0])
RARE = pd.DataFrame({"time": [*TIMES, 1000], "status": ["failed"] * 6 + ["censored"], "count": [1] * 6 + [10**6]})
# Where so few fail, the likelihood of the shape is m^r exp(−m Σ ln(T/t)).
RATE = np.log(1000 / TIMES).sum()


@pytest.mark.parametrize("allowed", [0, 2])
def test_a_plan_averages_the_chance_to_pass_over_the_shape(allowed):
    hours = relnb.plan_hours(units=77, acceleration=100, failures=allowed, fitted_from=RARE, **PLAN).hours

    def passing(m):
        lost = -np.expm1(np.log(0.999) * (hours / 876) ** m)
        return stats.binom.cdf(allowed, 77, lost) * stats.gamma.pdf(m, 6, scale=1 / RATE)

    assert integrate.quad(passing, 0, 20, points=[1, 2, 3])[0] == pytest.approx(0.1, abs=0.002)


def test_the_early_bound_joins_the_doubt_about_the_count_and_the_shape():
    given = {"units": 10**6, "failures": 6, "tested_hours": 5e4, "screened_hours": 5e4, "confidence": 0.9}

    def below(ppm):
        def at(m):
            return stats.gamma.cdf(ppm / ((1 + 8760 / 5e4) ** m - 1), 7) * stats.gamma.pdf(m, 7, scale=1 / RATE)

        return integrate.quad(at, 0.01, 20)[0] - 0.9

    bound = relnb.early_failure(fitted_from=RARE, **given).first_year_ppm
    assert bound == pytest.approx(optimize.brentq(below, 1, 100), rel=0.02)


def test_hours_and_units_are_inverse_with_a_fit_too():
    given = PLAN | {"fitted_from": simulated_readouts(), "acceleration_from": OVEN}
    hours = relnb.plan_hours(units=77, **given).hours
    assert relnb.plan_units(hours=hours * 1.0001, **given).units == 77
    assert relnb.plan_units(hours=hours * 0.9999, **given).units == 78


def test_a_value_is_fitted_only_while_it_is_the_trial_s():
    fitted, typed = (relnb.early_failure(shape=m, fitted_from=BURN_IN, **FIELD) for m in (0.0989, 0.11))
    assert (with_origin(fitted, "fitted"), with_origin(typed, "fitted")) == ({"shape"}, set())
    assert fitted.first_year_ppm > 1.1 * relnb.early_failure(shape=0.0989, **FIELD).first_year_ppm
    assert typed.first_year_ppm == relnb.early_failure(shape=0.11, **FIELD).first_year_ppm


def test_ea_s_doubt_goes_with_the_acceleration_that_it_gave():
    data = simulated_readouts()
    factor = relnb.arrhenius(ea=relnb.life_at_use(data).ea, **OVEN)
    given = PLAN | {"units": 77, "fitted_from": data}
    both = relnb.plan_hours(**given, acceleration=factor, acceleration_from=OVEN)
    assert both.hours > 1.05 * relnb.plan_hours(**given, acceleration=factor).hours
    typed = relnb.plan_hours(**given, acceleration=50, acceleration_from=OVEN)
    assert typed.hours == relnb.plan_hours(**given, acceleration=50).hours
    assert [ground(plan, "acceleration").origin for plan in (both, typed)] == ["fitted", "assumed"]


@pytest.mark.parametrize("sign", [1, -1])
def test_beta_is_fitted_for_the_size_of_the_voltage(sign):
    data = simulated_voltage()
    slope = relnb.fit_life(data, stresses={"temp_c": "arrhenius", "voltage": "exponential"}).coefficients["voltage"]
    plan = relnb.qualification_plan(
        relnb.read_profile(examples.CONSUMER),
        operating_voltage=3.4,
        operating_beta=None,
        fitted_from=data.assign(voltage=sign * data["voltage"]),
    )
    beta = ground(plan, "Operating life: voltage coefficient β")
    assert (beta.value, beta.origin) == (pytest.approx(-slope), "fitted")


def test_a_part_does_not_pass_on_a_value_that_its_trial_rules_out():
    screen = {"shape": 0.03, "units": 20_000, "failures": 60, "trial_hours": 96, "planned_hours": 24, "target_ppm": 200}
    whole = {"operating_ea": 1.1, "operating_voltage": 2.6}
    profile = relnb.read_profile(examples.CONSUMER)
    for method, data in (
        (lambda **more: relnb.burn_in(**screen, **OVEN, **more), BURN_IN),
        (lambda **more: relnb.qualification_plan(profile, **whole, **more), simulated_readouts()),
    ):
        assert method().passed
        checked = method(fitted_from=data)
        assert checked.verdict == "not proven"
        assert "trial-rules-out" in warned(checked)


def test_an_edited_table_is_fitted_again():
    data = BURN_IN.copy()
    before = relnb.early_failure(fitted_from=data, **FIELD).shape
    data.loc[5, "count"] = 30
    assert relnb.early_failure(fitted_from=data, **FIELD).shape == pytest.approx(relnb.fit_life(data).shape)
    assert before < 0.1


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ({"acceleration": 10}, "shape"),
        ({"shape": 2}, "acceleration"),
        ({"acceleration": 10, "fitted_from": "trial.csv"}, "fitted_from"),
        ({"acceleration": 10, "fitted_from": RARE, "fitted_with": {"weak": True}}, "fitted_with"),
        ({"shape": 2, "acceleration_from": {"use": 55}}, "acceleration_from"),
    ],
)
def test_bad_input_is_named(given, named):
    with pytest.raises(relnb.InputError, match=f"^{named} "):
        relnb.plan_hours(units=77, **PLAN, **given)


def test_the_fit_s_findings_come_along_and_reach_the_plan_s_statement(tmp_path):
    given = PLAN | {"units": 77, "acceleration": 100}
    assert "few-failures" in warned(relnb.fit_life(RARE))
    plan = relnb.plan_hours(**given, fitted_from=RARE)
    assert "few-failures" in warned(plan)
    assert "The fit rests on only" in relnb.save(plan, tmp_path / "s.html", one_page=True).read_text(encoding="utf-8")
    pooled = relnb.plan_hours(**given, fitted_from=simulated_readouts(), fitted_with={"stresses": {}})
    assert "stress-pooled" in warned(pooled)
