import csv
import html
import io
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pandas as pd
import playwright
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import relnb
from relnb.app.command import main
from relnb.reports import FORMATS, Study, export, read_study
from relnb.tables import MAX_BYTES
from tests.every_panel import PAGES, panels_to_read

ROOT = Path(__file__).parents[2]
VERSIONS = Path(__file__).parent / "studies"
RISKY = ["=1+1", "<script>alert(1)</script>", "$x^$", "'); raise SystemExit #\"\\", "@SUM(A1)", "Zoë 部品"]


@pytest.fixture(scope="module")
def study():
    rows = {"units": 77, "hours": 1000, "temp_c": 125, "failures": [1, 1, 1, 0, 0, 0]}
    tests = pd.DataFrame(rows | dict.fromkeys(("device", "process", "mechanism"), RISKY))
    return Study(" ".join(RISKY), (relnb.failure_rate(tests), relnb.fit_table(tests)))


def test_a_report_is_whole_and_stands_alone(tmp_path):
    tests = relnb.read_life_tests(Path(__file__).parents[1] / "tables/inputs/tests-vendor-report.csv")
    result = relnb.failure_rate(tests)
    page = relnb.save(result, tmp_path / "r.html", title="Lot 7").read_text(encoding="utf-8")
    text = html.unescape(re.sub(r"<[^>]+>", "", page))
    wanted = "Lot 7", result.answer, relnb.__version__, "Qureshi", "Use temperature 55 °C", "C31,540"
    for part in (*wanted, *result.assumptions, *map(str, result.working), "This is a total of other rows."):
        assert part in text
    assert re.findall(r'(?:src|href)="(\w+)', page) == ["data"]


def test_the_working_can_be_redone_from_its_own_text(study):
    """A reviewer's calculator, on each line that is plain arithmetic."""
    spelling = {"×10⁻⁵": "e-5", "×10⁹": "e9", "10⁹": "1e9", "×": "*", "−": "-", "[": "(", "]": ")", ",": ""}
    steps = [step for step in study.results[0].working if "χ²" not in step.formula]
    assert len(steps) == 4
    for step in steps:
        formula = step.formula.rpartition(" = ")[2]
        for old, new in spelling.items():
            formula = formula.replace(old, new)
        assert eval(formula, {"exp": lambda x: 2.718281828459045**x}) == pytest.approx(step.value, rel=2e-5)


def test_text_stays_text_in_the_report(study):
    page = export(study, "html")[1].decode()
    assert "<script" not in page
    assert "&lt;script&gt;alert(1)" in page


def test_text_stays_text_in_spreadsheets(study):
    cells = [c for row in csv.reader(io.StringIO(export(study, "csv")[1].decode("utf-8-sig"))) for c in row]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "@", "+"))]
    book = openpyxl.load_workbook(io.BytesIO(export(study, "xlsx")[1]))
    ours = [c for sheet in book for row in sheet.iter_rows() for c in row if "1+1" in str(c.value)]
    assert {cell.data_type for cell in ours} == {"s"}
    assert "=1+1" in [cell.value for cell in ours]


def test_text_stays_text_in_file_names_and_plots(study):
    assert re.fullmatch(r"[\w-]+\.svg", export(study, "svg")[0])
    assert not ElementTree.fromstring(export(study, "svg")[1]).findall(".//{*}script")
    assert Image.open(io.BytesIO(export(study, "png")[1])).width == 1700


def test_the_generated_python_runs_by_itself(study, tmp_path):
    script = relnb.save(study, tmp_path / "again.py")
    run = subprocess.run([sys.executable, "-X", "utf8", script], capture_output=True, encoding="utf-8", check=True)
    assert run.stdout == "".join(f"{result}\n" for result in study.results)


@pytest.mark.parametrize("page", [page for page in PAGES if page[0] == "0" or page == "life-data"])
def test_every_panel_s_result_saves_and_comes_back(page):
    for panel in {panel.function: panel for panel in panels_to_read(page)}.values():
        one = Study(panel.title, (panel.result,), panel.draw)
        files = {kind: export(one, kind)[1] for kind in FORMATS if kind not in ("png", "svg")}
        names = {}
        exec(files["py"], names)
        assert repr(read_study(files["json"]).results[0]) == repr(names["result"]) == repr(panel.result)


def test_saved_python_keeps_the_year_of_a_trend_s_quarters():
    rows = "".join(f"Secret,{2021 + n},Q{n + 1},770,1000,125,{n}\n" for n in range(4))
    trend = relnb.rate_trend(relnb.read_life_tests("Owner,Year,Quarter,Units,Hours,Tj,Failures\n" + rows))
    exec(code := export(Study.of(trend), "py")[1], names := {})
    assert names["result"].numbers.tolist() == [0, 5, 10, 15]
    assert b"Secret" not in code


