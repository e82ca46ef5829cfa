"""Isotropic linear elasticity."""

from dataclasses import dataclass

import numpy as np

from hullfatigue.meshes.geometry import Array


@dataclass(frozen=True)
class Material:
    """In any consistent units; SI in a ship model."""

    youngs_modulus: float
    poisson_ratio: float
    density: float = 0.0

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poisson_ratio))

    @property
    def plane_stress(self) -> Array:
        """Stresses xx, yy, xy from strains, with shear as an angle."""
        nu = self.poisson_ratio
        return self.youngs_modulus / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
