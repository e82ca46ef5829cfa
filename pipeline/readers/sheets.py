"""A table's text, from a text file or from the sheet of a workbook that holds it."""

import csv
import io
import warnings
import zipfile
from pathlib import Path

from hullfatigue.errors import InputError, suggestion
from hullfatigue.readers.tables import IsHeader, candidates
from hullfatigue.readers.text import decode, read_bytes

LARGEST_WORKBOOK = 200 * 2**20  # bytes, unpacked
MOST_CELLS = 5_000_000
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def table_text(path: Path, largest: int, is_header: IsHeader) -> str:
    """`book.xlsx#Sheet` names a sheet. Text that is not Unicode is taken as Windows-1252."""
    book, mark, sheet = str(path).rpartition("#")
    if not (mark and book.lower().endswith(".xlsx")) or path.exists():
        book, sheet = str(path), ""
    data = read_bytes(Path(book), largest)
    if data.startswith(_OLD_EXCEL):
        raise InputError("This is an old or an encrypted Excel workbook.", "Save it as plain .xlsx, or as CSV.")
    if not data.startswith(_ZIP):
        return decode(data, legacy=True)
    sheets = _sheets(data)
    if sheet and sheet not in sheets:
        raise InputError(f"There is no sheet '{sheet}'.", suggestion(sheet, sheets))
    names = [sheet] if sheet else [name for name, text in sheets.items() if any(candidates(text, is_header))]
    if len(names) > 1:
        raise InputError(
            f"The sheets '{names[0]}' and '{names[1]}' both hold a table.", f"Name one, as in {path.name}#{names[0]}."
        )
    return sheets[names[0]] if names else ""


def _sheets(data: bytes) -> dict[str, str]:
    """Each as tab-separated text, a row to a line."""
    from openpyxl import load_workbook

    too_large = InputError("The workbook is too large.", "Save the one table as CSV.")
    sheets, cells = {}, 0
    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > LARGEST_WORKBOOK:
            raise too_large
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it does not keep
            values, formulas = (load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (1, 0))
            for sheet, source in zip(values.worksheets, formulas.worksheets, strict=True):
                text = io.StringIO()
                sheet.reset_dimensions()
                source.reset_dimensions()
                for row, typed in zip(sheet.values, source.values, strict=True):
                    if (cells := cells + 1 + len(row)) > MOST_CELLS:
                        raise too_large
                    # A formula with no saved value stays as text, so that it is never read as an empty cell.
                    shown = (formula if value is None else value for value, formula in zip(row, typed, strict=True))
                    csv.writer(text, delimiter="\t").writerow(map(_text, shown))
                sheets[sheet.title] = text.getvalue()
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its zip and XML readers do
        raise InputError(f"This is not a readable .xlsx workbook ({error}).", "Save it again, or as CSV.") from error
    return sheets


def _text(value: object) -> str:
    return "" if value is None else " ".join(str(value).split())
