"""The places where an imported surface is open under water, and faces that close them."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from scipy.spatial import cKDTree

from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import COINCIDENT, Array
from hullfatigue.meshes.hulls.polygons import triangulated
from hullfatigue.meshes.hulls.surface import SNAP, waterline_snap

ON_PLANE = 2e-3  # of the draught or the half-breadth: a rim this near the waterline or the centre plane is on it
AT_END = 0.01  # of the length or the draught: how far a hull may reach beyond its transom or its flat bottom
ACROSS = 0.6  # the least share of a transom's area that shows from astern
SMALL_HOLES = 0.01  # of the wetted area: flat faces over holes that total less alter the volume very little
NO_AREA = 1e-8  # of the wetted area


class Site(Enum):
    AFT_END = auto()
    FORE_END = auto()
    FLAT_BOTTOM = auto()
    SHELL = auto()


@dataclass(frozen=True, eq=False)
class Opening:
    site: Site
    edges: Array  # (k, 2, 3), the open ones
    cover: Array  # (m, 4, 3) faces
    share: float  # of the wetted area
    is_whole_section: bool  # whether it has the hull's full breadth and draught

    @property
    def is_end(self) -> bool:
        return self.site in (Site.AFT_END, Site.FORE_END)

    @property
    def area(self) -> float:
        return float(geometry.areas(self.cover).sum())


def openings(faces: Array, open_edges: Array) -> list[Opening]:
    """The largest first, for faces (n, 4, 3) of either half or the whole, and their open edges, in water axes."""
    triangles = geometry.diagonal_split(faces)
    wet = geometry.clip_triangles(triangles, -triangles[..., 2]).triangles
    if not len(wet) or not len(open_edges):
        return []
    points, wetted_area = wet.reshape(-1, 3), geometry.triangle_areas(wet).sum()
    _, half_breadth, draught = np.abs(points).max(axis=0)
    near_waterline = max(waterline_snap(faces), ON_PLANE * draught / 2)
    near_centre = max(min(waterline_snap(faces), SNAP * half_breadth) / 2, ON_PLANE * half_breadth)
    is_wet = open_edges[..., 2].min(axis=1) < -near_waterline
    is_off_centre = np.abs(open_edges[..., 1]).max(axis=1) > near_centre
    found = []
    for edges in _chains(_below_water(open_edges[is_wet & is_off_centre])):
        rim = _rim(edges, near_centre, near_waterline)
        site = _site(rim, points, near_waterline)
        is_end = site in (Site.AFT_END, Site.FORE_END)
        cover = _transom(rim, near_centre) if is_end else triangulated(rim, site is Site.FLAT_BOTTOM)
        is_whole = (np.abs(rim[:, 1:]).max(axis=0) > (1 - AT_END) * np.array([half_breadth, draught])).all()
        found.append(Opening(site, edges, cover, geometry.areas(cover).sum() / wetted_area, bool(is_whole)))
    return sorted((each for each in found if each.share > NO_AREA), key=lambda each: -each.share)


def can_be_closed(found: list[Opening]) -> bool:
    """Whether the hull's shape across all these openings is known well enough."""
    return sum(each.share for each in found if each.site is Site.SHELL) < SMALL_HOLES


def _below_water(edges: Array) -> Array:
    """Edges (m, 2, 3) that reach below z = 0, cut off there."""
    order = edges[..., 2].argsort(axis=1)
    low, high = np.take_along_axis(edges, order[..., None], axis=1).swapaxes(0, 1)
    is_cut = high[:, 2] > 0
    fraction = low[is_cut, 2:] / (low - high)[is_cut, 2:]
    high[is_cut] = (low[is_cut] + fraction * (high - low)[is_cut]) * [1, 1, 0]
    return np.stack([low, high], axis=1)


def _chains(edges: Array) -> Iterator[Array]:
    """Runs of edges (k, 2, 3), each of which starts where the one before ends, or across a seam from there."""
    if not len(edges):
        return
    tips = edges.reshape(-1, 3)  # the other tip of the edge of tip i is i ^ 1
    lengths = np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1).repeat(2)
    distances, nearest = cKDTree(tips).query(tips, range(1, min(len(tips), 8) + 1))
    in_reach = distances < np.maximum(lengths[:, None], lengths[nearest]) / 2
    is_used = np.zeros(len(edges), bool)

    def onward(tip: int, goal: int) -> Iterator[int]:
        """The near tip of each edge that follows."""
        while np.linalg.norm(tips[tip] - tips[goal]) > COINCIDENT:
            unused = nearest[tip][in_reach[tip] & ~is_used[nearest[tip] // 2]]
            if not len(unused):
                return
            is_used[unused[0] // 2] = True
            yield unused[0]
            tip = unused[0] ^ 1

    for first in range(len(edges)):
        if not is_used[first]:
            is_used[first] = True
            ahead = [2 * first, *onward(2 * first + 1, 2 * first)]
            behind = [tip ^ 1 for tip in onward(2 * first, ahead[-1] ^ 1)]
            starts = np.array([*reversed(behind), *ahead])
            yield np.stack([tips[starts], tips[starts ^ 1]], axis=1)


def _rim(chain: Array, near_centre: float, near_waterline: float) -> Array:
    """The polygon of a chain. One that runs from the centre plane to the waterline goes home along both."""
    points = chain.reshape(-1, 3)
    rim = points[np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1) > COINCIDENT]
    for low, high in (points[[0, -1]], points[[-1, 0]]):
        if abs(low[1]) < near_centre < abs(high[1]) and low[2] < -near_waterline < high[2]:
            return np.vstack([rim, high * [1, 0, 1]])
    return rim


def _site(rim: Array, wet: Array, near_waterline: float) -> Site:
    """`wet` has the points (n, 3) of the wetted surface."""
    if len(rim) < 3:
        return Site.SHELL
    if rim[:, 2].max() < (1 - AT_END) * wet[:, 2].min():
        return Site.FLAT_BOTTOM
    normal = geometry.unit(np.cross(rim - rim[0], np.roll(rim, -1, axis=0) - rim[0]).sum(axis=0))
    is_short = np.ptp(rim[:, 0]) < 2 * np.ptp(rim[:, 1:], axis=0).max()
    if abs(normal[0]) > ACROSS and is_short and rim[:, 2].max() > -near_waterline:
        out, rim_out = np.abs(wet[:, 1]), np.abs(rim[:, 1])
        inmost = 0.0 if rim[:, 1].min() * rim[:, 1].max() <= 0 else rim_out.min()
        in_line = wet[(out >= inmost) & (out <= rim_out.max() + COINCIDENT), 0]
        slack = AT_END * np.ptp(wet[:, 0])
        if in_line.min() > rim[:, 0].min() - slack:
            return Site.AFT_END
        if in_line.max() < rim[:, 0].max() + slack:
            return Site.FORE_END
    return Site.SHELL


def _transom(rim: Array, near_centre: float) -> Array:
    """Level strips from each side to the line above the keel, or triangles where such strips would overlap."""
    is_central = rim[:, 1].min() < near_centre and rim[:, 1].max() > -near_centre
    middle = rim.copy()
    middle[:, 1] = 0.0 if is_central else rim[rim[:, 2].argmin(), 1]
    strips = np.stack([rim, np.roll(rim, -1, axis=0), np.roll(middle, -1, axis=0), middle], axis=1)
    seen_from_astern = geometry.area_vectors(strips)[:, 0]
    if abs(seen_from_astern.sum()) < 0.99 * np.abs(seen_from_astern).sum():
        return triangulated(rim, is_flat=True)
    return strips[np.abs(seen_from_astern) > COINCIDENT**2]
