import ast
import inspect
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import jedi
import pytest

import relnb
from relnb.methods.life import compare_distributions
from relnb.methods.life.in_use.cycling import Cycling

ROOT = Path(__file__).parents[1]
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path}: write the import in full"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_every_imported_package_is_declared():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    declared = {re.match(r"[\w-]+", line)[0] for line in declared}
    tops = {name.partition(".")[0] for path in (ROOT / "relnb").rglob("*.py") for name in imports(path)}
    owners = packages_distributions()
    outside = sorted(tops - sys.stdlib_module_names - {"relnb"})
    assert [top for top in outside if not declared & {d.lower().replace("_", "-") for d in owners[top]}] == []


def test_an_editor_shows_the_arguments_of_every_public_function():
    project = jedi.Project(ROOT, sys_path=sys.path)
    for name in relnb.__all__:
        if inspect.isfunction(function := getattr(relnb, name)):
            (shown,) = jedi.Script(f"import relnb\nrelnb.{name}(", project=project).get_signatures()
            assert {p.name for p in shown.params} >= set(inspect.signature(function).parameters) - {"choices"}, name


@pytest.mark.parametrize("function", [compare_distributions, relnb.stress_limit])
def test_the_questions_about_life_in_use_declare_their_cycling_arguments_alike(function):
    usual, own = (inspect.signature(each).parameters for each in (relnb.life_at_use, function))
    assert [own[name] for name in Cycling._fields] == [usual[name] for name in Cycling._fields]


def test_the_plain_functions_load_no_widgets_and_no_plots():
    code = """
import sys, relnb
assert "numpy" not in sys.modules
names = [getattr(relnb, name) for name in relnb.__all__ if "product" not in name.lower()]
print(relnb.failure_rate(relnb.read_life_tests("units,hours,temp_c,failures\\n77,1000,125,0")).fit)
print(relnb.fit_life(relnb.read_life_data("time,status\\n1,failed\\n2,failed\\n4,failed")).shape)
print(sorted({"ipywidgets", "matplotlib", "IPython"} & set(sys.modules)))
"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert run.stdout.splitlines()[-1] == "[]"


def test_no_page_opens_with_scipys_large_parts():
    """Together they would add 12 MB to every trainee's kernel."""
    code = """
import sys, tests.lean_start
from tests.every_panel import PAGES, panels
results = [panel.result for page in PAGES for panel in panels(page)]
print(sorted({"scipy.optimize", "scipy.linalg", "scipy.stats"} & set(sys.modules)))
"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True, cwd=ROOT)
    assert run.stdout.splitlines()[-1] == "[]"


def test_every_public_name_is_in_the_manual():
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in relnb.__all__ if f"`{name}" not in manual] == []


@pytest.mark.parametrize("path", DOCS, ids=lambda path: path.name)
def test_the_examples_in_the_docs_run_and_print_what_they_say(path, tmp_path, monkeypatch, capsys):
    """A comment after `print(...)` gives the start of its output."""
    monkeypatch.chdir(tmp_path)
    text = path.read_text(encoding="utf-8")
    for code in re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        exec(code, {})
        printed = capsys.readouterr().out
        for said in re.findall(r"^print\(.*\)  # (.*)$", code, re.MULTILINE):
            assert said.removesuffix("...") in printed
    prose = re.sub(r"(?s)```.*?```|`[^`]*`", "", text)
    links = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [link for link in links if not (path.parent / link).exists()] == []
