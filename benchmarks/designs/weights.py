"""A design's weight against that of plain thickening, and against that from other starts."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from every_weld import run
from passing import design_of
from speed.measuring import Figure

import hullfatigue
from hullfatigue.config.reader import load_config
from hullfatigue.config.values import MM
from hullfatigue.designs import connections, details
from hullfatigue.designs.base import Data, prepared
from hullfatigue.designs.designer import divided
from hullfatigue.sizing.parts import NO_PART
from hullfatigue.sizing.patches import Patches, with_plating
from hullfatigue.storage.design import read_design

SAVING, STARTS, SAME_WEIGHT = 0.15, (0.7, 1.3), 0.03


def scaled(data: Data, factor: float) -> dict[str, Any]:
    """With every thickness of its plates, webs and flanges times a factor. Profiles by name stay as they are."""

    def within(value: Any, is_thickness: bool) -> Any:
        if isinstance(value, Mapping):
            return {key: within(each, is_thickness or key == "thickness") for key, each in value.items()}
        if isinstance(value, list):
            return [within(each, is_thickness) for each in value]
        return round(float(value) * factor, 3) if is_thickness else value

    return {**data, "structure": within(data["structure"], False)}


def against_scaling(config: Path, folder: Path) -> Iterator[Figure]:
    """Damage falls as all thicknesses grow. So if the scaled ship of some weight fails, any that passes is heavier."""
    design = design_of(config, folder)
    before, after = (design.summary[each]["structure_t"] for each in ("before", "after"))
    data = scaled(_with_its_details(config, folder), after / (1 - SAVING) / before)
    summary = run(folder / "scaled", {}, data).summary
    weight, welds = summary["model"]["structure_t"], summary["welds"]
    basis = (
        f"{welds['failing']:,} welds fail at {weight:.1f} t, and the worst damage is {welds['worst'][0]['damage']:.3g}"
    )
    yield Figure(
        "The design's saving over a scaled ship that fails",
        (1 - after / weight) * (not summary["passes"]),
        basis,
        least=SAVING,
    )


def from_other_starts(config: Path, folder: Path) -> Iterator[Figure]:
    weight, data = design_of(config, folder).summary["after"]["structure_t"], load_config(config)[1].data
    for factor in STARTS:
        summary = hullfatigue.design(scaled(data, factor), out=folder / f"from {factor:g}").summary
        start, end = (summary[each]["structure_t"] for each in ("before", "after"))
        change = abs(end / weight - 1) if summary["passes"] else np.inf
        basis = f"from {start:.1f} t to {end:.1f} t, against {weight:.1f} t"
        yield Figure(f"The change in weight, from thicknesses times {factor:g}", change, basis, most=SAME_WEIGHT)


def _with_its_details(config: Path, folder: Path) -> Data:
    """The scantlings as given, with the design's shapes and its inserts' ratios, and the best connection everywhere."""
    (checked, source), progress = load_config(config), read_design(folder)["progress"]
    kept = [each for each in progress["details"] if each["kept"]]
    shaped = details.with_details(prepared(checked, source.data)[0], kept)
    division, sizes = divided(folder, load_config(shaped)[0]), progress["sizes"]
    assert isinstance(division, Patches)
    inserts, of_shells = [], division.of_half[: len(division.half.shells)]
    for place, part in division.lines:
        if place and (plate := division.parts[part].parent) != NO_PART and sizes[part] > sizes[plate]:
            as_given = float(division.half.thickness[of_shells == part].mean()) / MM
            inserts.append(place.keys | {"thickness": as_given * sizes[part] / sizes[plate]})
    best = connections.everywhere(connections.better_connections(load_config(shaped)[0])[-1])
    return connections.with_zones(with_plating(shaped, inserts), [best])
