"""Pooled life tests, taken to the conditions of use: the rate there, each profile row's part of it, and ppm."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from relnb.core.checks import Array
from relnb.methods.rates.pooling import Pool, Rate
from relnb.methods.rates.use_conditions import USUAL_C, use_of


def pool_in_use(
    pool: Pool, use_c: float | None, profile: object, use_voltage: float | None, beta: float | None
) -> tuple[Pool, float]:
    """The pool with its use, and the hottest junction there."""
    use, hottest = use_of(USUAL_C if use_c is None and profile is None else use_c, profile, use_voltage, beta)
    junction = pool.junction("use_c" if use.profile is None else "profile", hottest)
    pool.check(junction)
    return replace(pool, use=use.against(pool.lots["voltage"].to_numpy(), pool.ea, junction)), junction


def pool_of_call(given: Mapping[str, Any]) -> tuple[Pool, float]:
    """The same, from a method's arguments by the names that `failure_rate` gives them."""
    heat = given["ea"], given["use_rise_c"], given["test_rise_c"]
    pool = Pool.of(given["tests"], *heat, given.get("conventions", "exact"), given.get("lowest_ea"))
    return pool_in_use(pool, given["use_c"], given["profile"], given["use_voltage"], given["beta"])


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
