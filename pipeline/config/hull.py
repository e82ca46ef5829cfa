"""The `hull` and `water` sections."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import (
    Discriminator,
    Tag,
    model_validator,
)

from hullfatigue.config.base import Section, by_plain_key
from hullfatigue.config.cross_deck import CrossDeck
from hullfatigue.config.hull_deck import HullDeck
from hullfatigue.config.hull_file import HullFile
from hullfatigue.config.values import (
    DEGREES,
    DENSITY,
    NONE,
    Distance,
    Fraction,
    Position,
    Size,
    choice,
    quantity,
)
from hullfatigue.errors import InputError

SIDE_HULL_SKEW = {"symmetric": 0.0, "outboard": 1.0, "inboard": -1.0}


class Water(Section):
    density: Annotated[float, quantity(DENSITY, 900, 1300)] = 1025.0
    """kg/m³. The water is deep."""


class Form(Section):
    length: Size
    """m, on the design waterline."""
    beam: Size
    """m, at the design waterline."""
    draught: Size
    """m, amidships, to the design waterline."""
    block_coefficient: Annotated[float, quantity(NONE, 0.2, 0.95)]
    """Volume over length × beam × draught."""
    midship_coefficient: Annotated[float, quantity(NONE, 0.4, 0.995)] = 0.8
    """Midship area over beam × draught."""
    transom: Fraction = 0.0
    """Waterline breadth at the stern over the beam. 0 is a pointed stern."""
    transom_draught: Annotated[float, quantity(NONE, 0.05, 1)] = 1.0
    """Draught at the stern over the draught amidships."""
    flare: Annotated[float, quantity(DEGREES, 0, 30)] = 0.0
    """Degrees of the side from the vertical, amidships."""
    parallel_middle_body: Annotated[float, quantity(NONE, 0, 0.8)] = 0.0
    """Its length over the hull's. It is centred amidships."""
    flat_bottom: Annotated[float, quantity(NONE, 0, 0.95)] = 0.0
    """Its breadth amidships over the beam."""
    stem_rake: Annotated[float, quantity(DEGREES, 0, 60)] = 0.0
    """Degrees of the stem from the vertical. The frames of the foremost fifth lean with it."""
    bow_flare: Annotated[float, quantity(DEGREES, 0, 45)] = 0.0
    """Degrees of the bow's topsides from the vertical, where the waterline has half the beam."""


class SideHulls(Form):
    clearance: Size
    """m, from the ship's centre plane to the middle of a side hull's waterline beam."""
    stagger: Position = 0.0
    """m, of a side hull's midship forward of the main hull's."""
    form: Annotated[str, choice(SIDE_HULL_SKEW)] = "symmetric"
    """`symmetric`; `inboard`, curved towards the main hull and flat outside; or `outboard`, the reverse."""


class Hull(Form):
    depth: Size
    """m, from the keel to the main deck."""
    side_hulls: SideHulls | None = None
    """They make it a trimaran."""
    demihull_offset: Distance = 0.0
    """m. It makes the ship a catamaran of two such hulls, with their middles this far from the centre plane."""
    cross_deck: CrossDeck | None = None
    """Needed with side hulls or demihulls."""
    panel_size: Size | None = None
    """m, the length of a hydrodynamic panel; it is half as high. By default, length / 70."""

    @model_validator(mode="after")
    def _joined(self) -> Self:
        if self.side_hulls and self.demihull_offset:
            raise InputError("A catamaran has no side hulls.", "Remove one of the two.", ("demihull_offset",))
        for key, hulls in (("side_hulls", "Side hulls"), ("demihull_offset", "Demihulls")):
            if getattr(self, key) and not self.cross_deck:
                raise InputError(f"{hulls} need a cross-deck.", "Add cross_deck, with its wet_deck_height.", (key,))
        return self


def _kind(value: Any) -> str:
    keys = by_plain_key(value) if isinstance(value, Mapping) else {}
    if {"nastran", "sesam"} & set(keys) or isinstance(value, HullDeck):
        return "from a deck"
    return "from a file" if "file" in keys or isinstance(value, HullFile) else "parametric"


AnyHull = Annotated[
    Annotated[Hull, Tag("parametric")]
    | Annotated[HullFile, Tag("from a file")]
    | Annotated[HullDeck, Tag("from a deck")],
    Discriminator(_kind),
]
