"""The inputs of a life fit whose table is in cycles. Each is in sight only while it has a part to play."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from relnb.methods.life.table_checks import CYCLES, further_stresses, swing_column, time_unit
from relnb.widgets.argument_fields import Argument
from relnb.widgets.fields import Field

Typed = Mapping[str, Any]
_NO_TABLE = pd.DataFrame()  # Made once, since each field asks at every change.


def _table(typed: Typed) -> pd.DataFrame:
    return table if isinstance(table := typed["data"].outcome, pd.DataFrame) else _NO_TABLE


def in_cycles(typed: Typed) -> bool:
    return time_unit(_table(typed)) == CYCLES


def is_solder(typed: Typed) -> bool:
    return in_cycles(typed) and typed.get("cycling_model") == "norris-landzberg"


def takes(column: str) -> Callable[[Typed], bool]:
    """A cycling test has a steady stress only if its table says so."""
    return lambda typed: not in_cycles(typed) or column in _table(typed)


def other_stresses(typed: Typed) -> list[str]:
    """Beside the swing. With a known exponent, one level of a stress is enough."""
    table = _table(typed)
    swing = swing_column(table) if in_cycles(typed) and "use_swing_c" in typed else None
    return [name for name in further_stresses(table, 1 if typed.get("exponent") else 2) if name != swing]


def _has_a_law(typed: Typed) -> bool:
    return in_cycles(typed) or "voltage" in _table(typed) or bool(further_stresses(_table(typed), 1) or typed["stress"])


def _solder_lacks(*columns: str) -> Callable[[Typed], bool]:
    return lambda typed: is_solder(typed) and not any(name in _table(typed) for name in columns)


def cycling_fields() -> list[Field]:
    def lacks_swing(typed: Typed) -> bool:
        return in_cycles(typed) and swing_column(_table(typed)) not in _table(typed)

    return [
        Argument("cycling_model", when=in_cycles),
        Argument("use_swing_c", when=in_cycles),
        Argument("use_peak_c", when=is_solder, optional=False),
        Argument("use_cycles_per_day", when=is_solder, optional=False),
        Argument("stress_swing_c", when=lacks_swing),
        Argument("stress_peak_c", when=_solder_lacks("high_c", "temp_c"), optional=False),
        Argument("stress_cycles_per_day", when=_solder_lacks("cycles_per_day"), optional=False),
        Argument("exponent", when=_has_a_law),
        Argument("dwell", when=is_solder, more=True),
        Argument("cycles_per_year", when=in_cycles),
        Argument("life_cycles", when=in_cycles, more=True),
    ]
