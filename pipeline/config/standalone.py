"""The keys of the commands that start from RAOs, stress transfer functions or fatigue tests, with no ship."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from hullfatigue.config.base import Section
from hullfatigue.config.fatigue import Damage, Extremes, require_known
from hullfatigue.config.seas import Seas
from hullfatigue.config.shares import pairs, require_whole
from hullfatigue.config.sn_settings import AnyCurve, Slope
from hullfatigue.config.values import (
    DEGREES,
    LISTED,
    MEGAPASCALS,
    NONE,
    Frequency,
    Heading,
    Name,
    Share,
    Size,
    Speed,
    choice,
    quantity,
)
from hullfatigue.errors import InputError
from hullfatigue.readers.wamit_setup import FIRST_COLUMNS


class Reading(Section):
    responses: Annotated[tuple[Name, ...], LISTED] = ()
    """Those to take. By default, all."""
    head_seas: Annotated[float, quantity(DEGREES, 0, 180)] | None = None
    """The file's heading of head seas: 180, the default, or 0."""
    symmetric: bool = False
    """Whether waves from port and from starboard give the same amplitudes, so that headings may be mirrored."""
    scale: Annotated[float, quantity(NONE, -1e12, 1e12)] | None = None
    """MPa for each unit of the response, which makes it a stress."""
    speed: Speed | None = None
    """m/s, or text such as `14 kn`, for a file that gives none."""
    name: Name | None = None
    """One name for all that is read, such as a Hydrostar file for each speed."""
    wamit_length: Size | None = None
    """m: WAMIT's ULEN, by which its rotations and wavenumbers are divided. By default, from the run's other files."""
    wamit_first_column: Annotated[str, choice(FIRST_COLUMNS)] | None = None
    """`period`, `frequency`, `wavenumber` or `finite-depth-wavenumber`. By default, from the run's other files."""

    @model_validator(mode="after")
    def _convention(self) -> Self:
        if self.head_seas not in (None, 0, 180):
            raise InputError(f"Head seas cannot be {self.head_seas:g}°.", "Give 180 or 0.", ("head_seas",))
        return self


class OperatingProfile(Seas):
    loading_shares: Annotated[Mapping[Name, Share] | None, BeforeValidator(pairs)] = None
    """A share for each loading condition, by name. By default, equal."""

    @model_validator(mode="after")
    def _whole(self) -> Self:
        self.check_shares()
        return self

    def check_shares(self) -> None:
        for key in ("heading_shares", "speed_shares", "loading_shares"):
            shares = getattr(self, key)
            if isinstance(shares, Mapping | tuple):
                require_whole(list(shares.values() if isinstance(shares, Mapping) else shares), key)

    def shares_of(self, loadings: Sequence[str]) -> list[float]:
        if self.loading_shares is None:
            return [1.0] * len(loadings)
        given = {name.lower(): share for name, share in self.loading_shares.items()}
        for name in given:
            require_known(name, [each.lower() for each in loadings], "loading condition", ("loading_shares",))
        for name in loadings:
            if name.lower() not in given:
                raise InputError(f"'{name}' has no share.", "Give it one, which may be 0.", ("loading_shares",))
        return [given[name.lower()] for name in loadings]


class DamageKeys(Damage, OperatingProfile):
    pass


class StatisticsKeys(Extremes, OperatingProfile):
    pass


class WeibullKeys(Section):
    stress_range: Annotated[float, quantity(MEGAPASCALS, 0, 1e5)]
    shape: Annotated[float, quantity(NONE, 0.3, 5)]
    cycles: Annotated[float, quantity(NONE, 0, 1e15)]
    probability: Annotated[float, quantity(NONE, 1e-15, 0.9)]
    curve: AnyCurve


class WaveCase(Section):
    heading: Heading
    omega: Frequency
    speed: Speed | None = None
    loading: Name | None = None
    amplitude: Size = 1.0


class ExportKeys(Section):
    cases: Annotated[tuple[Annotated[WaveCase, BeforeValidator(pairs)], ...], Field(max_length=100)] = ()
    design_waves: Annotated[tuple[Name, ...], Field(max_length=100), LISTED] = ()
    loading: Name | None = None


class FitKeys(Section):
    slope: Slope | None = None
    std: Annotated[float, quantity(NONE, 0.001, 2)] | None = None
