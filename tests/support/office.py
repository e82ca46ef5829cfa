"""Workbooks, recalculated by LibreOffice."""

import os
import shutil

import pytest
from openpyxl import load_workbook

from support.commands import call

SOFFICE = shutil.which("soffice")
needs_libreoffice = pytest.mark.skipif(not (SOFFICE or os.environ.get("CI")), reason="LibreOffice is not on the PATH")


def recalculated(path, folder):
    """The front sheet's values, by their names. No cell of any sheet may be an error."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    call(SOFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "recalculated", path, cwd=folder)
    book = load_workbook(folder / "recalculated" / path.name, data_only=True, read_only=True)
    assert [sheet.title for sheet in book for row in sheet.rows for cell in row if cell.data_type == "e"] == []
    return {name: value for _, value, name in book["Damage"].iter_rows(min_row=3, max_col=3, values_only=True)}
