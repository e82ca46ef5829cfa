"""The change in the side shell's pressure, where it is wet for only part of each wave, as load shapes of its own."""

from typing import NamedTuple

import numpy as np

from hullfatigue.loads.fields import compressed
from hullfatigue.loads.wetting import SideShell
from hullfatigue.meshes.geometry import Array

TOLERANCE = 0.02  # of each case's change, which is itself only a rule's


class Splash(NamedTuple):
    pressures: Array  # (shell, shape), Pa against each shell's normal
    weights: Array  # (shape, case), complex

    @classmethod
    def none(cls, shells: int, cases: int) -> "Splash":
        return cls(np.empty((shells, 0)), np.empty((0, cases), complex))


def splash_shapes(side: SideShell, factors: Array, at_waterline: Array, areas: Array, outside: Array) -> Splash:
    """From the `factors` (side shell,) on the pressures (case, station) at the waterline.

    By shell of the ship, `outside` is the face that the sea meets: 1 or −1.
    """
    change = factors - side.wet_share
    strength = np.bincount(side.station, areas[side.shell] * change**2, at_waterline.shape[1])
    (stations,) = np.nonzero(strength)
    if not len(stations):
        return Splash.none(len(outside), len(at_waterline))
    shapes, weights = compressed(at_waterline[:, stations], strength[stations], TOLERANCE)
    by_station = np.zeros((at_waterline.shape[1], len(shapes)))
    by_station[stations] = shapes.T
    pressures = np.zeros((len(outside), len(shapes)))
    pressures[side.shell] = (change * outside[side.shell])[:, None] * by_station[side.station]
    return Splash(pressures, weights)
