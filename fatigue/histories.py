"""Rainflow counting of simulated stress histories: the reference for the spectral estimates."""

import numpy as np
import rainflow

from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.ranges import Resistance

SAMPLES = 2**19
SAMPLES_PER_CYCLE = 32  # at the rate of peaks


def rainflow_damage_rate(
    frequency: Array, variance: Array, resistance: Resistance, random: np.random.Generator
) -> float:
    """The damage in a second of a Gaussian stress, given as many narrow lines: rad/s and MPa² of each."""
    peak_frequency = np.sqrt((variance @ frequency**4) / (variance @ frequency**2))
    step = 2 * np.pi / (SAMPLES_PER_CYCLE * peak_frequency)
    # Lines are smeared over their neighbours' spacing, or the history would repeat itself.
    edges = 2 * np.pi / (SAMPLES * step) * (np.arange(SAMPLES // 2 + 2) - 0.5)
    order = np.argsort(frequency)
    cumulative = np.interp(edges, frequency[order], np.cumsum(variance[order]) - variance[order] / 2)
    lines = np.sqrt(2 * np.diff(cumulative)) * np.exp(2j * np.pi * random.random(len(edges) - 1))
    ranges, counts = rainflow_ranges(np.fft.irfft(lines) * SAMPLES / 2)
    return float(counts @ resistance.damage(ranges) / (SAMPLES * step))


def rainflow_ranges(history: Array) -> tuple[Array, Array]:
    """Ranges and their counts. Each turning point is the vertex of a parabola through three samples."""
    rises = np.diff(history)
    turns = np.flatnonzero(rises[:-1] * rises[1:] < 0)
    before, after = rises[turns], rises[turns + 1]
    peaks = history[turns + 1] - (before + after) ** 2 / (8 * (after - before))
    cycles = np.array([(cycle[0], cycle[2]) for cycle in rainflow.extract_cycles(peaks.tolist())])
    return cycles[:, 0], cycles[:, 1]
