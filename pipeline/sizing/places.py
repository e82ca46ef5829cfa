"""Where a parametric ship's plating may change: in blocks along it, in strakes, and in inserts at its joints."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from hullfatigue.config.design import Choice
from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.structure.arrangement import ANYWHERE, Span
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.layout import Station, stations
from hullfatigue.meshes.structure.scantlings import Scantlings
from hullfatigue.meshes.structure.zones import TRANSVERSE, Zone, kind_of
from hullfatigue.meshes.welds.continuity import linked_groups

CLEAR = 0.02  # m: a cut lies so far beyond a deck or a transom
SHELL = (Zone.BOTTOM, Zone.SIDE, Zone.SIDE_HULL)
WALLS = (Zone.LONGITUDINAL_BULKHEAD, Zone.GIRDER)
IN_ONE_STRAKE = (Zone.BOTTOM, Zone.INNER_BOTTOM, Zone.HAUNCH, Zone.COAMING)


class Place(NamedTuple):
    """The ranges of an entry of `structure.plating`."""

    kind: Zone
    x: Span = ANYWHERE
    y: Span = ANYWHERE
    z: Span = ANYWHERE

    def holds(self, points: Array) -> Array:
        return self.x.holds(points[:, 0]) & self.y.holds(points[:, 1]) & self.z.holds(points[:, 2])

    @property
    def keys(self) -> dict[str, Any]:
        ranges = {
            axis: [float(each.low), float(each.high)]
            for axis, each in zip("xyz", self[1:], strict=True)
            if each != ANYWHERE
        }
        return {"zone": self.kind.name.lower(), **ranges}

    def __str__(self) -> str:
        ranges = (f"{axis} {low:z.1f} to {high:z.1f}" for axis, (low, high) in list(self.keys.items())[1:])
        return ", ".join([self.kind.name.lower().replace("_", " "), *ranges])


def middles(mesh: FEMesh) -> Array:
    """(member, 3), at which a member takes its scantlings."""
    return np.vstack([geometry.corner_means(mesh.corners), mesh.nodes[mesh.beams].mean(axis=1)])


def member_kinds(mesh: FEMesh) -> Array:
    return kind_of(np.r_[mesh.zone, mesh.beam_zone])


@dataclass(frozen=True, eq=False)
class Cuts:
    """They follow frames and decks, so that no stiffener or flange changes its section between supports."""

    ship: Ship
    scantlings: Scantlings
    half: FEMesh
    block_length: float
    choices: Sequence[tuple[set[Zone], Choice]]  # the user's, with the kinds of plating that each takes

    def places(self, kind: Zone, points: Array, whole_rings: bool = False) -> Iterator[Place]:
        """Those that hold any of the points. With `whole_rings`, the frames are not cut at the waterline."""
        levels = [] if kind in IN_ONE_STRAKE else [*self._decks, *[CLEAR] * (not whole_rings)]
        for z in _spans(levels + self._given(kind, "z"), points[:, 2]):
            in_strake = points[z.holds(points[:, 2])]
            for x in _spans(self._along(kind, z) + self._given(kind, "x"), in_strake[:, 0]):
                in_block = in_strake[x.holds(in_strake[:, 0])]
                across = self._across(kind, in_block) + self._given(kind, "y")
                yield from (Place(kind, x, y, z) for y in _spans(across, in_block[:, 1]))

    def _given(self, kind: Zone, axis: str) -> list[float]:
        return [end for kinds, choice in self.choices if kind in kinds for end in getattr(choice, axis) or ()]

    @cached_property
    def _decks(self) -> list[float]:
        members, box = self.scantlings.arrangement, self.ship.cross_deck
        levels = [deck.z for deck in members.decks if deck.z is not None] + [each.z.high for each in members.blocks]
        return [level + CLEAR for level in (*levels, *([box.wet_deck] if box else ()))]

    @cached_property
    def _blocks(self) -> list[float]:
        """The frames at which blocks meet: not at a bulkhead, whose joints would then have a change of section too."""
        planes, (aft, fore) = stations(self.ship, self.ship.main, self.scantlings), self.ship.main.ends
        count = max(1, round((fore - aft) / self.block_length))
        x, is_bulkhead = planes.frames[1:-1], planes.kind[planes.kind != Station.PLAIN][1:-1] != Station.FRAME
        wanted = np.linspace(aft, fore, count + 1)[1:-1] if len(x) else ()
        return sorted({float(x[(np.abs(x - each) + is_bulkhead * self.block_length / 2).argmin()]) for each in wanted})

    def _along(self, kind: Zone, strake: Span) -> list[float]:
        half, spacing = self.half, self.scantlings.frame_spacing
        if kind == Zone.BULKHEAD:
            x = np.unique(middles(half)[member_kinds(half) == kind, 0])
            return ((x[:-1] + x[1:]) / 2)[np.diff(x) > spacing].tolist()
        if kind == Zone.WEB_FRAME:
            return [each + spacing / 2 for each in self._blocks]
        own = half.shells[(kind_of(half.zone) == kind) & strake.holds(half.corners[..., 2].mean(axis=1))]
        on_frames = half.nodes[np.intersect1d(own, half.shells[np.isin(kind_of(half.zone), TRANSVERSE)]), 0]
        cuts = [hull.ends[0] + CLEAR for hull in self.ship.hulls] if kind in SHELL[1:] else []  # behind a transom
        for block in self._blocks if len(on_frames) else ():
            nearest = on_frames[np.abs(on_frames - block).argmin()]
            frame = on_frames[np.abs(on_frames - nearest) < 0.75 * spacing]
            if abs(nearest - block) < spacing and np.ptp(frame) < self.scantlings.stiffener_spacing / 2:
                cuts.append(float(frame.min() + frame.max()) / 2)  # a frame that leans more cannot be followed
        return cuts

    def _across(self, kind: Zone, points: Array) -> list[float]:
        """Between walls; and at both ends of a cross-deck, or below it, between the hulls."""
        ship, x = self.ship, np.array(points[:, 0].mean())
        if kind in WALLS:
            y = np.unique([wall.y for wall in self.scantlings.arrangement.walls if wall.y is not None])
            return ((y[:-1] + y[1:]) / 2).tolist()
        if not ship.cross_deck or kind in SHELL:
            return []
        x = np.clip(x, ship.cross_deck.aft, ship.cross_deck.fore)
        ends = [float(side(x, np.array(ship.deck))[1]) for side in (ship.root, ship.tip)]
        is_below = points[:, 2].max() < ship.cross_deck.wet_deck - CLEAR
        is_beside = Span(ship.cross_deck.aft, ship.cross_deck.fore).holds(points[:, 0]).any()
        return [] if not is_beside else [sum(ends) / 2] if is_below else ends


def _spans(cuts: Sequence[float], values: Array) -> list[Span]:
    """Between the cuts that divide some values, and out to the ends of those. None is empty."""
    ends = float(np.floor(10 * values.min() - 0.1) / 10), float(np.ceil(10 * values.max() + 0.1) / 10)
    within = sorted({round(each, 2) for each in cuts if ends[0] < round(each, 2) < ends[1]})
    spans = (Span(*each) for each in pairwise([ends[0], *within, ends[1]]))
    return [span for span in spans if span.holds(values).any()]


def inserts(half: FEMesh, joints: Array, plate: Array) -> Iterator[tuple[Place, Array]]:
    """Each with its shells: those of one plate that touch a joint. Any that would overlap are one.

    `plate` (shell,) numbers the places that hold them, and is negative where there are to be none.
    """
    centres, at_joints = geometry.corner_means(half.corners), geometry.incidence(half.shells, len(half.nodes))[joints]
    joint, shell = at_joints.nonzero()
    for own in np.unique(plate[shell][plate[shell] >= 0]):
        (shells,) = np.nonzero(plate == own)
        kind, is_own = Zone(kind_of(half.zone[shells[0]])), plate[shell] == own
        first, second = np.searchsorted(shells, shell[is_own]), len(shells) + joint[is_own]
        while True:
            group = linked_groups(len(shells) + len(joints), first, second)
            members = [np.flatnonzero(group[: len(shells)] == each) for each in np.unique(group[first])]
            places = [around(kind, centres[shells[each]]) for each in members]
            held = [np.flatnonzero(each.holds(centres[shells])) for each in places]
            if sum(map(len, held)) == sum(map(len, members)):
                break
            first = np.concatenate([first, *held])
            second = np.concatenate([second, *(np.full(len(a), b[0]) for a, b in zip(held, members, strict=True))])
        yield from zip(places, (shells[each] for each in members), strict=True)


def around(kind: Zone, points: Array) -> Place:
    low, high = np.floor(100 * points.min(axis=0) - 0.1) / 100, np.ceil(100 * points.max(axis=0) + 0.1) / 100
    return Place(kind, *(Span(float(a) + 0.0, float(b) + 0.0) for a, b in zip(low, high, strict=True)))
