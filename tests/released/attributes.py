"""The public attributes of the classes that a program meets. Run it in a release's checkout to list that one's."""

import ast
import inspect
import json
import pkgutil
import sys
import textwrap
from functools import cache
from importlib import import_module

import relnb


def is_ours(thing):
    return inspect.isclass(thing) and thing.__module__.startswith("relnb.") and not thing.__name__.startswith("_")


@cache
def _nodes(cls):
    return list(ast.walk(ast.parse(textwrap.dedent(inspect.getsource(cls)))))


def attributes(cls):
    """Those that its methods set count too, so no object has to be made."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("relnb.")]
    found = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    stored = (n for base in ours for n in _nodes(base) if isinstance(n, ast.Attribute) and isinstance(n.ctx, ast.Store))
    found |= {node.attr for node in stored if ast.unparse(node.value) == "self"}
    return sorted(name for name in found if not name.startswith("_"))


def public_classes():
    """Every result, every class that a package exports, the parts of a chart, and each class that one of them names."""
    names = (m.name for m in pkgutil.walk_packages(relnb.__path__, "relnb.") if not m.name.endswith("__main__"))
    modules = [relnb, *map(import_module, names)]
    found = [getattr(module, name) for module in modules for name in getattr(module, "__all__", ())]
    found += [c for module in modules for c in vars(module).values() if is_ours(c) and issubclass(c, relnb.Result)]
    found = set(filter(is_ours, [*found, *vars(import_module("relnb.plots.chart")).values()]))
    named = (vars(inspect.getmodule(c)).get(n.id) for c in found for n in _nodes(c) if isinstance(n, ast.Name))
    return dict(sorted((f"{c.__module__}.{c.__name__}", attributes(c)) for c in found | set(filter(is_ours, named))))


def as_lines(entries):
    """JSON with an entry to a line."""
    lines = (f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in entries.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


if __name__ == "__main__":
    sys.stdout.write(as_lines(public_classes()))
