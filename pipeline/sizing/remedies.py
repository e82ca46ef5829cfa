"""For one weld that fails: the few changes that buy most life for their weight, from the rates of its stresses."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.assess.weld_damage import WeldStress
from hullfatigue.config import scantlings as keys
from hullfatigue.config.values import MM
from hullfatigue.config.writer import as_yaml
from hullfatigue.fatigue.connections import connection_name, end_factors
from hullfatigue.fem.welds.readings import Method
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.zones import Zone
from hullfatigue.meshes.welds.finding import Kind
from hullfatigue.meshes.welds.resizing import member_sizes
from hullfatigue.meshes.welds.sections import Sections
from hullfatigue.sizing import stock
from hullfatigue.sizing.fatigue_limits import by_curve
from hullfatigue.sizing.parts import FRAME_FLANGE, NO_PART, THICKNESS, Division, Sizes
from hullfatigue.sizing.stock import Item

LARGER, LARGER_INSERT = 1.2, 1.4  # the least ratio of sizes that is proposed
WORTHWHILE = 1.15  # the least ratio of lives
MOST_CHANGES, MOST_INSERTS = 3, 2
CANDIDATES = 12  # whose lives are worked out in full


class Remedy(NamedTuple):
    change: str
    added_t: float
    life_years: float
    lines: str  # for the config, or for the user's deck


class Change(NamedTuple):
    part: int
    item: Item
    members: Array
    steps: Array  # in the logarithm of each one's size
    added: float  # kg


@dataclass(frozen=True, eq=False)
class Remedies:
    stress: WeldStress
    division: Division | None
    sizes: Sizes
    sections: Sections

    def lives(self, rows: Array, factors: Array | float = 1.0) -> Array:
        """In years, of some rising readings whose stresses have changed by some factors."""
        lives = np.zeros(len(rows))
        for alike in by_curve(self.stress, rows):
            assessment, at = self.stress.assessment(alike), np.searchsorted(rows, alike)
            scaled = assessment.stress * np.broadcast_to(factors, len(rows))[at, None, None, None, None]
            lives[at] = replace(assessment, stress=scaled).lives()[1]
        return lives

    def of_scantlings(self, rows: Array, rates: csr_array, others: float) -> Iterator[Remedy]:
        """`rates` (row, member) are those of the weld's worst readings, and `others` is the least life of the rest."""
        if self.division is None:
            return
        lives, changes = self.lives(rows), self._changes
        stress_steps = (rates @ self._steps).toarray().T
        rough = np.log((lives * np.exp(-3 * stress_steps)).min(axis=1) / lives.min())
        added = np.maximum([each.added for each in changes], 1e-3)
        worth = np.where(rough > np.log(WORTHWHILE) / 2, rough / added, 0)
        found = [
            (min(self.lives(rows, np.exp(stress_steps[at])).min(), others), changes[at])
            for at in np.argsort(-worth)[: min(CANDIDATES, (worth > 0).sum())].tolist()
        ]
        found = [each for each in found if each[0] > WORTHWHILE * lives.min()]
        found.sort(key=lambda each: -np.log(each[0] / lives.min()) / max(each[1].added, 1e-3))
        inserts = [change.part for _, change in found if self.sizes.parts[change.part].parent != NO_PART]
        for life, change in [each for each in found if each[1].part not in inserts[MOST_INSERTS:]][:MOST_CHANGES]:
            part = self.sizes.parts[change.part]
            words = f"{part.key.replace('_', ' ')} {change.item}: {part.name}"
            yield Remedy(words, change.added / 1000, float(life), self.division.lines_for(change.part, change.item))

    def of_connection(
        self, row: int, connections: tuple[int, ...], attachment: float, group: Array
    ) -> Iterator[Remedy]:
        """The cheapest that is better, for a stiffener's end and for the points (n, 3) of its group."""
        stress, rules = self.stress, self.stress.rules
        if stress.welds.readings.method[row] != Method.AXIAL:
            return
        own = end_factors(int(rules.connection[row]), attachment)
        for connection in [each for each in connections if sum(end_factors(each, attachment)) < sum(own)][:1]:
            factor = rules.factor.copy()
            factor[row : row + 2] *= np.divide(end_factors(connection, attachment), own)
            life = replace(self, stress=replace(stress, rules=replace(rules, factor=factor))).lives(np.array([row]))
            x = [float(np.floor(10 * group[:, 0].min() - 1) / 10), float(np.ceil(10 * group[:, 0].max() + 1) / 10)]
            name, zone = connection_name(connection), Zone(stress.welds.zone[row]).name.lower()
            entry = {"kind": str(Kind.STIFFENER_END), "zone": zone, "x": x, "connection": name}
            yield Remedy(f"connection {name}", 0.0, float(life[0]), as_yaml({"welds": {"zones": [entry]}}))

    @cached_property
    def _changes(self) -> list[Change]:
        """One for each part that can be made larger. A plate's takes in the places where it has no insert yet."""
        sizes, found = self.sizes, []
        now, own, with_inserts = member_sizes(sizes.mesh), sizes.owners, sizes.plates[sizes.owners]
        for at, part in enumerate(sizes.parts):
            (members,) = np.nonzero((with_inserts if part.parent == NO_PART else own) == at)
            if len(members) and (item := self._larger(at, members)):
                steps = np.log(item.size / now[members])
                found.append(Change(at, item, members, steps, float(sizes.member_masses[members] @ np.expm1(steps))))
        return found

    @cached_property
    def _steps(self) -> csr_array:
        """(member, change)."""
        members, steps = (np.concatenate([np.empty(0, int), *(each[at] for each in self._changes)]) for at in (2, 3))
        change = np.arange(len(self._changes)).repeat([len(each.members) for each in self._changes])
        return csr_array((steps, (members, change)), (len(self.sizes.owners), len(self._changes)))

    def _larger(self, at: int, members: Array) -> Item | None:
        """From stock; but a built-up profile keeps its shape, since the rates know no other."""
        part, mesh = self.sizes.parts[at], self.sizes.mesh
        largest = members[member_sizes(mesh)[members].argmax()]
        size, beam = member_sizes(mesh)[largest], largest - len(mesh.shells)
        if part.key == THICKNESS or mesh.beam_asymmetry[beam] or part.stock.index(np.log(size)) is not None:
            return next(
                iter(part.stock.within(size * (LARGER if part.parent == NO_PART else LARGER_INSERT), np.inf).items),
                None,
            )
        height, web, width, flange = (np.sqrt(LARGER) * self.sections.sizes[beam] / MM).round(1).tolist()
        if not self.sections.is_known[beam] or (self.sections.root[beam] < 0 and height):
            return None
        own_flange = keys.Flange.model_construct(width=width, thickness=flange) if width else None
        if part.key == FRAME_FLANGE:
            return stock.flanges([own_flange]).items[0] if own_flange else None
        return stock.profile_item(keys.Profile.model_construct(height=height, thickness=web, flange=own_flange))
