"""S-N curves, in stress range. Sources are in data/SOURCES.md."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files

import numpy as np

from hullfatigue.fatigue.arrays import Array

LEAST_CYCLES = 1e4  # below it, steel yields in each cycle, and a curve for elastic stress is extrapolated
REFERENCE_CYCLES = 2e6  # at which curves are compared and named
EDITIONS = {
    "dnv": "DNV-RP-C203 (2016)",
    "bs7608": "BS 7608:1993",
    "csr": "Korean Register (2025), part 14",
    "iiw": "IIW XIII-1965-03 (2005)",
    "fat": "IIW XIII-1965-03 (2005)",
}  # by the first word of a curve's name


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

    @property
    def strength(self) -> float:
        """The stress range at REFERENCE_CYCLES."""
        return float(self.range_at(np.array(REFERENCE_CYCLES)))

    def damage(self, ranges: Array) -> Array:
        """1/N for stress ranges in MPa."""
        segment = (ranges[..., None] < self.knees).sum(axis=-1)
        return ranges ** np.array(self.slopes)[segment] / 10 ** np.array(self.log_a)[segment]

    def range_at(self, cycles: Array) -> Array:
        """The stress ranges in MPa that have those endurances."""
        at_knees = 1 / self.damage(self.knees)
        segment = (cycles[..., None] > at_knees).sum(axis=-1)
        return (10 ** np.array(self.log_a)[segment] / cycles) ** (1 / np.array(self.slopes)[segment])

    def thickness_factor(self, thickness: Array | float) -> Array:
        """The factor on stress for plates of a thickness in mm."""
        return np.maximum(thickness / self.reference_thickness, 1.0) ** self.thickness_exponent


def with_slope(curve: SNCurve, slope: float, knee_cycles: float) -> SNCurve:
    """The curve, carried on at another slope beyond a number of cycles."""
    log_cycles = float(np.log10(knee_cycles))
    log_a = log_cycles + slope * (curve.log_a[-1] - log_cycles) / curve.slopes[-1]
    return replace(curve, log_a=(*curve.log_a, log_a), slopes=(*curve.slopes, slope))


def fat_class(strength: float) -> SNCurve:
    """The IIW curve through a range in MPa at two million cycles. Its thickness effect is that of `dnv-D`."""
    first = replace(built_in_curves()["dnv-D"], log_a=(float(np.log10(REFERENCE_CYCLES * strength**3)),), slopes=(3.0,))
    return with_slope(first, 5.0, 1e7)


def corroding(curve: SNCurve) -> SNCurve:
    """The standard's curve for free corrosion or, for any other, BS 7608's rule: one slope, and half the life."""
    curves = built_in_curves()
    name = next((name for name, each in curves.items() if each == curve), "")
    if own := curves.get(f"{name.removesuffix('-cathodic').removesuffix('-corroding')}-corroding"):
        return own
    return replace(curve, log_a=(curve.log_a[0] - float(np.log10(2)),), slopes=curve.slopes[:1])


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
