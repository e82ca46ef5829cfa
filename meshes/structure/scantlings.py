"""Scantlings: the spacings, and the plating, profile and material at any place."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hullfatigue.meshes.geometry import COINCIDENT, Array
from hullfatigue.meshes.structure.arrangement import ANYWHERE, Arrangement, Span
from hullfatigue.meshes.structure.grades import GRADES, Grade
from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.structure.zones import PART, Zone, kind_of


@dataclass(frozen=True)
class Holds:
    """The extent of the cargo holds along the ship, in m."""

    aft: float
    fore: float
    closed: tuple[tuple[float, float], ...]  # stretches (aft, fore) with no hatch
    coaming_height: float


class Bulkhead(NamedTuple):
    x: float
    top: float  # above it stands a web frame


@dataclass(frozen=True)
class Strake:
    """Scantlings that replace a zone's own within some ranges, on both sides of the ship."""

    kinds: tuple[Zone, ...] = ()
    parts: tuple[int, ...] = ()  # with no kinds or parts, it is in every zone
    x: Span = ANYWHERE
    y: Span = ANYWHERE
    z: Span = ANYWHERE
    thickness: float | None = None
    stiffener: Profile | None = None
    frame_flange: Profile | None = None
    brackets: bool | None = None
    solid: bool | None = None
    grade: int | None = None  # an index of `Scantlings.grades`
    stiffener_grade: int | None = None

    def covers(self, zone: Any, points: Array) -> Array:
        """Which points (n, 3) of a zone, or of a zone (n,) each."""
        is_in_zone = np.isin(kind_of(zone), self.kinds) | np.isin(zone // PART, self.parts)
        x, y, z = points.T
        return (is_in_zone | (not self.kinds + self.parts)) & self.x.holds(x) & self.y.holds(abs(y)) & self.z.holds(z)


class Local(NamedTuple):
    """The scantlings at some points. Each is (point,)."""

    thickness: Array
    stiffener: Array  # of Profile
    frame_flange: Array  # likewise
    brackets: Array
    solid: Array
    grade: Array
    stiffener_grade: Array


@dataclass(frozen=True)
class Scantlings:
    """Net dimensions in m. Spacings are targets: each stretch is divided equally."""

    stiffener_spacing: float
    frame_spacing: float
    bulkhead_spacing: float  # infinite if there are only those that are listed
    web_depth: float
    floor_height: float
    thickness: Mapping[Zone, float]
    stiffeners: Mapping[Zone, Profile]
    frame_flange: Profile
    centre_girder: Profile
    arrangement: Arrangement
    holds: Holds | None = None
    bulkheads: tuple[Bulkhead, ...] = ()
    bulkhead_web: Profile | None = None  # upright, a frame space apart
    strakes: tuple[Strake, ...] = ()  # a later one replaces an earlier
    grades: tuple[Grade, ...] = (GRADES["steel"],)  # the first is that of all that has no other
    # Whether longitudinals keep their spacing across the depth of the frames, and an inner bottom its exact height.
    is_detailed: bool = False
    ends_on_frames: bool = False  # of a narrowing deck's longitudinals, which otherwise bend into each other

    def at(self, zone: int, points: Array) -> Local:
        own = self.thickness[kind_of(zone)], self.stiffeners[kind_of(zone)], self.frame_flange, False, False, 0, 0
        local = Local(*(np.full(len(points), value) for value in own))
        for strake in self._strakes_near(zone, points):
            covered = strake.covers(zone, points)
            for name, values in local._asdict().items():
                if (value := getattr(strake, name)) is not None:
                    values[covered] = value
        return local

    def _strakes_near(self, zone: int, points: Array) -> list[Strake]:
        """Those that may cover any of the points. A designed ship has many hundreds."""
        on_port_side = np.column_stack([points[:, 0], np.abs(points[:, 1]), points[:, 2]])
        low, high = on_port_side.min(axis=0, initial=np.inf), on_port_side.max(axis=0, initial=-np.inf)
        overlaps = (self._ranges[..., 0] < high + COINCIDENT) & (self._ranges[..., 1] > low - COINCIDENT)
        near = (self.strakes[each] for each in np.flatnonzero(overlaps.all(axis=1)))
        return [each for each in near if each.parts or not each.kinds or kind_of(zone) in each.kinds]

    @cached_property
    def _ranges(self) -> Array:
        """(strake, axis, end)."""
        return np.reshape([(each.x, each.y, each.z) for each in self.strakes], (-1, 3, 2))
