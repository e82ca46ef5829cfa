"""Fill plane polygons with quadrilaterals, by gmsh."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from threading import RLock
from types import ModuleType
from typing import NamedTuple

import numpy as np

from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import Array

WIDEST_CORNER = np.radians(155)  # a quadrilateral with a wider one does better as two triangles
_ONE_AT_A_TIME = RLock()  # gmsh has one model for the whole process


class PlaneMesh(NamedTuple):
    points: Array  # (n, 2); the polygon's own come first, in order
    faces: Array  # (m, 4) point numbers


def fill_polygons(polygons: Sequence[Array], seeds: Sequence[Array] | None = None) -> list[PlaneMesh]:
    """Mesh anticlockwise polygons (n, 2), adding no node to their edges.

    `seeds` has rows of x, y and an element size for each. Those that lie well within it become nodes.
    """
    seeds = seeds or [np.empty((0, 3))] * len(polygons)
    with gmsh_session({"Geometry.AutoCoherence": 0}) as gmsh:
        return [_fill(gmsh, polygon, _well_within(polygon, own)) for polygon, own in zip(polygons, seeds, strict=True)]


def _well_within(polygon: Array, seeds: Array) -> list[list[float]]:
    kept: list[list[float]] = []
    for x, y, size in seeds.tolist():
        arms = (polygon - [x, y]) @ np.array([1, 1j])
        sides = np.roll(arms, -1) - arms
        clearance = np.abs(arms + (-arms / sides).real.clip(0, 1) * sides).min()
        clearance = min([clearance, *(np.hypot(x - other[0], y - other[1]) for other in kept)])
        if clearance > size and np.angle(np.roll(arms, -1) / arms).sum() > np.pi:
            kept.append([x, y, size])
    return kept


@contextmanager
def gmsh_session(options: Mapping[str, float | str]) -> Iterator[ModuleType]:
    """The gmsh module, initialised and with these options set, for one thread at a time."""
    gmsh = _import_gmsh()
    with _ONE_AT_A_TIME, ExitStack() as stack:
        if not gmsh.isInitialized():
            gmsh.initialize(readConfigFiles=False, interruptible=False)
            stack.callback(gmsh.finalize)
        for name, value in {"General.Terminal": 0, **options}.items():
            (gmsh.option.setString if isinstance(value, str) else gmsh.option.setNumber)(name, value)
        yield gmsh


def _import_gmsh() -> ModuleType:
    try:
        import gmsh
    except OSError as error:
        raise OSError(
            f"gmsh cannot load a system library ({error}). On Debian or Ubuntu, install libglu1-mesa libgl1 "
            "libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1."
        ) from error
    return gmsh


def _fill(gmsh: ModuleType, polygon: Array, seeds: list[list[float]]) -> PlaneMesh:
    gmsh.model.add("infill")
    geo = gmsh.model.geo
    corners = [geo.addPoint(x, y, 0) for x, y in polygon.tolist()]
    lines = [geo.addLine(a, b) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)]
    for line in lines:
        geo.mesh.setTransfiniteCurve(line, 2)
    surface = geo.addPlaneSurface([geo.addCurveLoop(lines)])
    geo.mesh.setRecombine(2, surface)
    inner = [geo.addPoint(x, y, 0, size) for x, y, size in seeds]
    geo.synchronize()
    gmsh.model.mesh.embed(0, inner, 2, surface)
    try:
        gmsh.model.mesh.generate(2)
    except Exception as error:  # gmsh has no class of its own
        raise ModelError(f"A shell there could not be refined ({error}).", "Mend its shape.") from error
    tags, coordinates, _ = gmsh.model.mesh.getNodes()  # those of the points come first, in their order
    points = coordinates.reshape(-1, 3)[:, :2]
    index = np.full(int(tags.max()) + 1, -1)
    index[tags] = np.arange(len(tags))
    triangles, quads = (
        index[gmsh.model.mesh.getElementsByType(kind)[1].astype(int)].reshape(-1, count)
        for kind, count in ((2, 3), (3, 4))
    )
    gmsh.model.remove()
    return PlaneMesh(points, np.concatenate([triangles[:, [0, 1, 2, 2]], _split_flat_corners(points, quads)]))


def _split_flat_corners(points: Array, quads: Array) -> Array:
    """Cut each quadrilateral with a corner wider than WIDEST_CORNER into two triangles, through that corner."""
    corner = points[quads] @ np.array([1, 1j])
    to_previous = np.roll(corner, 1, axis=1) - corner
    to_next = np.roll(corner, -1, axis=1) - corner
    angles = np.angle(to_previous / to_next) % (2 * np.pi)
    flat = angles.max(axis=1) > WIDEST_CORNER
    order = (angles[flat].argmax(axis=1)[:, None] + np.arange(4)) % 4
    turned = np.take_along_axis(quads[flat], order, axis=1)
    return np.concatenate([quads[~flat], turned[:, [0, 1, 2, 2]], turned[:, [0, 2, 3, 3]]])
