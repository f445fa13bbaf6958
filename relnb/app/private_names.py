"""The parts of Voila and Jupyter Server that the server relies on, and that their makers may change at any release."""

import inspect
import pkgutil
from importlib.metadata import version
from typing import NamedTuple

from relnb.core.checks import InputError


class Library(NamedTuple):
    """`names` gives for each function the private names that it must still use, or our overrides would be idle."""

    package: str
    oldest: str
    newest: str
    names: dict[str, tuple[str, ...]]


_CELLS = "voila.tornado.execution_request_handler:ExecutionRequestHandler"
_RENDERER = "voila.notebook_renderer:NotebookRenderer"
_KERNELS = "jupyter_server.services.kernels.kernelmanager:AsyncMappingKernelManager"
_SOCKET = "jupyter_server.services.kernels.websocket:KernelWebsocketHandler"
_VOILA = {
    f"{_CELLS}.on_message": ("_execution_data", "_executor", "kc"),
    f"{_RENDERER}.initialize": (),
    f"{_RENDERER}.generate_content_str": (),
    f"{_RENDERER}.generate_content_generator": ("partial", "_jinja_kernel_start"),  # The template reads this one.
    "voila.utils:get_page_config": (),
}
_JUPYTER = {
    f"{_KERNELS}._handle_kernel_died": (),
    f"{_SOCKET}.get": ("pre_get",),
    f"{_SOCKET}.on_close": ("connection",),
    "jupyter_server.base.websocket:WebSocketMixin.open": ("ping_callback",),
    "jupyter_server.services.kernels.connection.channels:ZMQChannelsWebsocketConnection.prepare": (),
}
LIBRARIES = Library("voila", "0.5.11", "0.5.13", _VOILA), Library("jupyter-server", "2.12.0", "2.21.3", _JUPYTER)


def check_private_names() -> None:
    for package, oldest, newest, names in LIBRARIES:
        if gone := [name for function, used in names.items() for name in _gone(function, used)]:
            raise InputError(
                f"This server cannot run with {package} {version(package)}, which lacks {', '.join(gone)}. "
                f"It needs a version from {oldest} to {newest}. "
                f'To get one, run: pip install "{package}>={oldest},<={newest}"'
            )


def _gone(function: str, used: tuple[str, ...]) -> list[str]:
    try:
        code = inspect.unwrap(pkgutil.resolve_name(function)).__code__
    except (ImportError, AttributeError):
        return [function.partition(":")[2]]
    return [name for name in used if name not in code.co_names]
