import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import gamma
from Snoopy import Spectral

from hullfatigue.fatigue.headings import sector_shares, spreading_weights
from hullfatigue.fatigue.moments import Encounters
from hullfatigue.fatigue.scatter import SCATTER_DIAGRAMS, Scatter, built_in_scatter, joint_model, mixed
from hullfatigue.fatigue.spectra import Spectrum
from hullfatigue.readers.scatter import IMPOSSIBLE


def mean(scatter, power):
    return scatter.hs**power @ scatter.probability.sum(axis=1)


@pytest.mark.parametrize("peak_factor", [1.0, 3.3])
def test_a_unit_response_has_the_seas_height_and_period(peak_factor):
    sea = Encounters(np.array([0.1, 60.0]), np.zeros(1), np.zeros(1), np.array([8.0]), Spectrum(peak_factor))
    m0, _, m2, _ = sea.moments(np.ones((1, 1, 1, 2))).ravel()
    assert 4 * np.sqrt(m0) == pytest.approx(1, rel=1e-4)
    assert 2 * np.pi * np.sqrt(m0 / m2) == pytest.approx(8, rel=1e-3)


def test_a_peak_factor_of_one_is_the_pierson_moskowitz_formula_and_its_periods():
    omega = np.linspace(0.3, 3, 20)
    ratio = (2 * np.pi / (7 * omega)) ** 4
    assert Spectrum().density(omega, 7.0) == pytest.approx(ratio / (4 * np.pi * omega) * np.exp(-ratio / np.pi), 1e-4)
    assert Spectrum().to_tz(1.408, "tp") == pytest.approx(1, rel=3e-4)
    assert Spectrum().to_tz(gamma(1.25) * np.pi**0.25, "t0m1") == pytest.approx(1, rel=1e-6)


@pytest.mark.parametrize("peak_factor", [1.5, 3.3, 7.0])
def test_jonswap_agrees_with_snoopy(peak_factor):
    omega, spectrum = np.linspace(0.4, 2, 50), Spectrum(peak_factor)
    sea, wide = Spectral.Jonswap(1.0, 10.0, peak_factor), np.linspace(0.1, 20, 20_000)
    theirs = sea.compute(omega) / (16 * np.trapezoid(sea.compute(wide), wide))  # its own Hs is only approximate
    assert spectrum.density(omega, spectrum.to_tz(10.0, "tp")) == pytest.approx(theirs, rel=1e-4)


def test_energy_below_a_frequency_is_the_integral():
    assert Spectrum(2.0).energy_below(0.8, 7.0) == pytest.approx(
        16 * quad(Spectrum(2.0).density, 0.1, 0.8, 7.0)[0], 1e-5
    )


@given(st.floats(1, 8), st.sets(st.integers(0, 71), max_size=20))
def test_spreading_keeps_the_energy_and_the_width_of_its_cosine_on_any_grid(exponent, extra):
    heading = np.union1d(np.arange(0, 360, 10.0), 5.0 * np.array(sorted(extra)))
    weights = spreading_weights(heading, exponent)
    assert weights.sum(axis=1) == pytest.approx(1)
    assert weights[0] @ np.cos(np.radians(heading)) ** 2 == pytest.approx((exponent + 1) / (exponent + 2), rel=0.01)


def test_the_50_25_25_split_is_that_of_the_paper_on_its_grid():
    assert sector_shares(np.arange(0, 360, 30.0)) == pytest.approx([1 / 4, 1 / 32, 1 / 32, 1 / 8, 1 / 32, 1 / 32] * 2)


def test_the_joint_model_gives_the_world_wide_table():
    model = joint_model((1.798, 1.214, 0.856), (-1.01, 2.847, 0.075), (0.161, 0.146, -0.683))
    table = built_in_scatter("world-wide")
    assert mean(model, 3) == pytest.approx(mean(table, 3), rel=0.04)
    assert (model.probability @ model.period).sum() == pytest.approx((table.probability @ table.period).sum(), 0.01)


def test_a_zone_has_the_moments_of_its_weibull_law():
    assert mean(built_in_scatter("zone-16"), 3) == pytest.approx(3.42**3 * gamma(1 + 3 / 1.56), rel=0.005)


def test_every_built_in_diagram_is_told_from_its_transpose_by_steepness():
    for name in SCATTER_DIAGRAMS:
        scatter = built_in_scatter(name)
        assert scatter.probability.sum() == pytest.approx(1)
        turned = Scatter(scatter.period, scatter.hs, scatter.probability.T)
        assert scatter.breaking_share < IMPOSSIBLE < turned.breaking_share, name


def test_a_route_has_the_mean_of_its_areas():
    parts = built_in_scatter("north-atlantic"), built_in_scatter("zone-40")
    assert mean(mixed(parts, [0.3, 0.7]), 3) == pytest.approx(0.3 * mean(parts[0], 3) + 0.7 * mean(parts[1], 3))
