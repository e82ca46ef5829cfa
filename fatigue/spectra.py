"""Wave spectra, and the spectral moments of a response to them."""

import numpy as np

from hullfatigue.fatigue.arrays import Array

GRAVITY = 9.81
ORDERS = np.array([0, 1, 2, 4])
LARGEST_STEP = 0.01  # of the frequency; the spectrum's peak is about 30 times wider


def pierson_moskowitz(omega: Array, tz: Array) -> Array:
    """Spectral density in m² s/rad for Hs = 1 m. It scales with Hs²."""
    ratio = (2 * np.pi / (tz * omega)) ** 4
    return ratio / (4 * np.pi * omega) * np.exp(-ratio / np.pi)


def energy_outside(omega: Array, tz: Array) -> Array:
    """The share of the waves' variance below the first frequency and above the last, (tz,)."""
    below, up_to = (np.exp(-((2 * np.pi / (tz * end)) ** 4) / np.pi) for end in (omega[0], omega[-1]))
    return below + 1 - up_to


def response_moments(transfer: Array, omega: Array, heading: Array, speed: float, tz: Array) -> Array:
    """Moments of ORDERS in the encounter frequency, (order, ..., heading, tz), for Hs = 1 m.

    `transfer` is (..., heading, omega), with `omega` rising. Its modulus is taken as linear between
    frequencies and zero outside them. Integrating over wave frequency avoids the singular Jacobian of
    following seas.
    """
    fine, interval, fraction = _fine_grid(omega)
    widths = np.convolve(np.diff(fine), [0.5, 0.5])
    encounter = np.abs(fine - fine**2 / GRAVITY * speed * np.cos(np.radians(heading))[:, None])
    weights = encounter[..., None] ** ORDERS[:, None, None, None] * (
        widths[:, None] * pierson_moskowitz(fine[:, None], tz)
    )
    # The square of a linear interpolant is a sum of three products of its ends, so the fine grid can
    # be summed out once, whatever the number of responses.
    starts = np.searchsorted(interval, np.arange(len(omega) - 1))
    shapes = ((1 - fraction) ** 2, 2 * fraction * (1 - fraction), fraction**2)
    kernel = np.concatenate([np.add.reduceat(weights * shape[:, None], starts, axis=2) for shape in shapes], axis=2)
    modulus = np.abs(transfer)
    low, high = modulus[..., :-1], modulus[..., 1:]
    products = np.concatenate([low * low, low * high, high * high], axis=-1)
    return np.einsum("...hw,ohwt->o...ht", products, kernel, optimize=True)


def _fine_grid(omega: Array) -> tuple[Array, Array, Array]:
    """Frequencies, with the interval of `omega` that each lies in and how far along it."""
    counts = np.maximum(np.ceil(np.diff(omega) / (LARGEST_STEP * omega[:-1])), 8).astype(int)
    interval = np.append(np.arange(len(counts)).repeat(counts), len(counts) - 1)
    fraction = np.append(np.concatenate([np.arange(count) / count for count in counts]), 1.0)
    return omega[interval] + fraction * np.diff(omega)[interval], interval, fraction
