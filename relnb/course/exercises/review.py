"""A problem of many choices, which are committed together and only once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from relnb.course.exercises.marking import Mark, Problem


@dataclass(frozen=True, kw_only=True)
class Review(Problem):
    """Each of the `parts` is a judgement whose text is its label, and whose hint says where to look.

    `file` gives the name and the bytes of a product.
    What is typed has a character for each part: the place of the option that was chosen.
    """

    parts: tuple[Problem, ...]
    file: Callable[[], tuple[str, bytes]]
    answer: float | str = ""

    @property
    def figure(self) -> None:
        return None

    @property
    def stated(self) -> str:
        return self.why

    def chosen(self, typed: str) -> Mapping[str, str]:
        """The option of each part that has one, by the part's label."""
        places = zip(self.parts, typed, strict=False)
        return {part.text: each for part, at in places for n, each in enumerate(part.options) if str(n) == at}

    def choosing(self, typed: str, part: int, place: str) -> str:
        return typed[:part].ljust(part) + place[:1] + typed[part + 1 :]

    def mark(self, typed: str, figure: str = "") -> Mark:
        chosen = self.chosen(typed)
        if open_ := [part.text for part in self.parts if part.text not in chosen]:
            return Mark(None, f"Answer every line first. Nothing was committed, since “{open_[0]}” had no answer.")
        if not (wrong := [part.text for part in self.parts if chosen[part.text] != part.answer]):
            return Mark(True, f"Right in every line. {self.why}")
        said = f"Right in {len(chosen) - len(wrong)} of {len(chosen)} lines. {self.why}"
        return Mark(False, said, f"The review was wrong in the line “{wrong[0]}”.", is_final=True)
