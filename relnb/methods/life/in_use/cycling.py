"""From a cycling test to the field. Both laws are stress laws of the engine, so each exponent is fitted or held.

Coffin-Manson:     AF = (swing on test / swing in use)^n
Norris-Landzberg:  that × (cycles a day in use / on test)^(1/3) × the Arrhenius factor of the two peaks
"""

from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from relnb.core.checks import CELSIUS, NOT_NEGATIVE, POSITIVE, InputError
from relnb.core.declarations import Arg, assumed
from relnb.methods.conventions import SOLDER, YEAR
from relnb.methods.life.table_checks import CYCLES, swing_column, time_unit

USUAL_LIFE_HOURS = 87600
_LAWS = {"coffin-manson": "Coffin-Manson", "norris-landzberg": "Norris-Landzberg (solder)"}
_UNLESS = "Leave it blank if the table gives it."
Level: TypeAlias = float | None

Law: TypeAlias = Annotated[
    str, assumed(_LAWS, "Cycling law", help="Solder also feels the peak and the rate of cycling.", needs="use_swing_c")
]
UseSwing: TypeAlias = Annotated[Level, Arg(POSITIVE, "Swing in use, ΔT", "°C", "Hottest less coldest, in one cycle.")]
UsePeak: TypeAlias = Annotated[Level, Arg(CELSIUS, "Peak in use", "°C", "This is the hottest point of a cycle.")]
UseRate: TypeAlias = Annotated[Level, Arg(POSITIVE, "Cycles a day in use", "", "A slow cycle does more harm.")]
StressSwing: TypeAlias = Annotated[Level, Arg(POSITIVE, "Swing on test, ΔT", "°C", _UNLESS)]
StressPeak: TypeAlias = Annotated[Level, Arg(CELSIUS, "Peak on test", "°C", _UNLESS)]
StressRate: TypeAlias = Annotated[Level, Arg(POSITIVE, "Cycles a day on test", "", _UNLESS)]
Dwell: TypeAlias = Annotated[Level, assumed(NOT_NEGATIVE, "Cycle-time exponent", "", "Blank means 1/3.")]
LifeCycles: TypeAlias = Annotated[
    Level, Arg(POSITIVE, "Service life in cycles", "cycles", "The share failed is given at this age.")
]
PerYear: TypeAlias = Annotated[
    Level, Arg(POSITIVE, "Cycles a year in use", "", "With this, the life is also given in years, with a FIT.")
]


class Cycling(NamedTuple):
    """The arguments of those names."""

    cycling_model: str = "coffin-manson"
    use_swing_c: Level = None
    use_peak_c: Level = None
    use_cycles_per_day: Level = None
    stress_swing_c: Level = None
    stress_peak_c: Level = None
    stress_cycles_per_day: Level = None
    dwell: Level = None

    @property
    def is_solder(self) -> bool:
        return self.cycling_model == "norris-landzberg"

    @property
    def is_asked(self) -> bool:
        return self != Cycling()

    def stressed(self, table: pd.DataFrame) -> pd.DataFrame:
        """The table with a column for each stress of the law. The peak takes the place of the temperature."""
        if time_unit(table) != CYCLES:
            raise InputError("needs a table whose times are in cycles. Write “Cycles” in their header.", "use_swing_c")
        if self.use_swing_c is None:
            raise InputError("is needed to carry a cycling test to the field.", "use_swing_c")
        table = table.rename(columns={swing_column(table): "swing_c"})
        given = {"swing_c": "stress_swing_c"}
        if self.is_solder:
            if "high_c" in table:
                table = table.assign(temp_c=table["high_c"])
            given |= {"temp_c": "stress_peak_c", "cycles_per_day": "stress_cycles_per_day"}
        for name in ("use_peak_c", "use_cycles_per_day", "stress_peak_c", "stress_cycles_per_day", "dwell"):
            if not self.is_solder and getattr(self, name) is not None:
                raise InputError("plays no part in the Coffin-Manson law. Choose Norris-Landzberg.", name)
            if self.is_solder and name.startswith("use") and getattr(self, name) is None:
                raise InputError("is needed for the Norris-Landzberg law.", name)
        for column, name in given.items():
            level = getattr(self, name)
            if column not in table:
                if level is None:
                    raise InputError("is needed, since the table does not give it.", name)
                table = table.assign(**{column: level})
            elif level is not None and (table[column] != level).any():
                raise InputError("differs from the table's. Leave it blank, or correct the table.", name)
        return table

    def held(self, table: pd.DataFrame, exponent: Level) -> dict[str, float]:
        """Each n that is not fitted. More cycles a day lengthen the life in cycles, so that n is negative."""
        if exponent is None and not np.ptp(POSITIVE.column(table, "swing_c")):
            if not self.is_solder:
                raise InputError("is needed: a test at one swing cannot show the Coffin-Manson exponent.", "exponent")
            exponent = SOLDER["exponent"]
        rate = {"cycles_per_day": -(SOLDER["dwell"] if self.dwell is None else self.dwell)} if self.is_solder else {}
        return rate | ({} if exponent is None else {"swing_c": exponent})

    def energy(self, ea: Level) -> Level:
        return SOLDER["ea"] if ea is None and self.is_solder else ea


def service_age(table: pd.DataFrame, life_hours: float, life_cycles: Level, cycles_per_year: Level) -> Level:
    """The service life in the table's unit, or None if nothing gives it in cycles."""
    if time_unit(table) != CYCLES:
        if life_cycles is not None or cycles_per_year is not None:
            name = "life_cycles" if life_cycles else "cycles_per_year"
            raise InputError("needs a table whose times are in cycles. Write “Cycles” in their header.", name)
        return life_hours
    if life_cycles is not None:
        return life_cycles
    if cycles_per_year is not None:
        return life_hours / YEAR * cycles_per_year
    return None if life_hours == USUAL_LIFE_HOURS else life_hours  # Earlier releases took cycles there.
