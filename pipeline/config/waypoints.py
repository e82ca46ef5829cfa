"""A route's waypoints, as a navigator writes them."""

import re
from collections.abc import Sequence

from hullfatigue.errors import InputError
from hullfatigue.fatigue.routes import Route

MOST_WAYPOINTS = 500
LONGEST_TEXT = 80  # of one waypoint
LONGEST_LEG = 10_000  # nautical miles; towards 10,800, any great circle joins its ends
EXAMPLE = "Write it as 51.95N 4.05E, or as 51°57'N 4°03'E."

_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = rf"""{_NUMBER}(?:(?:\s*[°º˚]\s*|\s+|-)(?:{_NUMBER}(?:(?:\s*['′’]\s*|\s+)(?:{_NUMBER}\s*["″”]?)?)?)?)?\s*"""
_WAYPOINT = re.compile(rf"{_ANGLE}([NS])[\s,;/]*{_ANGLE}([EW])", re.IGNORECASE)
_BETWEEN = re.compile(r"\sto\s", re.IGNORECASE)


def waypoints_in(text: str) -> list[str] | None:
    """Of text such as `51.95N 4.05E to 53.6N 0.2E`; None if it is not of that kind."""
    parts = _BETWEEN.split(text)
    return parts if any(_WAYPOINT.fullmatch(part.strip()[:LONGEST_TEXT]) for part in parts[:2]) else None


def read_route(waypoints: object) -> Route:
    listed = _BETWEEN.split(waypoints) if isinstance(waypoints, str) else waypoints
    if not (isinstance(listed, Sequence) and 2 <= len(listed) <= MOST_WAYPOINTS):
        raise InputError(
            f"A route needs from 2 to {MOST_WAYPOINTS} waypoints.", "List them, or join them with ' to ' in one line."
        )
    route = Route(tuple(_place(each, number) for number, each in enumerate(listed, 1)))
    if route.legs.sum() < 0.1:
        raise InputError("The waypoints are all in one place.", "Give the ends of the route.")
    if route.legs.max() > LONGEST_LEG:
        leg = int(route.legs.argmax()) + 1
        raise InputError(f"Waypoints {leg} and {leg + 1} are half the world apart.", "Add one between them.")
    return route


def as_written(place: tuple[float, float]) -> str:
    latitude, longitude = place
    return f"{abs(latitude):.2f}{'NS'[latitude < 0]} {abs(longitude):.2f}{'EW'[longitude < 0]}"


def _place(given: object, number: int) -> tuple[float, float]:
    """Bare numbers are refused: charts put the latitude first, and mapping programs the longitude."""
    text = str(given).strip()
    match = _WAYPOINT.fullmatch(text) if len(text) <= LONGEST_TEXT else None
    if not match:
        raise InputError(
            f"Waypoint {number}, {text[:60]!r}, is not a latitude with N or S and a longitude with E or W.", EXAMPLE
        )
    latitude, longitude = _degrees(*match.groups()[:4]), _degrees(*match.groups()[4:])
    if latitude is None or longitude is None or abs(latitude) > 90 or abs(longitude) > 180:
        raise InputError(f"Waypoint {number}, {text!r}, is no place on the globe.", EXAMPLE)
    return latitude, longitude


def _degrees(*groups: str | None) -> float | None:
    """From degrees, minutes, seconds and a hemisphere. Only the last number may have decimals."""
    parts = [float(each.replace(",", ".")) for each in groups[:3] if each]
    if any(each >= 60 for each in parts[1:]) or any(each % 1 for each in parts[:-1]):
        return None
    size = sum(each / 60**at for at, each in enumerate(parts))
    return -size if str(groups[3]).upper() in "SW" else size
