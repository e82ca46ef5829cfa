"""How a joint's stresses change with the scantlings of its own region, if its rim and its loads stay as they are.

The fine mesh is not made again: its plates thicken, and its stiffeners swell. The part that comes from the rim is added
by the ship's adjoint solves.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from hullfatigue.fem.point_stress import Samples, sampled_stress
from hullfatigue.fem.stiffness_rates import StiffnessRates, moved_with
from hullfatigue.fem.stress import MPA
from hullfatigue.fem.welds.submodel import SubModel
from hullfatigue.meshes.details import gussets
from hullfatigue.meshes.details.hot_spot import SAME_PLANE
from hullfatigue.meshes.geometry import Array, area_vectors, unit
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.plating import Plating
from hullfatigue.meshes.welds.resizing import STEP, size_ratios, with_larger_beams
from hullfatigue.meshes.welds.sections import Sections
from hullfatigue.meshes.welds.strips import Strip
from hullfatigue.meshes.welds.sub_mesh import SubMesh

HOST_REACH = 0.8  # of a strip's height: how far from it the plate that it is welded into moves with it


class _Larger(NamedTuple):
    mesh: FEMesh  # the fine one, a STEP on
    owners: Array  # the region's member that each of its own follows, or −1


class RegionLoads(NamedTuple):
    """In the region's axes and numbers, each with a column for each case."""

    displacements: Array
    pressures: Array
    added_pressures: Array  # as in WeldInfluences


def joint_rates(model: SubModel, readings: Array, loads: RegionLoads, growth: Array) -> Array:
    """(reading, member of the region), in MPa for a unit step in the logarithm of its size.

    Each reading has a case of its own. `growth` (beam, 4) is as in `size_ratios`.
    """
    coarse, fine = model.region.mesh, model.fine.mesh
    adjoints, displacements = model.adjoints[:, readings], model.displacements(*loads)
    samples, members = model.samples.of_rows(readings), len(coarse.shells) + len(coarse.beams)
    as_read, rates = _read(fine, model, samples, displacements), np.zeros((members, len(readings)))
    for larger, owners in (_thicker_plates(model), _larger_beams(model, growth)):
        rates -= StiffnessRates.between(fine, larger, model.material, owners, members).work(adjoints, displacements)
        own = _read(larger, model, samples, moved_with(displacements, larger.nodes - fine.nodes)) - as_read
        np.add.at(rates, (owners[samples.shell], samples.row), own / STEP)
    return rates.T


def _read(mesh: FEMesh, model: SubModel, samples: Samples, displacements: Array) -> Array:
    """What each sample adds to its row, in that row's case."""
    each = np.arange(len(samples.row))
    rows = sampled_stress(mesh, model.material, samples._replace(row=each), len(each))
    return np.asarray(rows @ displacements)[each, samples.row] / MPA


def _thicker_plates(model: SubModel) -> _Larger:
    """A corner radius is cut from a plate at the joint."""
    coarse, fine = model.region.mesh, model.fine.mesh
    owners = fine.shell_id - 1
    if (in_radius := fine.zone == gussets.ZONE).any():
        (at_joint,) = np.nonzero((coarse.shells == model.region.joint).any(axis=1))
        owners[in_radius] = at_joint[np.abs(coarse.thickness[at_joint] - fine.thickness[in_radius][0]).argmin()]
    thicker = replace(fine, thickness=fine.thickness * np.exp(STEP * (owners >= 0)))
    return _Larger(thicker, np.concatenate([owners, np.full(len(fine.beams), -1)]))


def _larger_beams(model: SubModel, growth: Array) -> _Larger:
    """A plate that a strip is welded into goes with it, so that their welds stay on the same shells."""
    coarse, fine = model.region.mesh, model.fine.mesh
    sections = Sections.of(Plating.of(coarse))
    ratios = size_ratios(sections, growth)
    shifts, thickness, owners = np.zeros_like(fine.nodes), fine.thickness.copy(), np.full(len(fine.shells), -1)
    for strip in model.fine.strips:
        stiffener, outline = strip.stiffener, strip.stiffener.outline
        height, web_thickness, width, flange_thickness = ratios[stiffener.beam]
        arms = fine.nodes[strip.nodes] - fine.nodes[stiffener.feet, None]
        in_web = arms[:, np.minimum(np.arange(arms.shape[1]), strip.top)]
        shifts[strip.nodes] += (height - 1) * in_web + (width - 1) * (arms - in_web)
        for nodes, moved in _in_hosts(model.fine, strip, height - 1, width - 1):
            is_free = ~shifts[nodes].any(axis=1)
            shifts[nodes[is_free]] = moved[is_free]
        owners[(owners < 0) & (fine.shell_id > 0) & shifts[fine.shells].any(axis=(1, 2))] = stiffener.beam
        owners[strip.shells] = stiffener.beam
        is_web = np.arange(len(strip.shells)) < strip.top * (len(stiffener.feet) - 1)
        thickness[strip.shells] = np.where(
            is_web, outline.web_thickness * web_thickness, outline.flange_thickness * flange_thickness
        )
    beams = with_larger_beams(coarse, sections, ratios)
    properties, links = beams.beam_section[fine.beam_id - 1], (beams.beam_links - coarse.beam_links)[fine.beam_id - 1]
    owners = np.concatenate([owners, fine.beam_id - 1])
    larger = replace(
        fine,
        nodes=fine.nodes + shifts,
        thickness=thickness,
        beam_section=properties,
        beam_links=fine.beam_links + links,
    )
    return _Larger(larger, np.where(owners < 0, -1, len(coarse.shells) + owners))


def _in_hosts(sub: SubMesh, strip: Strip, upwards: float, sideways: float) -> Iterator[tuple[Array, Array]]:
    """For each plate that a strip is welded into: its nodes near the strip, and their shifts (node, 3).

    The web and the flange stretch by those strains. Nodes on the plate's own welds and edges stay.
    """
    mesh, outline = sub.mesh, strip.stiffener.outline
    (plating,) = np.nonzero(mesh.shell_id > 0)
    is_on_plating = np.isin(sub.ties.masters[:, 0], mesh.shells[plating]) & (np.ptp(sub.ties.masters, axis=1) > 0)
    for station in np.flatnonzero(np.isin(strip.nodes[:, strip.top], sub.ties.node[is_on_plating])):
        section, foot = mesh.nodes[strip.nodes[station]], mesh.nodes[strip.stiffener.feet[station]]
        host = mesh.nodes[sub.ties.masters[sub.ties.node == strip.nodes[station, strip.top]]]
        normal, web = unit(area_vectors(host))[0], section[strip.top] - foot
        flange = section[strip.tips[0]] - section[strip.top] if len(strip.tips) else np.cross(normal, web)
        is_across = np.abs(unit(area_vectors(mesh.corners[plating])) @ normal) < SAME_PLANE
        nodes = np.setdiff1d(mesh.shells[plating], np.r_[mesh.shells[plating[is_across]].ravel(), mesh.beams.ravel()])
        distance = cKDTree(section).query(mesh.nodes[nodes])[0]
        share = np.clip(1.25 - distance / (HOST_REACH * outline.top), 0, 1)
        up, across, _ = np.linalg.pinv(np.array([web, flange, normal]).T) @ (mesh.nodes[nodes] - foot).T
        moved = upwards * np.outer(up.clip(0, 1), web) + sideways * np.outer(across.clip(-1, 1), flange)
        yield nodes[share > 0], (share[:, None] * moved)[share > 0]
