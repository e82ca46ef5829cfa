"""A load case as nodal loads and prescribed displacements. Of a complex load, the real part is taken."""

import numpy as np

from hullfatigue.fem.element_loads import beam_loads, body_loads, corner_forces, shell_loads
from hullfatigue.fem.formats.sesam.boundaries import PRESCRIBED
from hullfatigue.fem.formats.sesam.elements import QUAD, Elements
from hullfatigue.fem.formats.sesam.records import EXPORT_AGAIN, Records
from hullfatigue.fem.formats.sesam.structure import LOADS, OTHER_LOADS, Structure
from hullfatigue.meshes.errors import listed
from hullfatigue.meshes.geometry import Array, area_vectors, unit
from hullfatigue.meshes.structure.beam_geometry import beam_geometry

COMPLEX = 2  # the field that says whether imaginary parts follow the real ones
NORMAL_PRESSURE, COMPONENTS, WET_SURFACE = 1, 2, 3  # the types of BEUSLO; the last only marks plates for Wadam
DISPLACEMENT = 1  # the type of BNDISPL
ALONG_THE_BEAM = 1e-3  # the least offset along a beam that counts, over its length


def load_cases(structure: Structure) -> list[int]:
    """The numbers of those that have a load."""
    file = structure.file
    tables = [_pressures(file[name]) if name == "BEUSLO" else file[name] for name in (*LOADS, *OTHER_LOADS)]
    return np.unique(np.concatenate([records.integer(0) for records in tables])).tolist()


def is_complex(structure: Structure, case: int) -> bool:
    return any(_of(structure, name, case).integer(COMPLEX).any() for name in LOADS if name != "BGRAV")


def nodal_loads(structure: Structure, case: int) -> Array:
    """(dofs,), in the global axes."""
    for records in (_of(structure, name, case) for name in OTHER_LOADS):
        records.refuse(np.ones(len(records)), f"load case {case} has this load, which is not read.", "Solve another.")
    parts = (_on_mass, _on_nodes, _on_beams, _on_edges, _on_shells)
    return np.sum([part(structure, case) for part in parts], axis=0).ravel()


def prescribed_displacements(structure: Structure, case: int) -> Array:
    """(dofs,), in the nodes' own axes. As in Sestra, a value counts only where BNBCD says that it is prescribed."""
    records, ids = _of(structure, "BNDISPL", case), structure.nodes.ids
    records.refuse(records.integer(1) != DISPLACEMENT, "it prescribes an acceleration.", "Solve another load case.")
    nodes, values = _by_node(structure, records)
    is_repeat = np.bincount(nodes, minlength=len(ids))[nodes] > 1
    records.refuse(is_repeat, "node {} has several in one load case.", "Give it one.", ids[nodes])
    is_prescribed = structure.boundaries.codes.reshape(-1, 6) == PRESCRIBED
    if (is_idle := (values * ~is_prescribed).any(axis=1)).any():
        structure.file.warnings.append(
            f"BNDISPL moves the nodes {listed(ids[is_idle])} in freedoms that BNBCD does not mark as prescribed. "
            "Those values have no effect."
        )
    return (values * is_prescribed).ravel()


def _of(structure: Structure, name: str, case: int) -> Records:
    records = structure.file[name]
    return records[records.integer(0) == case]


def _pressures(records: Records) -> Records:
    return records[records.integer(1) != WET_SURFACE]


def _parts(records: Records) -> Array:
    """1 for a real load, and 2 for a complex one."""
    return 1 + (records.integer(COMPLEX) != 0)


def _by_node(structure: Structure, records: Records) -> tuple[Array, Array]:
    """Each record's node, and the sum (node, 6) of their values."""
    nodes, total = structure.nodes.at(records, 4), np.zeros((len(structure.nodes.ids), 6))
    np.add.at(total, nodes, records.by_dof(5, _parts(records)))
    return nodes, total


def _in_global_axes(structure: Structure, records: Records) -> Array:
    nodes, total = _by_node(structure, records)
    records.refuse(
        structure.nodes.is_turned[nodes],
        "node {} has a load and axes of its own (BNDOF), which together are not read.",
        "Give the node the global axes, or move the load.",
        structure.nodes.ids[nodes],
    )
    return total


def _on_nodes(structure: Structure, case: int) -> Array:
    return _in_global_axes(structure, _of(structure, "BNLOAD", case))


def _on_mass(structure: Structure, case: int) -> Array:
    """Weight, and the inertia that opposes the accelerations of BRIGAC and BNACCLO."""
    points, rigid = structure.nodes.points, _of(structure, "BRIGAC", case)
    field = -_in_global_axes(structure, _of(structure, "BNACCLO", case))
    field[:, :3] += _of(structure, "BGRAV", case).ending_by(7).reals(4, 3).sum(axis=0)
    centres, accelerations = rigid.ending_by(20).reals(4, 3), rigid.reals(8, 6)
    linear, angular = accelerations[:, :3], accelerations[:, 3:]
    field[:, :3] -= (linear - np.cross(angular, centres)).sum(axis=0) + np.cross(angular.sum(axis=0), points)
    field[:, 3:] -= angular.sum(axis=0)
    return body_loads(structure.model, field) + structure.masses.loads(points, field) if field.any() else field


