"""S-N curves, in stress range. Sources are in data/SOURCES.md."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np

from hullfatigue.fatigue.arrays import Array

LEAST_CYCLES = 1e4  # below it, steel yields in each cycle, and a curve for elastic stress is extrapolated


@dataclass(frozen=True)
class SNCurve:
    """log N = log a − slope × log S, with S in MPa. Segments run from high stress to low."""

    log_a: tuple[float, ...]
    slopes: tuple[float, ...]
    reference_thickness: float = 25.0  # mm
    thickness_exponent: float = 0.0

    @property
    def knees(self) -> Array:
        """The stress ranges at which segments meet."""
        return 10 ** (np.diff(self.log_a) / np.diff(self.slopes))

    @property
    def highest_range(self) -> float:
        """The stress range at LEAST_CYCLES."""
        return 10 ** ((self.log_a[0] - np.log10(LEAST_CYCLES)) / self.slopes[0])

    def thickness_factor(self, thickness: Array) -> Array:
        """The factor on stress for plates of a thickness in mm."""
        return np.maximum(thickness / self.reference_thickness, 1.0) ** self.thickness_exponent


def with_second_slope(curve: SNCurve, slope: float, knee_cycles: float) -> SNCurve:
    """The curve, carried on at another slope beyond a number of cycles."""
    log_cycles = float(np.log10(knee_cycles))
    log_a = log_cycles + slope * (curve.log_a[-1] - log_cycles) / curve.slopes[-1]
    return SNCurve((*curve.log_a, log_a), (*curve.slopes, slope), curve.reference_thickness, curve.thickness_exponent)


@cache
def built_in_curves() -> Mapping[str, SNCurve]:
    lines = (files("hullfatigue.fatigue") / "data" / "sn-curves.csv").read_text("utf-8").splitlines()
    return {
        row["name"]: SNCurve(
            tuple(float(row[key]) for key in ("log_a", "log_a_2") if row[key]),
            tuple(float(row[key]) for key in ("slope", "slope_2") if row[key]),
            float(row["reference_thickness_mm"]),
            float(row["thickness_exponent"]),
        )
        for row in csv.DictReader(lines)
    }
