"""The workbooks of a report, recalculated by LibreOffice."""

import numpy as np
import pytest
import xarray as xr
from openpyxl import load_workbook

import hullfatigue
from support.office import needs_libreoffice, recalculated
from support.seas import OMEGA, stress

pytestmark = needs_libreoffice
THREE_SLOPES = {"log_a": 12.1, "second_slope": 5, "knee_cycles": 5e6, "third_slope": 9}
KEYS = {
    "narrow band": {"correction": "none", "curve": "dnv-D-corroding"},
    "a route": {
        "scatter": "50N 5W to 40N 70W",
        "spectrum": "jonswap",
        "spreading": "cos2",
        "heading_shares": "50/25/25",
    },
    "in port": {"correction": "wirsching-nu", "hs_limit": 5.2, "speed_by_hs": {2: 8, 5: 0}, "curve": THREE_SLOPES},
    "mean stress": {"correction": "tovo-benasciutti", "mean_stress": 15, "compression_factor": 0.6, "thickness": 40},
    "corrosion": {"corrosion_after_years": 10, "curve": "dnv-B1", "scf": 0.8},
    "dirlik": {"correction": "dirlik", "scatter": "north-atlantic-rev2", "corrosion_after_years": 5},
    "jiao-moan": {"correction": "jiao-moan"},
}


def two_peaks():
    """In two loading conditions and at two speeds, with no stress in one heading."""
    cases = [stress(speed) + stress(speed, peak=2.2, size=2.0) for speed in (0.0, 8.0)]
    laden = xr.concat(cases, "speed")
    laden = laden.where(laden.heading != 90, 0)
    return xr.concat([laden, 0.7 * laden], xr.DataArray(["laden", "ballast"], dims="loading"))


def workbook_of(transfer, folder, **keys):
    found = hullfatigue.damage(transfer, **keys)
    found.save(folder)
    return folder / "workbooks" / "damage" / "sheet_1.xlsx", found.summary["hot_spots"]["spot"]


def test_a_runs_workbooks_give_its_damages(quick, tmp_path):
    for sheet, name in (("sheet_1", "front"), ("sheet_2", "wet deck")):
        values, spot = (
            recalculated(quick.folder / "workbooks" / f"{sheet}.xlsx", tmp_path),
            quick.summary["hot_spots"][name],
        )
        assert [values["damage"], values["life"]] == pytest.approx([spot["damage"], spot["life_years"]], rel=0.003)


@pytest.mark.parametrize("keys", KEYS.values(), ids=KEYS)
def test_every_method_is_rebuilt(keys, tmp_path):
    path, spot = workbook_of(two_peaks(), tmp_path, loading_shares={"laden": 0.6, "ballast": 0.4}, **keys)
    values = recalculated(path, tmp_path)
    assert [values["damage"], values["life"]] == pytest.approx([spot["damage"], spot["life_years"]], rel=0.003)


def test_few_frequencies_in_shallow_water(tmp_path):
    path, spot = workbook_of(stress(6.0, omega=OMEGA[::4]).assign_coords(depth=20.0), tmp_path, spectrum="jonswap")
    assert recalculated(path, tmp_path)["damage"] == pytest.approx(spot["damage"], rel=0.003)


def test_the_formulas_are_live(tmp_path):
    """Another factor, curve and transfer function, typed into the workbook, give the damage of those."""
    path, _ = workbook_of(stress(5.0), tmp_path, curve="dnv-D")
    book = load_workbook(path)
    for _, cell, name in book["Damage"].iter_rows(min_row=3):
        cell.value = {"stress_factor": 1.3, "log_a_1": 12.010, "log_a_2": 15.350, "at_sea": 0.5}.get(
            name.value, cell.value
        )
    other = stress(5.0, peak=0.9)
    for row, values in zip(book["Transfer"].iter_rows(min_row=3, min_col=4), np.abs(other.values), strict=True):
        for cell, value in zip(row, values, strict=True):
            cell.value = value
    book.save(path)
    expected = hullfatigue.damage(other, curve="dnv-E", scf=1.3, at_sea=0.5).data["damage"].damage.item()
    assert recalculated(path, tmp_path)["damage"] == pytest.approx(expected, rel=0.003)
