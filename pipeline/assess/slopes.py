"""How a damage, or a long-term level, changes with the modulus of its transfer function in each wave."""

from typing import NamedTuple

import numpy as np

from hullfatigue.assess.damage import Assessment, Block, blended
from hullfatigue.assess.service import Service
from hullfatigue.fatigue import extremes
from hullfatigue.fatigue.arrays import TINY, Array
from hullfatigue.fatigue.moments import ORDERS, zero_crossing_rate

STEP = 1e-4  # of a spectral moment
BY_BANDS = "jiao-moan"  # it does not follow from the moments alone, so the narrow band's slopes stand in for its own


class Slopes(NamedTuple):
    value: Array  # (row,)
    of_logarithm: Array  # (row, loading, speed, heading, omega), for a unit change of the modulus


def damage_slopes(assessment: Assessment) -> Slopes:
    """The damage is a sum over seas, each of which has its own moments. So one step in each order serves for all."""
    encounters, correction = assessment.service.encounters, assessment.keys.correction
    stand_in = "none" if correction == BY_BANDS else correction
    total, slopes = np.zeros(len(assessment.stress)), np.zeros(assessment.stress.shape)

    def by_sea(block: Block, moments: Array) -> Array:
        return blended(block, assessment.parts(block, moments, stand_in)).sum(axis=3)

    for block in assessment.blocks():
        moments = np.maximum(encounters.moments(block.transfer), TINY)
        parts, steps = by_sea(block, moments), 1 + STEP * np.eye(len(ORDERS)).reshape(len(ORDERS), -1, 1, 1, 1, 1)
        of_moments = np.array([by_sea(block, moments * each) - parts for each in steps]) / (STEP * moments)
        factors = assessment.factors[block.rows, None, None, None]
        slopes[block.rows, block.loading] = factors * encounters.modulus_slopes(block.transfer, of_moments)
        total[block.rows] += parts.sum(axis=(1, 2, 3))
    damage = total if stand_in == correction else assessment.total()
    return Slopes(damage, slopes / np.maximum(total, TINY)[:, None, None, None, None])


def level_slopes(transfer: Array, probability: float, service: Service) -> Slopes:
    """Of the amplitude that a peak exceeds with a probability. The number of peaks is taken to stay as it is."""
    encounters, levels, slopes = service.encounters, np.zeros(len(transfer)), np.zeros(transfer.shape)
    by_loading = transfer.reshape(-1, *transfer.shape[2:])
    moments = encounters.moments(by_loading).reshape(len(ORDERS), *transfer.shape[:4], -1)
    of_m0 = np.zeros(moments.shape[1:])
    for row in range(len(transfer)):
        m0 = np.maximum(moments[0, row], TINY)[..., None, :] * service.scatter.hs[:, None] ** 2
        cycles = service.shares * zero_crossing_rate(moments[:, row])[..., None, :]
        levels[row] = extremes.long_term_level(probability, m0, cycles)
        pull = cycles * extremes.exceedance(levels[row], m0) / m0
        of_m0[row] = pull.sum(axis=3) / np.maximum(2 * pull.sum() * moments[0, row], TINY)
    of_moments = np.zeros((len(ORDERS), len(by_loading), *of_m0.shape[2:]))
    of_moments[0] = of_m0.reshape(of_moments.shape[1:])
    slopes = encounters.modulus_slopes(by_loading, of_moments).reshape(transfer.shape)
    return Slopes(levels, slopes)
