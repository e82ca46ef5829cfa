"""Miner's sum for Gaussian stress.

Each sea state has Rayleigh-distributed ranges at its zero up-crossing rate, times a factor for the
bandwidth.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import gamma, gammaincc

from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.curves import SNCurve
from hullfatigue.fatigue.scatter import Scatter

YEAR = 365.25 * 86400  # s
TINY = 1e-100  # keeps a response with no stress at zero damage, where it would be 0/0


def rayleigh_damage_per_cycle(m0: Array, curve: SNCurve, above: float = 0.0) -> Array:
    """The mean of 1/N over the ranges of a narrow-band stress with variance m0 in MPa², counting those `above`."""
    scale = np.maximum(8 * m0, TINY)
    bounds = np.maximum([np.inf, *curve.knees, 0.0], above)
    damage = np.zeros_like(scale)
    for log_a, slope, high, low in zip(curve.log_a, curve.slopes, bounds, bounds[1:], strict=False):
        order = 1 + slope / 2
        share = gammaincc(order, low**2 / scale) - gammaincc(order, high**2 / scale)
        damage += (8 * m0) ** (slope / 2) * gamma(order) * share / 10**log_a
    return damage


def wirsching(moments: Array, slope: float) -> Array:
    """Wirsching and Light's rainflow factor, for moments 0, 1, 2 and 4 along the first axis."""
    m0, _, m2, m4 = np.maximum(moments, TINY)
    bandwidth = np.sqrt(np.clip(1 - m2**2 / (m0 * m4), 0, 1))
    a, b = 0.926 - 0.033 * slope, 1.587 * slope - 2.323
    return a + (1 - a) * (1 - bandwidth) ** b


CORRECTIONS: dict[str, Callable[[Array, float], Array]] = {
    "none": lambda moments, _: np.ones_like(moments[0]),
    "wirsching": wirsching,
}


def damage_rates(moments: Array, scatter: Scatter, curve: SNCurve, correction: str, above: float = 0.0) -> Array:
    """Each sea state's part (..., hs, tz) of the damage in one second at sea.

    `moments` (order, ..., tz) are for Hs = 1 m. The correction takes the curve's first slope.
    """
    m0, _, m2, _ = moments
    cycles = np.sqrt(m2 / np.maximum(m0, TINY)) / (2 * np.pi) * CORRECTIONS[correction](moments, curve.slopes[0])
    per_cycle = rayleigh_damage_per_cycle(m0[..., None, :] * scatter.hs[:, None] ** 2, curve, above)
    return scatter.probability * cycles[..., None, :] * per_cycle
