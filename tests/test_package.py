import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

import relnb

ROOT = Path(__file__).parents[1]
# Each layer may import only itself and those before it.
LAYERS = ["methods", "tables", "plots", "reports", "course", "panels", "app"]
LIBRARIES = {"matplotlib": "plots", "ipywidgets": "panels", "anywidget": "panels", "voila": "app"}
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path}: write the import in full"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    paths = list((ROOT / "relnb" / layer).rglob("*.py"))
    assert paths
    for path in paths:
        for name in imports(path):
            top, _, rest = name.partition(".")
            needs = rest.partition(".")[0] if top == "relnb" else LIBRARIES.get(top)
            assert not needs or LAYERS.index(needs) <= LAYERS.index(layer), f"{path} imports {name}"


def test_the_plain_functions_load_no_widgets_and_no_plots():
    code = """
import sys, relnb
assert "numpy" not in sys.modules
names = [getattr(relnb, name) for name in relnb.__all__]
print(relnb.failure_rate(relnb.read_life_tests("units,hours,temp_c,failures\\n77,1000,125,0")).fit)
print(relnb.fit_life(relnb.read_life_data("time,status\\n1,failed\\n2,failed\\n4,failed")).shape)
print(sorted({"ipywidgets", "matplotlib", "IPython"} & set(sys.modules)))
"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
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
    links = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [link for link in links if not (path.parent / link).exists()] == []
