"""The error for bad input."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

Place = tuple[str | int, ...]


class InputError(ValueError):
    """Something that the user gave cannot be used. The message names the file, place, cause and remedy."""

    def __init__(self, cause: str, remedy: str, place: Place = (), file: str = "") -> None:
        super().__init__(cause, remedy, place, file)
        self.cause, self.remedy, self.place, self.file = cause, remedy, place, file

    def __str__(self) -> str:
        where = [part for part in (self.file, dotted(self.place)) if part]
        return ": ".join([*where, f"{self.cause} {self.remedy}"])


class UnknownKeyError(InputError):
    """A key that no config has, as against a value that does not suit."""


def dotted(place: Place) -> str:
    return ".".join(map(str, place))


def suggestion(word: str, choices: Iterable[str]) -> str:
    choices = list(choices)
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(word.lower()[:100], by_lower_case, 1)
    return f"Did you mean '{by_lower_case[nearest[0]]}'?" if nearest else f"Use one of: {', '.join(choices)}."


@contextmanager
def in_file(file: object) -> Iterator[None]:
    """Name the file in any bad input that names none."""
    try:
        yield
    except InputError as error:
        raise (error if error.file else type(error)(error.cause, error.remedy, error.place, str(file))) from None


@contextmanager
def under(*place: str | int) -> Iterator[None]:
    """Put the section before the place of any bad key."""
    try:
        yield
    except InputError as error:
        raise (error if error.file else InputError(error.cause, error.remedy, (*place, *error.place))) from None


@contextmanager
def blame(*place: str | int) -> Iterator[None]:
    """Report a model that cannot be built as bad input at a place in the config."""
    from hullfatigue.meshes.errors import ModelError

    try:
        yield
    except ModelError as error:
        raise InputError(error.cause, error.remedy, place) from error
