"""Shares of time, as a config or a command gives them."""

import re
from collections.abc import Sequence
from typing import Any

from hullfatigue.config.base import require_distinct
from hullfatigue.errors import InputError

ROUNDING = 0.0101  # of a sum of shares; three times 0.33 adds up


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
