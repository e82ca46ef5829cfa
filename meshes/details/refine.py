"""Grade a coarse mesh down to a regular t × t patch at each hot spot.

Edges are cut first, once, and then each shell is filled within its own cut edges. The result
therefore conforms across plates and beams, whatever meets at the joint.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.details.shell_outline import ShellOutline, bilinear
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import COINCIDENT, Array, face_edges, grid_faces, unit
from hullfatigue.meshes.infill import fill_polygons
from hullfatigue.meshes.structure.assembly import attach
from hullfatigue.meshes.structure.fe_mesh import FEMesh


class Grading(NamedTuple):
    rings: int  # of regular t × t elements round a hot spot, where the coarse elements leave room
    least_rings: int  # of that size, regular or not
    growth: float  # element size gained for each metre beyond those
    shake: float = 0.0  # of an element; see `_shaken`


IN_PLACE = Grading(rings=6, least_rings=3, growth=0.18)  # within the ship's own model

CutEdges = dict[tuple[int, int], Array]  # from an edge's start and end nodes to the points (n, 3) along it


def node_at(mesh: FEMesh, point: Array) -> int:
    """The node of a shell that lies at a point (3,), in m."""
    plated = np.unique(mesh.shells)
    distances = np.linalg.norm(mesh.nodes[plated] - point, axis=1)
    if distances.min() > 10 * COINCIDENT:
        raise ModelError(f"No joint lies at {np.round(point, 3).tolist()}.", "Put the hot spot on a node.")
    return int(plated[distances.argmin()])


def neighbours(shells: Array, node: int) -> Array:
    """The nodes that share an edge of the given shells (n, 4) with `node`."""
    following = np.roll(shells, -1, axis=1)
    return np.setdiff1d(np.union1d(following[shells == node], shells[following == node]), [node])


def next_node(mesh: FEMesh, node: int, direction: Array, plate: Array) -> int:
    """The neighbour, on the marked shells, that lies most nearly in a direction."""
    candidates = neighbours(mesh.shells[plate], node)
    alignment = unit(mesh.nodes[candidates] - mesh.nodes[node]) @ unit(direction)
    if not len(candidates) or alignment.max() < 0.5:
        raise ModelError(
            f"No plate runs from {np.round(mesh.nodes[node], 3).tolist()} towards {direction.tolist()}.",
            "Choose another plate or joint.",
        )
    return int(candidates[alignment.argmax()])


class Focus(NamedTuple):
    """A place round which elements are small, though not regular."""

    point: Array
    size: float  # m
    radius: float  # m


@dataclass
class Patch:
    """The regular mesh round one node. A read-out line steps by its own plate's thickness."""

    step: float  # the element size, m
    cells: int  # rings of elements
    line_steps: dict[int, float] = field(default_factory=dict)  # by the next node along each read-out line


def refined(mesh: FEMesh, hot_spots: Sequence[HotSpot]) -> FEMesh:
    """The mesh with a t × t patch at each hot spot. Every node keeps its number."""
    return Refiner.of(mesh, hot_spots).refined() if hot_spots else mesh


def _patches(mesh: FEMesh, hot_spots: Sequence[HotSpot], rings: int) -> dict[int, Patch]:
    patches: dict[int, Patch] = {}
    for spot in hot_spots:
        node = node_at(mesh, spot.point)
        patch = patches.setdefault(node, Patch(spot.thickness, 0))
        patch.step = min(patch.step, spot.thickness)
        patch.line_steps[next_node(mesh, node, spot.direction, spot.plate(mesh))] = spot.thickness
    return with_rings(mesh, patches, rings)


def with_rings(mesh: FEMesh, patches: dict[int, Patch], rings: int) -> dict[int, Patch]:
    """A patch is as large as the elements at its node allow. Of two that would share one, the second has no rings."""
    for node, patch in patches.items():
        around = mesh.shells[(mesh.shells == node).any(axis=1)]
        ringed = [other for other in patches if patches[other].cells]
        if not np.isin(around, ringed).any():
            steps_of_room = _room(mesh, around, node) / max(patch.line_steps.values())
            patch.cells = int(np.clip(steps_of_room - 1.5, 0, rings))
    return patches


