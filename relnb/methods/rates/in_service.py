"""Pooled life tests, taken to the conditions of use: the rate there, each profile row's part of it, and ppm."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from relnb.core.checks import Array
from relnb.methods.rates.pooling import Pool, Rate
from relnb.methods.rates.use_conditions import use_of, with_usual_temperature


def pool_in_use(given: Mapping[str, Any]) -> tuple[Pool, float]:
    """From a method's arguments: the pool, and the hottest junction in use."""
    pool = Pool.of(*(given[name] for name in ("tests", "ea", "use_rise_c", "test_rise_c", "conventions", "lowest_ea")))
    use_c = with_usual_temperature(dict(given))["use_c"]
    use, hottest = use_of(use_c, given["profile"], given["use_voltage"], given["beta"])
    junction = pool.junction("use_c" if use.profile is None else "profile", hottest)
    pool.check(junction)
    return replace(pool, use=use.against(pool.lots["voltage"].to_numpy(), pool.ea, junction)), junction


def row_shares(pool: Pool, rate: Rate) -> Array:
    """Each powered row's share of the gamma bound's m: the failures seen, and one more of the heaviest kind."""
    weights = [m.failures * rate.least_hours / hours for m, hours in zip(rate.mechanisms, rate.use_hours, strict=True)]
    energies = [*(m.ea for m in rate.mechanisms), rate.heaviest_ea]
    parts = np.array([pool.use.parts(ea, rate.junction_c, pool.conventions) for ea in energies])
    return np.asarray(np.average(parts / parts.sum(axis=1, keepdims=True), axis=0, weights=[*weights, 1]))


class Service(NamedTuple):
    """What some lots show in use. `covered` is hours × AF, for each lot that gives its hours.

    `heat_alone` is the gamma bound with no regard to voltage, or None where that is `rate` itself.
    """

    pool: Pool
    rate: Rate
    heat_alone: float | None
    covered: Array
    shares: Array


def service(pool: Pool, junction_c: float, confidence: float) -> Service:
    rate = pool.rate(junction_c, confidence)
    alone = None if pool.use.beta is None else float(pool.heat_alone().safe_fit(junction_c, confidence))
    covered = pool.lots["hours"].to_numpy() * pool.factors(rate.leading_ea, junction_c)
    shares = np.ones(1) if pool.use.profile is None else row_shares(pool, rate)
    return Service(pool, rate, alone, covered[~np.isnan(covered)], shares)
