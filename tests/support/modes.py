"""The exact lowest modes of a free body, by ARPACK."""

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import LinearOperator, eigsh

from hullfatigue.fem.solver import InertiaRelief, Solver, mass_diagonal
from hullfatigue.meshes.geometry import Array


def free_modes(structure: Solver, nodes: Array, nodal_mass: Array, count: int) -> tuple[Array, Array]:
    """The lowest elastic frequencies in Hz, and modes (dofs, count) of unit modal mass, of a free body.

    `structure` stands on determinate supports, so its factorisation serves here too.
    """
    relief = InertiaRelief(nodes, nodal_mass)
    root: csr_array = diags_array(np.sqrt(mass_diagonal(nodal_mass)))
    size = root.shape[0]
    flexibility = LinearOperator(
        (size, size), lambda vector: root @ relief.solve(structure, root @ vector.reshape(-1, 1)), dtype=float
    )
    values, vectors = eigsh(flexibility, count, v0=np.random.default_rng(0).normal(size=size))
    values, vectors = values[::-1], vectors[:, ::-1]
    return 1 / (2 * np.pi * np.sqrt(values)), relief.solve(structure, root @ vectors) / values
