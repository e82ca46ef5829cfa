"""The line that says how a source of transfer functions was read."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import xarray as xr

from hullfatigue.fatigue.arrays import Array
from hullfatigue.meshes.errors import counted, listed
from hullfatigue.readers.cases import KNOT, stress_factor
from hullfatigue.storage.transfer_functions import STRESS


def contents_of_cases(frame: pd.DataFrame, speed_source: str = "") -> str:
    """Headings are those of the file."""
    responses = frame[["response", "unit"]].drop_duplicates("response")
    omega = frame.omega.round(9).unique()
    axes = (np.asarray(each) for each in (frame.loading.unique(), frame.speed.unique(), frame.heading.unique()))
    return _contents(dict(zip(responses.response, responses.unit, strict=True)), omega[omega > 0], *axes) + speed_source


def contents_of_array(transfer: xr.DataArray) -> str:
    units = dict(zip(transfer.response.values.tolist(), transfer.unit.values.tolist(), strict=True))
    return _contents(units, *(transfer[axis].values for axis in ("omega", "loading", "speed", "heading")))


def water(depth: float | None) -> list[str]:
    return [] if depth is None else ["deep water" if np.isinf(depth) else f"water {depth:g} m deep"]


def _contents(units: dict[str, str], omega: Array, loadings: Array, speeds: Array, headings: Array) -> str:
    names = listed([f"'{name}'" for name in units], 6)
    parts = [
        f"{counted(len(units), 'response')} ({names}) in {listed(list(dict.fromkeys(map(_unit, units.values()))))}",
        *[counted(len(loadings), "loading condition")] * (len(loadings) > 1),
        f"{len(omega):,} frequencies from {omega.min():.4g} to {omega.max():.4g} rad/s",
        f"{len(headings)} headings from {headings.min():g}° to {headings.max():g}°"
        if len(headings) > 1
        else f"the heading {headings[0]:g}°",
        f"speed{'s' * (len(speeds) > 1)} {_figures(np.sort(speeds))} m/s ({_figures(np.sort(speeds) / KNOT)} kn)",
    ]
    return "; ".join(parts)


def _unit(unit: str) -> str:
    return unit if stress_factor(unit) in (None, 1.0) else f"{unit} (converted to {STRESS})"


def _figures(values: Iterable[float]) -> str:
    return listed([f"{value:.3g}" for value in values])
