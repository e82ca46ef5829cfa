"""A whole structural model: elements, materials, springs, rigid elements and point masses."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import block_diag, coo_array, csr_array, diags_array, eye_array, kron, sparray, vstack

from hullfatigue.fem.assembly import stiffness_matrix
from hullfatigue.fem.material import Material
from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.rigid import motion_at
from hullfatigue.meshes.structure.beam_geometry import beam_geometry
from hullfatigue.meshes.structure.fe_mesh import FEMesh


@dataclass(frozen=True, eq=False)
class Springs:
    """Each has the energy ½ stiffness × (stretch · u)²."""

    stretch: csr_array = field(default_factory=lambda: csr_array((0, 0)))  # (spring, dofs)
    stiffness: Array = field(default_factory=lambda: np.empty(0))
    ids: Array = field(default_factory=lambda: np.empty(0, int))


class NodalMass(NamedTuple):
    """Lumped masses, each (node,)."""

    structural: Array  # from the elements' density
    non_structural: Array  # spread over elements, and point masses


@dataclass(frozen=True, eq=False)
class Model:
    """Nodes may be appended to the mesh: what is not said of a node is zero, and it is free."""

    mesh: FEMesh
    material: Material
    node_ids: Array = field(default_factory=lambda: np.empty(0, int))  # in the user's deck
    point_mass: Array = field(default_factory=lambda: np.empty(0))  # at each node
    springs: Springs = field(default_factory=Springs)
    # Multipoint constraints, as u = matrix @ unknowns: (dofs, unknowns). The unknowns are the independent dofs.
    constraint_matrix: csr_array | None = None
    constraint_columns: Array = field(default_factory=lambda: np.empty(0, int))  # the dof of each column
    attachment_nodes: Array = field(default_factory=lambda: np.empty(0, int))  # of offset point masses

    @property
    def transformation(self) -> csr_array | None:
        """The constraint matrix (dofs, unknowns), extended to any appended nodes."""
        if self.constraint_matrix is None:
            return None
        return csr_array(
            block_diag([self.constraint_matrix, eye_array(self.mesh.dofs - self.constraint_matrix.shape[0])])
        )

    @property
    def independent_dofs(self) -> Array:
        """The dof number of each unknown, in its node's own axes: (unknowns,)."""
        first_appended = 0 if self.constraint_matrix is None else self.constraint_matrix.shape[0]
        return np.r_[self.constraint_columns, first_appended : self.mesh.dofs]

    @property
    def spring_extensions(self) -> csr_array:
        """Each spring's extension for unit displacements, (spring, dofs)."""
        given = self.springs.stretch
        return csr_array((given.data, given.indices, given.indptr), shape=(given.shape[0], self.mesh.dofs))

    def stiffness(self, loose_beams: bool = False) -> csr_array:
        """Of the elements and springs, before any constraint: (dofs, dofs)."""
        stiffness = stiffness_matrix(self.mesh, self.material, loose_beams)
        if not len(self.springs.ids):
            return stiffness
        extensions = self.spring_extensions
        return csr_array(stiffness + extensions.T @ diags_array(self.springs.stiffness) @ extensions)

    def nodal_mass(self) -> NodalMass:
        mesh = self.mesh
        shells, beams = self.material[mesh.shell_material], self.material[mesh.beam_material]
        lengths = beam_geometry(mesh).length
        beam_area = mesh.beam_section[:, 0]
        structural = mesh.lumped(shells.density * mesh.thickness, beams.density * beam_area, lengths)
        distributed = mesh.lumped(shells.added_mass, beams.added_mass, lengths)
        return NodalMass(structural, distributed + self._padded(self.point_mass))

    def spans(self, axis: int) -> Array:
        """The least and greatest coordinate (n, 2) of the nodes that each spring or rigid element joins."""
        parts = [self.spring_extensions]
        if (transformation := self.transformation) is not None:
            parts.append(csr_array(transformation.T))
        joins = csr_array(vstack(parts))  # a row for each spring or unknown, with the dofs that it involves
        joins.eliminate_zeros()
        counts = np.diff(joins.indptr)
        starts = joins.indptr[:-1][counts > 1]
        ends = starts + counts[counts > 1]
        # reduceat reduces between each bound and the next, so every second result is a row. The last needs padding.
        bounds = np.column_stack([starts, ends]).ravel()
        coordinates = np.append(self.mesh.nodes[joins.indices // 6, axis], 0)
        return np.column_stack([each.reduceat(coordinates, bounds)[::2] for each in (np.minimum, np.maximum)])

    def node_name(self, node: int) -> str:
        if node < len(self.node_ids) and self.node_ids[node]:
            return f"node {self.node_ids[node]}"
        return f"the node at {np.round(self.mesh.nodes[node], 2).tolist()}"

    def with_masses(self, hosts: Array, points: Array, mass: Array) -> Self:
        """With masses (n,) at points (n, 3), each on a rigid link from its node in `hosts` if it is not at it."""
        nodes = self.mesh.nodes
        is_offset = np.linalg.norm(points - nodes[hosts], axis=1) > geometry.COINCIDENT
        at_nodes = self._padded(self.point_mass) + np.bincount(hosts[~is_offset], mass[~is_offset], len(nodes))
        if not is_offset.any():
            return replace(self, point_mass=at_nodes)
        blocks = np.array(
            [motion_at(point, nodes[host]) for point, host in zip(points[is_offset], hosts[is_offset], strict=True)]
        )
        rows, columns = np.broadcast_arrays(
            np.arange(6 * len(blocks)).reshape(-1, 6, 1), 6 * hosts[is_offset, None, None] + np.arange(6)
        )
        arms = coo_array((blocks.ravel(), (rows.ravel(), columns.ravel())), shape=(6 * len(blocks), self.mesh.dofs))
        followed = self.with_followers(points[is_offset], arms)
        return replace(
            followed, point_mass=np.concatenate([at_nodes, mass[is_offset]]), attachment_nodes=hosts[is_offset]
        )

    def with_followers(self, points: Array, motions: sparray) -> Self:
        """With more nodes, at points (n, 3), whose dofs are `motions` (6 n, dofs) times those of the others."""
        transformation = eye_array(self.mesh.dofs) if self.constraint_matrix is None else self.transformation
        return replace(
            self,
            mesh=replace(self.mesh, nodes=np.concatenate([self.mesh.nodes, points])),
            constraint_matrix=csr_array(vstack([transformation, motions @ transformation])),
            constraint_columns=self.independent_dofs,
        )

    def converted(self, rotation: Array, origin: Array, length: float, force: float, mass: float) -> Self:
        """In other axes and units. Each factor is the size of the old unit in the new; `origin` is in the old."""
        mesh = self.mesh
        old = self.material
        to_new_point = length * rotation.T
        is_beam = np.isin(np.arange(np.size(old.density)), mesh.beam_material)
        stress = force / length**2
        to_new_dofs = np.kron(np.diag([length, 1]), rotation)
        each_node = eye_array(len(mesh.nodes))
        return replace(
            self,
            mesh=replace(
                mesh,
                nodes=(mesh.nodes - origin) @ to_new_point,
                thickness=length * mesh.thickness,
                shell_offset=length * mesh.shell_offset,
                beam_up=mesh.beam_up @ rotation.T,
                beam_section=mesh.beam_section * length ** np.array([2, 4, 4, 4, 2, 2, 1]),
                beam_links=mesh.beam_links @ to_new_point,
                beam_shear_centre=length * mesh.beam_shear_centre,
            ),
            material=replace(
                old,
                youngs_modulus=stress * old.youngs_modulus,
                shear_modulus=stress * old.shear_modulus,
                density=mass / length**3 * old.density,
                added_mass=mass / length ** np.where(is_beam, 1, 2) * old.added_mass,
            ),
            point_mass=mass * self.point_mass,
            springs=Springs(
                csr_array(self.spring_extensions @ kron(each_node, np.linalg.inv(to_new_dofs))),
                force * length * self.springs.stiffness,
                self.springs.ids,
            ),
            constraint_matrix=None
            if self.constraint_matrix is None
            else csr_array(kron(each_node, to_new_dofs) @ self.transformation),
            constraint_columns=self.constraint_columns if self.constraint_matrix is None else self.independent_dofs,
        )

    def _padded(self, values: Array) -> Array:
        return np.pad(values, (0, len(self.mesh.nodes) - len(values)))
