"""The rectangle that stands for each shell's panel in buckling."""

import numpy as np
from scipy.spatial import cKDTree

from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.welds.plating import Plating

APART = 1e3  # m, between panels in a fourth dimension, so that each is searched alone
REACH = 1.2  # of a circle's radius: it counts for the shells whose middles are so near to its centre
IRREGULAR = 0.7  # a panel is no rectangle where its width is less than this, of its shorter extent


def panel_sides(plating: Plating, axes: Array) -> Array:
    """(shell, 2), in m, along the first two of each shell's axes (shell, 3, 3).

    A frame is one panel all round the ship. There, the shorter side is its depth at that place.
    """
    shells = np.arange(len(axes))
    extents = np.column_stack([plating.panel_extent(shells, axes[:, each]) for each in (0, 1)])
    width, inward = _widths(plating)
    is_across = np.abs(np.einsum("sak,sk->sa", axes[:, :2], inward)).argmax(axis=1)[:, None] == [0, 1]
    irregular = np.where(is_across, width[:, None], extents.max(axis=1, keepdims=True))
    return np.where((width < IRREGULAR * extents.min(axis=1))[:, None], irregular, extents)


def _widths(plating: Plating) -> tuple[Array, Array]:
    """Of the largest circle within its panel that takes in each shell; and the direction from the nearest edge."""
    mesh, panel = plating.mesh, plating.panel

    def in_panel(points: Array, shells: Array) -> Array:
        return np.column_stack([points, APART * panel[shells]])

    (sides,) = np.nonzero((plating.is_support | plating.is_free)[plating.edge])
    along = (
        plating.middles[plating.edge[sides]] + each * plating.spans[plating.edge[sides]] for each in (-0.4, 0, 0.4)
    )
    edges = cKDTree(np.vstack([in_panel(each, plating.shell[sides]) for each in along]))
    middles = in_panel(mesh.corners.mean(axis=1), np.arange(len(panel)))
    centres = np.vstack([middles, in_panel(mesh.nodes[mesh.shells[plating.shell, plating.corner]], plating.shell)])
    radii, nearest = edges.query(centres)
    radii = np.minimum(radii, APART / 4)  # a closed shell has no edge

    (large,) = np.nonzero(radii > 0.5 * np.concatenate([radii[: len(panel)], radii[plating.shell]]))
    within = cKDTree(middles).query_ball_point(centres[large], REACH * radii[large])
    width = 2 * radii[: len(panel)]
    np.maximum.at(width, np.concatenate(within).astype(int), 2 * radii[large].repeat(list(map(len, within))))
    return width, plating.inward[sides[nearest[: len(panel)] % len(sides)]]
