"""Faces as arrays of corners.

A face has four corners, anticlockwise seen from the side that its normal points to. A triangle
repeats its third corner.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

Array = NDArray[Any]

MIRROR = np.array([1.0, -1.0, 1.0])
COINCIDENT = 1e-6  # m; closer points are one point


class PointGroups(NamedTuple):
    """Points sorted into groups that coincide."""

    first: Array  # (group,): the index of one point of each group
    group: Array  # (point,): the group of each point


class ClippedTriangles(NamedTuple):
    triangles: Array  # (m, 3, d)
    parents: Array  # (m,): the triangle that each was cut from


def unit(vectors: Array) -> Array:
    """The vectors along the last axis, scaled to length 1. Zero stays zero."""
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)


def area_vectors(corners: Array) -> Array:
    """Normal times area, (n, 3), of faces (n, 4, 3)."""
    return 0.5 * np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])


def areas(corners: Array) -> Array:
    """Areas (n,) of faces (n, 4, 3), m²."""
    return np.linalg.norm(area_vectors(corners), axis=1)


def triangle_area_vectors(triangles: Array) -> Array:
    """Normal times area, (n, 3), of triangles whose first three columns are coordinates."""
    xyz = triangles[..., :3]
    return 0.5 * np.cross(xyz[:, 1] - xyz[:, 0], xyz[:, 2] - xyz[:, 0])


def triangle_areas(triangles: Array) -> Array:
    """Areas (n,) of such triangles, m²."""
    return np.linalg.norm(triangle_area_vectors(triangles), axis=1)


def mid_sides(triangles: Array) -> Array:
    """The middles of triangles' sides. With equal weights, they integrate a quadratic exactly."""
    return (triangles + np.roll(triangles, 1, axis=1)) / 2


def centroids(corners: Array) -> Array:
    """Centres of area, (n, 3)."""
    triangles = fan(corners)
    weights = triangle_areas(triangles).reshape(-1, 4, 1)
    return (triangles.mean(axis=1).reshape(-1, 4, 3) * weights).sum(axis=1) / weights.sum(axis=1)


def grid_faces(grid: Array) -> Array:
    """The cells of a grid (m, n, ...) as faces, with normals along first index × second index."""
    cells = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
    return cells.reshape(-1, 4, *grid.shape[2:])


def face_edges(faces: Array) -> Array:
    """The start and end of each edge, (n, 4, 2, ...), of faces given as corners or node numbers."""
    return np.stack([faces, np.roll(faces, -1, axis=1)], axis=2)


def flipped(faces: Array) -> Array:
    """Faces (corners or node numbers) with reversed normals and the same first corner."""
    is_triangle = (faces[:, 2] == faces[:, 3]).all(axis=tuple(range(1, faces.ndim - 1)))
    result = faces[:, [0, 3, 2, 1]]
    result[is_triangle] = faces[is_triangle][:, [0, 2, 1, 1]]
    return result


def coincident_groups(points: Array) -> PointGroups:
    """Group the points (n, 3) that lie within COINCIDENT of each other."""
    _, first, inverse = np.unique(np.round(points, 9) + 0.0, axis=0, return_index=True, return_inverse=True)
    pairs = cKDTree(points[first]).query_pairs(COINCIDENT, output_type="ndarray")
    links = coo_array((np.ones(len(pairs)), pairs.T), shape=(len(first), len(first)))
    _, labels = connected_components(links, directed=False)
    _, first_with_label = np.unique(labels, return_index=True)
    return PointGroups(first[first_with_label], labels[inverse.ravel()])


def collapse(faces: Array) -> tuple[Array, Array]:
    """Turn node numbers (n, 4) with a repeat into triangles, and mark the faces that keep an area."""
    repeats = faces == np.roll(faces, -1, axis=1)
    start = np.where(repeats.any(axis=1), repeats.argmax(axis=1) - 2, 0)
    rolled = np.take_along_axis(faces, (start[:, None] + np.arange(4)) % 4, axis=1)
    folded = (faces[:, 0] == faces[:, 2]) | (faces[:, 1] == faces[:, 3])
    return rolled, (repeats.sum(axis=1) <= 1) & ~folded


