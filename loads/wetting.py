"""The side shell on both sides of the waterline, for the correction for intermittent wetting."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.panels.panel_mesh import PanelMesh
from hullfatigue.meshes.structure.fe_mesh import FEMesh

STEEPEST_NORMAL = 0.7  # its vertical part; flatter plating is bottom or deck
LEAST_ALIGNMENT = 0.5


@dataclass(frozen=True, eq=False)
class SideShell:
    """By shell."""

    shell: Array  # its number in the mesh
    station: Array  # the nearest of `waterline_panels` that faces the same way
    height: Array  # of its centre, m
    wet_share: Array  # of its height, in still water
    of_pressure: Array  # (result, shell), for a unit pressure on it


def waterline_panels(panels: PanelMesh) -> Array:
    return np.concatenate([panels.at_waterline, panels.at_waterline + len(panels.surface)])


def like_waterline_panels(panels: PanelMesh, at_rest: PanelMesh) -> Array:
    """Of a ship at speed: the nearest to each of those that it has at rest."""
    own, stations = waterline_panels(panels), waterline_panels(at_rest)
    if panels is at_rest:
        return own
    tree = cKDTree(_places(panels.centres[own], panels.normals[own], panels.size))
    return own[tree.query(_places(at_rest.centres[stations], at_rest.normals[stations], panels.size))[1]]


def _places(centres: Array, normals: Array, size: float) -> Array:
    """In plan. Faces that look another way count as far off."""
    return np.hstack([centres[:, :2], size * geometry.unit(normals[:, :2] + 1e-12)])


def side_shell(mesh: FEMesh, panels: PanelMesh, displacements: Array, at_speed: PanelMesh | None = None) -> SideShell:
    """The mesh and the displacements (dofs, result), on which forces do the results as work, are in water axes.

    The stations are on the `panels` of the ship at rest. Heights are from any steady wave of those `at_speed`.
    """
    areas, centres = geometry.area_vectors(mesh.corners), geometry.centroids(mesh.corners)
    normals, top = geometry.unit(areas), waterline_panels(panels)
    facing = geometry.unit(normals[:, :2] + 1e-12), geometry.unit(panels.normals[top, :2] + 1e-12)
    tree = cKDTree(_places(panels.centres[top], panels.normals[top], panels.size))
    distance, station = tree.query(_places(centres, normals, panels.size))
    aligned = (facing[0] * facing[1][station]).sum(axis=1) > LEAST_ALIGNMENT
    near = distance < 2 * panels.size + np.abs(centres[:, 2])  # flare carries the shell away from the waterline
    kept = mesh.skin & (np.abs(normals[:, 2]) < STEEPEST_NORMAL) & aligned & near
    running = at_speed or panels
    wave = (running.placed.centres - running.centres)[like_waterline_panels(running, panels)[station[kept]], 2]
    z = mesh.corners[kept, :, 2] - wave[:, None]
    weights = np.where(mesh.is_triangle[kept, None], [1 / 3, 1 / 3, 1 / 3, 0], 0.25)
    moved = displacements.reshape(len(mesh.nodes), 6, displacements.shape[1])[mesh.shells[kept], :3]
    work = -np.einsum("sc,sk,sckr->rs", weights, areas[kept], moved)
    wet_share = np.clip(-z.min(axis=1) / np.ptp(z, axis=1), 0, 1)
    return SideShell(np.flatnonzero(kept), station[kept], centres[kept, 2] - wave, wet_share, work)
