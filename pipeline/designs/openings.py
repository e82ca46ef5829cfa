"""The openings in a ship's frames, and the entries of `structure.plating` that plate them over."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from hullfatigue.meshes.geometry import COINCIDENT, Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.zones import Role, Zone
from hullfatigue.meshes.welds.continuity import linked_groups
from hullfatigue.sizing.places import around

MOST_LEAN = 0.75  # of the frame spacing, within one entry, so that it takes in no other frame


@dataclass(frozen=True, eq=False)
class Opening:
    edge: Array  # (node, 3), of its flange

    @property
    def height(self) -> float:
        return float(np.ptp(self.edge[:, 2]))

    def narrow_part(self, breadth: float) -> "Opening":
        """From its foot, up to where it first grows so broad. That may have no height."""
        edge = self.edge[np.argsort(self.edge[:, 2])]
        is_broad = np.maximum.accumulate(edge[:, 1]) - np.minimum.accumulate(edge[:, 1]) > breadth
        top = max(edge[is_broad, 2].min(initial=np.inf) - COINCIDENT, edge[0, 2] + COINCIDENT / 2)
        return Opening(edge[edge[:, 2] < top])

    def distances(self, points: Array) -> Array:
        """To the nearest node of its edge."""
        return np.asarray(cKDTree(self.edge).query(points)[0])

    def is_under(self, point: Array, depth: float) -> bool:
        """That point of a deck, whose beams are so deep."""
        top = self.edge[self.edge[:, 2] > self.edge[:, 2].max() - COINCIDENT]
        is_within = self.edge[:, 1].min() - depth < point[1] < self.edge[:, 1].max() + depth
        nearest = top[np.abs(top[:, 1] - point[1]).argmin()]
        return bool(is_within and abs(nearest[0] - point[0]) < depth and 0 < point[2] - nearest[2] < 1.5 * depth)

    def plated(self, frame_spacing: float) -> Iterator[dict[str, Any]]:
        """A frame that leans with the stem takes several entries, one above another."""
        x, y, z = self.edge[np.argsort(self.edge[:, 2])].T
        bands = max(1, math.ceil(np.ptp(x) / (MOST_LEAN * frame_spacing)))
        for low, high in pairwise(np.linspace(z[0], z[-1], bands + 1)):
            along = np.r_[np.interp([low, high], z, x), x[(z >= low) & (z <= high)]]
            corners = np.array([[along.min(), max(y.min(), 0), low], [along.max(), y.max(), high]])
            yield around(Zone.WEB_FRAME, corners).keys | {"solid": True}


def openings(mesh: FEMesh) -> Iterator[Opening]:
    """Of a whole ship, but for those to starboard. Each has a flange all round it, or down to a deck on both sides."""
    flanges = mesh.beams[(mesh.beam_role == Role.FRAME_FLANGE) & (mesh.beam_zone == Zone.WEB_FRAME)]
    group = linked_groups(len(mesh.nodes), *flanges.T)[flanges[:, 0]]
    for each in np.unique(group):
        nodes, uses = np.unique(flanges[group == each], return_counts=True)
        edge = mesh.nodes[nodes]
        is_closed = np.allclose(edge[uses == 1, 2], edge[:, 2].min(), rtol=0, atol=COINCIDENT)
        if is_closed and edge[:, 1].max() > COINCIDENT and np.ptp(edge[:, 2]) > COINCIDENT:
            yield Opening(edge)
