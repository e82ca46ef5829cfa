"""The keys of the wave environment, and of the ship's headings and speeds in it."""

import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from hullfatigue.config.base import Section, require_distinct
from hullfatigue.config.climate import AnyWaveClimate
from hullfatigue.config.shares import pairs
from hullfatigue.config.values import (
    DEGREES,
    METRES,
    NONE,
    Heading,
    Share,
    Speed,
    choice,
    parse_quantity,
    quantity,
)
from hullfatigue.errors import InputError, under
from hullfatigue.fatigue import headings as directions
from hullfatigue.fatigue.spectra import PERIODS, Spectrum

SECTORS = "50/25/25"
JONSWAP_GAMMA = 3.3


def _spreading(value: object) -> str:
    text = re.sub(r"[\s^]", "", str(value).lower().replace("²", "2").replace("³", "3"))
    if text in ("none", "long-crested"):
        return "none"
    if not (re.fullmatch(r"cos\d+(\.\d+)?", text) and 1 <= float(text[3:]) <= 100):
        raise InputError(f"{str(value)[:60]!r} is not known.", "Use none, or cos2, cos3 and so on up to cos100.")
    return text


def _heading_shares(value: Any) -> Any:
    value = pairs(value)
    if isinstance(value, Mapping):
        require_distinct((parse_quantity(heading, DEGREES) % 360 for heading in value), "heading")
    if value is None or isinstance(value, Mapping):
        return value
    text = str(value).replace(" ", "").replace("-", "/").lower()
    if text not in ("equal", SECTORS):
        raise InputError(f"{str(value)[:60]!r} is not known.", f"Use equal, {SECTORS}, or a share for each heading.")
    return None if text == "equal" else text


Spreading = Annotated[str, BeforeValidator(_spreading)]
HeadingShares = Annotated[Mapping[Heading, Share] | str | None, BeforeValidator(_heading_shares)]
WaveHeight = Annotated[float, quantity(METRES, 0, 40)]


class Seas(Section):
    period: Annotated[str, choice(PERIODS)] | None = None
    """`tz`, `tp` or `t0m1`: the period in your scatter table, if the table does not say."""
    scatter: AnyWaveClimate = Field(default="north-atlantic", validate_default=True)
    """The scatter diagram: [a name](seas.md) such as `north-sea`, a CSV or xlsx file, a mix such as
    `{zone-9: 0.6, zone-16: 0.4}`, or a route such as `{waypoints: [51.95N 4.05E, 53.6N 0.2E]}`."""
    spectrum: Annotated[str, choice(("pierson-moskowitz", "bretschneider", "jonswap"))] = "pierson-moskowitz"
    """`pierson-moskowitz`, `bretschneider`, which is the same, or `jonswap`."""
    gamma: Annotated[float, quantity(NONE, 1, 10)] | None = None
    """JONSWAP's peak factor. By default, 3.3."""
    spreading: Spreading = "none"
    """`none` for long-crested seas, or `cos2`, `cos3` and so on."""
    heading_shares: HeadingShares = None
    """`equal`, the default; `50/25/25`; or a share for each heading, such as `{0: 0.25, 90: 0.5, 180: 0.25}`."""
    speed_shares: tuple[Share, ...] | None = None
    """A share for each speed, in order. By default, equal."""
    speed_by_hs: Annotated[Mapping[WaveHeight, Speed] | None, BeforeValidator(pairs)] = None
    """In place of `speed_shares`: the speed at some Hs, such as `{4: 14 kn, 8: 5 kn}`, and linear between."""
    hs_limit: WaveHeight | None = None
    """m. In higher seas the ship stays in port, and that time does no damage."""

    @property
    def wave_spectrum(self) -> Spectrum:
        return Spectrum((self.gamma or JONSWAP_GAMMA) if self.spectrum == "jonswap" else 1.0)

    @property
    def spreading_exponent(self) -> float | None:
        return None if self.spreading == "none" else float(self.spreading[3:])

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.gamma and self.spectrum != "jonswap":
            raise InputError("Only JONSWAP has a peak factor.", "Set the spectrum to jonswap.", ("gamma",))
        if self.speed_by_hs and self.speed_shares:
            raise InputError("It cannot be combined with speed_shares.", "Give one of them.", ("speed_by_hs",))
        scatter = self.scatter.scatter(self.wave_spectrum)
        if self.hs_limit is not None and not scatter.share_below(self.hs_limit) @ scatter.probability.sum(axis=1):
            raise InputError("No sea is so low, so the ship would never sail.", "Raise it.", ("hs_limit",))
        return self

    def check_cases(self, headings: Sequence[float], speeds: Sequence[float]) -> None:
        """Refuse shares, spreading or speeds that the computed headings and speeds cannot supply."""
        with under("heading_shares"):
            self._check_headings(np.array(headings))
        gap = directions.gaps(np.array(headings)).max()
        if self.spreading != "none" and gap > directions.WIDEST_SPREAD_GAP + directions.TOLERANCE:
            raise InputError(
                f"Short-crested seas need headings all round the ship, but there is a gap of {gap:g}°.",
                f"Give steps of at most {directions.WIDEST_SPREAD_GAP:g}°. "
                "In `damage`, --symmetric mirrors a file's headings.",
                ("spreading",),
            )
        if self.speed_shares is not None and len(self.speed_shares) != len(speeds):
            raise InputError(
                f"There are {len(self.speed_shares)} shares for {len(speeds)} speeds.",
                "Give one for each speed.",
                ("speed_shares",),
            )
        if self.speed_shares is not None and not sum(self.speed_shares):
            raise InputError("Every share is zero.", "Make one positive.", ("speed_shares",))
        for speed in (self.speed_by_hs or {}).values():
            if not min(speeds) - 0.01 <= speed <= max(speeds) + 0.01:
                raise InputError(
                    f"{speed:.3g} m/s is outside the range of the speeds, {min(speeds):.3g} to {max(speeds):.3g} m/s.",
                    "Add that speed, or stay within them.",
                    ("speed_by_hs",),
                )

    def _check_headings(self, headings: np.ndarray) -> None:
        shares = self.heading_shares
        if isinstance(shares, Mapping):
            with_share = {round(each % 360, 3) for each in shares}
            computed = {round(each % 360, 3) for each in headings.tolist()}
            if unmatched := with_share ^ computed:
                raise InputError(
                    f"The heading {min(unmatched):g} is in only one of the transfer functions and the shares.",
                    "Give a share, which may be 0, for each heading that there is.",
                )
            if not sum(shares.values()):
                raise InputError("Every share is zero.", "Make one positive.")
        for index, sector in enumerate(directions.SECTOR_SHARES if shares == SECTORS else ()):
            if index not in directions.sectors(headings):
                raise InputError(f"There is no heading in {sector} seas.", "Add one, or give your own shares.")
