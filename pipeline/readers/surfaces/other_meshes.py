"""The mesh formats that meshio reads."""

import io
import re
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import meshio
import numpy as np

from hullfatigue.meshes.errors import counted, listed
from hullfatigue.meshes.hulls.polygons import polygon_faces
from hullfatigue.readers.surfaces.surface_file import SurfaceFile, unreadable

# Statements that place nodes or bring in more, and that meshio passes over
_NASTRAN = rb"(?im)^(INCLUDE|GRDSET)\b"
UNFOLLOWED = {".bdf": _NASTRAN, ".nas": _NASTRAN, ".fem": _NASTRAN, ".inp": rb"(?im)^(\*(?:INSTANCE|SYSTEM|NMAP))\b"}


def is_mesh_format(suffix: str) -> bool:
    return suffix in meshio.extension_to_filetypes


def read_other_mesh(path: Path, data: bytes) -> SurfaceFile:
    kind, mesh = path.suffix.lower()[1:], _mesh(path)
    if mesh.points.ndim != 2 or mesh.points.shape[1] != 3:
        raise unreadable(kind, "it holds no points in three dimensions")
    if np.any(mesh.point_data.get("nastran:ref", 0) > np.zeros(1)):
        raise unreadable(
            kind, "some nodes are in local coordinate systems", "Give it as hull.nastran, or export it as STL."
        )
    shells = [block for block in mesh.cells if block.dim == 2 and len(block)]
    solids = sum(len(block) for block in mesh.cells if block.dim == 3)
    if solids and not shells:
        raise unreadable(kind, "it holds solid elements, and no faces", "Export the hull's surface.")
    faces = [np.empty((0, 4, 3))]
    for block in shells:
        # The corners come first, before any nodes on the sides.
        corners = block.data[
            :, : 3 if "triangle" in block.type.lower() else 4 if "quad" in block.type.lower() else None
        ]
        if corners.min() < 0 or corners.max() >= len(mesh.points):
            raise unreadable(kind, "a face names a point that is not given")
        faces.append(polygon_faces(mesh.points.astype(float)[corners])[0])
    facts = [counted(sum(map(len, shells)), "face"), *[f"{counted(solids, 'solid element')} set aside"] * bool(solids)]
    if curved := [block.type for block in shells if re.fullmatch(r"(triangle|quad)\d+", block.type)]:
        facts.append(f"only the corners of {listed(curved)}")
    return SurfaceFile(f"{kind} mesh", np.concatenate(faces), facts, _warnings(path.suffix.lower(), data))


def _mesh(path: Path) -> meshio.Mesh:
    try:
        # On a bad file, meshio prints its complaint and exits.
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()), np.errstate(over="ignore"):
            return meshio.read(path)
    except (Exception, SystemExit) as error:
        detail = " ".join(str(error).split())[:120] if isinstance(error, Exception) else ""
        raise unreadable(path.suffix.lower()[1:], detail or "it does not follow the format") from error


def _warnings(suffix: str, data: bytes) -> list[str]:
    found = re.findall(UNFOLLOWED[suffix], data) if suffix in UNFOLLOWED else []
    words = sorted({word.decode("ascii").upper() for word in found})
    return [f"Its {listed(words)} lines were not followed. Check the hull's shape and position."] * bool(words)
