"""A weld's stress with the splash zone, by the worse of two ways to apply its pressure.

On the whole ship, that pressure bends the frames as well as the plating. But where the band is as deep as the hull, it
also takes load off the hull girder and the cross-deck, more than it would in the modest waves that do the damage. So
each stress is also found with the pressure on the plating and its stiffeners alone, and the worse counts.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from hullfatigue.assess.service import Service
from hullfatigue.assess.weld_damage import READINGS_IN_TASK, USUAL_SLOPE, InThreads
from hullfatigue.fem.welds.readings import Method
from hullfatigue.loads.weld_stress import ShipWelds, WeldLoads, WeldStresses
from hullfatigue.meshes.geometry import Array


class SeaWeights(NamedTuple):
    """Of one loading condition and attitude. A sea is a speed, a heading and a period."""

    of_cases: Array  # (case, sea): from the squared modulus of a stress to its variance, times the root of a frequency
    shares: Array  # (sea,): of the time, times a power of the wave height

    def severity(self, real: Array, imaginary: Array) -> Array:
        """Nearly in proportion to the damage, for transfer functions (reading, case)."""
        return np.asarray(((real**2 + imaginary**2) @ self.of_cases) ** (USUAL_SLOPE / 2) @ self.shares)


def sea_weights(service: Service, loading: int, cases: slice) -> SeaWeights:
    """`cases` count through the loading condition's speeds, headings and frequencies."""
    grid = *service.shares.shape[1:3], len(service.encounters.omega)
    each_case = np.eye(cases.stop - cases.start, int(np.prod(grid)), cases.start).reshape(-1, *grid)
    m0, m1 = service.encounters.moments(each_case)[:2].reshape(2, len(each_case), -1)
    shares = np.einsum("vbst,s->vbt", service.shares[loading], service.scatter.hs**USUAL_SLOPE).ravel()
    is_met = m0.any(axis=0) & (shares > 0)
    return SeaWeights(np.sqrt(m0 * m1)[:, is_met].astype(np.float32), shares[is_met])


class BothWays(NamedTuple):
    """In one loading condition and attitude."""

    on_ship: WeldStresses
    on_plating: Array  # (reading, shape of the splash zone)
    excess: Array  # (reading,): the severity of the first, less that of the second

    @classmethod
    def of(cls, ship: ShipWelds, loads: WeldLoads, seas: SeaWeights | None, in_threads: InThreads) -> "BothWays":
        on_ship = loads.stresses(ship, partial(in_threads, "blocks of welds"))
        on_plating = ship.local_stress(loads.pressures[:, loads.is_splash])
        found = cls(on_ship, on_plating, np.zeros(len(on_plating)))
        if seas and loads.is_splash.any():
            weights = np.stack([loads.weights.real, loads.weights.imag]).astype(np.float32)
            compare = partial(found._compare, weights, seas, ship.readings.method == Method.AXIAL)
            (rows,) = np.nonzero(ship.readings.method != Method.BENDING)
            blocks = np.split(rows, range(READINGS_IN_TASK, len(rows), READINGS_IN_TASK))
            in_threads("blocks of welds", [partial(compare, each) for each in blocks])
        return found

    def chosen(self, is_on_ship: Array) -> WeldStresses:
        """It takes over the array of `on_ship`."""
        stress = self.on_ship.stress
        stress[~is_on_ship, self._first_of_splash :] = self.on_plating[~is_on_ship]
        return replace(self.on_ship, splash_on_ship=is_on_ship)

    @property
    def _first_of_splash(self) -> int:
        return int(self.on_ship.stress.shape[1] - self.on_plating.shape[1])

    def _compare(self, weights: Array, seas: SeaWeights, is_axial: Array, rows: Array) -> None:
        """A stiffener's axial stress, and the bending stress that follows it, are one."""
        ends, first = is_axial[rows], self._first_of_splash
        on_ship, on_plating = self.on_ship.stress[rows], self.on_plating[rows]
        on_ship[ends] += self.on_ship.stress[rows[ends] + 1]
        on_plating[ends] += self.on_plating[rows[ends] + 1]
        linear = on_ship[:, :first] @ weights[:, :first]
        self.excess[rows] = seas.severity(*(linear + on_ship[:, first:] @ weights[:, first:]))
        self.excess[rows] -= seas.severity(*(linear + on_plating @ weights[:, first:]))
        self.excess[rows[ends] + 1] = self.excess[rows[ends]]


def worse_way(states: Sequence[BothWays]) -> list[WeldStresses]:
    """Each reading takes one way in all loading conditions and attitudes."""
    is_on_ship = np.sum([each.excess for each in states], axis=0) > 0
    return [each.chosen(is_on_ship) for each in states]
