"""Tables of numbers, as spreadsheets and people save them."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from hullfatigue.errors import InputError
from hullfatigue.meshes.geometry import Array

HEADER_SEARCH = 50  # lines
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_COMMENT = re.compile(r"#+(\s|$)")  # not #REF! or #N/A, which are a spreadsheet's errors
_SEPARATORS = ("\t", ";", ",", "|", " ")


@dataclass(frozen=True)
class Table:
    header: list[str]  # in lower case
    rows: dict[int, list[str]]  # by line number

    def numbers(self, column: int, blanks: bool = False) -> Array:
        """A column's values. If `blanks` are allowed, they are NaN."""
        cells = {line: "".join(row[column : column + 1]) for line, row in self.rows.items()}
        values = [np.nan if blanks and cell in ("", "-") else number(cell) for cell in cells.values()]
        if None in values:
            line = list(cells)[values.index(None)]
            raise InputError(
                f"'{cells[line][:40]}' under '{self.header[column]}' is not a number.",
                "Correct it, or remove the row.",
                (f"line {line}",),
            )
        return np.array(values, float)


def number(cell: str) -> float | None:
    """With a decimal point or comma. Thousands are never marked."""
    cell = cell.replace("−", "-")
    value = float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None
    return value if value is not None and np.isfinite(value) else None


def read_table(text: str, is_header: Callable[[list[str]], bool], expected: str) -> Table:
    """The rows below the first line that is a header under some separator. Empty rows and # lines are skipped."""
    lines = text.splitlines()
    for start, line in enumerate(lines[:HEADER_SEARCH]):
        for separator in _SEPARATORS:
            header = [cell.lower() for cell in _cells(line.lstrip("#"), separator)]
            if is_header(header):
                rows = {index + 1: _cells(lines[index], separator) for index in range(start + 1, len(lines))}
                rows = {at: row for at, row in rows.items() if any(row) and not _COMMENT.match(row[0])}
                return _checked(Table(header, rows))
    raise InputError(f"No header was found in the first {HEADER_SEARCH} lines.", f"Give {expected}.")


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


def _checked(table: Table) -> Table:
    for line, row in table.rows.items():
        if any(cell and not title for cell, title in zip_longest(row, table.header)):
            raise InputError(
                "A value has no title above it.",
                "Add the title or, if commas mark decimals, part the cells with semicolons.",
                (f"line {line}",),
            )
    if not table.rows:
        raise InputError("There are no rows below the header.", "Add them.")
    return table
