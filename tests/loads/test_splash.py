import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hullfatigue.loads.splash import TOLERANCE, splash_shapes
from hullfatigue.loads.wetting import SideShell

STATIONS, ROWS = 30, 4
HEIGHTS = np.tile([-1.5, -0.5, 0.5, 1.5], STATIONS)
SIDE = SideShell(1 + np.arange(len(HEIGHTS)), np.arange(STATIONS).repeat(ROWS), HEIGHTS, 1.0 * (HEIGHTS < 0), None)


@given(st.floats(0.6, 8), st.integers(0, 100))
def test_the_shapes_give_each_waves_change_of_pressure_on_the_outer_face(depth, seed):
    random = np.random.default_rng(seed)
    areas, outside = random.uniform(0.1, 1, 1 + len(HEIGHTS)), random.choice([-1, 1], 1 + len(HEIGHTS))
    waves = np.exp(1j * np.outer(random.uniform(-0.3, 0.3, 40), np.arange(STATIONS)))
    factors = np.clip(0.5 - HEIGHTS / (2 * depth), 0, 1)
    pressures, weights = splash_shapes(SIDE, factors, waves, areas, outside)
    expected = np.pad((factors - SIDE.wet_share)[:, None] * waves.T[SIDE.station], ((1, 0), (0, 0)))
    errors = areas @ np.abs(outside[:, None] * pressures @ weights - expected) ** 2
    assert len(weights) < STATIONS / 3 and (errors <= TOLERANCE**2 * (areas @ np.abs(expected) ** 2)).all()


def test_a_band_that_changes_nothing_has_no_shapes():
    ones = np.ones(1 + len(HEIGHTS))
    pressures, weights = splash_shapes(SIDE, SIDE.wet_share, np.ones((5, STATIONS), complex), ones, ones)
    assert (pressures @ weights).shape == (len(ones), 5) and not len(weights)
