"""Named joints of the parametric structure, and the line on which each is read."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.details.refine import next_node, node_at
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import MIRROR, Array
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.structure.cross_deck import CrossDeckLattices
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.holds import hatches
from hullfatigue.meshes.structure.layout import stations
from hullfatigue.meshes.structure.scantlings import Scantlings
from hullfatigue.meshes.structure.zones import Zone, kind_of

FORWARD, AFT = (1, 0, 0), (-1, 0, 0)
OUTBOARD, INBOARD = (0, 1, 0), (0, -1, 0)
DOWN = (0, 0, -1)
HATCH_CORNER = "hatch_corner"


class ReadOutLine(NamedTuple):
    zone: Zone  # of the plate
    direction: tuple[int, int, int]  # away from the weld


# For each joint, the plates on which stress can be read. The first is the default.
JOINTS: dict[str, dict[str, ReadOutLine]] = {
    "cross_deck_front_at_deck": {"deck": ReadOutLine(Zone.DECK, FORWARD), "shell": ReadOutLine(Zone.SIDE, FORWARD)},
    "cross_deck_front_at_wet_deck": {
        "shell": ReadOutLine(Zone.SIDE, FORWARD),
        "wet_deck": ReadOutLine(Zone.WET_DECK, OUTBOARD),
    },
    "cross_deck_aft_at_deck": {"deck": ReadOutLine(Zone.DECK, AFT), "shell": ReadOutLine(Zone.SIDE, AFT)},
    "cross_deck_aft_at_wet_deck": {
        "shell": ReadOutLine(Zone.SIDE, AFT),
        "wet_deck": ReadOutLine(Zone.WET_DECK, OUTBOARD),
    },
    "wet_deck_at_main_hull": {"wet_deck": ReadOutLine(Zone.WET_DECK, OUTBOARD), "shell": ReadOutLine(Zone.SIDE, DOWN)},
    "wet_deck_at_side_hull": {
        "wet_deck": ReadOutLine(Zone.WET_DECK, INBOARD),
        "shell": ReadOutLine(Zone.SIDE_HULL, DOWN),
    },
    HATCH_CORNER: {"deck": ReadOutLine(Zone.DECK, FORWARD)},
    "deck_at_side": {"deck": ReadOutLine(Zone.DECK, FORWARD), "shell": ReadOutLine(Zone.SIDE, FORWARD)},
}


def other_leg(joint: str, direction: Array, ship: Ship) -> Array | None:
    """The direction in which a bracket at a named joint runs, besides the hot spot's own."""
    if joint == HATCH_CORNER:
        return np.array(INBOARD, float)
    legs = (
        (OUTBOARD, FORWARD if "front" in joint else AFT)
        if joint.startswith("cross_deck")
        else [line.direction for line in JOINTS[joint].values()]
    )
    return next((_on_ship(leg, ship) for leg in legs if leg @ direction == 0), None)


def hot_spot(
    half: FEMesh, ship: Ship, scantlings: Scantlings, joint: str, plate: str | None, bulkhead: int | None
) -> HotSpot:
    """The hot spot on the port half. Bulkheads count from aft, from 1; None is the middle one."""
    readable = JOINTS[joint]
    if plate is not None and plate not in readable:
        raise ModelError(f"The joint {joint} has no plate '{plate}'.", f"Use {' or '.join(readable)}.")
    line = readable[plate or next(iter(readable))]
    point, direction = _joint_point(ship, scantlings, joint, line, bulkhead), _on_ship(line.direction, ship)
    if (
        line.direction in (FORWARD, AFT)
        and np.isclose(point[0], ship.main.leaning(np.array(ship.main.ends), point[2])).any()
    ):
        raise ModelError(
            f"The cross-deck ends with the main hull, so there is no joint {joint}.", "Choose another joint."
        )
    node, is_plate = node_at(half, point), kind_of(half.zone) == line.zone
    following = next_node(half, node, direction, is_plate)
    beside = np.flatnonzero(is_plate & (half.shells == node).any(axis=1) & (half.shells == following).any(axis=1))
    thinnest = beside[half.thickness[beside].argmin()]
    return HotSpot(point, direction, int(half.zone[thinnest]), float(half.thickness[thinnest]))


