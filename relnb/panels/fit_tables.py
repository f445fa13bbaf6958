"""Lesson 3's views of the failure rate in use. Each shows only the inputs of its own step."""

from collections.abc import Mapping
from typing import Any

from relnb.core.result import Figure
from relnb.course import examples
from relnb.methods.rates.rate_in_use import FailureRate, failure_rate
from relnb.methods.teaching.lot_shares import lot_shares
from relnb.methods.teaching.repeated_tests import repeat_mechanisms
from relnb.panels.shared.common_fields import CONFIDENCE, EA, USE, folded, like
from relnb.panels.shared.rate_fields import AIR, DEFAULT_EA, HEATING, LOWEST_EA, PROFILE_ROWS, TARGET, TESTS, VOLTAGE
from relnb.widgets.argument_fields import Argument
from relnb.widgets.fields import Seed, steps
from relnb.widgets.panel import Panel

_CLEAN = like(TESTS, value=examples.CLEAN)


def report_rows() -> Panel:
    presets = {
        "A qualification report (made up)": {"tests": examples.REPORT},
        "The same rows without their test names": {"tests": examples.REPORT_UNNAMED},
    }
    return Panel("Which rows count?", failure_rate, [TESTS, USE, *folded(CONFIDENCE, DEFAULT_EA)], presets=presets)


def pooled_lots() -> Panel:
    fields = [TESTS, like(TARGET, value=10), *folded(USE, CONFIDENCE, DEFAULT_EA)]
    presets = {
        "A new process with five failures (made up)": {"tests": examples.NEW_AND_OLD},
        "A new process with no failure (made up)": {"tests": examples.CLEAN_NEW_AND_OLD},
        "Three lots of one process (made up)": {"tests": examples.LIKE_LOTS},
    }
    return Panel("May these lots be pooled?", failure_rate, fields, presets=presets)


def first_lot(rate: FailureRate) -> Figure:
    """For a teaching view, as the pooled figure would hide it."""
    lot = lot_shares(rate).iloc[0]
    return Figure(f"Upper bound for {lot['process'] or 'the first lot'} alone", lot["own_fit"], "FIT")


def mechanisms() -> Panel:
    fields = [like(TESTS, value=examples.TWO_MECHANISMS), USE, *folded(CONFIDENCE, DEFAULT_EA)]
    return Panel("Two mechanisms in three lots (made up)", failure_rate, fields)


def missed_confidence() -> Panel:
    fields = [
        Argument("low_mean", value=0.5, slider=steps(0.1, 3, 0.1), plays=True),
        Argument("high_mean", value=2, slider=steps(0.5, 8, 0.5)),
        like(CONFIDENCE, value=0.9),
        Seed(),
    ]
    return Panel("How often does each bound hold? (simulated)", repeat_mechanisms, fields)


def gamma_bound() -> Panel:
    presets = {
        "231 units, one failure at 1 eV": {"tests": examples.ONE_FAILURE},
        "231 units, no failure": {"tests": examples.CLEAN},
    }
    fields = [
        TESTS,
        like(LOWEST_EA, value=0.7, slider=steps(0.3, 0.7, 0.05), optional=True),
        CONFIDENCE,
        *folded(USE, DEFAULT_EA),
    ]
    return Panel("A mechanism that did not fail", failure_rate, fields, presets=presets)


def self_heating() -> Panel:
    oven = like(TESTS, value=examples.CLEAN.replace("Junction", "Ambient"))
    heating = [like(field, value=0, slider=steps(0, 30, 2)) for field in HEATING]
    fields = [oven, *heating, *folded(AIR, CONFIDENCE, DEFAULT_EA)]
    return Panel("Self-heating on test and in use", failure_rate, fields)


def voltage_credit() -> Panel:
    volts, beta = VOLTAGE
    fields = [
        like(TESTS, value=examples.EARLY_LIFE),
        like(volts, value=1.2, slider=steps(1, 1.6, 0.05)),
        like(beta, value=5.5, slider=steps(0, 8, 0.5)),
        *folded(like(USE, value=70), like(EA, value=0.65), CONFIDENCE),
    ]
    return Panel("Credit for a raised voltage (made up)", failure_rate, fields)


def over_profile() -> Panel:
    presets: dict[str, Mapping[str, Any]] = {
        "Three temperatures (made up)": {},
        "Their mean temperature, by mistake": {"profile": examples.MEAN_TEMPERATURE},
    }
    fields = [like(PROFILE_ROWS, when=None), _CLEAN, *folded(CONFIDENCE, DEFAULT_EA)]
    return Panel("The failure rate over a mission profile", failure_rate, fields, presets=presets)
