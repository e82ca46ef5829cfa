"""Stiffeners: where they cross their supports, and their spans between those."""

from dataclasses import dataclass

import numpy as np

from hullfatigue.meshes.geometry import Array, incidence
from hullfatigue.meshes.structure.beam_geometry import beam_geometry
from hullfatigue.meshes.welds.continuity import NONE, chains, segment_continuations
from hullfatigue.meshes.welds.plating import Plating
from hullfatigue.meshes.welds.sections import Sections

ACROSS = 0.5  # the least cosine between a stiffener and the normal of a plate that it crosses
DEEPER = 0.99  # a stiffener is supported by one that crosses it with this much of its height


@dataclass(frozen=True, eq=False)
class Spans:
    """By beam, and by each of its two ends."""

    onward: Array  # (beam, 2): see `segment_continuations`
    is_supported: Array  # (beam, 2): by a plate or a deeper stiffener across it
    is_crossing: Array  # (beam, 2): it is a stiffener, and carries on beyond a support
    span: Array  # (beam,)

    @classmethod
    def of(cls, plating: Plating, sections: Sections) -> "Spans":
        mesh = plating.mesh
        axis, nodes = beam_geometry(mesh).axes[:, 0], mesh.beams.ravel()
        onward = segment_continuations(mesh.nodes, mesh.beams)

        end, shell = incidence(mesh.shells, len(mesh.nodes))[nodes].nonzero()
        on_plate = end[np.abs((axis[end // 2] * plating.normals[shell]).sum(axis=1)) > ACROSS]
        end, other = incidence(mesh.beams, len(mesh.nodes))[nodes].nonzero()
        is_across = np.abs((axis[end // 2] * axis[other]).sum(axis=1)) < ACROSS
        is_deeper = sections.top[other] > DEEPER * sections.top[end // 2]
        is_supported = np.isin(np.arange(len(nodes)), np.r_[on_plate, end[is_across & is_deeper]]).reshape(-1, 2)

        is_stiffener = (plating.beam_edge != NONE) & ((sections.height > 0) | ~sections.is_known)
        is_crossing = is_supported & (onward != NONE) & is_stiffener[:, None]
        is_within_span = ~is_supported & ~is_supported.ravel()[onward]
        return cls(onward, is_supported, is_crossing, chains(np.where(is_within_span, onward, NONE)))
