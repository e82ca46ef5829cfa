"""Sparse symmetric factorisation. The choice of library lives here alone."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Literal

import numpy as np
from scipy.sparse import csc_matrix, sparray
from scipy.sparse.linalg import splu

from hullfatigue.meshes.geometry import Array

Backend = Literal["rslab", "scipy"]
RESIDUAL_LIMIT = 1e-6
SMALL = 50_000  # dofs; below it, a race between orderings costs more than it saves
NONE_HELD = np.empty(0, int)


class SolverError(RuntimeError):
    """The equations were not solved to the accuracy that stresses need."""


class Factor:
    """A positive definite matrix, factorised once. Every solution's residual is checked."""

    def __init__(
        self, matrix: "sparray | Analysed", backend: Backend | None = None, threads: int = 1, held: Array = NONE_HELD
    ) -> None:
        """The dofs that are `held` stay at zero."""
        analysed = matrix if isinstance(matrix, Analysed) else Analysed(matrix, backend, threads)
        self._scale, self._matrix, self._held = analysed.scale, analysed.matrix, held
        try:
            self._solve = analysed.factorised(held)
        except RuntimeError as error:
            raise SolverError(f"The stiffness matrix is singular ({error}): look for a mechanism.") from error

    def solve(self, loads: Array, checked: bool = True) -> Array:
        """Solutions for real loads (dofs, cases)."""
        scaled = self._scale * loads
        scaled[self._held] = 0
        solution = self._solve(scaled)
        if checked and not (residual := self._residual(scaled, solution)) < RESIDUAL_LIMIT:
            raise SolverError(f"The solution leaves a residual of {residual:.1e}: look for a mechanism.")
        solution *= self._scale
        return solution

    def _residual(self, loads: Array, solution: Array) -> float:
        """Of the worst case. One product clears them all if a random sum of them is well within the limit."""
        lengths = np.maximum(np.sqrt(np.einsum("dc,dc->c", loads, loads)), 1e-300)
        mix = np.random.default_rng(0).uniform(1, 2, len(lengths)) / lengths
        of_sum = float(self._imbalance(loads @ mix, solution @ mix))
        return of_sum if of_sum < RESIDUAL_LIMIT / 10 else float((self._imbalance(loads, solution) / lengths).max())

    def _imbalance(self, loads: Array, solution: Array) -> Array:
        unbalanced = loads - self._matrix @ solution
        unbalanced[self._held] = 0
        return np.linalg.norm(unbalanced, axis=0)


class Analysed:
    """A matrix, scaled and ordered for elimination. Factors that hold different dofs can share it."""

    def __init__(self, matrix: sparray, backend: Backend | None = None, threads: int = 1) -> None:
        diagonal = matrix.diagonal()
        if not (diagonal > 0).all():
            raise SolverError(f"{(~(diagonal > 0)).sum()} dofs have no stiffness: look for loose nodes.")
        # A unit diagonal puts forces and moments on one scale, for the pivots and for the residual.
        scale = 1 / np.sqrt(diagonal)
        self.scale, self.matrix = scale[:, None], csc_matrix(matrix, copy=True)
        self.matrix.data *= scale[self.matrix.indices] * scale.repeat(np.diff(self.matrix.indptr))
        self._ordering = None
        if backend == "rslab" or (backend is None and find_spec("rslab")):
            import rslab

            ordering = "amd" if len(diagonal) < SMALL else "auto"
            self._ordering = rslab.analyze(self.matrix, "ldlt", threads=threads, ordering=ordering)

    def factorised(self, held: Array) -> Callable[[Array], Array]:
        with self._cut_loose(held):
            if self._ordering is None:
                options = {"SymmetricMode": True}
                return splu(self.matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).solve
            factor = self._ordering.factor(self.matrix)
        return lambda loads: factor.solve_many(np.ascontiguousarray(loads))

    @contextmanager
    def _cut_loose(self, dofs: Array) -> Iterator[None]:
        """For a while, they are joined to no others. The pattern stays as it is."""
        matrix, is_loose = self.matrix, np.isin(np.arange(self.matrix.shape[0]), dofs)
        (entries,) = np.nonzero(is_loose[matrix.indices] | is_loose.repeat(np.diff(matrix.indptr)))
        entries = entries[matrix.indices[entries] != np.searchsorted(matrix.indptr, entries, "right") - 1]
        values, matrix.data[entries] = matrix.data[entries], 0
        try:
            yield
        finally:
            matrix.data[entries] = values
