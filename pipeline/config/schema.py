"""A whole config, and the rules that tie its sections together."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from hullfatigue.config.base import Section, by_plain_key, require_distinct
from hullfatigue.config.design import Design
from hullfatigue.config.fatigue import Cracking, Detail, Fatigue, Sensitivity, Springing, Statistics, require_known
from hullfatigue.config.hot_spots import HotSpot, Screening
from hullfatigue.config.hull import AnyHull, Hull, Water
from hullfatigue.config.hull_deck import HullDeck
from hullfatigue.config.hull_file import HullFile
from hullfatigue.config.operation import Cut, LoadingCondition, Waves
from hullfatigue.config.report import Report
from hullfatigue.config.structure import Structure
from hullfatigue.config.tanks import Tank
from hullfatigue.config.values import Name
from hullfatigue.config.welds import AllWelds
from hullfatigue.errors import InputError, under
from hullfatigue.meshes.details.joints import HATCH_CORNER
from hullfatigue.meshes.rigid import LOADS, MOTIONS

MOST_CASES = 50_000
AUTOMATIC_JOINTS = 5
WET_DECK_POINTS = ("wet_deck_fore", "wet_deck_aft")
AUTOMATIC_FREQUENCIES = 110  # about; the number depends on the panels


class Config(Section):
    name: Name = "Ship"
    """The title of the report."""
    hull: AnyHull
    """The shape of the ship: parametric, from a file, or from a Nastran or Sesam model."""
    water: Water = Water()
    """The sea."""
    structure: Structure | None = None
    """Layout and scantlings. Leave out to compute only the RAOs of motions and sectional loads."""
    hot_spots: Annotated[tuple[HotSpot, ...], Field(max_length=100)] = ()
    """The welded details to assess; or `auto`, for the worst joints that screening finds."""
    welds: AllWelds = None
    """`all` assesses [every weld](welds.md) of the structure, and `none` only the hot spots. Its keys imply `all`."""
    screening: Screening | None = None
    """The damage in every shell of the coarse model. `{}` gives the defaults."""
    tanks: Annotated[tuple[Tank, ...], Field(max_length=200)] = ()
    """Compartments of the structure that a loading condition may fill."""
    loading_conditions: Annotated[tuple[LoadingCondition, ...], Field(min_length=1, max_length=20)]
    """Masses and draughts."""
    waves: Waves = Waves()
    """The regular waves for which RAOs and stress transfer functions are computed."""
    cuts: Annotated[tuple[Cut, ...], Field(max_length=200)] = ()
    """Planes at which the six sectional loads are computed."""
    details: Annotated[tuple[Detail, ...], Field(max_length=1000)] = ()
    """Welded details whose stress comes from the hull girder's bending moments, with no need of a structure."""
    fatigue: Fatigue = Fatigue()
    """The wave environment, the S-N curve and corrections, and the design life."""
    springing: Springing | None = None
    """The flexible hull's resonance with the waves. `{}` gives the defaults."""
    statistics: Statistics | None = None
    """Short- and long-term values of every response, in the seas of `fatigue`. `{}` gives the defaults."""
    sensitivity: Sensitivity | None = None
    """A table of damage under other assumptions."""
    design: Design = Design()
    """What [`hullfatigue design`](design.md) may choose. A run takes its advice from the same stock."""
    cracking: Cracking = Cracking()
    """The uncertainties behind [the probability of a crack](cracking.md), and when to inspect."""
    report: Report = Report()
    """The report's title block, and its sheets."""

    @model_validator(mode="before")
    @classmethod
    def _automatic_hot_spots(cls, values: Any) -> Any:
        if not isinstance(values, Mapping):
            return values
        keys = {str(key).strip().lower(): key for key in values}
        spots, screening = (values.get(keys.get(name)) for name in ("hot_spots", "screening"))
        if not (isinstance(spots, str) and spots.strip().lower() == "auto" and isinstance(screening or {}, Mapping)):
            return values
        screening = {"refine": AUTOMATIC_JOINTS} | by_plain_key(screening or {})
        return {**values, keys["hot_spots"]: (), keys.get("screening", "screening"): screening}

    @property
    def has_structure(self) -> bool:
        return self.structure is not None or isinstance(self.hull, HullDeck)

    @property
    def has_cross_deck(self) -> bool:
        if isinstance(self.hull, Hull):
            return bool(self.hull.side_hulls or self.hull.demihull_offset)
        return isinstance(self.hull, HullFile) and self.hull.cross_deck is not None

    @property
    def has_spectra(self) -> bool:
        """Whether anything is worked out in irregular seas."""
        return bool(self.assessed or self.welds or self.statistics or self.screening)

    @property
    def loading_shares(self) -> list[float]:
        return [each.share for each in self.loading_conditions]

    @property
    def load_cases(self) -> int:
        """Their number, which is an estimate if the frequencies are chosen automatically."""
        waves = self.waves
        frequencies = len(waves.frequencies or ()) or round(AUTOMATIC_FREQUENCIES * waves.frequency_density)
        return frequencies * len(waves.headings) * len(waves.speeds) * len(self.loading_conditions)

    @property
    def spot_names(self) -> list[str]:
        return [name for spot in self.hot_spots for name in spot.names]

    @property
    def spot_labels(self) -> list[str]:
        """The name under which each of `spot_names` is assessed. The places on a hatch corner's edge have one."""
        return [spot.name if spot.joint == HATCH_CORNER else name for spot in self.hot_spots for name in spot.names]

    @property
    def automatic_names(self) -> list[str]:
        return [f"auto {number + 1}" for number in range(self.screening.refine if self.screening else 0)]

    @property
    def response_names(self) -> list[str]:
        return [
            *MOTIONS,
            *(f"{cut.name}.{load}" for cut in self.cuts for load in LOADS),
            *self.assessed,
            *self.point_names,
        ]

    @property
    def assessed(self) -> list[str]:
        return [*dict.fromkeys(self.spot_labels), *self.automatic_names, *(detail.name for detail in self.details)]

    @property
    def point_names(self) -> tuple[str, ...]:
        if self.statistics and self.statistics.points is not None:
            return tuple(point.name for point in self.statistics.points)
        return WET_DECK_POINTS if self.statistics and self.has_cross_deck else ()

    @model_validator(mode="after")
    def _names(self) -> Self:
        require_distinct((each.name for each in self.loading_conditions), "name", ("loading_conditions",))
        require_distinct((cut.name for cut in self.cuts), "name", ("cuts",))
        others = [*MOTIONS, *(f"{cut.name}.{load}" for cut in self.cuts for load in LOADS)]
        require_distinct([*others, *self.spot_names, *self.automatic_names], "response name", ("hot_spots",))
        require_distinct([*others, *self.assessed], "response name", ("details",))
        responses = self.response_names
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
        is_deck = isinstance(self.hull, HullDeck)
        if self.structure and is_deck:
            raise InputError("A structure cannot be built in a deck.", "Remove it.", ("structure",))
        if (self.hot_spots or self.screening) and not self.has_structure:
            key = "hot_spots" if self.hot_spots else "screening"
            raise InputError("Hot spots need a structure.", "Add one, or remove them.", (key,))
        for index, spot in enumerate(self.hot_spots):
            for key in ("joint",) if is_deck else ("node", "element"):
                if getattr(spot, key) is not None:
                    cause = "A deck has no named joints." if is_deck else "Only a deck has ids."
                    raise InputError(cause, "Give a point and a direction.", ("hot_spots", index, key))
        if self.welds and not self.has_structure:
            raise InputError("Welds need a structure.", "Add one, or give `welds: none`.", ("welds",))
        if self.springing and not self.has_structure:
            raise InputError("Modes need a structure.", "Add one, or remove this.", ("springing",))
        for index, given in enumerate(self.springing.rigid_damage if self.springing else ()):
            require_known(given.name, self.spot_labels, "hot spot", ("springing", "rigid_damage", index, "name"))
        if self.structure and self.structure.holds and self.has_cross_deck:
            raise InputError("Holds are for a monohull.", "Remove them, or the other hulls.", ("structure", "holds"))
        if self.fatigue.intermittent_wetting and not (self.hot_spots or self.automatic_names):
            raise InputError("It acts on a structure's hot spots.", "Remove it.", ("fatigue", "intermittent_wetting"))
        stated = ("centre_of_gravity", "radii_of_gyration")
        for index, each in enumerate(self.loading_conditions):
            place = ("loading_conditions", index)
            for key in (*stated, "mass") if self.has_structure else ():
                if getattr(each, key):
                    raise InputError(
                        "With a structure, mass is steelweight plus items.", "Give items instead.", (*place, key)
                    )
            for key in () if self.has_structure else stated:
                if not getattr(each, key):
                    raise InputError("A ship with no structure needs this value.", "Add it.", (*place, key))
            if not self.has_structure and (each.items or each.draught == "auto"):
                raise InputError("Items and `draught: auto` need a structure.", "Add one, or remove them.", place)
        return self

    @model_validator(mode="after")
    def _tanks(self) -> Self:
        if self.tanks and not self.has_structure:
            raise InputError("Tanks need a structure.", "Add one, or remove them.", ("tanks",))
        names = [tank.name.lower() for tank in self.tanks]
        require_distinct(names, "name", ("tanks",))
        for index, each in enumerate(self.loading_conditions):
            place = ("loading_conditions", index, "tanks")
            require_distinct(map(str.lower, each.tanks), "tank", place)
            for name in each.tanks:
                require_known(name.lower(), names, "tank", (*place, name.lower()))
        return self

    @model_validator(mode="after")
    def _cases(self) -> Self:
        if (cases := self.load_cases) > MOST_CASES:
            raise InputError(f"There are {cases:,} load cases.", f"List at most {MOST_CASES:,}.", ("waves",))
        if self.has_spectra and len(self.waves.frequencies or ()) == 1:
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
        if not sum(self.loading_shares):
            raise InputError("Every share is zero.", "Make one positive.", ("loading_conditions",))
        return self