def test_a_study_of_format_1_still_opens_whole():
    study = relnb.open_study(VERSIONS / "version-1.json")
    rate, hours = study.results[0], study.results[1]
    assert (study.title, len(study.results), study.changes) == ("Format 1", 12, ())
    assert (rate.fit, hours.hours) == pytest.approx((25.947518, 206.999243))


@pytest.mark.parametrize(
    ("saved", "differs"),
    [
        ("At 55 °C: 51.09 FIT. That meets the target of 60 FIT.", False),
        ("At 55 °C: 51 FIT. That meets the target of 60 FIT.", False),
        ("At 51.1 °C: 5.109×10⁻¹ FIT. That meets the target of 60 FIT.", True),
        ("Not proven: 51.09 FIT.", True),
        ("At 55 °C: 12.3 FIT. That meets the target of 1 million FIT.", True),
        ("At 55 °C: 51.09 FIT. That figure is not valid, so it cannot meet the target of 60 FIT.", True),
        ("At 55 °C: 51.19 FIT. That meets the target of 60 FIT.", True),
        ("At 55 °C: 51.09 FIT. That misses the target of 60 FIT.", True),
    ],
)
def test_an_old_study_tells_of_a_new_number_or_verdict_but_not_of_new_wording(saved, differs, tmp_path):
    path = tmp_path / "study.json"
    relnb.save(relnb.failure_rate(relnb.read_life_tests("Tj,Hours,Qty,Fails\n125,1000,231,0"), target_fit=60), path)
    study = json.loads(path.read_bytes())
    (step,) = study["steps"]
    study |= {"version": 2, "steps": [{"method": step["method"], "inputs": step["inputs"], "answer": saved}]}
    path.write_text(json.dumps(study), encoding="utf-8")
    assert bool(relnb.open_study(path).changes) == differs


@pytest.mark.parametrize(
    ("change", "differs"),
    [({"answer": "Other words."}, False), ({"verdict": "not proven"}, True), ({"headline": {"value": 51.2}}, True)],
)
def test_a_study_saves_its_headline_and_its_verdict_to_compare(change, differs):
    result = relnb.failure_rate(relnb.read_life_tests("Tj,Hours,Qty,Fails\n125,1000,231,0"), target_fit=60)
    saved = json.loads(export(Study.of(result), "json")[1])
    (step,) = saved["steps"]
    assert (step["verdict"], step["headline"]["value"]) == ("pass", pytest.approx(51.09, abs=0.005))
    step |= change
    assert bool(read_study(json.dumps(saved).encode()).changes) == differs


@pytest.mark.parametrize(
    ("saved", "differs"),
    [
        ({"answer": "Pass: a burn-in at 125 °C can meet every limit. No burn-in is needed for the targets."}, False),
        ({"answer": "Pass: a burn-in at 125 °C can meet every limit. 1 h of burn-in reaches the targets."}, True),
        ({"answer": "Not proven: 0 h at 125 °C meets the limits only by one fit to several mechanisms."}, True),
        ({"answer": "Any.", "verdict": "pass", "headline": {"value": "no burn-in"}}, False),
        ({"answer": "Any.", "verdict": "pass", "headline": {"value": "out of reach"}}, True),
        ({"answer": "Any.", "verdict": "not proven", "headline": {"value": "no burn-in"}}, True),
    ],
)
def test_a_headline_in_words_is_compared_too(saved, differs):
    result = relnb.burn_in(shape=0.3, units=2000, failures=3, trial_hours=48, use_c=55, stress_c=125, target_ppm=1e5)
    study = json.loads(export(Study.of(result), "json")[1])
    study["steps"] = [{"method": step["method"], "inputs": step["inputs"], **saved} for step in study["steps"]]
    assert bool(read_study(json.dumps(study).encode()).changes) == differs


def test_the_command_writes_a_study_s_report(tmp_path):
    main(["report", str(VERSIONS / "version-1.json"), "-o", str(tmp_path / "out.html")])
    assert "25.95" in (tmp_path / "out.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version": 3', '"version": 4', "newer relnb"),
        ('"version": 3', '"version": "3"', "damaged: “version”"),
        ('"relnb study"', '"other"', "not a study"),
        ('"part": ""', '"part": 7', "damaged: “part”"),
        ('"left_out": []', '"left_out": [[1]]', "row that was left out"),
        ('"steps"', '"steps', "not valid JSON at line"),
        ('"failure_rate"', '"system"', "“system”, which this relnb lacks"),
        ('"confidence": 0.6', '"confidence": 60', "damaged: .*confidence"),
        ('"use_c"', '"use_k"', "damaged: .*use_k"),
        ('"table": 1', '"table": 9', "no table 9"),
        ("77, 1000, ", "77, ", "row 1 of a table"),
    ],
)
def test_a_damaged_or_newer_study_gets_a_clear_message(study, old, new, words):
    text = export(study, "json")[1].decode()
    with pytest.raises(relnb.InputError, match=words):
        read_study(text.replace(old, new, 1).encode())


