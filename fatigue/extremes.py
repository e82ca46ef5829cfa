"""The statistics of a response's peaks. In one sea state they follow Rayleigh's law."""

import numpy as np

from hullfatigue.fatigue.arrays import TINY, Array


def exceedance(level: Array | float, m0: Array) -> Array:
    """The probability that a peak is above a level."""
    return np.exp(-np.square(level) / (2 * np.maximum(m0, TINY)))


def most_probable_maximum(m0: Array, cycles: Array) -> Array:
    """The most probable largest amplitude in a number of cycles, for a variance m0."""
    return np.sqrt(2 * m0 * np.log(np.maximum(cycles, 1)))


def long_term_level(probability: float, m0: Array, cycles: Array) -> float:
    """The level that a peak exceeds with a probability, over sea states with those variances and numbers of cycles."""
    contributes = (cycles > 0) & (m0 > TINY)
    if not contributes.any():
        return 0.0
    inverse = 1 / (2 * m0[contributes])
    log_weights = np.log(cycles[contributes] / cycles.sum())
    level_squared = 0.0
    # The logarithm of the exceedance is convex in the level's square, so Newton's steps from zero never overshoot.
    for _ in range(200):
        terms = log_weights - level_squared * inverse
        total = terms.max() + np.log(np.exp(terms - terms.max()).sum())  # without the overhead of SciPy's logsumexp
        if total - np.log(probability) < 1e-9:
            return float(np.sqrt(level_squared))
        level_squared += (total - np.log(probability)) / (np.exp(terms - total) @ inverse)
    raise FloatingPointError("The long-term level did not converge.")


def slamming_probability(m0: Array, m2: Array, clearance: Array | float, threshold: float) -> Array:
    """Ochi's: that in one cycle of relative motion the water crosses a point faster than a threshold speed."""
    return exceedance(clearance, m0) * exceedance(threshold, m2)
