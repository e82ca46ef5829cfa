"""The sections on what is assessed: `details`, `fatigue`, `cracking`, `springing`, `statistics`, `sensitivity`."""

from collections.abc import Collection, Iterator, Sequence
from itertools import product
from math import prod
from typing import Annotated, Any, Self, TypeVar

from pydantic import BeforeValidator, Field, model_validator

from hullfatigue.config.base import Section, require_distinct
from hullfatigue.config.climate import AnyWaveClimate
from hullfatigue.config.seas import HeadingShares, Seas, Spreading
from hullfatigue.config.shares import pairs
from hullfatigue.config.sn_settings import BY_MATERIAL, AnyCurve, CurveOfRun, HotSpotSNSettings, SNSettings
from hullfatigue.config.values import (
    CUBIC_METRES,
    HOURS,
    LISTED,
    METRES,
    NONE,
    SECONDS,
    YEARS,
    Frequency,
    Name,
    Point,
    Position,
    Speed,
    choice,
    quantity,
)
from hullfatigue.errors import InputError, Place, suggestion
from hullfatigue.fatigue.bandwidth import CORRECTIONS
from hullfatigue.fatigue.cracking import Uncertainty
from hullfatigue.fatigue.spectra import PERIODS, Spectrum

MOST_COMBINATIONS = 5000
CROSS_CHECKS = ("rainflow", "deterministic")

Correction = Annotated[str, choice(CORRECTIONS)]
Modulus = Annotated[float, quantity(CUBIC_METRES, -1e4, 1e4)]
Period = Annotated[float, quantity(SECONDS, 0.3, 40)]


def require_known(name: str, known: Collection[str], what: str, place: Place) -> None:
    if name not in known:
        remedy = suggestion(name, list(known)[:40]) if known else "Remove it."
        raise InputError(f"There is no {what} '{name}'.", remedy, place)


class Detail(Section):
    name: Name
    """As it appears in results."""
    cut: Name
    """One of `cuts` across the hull girder, with its `about` on the neutral axis."""
    vertical_modulus: Modulus
    """m³: the section's moment of inertia over the detail's height above the neutral axis. Negative below it."""
    horizontal_modulus: Modulus | None = None
    """m³: the inertia about the vertical over the detail's y. Negative to starboard; leave out on the centre plane."""

    @model_validator(mode="after")
    def _finite_stress(self) -> Self:
        for key in ("vertical_modulus", "horizontal_modulus"):
            if getattr(self, key) == 0:
                raise InputError("A modulus of zero gives infinite stress.", "Correct it.", (key,))
        return self


class Damage(SNSettings, Seas):
    design_life_years: Annotated[float, quantity(YEARS, 0.001, 1000)] = 25.0
    """The time over which damage is summed."""
    at_sea: Annotated[float, quantity(NONE, 0.001, 1)] = 0.85
    """The share of that time at sea."""
    correction: Correction = "wirsching"
    """The bandwidth correction: `none`, `wirsching`, `wirsching-nu`, `tovo-benasciutti`, `dirlik` or `jiao-moan`."""
    split_frequency: Frequency | None = None
    """rad/s: the encounter frequency between the two bands of `jiao-moan`. By default, found in each sea state."""
    cross_checks: Annotated[tuple[Annotated[str, choice(CROSS_CHECKS)], ...], LISTED] = ()
    """Other methods to compare with the spectral damage: `rainflow`, `deterministic`."""
    hot_spots: Annotated[tuple[HotSpotSNSettings, ...], Field(max_length=10_000)] = ()
    """Hot spots and details with their own S-N settings."""

    @property
    def factor_on_damage(self) -> float:
        """In a verdict. Only a config's `fatigue` has a key for it."""
        return 1.0

    def sn_settings(self, names: Sequence[str]) -> list[SNSettings]:
        """The S-N settings of each of these hot spots: those of this section, with its own laid over them."""
        shared = SNSettings.model_construct(**{key: getattr(self, key) for key in SNSettings.model_fields})
        own = {}
        for spot in self.hot_spots:
            given = {key: getattr(spot, key) for key in spot.model_fields_set - {"name"}}
            own[spot.name] = shared.model_copy(update=given)
        return [own.get(name, shared) for name in names]

    def check_names(self, names: Collection[str]) -> None:
        require_distinct((each.name for each in self.hot_spots), "name", ("hot_spots",))
        for index, each in enumerate(self.hot_spots):
            require_known(each.name, names, "hot spot or detail", ("hot_spots", index, "name"))


class Fatigue(Damage):
    curve: CurveOfRun = BY_MATERIAL
    """A built-in S-N curve, a FAT class such as `fat-90`, a file from `fit-sn`, or your own. By default, steel has
    `dnv-D` and aluminium `iiw-aluminium-36`."""
    design_fatigue_factor: Annotated[float, quantity(NONE, 1, 100)] = 1.0
    """A weld or a hot spot passes if its damage times this is at most 1."""
    stress: Annotated[str, choice(("normal", "principal"))] = "normal"
    """At the model's hot spots: `normal` to the weld, or `principal`, within 45° of that."""
    intermittent_wetting: bool = False
    """Whether the model's side shell near the waterline is only wet for part of each wave."""

    @property
    def factor_on_damage(self) -> float:
        return self.design_fatigue_factor


