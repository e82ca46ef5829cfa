"""Any structure as parts."""

from pathlib import Path

from hullfatigue.config.design import Design
from hullfatigue.config.structure import Structure
from hullfatigue.ships.any_ship import AnyShip
from hullfatigue.ships.from_deck import DeckShip
from hullfatigue.ships.parametric import ParametricHull
from hullfatigue.sizing.cards import Cards
from hullfatigue.sizing.parts import Division
from hullfatigue.sizing.patches import Patches

MODEL = "designed_model"


def division_of(hull: AnyShip, structure: Structure | None, keys: Design, folder: Path) -> Division:
    """A user's deck is written back to a folder of its own within `folder`, once it is sized."""
    if isinstance(hull, DeckShip):
        return Cards.of(hull, keys, folder / MODEL)
    assert structure and isinstance(hull, ParametricHull)
    return Patches.of(hull.ship, structure, keys)