def _loaded(structure: Structure, records: Records, elements: Elements, kind: str) -> Array:
    """The rows, among the shells or the beams, of the elements that the records load."""
    every, numbers = structure.file["GELMNT1"], records.integer(4)
    ids = every.integer(0)[every.rows_of(numbers, records, at=1)]
    records.refuse(~np.isin(ids, elements.ids), f"it loads element {{}}, which is not a {kind}.", "Remove it.", ids)
    return elements.records.rows_of(numbers, records, at=1)


def _line_intensities(records: Records, count_at: int) -> Array:
    """The force per length at the two ends of a line load, (record, 2, 3)."""
    kinds, remedy = records.integer(1), "Solve another load case."
    records.refuse(records.integer(count_at) != 6, "only line loads of three forces at each end are read.", remedy)
    records.refuse(np.abs(kinds) > 2, "the load type {} is not read.", remedy, kinds)
    return records.ending_by(9 + 6 * _parts(records)).reals(9, 6).reshape(-1, 2, 3)


def _on_beams(structure: Structure, case: int) -> Array:
    records = _of(structure, "BELOAD1", case)
    beams = _loaded(structure, records, structure.beams, "beam")
    axes, length, links = beam_geometry(structure.model.mesh.take(np.empty(0, int), beams))
    ids, unloaded = structure.beams.ids[beams], records.reals(5, 2) / length[:, None]  # at each end
    is_shortened = (np.abs(np.einsum("nek,nk->ne", links, axes[:, 0])) > ALONG_THE_BEAM * length[:, None]).any(axis=1)
    if is_shortened.any():
        structure.file.warnings.append(
            f"The loaded beams {listed(np.unique(ids[is_shortened]))} have offsets along their axes. Their line loads "
            "were measured from the offset ends, and do not cover the offsets. Compare the total load with Sestra's."
        )
    records.refuse(
        (unloaded.min(axis=1, initial=0) < -ALONG_THE_BEAM) | (unloaded.sum(axis=1) > 1),
        "the load does not lie on element {}.",
        "Check its distances from the ends.",
        ids,
    )
    spans = np.column_stack([unloaded[:, 0], 1 - unloaded[:, 1]])
    return beam_loads(structure.model, beams, spans, _line_intensities(records, 7))


def _on_edges(structure: Structure, case: int) -> Array:
    records = _of(structure, "BELLO2", case)
    shells, edges = _loaded(structure, records, structure.shells, "shell"), records.integer(7)
    records.refuse(
        (structure.shells.types[shells] != QUAD) | (edges < 1) | (edges > 4),
        "the load on element {} is not on an edge of a quadrilateral, and is not read.",
        "Put a beam under the load, or solve another load case.",
        structure.shells.ids[shells],
    )
    loaded = np.arange(len(shells))[:, None], np.column_stack([edges - 1, edges % 4])
    lengths = np.linalg.norm(np.diff(structure.model.mesh.corners[shells][loaded], axis=1), axis=2)
    forces = np.zeros((len(shells), 4, 3))
    forces[loaded] = lengths[..., None] * (np.array([[2, 1], [1, 2]]) / 6 @ _line_intensities(records, 5))
    return shell_loads(structure.model, shells, forces)


def _on_shells(structure: Structure, case: int) -> Array:
    """A positive pressure acts along the normal, whichever side it is given on."""
    records = _pressures(_of(structure, "BEUSLO", case))
    shells, kinds = _loaded(structure, records, structure.shells, "shell"), np.abs(records.integer(1))
    records.refuse(
        ~np.isin(kinds, (NORMAL_PRESSURE, COMPONENTS)), "the load type {} is not known.", EXPORT_AGAIN, kinds
    )
    corners = structure.model.mesh.corners[shells]
    counts, widths = np.where(structure.shells.types[shells] == QUAD, 4, 3), np.where(kinds == COMPONENTS, 3, 1)
    cause = "it does not give the load at each node of element {}."
    records.refuse(records.integer(5) != counts * widths, cause, EXPORT_AGAIN, structure.shells.ids[shells])
    records.ending_by(8 + counts * widths * _parts(records))
    tractions, is_normal = np.zeros_like(corners), kinds == NORMAL_PRESSURE
    for corner in range(4):
        first = 8 + widths * np.minimum(corner, counts - 1)
        pressures = records[is_normal].reals(first[is_normal], 1)
        tractions[is_normal, corner] = pressures * unit(area_vectors(corners[is_normal]))
        tractions[~is_normal, corner] = records[~is_normal].reals(first[~is_normal], 3)
    return shell_loads(structure.model, shells, corner_forces(corners, tractions))
