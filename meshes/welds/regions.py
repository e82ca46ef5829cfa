"""The part of a ship's mesh round a joint, in a form that its mirror image and its repeats share."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.spatial import cKDTree

from hullfatigue.meshes import geometry
from hullfatigue.meshes.details import gussets
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.beam_geometry import beam_geometry
from hullfatigue.meshes.structure.fe_mesh import FEMesh

# Of a region from its joint, in typical elements. A joint is softer in a fine mesh, so a near rim relieves it.
REACH = 5
LEAST_REACH = 40  # in thicknesses of the plating at the joint
ROUNDING_REACH = 3  # further, in the radii of any rounding, which stiffens the corner
GRID = 1e-4  # m, to which places are rounded
FINE_GRID = 1e-5  # likewise thicknesses, offsets and the logarithms of section properties
_OFF_TIES = 0.4567  # of the grid; round dimensions would lie exactly midway between two of its points


class Rounding(NamedTuple):
    """A corner that is cut to a radius. If the ship's mesh has it sharp, the radius is built into its sub-model."""

    point: Array  # (3,)
    legs: Array  # (2, 3), from there to each toe


@dataclass(frozen=True, eq=False)
class Region:
    """Its origin is the joint. Its elements' ids count from 1, and its materials are rows of the ship's."""

    mesh: FEMesh
    joint: int  # a node
    is_rim: Array  # (node,): the ship's plating goes on beyond it
    rounding: Array  # (leg, 3): from the joint to each toe of a corner radius that the mesh lacks; or none

    @cached_property
    def digest(self) -> bytes:
        """Of its content."""
        content = hashlib.sha256()
        for values in (*(getattr(self.mesh, each.name) for each in fields(self.mesh)), self.is_rim, self.rounding):
            content.update(repr(values.shape).encode() + np.ascontiguousarray(values).tobytes())
        return content.digest()


