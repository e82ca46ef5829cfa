"""Tables of numbers, as spreadsheets and people save them."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, zip_longest

import numpy as np

from hullfatigue.errors import InputError
from hullfatigue.meshes.geometry import Array
from hullfatigue.readers.numbers import Notation, number

HEADER_SEARCH = 50  # lines
_COMMENT = re.compile(r"#+(\s|$)")  # not #REF! or #N/A, which are a spreadsheet's errors
_UNIT = re.compile(r"[^\d]{0,12}2?[\])]?(?<!^2)")
_SEPARATORS = ("\t", ";", ",", "|", " ")

IsHeader = Callable[[list[str]], bool]


@dataclass(frozen=True)
class Table:
    header: list[str]  # in lower case
    lines: list[str]  # the whole text
    start: int  # the header's line, counted from 1
    separator: str

    @cached_property
    def rows(self) -> dict[int, list[str]]:
        """By line number, without empty rows and # lines."""
        rows = ((at + 1, _cells(self.lines[at], self.separator)) for at in range(self.start, len(self.lines)))
        return {at: row for at, row in rows if any(row) and not _COMMENT.match(row[0])}

    @cached_property
    def notation(self) -> Notation:
        return Notation.of(chain(self.header, *self.rows.values()))

    def texts(self, column: int) -> dict[int, str]:
        return {line: "".join(row[column : column + 1]) for line, row in self.rows.items()}

    def numbers(self, column: int, blanks: bool = False, thousands: bool = False) -> Array:
        """A column's values. If `blanks` are allowed, they are NaN."""
        return np.array([
            np.nan if blanks and cell in ("", "-") else self.value(cell, line, column, thousands)
            for line, cell in self.texts(column).items()
        ])  # fmt: skip

    def value(self, cell: str, line: int, column: int, thousands: bool = True) -> float:
        try:
            value = self.notation.number(cell) if thousands else number(cell)
        except InputError as error:
            raise InputError(error.cause, error.remedy, (f"line {line}",)) from None
        if value is None:
            raise InputError(
                f"'{cell[:40]}' under '{''.join(self.header[column : column + 1])}' is not a number.",
                "Correct it, or remove the row.",
                (f"line {line}",),
            )
        return value

    def checked(self) -> "Table":
        for line, row in self.rows.items():
            if any(cell and not title for cell, title in zip_longest(row, self.header)):
                raise InputError(
                    "A value has no title above it.",
                    "Add the title or, if commas mark decimals, part the cells with semicolons.",
                    (f"line {line}",),
                )
        if not self.rows:
            raise InputError("There are no rows below the header.", "Add them.")
        return self


def candidates(text: str, is_header: IsHeader) -> Iterator[Table]:
    """A table below each line that is a header under some separator."""
    lines = text.splitlines()
    for start, line in enumerate(lines[:HEADER_SEARCH], 1):
        for separator in _SEPARATORS:
            header = [cell.lower() for cell in _cells(line.lstrip("#"), separator)]
            if is_header(header):
                yield Table(header, lines, start, separator)


def find_table(text: str, is_header: IsHeader, expected: str) -> Table:
    """With any row of units below the header taken into its titles."""
    for table in candidates(text, is_header):
        below = _cells("".join(table.lines[table.start : table.start + 1]), table.separator)
        if len(below) != len(table.header) or not all(map(_UNIT.fullmatch, below)) or not any(below):
            return table
        units = (unit.lower().strip("-[]() ").replace("°", "deg") for unit in below)
        header = [
            title
            if re.sub(r"[\W_]", "", title.replace("°", "deg")).endswith(re.sub(r"\W", "", unit))
            else f"{title} [{unit}]"
            for title, unit in zip(table.header, units, strict=True)
        ]
        return replace(table, header=header, start=table.start + 1)
    raise no_header(expected)


def read_table(text: str, is_header: IsHeader, expected: str) -> Table:
    return find_table(text, is_header, expected).checked()


def no_header(expected: str) -> InputError:
    return InputError(f"No header was found in the first {HEADER_SEARCH} lines.", f"Give {expected}.")


def columns(header: list[str], patterns: Mapping[str, str]) -> dict[str, list[tuple[int, str]]]:
    """The titles that start with each pattern, as their index and what follows: `Speed [kn]` leaves `kn`."""
    found: dict[str, list[tuple[int, str]]] = {}
    for index, title in enumerate(header):
        words = " ".join(re.sub(r"[\s_()\[\]{},:.*·/\\-]", " ", title.replace("°", " deg")).split())
        for name, pattern in patterns.items():
            if match := re.fullmatch(f"(?:{pattern})(?: (?:in )?(?P<rest>.*))?", words):
                found.setdefault(name, []).append((index, match["rest"] or ""))
                break
    return found


def single_columns(
    table: Table, patterns: Mapping[str, str], leave: tuple[str, ...] = ()
) -> dict[str, tuple[int, str]]:
    """As `columns`, with one for each name."""
    found = {name: places for name, places in columns(table.header, patterns).items() if name not in leave}
    for name, places in found.items():
        if len(places) > 1:
            titles = " and ".join(f"'{table.header[index]}'" for index, _ in places[:2])
            raise InputError(f"Both {titles} could give the {name}.", "Remove or rename one.", (f"line {table.start}",))
    return {name: places[0] for name, places in found.items()}


def _cells(line: str, separator: str) -> list[str]:
    try:
        cells = (
            line.split()
            if separator == " "
            else next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        )
    except csv.Error:
        cells = [line]
    return [cell.strip() for cell in cells]
