"""The mesh of a sub-model: t × t round its joint, with the stiffeners and flanges there as shells."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hullfatigue.meshes.details.gussets import Gusset
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.details.picking import hot_spot_at
from hullfatigue.meshes.details.refine import Focus, Grading, Patch, Refiner, node_at, with_rings
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import Array, area_vectors, unit
from hullfatigue.meshes.structure.beam_geometry import beam_geometry
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.continuity import NONE, chains, segment_continuations
from hullfatigue.meshes.welds.plating import SAME_THICKNESS, Plating
from hullfatigue.meshes.welds.regions import Region, Regions
from hullfatigue.meshes.welds.sections import Sections
from hullfatigue.meshes.welds.strips import Outline, Stiffener, Strip, with_strip
from hullfatigue.meshes.welds.ties import Ties, rigid_ties, ties_to_surface

GRADING = Grading(rings=10, least_rings=10, growth=0.5, shake=1e-3)
DRAFT = Grading(rings=4, least_rings=4, growth=0.7, shake=1e-3)  # for a design's long steps; it takes 0.4 of the time
LONGEST_STEP = 1.5  # in thicknesses of the thinnest plate on a line
EDGE_STEP = 0.01  # m, the longest element along a plate's edge, from a weld that ends on it
TOP_RINGS = 4  # of small elements, round the top of a stiffener that ends on a plate
NEAR = 12  # elements from the joint; a beam that comes so near is made of shells
STRIP_REACH = 20  # elements from the joint, to which it is; or, if that is further,
STRIP_DEPTHS = 2.5  # so many times its depth
CROSSING = 0.25  # the least cosine between a stiffener and the normal of a plate that it is welded into


@dataclass(frozen=True, eq=False)
class SubMesh:
    """The region's nodes keep their numbers. A shell's id is that of the region's shell that it lies in, or 0."""

    mesh: FEMesh
    ties: Ties
    joint: int
    on_edge: list[HotSpot]  # places along any corner radius
    ends: list[tuple[Strip, int]]  # the strips that stop at the joint, and the station at which they do
    strips: list[Strip]
    hard_lines: Array  # the region's nodes, towards which plates meet or a beam runs from the joint


def sub_mesh(region: Region, grading: Grading = GRADING) -> SubMesh:
    plating = Plating.of(region.mesh)
    sections = Sections.of(plating)
    radius = _radius(region) if len(region.rounding) else None
    toes = [int(leg[-1]) for leg in radius.legs] if radius else []
    refiner = _refiner(region, toes, plating, sections, grading)
    fine, on_edge = refiner.refined(), list[HotSpot]()
    if radius:
        fine, on_edge = radius.attached_to(fine, refiner.size)
    stiffeners, is_replaced = _stiffeners(fine, sections, region.joint, refiner.patches[region.joint].step)
    mesh = fine.take(np.arange(len(fine.shells)), ~is_replaced)
    normals = unit(area_vectors(fine.corners))

    strips: list[Strip] = []
    ties: list[Ties] = []
    for stiffener in stiffeners:
        crossed = _crossed_plates(fine, normals, stiffener)
        cuts = _bisectors(stiffener, stiffeners) | {at: normals[shell] for at, shell in crossed.items()}
        mesh, strip = with_strip(mesh, stiffener, cuts, refiner.size)
        ties += _welded(mesh, strip, normals, crossed, strips, region.is_rim)
        strips.append(strip)
    ends = [(strip, at) for strip in strips for at in (0, -1) if strip.stiffener.feet[at] == region.joint]
    hard = plating.edges[plating.is_support & (plating.edges == region.joint).any(axis=1)]
    return SubMesh(mesh, Ties.joined(ties), region.joint, on_edge, ends, strips, hard.sum(axis=1) - region.joint)


def with_own_zone(fine: FEMesh, spot: HotSpot) -> tuple[FEMesh, HotSpot]:
    """A sub-model's mesh has no zones: this gives one to the plating that is as thick as a hot spot's."""
    is_plate = (fine.shell_id > 0) & (np.abs(fine.thickness - spot.thickness) < SAME_THICKNESS)
    return replace(fine, zone=1 * is_plate), replace(spot, zone=1)


def hot_spot_mesh(ship: FEMesh, spot: HotSpot) -> tuple[FEMesh, HotSpot]:
    """The mesh on which a named hot spot is read, in ship axes."""
    if not spot.has_sub_model:
        return ship, spot
    region, placement = Regions(ship).around(node_at(ship, spot.point))
    return with_own_zone(placement.in_ship(sub_mesh(region).mesh), spot)


