"""The plates and profiles from which a part is chosen."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hullfatigue.config import scantlings as keys
from hullfatigue.config.values import MM
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.catalogue import BULB_FLATS
from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.welds.resizing import IN_PROPORTION
from hullfatigue.ships.scantlings import flange_of, profile_of

SAME_SIZE = 1e-3  # in the logarithm
# Narrow and thick, since a wide flange curls at a knuckle.
FLANGES = ((50, 6), (60, 7), (70, 8), (80, 10), (90, 12), (110, 14), (130, 16), (150, 20), (180, 25), (220, 30),
           (280, 35), (350, 40), (500, 50))  # fmt: skip
TEE_HEIGHTS = (150, 175, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1100, 1300, 1600, 2000)


class Item(NamedTuple):
    size: float  # a thickness in m, or an area in m²
    value: Any  # as a config has it
    profile: Profile | None = None

    def __str__(self) -> str:
        if self.profile is None:
            return f"{self.value:g} mm"
        return str(self.profile) if self.profile.height else "{width:g} × {thickness:g}".format(**self.value)


@dataclass(frozen=True)
class Stock:
    items: tuple[Item, ...]  # from the least

    @classmethod
    def of(cls, items: Iterable[Item]) -> "Stock":
        by_size = {each.size: each for each in items}
        return cls(tuple(by_size[size] for size in sorted(by_size)))

    @cached_property
    def logs(self) -> Array:
        return np.log([each.size for each in self.items])

    def within(self, low: float, high: float) -> "Stock":
        """By size."""
        return Stock(tuple(each for each in self.items if low * (1 - SAME_SIZE) < each.size < high * (1 + SAME_SIZE)))

    def of_heights(self, low: float, high: float) -> "Stock":
        """Or else the profile that is nearest to that range."""
        heights = np.array([each.profile.height + each.profile.flange_thickness for each in self.items if each.profile])
        outside = np.maximum(np.maximum(low - heights, heights - high), 0)
        return Stock(tuple(each for each, gap in zip(self.items, outside, strict=True) if gap <= outside.min() + 1e-9))

    def nearest(self, log_size: float) -> Item:
        return self.items[np.abs(self.logs - log_size).argmin()]

    def index(self, log_size: float) -> int | None:
        nearest = int(np.abs(self.logs - log_size).argmin())
        return nearest if abs(self.logs[nearest] - log_size) < SAME_SIZE else None

    def growth(self, log_size: float) -> Array:
        """As in `size_ratios`: from the profile below to that above; or in proportion, if that is not to be had."""
        if (at := self.index(log_size)) is None:
            return IN_PROPORTION
        ends = max(at - 1, 0), min(at + 1, len(self.items) - 1)
        below, above = (np.array(astuple(self.items[each].profile)[:4]) for each in ends)  # type: ignore[arg-type]
        if ends[0] == ends[1] or ((below > 0) != (above > 0)).any():
            return IN_PROPORTION
        return np.log(np.where(above > 0, above, 1) / np.where(below > 0, below, 1))


def plates(thicknesses: Iterable[float]) -> Stock:
    return Stock.of(Item(MM * each, each) for each in thicknesses)


def profiles(given: Sequence[str | keys.Profile] | None) -> Stock:
    bulb_flats = [f"HP {height}x{webs[0]:g}" for height, webs in BULB_FLATS.items()]
    return Stock.of(map(profile_item, given or [*bulb_flats, *(_tee(each) for each in TEE_HEIGHTS if each > 550)]))


def tees() -> Stock:
    """For girders and bulkhead webs."""
    return Stock.of(profile_item(_tee(each)) for each in TEE_HEIGHTS)


def flanges(given: Sequence[keys.Flange] | None) -> Stock:
    listed = given or [keys.Flange(width=width, thickness=thickness) for width, thickness in FLANGES]
    return Stock.of(Item(flange_of(each).area, each.model_dump(), flange_of(each)) for each in listed)


def profile_item(given: str | keys.Profile) -> Item:
    value = given if isinstance(given, str) else given.model_dump(exclude_none=True)
    return Item(profile_of(given).area, value, profile_of(given))


def _tee(height: int) -> str:
    web = round(3 + height / 70)
    return f"T {height}x{web}/{10 * round(height / 30)}x{round(1.6 * web)}"
