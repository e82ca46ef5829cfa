"""Static solutions, for a supported structure and for a free one."""

import numpy as np
from scipy.linalg import qr
from scipy.sparse import csr_array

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


class Supported:
    """A structure with some dofs held at zero."""

    def __init__(self, stiffness: csr_array, held: Array, backend: Backend | None = None, threads: int = 1) -> None:
        self._free = np.setdiff1d(np.arange(stiffness.shape[0]), held)
        self._factor = Factor(stiffness[self._free][:, self._free], backend, threads)

    def solve(self, loads: Array) -> Array:
        """Displacements for real or complex loads (dofs, cases)."""
        if np.iscomplexobj(loads):
            real, imaginary = np.split(self.solve(np.hstack([loads.real, loads.imag])), 2, axis=1)
            return real + 1j * imaginary
        displacements = np.zeros(loads.shape)
        displacements[self._free] = self._factor.solve(loads[self._free])
        return displacements


def determinate_supports(nodes: Array) -> Array:
    """Six translation dofs, far apart, that stop rigid motion and nothing else."""
    translations = rigid_displacements(nodes, nodes.mean(axis=0)).reshape(-1, 6)
    chosen = qr(translations.T, mode="r", pivoting=True)[1][:6]
    return 6 * (chosen // 3) + chosen % 3


class InertiaRelief:
    """Turns solutions on determinate supports into those of the free body with a given mass.

    The whole operation, `elastic(solve(balanced(loads)))`, is symmetric. So it also gives the
    influence vector of a linear read-out.
    """

    def __init__(self, nodes: Array, nodal_mass: Array) -> None:
        self._modes = rigid_modes(nodes, nodes.mean(axis=0))
        momenta = mass_diagonal(nodal_mass)[:, None] * self._modes
        self._duals = momenta @ np.linalg.inv(self._modes.T @ momenta)

    def balanced(self, loads: Array) -> Array:
        """The loads, with the inertia of the acceleration that they cause."""
        return loads - self._duals @ (self._modes.T @ loads)

    def elastic(self, displacements: Array) -> Array:
        """The displacements, less their mean rigid motion."""
        return displacements - self._modes @ (self._duals.T @ displacements)

    def solve(self, structure: Supported, loads: Array) -> Array:
        return self.elastic(structure.solve(self.balanced(loads)))
