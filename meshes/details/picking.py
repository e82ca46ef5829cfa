"""Hot spots on any mesh: from a place that the user gives, or among the worst that screening finds."""

from typing import NamedTuple

import numpy as np

from hullfatigue.meshes import geometry
from hullfatigue.meshes.details.hot_spot import SAME_PLANE, HotSpot
from hullfatigue.meshes.errors import ModelError, listed
from hullfatigue.meshes.geometry import Array, unit
from hullfatigue.meshes.structure.fe_mesh import FEMesh

LEAST_ALIGNMENT = np.cos(np.radians(25))  # of a given direction with a line of the mesh


class NearestNode(NamedTuple):
    node: int
    distance: float  # m


class MeshLine(NamedTuple):
    """One edge of the mesh, leading from a node."""

    next_node: int
    shells: Array  # those that have the edge


def nearest_node(mesh: FEMesh, point: Array) -> NearestNode:
    """The nearest node of any shell. It must be within half an element of the point."""
    plated = np.unique(mesh.shells)
    distances = np.linalg.norm(mesh.nodes[plated] - point, axis=1)
    node = int(plated[distances.argmin()])
    around = mesh.shells[(mesh.shells == node).any(axis=1)]
    if distances.min() > np.linalg.norm(mesh.nodes[around] - mesh.nodes[node], axis=2).max() / 2:
        raise ModelError(f"The nearest plating is {distances.min():.3g} m away.", "Check the point, its axes and unit.")
    return NearestNode(node, float(distances.min()))


def line_from(mesh: FEMesh, node: int, direction: Array) -> MeshLine:
    """The next node along the mesh line in a direction, and the shells beside that edge."""
    around = np.flatnonzero((mesh.shells == node).any(axis=1))
    ends = geometry.face_edges(mesh.shells[around])
    touches = (ends == node).sum(axis=2) == 1
    others = ends.sum(axis=2)[touches] - node
    alignment = unit(mesh.nodes[others] - mesh.nodes[node]) @ unit(direction)
    if not len(others) or alignment.max() < LEAST_ALIGNMENT:
        raise ModelError(
            f"No edge of a shell runs from {np.round(mesh.nodes[node], 3).tolist()} in that direction.",
            "Give a direction along a line of the mesh, away from the weld, at a node of the plating.",
        )
    following = int(others[alignment.argmax()])
    return MeshLine(following, around[np.nonzero(touches)[0][others == following]])


def hot_spot_at(
    mesh: FEMesh, node: int, direction: Array, normal: Array | None = None, element: int | None = None
) -> HotSpot:
    """Where several plates meet along the line, a normal or an element's id chooses one."""
    following, beside = line_from(mesh, node, direction)
    normals = unit(geometry.area_vectors(mesh.corners[beside]))
    chosen = np.ones(len(beside), bool) if element is None else mesh.shell_id[beside] == element
    if normal is not None:
        chosen &= np.abs(normals @ unit(normal)) > SAME_PLANE
    if not chosen.any() or (np.abs(normals[chosen] @ normals[chosen][0]) < SAME_PLANE).any():
        by_id = f", or an `element` from {listed(mesh.shell_id[beside])}" if mesh.shell_id.any() else ""
        raise ModelError(
            "Several plates meet along that line." if chosen.any() else "No such plate lies along that line.",
            f"Give the `normal` of the one to read{by_id}.",
        )
    at = np.flatnonzero(chosen)[mesh.thickness[beside[chosen]].argmin()]
    along = unit(mesh.nodes[following] - mesh.nodes[node])
    return HotSpot(mesh.nodes[node], along, int(mesh.zone[beside[at]]), float(mesh.thickness[beside[at]]), normals[at])


def plate_normal(mesh: FEMesh, spot: HotSpot) -> Array:
    """Of the plate that is read, beside the hot spot's line."""
    beside = line_from(mesh, nearest_node(mesh, spot.point).node, spot.direction).shells
    return unit(geometry.area_vectors(mesh.corners[beside[spot.plate(mesh)[beside]]]))[0]


def beam_ends_near(mesh: FEMesh, spot: HotSpot) -> bool:
    """Whether, within three thicknesses, a beam stops, turns, or bears on the plate that is read."""
    ends = mesh.nodes[mesh.beams]
    # (beam, end, 3): the force on each end's node under a unit axial stress.
    forces = unit(np.diff(ends, axis=1)) * mesh.beam_section[:, :1, None] * np.array([[1], [-1]])
    near = np.linalg.norm(ends - spot.point, axis=2) < 3 * spot.thickness
    at_spot = spot.plate(mesh) & (np.linalg.norm(mesh.nodes - spot.point, axis=1) < 1e-5)[mesh.shells].any(axis=1)
    normals = unit(geometry.area_vectors(mesh.nodes[mesh.shells[at_spot]]))
    if (np.abs(unit(forces[near]) @ normals.T) > SAME_PLANE).any():
        return True
    for node in np.unique(mesh.beams[near]):
        on_node = forces[mesh.beams == node]
        if np.linalg.norm(on_node.sum(axis=0)) > np.linalg.norm(on_node, axis=1).max() / 2:
            return True
    return False


def distinct_places(points: Array, damage: Array, spacing: float, count: int, symmetric: bool) -> list[int]:
    """The worst of some points (n, 3) that are `spacing` apart. On a symmetric ship, mirror images are one place."""
    remaining, points = damage.copy(), np.where([False, symmetric, False], np.abs(points), points)
    found: list[int] = []
    while len(found) < count and remaining.max(initial=0) > 0:
        found.append(int(remaining.argmax()))
        remaining[np.linalg.norm(points - points[found[-1]], axis=1) < spacing] = 0
    return found