def _on_ship(direction: tuple[int, int, int], ship: Ship) -> Array:
    """A catamaran's cross-deck runs inboard from the hull."""
    return np.array(direction) * (MIRROR if ship.is_catamaran else 1.0) + 0.0


def _joint_point(ship: Ship, scantlings: Scantlings, joint: str, line: ReadOutLine, bulkhead: int | None) -> Array:
    """With a fairing or a haunch, a joint is at the toe from which its line leads."""
    planes = stations(ship, ship.main, scantlings)
    if joint == HATCH_CORNER:
        return _hatch_corner(ship, scantlings, _bulkhead_x(planes.inner_bulkheads, bulkhead, "main hull"))
    if joint == "deck_at_side":
        return ship.main.shell(_bulkhead_x(planes.inner_bulkheads, bulkhead, "main hull"), np.array(ship.deck), 1)
    if ship.cross_deck is None:
        raise ModelError(f"A monohull has no joint {joint}.", "Use deck_at_side, or add hull.side_hulls.")
    box, lattices, at_side_hull = ship.cross_deck, CrossDeckLattices(ship, scantlings), joint.endswith("side_hull")
    if at_side_hull and ship.is_catamaran:
        raise ModelError(f"A catamaran has no joint {joint}.", "Use wet_deck_at_main_hull.")
    if joint.startswith("cross_deck"):
        if bulkhead is not None:
            raise ModelError(f"The joint {joint} is at an end of the cross-deck.", "Remove `bulkhead`.")
        x = np.array(lattices.root_end(1 if "front" in joint else -1))
    else:
        x = _bulkhead_x(planes.between(box.aft, box.fore).inner_bulkheads, bulkhead, "cross-deck")
    if joint.endswith("_at_deck"):
        return ship.root(x, np.array(ship.deck))
    if haunch := lattices.side_haunch if at_side_hull else lattices.main_haunch:
        slope = haunch.points[np.abs(haunch.stations.x - x).argmin(), :, -1]
        return np.asarray(slope[-1 if line.zone == Zone.WET_DECK else 0])
    return (ship.tip if at_side_hull else ship.root)(x, np.array(box.wet_deck))


def _hatch_corner(ship: Ship, scantlings: Scantlings, bulkhead_x: Array) -> Array:
    """The aft corner of the hatch forward of a bulkhead."""
    if not scantlings.holds:
        raise ModelError("This ship has no hatches.", "Add structure.holds.")
    found = hatches(ship, scantlings)
    station = found.bulkheads[found.x[found.bulkheads] == bulkhead_x]
    if not len(station):
        raise ModelError(f"There is no hatch forward of that bulkhead, at x = {bulkhead_x:.1f} m.", "Choose another.")
    return _at_hatch_side(ship, scantlings, found.x[station[0] + 1])


def _bulkhead_x(positions: Array, number: int | None, part: str) -> Array:
    count = len(positions)
    number = (count + 1) // 2 if number is None else number
    if not 1 <= number <= count:
        raise ModelError(
            f"There is no bulkhead {number}: the {part} has {count} between its ends.",
            "Count from aft, starting at 1, or add bulkheads.",
        )
    return positions[number - 1]


def hatch_corners(ship: Ship, scantlings: Scantlings) -> Iterator[tuple[Array, Array]]:
    """Each one's point, on both sides, and the directions (2, 3) along the hatch's side and its end."""
    found = hatches(ship, scantlings)
    changes = np.diff(found.is_open * 1, prepend=0, append=0)
    for station in np.flatnonzero(changes):
        point = _at_hatch_side(ship, scantlings, found.x[station])
        for mirror in (1, MIRROR):
            yield point * mirror, np.array([changes[station] * np.array(FORWARD), INBOARD]) * mirror


def _at_hatch_side(ship: Ship, scantlings: Scantlings, x: Array) -> Array:
    return ship.main.shell(x, np.array(ship.deck), 1) - [0, scantlings.web_depth, 0]
