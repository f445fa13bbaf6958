"""Semiconductor reliability calculations that show their working.

Each name is imported on first use, so the plain functions load no widgets and no plots.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "methods.checks": ["InputError"],
    "methods.result": ["Result"],
    "methods.thermal": ["arrhenius"],
    "methods.poisson": ["poisson_bound"],
    "methods.rates": ["failure_rate"],
    "methods.fit_tables": ["fit_table"],
    "methods.iec.acceleration": ["acceleration"],
    "methods.iec.mission": ["equivalent_test"],
    "methods.iec.early": ["early_failure"],
    "methods.iec.burn": ["burn_in"],
    "methods.iec.plans": ["plan_hours", "plan_units"],
    "methods.iec.sampling": ["ltpd_units"],
    "methods.iec.qualification": ["qualification_plan"],
    "methods.life": ["fit_life", "life_at_use"],
    "tables": ["read_life_tests", "read_life_data", "read_drift", "read_profile"],
    "reports": ["save", "open_study"],
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}
__all__ = list(_HOME_OF)


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'relnb' has no attribute {name!r}")
    return getattr(import_module(f"relnb.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
