"""A shell expansion: the outer plating of each hull, unrolled from its keel."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.continuity import linked_groups

LEVEL = 0.9  # the vertical part of a deck's normal, and the lengthwise part of a transom's
LEAST_HULL = 0.02  # of the shell's area


class Expansion(NamedTuple):
    """Of one hull."""

    y: float  # of its middle, m
    shells: Array
    corners: Array  # (shell, 4, 2): x, and the girth from the keel, which is positive to port


def shell_expansions(mesh: FEMesh) -> list[Expansion]:
    """From port to starboard. Decks, wet decks, and plating that faces forward or aft are left out."""
    normals, centres = geometry.unit(geometry.area_vectors(mesh.corners)), mesh.corners.mean(axis=1)
    is_deck = (np.abs(normals[:, 2]) > LEVEL) & (centres[:, 2] > 0)
    (shells,) = np.nonzero(mesh.skin & ~is_deck & (np.abs(normals[:, 0]) < LEVEL))
    edges = geometry.face_edges(mesh.shells[shells]).reshape(-1, 2)
    hull = linked_groups(len(mesh.nodes), *edges.T)[mesh.shells[shells, 0]]
    shares = np.bincount(hull, geometry.areas(mesh.corners[shells]))
    hulls = [_unrolled(mesh, shells[hull == each]) for each in np.flatnonzero(shares > LEAST_HULL * shares.sum())]
    return sorted(hulls, key=lambda each: -each.y)


def _unrolled(mesh: FEMesh, shells: Array) -> Expansion:
    edges = np.unique(np.sort(geometry.face_edges(mesh.shells[shells]).reshape(-1, 2)), axis=0)
    nodes, spans = np.unique(edges), np.diff(mesh.nodes[edges], axis=1)[:, 0]
    x, y, z = mesh.nodes[nodes].T
    middle = (y.min() + y.max()) / 2

    # The keel has the lowest node of each short length, or on a flat bottom the one nearest to the middle.
    station = np.floor((x - x.min()) / np.abs(spans[:, 0]).max() * 1.001 + 0.01)
    lowest = np.lexsort((z + 0.05 * np.abs(y - middle), station))
    keel = lowest[np.unique(station[lowest], return_index=True)[1]]
    keel_y = np.interp(mesh.nodes[:, 0], x[keel], y[keel])
    on_keel = (np.abs(y - keel_y[nodes]) < 1e-3) | np.isin(np.arange(len(nodes)), keel)

    # A way along the ship costs more, so that the shortest one runs round a section.
    ends = edges.T.astype(np.int32)  # as SciPy 1.14 needs them
    graph = coo_array((np.linalg.norm(spans * [3, 1, 1], axis=1), ends), (len(mesh.nodes),) * 2)
    girth = dijkstra(graph.tocsr(), directed=False, indices=nodes[on_keel], min_only=True)
    corners = mesh.shells[shells]
    side = np.sign((mesh.nodes[corners, 1] - keel_y[corners]).mean(axis=1, keepdims=True))
    return Expansion(float(middle), shells, np.stack([mesh.nodes[corners, 0], side * girth[corners]], axis=2))
