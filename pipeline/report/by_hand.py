"""The sea state that does a weld most damage, from its transfer function to that damage, for a calculator."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import gamma, gammaincc

from hullfatigue.assess.damage import Phase
from hullfatigue.assess.worked import WorkedDamage
from hullfatigue.fatigue import bandwidth
from hullfatigue.fatigue.curves import SNCurve
from hullfatigue.fatigue.damage import YEAR
from hullfatigue.fatigue.moments import zero_crossing_rate
from hullfatigue.fatigue.ranges import weibull_damage
from hullfatigue.report.document import Document
from hullfatigue.report.inputs import speed_text

NEGLIGIBLE = 1e-3  # of each moment, at each end of the frequencies
PHASES = ("protected", "corroding")
_WIRSCHING = "a + (1 − a) (1 − WIDTH)^b, with a = 0.926 − 0.033 × {m} and b = 1.587 × {m} − 2.323"
CORRECTION_FORMULAS = {
    "none": "none",
    "wirsching": _WIRSCHING.replace("WIDTH", "√(1 − α2²)"),
    "wirsching-nu": _WIRSCHING.replace("WIDTH", "√(1 / α1² − 1)"),
    "tovo-benasciutti": "b + (1 − b) α2^({m} − 1), with b = (α1 − α2) (1.112 (1 − α1) (1 − α2) e^(2.11 α2) + α1 − α2) "
    "/ (1 − α2)²",
    "dirlik": "Dirlik's damage over the narrow band's; the workbook has his three terms",
    "jiao-moan": "Jiao and Moan's factor, from the moments of two bands",
}


class Step(NamedTuple):
    name: str
    formula: str
    value: float


def add_sea_state(document: Document, name: str, worked: WorkedDamage) -> None:
    sea, service, spectrum = worked.worst_sea, worked.service, worked.worst_spectrum
    encounters = service.encounters
    document.add("subsection", title="The sea state that does most damage, by hand")
    document.text(
        f"Hs {service.scatter.hs[sea.hs]:g} m and Tz {service.scatter.period[sea.tz]:.4g} s, at "
        f"{encounters.heading[sea.heading]:g}° and {speed_text(encounters.speed[sea.speed])}, "
        f"‘{service.loadings[sea.loading]}’. H is the stress transfer function in MPa/m, with every factor, and S "
        "the wave spectrum in m² s/rad. ω and ωe are the wave and encounter frequencies in rad/s. "
        "Each row adds |H|² S Δω to m0, that times ωe² to m2, and that times ωe⁴ to m4."
        + " |H| and ωe are root mean squares over the waves' directions."
        * (encounters.spreading is not None)
    )
    titles = ("ω", "Δω", "ωe", "|H|", "S", "Δm0", "Δm2", "Δm4")
    frame = pd.DataFrame(np.vstack([*spectrum[:-1], spectrum.moments]).T, columns=titles)
    cumulative = np.cumsum(spectrum.moments, axis=1) / spectrum.moments.sum(axis=1, keepdims=True)
    first, last = (cumulative > NEGLIGIBLE).any(axis=0).argmax(), (cumulative > 1 - NEGLIGIBLE).all(axis=0).argmax()
    sums = ", ".join(f"{each:.4g}" for each in spectrum.moments[:, first : last + 1].sum(axis=1))
    note = (
        f"These rows add up to m0, m2 and m4 of {sums}. The moments below take in every frequency, and are "
        "integrated on a finer grid, with |H| linear between the rows."
    )
    document.table(f"{name}_spectrum", "Its stress spectrum", frame[first : last + 1], note=note, digits=4, abreast=2)
    steps = pd.DataFrame(_steps(worked), columns=["Step", "Formula", "Value"])
    note = "Γ(a, from, to) is the integral of t^(a − 1) e^(−t) between those limits; S1 and S2 are the curve's knees."
    document.table(f"{name}_sea_state", "Its damage", steps, note=note, digits=4)


def _steps(worked: WorkedDamage) -> list[Step]:
    sea, keys, moments = worked.worst_sea, worked.assessment.keys, worked.worst_moments
    share, rate, scale = worked.service.shares[sea], float(zero_crossing_rate(moments)), np.sqrt(8 * moments[0])
    cycles, phases = rate * share * worked.assessment.seconds_at_sea, worked.blocks[sea.loading].phases
    of_one_cycle = _one_cycle(scale, phases)
    damage, seas = worked.parts[sea], np.count_nonzero(worked.service.shares)
    correction = CORRECTION_FORMULAS[keys.correction].format(m=f"{phases[0].resistance.curve.slopes[0]:g}")
    return [
        *map(Step, ("m0", "m1", "m2", "m4"), ("MPa²", "MPa²/s", "MPa²/s²", "MPa²/s⁴"), moments),
        Step("Zero up-crossing rate, f", "√(m2 / m0) / 2π, in Hz", rate),
        Step("Bandwidth, α1", "m1 / √(m0 m2)", moments[1] / np.sqrt(moments[0] * moments[2])),
        Step("Bandwidth, α2", "m2 / √(m0 m4)", float(bandwidth.regularity(moments))),
        Step("Rayleigh scale, q", "√(8 m0), in MPa", scale),
        Step("Share of the time, p", _shares_text(worked), share),
        Step("Cycles, n", f"f p × {keys.design_life_years:g} years × {YEAR:,.0f} s × {keys.at_sea:g}", cycles),
        *of_one_cycle,
        Step("Bandwidth correction, λ", correction, damage / (cycles * of_one_cycle[-1].value)),
        Step("Damage", "λ n d", damage),
        Step("Share of the damage, %", f"of {seas:,} sea states", 100 * damage / worked.damage),
    ]


def _one_cycle(scale: float, phases: Sequence[Phase]) -> list[Step]:
    """The last step is the mean damage of a cycle with Rayleigh's distribution."""
    title, resistance = "Damage of one cycle, d", phases[0].resistance
    by_phase = [float(weibull_damage(np.array(scale), 2.0, each.resistance)) for each in phases]
    mean = "the mean of 1 / N"
    if resistance.mean_stress is not None:
        mean += f", with the compressive part of each range times {resistance.compression:g}"
    if len(phases) > 1:
        shares = [each.share for each in phases]
        steps = [Step(f"One cycle, {name}", mean, each) for name, each in zip(PHASES, by_phase, strict=True)]
        return [*steps, Step(title, "those, weighted {:.4g} and {:.4g}".format(*shares), np.dot(shares, by_phase))]
    if resistance.mean_stress is not None:
        return [Step(title, mean, by_phase[0])]
    return [*_by_segment(scale, resistance.curve), Step(title, "the sum over the segments", by_phase[0])]


def _shares_text(worked: WorkedDamage) -> str:
    sea, service = worked.worst_sea, worked.service
    loading, heading = service.sailing_shares("loading")[sea.loading], service.sailing_shares("heading")[sea.heading]
    sea_state = service.scatter.probability[sea.hs, sea.tz]
    speed = service.shares[sea] / (loading * heading * sea_state)
    return f"loading {loading:.4g} × speed {speed:.4g} × heading {heading:.4g} × sea state {sea_state:.4g}"


def _by_segment(scale: float, curve: SNCurve) -> list[Step]:
    limits = np.array([np.inf, *(curve.knees / scale) ** 2, 0])
    names = ["∞", *(f"(S{number} / q)²" for number in range(1, len(curve.slopes))), "0"]
    return [
        Step(
            f"Curve's segment {at + 1}",
            f"q^{slope:g} Γ({1 + slope / 2:g}, {names[at + 1]}, {names[at]}) / 10^{log_a:.6g}",
            scale**slope * gamma(1 + slope / 2) * np.diff(gammaincc(1 + slope / 2, limits))[at] / 10**log_a,
        )
        for at, (log_a, slope) in enumerate(zip(curve.log_a, curve.slopes, strict=True))
    ]
