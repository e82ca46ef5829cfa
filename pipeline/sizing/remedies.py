"""For one weld that fails: the few changes that buy most life for their weight, from the rates of its stresses."""

from collections.abc import Iterator, Sequence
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
SPARE = 1  # further proposal, in case one fails its trial
READINGS = (6, 24)  # the least and the most of one weld, whose rates are found
ALIKE = 3.0  # times its life: one that lasts no longer is among them


class Remedy(NamedTuple):
    change: str
    added_t: float
    life_years: float
    lines: str  # for the config, or for the user's deck


class WorstReadings(NamedTuple):
    """Of one weld: those whose rates are found."""

    weld: int
    rows: Array  # rising
    life_of_others: float  # the least


class Change(NamedTuple):
    part: int
    item: Item
    members: Array
    steps: Array  # in the logarithm of each one's size
    added: float  # kg


class Proposal(NamedTuple):
    change: Change
    stress_steps: Array  # (reading,), in the logarithm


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

    def proposals(self, weld: WorstReadings, rates: csr_array) -> list[Proposal]:
        """The best few, by the `rates` (reading, member)."""
        if self.division is None:
            return []
        lives, changes = self.lives(weld.rows), self._changes
        stress_steps = (rates @ self._steps).toarray().T
        rough = np.log((lives * np.exp(-3 * stress_steps)).min(axis=1) / lives.min())
        added = np.maximum([each.added for each in changes], 1e-3)
        worth = np.where(rough > np.log(WORTHWHILE) / 2, rough / added, 0)
        best = np.argsort(-worth)[: min(CANDIDATES, (worth > 0).sum())].tolist()
        found = [each for _, each in self._ranked(weld, [Proposal(changes[at], stress_steps[at]) for at in best])]
        inserts = [each.change.part for each in found if self.sizes.parts[each.change.part].parent != NO_PART]
        return [each for each in found if each.change.part not in inserts[MOST_INSERTS:]][: MOST_CHANGES + SPARE]

    def of_scantlings(self, weld: WorstReadings, proposals: Sequence[Proposal]) -> Iterator[Remedy]:
        for life, (change, _) in self._ranked(weld, proposals)[:MOST_CHANGES]:
            assert self.division
            part = self.sizes.parts[change.part]
            words = f"{part.key.replace('_', ' ')} {change.item}: {part.name}"
            yield Remedy(words, change.added / 1000, life, self.division.lines_for(change.part, change.item))

    def worst_readings(self, weld: int) -> WorstReadings:
        (rows,) = np.nonzero((self.stress.welds.readings.weld == weld) & self.stress.rules.is_assessed)
        lives = self.lives(rows)
        order, count = np.argsort(lives), int(np.clip((lives < ALIKE * lives.min()).sum(), *READINGS))
        return WorstReadings(weld, np.sort(rows[order[:count]]), float(lives[order[count:]].min(initial=np.inf)))

    def _ranked(self, weld: WorstReadings, proposals: Sequence[Proposal]) -> list[tuple[float, Proposal]]:
        """Those that are worthwhile, with their lives, from that which buys most for its weight."""
        now = self.lives(weld.rows).min()
        lives = [
            min(float(self.lives(weld.rows, np.exp(each.stress_steps)).min()), weld.life_of_others)
            for each in proposals
        ]
        found = [(life, each) for life, each in zip(lives, proposals, strict=True) if life > WORTHWHILE * now]
        return sorted(found, key=lambda pair: -np.log(pair[0] / now) / max(pair[1].change.added, 1e-3))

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
