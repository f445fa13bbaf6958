"""Fields that several panels on life tests have."""

from relnb.course import examples
from relnb.panels.common_fields import EA, USE, like
from relnb.tables import LIFE_TESTS, PROFILE
from relnb.widgets.fields import Field, Number, Switch
from relnb.widgets.table_field import Rows

TESTS = Rows("tests", "Life tests", examples.ELANTEC, "Each row is one lot.", kind=LIFE_TESTS)
DEFAULT_EA = like(EA, label="Default energy", help="It is used where the table gives no energy.")
LOWEST_EA = Number(
    "lowest_ea",
    "Lowest energy",
    None,
    "Give the lowest that any mechanism could have, or leave it blank.",
    unit="eV",
    optional=True,
)
HEATING = [
    Number("use_rise_c", "Self-heating in use", 0, "This is added to the use temperature.", unit="°C"),
    Number("test_rise_c", "Self-heating on test", 0, "This is added to rows that give none of their own.", unit="°C"),
]
AIR = like(USE, help="Give the junction temperature. If you give that of the air, enter the self-heating too.")
OVER = Switch(
    "over_profile",
    "The part is used",
    False,
    options={False: "At one temperature", True: "Over a mission profile"},
    on="profile",
    off="use_c",
)
PROFILE_ROWS = Rows(
    "profile",
    "Mission profile",
    examples.TEMPERATURE_PROFILE,
    "Each row is one junction temperature, with its hours over the whole life or its share of the time.",
    kind=PROFILE,
    when=lambda typed: typed["over_profile"],
)
PLACE: list[Field] = [OVER, PROFILE_ROWS, like(AIR, when=lambda typed: not typed["over_profile"])]
VOLTAGE = [
    Number("use_voltage", "Use voltage", None, "Lots tested above this voltage get credit.", unit="V", optional=True),
    Number(
        "beta",
        "Voltage coefficient β",
        None,
        "Use a value that was measured on your process. For no credit, leave this and the use voltage blank.",
        unit="1/V",
        optional=True,
    ),
]
PERIOD = Number(
    "period_hours", "Period for ppm", None, "Give it in powered hours, or leave it blank.", unit="h", optional=True
)
TARGET = Number("target_fit", "Target", None, "Leave it blank if you need no verdict.", unit="FIT", optional=True)
