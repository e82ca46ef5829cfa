"""The probability that a weld has cracked, from the scatter of its S-N curve and an uncertain stress.

A weld cracks when Miner's sum on its own curve reaches 1. That curve's log N is normal, about a mean that lies two
standard deviations above the design curve. All its stress ranges share one lognormal factor, whose median is 1.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.special import ndtr

from hullfatigue.fatigue.arrays import Array

DESIGN_MARGIN = 2.0  # standard deviations of log N, from the mean curve down to the design curve
KNOTS = np.array([-1.5, 0.0, 1.5, 3.0])  # standard deviations of ln stress, at which the damage is worked out
_SCORES = np.linspace(-6, 6, 61)  # likewise, over which it is integrated
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
_BISECTIONS, _EARLIEST = 16, 1e-6  # of the time to a probability, from that share of the latest


class DamageRates(NamedTuple):
    """The damage in a year on the design curve, each (stress factor, weld)."""

    protected: Array
    corroding: Array
    protected_years: Array  # (weld,)

    def damage(self, years: Array | float) -> Array:
        corroded = np.maximum(years - self.protected_years, 0)
        return self.protected * (years - corroded) + self.corroding * corroded

    def of(self, welds: Array) -> "DamageRates":
        return DamageRates(*(each[..., welds] for each in self))


@dataclass(frozen=True)
class Uncertainty:
    stress_cov: float  # the coefficient of variation of the factor on stress
    log_n_deviation: float

    @property
    def stress_factors(self) -> Array:
        """Those for which the damage rates are needed."""
        return np.exp(np.sqrt(np.log1p(self.stress_cov**2)) * KNOTS)

    def probability(self, rates: DamageRates, years: Array | float) -> Array:
        """(weld,): of a crack by then."""
        return _WEIGHTS @ self.given_stress(rates, years, _SCORES)

    def given_stress(self, rates: DamageRates, years: Array | float, scores: Array) -> Array:
        """(score, weld): the probability if the stress is known to be so many standard deviations high.

        Between knots and beyond them, the damage goes with a power of the stress.
        """
        between_knots = make_interp_spline(KNOTS, np.eye(len(KNOTS)), k=1)(scores)
        log_damage = between_knots @ np.log10(np.maximum(rates.damage(years), 1e-300))
        return ndtr(log_damage / self.log_n_deviation - DESIGN_MARGIN)

    def years_until(self, rates: DamageRates, probability: float, latest: float) -> Array:
        """(weld,): when each reaches a probability; infinite if that is after the latest time."""
        (reached,) = np.nonzero(self.probability(rates, latest) >= probability)
        low, high, own = np.full(len(reached), _EARLIEST * latest), np.full(len(reached), latest), rates.of(reached)
        for _ in range(_BISECTIONS):
            middle = np.sqrt(low * high)
            is_late = self.probability(own, middle) >= probability
            low, high = np.where(is_late, low, middle), np.where(is_late, middle, high)
        years = np.full(len(rates.protected_years), np.inf)
        years[reached] = high
        return years
