"""A study: results under a title, saved as the calls that made them."""

import functools
import inspect
import json
import pkgutil
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

import pandas as pd

import relnb
import relnb.methods
from relnb.core.checks import InputError
from relnb.core.declarations import grounds_of
from relnb.core.named_results import Results, name_as_text, named_results
from relnb.core.result import Call, Result, Table
from relnb.core.user_columns import about_columns, column_attrs, column_named, others_of
from relnb.core.verdicts import judge
from relnb.methods.groups.periods import year_columns
from relnb.methods.groups.trend import RateTrend
from relnb.plots import charts
from relnb.plots.chart import Chart
from relnb.reports.cover import Cover
from relnb.reports.inputs import plain, rows_of, same_cells
from relnb.reports.saved_answers import as_saved, differs
from relnb.reports.settings import NO_SETTINGS, Settings
from relnb.tables.formats.loading import LeftOut

FORMAT, VERSION = "relnb study", 3
_BLANK = Cover()


@dataclass(frozen=True)
class Study:
    """`changes` lists the answers that differ from those in the file it was read from.

    `examples` are the places of the results that rest on an example alone, with no data of the user's own.
    `names` are the user's own for the results, if they gave any.
    `work` is all that the dashboard which saved it held, used or not.
    Of the `settings`, its files use only the letterhead. The results already hold the values that they used.
    """

    title: str
    results: tuple[Result, ...]
    draw: Callable[[Any], Sequence[Chart]] = charts
    changes: tuple[str, ...] = ()
    cover: Cover = _BLANK
    examples: tuple[int, ...] = ()
    names: tuple[Hashable, ...] = ()
    work: Mapping[str, Any] | None = None
    settings: Settings = NO_SETTINGS

    @classmethod
    def of(cls, results: Results) -> "Study":
        names, found = named_results(results, "results")
        return cls(found[0].call.title if found[0].call else "Results", found, names=names)

    @functools.cached_property
    def labels(self) -> list[str]:
        """What each result goes by: its name, or else its method's title. An example says that it is one."""
        marks = {at: " (the example, changed)" for at, result in enumerate(self.results) if result.provisional}
        marks |= dict.fromkeys(self.examples, " (an example)")
        return [label + marks.get(at, "") for at, label in enumerate(self._bare_labels)]

    @property
    def _bare_labels(self) -> list[str]:
        return [*map(name_as_text, self.names)] or [r.call.title if r.call else "Result" for r in self.results]

    def only(self, at: int) -> "Study":
        """One of its results, with all that is known of it."""
        call, examples = self.results[at].call, (0,) if at in self.examples else ()
        own = replace(self, results=(self.results[at],), names=self.names[at : at + 1], examples=examples, work=None)
        return replace(own, title=call.title if at and call else self.title)

    @property
    def needs_labels(self) -> bool:
        """Whether even a file with no headings must say which result is which."""
        return bool(self.names or self.examples or any(result.provisional for result in self.results))

    @property
    def calls(self) -> list[Call]:
        """The calls, for a file that must be able to repeat them."""
        calls = [result.call for result in self.results if result.call]
        if len(calls) < len(self.results) or any(c.function not in methods().values() for c in calls):
            raise InputError("Only the results of relnb's own methods can be made again from a file.")
        return calls

    @property
    def decision(self) -> Result | None:
        """The verdicts taken together, where there are several. A product's summary is its own decision."""
        judged = [(title, r) for title, r in zip(self._bare_labels, self.results, strict=True) if r.call and r.verdict]
        if len(judged) < 2 or any(r.verdict and not r.call for r in self.results):
            return None
        missed = [title if self.names else title.lower() for title, result in judged if not result.passed]
        rows = [
            (title, f"provisionally {r.verdict}" if r.provisional else str(r.verdict), r.answer) for title, r in judged
        ]
        decision = Result(
            answer=f"Decision: hold. Not met: {'; '.join(missed)}."
            if missed
            else "Decision: go ahead. Every target is met, if the planned tests pass.",
            tables=[Table("The verdicts", ("Question", "Verdict", "Answer"), rows)],
            verdict=judge(not missed),
        )
        return decision.resting_on({said: said for _, r in judged for said in (r.provisional or {}).values()})

    @functools.cached_property
    def _numbered(self) -> tuple[list[pd.DataFrame], dict[int, int]]:
        """The tables that would be saved differently, and the number of each input by its id."""
        distinct: dict[str, tuple[int, pd.DataFrame]] = {}
        numbers = {}
        for value in (v for r in self.results if r.call for v in r.call.inputs.values() if isinstance(v, pd.DataFrame)):
            numbers[id(value)] = distinct.setdefault(repr(saved_table(value)), (len(distinct) + 1, value))[0]
        return [table for _, table in distinct.values()], numbers

    @property
    def tables(self) -> list[pd.DataFrame]:
        """The distinct input tables: the panels of a dashboard share one."""
        return self._numbered[0]

    @functools.cached_property
    def printed_tables(self) -> list[pd.DataFrame]:
        """Those tables without the user's other columns, unless one names the groups of a result."""
        groups: dict[int, set[str]] = {}
        for result, given in ((r, r.call.inputs) for r in self.results if r.call and r.call.inputs.get("by")):
            table = next(value for value in given.values() if isinstance(value, pd.DataFrame))
            years = year_columns(table) if isinstance(result, RateTrend) else ()  # A period may take two columns.
            groups.setdefault(self.table_number(table), set()).update([column_named(table, given["by"]), *years])
        printed = []
        for number, table in enumerate(self.tables, 1):
            table = table.drop(columns=[name for name in others_of(table) if name not in groups.get(number, ())])
            said = [f"No number was taken from “{name}”, but it names the groups." for name in others_of(table)]
            table.attrs["notes"] = (*table.attrs.get("notes", ()), *said)
            printed.append(table)
        return printed

    def table_number(self, table: pd.DataFrame) -> int:
        known = self._numbered[1].get(id(table))
        return known or next(n for n, other in enumerate(self.tables, 1) if same_cells(table, other))


