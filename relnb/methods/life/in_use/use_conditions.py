"""From a panel's flat inputs to a model and a use condition."""

import numpy as np
import pandas as pd

from relnb.core.checks import CELSIUS, REAL, InputError, check_table
from relnb.core.content import ASSUMED, ENTERED, Ground
from relnb.core.digits import show
from relnb.core.findings import Finding, warning
from relnb.core.user_columns import others_of
from relnb.methods.laws.arrhenius import kelvin_slip
from relnb.methods.life.engine.fit_inputs import LAWS, law_for
from relnb.methods.life.fit_grounds import stress_name, stress_unit
from relnb.methods.life.in_use.cycling import Cycling
from relnb.methods.life.table_checks import LIFE_COLUMNS, further_stresses, time_unit

TEMPERATURE_UNUSED = warning("use-temperature-unused", "With no Ea, a life holds only at the test's temperature.")
VOLTAGE_UNUSED = warning("use-voltage-unused", "With one voltage on test, a life holds only at that voltage.")
NO_USE_LEVEL = warning("no-use-level", "A stress has no level in use, so the lowest on test was taken.")
MIXED_POLARITY = warning("mixed-polarity", "The voltages on test and in use do not all have one sign.")
_UNUSED = "not used, as the test has no second level"
_STEADY = Cycling()


class Conditions:
    """The stresses to model and their levels in use. A stress is modelled if it varies, or its effect is known.

    `arguments` names the argument that chose a stress's law. `grounds` say which levels were used, and which not.
    `exponents` are those that are held.
    """

    def __init__(
        self, data: object, use_c: float | None, has_ea: bool, cycling: Cycling = _STEADY, exponent: float | None = None
    ) -> None:
        self.table: pd.DataFrame = check_table("data", data)
        self.cycling, self._exponent = cycling, exponent
        self.exponents: dict[str, float] = {}
        self.stresses: dict[str, str] = {}
        self.use: dict[str, float] = {}
        self.arguments: dict[str, str] = {}
        self.findings: list[Finding] = []
        self.grounds: list[Ground] = []
        if cycling.is_asked:
            self.table = cycling.stressed(self.table)
        if time_unit(self.table) != "h" and (cycling.is_solder or "temp_c" not in self.table):
            use_c = cycling.use_peak_c
            self.grounds.append(Ground("Use temperature", "", name="use_c"))
        tested = CELSIUS.column(self.table, "temp_c") if "temp_c" in self.table else np.empty(0)
        if len(tested) and (has_ea or np.ptp(tested)):
            if use_c is None:
                raise InputError("is needed, to carry the life from the test to use.", "use_c")
            self.stresses["temp_c"], self.use["temp_c"] = "arrhenius", CELSIUS("use_c", use_c)
            self.findings += kelvin_slip("use temperature", self.use["temp_c"])
        elif use_c is not None and use_c not in tested:
            has = f"one temperature, {show(tested[0])} °C" if len(tested) else "no temperatures"
            said = TEMPERATURE_UNUSED(
                f"The data has {has}, so the answer holds at the test's temperature, not at "
                f"{show(use_c)} °C. To get the life in use, give an activation energy"
                f"{'' if len(tested) else ' and a column of junction temperatures'}."
            )
            self.findings.append(said)
            self.grounds.append(Ground("Use temperature", _UNUSED, name="use_c"))

    def add_stresses(
        self, voltage_law: str, volts: float | None, other: str | None, law: str, level: float | None
    ) -> None:
        """A known exponent is the swing's, or else the other stress's, or else the voltage's."""
        cycling, exponent = self.cycling, self._exponent
        if cycling.is_asked:
            self._add("swing_c", "power", cycling.use_swing_c, "use_swing_c")
            if cycling.is_solder:
                self._add("cycles_per_day", "power", cycling.use_cycles_per_day, "use_cycles_per_day")
            self.exponents, exponent = cycling.held(self.table, exponent), None
        marked = further_stresses(self.table) or further_stresses(self.table, 2 if None in (exponent, level) else 1)
        marked = [name for name in marked if name not in self.stresses]
        self._add_voltage(voltage_law, volts, is_known=exponent is not None and not (other or marked))
        self._add_other(other, law, level, marked)
        if exponent is not None:
            if not self.arguments:
                raise InputError("needs a stress to belong to: its column, and its level in use.", "exponent")
            self.exponents[list(self.arguments)[-1]] = exponent

    def _add_voltage(self, law: str, level: float | None, *, is_known: bool) -> None:
        if "voltage" in self.table and (is_known or np.ptp(REAL.column(self.table, "voltage"))):
            self._add("voltage", law, level, "use_voltage")
            self.arguments["voltage"] = "voltage_model"
        elif level is not None:
            self.grounds.append(Ground("Voltage law", _UNUSED, name="voltage_model"))
            if level not in REAL.column(self.table, "voltage", blank=True):
                said = VOLTAGE_UNUSED(
                    "The data does not have two voltages, so the answer holds at the test's "
                    f"voltage, not at {show(level)} V."
                )
                self.findings.append(said)
                self.grounds.append(Ground("Use voltage", _UNUSED, name="use_voltage"))

    def _add_other(self, name: str | None, law: str, level: float | None, marked: list[str]) -> None:
        if name is None or (isinstance(name, str) and not name):
            if level is not None and len(marked) != 1:
                raise InputError("needs the name of its stress column as well.", "use_stress")
            name = next(iter(marked), None)
        if name is not None:
            self._add(name := other_column(self.table, name), law, level, "use_stress")
            self.arguments[name] = "stress_model"
        for other in (column for column in marked if column != name):
            self._add(other, law, None, "use_stress")

    def _add(self, name: str, law: str, level: float | None, field: str) -> None:
        allowed, tested = law_for(self.table, name, LAWS[law]).allowed, REAL.column(self.table, name)
        origin, argument = (ASSUMED, "") if level is None else (ENTERED, field)
        if level is None:
            level = float(min(tested, key=abs))
            said = NO_USE_LEVEL(
                f"No use level was given for {stress_name(name)}, so the answer holds at the lowest that was tested, "
                f"{show(level)}."
            )
            self.findings.append(said)
        self.grounds.append(Ground(f"Use {stress_name(name)}", level, stress_unit(name).strip(), origin, argument))
        self.stresses[name], self.use[name] = law, allowed(field, level)
        both = np.append(tested, level)
        if name == "voltage" and (tested * level <= 0).all() and level:
            sign = "negative" if level > 0 else "positive"
            raise InputError(f"must be {sign}, like the voltages that were tested; got {show(level)}.", field)
        if name == "voltage" and both.min() < 0 < both.max():
            said = MIXED_POLARITY(
                "The voltages on test and in use do not all have one sign. The exponential law then takes "
                "one polarity as less stress than 0 V, which is seldom true. Check the signs, and fit each "
                "polarity by itself."
            )
            self.findings.append(said)


def other_column(table: pd.DataFrame, name: object) -> str:
    taken = *LIFE_COLUMNS, "temp_c", "voltage", "mechanism", "time_unit", *others_of(table)
    others = [c for c in table if c not in taken]
    if isinstance(name, str) and name not in others:
        spelt = {stress_name(str(other)).casefold(): str(other) for other in others}
        begun = [other for words, other in spelt.items() if words.startswith(name.casefold())]
        name = spelt.get(name.casefold(), begun[0] if len(begun) == 1 else name)
    if not isinstance(name, str) or name not in others:
        have = ", ".join(stress_name(str(other)) for other in others) or "it has none"
        raise InputError(f"must name one of the table's other columns: {have}.", "stress")
    return name
