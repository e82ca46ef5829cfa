"""A parametric ship as parts, and those as lines of its config."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from hullfatigue.config.design import Choice, Design
from hullfatigue.config.reader import overridden, value_at
from hullfatigue.config.schema import Config
from hullfatigue.config.structure import Structure
from hullfatigue.config.writer import as_yaml
from hullfatigue.errors import InputError, under
from hullfatigue.fem.material import Material
from hullfatigue.meshes.geometry import COINCIDENT, Array
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.structure.arrangement import ANYWHERE, Span
from hullfatigue.meshes.structure.builder import whole_structure
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.grades import Grade
from hullfatigue.meshes.structure.scantlings import Strake
from hullfatigue.meshes.structure.zones import Role, Zone, kind_of
from hullfatigue.meshes.welds.finding import Welds
from hullfatigue.ships.any_ship import AnyShip
from hullfatigue.ships.arrangement import part_numbers
from hullfatigue.ships.scantlings import named_zones, parametric_structure
from hullfatigue.ships.utilisation import UNSTIFFENED, rule_check
from hullfatigue.sizing import stock
from hullfatigue.sizing.limits import Limits
from hullfatigue.sizing.parts import FRAME_FLANGE, NO_PART, STIFFENER, THICKNESS, Part, Sizes, chosen, grouped
from hullfatigue.sizing.places import Cuts, Place, inserts, member_kinds, middles
from hullfatigue.sizing.rule_limits import rule_limits
from hullfatigue.sizing.stock import Item, Stock

BLOCKS = 10  # along the ship, by default
DEEPEST_STIFFENER = 0.75  # of the frames that it passes through
DEEPEST_GIRDER = 2.0  # likewise, a girder, a bulkhead's web, or a stiffener on a bulkhead that has no webs
PLATING = -1  # in place of a Role


class Line(NamedTuple):
    """Of the config. It has no place if its key is the whole structure's."""

    place: Place | None
    part: int


@dataclass(frozen=True, eq=False)
class Patches:
    parts: list[Part]
    lines: list[Line]  # a later one goes over an earlier one
    half: FEMesh
    of_half: Array  # (member,): the part of each
    stiffener_of: Array  # (shell,): the part that has its stiffeners
    grades: Sequence[Grade]

    @classmethod
    def of(cls, ship: Ship, structure: Structure, keys: Design) -> "Patches":
        scantlings, half = parametric_structure(structure, ship)
        covered = _covered(keys.parts, structure, half)
        kinds, points, roles = member_kinds(half), middles(half), _roles(half)
        choices = [(set(map(Zone, kinds[each])), choice) for each, choice in zip(covered, keys.parts, strict=True)]
        cuts = Cuts(ship, scantlings, half, keys.block_length or ship.main.form.length / BLOCKS, choices)

        # Each member goes to the last place that holds it.
        found = list(_places(cuts, kinds, points, roles))
        line_of, stiffener_of = np.full(len(kinds), -1), np.full(len(half.shells), -1)
        for number, (place, role) in enumerate(found):
            inside = (kinds == place.kind) & place.holds(points) if place else np.ones(len(kinds), bool)
            line_of[inside & (roles == role)] = number
            stiffener_of[inside[: len(half.shells)] & (role == Role.STIFFENER)] = number

        stocks = _Stocks(keys, structure)
        parts, numbers = grouped([
            chosen(stocks.part(place, role), keys, covered[:, line_of == number].mean(axis=1) > 0.5)
            if number in line_of else None
            for number, (place, role) in enumerate(found)
        ])  # fmt: skip
        numbers = _with_nearest_stiffeners(numbers, found, line_of, stiffener_of, points)
        lines = [Line(place, int(part)) for (place, _), part in zip(found, numbers, strict=True) if part != NO_PART]
        numbers = np.append(numbers, NO_PART)
        patches = cls(parts, lines, half, numbers[line_of], numbers[stiffener_of], scantlings.grades)
        if keys.largest_insert > 1:
            patches._add_inserts(np.where(patches.of_half == NO_PART, -1, line_of)[: len(half.shells)])
        return patches

    def owners(self, mesh: FEMesh) -> Array:
        """Each has that of the nearest like member of the coarse port half."""

        def described(each: FEMesh) -> Array:
            x, y, z = middles(each).T
            return np.column_stack([x, np.abs(y), z, 1e3 * np.r_[each.zone, each.beam_zone], 1e3 * _roles(each)])

        distance, nearest = cKDTree(described(self.half)).query(described(mesh))
        return np.where(distance < 1e2, self.of_half[nearest], NO_PART)

    def sized(self, data: Mapping[str, Any], items: Sequence[Item]) -> dict[str, Any]:
        """An insert that is no thicker than its plate is left out."""
        entries: list[dict[str, Any]] = []
        for place, number in self.lines:
            part, value = self.parts[number], items[number].value
            if place is None:
                data = overridden(data, ["structure", part.key], value, ())[0]
            elif entries and part.key not in entries[-1] and place.keys.items() <= entries[-1].items():
                entries[-1][part.key] = value
            elif part.parent == NO_PART or items[number] != items[part.parent]:
                entries.append(place.keys | {part.key: value})
        return with_plating(data, entries)

    def lines_for(self, part: int, item: Item) -> str:
        keys, places = {self.parts[part].key: item.value}, [place for place, own in self.lines if own == part and place]
        return as_yaml({"structure": {"plating": [each.keys | keys for each in places]} if places else keys})

    def yield_strengths(self, material: Material) -> Array:
        return np.array([each.design_strength for each in self.grades])

    def rule_limits(self, config: Config, hull: AnyShip, sizes: Sizes) -> Limits:
        check = rule_check(config, hull)
        assert check
        return rule_limits(check, self.of_half, self.stiffener_of, sizes)

    def _add_inserts(self, plate: Array) -> None:
        whole = whole_structure(self.half)
        joints = whole.nodes[Welds.of(whole).joints.node]
        nodes = cKDTree(self.half.nodes).query(joints[joints[:, 1] > -COINCIDENT])[1]
        for place, shells in inserts(self.half, nodes, plate):
            parent = int(self.of_half[shells[0]])
            if len(shells) < (self.of_half == parent).sum():
                self.of_half[shells] = len(self.parts)
                self.lines.append(Line(place, len(self.parts)))
                self.parts.append(replace(self.parts[parent], name=f"insert in {place}", parent=parent))
            else:
                self.parts[parent] = replace(self.parts[parent], is_all_inserts=True)


