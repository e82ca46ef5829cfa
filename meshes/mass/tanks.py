"""A tank: the compartments of a mesh that hold one liquid."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullfatigue.meshes import geometry
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.skin import Spaces, spaces

RAY = geometry.unit(np.array([0.0713, 0.1129, 1.0]))  # askew, so that it runs along no plate
ON_PLATE = 1e-3  # m
BOX_SLACK = 0.05  # m


@dataclass(frozen=True, eq=False)
class Tank:
    compartments: frozenset[int]
    walls: Array  # (shell, 4): nodes, with normals out of the tank
    shells: Array  # the number of each of those
    capacity: float  # m³


@dataclass(frozen=True, eq=False)
class Compartments:
    """The spaces between the shells of a mesh, which are all taken as watertight."""

    mesh: FEMesh
    numbers: Array | None = None  # of its shells, in a mesh that it was taken from

    def tank(self, points: Sequence[Array], box: Array | None) -> Tank:
        """The compartments round some points, and all that lie wholly within any box (2, 3)."""
        found = {self._compartment(point, box) for point in points}
        if box is not None:
            low, high = self._extents
            is_within = ((low > box[0] - BOX_SLACK) & (high < box[1] + BOX_SLACK)).all(axis=1)
            found |= set(np.flatnonzero(is_within & self._is_closed).tolist())
        is_wet = np.isin(self._spaces.of_side, list(found))
        facing_out = self.mesh.with_normals_reversed(is_wet[:, 0]).shells
        (walls,) = np.nonzero(is_wet[:, 0] != is_wet[:, 1])
        numbers = walls if self.numbers is None else self.numbers[walls]
        return Tank(frozenset(found), facing_out[walls], numbers, -self._volumes[list(found)].sum())

    def _compartment(self, point: Array, box: Array | None) -> int:
        space = self._space_at(point, RAY)
        if space is None:  # that ray may have left by a hole
            space = self._space_at(point, -RAY)
        if space is None or not self._is_closed[space]:
            opening = self._nearest_opening(space, point)
            cause = f"it is open to the outside{opening}" if opening else "that point is outside the structure"
            raise ModelError(
                f"The tank at {_place(point)} is not closed: {cause}.",
                "Give a point within it, and bound it by shell, decks and bulkheads.",
            )
        low, high = (each[space] for each in self._extents)
        if box is not None and (excess := np.array([box[0] - low, high - box[1]])).max() > BOX_SLACK:
            end, axis = np.unravel_index(excess.argmax(), excess.shape)
            raise ModelError(
                f"The tank at {_place(point)} is not closed within its ranges: it runs on to {'xyz'[axis]} = "
                f"{(low, high)[end][axis]:.2f} m{self._nearest_opening(space, point)}.",
                "Close it there, or widen `within`.",
            )
        return space

    def _space_at(self, point: Array, ray: Array) -> int | None:
        """That on the near side of the first shell that a ray from the point meets."""
        a, b, c, d = np.moveaxis(self._corners - point, 1, 0)
        nearest, space = np.inf, None
        for triangle in ((a, b, c), (a, c, d)):
            turns = np.array([np.cross(triangle[at - 1], triangle[at]) @ ray for at in range(3)])
            facing = turns.sum(axis=0)
            (hit,) = np.nonzero((turns * facing >= 0).all(axis=0) & (facing != 0))
            distance = (np.cross(triangle[0][hit], triangle[1][hit]) * triangle[2][hit]).sum(axis=1) / facing[hit]
            if (np.abs(distance) < ON_PLATE).any():
                raise ModelError(f"The point {_place(point)} lies on a plate.", "Move it into the tank.")
            distance[distance < 0] = np.inf
            if distance.min(initial=np.inf) < nearest:
                shell, nearest = hit[distance.argmin()], distance.min()
                space = int(self._spaces.of_side[shell, int(facing[shell] > 0)])
        return space

    def _nearest_opening(self, space: int | None, point: Array) -> str:
        """The end of a sentence: the nearest free edge in a space, if it has one."""
        edges = self._spaces.free_edges[self._spaces.of_side[self._spaces.free_shells, 0] == space]
        middles = self.mesh.nodes[edges].mean(axis=1)
        if not len(middles):
            return ""
        return f", past the free edge at {_place(middles[np.linalg.norm(middles - point, axis=1).argmin()])}"

    @cached_property
    def _corners(self) -> Array:
        return self.mesh.corners

    @cached_property
    def _spaces(self) -> Spaces:
        return spaces(self.mesh)

    @cached_property
    def _volumes(self) -> Array:
        triangles = geometry.fan(self._corners)
        of_triangles = triangles[..., 2].mean(axis=1) * geometry.triangle_area_vectors(triangles)[:, 2]
        return self._spaces.volumes(of_triangles.reshape(-1, 4).sum(axis=1))

    @cached_property
    def _is_closed(self) -> Array:
        return self._volumes < -1e-9 * np.abs(self._volumes).max()

    @cached_property
    def _extents(self) -> tuple[Array, Array]:
        """The least and the greatest coordinates (space, 3)."""
        low, high = np.full((2, len(self._volumes), 3), np.array([np.inf, -np.inf])[:, None, None])
        for side in self._spaces.of_side.T:
            np.minimum.at(low, side, self._corners.min(axis=1))
            np.maximum.at(high, side, self._corners.max(axis=1))
        return low, high


def _place(point: Array) -> list[float]:
    return list((point.round(2) + 0.0).tolist())
