"""What users wrote and saved with a release keeps working. Each folder here is one release, and never changes."""

import inspect
import json
import pickle
import re
import runpy
import shlex
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import relnb
from relnb import moved
from relnb.app import command
from relnb.course.notebook_paths import NOTEBOOKS
from tests.released import surface
from tests.released.attributes import attributes
from tests.widgets.driving import Page

HERE = Path(__file__).parent
RELEASES = sorted(calls.parent for calls in HERE.glob("*/calls.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def each_file(pattern):
    return pytest.mark.parametrize("path", sorted(HERE.glob(pattern)), ids=lambda p: f"{p.parents[1].name}-{p.stem}")


def lines(path):
    return path.read_text(encoding="utf-8").splitlines()


@pytest.mark.filterwarnings("error", "default::ResourceWarning")
@each_file("*/programs/*.py")
def test_a_program_runs_to_its_end_without_a_warning(path, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert runpy.run_path(str(path), run_name="__main__")
    printed = capsys.readouterr().out
    # Only in the manual does a comment give the output. An answer's words may change, while its numbers are tested.
    code = path.read_text(encoding="utf-8") if path.stem.startswith("manual") else ""
    for said in re.findall(r"^print\(.*(?<!\.answer)\)  # (.*)$", code, re.MULTILINE):
        assert said.removesuffix("...") in printed


@each_file("*/studies/*.json")
def test_a_study_opens_with_its_numbers(path):
    expected = json.loads((path.parents[1] / "values.json").read_bytes())[path.stem]
    study = relnb.open_study(path)
    for result, numbers in zip(study.results, expected, strict=True):
        assert {name: getattr(result, name) for name in numbers} == pytest.approx(numbers, rel=1e-7)
    # The first release quoted the summed-mechanism formula for two mechanisms, where the gamma bound now stands.
    is_corrected = (path.parents[1].name, path.stem) == ("394fedc", "03-fit-tables")
    assert ["137.1 FIT" in change for change in study.changes] == ([True] if is_corrected else [])


@each_release
def test_a_function_keeps_its_import_path_and_its_arguments(release):
    for path, released in json.loads((release / "calls.json").read_bytes()).items():
        module, _, name = path.rpartition(".")
        now = inspect.signature(getattr(import_module(module), name)).parameters
        assert [argument for argument in now if argument in released] == released, path
        assert [a for a in now if a not in released and now[a].default is now[a].empty] == [], path


def recorded(name):
    """The files of this name. The first release has none for its panels, and kept no work."""
    return {path.parent.name: json.loads(path.read_bytes()) for path in sorted(HERE.glob(f"*/{name}"))}


FACTORIES = {(release, path): it for release, each in recorded("panels.json").items() for path, it in each.items()}
KEPT = recorded("kept.json")


@pytest.mark.parametrize(("release", "path"), FACTORIES)
def test_a_panel_factory_keeps_its_arguments_fields_choices_and_presets(release, path):
    module, _, name = path.rpartition(".")
    then, now = FACTORIES[release, path], surface.described(getattr(import_module(module), name))
    assert now["arguments"][: len(then["arguments"])] == then["arguments"]
    assert len(now.get("panels", ())) == len(then.get("panels", ()))
    for group in then.keys() - {"arguments"}:
        for old, new in zip(then[group], now[group][: len(then[group])], strict=True):
            assert new["method"] == old["method"]
            assert set(new["fields"]) >= set(old["fields"])
            assert set(new["presets"]) >= set(old["presets"])
            assert [name for name, options in old["options"].items() if set(options) - set(new["options"][name])] == []


# Bookkeeping that only relnb's own views and readers called. Anything else that a class had, it keeps.
WITHDRAWN = {
    "relnb.widgets.example_values.ExampleValues": "amend deciding follow given_own_data receive reopen restore "
    "snapshot start",
    "relnb.widgets.example_values.Snapshot": "accepted example given_own_data typed",
    "relnb.panels.pane.Pane": "content most_bytes show",
    "relnb.panels.sheet.Sheet": "columns edited survey",
    "relnb.tables.table.Table": "ask_if_hinted body check_totals need says skipped summed temp_c",
}


@each_release
def test_a_class_keeps_its_public_attributes(release):
    lost = {}
    for path, released in json.loads((release / "classes.json").read_bytes()).items():
        module, _, name = path.rpartition(".")
        now = attributes(getattr(import_module(module), name, object))
        lost[path] = set(released) - {*now, *WITHDRAWN.get(path, "").split()}
    assert {path: names for path, names in lost.items() if names} == {}


@pytest.mark.parametrize("is_own", [False, True])
def test_values_that_a_panel_receives_are_the_user_s_own_only_if_the_giver_s_table_is(is_own):
    giver, taker = (import_module(f"relnb.panels.{name}").dashboard().panels[0] for name in ("life", "screening"))
    if is_own:
        giver.set(data="Hours,Status\n100,F\n300,F\n700,F\n1000,S")
    assert (giver.has_own_table, giver.examples.has_example_table(giver.typed)) == (is_own, not is_own)
    before = taker.inputs["shape"]
    taker.receive(taker.written({"shape": 0.25}), giver)
    assert taker.result.law.shape == 0.25
    assert ("shape" in taker.examples.accepted, "shape" in taker.provisional) == (is_own, not is_own)
    taker.history.step("Undo")
    assert taker.inputs["shape"] == before


def test_a_report_s_form_is_a_widget_that_fills_in_the_cover_and_follows_it():
    report = import_module("relnb.panels.rates").dashboard().report
    report.widget._act({"kind": "choose", "values": ["customer", "A & B"]}, [])
    assert report.cover.customer == "A & B"
    report.fill(report.cover._replace(part="XQ-12"), {})
    assert 'value="XQ-12"' in report.widget.content["above"]


@pytest.mark.parametrize(("release", "page"), [(release, page) for release in KEPT for page in KEPT[release]["values"]])
def test_work_that_a_browser_kept_gives_its_numbers_again(release, page):
    restored = surface.brought_back(page, KEPT[release]["storage"])
    for item, expected in KEPT[release]["values"][page].items():
        problems, panels = restored[item]
        assert problems == []
        for panel, numbers in zip(panels, expected, strict=False):
            found = numbers and {name: getattr(panel.result, name) for name in numbers}
            assert found == pytest.approx(numbers, rel=1e-7), item


@each_release
def test_every_module_imports_in_a_new_process_without_a_warning(release):
    code = "".join(f"import {module}; {module}.__name__\n" for module in lines(release / "modules.txt")[::-1])
    command = [sys.executable, "-W", "always", "-c", f"import tests.lean_start\n{code}"]
    run = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2])
    assert run.returncode == 0, run.stderr
    assert "relnb" not in run.stderr


def test_an_old_path_gives_the_very_same_class_and_opens_a_pickle():
    assert import_module("relnb.methods.checks").InputError is relnb.InputError
    assert pickle.loads(b"crelnb.methods.rates\nFailureRate\n.") is type(
        relnb.failure_rate(relnb.read_life_tests("units,hours,temp_c,failures\n77,1000,125,0"))
    )
    with pytest.raises(ImportError):
        exec("from relnb.panels import no_such_panel")


@pytest.mark.parametrize(
    ("module", "name", "methods"),
    [
        ("rates", "dashboard", ["failure_rate", "fit_table", "energy_sweep"]),
        ("life", "dashboard", ["life_at_use", "compare_distributions"]),
        ("screening", "dashboard", ["burn_in"]),
        ("plans", "dashboard", ["qualification_plan", "ltpd_plan", "checklist"]),
        ("course", "case", ["qualification_plan", "failure_rate", "life_at_use", "burn_in"]),
    ],
)
def test_a_dashboard_unpacks_into_the_panels_of_the_first_release(module, name, methods):
    board = getattr(import_module(f"relnb.panels.{module}"), name)()
    assert [panel.function.__name__ for panel in board.panels] == methods


def test_a_panel_that_a_program_appends_is_shown_and_saved():
    board, added = import_module("relnb.panels.screening").dashboard(), import_module("relnb.panels.plans").ltpd()
    board.panels.append(added)
    assert added.title in board.widget.children[1].children[0].children[0].content["above"]
    assert json.loads(board.export("json")[1])["steps"][-1]["method"] == "ltpd_plan"


def test_a_released_preset_loads_and_a_released_input_can_be_read_while_it_is_out_of_sight():
    trial = import_module("relnb.panels.course").case().panels[2].set(use_c=30).load("burn-in")
    assert "use_stress" not in trial.inputs
    assert (trial.inputs["use_c"], trial.inputs["use_stress"]) == (125, None)


def test_a_program_s_study_gains_a_vendor_s_figure_only_when_one_is_set():
    board = import_module("relnb.panels.rates").dashboard()
    board.set(tests="units,hours,temp_c,failures\n77,1000,125,0")
    assert len(board.study.results) == 3
    board.further[0].set(quoted_fit=33.4)
    assert board.study.results[3].call.inputs["quoted_fit"] == 33.4


@each_release
def test_a_notebook_keeps_its_address(release):
    assert [page for page in lines(release / "notebooks.txt") if not (NOTEBOOKS / page).is_file()] == []


@each_release
def test_the_command_keeps_its_flags(release):
    for line in lines(release / "commands.txt"):
        assert callable(command._parser().parse_args(shlex.split(line)).run), line


def test_no_new_module_stands_at_a_released_path():
    assert [old for old in moved.HOMES if (HERE.parents[1] / "relnb" / f"{old.replace('.', '/')}.py").exists()] == []


def test_a_renamed_class_keeps_its_released_name():
    assert import_module("relnb.tables.layout.table").Table.__name__ == "SourceTable"
    assert import_module("relnb.methods.life.likelihood").Rows.__name__ == "Lives"
    assert import_module("relnb.methods.life.drift").drift_to_failure.__name__ == "drift_to_failure"


def test_relnb_itself_uses_only_the_new_paths():
    root = HERE.parents[1]
    gone = [old for old in moved.HOMES if not (root / "relnb" / old.replace(".", "/")).is_dir()]
    forms = [
        rf"relnb\.{old}\b|relnb\.{old.rpartition('.')[0]} import (\w+, )*{old.rpartition('.')[2]}\b" for old in gone
    ]
    old_path = re.compile(
        "|".join(
            [*forms, r"relnb\.panels import (\w+, )*(?!Exercise|Pr|Recall)[A-Z]", r"methods\.rates import failure_rate"]
        )
    )
    files = [
        *root.glob("relnb/**/*.py"),
        *root.glob("notebooks/**/*.ipynb"),
        *root.glob("docs/*.md"),
        root / "README.md",
    ]
    assert [path for path in files if old_path.search(path.read_text(encoding="utf-8"))] == []


@pytest.mark.parametrize("home", moved.RENAMED)
def test_each_name_that_changed_is_found_by_a_released_path(home):
    old = import_module(next(f"relnb.{old}" for old, homes in moved.HOMES.items() if home in homes.split()))
    assert [name for name in moved.RENAMED[home] if not hasattr(old, name)] == []


def test_the_parts_of_a_plan_keep_their_released_attributes():
    plan = import_module("relnb.panels.plans").dashboard().panels[0].result
    assert [step for test in plan.tests for step in test.working] == list(plan.working[:-1])
    assert not plan.stresses[0].basis.cautions


def test_the_inputs_of_a_call_can_still_be_put_in_words():
    words, inputs = import_module("relnb.reports.input_words"), {"beta": 4, "use_voltage": None, "use_c": 55}
    assert [name for name in inputs if words.applies(name, inputs)] == ["use_c"]
    rate = relnb.failure_rate(relnb.read_life_tests("units,hours,temp_c,failures\n77,1000,125,0"))
    rows = import_module("relnb.reports.inputs").inputs_table(rate.call).rows
    assert (words.label("confidence", "failure_rate"), words.in_words("confidence", 0.6)) in rows


@pytest.mark.parametrize("blank", [0, -999, float("nan"), ""])
def test_an_argument_that_the_law_does_not_read_may_hold_anything(blank, tmp_path):
    cycling = {"mechanism": "wire", "stress_swing_c": 215, "stress_voltage": blank, "stress_c": blank, "ea": blank}
    trial = {"shape": 0.3, "units": 2000, "failures": 3, "trial_hours": 48, "use_c": 55, "stress_c": 125}
    results = [
        relnb.acceleration(use_swing_c=85, **cycling),
        relnb.equivalent_test(relnb.read_profile("cycles,swing_c\n1000,85"), **cycling),
        relnb.burn_in(target_ppm=500, beta=blank, **trial),
    ]
    assert [result.factor for result in results[:2]] == pytest.approx([(215 / 85) ** 4] * 2)
    assert results[2].hours == relnb.burn_in(target_ppm=500, **trial).hours
    for ending in "html", "xlsx", "json":
        relnb.save(results, tmp_path / f"study.{ending}")
    assert relnb.open_study(tmp_path / "study.json").changes == ()
    with pytest.raises(relnb.InputError, match="use_swing_c"):
        relnb.acceleration(use_swing_c=blank, **cycling)
    with pytest.raises(relnb.InputError, match="beta"):
        relnb.burn_in(target_ppm=500, beta=-1, use_voltage=1.2, stress_voltage=1.4, **trial)


@pytest.mark.parametrize(("fraction", "verdict"), [(0.5, "not proven"), (1e-12, "fail")])
def test_changed_terms_never_pass(fraction, verdict):
    plan = import_module("relnb.panels.plans").dashboard().panels[0].result.call.inputs
    judge = import_module("relnb.methods.iec.burn_in_wear").plan_after_burn_in
    given = {"burn_in_hours": 1, "burn_in_c": 125, "tests": plan["tests"], "fraction": fraction}
    result = judge(plan["profile"], changed_terms=["the target was eased"], **given)
    assert (result.verdict, result.passed) == (verdict, False)


def earlier_pages(release):
    """What each separate dashboard kept, as the browser hands it over for an import."""
    texts = {
        page: text
        for page in surface.DASHBOARDS
        for key, text in KEPT[release]["storage"].items()
        if f"/{page}." in key
    }
    return {page: json.loads(text)["items"]["cell-01 dashboard 1"] for page, text in texts.items()}


def numbers_are_those_of(release, product):
    for page in surface.DASHBOARDS:
        (expected,) = KEPT[release]["values"][page].values()
        for panel, numbers in zip(product[page].every_panel, expected, strict=False):
            if panel.state.is_touched or panel.leader:
                assert {name: getattr(panel.result, name) for name in numbers} == pytest.approx(numbers, rel=1e-7), page


@pytest.mark.parametrize("is_adopted", [False, True])
def test_the_separate_dashboards_work_becomes_one_product_with_the_same_numbers(is_adopted):
    page = Page()
    assert page.shelf.take_earlier([earlier_pages("b3297b8")]) == []
    product = page.shelf.product
    for tab in ("failure-rate", "burn-in") if is_adopted else ():
        product[tab].panels[0].accept()
    numbers_are_those_of("b3297b8", page.reloaded().shelf.product)
    assert product["failure-rate"].report.cover.customer == "A & B"
    if is_adopted:
        assert "use_c" in product["burn-in"].panels[0].overrides


@each_file("*/studies/[!0]*.json")
def test_a_dashboard_s_study_opens_as_a_product_with_its_numbers(path):
    expected = json.loads((path.parents[1] / "values.json").read_bytes())[path.stem]
    shelf = Page("product").open(path.read_bytes()).reloaded().shelf
    assert shelf.tab == path.stem
    for saved, numbers in zip(relnb.open_study(path).results, expected, strict=True):
        result = next(p.result for p in shelf.dashboard.every_panel if p.function is saved.call.function)
        assert {name: getattr(result, name) for name in numbers} == pytest.approx(numbers, rel=1e-7)
