"""The keys of `structure` that give materials, plating and profiles."""

from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from hullfatigue.config.base import Section
from hullfatigue.config.faults import validated
from hullfatigue.config.values import (
    DENSITY,
    LISTED,
    MEGAPASCALS,
    MILLIMETRES,
    NONE,
    Name,
    Range,
    Thickness,
    choice,
    or_short,
    quantity,
)
from hullfatigue.errors import InputError, blame
from hullfatigue.meshes.structure.catalogue import named_profile
from hullfatigue.meshes.structure.grades import ALUMINIUM, GRADES, STEEL, Grade, metal_of

Width = Annotated[float, quantity(MILLIMETRES, 10, 3000)]


class Material(Section):
    name: Annotated[str, choice(GRADES)] | None = None
    """A [steel or an alloy](structure.md#materials). The other keys replace its values. By default, `steel`."""
    youngs_modulus: Annotated[float, quantity(MEGAPASCALS, 1e3, 1e9)] | None = None
    """MPa."""
    poisson_ratio: Annotated[float, quantity(NONE, 0, 0.49)] | None = None
    """Of an isotropic material."""
    density: Annotated[float, quantity(DENSITY, 100, 20000)] | None = None
    """kg/m³."""

    @property
    def grade(self) -> Grade:
        """With no name but aluminium's modulus, it has that metal's strengths."""
        given = {key: value for key, value in self if value is not None}
        grade = replace(GRADES[self.name or STEEL], **given)
        if self.name or metal_of(grade.youngs_modulus) != ALUMINIUM:
            return grade
        elastic = {key: getattr(grade, key) for key in ("youngs_modulus", "poisson_ratio", "density")}
        return replace(GRADES[ALUMINIUM], **elastic)


def _material(value: Any) -> Material:
    if not isinstance(value, str):
        return validated(Material, value)
    try:
        return validated(Material, {"name": value})
    except InputError as error:
        raise InputError(error.cause, error.remedy) from None


AnyMaterial = Annotated[Material, BeforeValidator(_material), or_short({"enum": list(GRADES)})]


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


def _profile(value: Any) -> str | Profile:
    if not isinstance(value, str):
        return validated(Profile, value)
    with blame():
        return named_profile(value).name


AnyProfile = Annotated[str | Profile, BeforeValidator(_profile)]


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
    """mm, net: any deck but the main one. By default, as `deck`."""
    wet_deck: Thickness | None = None
    """mm, net. By default, as `side`."""
    side_hull: Thickness | None = None
    """mm, net: the side hulls' shell. By default, as `side`."""


class Stiffeners(Section):
    default: AnyProfile
    """Used in every zone that has no profile of its own. Any profile may be [a name](structure.md#profiles)."""
    bottom: AnyProfile | None = None
    """Longitudinals."""
    side: AnyProfile | None = None
    """Longitudinals."""
    deck: AnyProfile | None = None
    """Longitudinals."""
    lower_deck: AnyProfile | None = None
    """Longitudinals."""
    wet_deck: AnyProfile | None = None
    """Longitudinals."""
    side_hull: AnyProfile | None = None
    """Longitudinals."""
    bulkhead: AnyProfile | None = None
    """Horizontal stiffeners."""


class Plated(Section):
    """Of one part, or of a strake."""

    thickness: Thickness | None = None
    """mm, net. By default, that of [its zone](structure.md#zones)."""
    stiffener: AnyProfile | None = None
    """Likewise."""
    material: AnyMaterial | None = None
    """Of its plating and stiffeners. By default, the structure's."""
    stiffener_material: AnyMaterial | None = None
    """If that differs from the plating's."""


class Strake(Plated):
    zone: Annotated[tuple[Name, ...], LISTED] = ()
    """One or more [zones](structure.md#zones), or names of parts. By default, all."""
    x: Range | None = None
    """m, from and to. It takes the elements whose middles are within all its ranges."""
    y: Range | None = None
    """m from the centre plane, on both sides."""
    z: Range | None = None
    """m."""
    frame_flange: Flange | None = None
    """On the free edges of its frames and girders. By default, the structure's."""
    brackets: bool | None = None
    """Whether its frames have [a bracket](structure.md#brackets) in each inner corner."""
    solid: bool | None = None
    """Whether its frames are [plated right across](structure.md#solid-frames)."""

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if all(getattr(self, key) is None for key in (*Plated.model_fields, "frame_flange", "brackets", "solid")):
            remedy = "Give a thickness, a stiffener, a frame flange, brackets, solid or a material."
            raise InputError("It changes nothing.", remedy)
        return self
