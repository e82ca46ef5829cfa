"""Wave scatter diagrams: how often each sea state occurs. Sources are in data/SOURCES.md."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files

import numpy as np
from scipy.special import ndtr

from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.spectra import GRAVITY, Spectrum

TABLES = {"north-atlantic": "tz", "north-atlantic-rev2": "t0m1", "world-wide": "tz"}
STAND_INS = {
    "china-coast-stand-in": (28, 40, 41, 62),
    "northwest-pacific-stand-in": (19, 20, 29, 30, 42, 43, 52),
}
NAMED_SEAS = {
    "baltic-sea": (5,),
    "north-sea": (11,),
    "bay-of-biscay": (17,),
    "mediterranean-sea": (26, 27),
    "red-sea": (37,),
    "persian-gulf": (38,),
    "arabian-sea": (39, 50),
    "bay-of-bengal": (51,),
    "south-china-sea": (40, 62),
    "east-china-sea": (28, 41),
    "yellow-sea": (28,),
    "sea-of-japan": (18,),
    "gulf-of-mexico": (32,),
    "caribbean-sea": (47,),
}
ZONES = 104
SCATTER_DIAGRAMS = (*TABLES, *STAND_INS, *(f"zone-{zone}" for zone in range(1, ZONES + 1)))
STEEPEST_SEA = 0.1  # Hs over the length of a wave of period Tz; steeper seas break
RAREST = 1e-9  # a zone's classes of Hs or Tz that are rarer are left out
_HS_EDGES, _TZ_EDGES = np.arange(0, 30.1, 0.5), np.arange(1, 25.1, 0.5)


@dataclass(frozen=True, eq=False)
class Scatter:
    hs: Array  # significant wave heights, m
    period: Array  # s
    probability: Array  # (hs, period), summing to 1
    kind: str = "tz"  # of the period

    def in_tz(self, spectrum: Spectrum) -> "Scatter":
        return Scatter(self.hs, spectrum.to_tz(self.period, self.kind), self.probability)

    def share_below(self, limit: float) -> Array:
        """Of each class of Hs, the part that is under a height. A class reaches halfway to its neighbours."""
        steps = np.diff(self.hs)
        if not len(steps):
            return np.asarray(self.hs <= limit, float)
        low = np.maximum(self.hs - np.r_[steps[0], steps] / 2, 0)
        return np.clip((limit - low) / (self.hs + np.r_[steps, steps[-1]] / 2 - low), 0, 1)

    @property
    def breaking_share(self) -> float:
        """The share of the time in seas too steep to exist."""
        length = GRAVITY * self.in_tz(Spectrum()).period ** 2 / (2 * np.pi)
        return float(self.probability[self.hs[:, None] > STEEPEST_SEA * length].sum())


def zones_of(name: str) -> tuple[int, ...]:
    """The nautic zones that a built-in diagram mixes equally. A table has none."""
    if name in TABLES:
        return ()
    return (STAND_INS | NAMED_SEAS).get(name) or (int(name.removeprefix("zone-")),)


def built_in_scatter(name: str) -> Scatter:
    if zones := [_zone(number) for number in zones_of(name)]:
        return zones[0] if len(zones) == 1 else mixed(zones, [1.0] * len(zones))
    table = data_table(name)
    counts = table[1:, 1:]
    return Scatter(table[1:, 0], table[0, 1:], counts / counts.sum(), TABLES[name])


def is_built_in(scatter: Scatter, name: str) -> bool:
    """Whether it is that diagram, by its name or as a user's copy."""
    known = built_in_scatter(name)
    is_alike = scatter.kind == known.kind and scatter.probability.shape == known.probability.shape
    return is_alike and np.allclose(scatter.probability, known.probability, atol=1e-4)


def joint_model(weibull: Sequence[float], mean: Sequence[float], deviation: Sequence[float]) -> Scatter:
    """Hs is Weibull (scale, shape, location). ln Tz has the mean a0 + a1 Hs^a2 and deviation b0 + b1 e^(b2 Hs)."""
    (scale, shape, location), (a0, a1, a2), (b0, b1, b2) = weibull, mean, deviation
    hs, tz = ((edges[:-1] + edges[1:]) / 2 for edges in (_HS_EDGES, _TZ_EDGES))
    of_hs = -np.diff(np.exp(-((np.maximum(_HS_EDGES - location, 0) / scale) ** shape)))
    log_mean = a0 + a1 * hs**a2
    log_deviation = b0 + b1 * np.exp(b2 * hs)
    scores = (np.log(_TZ_EDGES) - log_mean[:, None]) / log_deviation[:, None]
    cells = of_hs[:, None] * np.diff(ndtr(scores), axis=1)
    rows, columns = cells.sum(axis=1) > RAREST, cells.sum(axis=0) > RAREST
    cells = cells[rows][:, columns]
    return Scatter(hs[rows], tz[columns], cells / cells.sum())


def mixed(parts: Sequence[Scatter], shares: Sequence[float]) -> Scatter:
    """A route, with every class of every part. The parts have one kind of period."""
    hs = np.unique(np.concatenate([p.hs for p in parts]))
    period = np.unique(np.concatenate([p.period for p in parts]))
    cells = np.zeros((len(hs), len(period)))
    for part, share in zip(parts, shares, strict=True):
        cells[np.ix_(hs.searchsorted(part.hs), period.searchsorted(part.period))] += share * part.probability
    return Scatter(hs, period, cells / cells.sum(), parts[0].kind)


def _zone(number: int) -> Scatter:
    _, scale, shape, a1, a2, b1, b2 = data_table("nautic-zones")[number]
    return joint_model((scale, shape, 0), (0.70, a1, a2), (0.07, b1, b2))


def data_table(name: str) -> Array:
    """A file of data/, with NaN for any text."""
    lines = (files("hullfatigue.fatigue") / "data" / f"{name}.csv").read_text("utf-8").splitlines()
    return np.genfromtxt(lines, delimiter=",")
