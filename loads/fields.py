"""The stress in every shell for every load case, from a few solves.

Under inertia relief only the pressure matters, and the cases' pressures lie close to a space of a few hundred
shapes. The structure is solved once for each shape.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from hullfatigue.fem.assembly import shell_blocks
from hullfatigue.fem.model import Model
from hullfatigue.fem.solver import Solver
from hullfatigue.fem.stress import surface_stress_matrices
from hullfatigue.loads.floating_structure import FloatingStructure
from hullfatigue.loads.terms import Loads
from hullfatigue.meshes.geometry import Array

TOLERANCE = 1e-3  # of each case's pressure
SHAPES_IN_TASK = 32

RunTasks = Callable[[Sequence[Callable[[], None]]], object]


class LoadShapes(NamedTuple):
    shapes: Array  # (shape, panel), real pressures
    weights: Array  # (shape, case), complex


class ShellStresses(NamedTuple):
    stress: Array  # (shell, face, component, shape), Pa
    axes: Array  # (shell, 3, 3)


@dataclass(frozen=True, eq=False)
class Fields:
    model: Model
    displacements: Array  # (dofs, shape)
    weights: Array  # (shape, case), complex
    shapes: Loads  # real, and in balance

    @classmethod
    def solved(
        cls, model: Model, solver: Solver, structure: FloatingStructure, loads: Loads, run: RunTasks
    ) -> "Fields":
        """Each field of force besides the six rigid ones, such as a mode's inertia, is a shape of its own."""
        pressures, weights = compressed(loads.pressure, structure.panels.areas)
        others = loads.field.shape[1] - 6
        fields = np.pad(np.eye(others), ((len(pressures), 0), (6, 0)))
        shapes = structure.balanced(Loads(np.pad(pressures, ((0, others), (0, 0))), fields))
        displacements = np.empty((model.mesh.dofs, len(fields)))

        def solve(block: slice) -> None:
            displacements[:, block] = structure.displacements(solver, shapes[block])

        first, *rest = (slice(start, start + SHAPES_IN_TASK) for start in range(0, len(fields), SHAPES_IN_TASK))
        solve(first)  # alone, since it builds the inertia relief that all share
        run([partial(solve, block) for block in rest])
        return cls(model, displacements, np.vstack([weights, loads.field[:, 6:].T]), shapes)

    def of_cases(self, cases: Array) -> Array:
        """Displacements (dofs, case)."""
        return in_cases(self.displacements, self.weights[:, cases])

    def of_shapes(self, shells: Array) -> ShellStresses:
        """At some shells' centres."""
        part = self.model.mesh.take(shells, np.empty(0, int))
        stress = np.empty((len(shells), 2, 3, len(self.weights)))
        axes = np.empty((len(shells), 3, 3))
        for block, dofs, elements in shell_blocks(part, self.model.material):
            stress[block] = surface_stress_matrices(elements, elements.centre) @ self.displacements[dofs][:, None]
            axes[block] = elements.axes
        return ShellStresses(stress, axes)


def in_cases(by_shape: Array, weights: Array) -> Array:
    """From real results (result, shape) to (result, case), with no complex copy of the first."""
    return by_shape @ weights.real + 1j * (by_shape @ weights.imag)


def compressed(pressure: Array, areas: Array, tolerance: float = TOLERANCE) -> LoadShapes:
    """The fewest that give every case to a tolerance, by its forces' norm."""
    scaled = pressure * np.sqrt(areas)
    norms = np.linalg.norm(scaled, axis=1, keepdims=True)
    # Waves that the ship merely rides leave next to no pressure, and need no shapes of their own.
    scaled = scaled / np.maximum(norms, 0.01 * norms.max())
    shapes = np.linalg.svd(np.vstack([scaled.real, scaled.imag]), full_matrices=False).Vh
    squared_weights = np.abs(scaled @ shapes[::-1].T) ** 2  # from the least shape up
    worst_error_without = np.cumsum(squared_weights, axis=1).max(axis=0)
    shapes = shapes[: max(1, int((worst_error_without > tolerance**2).sum()))]
    return LoadShapes(shapes / np.sqrt(areas), shapes * np.sqrt(areas) @ pressure.T)
