"""The edges of a mesh's shells: where plates meet, end or carry a beam, and the panels between those lines."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array, unit
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.continuity import NONE, continuations, linked_groups

SAME_THICKNESS = 1e-5  # m


@dataclass(frozen=True, eq=False)
class Plating:
    """A side is one shell's share in one edge."""

    mesh: FEMesh
    edges: Array  # (edge, 2) nodes, the lower first
    edge: Array  # (side,)
    shell: Array  # (side,)
    corner: Array  # (side,): that of its shell, from 0 to 3, at which it starts

    @classmethod
    def of(cls, mesh: FEMesh) -> "Plating":
        ends = np.sort(geometry.face_edges(mesh.shells))
        shell, corner = np.nonzero(ends[..., 0] != ends[..., 1])
        keys, edge = np.unique(ends[shell, corner] @ [len(mesh.nodes), 1], return_inverse=True)
        return cls(mesh, np.column_stack(np.divmod(keys, len(mesh.nodes))), edge, shell, corner)

    @cached_property
    def normals(self) -> Array:
        """(shell, 3)."""
        return unit(geometry.area_vectors(self.mesh.corners))

    @cached_property
    def areas(self) -> Array:
        return geometry.areas(self.mesh.corners)

    @cached_property
    def spans(self) -> Array:
        """(edge, 3), from its first node to its second."""
        return self.mesh.nodes[self.edges[:, 1]] - self.mesh.nodes[self.edges[:, 0]]

    @cached_property
    def middles(self) -> Array:
        """(edge, 3)."""
        return self.mesh.nodes[self.edges].mean(axis=1)

    @cached_property
    def inward(self) -> Array:
        """(side, 3): square to the edge, into the shell."""
        start, end = (self.mesh.nodes[self.mesh.shells[self.shell, (self.corner + at) % 4]] for at in (0, 1))
        return unit(np.cross(self.normals[self.shell], end - start))

    @cached_property
    def onward(self) -> Array:
        """(side,): the side of the shell in which the plate carries on across the edge, or NONE."""
        number = np.full((len(self.mesh.shells), 4), NONE)
        number[self.shell, self.corner] = np.arange(len(self.shell))
        opposite = np.where(self.mesh.is_triangle[self.shell], 3 * (self.corner != 3), (self.corner + 2) % 4)
        return continuations(self.edge, self.inward, number[self.shell, opposite])

    @cached_property
    def shell_count(self) -> Array:
        """(edge,)."""
        return np.bincount(self.edge)

    @cached_property
    def beam_edge(self) -> Array:
        """(beam,): the edge that it lies along, or NONE."""
        key = [len(self.mesh.nodes), 1]
        known, wanted = self.edges @ key, np.sort(self.mesh.beams) @ key
        at = np.searchsorted(known, wanted).clip(max=len(known) - 1)
        return np.where(known[at] == wanted, at, NONE)

    @cached_property
    def beside_beams(self) -> tuple[Array, Array]:
        """Every pair of a beam and a side that lies along it."""
        (on_plating,) = np.nonzero(self.beam_edge != NONE)
        sides = csr_array((np.ones(len(self.edge)), (self.edge, np.arange(len(self.edge)))))
        beam, side = sides[self.beam_edge[on_plating]].nonzero()
        return on_plating[beam], side

    @cached_property
    def has_beam(self) -> Array:
        return np.isin(np.arange(len(self.edges)), self.beam_edge)

    @cached_property
    def is_free(self) -> Array:
        """(edge,): of one shell alone, with or without a flange."""
        return self.shell_count == 1

    @cached_property
    def is_bare(self) -> Array:
        """(edge,): free, and with no flange."""
        return self.is_free & ~self.has_beam

    @cached_property
    def is_junction(self) -> Array:
        """(edge,): where plates meet at an angle."""
        return (self.shell_count > 2) | (self._on_any_side(self.onward == NONE) & ~self.is_free)

    @cached_property
    def is_butt(self) -> Array:
        """(edge,): where a plate changes its thickness."""
        thickness = self.mesh.thickness[self.shell]
        return self._on_any_side((self.onward != NONE) & (np.abs(thickness - thickness[self.onward]) > SAME_THICKNESS))

    @cached_property
    def is_support(self) -> Array:
        """(edge,): those that bound the panels."""
        return self.is_junction | self.has_beam

    @cached_property
    def panel(self) -> Array:
        """(shell,): the field of plating, between stiffeners and other plates, that each lies in."""
        within = (self.onward != NONE) & ~self.is_support[self.edge]
        return linked_groups(len(self.mesh.shells), self.shell[within], self.shell[self.onward[within]])

    def panel_extent(self, shells: Array, directions: Array) -> Array:
        """Of the panel of each shell (n,) in a direction (n, 3): that of a rectangle with its second moments, in m."""
        return np.sqrt(12 * np.einsum("ni,nij,nj->n", directions, self._spread[self.panel[shells]], directions))

    def panel_means(self, shells: Array) -> csr_array:
        """(n, shell): the mean over each one's panel of a pressure, which is positive against a shell's normal."""
        count = len(self.panel)
        any_normal = self.normals[np.unique(self.panel, return_index=True)[1]]
        facing = np.where((self.normals * any_normal[self.panel]).sum(axis=1) < 0, -1.0, 1.0)
        shares = self.areas / np.bincount(self.panel, self.areas)[self.panel]
        means = csr_array((facing * shares, (self.panel, np.arange(count))))
        return csr_array(means[self.panel[shells]].multiply(facing[shells, None]))

    @cached_property
    def _spread(self) -> Array:
        """(panel, 3, 3): the covariance of position over its area."""
        triangles = geometry.fan(self.mesh.corners)
        points = geometry.mid_sides(triangles).reshape(-1, 3)
        weights = geometry.triangle_areas(triangles).repeat(3)
        panel = self.panel.repeat(12)
        mean = csr_array((weights / np.bincount(panel, weights)[panel], (panel, np.arange(len(panel)))))
        arms = points - (mean @ points)[panel]
        return np.stack([mean @ (arms * arms[:, [axis]]) for axis in range(3)], axis=1)

    def _on_any_side(self, marked: Array) -> Array:
        return np.bincount(self.edge, marked) > 0
