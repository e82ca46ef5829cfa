"""The `hot_spots` and `screening` sections."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hullfatigue.config.base import Section
from hullfatigue.config.values import Name, Size, Thickness, Vector, choice
from hullfatigue.errors import InputError
from hullfatigue.meshes.details.gussets import EDGE_PLACES
from hullfatigue.meshes.details.joints import HATCH_CORNER, JOINTS


class Insert(Section):
    thickness: Thickness
    """mm, net, in place of the plate whose stress is read."""
    size: Size
    """m across, centred on the hot spot."""


class Gusset(Section):
    size: Size
    """m, the length of each leg, to the nearest node of the coarse mesh."""
    thickness: Thickness | None = None
    """mm, net. By default, that of the plate that is read."""
    towards: Vector | None = None
    """The direction of its other leg. It is not needed at a named joint."""


class HotSpot(Section):
    name: Name
    """As it appears in results."""
    joint: Annotated[str, choice(JOINTS)] | None = None
    """Where it sits on a parametric ship: see the table of joints. Give this, or `node` or `point`."""
    plate: Annotated[str, choice(("deck", "wet_deck", "shell"))] | None = None
    """The plate whose stress is read. By default, the joint's first."""
    bulkhead: int | None = None
    """Counted from aft, from 1, between the ends of the cross-deck (of the hull, for a monohull's joints).
    By default, the middle one."""
    side: Annotated[str, choice(("port", "starboard"))] = "port"
    """`port` or `starboard`."""
    node: int | None = None
    """A GRID of your deck."""
    point: Vector | None = None
    """The nearest node is taken. Points and directions are in your deck's own axes and unit, or else the ship's."""
    direction: Vector | None = None
    """From the node or point along a line of the mesh, away from the weld."""
    normal: Vector | None = None
    """Of the plate that is read, if several meet on that line."""
    element: int | None = None
    """Or the id of a shell of that plate, beside the line."""
    sub_model: bool = False
    """Read it in a [sub-model](welds.md#joints), with its stiffeners as shells, and leave the ship's mesh coarse."""
    insert: Insert | None = None
    """An insert plate: thicker plating around the hot spot."""
    bracket: Gusset | None = None
    """A triangular plate in the corner, with one leg along the hot spot's line. The hot spot moves to its toe."""
    radius: Gusset | None = None
    """The same with a curved free edge, which rounds the corner."""

    @property
    def names(self) -> list[str]:
        """Its own, and those of the other places that a bracket or a radius has."""
        if self.joint == HATCH_CORNER:
            return [f"{self.name} edge {number + 1}" for number in range(len(EDGE_PLACES[True]))]
        if not (self.bracket or self.radius):
            return [self.name]
        count = len(EDGE_PLACES[self.radius is not None])
        edges = [f"edge {number + 1}" if count > 1 else "edge" for number in range(count)]
        return [self.name, *(f"{self.name} {place}" for place in ("corner", "other toe", *edges))]

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if sum(each is not None for each in (self.joint, self.node, self.point)) != 1:
            raise InputError("A hot spot needs one place.", "Give one of joint, node and point.")
        own = ("direction", "normal", "element") if self.joint else ("plate", "bulkhead", "side")
        for key in sorted(key for key in self.model_fields_set.intersection(own) if getattr(self, key) is not None):
            raise InputError(
                f"It does not go with {'a joint' if self.joint else 'a node or point'}.", "Remove it.", (key,)
            )
        if not (self.joint or any(self.direction or ())):
            raise InputError("This value is missing, or zero.", "Give it, away from the weld.", ("direction",))
        if self.joint == HATCH_CORNER and (self.bracket or self.insert):
            raise InputError("A hatch corner is rounded.", "Give a `radius`, with its size and thickness, or nothing.")
        if self.sub_model and (self.insert or self.bracket or self.radius or self.joint == HATCH_CORNER):
            raise InputError(
                "An insert, a bracket or a radius is built into the ship's own mesh.", "Remove this.", ("sub_model",)
            )
        if self.bracket and self.radius:
            raise InputError("A corner has room for one plate.", "Give a bracket or a radius.", ("radius",))
        return self


class Screening(Section):
    locations: Annotated[int, Field(ge=1, le=500)] = 20
    """How many of the worst places to list."""
    spacing: Size | None = None
    """m, the least distance between them. By default, five elements."""
    refine: Annotated[int, Field(ge=0, le=30)] = 0
    """How many of the worst joints to assess as hot spots, in t × t sub-models. With `hot_spots: auto`, 5."""
