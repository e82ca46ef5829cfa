"""The one sparse map from panel pressures to nodal forces.

Each panel presses, along its own normal, on the plating that lies behind it. Its force and moment are
therefore kept wherever the plating covers it, and a uniform pressure stays uniform. Interpolating
onto the plating instead loses a few tenths of a percent of the force, and a lightly damped resonance
magnifies that fifty times.

Nothing is scaled to make up for a panel with no plating behind it: the run's checks show the loss.
"""

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.spatial import cKDTree

from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.panels.panel_field import PanelField
from hullfatigue.meshes.panels.panel_mesh import PanelMesh
from hullfatigue.meshes.structure.fe_mesh import FEMesh

LEAST_ALIGNMENT = 0.3  # cosine between normals; keeps apart the sides of a thin hull, and transom and side
WIDEST_GAP = 0.15  # between a panel and its plating, in panel lengths


def pressure_map(mesh: FEMesh, panels: PanelMesh) -> csr_array:
    """Forces (dofs, panel) for a unit pressure on each panel. Both meshes are in water axes."""
    panels = panels.placed
    highest = panels.surface[..., 2].max() + WIDEST_GAP * panels.size
    shells = mesh.shells[mesh.skin & (mesh.corners[..., 2].min(axis=1) < highest)]
    triangles = geometry.fan_with_shapes(mesh.nodes[shells])
    facets, panel = panels.facets
    owner, facet = _candidates(triangles[..., :3], facets, WIDEST_GAP * panels.size)
    pieces, kept = _behind(triangles[owner], facets[facet])
    owner, facet = owner[kept], facet[kept]
    normals = _normals(facets)[facet]
    covered = (geometry.triangle_area_vectors(pieces) * normals).sum(axis=1, keepdims=True)
    points = geometry.mid_sides(pieces)
    forces = -points[..., 3:, None] * (covered * normals / 3)[:, None, None]
    rows = (6 * shells[owner // 4, :, None] + np.arange(3)).repeat(3, axis=0)
    to_nodes = csc_array((forces.ravel(), rows.ravel(), 12 * np.arange(len(rows) + 1)), shape=(mesh.dofs, len(rows)))
    return PanelField(panels).sums(to_nodes.tocsr(), points[..., :3].reshape(-1, 3), panel[facet].repeat(3))


def _normals(triangles: Array) -> Array:
    return geometry.unit(geometry.triangle_area_vectors(triangles))


def _spheres(triangles: Array) -> tuple[Array, Array]:
    centres = triangles.mean(axis=1)
    return centres, np.linalg.norm(triangles - centres[:, None], axis=2).max(axis=1)


def _candidates(triangles: Array, facets: Array, widest_gap: float) -> tuple[Array, Array]:
    """Pairs of a triangle of plating and a facet of a panel that are close, and face the same way."""
    (centres, radius), (middles, reach), normals = _spheres(triangles), _spheres(facets), _normals(facets)
    pairs = cKDTree(centres).sparse_distance_matrix(cKDTree(middles), radius.max() + reach.max(), output_type="ndarray")
    pairs = pairs[pairs["v"] < radius[pairs["i"]] + reach[pairs["j"]]]
    owner, facet = pairs["i"], pairs["j"]
    facing = (_normals(triangles)[owner] * normals[facet]).sum(axis=1) > LEAST_ALIGNMENT
    keep = facing & (np.abs(((centres[owner] - middles[facet]) * normals[facet]).sum(axis=1)) < widest_gap)
    return owner[keep], facet[keep]


def _behind(triangles: Array, facets: Array) -> tuple[Array, Array]:
    """The pieces of each triangle within the prism on its facet, and the triangle that each came from."""
    parents = np.arange(len(triangles))
    inward = np.cross(_normals(facets)[:, None], np.roll(facets, -1, axis=1) - facets)
    for edge in range(3):
        level = np.einsum("tck,tk->tc", triangles[..., :3] - facets[parents, edge, None], inward[parents, edge])
        triangles, kept = geometry.clip_triangles(triangles, level)
        parents = parents[kept]
    return triangles, parents
