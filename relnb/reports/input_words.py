"""A method's arguments in plain words."""

from collections.abc import Mapping
from typing import Any

from relnb.methods.iec.planned_tests import NAMES

_FRACTIONS = {"confidence", "other_confidence", "fraction", "duty", "ltpd", "limit", "drift", "sudden"}
_TESTS = {
    "stress": "test",
    "operating": "operating-life test:",
    "humidity": "humidity test:",
    "cycling": "cycling test:",
    "storage": "storage test:",
}
_WORDS = {
    "ea": "activation energy (eV)",
    "c": "temperature (°C)",
    "rise_c": "self-heating (°C)",
    "swing_c": "temperature swing (°C)",
    "temps_c": "use temperatures (°C)",
    "pct": "relative humidity (%)",
    "ltpd": "LTPD",
    "stress_model": "law for the other stress",
    "fit": "FIT",
    "voltage": "voltage (V)",
    "beta": "voltage coefficient (1/V)",
    "shape": "Weibull shape",
    "fraction": "fraction failed",
    "wear_years": "wear-out life (powered years to 0.1 % failed)",
    "fitted_with": "model of the fitted trial",
    "temp_c": "temperature (°C)",
    "most_hours": "longest sensible burn-in (h)",
}
# Where the parts of a name do not make a plain label.
_LABELS = {
    "accept": "Failures allowed",
    "acceleration": "Acceleration factor",
    "acceleration_from": "Conditions that give the acceleration",
    "aoq_ppm": "Bad on arrival (ppm)",
    "area_ratio": "Area of the product over that of the test structure",
    "budget": "Failure budget",
    "changed_terms": "Terms of the review that were not kept",
    "conventions": "Constants",
    "criterion": "Drift that counts as a failure",
    "dwell": "Exponent of the time in a cycle",
    "early_ppm": "Early failures (ppm)",
    "error_c": "Error in the temperature (°C)",
    "feedback_ohms": "Feedback resistor (Ω)",
    "first": "Fewest failures",
    "g": "Reciprocal coefficient",
    "include": "Tests listed",
    "known": "Known values",
    "last": "Most failures",
    "leave_out": "Mechanisms left out",
    "life_hours": "Life wanted (h)",
    "limits": "Method for the confidence limits",
    "load_ohms": "Load (Ω)",
    "mtbf_hours": "MTBF (h)",
    "mtbf_years": "MTBF (years)",
    "mttf_years": "MTTF (years)",
    "n": "Exponent of the power law",
    "other_confidence": "Second confidence",
    "path": "Path of the drift",
    "period_hours": "Period for the ppm (powered hours)",
    "pooled": "All mechanisms fitted as one",
    "power_w": "Power (W)",
    "quoted_c": "Vendor's temperature (°C)",
    "quoted_fit": "Vendor's figure (FIT)",
    "seed": "Number of the simulated run",
    "step_c": "Step in temperature (°C)",
    "stress": "Other stress",
    "stress_humidity_pct": "Test relative humidity (%)",
    "supply_ma": "Supply current (mA)",
    "target_fit": "Target (FIT)",
    "target_ppm": "Target (ppm in the first year)",
    "theta_c_per_w": "Thermal resistance (°C/W)",
    "unnamed": "Failures with no mechanism count as",
    "use_humidity_pct": "Use relative humidity (%)",
    "use_stress": "Other stress in use",
    "voltage_model": "Voltage law",
    "weak": "Only a weak fraction can fail",
}
_LABELS_BY_METHOD = {
    "vendor_rate": {
        "confidence": "Vendor's confidence",
        "other_confidence": "Confidence wanted",
        "failures": "Vendor's failures",
    },
    "failure_rate": {"ea": "Activation energy where a lot gives none (eV)"},
    "fit_table": {"ea": "Activation energy where a lot gives none (eV)"},
    "energy_sweep": {"ea": "Activation energy where a lot gives none (eV)"},
    "life_at_use": {"ea": "Known activation energy (eV)", "shape": "Known Weibull shape", "sigma": "Known sigma"},
    "compare_distributions": {"ea": "Known activation energy (eV)"},
}
_CHOICES = {
    "budget": {"shared": "Shared by all mechanisms", "each": "In full for each mechanism"},
    "conventions": {
        "iec": "As IEC 60749-43 rounds them",
        "elantec": "As Elantec rounds them",
        "intersil": "As Intersil rounds them",
    },
    "include": {"all": "Supplementary tests too", "required": "Life and strength tests"},
    "limits": {"likelihood": "Likelihood ratio"},
    "mechanism": NAMES,
    "path": {
        "power": "Power law, on log axes",
        "power_plain": "Power law, on plain axes",
        "line": "Straight line",
        "proportional": "Line through zero",
    },
}
_USERS_OWN = "unnamed", "stress", "leave_out"
# An input that has no effect without another.
_NEEDS = {"voltage_model": "use_voltage", "stress_model": "stress"}


def label(name: str, method: str = "") -> str:
    """An argument's name in words.

    >>> label("use_rise_c"), label("stress_c"), label("confidence")
    ('Use self-heating (°C)', 'Test temperature (°C)', 'Confidence (%)')
    """
    unit = " (%)" if name in _FRACTIONS else ""
    if known := _LABELS_BY_METHOD.get(method, {}).get(name) or _LABELS.get(name):
        return known + unit
    ending = max((e for e in _WORDS if f"_{name}".endswith(f"_{e}")), key=len, default="")
    first, space, rest = name.removesuffix(ending).replace("_", " ").partition(" ")
    words = (_TESTS.get(first, first) if space else first) + space + rest + _WORDS.get(ending, "")
    return words[0].upper() + words[1:] + unit


def applies(name: str, inputs: Mapping[str, Any]) -> bool:
    if name == "beta" and "stress_voltage" in inputs:  # A burn-in has a usual one, which only a voltage brings in.
        return inputs["stress_voltage"] is not None
    return inputs[name] is not None and inputs.get(_NEEDS.get(name, name), "") is not None


def is_usual(name: str, value: Any) -> bool:
    """An option that is switched off, or the exact constants."""
    return value is False or (name == "conventions" and value == "exact")


def in_words(name: str, value: Any) -> float | str:
    """A plain value, as the reader of a report should see it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        if name == "known":  # Its keys are the user's names for their mechanisms.
            return "; ".join(f"“{key}”, {in_words('', item)}" for key, item in value.items()) or "none"
        return "; ".join(f"{label(key)}: {in_words(key, item)}" for key, item in value.items()) or "none"
    if isinstance(value, list):
        return ", ".join(map(str, value)) or "none"
    if isinstance(value, str) and name not in _USERS_OWN:
        return _CHOICES.get(name, {}).get(value) or value[:1].upper() + value[1:].replace("_", " ")
    return "" if value is None else round(100 * value, 10) if name in _FRACTIONS else value
