"""The three-node flat shell: constant-strain membrane with drilling, and stabilised MITC3 bending.

Its edges move as the quadrilateral's do, so the two can be mixed. Its membrane is stiff in in-plane
bending, so the meshers use it only to fill gaps.
"""

import numpy as np

from hullfatigue.fem.elements import shell
from hullfatigue.fem.material import Material
from hullfatigue.meshes.geometry import Array

SHAPE_DERIVATIVES = np.array([[-1.0, 1.0, 0.0], [-1.0, 0.0, 1.0]])
# Shear rigidity is scaled by t² / (t² + this × shear factor × longest edge²), which keeps a thin plate from locking.
SHEAR_STABILISATION = 0.12


class Triangles:
    """Shells with corners (n, 3, 3). Points are the area coordinates of the second and third node."""

    centre = np.full(2, 1 / 3)
    edge_middles = np.array([[0.5, 0.0], [0.5, 0.5], [0.0, 0.5]])

    def __init__(
        self, corners: Array, thickness: Array, material: Material, offset: Array, drilling: Array | float = 1.0
    ) -> None:
        self.thickness, self.material, self._drilling = thickness, material, drilling
        self.axes = shell.local_axes(corners[:, [0, 1, 2, 2]])
        self._plane = shell.local_coordinates(corners, self.axes)[..., :2]
        self._motions = shell.Motions(self.axes, offset[:, None].repeat(3, axis=1))
        jacobian = SHAPE_DERIVATIVES @ self._plane
        self._inverse, self._area = np.linalg.inv(jacobian), np.linalg.det(jacobian) / 2
        self._gradient = self._inverse @ SHAPE_DERIVATIVES

    def stiffness(self) -> Array:
        """(n, 18, 18) in global axes."""
        t, moduli = self.thickness, self.material.plane_stress
        gaps = [shell.drilling_gap(self._gradient, np.array([1 - r - s, r, s])) for r, s in self.edge_middles]
        longest = np.linalg.norm(self._plane - np.roll(self._plane, 1, axis=1), axis=2).max(axis=1)
        factor = self.material.shear_factor
        rigidity = factor * self.material.shear_modulus * t**3 / (t**2 + factor * SHEAR_STABILISATION * longest**2)
        membrane = shell.energy([
            shell.Term(shell.plane_strain(self._gradient), self._area * t, moduli),
            *shell.drilling_terms(gaps, [self._area / 3] * 3, self._drilling * t, self.material),
        ])  # fmt: skip
        plate = shell.energy([
            shell.Term(shell.curvature(self._gradient), self._area * self.material.bending_ratio * t**3 / 12, moduli),
            *(shell.Term(self._inverse @ self._tied_shear(at), rigidity * self._area / 3) for at in self.edge_middles),
        ])  # fmt: skip
        return self._motions.stiffness(membrane, plate)

    def strains(self, point: Array) -> tuple[Array, Array]:
        """Membrane strain and curvature (n, 3, 18), in the shells' axes: the same at every point."""
        strain, curvature = shell.plane_strain(self._gradient), shell.curvature(self._gradient)
        return strain @ self._motions.of_membrane, curvature @ self._motions.of_plate

    def _tied_shear(self, point: Array) -> Array:
        """Covariant transverse shear (n, 2, 9), constant along each edge."""
        r, s = point
        along_r = shell.edge_shear(self._plane, 0, 1)
        along_s = shell.edge_shear(self._plane, 0, 2)
        circulation = along_r + shell.edge_shear(self._plane, 1, 2) - along_s
        return np.stack([along_r - s * circulation, along_s + r * circulation], axis=1)
