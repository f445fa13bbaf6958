"""What stands in a panel's answer's place, in any layout, and what its buttons do."""

from collections.abc import Sequence
from dataclasses import replace

from relnb.core import markup
from relnb.core.content import ENTERED
from relnb.core.phrases import capital, listed
from relnb.core.result import Result
from relnb.plots import canvas
from relnb.plots.chart import Chart
from relnb.plots.readout import readout
from relnb.reports import FORMATS, Study, export
from relnb.widgets.fields import Number, TwoReadings, plain
from relnb.widgets.links import Basis, Link
from relnb.widgets.panel import Needed, Panel
from relnb.widgets.tables.table_field import Rows, Unanswered
from relnb.widgets.views.html_widget import alert, button
from relnb.widgets.whose_values import LINKED

_WAITING = '<p class="rn-help">There is no answer until the question under the table is settled.</p>'
_FOR_A_VERDICT = '<p class="rn-help">A verdict on a target needs your own conditions of use.</p>'


def no_answer(panel: Panel) -> str:
    error = panel.outcome
    if isinstance(error, Needed):
        items = [
            f"{f.label}: paste a table, upload a file or type" if isinstance(f, Rows) else f.heading
            for f in error.fields
        ]
        why = _FOR_A_VERDICT if any(f.needed_with and panel.typed[f.needed_with].strip() for f in error.fields) else ""
        return f'<div class="rn-needed" role="status"><b>Still needed</b>{markup.bullets(items)}{why}</div>'
    if isinstance(error, Unanswered) and not panel.leader:
        return _WAITING
    each = ""
    if isinstance(error, TwoReadings) and isinstance(panel.fields.get(str(error.field)), Number):
        each = "".join(button(f"mean:{error.field}:{text}", f"I mean {text}") for text in map(plain, error.readings))
    return alert(panel.problem) + (f'<div class="rn-buttons">{each}</div>' if each else "")


def picture(chart: Chart, size: tuple[int, int], zoom: int) -> tuple[str, bytes, str]:
    frame = canvas.frame_of(chart, size)
    return chart.about, canvas.picture(chart, size, zoom, frame), readout(chart, frame)


def what_is_left(panel: Panel) -> str:
    """One control adopts an edited example, after listing what is left of it."""
    left = [*panel.provisional.values(), *(said for link in panel.links_on for said in link.giver.provisional.values())]
    if not left:
        return ""
    adopt = f'<div class="rn-buttons">{button("adopt", "These are right for my part")}</div>'
    return markup.fold("What is left of the example", markup.bullets(list(dict.fromkeys(left))) + adopt)


def line(text: str, *buttons: str, look: str = "") -> str:
    return f'<div class="rn-notice {look}"><span>{text}</span>{"".join(buttons)}</div>'


def links_to(panel: Panel) -> str:
    """The links that a plan follows, and a fit that it holds without one."""
    lines = []
    for at, link in enumerate(panel.links):
        title = markup.escape(link.giver.tab)
        if link.is_on(panel):
            own = listed(panel.fields[n].label for n, given in panel.overrides.items() if given.origin == LINKED)
            said = (f": {link.words}" if link.offer else "") + (f". You have replaced: {own}" if own else "")
            lines.append(line(f"Linked to <b>{title}</b>{markup.escape(said)}.", button(f"drop:{at}", "Drop the link")))
    for field in _snapshots(panel):
        said = f"{field.label} is a snapshot that was saved with this plan. It follows no other panel."
        lines.append(line(said, button("drop:", "Drop the snapshot")))
    return "".join(lines)


def offers_to(panel: Panel) -> str:
    """The user's own data that this panel could follow."""
    ready = (link for link in panel.links if link.giver.has_own_data and _may_link(link, panel))
    return "".join(
        line(f"You have data under <b>{markup.escape(link.giver.tab)}</b>.", button(f"link:{at}", "Link to it"))
        for link in ready
        if (at := panel.links.index(link)) not in panel.state.links
    )


def links_from(panel: Panel) -> str:
    """The button that switches on the link which leads from this panel."""
    link = panel.handover
    if not link or not link.offer or not any(_may_link(link, taker) for taker in link.takers):
        return ""
    whose = f"“{link.takers[0].title}”" if len(link.takers) == 1 else "each plan"
    if link.done:
        return line(markup.escape(f"✓ Linked: {whose} follows {link.words}."))
    return line(markup.escape(f"{capital(whose)} can follow {link.words}."), button("hand_over", "Link it"))


def _may_link(link: Link, taker: Panel) -> bool:
    """Its result is not worked out for this, since it is out of sight."""
    return not taker.state.is_own or (link.giver.has_own_data and not link.giver.example_values)


def _snapshots(panel: Panel) -> list[Basis]:
    typed, origins, _ = panel.values
    held = (f for f in panel.fields.values() if isinstance(f, Basis) and panel.owns(f))
    is_own = panel.surroundings.counts_any_input  # A lesson may begin with a trial of its own.
    return [f for f in held if typed[f.name].value is not None and (origins[f.name] == ENTERED or is_own)
            and f.name not in panel.values.given]  # fmt: skip


def saves(kinds: Sequence[str]) -> str:
    return f'<div class="rn-buttons">{"".join(button(kind, FORMATS[kind].label) for kind in kinds)}</div>'


def kinds_of_file(result: Result, *, is_drawn: bool) -> list[str]:
    """Only a method can be made again from a file."""
    lacking = (*(() if is_drawn else ("png", "svg")), *(() if result.call else ("json", "py")))
    return [kind for kind in FORMATS if kind not in lacking]


def saved(panel: Panel, kind: str) -> tuple[str, bytes]:
    examples = (0,) if panel.is_example else ()
    study = Study(panel.title, (panel.shown,), panel.draw, cover=panel.cover(), examples=examples)
    return export(replace(study, settings=panel.surroundings.settings), kind)


def press(panel: Panel, key: str) -> tuple[str, bytes] | None:
    action, _, rest = key.partition(":")
    if action in FORMATS:
        return saved(panel, action)
    if action == "mean":
        panel.history.remember()
        panel.enter(**dict([rest.split(":")]))
    elif action in ("own", "adopt"):
        panel.history.remember("leaving the example")
        (panel.use_own if action == "own" else panel.accept)()
    elif action == "hand_over" and panel.handover:
        for history in {taker.history for taker in panel.handover.takers}:
            history.remember("the link")
        panel.handover.give()
    elif action in ("link", "drop") and rest:
        panel.history.remember("the link")
        panel.links[int(rest)].switch(panel, on=action == "link")
    elif action == "drop":
        panel.history.remember("dropping the snapshot")
        panel.drop_carried()
    return None
