import math

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relnb
from relnb.methods.acceleration.models import CALENDAR, CATALOGUE, CYCLES, MECHANISMS, POWERED, vapour_kpa
from tests.methods.reading import ground, noted, warned, with_origin

K = 8.617333262e-5
USE = {"c": 60, "voltage": 2.5, "field": 4, "current": 1, "humidity_pct": 40, "swing_c": 60, "cycles_per_day": 2}
TEST = {"c": 110, "voltage": 3, "field": 5, "current": 3, "humidity_pct": 85, "swing_c": 180, "cycles_per_day": 24}
BOTH = {f"use_{k}": v for k, v in USE.items()} | {f"stress_{k}": v for k, v in TEST.items()}


def heat(ea, use=60, test=110):
    return math.exp(ea / K * (1 / (use + 273.15) - 1 / (test + 273.15)))


@pytest.mark.parametrize(
    ("mechanism", "expected"),
    [
        ("tddb", math.exp(2 * 0.5) * heat(0.5)),
        ("tddb_field", math.exp(2 * 1) * heat(0.5)),
        ("tddb_thin", 1.2**2 * heat(0.5)),
        ("migration_al", 9 * heat(0.5)),
        ("hot_carrier", 9 * heat(0.5)),
        ("bond_alloy", heat(0.5)),
        ("corrosion_al", (85 / 40) ** 2 * heat(0.5)),
        # Steam tables give 19.946 kPa at 60 °C and 143.38 kPa at 110 °C.
        ("vapour", (0.85 * 143.38 / (0.4 * 19.946)) ** 2),
        ("wire", 9),
        ("solder", 9 * (2 / 24) ** (1 / 3) * heat(0.5)),
    ],
)
def test_each_model(mechanism, expected):
    result = relnb.acceleration(mechanism=mechanism, ea=0.5, exponent=2, **BOTH)
    assert result.factor == pytest.approx(expected, rel=3e-4 if mechanism == "vapour" else 1e-12)


@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_the_usual_coefficients_lie_in_the_published_range(mechanism):
    result = relnb.acceleration(mechanism=mechanism, **BOTH)
    assert result.span[0] <= result.factor * (1 + 1e-12) <= result.span[1] * (1 + 1e-9)
    assert "coefficient-outside-range" not in warned(result)
    assert with_origin(result, "usual") >= set(MECHANISMS[mechanism].published)


def test_the_span_and_the_warning_outside_it():
    result = relnb.acceleration(exponent=9, **BOTH)
    assert result.span == pytest.approx((math.exp(1.5) * heat(0.3), math.exp(4) * heat(1.1)))
    assert warned(result) == {"coefficient-outside-range"}


@pytest.mark.parametrize(("volts", "is_usual"), [(2.5, False), (12, True)])
def test_a_low_beta_is_usual_only_for_a_thick_oxide(volts, is_usual):
    result = relnb.acceleration(exponent=0.8, **BOTH | {"use_voltage": volts, "stress_voltage": 1.2 * volts})
    assert (bool(noted(result)), bool(warned(result))) == (is_usual, not is_usual)


def test_a_value_that_the_law_does_not_read_is_no_ground():
    result = relnb.acceleration(mechanism="wire", ea=0.5, **BOTH)
    assert [ground(result, name).value for name in ("use_swing_c", "exponent")] == [60, 4]
    assert {ground(result, name).value for name in ("ea", "use_voltage")} == {"not used by this law"}


def test_a_negative_energy_slows_a_hot_test():
    result = relnb.acceleration(mechanism="hot_carrier", **BOTH | {"stress_current": 1})
    assert result.factor == pytest.approx(heat(-0.15))
    assert warned(result) == {"slower-than-use"}


def test_the_standard_s_conventions_reach_its_printed_factors():
    oxide = {"use_c": 70, "stress_c": 125, "use_voltage": 2.5, "stress_voltage": 3.4}
    assert relnb.acceleration(**oxide, conventions="iec").factor == pytest.approx(36.6 * 26.4)
    assert [vapour_kpa(85, 85, "iec"), vapour_kpa(40, 30, "iec")] == [49.37, 2.213]


def test_a_missing_condition_is_named():
    with pytest.raises(relnb.InputError, match="use_voltage must be"):
        relnb.acceleration(use_c=70, stress_c=125, stress_voltage=3.4)


PROFILE = pd.DataFrame(
    {
        "label": ["On", "Hot", "Off"],
        "hours": [7000, 500, 100_000],
        "cycles": [5000, 100, 0],
        "temp_c": [85, 130, 25],
        "voltage": [2.5, 2.5, None],
        "swing_c": [60, 120, None],
        "powered": [True, True, False],
    }
)


def test_each_mechanism_counts_its_own_clock():
    oxide = relnb.equivalent_test(PROFILE, stress_c=150, stress_voltage=2.5)
    assert oxide.on_test == pytest.approx(7000 / heat(0.7, 85, 150) + 500 / heat(0.7, 130, 150))
    bake = relnb.equivalent_test(PROFILE, mechanism="retention", stress_c=150)
    rows = zip(PROFILE["hours"], PROFILE["temp_c"], strict=True)
    assert bake.on_test == pytest.approx(sum(h / heat(1, t, 150) for h, t in rows))
    assert bake.labels[bake.damage_shares.argmax()] == "Hot"
    wire = relnb.equivalent_test(PROFILE, mechanism="wire", stress_swing_c=240)
    assert wire.on_test == pytest.approx(5000 / 256 + 100 / 16)


def test_a_blank_that_the_model_needs_is_refused_with_its_row():
    with pytest.raises(relnb.InputError, match="Row 2: voltage is blank"):
        relnb.equivalent_test(PROFILE.assign(voltage=[2.5, None, None]), stress_c=150, stress_voltage=3)


@settings(max_examples=25)
@given(st.floats(0.01, 0.99), st.floats(-40, 150))
def test_splitting_a_row_changes_nothing(share, temp):
    def on_test(*hours):
        rows = pd.DataFrame({"hours": hours, "temp_c": temp})
        return relnb.equivalent_test(rows, mechanism="retention", stress_c=150).on_test

    assert on_test(1000 * share, 1000 * (1 - share)) == pytest.approx(on_test(1000))


def test_a_factor_beyond_the_range_of_a_number_is_refused_at_once():
    with pytest.raises(relnb.InputError, match="beyond the range"):
        relnb.equivalent_test(PROFILE.assign(temp_c=[85, -260, 25]), stress_c=150, stress_voltage=2.5)


def test_the_data_file_gives_each_mechanism_a_clock_a_family_and_a_range_for_each_term():
    assert sorted(key for family in CATALOGUE["families"].values() for key in family) == sorted(MECHANISMS)
    for mechanism in MECHANISMS.values():
        assert mechanism.clock in (POWERED, CALENDAR, CYCLES)
        assert set(mechanism.published) == {term.coefficient for term in mechanism.terms}
        assert all(low <= usual <= high for low, usual, high in mechanism.published.values())
