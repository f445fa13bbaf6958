"""A result as plain text and as HTML. All text is escaped here, and nowhere else."""

import html
import re
from collections.abc import Iterable, Sequence

from relnb.core.content import Cell, Content, Figure, Table
from relnb.core.digits import count, precise, show
from relnb.core.findings import NOTE
from relnb.core.symbols import key_to

SHOWN_ROWS = 200


def escape(value: object) -> str:
    """Text that stays text: MathJax reads `$`, `\\(` and `\\begin` unless a tag splits them."""
    safe = html.escape(str(value))
    return safe.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def cell(value: Cell, digits: int = 4) -> str:
    return value if isinstance(value, str) else precise(value, digits)


def text(result: Content, *, origins: bool = True) -> str:
    """Every number of the result. This is what nbval compares."""
    lines = [result.answer]
    lines += [f"  {f.label}: {_figure(f.value)} {f.unit}".rstrip() for f in result.figures]
    lines += [f"Caution: {caution}" for caution in result.cautions]
    lines += [f"Note: {note}" for note in notes_of(result)]
    if result.grounds:
        lines += ["", "Grounds"]
        lines += [f"  {g.label}: {g.text}" + (f" ({g.origin})" if origins else "") for g in result.grounds]
    for table in result.tables:
        rows = [list(table.columns), *_shown(table, SHOWN_ROWS)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines += ["", table.title + _more(table, SHOWN_ROWS)]
        lines += ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    if result.working:
        lines += ["", "Working", *(f"  {step.label}: {step}" for step in result.working)]
    return "\n".join(lines)


def page(result: Content) -> str:
    return f'<div class="relnb">{headline(result)}{cautions(result.cautions)}{detail(result)}</div>'


def notes_of(result: Content) -> list[str]:
    return [finding for finding in result.findings if finding.level == NOTE]


def headline(result: Content, *, with_figures: bool = True) -> str:
    """The one number, the answer, and a row of the other figures."""
    look = "" if result.verdict is None else f" rn-{result.verdict.replace(' ', '-')}"
    look, lead = (" rn-provisional", "<b>The example, changed.</b> ") if result.provisional else (look, "")
    first, number = result.headline, ""
    if first:
        number = f"<b>{escape(first.number)}</b> {escape(first.unit)}"
        number = f'<p class="rn-headline"><span>{number}</span> <small>{escape(first.label)}</small></p>'
    answer = f'<p class="rn-answer{look}" role="status">{lead}{sentence(result.answer)}</p>'
    return number + answer + (figure_row(other_figures(result)) if with_figures else "")


def figure_row(figures: Iterable[tuple[str, Cell, str]]) -> str:
    each = "".join(
        f"<div><small>{escape(label)}</small> <b>{escape(_figure(value))}</b> {escape(unit)}</div>"
        for label, value, unit in figures
    )
    return f'<div class="rn-figures">{each}</div>' if each else ""


def other_figures(result: Content) -> list[tuple[str, str, str]]:
    """The label, number and unit of each figure but the headline."""
    others = (f for f in result.figures if not (result.headline and _repeats(f, result.headline)))
    return [(f.label, _figure(f.value), f.unit) for f in others]


def _repeats(figure: Figure, headline: Figure) -> bool:
    """As it is shown, since two ways to one number may differ in the last bits."""
    return len({f"{_figure(each.value)} {each.unit}".rstrip() for each in (figure, headline)}) == 1


def grounds(result: Content, *, as_numbers: bool = False) -> Table:
    """For a spreadsheet, values stay numbers, and their units go with the labels."""
    rows = [(g.heading, g.value, g.origin) if as_numbers else (g.label, g.text, g.origin) for g in result.grounds]
    return Table("Grounds", ("Quantity", "Value", "Origin"), rows, digits=10)


def cautions(messages: Iterable[str]) -> str:
    return "".join(f'<p class="rn-caution"><b>Caution.</b> {sentence(m)}</p>' for m in messages)


def detail(result: Content, *, is_open: bool = False) -> str:
    """The open tables, then the rest folded. `is_open` unfolds the working."""
    parts = [fold(t.title, table(t)) if t.folded else table(t) for t in result.tables]
    if (notes := notes_of(result)) or result.grounds:
        title = f"What this rests on, and {count(len(notes), 'note')}" if notes else "What this rests on"
        parts.append(fold(title, (table(grounds(result)) if result.grounds else "") + bullets(notes), key="grounds"))
    if result.working or result.assumptions:
        source = f"<p>Source: {escape(result.call.source)}.</p>" if result.call else ""
        inside = working(result) + bullets(result.assumptions) + source
        parts.append(fold("Working and assumptions", inside, is_open))
    return "".join(parts)


def working(result: Content) -> str:
    steps = (f"<li>{escape(s.label)}<br><code>{escape(s)}</code></li>" for s in result.working)
    key = f'<p class="rn-key">{escape(words)}</p>' if (words := key_to(result.working)) else ""
    return f'<ol class="rn-working">{"".join(steps)}</ol>{key}'


def bullets(items: Sequence[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in items)}</ul>" if items else ""


def fold(title: str, inside: str, opened: bool = False, key: str = "") -> str:
    """`key` names a fold whose title changes, so that a page can keep it open."""
    named = f' data-fold="{key}"' if key else ""
    return f"<details{named}{' open' if opened else ''}><summary>{escape(title)}</summary>{inside}</details>"


def table(table: Table, most: int = SHOWN_ROWS) -> str:
    """Columns that hold a number are set to the right."""
    sides = [' class="rn-number"' if is_number else "" for is_number in number_columns(table, most)]

    def row(tag: str, cells: Sequence[str]) -> str:
        inside = (f"<{tag}{side}>{escape(c)}</{tag}>" for side, c in zip(sides, cells, strict=True))
        return f"<tr>{''.join(inside)}</tr>"

    return (
        f'<div class="rn-table" tabindex="0"><table>'
        f"<caption>{escape(table.title + _more(table, most))}</caption>"
        f"<thead>{row('th', table.columns)}</thead>"
        f"<tbody>{''.join(row('td', cells) for cells in _shown(table, most))}</tbody></table></div>"
    )


def number_columns(table: Table, most: int | None = None) -> list[bool]:
    return [any(not isinstance(row[at], str) for row in table.rows[:most]) for at in range(len(table.columns))]


def sentence(words: str) -> str:
    """No line may break between a number and a short unit."""
    return re.sub(r"\d[\d.,]*(?: [mb]illion)? (?:%|°C|(?:h|eV|V)\b)", r"<nobr>\g<0></nobr>", escape(words))


def _figure(value: Cell) -> str:
    return value if isinstance(value, str) else show(value)


def _shown(table: Table, most: int) -> list[list[str]]:
    return [[cell(value, table.digits) for value in row] for row in table.rows[:most]]


def _more(table: Table, most: int) -> str:
    return f" (the first {most:,} of {len(table.rows):,} rows)" if len(table.rows) > most else ""
