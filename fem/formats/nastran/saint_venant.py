"""A section's torsion constant, shear centre and shear areas, by finite elements over its face.

These are Saint-Venant's problems of torsion and of flexure, with Poisson's ratio taken as zero. They hold for any
outline: thick or thin, open or with cells.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu

from hullfatigue.fem.elements.quad import SHAPES, SLOPES
from hullfatigue.meshes.geometry import Array, grid_faces

DIVISIONS = 12  # between neighbouring edges of plates; they are closer at the edges, where stresses peak
_STEPS = (1 - np.cos(np.linspace(0, np.pi, DIVISIONS + 1))) / 2


class Face(NamedTuple):
    """What a section's outline gives. Pairs are y and z."""

    area: float
    centroid: Array
    inertia: Array  # (2, 2): ∫ y² dA, ∫ y z dA and ∫ z² dA, about the centroid
    torsion: float
    shear_centre: Array
    shear_factors: Array  # shear area over area


def rectangle_cells(plates: Array) -> Array:
    """A mesh (cell, 4, 2) of the union of rectangles (plate, y or z, from or to)."""
    lines = [_divided(plates[:, axis].ravel()) for axis in range(2)]
    cells = grid_faces(np.stack(np.meshgrid(*lines, [0.0], indexing="ij"), axis=-1)[:, :, 0])[..., :2]
    middles = cells.mean(axis=1)[:, None]
    return cells[((plates[..., 0] < middles) & (middles < plates[..., 1])).all(axis=2).any(axis=1)]


def tapered_cells(heights: list[float], widths: list[float]) -> Array:
    """A mesh (cell, 4, 2) of a solid that is symmetric about z = 0, with straight sides between the given heights."""
    y, across = np.meshgrid(_divided(np.array(heights)), _divided(np.array([-0.5, 0, 0.5])), indexing="ij")
    return grid_faces(np.stack([y, across * np.interp(y, heights, widths), 0 * y], axis=-1))[..., :2]


def solved_face(cells: Array) -> Face:
    nodes = np.unique(cells.reshape(-1, 2), axis=0, return_inverse=True)[1].reshape(-1, 4)
    jacobians = np.einsum("gcd,eck->egdk", SLOPES, cells)
    weights = np.abs(np.linalg.det(jacobians))  # (cell, Gauss point)
    gradients = np.einsum("egkd,gcd->egck", np.linalg.inv(jacobians), SLOPES)
    points = SHAPES @ cells
    area = float(weights.sum())
    centroid = np.einsum("eg,egk->k", weights, points) / area
    arms = points - centroid
    inertia = np.einsum("eg,egk,egl->kl", weights, arms, arms)

    # Three problems share the Laplacian: warping in a unit twist, and a unit shear force along y and along z.
    of_twist = np.einsum("eg,egck,egk->ec", weights, gradients, arms[..., ::-1] * [1, -1])
    of_shear = np.einsum("eg,gc,egk->eck", weights, SHAPES, arms @ np.linalg.inv(inertia))
    sources = np.zeros((nodes.max() + 1, 3))
    np.add.at(sources, nodes, np.dstack([of_twist, of_shear]))
    blocks = np.einsum("eg,egck,egdk->ecd", weights, gradients, gradients)
    rows, columns = np.broadcast_arrays(nodes[:, :, None], nodes[:, None])
    laplacian = coo_array((blocks.ravel(), (rows.ravel(), columns.ravel()))).tocsc()
    work = sources[1:].T @ splu(laplacian[1:, 1:]).solve(sources[1:])  # the first node fixes the free constant

    shear_centre = centroid + np.array([-work[0, 2], work[0, 1]])  # from the moments of the two shear flows
    torsion = float(np.trace(inertia) - work[0, 0])
    return Face(area, centroid, inertia, torsion, shear_centre, 1 / (area * work.diagonal()[1:]))


def _divided(edges: Array) -> Array:
    edges = np.sort(edges)
    edges = edges[np.diff(edges, prepend=-np.inf) > 1e-9 * np.ptp(edges)]
    return np.append(edges[:-1, None] + np.diff(edges)[:, None] * _STEPS[:-1], edges[-1])
