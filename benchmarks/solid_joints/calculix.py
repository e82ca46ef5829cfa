"""A solid under a specimen's supports and loads, solved by CalculiX."""

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from meshing import SolidMesh

from hullfatigue.meshes.geometry import Array
from support.specimens import STEEL, UP, Longitudinal, Place, Specimen


def nodal_areas(mesh: SolidMesh, place: Place) -> Array:
    """Each node's part of the faces in a plane. An even traction on a quadratic triangle loads no corner."""
    faces = mesh.faces[place.marks(mesh.nodes[mesh.faces]).all(axis=1)]
    a, b, c = mesh.nodes[faces[:, :3].T]
    areas = np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
    return np.bincount(faces[:, 3:].ravel(), areas.repeat(3) / 3, len(mesh.nodes))


def nodal_forces(mesh: SolidMesh, specimen: Specimen) -> Array:
    """(n, 3) on the half y > 0. The pressure pulls on the plating's lower face, which nothing covers."""
    forces = -specimen.pressure * np.outer(nodal_areas(mesh, Place(z=-Longitudinal.plate / 2)), UP)
    for place, force in specimen.end_forces:
        areas = nodal_areas(mesh, place)
        if areas.any():
            forces += np.outer(areas / areas.sum(), force / 2)
    return forces


def held(mesh: SolidMesh, specimen: Specimen) -> Array:
    """Marks translations (n, 3). The mirrors stop the rigid motions that the shells' point supports do."""
    marks = np.zeros(mesh.nodes.shape, bool)
    for axis in mesh.mirrors:
        marks[:, axis] = np.abs(mesh.nodes[:, axis]) < 1e-7
    for place, components, _ in specimen.supports:
        if None in place:
            marks[np.ix_(place.marks(mesh.nodes), [each for each in components if each < 3])] = True
    return marks


def deck(mesh: SolidMesh, specimen: Specimen) -> Iterator[str]:
    yield "*NODE"
    yield from (f"{number},{x:.12e},{y:.12e},{z:.12e}" for number, (x, y, z) in enumerate(mesh.nodes, 1))
    yield "*ELEMENT,TYPE=C3D10,ELSET=ALL"
    yield from (",".join(map(str, [number, *nodes])) for number, nodes in enumerate(mesh.tetrahedra + 1, 1))
    yield f"*MATERIAL,NAME=STEEL\n*ELASTIC\n{STEEL.youngs_modulus:e},{STEEL.poisson_ratio}"
    yield "*SOLID SECTION,ELSET=ALL,MATERIAL=STEEL\n*STEP\n*STATIC\n*BOUNDARY"
    yield from (f"{node},{axis},{axis}" for node, axis in np.argwhere(held(mesh, specimen)) + 1)
    yield "*CLOAD"
    forces = nodal_forces(mesh, specimen)
    yield from (f"{node + 1},{axis + 1},{forces[node, axis]:.9e}" for node, axis in np.argwhere(forces))
    yield "*EL FILE\nS\n*END STEP\n"


def stresses_at(points: Array, mesh: SolidMesh, specimen: Specimen) -> Array:
    """CalculiX's nodal σxx, in Pa, at points (n, 3) that are nodes."""
    with tempfile.TemporaryDirectory() as name:
        Path(name, "joint.inp").write_text("\n".join(deck(mesh, specimen)), "ascii")
        subprocess.run(["ccx", "joint"], cwd=name, check=True, capture_output=True)
        block = Path(name, "joint.frd").read_text("ascii").split(" -4  STRESS")[1].split("\n -3")[0]
    stresses = {int(row[3:13]) - 1: float(row[13:25]) for row in block.splitlines() if row.startswith(" -1")}
    return np.array([stresses[np.flatnonzero(Place(*point).marks(mesh.nodes)).item()] for point in points])
