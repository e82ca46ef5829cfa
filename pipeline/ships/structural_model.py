"""A ship's finite-element model, parametric or the user's own, refined at its hot spots."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from hullfatigue.config.hot_spots import Gusset
from hullfatigue.config.hot_spots import HotSpot as HotSpotKeys
from hullfatigue.config.structure import Structure
from hullfatigue.config.values import MPA
from hullfatigue.fem.material import Material
from hullfatigue.fem.model import Model
from hullfatigue.fem.stacks import with_stacks
from hullfatigue.meshes.details import joints
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.geometry import COINCIDENT
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.structure.assembly import subdivided
from hullfatigue.meshes.structure.builder import whole_structure
from hullfatigue.meshes.structure.holds import hard_points, hatches
from hullfatigue.meshes.structure.scantlings import Scantlings
from hullfatigue.meshes.welds.regions import Rounding
from hullfatigue.ships.any_ship import AnyShip
from hullfatigue.ships.from_deck import DeckShip
from hullfatigue.ships.hot_spots import Placing, with_hot_spots
from hullfatigue.ships.parametric import ParametricHull
from hullfatigue.ships.scantlings import parametric_structure

STACK_HEIGHTS = (0.1, 0.55)  # of the depth, above the deck


class StructuralModel(NamedTuple):
    model: Model
    hot_spots: list[HotSpot]
    warnings: list[str]
    roundings: Sequence[Rounding] = ()


def structural_model(hull: AnyShip, keys: Structure | None, hot_spots: Sequence[HotSpotKeys]) -> StructuralModel | None:
    """None for a hull with no structure."""
    if isinstance(hull, DeckShip):
        return _imported(hull, hot_spots)
    if keys and isinstance(hull, ParametricHull):
        return _parametric(hull.ship, keys, hot_spots)
    return None


def _imported(ship: DeckShip, hot_spots: Sequence[HotSpotKeys]) -> StructuralModel:
    placing = Placing(ship.to_ship, ship.rotation, ship.model.node_ids)
    refined = with_hot_spots(ship.model.mesh, hot_spots, placing)
    return StructuralModel(replace(ship.model, mesh=refined.mesh), refined.hot_spots, refined.warnings)


def _parametric(ship: Ship, keys: Structure, hot_spots: Sequence[HotSpotKeys]) -> StructuralModel:
    """Both sides are refined alike, so that the model stays symmetric."""
    scantlings, half = parametric_structure(keys, ship)
    if keys.holds:
        hot_spots = [_rounded(spot, keys.holds.corner_radius) for spot in hot_spots]
    for _ in range(keys.halvings):
        half = subdivided(half)
    refined = with_hot_spots(half, hot_spots, Placing(parametric=(ship, scantlings)))
    model = Model(whole_structure(refined.mesh), material_of(scantlings))
    if not keys.holds:
        return StructuralModel(model, refined.hot_spots, refined.warnings)
    radius = keys.holds.corner_radius
    roundings = [Rounding(point, radius * legs) for point, legs in joints.hatch_corners(ship, scantlings)]
    model = _with_container_stacks(model, ship, scantlings)
    return StructuralModel(model, refined.hot_spots, refined.warnings, roundings)


def material_of(scantlings: Scantlings) -> Material:
    rows = np.array([(MPA * each.youngs_modulus, each.poisson_ratio, each.density) for each in scantlings.grades])
    return Material(*(rows.T if len(rows) > 1 else rows[0].tolist()))


def _rounded(spot: HotSpotKeys, radius: float) -> HotSpotKeys:
    """A hatch corner with no radius of its own has that of the holds."""
    is_sharp_corner = spot.joint == joints.HATCH_CORNER and not spot.radius
    return spot.model_copy(update={"radius": Gusset(size=radius)}) if is_sharp_corner else spot


def _with_container_stacks(model: Model, ship: Ship, scantlings: Scantlings) -> Model:
    """Four points over each bulkhead of the holds. Their spread is that of containers across the whole deck."""
    found, depth = hatches(ship, scantlings), ship.deck + ship.main.form.draught
    nodes, is_hard = model.mesh.nodes, hard_points(model.mesh) > 0
    points, rings = [], []
    for x in found.x[np.r_[found.bulkheads, found.span.stop - 1]]:
        spread = ship.main.half_breadth(x, np.array(ship.deck)) / np.sqrt(3)
        ring = np.flatnonzero(is_hard & (np.abs(nodes[:, 0] - ship.main.leaning(x, nodes[:, 2])) < COINCIDENT))
        for side, share in product((1, -1), STACK_HEIGHTS):
            points.append((x, side * spread, ship.deck + share * depth))
            rings.append(ring)
    return with_stacks(model, np.array(points), rings)
