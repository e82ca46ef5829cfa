"""PLOAD1: forces and moments along a beam's line of shear centres, as the nodal loads that do the same work."""

import re
from typing import NamedTuple

import numpy as np

from hullfatigue.fem.elements.beam import loads_on_nodes
from hullfatigue.fem.formats.nastran.bulk import Bulk
from hullfatigue.fem.formats.nastran.cards import Card, Index
from hullfatigue.fem.formats.nastran.elements import beam_orientation
from hullfatigue.fem.material import Material
from hullfatigue.meshes.geometry import Array, unit
from hullfatigue.meshes.structure.beam_geometry import beam_geometry
from hullfatigue.meshes.structure.fe_mesh import FEMesh

ROUNDING = 1e-3  # of a beam's length, by which a load may pass its end
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)  # exact for a linear load on a cubic
_SHARES = np.column_stack([1 - _POINTS, 1 + _POINTS]) / 2  # (Gauss point, end of the load)


class _PointLoads(NamedTuple):
    """A card's load, as three that do its work."""

    places: Array  # (3,), in fractions of the beam's length
    loads: Array  # (3, 6), in the basic axes


def beam_loads(bulk: Bulk, cards: list[Card], factors: Array) -> Array:
    """Nodal loads (node, 6), in the basic axes."""
    whole, elements = bulk.unconstrained.mesh, bulk.deck.by_id("CBAR", "CBEAM")
    for card in cards:
        if card.integer(1) not in elements:
            raise card.error(f"there is no CBAR or CBEAM {card.text(1)}.", "Add it. A rod takes no PLOAD1.")
    index = Index(whole.beam_id, "beam")
    mesh = whole.take(np.empty(0, int), np.array([index.at(card, 1) for card in cards]))
    material = bulk.unconstrained.material[mesh.beam_material]
    axes, lengths, _ = beam_geometry(mesh)
    found = [
        _point_loads(card, beam_orientation(elements[card.integer(1)], bulk.grids, ends)[0], along, length)
        for card, ends, along, length in zip(cards, mesh.beams, axes[:, 0], lengths, strict=True)
    ]
    places, loads = (np.array(each) for each in zip(*found, strict=True))
    in_beam_axes = (loads.reshape(-1, 6, 3) @ axes.swapaxes(1, 2)).reshape(-1, 3, 6)
    on_ends = np.einsum("n,npk,npkd->nd", factors, in_beam_axes, _shapes(mesh, material, places, lengths))
    on_nodes = np.zeros((len(mesh.nodes), 6))
    np.add.at(on_nodes, mesh.beams, loads_on_nodes(mesh, material, on_ends).reshape(-1, 2, 6))
    return on_nodes


def _point_loads(card: Card, towards: Array, along: Array, length: float) -> _PointLoads:
    kind, scale = re.fullmatch(r"([FM])([XYZ])(E?)", card.text(2)), card.text(3)
    if not kind or scale not in ("LE", "FR", "LEPR", "FRPR"):
        raise card.error(
            f"its type is '{card.text(2)[:16]}', and its scale '{scale[:16]}'.",
            "Give a type such as FZ or MYE, and LE, FR, LEPR or FRPR.",
        )
    across = unit(np.cross(along, towards))
    axes = np.array([along, np.cross(across, along), across]) if kind[3] else np.eye(3)
    direction = axes["XYZ".index(kind[2])]
    start, end = span = _span(card, length if scale.startswith("LE") else 1.0)
    if card.real(6, card.real(4)) == card.real(4):
        amounts = card.real(5, 0.0) * _WEIGHTS / 2
    elif card.real(5, 0.0) and not card.text(7):
        raise card.error("it has no P2, which some programs take as zero and others as P1.", "Give P2.")
    else:
        is_projected = scale.endswith("PR") and not kind[3]
        projection = np.linalg.norm(np.cross(along, direction)) if is_projected else 1.0
        amounts = _SHARES @ [card.real(5, 0.0), card.real(7, 0.0)] * _WEIGHTS / 2 * (end - start) * length * projection
    return _PointLoads(_SHARES @ span, np.outer(amounts, np.kron([kind[1] == "F", kind[1] == "M"], direction)))


def _span(card: Card, whole: float) -> Array:
    """Where the load starts and ends, in fractions of the beam."""
    start, end = card.real(4), card.real(6, card.real(4))
    if not 0 <= start <= end <= (1 + ROUNDING) * whole:
        raise card.error(
            f"it runs from {start:g} to {end:g}, on a beam that runs from 0 to {whole:g}.",
            "Put X1 and X2 on the beam, in that order.",
        )
    return np.minimum(np.array([start, end]) / whole, 1)


def _shapes(mesh: FEMesh, material: Material, places: Array, lengths: Array) -> Array:
    """The motion of the shear centre at places (beam, place), for each dof of the ends: (beam, place, 6, 12).

    These are the Timoshenko beam's own deflections, so the nodes move exactly as in beam theory.
    """
    _, inertia_y, inertia_z, _, shear_area_y, shear_area_z, _ = mesh.beam_section.T
    centre_y, centre_z = mesh.beam_shear_centre.T[..., None, None]
    at, length = places[..., None], lengths[:, None, None]
    linear, ends = np.concatenate([1 - at, at], axis=2), np.array([1, -1])
    shapes = np.zeros((*places.shape, 6, 2, 6))  # the last two axes are the end and its dof
    shapes[:, :, 0, :, 0] = shapes[:, :, 3, :, 3] = linear
    # For each plane of bending: the dofs of deflection and rotation, the rotation's sign, and the twist's lever arm.
    planes = (1, 5, 1, -centre_z, inertia_z / shear_area_y), (2, 4, -1, centre_y, inertia_y / shear_area_z)
    for deflection, rotation, sign, arm, flexibility in planes:
        shear_ratio = 12 * material.youngs_modulus * flexibility / (material.shear_modulus * lengths**2)
        bulge = at * (1 - at) / (1 + shear_ratio[:, None, None])
        cubic = bulge * (1 - 2 * at)
        shapes[:, :, deflection, :, deflection] = linear + ends * cubic
        shapes[:, :, deflection, :, rotation] = sign * length * (cubic + ends * at * (1 - at)) / 2
        shapes[:, :, rotation, :, deflection] = -sign * ends * 6 * bulge / length
        shapes[:, :, rotation, :, rotation] = linear - 3 * bulge
        for moved in (deflection, rotation):
            shapes[:, :, moved, :, 3] = arm * shapes[:, :, moved, :, deflection]
    shapes = shapes.reshape(*places.shape, 6, 12)
    shapes[:, :, 0] += centre_z * shapes[:, :, 4] - centre_y * shapes[:, :, 5]
    return shapes
