"""Regular waves of unit amplitude in deep water, seen from a moving ship. Time factor exp(−iω_e t)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from hullfatigue.meshes.geometry import Array

GRAVITY = 9.81
# Surge, sway and yaw have no restoring force, so they grow without bound as the ship comes to ride the
# wave. The encounter frequency keeps its sign, but is held at least this share of the wave's own.
LEAST_ENCOUNTER = 0.1


@dataclass(frozen=True, eq=False)
class Waves:
    """A list of load cases at one speed."""

    omega: Array  # rad/s
    heading: Array  # degrees; the direction in which the waves travel
    speed: float = 0.0  # m/s

    @classmethod
    def grid(cls, omega: Array, heading: Array, speed: float) -> Self:
        """Every pair, with frequency varying fastest."""
        return cls(np.tile(omega, len(heading)), np.repeat(heading, len(omega)), speed)

    def __len__(self) -> int:
        return len(self.omega)

    def __getitem__(self, cases: Array | slice) -> "Waves":
        return Waves(self.omega[cases], self.heading[cases], self.speed)

    @property
    def wavenumber(self) -> Array:
        return self.omega**2 / GRAVITY

    @property
    def encounter_frequency(self) -> Array:
        """Negative where the ship overtakes the wave."""
        exact = self.omega - self.wavenumber * self.speed * np.cos(np.radians(self.heading))
        return np.copysign(np.maximum(np.abs(exact), LEAST_ENCOUNTER * self.omega), exact)

    def pressure_head(self, points: Array) -> Array:
        """Dynamic pressure over ρg, (case, point). A crest passes the origin at t = 0."""
        return np.exp(self._gradient @ points.T)

    def normal_velocity(self, points: Array, normals: Array) -> Array:
        """(case, point), m/s."""
        return -1j * GRAVITY / self.omega[:, None] * self.pressure_head(points) * (self._gradient @ normals.T)

    @property
    def _gradient(self) -> Array:
        angle = np.radians(self.heading)
        return self.wavenumber[:, None] * np.column_stack([1j * np.cos(angle), 1j * np.sin(angle), np.ones(len(self))])
