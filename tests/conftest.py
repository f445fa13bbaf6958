import functools
import os
import sys
from contextlib import ExitStack
from pathlib import Path

import nbval.kernel
import pytest
from hypothesis import settings
from jupyter_client.kernelspec import KernelSpec

from relnb.core.findings import CODES
from tests.forks import plain_kernels

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).parents[2] / "shared"


def pytest_configure(config):
    """Spare nbval the start of a Python for each notebook."""
    nbval.kernel.pformat = id  # It lays out every message, for a log that is not kept.
    if sys.platform == "linux":
        stack = ExitStack()
        config.add_cleanup(stack.close)
        command = functools.cache(lambda: stack.enter_context(plain_kernels()))
        nbval.kernel.NbvalKernelspecManager.get_kernel_spec = lambda *_: KernelSpec(argv=command(), language="python")


@pytest.fixture(scope="session")
def shared():
    """Reference data that may not be copied into the project."""
    if not (SHARED / "reference").is_dir():
        pytest.skip("the reference data is not beside this checkout")
    return SHARED


@pytest.fixture(scope="session")
def need():
    """Skip a test for want of a program, unless RELNB_NO_SKIP is set, as it is in CI."""

    def check(found, reason):
        if not found:
            (pytest.fail if os.environ.get("RELNB_NO_SKIP") else pytest.skip)(reason)
        return found

    return check


@pytest.fixture(autouse=True)
def forget_the_codes_of_examples():
    """The manual's example declares a code, which the manual's own list must not gain."""
    yield
    CODES.pop("poor-part", None)
