"""Where a pooled failure rate's evidence comes from."""

import pandas as pd

from relnb.methods.rates.pooling import Pool
from relnb.methods.rates.rate_in_use import FailureRate


def lot_shares(rate: FailureRate) -> pd.DataFrame:
    """The rows that were counted, each with its percent of the device-hours and of the failures.

    Device-hours are weighed by their acceleration at the default energy.
    """
    assert rate.call
    given = rate.call.inputs
    pool = Pool.of(given["tests"], given["ea"], given["use_rise_c"], given["test_rise_c"], given["conventions"])
    worth, failures = pool.lots["device_hours"] * pool.pace(pool.ea), pool.lots["failures"]
    shares = {"of_hours": 100 * worth / worth.sum(), "of_failures": 100 * failures / max(failures.sum(), 1)}
    return pool.lots.assign(**shares)
