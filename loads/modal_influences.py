"""What springing needs of the structure: its dry modes at the panels, and the loads' work on them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.fem.girder import KINDS, Strips
from hullfatigue.fem.global_modes import GlobalModes
from hullfatigue.fem.solver import rigid_modes
from hullfatigue.hydro.modes import BodyModes
from hullfatigue.hydro.waves import GRAVITY
from hullfatigue.loads.floating_structure import FloatingStructure
from hullfatigue.loads.terms import Influence
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.smoothing import smoothed

CELLS_ALONG = 100  # the ship, for smoothing
GIRDER_LOADS = ("vertical", "horizontal", "torsion")


class WithModes(NamedTuple):
    structure: FloatingStructure  # with the modes' fields of force
    shapes: BodyModes  # at the panels


@dataclass(frozen=True, eq=False)
class ModalInfluences:
    """In one loading condition. The fields are the six rigid ones, then the modes' inertia and turn of the weight."""

    frequencies: Array  # dry, Hz
    kinds: Sequence[str]
    shapes: BodyModes
    resultant: Influence  # the work on each rigid and flexible mode
    stress: Influence
    girder: Influence  # the stresses from each of GIRDER_LOADS alone


def modal_influences(
    rigid: FloatingStructure,
    volumes: Array,
    modes: GlobalModes,
    strips: Strips,
    stress_adjoints: Array,
    of_shell_pressure: csr_array,
) -> ModalInfluences:
    """`volumes` are of the structure at each node, and `stress_adjoints` K⁻¹c (dofs, read-out) of the hot spots."""
    structure, shapes = with_modes(rigid, volumes, modes.shapes)
    rigid_shapes = rigid_modes(structure.masses.points, structure.masses.centre)
    resultant = structure.work(np.hstack([rigid_shapes, structure.to_water(modes.shapes)]))
    girder = _girder_influence(structure, strips, stress_adjoints)
    return ModalInfluences(
        modes.frequencies,
        modes.kinds,
        shapes,
        resultant,
        structure.influence(stress_adjoints, of_shell_pressure),
        girder,
    )


def with_modes(structure: FloatingStructure, volumes: Array, shapes: Array) -> WithModes:
    """For mode shapes (dofs, mode) in ship axes."""
    points, mass, panels = structure.masses.points, structure.masses.mass, structure.panels
    count = shapes.shape[1]
    translations = structure.waterline.rotation @ shapes.reshape(-1, 6, count)[:, :3]

    # The shapes are smoothed at the panels, and at one node in each cell of a coarse grid.
    size = panels.length / CELLS_ALONG
    _, first, cell = np.unique(np.floor(points / size).astype(int), axis=0, return_index=True, return_inverse=True)
    places = np.concatenate([panels.placed.centres, points[first]])
    value, gradient = smoothed(points, volumes, translations.reshape(len(points), -1), size, places)
    value = value.reshape(-1, 3, count)
    gradient = gradient.reshape(-1, 3, 3, count)  # (place, along, of, mode)
    at_panels, in_cells = slice(len(panels)), slice(len(panels), None)

    # Seen from the turned structure, gravity gains g θ × z, where θ is half the curl.
    turned_gravity = GRAVITY / 2 * (gradient[in_cells, 2] - gradient[in_cells, :, 2])
    forces = mass[:, None, None] * np.concatenate([translations, turned_gravity[cell.ravel()]], axis=2)
    with_no_moments = np.pad(forces, ((0, 0), (0, 3), (0, 0))).reshape(-1, 2 * count)

    on_panels = BodyModes(np.moveaxis(value[at_panels], 2, 0), np.moveaxis(gradient[at_panels, 0], 2, 0))
    return WithModes(replace(structure, other_fields=with_no_moments), on_panels)


def _girder_influence(structure: FloatingStructure, strips: Strips, stress_adjoints: Array) -> Influence:
    """The loads are summed over each strip of the hull girder, and the stresses are those under such strip loads."""
    fitted = [strips.fit(block) for block in structure.elastic_blocks(stress_adjoints) if block.size]
    of_strip_loads = np.dstack([np.zeros((len(strips.x), 6, 0)), *fitted])  # (strip, motion, read-out)
    shape = 6 * len(strips.x), stress_adjoints.shape[1]
    of_each_kind = [of_strip_loads * np.isin(range(6), KINDS[name])[:, None] for name in GIRDER_LOADS]
    stresses = np.hstack([each.reshape(shape) for each in of_each_kind]).T
    strip_loads = structure.work(structure.to_water(strips.motions))
    return Influence(stresses @ strip_loads.of_pressure, stresses @ strip_loads.of_field)
