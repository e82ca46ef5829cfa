"""From the `structure` section to a general arrangement, refusing parts that lie outside the ship."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullfatigue.config import arrangement as part_keys
from hullfatigue.config.arrangement import MAIN_DECK
from hullfatigue.config.structure import Structure
from hullfatigue.errors import InputError, blame, suggestion, under
from hullfatigue.meshes.geometry import COINCIDENT
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.structure.arrangement import (
    ANYWHERE,
    Arrangement,
    Block,
    Deck,
    SoftEnd,
    Span,
    Strip,
    Wall,
    lower_deck,
)
from hullfatigue.meshes.structure.holds import holds_arrangement
from hullfatigue.meshes.structure.layout import Stations, stations
from hullfatigue.meshes.structure.node_rows import node_rows
from hullfatigue.meshes.structure.scantlings import Bulkhead, Scantlings
from hullfatigue.meshes.structure.superstructure import block_lattice
from hullfatigue.meshes.structure.zones import Zone

SAME_PLACE = 0.011  # m: a height or a station that is given to the centimetre is that of what lies so near


def part_numbers(keys: Structure) -> dict[str, int]:
    """By name, in lower case."""
    return {part.name.lower(): number for number, part in enumerate(keys.parts.values(), 1)}


def deck_height(name: str, keys: Structure, ship: Ship) -> float:
    """Of a deck or a roof."""
    heights = {MAIN_DECK: ship.deck} | {each.name.lower(): each.top for each in keys.superstructure}
    heights |= {"lower deck": lower_deck(ship)} if keys.decks is None else {}
    heights |= {each.name.lower(): _level(each.z, ship) for each in keys.decks or ()}
    if name.lower() not in heights:
        raise InputError(f"There is no deck '{name}'.", suggestion(name, heights))
    return heights[name.lower()]


def listed_bulkheads(keys: Structure, ship: Ship) -> tuple[Bulkhead, ...]:
    """But for those that the ends of the hull and the cross-deck have already."""
    aft, fore = ship.main.ends
    ends = [aft, fore, *((ship.cross_deck.aft, ship.cross_deck.fore) if ship.cross_deck else ())]
    found: list[Bulkhead] = []
    for index, given in enumerate(keys.bulkheads or ()):
        nearest = min([*ends, *(each.x for each in found)], key=lambda x: abs(x - given.x))
        with under("bulkheads", index):
            if abs(nearest - given.x) < SAME_PLACE and nearest in ends and given.top is None:
                continue
            _check_within("x", (given.x,), Span(aft, fore))
            if abs(nearest - given.x) < keys.stiffener_spacing / 2:
                raise InputError(f"Another bulkhead stands at x = {nearest:.2f} m.", "Move or remove this one.")
            _check_within("z", (given.top or 0,), _height(keys, ship))
        found.append(Bulkhead(given.x, ship.deck if given.top is None else given.top))
    return tuple(found)


def laid_out(keys: Structure, ship: Ship, scantlings: Scantlings) -> Arrangement:
    """`scantlings` give the stations."""
    layout = _Layout(keys, ship, scantlings)
    arrangement = layout.unnamed_parts()
    for number, (place, part) in enumerate(keys.parts.items(), 1):
        with under(*place):
            arrangement |= layout.part(part, number)
    layout.check_fit(arrangement)
    return arrangement


@dataclass(frozen=True)
class _Layout:
    keys: Structure
    ship: Ship
    scantlings: Scantlings

    def unnamed_parts(self) -> Arrangement:
        keys, ship = self.keys, self.ship
        if keys.holds:
            with blame():
                return holds_arrangement(ship, self.scantlings)
        lower, main = Arrangement.two_decks(ship).decks
        decks, walls = [lower] * (keys.decks is None) + [main] * keys.main_deck, []
        if keys.inner_bottom:
            with under("inner_bottom"):
                decks.append(Deck(None, Zone.INNER_BOTTOM, self._frames(keys.inner_bottom.x), has_beams=False))
        if keys.inner_side:
            with under("inner_side"):
                walls.append(Wall(None, Zone.INNER_SIDE, self._frames(keys.inner_side.x), bottom=None))
        return Arrangement(tuple(decks), tuple(walls))

    def part(self, part: object, number: int) -> Arrangement:
        if isinstance(part, part_keys.Deck):
            return Arrangement(decks=(self._deck(part, number),))
        if isinstance(part, part_keys.Block):
            return Arrangement(blocks=(self._block(part, number),))
        assert isinstance(part, part_keys.Girder | part_keys.LongitudinalBulkhead)
        _check_within("y", (part.y,), self._breadth, "y")
        if isinstance(part, part_keys.Girder):
            return Arrangement(walls=(self._girder(part, number),))
        _check_within("z", part.z or (), _height(self.keys, self.ship), "z")
        foot = None if self.keys.inner_bottom or self.keys.holds else -np.inf
        bottom, top = part.z or (foot, self.ship.deck)
        zone = Zone.LONGITUDINAL_BULKHEAD.of_part(number)
        return Arrangement(walls=(Wall(part.y, zone, self._frames(part.x), bottom, top, has_webs=True),))

    def check_fit(self, arrangement: Arrangement) -> None:
        """That each block stands on the deck, and that no deck is given where the keel rises through it."""
        whole = replace(self.scantlings, arrangement=arrangement)
        for index, block in enumerate(arrangement.blocks):
            with blame("superstructure", index):
                block_lattice(self.ship, block, whole)
        x = self._stations.frames
        for index, deck in enumerate(self.keys.decks or ()):
            if deck.z < 0 and not deck.stringer:
                with blame("decks", index):
                    rows = node_rows(self.ship, self.ship.main, whole, x)
                level = x[(np.abs(rows.z - deck.z) < COINCIDENT).any(axis=1)]
                if (
                    not len(level)
                    or not Span(level[0], level[-1]).holds(np.clip(self._frames(deck.x), x[0], x[-1])).all()
                ):
                    room = f"Keep its x within {level[0]:.1f} to {level[-1]:.1f} m" if len(level) > 1 else "Raise it"
                    raise InputError(f"The keel rises to '{deck.name}'.", f"{room}.", ("decks", index))

    def _deck(self, keys: part_keys.Deck, number: int) -> Deck:
        z = _level(keys.z, self.ship)
        _check_within("z", (z,), _height(self.keys, self.ship), "z")
        _check_within("y", keys.y[:1] if keys.y else (), Span(-self._breadth.high, self._breadth.high), "y")
        openings = []
        for index, each in enumerate(keys.openings):
            with under("openings", index):
                openings.append((self._frames(each.x), Span(*each.y) if each.y else ANYWHERE))
        x, y = self._frames(keys.x), Span(*keys.y) if keys.y else ANYWHERE
        if keys.stringer:
            return Deck(z, Zone.STRINGER.of_part(number), x, y, tuple(openings), Strip.OUTER, has_beams=False)
        above = Zone.DECK if z == self.ship.deck else Zone.SUPERSTRUCTURE_DECK
        return Deck(z, (Zone.LOWER_DECK if z < self.ship.deck else above).of_part(number), x, y, tuple(openings))

    def _girder(self, keys: part_keys.Girder, number: int) -> Wall:
        bottom, top = -np.inf, None
        if keys.under:
            with under("under"):
                top = deck_height(keys.under, self.keys, self.ship)
            bottom = top - self.keys.web_depth
        return Wall(keys.y, Zone.GIRDER.of_part(number), self._frames(keys.x), bottom, top, has_longitudinals=False)

    def _block(self, keys: part_keys.Block, number: int) -> Block:
        x, bottom = self._frames(keys.x), self.ship.deck
        if keys.on and keys.on.lower() != MAIN_DECK:
            others = {each.name.lower(): each for each in self.keys.superstructure if each is not keys}
            if not (below := others.get(keys.on.lower())):
                raise InputError(
                    f"There is no other block '{keys.on}'.", suggestion(keys.on, [MAIN_DECK, *others]), ("on",)
                )
            own, other = (
                each.half_breadth or self.ship.main.y + self.ship.main.form.beam / 2 for each in (keys, below)
            )
            if own > other or not self._frames(below.x).holds(np.array(x)).all():
                raise InputError(f"It overhangs '{below.name}'.", "Make it shorter or narrower.")
            bottom = below.top
        if keys.top < bottom + self.keys.web_depth:
            remedy = "Give the roof's height above the design waterline."
            raise InputError(
                f"The roof is not clear of the deck that it stands on, at z = {bottom:g} m.", remedy, ("top",)
            )
        zones = Zone.SUPERSTRUCTURE.of_part(number), Zone.SUPERSTRUCTURE_DECK.of_part(number)
        lengths = {-1: keys.soft_end_aft, 1: keys.soft_end_fore}
        soft_ends = tuple(SoftEnd(end, each, Zone.SOFT_END.of_part(number)) for end, each in lengths.items() if each)
        return Block(x, Span(bottom, keys.top), keys.half_breadth, *zones, soft_ends)

    def _frames(self, x: tuple[float, float] | None) -> Span:
        if x is None:
            return ANYWHERE
        _check_within("x", x, Span(*self.ship.main.ends), "x")
        span = Span(*map(self._stations.nearest_frame, x))
        if span.low == span.high:
            raise InputError(f"Both ends come to the frame at x = {span.low:.2f} m.", "Make it longer.", ("x",))
        return span

    @cached_property
    def _stations(self) -> Stations:
        return stations(self.ship, self.ship.main, self.scantlings)

    @cached_property
    def _breadth(self) -> Span:
        outer = self.ship.hulls[-1]
        return Span(0, outer.shell(np.linspace(*outer.ends, 41), np.array(self.ship.deck), 1)[:, 1].max())


def _height(keys: Structure, ship: Ship) -> Span:
    return Span(-ship.main.form.draught, max([ship.deck, *(each.top for each in keys.superstructure)]))


def _level(z: float, ship: Ship) -> float:
    fixed = [ship.deck, *([ship.cross_deck.wet_deck] if ship.cross_deck else [])]
    return next((each for each in fixed if abs(each - z) < SAME_PLACE), z)


def _check_within(axis: str, values: tuple[float, ...], span: Span, *place: str) -> None:
    for value in values:
        if not span.low - SAME_PLACE < value < span.high + SAME_PLACE:
            raise InputError(
                f"{axis} = {value:g} m is outside the ship, which runs from {span.low:.2f} to {span.high:.2f} m.",
                "x is from midship, y from the centre plane, and z from the design waterline.",
                place,
            )
