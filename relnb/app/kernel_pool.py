"""Which kernel a page gets, and when one that was left behind is freed."""

import asyncio
import math
import os
import sys
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

import zmq
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from traitlets import List, Unicode

from relnb.app import machine
from relnb.app.environment import STARTUP_SECONDS
from relnb.app.kernel import SPARE
from relnb.app.tidy_kernels import TidyKernels

_QUIET_SECONDS, _RETRY_SECONDS = 2, 5
MODULE, SERVED = ["-m", "relnb.app.kernel"], {"VOILA_BASE_URL": "/"}
_MOST_SOCKETS = 16_000  # ZeroMQ's own limit, 1,023, would stop a large class.


class OwnSpec(KernelSpecManager):
    """Always ours, whatever kernels the user has installed."""

    python = List(Unicode(), [sys.executable], config=True)

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        argv = [*self.python, *MODULE, "-f", "{connection_file}"]
        # Each shutdown begins with an interrupt. As a signal, it makes a kernel that is loading print a traceback.
        return KernelSpec(argv=argv, language="python", interrupt_mode="message")


class RoomIsFull(Exception):
    """There is no place, or the computer has run out of something."""


class Kernels(TidyKernels):
    """Spare kernels are started ahead. They have loaded what all pages share, so any of them serves any page."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)  # type: ignore[no-untyped-call]
        self.most = 1
        self.context.max_sockets = _MOST_SOCKETS
        self._spare: deque[str] = deque()
        self._warming: list[str] = []
        self._door = asyncio.Lock()  # One at a time until its kernel is counted, so that a rush cannot pass the cap.
        self._last_visit = -math.inf

    async def take(self) -> str:
        """A kernel for a visitor, who alone will ever have it."""
        async with self._door:
            self.note_a_visit()
            if not machine.has_spare_files():
                raise RoomIsFull
            while self._spare:
                if (kernel_id := self._spare.popleft()) in self and await self._kernel(kernel_id).is_alive():
                    self._kernel(kernel_id).last_activity = datetime.now(UTC)
                    return kernel_id
            # One that is still loading at low priority could keep its visitor waiting behind all the others.
            if len(self) >= self.most and self._warming:
                await self.end(self._warming.pop())
            return await self._start({})

    async def start_no_more(self) -> None:
        """Wait for a kernel that is starting, since Jupyter cannot shut down one that is halfway."""
        async with self._door:
            self.most = 0

    def note_a_visit(self) -> None:
        self._last_visit = time.monotonic()

    async def shutdown_kernel(self, kernel_id: str, now: bool = True, restart: bool = False) -> None:  # type: ignore[override]
        """Always at once. A page's kernel has nothing to save, and one that is asked in mid-cell prints errors."""
        await super().shutdown_kernel(kernel_id, now=True, restart=restart)  # type: ignore[no-untyped-call]

    async def keep_spare(self, count: int, filled: Callable[[], object]) -> None:
        """Refill for ever, but never while pages are opening. `filled` is called the first time that all are ready."""
        tasks, told = set[asyncio.Task[None]](), False
        while True:
            self._spare = deque(kernel_id for kernel_id in self._spare if kernel_id in self)
            wanted = min(count - len(self._spare) - len(self._warming), self.most - len(self))
            if wanted <= 0 and not self._warming and not told:
                told = True
                filled()
            quiet = time.monotonic() - self._last_visit > _QUIET_SECONDS
            tasks = {task for task in tasks if not task.done()}
            if wanted > 0 and quiet and len(tasks) < (os.cpu_count() or 1):
                with suppress(RoomIsFull):
                    async with self._door:
                        self._warming.append(await self._start({SPARE: "1"}))
                    tasks.add(asyncio.create_task(self._wait_until_loaded(self._warming[-1])))
            await asyncio.sleep(0.1)

    async def _start(self, more: dict[str, str]) -> str:
        if len(self) >= self.most or not machine.can_start_a_kernel():
            raise RoomIsFull
        try:
            return str(await self.start_kernel(cwd=self.root_dir, env=os.environ | SERVED | more))
        except (OSError, MemoryError, zmq.ZMQError) as error:
            raise RoomIsFull from error

    async def _wait_until_loaded(self, kernel_id: str) -> None:
        try:
            client = self._kernel(kernel_id).client()
            try:
                client.start_channels(stdin=False, hb=False, control=False)
                await client.wait_for_ready(STARTUP_SECONDS)
            finally:
                client.stop_channels()
        except (RuntimeError, OSError, zmq.ZMQError):
            await self.end(kernel_id)
            await asyncio.sleep(_RETRY_SECONDS)
        finally:
            if kernel_id in self._warming:
                self._warming.remove(kernel_id)
                self._spare.append(kernel_id)

    def start_watching_activity(self, kernel_id: str) -> None:
        """Jupyter would read every message once more, for the time of the last. Here only the tab's presence counts."""
        self._kernel(kernel_id).execution_state = "idle"
        self._kernel(kernel_id).last_activity = datetime.now(UTC)

    def _kernel(self, kernel_id: str) -> Any:
        return self.get_kernel(kernel_id)

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        """Count from when the tab was last there, where Jupyter counts from its last input.

        Otherwise a short loss of Wi-Fi would end a quiet reader's kernel.
        """
        if kernel_id not in self or kernel_id in self._spare or kernel_id in self._warming:
            return
        if self.kernel_model(kernel_id)["connections"]:  # type: ignore[no-untyped-call]
            self._kernel(kernel_id).last_activity = datetime.now(UTC)
        await super().cull_kernel_if_idle(kernel_id)  # type: ignore[no-untyped-call]
