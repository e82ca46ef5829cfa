"""A route over the nautic zones. Places are (latitude, longitude) in degrees; sources are in data/SOURCES.md."""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.scatter import data_table

MILES_IN_RADIAN = 60 * 180 / np.pi  # nautical
STEPS = 2000  # of equal length, into which a route is divided


class Boxes(NamedTuple):
    """Each is (box,). A zone may have several, and a longitude may run past ±180°."""

    zone: Array
    south: Array
    north: Array
    west: Array
    east: Array


@cache
def zone_boxes() -> Boxes:
    zone, *sides = data_table("zone-boxes")[1:].T
    return Boxes(zone.astype(int), *sides)


@cache
def coasts() -> list[Array]:
    """The outline (point, 2) of each continent and large island."""
    table = data_table("coasts")[1:]
    return np.split(table[:, 1:], np.flatnonzero(np.diff(table[:, 0])) + 1)


@dataclass(frozen=True)
class Route:
    """Great circles from each waypoint to the next, sailed at one speed."""

    waypoints: tuple[tuple[float, float], ...]

    @cached_property
    def legs(self) -> Array:
        """Their lengths in nautical miles."""
        places = np.array(self.waypoints)
        return miles_between(places[:-1], places[1:])

    @cached_property
    def track(self) -> Array:
        """The middle of each step, (step, 2)."""
        ends = np.cumsum(self.legs)
        sailed = (np.arange(STEPS) + 0.5) / STEPS * ends[-1]
        leg = ends.searchsorted(sailed)
        to_go = (ends[leg] - sailed) / MILES_IN_RADIAN
        gone = self.legs[leg] / MILES_IN_RADIAN - to_go
        corners = _on_sphere(np.array(self.waypoints))
        x, y, z = (np.sin(to_go)[:, None] * corners[leg] + np.sin(gone)[:, None] * corners[leg + 1]).T
        return np.degrees(np.column_stack([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)]))

    @property
    def zone_shares(self) -> dict[int, float]:
        """Of the distance, the largest first. A step in no box has the nearest; one in several is shared equally."""
        is_nearest = self._miles_to_boxes <= self.miles_outside[:, None] + 1e-6
        by_box = (is_nearest / is_nearest.sum(axis=1, keepdims=True)).mean(axis=0)
        by_zone = np.bincount(zone_boxes().zone, by_box)
        return {int(zone): float(by_zone[zone]) for zone in np.argsort(-by_zone, kind="stable") if by_zone[zone]}

    @property
    def miles_outside(self) -> Array:
        """From each step to the nearest box."""
        return self._miles_to_boxes.min(axis=1)

    @property
    def longest_overland(self) -> float:
        """In nautical miles, on a map that has no canals or narrow straits."""
        stretches = [len(list(steps)) for is_land, steps in groupby(on_land(self.track)) if is_land]
        return max(stretches, default=0) * float(self.legs.sum()) / STEPS

    @cached_property
    def _miles_to_boxes(self) -> Array:
        """(step, box), and zero within one."""
        boxes, (latitude, longitude) = zone_boxes(), self.track.T[..., None]
        middle, half_width = (boxes.west + boxes.east) / 2, (boxes.east - boxes.west) / 2
        east_of_middle = (longitude - middle + 180) % 360 - 180
        nearest = latitude.clip(boxes.south, boxes.north), middle + east_of_middle.clip(-half_width, half_width)
        return miles_between(self.track[:, None], np.stack(nearest, axis=-1)).round(6)


def miles_between(start: Array, end: Array) -> Array:
    """Nautical miles along the great circle, for places (..., 2)."""
    first, second = _on_sphere(start), _on_sphere(end)
    sine, cosine = np.linalg.norm(np.cross(first, second), axis=-1), (first * second).sum(axis=-1)
    return MILES_IN_RADIAN * np.arctan2(sine, cosine)


def on_land(places: Array) -> Array:
    """A place (n, 2) is on land if its parallel crosses an odd number of coasts to the east."""
    start = np.concatenate(coasts())
    end = np.concatenate([np.roll(coast, 1, axis=0) for coast in coasts()])
    place, edge = np.nonzero((start[:, 0] > places[:, :1]) != (end[:, 0] > places[:, :1]))
    along = (places[place, 0] - start[edge, 0]) / (end - start)[edge, 0]
    is_east = start[edge, 1] + along * (end - start)[edge, 1] > places[place, 1]
    return np.bincount(place, is_east, len(places)) % 2 == 1


def _on_sphere(places: Array) -> Array:
    latitude, longitude = np.moveaxis(np.radians(places), -1, 0)
    return np.stack([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)], -1)
