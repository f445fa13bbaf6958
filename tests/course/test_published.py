import csv
from decimal import Decimal
from pathlib import Path

import pytest

from relnb.course import published

with (Path(__file__).parent / "exact-values.csv").open(encoding="utf-8") as file:
    EXACT = {(row["source"], row["quantity"]): float(row["exact"]) for row in csv.DictReader(file)}
COUNTS = {"intersil": 50, "elantec": 118, "gaas": 3, "iec": 69}


@pytest.mark.parametrize("document", COUNTS)
def test_every_value_matches_the_exact_one(document):
    ours = {value.quantity: value.ours for value in published.values(document)}
    exact = {quantity: value for (source, quantity), value in EXACT.items() if source == document}
    assert len(ours) == COUNTS[document]
    assert ours == pytest.approx(exact, rel=1e-7, abs=0)


@pytest.mark.parametrize("document", COUNTS)
def test_agrees_means_that_ours_rounds_to_the_printed_digits(document):
    for value in published.values(document):
        printed = Decimal(value.printed)
        rounds_to_it = abs(Decimal(value.ours) - printed) <= Decimal(10) ** printed.as_tuple().exponent / 2
        assert rounds_to_it == (value.verdict == "agrees"), value
        assert bool(value.note) == (value.verdict != "agrees")