class Cracking(Section):
    stress_cov: Annotated[float, quantity(NONE, 0, 0.5)] = 0.25
    """The coefficient of variation of the computed stress, from the seas, the loads and the FE model together."""
    log_n_deviation: Annotated[float, quantity(NONE, 0.1, 0.5)] = 0.2
    """The standard deviation of log N. A design curve is taken to lie two of them below the mean."""
    inspect_at: Annotated[float, quantity(NONE, 1e-4, 0.9)] = 0.023
    """A weld is due for inspection at this probability of a crack. The default is a design curve's own."""

    @property
    def uncertainty(self) -> Uncertainty:
        return Uncertainty(self.stress_cov, self.log_n_deviation)


class RigidDamage(Section):
    name: Name
    """Of a hot spot."""
    damage: Annotated[float, quantity(NONE, 0, 1e9)]
    """Over the design life."""


class Springing(Section):
    modes: Annotated[int, Field(ge=1, le=30)] = 6
    """How many global modes respond dynamically. The rest respond quasi-statically."""
    damping: Annotated[float, quantity(NONE, 0.003, 0.2)] = 0.02
    """Of the structure and its cargo, as a fraction of each dry mode's critical damping."""
    correction: Correction = "tovo-benasciutti"
    """The bandwidth correction of the damages with springing. The rigid-body damage uses `fatigue.correction`."""
    shear_centre: Position | None = None
    """m, the z about which torsion is taken. By default, it is found from the model."""
    rigid_damage: Annotated[tuple[RigidDamage, ...], Field(max_length=100)] = ()
    """Your own rigid-body damages, for the springing factor to multiply in place of ours."""


class SeaState(Section):
    hs: Annotated[float, quantity(METRES, 0.001, 40)]
    """m, the significant wave height."""
    tz: Period | None = None
    """s, the zero up-crossing period. Give one of the three periods."""
    tp: Period | None = None
    """s, the peak period."""
    t0m1: Period | None = None
    """s, the energy period."""

    @model_validator(mode="after")
    def _one_period(self) -> Self:
        if sum(getattr(self, kind) is not None for kind in PERIODS) != 1:
            raise InputError("A sea state needs one period.", "Give one of tz, tp and t0m1.")
        return self

    def zero_crossing_period(self, spectrum: Spectrum) -> float:
        return float(spectrum.to_tz(getattr(self, self._kind), self._kind))

    @property
    def _kind(self) -> str:
        return next(kind for kind in PERIODS if getattr(self, kind))

    def __str__(self) -> str:
        return f"Hs {self.hs:g} m, {self._kind.capitalize()} {getattr(self, self._kind):g} s"


class Level(Section):
    response: Name
    """As in transfer_functions.csv."""
    level: Annotated[float, quantity(NONE, 0, 1e15)]
    """An amplitude in the response's own unit: m, rad, N, N m or MPa."""


class Extremes(Section):
    sea_states: Annotated[tuple[Annotated[SeaState, BeforeValidator(pairs)], ...], Field(max_length=100)] = ()
    """For short-term statistics."""
    duration_hours: Annotated[float, quantity(HOURS, 0.01, 1000)] = 3.0
    """Of a sea state, for its most probable maximum."""
    levels: Annotated[tuple[Level, ...], Field(max_length=1000)] = ()
    """Give the probability that a peak exceeds each of these."""
    probability: Annotated[float, quantity(NONE, 1e-12, 0.5)] = 1e-8
    """The probability that a peak exceeds the long-term value."""

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        require_distinct(map(str, self.sea_states), "sea state", ("sea_states",))
        require_distinct((each.response for each in self.levels), "response", ("levels",))
        return self

    def check_names(self, names: Collection[str]) -> None:
        for index, each in enumerate(self.levels):
            require_known(each.response, names, "response", ("levels", index, "response"))


class SlammingPoint(Section):
    name: Name
    """The name of its relative motion RAO in results."""
    at: Point
    """m: x, y, z."""


class Statistics(Extremes):
    points: Annotated[tuple[SlammingPoint, ...], Field(max_length=100)] | None = None
    """For relative motion and slamming. By default, both ends of a wet deck, midway between the hulls to port."""
    slamming_speed: Speed | None = None
    """m/s: the least relative speed of a slam. By default, Ochi's 0.093 √(gL)."""


Base = TypeVar("Base", bound=Damage)


class Sensitivity(Section):
    """Every combination is assessed. A list that is left out has the one value of `fatigue`."""

    scatter: Annotated[tuple[AnyWaveClimate, ...], LISTED] = ()
    """A list of values for the key of that name in `fatigue`."""
    heading_shares: Annotated[tuple[HeadingShares, ...], LISTED] = ()
    """Likewise."""
    spreading: Annotated[tuple[Spreading, ...], LISTED] = ()
    """Likewise."""
    curve: Annotated[tuple[AnyCurve, ...], LISTED] = ()
    """Likewise. They replace the hot spots' own curves too."""
    correction: Annotated[tuple[Correction, ...], LISTED] = ()
    """Likewise."""

    @model_validator(mode="after")
    def _size(self) -> Self:
        if (count := prod(len(values) or 1 for _, values in self)) > MOST_COMBINATIONS:
            raise InputError(f"There are {count:,} combinations.", f"List at most {MOST_COMBINATIONS:,}.")
        return self

    def variants(self, base: Base) -> Iterator[Base]:
        lists: dict[str, Any] = {key: values or [getattr(base, key)] for key, values in self}
        if self.curve:
            kept = ({key: getattr(own, key) for key in own.model_fields_set - {"curve"}} for own in base.hot_spots)
            hot_spots = tuple(HotSpotSNSettings.model_construct(**each) for each in kept)
            base = base.model_copy(update={"hot_spots": hot_spots})
        for values in product(*lists.values()):
            yield base.model_copy(update=dict(zip(lists, values, strict=True)) | {"cross_checks": ()})
