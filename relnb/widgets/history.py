"""Undo and redo for what replaces many inputs at once."""

from collections import deque
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")
_MOST_STEPS = 20


class History(Generic[T]):
    """Each step has its cause in words, such as "the reset"."""

    def __init__(self, take: Callable[[], T], put_back: Callable[[T], object]) -> None:
        self._take, self._put_back = take, put_back
        self._steps: dict[str, deque[tuple[str, T]]] = {way: deque(maxlen=_MOST_STEPS) for way in ("Undo", "Redo")}

    @property
    def offers(self) -> dict[str, str]:
        """The label of each way that is open."""
        return {way: f"{way} {steps[-1][0]}" for way, steps in self._steps.items() if steps}

    def remember(self, cause: str, before: T | None = None) -> None:
        self._steps["Undo"].append((cause, self._take() if before is None else before))
        self._steps["Redo"].clear()

    def step(self, way: str) -> None:
        """What is there now can be had again by the other way, so no later edit is lost."""
        if self._steps[way]:
            cause, state = self._steps[way].pop()
            self._steps["Redo" if way == "Undo" else "Undo"].append((cause, self._take()))
            self._put_back(state)
