"""A trial that is entered beside its own table."""

import pytest

import relnb

TWO_LEGS = relnb.read_life_data("""start,time,status,count,temp_c
0,6,failed,6,125
6,24,failed,3,125
24,48,failed,1,125
,48,censored,4990,125
0,6,failed,12,150
6,24,failed,5,150
24,48,failed,3,150
,48,censored,4980,150""")


@pytest.mark.parametrize(
    ("units", "failures", "hours", "warns"),
    [
        (5000, 10, 48, False),
        (5000, 9, 24, False),
        (80_000, 3, 48, False),
        (5000, 0, 48, True),
        (4990, 2, 48, True),
        (50_000, 10, 48, True),
        (5000, 10, 480, True),
    ],
)
def test_a_trial_is_no_better_than_its_leg_of_the_table(units, failures, hours, warns):
    trial = {"units": units, "failures": failures, "trial_hours": hours, "fitted_from": TWO_LEGS}
    plan = relnb.burn_in(**trial, use_c=55, stress_c=125, target_ppm=500)
    assert ("trial-count-differs" in [finding.code for finding in plan.cautions]) == warns
