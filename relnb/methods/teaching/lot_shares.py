"""Where a pooled failure rate's evidence comes from."""

import numpy as np
import pandas as pd

from relnb.methods.rates.pooling import Pool
from relnb.methods.rates.rate_in_use import FailureRate


def lot_shares(rate: FailureRate, most: int = 10) -> pd.DataFrame:
    """The first rows that were counted, each with its percent of the hours and the failures, and its own bound.

    Device-hours are weighed by their acceleration at the default energy.
    """
    assert rate.call
    given = rate.call.inputs
    pool = Pool.of(given["tests"], given["ea"], given["use_rise_c"], given["test_rise_c"], given["conventions"])
    worth, failures = pool.lots["device_hours"] * pool.pace(pool.ea), pool.lots["failures"]
    shares = {"of_hours": 100 * worth / worth.sum(), "of_failures": 100 * failures / max(failures.sum(), 1)}
    alone = (pool.only(np.array([at])) for at in range(min(most, len(worth))))
    junction = (rate.use_c or 0) + given["use_rise_c"]
    own = [lot.rate(junction, given["confidence"]).safe_fit for lot in alone]
    return pool.lots.assign(**shares)[:most].assign(own_fit=own)
