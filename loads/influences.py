"""How a structure's read-outs answer to a unit pressure on each panel, and to inertia.

A read-out is linear in the displacements, c · u. One solve of K z = c, its adjoint, therefore serves every load case.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from hullfatigue.fem.model import Model
from hullfatigue.fem.readout import hot_spot_readout, section_readout
from hullfatigue.fem.solver import Solver, rigid_modes
from hullfatigue.fem.stress import MPA
from hullfatigue.fem.welds.submodel import SubModel
from hullfatigue.hydro.motions import Cut
from hullfatigue.loads.floating_structure import COLUMNS
from hullfatigue.loads.terms import Influence
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.details.refine import node_at
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.welds.regions import Regions


@dataclass(frozen=True, eq=False)
class StructureInfluences:
    """In one loading condition."""

    resultant: Influence  # force and moment about the centre of gravity, N and N m
    stress: Influence  # by hot spot, face and component, MPa
    section: Influence  # element forces summed over each of the cuts, N and N m
    cuts: Sequence[Cut]


class StressReadouts(NamedTuple):
    """By hot spot, face and component, in MPa."""

    of_displacement: csr_array  # (read-out, dofs)
    of_pressure: csr_array  # (read-out, shell): what a sub-model adds, under its own pressure


@dataclass(frozen=True, eq=False)
class Factorised:
    model: Model
    solver: Solver
    stress_readouts: StressReadouts


def stress_readouts(model: Model, hot_spots: Sequence[HotSpot]) -> StressReadouts:
    """By extrapolation from 0.5t and 1.5t."""
    mesh, regions = model.mesh, Regions(model.mesh)
    rows = [(csr_array((0, mesh.dofs)), csr_array((0, len(mesh.shells))))]
    for spot in hot_spots:
        if spot.has_sub_model:
            region, placement = regions.around(node_at(mesh, spot.point))
            of_displacement, of_pressure = SubModel.of(region, model.material).at_hot_spot(spot, placement.mirror)
            of_displacement = _without_rigid_motion(
                of_displacement, (mesh.nodes[placement.nodes] - placement.origin) * placement.mirror
            )
            on_dofs = placement.dof_columns(of_displacement, mesh.dofs)
            rows.append((on_dofs, placement.shell_columns(of_pressure, len(mesh.shells))))
        else:
            in_place = csr_array(hot_spot_readout(mesh, model.material, spot).reshape(-1, mesh.dofs) / MPA)
            rows.append((in_place, csr_array((in_place.shape[0], len(mesh.shells)))))
    return StressReadouts(*(vstack(parts, "csr") for parts in zip(*rows, strict=True)))


def _without_rigid_motion(rows: Array, nodes: Array) -> Array:
    """A region's nodes are rounded, so a rigid turn of the ship's own would leave a trace of stress."""
    modes = rigid_modes(nodes, np.zeros(3))
    return rows - (rows @ modes) @ np.linalg.pinv(modes)


def section_readouts(model: Model, cuts: Sequence[Cut]) -> csr_array:
    """(cut × load, dofs)."""
    mesh = model.mesh
    rows = [section_readout(mesh, model.material, cut.distance(mesh.nodes) > 0, cut.point) for cut in cuts]
    return csr_array(np.reshape(rows, (-1, mesh.dofs)))


def adjoint_solutions(solver: Solver, readouts: csr_array) -> Array:
    """K⁻¹c (dofs, read-out) on the supports."""
    count, dofs = readouts.shape
    solutions = np.empty((dofs, count), order="F")
    for start in range(0, count, COLUMNS):
        block = slice(start, start + COLUMNS)
        solutions[:, block] = solver.adjoints(readouts[block])
    return solutions
