"""A whole config, and the rules that tie its sections together."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hullfatigue.config.base import Section, require_distinct
from hullfatigue.config.hull import AnyHull, HullFile, Water
from hullfatigue.config.operation import Cut, Fatigue, LoadingCondition, Waves
from hullfatigue.config.structure import HotSpot, Structure
from hullfatigue.config.values import Name
from hullfatigue.errors import InputError
from hullfatigue.meshes.rigid import LOADS, MOTIONS

MOST_CASES = 50_000
AUTOMATIC_FREQUENCIES = 110  # about; the number depends on the panels


class Config(Section):
    name: Name = "Ship"
    """The title of the report."""
    hull: AnyHull
    """The shape of the ship: parametric, or from a file."""
    water: Water = Water()
    """The sea."""
    structure: Structure | None = None
    """Layout and scantlings. Leave out for motions and cut loads alone."""
    hot_spots: Annotated[tuple[HotSpot, ...], Field(max_length=100)] = ()
    """The welded details to assess."""
    loading_conditions: Annotated[tuple[LoadingCondition, ...], Field(min_length=1, max_length=20)]
    """Masses and draughts."""
    waves: Waves = Waves()
    """The regular waves for which transfer functions are computed."""
    cuts: Annotated[tuple[Cut, ...], Field(max_length=200)] = ()
    """Planes at which six load components are given."""
    fatigue: Fatigue = Fatigue()
    """Seas, S-N curve and service."""

    @model_validator(mode="after")
    def _names(self) -> Self:
        require_distinct((each.name for each in self.loading_conditions), "name", ("loading_conditions",))
        require_distinct((cut.name for cut in self.cuts), "name", ("cuts",))
        others = [*MOTIONS, *(f"{cut.name}.{load}" for cut in self.cuts for load in LOADS)]
        require_distinct([*others, *(spot.name for spot in self.hot_spots)], "response name", ("hot_spots",))
        return self

    @model_validator(mode="after")
    def _with_or_without_structure(self) -> Self:
        if self.structure and isinstance(self.hull, HullFile):
            raise InputError("A structure needs a parametric hull.", "Remove it, or hull.file.", ("structure",))
        if self.hot_spots and not self.structure:
            raise InputError("Hot spots need a structure.", "Add one, or remove them.", ("hot_spots",))
        stated = ("centre_of_gravity", "radii_of_gyration")
        for index, each in enumerate(self.loading_conditions):
            place = ("loading_conditions", index)
            for key in (*stated, "mass") if self.structure else ():
                if getattr(each, key):
                    raise InputError(
                        "With a structure, mass is steel plus items.", "Give items instead.", (*place, key)
                    )
            for key in () if self.structure else stated:
                if not getattr(each, key):
                    raise InputError("A ship with no structure needs this value.", "Add it.", (*place, key))
            if not self.structure and (each.items or each.draught == "auto"):
                raise InputError("Items and `draught: auto` need a structure.", "Add one, or remove them.", place)
        return self

    @model_validator(mode="after")
    def _cases(self) -> Self:
        waves = self.waves
        frequencies = len(waves.frequencies or ()) or round(AUTOMATIC_FREQUENCIES * waves.frequency_density)
        cases = frequencies * len(waves.headings) * len(waves.speeds) * len(self.loading_conditions)
        if cases > MOST_CASES:
            raise InputError(f"There are {cases:,} load cases.", f"List at most {MOST_CASES:,}.", ("waves",))
        if self.hot_spots and frequencies < 2:
            raise InputError("Damage needs a range of frequencies.", "List more.", ("waves", "frequencies"))
        return self

    @model_validator(mode="after")
    def _shares(self) -> Self:
        headings, speeds = self.fatigue.heading_shares, self.fatigue.speed_shares
        if headings is not None and set(headings) != set(self.waves.headings):
            odd = min(set(headings) ^ set(self.waves.headings))
            raise InputError(
                f"The heading {odd:g} is in only one of waves.headings and heading_shares.",
                "Give a share, which may be 0, for each heading that is computed.",
                ("fatigue", "heading_shares"),
            )
        if speeds is not None and len(speeds) != len(self.waves.speeds):
            raise InputError(
                f"There are {len(speeds)} shares for {len(self.waves.speeds)} speeds.",
                "Give one for each of waves.speeds.",
                ("fatigue", "speed_shares"),
            )
        for place, shares in {
            ("fatigue", "heading_shares"): headings and headings.values(),
            ("fatigue", "speed_shares"): speeds,
            ("loading_conditions",): [each.share for each in self.loading_conditions],
        }.items():
            if shares and not sum(shares):
                raise InputError("Every share is zero.", "Make one positive.", place)
        return self
