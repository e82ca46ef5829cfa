"""Whether an imported hull seems to lie stern first, upside down, on its side or off the centre plane."""

from typing import NamedTuple

import numpy as np

from hullfatigue.meshes import geometry
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.hulls.sections import even_sections, hulls, port_triangles, section_lines

STATIONS = 60
HEIGHTS = np.array([0.05, 0.5, 0.97])  # of a section's own height
MAJORITY = 2  # by which the signs of a stern must favour the fore end


class _Sign(NamedTuple):
    """A way in which sterns differ from bows."""

    wording: str  # of the fore end, if it is like a stern
    excess: float  # of the fore end over the aft end
    notable: float  # the least excess that counts


def stern_first_signs(faces: Array) -> list[str]:
    """What makes the fore end of faces (n, 4, 3), in water axes, look like a stern; nothing, if it does not."""
    try:
        hull = max(hulls(port_triangles(faces, 0.0)), key=lambda each: np.prod(np.ptp(each, axis=(0, 1))))
    except ModelError:  # making the panels will refuse it
        return []
    signs = [*_underwater_signs(hull), _sheer(faces)]
    stern_like = [sign.wording for sign in signs if sign.excess > sign.notable]
    bow_like = [sign.wording for sign in signs if sign.excess < -sign.notable]
    return stern_like if len(stern_like) - len(bow_like) >= MAJORITY else []


def _underwater_signs(hull: Array) -> list[_Sign]:
    sections = even_sections(hull, STATIONS)
    draughts, areas = -sections.z[:, 0], sections.areas
    waterline = sections.half_breadth[:, -1] * (sections.z[:, -1] > -0.01 * draughts.max())
    if not (waterline.any() and areas.any()):
        return []

    def fore_less_aft(values: Array, share: float) -> float:
        count = round(share * STATIONS)
        return float((values[-count:].mean() - values[:count].mean()) / values.max())

    along = np.linspace(0, 1, STATIONS)
    flotation, buoyancy = np.average(along, weights=waterline), np.average(along, weights=areas)
    return [
        _Sign("has the broader waterline", fore_less_aft(waterline, 0.15), 0.05),
        _Sign("ends in a transom", fore_less_aft(waterline, 1 / STATIONS), 0.25),
        _Sign("is the shallower", -fore_less_aft(draughts, 0.1), 0.1),
        _Sign("has more of the waterplane than of the volume", float(flotation - buoyancy), 0.005),
        _Sign("is cut off square under water", fore_less_aft(areas, 1 / STATIONS), 0.3),
    ]


def _sheer(faces: Array) -> _Sign:
    x, _, z = faces.reshape(-1, 3).T
    end = 0.1 * np.ptp(x)
    return _Sign("has the lower deck", (z[x < x.min() + end].max() - z[x > x.max() - end].max()) / np.ptp(z), 0.05)


def is_upside_down(points: Array) -> bool:
    """Whether the sections of offsets (n, 3) or faces (n, 4, 3) are broadest at the bottom, and narrow upwards."""
    low, middle, high = _offset_breadths(points) if points.ndim == 2 else _breadths(points)
    return bool(0.4 * low < middle < 1.02 * low and high < 0.9 * middle)


def is_on_its_side(faces: Array) -> bool:
    """Whether z = 0 seems to be the centre plane of the whole hull or of half of it, and y = 0 does not."""
    triangles = geometry.diagonal_split(faces)
    vectors = geometry.triangle_area_vectors(triangles)
    areas, (low, high) = np.linalg.norm(vectors, axis=1), (faces.min(axis=(0, 1)), faces.max(axis=(0, 1)))
    if not areas.any():
        return False
    x, y, z = (geometry.mid_sides(triangles) - (low + high) / 2).T / (high - low)[:, None, None]

    def lopsidedness(across: Array, other: Array) -> float:
        """The greatest of some moments that a mirror would cancel."""
        return max(abs(np.average((across * arm).mean(axis=0), weights=areas)) for arm in (1, 2 * x, 2 * other))

    least, most = low / (high - low), high / (high - low)
    is_whole = abs(least[2] + most[2]) < 0.01 and lopsidedness(z, y) < 1e-3
    is_half = min(abs(least[2]), abs(most[2])) < 1e-3
    if min(-least[1], most[1]) > 0.05:
        return lopsidedness(y, z) > 0.01 and (is_whole or (is_half and abs(least[1] + most[1]) > 0.05))
    # Half of a barge or a pontoon may mirror itself from top to bottom too, but lacks a bilge or a bow.
    has_bilge = np.average((np.abs(geometry.unit(vectors)[:, 1:]) > 0.2).all(axis=1), weights=areas) > 0.02
    return is_whole and has_bilge and min(lopsidedness(y, z), 10 * lopsidedness(x, y)) > 0.01


def is_beside_centre_plane(faces: Array) -> bool:
    """Whether a whole hull lies to one side of y = 0 and touches it, so that a mirror would make two of it."""
    x, y, _ = faces.reshape(-1, 3).T
    if min(abs(y.min()), abs(y.max())) > 0.01 * np.ptp(y):
        return False
    tips = (y[np.abs(x - end) < 1e-3 * np.ptp(x)] for end in (x.min(), x.max()))
    return all(np.abs(tip).min() > 0.05 * np.ptp(y) for tip in tips)


def _offset_breadths(points: Array) -> Array:
    """The sum over the sections of their half-breadths at HEIGHTS."""
    total = np.zeros(len(HEIGHTS))
    for x in np.unique(points[:, 0]):
        z, y = np.unique(points[points[:, 0] == x][:, [2, 1]], axis=0).T
        total += np.interp(z[0] + np.ptp(z) * HEIGHTS, z, y)
    return total


def _breadths(faces: Array) -> Array:
    """The sum over some sections of their half-breadths at HEIGHTS."""
    triangles = geometry.diagonal_split(faces)
    aft, fore = triangles[..., 0].min(axis=1), triangles[..., 0].max(axis=1)
    total = np.zeros(len(HEIGHTS))
    for x in aft.min() + (fore.max() - aft.min()) * np.linspace(0.11, 0.89, 12):
        if len(lines := section_lines(triangles[(aft < x) & (x <= fore)], x)):
            (y0, z0), (y1, z1) = lines.transpose(1, 2, 0)
            z = lines[..., 1].min() + np.ptp(lines[..., 1]) * HEIGHTS[:, None]
            y = y0 + (y1 - y0) * (z - z0) / np.where(z0 == z1, 1, z1 - z0)
            total += np.where((z0 < z) != (z1 < z), np.abs(y), 0).max(axis=1)
    return total
