"""Influence matrices from Capytaine's Green functions. No other module imports Capytaine."""

import logging
from functools import cache
from types import SimpleNamespace
from typing import Any

import numpy as np

from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array


@cache
def green_function() -> Any:
    """Capytaine tabulates it once on each machine, which takes about 20 s, and keeps it in its own cache."""
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    import capytaine

    root.handlers[:], root.level = handlers, level  # importing it sets up the caller's logging
    return capytaine.Delhommeau()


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