def _radius(region: Region) -> Gusset:
    """As thick as the plate along its first leg."""
    mesh, (first, second) = region.mesh, region.rounding
    thickness = hot_spot_at(mesh, region.joint, first, np.cross(first, second)).thickness
    return Gusset.at(mesh, region.joint, (first, second), float(np.linalg.norm(first)), thickness, is_curved=True)


def _patch(plating: Plating, node: int) -> Patch:
    """A line from the node steps by the plate that carries on across it, as at a flange's web; or by the thinnest."""
    steps = {}
    for edge in np.flatnonzero((plating.edges == node).any(axis=1)):
        thickness = plating.mesh.thickness[plating.shell[plating.edge == edge]]
        carries_on = plating.onward[plating.edge == edge] != NONE
        own = thickness[carries_on] if carries_on.any() else thickness
        step = float(min(own.min(), LONGEST_STEP * thickness.min()))
        steps[int(plating.edges[edge].sum() - node)] = min(step, EDGE_STEP) if plating.is_bare[edge] else step
    # On a mesh that is fine already, edges are cut only if they are too long for the thinnest plate.
    mesh = plating.mesh
    is_fine = np.linalg.norm(mesh.nodes[list(steps)] - mesh.nodes[node], axis=1).max() < 3 * max(steps.values())
    thinnest = float(mesh.thickness[(mesh.shells == node).any(axis=1)].min())
    return Patch(min(*steps.values(), thinnest if is_fine else np.inf), 0, steps)


def _refiner(region: Region, toes: list[int], plating: Plating, sections: Sections, grading: Grading) -> Refiner:
    """A stiffener that ends at the joint has small elements at its top too."""
    mesh, joint = region.mesh, region.joint
    beam, end = np.nonzero(mesh.beams == joint)
    if not sections.is_known[beam].all():
        raise ModelError(
            "A beam there is a rod or a pillar, or its section and offset are not those of a web with a flange.",
            "Model that member with shells.",
        )
    stops = beam[segment_continuations(mesh.nodes, mesh.beams)[beam, end] == NONE]
    patches = {node: _patch(plating, node) for node in (*toes, joint)}
    step = patches[joint].step
    normals, axes = plating.normals[(mesh.shells == joint).any(axis=1)], beam_geometry(mesh).axes[:, 0]
    foci = []
    for at in stops[sections.height[stops] > 0]:
        normal = normals[np.abs(normals @ axes[at]).argmax()]
        if abs(normal @ axes[at]) > CROSSING:
            outline = Outline.of(sections.sizes[at], float(sections.root[at]))
            to_tips = np.outer([1, -1, 0], outline.half_width * np.cross(sections.web[at], axes[at]))
            arms = outline.top * sections.web[at] + to_tips
            on_plate = mesh.nodes[joint] + arms - np.outer(arms @ normal / (axes[at] @ normal), axes[at])
            foci += [Focus(point, step, TOP_RINGS * step) for point in on_plate]
    return Refiner(mesh, with_rings(mesh, patches, grading.rings), grading, foci, np.flatnonzero(region.is_rim))


