"""A parametric ship and its load cases as a CalculiX deck."""

from collections.abc import Iterator, Sequence

import numpy as np

from hullfatigue.fem.formats.load_case import LoadCase
from hullfatigue.fem.model import Model
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.beam_geometry import beam_geometry


def calculix_deck(model: Model, held: Array, cases: Sequence[LoadCase]) -> Iterator[str]:
    """Nodes and elements have the numbers of the Nastran deck."""
    mesh = model.mesh
    yield "*NODE, NSET=NALL\n"
    yield from (_line(node, *point) for node, point in enumerate(mesh.nodes.tolist(), 1))
    for row in np.union1d(mesh.shell_material, mesh.beam_material).tolist():
        material = model.material[row]
        yield f"*MATERIAL, NAME=M{row}\n*ELASTIC\n"
        yield _line(float(material.youngs_modulus), float(material.poisson_ratio))
    described = np.column_stack([mesh.thickness, 4 - mesh.is_triangle, mesh.shell_material])
    kinds, kind = np.unique(described, axis=0, return_inverse=True)
    for number, (thickness, corners, row) in enumerate(kinds.tolist()):
        yield f"*ELEMENT, TYPE=S{int(corners)}, ELSET=P{number}\n"
        yield from (
            _line(shell + 1, *(mesh.shells[shell, : int(corners)] + 1)) for shell in np.flatnonzero(kind == number)
        )
        yield f"*SHELL SECTION, ELSET=P{number}, MATERIAL=M{row:.0f}\n{_line(thickness)}"
    yield from _beams(model)
    yield "*BOUNDARY\n"
    yield from (_line(dof // 6 + 1, dof % 6 + 1, dof % 6 + 1) for dof in held.tolist())
    for case in cases:
        yield f"** {case.title}\n*STEP\n*STATIC\n*CLOAD, OP=NEW\n"
        yield from (
            _line(node + 1, dof + 1, float(case.loads[node, dof])) for node, dof in np.argwhere(case.loads[:, :3])
        )
        yield "*NODE PRINT, NSET=NALL\nU\n*NODE FILE\nU\n*EL FILE\nS\n*END STEP\n"


def _beams(model: Model) -> Iterator[str]:
    """CalculiX's beams are solid rectangles: each has its profile's area, inertia about the plate, and offset."""
    mesh = model.mesh
    area, inertia, offset = mesh.beam_section[:, [0, 1, -1]].T
    height = np.sqrt(12 * inertia / area)
    web_direction = beam_geometry(mesh).axes[:, 2].round(3) + 0.0  # adding zero turns −0 into 0
    described = np.column_stack([height, area / height, -offset / height, mesh.beam_material, web_direction])
    kinds, kind = np.unique(described, axis=0, return_inverse=True)
    members = np.split(kind.ravel().argsort(kind="stable"), np.cumsum(np.bincount(kind.ravel()))[:-1])
    for number, ((height, width, shift, row, *up), beams) in enumerate(zip(kinds.tolist(), members, strict=True)):
        yield f"*ELEMENT, TYPE=B31, ELSET=B{number}\n"
        yield from (_line(len(mesh.shells) + beam + 1, *(mesh.beams[beam] + 1)) for beam in beams)
        yield f"*BEAM SECTION, ELSET=B{number}, MATERIAL=M{row:.0f}, SECTION=RECT, OFFSET1={shift:.8g}\n"
        yield _line(height, width) + _line(*up)


def _line(*values: object) -> str:
    return ", ".join(f"{each:.10e}" if isinstance(each, float) else str(each) for each in values) + "\n"
