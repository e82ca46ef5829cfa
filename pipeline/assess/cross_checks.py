"""Damage by other methods than the spectral one, to set beside it."""

import numpy as np

from hullfatigue.assess.damage import Assessment, Block
from hullfatigue.errors import InputError
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.histories import rainflow_damage_rate
from hullfatigue.fatigue.rules import RuleShip

HISTORIES = 12  # for each stress and loading condition
MOST_RAINFLOW = 200  # stresses; each takes about a second


def deterministic(assessment: Assessment) -> Array:
    """Each sea state is a train of regular waves of period Tz, with Rayleigh-distributed heights."""
    return assessment.total("none", regular=True)


def rainflow(assessment: Assessment) -> Array:
    """Histories are counted in sea states that stand for equal parts of the spectral damage."""
    if len(assessment.stress) > MOST_RAINFLOW:
        raise InputError(
            f"Rainflow counting takes at most {MOST_RAINFLOW} stresses.",
            "Leave it out." if assessment.service.is_of_run else "Leave it out, or choose some with --response.",
            ("cross_checks",),
        )
    damage = np.zeros(len(assessment.stress))
    for block in assessment.blocks():
        moments = assessment.service.encounters.moments(block.transfer)
        for phase, parts in enumerate(assessment.parts(block, moments, assessment.keys.correction)):
            for index, row in enumerate(block.rows):
                damage[row] += block.phases[phase].share * _counted(assessment, block, phase, index, parts[index])
    return damage


def _counted(assessment: Assessment, block: Block, phase: int, index: int, parts: Array) -> float:
    if parts.sum() < 1e-30:
        return 0.0
    service, random, ratios = assessment.service, np.random.default_rng(0), []
    chosen = np.searchsorted(
        parts.cumsum(), (np.arange(HISTORIES) + random.random(HISTORIES)) / HISTORIES * parts.sum()
    )
    for case in zip(*np.unravel_index(chosen, parts.shape), strict=True):
        speed, heading, hs, tz = map(int, case)
        frequency, variance = service.encounters.spectral_lines(block.transfer[index], speed, heading, tz)
        rate = rainflow_damage_rate(
            frequency, variance * service.scatter.hs[hs] ** 2, block.phases[phase].resistance, random
        )
        ratios.append(rate * assessment.seconds_at_sea * service.shares[block.loading][case] / parts[case])
    return float(parts.sum() * np.mean(ratios))


def simplified(assessment: Assessment, row: int, ship: RuleShip, position: float, modulus: float) -> float:
    """Weibull ranges from the rule's vertical moments, on a section modulus in m³."""
    stress_per_moment = assessment.factors[row] / modulus / 1e6
    loadings = assessment.service.sailing_shares("loading")  # the rule knows no limit on the seas
    return assessment.seconds_at_sea * sum(
        loadings[block.loading] * share * ship.simplified_damage_rate(position, stress_per_moment, resistance)
        for block in assessment.blocks()
        if row in block.rows
        for resistance, share in block.phases
    )
