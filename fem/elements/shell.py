"""What the flat shells share: their axes, and strains from shape-function gradients."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullfatigue.fem.elements.links import to_element
from hullfatigue.fem.material import Material
from hullfatigue.meshes.geometry import Array, area_vectors, unit

# In a shell's own axes, the membrane and the plate in bending are apart. Each has three of a node's six dofs.
OF_MEMBRANE, OF_PLATE = [0, 1, 5], [2, 3, 4]
UX, UY, RZ = range(3)
UZ, RX, RY = range(3)
# The drilling rotation is tied to the membrane's own rotation with the shear modulus, as an element
# mean. Its variation within the element gets this much of that: enough to leave no mechanism, and too
# little to lock.
DRILLING_VARIATION = 0.01
# That tie also holds a beam on the shell's nodes to the membrane's rotation, which in shear is not the rotation of the
# beam's own line. The error falls only slowly with the element size. This share of the tie leaves the beam free, and
# any smaller one gives the same answer.
LOOSE_DRILLING = 1e-3


def local_axes(corners: Array) -> Array:
    """Rows x, y, z (n, 3, 3) of each shell's axes: z is the normal, x along the first edge."""
    normal = unit(area_vectors(corners))
    second = unit(np.cross(normal, corners[:, 1] - corners[:, 0]))
    return np.stack([np.cross(second, normal), second, normal], axis=1)


def is_misshapen(corners: Array) -> Array:
    """Whether each shell (n, 4, 3) is folded, concave or has no area. A triangle repeats its third corner."""
    edges = unit(np.roll(corners, -1, axis=1) - corners)
    turns = (np.cross(edges, np.roll(edges, -1, axis=1)) * unit(area_vectors(corners))[:, None]).sum(axis=2)
    return (turns.min(axis=1, initial=1) < -1e-6) | (turns[:, 0] + turns[:, 3] < 1e-9)


def local_coordinates(corners: Array, axes: Array) -> Array:
    return (corners - corners.mean(axis=1, keepdims=True)) @ axes.swapaxes(1, 2)


class Motions:
    """The membrane's dofs and the plate's (n, nodes × 3, nodes × 6), from those of the nodes in global axes."""

    def __init__(self, axes: Array, heights: Array) -> None:
        nodes = heights.shape[1]
        rows = [6 * node + dof for dofs in (OF_MEMBRANE, OF_PLATE) for node in range(nodes) for dof in dofs]
        self._both = to_element(axes, heights).take(rows, axis=1)
        self.of_membrane, self.of_plate = np.split(self._both, 2, axis=1)

    def stiffness(self, membrane: Array, plate: Array) -> Array:
        """In global axes, from the two (n, nodes × 3, nodes × 3)."""
        forces = np.concatenate([membrane @ self.of_membrane, plate @ self.of_plate], axis=1)
        return self._both.swapaxes(1, 2) @ forces


def plane_strain(gradient: Array, first: int = UX, second: int = UY, second_sign: int = 1) -> Array:
    """Strains xx, yy, xy (n, 3, nodes × 3) of the field (dof `first`, ± dof `second`)."""
    count, _, nodes = gradient.shape
    strain = np.zeros((count, 3, nodes, 3))
    strain[:, 0, :, first] = gradient[:, 0]
    strain[:, 1, :, second] = second_sign * gradient[:, 1]
    strain[:, 2, :, first] = gradient[:, 1]
    strain[:, 2, :, second] = second_sign * gradient[:, 0]
    return strain.reshape(count, 3, 3 * nodes)


def curvature(gradient: Array) -> Array:
    """Strain for each unit of height above the mid-plane, where u = z ry and v = −z rx."""
    return plane_strain(gradient, RY, RX, -1)


def drilling_gap(gradient: Array, shape: Array) -> Array:
    """The membrane's rotation less the nodes' drilling rotation, (n, 1, nodes × 3)."""
    count, _, nodes = gradient.shape
    gap = np.zeros((count, 1, nodes, 3))
    gap[:, 0, :, UX] = -gradient[:, 1] / 2
    gap[:, 0, :, UY] = gradient[:, 0] / 2
    gap[:, 0, :, RZ] = -shape
    return gap.reshape(count, 1, 3 * nodes)


def edge_shear(plane: Array, start: int, end: int) -> Array:
    """Transverse shear integrated along an edge, (n, nodes × 3): the quantity that MITC elements tie."""
    span = plane[:, end] - plane[:, start]
    shear = np.zeros((*plane.shape[:2], 3))
    shear[:, start, UZ], shear[:, end, UZ] = -1, 1
    shear[:, [start, end], RY] = span[:, :1] / 2
    shear[:, [start, end], RX] = -span[:, 1:2] / 2
    return shear.reshape(len(plane), -1)


class Term(NamedTuple):
    """A part of the strain energy: weight × strainᵀ moduli strain, for each element."""

    strain: Array  # (n, component, dofs)
    weight: Array
    moduli: Array | None = None


def energy(terms: Sequence[Term]) -> Array:
    """Their sum (n, dofs, dofs). One product for all is several times faster than one for each."""
    stresses = [
        each.strain * each.weight[:, None, None]
        if each.moduli is None
        else (each.weight[:, None, None] * each.moduli) @ each.strain
        for each in terms
    ]
    return np.concatenate([each.strain for each in terms], axis=1).swapaxes(1, 2) @ np.concatenate(stresses, axis=1)


def drilling_terms(gaps: Sequence[Array], weights: Sequence[Array], thickness: Array, material: Material) -> list[Term]:
    area, rigidity = np.sum(weights, axis=0), material.shear_modulus * thickness
    mean = np.sum([gap * (weight / area)[:, None, None] for gap, weight in zip(gaps, weights, strict=True)], axis=0)
    about_mean = (
        Term(gap - mean, DRILLING_VARIATION * rigidity * weight) for gap, weight in zip(gaps, weights, strict=True)
    )
    return [Term(mean, rigidity * area), *about_mean]
