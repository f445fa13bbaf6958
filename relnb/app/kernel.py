"""The kernel behind a page: ipykernel, less what a visitor has no use for."""

import gc
import sys
from typing import Any


def main() -> None:
    # Start-up makes many objects and little garbage.
    gc.set_threshold(50_000)
    # Nobody completes or debugs code here, and both imports are optional.
    sys.modules.update(dict.fromkeys(["debugpy", "jedi"]))  # type: ignore[arg-type]
    from ipykernel.kernelapp import IPKernelApp

    app: Any = IPKernelApp.instance()
    app.initialize([*sys.argv[1:], "--HistoryManager.enabled=False", "--log-level=ERROR"])
    import ipywidgets

    # Through this target a visitor could make widgets of any class that is registered.
    ipywidgets.comm.get_comm_manager().unregister_target("jupyter.widget", None)
    app.start()


if __name__ == "__main__":
    main()
