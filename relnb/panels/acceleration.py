"""The panels of lesson 4."""

from collections.abc import Mapping, Sequence
from typing import Any

from relnb.core.digits import show
from relnb.core.phrases import listed
from relnb.course import examples
from relnb.methods.acceleration import factor as acceleration
from relnb.methods.acceleration.mission_profile import equivalent_test
from relnb.methods.acceleration.models import CYCLES, MECHANISMS, Mechanism
from relnb.panels.shared.common_fields import degrees, like
from relnb.tables import PROFILE
from relnb.widgets.argument_fields import Argument
from relnb.widgets.fields import Field, decades, steps
from relnb.widgets.panel import Panel
from relnb.widgets.tables.table_field import Rows

IEC = Argument("conventions", options={"exact": "Exact", "iec": "As the standard rounds them"})
PROFILE_ROWS = Rows(
    "profile",
    "Mission profile",
    examples.CAR_OXIDE,
    "Give one row for each condition, with its hours or cycles over the whole life.",
    kind=PROFILE,
)
# Each stress: its name in a sentence, its slider, and example values in use and on test.
_STRESSES = {
    "voltage": ("voltage", steps(0.5, 6, 0.05), 2.5, 3.4),
    "field": ("field", steps(1, 10, 0.1), 4, 5.5),
    "current": ("current", steps(0.1, 5, 0.1), 1, 2),
    "humidity_pct": ("humidity", steps(5, 100, 1), 30, 85),
    "swing_c": ("swing", steps(10, 250, 5), 85, 215),
    "cycles_per_day": ("cycles a day", decades(1, 100), 2, 48),
}
# A coefficient's label, unit and help.
_COEFFICIENTS = {
    "beta": ("Voltage coefficient β", "1/V", "Each extra volt multiplies the factor by exp(β)."),
    "gamma": ("Field coefficient γ", "cm/MV", "Each extra MV/cm multiplies the factor by exp(γ)."),
}
_TEMPERATURES = {
    "junction": "Give the temperature of the junction, and not that of the air.",
    "air": "Give the temperature of the air around the part.",
    "peak": "Give the highest temperature of a cycle.",
}


def _loads(key: str, mechanism: Mechanism) -> dict[str, Any]:
    """The usual coefficients, and conditions that suit the mechanism."""
    loads: dict[str, Any] = {name: round(span[1], 4) for name, span in mechanism.published.items()}
    damp = "humidity_pct" in mechanism.columns
    loads |= {"use_c": 40, "stress_c": 85} if damp else {"use_c": 70, "stress_c": 125}
    return loads | {
        "tddb": {"use_voltage": 2.5, "stress_voltage": 3.4},
        "tddb_thin": {"use_voltage": 1.2, "stress_voltage": 1.4},
        "hot_carrier": {"stress_c": -40},
        "retention": {"use_c": 55, "stress_c": 150},
        "bond_alloy": {"stress_c": 150},
        "solder": {"use_c": 85, "stress_c": 150},
    }.get(key, {})  # type: ignore[operator]


def _when_needed(field: Field, *parts: str) -> Field:
    """Show a field only while the chosen mechanism has one of these coefficients or columns."""

    def needed(typed: Mapping[str, Any]) -> bool:
        mechanism = MECHANISMS[typed["mechanism"]]
        return not set(parts).isdisjoint({*mechanism.published, *mechanism.columns})

    return like(field, when=needed)


def _coefficient(mechanisms: Sequence[Mechanism]) -> Field:
    """Its label is that of the law on offer. Where the laws differ, its help names the chosen one's."""
    kinds = {kind for mechanism in mechanisms for kind in _coefficients_of(mechanism)}
    highest = max((m.published["exponent"][2] for m in mechanisms if "exponent" in m.published), default=4)
    slider = [stop for stop in (*steps(1, 12, 0.1), *steps(13, 50, 1)) if stop <= 1.5 * highest]
    if len(kinds) > 1:
        return Argument("exponent", value=4, slider=slider, help_for=_coefficient_help)
    label, unit, help = kinds.pop() if kinds else ("Coefficient", "", "")
    return Argument("exponent", label, 4, help, unit=unit, slider=slider)


