"""Names by which a weld can be found on a drawing: its frame, its longitudinal or its place, and its side."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullfatigue.meshes.geometry import Array, unit
from hullfatigue.meshes.structure.zones import Zone, kind_of
from hullfatigue.meshes.welds.continuity import NONE, chains, linked_groups
from hullfatigue.meshes.welds.expansion import shell_expansions
from hullfatigue.meshes.welds.finding import Kind, Welds
from hullfatigue.meshes.welds.plating import Plating

SAME_FRAME = 0.05  # m
ON_CENTRE_PLANE = 1e-3  # m
ALONG_SHIP = 0.7  # the least cosine with x of a longitudinal, and of a frame's normal
LONGITUDINALS = ("BL", "SL", "DL", "WL")  # on the bottom, the side shell, any deck and any wall
DECIMALS = 2  # of a position


class NamedWelds(NamedTuple):
    """By weld."""

    name: Array
    kind: Array
    point: Array  # (weld, 3), m
    frame: Array  # text
    longitudinal: Array  # text, which is empty if it lies on none


def shell_zones(plating: Plating) -> Array:
    """The Zone of each. In a user's model, it follows from how the shell faces, and whether it is outer plating."""
    mesh, normals = plating.mesh, plating.normals  # its outer plating faces outwards
    if not mesh.shell_id.any():
        return kind_of(mesh.zone)
    cases = {
        Zone.BOTTOM: mesh.skin & (normals[:, 2] < -ALONG_SHIP),
        Zone.DECK: mesh.skin & (normals[:, 2] > ALONG_SHIP),
        Zone.SIDE: mesh.skin,
        Zone.BULKHEAD: np.abs(normals[:, 0]) > ALONG_SHIP,
        Zone.LOWER_DECK: np.abs(normals[:, 2]) > ALONG_SHIP,
    }
    return np.select(list(cases.values()), list(cases), Zone.LONGITUDINAL_BULKHEAD)


def named_welds(welds: Welds) -> NamedWelds:
    """Such as "Fr 23 SL4 P fwd", "Fr 23+0.60 plate DL2 S" and "Fr 30 corner y2.95 z2.00 P"."""
    mesh, plating, drawing = welds.mesh, welds.plating, _Drawing(welds)
    beam, end = welds.stiffener_ends
    into_span = unit(mesh.nodes[mesh.beams[beam, 1 - end]] - mesh.nodes[mesh.beams[beam, end]])

    # A run goes by its middle, and by what lies on the edge nearest to that.
    edge, run = welds.runs
    lengths = np.linalg.norm(plating.spans[edge], axis=1)
    shares = lengths / np.bincount(run, lengths)[run]
    middles = np.column_stack([np.bincount(run, shares * each) for each in plating.middles[edge].T])
    by_distance = np.argsort(np.linalg.norm(plating.middles[edge] - middles[run], axis=1))
    edge = edge[by_distance[np.unique(run[by_distance], return_index=True)[1]]]
    on_edge = np.full(len(plating.edges) + 1, "", object)
    on_edge[plating.beam_edge] = drawing.longitudinals
    frame_ends = drawing.frame_of_node[plating.edges[edge]]

    at_nodes = np.concatenate([mesh.beams[beam, end], welds.joints.node])
    points = np.insert(mesh.nodes[at_nodes], len(beam), middles, axis=0)
    on_frames = np.where(frame_ends[:, 0] == frame_ends[:, 1], frame_ends[:, 0], NONE)
    frames = drawing.frame_labels(np.insert(drawing.frame_of_node[at_nodes], len(beam), on_frames), points[:, 0])
    run_kinds = np.where(plating.is_bare[edge], Kind.FREE_EDGE, Kind.PLATE)
    kinds = np.concatenate([np.full(len(beam), Kind.STIFFENER_END), run_kinds, welds.joints.kind])
    longitudinals = np.concatenate([drawing.longitudinals[beam], on_edge[edge], np.full(len(welds.joints.node), "")])
    towards = _directions(into_span * np.where(mesh.nodes[mesh.beams[beam, end], 1:2] < 0, [1, -1, 1], 1))

    names = []
    for at, (kind, (_, y, z)) in enumerate(zip(kinds.tolist(), _rounded(points).tolist(), strict=True)):
        side = "CL" if abs(points[at, 1]) < ON_CENTRE_PLANE else "P" if points[at, 1] > 0 else "S"
        place = f"{longitudinals[at] or f'y{abs(y):.2f} z{z:.2f}'} {side}"
        is_end = kind == Kind.STIFFENER_END
        names.append(f"Fr {frames[at]} {place} {towards[at]}" if is_end else f"Fr {frames[at]} {Kind(kind)} {place}")
    return NamedWelds(_distinct(names, points), kinds, points, np.array(frames), longitudinals.astype(str))


