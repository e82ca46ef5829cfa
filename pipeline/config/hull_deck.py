"""The `hull` section, for the user's own FE model."""

from pathlib import Path
from typing import Annotated, Self

from pydantic import (
    model_validator,
)

from hullfatigue.config.base import Section
from hullfatigue.config.hull_file import Axis, File, HullFile, require_two_axes
from hullfatigue.config.values import (
    Coordinate,
    Size,
    choice,
)
from hullfatigue.errors import InputError
from hullfatigue.readers.units import FORCE_UNITS, LENGTH_UNITS, MASS_UNITS


class HullDeck(Section):
    nastran: File | None = None
    """Your FE model of the whole ship, as a Nastran deck, relative to the config. It takes the place of `structure`."""
    sesam: File | None = None
    """The same as a Sesam file, such as `T1.FEM`. Give either this or `nastran`."""
    units: Annotated[str, choice(LENGTH_UNITS)]
    """Of its lengths: `m`, `mm`, `in` and so on."""
    draught: Size
    """m, from its lowest plating to the design waterline."""
    force_unit: Annotated[str, choice(FORCE_UNITS)] = "N"
    """`N`, `kN`, `MN`, `kgf` or `lbf`."""
    mass_unit: Annotated[str, choice(MASS_UNITS)] | None = None
    """`kg`, `t` or `lb`. By default, that which fits the other two, after any PARAM WTMASS: tonnes for N and mm."""
    forward: Axis = "x"
    """The deck's axis that points forward: `x`, `-x`, `y`, `-y`, `z` or `-z`."""
    up: Axis = "z"
    """The deck's axis that points up."""
    midship: Coordinate | None = None
    """The deck's own coordinate of x = 0, along the ship. By default, the middle of its length."""
    panels: HullFile | None = None
    """Your panel mesh, in the ship's axes. By default, panels are laid over the wetted plating."""
    panel_size: Size | None = None
    """m, the length of the panels laid over the plating. By default, length / 70."""

    @property
    def deck_key(self) -> str:
        return "nastran" if self.sesam is None else "sesam"

    @property
    def deck(self) -> Path:
        return getattr(self, self.deck_key)

    @model_validator(mode="after")
    def _one_deck(self) -> Self:
        if self.nastran is not None and self.sesam is not None:
            raise InputError("Both `nastran` and `sesam` are given.", "Remove one.", ("sesam",))
        if self.nastran is None and self.sesam is None:
            raise InputError("No model is named.", "Give its file as `nastran` or as `sesam`.")
        return self

    @model_validator(mode="after")
    def _two_axes(self) -> Self:
        require_two_axes(self.forward, self.up)
        return self