@functools.cache
def methods() -> dict[str, Callable[..., Result]]:
    """Every method by name. A file can call these and nothing else."""
    names = (m.name for m in pkgutil.walk_packages(relnb.methods.__path__, "relnb.methods."))
    members = (value for name in names for value in vars(import_module(name)).values())
    return {f.__name__: f for f in members if inspect.isfunction(f) and hasattr(f, "is_method")}


def study_json(study: Study) -> bytes:
    def argument(value: Any) -> Any:
        is_table = isinstance(value, pd.DataFrame)
        return {"table": study.table_number(value)} if is_table else plain(value)

    steps = [
        {"method": call.function.__name__, "inputs": {name: argument(value) for name, value in call.inputs.items()}}
        | as_saved(result)
        | ({"provisional": result.provisional} if result.provisional else {})
        | ({"name": name_as_text(study.names[at])} if study.names else {})
        | ({"example": True} if at in study.examples else {})
        | ({"origins": origins} if (origins := _origins(result, call)) else {})
        | ({"overrides": list(result.overridden)} if result.overridden else {})
        for at, (call, result) in enumerate(zip(study.calls, study.results, strict=True))
    ]
    head = {"format": FORMAT, "version": VERSION, "relnb": relnb.__version__, "title": study.title}
    dump = functools.partial(json.dumps, ensure_ascii=False, allow_nan=False)
    # A row to a line, which `indent` cannot give.
    tables = (
        "    {"
        + "".join(f'"{key}": {dump(table[key])},\n     ' for key in table if key != "rows")
        + '"rows": [\n       '
        + ",\n       ".join(map(dump, table["rows"]))
        + "\n    ]}"
        for table in map(saved_table, study.tables)
    )
    start = dump(
        head | {"cover": study.cover._asdict(), "steps": steps} | ({"work": study.work} if study.work else {}), indent=2
    ).removesuffix("\n}")
    return (start + ',\n  "tables": [\n' + ",\n".join(tables) + "\n  ]\n}\n").encode(errors="replace")


def _origins(result: Result, call: Call) -> dict[str, str]:
    """Those that the call alone does not give, such as the company's."""
    plainly = {ground.name: ground.origin for ground in grounds_of(call.function, call.inputs)}
    return {g.name: g.origin for g in result.grounds if g.name and g.origin != plainly.get(g.name)}


def saved_table(table: pd.DataFrame) -> dict[str, Any]:
    about: dict[str, list[Any]] = {key: list(table.attrs.get(key, ())) for key in ("notes", "left_out")}
    return (
        {"columns": [str(name) for name in table.columns], "rows": rows_of(table)}
        | about
        | dict(plain(about_columns(table)))
    )


