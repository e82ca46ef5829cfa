"""Loading conditions: where the ship floats, and where its mass is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from hullfatigue.config.operation import LoadingCondition
from hullfatigue.config.structure import Structure
from hullfatigue.config.tanks import Tank as TankKeys
from hullfatigue.errors import InputError, blame, under
from hullfatigue.fem.model import Model
from hullfatigue.loads.condition import FloatingCondition
from hullfatigue.meshes import geometry
from hullfatigue.meshes.errors import ModelError, listed
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.meshes.mass.balance import (
    LARGEST_EXCESS,
    NodalMasses,
    assumed_masses,
    balanced_masses,
    check_stability,
    metacentric_height,
)
from hullfatigue.meshes.mass.masses import Masses, on_lengthwise_plating
from hullfatigue.meshes.panels.hydrostatics import Hydrostatics, floating_waterline, hydrostatics
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.holds import hard_points
from hullfatigue.meshes.structure.zones import TRANSVERSE, Zone
from hullfatigue.ships.any_ship import AnyShip
from hullfatigue.ships.arrangement import deck_height
from hullfatigue.ships.from_deck import DeckShip
from hullfatigue.ships.items import ItemMasses, placed_items
from hullfatigue.ships.parametric import ParametricHull
from hullfatigue.ships.tanks import NamedTank, found_tanks, liquids_in, tank_facts

LARGE_MASS_ADJUSTMENT = 0.05  # of the displacement
LARGE_CENTRE_ADJUSTMENT = 0.01  # of the length or the breadth
LARGEST_CENTRE_ADJUSTMENT = 0.05  # of the length, for a centre of gravity that the user states


@dataclass(frozen=True, eq=False)
class Condition(FloatingCondition):
    """With the mass and centre that the user gave, before they were balanced with the buoyancy."""

    name: str
    still: Hydrostatics
    given_mass: float
    given_centre: Array
    payload: float | None = None  # kg, as it is after that
    tanks: Mapping[str, object] = field(default_factory=dict)  # what is told of each that is not empty

    def facts(self, hull: AnyShip) -> dict[str, object]:
        masses, still = self.masses, self.still
        return {
            "displacement_t": masses.total / 1000,
            "draught_m": hull.draught + self.waterline.sinkage,
            "trim_m": 0.0 - self.waterline.slope * hull.length,
            "waterplane_area_m2": still.waterplane_area,
            "centre_of_buoyancy_m": [still.buoyancy_x, 0.0, still.buoyancy_z],
            "centre_of_gravity_m": masses.centre.tolist(),
            "radii_of_gyration_m": masses.radii_of_gyration.tolist(),
            "gm_m": metacentric_height(masses, still),
            "mass_adjustment_t": (masses.total - self.given_mass) / 1000,
            "centre_adjustment_m": (masses.centre - self.given_centre).tolist(),
            **({} if self.payload is None else {"payload_t": self.payload / 1000}),
            **({"tanks": self.tanks, "free_surface_correction_m": masses.free_surface_rise} if self.tanks else {}),
        }

    def warnings(self) -> list[str]:
        added = self.masses.total - self.given_mass
        x, y, _ = self.masses.centre - self.given_centre
        moved = max(abs(x) / self.panels.length, abs(y) / (2 * self.panels.surface[..., 1].max()))
        is_expected = self.payload is not None or abs(added) < LARGE_MASS_ADJUSTMENT * self.masses.total
        if is_expected and moved < LARGE_CENTRE_ADJUSTMENT:
            return []
        if self.payload is None:
            change, remedy = f"its mass changed by {added / 1000:+.1f} t", "the masses, the draught and the trim"
        else:
            change = f"its payload changed by {added / 1000:+z.1f} t and stowed anew"
            remedy = "that the payload can be stowed so, or else change the trim"
        return [
            f"To float upright at its draught, '{self.name}' had {change}, and the ship's centre moved {x:+.2f} m "
            f"forward and {y:+z.2f} m to port. Loads depend on where the mass is: check {remedy}."
        ]


class Loaded(NamedTuple):
    conditions: list[Condition]
    model: Model | None  # with a node for each point at which an item stands on a deck


def floating_conditions(
    listed: Sequence[LoadingCondition],
    hull: AnyShip,
    model: Model | None,
    density: float,
    tanks: Sequence[TankKeys] = (),
    structure: Structure | None = None,
) -> Loaded:
    """`structure` gives the names of the decks."""
    if model is None:
        return Loaded([_loaded_hull(keys, index, hull, density) for index, keys in enumerate(listed)], None)
    own, spaces = _own_masses(model), found_tanks(tanks, model.mesh)
    model, items = placed_items(listed, model, own, partial(_deck_height, hull, structure))
    own = NodalMasses(*(np.pad(each, (0, len(model.mesh.nodes) - len(each))) for each in vars(own).values()))
    conditions = []
    for index, keys in enumerate(listed):
        with under("loading_conditions", index), blame():
            conditions.append(_loaded_structure(keys, hull, model.mesh, own, items[index], spaces, density))
    return Loaded(conditions, model)


def _deck_height(hull: AnyShip, structure: Structure | None, name: str) -> float:
    if not (structure and isinstance(hull, ParametricHull)):
        raise InputError("The decks of your own model have no names.", "Give the deck's z.")
    return deck_height(name, structure, hull.ship)


def _own_masses(model: Model) -> NodalMasses:
    """In a deck, frames and bulkheads are the plates that lie across the ship.

    They take items by their areas, so that a plate which is made thicker draws no more cargo.
    """
    mesh = model.mesh
    own, cargo = model.nodal_mass()
    across = np.isin(mesh.zone, TRANSVERSE)
    if mesh.shell_id.any():
        across = np.abs(geometry.unit(geometry.area_vectors(mesh.corners))[:, 0]) > 0.95
    density = model.material[mesh.shell_material].density
    transverse = mesh.lumped(across * mesh.thickness * np.where(density > 0, density, 1e-6), 0.0)
    if mesh.shell_id.any() or Zone.COAMING not in mesh.zone:
        return NodalMasses(own, transverse, cargo, mesh.lumped(1.0 * across, 0.0))
    carriers = np.mean(density) * hard_points(mesh)
    stacks = np.abs(mesh.nodes[:, 1]) * (own == 0)  # by the breadth of the deck, as the containers on it are
    return NodalMasses(own, carriers, cargo, carriers + stacks)


def _loaded_structure(
    keys: LoadingCondition,
    hull: AnyShip,
    mesh: FEMesh,
    own: NodalMasses,
    items: ItemMasses,
    tanks: Sequence[NamedTank],
    density: float,
) -> Condition:
    """The structure's own mass, the items, and the liquid in the tanks."""
    liquids = liquids_in(tanks, keys.tanks, mesh.nodes, own.transverse * on_lengthwise_plating(mesh), density)
    solid = np.maximum(own.total + own.cargo + items.total, 0)
    aboard = Masses(mesh.nodes, solid + liquids.frozen if liquids else solid, liquids=liquids, supports=items.supports)
    if not aboard.total:
        raise ModelError("The model has no mass.", "Give its materials a density, or add items.")
    if keys.draught == "auto":
        waterline = floating_waterline(hull.panels, aboard.total / density, aboard.centre, hull.draught)
    else:
        waterline = stated_waterline(keys, hull)
    # The buoyancy is the panels' own: a thousandth too much mass would leave roll unbalanced in the cut loads.
    panels = hull.panels(waterline)
    still = hydrostatics(panels)
    given, has_payload = aboard.moved(Waterline(), waterline), bool(items.payload.any())
    if isinstance(hull, DeckShip) and not has_payload:
        _check_afloat(hull, given.total, density * still.volume, bool(keys.items))
    adjustable = items.payload if has_payload else own.transverse + np.maximum(own.cargo, 0) + items.total
    masses = balanced_masses(given, np.minimum(adjustable, solid), still, density, has_payload)
    check_stability(masses, still)
    payload = items.payload.sum() + masses.total - given.total if has_payload else None
    contents = tank_facts(tanks, liquids) if liquids else {}
    return Condition(waterline, masses, panels, keys.name, still, given.total, given.centre, payload, contents)


