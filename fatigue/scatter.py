"""Wave scatter diagrams: how often each sea state occurs. Sources are in data/SOURCES.md."""

from dataclasses import dataclass
from importlib.resources import files

import numpy as np

from hullfatigue.fatigue.arrays import Array

SCATTER_DIAGRAMS = ("north-atlantic", "world-wide")


@dataclass(frozen=True, eq=False)
class Scatter:
    hs: Array  # significant wave heights, m
    tz: Array  # zero up-crossing periods, s
    probability: Array  # (hs, tz), summing to 1


def built_in_scatter(name: str) -> Scatter:
    lines = (files("hullfatigue.fatigue") / "data" / f"{name}.csv").read_text("utf-8").splitlines()
    table = np.genfromtxt(lines, delimiter=",")
    counts = table[1:, 1:]
    return Scatter(table[1:, 0], table[0, 1:], counts / counts.sum())
