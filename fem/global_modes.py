"""The dry modes in which the whole hull girder moves, picked from among those of its plates and stiffeners."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from hullfatigue.fem.girder import KINDS, Strips
from hullfatigue.fem.solver import InertiaRelief, Solver, mass_diagonal
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.rigid import HEAVE, ROLL, SURGE, SWAY

LEAST_SHARE = 0.4  # of a global mode's kinetic energy, in the rigid motion of strips
LEAST_DEGREE = 4  # of the polynomials that start the search
LANCZOS_STEPS = 4
HIGHEST = 1000  # times the lowest frequency


@dataclass(frozen=True, eq=False)
class GlobalModes:
    frequencies: Array  # Hz
    shapes: Array  # (dofs, mode), of unit modal mass
    kinds: list[str]
    girder: Array  # the strips' motions, (strip, 6, mode)


def global_modes(structure: Solver, strips: Strips, count: int) -> GlobalModes:
    """The lowest; fewer if the higher ones are lost among local modes. The strips' weights are the nodes' masses."""
    frequencies, shapes = _ritz_modes(structure, strips, _girder_shapes(strips, count // 2 + LEAST_DEGREE))
    girder = strips.fit(shapes)
    girder_share = np.einsum("sim,sij,sjm->m", girder, strips.inertia, girder)
    chosen = np.flatnonzero(girder_share > LEAST_SHARE)[:count]
    girder = girder[..., chosen]
    shapes = shapes[:, chosen]
    energies = np.einsum("sim,sii->im", girder**2, strips.inertia)
    kinds = np.array([energies[list(motions)].sum(axis=0) for motions in KINDS.values()]).argmax(axis=0)
    # A sign of their own keeps the stored shapes, and so the stages after them, the same from run to run.
    signs = np.sign(np.tensordot(np.random.default_rng(0).normal(size=len(shapes)), shapes, 1))
    return GlobalModes(frequencies[chosen], shapes * signs, [list(KINDS)[at] for at in kinds], girder * signs)


def _girder_shapes(strips: Strips, degree: int) -> Array:
    """(dofs, shape): the strips surge, sway, heave and roll by polynomials along the length."""
    along = np.polynomial.legendre.legvander(np.linspace(-1, 1, len(strips.x)), degree)
    return strips.motions @ np.kron(along, np.eye(6)[:, [SURGE, SWAY, HEAVE, ROLL]])


def _ritz_modes(structure: Solver, strips: Strips, start: Array) -> tuple[Array, Array]:
    """Rising frequencies in Hz, and shapes, by block Lanczos steps from some shapes.

    Local modes come in only as far as those shapes stir them, however many lie below the girder's.
    """
    relief = InertiaRelief(strips.nodes, strips.weights)
    root_mass = np.sqrt(mass_diagonal(strips.weights))[:, None]
    basis = list[Array]()
    elastic = relief.elastic(start)
    # A rigid shape leaves only rounding, which may be rigid too, and would then make the stiffness singular.
    is_elastic = np.linalg.norm(root_mass * elastic, axis=0) > 1e-8 * np.linalg.norm(root_mass * start, axis=0)
    deflections = [elastic[:, is_elastic]]
    for _ in range(LANCZOS_STEPS):
        basis.append(_new_directions(root_mass * deflections[-1], basis))
        deflections.append(relief.solve(structure, root_mass * basis[-1]))
    stiffness = np.block([[each.T @ (root_mass * other) for other in deflections[1:]] for each in basis])
    del basis
    shapes = np.hstack(deflections[1:])
    del deflections
    values, vectors = eigh((root_mass * shapes).T @ (root_mass * shapes), (stiffness + stiffness.T) / 2)
    kept = np.flatnonzero(values > values[-1] / HIGHEST**2)[::-1]
    return 1 / (2 * np.pi * np.sqrt(values[kept])), shapes @ (vectors[:, kept] / np.sqrt(values[kept]))


def _new_directions(block: Array, basis: list[Array]) -> Array:
    """Orthonormal columns for what a block adds to a basis. The second pass removes the first's rounding."""
    block = block / np.linalg.norm(block, axis=0).clip(1e-300)
    for _ in range(2):
        for each in basis:
            block = block - each @ (each.T @ block)
        values, vectors = np.linalg.eigh(block.T @ block)
        block = block @ (vectors[:, values > 1e-10] / np.sqrt(values[values > 1e-10]))
    return block
