"""The value of `scatter`: a built-in diagram, a sea by name, a file, a mix of those, or a route by waypoints."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, PlainSerializer, PlainValidator, ValidationInfo

from hullfatigue.config.base import by_plain_key
from hullfatigue.config.shares import pairs, require_whole
from hullfatigue.config.values import NONE, Number, parse_quantity
from hullfatigue.config.waypoints import as_written, read_route, waypoints_in
from hullfatigue.errors import InputError, suggestion
from hullfatigue.fatigue.routes import Route
from hullfatigue.fatigue.scatter import (
    NAMED_SEAS,
    SCATTER_DIAGRAMS,
    STAND_INS,
    TABLES,
    ZONES,
    Scatter,
    built_in_scatter,
    mixed,
    zones_of,
)
from hullfatigue.fatigue.spectra import Spectrum
from hullfatigue.readers.scatter import read_scatter

WAYPOINTS = "waypoints"
MOST_AREAS = 200
MOST_BREAKING = 0.05  # of the time, in seas that are too steep
MOST_OUTSIDE = 0.1  # of a route, in no zone's box
FARTHEST = 200  # nautical miles from any box
LONGEST_CANAL = 300  # nautical miles; Suez and its gulf are 240 on our map, and more is a fault of the waypoints
APPROXIMATE = "The zones' boxes are approximate, and their seas are those of open water."


@dataclass(frozen=True)
class WaveClimate:
    """The scatter diagrams along a route, with the share of time in each."""

    name: str
    parts: tuple[Scatter, ...] = field(compare=False)
    shares: tuple[float, ...] = (1.0,)
    warnings: tuple[str, ...] = ()
    content: str = ""  # a digest of any files or waypoints, so that a change in them changes the settings
    readings: tuple[str, ...] = ()  # how each of those was read
    zones: Mapping[int, float] = field(default_factory=dict, compare=False)  # the share of the time in each
    route: Route | None = None

    def scatter(self, spectrum: Spectrum) -> Scatter:
        return mixed([part.in_tz(spectrum) for part in self.parts], self.shares)

    def __str__(self) -> str:
        return self.name + (f" (content {self.content})" if self.content else "")


def wave_climate(value: Any, folder: Path = Path(), period: str | None = None) -> WaveClimate:
    """`period` is the kind in any table that does not say."""
    if isinstance(value, str) and not _is_file(folder / value):
        value = {WAYPOINTS: waypoints} if (waypoints := waypoints_in(value)) else pairs(value)
    if not isinstance(value, Mapping):
        return _area(value, folder, period)
    if WAYPOINTS in by_plain_key(value):
        if len(value) > 1:
            raise InputError("Waypoints cannot be mixed with other seas.", "Give the one or the other.")
        return _along(read_route(*value.values()))
    if len(value) > MOST_AREAS:
        raise InputError(f"The route has {len(value)} areas.", f"Give at most {MOST_AREAS}.")
    shares = [parse_quantity(share, NONE) for share in value.values()]
    if min(shares, default=0) < 0:
        raise InputError("A share is negative.", "Correct it.")
    require_whole(shares)
    return _mix([_area(name, folder, period) for name in value], shares)


def _mix(areas: Sequence[WaveClimate], shares: Sequence[float]) -> WaveClimate:
    zones, names = defaultdict[int, float](float), []
    for area, share in zip(areas, shares, strict=True):
        names.append(f"{100 * share / sum(shares):.6g} % {area.name}")
        for zone, within in area.zones.items():
            zones[zone] += within * share / sum(shares)
    return WaveClimate(
        " + ".join(names),
        tuple(area.parts[0] for area in areas),
        tuple(shares),
        tuple(warning for area in areas for warning in area.warnings),
        "".join(area.content for area in areas),
        tuple(reading for area in areas for reading in area.readings),
        dict(zones),
    )


def _along(route: Route) -> WaveClimate:
    shares = route.zone_shares
    zones = _mix([_built_in(f"zone-{zone}") for zone in shares], list(shares.values()))
    name = f"{as_written(route.waypoints[0])} to {as_written(route.waypoints[-1])}"
    by_zone = ", ".join(f"{zone} ({share:.1%})" for zone, share in shares.items())
    reading = (
        f"the route: {len(route.waypoints)} waypoints from {name}; {route.legs.sum():,.0f} nautical miles on great "
        f"circles; nautic zones {by_zone}; {(route.miles_outside > 0).mean():.0%} in no box, and given to the nearest"
    )
    return replace(
        zones,
        name=name,
        warnings=(*_route_warnings(route), *zones.warnings),
        content=hashlib.sha256(repr(route.waypoints).encode()).hexdigest()[:12],
        readings=(reading,),
        route=route,
    )


def _route_warnings(route: Route) -> Iterator[str]:
    yield f"The route's seas are those of the nautic zones that it crosses. {APPROXIMATE}"
    outside = route.miles_outside
    if (outside > 0).mean() > MOST_OUTSIDE or outside.max() > FARTHEST:
        yield (
            f"{(outside > 0).mean():.0%} of the route lies in no zone, and takes the seas of one up to "
            f"{outside.max():,.0f} nautical miles away. If those are not its seas, give a scatter diagram of your own."
        )
    if (overland := route.longest_overland) > LONGEST_CANAL:
        yield (
            f"The route crosses {overland:,.0f} nautical miles of land, which count as sea. "
            "Add waypoints that lead round it; `hullfatigue seas` draws the route."
        )


def _area(value: object, folder: Path, period: str | None) -> WaveClimate:
    text = str(value).strip()
    if (name := _built_in_name(text)) and not file_named(text, folder):
        return _built_in(name)
    path = _with_case_on_disk(folder / text)
    if not (isinstance(value, str | Path) and (path.suffix or _is_file(path))):
        remedy = suggestion(text.lower(), [*TABLES, *STAND_INS, *NAMED_SEAS])
        raise InputError(
            f"'{str(value)[:60]}' is not known.", f"{remedy} Or give zone-1 to zone-{ZONES}, waypoints, or a file."
        )
    file = read_scatter(path, period)
    scatter = file.scatter
    content = b"".join(each.tobytes() for each in (scatter.hs, scatter.period, scatter.probability))
    digest = hashlib.sha256(content + "".join([scatter.kind, *file.warnings]).encode()).hexdigest()[:12]
    warnings = (*file.warnings, *_too_steep(path.name, scatter))
    return WaveClimate(path.name, (scatter,), warnings=warnings, content=digest, readings=(file.reading,))


def _built_in_name(text: str) -> str | None:
    """As it is listed, from such as `the North Sea` or `Mediterranean`."""
    name = re.sub(r"[\s_]+", "-", text.lower()).removeprefix("the-")
    return next((each for each in (name, f"{name}-sea") if each in (*SCATTER_DIAGRAMS, *NAMED_SEAS)), None)


def _built_in(name: str) -> WaveClimate:
    scatter, zones = built_in_scatter(name), zones_of(name)
    listed, warnings = ", ".join(map(str, zones)), []
    if 18 in zones:
        warnings.append("The figures of nautic zone 18 look wrong in our source. Check them.")
    if name in STAND_INS:
        warnings.append(f"{name} is an equal mix of the nautic zones {listed}, not a diagram measured there.")
    if name in NAMED_SEAS:
        taken_as = "an equal mix of the nautic zones" if len(zones) > 1 else "the nautic zone"
        warnings.append(f"{name} is taken as {taken_as} {listed}. {APPROXIMATE}")
    warnings += _too_steep(name, scatter)
    return WaveClimate(name, (scatter,), warnings=tuple(warnings), zones={zone: 1 / len(zones) for zone in zones})


def _too_steep(name: str, scatter: Scatter) -> Iterator[str]:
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


def _validated(value: Any, info: ValidationInfo) -> WaveClimate:
    if isinstance(value, WaveClimate):
        return value
    return wave_climate(value, (info.context or {}).get("folder", Path()), (info.data or {}).get("period"))


_NAMES: Any = Annotated[str, Field(examples=[*TABLES, *STAND_INS, *NAMED_SEAS, "zone-1"])]
_GIVEN: Any = _NAMES | dict[str, Number] | dict[str, list[str]]
AnyWaveClimate = Annotated[WaveClimate, PlainValidator(_validated, _GIVEN), PlainSerializer(str)]
