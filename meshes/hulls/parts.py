"""Tell the hulls of an imported surface from its rudders, decks, bulkheads and other loose parts."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import COINCIDENT, MIRROR, Array
from hullfatigue.meshes.hulls.seams import Surface
from hullfatigue.meshes.hulls.sections import is_one_side, section_lines

LARGE = 0.1  # of the main hull's wetted area: a part with more is no appendage
LONG = 0.1  # of the main hull's length: rudders are shorter, and side hulls longer
SHORT = 0.02  # likewise: no side hull is shorter
BROAD = 0.25  # of the main hull's breadth
SLIVER = 0.005  # of the wetted area
SHALLOW = 1e-3  # of the draught: a face that goes no deeper is dry
OFF_FACE = 1e-5  # of the length: how far to each side of a face the sea is sought
SAMPLES = 24  # of each part's faces
_ANGLES = np.linspace(0, np.pi, 9)
WAYS_OUT = np.column_stack([np.cos(_ANGLES), -np.sin(_ANGLES)])  # as y and z
MOST_PROBED = 200  # parts; any smaller ones are appendages


class Role(Enum):
    INNER = auto()  # a bulkhead, a tank or the inside of the shell: the sea is on neither side
    PLATE = auto()  # a fin or a bilge keel with no thickness: the sea is on both sides
    SLIVER = auto()  # a face or two of that kind, as at a sharp stem
    APPENDAGE = auto()  # a small body that meets the hull, such as a rudder
    DETACHED = auto()  # a small body that is clear of the hull
    DRY = auto()  # a loose deck or deckhouse
    OVERLAPPING = auto()  # a large body that runs into the hull


class Part(NamedTuple):
    role: Role
    faces: Array  # their numbers


def loose_parts(faces: Array) -> list[Part]:
    """All that is not a hull, among faces (n, 4, 3) of either half or the whole, in water axes. Wet parts are first."""
    surface = Surface.of(faces)
    is_wet = faces[..., 2].min(axis=1) < SHALLOW * min(faces[..., 2].min(), 0)
    if not is_wet.any():
        return []
    sea, wet = _Sea(faces, is_wet), np.flatnonzero(is_wet)
    patches = sea.patches(surface, wet)
    sheets = _sheets(patches, sea)
    if sheets:  # without its bulkheads, the shell is one patch again
        patches = sea.patches(surface, np.setdiff1d(wet, np.concatenate([each.faces for each in sheets])))
    parts = _with_dry_faces([*_bodies(patches, sea), *sheets], surface, is_wet, patches[0])
    return _with_fragments(parts, faces)


@dataclass(frozen=True, eq=False)
class _Sea:
    """Where the water can reach."""

    faces: Array
    is_wet: Array

    @cached_property
    def wetted(self) -> geometry.ClippedTriangles:
        numbers = np.flatnonzero(self.is_wet)
        triangles = geometry.diagonal_split(self.faces[numbers])
        clipped, parents = geometry.clip_triangles(triangles, -triangles[..., 2])
        return geometry.ClippedTriangles(clipped, np.tile(numbers, 2)[parents])

    @cached_property
    def triangle_areas(self) -> Array:
        return geometry.triangle_areas(self.wetted.triangles)

    @cached_property
    def face_areas(self) -> Array:
        """The wetted area of each."""
        return np.bincount(self.wetted.parents, self.triangle_areas, len(self.faces))

    @cached_property
    def spans(self) -> Array:
        """The least and greatest x (2, t) of the wetted triangles."""
        x = self.wetted.triangles[..., 0]
        return np.array([x.min(axis=1), x.max(axis=1)])

    @cached_property
    def is_half(self) -> bool:
        return is_one_side(self.wetted.triangles)

    def patches(self, surface: Surface, chosen: Array) -> list[Array]:
        """The face numbers of each patch among those chosen, by falling wetted area."""
        patches = _grouped(chosen, surface.only(chosen).patches(below=0.0))
        return sorted(patches, key=lambda patch: -self.face_areas[patch].sum())

    def is_large(self, patch: Array, main: Array) -> bool:
        return self.face_areas[patch].sum() > LARGE * self.face_areas[main].sum()

    def wet_sides(self, patch: Array) -> Array:
        """How many sides the sea reaches, 0 to 2, at each of some places spread evenly over a patch."""
        own = np.flatnonzero(np.isin(self.wetted.parents, patch))
        areas = np.cumsum(self.triangle_areas[own])
        samples = np.unique(areas.searchsorted(areas[-1] * (np.arange(SAMPLES) + 0.5) / SAMPLES))
        triangles = self.wetted.triangles[own[samples]]
        step = OFF_FACE * np.ptp(self.spans) * geometry.unit(geometry.triangle_area_vectors(triangles))
        return np.sum([[self._reaches(point) for point in triangles.mean(axis=1) + way * step] for way in (1, -1)], 0)

    def _reaches(self, point: Array) -> bool:
        """Whether there is a clear way out within the section, anywhere from abeam to straight down."""
        aft, fore = self.spans
        lines = section_lines(self.wetted.triangles[(aft < point[0]) & (point[0] <= fore)], point[0])
        lines = (np.concatenate([lines, lines * MIRROR[1:]]) if self.is_half else lines) - point[1:]
        ahead, aside = lines @ WAYS_OUT.T, lines @ (WAYS_OUT[:, ::-1] * [1, -1]).T  # (line, end, way)
        crosses = (aside[:, 0] < 0) != (aside[:, 1] < 0)
        is_ahead = (ahead[:, 1] * aside[:, 0] - ahead[:, 0] * aside[:, 1]) * (aside[:, 0] - aside[:, 1]) > 0
        return not (crosses & is_ahead).any(axis=0).all()


def _grouped(numbers: Array, labels: Array) -> list[Array]:
    order = labels.argsort(kind="stable")
    return np.split(numbers[order], np.flatnonzero(np.diff(labels[order])) + 1) if len(numbers) else []


def _sheets(patches: list[Array], sea: _Sea) -> list[Part]:
    """The patches that do not have the sea on just one side."""
    parts = []
    for patch in patches[:MOST_PROBED] if len(patches) > 1 else ():
        sides = sea.wet_sides(patch)
        if not sides.any():
            parts.append(Part(Role.INNER, patch))
        elif not (sides == 1).any() and patch is not patches[0] and not sea.is_large(patch, patches[0]):
            is_sliver = len(patch) <= 2 and sea.face_areas[patch].sum() < SLIVER * sea.face_areas.sum()
            parts.append(Part(Role.SLIVER if is_sliver else Role.PLATE, patch))
    return parts if len(parts) < len(patches) else []


def _bodies(patches: list[Array], sea: _Sea) -> list[Part]:
    """The patches after the main hull that are not hulls too."""
    main, parts = sea.faces[patches[0]], []
    for patch in patches[1:MOST_PROBED]:
        is_clear = np.mean(sea.wet_sides(patch) == 0) < 1.5 / SAMPLES  # one sample may lie in a crevice
        if sea.is_large(patch, patches[0]):
            parts += [] if is_clear else [Part(Role.OVERLAPPING, patch)]
        elif not (is_clear and _is_side_hull(sea.faces[patch], main)):
            parts.append(Part(Role.DETACHED if is_clear else Role.APPENDAGE, patch))
    return parts + [Part(Role.APPENDAGE, patch) for patch in patches[MOST_PROBED:]]


def _is_side_hull(part: Array, main: Array) -> bool:
    """Whether a small body comes up through the water, and is too long, too broad or too far out for a rudder."""
    if part[..., 2].max() < SHALLOW * main[..., 2].min():
        return False
    length, breadth, _ = np.ptp(part, axis=(0, 1)) / np.ptp(main, axis=(0, 1)).clip(COINCIDENT)
    return bool(length > LONG or breadth > BROAD or (length > SHORT and _is_abreast(part, main)))


def _is_abreast(part: Array, main: Array) -> bool:
    reach = LONG * np.ptp(main[..., 0])
    x = main[..., 0]
    beside = main[(x.max(axis=1) > part[..., 0].min() - reach) & (x.min(axis=1) < part[..., 0].max() + reach), :, 1]
    if not len(beside):
        return False
    inmost = 0.0 if beside.min() * beside.max() <= 0 else np.abs(beside).min()
    out = np.abs(part[..., 1]) if part[..., 1].min() * part[..., 1].max() > 0 else np.r_[0, np.abs(part[..., 1]).max()]
    return bool(out.min() > np.abs(beside).max() or out.max() < inmost)


def _with_fragments(parts: list[Part], faces: Array) -> list[Part]:
    """Each appendage takes in the later parts that lie within its bounds, so that a ragged rudder is told once."""
    boxes = np.array([[faces[each.faces].min(axis=(0, 1)), faces[each.faces].max(axis=(0, 1))] for each in parts])
    owner = np.arange(len(parts))
    for index, part in enumerate(parts[:MOST_PROBED]):
        if part.role is Role.APPENDAGE and owner[index] == index:
            low, high = boxes[index] + 0.1 * np.ptp(boxes[index], axis=0) * [[-1], [1]]
            is_within = ((boxes >= low) & (boxes <= high)).all(axis=(1, 2))
            owner[is_within & (owner > index)] = index
    groups = _grouped(np.arange(len(parts)), owner)
    return [Part(parts[group[0]].role, np.concatenate([parts[each].faces for each in group])) for group in groups]


def _with_dry_faces(parts: list[Part], surface: Surface, is_wet: Array, main: Array) -> list[Part]:
    """Each part with the dry faces that belong to it alone, and then the loose parts that are wholly dry."""
    faces, is_hull = surface.faces, is_wet.copy()
    for part in parts:
        is_hull[part.faces] = False
    is_free = ~is_wet & ~(np.abs(faces[..., 2]) < COINCIDENT).all(axis=1)  # a lid may be used as one
    piece = surface.pieces()
    for label in (surface.patches(below=np.inf), piece) if parts else ():
        dry = _apart(label, is_free, is_hull)
        parts = [Part(role, np.r_[own, dry.pop(label[own[0]], own[:0])]) for role, own in parts]
        is_free[np.concatenate([part.faces for part in parts])] = False
    by_size = sorted(_apart(piece, is_free, is_hull).values(), key=len, reverse=True)
    main_hull = faces[main]
    return parts + [Part(Role.DRY, each) for each in by_size if not _is_dry_side_hull(faces[each], main_hull)]


def _apart(label: Array, is_free: Array, is_hull: Array) -> dict[int, Array]:
    """The free faces by their label, where no face of a hull has that label."""
    loose = np.flatnonzero(is_free & ~np.isin(label, label[is_hull]))
    return {label[each[0]]: each for each in _grouped(loose, label[loose])}


def _is_dry_side_hull(part: Array, main: Array) -> bool:
    """It may be in the water at a deeper draught."""
    return np.ptp(part[..., 0]) > LONG * np.ptp(main[..., 0]) and _is_abreast(part, main)
