"""The `structure` and `hot_spots` sections."""

from typing import Annotated, Self

from pydantic import model_validator

from hullfatigue.config.base import Section
from hullfatigue.config.values import (
    DENSITY,
    MEGAPASCALS,
    METRES,
    MILLIMETRES,
    NONE,
    Name,
    Size,
    Thickness,
    choice,
    quantity,
)
from hullfatigue.errors import InputError
from hullfatigue.meshes.joints import JOINTS

Spacing = Annotated[float, quantity(METRES, 0.1, 100)]
Width = Annotated[float, quantity(MILLIMETRES, 10, 3000)]


class Material(Section):
    youngs_modulus: Annotated[float, quantity(MEGAPASCALS, 1e3, 1e9)] = 206000.0
    """MPa."""
    poisson_ratio: Annotated[float, quantity(NONE, 0, 0.49)] = 0.3
    """Of an isotropic material."""
    density: Annotated[float, quantity(DENSITY, 100, 20000)] = 7850.0
    """kg/m³."""


class Flange(Section):
    width: Width
    """mm."""
    thickness: Thickness
    """mm, net."""


class Profile(Section):
    height: Width
    """mm, of the web."""
    thickness: Thickness
    """mm, net, of the web."""
    flange: Flange | None = None
    """Leave out for a flat bar."""


class Thicknesses(Section):
    bottom: Thickness
    """mm, net: the main hull's shell up to half the draught."""
    side: Thickness
    """mm, net: the rest of the main hull's shell."""
    deck: Thickness
    """mm, net: the main deck, over every hull and the cross-deck."""
    bulkhead: Thickness
    """mm, net: bulkheads, and the ends of the cross-deck."""
    web_frame: Thickness
    """mm, net: floors and web frames."""
    lower_deck: Thickness | None = None
    """mm, net: the deck level with the wet deck, or at half a monohull's freeboard. By default, as `deck`."""
    wet_deck: Thickness | None = None
    """mm, net. By default, as `side`."""
    side_hull: Thickness | None = None
    """mm, net: the side hulls' shell. By default, as `side`."""


class Stiffeners(Section):
    default: Profile
    """Used in every zone that has no profile of its own."""
    bottom: Profile | None = None
    """Longitudinals."""
    side: Profile | None = None
    """Longitudinals."""
    deck: Profile | None = None
    """Longitudinals."""
    lower_deck: Profile | None = None
    """Longitudinals."""
    wet_deck: Profile | None = None
    """Longitudinals."""
    side_hull: Profile | None = None
    """Longitudinals."""
    bulkhead: Profile | None = None
    """Horizontal stiffeners."""


class Structure(Section):
    stiffener_spacing: Spacing
    """m."""
    frame_spacing: Spacing
    """m, between web frames. Each compartment is parted equally."""
    bulkhead_spacing: Spacing
    """m. The cross-deck, and the hull fore and aft of it, are each parted equally."""
    web_depth: Spacing
    """m, of web frames and deck beams."""
    floor_height: Size
    """m, amidships, to the nearest stiffener."""
    thickness: Thicknesses
    """Plating, by zone."""
    stiffeners: Stiffeners
    """Profiles, by zone."""
    frame_flange: Flange
    """On the free edge of every floor and web frame."""
    centre_girder: Profile
    """On the keel and under each deck of the main hull."""
    material: Material = Material()
    """Steel by default."""
    element_size: Size | None = None
    """m, away from hot spots: the stiffener spacing (the default), or a half or a quarter of it."""

    @property
    def halvings(self) -> int:
        ratio = self.stiffener_spacing / (self.element_size or self.stiffener_spacing)
        return int(ratio > 1.5) + int(ratio > 3)

    @model_validator(mode="after")
    def _element_fits_spacing(self) -> Self:
        if self.element_size and abs(self.element_size * 2**self.halvings / self.stiffener_spacing - 1) > 0.05:
            sizes = ", ".join(f"{self.stiffener_spacing / parts:g}" for parts in (1, 2, 4))
            raise InputError("Elements must fit between stiffeners.", f"Use one of {sizes}.", ("element_size",))
        return self


class HotSpot(Section):
    name: Name
    """As it appears in results."""
    joint: Annotated[str, choice(JOINTS)]
    """Where it sits: see the table of joints."""
    plate: Annotated[str, choice(("deck", "wet_deck", "shell"))] | None = None
    """The plate that is read. By default, the joint's first."""
    bulkhead: int | None = None
    """Counted from aft, from 1, between the ends of the cross-deck (of the hull, for `deck_at_side`).
    By default, the middle one."""
    side: Annotated[str, choice(("port", "starboard"))] = "port"
    """`port` or `starboard`."""
