"""Quadratic tetrahedra in the symmetric part of a solid, graded towards its read-out points."""

from collections.abc import Callable
from typing import NamedTuple

import gmsh
import numpy as np
from shapes import Volume, box, occ

from hullfatigue.meshes.geometry import Array

FAR = 10.0  # m, beyond any specimen
TO_CALCULIX = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]
TETRAHEDRON, TRIANGLE = 11, 9  # gmsh's quadratic types


class Grading(NamedTuple):
    finest: float  # plate thicknesses, within one thickness of a read-out point
    growth: float  # size gained for each metre beyond
    coarsest: float  # m


class SolidMesh(NamedTuple):
    nodes: Array  # (n, 3), m
    tetrahedra: Array  # (e, 10), in CalculiX's order
    faces: Array  # (f, 6) of the surface: the corners, then the middles of the edges
    mirrors: tuple[int, ...]  # the axes whose negative side is left out


def solid_mesh(
    shape: Callable[[], list[Volume]], mirrors: tuple[int, ...], points: Array, thickness: float, grading: Grading
) -> SolidMesh:
    """With a node at each of the points (n, 3)."""

    def size(_dimension: int, _tag: int, x: float, y: float, z: float, _default: float) -> float:
        beyond = max(np.linalg.norm(points - [x, y, z], axis=1).min() - thickness, 0)
        return min(grading.finest * thickness + grading.growth * beyond, grading.coarsest)

    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
        gmsh.option.setNumber("Mesh.ElementOrder", 2)
        first, *others = shape()
        kept = box(*((0 if axis in mirrors else -FAR, FAR) for axis in range(3)))
        solid = occ.intersect(occ.fuse([first], others)[0], [kept])[0]
        occ.fragment(solid, [(0, occ.addPoint(*point)) for point in points])
        occ.synchronize()
        gmsh.model.mesh.setSizeCallback(size)
        gmsh.model.mesh.generate(3)
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        order = tags.argsort()
        tetrahedra, faces = (
            np.searchsorted(tags[order], gmsh.model.mesh.getElementsByType(kind)[1]) for kind in (TETRAHEDRON, TRIANGLE)
        )
    finally:
        gmsh.finalize()
    nodes = coordinates.reshape(-1, 3)[order]
    return SolidMesh(nodes, tetrahedra.reshape(-1, 10)[:, TO_CALCULIX], faces.reshape(-1, 6), mirrors)
