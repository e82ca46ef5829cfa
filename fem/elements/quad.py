"""The four-node flat shell: incompatible-mode membrane with drilling, MITC4 bending, links for warp."""

from functools import cached_property

import numpy as np

from hullfatigue.fem.elements import shell
from hullfatigue.fem.material import Material
from hullfatigue.meshes.geometry import Array

CORNERS = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
GAUSS_POINTS = CORNERS / np.sqrt(3)
_FACTORS = 1 + GAUSS_POINTS[:, None] * CORNERS  # (Gauss point, corner, direction)
SHAPES = _FACTORS.prod(axis=2) / 4  # the shape functions at the Gauss points
SLOPES = CORNERS * _FACTORS[..., ::-1] / 4  # their derivatives there
TWIST_SHARE = 0.04  # of the residual bending flexibility, on a square; MacNeal's value
NODAL = 12  # dofs of the membrane; four incompatible modes follow them until they are condensed


class Quads:
    """Shells with corners (n, 4, 3). Points are natural coordinates, from −1 to 1."""

    centre = np.zeros(2)
    edge_middles = (CORNERS + np.roll(CORNERS, -1, axis=0)) / 2

    def __init__(
        self, corners: Array, thickness: Array, material: Material, offset: Array, drilling: Array | float = 1.0
    ) -> None:
        self.thickness, self.material, self._drilling = thickness, material, drilling
        self.axes = shell.local_axes(corners)
        local = shell.local_coordinates(corners, self.axes)
        self._plane = local[..., :2]
        self._motions = shell.Motions(self.axes, offset[:, None] - local[..., 2])

    def stiffness(self) -> Array:
        """(n, 24, 24) in global axes."""
        membrane = self._membrane_stiffness()
        condensed = membrane[:, :NODAL, :NODAL] + membrane[:, :NODAL, NODAL:] @ _internal_modes(membrane)
        bending_inertia = self.material.bending_ratio * self.thickness**3 / 12
        of_mean, of_variation = self._shear_rigidities(bending_inertia)
        mean = self._at_centre[0] @ self._tied_shear(self.centre)
        terms = [shell.Term(mean, 4 * self._at_centre[1], of_mean)]
        for point in GAUSS_POINTS:
            inverse, weight = self._jacobian(point)
            bending = shell.curvature(inverse @ _shape_derivatives(point))
            terms.append(shell.Term(bending, weight * bending_inertia, self.material.plane_stress))
            terms.append(shell.Term(inverse @ self._tied_shear(point) - mean, weight, of_variation))
        return self._motions.stiffness(condensed, shell.energy(terms))

    def strains(self, point: Array) -> tuple[Array, Array]:
        """Membrane strain and curvature (n, 3, 24), in the shells' axes, from global displacements."""
        nodal, internal = np.split(self._membrane(point)[0], [NODAL], axis=2)
        if np.abs(point).sum() == np.abs(point).max() == 1:
            internal = self._without_stretch(internal, along=int(np.abs(point).argmin()), point=point)
        strain = nodal + internal @ self._incompatible_modes
        bending = shell.curvature(self._jacobian(point)[0] @ _shape_derivatives(point))
        return strain @ self._motions.of_membrane, bending @ self._motions.of_plate

    @cached_property
    def _incompatible_modes(self) -> Array:
        return _internal_modes(self._membrane_stiffness())

    def _without_stretch(self, strain: Array, along: int, point: Array) -> Array:
        """Midway along an edge, its nodes give its stretch to second order. In a skewed shell, the modes spoil that."""
        tangent = (_shape_derivatives(point) @ self._plane)[:, along]
        c, s = (tangent / np.linalg.norm(tangent, axis=1, keepdims=True)).T
        stretch = np.stack([c * c, s * s, c * s], axis=1)[:, None] @ strain
        return strain - np.stack([c * c, s * s, 2 * c * s], axis=1)[..., None] * stretch

    def _shear_rigidities(self, bending_inertia: Array) -> list[Array]:
        """(n, 2, 2) for the mean transverse shear, and for its variation, which twist causes.

        As in the beam, they take in the flexibility of bending that varies along the element: MacNeal's
        residual bending flexibility. Without it, a plate panel a few elements wide is 10 % too stiff.
        """
        material = self.material
        half_spans = _shape_derivatives(self.centre) @ self._plane
        shear = (material.shear_factor * material.shear_modulus * self.thickness)[:, None, None]
        ratio = shear / np.maximum(3 * bending_inertia * material.plane_stress[..., 0, 0], 1e-300)[:, None, None]
        squares = (half_spans**2).sum(axis=2, keepdims=True)
        in_twist = TWIST_SHARE / (TWIST_SHARE + (1 - TWIST_SHARE) * squares / squares[:, ::-1])
        return [
            shear * np.linalg.inv(np.eye(2) + ratio * (half_spans.swapaxes(1, 2) @ (share * half_spans)))
            for share in (1.0, in_twist)
        ]

    def _jacobian(self, point: Array) -> tuple[Array, Array]:
        """Its inverse and determinant."""
        a, b, c, d = (_shape_derivatives(point) @ self._plane).reshape(-1, 4).T
        determinant = a * d - b * c
        return (np.stack([d, -b, -c, a], axis=1) / determinant[:, None]).reshape(-1, 2, 2), determinant

    @cached_property
    def _at_centre(self) -> tuple[Array, Array]:
        return self._jacobian(self.centre)

    def _membrane(self, point: Array) -> tuple[Array, Array, Array]:
        """Strain (n, 3, 16), drilling gap (n, 1, 16) and integration weight."""
        inverse, weight = self._jacobian(point)
        gradient = inverse @ _shape_derivatives(point)
        # Taking the modes' gradient with the centre's Jacobian makes its mean zero, as the patch test needs.
        centre_inverse, centre_weight = self._at_centre
        modes = centre_inverse * (-2 * point) * (centre_weight / weight)[:, None, None]
        in_plane = [shell.UX, shell.UY, 3 + shell.UX, 3 + shell.UY]
        shape = (1 + CORNERS * point).prod(axis=1) / 4
        strain = [shell.plane_strain(gradient), shell.plane_strain(modes)[..., in_plane]]
        gap = [shell.drilling_gap(gradient, shape), shell.drilling_gap(modes, np.zeros(2))[..., in_plane]]
        return np.concatenate(strain, axis=2), np.concatenate(gap, axis=2), weight

    def _membrane_stiffness(self) -> Array:
        strains, gaps, weights = zip(*map(self._membrane, GAUSS_POINTS), strict=True)
        terms = shell.drilling_terms(gaps, weights, self._drilling * self.thickness, self.material)
        moduli = self.material.plane_stress
        stretch = (
            shell.Term(strain, weight * self.thickness, moduli) for strain, weight in zip(strains, weights, strict=True)
        )
        return shell.energy([*terms, *stretch])

    def _tied_shear(self, point: Array) -> Array:
        """Covariant transverse shear (n, 2, 12), linear between opposite edges."""
        xi, eta = point
        return np.array([[1 - eta, 1 + eta, 0, 0], [0, 0, 1 - xi, 1 + xi]]) / 4 @ self._edge_shears

    @cached_property
    def _edge_shears(self) -> Array:
        return np.stack([shell.edge_shear(self._plane, *ends) for ends in ((0, 1), (3, 2), (0, 3), (1, 2))], axis=1)


def _shape_derivatives(point: Array) -> Array:
    return (CORNERS * (1 + CORNERS * point)[:, ::-1]).T / 4


def _internal_modes(membrane: Array) -> Array:
    """The incompatible modes' amplitudes (n, 4, 12) that nodal displacements call for."""
    return -np.linalg.solve(membrane[:, NODAL:, NODAL:], membrane[:, NODAL:, :NODAL])
