"""ipykernel, less the work for each message that a page has no use for. A lesson takes three hundred messages."""

from typing import Any

from ipykernel.iostream import OutStream
from ipykernel.ipkernel import IPythonKernel
from ipykernel.kernelapp import IPKernelApp

_FLAGS = [
    f"--IPKernelApp.kernel_class={__name__}.Kernel",
    f"--IPKernelApp.outstream_class={__name__}.Stream",
    "--HistoryManager.enabled=False",
    "--log-level=ERROR",
]


def application(arguments: list[str]) -> Any:
    app = IPKernelApp.instance()
    app.initialize([*arguments, *_FLAGS])  # type: ignore[no-untyped-call]
    return app


class Kernel(IPythonKernel):
    def _publish_execute_input(self, *_: Any) -> None:
        """Nobody is shown a cell's code."""


class Stream(OutStream):
    """It is flushed several times for each message, and each time would wait for another thread."""

    has_text = False

    def write(self, string: str) -> int | None:  # type: ignore[override]
        self.has_text = True
        return super().write(string)

    def flush(self) -> None:
        if self.has_text:
            self.has_text = False
            super().flush()  # type: ignore[no-untyped-call]
