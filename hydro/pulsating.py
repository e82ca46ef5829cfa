"""The pulsating-source model: the zero-speed wave Green function, at the encounter frequency."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from hullfatigue.hydro.kernel import wave_influence
from hullfatigue.hydro.modes import Conditions
from hullfatigue.hydro.symmetry import PARITIES, fold, unfold
from hullfatigue.hydro.waves import GRAVITY
from hullfatigue.meshes import geometry
from hullfatigue.meshes.free_surface import gap_faces
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.lanes import lanes
from hullfatigue.meshes.panels import PanelMesh, with_mirror_image

PANELS_PER_WAVE = 5


def resolved_frequency(panels: PanelMesh) -> float:
    """The frequency of the shortest wave that the panels can follow, rad/s."""
    return float(np.sqrt(2 * np.pi * GRAVITY / (PANELS_PER_WAVE * panels.size)))


@dataclass(frozen=True, eq=False)
class PulsatingSource:
    panels: PanelMesh
    gap_damping: float  # ε of a lid between the hulls, on which the ship's waves obey ∂φ/∂z = k (1 + iε) φ
    frequency: float  # rad/s, positive; may be infinite

    def flow(self, conditions: Conditions) -> Array:
        """Potential and its x-derivative (2, problem, panel)."""
        wavenumber, count = self.frequency**2 / GRAVITY, len(self.panels.half)
        lid, gap = self._lids()
        half = np.concatenate([self.panels.half, lid, gap])
        potential, gradient = wave_influence(half, with_mirror_image(half), wavenumber)
        flux = np.einsum("krs,rk->rs", gradient, geometry.unit(geometry.area_vectors(half)))
        if len(gap):
            # The Green function obeys the undamped condition, so a source on z = 0 is just the departure from it.
            rows = np.arange(len(half) - len(gap), len(half))
            flux[rows] = 1j * self.gap_damping * wavenumber * potential[rows]
            flux[rows, rows] += 1
        parts = []
        for parity in PARITIES:
            velocity = np.pad(fold(conditions.normal_velocity, parity), ((0, 0), (0, len(half) - count)))
            sources = lu_solve(lu_factor(fold(flux, parity), overwrite_a=True), velocity.T).T
            parts.append(np.stack([sources @ fold(m[:count], parity).T for m in (potential, gradient[0])]))
        return unfold(*parts)

    def _lids(self) -> tuple[Array, Array]:
        """Within the hulls, and between them. At infinite frequency φ is zero on z = 0, so neither is needed."""
        none = self.panels.lid[:0]
        if np.isinf(self.frequency):
            return none, none
        return self.panels.lid, gap_faces(lanes(self.panels.surface), self.panels.size) if self.gap_damping else none
