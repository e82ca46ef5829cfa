"""Spectral moments of responses, in the encounter frequency, for Hs = 1 m."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullfatigue.fatigue.arrays import TINY, Array
from hullfatigue.fatigue.headings import spreading_weights
from hullfatigue.fatigue.spectra import Spectrum, encounter_frequency

ORDERS = np.array([0, 1, 2, 4])
LARGEST_STEP = 0.01  # of the frequency; JONSWAP's peak is about 15 times wider
SPLITS = np.geomspace(0.2, 12, 32)  # rad/s; where the two bands of a response may be separated


@dataclass(frozen=True, eq=False)
class Encounters:
    """The seas that a ship meets. RAOs and stress transfer functions are (response, speed, heading, omega).

    Their modulus is taken as linear between frequencies and zero outside them. Integrating over wave
    frequency avoids the singular Jacobian of following seas.
    """

    omega: Array  # rad/s, rising
    heading: Array  # degrees
    speed: Array  # m/s
    tz: Array  # s
    spectrum: Spectrum
    spreading: float | None = None  # the exponent of the cosine
    depth: float = np.inf  # m, of the water

    def moments(self, transfer: Array) -> Array:
        """The spectral moments m0, m1, m2 and m4: (order, response, speed, heading, tz)."""
        return self._integrate(transfer, self._whole_kernel)

    def modulus_slopes(self, transfer: Array, of_moments: Array) -> Array:
        """How something changes with each modulus of `transfer`, given how it changes with each of its `moments`."""
        if self.spreading is not None:
            of_moments = spreading_weights(self.heading, self.spreading).T @ of_moments
        of_products = (np.moveaxis(of_moments, 1, 3) @ self._whole_kernel.swapaxes(3, 4)).sum(axis=0)
        of_low, of_both, of_high = np.split(np.moveaxis(of_products, 2, 0), 3, axis=-1)
        low, high, slopes = np.abs(transfer[..., :-1]), np.abs(transfer[..., 1:]), np.zeros(transfer.shape)
        slopes[..., :-1] += 2 * low * of_low + high * of_both
        slopes[..., 1:] += 2 * high * of_high + low * of_both
        return slopes

    def low_band(self, transfer: Array, split: float | None = None) -> Array:
        """The moments below an encounter frequency.

        By default it is, for each response and sea, that which leaves the least variance of frequency
        within the two bands.
        """
        if split is not None:
            return self._integrate(transfer, self._kernel(split))
        whole = self.moments(transfer)
        best = np.zeros_like(whole)
        best_score = np.zeros_like(whole[0])
        for kernel in self._band_kernels:
            low = self._integrate(transfer, kernel)
            high = whole - low
            both = np.minimum(low[0], high[0]) > 1e-6 * whole[0]
            score = both * (high[1] * low[0] - low[1] * high[0]) ** 2 / np.maximum(low[0] * high[0], TINY)
            best = np.where(score > best_score, low, best)
            best_score = np.maximum(score, best_score)
        return best

    def regular_moments(self, transfer: Array) -> Array:
        """As `moments`, if all the waves of a sea had the period Tz."""
        omega = 2 * np.pi / self.tz
        interpolation = np.array([np.interp(omega, self.omega, row, 0, 0) for row in np.eye(len(self.omega))])
        encounter = encounter_frequency(omega, self.heading[:, None], self.speed[:, None, None], self.depth)
        variance = (np.abs(transfer) @ interpolation) ** 2 / 16  # that of the sea is Hs²/16
        return self._spread(variance * encounter ** ORDERS.reshape(-1, 1, 1, 1, 1))

    def spectral_lines(self, transfer: Array, speed: int, heading: int, tz: int) -> tuple[Array, Array]:
        """One response's spectrum in one sea, as the encounter frequencies and variances of narrow lines."""
        fine, interval, fraction = _fine_grid(self.omega)
        modulus = np.abs(transfer[speed])
        energy = trapezoid_weights(fine) * self.spectrum.density(fine, self.tz[tz])
        interpolated = modulus[:, interval] * (1 - fraction) + modulus[:, interval + 1] * fraction
        variance = interpolated**2 * energy
        weights = self.direction_shares[heading]
        frequency = encounter_frequency(fine, self.heading[weights > 0, None], self.speed[speed], self.depth)
        return frequency.ravel(), (weights[:, None] * variance)[weights > 0].ravel()

    def variance_outside(self, transfer: Array) -> Array:
        """What m0 would gain if the response kept its end values beyond the frequencies."""
        return self._spread(np.abs(transfer[..., [0, -1]]) ** 2 @ self.energy_outside / 16)

    @property
    def direction_shares(self) -> Array:
        """Of the waves' energy, (mean heading, direction)."""
        return self._spread(np.eye(len(self.heading)))

    @cached_property
    def energy_outside(self) -> Array:
        """The share of the waves' variance below the first frequency, and above the last: (2, tz)."""
        below, up_to = (self.spectrum.energy_below(end, self.tz) for end in self.omega[[0, -1]])
        return np.array([below, 1 - up_to])

    def _integrate(self, transfer: Array, kernel: Array) -> Array:
        # The square of a linear interpolant is a sum of three products of its ends, so the fine grid can
        # be summed out once, whatever the number of responses.
        modulus = np.abs(np.moveaxis(transfer, 0, 2))
        low = modulus[..., :-1]
        high = modulus[..., 1:]
        products = np.concatenate([low * low, low * high, high * high], axis=-1)
        return self._spread(np.moveaxis(products @ kernel, 3, 1))

    def _spread(self, values: Array) -> Array:
        return values if self.spreading is None else spreading_weights(self.heading, self.spreading) @ values

    @cached_property
    def _whole_kernel(self) -> Array:
        return self._kernel(np.inf)

    @cached_property
    def _band_kernels(self) -> list[Array]:
        return [self._kernel(split) for split in SPLITS]

    def _kernel(self, highest: float) -> Array:
        """(order, speed, heading, product, tz)."""
        fine, interval, fraction = _fine_grid(self.omega)
        energy = trapezoid_weights(fine)[:, None] * self.spectrum.density(fine[:, None], self.tz)
        encounter = encounter_frequency(fine, self.heading[:, None], self.speed[:, None, None], self.depth)
        powers = encounter ** ORDERS.reshape(-1, 1, 1, 1) * (encounter <= highest)
        shapes = np.array([(1 - fraction) ** 2, 2 * fraction * (1 - fraction), fraction**2])
        pieces = np.split(np.arange(len(fine)), np.flatnonzero(np.diff(interval)) + 1)
        return np.stack([powers[..., at] @ (shape[at, None] * energy[at]) for shape in shapes for at in pieces], 3)


def trapezoid_weights(points: Array) -> Array:
    return np.convolve(np.diff(points), [0.5, 0.5])


def _fine_grid(omega: Array) -> tuple[Array, Array, Array]:
    """Frequencies, with the interval of `omega` that each lies in and how far along it."""
    steps = LARGEST_STEP * np.maximum(omega[:-1], 0.1)
    counts = np.clip(np.ceil(np.diff(omega) / steps), 8, 100_000).astype(int)
    interval = np.append(np.arange(len(counts)).repeat(counts), len(counts) - 1)
    fraction = np.append(np.concatenate([np.arange(count) / count for count in counts]), 1.0)
    return omega[interval] + fraction * np.diff(omega)[interval], interval, fraction


def zero_crossing_rate(moments: Array) -> Array:
    """The mean zero up-crossing rate in Hz, from moments (order, ...)."""
    return np.sqrt(moments[2] / np.maximum(moments[0], TINY)) / (2 * np.pi)
