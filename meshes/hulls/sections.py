"""A surface of any fineness as transverse sections.

The faces need not be joined or face one way. Each hull's breadth must be single-valued in z, which a bulb's is.
"""

from dataclasses import dataclass

import numpy as np

from hullfatigue.meshes import geometry
from hullfatigue.meshes.errors import ModelError, PlacedError
from hullfatigue.meshes.geometry import MIRROR, Array

LEVELS = np.linspace(0, 1, 161) ** 2.5  # of a section's depth; they crowd at the keel, where breadth changes fastest
INSET = 1e-5  # of a hull's length or depth: slices stay this far inside it
HOLLOW = 0.02  # of the volume, that may lie between the outermost faces and yet be water
ASYMMETRY = 0.02  # by which the areas of the two sides may differ
SLIT = 0.25  # of a section's half-breadth: a lower gap in its side lies between patches, and is bridged
VOLUME_STATIONS = 150


class MultipleBreadthsError(PlacedError):
    """A section has more than one breadth at some height."""


@dataclass(frozen=True, eq=False)
class Sections:
    """One hull of the port half, by (station, level)."""

    x: Array  # (station,); all lengths are in m
    z: Array
    middle: Array  # y; zero for a hull on the centre plane
    half_breadth: Array  # to the outermost faces
    solid: Array  # the part of that which is inside the hull

    @property
    def areas(self) -> Array:
        """Half of each section's area (station,), m²."""
        return np.trapezoid(self.half_breadth, self.z)

    def check_single_breadth(self) -> None:
        hollows = self.areas - np.trapezoid(self.solid, self.z)
        if hollows.sum() > HOLLOW * self.areas.sum():
            station = hollows.argmax()
            levels = np.flatnonzero(self.solid[station] < (1 - HOLLOW) * self.half_breadth[station])[[0, -1]]
            outer = (self.middle + self.half_breadth)[station, levels]
            line = np.column_stack([self.x[[station, station]], outer, self.z[station, levels]])
            raise MultipleBreadthsError(
                "Some sections have more than one breadth at a height, as twin skegs or inner surfaces give: "
                "most of all that through {}.",
                "Give the outer surface alone, or a panel mesh of about 1,500 faces.",
                line[None],
            )


def port_triangles(faces: Array, top: float) -> Array:
    """Triangles (m, 3, 3) of the port half below the height `top`, from faces (n, 4, 3) of either half or the whole."""
    triangles = geometry.fan(faces)
    triangles = geometry.clip_triangles(triangles, top - triangles[..., 2] - 1e-9).triangles
    if not len(triangles):
        raise ModelError("No part of the hull is under water.", "Give hull.draught, measured from the keel.")
    tolerance = 1e-3 * np.abs(triangles[..., 1]).max()
    halves = [
        geometry.clip_triangles(half, half[..., 1]).triangles
        for half in (triangles, triangles * MIRROR)
        if half[..., 1].max() > tolerance
    ]
    if not halves:
        raise ModelError("The hull has no breadth under water.", "Check hull.up and the draught.")
    areas = [geometry.triangle_areas(half).sum() for half in halves]
    if np.ptp(areas) > ASYMMETRY * max(areas):
        raise ModelError(
            f"The two sides of the hull differ by {np.ptp(areas) / max(areas):.0%}.",
            "Give a symmetric hull, with x along it and its centre plane at y = 0.",
        )
    return halves[0]


def is_one_side(points: Array) -> bool:
    """Whether points (..., 3) are all to port or all to starboard."""
    y = points[..., 1]
    return bool(min(-y.min(), y.max()) < 0.01 * np.ptp(y))


def hulls(triangles: Array) -> list[Array]:
    """The triangles of each hull: those with no gap between them in y, and then none in x."""
    return [hull for in_line in _separated(triangles, 1) for hull in _separated(in_line, 0)]


def sliced(hull: Array, x: Array) -> Sections:
    """The sections at stations `x` of one hull's triangles (n, 3, 3)."""
    aft, fore = hull[..., 0].min(axis=1), hull[..., 0].max(axis=1)
    inset = INSET * (fore.max() - aft.min())
    is_central = hull[..., 1].min() < 1e-3 * hull[..., 1].max()
    rows = []
    for at in np.clip(x, aft.min() + inset, fore.max() - inset):
        if not ((aft < at) & (at <= fore)).any():  # in a seam, since a wider gap would part two hulls
            at = fore[fore < at].max() - inset
        rows.append(_slice(hull[(aft < at) & (at <= fore)], at, is_central))
    return Sections(x, *np.moveaxis(np.array(rows), 1, 0))


