"""Welds between shells that share no nodes: each node on one side follows the surface on the other."""

from typing import NamedTuple

import numpy as np

from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh

_CORNERS = np.array([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])


class Ties(NamedTuple):
    """A node moves as the weighted mean of rigid links from four others."""

    node: Array  # (tie,)
    masters: Array  # (tie, 4)
    weights: Array  # (tie, 4)

    @classmethod
    def joined(cls, parts: list["Ties"]) -> "Ties":
        none = cls(np.empty(0, int), np.empty((0, 4), int), np.empty((0, 4)))
        return cls(*map(np.concatenate, zip(none, *parts, strict=True)))


def rigid_ties(nodes: Array, master: int) -> Ties:
    return Ties(nodes, np.full((len(nodes), 4), master), np.full((len(nodes), 4), 0.25))


def ties_to_surface(mesh: FEMesh, nodes: Array, shells: Array, gap: float) -> Ties:
    """Of those nodes that lie within a gap, in m, of any of the shells."""
    corners, points = mesh.nodes[mesh.shells[shells]], mesh.nodes[nodes]
    centres = corners.mean(axis=1)
    radii = np.linalg.norm(corners - centres[:, None], axis=2).max(axis=1, initial=0)
    point, shell = np.nonzero(np.linalg.norm(points[:, None] - centres, axis=2) < radii + gap)
    weights = _nearest_weights(corners[shell], points[point])
    distance = np.linalg.norm(np.einsum("nc,nck->nk", weights, corners[shell]) - points[point], axis=1)
    by_distance = np.argsort(distance.round(9), kind="stable")
    nearest = by_distance[np.unique(point[by_distance], return_index=True)[1]]
    nearest = nearest[distance[nearest] < gap]
    return Ties(nodes[point[nearest]], mesh.shells[shells[shell[nearest]]], weights[nearest])


def _nearest_weights(corners: Array, points: Array) -> Array:
    """The shape functions (n, 4) of each face at about its nearest point to another, by Gauss and Newton's method."""
    place = np.full((len(points), 2), 0.5)

    def factors() -> Array:
        return 1 - np.abs(_CORNERS - place[:, None])

    for _ in range(5):
        slopes = (2 * _CORNERS - 1) * factors()[..., ::-1]
        tangents = slopes.swapaxes(1, 2) @ corners
        miss = points - np.einsum("nc,nck->nk", factors().prod(axis=2), corners)
        metric = tangents @ tangents.swapaxes(1, 2) + 1e-14 * np.eye(2)
        place = (place + np.linalg.solve(metric, tangents @ miss[..., None])[..., 0]).clip(0, 1)
    return factors().prod(axis=2)
