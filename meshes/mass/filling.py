"""Filling a tank: its liquid's level, mass, free surface and sloshing, and its pressure's forces on the nodes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import constants
from scipy.optimize import brentq

from hullfatigue.meshes import geometry
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import COINCIDENT, Array
from hullfatigue.meshes.mass.liquids import Liquids
from hullfatigue.meshes.mass.masses import shares_with_means
from hullfatigue.meshes.mass.tanks import Tank

UP_CROSS = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 0]])  # times a vector, it gives z × that vector


def filled(nodes: Array, tank: Tank, index: int, fill: float, density: float, carriers: Array) -> Liquids:
    """To a share of its capacity, level in ship axes. `carriers` (node,) weighs the nodes that may take mass."""
    triangles = geometry.fan_with_shapes(nodes[tank.walls])
    bottom, top = triangles[..., 2].min(), triangles[..., 2].max()
    level = top + COINCIDENT
    if fill < 1:
        level = brentq(lambda z: _Wetted(triangles, z).volume - fill * tank.capacity, bottom, top, xtol=COINCIDENT)
    wetted = _Wetted(triangles, level)
    mass = density * wetted.volume

    reference, second_moments, sloshing = np.array([*wetted.centre[:2], top]), np.zeros((3, 3)), np.full(2, np.inf)
    if fill < 1:
        reference, second_moments = wetted.surface_centre, wetted.surface_moments
        wavenumbers = np.pi / np.sqrt(12 * np.diag(second_moments)[:2] / wetted.surface_area)
        sloshing = np.sqrt(constants.g * wavenumbers * np.tanh(wavenumbers * wetted.volume / wetted.surface_area))

    wet_walls, wall = np.unique(wetted.clipped.parents // 4, return_inverse=True)
    wall_node = tank.walls[wet_walls].ravel()
    heads = np.einsum("tpc,tpj->tcj", wetted.points[..., 3:], wetted.points[..., :3] - reference) / 3
    wall_force = np.zeros((len(wall_node), 3, 3))
    np.add.at(
        wall_force, 4 * wall[:, None] + np.arange(4), density * wetted.areas[:, None, :, None] * heads[:, :, None]
    )
    return Liquids(
        tank=np.array([index]),
        mass=np.array([mass]),
        centre=wetted.centre[None],
        surface_moment=density * (UP_CROSS @ second_moments)[None],
        sloshing=sloshing[None],
        frozen=mass * _shares(nodes, np.unique(wall_node), carriers, wetted.centre),
        wall_shell=tank.shells[wet_walls].repeat(4),
        wall_node=wall_node,
        wall_liquid=np.zeros(len(wall_node), int),
        wall_force=wall_force,
    )


def _shares(nodes: Array, wall_node: Array, carriers: Array, centre: Array) -> Array:
    """Of the liquid's mass on the walls, with its own centre: where frames and bulkheads meet them, if that will do."""
    shares = np.zeros(len(nodes))
    for weights in (carriers[wall_node], np.ones(len(wall_node))):
        if (found := shares_with_means(weights, nodes[wall_node], centre)) is not None:
            shares[wall_node] = found
            return shares
    raise ModelError("The liquid is too shallow for the elements of its tank.", "Fill it more, or leave it empty.")


@dataclass(frozen=True, eq=False)
class _Wetted:
    """The walls below a level. Integrals over the liquid and its surface follow by the divergence theorem."""

    triangles: Array  # (n, 3, 7), with normals out of the tank
    level: float

    @cached_property
    def clipped(self) -> geometry.ClippedTriangles:
        return geometry.clip_triangles(self.triangles, self.level - self.triangles[..., 2])

    @cached_property
    def areas(self) -> Array:
        return geometry.triangle_area_vectors(self.clipped.triangles)

    @cached_property
    def points(self) -> Array:
        return geometry.mid_sides(self.clipped.triangles)

    @property
    def volume(self) -> float:
        return float(self._over_plan(self._depth))

    @cached_property
    def centre(self) -> Array:
        middles = self.points[..., :3] + np.multiply.outer(self._depth / 2, [0, 0, 1])
        return self._over_plan(self._depth[..., None] * middles) / self.volume

    @property
    def surface_area(self) -> float:
        return float(self._over_plan(np.ones_like(self._depth)))

    @property
    def surface_centre(self) -> Array:
        return np.array([*self._over_plan(self.points[..., :2]) / self.surface_area, self.level])

    @property
    def surface_moments(self) -> Array:
        """The second moments (3, 3) of its area about its centre, m⁴."""
        arms = (self.points[..., :3] - self.surface_centre) * [1, 1, 0]
        return self._over_plan(arms[..., None] * arms[..., None, :])

    @property
    def _depth(self) -> Array:
        return self.level - self.points[..., 2]

    def _over_plan(self, values: Array) -> Array:
        """Of values (triangle, point, ...). Walls that face down count as positive."""
        return np.tensordot(-self.areas[:, 2], values.mean(axis=1), 1)
