"""What the user is told of a hull file: its loose parts, its openings, and doubts about its axes."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from hullfatigue.meshes.errors import counted, listed
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.hulls import attitude
from hullfatigue.meshes.hulls.openings import Opening, Site
from hullfatigue.meshes.hulls.parts import Part, Role
from hullfatigue.meshes.hulls.sections import is_one_side
from hullfatigue.ships.file_frame import Frame

MOST_NAMED = 3  # of the parts, or of the holes
ROLES = {
    Role.INNER: "an inner surface",
    Role.PLATE: "a fin or other plate with no thickness",
    Role.APPENDAGE: "a rudder or other appendage",
    Role.DETACHED: "a rudder or other small body clear of the hull",
    Role.DRY: "a deck or other loose part above water",
}
SITES = {
    Site.AFT_END: "an open transom",
    Site.FORE_END: "an open fore end",
    Site.FLAT_BOTTOM: "an open flat bottom",
    Site.SHELL: "a hole",
}
ADVICE = {
    Site.FORE_END: " If that is the transom, set hull.forward; if not, part of the bow is missing.",
    Site.FLAT_BOTTOM: " If that is the deck, set hull.up.",
}


class Note(NamedTuple):
    fact: str  # for the line that says how the file was read
    warning: str  # or nothing


def parts_note(parts: list[Part], faces: Array, groups: Array | None, frame: Frame) -> Note:
    """Of parts that are set aside. Only those in the water could have changed a result, and so call for a warning."""

    def described(part: Part) -> str:
        name = Counter(groups[part.faces]).most_common(1)[0][0] if groups is not None else ""
        is_own_name = name and np.sum(groups == name) < 2 * len(part.faces)
        label = f"{name!r}, " if is_own_name else ""
        box = frame.box(faces[part.faces], np.ptp(faces[..., 0]))
        return f"{ROLES[part.role]} ({label}{counted(len(part.faces), 'face')}, {box})"

    def several(some: list[Part]) -> str:
        return listed([*map(described, some[:MOST_NAMED]), *some[MOST_NAMED:]], MOST_NAMED)

    slivers = sum(len(part.faces) for part in parts if part.role is Role.SLIVER)
    named = [part for part in parts if part.role is not Role.SLIVER]
    wet = [part for part in named if part.role is not Role.DRY]
    warning = f"The panels and the displacement leave out what was set aside: {several(wet)}." if wet else ""
    told = [several(named), f"{counted(slivers, 'stray face')} with sea on both sides" if slivers else ""]
    return Note(f"set aside {', '.join(filter(None, told))}", warning)


def openings_note(site: Site, found: list[Opening], frame: Frame, length: float) -> Note:
    """Of the openings at one kind of site, in ship axes, which were closed."""
    places = [f"{each.area:.3g} m² at {frame.box(each.edges, length)}" for each in found[:MOST_NAMED]]
    more = f"; and {len(found) - MOST_NAMED:,} more" * (len(found) > MOST_NAMED)
    what = SITES[site] + f" in {len(found):,} places" * (len(found) > 1) + f" ({'; '.join(places)}{more})"
    advice = ADVICE.get(site, "")
    if site is Site.AFT_END and found[0].is_whole_section:
        advice = " It has the hull's full breadth and draught: check that no part of the hull is missing."
    return Note(f"closed {what}", f"Flat faces were added to close {what}.{advice}")


def extent_facts(points: Array, frame: Frame) -> list[str]:
    """Of offsets (n, 3), or faces (n, 4, 3), in ship axes."""
    length, y = np.ptp(points[..., 0]), points[..., 1]
    height = frame.scale_along(2)[0](np.array(0.0)) + 0.0
    size = f"{length:.4g} m long, {2 * np.abs(y).max():.4g} m broad and {-points[..., 2].min():.4g} m in draught"
    return [f"waterline at {frame.letter(2)} = {height:.5g} {frame.unit}", size]


def use_facts(faces: Array) -> list[str]:
    """Of a hull's faces in ship axes: whether they are mirrored, and how many the water does not reach."""
    dry = int((faces[..., 2].min(axis=1) >= 0).sum())
    topsides = f"topsides, deck or lid out of the water ({counted(dry, 'face')})"
    return [*["one side, mirrored"] * is_one_side(faces), *[topsides] * bool(dry)]


def bow_doubts(faces: Array, frame: Frame) -> list[str]:
    """Of faces in ship axes."""
    if not (signs := attitude.stern_first_signs(faces)):
        return []
    turned = _opposite(frame.forward)
    return [
        f"The bow seems to be aft: the end taken as the bow {', '.join(signs[:-1])} and {signs[-1]}. If the ship would "
        f"run stern first, set hull.forward to {turned}, and give positions with x towards the true bow."
    ]


def up_doubts(points: Array, frame: Frame) -> list[str]:
    """Of offsets (n, 3) or faces (n, 4, 3) in ship axes, at the file's own heights."""
    is_surface, across = points.ndim == 3, f"{frame.letter(1)} = 0"
    if is_surface and attitude.is_on_its_side(points):
        port = "-" * bool(frame.rotation[1].sum() < 0) + frame.letter(1)
        up = _opposite(port) if attitude.is_upside_down(points[..., [0, 2, 1]]) else port
        return [f"The hull seems to lie on its side, with {frame.letter(2)} = 0 as its centre plane. {_set_up(up)}"]
    if attitude.is_upside_down(points):
        return [f"The hull seems to be upside down, since it narrows upwards. {_set_up(_opposite(frame.up))}"]
    if is_surface and attitude.is_beside_centre_plane(points):
        return [f"A whole hull seems to lie beside {across}, and was mirrored as a half. If so, centre it on {across}."]
    return []


def _set_up(axis: str) -> str:
    return f"If so, set hull.up to {axis}."


def _opposite(axis: str) -> str:
    return axis[1:] if axis.startswith("-") else f"-{axis}"
