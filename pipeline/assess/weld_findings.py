"""What the assessment of every weld found: a table, its part of a summary, and where it is outside its range."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from hullfatigue.assess.findings import coarse_frequencies, findings, unresolved_waves
from hullfatigue.assess.weld_damage import Lives, WeldStress
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fem.welds.readings import Method
from hullfatigue.meshes.errors import listed
from hullfatigue.meshes.structure.zones import Zone
from hullfatigue.meshes.welds.finding import Kind
from hullfatigue.storage.datasets import variable

PASSES, FAILS, NOT_ASSESSED = "passes", "fails", "not assessed"
WORST = 10  # in the summary
CHECKED = 4  # of the worst, for the warnings that a named hot spot has


def weld_table(stress: WeldStress, lives: Lives, design_factor: float) -> xr.Dataset:
    """By weld, the worst first, with its governing reading. One that was not assessed has infinite damage."""
    welds, rules, readings = stress.welds, stress.rules, stress.welds.readings
    named, count = welds.named, len(welds.named.name)
    (assessed,) = np.nonzero(rules.is_assessed)
    rising = assessed[np.argsort(lives.damage[assessed], kind="stable")]
    row = np.full(count, -1)
    row[readings.weld[rising]] = rising
    has_fault = welds.faults != ""
    damage = np.where(has_fault, np.inf, lives.damage[row])

    # A short run that lies wholly within a joint's sub-model has no reading of its own.
    (kept,) = np.nonzero((row >= 0) | has_fault)
    kept = kept[np.lexsort((named.name[kept].astype(str), -np.log(damage[kept] + 1e-300).round(4), has_fault[kept]))]
    row, damage, has_fault = row[kept], damage[kept], has_fault[kept]

    def text(values: Any, of_reading: bool = False) -> tuple[str, Array]:
        return "weld", np.where(has_fault & of_reading, "", np.asarray(values, str))

    def number(values: Array, unit: str) -> xr.Variable:
        return variable("weld", np.where(has_fault, 0, values), unit)

    point = named.point[kept]
    words = {each: np.array([member.name.lower() for member in each]) for each in (Zone, Method)}
    return xr.Dataset(
        {
            "kind": text(np.array([str(kind) for kind in Kind])[named.kind[kept]]),
            **{f"{axis}_m": variable("weld", point[:, at], "m") for at, axis in enumerate("xyz")},
            "curve": text(np.array(list(map(str, rules.curves)))[rules.curve[row]], True),
            "damage": variable("weld", damage, "1"),
            "life_years": number(lives.years[row], "year"),
            "verdict": text(np.where(has_fault, NOT_ASSESSED, np.where(damage * design_factor > 1, FAILS, PASSES))),
            "frame": text(named.frame[kept]),
            "longitudinal": text(named.longitudinal[kept]),
            "zone": text(words[Zone][welds.zone[row]], True),
            "metal": text(welds.metal[row], True),
            "thickness_mm": number(1000 * readings.thickness[row], "mm"),
            "method": text(np.char.replace(words[Method], "_", " ")[readings.method[row]], True),
            "connection": number(rules.connection[row], "1"),
            "scf": number(rules.factor[row], "1"),
            "bending_scf": number(rules.factor[row + (rules.connection[row] > 0)], "1"),
            "note": text(welds.faults[kept]),
            "reading": variable("weld", np.where(has_fault, -1, row), "1"),
            "read_at": variable("weld xyz", np.where(has_fault[:, None], point, readings.point[row]), "m"),
            "direction": variable("weld xyz", readings.direction[row] * ~has_fault[:, None], "1"),
            "face": variable("weld xyz", readings.face[row] * ~has_fault[:, None], "1"),
        },
        {"weld": named.name[kept].astype(str)},
    )


def weld_frame(table: xr.Dataset) -> pd.DataFrame:
    """As in welds.csv. A weld that was not assessed has no figures but its place."""
    frame = table.drop_dims("xyz").drop_vars("reading").to_dataframe().rename_axis("name").reset_index()
    frame = frame.round(dict.fromkeys(("x_m", "y_m", "z_m", "thickness_mm", "scf", "bending_scf"), 3))
    frame[["x_m", "y_m", "z_m"]] += 0.0
    frame["connection"] = frame.connection.astype("Int64").mask(frame.connection == 0)
    frame.loc[frame.verdict == NOT_ASSESSED, ["damage", "life_years", "thickness_mm", "scf", "bending_scf"]] = np.nan
    return frame


def worst_of_groups(table: xr.Dataset, count: int) -> xr.Dataset:
    """The worst weld of each kind in each zone, for so many of the worst such groups."""
    groups = pd.DataFrame({"kind": table.kind, "zone": table.zone})[table.verdict.values != NOT_ASSESSED]
    return table.isel(weld=groups.drop_duplicates().index.to_numpy()[:count])


def weld_facts(table: xr.Dataset) -> dict[str, Any]:
    frame = weld_frame(table)
    assessed = frame[frame.verdict != NOT_ASSESSED]
    by_kind = {
        kind: {
            "count": len(each),
            "failing": int((each.verdict == FAILS).sum()),
            "not_assessed": int((each.verdict == NOT_ASSESSED).sum()),
        }
        for kind in map(str, Kind)
        if len(each := frame[frame.kind == kind])
    }
    worst = assessed[["name", "kind", "zone", "x_m", "y_m", "z_m", "damage", "life_years", "verdict"]][:WORST]
    return {
        **{key: sum(each[key] for each in by_kind.values()) for key in ("count", "failing", "not_assessed")},
        "least_life_years": float(assessed.life_years.min()) if len(assessed) else None,
        "by_kind": by_kind,
        "worst": worst.to_dict("records"),
    }


def weld_warnings(stress: WeldStress, table: xr.Dataset, resolved: xr.DataArray) -> list[str]:
    """Of those that were not assessed; and what a named hot spot would have, for the worst few."""
    warnings, is_left_out = list(stress.rules.warnings), table.verdict.values == NOT_ASSESSED
    for cause in np.unique(table.note.values[is_left_out]):
        names = [f"'{name}'" for name in table.weld.values[table.note.values == cause]]
        warnings.append(f"Not assessed, so the ship does not pass: {listed(names, 3)}. {cause}")
    worst = table.isel(weld=np.flatnonzero(~is_left_out)[:CHECKED])
    rows = worst.reading.values
    for curve in np.unique(stress.rules.curve[rows]):
        alike = stress.rules.curve[rows] == curve
        assessment = stress.assessment(rows[alike], worst.weld.values[alike])
        warnings += [*findings(assessment).warnings, *unresolved_waves(assessment, resolved)]
        warnings += coarse_frequencies(assessment)
    return warnings
