"""The load shapes of all loading conditions and attitudes side by side, with what they do to the coarse model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag
from scipy.sparse import csr_array

from hullfatigue.assess.service import Service
from hullfatigue.assess.weld_damage import ShapeStresses
from hullfatigue.fatigue.moments import ORDERS
from hullfatigue.loads.fields import in_cases
from hullfatigue.loads.weld_stress import WeldLoads
from hullfatigue.meshes.geometry import Array

# The powers of Hs by which seas are weighed, to rank stresses by their damage and by their extremes.
FOR_DAMAGE, FOR_EXTREMES = 4, 12
COMPONENTS = 96  # of a metric


class Rows(NamedTuple):
    """Some stresses, as in NominalInfluences."""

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
    is_splash: Array  # (shape,): those of the splash zone
    weights: Array  # (shape, case), complex
    calm: Array  # the numbers of those last shapes
    service: Service

    @classmethod
    def of(cls, states: Sequence[WeldLoads], service: Service) -> "LoadShapes":
        weights = np.pad(block_diag(*(each.weights for each in states)), ((0, len(states)), (0, 0)))
        return cls(
            np.hstack([each.displacements for each in states] + [each.calm_displacements for each in states]),
            np.hstack([each.pressures for each in states] + [each.calm_pressures for each in states]),
            np.pad(np.concatenate([each.is_splash for each in states]), (0, len(states))),
            weights,
            np.arange(len(weights) - len(states), len(weights)),
            service,
        )

    def shared_with(self, states: Sequence[WeldLoads]) -> list[WeldLoads]:
        """The states that these were made of, with no arrays of their own: a large ship's take gigabytes."""
        ends = np.cumsum([len(each.weights) for each in states])
        by_state = (np.split(each, ends, axis=1)[:-1] for each in (self.displacements, self.pressures))
        return [
            replace(state, displacements=displacements, pressures=pressures)
            for state, displacements, pressures in zip(states, *by_state, strict=True)
        ]

    def stress(self, rows: Rows, splash_on_ship: Array | bool = False) -> Array:
        """(row, shape). For each, the splash zone's pressure acts on the whole ship, or on its plating alone."""
        on_ship = rows.of_displacement @ self.displacements + rows.of_pressure @ self.pressures
        on_plating = rows.of_added_pressure @ self.pressures[:, self.is_splash]
        on_ship[:, self.is_splash] = np.where(
            np.reshape(splash_on_ship, (-1, 1)), on_ship[:, self.is_splash], on_plating
        )
        return np.asarray(on_ship)

    def moves_ship(self, splash_on_ship: Array | bool) -> Array:
        """(row, shape): whether its displacements count, likewise."""
        return np.reshape(splash_on_ship, (-1, 1)) | ~self.is_splash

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
