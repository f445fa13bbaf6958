"""pytest loads this before its other plugins, to spare each process work that no test needs."""

import gc
import sys

# As in the relnb command: jsonschema would spend seconds on a grammar for addresses, which no notebook has.
sys.modules.setdefault("rfc3987_syntax", None)
gc.set_threshold(200_000)
bytes(30_000_000)  # Once it has freed so large a block, glibc stops asking the system for each of NumPy's arrays.


def pytest_collection_finish():
    """Spare the garbage collector its walks through every library and every test."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_sessionfinish():
    """pytest ends with five more such walks."""
    pytest_collection_finish()
