"""Which kernel a page gets, and when one that was left behind is freed."""

import sys
from datetime import UTC, datetime
from typing import Any

from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager


class OwnSpec(KernelSpecManager):
    """Always ours, whatever kernels the user has installed."""

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        argv = [sys.executable, "-m", "relnb.app.kernel", "-f", "{connection_file}"]
        return KernelSpec(argv=argv, language="python")


class Kernels(AsyncMappingKernelManager):
    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        """Count from when the tab was last there, where Jupyter counts from its last input.

        Otherwise a short loss of Wi-Fi would end a quiet reader's kernel, and one that was
        preheated long ago could end before its page connects. Voila hides the waiting ones.
        """
        if kernel_id not in self:
            return
        kernel: Any = self.get_kernel(kernel_id)
        if self._kernel_connections.get(kernel_id) or not hasattr(kernel, "handed_out"):
            kernel.handed_out, kernel.last_activity = True, datetime.now(UTC)
        await super().cull_kernel_if_idle(kernel_id)  # type: ignore[no-untyped-call]


async def preheat(kernels: Any, page: str, count: int) -> None:
    """Fill Voila's pool, once.

    A refill would take the processor just as the class starts work, and Voila would put each
    visitor's address in the next one's kernel.
    """
    kernels.kernel_pools_config[page] = {"pool_size": count}
    kernels.fill_if_needed(delay=0, notebook_name=page)
    del kernels.kernel_pools_config[page]
    for starting in list(kernels._pools[page]):
        await (await starting)["task"]


async def make_room(kernels: Any, page: str, most: int) -> bool:
    """Whether `page` can have a kernel. One that waits for another page gives way."""
    if len(kernels) < most or kernels.get_pool_size(page):
        return True
    for other in filter(kernels.get_pool_size, kernels.notebook_data):
        rendering, _, kernel_id = await kernels.get_rendered_notebook(other)
        await rendering
        await kernels.shutdown_kernel(kernel_id, now=True)
        return True
    return False
