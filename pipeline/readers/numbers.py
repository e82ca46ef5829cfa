"""Numbers as people write them: a decimal point or comma, and perhaps a mark between thousands."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from hullfatigue.errors import InputError

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}({re.escape(mark)}\d{{3}})+({re.escape(other)}\d*)?")
    for mark, other in (",.", ".,")
}
_SPACED = re.compile(r"[+-]?[1-9]\d{0,2}([ '’\u202f\u2009]\d{3})+([.,]\d*)?")


def number(cell: str) -> float | None:
    """With a decimal point or comma. Thousands are never marked."""
    cell = cell.replace("−", "-")
    value = float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None
    return value if value is not None and math.isfinite(value) else None


@dataclass(frozen=True)
class Notation:
    """The decimal marks that a table is seen to use. They settle whether 1,250 is more than a thousand."""

    marks: frozenset[str]

    @classmethod
    def of(cls, cells: Iterable[str]) -> "Notation":
        return cls(frozenset(filter(None, map(_decimal_mark, set(cells)))))

    def number(self, cell: str) -> float | None:
        cell = cell.replace("−", "-")
        if _SPACED.fullmatch(cell):
            return number(re.sub(r"[^-\d.,]", "", cell))
        mark = next((mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(cell)), None)
        if mark is None:
            return number(cell)
        if _decimal_mark(cell) or (self.marks and mark not in self.marks):
            return number(cell.replace(mark, ""))
        if len(self.marks) > 1 or (mark == "," and not self.marks):
            raise InputError(
                f"The {'comma' if mark == ',' else 'point'} in '{cell}' could mark decimals or thousands.",
                "Use decimal points throughout, and no mark between thousands.",
            )
        return number(cell)


def _decimal_mark(cell: str) -> str | None:
    """The one that a cell proves."""
    cell = cell.removesuffix("%").strip().replace("−", "-")
    for mark, other in (",.", ".,"):
        if _GROUPED[mark].fullmatch(cell):
            return other if other in cell or cell.count(mark) > 1 else None
    is_number = _NUMBER.fullmatch(cell) or _SPACED.fullmatch(cell)
    return next((mark for mark in ".," if mark in cell), None) if is_number else None
