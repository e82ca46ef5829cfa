"""The two-node Timoshenko beam, offset from its nodes along its web."""

import numpy as np

from hullfatigue.fem.elements.links import to_element
from hullfatigue.fem.material import Material
from hullfatigue.meshes.geometry import Array, unit


def beam_stiffness(ends: Array, up: Array, section: Array, material: Material) -> Array:
    """(n, 12, 12) in global axes, for ends (n, 2, 3) and rows of `meshes.sections.SECTION_COLUMNS`."""
    area, inertia_y, inertia_z, torsion, shear_area_y, shear_area_z, offset = section.T
    young, shear = material.youngs_modulus, material.shear_modulus
    span = ends[:, 1] - ends[:, 0]
    length = np.linalg.norm(span, axis=1)
    sideways = unit(np.cross(up, span))
    axes = np.stack([unit(span), sideways, np.cross(unit(span), sideways)], axis=1)

    # Six strains, each constant along the beam: stretch, two shears, twist and two curvatures.
    strain = np.hstack([-np.eye(6), np.eye(6)]) / length[:, None, None]
    strain[:, 1, [5, 11]] = -0.5
    strain[:, 2, [4, 10]] = 0.5
    # Adding the flexibility of linearly varying bending to that of shear makes the element exact.
    rigidity = np.stack([
        young * area,
        1 / (1 / (shear * shear_area_y) + length**2 / (12 * young * inertia_z)),
        1 / (1 / (shear * shear_area_z) + length**2 / (12 * young * inertia_y)),
        shear * torsion,
        young * inertia_y,
        young * inertia_z,
    ], axis=1)  # fmt: skip
    strain = strain @ to_element(axes, np.column_stack([offset, offset]))
    return strain.swapaxes(1, 2) @ ((rigidity * length[:, None])[..., None] * strain)
