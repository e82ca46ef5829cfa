"""The `structure` section."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hullfatigue.config.arrangement import (
    MAIN_DECK,
    AnyBulkhead,
    Block,
    Deck,
    Girder,
    Holds,
    Lengthwise,
    LongitudinalBulkhead,
)
from hullfatigue.config.base import Section, require_distinct
from hullfatigue.config.scantlings import AnyMaterial, AnyProfile, Flange, Material, Stiffeners, Strake, Thicknesses
from hullfatigue.config.values import METRES, Size, quantity
from hullfatigue.errors import InputError
from hullfatigue.meshes.structure.zones import Zone

Spacing = Annotated[float, quantity(METRES, 0.1, 100)]
MOST_STRAKES = 2500
FEW = Field(max_length=40)
Part = Deck | LongitudinalBulkhead | Girder | Block


class Structure(Section):
    stiffener_spacing: Spacing
    """m."""
    frame_spacing: Spacing
    """m, between web frames. Each compartment is divided into equal spaces."""
    bulkhead_spacing: Spacing | None = None
    """m. Each stretch between the hull's ends, the cross-deck's and any `bulkheads` is divided equally."""
    bulkheads: Annotated[tuple[AnyBulkhead, ...], Field(max_length=100)] | None = None
    """Transverse bulkheads. Give these, `bulkhead_spacing`, or both."""
    bulkhead_webs: AnyProfile | None = None
    """Upright on each transverse bulkhead and transom, a frame space apart, to carry its stiffeners."""
    ends_on_frames: bool | None = None
    """A narrowing deck's longitudinals end on frames, and do not bend. By default, true if `decks` is listed."""
    web_depth: Spacing
    """m, of web frames and deck beams."""
    floor_height: Size
    """m, amidships, to the nearest stiffener."""
    thickness: Thicknesses
    """Plating, by zone."""
    stiffeners: Stiffeners
    """Profiles, by zone."""
    frame_flange: Flange
    """On the free edge of every floor and web frame."""
    centre_girder: AnyProfile
    """On the keel and under each deck of the main hull."""
    decks: Annotated[tuple[Deck, ...], FEW] | None = None
    """All but the main deck; `[]` is none. By default, one at the wet deck, or at half a monohull's freeboard."""
    main_deck: bool = True
    """Set it to false for an open hull, or to list the main deck in `decks`, with its own extent and openings."""
    inner_bottom: Lengthwise | None = None
    """On top of the main hull's floors. `{}` gives the defaults."""
    inner_side: Lengthwise | None = None
    """On the edge of the main hull's side frames, from the floors to the main deck."""
    longitudinal_bulkheads: Annotated[tuple[LongitudinalBulkhead, ...], FEW] = ()
    """Watertight, with longitudinals, and a web at each frame."""
    girders: Annotated[tuple[Girder, ...], FEW] = ()
    """Plate girders, with `frame_flange` on any free edge. They do not bound a tank."""
    superstructure: Annotated[tuple[Block, ...], FEW] = ()
    """Blocks with sides, ends, a roof and frames."""
    plating: Annotated[tuple[Strake, ...], Field(max_length=MOST_STRAKES)] = ()
    """Local scantlings, by zone, strake and range of x. A later entry replaces an earlier one."""
    holds: Holds | None = None
    """Makes it a container ship, with a double bottom, double sides and an open deck."""
    material: AnyMaterial = Material()
    """A name, such as `AH36` or `aluminium`, or the keys below. Steel by default."""
    stiffener_material: AnyMaterial | None = None
    """If that differs from the plating's."""
    element_size: Size | None = None
    """m, away from hot spots: the stiffener spacing (the default), or a half or a quarter of it."""

    @property
    def longitudinals_end_on_frames(self) -> bool:
        return self.decks is not None if self.ends_on_frames is None else self.ends_on_frames

    @property
    def halvings(self) -> int:
        ratio = self.stiffener_spacing / (self.element_size or self.stiffener_spacing)
        return int(ratio > 1.5) + int(ratio > 3)

    @property
    def parts(self) -> dict[tuple[str, int], Part]:
        """Those that have names, by their key and index."""
        lists = ("decks", "longitudinal_bulkheads", "girders", "superstructure")
        return {(key, index): part for key in lists for index, part in enumerate(getattr(self, key) or ())}

    @model_validator(mode="after")
    def _laid_out(self) -> Self:
        if self.bulkhead_spacing is None and self.bulkheads is None:
            raise InputError("This value is missing.", "Add it, or list the bulkheads.", ("bulkhead_spacing",))
        names = [MAIN_DECK] * self.main_deck
        for place, part in self.parts.items():
            if part.name.upper().replace(" ", "_") in Zone.__members__:
                raise InputError(f"'{part.name}' is the name of a zone.", "Give the part its own.", (*place, "name"))
            names.append(part.name.lower())
            require_distinct(names, "name", (*place, "name"))
        for key in ("inner_bottom", "inner_side") if self.holds else ():
            if getattr(self, key):
                raise InputError("The holds have one already.", "Remove it.", (key,))
        if self.holds and not self.main_deck:
            raise InputError("Hatches need the main deck.", "Remove this.", ("main_deck",))
        return self

    @model_validator(mode="after")
    def _element_fits_spacing(self) -> Self:
        if self.element_size and abs(self.element_size * 2**self.halvings / self.stiffener_spacing - 1) > 0.05:
            sizes = ", ".join(f"{self.stiffener_spacing / parts:g}" for parts in (1, 2, 4))
            raise InputError("Elements must fit between stiffeners.", f"Use one of {sizes}.", ("element_size",))
        return self
