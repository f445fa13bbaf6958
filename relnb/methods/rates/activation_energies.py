"""The activation energies that the documents list."""

from collections.abc import Sequence

import numpy as np

from relnb.core.checks import Array, choose
from relnb.core.digits import show, span
from relnb.core.result import Cell, Result, Table, method
from relnb.methods.arrhenius import arrhenius_step, thermal_slips
from relnb.methods.conventions import ELANTEC, INTERSIL

ENERGIES: dict[str, Sequence[tuple[str, float, float]]] = {
    "elantec": (
        ("Surface charge, bipolar", 1.0, 1.0),
        ("Surface charge, MOS", 1.2, 1.2),
        ("Slow trapping", 1.3, 1.4),
        ("Electromigration", 0.5, 1.2),
        ("Corrosion", 0.3, 0.6),
        ("Al/Au bond growth", 1.0, 1.0),
        ("DRAM slow trapping", 1.0, 1.0),
        ("DRAM contamination", 1.4, 1.4),
        ("DRAM surface", 0.5, 1.0),
        ("DRAM polarisation", 1.0, 1.0),
        ("DRAM migration", 1.0, 1.0),
        ("DRAM oxide defects", 0.3, 0.3),
        ("FAMOS charge loss", 0.8, 0.8),
    ),
    "intersil": (("Bipolar ICs", 0.7, 0.7), ("MOS ICs", 0.6, 0.6), ("Transistors", 0.7, 0.7), ("Diodes", 0.7, 0.7)),
}


class EnergyList(Result):
    names: tuple[str, ...]
    factors: Array


@method("Published activation energies", f"{ELANTEC}; {INTERSIL}")
def energy_list(*, document: str, use_c: float, stress_c: float) -> EnergyList:
    """A document's activation energies, and the acceleration that each one gives."""
    listed = choose("document", document, ENERGIES)
    steps = {ea: arrhenius_step(ea, use_c, stress_c) for _, *ends in listed for ea in ends}
    factors = np.array([[steps[ea].value for ea in ends] for _, *ends in listed])

    rows: list[list[Cell]] = [
        [name, span(low, high), span(*pair)] for (name, low, high), pair in zip(listed, factors, strict=True)
    ]
    return EnergyList(
        answer=f"An hour at {show(stress_c)} °C is worth as little as {show(factors.min(), 2)} h or as much as "
        f"{show(factors.max())} h at {show(use_c)} °C, depending on the energy that you take.",
        tables=[Table("Energies and factors", ("For", "Ea (eV)", "Acceleration"), rows, folded=True)],
        working=[steps[ea] for ea in sorted(steps)],
        cautions=thermal_slips(0.7, use_c, stress_c),
        names=tuple(f"{name}: {ea} eV" for name, ea, _ in rows),
        factors=factors,
    )
