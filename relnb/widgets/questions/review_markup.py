"""A review as HTML: its brief, the ways to its file, and a line for each of its choices."""

import html

from relnb.core import markup
from relnb.core.result import Result
from relnb.course.exercises.review import Review
from relnb.widgets.questions.record import UNSOLVED, Attempt
from relnb.widgets.shelf import link_to
from relnb.widgets.views.html_widget import button
from relnb.widgets.views.script_widget import is_served


def review(at: int, problem: Review, attempt: Attempt, *, is_marked: bool) -> str:
    """What follows the card's heading. Nothing is told until the review is committed, and then all is."""
    ways = button(f"file:{at}", "Download the file")
    if is_served():
        address = link_to(problem.file()[1])
        ways = f'<a href="{address}" target="_blank" rel="noopener">Open the file on the dashboards</a>{ways}'
    is_open, mark = attempt.outcome == UNSOLVED, problem.mark(attempt.checked)
    lines = "".join(_line(at, number, problem, attempt) for number in range(len(problem.parts)))
    buttons = button(f"check:{at}", "Commit my review", enabled=is_open) + button(f"another:{at}", "Another case")
    said = markup.headline(Result(answer=mark.said, passed=mark.right)) if is_marked else ""
    return (
        f'<div class="rn-buttons rn-file">{ways}</div><div class="rn-review">{lines}</div>'
        f'<div class="rn-buttons">{buttons}</div>{said}'
    )


def _line(at: int, number: int, problem: Review, attempt: Attempt) -> str:
    part, is_open = problem.parts[number], attempt.outcome == UNSOLVED
    chosen = problem.chosen(attempt.typed).get(part.text, "")
    group = html.escape(f"{attempt.exercise} {attempt.drawn_for} {attempt.set} {number}")
    radios = "".join(
        f'<label><input type="radio" name="{group}" data-key="answer:{at}:{number}" value="{place}"'
        f"{' checked' if option == chosen else ''}{'' if is_open else ' disabled'}> {markup.escape(option)}</label>"
        for place, option in enumerate(part.options)
    )
    sign = "" if is_open else "✓ " if chosen == part.answer else "✗ "
    said = "" if is_open or not part.options.get(chosen) else f"<p>{markup.sentence(part.options[chosen])}</p>"
    look = ' class="rn-wrong"' if sign == "✗ " else ""
    label = f'aria-label="{html.escape(part.text)}"'
    name = f"<span>{sign}{markup.escape(part.text)}<small>{markup.escape(part.hint)}</small></span>"
    return f'<div role="radiogroup" {label}{look}>{name}{radios}{said}</div>'
