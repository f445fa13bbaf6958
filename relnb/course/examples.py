"""Example tables, as a user would paste them. Those from no document are made up."""

import re
from importlib.resources import files


def measured(name: str, without: str = "^$") -> str:
    """A published table, less the lines that match. Its first line is its credit."""
    lines = (files("relnb.course") / "measured" / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return "\n".join(line for line in lines if not re.search(without, line))


ELANTEC = """\
Device, Units, Hours, Junction temperature (°C), Failures
EL2020CN, 45, 1000, 125, 0
EL2020CN, 45, 1000, 125, 0
EL2028J, 105, 1000, 125, 1
EL2020J/883, 105, 1000, 125, 0
EL2030CN, 77, 1234, 125, 1
EL2033CN, 105, 1000, 125, 0
EL2037CM, 105, 2500, 125, 0
EL2190L/883, 105, 1000, 125, 0
"""
# The paper gives no temperature for its two examples, and applies no acceleration.
INTERSIL_500 = """\
Device, Units, Hours, Junction temperature (°C), Failures
First out, 1, 1000, 55, 1
Next out, 1, 2000, 55, 1
Survivors, 498, 10000, 55, 0
"""
INTERSIL_50 = """\
Units, Hours, Junction temperature (°C), Failures
50, 2000, 55, 0
"""
TWO_MECHANISMS = """\
Units, Hours, Junction temperature (°C), Failures, Mechanism, Activation energy (eV)
300, 1000, 125, 1, oxide, 0.3
200, 2000, 150, 2, ions, 1.0
500, 1000, 135, 0, ,
"""
CLEAN = """\
Units, Hours, Junction temperature (°C), Failures, Mechanism, Activation energy (eV)
231, 1000, 125, 0, ,
"""
ONE_FAILURE = """\
Units, Hours, Junction temperature (°C), Failures, Mechanism, Activation energy (eV)
231, 1000, 125, 1, ions, 1.0
"""
NEW_AND_OLD = """\
Process, Units, Hours, Junction temperature (°C), Failures
New, 231, 1000, 125, 5
Old, 20000, 1000, 125, 0
"""
CLEAN_NEW_AND_OLD = NEW_AND_OLD.replace("125, 5", "125, 0")
LIKE_LOTS = """\
Lot, Units, Hours, Junction temperature (°C), Failures
A, 2000, 1000, 125, 0
B, 2000, 1000, 125, 2
C, 2000, 1000, 125, 1
"""
REPORT = """\
Test, Units, Hours, Junction temperature (°C), Failures
Operating life, 77, 1000, 125, 0
Operating life, 77, 1000, 125, 0
Operating life, 77, 1000, 125, 0
Storage, 45, 1000, 150, 0
Damp heat, 77, 1000, 85, 0
"""
REPORT_UNNAMED = "".join(line.partition(", ")[2] for line in REPORT.splitlines(keepends=True))
PROCESSES = """\
Process, Units, Hours, Junction temperature (°C), Failures
Bipolar, 2310, 1000, 125, 1
Bipolar, 462, 2000, 150, 0
CMOS, 3850, 1000, 125, 2
CMOS, 770, 1000, 135, 1
BiCMOS, 231, 1000, 125, 0
"""
EARLY_LIFE = """\
Lot, Units, Hours, Junction temperature (°C), Voltage (V), Failures
E-101, 1000, 48, 130, 1.6, 1
E-102, 1000, 48, 130, 1.6, 0
E-103, 1000, 48, 130, 1.6, 1
"""
TEMPERATURE_PROFILE = """\
Condition, Hours, Junction temperature (°C), Powered
Cool, 2400, 40, yes
Normal, 7800, 85, yes
Hot, 1800, 125, yes
Switched off, 119400, 25, no
"""
MEAN_TEMPERATURE = """\
Condition, Hours, Junction temperature (°C), Powered
All the time, 12000, 82, yes
"""

CAR_OXIDE = """\
Condition, Hours, Junction temperature (°C), Voltage (V), Powered
Parked, 123900, 25, 0, no
Warming up, 1500, 60, 2.5, yes
Cruising, 4800, 95, 2.5, yes
Hill climb, 1100, 125, 2.5, yes
Heat soak, 100, 150, 2.6, yes
"""
CAR_DAMP = """\
Condition, Hours, Junction temperature (°C), Air temperature (°C), Humidity (%)
Mild days, 100000, 15, 15, 70
Muggy days, 23900, 32, 32, 85
Driving, 7500, 95, 70, 5
"""
CAR_CYCLES = """\
Condition, Cycles, Swing (°C)
Day and night, 5475, 15
Warm restart, 10950, 45
Cold start, 5000, 90
Winter start, 475, 130
"""

TABLE_4 = """\
Hours, Cycles, Junction temperature (°C), Air temperature (°C), Humidity (%), Voltage (V), Swing (°C)
87600, 7300, 55, 40, 30, 2.5, 85
"""
# Table 1 gives the hours and the powered junction temperature. The rest is our example.
_PROFILE = (
    "Condition, Hours, Cycles, Junction temperature (°C), Air temperature (°C), Humidity (%), Voltage (V), "
    "Swing (°C), Powered\n"
)
AUTOMOTIVE_A = (
    _PROFILE
    + """\
Driving, 7500, 10950, 100, 85, 3, 2.5, 85, yes
Parked, 123900, 0, 23, 23, 65, 0, , no
"""
)
AUTOMOTIVE_B = (
    _PROFILE
    + """\
Driving, 7500, 10950, 85, 60, 10, 2.5, 65, yes
Parked, 123900, 0, 23, 23, 65, 0, , no
"""
)
CONSUMER = (
    _PROFILE
    + """\
Running, 87600, 3650, 70, 40, 30, 2.5, 45, yes
"""
)

CASE_PROFILE = (
    _PROFILE
    + """\
Driving, 7000, 5475, 85, 55, 12, 2.5, 70, yes
Hot days, 500, 2000, 115, 85, 5, 2.5, 105, yes
Parked, 123900, 5475, 23, 23, 65, 0, 15, no
"""
)
CASE_TESTS = """\
Units, Hours, Junction temperature (°C), Failures, Mechanism, Activation energy (eV)
2310, 1000, 150, 1, oxide, 0.5
1155, 2000, 150, 0, ,
6000, 168, 150, 0, ,
"""
# Simulated without scatter: 0.3 % fail by 96 h, with a Weibull shape of 0.1.
BURN_IN = """\
Simulated data
Readout before (h), Time (h), Status, Number of units, Junction temperature (°C)
0, 2, failed, 41, 125
2, 6, failed, 4, 125
6, 12, failed, 4, 125
12, 24, failed, 3, 125
24, 48, failed, 4, 125
48, 96, failed, 4, 125
, 96, censored, 19940, 125
"""
CASE_BURN_IN = """\
Simulated data
Readout before (h), Time (h), Status, Number of units, Junction temperature (°C), Voltage (V)
""" + "".join(f"{row}, 3.4\n" for row in BURN_IN.splitlines()[2:])

MONITOR = """\
Made-up data
Quarter, Units, Hours, Junction temperature (°C), Failures
2023 Q3, 770, 1000, 125, 0
2023 Q4, 770, 1000, 125, 1
2024 Q1, 924, 1000, 125, 0
2024 Q2, 770, 1000, 125, 0
2024 Q3, 847, 1000, 125, 1
2024 Q4, 770, 1000, 125, 0
2025 Q1, 770, 1000, 125, 1
2025 Q2, 924, 1000, 125, 2
2025 Q3, 770, 1000, 125, 1
2025 Q4, 770, 1000, 125, 3
"""

BOARD = """\
Made-up data
Part, Quantity, FIT, Quoted at (°C), Ea (eV), Self-heating (°C)
Controller, 1, 12, 55, 0.7, 15
Amplifier, 4, 3.5, 55, 0.7, 5
Regulator, 2, 20, 85, 0.9, 25
Resistor, 120, 0.1, 40, 0.15, 0
"""

SOLDER = "Simulated data\nConditions, Cycles, Status, Units\n" + "".join(
    f"-40 to 125 °C at 1 cph, {min(life, 2200)}, {'failed' if life < 2200 else 'censored'}, 1\n"
    for life in (679, 1338, 1360, 1455, 1467, 1658, 1676, 1680, 1759, 1854, 1856, 1911, 1930, 2187, 2390, 2491)
)
