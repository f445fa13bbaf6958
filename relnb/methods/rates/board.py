"""A board of unlike parts. It fails with the first of them, so their rates add, each at its own junction."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
import pandas as pd

from relnb.core.arguments import MissionProfile, Parts
from relnb.core.checks import CELSIUS, COUNT, ENERGY, NOT_NEGATIVE, RISE, Array, InputError, check_table, refuse_rows
from relnb.core.declarations import Like
from relnb.core.digits import count, precise, show
from relnb.core.findings import TABLE_DOUBT, Finding, findings_in, note, warning
from relnb.core.phrases import capital, listed, quoted
from relnb.core.result import Cell, Figure, Ground, Headline, Result, Step, Table, Words, method
from relnb.core.user_columns import group_names
from relnb.core.verdicts import FAIL, PASS, judge
from relnb.methods.conventions import ELANTEC, YEAR
from relnb.methods.laws.arrhenius import energy_slip, kelvin_slip, speed_up
from relnb.methods.laws.hazards import mttf_of
from relnb.methods.profile_checks import profile_columns
from relnb.methods.quantities import Energy, UseC
from relnb.methods.rates import quantities as q
from relnb.methods.rates import use_conditions
from relnb.methods.rates.use_conditions import USUAL_C, use_of, with_usual_temperature

NO_FIGURE = warning("part-without-figure", "A part of a board has no failure rate, so the board's is too low.")
USUAL_QUOTE = note("part-quote-assumed", "A part's quoted temperature or energy is not given, so the default is used.")
HOT_PART = warning("part-very-hot", "A part's junction is above 150 °C, and above the temperature of its figure.")
NO_RISE = warning("junctions-not-used", "A profile's junctions are hotter than its air, but no part heats itself.")
_HOTTEST_C, _SMALL_RISE_C = 150, 2
_LEAST_EA = 0.1  # Passive parts have lower energies than semiconductors.
_UNLESS = "It is used for parts that give none."
_RULES = {"fit": NOT_NEGATIVE, "mttf_hours": NOT_NEGATIVE, "temp_c": CELSIUS, "ea": ENERGY, "rise_c": RISE}


def check_parts(parts: object) -> pd.DataFrame:
    """The list with every column filled in. `fit` is NaN for a part with no figure, and a figure of 0 is none."""
    table = check_table("parts", parts)
    if "fit" not in table and "mttf_hours" not in table:
        raise InputError("The table needs a column named fit or mttf_hours: the figure that is quoted for one part.")
    found = {name: rule.column(table, name, blank=True) for name, rule in _RULES.items()}
    fit, mttf = (np.where(found[name] > 0, found[name], np.nan) for name in ("fit", "mttf_hours"))
    refuse_rows(
        np.abs(np.log(fit) + np.log(mttf / 1e9)) > 0.2, "mttf_hours", "is not 10⁹ / FIT. Correct one of the two."
    )
    names = group_names(table["part"]).tolist() if "part" in table else [""] * len(table)
    found["part"] = np.array([name or f"Row {at}" for at, name in enumerate(names, 1)], object)
    found["quantity"] = COUNT.column(table, "quantity", blank=True)
    fit, is_blank = np.where(np.isnan(fit), 1e9 / mttf, fit), np.isnan(found["quantity"])
    refuse_rows(
        is_blank & (fit > 0) & ("quantity" in table), "quantity", "is blank. Give 0 for a part that is left off."
    )
    return pd.DataFrame(found | {"fit": fit}).fillna({"quantity": 1})


class Board(Result):
    """`shares` names each row with its part of `fit`, the largest first. `missing` are those with no figure."""

    fit: float
    mtbf_hours: float
    shares: tuple[tuple[str, float], ...]
    missing: tuple[str, ...]
    target_fit: float | None


@method("Failure rate of a board", ELANTEC, with_usual_temperature)
def board_rate(
    parts: Parts,
    *,
    use_c: Annotated[UseC, Like(label="Air on the board", help="Each part's self-heating is added to this.")]
    | None = None,
    profile: MissionProfile | None = None,
    target_fit: Annotated[q.Target, Like(label="Target for the board")] | None = None,
    ea: Annotated[Energy, Like(label="Default energy", help=_UNLESS)] = 0.7,
    quoted_c: Annotated[UseC, Like(label="Default quoted temperature", help=_UNLESS)] = USUAL_C,
) -> Board:
    """The sum of the parts' quoted rates, each moved to the air at `use_c` plus its own self-heating.

    Over a `profile`, the air is each row's ambient temperature, or its only one. A sum of bounds has no confidence.

    >>> part = pd.DataFrame({"quantity": [4], "fit": 3.5, "temp_c": 55, "ea": 0.7, "rise_c": 5})
    >>> round(board_rate(part, use_c=70).fit, 2)
    58.04
    """
    given = check_parts(parts)
    given = given[given["quantity"] > 0]
    missing, rows = given["part"][given["fit"].isna()].tolist(), given.dropna(subset="fit")
    if rows.empty:
        raise InputError("No part has both a quantity and a FIT or an MTTF, so there is nothing to add up.")
    unheated = []
    if isinstance(profile, pd.DataFrame) and "ambient_c" in profile:
        unheated = [] if (rows["rise_c"] > 0).any() else list(_unheated(profile))
        profile = profile.assign(temp_c=profile["ambient_c"].fillna(profile.get("temp_c", np.nan)))
    use, air = use_of(USUAL_C if use_c is None and profile is None else use_c, profile)
    assumed = rows["part"][rows["temp_c"].isna() | rows["ea"].isna()].tolist()
    rows = rows.fillna({"temp_c": quoted_c, "ea": ea, "rise_c": 0})
    energy, junction = rows["ea"].to_numpy(), air + rows["rise_c"].to_numpy()
    factor = speed_up(energy, rows["temp_c"].to_numpy(), junction) * use.parts(energy[:, None], junction).sum(axis=-1)
    rows = rows.assign(junction_c=junction, factor=factor, total=rows["quantity"] * rows["fit"] * factor)
    rows, fit = rows.sort_values("total", ascending=False, kind="stable"), float(rows["total"].sum())
    grounds = [q.ARRHENIUS, q.CONSTANT, Ground("Confidence", "none is claimed for a sum of vendors' figures")]
    grounds += use_conditions.use_grounds(use, air, 0)[1:]  # The first is of junctions.
    # Any cell of a list multiplies a rate or adds to it, and the sum has no margin that could absorb a misreading.
    is_doubted = bool(unheated) or TABLE_DOUBT.among(findings_in(parts.attrs.get("notes", ())))
    return Board(
        headline=Headline(
            "Failure rate of the board" + (", at least" if missing else ""), fit, "FIT", target=target_fit
        ),
        verdict=None if target_fit is None else judge(fit <= target_fit, doubted=is_doubted, incomplete=bool(missing)),
        findings=[
            *_findings(rows, missing, assumed, quoted_c, ea),
            *unheated,
            *kelvin_slip("air temperature", air),
            *use_conditions.profile_findings(use, 0),
        ],
        words=lambda result: _words(result, rows, given, use_conditions.place(use, air, 0), grounds),
        fit=fit,
        mtbf_hours=mttf_of(fit),
        shares=tuple(zip(rows["part"], (rows["total"] / fit).tolist(), strict=True)),
        missing=tuple(missing),
        target_fit=target_fit,
    )


def _named(parts: list[str]) -> str:
    return listed([quoted(part) for part in parts], most=12)


def _findings(
    rows: pd.DataFrame, missing: list[str], assumed: list[str], quoted_c: float, ea: float
) -> Iterator[Finding]:
    if missing:
        yield NO_FIGURE(
            f"No failure rate is given for {_named(missing)}, so the board's is too low. Ask for the figures."
        )
    if assumed:
        yield USUAL_QUOTE(
            f"Where the list gives none, {show(quoted_c)} °C or {show(ea)} eV is used: for {_named(assumed)}."
        )
    if hot := rows["part"][rows["junction_c"] > rows["temp_c"].clip(lower=_HOTTEST_C)].tolist():
        yield HOT_PART(
            f"The junction of {_named(hot)} is above {_HOTTEST_C} °C, where a quoted figure may not hold. Check that "
            "the self-heating is the rise above the air, and not the junction's own temperature."
        )
    yield from kelvin_slip("highest quoted temperature", rows["temp_c"].max())
    for energy in rows["ea"].min(), rows["ea"].max():
        yield from () if energy == 0 or _LEAST_EA <= energy <= 2 else energy_slip(energy)


def _unheated(profile: pd.DataFrame) -> Iterator[Finding]:
    rows = profile_columns(profile)
    if (gap := np.fmax.reduce((rows["temp_c"] - rows["ambient_c"]) * rows["powered"])) > _SMALL_RISE_C:
        yield NO_RISE(
            f"The profile's junctions are up to {show(gap)} °C above its air, but a board is judged at the air, and no "
            "part has any self-heating. Give each part's own, or the rate is too low."
        )


def _words(r: Board, rows: pd.DataFrame, given: pd.DataFrame, where: str, grounds: list[Ground]) -> Words:
    assert r.headline is not None
    mtbf, (first, share) = Headline("MTBF", r.mtbf_hours, "h").text, r.shares[0]
    said = f"{where} the board fails at {r.headline.text}, an MTBF of {mtbf}."
    second = f"The largest share, {show(100 * share, 2)} %, is that of {quoted(' '.join(first.split()[:8]))}."
    if r.missing:
        said = f"{where} the board fails at {r.headline.text} or more, an MTBF of {mtbf} or less."
        second = f"No figure is given for {count(len(r.missing), 'part')} of the list."
    elif r.verdict in (PASS, FAIL):
        second = f"That {'meets' if r.passed else 'misses'} the target of {show(r.target_fit or 0, 6)} FIT."
    elif r.verdict:
        second = "A warning about the list of parts holds a Pass back."
    numbers: Array = rows[["quantity", "fit", "temp_c", "ea", "junction_c", "factor", "total"]].to_numpy()
    table: list[list[Cell]] = [
        [name, *row, 100 * part] for (name, part), row in zip(r.shares, numbers.tolist(), strict=True)
    ]
    table += [
        [name, n, *["none"] * 7] for name, n in given[given["fit"].isna()][["part", "quantity"]].to_numpy().tolist()
    ]
    columns = "Part", "Quantity", "Quoted FIT", "At (°C)", "Ea (eV)", "Junction (°C)", "AF", "FIT in use", "Share (%)"
    terms = [f"{precise(n)} × {precise(fit)} × {precise(factor)}" for n, fit, *_, factor, _ in numbers[:8]]
    return Words(
        answer=f"{f'{r.verdict.word}: {said}' if r.verdict else capital(said)} {second}",
        figures=[
            Figure("MTBF (not a lifetime)", r.mtbf_hours, "h"),
            Figure("Failures a year in 1,000 boards", r.fit * YEAR / 1e6),
            Figure("Parts", given["quantity"].sum()),
        ],
        grounds=grounds,
        tables=[Table("The parts, by their share", columns, table)],
        working=[
            Step("Each part's factor", "AF", "exp[(Ea / k) × (1 / T quoted − 1 / Tj)], with Tj = air + self-heating"),
            Step("The rates add", f"λ = {' + '.join([*terms, *(['…'] if numbers[8:].size else [])])}", r.fit, "FIT"),
            Step("Mean time between failures", f"MTBF = 10⁹ / {precise(r.fit)}", r.mtbf_hours, "h"),
        ],
        assumptions=[
            "The board fails when any one part does, and is always powered. Joints count only if they are listed.",
            "Each figure is for one part, at its junction. Over a profile, the table has the hottest junctions.",
        ],
    )
