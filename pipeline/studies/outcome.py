"""A study's results as one table and one dataset, and its Pareto front."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from hullfatigue.config.fatigue import require_known
from hullfatigue.config.study import Objectives
from hullfatigue.storage.netcdf import read_group, read_record
from hullfatigue.storage.study import TEXTS
from hullfatigue.studies.remote import RESULT
from hullfatigue.studies.variants import Variant

# The first two that a study has.
DEFAULT_OBJECTIVES = {"least_life_years": -1, "steel_t": 1, "rms.heave": 1, "rms.roll": 1}


def objectives(keys: Objectives | None, columns: Sequence[str]) -> dict[str, int]:
    """Columns, each with 1 if less is better and −1 if more is."""
    if keys is None or not (keys.minimise or keys.maximise):
        return dict([each for each in DEFAULT_OBJECTIVES.items() if each[0] in columns][:2])
    signs, known = {}, {name.lower(): name for name in columns}
    for section, sign in (("maximise", -1), ("minimise", 1)):
        for index, given in enumerate(getattr(keys, section)):
            name = given if given in columns else known.get(given.lower(), given)
            require_known(name, columns, "column", ("objectives", section, index))
            signs[name] = sign
    return signs


def on_front(costs: np.ndarray) -> np.ndarray:
    """For (variant, objective), whether no other is as low in all and lower in one. NaN rules a variant out."""
    known = costs[~np.isnan(costs).any(axis=1)]
    beaten = [((known <= row).all(axis=1) & (known < row).any(axis=1)).any() for row in costs]
    return ~np.isnan(costs).any(axis=1) & ~np.array(beaten, bool)


def gathered(
    folder: Path, variants: Sequence[Variant], faults: Mapping[str, str], signs: Mapping[str, int]
) -> xr.Dataset:
    """By variant. Those that failed hold NaN."""
    rows, curves = [], dict[str, xr.Dataset]()
    for variant in variants:
        row = {"variant": variant.name, "status": "failed", "reason": faults.get(variant.name, ""), "warnings": ""}
        overrides = variant.overrides
        if variant.name not in faults:
            found, draughts, curve = _stored(folder / variant.name / RESULT)
            row |= found
            curves |= {} if curve is None else {variant.name: curve}
            held = {f"loading_conditions.{at}.draught": each for at, each in enumerate(draughts) if each}
            overrides = overrides | (held if variant.displacements else {})
        rows.append(row | {"overrides": json.dumps(overrides, ensure_ascii=False, default=str)})
    table = pd.DataFrame(rows).set_index("variant")
    values = pd.DataFrame([variant.values for variant in variants], table.index).apply(_one_kind)
    is_sound = table.get("checks_passed", pd.Series(False, table.index)).eq(True)
    measures = table.drop(columns=[*TEXTS, "checks_passed"], errors="ignore").astype(float)
    costs = pd.concat([values, measures], axis=1).reindex(columns=list(signs)).astype(float) * list(signs.values())
    data = xr.Dataset(
        {
            **{name: ("variant", table[name].to_numpy(str)) for name in TEXTS},
            "checks_passed": ("variant", is_sound.to_numpy(bool)),
            "pareto": ("variant", on_front(costs.where(is_sound, axis=0).to_numpy())),
            **{f"parameter_{at}": ("variant", _array(values[key]), {"key": key}) for at, key in enumerate(values)},
            "value": (("variant", "measure"), measures.to_numpy()),
        },
        {"variant": table.index.to_numpy(str), "measure": measures.columns.to_numpy(str)},
        {"objectives": json.dumps(signs), "designed": int(any(each.designed_from for each in variants))},
    )
    return _with_curves(data, curves)


def _stored(path: Path) -> tuple[dict[str, Any], list[Any], xr.Dataset | None]:
    record = read_record(path)
    assert record
    notes = record.notes
    row = {
        "status": "ok",
        "warnings": " | ".join(notes.warnings),
        "checks_passed": all(each.passed for each in notes.checks.values()),
    }
    row |= read_group(path, "measures").value.to_series().to_dict()
    return row, notes.facts["variant"]["draughts"], read_group(path, "rms") if "rms" in record.digests else None


def _with_curves(data: xr.Dataset, curves: Mapping[str, xr.Dataset]) -> xr.Dataset:
    if not curves:
        return data
    units = {
        name: unit
        for each in curves.values()
        for name, unit in zip(each.response.values, each.unit.values, strict=True)
    }
    rms = xr.concat([each.rms.drop_vars("unit") for each in curves.values()], "variant", join="outer")
    rms = rms.assign_coords(variant=list(curves)).reindex(variant=data.variant.values, response=list(units))
    seas = ", ".join(dict.fromkeys(each.attrs["sea_state"] for each in curves.values()))
    return data.assign(rms=rms.assign_coords(unit=("response", list(units.values()))).assign_attrs(sea_state=seas))


def _one_kind(column: pd.Series) -> pd.Series:
    """Numbers, or else all text."""
    return column.astype(float) if all(isinstance(each, int | float) for each in column) else column.map(_as_text)


def _as_text(value: Any) -> str:
    if isinstance(value, float):
        return "" if np.isnan(value) else f"{value:g}"
    return value if isinstance(value, str) else json.dumps(value, default=str)


def _array(column: pd.Series) -> np.ndarray:
    return column.to_numpy(float if column.dtype == float else str)
