"""Static solutions, for a supported structure and for a free one."""

from functools import reduce
from operator import iadd

import numpy as np
from scipy.linalg import qr
from scipy.sparse import csr_array, eye_array

from hullfatigue.fem.factor import Backend, Factor
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.rigid import rigid_displacements


def rigid_modes(nodes: Array, centre: Array) -> Array:
    """The six rigid motions about a centre, as dof vectors (nodes × 6, 6)."""
    modes = np.zeros((len(nodes), 6, 6))
    modes[:, :3] = rigid_displacements(nodes, centre)
    modes[:, 3:, 3:] = np.eye(3)
    return modes.reshape(-1, 6)


def mass_diagonal(nodal_mass: Array) -> Array:
    """The lumped mass matrix's diagonal. Nodes have no rotary inertia."""
    return (nodal_mass[:, None] * np.array([1, 1, 1, 0, 0, 0])).ravel()


class Solver:
    """Displacements are the sum of some parts: each a transformation (dofs, unknowns) of a factorised system's."""

    def __init__(self, *parts: tuple[Factor, csr_array]) -> None:
        self.parts = parts

    def adjoints(self, rows: csr_array) -> Array:
        """Displacements for the loads in sparse rows (cases, dofs)."""
        return reduce(iadd, (spread @ factor.solve((rows @ spread).T.toarray("C")) for factor, spread in self.parts))

    def solve(self, loads: Array) -> Array:
        """Displacements for real or complex loads (dofs, cases)."""
        if np.iscomplexobj(loads):
            real, imaginary = np.split(self.solve(np.hstack([loads.real, loads.imag])), 2, axis=1)
            return real + 1j * imaginary
        return reduce(iadd, (spread @ factor.solve(spread.T @ loads) for factor, spread in self.parts))


class Supported(Solver):
    """A structure with some dofs held at zero."""

    def __init__(self, stiffness: csr_array, held: Array, backend: Backend | None = None, threads: int = 1) -> None:
        free = np.setdiff1d(np.arange(stiffness.shape[0]), held)
        transformation = eye_array(stiffness.shape[0], format="csr")[:, free]
        super().__init__((Factor(stiffness[free][:, free], backend, threads), transformation))


def determinate_supports(nodes: Array) -> Array:
    """Six dofs, far apart, that stop rigid motion and nothing else: translations, unless the nodes are in line."""
    modes = rigid_modes(nodes, nodes.mean(axis=0)) * np.tile([1, 1, 1, 1e-6, 1e-6, 1e-6], len(nodes))[:, None]
    return qr(modes.T, mode="r", pivoting=True)[1][:6]


class InertiaRelief:
    """Turns solutions on determinate supports into those of the free body with a given mass.

    The whole operation, `elastic(solve(balanced(loads)))`, is symmetric. So it also gives the
    influence vector of a linear read-out.
    """

    def __init__(self, nodes: Array, inertia: Array) -> None:
        """`inertia` is each node's mass, or else the forces (dofs, 6) of any six independent rigid accelerations."""
        self._modes = rigid_modes(nodes, nodes.mean(axis=0))
        momenta = inertia if inertia.ndim > 1 else mass_diagonal(inertia)[:, None] * self._modes
        self._duals = momenta @ np.linalg.inv(self._modes.T @ momenta)

    def balanced(self, loads: Array) -> Array:
        """The loads, with the inertia of the acceleration that they cause."""
        return loads - self._duals @ (self._modes.T @ loads)

    def elastic(self, displacements: Array) -> Array:
        """The displacements, less their mean rigid motion."""
        return displacements - self._modes @ (self._duals.T @ displacements)

    def solve(self, structure: Solver, loads: Array) -> Array:
        return self.elastic(structure.solve(self.balanced(loads)))