def read_study(data: bytes) -> Study:
    try:
        saved = json.loads(data)
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"This file is damaged, or no study: it is not valid JSON{where}.") from None
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise InputError("This file is not a study saved by relnb.")
    version = _part(saved, "version", int)
    if version > VERSION:
        raise InputError(
            f"This study has format version {version}, from a newer relnb. This one "
            f"({relnb.__version__}) reads up to version {VERSION}: upgrade relnb to open it."
        )
    tables = [read_table(table) for table in _part(saved, "tables", list)]
    steps = _part(saved, "steps", list)
    if version < 1 or not steps:
        raise _damaged("it needs a version from 1 up, and at least one step")
    results = tuple(_repeat(step, tables) for step in steps)
    changes = (
        f"The answer differs from the saved one, which was: {step['answer']}"
        for step, result in zip(steps, results, strict=True)
        if "answer" in step and _part(step, "answer", str) and differs(step, result)
    )
    details = _BLANK._asdict() | (_part(saved, "cover", dict) if version > 1 else {})
    cover = Cover(*(_part(details, name, str) for name in Cover._fields))
    examples = tuple(at for at, step in enumerate(steps) if step.get("example") is True)
    names = tuple(_part(step, "name", str) for step in steps) if any("name" in step for step in steps) else ()
    title = _part(saved, "title", str)
    return Study(title, results, charts, tuple(changes), cover, examples, names, saved.get("work"))


def _damaged(why: str) -> InputError:
    return InputError(f"This study is damaged: {why}.")


def _part(holder: Any, name: str, kind: type) -> Any:
    if not isinstance(holder, dict) or type(holder.get(name)) is not kind:
        raise _damaged(f"“{name}” is missing or of the wrong kind")
    return holder[name]


def _texts(step: Any, name: str, kind: type) -> Any:
    found = _part(step, name, kind) if name in step else kind()
    if not all(isinstance(said, str) for said in (found.values() if kind is dict else found)):
        raise _damaged(f"“{name}” must be described in text")
    return found


def read_table(saved: Any) -> pd.DataFrame:
    columns, rows, notes = (_part(saved, name, list) for name in ("columns", "rows", "notes"))
    if not all(isinstance(text, str) for text in columns + notes):
        raise _damaged("a table's columns and notes must be text")
    for number, row in enumerate(rows, 1):
        if type(row) is not list or len(row) != len(columns) or {list, dict} & {*map(type, row)}:
            raise _damaged(f"row {number} of a table does not have {len(columns)} plain cells")
    table = pd.DataFrame(rows, columns=columns)
    table.attrs["notes"] = tuple(notes)
    if left_out := _part(saved, "left_out", list) if "left_out" in saved else ():
        if any(type(row) is not list or [*map(type, row)] != [str] * 3 for row in left_out):
            raise _damaged("a row that was left out must have its line, its cells and the reason, as text")
        table.attrs["left_out"] = LeftOut(map(tuple, left_out))
    others, headers = (_part({name: []} | saved, name, list) for name in ("others", "headers"))
    if not all(name in columns for name in others) or any(
        type(pair) is not list or [*map(type, pair)] != [str] * 2 for pair in headers
    ):
        raise _damaged("a table's other columns and its headers must be named in text")
    table.attrs.update(column_attrs(others, map(tuple, headers)))
    return table


def _repeat(step: Any, tables: list[pd.DataFrame]) -> Result:
    name, inputs = _part(step, "method", str), dict(_part(step, "inputs", dict))
    if name not in methods():
        raise InputError(f"This study uses “{name:.40}”, which this relnb lacks. It may be newer.")
    for key, value in inputs.items():
        if isinstance(value, dict) and type(value.get("table")) is int:
            if not 1 <= value["table"] <= len(tables):
                raise _damaged(f"it has no table {value['table']}")
            inputs[key] = tables[value["table"] - 1]
    examples, origins = _texts(step, "provisional", dict), _texts(step, "origins", dict)
    overridden = _texts(step, "overrides", list)
    try:
        return methods()[name](**inputs).resting_on(examples).with_origins(origins, overridden)
    except (InputError, TypeError) as error:
        raise _damaged(f"{name} refuses its inputs ({error})") from None