def _room(mesh: FEMesh, around: Array, node: int) -> float:
    """How far a patch may reach along the edges. In a triangle, its far corner must stay short of the third side."""
    room = np.linalg.norm(mesh.nodes[neighbours(around, node)] - mesh.nodes[node], axis=1).min()
    for ring in around[around[:, 2] == around[:, 3], :3]:
        first, second = np.linalg.norm(mesh.nodes[ring[ring != node]] - mesh.nodes[node], axis=1)
        room = min(room, first * second / (first + second))
    return float(room)


def _split_beams(pieces: FEMesh, lines: list[Array]) -> FEMesh:
    """Offsets vary linearly along each beam that was cut, and its pins stay at its ends."""
    shares = [np.linalg.norm(line - line[0], axis=1) / np.linalg.norm(line[-1] - line[0]) for line in lines]
    ends = np.concatenate([np.empty((0, 2)), *(np.column_stack([each[:-1], each[1:]]) for each in shares)])
    start, end = pieces.beam_links[:, :1], pieces.beam_links[:, 1:]
    pins = pieces.beam_pins & (ends == [0, 1]).repeat(6, axis=1)
    return replace(pieces, beam_links=start + ends[..., None] * (end - start), beam_pins=pins)


def _shaken(polygon: Array, share: float) -> Array:
    """Moved by a trace, always alike. In a symmetric polygon, gmsh settles ties by chance, and so not alike twice."""
    shortest = np.linalg.norm(polygon - np.roll(polygon, 1, axis=0), axis=1).min()
    return polygon + share * shortest * np.random.default_rng(0).uniform(-1, 1, polygon.shape)


def _is_cut(edges: Array, cut: CutEdges) -> Array:
    key = np.array([1 << 32, 1])
    return np.isin(edges @ key, np.array(list(cut)) @ key)


def _edge_points(mesh: FEMesh, cut: CutEdges, start: int, end: int) -> Array:
    return cut.get((start, end), mesh.nodes[[start, end]])


