"""A result as plain text and as HTML. All text is escaped here, and nowhere else."""

import html
import re
from collections.abc import Iterable, Sequence

from relnb.core.content import Cell, Content, Table
from relnb.core.digits import precise, show
from relnb.core.symbols import key_to

SHOWN_ROWS = 200
_LONG_ANSWER = 180
_GROUNDS = re.compile(r"\. (?=[A-Z“])(?!That |With the trial|Tests without )")


def escape(value: object) -> str:
    """Text that stays text: MathJax reads `$`, `\\(` and `\\begin` unless a tag splits them."""
    safe = html.escape(str(value))
    return safe.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def cell(value: Cell, digits: int = 4) -> str:
    return value if isinstance(value, str) else precise(value, digits)


def text(result: Content) -> str:
    """Every number of the result. This is what nbval compares."""
    lines = [result.answer]
    lines += [f"  {f.label}: {_figure(f.value)} {f.unit}".rstrip() for f in result.figures]
    lines += [f"Caution: {caution}" for caution in result.cautions]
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


def headline(result: Content) -> str:
    verdict = {None: "", True: " rn-pass", False: " rn-fail"}[result.passed]
    verdict, lead = (" rn-provisional", "<b>Provisional.</b> ") if result.provisional else (verdict, "")
    figures = "".join(
        f"<div><small>{escape(f.label)}</small> <b>{escape(_figure(f.value))}</b> {escape(f.unit)}</div>"
        for f in result.figures
    )
    answer = f'<p class="rn-answer{verdict}" role="status">{lead}{_answer(result.answer)}</p>'
    return answer + (f'<div class="rn-figures">{figures}</div>' if figures else "")


def _answer(words: str) -> str:
    """A long answer's grounds are set smaller than its figure and its verdict, in short paragraphs."""
    if len(words) < _LONG_ANSWER or not (end := _GROUNDS.search(words, _LONG_ANSWER // 4)):
        return sentence(words)
    parts, rest = [], words[end.end() :]
    while len(rest) > 2 * _LONG_ANSWER and (cut := _GROUNDS.search(rest, _LONG_ANSWER, len(rest) - 60)):
        parts.append(rest[: cut.end()])
        rest = rest[cut.end() :]
    grounds = "".join(f'<span class="rn-grounds">{sentence(part)}</span>' for part in (*parts, rest))
    return sentence(words[: end.end()]) + grounds


def cautions(messages: Iterable[str]) -> str:
    return "".join(f'<p class="rn-caution"><b>Caution.</b> {sentence(m)}</p>' for m in messages)


def detail(result: Content) -> str:
    """The open tables, then the rest folded."""
    parts = [fold(t.title, table(t)) if t.folded else table(t) for t in result.tables]
    if result.working or result.assumptions:
        source = f"<p>Source: {escape(result.call.source)}.</p>" if result.call else ""
        inside = working(result) + bullets(result.assumptions) + source
        parts.append(fold("Working and assumptions", inside))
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
    return f"<details{named}{' open' * opened}><summary>{escape(title)}</summary>{inside}</details>"


def table(table: Table, most: int = SHOWN_ROWS) -> str:
    """Columns that hold a number are set to the right."""
    sides = [
        ' class="rn-number"' if any(not isinstance(r[i], str) for r in table.rows[:most]) else ""
        for i in range(len(table.columns))
    ]

    def row(tag: str, cells: Sequence[str]) -> str:
        inside = (f"<{tag}{side}>{escape(c)}</{tag}>" for side, c in zip(sides, cells, strict=True))
        return f"<tr>{''.join(inside)}</tr>"

    return (
        f'<div class="rn-table" tabindex="0"><table>'
        f"<caption>{escape(table.title + _more(table, most))}</caption>"
        f"<thead>{row('th', table.columns)}</thead>"
        f"<tbody>{''.join(row('td', cells) for cells in _shown(table, most))}</tbody></table></div>"
    )


def sentence(words: str) -> str:
    """No line may break between a number and a short unit."""
    return re.sub(r"\d[\d.,]*(?: [mb]illion)? (?:%|°C|(?:h|eV|V)\b)", r"<nobr>\g<0></nobr>", escape(words))


def _figure(value: Cell) -> str:
    return value if isinstance(value, str) else show(value)


def _shown(table: Table, most: int) -> list[list[str]]:
    return [[cell(value, table.digits) for value in row] for row in table.rows[:most]]


def _more(table: Table, most: int) -> str:
    return f" (the first {most:,} of {len(table.rows):,} rows)" if len(table.rows) > most else ""
