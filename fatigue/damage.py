"""Miner's sum for Gaussian stress, and the life that follows from it."""

from collections.abc import Sequence

import numpy as np

from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.bandwidth import Cycles
from hullfatigue.fatigue.ranges import Resistance, tabulated_damage

YEAR = 365.25 * 86400  # s


def damage_rates(cycles: Sequence[Cycles], hs: Array, resistance: Resistance) -> Array:
    """The damage in one second of each sea state, (..., hs, tz), for cycles (..., tz)."""
    first, *others = (
        each.rate[..., None, :] * tabulated_damage(each.scale, hs, each.shape, resistance) for each in cycles
    )
    return sum(others, first)


def life(protected: Array, corroding: Array, protected_years: Array) -> Array:
    """Years until the damage is 1, from the damages in a year before and after corrosion sets in."""
    with np.errstate(divide="ignore", invalid="ignore"):
        early = 1 / protected
        return np.where(
            early <= protected_years, early, protected_years + (1 - protected_years * protected) / corroding
        )
