"""A coarse shell laid flat to be meshed, and its new elements put back on its surface."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullfatigue.meshes.geometry import Array, area_vectors, unit
from hullfatigue.meshes.infill import PlaneMesh

FLAT = 1e-12  # m of warp


@dataclass(frozen=True, eq=False)
class ShellOutline:
    """A coarse shell: its regular patch, if any, and the boundary of the rest."""

    corners: Array  # (4, 3), m
    boundary: Array  # (n, 3)
    patch: Array  # (m, 4, 3)

    @cached_property
    def _axes(self) -> Array:
        normal = unit(area_vectors(self.corners[None])[0])
        first = unit(np.cross(self.corners[3] - self.corners[0], normal))
        return np.array([first, np.cross(normal, first)])

    def plane_boundary(self) -> Array:
        """The boundary (n, 2) in the shell's mean plane."""
        return (self.boundary - self.corners[0]) @ self._axes.T

    def in_plane(self, points: Array, sizes: Array) -> Array:
        """Rows of x, y and the size, for those of some points (n, 3) that lie within their size of the mean plane."""
        arms = points - self.corners[0]
        return np.column_stack([arms @ self._axes.T, sizes])[np.abs(arms @ np.cross(*self._axes)) < sizes]

    def faces(self, fill: PlaneMesh) -> Array:
        """The corners (k, 4, 3) of the patch's elements, then of those that fill the boundary."""
        nodes = np.concatenate([self.boundary, self._lifted(fill.points[len(self.boundary) :])])
        return np.concatenate([self.patch, nodes[fill.faces]])

    def _lifted(self, points: Array) -> Array:
        """Points of the mean plane, moved onto the shell's warped surface by Newton's method."""
        a, b, c, d = self.corners
        axes = self._axes
        if not len(points) or np.abs((self.corners - a) @ np.cross(*axes)).max() < FLAT:
            return a + points @ axes
        twist = a - b + c - d
        u, v = np.full((2, len(points), 1), 0.5)
        for _ in range(8):
            residual = points - (bilinear(self.corners, u, v) - a) @ axes.T
            jacobian = axes @ np.stack([b - a + v * twist, d - a + u * twist], axis=2)
            step = np.linalg.solve(jacobian, residual[..., None])
            u, v = u + step[:, 0], v + step[:, 1]
        return bilinear(self.corners, u, v)


def bilinear(corners: Array, u: Array, v: Array) -> Array:
    """Points of the surface through four corners, at u and v from 0 to 1 along the edges from the first."""
    a, b, c, d = corners
    return a + u * (b - a) + v * (d - a) + u * v * (a - b + c - d)
