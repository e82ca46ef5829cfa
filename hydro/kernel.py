"""Influence matrices from Capytaine's Green functions. No other module imports Capytaine."""

import logging
from functools import cache
from types import ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array

EXACT_REACH = 2.0
ROWS = 512  # at a time, since Capytaine fills complex arrays


@cache
def import_capytaine() -> ModuleType:
    """Late, since it is slow; and without the logging that it would set up for the caller."""
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    import capytaine

    root.handlers[:], root.level = handlers, level
    logging.getLogger("capytaine.meshes").setLevel(logging.ERROR)  # we check and flatten the panels ourselves
    return capytaine


@cache
def green_function() -> Any:
    """Capytaine tabulates it once on each machine, which takes about 20 s, and keeps it in its own cache."""
    return import_capytaine().Delhommeau()


def _as_mesh(corners: Array) -> SimpleNamespace:
    """The attributes that the kernels read. Capytaine's own Mesh loops over faces, and may drop some."""
    centres, areas = geometry.centroids(corners), geometry.areas(corners)
    faces = np.arange(4 * len(corners)).reshape(-1, 4)
    faces[(corners[:, 2] == corners[:, 3]).all(axis=1), 3] -= 1
    return SimpleNamespace(
        nb_faces=len(corners),
        vertices=corners.reshape(-1, 3),
        faces=faces,
        faces_centers=centres,
        faces_normals=geometry.unit(geometry.area_vectors(corners)),
        faces_areas=areas,
        faces_radiuses=np.linalg.norm(corners[:, 0] - centres, axis=1),
        quadrature_points=(centres[:, None], areas[:, None]),
    )


def wave_influence(receivers: Array, sources: Array, wavenumber: float) -> tuple[Array, Array]:
    """Potential (r, s) and its gradient (3, r, s) at the centres of panels, for unit pulsating sources.

    The sources must begin with the receivers. The wavenumber may be infinite.
    """
    return green_function().evaluate(
        _as_mesh(receivers), _as_mesh(sources), wavenumber=wavenumber, early_dot_product=False
    )


def rankine_influence(points: Array, directions: Array, sources: Array) -> tuple[Array, Array]:
    """Potential and its derivative along directions, each (point, source), for unit sources in open water.

    The jump across a source's own panel is left out.
    """
    mesh = _as_mesh(sources)
    # Capytaine takes a panel as a point beyond 7 radii. The step that this makes would be differenced twice.
    mesh.faces_radiuses = EXACT_REACH * np.linalg.norm(sources - mesh.faces_centers[:, None], axis=2).max(axis=1)
    potential, derivative = np.empty((2, len(points), len(sources)))
    for start in range(0, len(points), ROWS):
        rows = slice(start, start + ROWS)
        receivers = SimpleNamespace(
            faces_centers=points[rows], faces_normals=directions[rows], nb_faces=len(points[rows])
        )
        potential[rows], derivative[rows] = green_function().evaluate_rankine_only(
            receivers, mesh, diagonal_term_in_double_layer=False
        )
    return potential, derivative
