"""The load shapes of all loading conditions and attitudes side by side, with what they do to the coarse model."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag
from scipy.sparse import csr_array

from hullfatigue.assess.service import Service
from hullfatigue.assess.weld_damage import ShapeStresses, splash_pressures
from hullfatigue.fatigue.moments import ORDERS
from hullfatigue.loads.fields import in_cases
from hullfatigue.loads.weld_stress import WeldLoads
from hullfatigue.meshes.geometry import Array

# The powers of Hs by which seas are weighed, to rank stresses by their damage and by their extremes.
FOR_DAMAGE, FOR_EXTREMES = 4, 12
COMPONENTS = 96  # of a metric


class Rows(NamedTuple):
    """Some stresses, as in WeldInfluences."""

    of_displacement: csr_array
    of_pressure: csr_array
    of_added_pressure: csr_array

    def combined(self, factors: csr_array) -> "Rows":
        return Rows(*(csr_array(factors @ each) for each in self))


@dataclass(frozen=True, eq=False)
class LoadShapes:
    """The last few are the loads in calm water, which have no part in any wave."""

    displacements: Array  # (dofs, shape)
    pressures: Array  # (shell, shape)
    splash: Array  # likewise: what the splash zone adds, against each shell's normal
    splash_gain: Array  # the part of that which a joint takes
    weights: Array  # (shape, case), complex
    calm: Array  # the numbers of those last shapes
    service: Service

    @classmethod
    def of(
        cls, by_loading: Sequence[Sequence[WeldLoads]], service: Service, outside: Array, has_splash_zone: bool
    ) -> "LoadShapes":
        states = [each for states in by_loading for each in states]
        weights = np.pad(block_diag(*(each.weights for each in states)), ((0, len(states)), (0, 0)))
        splash, start = np.zeros((2, len(outside), len(weights)), np.float32), 0
        changes = (
            [each for states in splash_pressures(by_loading, service) for each in states] if has_splash_zone else []
        )
        for state, change in zip(states, changes, strict=False):
            shapes = slice(start, start := start + len(state.weights))
            splash[:, state.side.shell, shapes] = np.array(change) * outside[state.side.shell, None]
        return cls(
            np.hstack([each.displacements for each in states] + [each.calm_displacements for each in states]),
            np.hstack([each.pressures for each in states] + [each.calm_pressures for each in states]),
            splash[0],
            splash[1],
            weights,
            np.arange(len(weights) - len(states), len(weights)),
            service,
        )

    def stress(self, rows: Rows) -> Array:
        """(row, shape)."""
        local = rows.of_pressure @ self.pressures + rows.of_added_pressure @ self.splash
        return rows.of_displacement @ self.displacements + local

    def side_by_side(self, found: ShapeStresses) -> Array:
        """(reading, shape), with no stress in calm water."""
        return np.pad(np.hstack([each for states in found.stress for each in states]), ((0, 0), (0, len(self.calm))))

    def transfer(self, stress: Array) -> Array:
        """(row, loading, speed, heading, omega), from stresses by shape."""
        return in_cases(stress, self.weights).reshape(len(stress), *self.service.shares.shape[:3], -1)

    def slopes(self, transfer: Array, of_modulus: Array) -> Array:
        """How something changes with the stress in each shape, given how it does with the modulus in each wave."""
        pull = (of_modulus * np.exp(-1j * np.angle(transfer))).reshape(len(transfer), -1)
        return pull.real @ self.weights.real.T - pull.imag @ self.weights.imag.T

    @cached_property
    def for_damage(self) -> Array:
        """(shape, component): stresses by shape, times this, have a length that nearly ranks them by their damage."""
        return self._metric(np.sqrt(self._energies(FOR_DAMAGE, 0) * self._energies(FOR_DAMAGE, 1)))

    @cached_property
    def for_extremes(self) -> Array:
        """Likewise, by their long-term extremes."""
        return self._metric(self._energies(FOR_EXTREMES, 0))

    def _energies(self, power: int, order: int) -> Array:
        """(case,): each wave's part in a spectral moment, over all seas."""
        service = self.service
        of_moments = np.zeros((len(ORDERS), *service.shares.shape[:3], service.shares.shape[4]))
        of_moments[order] = np.einsum("lvbst,s->lvbt", service.shares, service.scatter.hs**power)
        flat = np.ones((*service.shares.shape[:3], len(service.encounters.omega)))
        return service.encounters.modulus_slopes(flat, of_moments).ravel()

    def _metric(self, energies: Array) -> Array:
        weighed = self.weights * np.sqrt(energies / energies.sum())
        # Each shape counts by its strain, since those of pressure and of a mode's inertia have other units.
        scale = np.linalg.norm(self.displacements[3::6], axis=0) + np.linalg.norm(self.displacements[4::6], axis=0)
        scale = np.maximum(scale, 1e-12 * scale.max())[:, None]
        variances, directions = np.linalg.eigh(((scale * weighed) @ (scale * weighed).conj().T).real)
        return np.asarray(directions * np.sqrt(variances.clip(0)) / scale)[:, -COMPONENTS * len(self.calm) :]
