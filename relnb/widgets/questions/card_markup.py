"""One question as HTML."""

import html
from base64 import b64encode

from relnb.core import markup
from relnb.core.phrases import with_unit
from relnb.core.result import Result
from relnb.course.exercises.marking import PREDICTION, RECALL, Problem
from relnb.course.exercises.review import Review
from relnb.plots import canvas
from relnb.widgets.questions.record import SKIPPED, UNSOLVED, WRONG, Attempt
from relnb.widgets.questions.review_markup import review
from relnb.widgets.views.html_widget import button

LEADS = {PREDICTION: "Predict.", RECALL: "Recall."}
_ONE_CHOICE = " Press “Another like this” to try again."


def prediction(at: int, problem: Problem, attempt: Attempt, *, is_marked: bool) -> str:
    """While it is `rn-open`, the style sheet veils the answer of the panel below."""
    is_open, said = attempt.outcome in (UNSOLVED, SKIPPED), ""
    mark = problem.mark(attempt.checked, attempt.checked_figure)
    if not is_open:
        said = mark.said if mark.right else _correction(problem, attempt.checked, mark.slip)
    elif is_marked and mark.right is None:
        said = mark.said
    ways = [_option(at, n, option, problem, attempt) for n, option in enumerate(problem.options)]
    if problem.figure:
        ways = [_entry(at, problem, attempt), button(f"check:{at}", "Check", enabled=is_open)]
    veils = attempt.kind == PREDICTION and attempt.outcome == UNSOLVED
    return (
        f'<section class="rn-predict{" rn-open" if veils else ""}">'
        f"<p><b>{LEADS[attempt.kind]}</b> {markup.sentence(problem.text)}</p>{_shown_with(problem)}"
        f'<div class="rn-buttons">{"".join(ways)}{button(f"skip:{at}", "Skip") if veils else ""}</div>'
        f'<p role="status">{markup.sentence(said)}</p></section>'
    )


def _correction(problem: Problem, given: str, slip: str) -> str:
    answer = f"“{str(problem.answer).rstrip('.')}”" if problem.options else problem.stated
    reasons = problem.options.get(problem.answer), problem.why, slip and f"You said “{given}”. {slip}"
    return " ".join([f"Not quite. The answer is {answer}.", *filter(None, reasons)])


def _option(at: int, number: int, option: str, problem: Problem, attempt: Attempt) -> str:
    """A button that is spent keeps the focus, as a disabled one would not."""
    if attempt.outcome in (UNSOLVED, SKIPPED):
        return button(f"pick:{at}:{number}", option)
    look, sign = {attempt.checked: ("rn-wrong", " ✗"), problem.answer: ("rn-right", " ✓")}.get(option, ("", ""))
    marks = f'class="{look}" aria-disabled="true" data-key="pick:{at}:{number}"'
    return f'<button type="button" {marks}>{markup.escape(option + sign)}</button>'


def exercise(at: int, problem: Problem, attempt: Attempt, heading: str, *, is_marked: bool, solved_set: int) -> str:
    labels = {"check": "Check", "hint": "Hint" if problem.hint else "", "solution": "Worked solution"}
    labels["another"] = "Another like this"
    buttons = "".join(button(f"{key}:{at}", label) for key, label in labels.items() if label)
    solved = f' <small class="rn-solved">✓ solved in set {solved_set}</small>' if solved_set else ""
    parts = [
        f"<h3>{markup.escape(heading)} <small>set {attempt.set}</small>{solved}</h3>",
        f"<p>{markup.sentence(problem.text)}</p>{_shown_with(problem)}",
    ]
    if isinstance(problem, Review):
        parts.append(review(at, problem, attempt, is_marked=is_marked))
        return f'<section class="rn-exercise">{"".join(parts)}</section>'
    parts += [_entry(at, problem, attempt), f'<div class="rn-buttons">{buttons}</div>']
    if is_marked:
        mark = problem.mark(attempt.checked, attempt.checked_figure)
        again = _ONE_CHOICE if attempt.outcome == WRONG else ""
        parts.append(markup.headline(Result(answer=mark.said + again, passed=mark.right)))
    if attempt.hinted and problem.hint:
        parts.append(f'<p class="rn-caution"><b>Hint.</b> {markup.escape(problem.hint)}</p>')
    if attempt.shown:
        parts.append(f"<p><b>Answer: {markup.escape(problem.stated)}</b></p>")
        parts.append(markup.bullets(problem.steps))
        parts += [markup.working(result) for result in problem.solution]
        if not solved_set:
            parts.append('<p class="rn-help">For this exercise to count as solved, solve another like it.</p>')
    return f'<section class="rn-exercise">{"".join(parts)}</section>'


def _shown_with(problem: Problem) -> str:
    table = markup.table(problem.table) if problem.table else ""
    if not (chart := problem.chart):
        return table
    source = b64encode(canvas.picture(chart, zoom=2)).decode()
    return f'{table}<img src="data:image/png;base64,{source}" alt="{html.escape(chart.about)}">'


def _entry(at: int, problem: Problem, attempt: Attempt) -> str:
    box, is_settled = "", attempt.outcome not in (UNSOLVED, SKIPPED)
    if figure := problem.figure:
        key, typed = ("figure", attempt.figure) if problem.options else ("answer", attempt.typed)
        marks = f'data-live data-key="{key}:{at}" data-enter="check:{at}"{" readonly" if is_settled else ""}'
        box = f'<input type="text" {marks} value="{html.escape(typed)}">'
        label = markup.escape(with_unit(figure.label, figure.unit))
        box = f'<label class="rn-option"><span>{label}</span>{box}</label>'
    if not problem.options:
        return box
    group = html.escape(f"{attempt.exercise} {attempt.drawn_for}")
    # In a fixed order, so that the place of an option gives nothing away.
    radios = (
        f'<label><input type="radio" name="{group}" data-key="answer:{at}" value="{html.escape(option)}"'
        f"{' checked' if option == attempt.typed else ''}{' disabled' if is_settled else ''}> "
        f"{markup.escape(option)}</label>"
        for option in sorted(problem.options)
    )
    box += '<p class="rn-help">Your choice is marked when your number is right, and is then final.</p>'
    return f'{box}<div role="radiogroup" aria-label="Your answer">{"".join(radios)}</div>'
