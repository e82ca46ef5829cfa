"""The welds of a mesh: stiffener ends, runs of weld along plating, and the joints that need a sub-model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from hullfatigue.meshes.details import gussets
from hullfatigue.meshes.details.refine import node_at
from hullfatigue.meshes.geometry import COINCIDENT, Array, face_edges, unit
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.continuity import LEAST_KNUCKLE, NONE, chains, linked_groups, segment_continuations
from hullfatigue.meshes.welds.plating import Plating
from hullfatigue.meshes.welds.sections import Sections
from hullfatigue.meshes.welds.spans import Spans

FINE_ZONE = 10  # plate thicknesses from a joint
SAME_AREA = 0.1  # a beam whose area changes by more than this, between supports, ends there


class Kind(IntEnum):
    """Stored results hold these numbers."""

    STIFFENER_END = 0
    PLATE = 1
    FREE_EDGE = 2
    CORNER = 3
    KNUCKLE = 4
    BRACKET_TOE = 5
    MEMBER_END = 6
    ROUNDED_EDGE = 7

    def __str__(self) -> str:
        return self.name.lower().replace("_", " ")


FIRST_JOINT = Kind.CORNER  # it, and the kinds after it, have sub-models


class Joints(NamedTuple):
    node: Array
    kind: Array


class Runs(NamedTuple):
    """Lines of weld, and free edges, from one crossing to the next."""

    edge: Array  # of the plating
    run: Array  # that each of those is part of, from 0


@dataclass(frozen=True, eq=False)
class Welds:
    """They are numbered through the stiffener ends, the runs and then the joints."""

    plating: Plating
    sections: Sections
    spans: Spans
    runs: Runs
    joints: Joints
    notches: Array  # nodes at the toes of a radius, which the mesh has and the plate as it is cut has not
    is_port_half: bool = False  # those to starboard are left out

    @classmethod
    def of(cls, mesh: FEMesh, rounded: Sequence[Array] = ()) -> "Welds":
        """`rounded` are the points of any corners that are cut to a radius."""
        plating = Plating.of(mesh)
        sections = Sections.of(plating)
        spans = Spans.of(plating, sections)
        node, kind = _joints(plating, spans)
        corners = [node_at(mesh, point) for point in rounded]
        kind[np.isin(node, corners)] = Kind.ROUNDED_EDGE
        is_notch = np.isin(node, _in_radii(mesh, corners)) & ~np.isin(node, corners)
        is_notch &= np.bincount(plating.edges[plating.is_junction].ravel(), minlength=len(mesh.nodes))[node] <= 2
        return cls(plating, sections, spans, _runs(plating), Joints(node[~is_notch], kind[~is_notch]), node[is_notch])

    def port_half(self) -> "Welds":
        """With those on the centre plane, and the runs that cross it."""
        (edge, run), is_to_port = self.runs, self.mesh.nodes[self.joints.node, 1] > -COINCIDENT
        is_kept = np.isin(run, run[self.plating.middles[edge, 1] > -COINCIDENT])
        runs = Runs(edge[is_kept], np.unique(run[is_kept], return_inverse=True)[1])
        return replace(self, runs=runs, joints=Joints(*(each[is_to_port] for each in self.joints)), is_port_half=True)

    @cached_property
    def stands_for(self) -> Array:
        """(weld,): how many of the ship's welds, which is 2 if its mirror image is left out."""
        least_y = np.full(self.first_joint - self.first_run, np.inf)
        np.minimum.at(least_y, self.runs.run, self.plating.middles[self.runs.edge, 1])
        y = np.r_[self._beams_y[self.stiffener_ends[0]], least_y, self.mesh.nodes[self.joints.node, 1]]
        return 1 + (self.is_port_half & (y > COINCIDENT))

    @property
    def mesh(self) -> FEMesh:
        return self.plating.mesh

    @cached_property
    def stiffener_ends(self) -> tuple[Array, Array]:
        """The beam, and which of its ends."""
        is_kept = self._beams_y > (-COINCIDENT if self.is_port_half else -np.inf)
        beam, end = np.nonzero(self.spans.is_crossing & is_kept[:, None])
        return beam, end

    @cached_property
    def is_in_sub_model(self) -> Array:
        """(edge,): so near a joint, on a mesh that is fine already, that its stress is no nominal one."""
        mesh, plating = self.mesh, self.plating
        thickness = np.zeros(len(plating.edges))
        np.maximum.at(thickness, plating.edge, mesh.thickness[plating.shell])
        distance = cKDTree(mesh.nodes[np.r_[self.joints.node, self.notches]]).query(plating.middles)[0]
        return np.maximum(distance, 4 * np.linalg.norm(plating.spans, axis=1)) < FINE_ZONE * thickness

    @property
    def first_run(self) -> int:
        return len(self.stiffener_ends[0])

    @property
    def first_joint(self) -> int:
        return self.first_run + int(self.runs.run.max(initial=-1)) + 1

    @property
    def _beams_y(self) -> Array:
        return np.asarray(self.mesh.nodes[self.mesh.beams, 1].mean(axis=1))