@dataclass(frozen=True, eq=False)
class Placement:
    """Where a region lies in the ship."""

    origin: Array
    mirror: Array  # (3,): the signs that turn its axes into the ship's
    nodes: Array  # the ship's number of each of its nodes
    shells: Array  # likewise
    beams: Array  # likewise
    facing: Array  # (shell,): 1 where the normals agree, and −1 where they are opposite

    @property
    def dof_signs(self) -> Array:
        return np.tile(np.concatenate([self.mirror, self.mirror * self.mirror.prod()]), len(self.nodes))

    def dof_columns(self, values: Array, dofs: int) -> csr_array:
        """From (row, dof of the region) to (row, dof of the ship)."""
        entries = coo_array(values * self.dof_signs)
        columns = 6 * self.nodes[entries.col // 6] + entries.col % 6
        return csr_array((entries.data, (entries.row, columns)), (len(values), dofs))

    def shell_columns(self, values: Array, shells: int) -> csr_array:
        """From (row, shell of the region) to (row, shell of the ship)."""
        entries = coo_array(values * self.facing)
        return csr_array((entries.data, (entries.row, self.shells[entries.col])), (len(values), shells))

    def in_ship(self, mesh: FEMesh) -> FEMesh:
        """A mesh of the region, moved to its place."""
        turned = mesh.mirrored() if self.mirror[1] < 0 else mesh
        return replace(turned, nodes=turned.nodes + self.origin)

    def of_ship(self, displacements: Array, pressures: Array) -> tuple[Array, Array]:
        """The region's own displacements (dofs, case) and pressures (shell, case), from the ship's."""
        at_nodes = displacements.reshape(-1, 6, displacements.shape[1])[self.nodes].reshape(6 * len(self.nodes), -1)
        at_nodes *= self.dof_signs[:, None]
        return at_nodes, self.facing[:, None] * pressures[self.shells]


@dataclass(frozen=True, eq=False)
class Regions:
    """Cuts them from one mesh."""

    mesh: FEMesh
    roundings: Sequence[Rounding] = ()

    def around(self, node: int, reach: float = 0.0) -> tuple[Region, Placement]:
        """It reaches at least so far, in m."""
        mesh, origin = self._rounded, self.mesh.nodes[node]
        at_joint = self._shells_at[[node]].indices
        longest = np.linalg.norm(mesh.nodes[mesh.shells[at_joint]] - origin, axis=2).max()
        legs = next((each.legs for each in self.roundings if np.allclose(each.point, origin)), np.empty((0, 3)))
        legs = legs[:0] if (self.mesh.zone[at_joint] == gussets.ZONE).any() else legs
        reach = max(reach, REACH * self._typical_size, 1.5 * longest, LEAST_REACH * mesh.thickness[at_joint].max())
        reach += ROUNDING_REACH * np.linalg.norm(legs, axis=1).max(initial=0)
        within = self._tree.query_ball_point(origin, reach)
        shells = np.unique(self._shells_at[within].indices)
        nodes = np.union1d(mesh.shells[shells], mesh.beams[self._beams_at[[node]].indices])
        beams = np.unique(self._beams_at[nodes].indices)
        beams = beams[np.isin(mesh.beams[beams], nodes).all(axis=1)]

        mirror = geometry.MIRROR if origin[1] < -GRID else np.ones(3)
        points = _on_grid((mesh.nodes[nodes] - origin) * mirror, GRID)
        order = np.lexsort(points.T)
        number = np.argsort(order)
        part = mesh.take(shells, beams)
        part = replace(
            part,
            nodes=points[order] * mirror,
            shells=number[np.searchsorted(nodes, part.shells)],
            beams=number[np.searchsorted(nodes, part.beams)],
        )
        part, shell_order, beam_order, facing = _in_order(part.mirrored() if mirror[1] < 0 else part)
        nodes = nodes[order]
        distance = np.linalg.norm(part.nodes, axis=1)
        is_rim = distance > min(reach, 0.99 * distance.max())  # a small model may lie wholly within reach
        is_rim |= ~np.isin(nodes, within)  # rounding may have brought a node just inside, without all its shells
        region = Region(part, int(np.flatnonzero(nodes == node)[0]), is_rim, _on_grid(legs * mirror))
        return region, Placement(origin, mirror, nodes, shells[shell_order], beams[beam_order], facing)

    @cached_property
    def _rounded(self) -> FEMesh:
        """With nothing but what decides the stiffness, said in one way, whoever wrote the model."""
        mesh = self.mesh
        axes, _, offsets = beam_geometry(mesh)
        with np.errstate(divide="ignore"):
            sections = np.exp(_on_grid(np.log(mesh.beam_section[:, :-1])))
        return replace(
            mesh,
            thickness=_on_grid(mesh.thickness),
            zone=np.zeros_like(mesh.zone),
            skin=np.zeros_like(mesh.skin),
            beam_up=_symmetrically_on_grid(axes[:, 2]),
            beam_section=np.pad(sections, ((0, 0), (0, 1))),
            beam_links=_symmetrically_on_grid(offsets),
            beam_asymmetry=np.zeros_like(mesh.beam_asymmetry),
            beam_zone=np.zeros_like(mesh.beam_zone),
            beam_role=np.zeros_like(mesh.beam_role),
        )

    @cached_property
    def _typical_size(self) -> float:
        """Half of the plating is in larger elements."""
        areas = np.sort(geometry.areas(self.mesh.corners))
        return float(np.sqrt(areas[np.searchsorted(np.cumsum(areas), areas.sum() / 2)]).round(3))

    @cached_property
    def _tree(self) -> cKDTree:
        return cKDTree(self.mesh.nodes)

    @cached_property
    def _shells_at(self) -> csr_array:
        return geometry.incidence(self.mesh.shells, len(self.mesh.nodes))

    @cached_property
    def _beams_at(self) -> csr_array:
        return geometry.incidence(self.mesh.beams, len(self.mesh.nodes))


def _on_grid(values: Array, grid: float = FINE_GRID) -> Array:
    return np.floor(values / grid + _OFF_TIES) * grid + 0.0


def _symmetrically_on_grid(values: Array) -> Array:
    return np.sign(values) * _on_grid(np.abs(values)) + 0.0


def _in_order(mesh: FEMesh) -> tuple[FEMesh, Array, Array, Array]:
    """With its elements, and their nodes, in an order that follows from the nodes' numbers.

    Also the earlier number of each shell and beam, and whether each shell's normal was kept (1) or reversed (−1).
    """
    corners = np.where(mesh.is_triangle, 3, 4)[:, None]
    ring = (mesh.shells.argmin(axis=1)[:, None] + np.minimum(np.arange(4), corners - 1)) % corners
    mesh = replace(mesh, shells=np.take_along_axis(mesh.shells, ring, axis=1))
    is_reversed = mesh.shells[:, 1] > mesh.shells[:, 3]
    mesh = mesh.with_normals_reversed(is_reversed)

    is_turned = (mesh.beams[:, :1] > mesh.beams[:, 1:]).ravel()
    turned = {
        "beams": mesh.beams[:, ::-1],
        "beam_links": mesh.beam_links[:, ::-1],
        "beam_pins": np.roll(mesh.beam_pins, 6, axis=1),
        "beam_shear_centre": mesh.beam_shear_centre * [-1, 1],
    }
    mesh = replace(mesh, **{name: np.where(is_turned, new.T, getattr(mesh, name).T).T for name, new in turned.items()})

    shell_order, beam_order = np.lexsort(mesh.shells.T), np.lexsort(mesh.beams.T)
    mesh = mesh.take(shell_order, beam_order)
    first_axis = np.abs(mesh.beam_up).argmax(axis=1)[:, None]
    up_sign = np.sign(np.take_along_axis(mesh.beam_up, first_axis, axis=1))
    mesh = replace(
        mesh,
        nodes=mesh.nodes + 0.0,
        shell_id=1 + np.arange(len(mesh.shells)),
        shell_offset=mesh.shell_offset + 0.0,
        beam_id=1 + np.arange(len(mesh.beams)),
        beam_up=mesh.beam_up * up_sign + 0.0,
        beam_shear_centre=mesh.beam_shear_centre * up_sign + 0.0,
    )
    return mesh, shell_order, beam_order, np.where(is_reversed[shell_order], -1.0, 1.0)
