"""A model and its load cases as Nastran bulk data, in large field."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hullfatigue.fem.formats.load_case import LoadCase
from hullfatigue.fem.model import Model
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.beam_geometry import beam_geometry
from hullfatigue.meshes.structure.fe_mesh import FEMesh

NO_MASS = 1e-12  # of the heaviest node's


def card(name: str, *fields: object) -> str:
    texts = [f"{each:16.9E}" if isinstance(each, float) else f"{'' if each is None else each!s:>16}" for each in fields]
    lines = ("".join(texts[start : start + 4]) for start in range(0, len(texts), 4))
    return f"{name + '*':<8}" + "\n*       ".join(lines) + "\n"


def case_control(cases: Sequence[LoadCase], first_set: int = 1) -> Iterator[str]:
    for number, case in enumerate(cases, first_set):
        yield f"SUBCASE {number}\n  SUBTITLE = {case.title}\n  LOAD = {number}\n"


def load_cards(cases: Sequence[LoadCase], node_ids: Array, first_set: int = 1) -> Iterator[str]:
    for number, case in enumerate(cases, first_set):
        yield f"$ {case.title}\n"
        for name, vectors in (("FORCE", case.loads[:, :3]), ("MOMENT", case.loads[:, 3:])):
            loaded = np.abs(vectors).max(axis=1) > 1e-14 * np.abs(case.loads).max()
            for node, vector in zip(node_ids[loaded].tolist(), vectors[loaded].tolist(), strict=True):
                yield card(name, number, node, 0, 1.0, *vector)


def whole_deck(model: Model, mass: Array, held: Array, cases: Sequence[LoadCase]) -> Iterator[str]:
    """A parametric ship. Nodes count from 1. Point masses, all positive, make each node's mass up to `mass`."""
    model = _lightened(model, mass)
    mesh = model.mesh
    yield "SOL 101\nCEND\nECHO = NONE\nDISPLACEMENT = ALL\nSTRESS = ALL\nSPCFORCES = ALL\nSPC = 1\n"
    yield from case_control(cases)
    yield "BEGIN BULK\nPARAM,AUTOSPC,YES\nPARAM,K6ROT,100.\n"
    for row in np.union1d(mesh.shell_material, mesh.beam_material).tolist():
        material = model.material[row]
        if row % 2:
            yield "$ The same material, lighter, where mass was taken off to float the ship at its draught\n"
        elastic = float(material.youngs_modulus), None, float(material.poisson_ratio)
        yield card("MAT1", row + 1, *elastic, float(material.density))
    yield from (card("GRID", node, None, *point) for node, point in enumerate(mesh.nodes.tolist(), 1))
    described = np.column_stack([mesh.zone, mesh.thickness, 1 + mesh.shell_material])
    plates, plate = np.unique(described, axis=0, return_inverse=True)
    yield from _shells(mesh, plates[:, 1:], plate.ravel())
    yield from _beams(mesh, 1 + mesh.beam_material, len(mesh.shells) + 1, len(plates) + 1)
    yield from _point_masses(model, mass)
    yield from (card("SPC1", 1, dof % 6 + 1, dof // 6 + 1) for dof in held.tolist())
    yield from load_cards(cases, 1 + np.arange(len(mesh.nodes)))
    yield "ENDDATA\n"


def _lightened(model: Model, mass: Array) -> Model:
    """Balancing may leave a node less mass than its elements give it. Those are lightened, as no CONM2 is negative.

    Each material is followed by a lighter copy of it.
    """
    mesh = model.mesh
    structural = model.nodal_mass().structural
    is_light = structural - mass > NO_MASS * mass.max()
    share = np.min(mass[is_light] / structural[is_light], initial=1)
    twice = np.arange(np.size(model.material.density)).repeat(2)
    material = model.material[twice]
    material = replace(material, density=material.density * np.resize([1, max(share, 0)], len(twice)))
    shells = 2 * mesh.shell_material + is_light[mesh.shells].any(axis=1)
    beams = 2 * mesh.beam_material + is_light[mesh.beams].any(axis=1)
    return Model(replace(mesh, shell_material=shells, beam_material=beams), material)


def _point_masses(model: Model, mass: Array) -> Iterator[str]:
    mesh = model.mesh
    extra = mass - model.nodal_mass().structural
    carrying = np.flatnonzero(extra > NO_MASS * mass.max())
    for number, node in enumerate(carrying.tolist(), len(mesh.shells) + len(mesh.beams) + 1):
        yield card("CONM2", number, node + 1, 0, float(extra[node]))


def _shells(mesh: FEMesh, plates: Array, plate: Array) -> Iterator[str]:
    """`plates` are rows of a thickness and a material's id, and `plate` is each shell's row."""
    for number, (thickness, material) in enumerate(plates.tolist(), 1):
        yield card("PSHELL", number, int(material), thickness, int(material), None, int(material))
    for number, (nodes, row) in enumerate(zip((mesh.shells + 1).tolist(), plate.tolist(), strict=True), 1):
        yield (
            card("CTRIA3", number, row + 1, *nodes[:3])
            if nodes[2] == nodes[3]
            else card("CQUAD4", number, row + 1, *nodes)
        )


def _beams(mesh: FEMesh, materials: Array, first_element: int, first_property: int) -> Iterator[str]:
    sections, section = np.unique(np.column_stack([mesh.beam_section[:, :6], materials]), axis=0, return_inverse=True)
    for number, (area, i1, i2, torsion, across, along, material) in enumerate(sections.tolist(), first_property):
        yield card("PBAR", number, int(material), area, i1, i2, torsion, *[None] * 10, along / area, across / area)
    axes, _, links = beam_geometry(mesh)
    rows = zip(
        (mesh.beams + 1).tolist(),
        section.ravel().tolist(),
        axes[:, 2].tolist(),
        links.reshape(-1, 6).tolist(),
        strict=True,
    )
    for number, (nodes, row, up, offsets) in enumerate(rows, first_element):
        yield card("CBAR", number, first_property + row, *nodes, *up, "GGG", None, None, *offsets)
