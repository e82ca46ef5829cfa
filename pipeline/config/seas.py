"""The keys of the wave environment, and of the ship's headings and speeds in it."""

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, PlainSerializer, PlainValidator, ValidationInfo, model_validator

from hullfatigue.config.base import Section, require_distinct
from hullfatigue.config.values import (
    DEGREES,
    METRES,
    NONE,
    Heading,
    Number,
    Share,
    Speed,
    choice,
    parse_quantity,
    quantity,
)
from hullfatigue.errors import InputError, suggestion, under
from hullfatigue.fatigue import headings as directions
from hullfatigue.fatigue.scatter import SCATTER_DIAGRAMS, STAND_INS, TABLES, ZONES, Scatter, built_in_scatter, mixed
from hullfatigue.fatigue.spectra import PERIODS, Spectrum
from hullfatigue.readers.scatter import read_scatter

SECTORS = "50/25/25"
ROUNDING = 0.0101  # of a sum of shares; three times 0.33 adds up
MOST_AREAS = 200
MOST_BREAKING = 0.05  # of the time, in seas that are too steep
JONSWAP_GAMMA = 3.3


@dataclass(frozen=True)
class WaveClimate:
    """The scatter diagrams along a route, with the share of time in each."""

    name: str
    parts: tuple[Scatter, ...] = field(compare=False)
    shares: tuple[float, ...] = (1.0,)
    warnings: tuple[str, ...] = ()
    content: str = ""  # a digest of any files, so that a changed file changes the settings
    readings: tuple[str, ...] = ()  # how each file was read

    def scatter(self, spectrum: Spectrum) -> Scatter:
        return mixed([part.in_tz(spectrum) for part in self.parts], self.shares)

    def __str__(self) -> str:
        return self.name + (f" (content {self.content})" if self.content else "")


def pairs(value: Any) -> Any:
    """A mapping, from text such as `0=0.25,180=0.75`. Other values pass."""
    if not (isinstance(value, str) and "=" in value):
        return value
    parts = [part.rpartition("=") for part in re.split(";" if ";" in value else ",", value) if part.strip()]
    if not all(key.strip() for key, _, _ in parts):
        raise InputError(
            f"'{value[:60]}' is not a list of pairs.", "Write a=0.4,b=0.6; with decimal commas, a=0,4;b=0,6."
        )
    require_distinct((key.strip() for key, _, _ in parts), "entry")
    return {key.strip(): share for key, _, share in parts}


def adds_up(shares: Sequence[float]) -> bool:
    return min(abs(sum(shares) - 1), abs(sum(shares) / 100 - 1)) < ROUNDING


def require_whole(shares: Sequence[float], *place: str) -> None:
    if not adds_up(shares):
        raise InputError(f"The shares add up to {sum(shares):g}.", "Make them add up to 1, or to 100.", place)


def _climate(value: Any, info: ValidationInfo) -> WaveClimate:
    if isinstance(value, WaveClimate):
        return value
    folder, kind = (info.context or {}).get("folder", Path()), (info.data or {}).get("period")
    route = value if isinstance(value, str) and _is_file(folder / value) else pairs(value)
    if not isinstance(route, Mapping):
        return _area(value, folder, kind)
    if len(route) > MOST_AREAS:
        raise InputError(f"The route has {len(route)} areas.", f"Give at most {MOST_AREAS}.")
    shares = [parse_quantity(share, NONE) for share in route.values()]
    if min(shares, default=0) < 0:
        raise InputError("A share is negative.", "Correct it.")
    require_whole(shares)
    areas = [_area(name, folder, kind) for name in route]
    return WaveClimate(
        " + ".join(f"{100 * share / sum(shares):.6g} % {area.name}" for area, share in zip(areas, shares, strict=True)),
        tuple(area.parts[0] for area in areas),
        tuple(shares),
        tuple(warning for area in areas for warning in area.warnings),
        "".join(area.content for area in areas),
        tuple(reading for area in areas for reading in area.readings),
    )


def _area(value: object, folder: Path, kind: str | None) -> WaveClimate:
    name = str(value).strip().lower()
    if name in SCATTER_DIAGRAMS:
        scatter = built_in_scatter(name)
        return WaveClimate(name, (scatter,), warnings=tuple(_scatter_warnings(name, scatter)))
    path = _with_case_on_disk(folder / str(value).strip())
    if not (isinstance(value, str | Path) and (path.suffix or _is_file(path))):
        remedy = suggestion(name, [*TABLES, *STAND_INS]) + f" Or give zone-1 to zone-{ZONES}, or a file."
        raise InputError(f"'{str(value)[:60]}' is not known.", remedy)
    file = read_scatter(path, kind)
    scatter = file.scatter
    content = b"".join(each.tobytes() for each in (scatter.hs, scatter.period, scatter.probability))
    digest = hashlib.sha256(content + "".join([scatter.kind, *file.warnings]).encode()).hexdigest()[:12]
    warnings = (*file.warnings, *_scatter_warnings(path.name, scatter))
    return WaveClimate(path.name, (scatter,), warnings=warnings, content=digest, readings=(file.reading,))


def _scatter_warnings(name: str, scatter: Scatter) -> Iterator[str]:
    if name == "zone-18":
        yield "The figures of nautic zone 18 look wrong in our source. Check them."
    if name in STAND_INS:
        zones = ", ".join(map(str, STAND_INS[name]))
        yield f"{name} is an equal mix of the nautic zones {zones}, not a diagram measured there."
    if scatter.breaking_share > MOST_BREAKING:
        yield f"In {name}, {scatter.breaking_share:.0%} of the seas are too steep to exist. Check its figures."


def file_named(name: object, folder: Path) -> Path | None:
    """The file of a scatter diagram, unless that is a built-in one's name or no such file is there."""
    path = _with_case_on_disk(folder / str(name).strip())
    return path if str(name).strip().lower() not in SCATTER_DIAGRAMS and _is_file(path) else None


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


def _with_case_on_disk(path: Path) -> Path:
    """A config's keys lose their letter case, and those of a route may be files."""
    found = Path(path.anchor)
    for part in path.parts[bool(path.anchor) :]:
        try:
            others = () if (found / part).exists() else found.iterdir()
            found = next((each for each in others if each.name.lower() == part.lower()), found / part)
        except (OSError, ValueError):
            return path
    return found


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


_NAMES: Any = Annotated[str, Field(examples=[*TABLES, *STAND_INS, "zone-1"])]
AnyWaveClimate = Annotated[WaveClimate, PlainValidator(_climate, _NAMES | dict[str, Number]), PlainSerializer(str)]
Spreading = Annotated[str, BeforeValidator(_spreading)]
HeadingShares = Annotated[Mapping[Heading, Share] | str | None, BeforeValidator(_heading_shares)]
WaveHeight = Annotated[float, quantity(METRES, 0, 40)]


class Seas(Section):
    period: Annotated[str, choice(PERIODS)] | None = None
    """`tz`, `tp` or `t0m1`: the period in your scatter table, if the table does not say."""
    scatter: AnyWaveClimate = Field(default="north-atlantic", validate_default=True)
    """The scatter diagram: a built-in name, a CSV or xlsx file, or a route such as `{zone-9: 0.6, zone-16: 0.4}`."""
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
