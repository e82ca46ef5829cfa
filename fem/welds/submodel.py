"""A joint's t × t sub-model, driven by the coarse model's displacements and by its own pressure.

Its rim follows the coarse model. Within, it carries whatever loads hold the coarse region in its displaced shape,
with the pressure among them moved onto the fine shells. One adjoint solve for each reading makes that reading a
linear function of the coarse displacements and pressures.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array, eye_array

from hullfatigue.fem.assembly import node_dofs, stiffness_matrix
from hullfatigue.fem.element_loads import unit_pressure_loads
from hullfatigue.fem.elements.shell import is_misshapen
from hullfatigue.fem.factor import Factor
from hullfatigue.fem.material import Material
from hullfatigue.fem.point_stress import Samples, sampled_stress
from hullfatigue.fem.readout import hot_spot_readout
from hullfatigue.fem.solver import rigid_modes
from hullfatigue.fem.stress import MPA
from hullfatigue.fem.welds.joint_readings import FILLET_LEG, joint_readings
from hullfatigue.fem.welds.readings import Readings, WeldInfluences
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.details.refine import Grading
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import Array, unit
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.regions import Region
from hullfatigue.meshes.welds.sub_mesh import GRADING, SubMesh, sub_mesh, with_own_zone
from hullfatigue.meshes.welds.ties import Ties

ON_LINE = 1e-4  # m
SHELL_FACTORS = ("bending_ratio", "shear_factor")


@dataclass(frozen=True, eq=False)
class SubModel:
    region: Region
    material: Material
    fine: SubMesh
    leg: float  # of its fillets, over the plate's thickness

    @classmethod
    def of(cls, region: Region, material: Material, leg: float = FILLET_LEG, grading: Grading = GRADING) -> "SubModel":
        """A beam's material says nothing of how shells bend, so those made from it are solid plates."""
        if np.ndim(material.bending_ratio):
            of_beams = ~np.isin(np.arange(len(material.bending_ratio)), region.mesh.shell_material)
            solid = {
                name: np.where(of_beams, getattr(Material, name), getattr(material, name)) for name in SHELL_FACTORS
            }
            material = replace(material, **solid)
        fine = sub_mesh(region, grading)
        if is_misshapen(fine.mesh.corners).any():
            raise ModelError("Its fine mesh has a folded element.", "Mend the shells or the stiffeners there.")
        return cls(region, material, fine, leg)

    def influences(self) -> WeldInfluences:
        """In the region's axes, and for its own dofs and shells."""
        return WeldInfluences(self._read[0], *self._of_coarse_model(self._rows, self.adjoints))

    def of_rim_and_loads(self) -> Array:
        """(reading, dof of the region): for a unit displacement of a dof on the rim, or a unit load on any other."""
        return self._on_rim(self._rows, self.adjoints) + (self._spread.T @ self.adjoints).T

    @property
    def samples(self) -> Samples:
        return self._read[1]

    @cached_property
    def adjoints(self) -> Array:
        """(fine dofs, reading): the stress in MPa for a unit load on each dof."""
        return self._adjoints(self._rows)

    def at_hot_spot(self, spot: HotSpot, mirror: Array) -> tuple[Array, Array]:
        """A named hot spot's read-outs, of the region's displacements and of its pressures, as in `influences`."""
        rows = csr_array(self.hot_spot_rows(spot, mirror).reshape(-1, self.fine.mesh.dofs))
        return self._of_coarse_model(rows, self._adjoints(rows))

    def hot_spot_rows(self, spot: HotSpot, mirror: Array, at: float = 0.0) -> Array:
        """As `hot_spot_readout`, in MPa and on the fine mesh."""
        in_region = replace(spot, point=np.zeros(3), direction=spot.direction * mirror, normal=spot.normal * mirror)
        mesh, own = with_own_zone(self.fine.mesh, in_region)
        return hot_spot_readout(mesh, self.material, own, at) / MPA

    def rows_at(self, at: float) -> csr_array:
        """(reading, fine dofs), MPa, with `at` as in `joint_readings`."""
        readings, samples = joint_readings(self.fine, self.material, self.leg, at)
        return sampled_stress(self.fine.mesh, self.material, samples, len(readings)) / MPA

    def displacements(self, coarse: Array, pressure: Array) -> Array:
        """(fine dofs, case), from the region's displacements (dofs, case) and pressures (shell, case), all real."""
        others = self._coarse_stiffness @ coarse - unit_pressure_loads(self.region.mesh) @ pressure
        loads = self._spread @ others + self._fine_pressure @ pressure - self._rim_forces @ coarse
        return self._rim @ coarse + self._inner @ self._factor.solve(self._inner.T @ loads)

    @cached_property
    def _read(self) -> tuple[Readings, Samples]:
        return joint_readings(self.fine, self.material, self.leg)

    @cached_property
    def _rows(self) -> csr_array:
        return sampled_stress(self.fine.mesh, self.material, self.samples, len(self._read[0])) / MPA

    def _adjoints(self, rows: csr_array) -> Array:
        return self._inner @ self._factor.solve((rows @ self._inner).toarray().T)

    def _on_rim(self, rows: csr_array, adjoints: Array) -> Array:
        return (rows @ self._rim).toarray() - (self._rim_forces.T @ adjoints).T

    def _of_coarse_model(self, rows: csr_array, adjoints: Array) -> tuple[Array, Array]:
        """The two matrices of WeldInfluences, for stresses that are rows on the fine mesh's displacements."""
        on_coarse_nodes = self._spread.T @ adjoints
        of_displacement = self._on_rim(rows, adjoints) + (self._coarse_stiffness @ on_coarse_nodes).T
        of_fine_pressure = (self._fine_pressure.T @ adjoints).T
        of_lumped_pressure = (unit_pressure_loads(self.region.mesh).T @ on_coarse_nodes).T
        return of_displacement, of_fine_pressure - of_lumped_pressure

    @cached_property
    def _tied(self) -> csr_array:
        return _tie_matrix(self.fine.mesh, self.fine.ties)

    @cached_property
    def _is_rim(self) -> Array:
        """By dof of the region."""
        return self.region.is_rim.repeat(6)

    @cached_property
    def _rim(self) -> csr_array:
        """(fine dofs, dofs of the region): how the rim moves the fine mesh, if all else is held."""
        return csr_array(self._tied[:, : len(self._is_rim)] @ diags_array(self._is_rim * 1.0))

    @cached_property
    def _inner(self) -> csr_array:
        """(fine dofs, unknowns)."""
        fixed = np.r_[np.flatnonzero(self.region.is_rim), self.fine.ties.node]
        return self._tied[:, np.setdiff1d(np.arange(self.fine.mesh.dofs), node_dofs(fixed))]

    @cached_property
    def _stiffness(self) -> csr_array:
        return stiffness_matrix(self.fine.mesh, self.material)

    @cached_property
    def _rim_forces(self) -> csr_array:
        return self._stiffness @ self._rim

    @cached_property
    def _factor(self) -> Factor:
        return Factor(csr_array(self._inner.T) @ (self._stiffness @ self._inner))

    @cached_property
    def _coarse_stiffness(self) -> csr_array:
        return stiffness_matrix(self.region.mesh, self.material)

    @cached_property
    def _fine_pressure(self) -> csr_array:
        """(fine dofs, shell of the region)."""
        parent = self.fine.mesh.shell_id - 1
        (plating,) = np.nonzero(parent >= 0)
        shape = len(parent), len(self.region.mesh.shells)
        within = csr_array((np.ones(len(plating)), (plating, parent[plating])), shape)
        return unit_pressure_loads(self.fine.mesh) @ within

    @cached_property
    def _spread(self) -> csr_array:
        """(fine dofs, dofs of the region): a load stays on its node, but the joint's is shared along its lines."""
        mesh, joint = self.fine.mesh, self.fine.joint
        arms, shares = mesh.nodes - mesh.nodes[joint], np.eye(1, len(mesh.nodes), joint)[0] * 1e-12
        for span in arms[self.fine.hard_lines]:
            along, length = arms @ unit(span), np.linalg.norm(span)
            is_on = np.linalg.norm(arms - np.outer(along, unit(span)), axis=1) < ON_LINE
            (nodes,) = np.nonzero(is_on & (along > -ON_LINE) & (along < length + ON_LINE))
            nodes = nodes[np.argsort(along[nodes])]
            shares[nodes] += np.convolve(np.diff(along[nodes]), [0.5, 0.5]) * (1 - along[nodes] / length).clip(0)
        (loaded,) = np.nonzero(shares)
        entries = (shares[loaded] / shares.sum()).repeat(6)
        places = node_dofs(loaded), np.tile(node_dofs(np.array([joint])), len(loaded))
        shape = mesh.dofs, len(self._is_rim)
        stays = ~self._is_rim & (np.arange(shape[1]) // 6 != joint)
        return csr_array(coo_array((entries, places), shape) + eye_array(*shape) @ diags_array(stays * 1.0))


def _tie_matrix(mesh: FEMesh, ties: Ties) -> csr_array:
    """(dofs, dofs): the motion of every node from that of those that are not tied."""
    # Weights alone would leave out the turn of the little gap between a node and the surface that it follows.
    gaps = mesh.nodes[ties.node] - np.einsum("tm,tmk->tk", ties.weights, mesh.nodes[ties.masters])
    links = rigid_modes(gaps, np.zeros(3)).reshape(-1, 6, 6)
    blocks = ties.weights[:, :, None, None] * links[:, None]
    rows, columns = np.broadcast_arrays(
        node_dofs(ties.node[:, None])[:, None, :, None], node_dofs(ties.masters[..., None])[:, :, None]
    )
    is_tied = np.isin(np.arange(mesh.dofs) // 6, ties.node)
    step = csr_array((blocks.ravel(), (rows.ravel(), columns.ravel())), (mesh.dofs, mesh.dofs))
    step = csr_array(step + diags_array(~is_tied * 1.0))
    step.eliminate_zeros()
    while is_tied[step.indices].any():  # a strip may be tied to another, where that is tied too
        step = step @ step
    return step