@dataclass(frozen=True, eq=False)
class _Drawing:
    """Frames count from 0 at the stern. Longitudinals count outwards from the centre plane, or upwards."""

    welds: Welds

    @cached_property
    def frame_of_node(self) -> Array:
        shells, frame, _ = self._frames
        numbers = np.full(len(self.welds.mesh.nodes), NONE)
        numbers[self.welds.mesh.shells[shells]] = frame[:, None]
        return numbers

    def frame_labels(self, frames: Array, x: Array) -> list[str]:
        """A place that is on no frame has the one aft of it, and its distance from that in m."""
        positions = self._frames[2]
        aft = (np.searchsorted(positions, x + 0.005) - 1).clip(0)
        beyond = _rounded(x - positions[aft]).tolist()
        return [
            str(own) if own != NONE else f"{before}{gap:+.2f}" if gap else str(before)
            for own, before, gap in zip(frames.tolist(), aft.tolist(), beyond, strict=True)
        ]

    @cached_property
    def longitudinals(self) -> Array:
        """(beam,): a name, or nothing."""
        mesh, plating, sections = self.welds.mesh, self.welds.plating, self.welds.sections
        ends = mesh.nodes[mesh.beams]
        lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
        line = chains(self.welds.spans.onward)
        beam, side = plating.beside_beams
        hull_of_shell = np.full(len(mesh.shells), -1.0)  # how far the middle of its hull is from the centre plane
        for each in shell_expansions(mesh):
            hull_of_shell[each.shells] = abs(each.y)
        hull = np.full(len(ends), -1.0)
        np.maximum.at(hull, beam, hull_of_shell[plating.shell[side]])

        def mean(values: Array) -> Array:
            return np.bincount(line, lengths * values) / np.bincount(line, lengths)

        y, z = (_rounded(mean(each)) for each in (np.abs(ends[..., 1]).mean(axis=1), ends[..., 2].mean(axis=1)))
        runs_along = (mean(np.abs(ends[:, 1, 0] - ends[:, 0, 0]) / lengths) > ALONG_SHIP) & (mean(sections.height) > 0)
        is_level, is_shell = np.abs(mean(sections.web[:, 2])) > ALONG_SHIP, mean(hull >= 0) > 0.5
        series = np.where(is_shell, 1 * ~is_level, 2 + ~is_level)
        # The shell goes hull by hull, with any inner side first. Decks go from the top, and walls from the middle.
        hull = mean(hull.clip(0))
        side_of_hull = 2 * hull.round() + (y > hull)
        first = np.where(is_shell, side_of_hull, np.where(is_level, -z, y.round()))
        second = np.where(is_level, y, z)
        # Those in the fullest section come first, so that their numbers have no gaps there.
        low, high = ends[..., 0].min(axis=1), ends[..., 0].max(axis=1)
        sections_x = np.linspace(low.min(initial=0), high.max(initial=0), 41)[1:-1, None] + 1e-3 * np.pi
        crosses = (low < sections_x) & (sections_x < high) & runs_along[line]
        is_elsewhere = np.bincount(line, crosses[crosses.sum(axis=1).argmax()]) == 0
        names = np.full(len(y), "", object)
        for number, prefix in enumerate(LONGITUDINALS):
            chosen = runs_along & (series == number)
            rank = np.unique(np.column_stack([is_elsewhere, first, second])[chosen], axis=0, return_inverse=True)[
                1
            ].ravel()
            names[chosen] = [f"{prefix}{each + 1}" for each in rank]
        return names[line]

    @cached_property
    def _frames(self) -> tuple[Array, Array, Array]:
        """The transverse shells, the frame of each, and the x of each frame."""
        mesh, plating = self.welds.mesh, self.welds.plating
        is_transverse = np.abs(plating.normals[:, 0]) > np.where(mesh.skin, 0.99, ALONG_SHIP)
        within = (plating.onward != NONE) & is_transverse[plating.shell] & is_transverse[plating.shell[plating.onward]]
        plate = linked_groups(len(mesh.shells), plating.shell[within], plating.shell[plating.onward[within]])
        x = np.bincount(plate, plating.areas * mesh.corners[..., 0].mean(axis=1)) / np.bincount(plate, plating.areas)
        (shells,) = np.nonzero(is_transverse)
        positions = np.sort(np.append(x[plate[shells]], mesh.nodes[mesh.shells, 0].min()))
        positions = positions[np.diff(positions, prepend=-np.inf) > SAME_FRAME]
        return shells, np.searchsorted(positions, x[plate[shells]], "right") - 1, positions


def _rounded(values: Array) -> Array:
    """Round dimensions lie midway between two figures, where the last digit of a deck would decide."""
    return (values + np.copysign(1e-6, values)).round(DECIMALS) + 0.0


def _directions(vectors: Array) -> Array:
    """As on the port side."""
    axis = np.abs(vectors).argmax(axis=1)
    words = np.array([["aft", "fwd"], ["inboard", "outboard"], ["below", "above"]])
    return words[axis, 1 * (vectors[np.arange(len(axis)), axis] > 0)]


def _distinct(names: list[str], points: Array) -> Array:
    """Any that would be the same are numbered, outwards and upwards."""
    counts, seen = Counter(names), Counter[str]()
    for at in np.lexsort(np.abs(points[:, [0, 2, 1]]).round(4).T):
        if counts[name := names[at]] > 1:
            seen[name] += 1
            names[at] = f"{name} ({seen[name]})"
    return np.array(names)
