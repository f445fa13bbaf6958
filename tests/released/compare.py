"""The same seeded calls here and in another commit: python -m tests.released.compare COMMIT [RUNS] [METHOD ...]

It prints each number, verdict or refusal that differs. The calls are the panels' with their sliders moved at random,
and the confidence command's sound inputs and planted faults.
"""

import inspect
import math
import os
import pickle
import subprocess
import sys
import tempfile
from collections import Counter

import numpy as np

import relnb
from relnb.reports.study import methods

WORDS = {"answer", "figures", "tables", "working", "assumptions", "cautions", "call", "provisional"}


def numbers(value, depth=0):
    """Each number in a value, by its place."""
    if value is None or isinstance(value, bool | int | float | np.number):
        return {"": value if value is None else float(value)}
    if isinstance(value, np.ndarray) and value.dtype.kind in "fiub":
        return {"": value.astype(float).ravel().tolist()}
    if isinstance(value, relnb.Result):
        items = [(name, item) for name, item in vars(value).items() if name not in WORDS]
    elif isinstance(value, tuple | list):
        items = zip(getattr(value, "_fields", range(len(value))), value, strict=True)
    else:
        items = ()
    inner = ((name, numbers(item, depth + 1)) for name, item in items if depth < 3)
    return {f".{name}{place}": number for name, found in inner for place, number in found.items()}


class Calls(pickle.Unpickler):
    def find_class(self, module, name):
        """A table's `attrs` hold tuples of relnb's own classes, which an older commit may lack."""
        try:
            return super().find_class(module, name)
        except (ImportError, AttributeError):
            return tuple


def outcome(name, inputs):
    """It is empty if this commit lacks the method, or one of the arguments."""
    try:
        inspect.signature(methods()[name]).bind(**inputs)
    except (KeyError, TypeError):
        return {}
    try:
        result = methods()[name](**inputs)
        assert result.answer
    except relnb.InputError:
        return {"refused": 1}
    return {"refused": 0} | numbers(result)


def calls(runs, wanted):
    from tests.confidence.guards import FAULTS, SOUND
    from tests.every_panel import PAGES, panels

    for name, inputs in (*SOUND.items(), *((fault.method, fault.inputs) for fault in FAULTS)):
        if name in wanted:
            yield from ((name, inputs(np.random.default_rng(seed))) for seed in range(runs))
    rng = np.random.default_rng(0)
    for panel in (panel for page in PAGES for panel in panels(page)):
        function = panel.function
        if function.__name__ not in wanted or function is not methods()[function.__name__]:
            continue
        start, sliders = dict(panel.inputs), [f for f in panel.fields.values() if getattr(f, "slider", ())]
        for _ in range(runs):
            moved = {f.name: f.read(repr(float(rng.choice(f.slider)))) for f in sliders if rng.random() < 0.5}
            yield function.__name__, start | {name: value for name, value in moved.items() if name in start}


def alike(then, now):
    if then is None or now is None or np.shape(then) != np.shape(now):
        return then is now
    return bool(np.allclose(then, now, rtol=1e-7, atol=0, equal_nan=True))


def main(commit, runs=20, *wanted):
    made = list(calls(int(runs), wanted or methods()))
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", commit, "relnb", "notebooks"], check=True, capture_output=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        source = "import inspect, pickle, sys, numpy as np, relnb\nfrom relnb.reports.study import methods\n"
        source += f"WORDS = {WORDS}\n" + "".join(map(inspect.getsource, (numbers, Calls, outcome)))
        source += "pickle.dump([outcome(*call) for call in Calls(sys.stdin.buffer).load()], sys.stdout.buffer)"
        there = {"cwd": folder, "env": os.environ | {"PYTHONPATH": folder}, "input": pickle.dumps(made)}
        before = pickle.loads(subprocess.run([sys.executable, "-c", source], stdout=subprocess.PIPE, **there).stdout)
    changed, shown, compared = Counter(), {}, 0
    for (name, inputs), then in zip(made, before, strict=True):
        now = outcome(name, inputs) if then else {}
        # A number inside a record may have moved, but none of a result's own.
        places = [place for place in then if place in now or place.count(".") < 2]
        compared += len(places)
        if odd := next((place for place in places if not alike(then[place], now.get(place, math.pi))), None):
            changed[name, odd] += 1
            plain = {key: value for key, value in inputs.items() if not hasattr(value, "columns")}
            shown.setdefault((name, odd), f"{then[odd]!r:.60} became {now.get(odd, 'absent')!r:.60}, with {plain}")
    for (name, place), times in changed.items():
        print(f"{name} {place}, {times} times: {shown[name, place]}")
    refused, new = sum(then.get("refused", 0) for then in before), before.count({})
    print(f"{new:,} calls are left out, since {commit} lacks their method or an argument.")
    print(f"{len(made) - new:,} calls ({refused:,} refused), {compared:,} values; {changed.total():,} calls differ.")
    return bool(changed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
