"""A coarse mesh with its hot spots refined, and any brackets, corner radii and insert plates built in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hullfatigue.meshes.details.gussets import Gusset
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.details.refine import Refiner
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh


@dataclass(frozen=True, eq=False)
class Detail:
    """A hot spot, and any reinforcement of its joint."""

    spot: HotSpot
    gusset: Gusset | None = None
    insert_thickness: float = 0.0  # m; zero is no insert
    insert_size: float = 0.0  # its diameter


class FineMesh(NamedTuple):
    mesh: FEMesh
    # For each detail. With a bracket or radius: its toe, the corner, its other toe, then those on its free edge.
    hot_spots: list[list[HotSpot]]


def build_fine_mesh(mesh: FEMesh, details: Sequence[Detail]) -> FineMesh:
    """Refine the mesh at each detail, and build in its reinforcement."""
    if all(detail.spot.has_sub_model for detail in details):
        return FineMesh(mesh, [[detail.spot] for detail in details])
    hot_spots = [_weld_hot_spots(mesh, detail) for detail in details]
    inserts = [
        (detail, spots[0].point) for detail, spots in zip(details, hot_spots, strict=True) if detail.insert_thickness
    ]
    for detail, centre in inserts:
        hot_spots = [[_in_insert(mesh, spot, detail, centre) for spot in spots] for spots in hot_spots]
    # Where patches would share an element, the first has the regular one: so toes come before corners.
    in_order = [spots[at] for at in (0, 2, 1) for spots in hot_spots if at < len(spots)]
    refiner = Refiner.of(mesh, [spot for spot in in_order if not spot.has_sub_model])
    fine = refiner.refined()
    built: dict[frozenset[int], tuple[Gusset, list[HotSpot]]] = {}
    for detail, spots in zip(details, hot_spots, strict=True):
        gusset = detail.gusset
        if gusset is None:
            continue
        corner = frozenset(int(leg[1]) for leg in gusset.legs)  # known by the next node along each leg
        if corner not in built:
            fine, edge_spots = gusset.attached_to(fine, refiner.size)
            built[corner] = gusset, edge_spots
        in_corner, edge_spots = built[corner]
        if _kind(in_corner) != _kind(gusset):
            raise ModelError("Two different brackets or radii are in one corner.", "Give it at one hot spot.")
        spots += edge_spots
    for detail, centre in inserts:
        inside = _insert_shells(fine, detail, centre)
        fine = replace(fine, thickness=np.where(inside, detail.insert_thickness, fine.thickness))
    return FineMesh(fine, hot_spots)


def _weld_hot_spots(mesh: FEMesh, detail: Detail) -> list[HotSpot]:
    if detail.gusset is None:
        return [detail.spot]
    return [detail.gusset.toe(mesh, 0, detail.spot), detail.spot, detail.gusset.toe(mesh, 1)]


def _insert_shells(mesh: FEMesh, detail: Detail, centre: Array) -> Array:
    """Marks the shells that a detail's insert plate replaces."""
    near = np.linalg.norm(mesh.corners.mean(axis=1) - centre, axis=1) < detail.insert_size / 2
    return near & detail.spot.plate(mesh)


def _in_insert(mesh: FEMesh, spot: HotSpot, detail: Detail, centre: Array) -> HotSpot:
    """With the insert's thickness, if it is read on the insert."""
    at_spot = (np.linalg.norm(mesh.corners - spot.point, axis=2) < 1e-5).any(axis=1)
    margin = detail.insert_size / 2 - np.linalg.norm(spot.point - centre)
    if not (at_spot & spot.plate(mesh) & detail.spot.plate(mesh)).any() or margin < -3 * spot.thickness:
        return spot
    if margin < 3 * detail.insert_thickness:
        raise ModelError("The edge of an insert lies within three thicknesses of a hot spot.", "Change its size.")
    return replace(spot, thickness=detail.insert_thickness)


def _kind(gusset: Gusset) -> tuple[object, ...]:
    return gusset.thickness, gusset.is_curved, {int(leg[-1]) for leg in gusset.legs}
