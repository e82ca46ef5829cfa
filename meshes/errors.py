"""The error for a ship that cannot be modelled as described."""

from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray


class ModelError(ValueError):
    """What is wrong with the model, and what the user can do about it."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.cause} {self.remedy}"


class PlacedError(ModelError):
    """A fault at a place on a surface, which a caller may restate in the user's own axes."""

    def __init__(self, wording: str, remedy: str, marks: NDArray[Any]) -> None:
        """`wording` has {} for the place, which is the middle of the first of the lines `marks` (n, 2, 3)."""
        super().__init__(wording.format((marks[0].mean(axis=0).round(3) + 0.0).tolist()), remedy)
        self.args = (wording, remedy, marks)
        self.wording, self.marks = wording, marks


def listed(ids: Sequence[object] | NDArray[Any], most: int = 6) -> str:
    """The first few ids, and how many more there are, for a message."""
    return ", ".join(map(str, ids[:most])) + (f" and {len(ids) - most:,} more" if len(ids) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
