"""The class rules' stress concentration factors at the end of a stiffener. Sources are in data/SOURCES.md."""

import csv
from functools import cache
from importlib.resources import files
from typing import NamedTuple

NAMED_CONNECTIONS = {"flat-bar": 1, "soft-toe": 5, "bracket": 7, "collar": 31, "slot": 32}
CONNECTIONS = 32  # numbered from 1


class EndFactors(NamedTuple):
    axial: float  # Ka
    bending: float  # Kb


@cache
def end_factors(connection: int, attachment_mm: float) -> EndFactors:
    """The larger of those at the rule's points A and B, since a model does not say which way a connection faces."""
    lines = (files("hullfatigue.fatigue") / "data" / "stiffener-ends.csv").read_text("utf-8").splitlines()
    row = next(
        row
        for row in csv.DictReader(lines)
        if int(row["connection"]) == connection and attachment_mm <= float(row["attachment_up_to_mm"] or "inf")
    )
    return EndFactors(*(max(float(row[f"{factor}_{point}"] or 0) for point in "ab") for factor in ("ka", "kb")))


def connection_name(connection: int) -> str | int:
    """As a config has it."""
    return next((name for name, number in NAMED_CONNECTIONS.items() if number == connection), connection)
