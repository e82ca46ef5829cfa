"""Curved plates that ease the square corners at the ends of a block of superstructure."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.meshes import geometry
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import COINCIDENT, Array
from hullfatigue.meshes.structure.assembly import merge_meshes
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.members import FORWARD, PORT, UP, Members
from hullfatigue.meshes.structure.zones import TRANSVERSE, kind_of

STRAIGHT = np.cos(np.radians(25))  # a line of nodes may stray so far from its direction
TOE_SLOPE = 0.3  # of the mean slope. Any less would leave slivers of plate there
IN_ROOF = 0.4  # its breadth over its length; in a side, it is as high as it is long


@dataclass(frozen=True, eq=False)
class Corner:
    """Two lines of nodes (n, 3) that leave one point, as far as a soft end could run on them."""

    along: Array  # the ship
    across: Array
    is_on_frame: Array  # by node of `along`; never its first
    is_in_roof: bool
    behind: Array  # likewise: the vector to the next node square to both lines, which is a stay's depth

    @classmethod
    def at(cls, half: FEMesh, upright: Array, end: int) -> "Corner":
        """`upright` (row, 3) is the edge between a block's side and its aft (−1) or fore (1) end.

        Where that meets a broader block, the corner lies in the roof. Otherwise it lies in the side, on the highest
        deck or roof that runs on beyond the end.
        """
        lines = _Lines(half)
        nodes = [lines.node_at(point) for point in upright]
        is_in_roof = lines.next(nodes[-1], PORT) is not None
        if is_in_roof:
            start, along, across, behind = nodes[-1], -end * FORWARD, PORT, -UP
        else:
            on_decks = [node for node in nodes if lines.next(node, end * FORWARD) is not None]
            start, along, across, behind = (on_decks or nodes)[-1], end * FORWARD, UP, -PORT
        run = lines.run(start, along, stopped_by=across)
        is_on_frame = np.isin(run, half.shells[np.isin(kind_of(half.zone), TRANSVERSE)]) & (run != start)
        depths = np.array([lines.first_edge(node, behind) for node in run])
        return cls(half.nodes[run], half.nodes[lines.run(start, across)], is_on_frame, is_in_roof, depths)

    @property
    def lengths(self) -> Array:
        """Those that a soft end may have, rising."""
        return _distances(self.along)[self.is_on_frame & (len(self.across) > 1)]

    def foot(self, length: float) -> Array:
        """The nodes of `along` on which a soft end of one of those lengths stands."""
        return self.along[_distances(self.along) <= length]

    def soft_end(self, members: Members, length: float, zone: int) -> FEMesh:
        """Its toe is on the frame that is nearest to its length, and it has a stay on each frame before that."""
        if not len(self.lengths) or length > self.lengths[-1] + members.scantlings.frame_spacing / 2:
            x, y, z = self.along[0]
            room = f"Make it at most {self.lengths[-1]:.1f} m long" if len(self.lengths) else "Remove it"
            raise ModelError(
                f"There is no room for a soft end of {length:g} m at x = {x:z.1f}, y = {y:.1f} and z = {z:.1f} m.",
                f"{room}: it must end on a frame, and clear of any other block.",
            )
        grid = self._grid(self.lengths[np.abs(self.lengths - length).argmin()])
        stations = np.flatnonzero((self.is_on_frame & self.behind.any(axis=1))[: len(grid) - 1])
        stays = (_stay(grid[each], self.behind[each]) for each in stations)
        return merge_meshes([members.plating(each, zone) for each in (grid, *stays) if len(each) > 1])

    def _grid(self, length: float) -> Array:
        """(station, row, 3). Its edge is a parabola, onto which the rows beyond it collapse."""
        foot, heights = self.foot(length), _distances(self.across)
        to_toe = 1 - _distances(foot) / length
        height = heights[1:][np.abs(heights[1:] - length * (IN_ROOF if self.is_in_roof else 1)).argmin()]
        rows = np.arange((heights <= height).sum())
        edge = np.interp(height * to_toe * (TOE_SLOPE + (1 - TOE_SLOPE) * to_toe), heights[rows], rows)[:, None]
        places = np.where((rows > edge - 0.5) & (rows > 0), edge, rows)
        offsets = [np.interp(places, rows, each) for each in (self.across[rows] - self.across[0]).T]
        return foot[:, None] + np.stack(offsets, axis=2)


class _Lines:
    """Along the edges of a mesh's shells."""

    def __init__(self, mesh: FEMesh) -> None:
        first, second = geometry.face_edges(mesh.shells).reshape(-1, 2).T
        edges = csr_array((first != second, (first, second)), (len(mesh.nodes),) * 2)
        self._nodes, self._neighbours = mesh.nodes, csr_array(edges + edges.T)

    def node_at(self, point: Array) -> int:
        return int(np.linalg.norm(self._nodes - point, axis=1).argmin())

    def next(self, node: int, direction: Array) -> int | None:
        others = self._neighbours[[node]].nonzero()[1]
        alignment = geometry.unit(self._nodes[others] - self._nodes[node]) @ direction
        return int(others[alignment.argmax()]) if alignment.max() > STRAIGHT else None

    def run(self, start: int, direction: Array, stopped_by: Array | None = None) -> Array:
        """It stops short of a node from which an edge leaves in that second direction."""
        nodes = [start]
        while (node := self.next(nodes[-1], direction)) is not None:
            if stopped_by is not None and self.next(node, stopped_by) is not None:
                break
            nodes.append(node)
        return np.array(nodes)

    def first_edge(self, start: int, direction: Array) -> Array:
        """As a vector, which is zero if there is none."""
        end = self.next(start, direction)
        return np.asarray(self._nodes[start if end is None else end] - self._nodes[start])


def _stay(line: Array, depth: Array) -> Array:
    """The grid of a plate on a line across a soft end, sniped one element short of its edge. It may have no cell.

    A beam would not do: all its moment would go into one node of the frame, which would turn far too easily.
    """
    line = line[np.linalg.norm(line - line[-1], axis=1) > COINCIDENT]
    is_full = np.arange(len(line)) < len(line) - 1
    return np.stack([line, line + np.outer(is_full, depth)], axis=1)


def _distances(line: Array) -> Array:
    return np.asarray(np.linalg.norm(line - line[0], axis=1))
