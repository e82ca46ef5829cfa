"""The dry modes in which the whole hull girder moves, picked from among those of its plates and stiffeners."""

from dataclasses import dataclass

import numpy as np

from hullfatigue.fem.girder import KINDS, Strips
from hullfatigue.fem.modes import free_modes
from hullfatigue.fem.solver import Solver
from hullfatigue.meshes.geometry import Array

LEAST_SHARE = 0.4  # of a global mode's kinetic energy, in the rigid motion of strips
MOST_MODES = 160  # that are searched


@dataclass(frozen=True, eq=False)
class GlobalModes:
    frequencies: Array  # Hz
    shapes: Array  # (dofs, mode), of unit modal mass
    kinds: list[str]
    girder: Array  # the strips' motions, (strip, 6, mode)
    searched: int


def global_modes(structure: Solver, strips: Strips, count: int) -> GlobalModes:
    """The lowest; fewer if the search ends first. The strips' weights are the nodes' masses."""
    asked, most = 2 * count + 4, min(MOST_MODES, int((strips.weights > 0).sum()))
    while True:
        frequencies, shapes = free_modes(structure, strips.nodes, strips.weights, min(asked, most))
        girder = strips.fit(shapes)
        chosen = np.flatnonzero(np.einsum("sim,sij,sjm->m", girder, strips.inertia, girder) > LEAST_SHARE)[:count]
        if len(chosen) == count or asked >= most:
            break
        asked *= 3
    girder, shapes = girder[..., chosen], shapes[:, chosen]
    energies = np.einsum("sim,sii->im", girder**2, strips.inertia)
    kinds = np.array([energies[list(motions)].sum(axis=0) for motions in KINDS.values()]).argmax(axis=0)
    # A sign of their own keeps the stored shapes, and so the stages after them, the same from run to run.
    signs = np.sign(np.tensordot(np.random.default_rng(0).normal(size=len(shapes)), shapes, 1))
    return GlobalModes(
        frequencies[chosen], shapes * signs, [list(KINDS)[at] for at in kinds], girder * signs, len(frequencies)
    )
