"""A stiffener or a face plate as shells, standing on the nodes of a fine mesh."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hullfatigue.meshes.geometry import Array, grid_faces, unit
from hullfatigue.meshes.structure.fe_mesh import FEMesh

LONGEST_MITRE = 0.4  # of the way to the next cut, that a point of the section may be moved along the stiffener

Size = Callable[[Array], Array]  # the element size wanted at points (..., 3)


class Outline(NamedTuple):
    """The mid-lines of a web and a flange, in m from the foot on the plating's mid-plane."""

    bottom: float  # of the web; negative if it stands astride the plating
    top: float  # of the web, at the flange's mid-plane
    web_thickness: float  # which keeps the web's area
    half_width: float
    flange_thickness: float

    @classmethod
    def of(cls, sizes: Array, root: float) -> "Outline":
        height, web_thickness, width, flange_thickness = sizes.tolist()
        bottom, top = (min(root, 0.0), root + height + flange_thickness / 2) if height else (0.0, 0.0)
        return cls(bottom, top, height and web_thickness * height / (top - bottom), width / 2, flange_thickness)


@dataclass(frozen=True, eq=False)
class Stiffener:
    """A line of beams with one section. A station is one of its nodes."""

    feet: Array  # (station,) nodes
    web: Array  # (station, 3) unit vectors
    axis: Array  # (station, 3)
    outline: Outline
    area: float
    material: int
    beam: int  # of the region: that whose section it has


@dataclass(frozen=True, eq=False)
class Strip:
    """The shells of one stiffener."""

    stiffener: Stiffener
    nodes: Array  # (station, point of the section), with the foot among them
    shells: Array  # their numbers in the mesh
    top: int  # the point at the top of the web
    tips: Array  # those at the edges of any flange


def with_strip(mesh: FEMesh, stiffener: Stiffener, cuts: dict[int, Array], size: Size) -> tuple[FEMesh, Strip]:
    """`cuts` has the normal of a plane for some stations, whose sections are made to lie in it."""
    feet, outline, web = mesh.nodes[stiffener.feet], stiffener.outline, stiffener.web
    across = np.cross(web, stiffener.axis)
    finest = size(feet).argmin()
    below, above = (_divided(feet[finest], web[finest], reach, size) for reach in (outline.bottom, outline.top))
    heights = np.concatenate([below[:0:-1], above])
    half = _divided(feet[finest] + outline.top * web[finest], across[finest], outline.half_width, size)[1:]

    # The points of a section go up the web, then out to one edge of the flange, then to the other.
    foot, top = len(below) - 1, len(heights) - 1
    one_side, other_side = (top + 1 + side * len(half) + np.arange(len(half)) for side in (0, 1))
    sideways = np.concatenate([np.zeros(len(heights)), half, -half])
    upwards = np.concatenate([heights, np.full(2 * len(half), outline.top)])
    arms = sideways[:, None] * across[:, None] + upwards[:, None] * web[:, None]
    points = feet[:, None] + arms + _mitres(feet, stiffener.axis, arms, cuts)[..., None] * stiffener.axis[:, None]

    is_new = np.arange(len(upwards)) != foot
    nodes = np.empty(points.shape[:2], int)
    nodes[:, foot] = stiffener.feet
    nodes[:, is_new] = len(mesh.nodes) + np.arange(len(feet) * is_new.sum()).reshape(len(feet), -1)
    web_shells = grid_faces(nodes[:, : top + 1, None])[..., 0] if top else np.empty((0, 4), int)
    flange = np.concatenate([other_side[::-1], [top], one_side])
    flange_shells = grid_faces(nodes[:, flange, None])[..., 0] if len(half) else np.empty((0, 4), int)
    count = len(web_shells) + len(flange_shells)
    piece = FEMesh(
        np.concatenate([mesh.nodes, points[:, is_new].reshape(-1, 3)]),
        np.concatenate([web_shells, flange_shells]),
        np.repeat([outline.web_thickness, outline.flange_thickness], [len(web_shells), len(flange_shells)]),
        np.zeros(count, int),
        np.zeros(count, bool),
    )
    piece = replace(piece, shell_material=np.full(count, stiffener.material))
    tips = np.concatenate([one_side[-1:], other_side[-1:]])
    return mesh.with_elements_of(piece), Strip(stiffener, nodes, len(mesh.shells) + np.arange(count), top, tips)


def _divided(start: Array, direction: Array, length: float, size: Size) -> Array:
    """Distances from 0 to a length, which may be negative, in steps of the size wanted."""
    if not length:
        return np.zeros(1)
    distance = np.linspace(0, length, 65)
    middles = start + np.outer((distance[:-1] + distance[1:]) / 2, direction)
    count = np.concatenate([[0], np.cumsum(np.abs(np.diff(distance)) / size(middles))])
    return np.interp(np.linspace(0, count[-1], max(2, round(count[-1])) + 1), count, distance)


def _mitres(feet: Array, axis: Array, arms: Array, cuts: dict[int, Array]) -> Array:
    """How far along the stiffener each point (station, point) moves. Between cuts, that changes linearly."""
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(feet, axis=0), axis=1))])
    stations = sorted({0, len(feet) - 1, *cuts})
    normals = unit(np.array([cuts.get(each, axis[each]) for each in stations]))
    shifts = -np.einsum("spk,sk->sp", arms[stations], normals) / (axis[stations] * normals).sum(axis=1, keepdims=True)
    gaps = np.pad(np.diff(along[stations]), 1, constant_values=np.inf)
    room = LONGEST_MITRE * np.minimum(gaps[:-1], gaps[1:])[:, None]
    shifts *= np.minimum(1, room / np.maximum(np.abs(shifts).max(axis=1, keepdims=True), 1e-12))
    return np.column_stack([np.interp(along, along[stations], each) for each in shifts.T])