def _coefficients_of(mechanism: Mechanism) -> list[tuple[str, str, str]]:
    terms = (term for term in mechanism.terms if term.coefficient == "exponent")
    return [_COEFFICIENTS.get(term.symbol) or _power_of(term.columns[-1]) for term in terms]


def _coefficient_help(typed: Mapping[str, Any]) -> str:
    label, unit, help = _coefficients_of(MECHANISMS[typed["mechanism"]])[0]
    return f"For this mechanism it is the {label[0].lower()}{label[1:]}{f', in {unit}' if unit else ''}. {help}"


def _power_of(column: str) -> tuple[str, str, str]:
    return "Exponent n", "", f"Twice the {_STRESSES[column][0]} makes the ageing 2ⁿ times as fast."


def _temperature_help(typed: Mapping[str, Any]) -> str:
    mechanism = MECHANISMS[typed["mechanism"]]
    kind = "air" if "ambient_c" in mechanism.columns else "peak" if mechanism.clock == CYCLES else "junction"
    return _TEMPERATURES[kind]


def _fields(keys: Sequence[str], *places: str) -> list[Field]:
    loads = {key: _loads(key, mechanism) for key, mechanism in MECHANISMS.items()}
    choosing = "Choosing one fills in its usual values. A condition or an energy that you typed stays."
    help = choosing if keys[1:] else ""
    fields = [
        Argument("mechanism", value=keys[0], help=help, options=keys, loads=loads, redefines=["exponent"]),
        _when_needed(_coefficient([MECHANISMS[key] for key in keys]), "exponent"),
        _when_needed(Argument("dwell", value=0.3333), "dwell"),
        _when_needed(Argument("ea", value=0.7, slider=steps(-0.3, 1.4, 0.05)), "ea"),
    ]
    for place in places:
        heat = degrees(f"{place}_c", 70, -40, help_for=_temperature_help if place == "stress" else None)
        fields.append(_when_needed(heat, "temp_c", "ambient_c"))
    for column, (_, slider, use, test) in _STRESSES.items():
        boxes = (Argument(f"{at}_{column}", value=use if at == "use" else test, slider=slider) for at in places)
        fields += (_when_needed(box, column) for box in boxes)
    return fields


def factor(*mechanisms: str) -> Panel:
    """With no mechanism named, every one is on offer."""
    fields = [*_fields(mechanisms or list(MECHANISMS), "use", "stress"), like(IEC, more=True)]
    title = MECHANISMS[mechanisms[0]].label if len(mechanisms) == 1 else "From the test to use"
    return Panel(title, acceleration.acceleration, fields)


def its_parts(result: acceleration.Acceleration) -> str:
    """A sentence for a teaching view."""
    parts = zip(result.figures, result.parts, strict=False)
    each = listed(f"{show(part, 3)} for {of.label.lower()}" for of, part in parts)
    is_counted = result.headline and result.headline.value == result.factor
    return f"The factors are {each}. " + ("They multiply." if is_counted else "Only the heat is counted.")


def mission() -> Panel:
    presets = {
        "A car: oxide (made up)": {"mechanism": "tddb", "stress_c": 150, "stress_voltage": 2.75},
        "A car: corrosion (made up)": {"mechanism": "vapour", "profile": examples.CAR_DAMP},
        "A car: bond wires (made up)": {"mechanism": "wire", "profile": examples.CAR_CYCLES},
    }
    fields = [PROFILE_ROWS, *_fields(list(MECHANISMS), "stress")]
    return Panel("A mission profile on test", equivalent_test, fields, presets=presets)  # type: ignore[arg-type]
