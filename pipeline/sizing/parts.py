"""The choices that a design makes: each part has one thickness or one profile, from its own stock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.config.design import Choice, Design
from hullfatigue.config.schema import Config
from hullfatigue.config.values import MM
from hullfatigue.errors import InputError
from hullfatigue.fem.material import Material
from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.beam_geometry import beam_geometry
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.resizing import IN_PROPORTION, member_sizes
from hullfatigue.ships.any_ship import AnyShip
from hullfatigue.sizing.limits import Limits
from hullfatigue.sizing.stock import Item, Stock, profiles

NO_PART = -1
THICKNESS, STIFFENER, FRAME_FLANGE = "thickness", "stiffener", "frame_flange"


@dataclass(frozen=True)
class Part:
    name: str
    key: str  # of the config
    stock: Stock
    parent: int = NO_PART  # of an insert: the plate that it lies in
    group: int | None = None  # the entry of `design.parts` that ties it to others
    is_all_inserts: bool = False  # of a plate that its inserts would fill; it stands for the last of them


class Division(Protocol):
    """A structure, divided into parts."""

    @property
    def parts(self) -> Sequence[Part]: ...

    def owners(self, mesh: FEMesh) -> Array:
        """(member,): the part of each shell and beam of the ship's model, or NO_PART."""

    def sized(self, data: Mapping[str, Any], items: Sequence[Item]) -> dict[str, Any]:
        """A config's data, with an item for each part."""

    def lines_for(self, part: int, item: Item) -> str:
        """What a user must write, to give one part an item."""

    def yield_strengths(self, material: Material) -> Array:
        """MPa, by row of the model's materials."""

    def rule_limits(self, config: Config, hull: AnyShip, sizes: "Sizes") -> Limits:
        """Of the structure as that config has it."""


def chosen(part: Part, keys: Design, applies: Sequence[bool]) -> Part | None:
    """With the user's choices, of those in `design.parts` that apply to it. None if it is fixed."""
    found: Part | None = part
    for index, choice in enumerate(keys.parts):
        if applies[index]:
            found = _with_choice(found, part, choice, index)
    return found


def _with_choice(so_far: Part | None, part: Part, choice: Choice, index: int) -> Part | None:
    if {"all", part.key} & set(choice.fixed):
        return None
    if choice.thickness and part.key == THICKNESS:
        so_far = replace(so_far or part, stock=part.stock.within(*(MM * each for each in choice.thickness)))
        if not so_far.stock.items:
            remedy = "Widen it, or add to design.thicknesses."
            raise InputError("No plate in stock is within this range.", remedy, ("design", "parts", index, "thickness"))
    if choice.profiles and part.key == STIFFENER:
        so_far = replace(so_far or part, stock=profiles(choice.profiles))
    return replace(so_far, group=index) if so_far and choice.together else so_far


def grouped(parts: Sequence[Part | None]) -> tuple[list[Part], Array]:
    """With each group as one part, and the new number of each. One that is fixed has none."""
    kept: list[Part] = []
    groups: dict[tuple[int, str], int] = {}
    numbers = np.full(len(parts), NO_PART)
    for at, part in enumerate(parts):
        if part is None:
            continue
        numbers[at] = len(kept) if part.group is None else groups.setdefault((part.group, part.key), len(kept))
        if numbers[at] == len(kept):
            kept.append(part if part.group is None else replace(part, name=f"design.parts[{part.group}]"))
            continue
        shared = Stock(tuple(each for each in kept[numbers[at]].stock.items if each in part.stock.items))
        if not shared.items:
            place = ("design", "parts", part.group or 0, "together")
            raise InputError(f"No {part.key} is allowed in all of these parts.", "Widen their bounds.", place)
        kept[numbers[at]] = replace(kept[numbers[at]], stock=shared)
    return kept, numbers


@dataclass(frozen=True, eq=False)
class Sizes:
    """The parts, as one model has them."""

    parts: Sequence[Part]
    owners: Array  # (member,)
    mesh: FEMesh
    material: Material

    @cached_property
    def sums(self) -> csr_array:
        """(member, part)."""
        return sums_by_part(self.owners, len(self.parts))

    @cached_property
    def member_masses(self) -> Array:
        mesh = self.mesh
        density = self.material[np.r_[mesh.shell_material, mesh.beam_material]].density
        return density * member_sizes(mesh) * np.r_[geometry.areas(mesh.corners), beam_geometry(mesh).length]

    @cached_property
    def masses(self) -> Array:
        """(part,), kg."""
        return self.member_masses @ self.sums

    @cached_property
    def logs(self) -> Array:
        """(part,): of its size; of their mean, if its members differ."""
        weights = self.member_masses + 1e-9
        logs = np.log(np.maximum(member_sizes(self.mesh), 1e-12))
        return (weights * logs) @ self.sums / (weights @ self.sums)

    @cached_property
    def plates(self) -> Array:
        """The number of each part, or of the plate that it is an insert in. NO_PART gives NO_PART."""
        return np.array(
            [*(at if each.parent == NO_PART else each.parent for at, each in enumerate(self.parts)), NO_PART]
        )

    @cached_property
    def growth(self) -> Array:
        """(beam, 4): as in `size_ratios`."""
        by_part = [
            IN_PROPORTION if part.key == THICKNESS else part.stock.growth(log)
            for part, log in zip(self.parts, self.logs, strict=True)
        ]
        return np.array([*by_part, IN_PROPORTION])[self.owners[len(self.mesh.shells) :]]


def sums_by_part(owners: Array, count: int) -> csr_array:
    (members,) = np.nonzero(owners != NO_PART)
    return csr_array((np.ones(len(members)), (members, owners[members])), (len(owners), count))
