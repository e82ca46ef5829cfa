"""A whole config, and the rules that tie its sections together."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hullfatigue.config.base import Section, require_distinct
from hullfatigue.config.fatigue import Detail, Fatigue, Sensitivity, Statistics, require_known
from hullfatigue.config.hull import AnyHull, HullFile, Water
from hullfatigue.config.operation import Cut, LoadingCondition, Waves
from hullfatigue.config.structure import HotSpot, Structure
from hullfatigue.config.values import Name
from hullfatigue.errors import InputError, under
from hullfatigue.meshes.rigid import LOADS, MOTIONS

MOST_CASES = 50_000
WET_DECK_POINTS = ("wet_deck_fore", "wet_deck_aft")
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
    details: Annotated[tuple[Detail, ...], Field(max_length=1000)] = ()
    """Welded details whose stress comes from the hull girder's bending moments, with no need of a structure."""
    fatigue: Fatigue = Fatigue()
    """Seas, strength and service."""
    statistics: Statistics | None = None
    """Short- and long-term values of every response, in the seas of `fatigue`. `{}` gives the defaults."""
    sensitivity: Sensitivity | None = None
    """A table of damage under other assumptions."""

    @property
    def assessed(self) -> list[str]:
        return [*(spot.name for spot in self.hot_spots), *(detail.name for detail in self.details)]

    @property
    def point_names(self) -> tuple[str, ...]:
        if self.statistics and self.statistics.points is not None:
            return tuple(point.name for point in self.statistics.points)
        return WET_DECK_POINTS if self.statistics and getattr(self.hull, "side_hulls", None) else ()

    @model_validator(mode="after")
    def _names(self) -> Self:
        require_distinct((each.name for each in self.loading_conditions), "name", ("loading_conditions",))
        require_distinct((cut.name for cut in self.cuts), "name", ("cuts",))
        others = [*MOTIONS, *(f"{cut.name}.{load}" for cut in self.cuts for load in LOADS)]
        require_distinct([*others, *(spot.name for spot in self.hot_spots)], "response name", ("hot_spots",))
        require_distinct([*others, *self.assessed], "response name", ("details",))
        responses = [*others, *self.assessed, *self.point_names]
        require_distinct(responses, "response name", ("statistics", "points"))
        for index, detail in enumerate(self.details):
            across = [cut.name for cut in self.cuts if cut.normal == "x"]
            require_known(detail.cut, across, "cut with normal x named", ("details", index, "cut"))
        with under("fatigue"):
            self.fatigue.check_names(self.assessed)
        if self.statistics:
            with under("statistics"):
                self.statistics.check_names(responses)
        return self

    @model_validator(mode="after")
    def _with_or_without_structure(self) -> Self:
        if self.structure and isinstance(self.hull, HullFile):
            raise InputError("A structure needs a parametric hull.", "Remove it, or hull.file.", ("structure",))
        if self.hot_spots and not self.structure:
            raise InputError("Hot spots need a structure.", "Add one, or remove them.", ("hot_spots",))
        if self.fatigue.intermittent_wetting and not self.hot_spots:
            raise InputError("It acts on a structure's hot spots.", "Remove it.", ("fatigue", "intermittent_wetting"))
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
        if (self.assessed or self.statistics) and frequencies < 2:
            raise InputError("A spectrum needs a range of frequencies.", "List more.", ("waves", "frequencies"))
        return self

    @model_validator(mode="after")
    def _shares(self) -> Self:
        with under("fatigue"):
            self.fatigue.check_cases(self.waves.headings, self.waves.speeds)
        if self.sensitivity and not self.assessed:
            raise InputError("There is no damage to vary.", "Add hot spots or details.", ("sensitivity",))
        with under("sensitivity"):
            for variant in self.sensitivity.variants(self.fatigue) if self.sensitivity else ():
                variant.check_cases(self.waves.headings, self.waves.speeds)
        if not sum(each.share for each in self.loading_conditions):
            raise InputError("Every share is zero.", "Make one positive.", ("loading_conditions",))
        return self
