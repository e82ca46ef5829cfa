"""A mesh and its welds with other scantlings and nothing else changed, for rates of change and for trials.

A member is a shell or a beam; the beams are numbered after the shells. Its size is its thickness, or its area.
"""

from copy import copy
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.members import AREA, INERTIA, OFFSET, seated, seats
from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.welds.finding import Welds
from hullfatigue.meshes.welds.sections import Sections

STEP = 1e-4  # in the logarithm of a size
IN_PROPORTION = np.full(4, 0.5)  # the growth of a profile that keeps its shape

Frozen = TypeVar("Frozen")


def member_sizes(mesh: FEMesh) -> Array:
    return np.concatenate([mesh.thickness, mesh.beam_section[:, AREA]])


def resized(mesh: FEMesh, members: Array, size: float | Profile) -> FEMesh | None:
    """With a thickness for some shells, or a profile for some beams. None for stiffeners astride their plating."""
    thickness, properties, seat = mesh.thickness.copy(), mesh.beam_section.copy(), seats(mesh)
    properties[:, OFFSET] -= np.where(seat < 0, 0, thickness[seat] / 2)
    if isinstance(size, Profile):
        beams = members - len(mesh.shells)
        stands = properties[beams, OFFSET] > 0
        if size.height and not stands.all():
            return None
        properties[beams] = size.properties(0.0)
        properties[beams, OFFSET] *= stands
    else:
        thickness[members] = size
    return seated(replace(mesh, thickness=thickness, beam_section=properties))


def size_ratios(sections: Sections, growth: Array) -> Array:
    """(beam, 4), for a STEP in area. `growth` says in what proportion the logarithms of a Profile's sizes rise."""
    areas = sections.sizes.reshape(-1, 2, 2).prod(axis=2)
    of_area = (areas * growth.reshape(-1, 2, 2).sum(axis=2)).sum(axis=1) / np.maximum(areas.sum(axis=1), 1e-30)
    is_sized = sections.is_known & (of_area > 0)
    return np.exp(STEP * growth * (is_sized / np.where(is_sized, of_area, 1))[:, None])


def with_larger_beams(mesh: FEMesh, sections: Sections, ratios: Array) -> FEMesh:
    (grown,) = np.nonzero((ratios != 1).any(axis=1))
    distinct, which = np.unique(np.hstack([sections.sizes, ratios])[grown], axis=0, return_inverse=True)
    pairs = np.reshape(
        [[Profile(*each).properties(0.0) for each in (row[:4], row[:4] * row[4:])] for row in distinct], (-1, 2, 7)
    )
    before, after = pairs[which.ravel()].swapaxes(0, 1)
    properties = mesh.beam_section.copy()
    properties[grown, :OFFSET] *= after[:, :OFFSET] / before[:, :OFFSET]
    links, rise = mesh.beam_links.copy(), (after - before)[:, OFFSET] * (sections.root[grown] > 0)
    links[grown] += (rise[:, None] * sections.web[grown])[:, None]
    return replace(mesh, beam_section=properties, beam_links=links)


def thicker_plates(welds: Welds) -> Welds:
    """A parametric ship's stiffeners move out with the face of their plating. A deck's offsets stay as they are."""
    mesh, sections = welds.mesh, welds.sections
    seat, properties = seats(mesh), mesh.beam_section.copy()
    rise = np.where(seat < 0, 0, np.expm1(STEP) * mesh.thickness[seat] / 2)
    properties[:, OFFSET] += rise
    thicker = replace(mesh, thickness=mesh.thickness * np.exp(STEP), beam_section=properties)
    return _resized(welds, thicker, replace(sections, root=sections.root + rise, centroid=sections.centroid + rise))


def larger_beams(welds: Welds, growth: Array) -> Welds:
    old, ratios = welds.sections, size_ratios(welds.sections, growth)
    mesh = with_larger_beams(welds.mesh, old, ratios)
    before, after = welds.mesh.beam_section, mesh.beam_section
    height, web_thickness, width, flange_thickness = (old.sizes * ratios).T
    sections = replace(
        old,
        height=height,
        web_thickness=web_thickness,
        flange_width=width,
        flange_thickness=flange_thickness,
        root=np.where(old.root < 0, -(height + flange_thickness) / 2, old.root),
        centroid=old.centroid + ((mesh.beam_links - welds.mesh.beam_links)[:, 0] * old.web).sum(axis=1),
        inertia=old.inertia * after[:, INERTIA] / np.maximum(before[:, INERTIA], 1e-300),
    )
    return _resized(welds, mesh, sections)


def _resized(welds: Welds, mesh: FEMesh, sections: Sections) -> Welds:
    return _copied(welds, plating=_copied(welds.plating, mesh=mesh), sections=sections)


def _copied(original: Frozen, **fields: Any) -> Frozen:
    """Unlike `replace`, it keeps all that the original has worked out of its shape."""
    other = copy(original)
    vars(other).update(fields)
    return other