def _stiffeners(fine: FEMesh, sections: Sections, joint: int, step: float) -> tuple[list[Stiffener], Array]:
    """Those that become shells, the heaviest first; and which of the fine mesh's beams they replace."""
    parent = fine.beam_id - 1
    distance = np.linalg.norm(fine.nodes[fine.beams] - fine.nodes[joint], axis=2).min(axis=1)
    reach = np.maximum(STRIP_REACH * step, STRIP_DEPTHS * sections.top[parent])
    (within,) = np.nonzero((distance < reach) & sections.is_known[parent])
    onward = segment_continuations(fine.nodes, fine.beams[within])
    sizes, web = sections.sizes[parent[within]], sections.web[parent[within]]
    is_alike = np.isclose(sizes[:, None], sizes[onward // 2], rtol=0.15).all(axis=2)
    is_alike &= np.abs((web[:, None] * web[onward // 2]).sum(axis=2)) > 0.8
    onward = np.where(is_alike, onward, NONE)
    chain = chains(onward)
    near = np.unique(chain[distance[within] < NEAR * step])

    found = []
    for members in (np.flatnonzero(chain == each) for each in near):
        ends = list(_in_line(onward, members))
        beams = within[np.array(ends) // 2]
        starts = fine.beams[within].ravel()[ends]
        feet = np.append(starts, fine.beams[within].ravel()[ends[-1] ^ 1])
        first = parent[beams[distance[beams].argmin()]]
        webs = sections.web[parent[beams]]
        chords = np.diff(fine.nodes[feet], axis=0)
        axis = _at_stations(unit(chords), chords)
        webs = _at_stations(webs * np.where(webs @ sections.web[first] < 0, -1, 1)[:, None], chords)
        found.append(
            Stiffener(
                feet,
                unit(np.cross(axis, np.cross(webs, axis))),
                axis,
                Outline.of(sections.sizes[first], float(sections.root[first])),
                float(fine.beam_section[beams[0], 0]),
                int(fine.beam_material[beams[0]]),
                int(first),
            )
        )
    is_replaced = np.isin(np.arange(len(fine.beams)), within[np.isin(chain, near)])
    return sorted(found, key=lambda each: -each.area), is_replaced


def _in_line(onward: Array, members: Array) -> Iterator[int]:
    """The end at which each beam of a chain is entered, from one of its own ends."""
    loose = np.argwhere(onward[members] == NONE)
    if not len(loose):
        raise ModelError("A stiffener there is a closed ring, only a few thicknesses across.", "Model it with shells.")
    end = 2 * members[loose[0, 0]] + loose[0, 1]
    while end != NONE:
        yield int(end)
        end = onward.ravel()[end ^ 1]


def _at_stations(of_beams: Array, chords: Array) -> Array:
    """Unit vectors that change gradually from one turn of a stiffener to the next, so that no sections cross."""
    padded = np.concatenate([of_beams[:1], of_beams, of_beams[-1:]])
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(chords, axis=1))])
    is_turn = np.r_[True, np.linalg.norm(np.diff(of_beams, axis=0), axis=1) > 1e-6, True]
    at_turns = unit(padded[:-1] + padded[1:])[is_turn]
    return unit(np.column_stack([np.interp(along, along[is_turn], each) for each in at_turns.T]))


def _crossed_plates(fine: FEMesh, normals: Array, stiffener: Stiffener) -> dict[int, int]:
    """For each station at which there is one, a shell of the plate across the stiffener."""
    shell, corner = np.nonzero(np.isin(fine.shells, stiffener.feet))
    station = (fine.shells[shell, corner][:, None] == stiffener.feet).argmax(axis=1)
    squareness = np.abs((normals[shell] * stiffener.axis[station]).sum(axis=1))
    return {int(station[at]): int(shell[at]) for at in np.argsort(squareness) if squareness[at] > CROSSING}


def _bisectors(stiffener: Stiffener, others: list[Stiffener]) -> dict[int, Array]:
    """Where it meets the end of another, both are cut on the plane midway between them."""
    cuts = {}
    for at, sign in ((0, 1), (len(stiffener.feet) - 1, -1)):
        for other in reversed(others):
            for other_at, other_sign in ((0, 1), (-1, -1)):
                normal = unit(sign * stiffener.axis[at] - other_sign * other.axis[other_at])
                if other.feet[other_at] == stiffener.feet[at] and abs(normal @ stiffener.axis[at]) > CROSSING:
                    cuts[at] = normal
    return cuts


def _welded(
    mesh: FEMesh, strip: Strip, normals: Array, crossed: dict[int, int], earlier: list[Strip], is_rim: Array
) -> Iterator[Ties]:
    """Each section is tied to any plate or strip that it meets. Where a beam carries on, it stays plane."""
    stiffener, outline = strip.stiffener, strip.stiffener.outline
    gap = max(outline.web_thickness, outline.flange_thickness) / 2 + 0.05 * max(outline.top, outline.half_width)
    for station, foot in enumerate(stiffener.feet.tolist()):
        section = strip.nodes[station][strip.nodes[station] != foot]
        is_end = station in (0, len(stiffener.feet) - 1)
        beams = mesh.nodes[mesh.beams[(mesh.beams == foot).any(axis=1)]] if is_end else np.empty((0, 2, 3))
        carries_on = (np.abs(unit(beams[:, 1] - beams[:, 0]) @ stiffener.axis[station]) > 0.8).any()
        if carries_on or (foot < len(is_rim) and is_rim[foot]):
            yield rigid_ties(section, foot)
            continue
        hosts = [each.shells for each in earlier if foot in each.stiffener.feet]
        if station in crossed:
            hosts.insert(0, np.flatnonzero(np.abs(normals @ stiffener.axis[station]) > CROSSING))
        for shells in hosts:
            ties = ties_to_surface(mesh, section, shells, gap)
            section = np.setdiff1d(section, ties.node)
            yield ties
