"""The keys of `structure` that lay out decks, bulkheads, girders, superstructure and holds."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from hullfatigue.config.base import Section
from hullfatigue.config.faults import validated
from hullfatigue.config.scantlings import Plated
from hullfatigue.config.values import (
    METRES,
    Distance,
    Name,
    Position,
    Range,
    Size,
    Thickness,
    or_short,
    parse_quantity,
)

MAIN_DECK = "main deck"


class Lengthwise(Plated):
    x: Range | None = None
    """m, from and to, each to the nearest frame. By default, the whole length."""


class Opening(Section):
    x: Range
    """m, from and to, each to the nearest frame."""
    y: Range | None = None
    """m from the centre plane, to the nearest longitudinals. By default, right across."""


class Deck(Lengthwise):
    name: Name
    """For `plating`, `girders` and the items that stand on it."""
    z: Position
    """m above the design waterline. Above the main deck, it lies within the superstructure."""
    y: Range | None = None
    """m from the centre plane, to the nearest longitudinals. Below a wet deck, the default is the main hull alone."""
    openings: Annotated[tuple[Opening, ...], Field(max_length=50)] = ()
    """Hatches and wells, with square corners."""
    stringer: bool = False
    """Whether it only crosses the side frames or the double side. A stringer does not bound a tank."""


class LongitudinalBulkhead(Lengthwise):
    name: Name
    """For `plating`."""
    y: Distance
    """m from the centre plane, on both sides."""
    z: Range | None = None
    """m, to the nearest rows of nodes. By default, from the inner bottom, or else the bottom, to the main deck."""


class Girder(Lengthwise):
    name: Name
    """For `plating`."""
    y: Distance
    """m from the centre plane, on both sides."""
    under: Name | None = None
    """The deck that it carries, or `main deck`. By default it stands on the bottom, as high as the floors."""


class Block(Plated):
    name: Name
    """For `plating`, `girders` and the items that stand on its roof."""
    x: Range
    """m, from and to, each to the nearest frame."""
    top: Position
    """m: the z of its roof."""
    on: Name | None = None
    """The block that it stands on. By default, the main deck."""
    half_breadth: Size | None = None
    """m. By default, its sides stand on the edges of the main hull's deck, or on a catamaran's outer edges."""
    soft_end_aft: Size | None = None
    """m, to the nearest frame: the length of [a curved plate](structure.md#soft-ends) in each corner at that end."""
    soft_end_fore: Size | None = None
    """Likewise."""


class Bulkhead(Section):
    x: Position
    """m. A number alone is taken as this."""
    top: Position | None = None
    """m: the z up to which it is plated. By default, the main deck."""


def _bulkhead(value: Any) -> Bulkhead:
    return validated(Bulkhead, value if isinstance(value, Mapping | Bulkhead) else {"x": parse_quantity(value, METRES)})


AnyBulkhead = Annotated[Bulkhead, BeforeValidator(_bulkhead), or_short({"type": ["number", "string"]})]


class Holds(Section):
    aft: Position
    """m: the x at which the holds start. Each compartment whose middle is among them has a hatch."""
    fore: Position
    """m: where they end."""
    closed: Annotated[tuple[tuple[Position, Position], ...], Field(max_length=10)] = ()
    """m: stretches from x to x that keep their decks, such as an engine room."""
    inner_bottom: Thickness
    """mm, net. It lies at `floor_height`."""
    inner_side: Thickness
    """mm, net. It stands `web_depth` inside the shell."""
    cross_deck: Thickness
    """mm, net: the main deck between hatches and at the ends. Beside the hatches it is `thickness.deck`."""
    coaming_height: Size
    """m."""
    coaming: Thickness
    """mm, net."""
    corner_radius: Size
    """m, of the hatch corners that are hot spots, to the nearest node of the coarse mesh."""
