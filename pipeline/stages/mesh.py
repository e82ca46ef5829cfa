"""Stage `mesh`: the structural model, and the waterline, panels and mass of each loading condition."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import xarray as xr
from pydantic import BaseModel

from hullfatigue.cache.datasets import to_dataset, variable
from hullfatigue.cache.record import Notes
from hullfatigue.config.hull import Hull, Water
from hullfatigue.config.operation import LoadingCondition
from hullfatigue.config.schema import Config
from hullfatigue.config.ship import build_scantlings, build_ship, panel_size, port_hot_spots
from hullfatigue.config.structure import HotSpot, Structure
from hullfatigue.errors import blame
from hullfatigue.meshes import vtu
from hullfatigue.meshes.fe_mesh import FEMesh, halved, weld
from hullfatigue.meshes.hull import Ship
from hullfatigue.meshes.hydrostatics import (
    Hydrostatics,
    check_waterline,
    floating_waterline,
    ship_hydrostatics,
)
from hullfatigue.meshes.loading import Steel, check_stability, reconciled, steel_mass
from hullfatigue.meshes.mass import Masses, spread_item
from hullfatigue.meshes.panels import PanelMesh, panel_mesh, with_mirror_image
from hullfatigue.meshes.refine import refined
from hullfatigue.meshes.structure import port_structure
from hullfatigue.meshes.waterline import Waterline
from hullfatigue.stages.base import Job, Product, Stage

LARGE_MASS_ADJUSTMENT = 0.05  # of the displacement
LARGE_CENTRE_ADJUSTMENT = 0.01  # of the length or the beam


class Settings(BaseModel):
    hull: Hull
    water: Water
    structure: Structure
    hot_spots: tuple[HotSpot, ...]
    loading_conditions: tuple[LoadingCondition, ...]


def settings(config: Config) -> Settings:
    return Settings.model_validate(config, from_attributes=True)


@dataclass(frozen=True)
class _Condition:
    name: str
    waterline: Waterline
    still: Hydrostatics
    given: Masses
    masses: Masses


def compute(keys: Settings, job: Job) -> Product:
    ship = build_ship(keys.hull)
    mesh, groups = _structure(keys, ship)
    steel = steel_mass(mesh, keys.structure.material.density)
    conditions = [_condition(keys, index, ship, mesh, steel) for index in range(len(keys.loading_conditions))]
    waterlines = list(dict.fromkeys(condition.waterline for condition in conditions))
    panels = [panel_mesh(ship, waterline, panel_size(keys.hull, ship)) for waterline in waterlines]
    groups |= {f"panels_{index}": to_dataset(each) for index, each in enumerate(panels)}
    for index, condition in enumerate(conditions):
        parts = xr.merge([to_dataset(condition.masses), to_dataset(condition.waterline)])
        groups[f"loading_{index}"] = parts.assign(panels=variable("", waterlines.index(condition.waterline), "1"))
    model = {"panels": max(map(len, panels)), "dofs": mesh.dofs, "steel_t": steel.total.sum() / 1000}
    notes = Notes(
        facts={"model": model, "loading_conditions": {each.name: _facts(each, ship) for each in conditions}},
        warnings=[warning for each in conditions for warning in _warnings(each, ship)],
    )
    fields = {"zone": mesh.zone, "thickness_mm": 1000 * mesh.thickness}
    files = {
        "structure.vtu": partial(vtu.write_mesh, mesh=mesh, shell_fields=fields),
        "panels.vtu": partial(_write_panels, panels=panels[0]),
    }
    return Product(groups, notes, files)


def _structure(keys: Settings, ship: Ship) -> tuple[FEMesh, dict[str, xr.Dataset]]:
    """Both sides are refined alike, so that the model stays symmetric."""
    scantlings = build_scantlings(keys.structure, ship)
    spots = port_hot_spots(keys.hot_spots, ship, scantlings)
    half = port_structure(ship, scantlings)
    for _ in range(keys.structure.halvings):
        half = halved(half)
    with blame("hot_spots"):
        half = refined(half, spots)
    mesh = weld([half, half.mirrored()])
    groups = {"structure": to_dataset(mesh)}
    for index, (spot, given) in enumerate(zip(spots, keys.hot_spots, strict=True)):
        groups[f"hot_spot_{index}"] = to_dataset(spot if given.side == "port" else spot.mirrored())
    return mesh, groups


def _condition(keys: Settings, index: int, ship: Ship, mesh: FEMesh, steel: Steel) -> _Condition:
    condition, items = keys.loading_conditions[index], np.zeros(len(mesh.nodes))
    for number, item in enumerate(condition.items):
        with blame("loading_conditions", index, "items", number):
            items += item.mass * spread_item(mesh.nodes, steel.transverse, np.array(item.centre), np.array(item.size))
    aboard = Masses(mesh.nodes, steel.total + items)
    with blame("loading_conditions", index):
        if isinstance(condition.draught, str):
            waterline = floating_waterline(ship, aboard.total / keys.water.density, aboard.centre)
        else:
            sinkage = (condition.draught or keys.hull.draught) - keys.hull.draught
            waterline = Waterline(sinkage, -condition.trim / keys.hull.length)
            check_waterline(ship, waterline)
        still = ship_hydrostatics(ship, waterline)
        given = Masses(waterline.to_water(mesh.nodes), aboard.mass)
        masses = reconciled(given, steel.transverse + items, still, keys.water.density)
        check_stability(masses, still)
    return _Condition(condition.name, waterline, still, given, masses)


def _facts(condition: _Condition, ship: Ship) -> dict[str, object]:
    masses, still = condition.masses, condition.still
    return {
        "displacement_t": masses.total / 1000,
        "draught_m": ship.main.form.draught + condition.waterline.sinkage,
        "trim_m": 0.0 - condition.waterline.slope * ship.main.form.length,
        "waterplane_area_m2": still.waterplane_area,
        "centre_of_buoyancy_m": [still.buoyancy_x, 0.0, still.buoyancy_z],
        "centre_of_gravity_m": masses.centre.tolist(),
        "radii_of_gyration_m": masses.radii_of_gyration.tolist(),
        "gm_m": float(still.metacentric_heights(masses.centre[2])[0]),
        "mass_adjustment_t": (masses.total - condition.given.total) / 1000,
        "centre_adjustment_m": (masses.centre - condition.given.centre).tolist(),
    }


def _warnings(condition: _Condition, ship: Ship) -> list[str]:
    added = condition.masses.total - condition.given.total
    x, y, _ = condition.masses.centre - condition.given.centre
    moved = max(abs(x) / ship.main.form.length, abs(y) / ship.main.form.beam)
    if abs(added) < LARGE_MASS_ADJUSTMENT * condition.masses.total and moved < LARGE_CENTRE_ADJUSTMENT:
        return []
    return [
        f"To float upright at its draught, '{condition.name}' had its mass changed by {added / 1000:+.1f} t, and its "
        f"centre moved {x:+.2f} m forward and {y:+.2f} m to port. Loads depend on where the mass is: complete the "
        "items, or set `draught: auto`."
    ]


def _write_panels(path: Path, panels: PanelMesh) -> None:
    corners = np.concatenate([with_mirror_image(panels.surface), with_mirror_image(panels.lid)])
    vtu.write_faces(path, corners, {"lid": (np.arange(len(corners)) >= len(panels)).astype(int)})


STAGE = Stage("mesh", 1, settings, (), compute)