def _loaded_hull(keys: LoadingCondition, index: int, hull: AnyShip, density: float) -> Condition:
    """A ship with no structure, from its centre of gravity and radii of gyration."""
    with blame("loading_conditions", index):
        waterline = stated_waterline(keys, hull)
        panels = hull.panels(waterline)
        still, centre = hydrostatics(panels), waterline.to_water(np.array(keys.centre_of_gravity))
        displacement = density * still.volume
        if keys.mass and abs(keys.mass / displacement - 1) > LARGEST_EXCESS:
            raise ModelError(
                f"The mass is {keys.mass:,.6g} kg, but the hull displaces {displacement:,.6g} kg.",
                "Check the mass, the draught and the hull's units, or leave the mass out.",
            )
        if np.hypot(centre[0] - still.buoyancy_x, centre[1]) > LARGEST_CENTRE_ADJUSTMENT * hull.length:
            raise ModelError(
                f"The centre of gravity is far from the centre of buoyancy, at x = {still.buoyancy_x:.4g} m, y = 0.",
                "Give it in the hull's own x, and check the trim.",
            )
        masses = assumed_masses(
            panels, displacement, np.array([still.buoyancy_x, 0, centre[2]]), np.array(keys.radii_of_gyration)
        )
        check_stability(masses, still)
    return Condition(waterline, masses, panels, keys.name, still, keys.mass or displacement, centre)


def _check_afloat(ship: DeckShip, mass: float, displacement: float, has_items: bool) -> None:
    """A deck's masses are meant as they stand, so no more than a little is made up."""
    if mass > (1 + LARGEST_EXCESS) * displacement or (mass < (1 - LARGEST_EXCESS) * displacement and not has_items):
        heaviest = f" {ship.terms.heaviest} {listed(ship.heaviest)}." if ship.heaviest else ""
        raise ModelError(
            f"The model weighs {mass / 1000:,.6g} t, and does not float at this draught, where the hull displaces "
            f"{displacement / 1000:,.6g} t.{heaviest}",
            "Check hull.mass_unit and the draught, add items, or set `draught: auto`.",
        )


def stated_waterline(keys: LoadingCondition, hull: AnyShip) -> Waterline:
    return Waterline(float(keys.draught or hull.draught) - hull.draught, -keys.trim / hull.length)
