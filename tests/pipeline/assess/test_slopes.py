"""Slopes against finite differences of the damage and the long-term level themselves."""

import numpy as np
import pytest
import xarray as xr

from hullfatigue.assess.damage import Assessment
from hullfatigue.assess.service import Service
from hullfatigue.assess.slopes import damage_slopes, level_slopes
from hullfatigue.assess.statistics import long_term_levels
from hullfatigue.config.fatigue import Fatigue
from hullfatigue.config.faults import validated

COORDS = {
    "response": ["a", "b"],
    "loading": ["full", "light"],
    "speed": [0.0, 8.0],
    "heading": np.arange(0.0, 360, 45),
    "omega": np.linspace(0.3, 2, 12),
}
RANDOM = np.random.default_rng(3)
SHAPE = tuple(map(len, COORDS.values()))
STRESS = xr.DataArray(RANDOM.uniform(2, 25, SHAPE), COORDS)
CHANGE = RANDOM.uniform(0, 1, SHAPE) * np.linspace(-1, 2, SHAPE[-1])


def by_differences(value_of):
    return np.log(value_of(STRESS + 0.01 * CHANGE) / value_of(STRESS - 0.01 * CHANGE)) / 0.02


@pytest.mark.parametrize(
    "given",
    [
        {"correction": "none", "spreading": "none"},
        {"correction": "wirsching", "spreading": "cos2", "scf": 1.5},
        {"correction": "dirlik", "corrosion_after_years": 10},
        {"correction": "tovo-benasciutti", "mean_stress": -20},
    ],
    ids=str,
)
def test_of_damage(given):
    keys = validated(Fatigue, {"curve": "dnv-D", **given})
    service = Service.of(keys, STRESS, [0.7, 0.3])
    damage, slopes = damage_slopes(Assessment(STRESS, keys, service))
    assert damage == pytest.approx(Assessment(STRESS, keys, service).total())
    expected = by_differences(lambda stress: Assessment(stress, keys, service).total())
    assert (slopes * CHANGE).sum(axis=(1, 2, 3, 4)) == pytest.approx(expected, rel=0.01)


def test_of_a_long_term_level():
    service = Service.of(validated(Fatigue, {"spreading": "cos2"}), STRESS, [0.7, 0.3])
    levels, slopes = level_slopes(STRESS.values, 1e-8, service)
    assert levels == pytest.approx(long_term_levels(STRESS.values, 1e-8, service)[0])
    assert (slopes * STRESS.values).sum(axis=(1, 2, 3, 4)) == pytest.approx(1)
    expected = by_differences(lambda stress: long_term_levels(stress.values, 1e-8, service)[0])
    assert (slopes * CHANGE).sum(axis=(1, 2, 3, 4)) == pytest.approx(expected, rel=0.02)
