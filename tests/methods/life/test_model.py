"""`fit_life` against SciPy, closed forms and simulation; and what it refuses or doubts."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013
from scipy import optimize, stats

from relnb.core.checks import InputError
from relnb.methods.life import fit_life, simulated_burn_in, simulated_readouts, simulated_voltage
from relnb.methods.life.engine.held_values import held_spread_test
from relnb.methods.life.engine.leg_agreement import leg_tests
from relnb.methods.life.table_checks import check_life_data
from tests.methods.life.reading import noted, warned

pytestmark = pytest.mark.filterwarnings("error", "default::ResourceWarning")
K = 8.617333262e-5
HOT = {"temp_c": "arrhenius"}
BOTH = HOT | {"voltage": "power"}
F, C, NO = "failed", "censored", np.nan


def table(*rows):
    names = ["time", "start", "status", "count", "temp_c", "voltage"]
    return pd.DataFrame(rows, columns=names[: len(rows[0])])


def stopped(lives, stop=np.inf, **stresses):
    status = np.where(lives <= stop, F, C)
    return pd.DataFrame({"time": np.minimum(lives, stop), "status": status, **stresses})


MIXED = table((310, NO, F, 1), (480, NO, F, 2), (200, 0, F, 1), (900, 500, F, 3), (1000, NO, C, 6))
FIVE = table(*((t, NO, F, 1) for t in (310, 480, 620, 790, 940)), (1000, NO, C, 15))


@pytest.mark.parametrize(
    ("name", "law", "guess", "fixed"),
    [
        ("weibull", stats.weibull_min, [1], {"floc": 0}),
        ("lognormal", stats.lognorm, [1], {"floc": 0}),
        ("exponential", stats.expon, [], {"floc": 0}),
        ("normal", stats.norm, [], {"loc": 800}),
    ],
)
def test_matches_scipys_censored_fit(name, law, guess, fixed):
    exact, between = [310, 480, 480], [[500, 900]] * 3
    data = stats.CensoredData(exact, left=[200], right=[1000] * 6, interval=between)
    best = law(*law.fit(data, *guess, scale=800, **fixed))
    loglik = best.logpdf(exact).sum() + best.logcdf(200) + 6 * best.logsf(1000)
    loglik += 3 * math.log(best.cdf(900) - best.cdf(500))
    model, k = fit_life(MIXED, distribution=name), 1 if name == "exponential" else 2
    assert model.loglik == approx(loglik, abs=1e-6)
    assert model.aicc == approx(-2 * loglik + 2 * k + 2 * k * (k + 1) / (13 - k - 1))
    assert model.life(0.2) == approx(best.ppf(0.2), rel=1e-4)
    assert model.fraction_failed(400) == approx(best.cdf(400), rel=1e-4)
    assert model.hazard_fit(400) == approx(1e9 * best.pdf(400) / best.sf(400), rel=1e-4)


def test_exponential_limits_have_closed_forms():
    model, hours = fit_life(FIVE, distribution="exponential"), 18140
    drop = stats.chi2.ppf(0.95, 1) / 2

    def excess(ratio):
        return 5 * (ratio - 1 - math.log(ratio)) - drop

    ratios = np.array([optimize.brentq(excess, *ends) for ends in ((0.01, 1), (1, 9))])
    ends = model.interval("hazard_fit", 10, confidence=0.95)
    assert ends == approx(5e9 / hours * ratios)
    assert ends.is_nominal
    assert "nominal 95 %" in ends.label
    wald = model.interval("hazard_fit", 10, limits="wald")
    assert wald == approx(5e9 / hours * np.exp(np.array([-1, 1]) * 1.6448536 / 5**0.5))
    assert "Wald" in repr(wald)


@pytest.mark.parametrize("name", ["weibull", "lognormal", "normal"])
@pytest.mark.parametrize("unit", [1e-12, 3600, 1e30])
def test_the_unit_of_time_and_the_order_of_rows_do_not_matter(name, unit):
    data = simulated_readouts()
    other = data.assign(time=data.time * unit, start=data.start * unit).sample(frac=1, random_state=1)
    a, b = (fit_life(d, distribution=name, stresses=HOT) for d in (data, other))
    assert b.loglik == approx(a.loglik)
    ends = np.array(b.interval("life", 0.1, temp_c=140)) / unit
    assert ends == approx(a.interval("life", 0.1, temp_c=140))


def test_counts_are_repeated_rows_even_across_blocks():
    many = MIXED.assign(count=MIXED["count"] * 9000)
    rows = many.loc[many.index.repeat(many["count"])].drop(columns="count")
    assert fit_life(rows).loglik == approx(9000 * fit_life(MIXED).loglik)


def test_a_hairline_interval_is_an_exact_time():
    assert fit_life(FIVE.assign(start=FIVE.time * (1 - 1e-11))).shape == approx(fit_life(FIVE).shape)


def test_holding_a_limit_costs_half_of_chi_squared():
    data = simulated_voltage()
    model = fit_life(data, stresses=BOTH)
    for name in ("ea", "shape"):
        for end in model.interval(name):
            held = fit_life(data, stresses=BOTH, **{name: end})
            assert getattr(held, name) == approx(end)
            assert model.loglik - held.loglik == approx(stats.chi2.ppf(0.9, 1) / 2)
            with pytest.raises(InputError, match="not fitted"):
                held.interval(name)


def test_no_failures_gives_the_bound_in_the_refusal_and_with_a_shape():
    data = table((1000, NO, C, 77, 125))
    with pytest.raises(InputError, match=r"no failures.*hold the shape.*at least 336\.1 h"):
        fit_life(data)
    model = fit_life(data, shape=2, ea=0.7, confidence=0.6)
    life = 77.645 * 1000 * (77 * math.log(0.99) / math.log(0.4)) ** 0.5
    assert model.is_bound
    assert model.life(0.01, temp_c=55) == approx(life, rel=1e-5)
    assert model.interval("life", 0.01, temp_c=55) == approx((life, math.inf), rel=1e-5)
    assert (noted(model), model.headline.value) == ({"no-failure-bound"}, approx(life / 77.645, rel=1e-5))


def test_a_lognormal_bound_leaves_the_stated_chance_of_no_failure():
    data = table((1000, NO, C, 77), (300, NO, C, 10**6))
    law = stats.lognorm(0.5, scale=fit_life(data, distribution="lognormal", sigma=0.5).life(0.5))
    assert law.sf(1000) ** 77 * law.sf(300) ** 10**6 == approx(0.1)


SPREAD = [(100, NO, F, 1, 175, 4), (300, NO, F, 1, 175, 4), (500, NO, C, 5, 175, 4)]


@pytest.mark.parametrize(
    ("rows", "stresses", "words", "cure"),
    [
        ([(1000, NO, F, 1), (900, NO, C, 9)], None, "outlived the only failure", {"shape": 2}),
        ([(500, NO, F, 4), (500, NO, C, 9)], None, "one instant", {"shape": 2}),
        ([(168, 0, F, 4), (168, NO, C, 9)], None, "single readout", {"shape": 2}),
        ([(168, 0, F, 4), (500, 168, F, 9)], None, "one instant", {"shape": 2}),
        ([(168, 0, F, 4), (500, 0, F, 9)], None, "before its first readout", None),
        ([(10, 0, F, 5), (10, NO, C, 5), (99, 0, F, 2), (99, NO, C, 8)], None, "does not grow", {"shape": 2}),
        ([*SPREAD, (500, NO, C, 9, 125, 4)], HOT, r"one leg \(175 °C\)", {"ea": 0.7}),
        ([*SPREAD, (24, 0, F, 9, 200, 4)], HOT, "first readout", {"ea": 0.7}),
        (SPREAD, HOT, "same temperature", {"ea": 0.7}),
        ([*SPREAD, (400, NO, F, 2, 150, 3)], BOTH, "told apart", {"ea": 0.7}),
        ([(90, NO, F, 1, 175), (400, NO, F, 1, 150)], HOT, "in each leg", {"shape": 2}),
    ],
)
def test_refusals_say_why_and_their_advice_works(rows, stresses, words, cure):
    with pytest.raises(InputError, match=words) as refusal:
        fit_life(table(*rows), stresses=stresses)
    if cure:
        assert next(iter(cure)) in str(refusal.value).lower()
        assert fit_life(table(*rows), stresses=stresses, **cure).loglik < 0


def test_failures_in_the_middle_leg_alone_have_a_maximum():
    data = table(*SPREAD, (500, NO, C, 9, 150, 4), (500, NO, C, 9, 200, 4))
    assert "effect-undetermined" in warned(fit_life(data, stresses=HOT))


def test_an_open_side_says_so():
    model = fit_life(table((10, 0, F, 2), (10, NO, C, 8), (99, 0, F, 3), (99, NO, C, 7)))
    assert model.shape == approx(math.log(math.log(0.7) / math.log(0.8)) / math.log(9.9))
    assert model.interval("shape").is_open == (True, False)
    assert model.interval("life", 0.9)[1] == math.inf
    assert "no upper limit" in repr(model.interval("life", 0.9))


def test_a_weak_subpopulation_is_recovered():
    model = fit_life(simulated_burn_in(), weak=True)
    for name, truth in (("weak_fraction", 0.015), ("shape", 0.6)):
        low, high = model.interval(name)
        assert low < truth < high < 2 * low
    assert model.interval("life", 0.013).is_open == (False, True)
    with pytest.raises(InputError, match="never reached"):
        model.life(0.1)


def test_a_weak_fraction_at_its_boundary_is_one_population():
    model = fit_life(FIVE[:5], weak=True)
    assert (model.weak_fraction, model.shape) == (1, approx(fit_life(FIVE[:5]).shape))
    assert "no-levelling-off" in warned(model)
    assert fit_life(FIVE, weak=True).interval("weak_fraction")[1] == 1


def test_leg_tests_match_their_closed_forms():
    temps = np.repeat([125.0, 150, 175], 15)
    logs = np.random.default_rng(2).normal([[7], [6.8], [4]], [[0.3], [0.3], [0.9]], (3, 15))
    data = stopped(np.exp(logs.ravel()), temp_c=temps)
    model = fit_life(data, distribution="lognormal", stresses=HOT)
    line = np.polyfit(1 / (temps + 273.15), logs.ravel(), 1, full=True)[1][0] / 45
    own = logs.var(axis=1)
    # Bartlett's factors put 41.5 in place of the 45 failures, and divide the second statistic by 1 + 2 / 15.
    statistics = 41.5 * np.log(line / own.mean()), 15 * np.log(own.mean() / own).sum() / (1 + 2 / 15)
    assert leg_tests(model.estimate) == approx(stats.chi2.sf(statistics, [1, 2]), rel=0.01)
    assert "leg-spreads-differ" in warned(model)


def test_warnings_come_only_when_due():
    data = simulated_readouts()
    assert not fit_life(data, stresses=HOT).cautions
    assert warned(fit_life(data)) == {"stress-pooled"}
    assert warned(fit_life(FIVE)) == {"few-failures"}
    assert "odd-energy" in warned(fit_life(data.assign(temp_c=data.temp_c / 10), stresses=HOT))
    assert "kelvin" in warned(fit_life(data.assign(temp_c=data.temp_c + 273), stresses=HOT))
    assert fit_life(data, distribution="normal", stresses=HOT).ea is None


@pytest.mark.parametrize(
    "inputs",
    [
        {"distribution": "gamma"},
        {"shape": 0},
        {"sigma": 1},
        {"ea": 0.7},
        {"weak": "yes"},
        {"confidence": 90},
        {"stresses": {"time": "power"}},
        {"stresses": ["temp_c"]},
    ],
)
def test_a_bad_argument_is_named(inputs):
    with pytest.raises(InputError) as refusal:
        fit_life(FIVE, **inputs)
    assert refusal.value.field == next(iter(inputs))


def test_a_stress_is_never_ignored_or_guessed():
    with pytest.raises(InputError, match="temp_c is not a stress"):
        fit_life(FIVE).life(0.1, temp_c=55)
    with pytest.raises(InputError, match="temp_c must be"):
        fit_life(simulated_readouts(), stresses=HOT).life(0.1)


@pytest.mark.parametrize(
    ("field", "cell"),
    [("time", 0), ("time", "x"), ("status", "dead"), ("status", None), ("count", 1.5), ("start", 1e9)],
)
def test_a_bad_cell_is_named_with_its_row(field, cell):
    data = FIVE.astype(object)
    data.loc[2, field] = cell
    with pytest.raises(InputError) as refusal:
        check_life_data(data)
    assert (refusal.value.field, refusal.value.row) == (field, 2)


def test_a_held_shape_is_judged_by_the_likelihood_ratio():
    lives = stats.weibull_min(1.4, scale=1000).ppf((np.arange(40) + 0.5) / 40)
    free, held = (stats.weibull_min.fit(lives, floc=0, **fixed) for fixed in ({}, {"f0": 2}))
    rise = (stats.weibull_min.logpdf(lives, *free) - stats.weibull_min.logpdf(lives, *held)).sum()
    chance, sigma = held_spread_test(fit_life(stopped(lives), shape=2).estimate)
    assert (chance, 1 / sigma) == approx((stats.chi2.sf(2 * rise / (1 + 2 / 39), 1), free[0]), rel=1e-3)
