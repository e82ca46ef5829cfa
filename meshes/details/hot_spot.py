"""A hot spot: a weld toe or a point of a free edge, and the line on which its stress is read."""

from dataclasses import dataclass, field, replace

import numpy as np

from hullfatigue.meshes.geometry import MIRROR, Array, area_vectors, unit
from hullfatigue.meshes.structure.fe_mesh import FEMesh

SAME_PLANE = np.cos(np.radians(35))  # between normals


@dataclass(frozen=True, eq=False)
class HotSpot:
    """A node, and the plate and the mesh line along which stress is extrapolated to it; or a place on a free edge."""

    point: Array  # (3,), m
    direction: Array  # roughly along the line, away from the weld
    zone: int
    thickness: float  # m
    normal: Array = field(default_factory=lambda: np.zeros(3))  # of the plate, if its zone has others
    on_edge: bool = False
    has_sub_model: bool = False  # in place of a fine mesh within the ship's own

    def plate(self, mesh: FEMesh) -> Array:
        """Marks the shells that may be read."""
        chosen = mesh.zone == self.zone
        if self.normal.any():
            chosen[chosen] = np.abs(unit(area_vectors(mesh.nodes[mesh.shells[chosen]])) @ self.normal) > SAME_PLANE
        return chosen

    def mirrored(self) -> "HotSpot":
        """Its image in the centre plane."""
        return replace(self, point=self.point * MIRROR, direction=self.direction * MIRROR, normal=self.normal * MIRROR)
