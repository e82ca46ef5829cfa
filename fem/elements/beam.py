"""The two-node Timoshenko beam, on rigid links from its nodes, and perhaps pinned."""

import numpy as np

from hullfatigue.fem.material import Material
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.beam_geometry import beam_geometry
from hullfatigue.meshes.structure.fe_mesh import FEMesh


def beam_stiffness(mesh: FEMesh, material: Material) -> Array:
    """(n, 12, 12) in global axes."""
    local, to_local = _released(_local_stiffness(mesh, material), mesh.beam_pins), _to_local(mesh)
    return to_local.swapaxes(1, 2) @ local @ to_local


def loads_on_nodes(mesh: FEMesh, material: Material, end_loads: Array) -> Array:
    """From loads (n, 12) on the beams' ends, in their axes, through their pins and links to their nodes."""
    stiffness, pins = _local_stiffness(mesh, material), mesh.beam_pins
    # As a last row and column of the matrix, the loads are condensed with it.
    bordered = np.pad(stiffness, ((0, 0), (0, 1), (0, 1)))
    bordered[:, :12, 12] = bordered[:, 12, :12] = end_loads
    return np.einsum("nij,ni->nj", _to_local(mesh), _released(bordered, pins)[:, :12, 12])


def _local_stiffness(mesh: FEMesh, material: Material) -> Array:
    """(n, 12, 12) at the centroids of the two ends, with no pins."""
    area, inertia_y, inertia_z, torsion, shear_area_y, shear_area_z, _ = mesh.beam_section.T
    young, shear = material.youngs_modulus, material.shear_modulus
    length = beam_geometry(mesh).length

    # Six strains, each constant along the beam: stretch, two shears at the shear centre, twist and two curvatures.
    strain = np.hstack([-np.eye(6), np.eye(6)]) / length[:, None, None]
    strain[:, 1, [5, 11]] = -0.5
    strain[:, 2, [4, 10]] = 0.5
    strain[:, 1] -= mesh.beam_shear_centre[:, 1:] * strain[:, 3]
    strain[:, 2] += mesh.beam_shear_centre[:, :1] * strain[:, 3]
    # Adding the flexibility of linearly varying bending to that of shear makes the element exact.
    with np.errstate(divide="ignore"):  # a rod has no inertia, and so no rigidity in shear
        rigidity = np.stack([
            young * area,
            1 / (1 / (shear * shear_area_y) + length**2 / (12 * young * inertia_z)),
            1 / (1 / (shear * shear_area_z) + length**2 / (12 * young * inertia_y)),
            shear * torsion,
            young * inertia_y,
            young * inertia_z,
        ], axis=1)  # fmt: skip
    integrated_forces = (rigidity * length[:, None])[..., None] * strain
    return strain.swapaxes(1, 2) @ integrated_forces


def _to_local(mesh: FEMesh) -> Array:
    """(n, 12, 12): the motion of each beam's ends in its axes, from that of its nodes."""
    axes, _, links = beam_geometry(mesh)
    to_local = np.zeros((len(axes), 12, 12))
    for end, (translations, rotations) in enumerate(((slice(0, 3), slice(3, 6)), (slice(6, 9), slice(9, 12)))):
        to_local[:, translations, translations] = to_local[:, rotations, rotations] = axes
        to_local[:, translations, rotations] = np.cross(links[:, end, None], axes)
    return to_local


def _released(stiffness: Array, pins: Array) -> Array:
    """With the pinned dofs condensed out."""
    for dof in np.flatnonzero(pins.any(axis=0)):
        chosen = pins[:, dof] & (stiffness[:, dof, dof] > 0)
        before = stiffness[chosen]
        column = stiffness[chosen, :, dof]
        after = before - column[:, :, None] * column[:, None] / column[:, dof, None, None]
        stiffness[chosen] = np.where(np.abs(after) > 1e-10 * np.abs(before), after, 0)
    return stiffness
