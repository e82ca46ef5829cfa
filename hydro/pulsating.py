"""The pulsating-source model: the zero-speed wave Green function, at the encounter frequency."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from hullfatigue.hydro.kernel import wave_influence
from hullfatigue.hydro.symmetry import PARITIES, fold, unfold
from hullfatigue.hydro.waves import GRAVITY
from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.panels import PanelMesh, with_mirror_image

PANELS_PER_WAVE = 5


def resolved_frequency(panels: PanelMesh) -> float:
    """The frequency of the shortest wave that the panels can follow, rad/s."""
    return float(np.sqrt(2 * np.pi * GRAVITY / (PANELS_PER_WAVE * panels.longest_edge)))


@dataclass(frozen=True)
class PulsatingSource:
    frequency: float  # rad/s, positive; may be infinite

    def flow(self, panels: PanelMesh, velocity: Array) -> Array:
        """Potential and its x-derivative (2, case, panel), for normal velocities (case, panel)."""
        # At infinite frequency the potential is zero on z = 0: there is no irregular frequency, and no lid.
        half = panels.half if np.isinf(self.frequency) else np.concatenate([panels.half, panels.lid])
        count = len(panels.half)
        potential, gradient = wave_influence(half, with_mirror_image(half), self.frequency**2 / GRAVITY)
        flux = np.einsum("krs,rk->rs", gradient, geometry.unit(geometry.area_vectors(half)))
        parts = []
        for parity in PARITIES:
            condition = np.pad(fold(velocity, parity), ((0, 0), (0, len(half) - count)))
            sources = lu_solve(lu_factor(fold(flux, parity), overwrite_a=True), condition.T).T
            parts.append(np.stack([sources @ fold(m[:count], parity).T for m in (potential, gradient[0])]))
        return unfold(*parts)
