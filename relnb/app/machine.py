"""The limits and habits of the computer that serves, which differ most on Windows and macOS."""

import asyncio
import mimetypes
import os
import select
import selectors
import sys
import time
from collections.abc import Collection
from contextlib import suppress
from typing import Any

import psutil

# A page's share of the server's open files: its kernel's sockets, and its browser's connections.
FILES_FOR_A_PAGE, _OWN_FILES = 32, 64
_LEAST_MEMORY = 250 * 2**20
_MOST_SELECTED = 500  # Windows takes 512 sockets in one call.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".json": "application/json", ".svg": "image/svg+xml"}


def mend_file_types() -> None:
    """Some Windows registries call a script plain text, and a browser then refuses it."""
    for extension, kind in _TYPES.items():
        mimetypes.add_type(kind, extension)


def pages_that_fit(wanted: int) -> int:
    """Raise the limit on open files as far as is allowed, and say how many pages it holds."""
    if sys.platform == "win32":
        return wanted
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    # macOS reports no hard limit, but refuses more than a number of its own.
    for files in (max(4096, 2 * FILES_FOR_A_PAGE * wanted), 10_240, 4096, 1024, hard):
        if 0 <= soft < files:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (files if hard < 0 else min(files, hard), hard))
                break
    soft = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
    return wanted if soft < 0 else max(1, min(wanted, (soft - _OWN_FILES) // FILES_FOR_A_PAGE))


def can_start_a_kernel() -> bool:
    return psutil.virtual_memory().available > _LEAST_MEMORY and has_spare_files()


def has_spare_files(count: int = FILES_FOR_A_PAGE) -> bool:
    opened: list[int] = []
    with suppress(OSError):
        while len(opened) < count:
            opened.append(os.open(os.devnull, os.O_RDONLY))
    for file in opened:
        os.close(file)
    return len(opened) == count


def event_loop() -> asyncio.AbstractEventLoop:
    """ZeroMQ needs a loop that watches sockets, and on Windows only select() does that."""
    only_select = issubclass(selectors.DefaultSelector, selectors.SelectSelector)
    return asyncio.SelectorEventLoop(_SelectInTurns() if only_select else None)


class _SelectInTurns(selectors.SelectSelector):
    """Watches any number of sockets. It also wakes by itself, as Ctrl-C does not interrupt it on Windows."""

    def _select(self, reading: Collection[int], writing: Collection[int], _: Any, timeout: float | None) -> Any:
        sockets = sorted({*reading, *writing})
        groups = [set(sockets[at : at + _MOST_SELECTED]) for at in range(0, len(sockets), _MOST_SELECTED)]
        wait = min(0.005 if groups[1:] else 0.5, 0.5 if timeout is None else timeout)
        readable, writable = [], []
        for group in groups:
            sending = group.intersection(writing)
            # Windows tells of a connection that failed in the third list.
            read, write, failed = select.select(
                group.intersection(reading), sending, sending, 0 if groups[1:] else wait
            )
            readable += read
            writable += write + failed
        if len(groups) != 1 and not readable and not writable:
            time.sleep(wait)
        return readable, writable, []
