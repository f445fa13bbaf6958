"""Panels composed around one table, with a report and a saved study for them all."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

from relnb.core.checks import InputError
from relnb.core.result import Result, Table
from relnb.reports import Study, export
from relnb.widgets import changes
from relnb.widgets.history import History
from relnb.widgets.kept.dashboards import DashboardState, KeptDashboard, enter_results, placed
from relnb.widgets.kept.keeper import UNREADABLE, Keeper
from relnb.widgets.kept.notebook_output import publish
from relnb.widgets.panel import Needed, Panel
from relnb.widgets.panel_inputs import Surroundings
from relnb.widgets.report_form import ReportForm
from relnb.widgets.tables.table_field import Rows


class OwnWork(Surroundings):
    """Once one of these panels holds the user's own work, the others drop an example that nobody has touched."""

    counts_any_input = True

    def __init__(self, panels: Callable[[], Sequence[Panel]]) -> None:
        self.panels = panels

    def became_own(self, panel: Panel, kept: Mapping[str, Any] | None) -> None:
        for other in self.panels():
            if not other.leader and not other.state.is_own and not other.state.is_touched:
                other.leave_example()


class Dashboard:
    """Panels that take the first one's table follow it. `further` ones come after `panels`, then `optional` ones.

    `other_jobs` come last, and are in a report only if the user has turned to them.
    `set`, `inputs` and `result` are the first panel's. `help` is a few paragraphs and tables. In a `lesson`, the panels
    stand one below the other, and a changed number is only something tried.
    """

    make_view: ClassVar[Callable[["Dashboard"], Any]]

    def __init__(
        self,
        title: str,
        panels: Sequence[Panel],
        optional: Sequence[Panel] = (),
        *,
        further: Sequence[Panel] = (),
        other_jobs: Sequence[Panel] = (),
        lesson: bool = False,
        help: Sequence[str | Table] = (),
    ) -> None:
        # Users' programs unpack these three, so a released dashboard grows only in `other_jobs`.
        self.panels, self.optional, self.further = list(panels), list(optional), list(further)
        self.other_jobs, self.lesson, self.help = list(other_jobs), lesson, help
        self.set, self.load = panels[0].set, panels[0].load
        tables = [
            {(f.name, f.kind) for f in p.fields.values() if isinstance(f, Rows) and not f.when} for p in self.unfolded
        ]
        for panel, own in zip(self.unfolded[1:], tables[1:], strict=True):
            if own & tables[0]:
                panel.follow(panels[0])
        self.report = ReportForm(title, lambda: self.unfolded)
        self.history = History(lambda: self.state, self.restore)
        for panel in self.every_panel:
            panel.cover = lambda: self.report.whole_cover
        if not lesson:
            self.surround(OwnWork(lambda: self.every_panel), self.history)

    def surround(self, surroundings: Surroundings, history: History) -> None:
        self.history = history
        for panel in self.every_panel:
            panel.surroundings, panel.history = surroundings, history
            panel.tell()

    @property
    def title(self) -> str:
        return self.report.title

    @title.setter
    def title(self, title: str) -> None:
        self.report.choose("title", title)

    @property
    def unfolded(self) -> list[Panel]:
        return self.panels + self.further

    @property
    def every_panel(self) -> list[Panel]:
        return self.unfolded + self.optional + self.other_jobs

    @property
    def extras(self) -> list[Panel]:
        """The other jobs that a report takes."""
        return [p for p in self.other_jobs if p.is_wanted() and not p.problem]

    @property
    def inputs(self) -> dict[str, object]:
        return self.panels[0].inputs

    @property
    def result(self) -> Result:
        return self.panels[0].result

    @property
    def study(self) -> Study:
        """Every result of `panels`. A further panel counts if it has a verdict or the user's own inputs.

        Any other counts while one of those is linked to it.
        """
        begun = [p for p in self.panels if p is self.panels[0] or not _is_unused(p)]
        further = (p for p in self.further if not _is_unused(p) and (p.has_own_data or p.problem or p.judges))
        return self.study_of([*begun, *further, *self.extras])

    def export(self, kind: str) -> tuple[str, bytes]:
        """The file that a button gives. A saved study also keeps all that the report leaves out."""
        chosen = [p for p in self.unfolded if self.report.includes(p) and not (self.extras and _is_unused(p))]
        chosen += self.extras
        if kind == "json":
            own = [p for p in self.every_panel if p in self.unfolded or not p.leader]
            chosen = [p for p in self.every_panel if p in chosen or (p in own and p.has_own_data and not p.problem)]
        if not chosen:
            raise InputError("Nothing was saved: no panel is ticked for the report.")
        study = self.study_of(chosen)
        missed = [p for p in self.unfolded if p.problem or (p.judges and not p.result.passed)]
        if study.decision and study.decision.passed and (missed := [p for p in missed if not _is_unused(p)]):
            raise InputError(
                f"Nothing was saved: the file would say “go ahead”, but “{missed[0].title}” "
                f"{'has no answer yet' if missed[0].problem else 'is not met'}. Tick every verdict for the report."
            )
        return export(
            replace(study, work=self.kept.packed(self.state, for_file=True)) if kind == "json" else study, kind
        )

    def study_of(self, panels: Sequence[Panel]) -> Study:
        for panel in panels:
            if panel.problem:
                raise InputError(f"Nothing was saved: “{panel.title}” has no answer yet.")
        every = list(dict.fromkeys([*panels, *(link.giver for panel in panels for link in panel.links_on)]))
        examples = tuple(at for at, panel in enumerate(every) if panel.is_example)
        results = tuple(panel.shown for panel in every)
        cover, settings = self.report.whole_cover, self.panels[0].surroundings.settings
        return Study(self.report.title, results, cover=cover, examples=examples, settings=settings)

    def statement(self, panel: Panel | None = None) -> tuple[str, bytes]:
        """The one-page PDF of a panel, or else of the first."""
        panel = panel or self.panels[0]
        title = self.report.title if panel is self.panels[0] else panel.title
        return export(replace(self.study_of([panel]).only(0), title=title, draw=panel.draw), "pdf", one_page=True)

    def open(self, study: Study) -> list[str]:
        """Enter a study's inputs, and return any cautions. If they cannot all be shown here, nothing changes."""
        before, results = self.state, placed(study, self.every_panel)
        with changes.together():
            if self._opens_whole(study, results):
                self.history.remember("opening the study", before)
                return [*study.changes]
            self.restore(before)
            enter_results(results, study.examples)
            if not _shows(results):
                self.restore(before)
                raise InputError(
                    "The study has inputs that this page cannot show. Use relnb.open_study in "
                    "Python, or the relnb report command."
                )
            self.report.fill(study.cover, {}, study.title)
            _link_again(results)
            self.adopt_what_is_own()
        self.history.remember("opening the study", before)
        leaders = {panel.leader for panel in results}
        untouched = (p for p in self.every_panel if p not in results and p not in leaders and not p.leader)
        earlier = (
            f"“{panel.title}” is not in the study, and still holds your earlier inputs."
            for panel in untouched
            if panel.state.is_touched
        )
        return [*study.changes, *earlier]

    def adopt_what_is_own(self) -> None:
        """Work from an earlier release that has nothing left of its example is the user's own."""
        for panel in self.every_panel:
            if panel.state.entered and not panel.leader and not panel.example_values:
                panel.accept()

    def _opens_whole(self, study: Study, results: dict[Panel, Result]) -> bool:
        """A study that a dashboard saved also holds its work as it stood: every row, choice and link."""
        with suppress(*UNREADABLE):
            state, problems = self.kept.unpacked(study.work or {})
            self.restore(state._replace(title=study.title, cover=study.cover))
            return not problems and _shows(results)
        return False

    @property
    def state(self) -> DashboardState:
        report, panels = self.report, [panel.state for panel in self.every_panel]
        return DashboardState(panels, report.title, report.cover, dict(report.ticks), report.settings)

    def restore(self, state: DashboardState) -> None:
        with changes.together():
            self.report.settings = state.settings
            for panel, own in zip(self.every_panel, state.panels, strict=False):
                panel.restore(own)
            self.report.fill(state.cover, dict(state.ticks), state.title)

    @property
    def kept(self) -> KeptDashboard:
        return KeptDashboard(self)

    @cached_property
    def widget(self) -> Any:
        return Dashboard.make_view(self)

    def _ipython_display_(self) -> None:
        publish(Keeper(self.kept, "dashboard").box, self.report.title, self.every_panel)


def _is_unused(panel: Panel) -> bool:
    return isinstance((panel.leader or panel).outcome, Needed) and not panel.has_own_data


def _link_again(results: dict[Panel, Result]) -> None:
    """A study that holds both a fit and a plan with that fit's values opens with the link on."""
    for taker, result in results.items():
        for link in (link for link in taker.links if link.giver in results and link.offer):
            before = taker.state
            taker.restore(before.without(*link.values(taker)[0]))
            link.switch(taker, on=True)
            if not _shows({taker: result}):
                taker.restore(before)


def _shows(results: dict[Panel, Result]) -> bool:
    return all(panel.outcome == result.resting_on({}) for panel, result in results.items())