@dataclass(frozen=True, eq=False)
class Refiner:
    """A coarse mesh, and the patch wanted at each hot spot's node."""

    mesh: FEMesh
    patches: dict[int, Patch]
    grading: Grading = IN_PLACE
    foci: Sequence[Focus] = ()
    rim: Sequence[int] | Array = ()  # nodes; an edge between two of them is never cut

    @classmethod
    def of(cls, mesh: FEMesh, hot_spots: Sequence[HotSpot], grading: Grading = IN_PLACE) -> "Refiner":
        return cls(mesh, _patches(mesh, hot_spots, grading.rings), grading)

    def refined(self) -> FEMesh:
        mesh = self.mesh
        cut = self.cut_edges()
        if not cut:
            return mesh
        shells = np.asarray(_is_cut(face_edges(mesh.shells), cut).any(axis=1))
        beams = _is_cut(mesh.beams, cut)
        outlines = [self.outline(nodes, cut) for nodes in mesh.shells[shells]]
        centres, sizes, _ = (each[len(self.patches) :] for each in self._fine_zones)
        seeds = [outline.in_plane(centres, sizes) for outline in outlines]
        fills = fill_polygons([_shaken(outline.plane_boundary(), self.grading.shake) for outline in outlines], seeds)
        faces = [outline.faces(fill) for outline, fill in zip(outlines, fills, strict=True)]
        lines = [_edge_points(mesh, cut, *ends) for ends in mesh.beams[beams]]
        pieces = mesh.split(
            np.concatenate(faces),
            np.flatnonzero(shells).repeat([len(face) for face in faces]),
            np.concatenate([np.empty((0, 2, 3)), *(np.stack([line[:-1], line[1:]], axis=1) for line in lines)]),
            np.flatnonzero(beams).repeat([len(line) - 1 for line in lines]),
        )
        return attach(mesh.take(~shells, ~beams), _split_beams(pieces, lines), np.unique(mesh.shells[shells]))

    def _has_rings(self, node: int) -> bool:
        return node in self.patches and self.patches[node].cells > 0

    def size(self, points: Array) -> Array:
        """The element size wanted at points (..., 3), in m."""
        centres, steps, radii = self._fine_zones
        distances = np.linalg.norm(points[..., None, :] - centres, axis=-1)
        return (steps + self.grading.growth * np.maximum(distances - radii, 0)).min(axis=-1)

    @cached_property
    def _fine_zones(self) -> tuple[Array, ...]:
        """The centres, element sizes and radii of the patches, and then of the other foci."""
        patches = [
            Focus(self.mesh.nodes[node], patch.step, max(patch.cells, self.grading.least_rings) * patch.step)
            for node, patch in self.patches.items()
        ]
        return tuple(map(np.array, zip(*patches, *self.foci, strict=True)))

    def cut_edges(self) -> CutEdges:
        """The points along each edge that is cut, ends included, under both its directions."""
        edges = np.unique(np.sort(face_edges(self.mesh.shells).reshape(-1, 2)), axis=0)
        ends = self.mesh.nodes[edges]
        near = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) > self.size(ends).min(axis=1)
        near &= ~np.isin(edges, self.rim).all(axis=1)
        cut = {}
        for first, second in edges[near].tolist():
            start, end = (second, first) if self._has_rings(second) else (first, second)
            points = self._divide(start, end)
            if len(points) > 2:
                cut[start, end], cut[end, start] = points, points[::-1]
        return cut

    def _divide(self, start: int, end: int) -> Array:
        """Points (n, 3) along an edge: regular within any patch at its start, and then graded."""
        origin = self.mesh.nodes[start]
        span = self.mesh.nodes[end] - origin
        length = np.linalg.norm(span)
        patch = self.patches.get(start)
        regular = np.arange(patch.cells + 1) * patch.line_steps.get(end, patch.step) if patch else np.zeros(1)
        distance = np.linspace(regular[-1], length, 201)
        middles = origin + ((distance[:-1] + distance[1:]) / (2 * length))[:, None] * span
        count = np.concatenate([[0], np.cumsum(np.diff(distance) / self.size(middles))])
        graded = np.interp(np.linspace(0, count[-1], max(1, round(count[-1])) + 1), count, distance)
        return origin + (np.concatenate([regular[:-1], graded]) / length)[:, None] * span

    def outline(self, nodes: Array, cut: CutEdges) -> ShellOutline:
        """Of the shell with these four nodes, starting at the one with a patch, if any."""
        ring = list(dict.fromkeys(nodes.tolist()))
        first = next((i for i, node in enumerate(ring) if self._has_rings(node)), 0)
        ring = ring[first:] + ring[:first]
        corners = self.mesh.nodes[ring + ring[-1:] * (4 - len(ring))]
        sides = [_edge_points(self.mesh, cut, a, b)[:-1] for a, b in zip(ring, ring[1:] + ring[:1], strict=True)]
        boundary = np.concatenate(sides)
        if not self._has_rings(ring[0]):
            return ShellOutline(corners, boundary, np.empty((0, 4, 3)))
        cells = self.patches[ring[0]].cells
        a, b, c, d = corners
        u = np.linalg.norm(boundary[: cells + 1] - a, axis=1) / np.linalg.norm(b - a)
        v = np.linalg.norm(boundary[-np.arange(cells + 1)] - a, axis=1) / np.linalg.norm(d - a)
        surface = np.array([a, b, b + d - a if len(ring) == 3 else c, d])
        grid = bilinear(surface, u[:, None, None], v[None, :, None])
        rest = np.concatenate([boundary[cells : len(boundary) - cells + 1], grid[1:, -1], grid[-1, -2:0:-1]])
        return ShellOutline(corners, rest, grid_faces(grid))
