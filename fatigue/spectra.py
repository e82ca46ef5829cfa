"""Wave spectra: JONSWAP, which is Pierson-Moskowitz (Bretschneider) when its peak factor γ is 1."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.integrate import cumulative_trapezoid

from hullfatigue.fatigue.arrays import Array

GRAVITY = 9.81
PERIODS = ("tz", "tp", "t0m1")
_RATIOS = np.geomspace(0.3, 3000, 20001)  # of the peak frequency; the tail of m2 falls only with their square


@dataclass(frozen=True)
class Spectrum:
    gamma: float = 1.0

    def density(self, omega: Array, tz: Array) -> Array:
        """In m² s/rad for Hs = 1 m. It scales with Hs²."""
        peak = self._peak(tz)
        return self._shape(omega / peak) / (16 * peak * self._moments[0])

    @property
    def normalising_factor(self) -> float:
        """On Pierson and Moskowitz's density times the peak enhancement, so that Hs stays as it is."""
        return 1 / (5 * self._moments[0])

    def energy_below(self, omega: float, tz: Array) -> Array:
        """As a share of the variance."""
        return np.interp(omega / self._peak(tz), _RATIOS, self._cumulative)

    def to_tz(self, period: Array, kind: str) -> Array:
        """The zero up-crossing period of seas whose period of one of PERIODS is given."""
        m = self._moments
        of_tp = {"tz": np.sqrt(m[0] / m[2]), "tp": 1.0, "t0m1": m[-1] / m[0]}
        return period * (of_tp["tz"] / of_tp[kind])

    def _peak(self, tz: Array) -> Array:
        return 2 * np.pi * self.to_tz(np.ones(()), "tp") / tz

    def _shape(self, ratio: Array) -> Array:
        width = np.where(ratio <= 1, 0.07, 0.09)
        pierson_moskowitz = ratio**-5 * np.exp(-1.25 / ratio**4)
        peak_enhancement = self.gamma ** np.exp(-0.5 * ((ratio - 1) / width) ** 2)
        return pierson_moskowitz * peak_enhancement

    @cached_property
    def _moments(self) -> dict[int, float]:
        return {n: float(np.trapezoid(_RATIOS ** (n + 1) * self._shape(_RATIOS), np.log(_RATIOS))) for n in (-1, 0, 2)}

    @cached_property
    def _cumulative(self) -> Array:
        return cumulative_trapezoid(_RATIOS * self._shape(_RATIOS), np.log(_RATIOS), initial=0) / self._moments[0]


def wavenumber(omega: Array, depth: float = np.inf) -> Array:
    """The root k of ω² = g k tanh(k depth), in rad/m."""
    deep = omega**2 / GRAVITY
    if np.isinf(depth):
        return deep
    kh = deep * depth / np.sqrt(np.tanh(deep * depth))  # within 5 %, so that Newton's method needs few steps
    for _ in range(4):
        tanh = np.tanh(kh)
        kh = kh - (kh * tanh - deep * depth) / (tanh + kh * (1 - tanh**2))
    return kh / depth


def encounter_frequency(omega: Array, heading: Array, speed: Array | float, depth: float = np.inf) -> Array:
    """Its modulus. A heading of 180° is head seas."""
    return np.abs(omega - wavenumber(omega, depth) * speed * np.cos(np.radians(heading)))
