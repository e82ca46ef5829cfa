"""transfer_functions.csv: every transfer function, one row for each load case."""

import csv
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np
import xarray as xr

from hullfatigue.cache.files import replacing

FILE = "transfer_functions.csv"
COLUMNS = ("response", "loading", "speed_m_s", "heading_deg", "omega_rad_s", "real", "imag", "unit")


def governing_stress(transfer: xr.Dataset, damage: xr.Dataset | None) -> xr.DataArray:
    """Stress normal to the weld, on the face with more damage; with no damage yet, on that with the higher peak."""
    stress = transfer.stress.sel(component="normal", drop=True)
    if damage is not None:
        return stress.sel(face=damage.governing_face)
    peaks = np.abs(stress.values).max(axis=(2, 3, 4, 5))
    return stress.isel(face=xr.DataArray(peaks.argmax(axis=1), dims="hot_spot"))


def write_transfer_csv(folder: Path, transfer: xr.Dataset, damage: xr.Dataset | None) -> None:
    loadings = map(_as_text, transfer.loading.values.tolist())
    cases = list(product(loadings, *(transfer[name].values.tolist() for name in ("speed", "heading", "omega"))))
    with replacing(folder / FILE) as path, path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        for name, response, unit in _responses(transfer, damage):
            writer.writerows(
                (_as_text(name), *case, f"{value.real:.9g}", f"{value.imag:.9g}", unit)
                for case, value in zip(cases, response.values.ravel().tolist(), strict=True)
            )


def _responses(transfer: xr.Dataset, damage: xr.Dataset | None) -> Iterator[tuple[str, xr.DataArray, str]]:
    for index, motion in enumerate(transfer.motions):
        yield motion.motion.item(), motion, "m/m" if index < 3 else "rad/m"
    for cut in transfer.cut_loads:
        for index, load in enumerate(cut):
            yield f"{cut.cut.item()}.{load['load'].item()}", load, "N/m" if index < 3 else "Nm/m"
    for stress in governing_stress(transfer, damage):
        yield stress.hot_spot.item(), stress, "MPa/m"


def _as_text(name: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{name}" if name[0] in "=+-@" else name