def without_degenerate(corners: Array) -> Array:
    """The faces that have an area, with collapsed quadrilaterals as triangles."""
    points = corners.reshape(-1, 3)
    first, group = coincident_groups(points)
    faces, keep = collapse(group.reshape(-1, 4))
    return points[first][faces[keep]]


def fan(corners: Array) -> Array:
    """Four triangles (4n, 3, d) about each face's middle: a split that is the same when mirrored.

    Columns after the first three are carried along, as values at the corners.
    """
    is_triangle = (corners[:, 2, :3] == corners[:, 3, :3]).all(axis=1)
    middle = np.where(is_triangle[:, None], corners[:, :3].mean(axis=1), corners.mean(axis=1))
    apex = np.broadcast_to(middle[:, None], corners.shape)
    return np.stack([corners, np.roll(corners, -1, axis=1), apex], axis=2).reshape(-1, 3, corners.shape[2])


def fan_with_shapes(corners: Array) -> Array:
    """As `fan`, (4n, 3, 7). Each corner carries its face's four shape functions, so clipping interpolates them too."""
    return fan(np.concatenate([corners, np.broadcast_to(np.eye(4), (len(corners), 4, 4))], axis=2))


def diagonal_split(corners: Array) -> Array:
    """Two triangles (2n, 3, 3) for each face: all the first ones, then all the second."""
    return np.concatenate([corners[:, :3], corners[:, [0, 2, 3]]])


def clip_triangles(triangles: Array, level: Array) -> ClippedTriangles:
    """The parts of triangles (n, 3, d) where a linear `level` (n, 3) is positive, and their parents."""
    inside = level > 0
    count = inside.sum(axis=1)
    whole = np.flatnonzero(count == 3)
    cut = np.flatnonzero((count == 1) | (count == 2))
    # In a triangle that is cut, corner a is alone on its side of the cut.
    lone_inside = count[cut] == 1
    lone = (inside[cut] == lone_inside[:, None]).argmax(axis=1)
    order = (lone[:, None] + np.arange(3)) % 3
    a, b, c = np.moveaxis(triangles[cut[:, None], order], 1, 0)
    level_a, level_b, level_c = level[cut[:, None], order].T[..., None]
    ab = a + (b - a) * level_a / (level_a - level_b)
    ac = a + (c - a) * level_a / (level_a - level_c)
    pieces = [
        triangles[whole],
        np.stack([a, ab, ac], axis=1)[lone_inside],
        np.stack([ab, b, c], axis=1)[~lone_inside],
        np.stack([ab, c, ac], axis=1)[~lone_inside],
    ]
    parents = [whole, cut[lone_inside], cut[~lone_inside], cut[~lone_inside]]
    return ClippedTriangles(np.concatenate(pieces), np.concatenate(parents))


def divisions(length: float, size: float, least: int = 1) -> int:
    """How many equal parts of `length` come nearest to `size`."""
    return max(least, int(length / size + 0.5 + 1e-9))


def smooth_step(value: Any, start: float, end: float) -> Any:
    """From 0 at `start` to 1 at `end`, with no step in value or slope."""
    along = np.clip((value - start) / (end - start), 0, 1)
    return along**2 * (3 - 2 * along)


def corner_means(corners: Array) -> Array:
    """(n, 3) of faces (n, 4, 3). A triangle's repeated corner counts once, whichever it is."""
    is_new = (np.abs(corners - np.roll(corners, 1, axis=1)) > COINCIDENT).any(axis=2, keepdims=True)
    is_new[:, 0] |= ~is_new.any(axis=1)
    return np.asarray((corners * is_new).sum(axis=1) / is_new.sum(axis=1))


def incidence(elements: Array, node_count: int) -> csr_array:
    """(node, element): not zero where an element, given by its nodes (n, k), has that node."""
    owners = np.arange(len(elements)).repeat(elements.shape[1])
    return csr_array((np.ones(len(owners)), (elements.ravel(), owners)), (node_count, len(elements)))
