"""The structural model in one loading condition: nodal forces, and influences of the loads."""

from dataclasses import dataclass, replace
from functools import cached_property

from scipy.sparse import csr_array

from hullfatigue.fem.solver import InertiaRelief, Solver, mass_diagonal, rigid_modes
from hullfatigue.loads.pressure_map import pressure_map
from hullfatigue.loads.terms import Influence, Loads
from hullfatigue.loads.wetting import SideShell, side_shell
from hullfatigue.meshes.fe_mesh import FEMesh
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.mass import Masses
from hullfatigue.meshes.panels import PanelMesh
from hullfatigue.meshes.waterline import Waterline


@dataclass(frozen=True, eq=False)
class Afloat:
    """The mesh and its dof vectors are in ship axes; masses, panels and loads in water axes."""

    mesh: FEMesh
    waterline: Waterline
    masses: Masses  # one at each node
    panels: PanelMesh

    def resultant(self) -> Influence:
        """The force and moment about the centre of gravity."""
        return self._work(self._rigid_modes)

    def influence(self, supported_solutions: Array) -> Influence:
        """Of read-outs that rigid motion leaves at zero, given K⁻¹c (dofs, read-out) on the supports."""
        return self._work(_turned(self._relief.elastic(supported_solutions), self.waterline.rotation))

    def side_shell(self, supported_solutions: Array) -> SideShell:
        """As `influence`, for pressure on each shell of the side."""
        solutions = _turned(self._relief.elastic(supported_solutions), self.waterline.rotation)
        return side_shell(replace(self.mesh, nodes=self.masses.points), self.panels, solutions)

    def displacements(self, structure: Solver, loads: Loads) -> Array:
        """(dofs, case), by solving each case."""
        return self._relief.solve(structure, self.forces(loads))

    def forces(self, loads: Loads) -> Array:
        """(dofs, case)."""
        forces = self._pressure_map @ loads.pressure.T + self._field_forces @ loads.field.T
        return _turned(forces, self.waterline.rotation.T)

    def _work(self, displacements: Array) -> Influence:
        return Influence((self._pressure_map.T @ displacements).T, displacements.T @ self._field_forces)

    @cached_property
    def _pressure_map(self) -> csr_array:
        return pressure_map(replace(self.mesh, nodes=self.masses.points), self.panels)

    @cached_property
    def _rigid_modes(self) -> Array:
        return rigid_modes(self.masses.points, self.masses.centre)

    @cached_property
    def _field_forces(self) -> Array:
        return mass_diagonal(self.masses.mass)[:, None] * self._rigid_modes

    @cached_property
    def _relief(self) -> InertiaRelief:
        return InertiaRelief(self.mesh.nodes, self.masses.mass)


def _turned(vectors: Array, rotation: Array) -> Array:
    return (rotation @ vectors.reshape(len(vectors) // 3, 3, -1)).reshape(vectors.shape) if vectors.size else vectors
