"""The structural model in one loading condition: nodal forces, and influences of the loads."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array, eye_array, issparse, kron

from hullfatigue.fem.element_loads import unit_pressure_loads
from hullfatigue.fem.solver import InertiaRelief, Solver, mass_diagonal, rigid_modes
from hullfatigue.loads.condition import FloatingCondition
from hullfatigue.loads.pressure_map import pressure_map
from hullfatigue.loads.terms import Influence, Loads
from hullfatigue.loads.wetting import SideShell, side_shell
from hullfatigue.meshes.geometry import Array, area_vectors
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.meshes.mass.masses import Masses
from hullfatigue.meshes.panels.panel_mesh import PanelMesh
from hullfatigue.meshes.structure.assembly import plates
from hullfatigue.meshes.structure.fe_mesh import FEMesh

COLUMNS = 48  # of dof vectors handled at once, which bounds the memory of their copies


@dataclass(frozen=True, eq=False)
class FloatingStructure:
    """The mesh and its dof vectors are in ship axes; masses, panels and loads in water axes."""

    mesh: FEMesh
    waterline: Waterline
    masses: Masses  # one at each node
    panels: PanelMesh
    pressure_map: csr_array  # nodal forces (dofs, panel) for a unit pressure on each panel
    other_fields: Array | None = None  # of force (dofs, field), after the six rigid ones

    @classmethod
    def of(cls, mesh: FEMesh, condition: FloatingCondition) -> "FloatingStructure":
        in_water_axes = replace(mesh, nodes=condition.masses.points)
        to_nodes = pressure_map(in_water_axes, condition.panels)
        return cls(mesh, condition.waterline, condition.masses, condition.panels, to_nodes)

    def resultant(self) -> Influence:
        """The force and moment about the centre of gravity."""
        return self.work(self._rigid_modes)

    def influence(self, supported_solutions: Array, of_shell_pressure: csr_array | None = None) -> Influence:
        """Of read-outs that rigid motion leaves at zero, given K⁻¹c (dofs, read-out) on the supports.

        They may also have a part (read-out, shell) that follows from the pressure on the shells directly.
        """
        parts = [self.work(self.to_water(block)) for block in self.elastic_blocks(supported_solutions)]
        of_pressure, of_field = (
            np.vstack([each.of_pressure for each in parts]),
            np.vstack([each.of_field for each in parts]),
        )
        if of_shell_pressure is not None and of_shell_pressure.nnz:
            of_pressure += (of_shell_pressure @ self.shell_pressures.of_pressure).toarray()
            of_field += of_shell_pressure @ self.shell_pressures.of_field
        return Influence(of_pressure, of_field)

    def elastic_blocks(self, displacements: Array) -> Iterator[Array]:
        """`elastic`, a few columns at a time."""
        for start in range(0, max(displacements.shape[1], 1), COLUMNS):
            yield self.elastic(displacements[:, start : start + COLUMNS])

    def side_shell(self, supported_solutions: Array, at_rest: PanelMesh) -> SideShell:
        """As `influence`, for pressure on each shell of the side. Its stations are on the panels `at_rest`."""
        solutions = self.to_water(self.elastic(supported_solutions))
        return side_shell(replace(self.mesh, nodes=self.masses.points), at_rest, solutions, self.panels)

    @cached_property
    def shell_pressures(self) -> Influence:
        """The mean pressure on each shell, of the sea and of liquids, against its normal."""
        corners = self.masses.points[self.mesh.shells]
        count, vectors = len(corners), area_vectors(corners)
        per_force = -vectors / (vectors**2).sum(axis=1, keepdims=True)
        apart = replace(plates(corners, 0.0), skin=self.mesh.skin)  # so that each shell's nodal forces are its own
        entries = np.tile(np.pad(per_force, ((0, 0), (0, 3))), 4).ravel()
        sums = csr_array((entries, np.arange(24 * count), 24 * np.arange(count + 1)))
        of_field = np.zeros((count, self._field_forces.shape[1]))
        if liquids := self.masses.liquids:
            on_corners = np.einsum("ek,ekf->ef", per_force[liquids.wall_shell], liquids.wall_forces(self.masses.centre))
            np.add.at(of_field[:, :6], liquids.wall_shell, on_corners)
        return Influence(sums @ pressure_map(apart, self.panels), of_field)

    def balanced(self, loads: Loads) -> Loads:
        """With the rigid field that leaves them no resultant."""
        resultant = self.resultant()
        relief = np.linalg.solve(resultant.of_field[:, :6], resultant(loads).T).T
        return Loads(loads.pressure, loads.field - np.pad(relief, ((0, 0), (0, loads.field.shape[1] - 6))))

    def displacements(self, structure: Solver, loads: Loads) -> Array:
        """(dofs, case), by solving each case."""
        return self._relief.solve(structure, self.forces(loads))

    def under_shell_pressures(self, structure: Solver, pressures: Array) -> Array:
        """Displacements (dofs, case), for pressures (shell, case) against the normals, with inertia relief."""
        return self._relief.solve(structure, self._unit_pressure_loads @ pressures)

    def forces(self, loads: Loads) -> Array:
        """(dofs, case)."""
        forces = self.pressure_map @ loads.pressure.T + self._field_forces @ loads.field.T
        return _turned(forces, self.waterline.rotation.T)

    def elastic(self, displacements: Array) -> Array:
        """Less the rigid motion of the masses."""
        return self._relief.elastic(displacements)

    def to_water(self, vectors: Any) -> Any:
        """Dof vectors, dense or sparse."""
        return kron(eye_array(2 * len(self.mesh.nodes)), self.waterline.rotation, "csr") @ vectors

    def work(self, displacements: Any) -> Influence:
        """Of the loads, on displacements (dofs, shape) in water axes, dense or sparse."""
        of_pressure = (self.pressure_map.T @ displacements).T
        return Influence(
            of_pressure.toarray() if issparse(of_pressure) else of_pressure, displacements.T @ self._field_forces
        )

    @cached_property
    def _unit_pressure_loads(self) -> csr_array:
        return unit_pressure_loads(self.mesh)

    @cached_property
    def _rigid_modes(self) -> Array:
        return rigid_modes(self.masses.points, self.masses.centre)

    @cached_property
    def _field_forces(self) -> Array:
        """Weight and inertia, and the pressure that they cause in tanks."""
        rigid = mass_diagonal(self.masses.solid)[:, None] * self._rigid_modes
        if liquids := self.masses.liquids:
            np.add.at(rigid, 6 * liquids.wall_node[:, None] + np.arange(3), liquids.wall_forces(self.masses.centre))
        return rigid if self.other_fields is None else np.hstack([rigid, self.other_fields])

    @cached_property
    def _relief(self) -> InertiaRelief:
        return InertiaRelief(self.mesh.nodes, _turned(self._field_forces[:, :6], self.waterline.rotation.T))


def _turned(vectors: Array, rotation: Array) -> Array:
    return (rotation @ vectors.reshape(len(vectors) // 3, 3, -1)).reshape(vectors.shape) if vectors.size else vectors
