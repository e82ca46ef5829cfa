"""Stage `mesh`: any structural model, and the waterline, panels and mass of each loading condition."""

from functools import partial
from pathlib import Path

import numpy as np
import xarray as xr
from pydantic import BaseModel

from hullfatigue.cache.datasets import to_dataset, variable
from hullfatigue.cache.record import Notes
from hullfatigue.config.hull import Hull, HullFile, Water
from hullfatigue.config.hull_file import FileHull, file_digest, read_hull
from hullfatigue.config.operation import LoadingCondition
from hullfatigue.config.schema import Config
from hullfatigue.config.ship import build_scantlings, build_ship, panel_size, port_hot_spots
from hullfatigue.config.structure import HotSpot, Structure
from hullfatigue.errors import blame
from hullfatigue.meshes import vtu
from hullfatigue.meshes.fe_mesh import FEMesh, halved, weld
from hullfatigue.meshes.hull import Ship
from hullfatigue.meshes.loading import steel_mass
from hullfatigue.meshes.panels import PanelMesh, with_mirror_image
from hullfatigue.meshes.refine import refined
from hullfatigue.meshes.structure import port_structure
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.stages.conditions import Condition, ParametricHull, loaded_hull, loaded_structure


class Settings(BaseModel):
    hull: Hull | HullFile
    hull_file_content: str | None
    water: Water
    structure: Structure | None
    hot_spots: tuple[HotSpot, ...]
    loading_conditions: tuple[LoadingCondition, ...]


def settings(config: Config) -> Settings:
    content = file_digest(config.hull) if isinstance(config.hull, HullFile) else None
    return Settings.model_construct(
        hull_file_content=content, **{key: value for key, value in config if key in Settings.model_fields}
    )


def build_hull(keys: Hull | HullFile) -> ParametricHull | FileHull:
    if isinstance(keys, HullFile):
        return read_hull(keys)
    ship = build_ship(keys)
    return ParametricHull(ship, panel_size(keys, ship))


def compute(keys: Settings, job: Job) -> Product:
    hull, density, listed = build_hull(keys.hull), keys.water.density, list(enumerate(keys.loading_conditions))
    if not (keys.structure and isinstance(hull, ParametricHull)):
        return _floating(hull, [loaded_hull(each, index, hull, density) for index, each in listed])
    mesh, groups = _structure(keys.structure, keys.hot_spots, hull.ship)
    steel = steel_mass(mesh, keys.structure.material.density)
    product = _floating(hull, [loaded_structure(each, index, hull, mesh, steel, density) for index, each in listed])
    product.notes.facts["model"] |= {"dofs": mesh.dofs, "steel_t": steel.total.sum() / 1000}
    write = partial(vtu.write_mesh, mesh=mesh, shell_fields={"zone": mesh.zone, "thickness_mm": 1000 * mesh.thickness})
    return Product({**groups, **product.groups}, product.notes, {"structure.vtu": write, **product.files})


def _floating(hull: ParametricHull | FileHull, conditions: list[Condition]) -> Product:
    """Conditions with the same waterline share their panels, and so their hydrodynamics."""
    panels = {each.waterline: each.panels for each in conditions}
    groups = {f"panels_{index}": to_dataset(each) for index, each in enumerate(panels.values())}
    for index, each in enumerate(conditions):
        parts = xr.merge([to_dataset(each.masses), to_dataset(each.waterline)], combine_attrs="override")
        groups[f"loading_{index}"] = parts.assign(panels=variable("", list(panels).index(each.waterline), "1"))
    notes = Notes(
        facts={
            "model": {"panels": max(map(len, panels.values())), "dofs": 0},
            "loading_conditions": {each.name: each.facts(hull) for each in conditions},
        },
        warnings=[warning for each in conditions for warning in each.warnings()],
    )
    return Product(groups, notes, {"panels.vtu": partial(_write_panels, panels=conditions[0].panels)})


def _structure(keys: Structure, hot_spots: tuple[HotSpot, ...], ship: Ship) -> tuple[FEMesh, dict[str, xr.Dataset]]:
    """Both sides are refined alike, so that the model stays symmetric."""
    scantlings = build_scantlings(keys, ship)
    spots = port_hot_spots(hot_spots, ship, scantlings)
    half = port_structure(ship, scantlings)
    for _ in range(keys.halvings):
        half = halved(half)
    with blame("hot_spots"):
        half = refined(half, spots)
    mesh = weld([half, half.mirrored()])
    groups = {"structure": to_dataset(mesh)}
    for index, (spot, given) in enumerate(zip(spots, hot_spots, strict=True)):
        groups[f"hot_spot_{index}"] = to_dataset(spot if given.side == "port" else spot.mirrored())
    return mesh, groups


def _write_panels(path: Path, panels: PanelMesh) -> None:
    corners = np.concatenate([with_mirror_image(panels.surface), with_mirror_image(panels.lid)])
    vtu.write_faces(path, corners, {"lid": (np.arange(len(corners)) >= len(panels)).astype(int)})


STAGE = Stage("mesh", 1, settings, (), compute)
