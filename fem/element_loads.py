"""Loads on beams and shells, as the nodal loads that do the same work."""

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.fem.elements.beam import loads_on_nodes
from hullfatigue.fem.elements.quad import SHAPES, SLOPES
from hullfatigue.fem.model import Model
from hullfatigue.meshes.geometry import Array, area_vectors, unit
from hullfatigue.meshes.structure.beam_geometry import beam_geometry
from hullfatigue.meshes.structure.fe_mesh import FEMesh


def corner_forces(corners: Array, tractions: Array) -> Array:
    """Forces (face, 4, 3) from the force per area at each corner, (face, 4, 3).

    A triangle repeats its third corner and its traction: those two shape functions add up to the triangle's own.
    """
    tangents = np.einsum("gcd,fck->fgdk", SLOPES, corners)
    areas = np.einsum("fgk,fk->fg", np.cross(tangents[:, :, 0], tangents[:, :, 1]), unit(area_vectors(corners)))
    return np.einsum("gc,fg,fgk->fck", SHAPES, areas, SHAPES @ tractions)


def shell_loads(model: Model, shells: Array, forces: Array) -> Array:
    """Nodal loads (node, 6) from forces (n, 4, 3) at the corners of the shells' mid-planes, which may be offset."""
    mesh = model.mesh
    arms = mesh.shell_offset[shells, None] * unit(area_vectors(mesh.corners[shells]))
    loads = np.zeros((len(mesh.nodes), 6))
    np.add.at(loads, mesh.shells[shells], np.concatenate([forces, np.cross(arms[:, None], forces)], axis=2))
    return loads


def beam_loads(model: Model, beams: Array, spans: Array, intensities: Array) -> Array:
    """Nodal loads (node, 6) from forces per length along the centroids of some beams (n,).

    Each runs over a span (n, 2), in fractions of the beam's length, and is linear between its ends' values (n, 2, 3).
    """
    mesh = model.mesh.take(np.empty(0, int), beams)
    material = model.material[mesh.beam_material]
    axes, length, _ = beam_geometry(mesh)
    _, inertia_y, inertia_z, _, shear_area_y, shear_area_z, _ = mesh.beam_section.T
    centre_y, centre_z = mesh.beam_shear_centre.T
    per_shear_area = 12 * material.youngs_modulus / (material.shear_modulus * length**2)
    # For each plane of bending: the dofs of deflection and slope, the slope's sign, and the twist's lever arm.
    planes = [
        (1, 5, 1, -centre_z, inertia_z, per_shear_area * inertia_z / shear_area_y),
        (2, 4, -1, centre_y, inertia_y, per_shear_area * inertia_y / shear_area_z),
    ]
    ends = np.zeros((len(beams), 2, 6))
    for point, weight in zip(*np.polynomial.legendre.leggauss(3), strict=True):
        shares = np.array([1 - point, 1 + point]) / 2
        place, loaded_length = spans @ shares, np.diff(spans, axis=1) * length[:, None]
        force = np.einsum("nak,nk->na", axes, shares @ intensities) * loaded_length * weight / 2
        linear = np.column_stack([1 - place, place])
        ends[..., 0] += force[:, :1] * linear
        for deflection, slope, sign, arm, inertia, shear_ratio in planes:
            across = force[:, deflection, None]
            by_deflection, by_slope = _beam_shapes(place, shear_ratio, bends=inertia > 0)
            ends[..., deflection] += across * by_deflection
            ends[..., slope] += across * sign * length[:, None] * by_slope
            ends[..., 3] += across * arm[:, None] * (by_deflection - linear)
    loads = np.zeros((len(mesh.nodes), 6))
    np.add.at(loads, mesh.beams, loads_on_nodes(mesh, material, ends.reshape(-1, 12)).reshape(-1, 2, 6))
    return loads


def _beam_shapes(place: Array, shear_ratio: Array, bends: Array) -> tuple[Array, Array]:
    """A Timoshenko beam's deflection at a place, (n, 2) for each end's deflection and for its slope × length.

    `shear_ratio` is 12 E I / (G A L²). A rod stays straight.
    """
    cubic = bends * place * (1 - place) * (1 - 2 * place) / (1 + shear_ratio)
    parabola = bends * place * (1 - place)
    return (
        np.column_stack([1 - place + cubic, place - cubic]),
        np.column_stack([cubic + parabola, cubic - parabola]) / 2,
    )


def body_loads(model: Model, field: Array) -> Array:
    """Nodal loads (node, 6) on the elements' mass, in a field such as gravity.

    `field` (node, 6) has the force per mass at each node, and the angular part with which it varies nearby.
    """
    mesh = model.mesh
    plates, bars = model.material[mesh.shell_material], model.material[mesh.beam_material]
    per_area = plates.density * mesh.thickness + plates.added_mass
    forces = corner_forces(mesh.corners, per_area[:, None, None] * field[mesh.shells, :3])
    at_centroids = field[mesh.beams, :3] + np.cross(field[mesh.beams, 3:], beam_geometry(mesh).offsets)
    per_length = bars.density * mesh.beam_section[:, 0] + bars.added_mass
    beams, whole = np.arange(len(mesh.beams)), np.tile([0.0, 1.0], (len(mesh.beams), 1))
    on_beams = beam_loads(model, beams, whole, per_length[:, None, None] * at_centroids)
    return shell_loads(model, np.arange(len(mesh.shells)), forces) + on_beams


def unit_pressure_loads(mesh: FEMesh) -> csr_array:
    """Nodal forces (dofs, shell) for a unit pressure on each, against its normal."""
    corners = mesh.corners
    forces = corner_forces(corners, np.broadcast_to(-unit(area_vectors(corners))[:, None], corners.shape))
    dofs = 6 * mesh.shells[..., None] + np.arange(3)
    return csr_array((forces.ravel(), (dofs.ravel(), np.arange(len(corners)).repeat(12))), (mesh.dofs, len(corners)))
