"""The `mesh` stage's results as datasets, and back."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace

import numpy as np
import xarray as xr
from scipy.sparse import coo_array, csr_array

from hullfatigue.fem.material import Material
from hullfatigue.fem.metals import shell_metals
from hullfatigue.fem.model import Model, Springs
from hullfatigue.hydro.attitude import Running
from hullfatigue.loads.condition import FloatingCondition, State
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.geometry import Array, areas
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.meshes.mass.liquids import Liquids
from hullfatigue.meshes.mass.masses import Masses, Supports
from hullfatigue.meshes.panels.panel_mesh import LevelledPanels, PanelMesh
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.regions import Regions, Rounding
from hullfatigue.storage.datasets import from_dataset, to_dataset, variable
from hullfatigue.storage.groups import StoredGroups, group_name


def model_groups(model: Model) -> dict[str, xr.Dataset]:
    """Point masses are left out: each loading condition has its own."""
    units = ("Pa", "1", "kg/m3", "Pa", "kg/m2, kg/m", "1", "1")
    values = {
        each.name: (getattr(model.material, each.name), unit)
        for each, unit in zip(fields(Material), units, strict=True)
    }
    rest = {name: variable("material" * np.ndim(value), value, unit) for name, (value, unit) in values.items()}
    rest["node_id"] = variable("node", model.node_ids, "1")
    rest["spring_stiffness"] = variable("spring", model.springs.stiffness, "N m, for each unit of stretch squared")
    rest["spring_id"] = variable("spring", model.springs.ids, "1")
    rest["home"] = variable("unknown", model.constraint_columns, "1")
    for name, matrix in (("stretch", model.springs.stretch), ("ties", model.constraint_matrix)):
        if matrix is not None:
            entries = coo_array(matrix)
            rest[name] = variable(f"{name}_entry", entries.data, "1")
            rest[f"{name}_place"] = variable(f"axis {name}_entry", [entries.row, entries.col], "1")
            rest[f"{name}_shape"] = variable("axis", entries.shape, "1")
    return {"structure": to_dataset(model.mesh), "properties": xr.Dataset(rest)}


def stored_model(groups: StoredGroups) -> Model:
    rest = groups.open("mesh/properties")

    def matrix(name: str) -> csr_array:
        return csr_array((rest[name].values, tuple(rest[f"{name}_place"].values)), tuple(rest[f"{name}_shape"].values))

    return Model(
        from_dataset(FEMesh, groups.open("mesh/structure")),
        Material(*(rest[each.name].values[()] for each in fields(Material))),
        rest.node_id.values,
        springs=Springs(matrix("stretch"), rest.spring_stiffness.values, rest.spring_id.values),
        constraint_matrix=matrix("ties") if "ties" in rest else None,
        constraint_columns=rest.home.values,
    )


def hot_spot_groups(spots: Sequence[HotSpot]) -> dict[str, xr.Dataset]:
    return {f"hot_spot_{index}": to_dataset(spot) for index, spot in enumerate(spots)}


def rounding_groups(roundings: Sequence[Rounding]) -> dict[str, xr.Dataset]:
    points, legs = np.reshape([each.point for each in roundings], (-1, 3)), [each.legs for each in roundings]
    variables = {
        "point": variable("corner xyz", points, "m"),
        "legs": variable("corner leg xyz", np.reshape(legs, (-1, 2, 3)), "m"),
    }
    return {"roundings": xr.Dataset(variables)}


def stored_regions(groups: StoredGroups, mesh: FEMesh) -> Regions:
    stored = groups.open("mesh/roundings")
    return Regions(mesh, list(map(Rounding, stored.point.values, stored.legs.values)))


def metal_groups(model: Model, spots: Sequence[HotSpot]) -> dict[str, xr.Dataset]:
    """The metal of each hot spot's plate, and that of most of the plating."""
    mesh, metals = model.mesh, shell_metals(model)
    centres = mesh.corners.mean(axis=1)
    plates = (np.flatnonzero(spot.plate(mesh)) for spot in spots)
    nearest = [
        plate[np.linalg.norm(centres[plate] - spot.point, axis=1).argmin()]
        for spot, plate in zip(spots, plates, strict=True)
    ]
    usual = max(np.unique(metals), key=lambda metal: areas(mesh.corners[metals == metal]).sum())
    return {"metals": xr.Dataset({"at_hot_spots": ("hot_spot", metals[nearest]), "usual": ((), usual)})}


