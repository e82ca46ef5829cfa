"""A transverse section through a mesh, and its stiffness in vertical bending."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import COINCIDENT, Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.members import AREA, OFFSET


class Bending(NamedTuple):
    """Of both sides of the ship, as if it were all of one material."""

    area: float  # m²
    neutral_axis: float  # z, m
    inertia: float  # m⁴


@dataclass(frozen=True, eq=False)
class Section:
    """Of a port half, which stands for both sides; or of a whole ship."""

    shells: Array  # (plate,): those that it cuts
    lines: Array  # (plate, 2, 3): where
    beams: Array  # (stiffener,)
    feet: Array  # (stiffener, 3): where each stands on its plate
    is_half: bool = True

    @classmethod
    def at(cls, mesh: FEMesh, x: float, is_half: bool = True) -> "Section":
        is_ahead = mesh.nodes[:, 0] > x
        edges = geometry.face_edges(mesh.shells)
        crosses = is_ahead[edges[..., 0]] != is_ahead[edges[..., 1]]
        shells = np.flatnonzero(crosses.sum(axis=1) == 2)
        beams = np.flatnonzero(is_ahead[mesh.beams[:, 0]] != is_ahead[mesh.beams[:, 1]])
        lines = _crossings(mesh.nodes[edges[shells][crosses[shells]]], x).reshape(-1, 2, 3)
        return cls(shells, lines, beams, _crossings(mesh.nodes[mesh.beams[beams]], x), is_half)

    def centroids(self, mesh: FEMesh) -> Array:
        """Of the stiffeners, (stiffener, 3)."""
        return self.feet + centroid_arms(mesh)[self.beams]

    def members(self, mesh: FEMesh, stiffness: Array) -> tuple[Array, Array]:
        """The area of each plate and then of each stiffener, on both sides of the ship; and its height.

        `stiffness` is each material's Young's modulus over that in which the result is given.
        """
        breadths = np.linalg.norm(np.diff(self.lines, axis=1)[:, 0], axis=1)
        plates = breadths * mesh.thickness[self.shells] * stiffness[mesh.shell_material[self.shells]]
        plates *= np.where(self.lines[..., 1].max(axis=1) < COINCIDENT, 1, 1 + self.is_half)
        stiffeners = mesh.beam_section[self.beams, AREA] * stiffness[mesh.beam_material[self.beams]]
        stiffeners *= np.where(self.feet[:, 1] < COINCIDENT, 1, 1 + self.is_half)
        return np.r_[plates, stiffeners], np.r_[self.lines[..., 2].mean(axis=1), self.centroids(mesh)[:, 2]]

    def bending(self, mesh: FEMesh, stiffness: Array) -> Bending:
        areas, z = self.members(mesh, stiffness)
        axis = areas @ z / areas.sum()
        own = areas[: len(self.shells)] @ np.ptp(self.lines[..., 2], axis=1) ** 2 / 12
        return Bending(float(areas.sum()), float(axis), float(own + areas @ (z - axis) ** 2))


def centroid_arms(mesh: FEMesh) -> Array:
    """(beam, 3): from the line of each beam's nodes to its centroid."""
    return mesh.beam_section[:, OFFSET, None] * geometry.unit(mesh.beam_up) + mesh.beam_links.mean(axis=1)


def _crossings(ends: Array, x: float) -> Array:
    start, end = ends[:, 0], ends[:, 1]
    return start + (end - start) * ((x - start[:, 0]) / (end - start)[:, 0])[:, None]
