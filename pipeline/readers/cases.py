"""Transfer functions as a list of cases, and from that as an array with every case once."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from hullfatigue.errors import InputError
from hullfatigue.fatigue.arrays import Array
from hullfatigue.readers.units import UNITS
from hullfatigue.storage.transfer_functions import AXES, STRESS

KNOT = UNITS["kn"].factor
SAME_VALUE = 1e-3  # of the peak, between the headings 0° and 360°
LIMITS = {"speed": (0, 40, "m/s"), "heading": (-360, 360, "degrees"), "omega": (0, 100, "rad/s")}
_STRESS_UNITS = {"mpa": 1.0, "n/mm2": 1.0, "kpa": 1e-3, "kn/m2": 1e-3, "pa": 1e-6, "n/m2": 1e-6, "ksi": 6.894757}
# These are converted only if no --scale is given: scripts use it for their conversion.
_SCALED_UNITS = {name.lower(): UNITS[name].factor for name in ("GPa", "psi", "kgf/mm2", "kgf/cm2")}


@dataclass(frozen=True, eq=False)
class FileCases:
    """What one file holds."""

    frame: pd.DataFrame  # from `cases`, with no speed if the file gives none
    reading: str  # its format, and what was made of it
    warnings: list[str]
    depth: float | None = None  # m, of the water, if the file says
    has_own_convention: bool = True  # whether its format fixes the heading of head seas
    is_antisymmetric: bool = False  # whether its one response changes sign in a mirror, whatever its name


def cases(line: Array, value: Array, unit: Any, **axes: Any) -> pd.DataFrame:
    """A row for each case. Any column may be one value for all. A loading condition's name may be left out."""
    frame = pd.DataFrame({"line": line, "value": value, "unit": unit, "loading": "all", **axes})
    return frame.astype(dict.fromkeys(("response", "loading", "unit"), "category"))


def stress_factor(unit: str) -> float | None:
    """To MPa/m, if the unit is one of stress."""
    return (_STRESS_UNITS | _SCALED_UNITS).get(_plain(unit))


def left_for_scale(unit: str) -> str:
    """The unit of values that --scale is to multiply, marked if they must not be converted first."""
    return f"{unit} as written" if _plain(unit) in _SCALED_UNITS else unit


def _plain(unit: str) -> str:
    return re.sub(r"[\s^()]", "", unit.lower().replace("²", "2")).removesuffix("/m")


def gridded(frame: pd.DataFrame) -> xr.DataArray:
    for axis, (low, high, unit) in LIMITS.items():
        for row in frame[~frame[axis].between(low, high)].head(1).itertuples():
            raise InputError(
                f"The {axis} {getattr(row, axis):g} is outside the range {low} to {high} {unit}.",
                "Check the value and its unit.",
                _place(row),
            )
    frame = frame[frame.omega > 0].assign(heading=frame.heading.round(3), omega=frame.omega.round(9))
    frame = _one_spelling(frame)
    codes, labels = zip(*(pd.factorize(frame[axis], sort=axis in LIMITS) for axis in AXES), strict=True)
    shape = tuple(map(len, labels))
    if shape[-1] < 2:
        raise InputError("There are fewer than two frequencies.", "Give a range that covers the waves.")
    flat = np.ravel_multi_index(codes, shape)
    order = np.argsort(flat, kind="stable")
    _check_once_each(frame, flat[order], order, labels)
    units = frame.groupby(codes[0]).unit
    if (mixed := units.nunique() > 1).any():
        raise InputError(f"'{labels[0][mixed.argmax()]}' has more than one unit.", "Give it in one.")
    coords = {axis: np.array(each, float if axis in LIMITS else str) for axis, each in zip(AXES, labels, strict=True)}
    transfer = xr.DataArray(frame.value.to_numpy(complex)[order].reshape(shape), coords, AXES)
    return in_standard_units(transfer.assign_coords(unit=("response", np.array(units.first(), str))))


def in_standard_units(transfer: xr.DataArray) -> xr.DataArray:
    """Stresses in MPa/m, and each heading once, from 0 up to 360."""
    factors = [stress_factor(unit) for unit in transfer.unit.values]
    if any(factor not in (None, 1.0) for factor in factors):
        transfer = transfer * xr.DataArray([factor or 1.0 for factor in factors], dims="response")
    units = [STRESS if factor else unit for factor, unit in zip(factors, transfer.unit.values, strict=True)]
    heading, first, same = np.unique(transfer.heading.values % 360, return_index=True, return_inverse=True)
    for twin in np.flatnonzero(first[same] != np.arange(len(same))):
        one, other = (np.abs(transfer.values[:, :, :, at]) for at in (twin, first[same[twin]]))
        peak = np.abs(transfer.values).max(axis=(1, 2, 3, 4))  # sway in following seas is only noise
        if (np.abs(one - other) > SAME_VALUE * peak[:, None, None, None]).any():
            names = " and ".join(f"{transfer.heading.values[at]:g}°" for at in (first[same[twin]], twin))
            raise InputError(f"{names} are one heading, but their values differ.", "Remove one.")
    if not np.array_equal(first, np.arange(len(same))):
        transfer = transfer.isel(heading=first)
    return transfer.assign_coords(heading=heading, unit=("response", np.array(units, str)))


def _one_spelling(frame: pd.DataFrame) -> pd.DataFrame:
    """Names that differ only in letter case are one, unless each has a value for the same case."""
    for axis in ("unit", "loading", "response"):
        first: dict[str, str] = {}
        spellings = {name: first.setdefault(name.casefold(), name) for name in frame[axis].unique()}
        if len(first) < len(spellings):
            merged = frame.assign(**{axis: frame[axis].map(spellings)})
            frame = frame if merged.duplicated(list(AXES)).any() else merged
    return frame


def _check_once_each(frame: pd.DataFrame, rising: Array, order: Array, labels: Sequence[Any]) -> None:
    shape = tuple(map(len, labels))

    def described(index: int) -> str:
        name, loading, speed, heading, omega = (
            each[at] for each, at in zip(labels, np.unravel_index(index, shape), strict=True)
        )
        return f"'{name}'{f' in {loading!r}' * (shape[1] > 1)} at {speed:g} m/s, {heading:g}° and {omega:g} rad/s"

    for at in np.flatnonzero(np.diff(rising) == 0)[:1]:
        first, again = frame.iloc[order[at : at + 2]].itertuples()
        raise InputError(f"{described(rising[at])} is on {_place(first)[0]} too.", "Remove one.", _place(again))
    if len(rising) < np.prod(shape, dtype=float):
        missing = np.append(np.flatnonzero(rising != np.arange(len(rising))), len(rising))[0]
        raise InputError(
            f"There is no value for {described(missing)}.",
            "Give every response at the same loading conditions, speeds, headings and frequencies.",
        )


def _place(row: Any) -> tuple[str]:
    return (f"line {row.line}" + (f" of {row.file}" if hasattr(row, "file") else ""),)
