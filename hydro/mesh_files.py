"""Hull surfaces from the mesh formats that Capytaine and meshio read."""

import io
import re
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import meshio
import numpy as np

from hullfatigue.hydro.kernel import import_capytaine
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import Array

PANEL_FORMATS = {".gdf": "gdf", ".mar": "nemoh", ".nemoh": "nemoh", ".dat": "nemoh", ".hst": "hst", ".pnl": "pnl"}


def panel_file_faces(text: str, suffix: str) -> Array:
    """Faces (n, 4, 3) from the text of a file in one of PANEL_FORMATS, with its symmetries unfolded."""
    title, *lines = text.splitlines() or [""]
    # Fortran's free format allows commas between numbers, and D for the exponent.
    lines = [re.sub(r"(?<=[\d.])[dD](?=[+-]?\d)", "e", line).replace(",", " ") for line in lines if line.strip()]
    if suffix == ".gdf" and len(lines) > 3:
        numbers = " ".join(lines[3:]).split()
        lines[3:] = [" ".join(numbers[start : start + 3]) for start in range(0, len(numbers), 3)]
    try:
        load_mesh = import_capytaine().load_mesh
        with patch("capytaine.meshes.meshes.check_mesh_quality"):  # it hands the mesh, however broken, to VTK
            mesh = load_mesh(io.StringIO("\n".join([title, *lines])), PANEL_FORMATS[suffix]).merged()
        return _checked(mesh.vertices[mesh.faces])
    except (ValueError, IndexError, AssertionError, TypeError, KeyError, StopIteration) as error:
        raise _unreadable(PANEL_FORMATS[suffix], error) from error


def mesh_file_faces(path: Path) -> Array:
    """Faces (n, 4, 3) from the triangles and quadrilaterals of any file that meshio reads."""
    if path.suffix.lower() not in meshio.extension_to_filetypes:
        raise ModelError(
            f"'{path.suffix}' is not a known format.",
            f"Use {', '.join(PANEL_FORMATS)}, .stl, .obj, .vtu, .msh, .igs, .stp, .mgf or .csv.",
        )
    try:
        # On a bad file, meshio prints its complaint and exits.
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()), np.errstate(over="ignore"):
            mesh = meshio.read(path)
        corners = {"triangle": [0, 1, 2, 2], "quad": [0, 1, 2, 3]}
        faces = [block.data[:, corners[block.type]] for block in mesh.cells if block.type in corners]
        return _checked(mesh.points.astype(float)[np.concatenate(faces)] if faces else np.empty(0))
    except (Exception, SystemExit) as error:
        raise _unreadable(path.suffix[1:], error) from error


def _checked(faces: Array) -> Array:
    if faces.shape[1:] != (4, 3) or not len(faces) or not np.isfinite(faces).all():
        raise ValueError("it holds no faces, or a coordinate is not a number")
    return faces


def _unreadable(kind: str, error: BaseException) -> ModelError:
    detail = " ".join(str(error).split())[:120]
    return ModelError(
        f"It cannot be read as {kind} ({detail or type(error).__name__}).",
        "Check that it is whole, has decimal points, and is in the format that its ending names.",
    )
