"""Writing an xlsx file, in which only a Formula is one: all other text stays text."""

from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName

from hullfatigue.report.plain_text import visible

FIRST_ROW, FIRST_COLUMN = 3, 4  # of a table's values: below its note and its titles, and right of three labels
_GIVEN, _BOLD = Font(color="FF1F4FBF"), Font(bold=True)


class Formula(str):
    """Without its equals sign."""


class Table(NamedTuple):
    note: str
    titles: Sequence[Any]
    rows: Iterable[Sequence[Any]]


@cache
def column(at: int) -> str:
    """The letters of a table's column of values, counted from 0."""
    return str(get_column_letter(FIRST_COLUMN + at))


class Book:
    def __init__(self) -> None:
        self._book = Workbook(write_only=True)
        self._book.properties.creator = "hullfatigue"

    def __contains__(self, name: str) -> bool:
        return name in self._book.sheetnames

    def add(self, name: str, table: Table) -> None:
        sheet = self._book.create_sheet(name)
        sheet.freeze_panes, sheet.sheet_format.defaultColWidth = f"A{FIRST_ROW}", 16
        sheet.append([_cell(sheet, table.note)])
        sheet.append([_cell(sheet, each, _BOLD) for each in table.titles])
        for row in table.rows:
            sheet.append([_cell(sheet, each) for each in row])

    def named_values(self, name: str, title: str, note: str, rows: Iterable[tuple[str, Any, str]]) -> None:
        """Each row has a label, a value, and the name by which formulas know it."""
        sheet = self._book.create_sheet(name)
        for letter, width in zip("ABC", (58, 16, 22), strict=True):
            sheet.column_dimensions[letter].width = width
        sheet.append([_cell(sheet, title, _BOLD)])
        sheet.append([_cell(sheet, note)])
        for number, row in enumerate(rows, FIRST_ROW):
            sheet.append([_cell(sheet, each) for each in row])
            self._book.defined_names[row[2]] = DefinedName(row[2], attr_text=f"{name}!$B${number}")

    def save(self, path: Path) -> None:
        self._book.save(path)


def _cell(sheet: Any, value: Any, font: Font | None = None) -> Any:
    if value is None or (isinstance(value, Formula) and not font):
        return value and f"={value}"
    if isinstance(value, Formula):
        cell = WriteOnlyCell(sheet, f"={value}")
    elif isinstance(value, str):
        cell = WriteOnlyCell(sheet, visible(value))
        cell.data_type = "s"
    else:
        cell, font = WriteOnlyCell(sheet, float(value)), font or _GIVEN
    if font:
        cell.font = font
    return cell