def test_an_edited_study_says_that_its_answer_has_changed(study):
    edited = read_study(export(study, "json")[1].replace(b'"use_c": 55', b'"use_c": 85'))
    assert edited.changes == (f"The answer differs from the saved one, which was: {study.results[0].answer}",)


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=5), inner, max_size=2),
    max_leaves=3,
)


@given(st.data(), JUNK)
def test_any_value_in_a_study_gives_a_result_or_an_input_error(data, junk):
    saved = json.loads((VERSIONS / "version-1.json").read_bytes())
    saved["steps"] = [step := data.draw(st.sampled_from(saved["steps"]))]
    step["inputs"][data.draw(st.sampled_from(sorted(step["inputs"])))] = junk
    try:
        opened = read_study(json.dumps(saved).encode())
    except relnb.InputError:
        return
    assert opened.results[0].answer


def test_a_failed_save_loses_nothing(study, tmp_path):
    with pytest.raises(relnb.InputError, match="extension must be one of html"):
        relnb.save(study, tmp_path / "report.docx")
    with pytest.raises(relnb.InputError, match="could not be written"):
        relnb.save(study, tmp_path / "nowhere" / "report.html")
    (tmp_path / "kept.png").write_text("kept")
    with pytest.raises(relnb.InputError, match="no plot"):
        relnb.save(relnb.Result(answer="None."), tmp_path / "kept.png")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept"]


@pytest.mark.parametrize("text", ["<r>a & b</r>", "<r><t>a</t></r>"])
def test_text_that_looks_like_the_workbook_s_own_xml_stays_text(text):
    book = openpyxl.load_workbook(io.BytesIO(export(Study(text, (relnb.Result(answer=text),)), "xlsx")[1]))
    assert [cell.value for cell in book.active["A"]].count(text) == 2


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("name", ["a;=1+1", "a\t=1+1", "a\n=1+1", "a\r@A1", "a,b; +1", 'a;"=1+1"', "=1;-1+1", "\t=1"])
def test_no_separator_makes_a_formula_of_text_in_csv(name, separator):
    tests = pd.DataFrame({"units": [77], "hours": 1000, "temp_c": 125, "failures": 0, "device": name})
    results = relnb.fit_table(tests), relnb.Result(answer=name, cautions=(name,))
    text = export(Study("Lots", results), "csv")[1].decode("utf-8-sig")
    cells = [cell for line in text.splitlines() for cell in line.split(separator)]
    assert not [cell for cell in cells if cell.lstrip(' "').startswith(("=", "+", "-", "@"))]


def test_harmless_text_is_unchanged_in_csv():
    text = "Lot A-1; x = 2\n77 + 3"
    written = export(Study("Lots", (relnb.Result(answer=text),)), "csv")[1].decode("utf-8-sig")
    assert next(csv.reader(io.StringIO(written))) == [text]


@pytest.mark.parametrize(("size", "shown"), [(52_428_801, "50.1"), (62_914_560, "60")])
def test_the_page_gives_the_manual_s_upload_limit(need, size, shown):
    bundled = Path(playwright.__file__).parent / "driver"
    node = need(shutil.which("node", path=bundled) or shutil.which("node"), "Node.js is not installed")
    script = (ROOT / "relnb/widgets/browser/upload.js").read_text(encoding="utf-8")
    script += f"sendFile({{get: () => {MAX_BYTES}}}, {{name: 'a.csv', size: {size}}}).then(console.log);"
    said = subprocess.run([node], input=script, capture_output=True, encoding="utf-8", check=True).stdout
    assert f"it is {shown} MB, and the limit is 50 MB." in said
    assert "| File | 50 MB |" in (ROOT / "docs/files.md").read_text(encoding="utf-8")


def test_the_hub_asks_for_the_scopes_that_its_user_name_needs():
    """OpenID Connect Core, 5.3 and 5.4."""
    values = yaml.safe_load((ROOT / "docs/hub/values.yaml").read_text(encoding="utf-8"))
    assert {"openid", "profile"} <= set(values["hub"]["config"]["GenericOAuthenticator"]["scope"])
