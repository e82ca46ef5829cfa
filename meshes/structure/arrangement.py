"""A general arrangement: the decks, longitudinal walls and superstructure of the port half. Lengths in m."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from hullfatigue.meshes.geometry import COINCIDENT, Array
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.structure.zones import Zone


class Span(NamedTuple):
    low: float = -np.inf
    high: float = np.inf

    def holds(self, values: Array | float) -> Array:
        return np.asarray((values > self.low - COINCIDENT) & (values < self.high + COINCIDENT))


ANYWHERE = Span()


class Strip(Enum):
    """A part of a hull's breadth. The side frames, or a double side, take its outer strip."""

    WHOLE = auto()
    INNER = auto()
    OUTER = auto()


@dataclass(frozen=True)
class Deck:
    z: float | None  # none on top of the floors, where it rises with the keel
    zone: int
    x: Span = ANYWHERE
    y: Span = ANYWHERE
    openings: tuple[tuple[Span, Span], ...] = ()  # by x and y
    strip: Strip = Strip.WHOLE
    has_longitudinals: bool = True
    has_beams: bool = True  # at each frame, and a girder on the main hull's centre plane


@dataclass(frozen=True)
class Wall:
    """A longitudinal bulkhead or a girder. Where the hull is too narrow for it, it follows the side frames' edge."""

    y: float | None  # none along that edge: an inner side
    zone: int
    x: Span = ANYWHERE
    bottom: float | None = -np.inf  # none at the top of the floors
    top: float | None = np.inf  # likewise
    has_longitudinals: bool = True
    has_webs: bool = False  # upright, at each frame


@dataclass(frozen=True)
class Coaming:
    """On top of the inner side, with tapered ends."""

    x: Span
    height: float


class SoftEnd(NamedTuple):
    end: int  # −1 is aft, and 1 forward
    length: float
    zone: int


@dataclass(frozen=True)
class Block:
    """A part of the superstructure."""

    x: Span
    z: Span
    half_breadth: float | None  # by default, to the edge of the main hull's deck
    wall_zone: int
    roof_zone: int
    soft_ends: tuple[SoftEnd, ...] = ()


@dataclass(frozen=True)
class Arrangement:
    decks: tuple[Deck, ...] = ()
    walls: tuple[Wall, ...] = ()
    blocks: tuple[Block, ...] = ()
    coamings: tuple[Coaming, ...] = ()

    def __or__(self, other: "Arrangement") -> "Arrangement":
        return replace(self, **{name: members + getattr(other, name) for name, members in vars(self).items()})

    @property
    def has_inner_bottom(self) -> bool:
        return any(deck.z is None for deck in self.decks)

    @classmethod
    def two_decks(cls, ship: Ship) -> "Arrangement":
        return cls((Deck(lower_deck(ship), Zone.LOWER_DECK), Deck(ship.deck, Zone.DECK)))


def lower_deck(ship: Ship) -> float:
    """The height of the deck that a ship has if it lists none. It carries the wet deck through the hulls."""
    return ship.cross_deck.wet_deck if ship.cross_deck else ship.deck / 2