def stored_metals(groups: StoredGroups, hot_spots: Sequence[str], details: Sequence[str]) -> dict[str, str]:
    """By name. A detail has the structure's usual metal, if there is a structure."""
    if "mesh/metals" not in groups:
        return {}
    stored = groups.open("mesh/metals")
    at_hot_spots = dict(zip(hot_spots, stored.at_hot_spots.values.tolist(), strict=True))
    return at_hot_spots | dict.fromkeys(details, str(stored.usual.values))


def stored_hot_spots(groups: StoredGroups) -> list[HotSpot]:
    return [from_dataset(HotSpot, each) for each in groups.series("mesh/hot_spot")]


def condition_groups(conditions: Sequence[FloatingCondition]) -> dict[str, xr.Dataset]:
    """Conditions with the same waterline share their panels, and so their flow."""
    panels = {each.waterline: each.panels for each in conditions}
    groups = {f"panels_{index}": to_dataset(each) for index, each in enumerate(panels.values())}
    for index, each in enumerate(conditions):
        parts = xr.merge([to_dataset(each.masses), to_dataset(each.waterline)], combine_attrs="override")
        groups[f"loading_{index}"] = parts.assign(panels=variable("", list(panels).index(each.waterline), "1"))
        if each.masses.liquids:
            groups[f"loading_liquids_{index}"] = to_dataset(each.masses.liquids)
        if each.masses.supports:
            groups[f"loading_supports_{index}"] = to_dataset(each.masses.supports)
    return groups


def running_groups(by_mesh: Sequence[Mapping[int, Running]]) -> dict[str, xr.Dataset]:
    """For each distinct waterline, by the index of the speed."""
    groups = {}
    for mesh, by_speed in enumerate(by_mesh):
        for speed, running in by_speed.items():
            parts = xr.merge([to_dataset(running.panels), to_dataset(running.waterline.plane)])
            groups[group_name("panels", mesh, speed)] = parts.assign(head=variable("panel", running.head, "m"))
            groups[group_name("steady_wave", mesh, speed)] = _steady_wave(running)
    return groups


def _steady_wave(running: Running) -> xr.Dataset:
    surface, profile = running.flow.surface, running.waterline.wave
    return xr.Dataset({
        "speed": variable("", running.speed, "m/s"),
        "cells": variable("cell corner xy", surface.cells[surface.wet][..., :2], "m"),
        "elevation": variable("cell", running.flow.elevation, "m"),
        "profile_x": variable("station", profile.x, "m"),
        "hull_ends": variable("hull end", profile.ends, "m"),
        "profile": variable("hull station", profile.elevation, "m"),
    })  # fmt: skip


def panels_at_speed(groups: StoredGroups, mesh: int, speed: int) -> PanelMesh | None:
    """Those of the running attitude, if there is one."""
    name = group_name("mesh/panels", mesh, speed)
    return from_dataset(LevelledPanels, groups.open(name)) if name in groups else None


def steady_head(groups: StoredGroups, state: State) -> Array | None:
    """The steady pressure on the panels of a running attitude, in m of water."""
    if state.speed is None:
        return None
    return groups.of_state("mesh/panels", panel_indices(groups)[state.loading], state.speed)["head"].values


def stored_panels(groups: StoredGroups) -> list[PanelMesh]:
    """One mesh for each distinct still waterline."""
    return [from_dataset(PanelMesh, each) for each in groups.series("mesh/panels")]


def panel_indices(groups: StoredGroups) -> list[int]:
    """Which of those each loading condition has."""
    return [int(each.panels) for each in groups.series("mesh/loading")]


def stored_conditions(groups: StoredGroups) -> list[FloatingCondition]:
    panels = stored_panels(groups)
    conditions = []
    for index, each in enumerate(groups.series("mesh/loading")):
        masses = from_dataset(Masses, each)
        if (name := f"mesh/loading_liquids_{index}") in groups:
            masses = replace(masses, liquids=from_dataset(Liquids, groups.open(name)))
        if (name := f"mesh/loading_supports_{index}") in groups:
            masses = replace(masses, supports=from_dataset(Supports, groups.open(name)))
        conditions.append(FloatingCondition(from_dataset(Waterline, each), masses, panels[int(each.panels)]))
    return conditions


def stored_states(groups: StoredGroups) -> dict[State, FloatingCondition]:
    """Each loading condition at rest, and then at each of its running attitudes."""
    states = {}
    for loading, (at_rest, mesh) in enumerate(zip(stored_conditions(groups), panel_indices(groups), strict=True)):
        states[State(loading)] = at_rest
        for speed in groups.speeds_of("mesh/panels", mesh):
            stored = groups.of_state("mesh/panels", mesh, speed)
            moved = at_rest.moved_to(from_dataset(Waterline, stored), from_dataset(LevelledPanels, stored))
            states[State(loading, speed)] = moved
    return states
