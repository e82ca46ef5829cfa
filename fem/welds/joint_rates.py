"""How a joint's stresses change with the scantlings of its own region, if its rim and its loads stay as they are.

The fine mesh is not made again: its plates and its stiffeners thicken. The part that comes from the rim is added
by the ship's adjoint solves.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullfatigue.fem.point_stress import Samples, sampled_stress
from hullfatigue.fem.stiffness_rates import StiffnessRates, moved_with
from hullfatigue.fem.stress import MPA
from hullfatigue.fem.welds.submodel import SubModel
from hullfatigue.meshes.details import gussets
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.plating import Plating
from hullfatigue.meshes.welds.resizing import STEP, size_ratios, with_larger_beams
from hullfatigue.meshes.welds.sections import Sections


class _Larger(NamedTuple):
    mesh: FEMesh  # the fine one, a STEP on
    owners: Array  # the region's member that each of its own follows, or −1


class RegionLoads(NamedTuple):
    """In the region's axes and numbers, each with a column for each case."""

    displacements: Array
    pressures: Array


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
    """A strip only thickens, since its welds would otherwise move over other shells; but a free face plate widens."""
    coarse, fine = model.region.mesh, model.fine.mesh
    sections = Sections.of(Plating.of(coarse))
    ratios = size_ratios(sections, growth)
    nodes, thickness, owners = fine.nodes.copy(), fine.thickness.copy(), np.full(len(fine.shells), -1)
    ties = model.fine.ties
    on_plating = ties.node[
        np.isin(ties.masters, fine.shells[fine.shell_id > 0]).all(axis=1) & (np.ptp(ties.masters, axis=1) > 0)
    ]
    for strip in model.fine.strips:
        stiffener = strip.stiffener
        is_free = not (stiffener.outline.top or np.isin(strip.nodes, on_plating).any())
        wider = ratios[stiffener.beam, 2] if is_free else 1.0
        nodes[strip.nodes] += (wider - 1) * (fine.nodes[strip.nodes] - fine.nodes[stiffener.feet, None])
        thickness[strip.shells] *= np.exp(STEP) / wider
        owners[strip.shells] = stiffener.beam
    parents = fine.beam_id - 1
    ratios[sections.height > 0] = np.exp(STEP * np.array([0, 1, 0, 1]))  # as its strip, so that the two stay in line
    properties = with_larger_beams(coarse, sections, ratios).beam_section[parents]
    larger = replace(fine, nodes=nodes, thickness=thickness, beam_section=properties)
    owners = np.concatenate([owners, parents])
    return _Larger(larger, np.where(owners < 0, -1, len(coarse.shells) + owners))