def with_plating(data: Mapping[str, Any], entries: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """After those that `structure.plating` has."""
    return overridden(data, ["structure", "plating"], [*(value_at(data, "structure", "plating") or ()), *entries], ())[
        0
    ]


def _roles(mesh: FEMesh) -> Array:
    return np.r_[np.full(len(mesh.shells), PLATING), mesh.beam_role]


def _places(cuts: Cuts, kinds: Array, points: Array, roles: Array) -> Iterator[tuple[Place | None, int]]:
    for kind in map(Zone, np.unique(kinds)):
        is_flange = roles == Role.FRAME_FLANGE
        if (is_plated := (kinds == kind) & ~is_flange).any():
            yield from (
                (place, role) for place in cuts.places(kind, points[is_plated]) for role in (PLATING, Role.STIFFENER)
            )
        if (is_flange := is_flange & (kinds == kind)).any():
            yield from ((place, Role.FRAME_FLANGE) for place in cuts.places(kind, points[is_flange], whole_rings=True))
    yield from ((None, role) for role in (Role.CENTRE_GIRDER, Role.BULKHEAD_WEBS))


def _with_nearest_stiffeners(
    numbers: Array, found: Sequence[tuple[Place | None, int]], line_of: Array, stiffener_of: Array, points: Array
) -> Array:
    """Plating with no stiffeners of its own zone, as on a transom, is checked by the rules with those nearest to it."""
    numbers, is_stiffener = numbers.copy(), np.array([role == Role.STIFFENER for _, role in found])
    (beams,) = np.nonzero(is_stiffener[line_of])
    tree = cKDTree(points[beams])
    for number in np.setdiff1d(stiffener_of[stiffener_of >= 0], line_of).tolist() if len(beams) else ():
        place = found[number][0]
        if place and place.kind not in UNSTIFFENED:
            nearest = line_of[beams[tree.query(points[np.flatnonzero(stiffener_of == number)])[1]]]
            numbers[number] = numbers[np.bincount(nearest).argmax()]
    return numbers


def _covered(choices: Sequence[Choice], structure: Structure, half: FEMesh) -> Array:
    """(choice, member)."""
    zones, points = np.r_[half.zone, half.beam_zone], middles(half)
    covered = np.zeros((len(choices), len(zones)), bool)
    for index, choice in enumerate(choices):
        with under("design", "parts", index):
            if choice.cards:
                raise InputError("Only your own model has cards.", "Give a zone and ranges.", ("cards",))
            with under("zone"):
                kinds, parts = named_zones(choice.zone, part_numbers(structure))
            x, y, z = (Span(*each) if each else ANYWHERE for each in (choice.x, choice.y, choice.z))
            covered[index] = Strake(kinds, parts, x, y, z).covers(zones, points)
            if not covered[index].any():
                raise InputError("No element of that zone is within these ranges.", "Check the zone and the ranges.")
    return covered


class _Stocks:
    def __init__(self, keys: Design, structure: Structure) -> None:
        self._web, self._has_webs = structure.web_depth, bool(structure.bulkhead_webs)
        self._plates, self._profiles = stock.plates(keys.thicknesses), stock.profiles(keys.profiles)
        self._flanges, self._tees = stock.flanges(keys.frame_flanges), stock.tees()

    def part(self, place: Place | None, role: int) -> Part:
        if place is None:
            key = Role(role).name.lower()
            least = self._web if role == Role.BULKHEAD_WEBS else self._web / 2
            return Part("the whole ship", key, self._tees.of_heights(least, DEEPEST_GIRDER * self._web))
        if role == Role.STIFFENER:
            return Part(str(place), STIFFENER, self._stiffeners(place.kind))
        return Part(str(place), *((THICKNESS, self._plates) if role == PLATING else (FRAME_FLANGE, self._flanges)))

    def _stiffeners(self, kind: Zone) -> Stock:
        is_free = kind_of(kind) == Zone.BULKHEAD and not self._has_webs
        return self._profiles.of_heights(0, (DEEPEST_GIRDER if is_free else DEEPEST_STIFFENER) * self._web)
