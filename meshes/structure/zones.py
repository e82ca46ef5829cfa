"""The kinds of plating and of beams in a parametric structure."""

from enum import IntEnum
from typing import Any

PART = 100  # a shell's zone is its kind, plus this times the number of the named part that it belongs to


class Zone(IntEnum):
    """Parts of the structure with their own plate thickness. Stored results hold these numbers."""

    BOTTOM = 0
    SIDE = 1
    DECK = 2
    LOWER_DECK = 3
    WET_DECK = 4
    SIDE_HULL = 5
    BULKHEAD = 6
    WEB_FRAME = 7
    INNER_BOTTOM = 8
    INNER_SIDE = 9
    CROSS_DECK = 10
    COAMING = 11
    LONGITUDINAL_BULKHEAD = 12
    GIRDER = 13
    SUPERSTRUCTURE = 14
    SUPERSTRUCTURE_DECK = 15
    HAUNCH = 16
    FAIRING = 17
    STRINGER = 18
    SOFT_END = 19

    def of_part(self, number: int) -> int:
        """The zone of a named part of this kind. Parts count from 1."""
        return self + PART * number


class Role(IntEnum):
    """Which key gives a beam its section. Stored results hold these numbers."""

    STIFFENER = 0
    FRAME_FLANGE = 1
    CENTRE_GIRDER = 2
    BULKHEAD_WEBS = 3


TRANSVERSE = (Zone.BULKHEAD, Zone.WEB_FRAME)
NOT_TIGHT = (Zone.WEB_FRAME, Zone.GIRDER, Zone.STRINGER)  # real ones have openings, which the model leaves out


def kind_of(zone: Any) -> Any:
    """The Zone of a shell's zone, or of an array of them."""
    return zone % PART