def even_sections(hull: Array, count: int) -> Sections:
    """At the middles of `count` equal parts of one hull's length."""
    return sliced(hull, hull[..., 0].min() + np.ptp(hull[..., 0]) * (np.arange(count) + 0.5) / count)


def displaced_volume(faces: Array) -> float:
    """Of both sides below z = 0, m³, for faces (n, 4, 3) of either half or the whole."""
    volume = 0.0
    for hull in hulls(port_triangles(faces, 0.0)):
        sections = even_sections(hull, VOLUME_STATIONS)
        sides = 4 if sections.middle.any() else 2
        volume += sides * np.trapezoid(sections.solid, sections.z).mean() * np.ptp(hull[..., 0])
    return float(volume)


def lowest_top(faces: Array) -> float:
    """The height that faces (n, 4, 3) reach at every station that has a waterline."""
    x, z = faces[..., 0], faces[..., 2]
    aft, fore, top = x.min(axis=1), x.max(axis=1), z.max(axis=1)
    stations = np.linspace(aft.min(), fore.max(), VOLUME_STATIONS)
    reached = np.array([top[(aft <= at) & (at <= fore)].max(initial=-np.inf) for at in stations])
    return float(reached[reached >= 0].min(initial=max(top.max(), 0)))


def section_lines(triangles: Array, x: float) -> Array:
    """The ends (n, 2, 2), as y and z, of the lines in which the plane at `x` cuts triangles."""
    start, end = triangles, np.roll(triangles, -1, axis=1)
    crosses = (start[..., 0] < x) != (end[..., 0] < x)
    start, end = start[crosses], end[crosses]
    fraction = (x - start[:, 0]) / (end - start)[:, 0]
    crossings = start + (end - start) * fraction[:, None]
    return crossings[:, 1:].reshape(-1, 2, 2)  # each triangle crosses the plane twice


def _separated(triangles: Array, axis: int) -> list[Array]:
    """The triangles in groups, with a gap along an axis between each group and the next."""
    low, high = triangles[..., axis].min(axis=1), triangles[..., axis].max(axis=1)
    order = low.argsort()
    reached = np.maximum.accumulate(high[order])
    gaps = low[order][1:] - reached[:-1] > 2e-3 * (high.max() - low.min())
    return np.split(triangles[order], np.flatnonzero(gaps) + 1)


def _slice(triangles: Array, x: float, is_central: bool) -> Array:
    """Height, middle, half-breadth, and the half-breadth that is inside the hull, at each of LEVELS."""
    (y0, z0), (y1, z1) = section_lines(triangles, x).transpose(1, 2, 0)
    keel, top = min(z0.min(), z1.min()), max(z0.max(), z1.max())
    z = keel + (top - keel) * LEVELS
    probe = (keel + (top - keel) * LEVELS.clip(INSET, 1 - INSET))[:, None]
    hit = (z0 < probe) != (z1 < probe)
    y = np.where(hit, y0 + (y1 - y0) * (probe - z0) / np.where(z0 == z1, 1, z1 - z0), 0.0)
    outer = y.max(axis=1)
    inner = -outer if is_central else np.where(hit, y, outer[:, None]).min(axis=1)
    middle = np.where(hit.any(axis=1), (inner + outer) / 2, 0.0 if is_central else y0.mean())
    # From outboard, the crossings at one height lead into the hull and out of it by turns.
    falling = -np.sort(-y, axis=1)
    falling[:, 1:] *= falling[:, :-1] - falling[:, 1:] > 1e-3 * falling[:, :1]  # patches may overlap at their seams
    falling = -np.sort(-falling, axis=1)
    solid = (falling[:, ::2].sum(axis=1) - falling[:, 1::2].sum(axis=1)) / (1 if is_central else 2)
    half = (outer - inner) / 2
    return _bridged(np.array([z, middle, half, np.minimum(solid, half)]), hit.any(axis=1))


def _bridged(section: Array, is_known: Array) -> Array:
    """The rows of `_slice`, carried across any slit in the side, where they would have no breadth."""
    z, _, half, _ = section
    known = np.flatnonzero(is_known)
    for gap in np.flatnonzero(np.diff(known) > 1):
        ends = known[[gap, gap + 1]]
        if np.ptp(z[ends]) < SLIT * half[ends].min():
            between = slice(*ends)
            section[1:, between] = [np.interp(z[between], z[ends], row[ends]) for row in section[1:]]
    return section
