"""Disturb a clean table with something strange: the answer stays right, or the reader speaks up."""

from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relnb import InputError
from relnb.tables import LIFE_DATA, LIFE_TESTS, PROFILE

CLEAN = {
    LIFE_TESTS: [
        ["Test", "Part", "Tj", "Duration", "Qty", "Fails"],
        ["HTOL", "A1", "125", "1000", "231", "0"],
        ["HTOL", "B2", "150", "500", "80", "1"],
        ["HTOL", "C3", "135", "168", "1540", "2"],
    ],
    LIFE_DATA: [
        ["Test", "Time", "Status", "Qty"],
        ["HTOL", "310", "F", "1"],
        ["HTOL", "480", "F", "3"],
        ["HTOL", "790", "F", "2"],
        ["HTOL", "1000", "S", "70"],
    ],
    PROFILE: [["Phase", "Tj", "Duration"], ["Hot", "105", "2000"], ["Warm", "85", "3500"], ["Mild", "55", "8000"]],
}
WORD = st.from_regex(r"[A-Z][a-z]{4,8}q", fullmatch=True)
OTHER_TESTS = st.sampled_from(["HTSL", "THB", "uHAST", "Temperature cycling", "ESD HBM", "Data retention"]) | WORD
# Each of these changes what the table means, so to keep the old answer in silence would be wrong.
TELLING_HEADERS = st.sampled_from(["Multiplier", "Duty (%)", "Repeats", "Extra hours", "Heating", "Late fails"]) | WORD
TELLING_NOTES = st.sampled_from(
    [
        "Times in days",
        "All durations are in minutes",
        "(1) In thousands",
        "Durations x1000",
        "Temperatures in °F",
        "Note: two more units failed after the last readout",
        "* 3 rejects were discounted",
        "The parts were unbiased for half of the time",
    ]
)
IDLE_NOTES = st.sampled_from(
    ["Company confidential", "Prepared by the quality group", "Page 1 of 1", "Quarterly report"]
)
kinds = st.sampled_from(list(CLEAN))
separators = st.sampled_from([",", ";", "\t"])


def outcome(kind, rows, separator):
    """The numbers and the cautions, or None if the reader refuses."""
    try:
        table = kind.read("\n".join(separator.join(row) for row in rows))
    except InputError:
        return None
    wanted = [name for name in ("units", "hours", "failures", "time", "start", "count", "temp_c") if name in table]
    cautions = [note for note in table.attrs["notes"] if note.startswith("Caution:")]
    return table[wanted].fillna(-1).to_numpy().tolist(), " ".join(cautions), " ".join(table.attrs["notes"])


@cache
def clean(kind):
    numbers, cautions, _ = outcome(kind, CLEAN[kind], ",")
    assert not cautions
    return numbers


@settings(max_examples=150)
@given(st.sampled_from([LIFE_TESTS, LIFE_DATA]), OTHER_TESTS, st.integers(1, 4), st.integers(1, 3), separators)
def test_a_row_of_another_test(kind, name, at, like, separator):
    rows = CLEAN[kind]
    found = outcome(kind, [*rows[:at], [name, *rows[like][1:]], *rows[at:]], separator)
    is_noted = kind is LIFE_TESTS and rows[like][-1] == "0"  # A row with no failure needs no warning.
    assert found is None or name in found[1] or (is_noted and found[0] == clean(kind) and name in found[2])


@settings(max_examples=100)
@given(st.sampled_from(["Total", "YTD", "Family", "Overall", ""]) | WORD, st.booleans(), separators)
def test_a_row_that_sums_the_others(name, complete, separator):
    row = ["HTOL", name, "125" * complete, "1668" * complete, "1851", "3"]
    found = outcome(LIFE_TESTS, [*CLEAN[LIFE_TESTS], row], separator)
    assert found is None or found[0] == clean(LIFE_TESTS) or "Line 5" in found[1]


@settings(max_examples=200)
@given(kinds, TELLING_HEADERS, st.integers(1, 6), st.lists(st.integers(2, 90), min_size=4, max_size=4), separators)
def test_a_column_of_numbers(kind, header, at, values, separator):
    rows = [[*row[:at], str(cell), *row[at:]] for row, cell in zip(CLEAN[kind], [header, *values], strict=False)]
    found = outcome(kind, rows, separator)
    assert found is None or header in found[1] or (header in found[2] and found[0] != clean(kind))


@settings(max_examples=200)
@given(kinds, TELLING_NOTES, st.booleans(), separators)
def test_a_note_that_matters(kind, note, above, separator):
    found = outcome(kind, [[note], *CLEAN[kind]] if above else [*CLEAN[kind], [note]], separator)
    applies = "°F" not in note or "Tj" in CLEAN[kind][0]
    assert (
        found is None or note in found[1] or (found[0] != clean(kind) and f'says "{note}"' in found[2]) or not applies
    )


@settings(max_examples=100)
@given(kinds, IDLE_NOTES, st.booleans(), st.sampled_from(["Work week", "Pins", "Operator"]), separators)
def test_what_does_not_matter_changes_nothing_and_is_listed(kind, note, above, header, separator):
    rows = [[*row, str(cell)] for row, cell in zip(CLEAN[kind], [header, 48, 48, 64, 100], strict=False)]
    numbers, cautions, notes = outcome(kind, [[note], *rows] if above else [*rows, [note]], separator)
    assert (numbers, cautions, note in notes, header in notes) == (clean(kind), "", True, True)


@pytest.mark.parametrize("kind", CLEAN, ids=lambda kind: kind.name)
def test_the_clean_tables_read_as_written(kind):
    assert len(clean(kind)) == len(CLEAN[kind]) - 1
