"""Which metal a model's elements are made of."""

import numpy as np

from hullfatigue.fem.material import Material
from hullfatigue.fem.model import Model
from hullfatigue.fem.stress import MPA
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.grades import metal_of


def metals(material: Material, rows: Array) -> Array:
    """The name of the metal in each of some rows."""
    moduli = np.atleast_1d(material.youngs_modulus) / MPA
    return np.array([metal_of(each) for each in moduli])[rows * (len(moduli) > 1)]


def shell_metals(model: Model) -> Array:
    return metals(model.material, model.mesh.shell_material)