def _runs(plating: Plating) -> Runs:
    (edge,) = np.nonzero(plating.is_support | plating.is_butt | plating.is_free)
    ends = plating.edges[edge]
    onward = segment_continuations(plating.mesh.nodes, ends)
    is_bare = plating.is_bare[edge]
    carries_on = (np.bincount(ends.ravel())[ends] == 2) & (is_bare[onward // 2] == is_bare[:, None])
    return Runs(edge, chains(np.where(carries_on, onward, NONE)))


def _joints(plating: Plating, spans: Spans) -> Joints:
    mesh = plating.mesh

    def count_at_nodes(nodes: Array) -> Array:
        return np.bincount(nodes.ravel(), minlength=len(mesh.nodes))

    def loose_ends(segments: Array) -> Array:
        return count_at_nodes(segments[segment_continuations(mesh.nodes, segments) == NONE])

    junctions, free = plating.edges[plating.is_junction], plating.edges[plating.is_free]
    lines, on_free_edge = count_at_nodes(junctions), count_at_nodes(free) > 0
    on_bare_edge = count_at_nodes(plating.edges[plating.is_bare]) > 0
    is_reentrant = on_free_edge & (_plate_angles(mesh) > np.pi + LEAST_KNUCKLE)

    area = mesh.beam_section[:, 0]
    changes = (np.abs(np.log(area[:, None] / area[spans.onward // 2])) > SAME_AREA) & ~spans.is_supported
    beam_stops = count_at_nodes(mesh.beams[(spans.onward == NONE) | changes]) * (count_at_nodes(mesh.shells) > 0)
    beam_turns = (beam_stops > 1) & (lines == 0)

    cases = {
        Kind.CORNER: (lines > 2) | (is_reentrant & on_bare_edge & (lines == 0) & (loose_ends(free) > 0)),
        Kind.BRACKET_TOE: (lines > 0) & on_bare_edge,
        Kind.KNUCKLE: ((lines == 2) & (loose_ends(junctions) > 0)) | beam_turns,
        Kind.MEMBER_END: (beam_stops > 0) | (lines == 1) | ((lines > 0) & on_free_edge),
        Kind.ROUNDED_EDGE: is_reentrant & on_bare_edge,
    }
    kind = np.select(list(cases.values()), list(cases), NONE)
    (node,) = np.nonzero(kind != NONE)
    return Joints(node, kind[node])


def _in_radii(mesh: FEMesh, corners: list[int]) -> Array:
    """The nodes at the ends of the free edge of any radius that is built into the mesh at those corners."""
    radii = mesh.take(mesh.zone == gussets.ZONE, np.empty(0, int))
    plate = linked_groups(len(mesh.nodes), *face_edges(radii.shells).reshape(-1, 2).T)
    toes = []
    for corner in corners:
        (nodes,) = np.nonzero(plate == plate[corner])
        along_legs = np.abs(mesh.nodes[nodes] - mesh.nodes[corner])[:, :2]
        toes.append(nodes[(along_legs > 0.99 * along_legs.max(axis=0)).any(axis=1)])
    return np.concatenate([np.empty(0, int), *toes])


def _plate_angles(mesh: FEMesh) -> Array:
    """(node,): the sum of the shells' corners."""
    ring = np.where(mesh.is_triangle[:, None, None], [[2, 0, 1, 1], [1, 2, 0, 0]], [[3, 0, 1, 2], [1, 2, 3, 0]])
    corners = mesh.corners
    before, after = (unit(np.take_along_axis(corners, ring[:, at, :, None], 1) - corners) for at in (0, 1))
    angles = np.arccos((before * after).sum(axis=2).clip(-1, 1))
    angles[mesh.is_triangle, 3] = 0
    return np.bincount(mesh.shells.ravel(), angles.ravel(), len(mesh.nodes))
