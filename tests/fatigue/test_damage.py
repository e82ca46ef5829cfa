import FLife
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from Snoopy import Fatigue, Spectral, Statistics

from hullfatigue.fatigue.curves import SNCurve, built_in_curves, with_second_slope
from hullfatigue.fatigue.damage import YEAR, damage_rates, rayleigh_damage_per_cycle, wirsching
from hullfatigue.fatigue.scatter import SCATTER_DIAGRAMS, Scatter, built_in_scatter
from hullfatigue.fatigue.spectra import energy_outside, pierson_moskowitz, response_moments

OMEGA = np.linspace(0.1, 2.9, 29)
HEADINGS = np.arange(0.0, 360, 30)
TRANSFER = (
    (25 + 12 * np.cos(np.radians(HEADINGS - 150)))[:, None] * OMEGA**2 * np.exp(-((OMEGA - 0.8) ** 2) * 3 + 5j * OMEGA)
)


def test_a_unit_response_has_the_seas_height_and_period():
    omega = np.array([0.1, 60.0])
    m0, _, m2, _ = response_moments(np.ones((1, 2)), omega, np.zeros(1), 0.0, np.array([8.0]))[:, 0, 0]
    assert 4 * np.sqrt(m0) == pytest.approx(1, rel=1e-4)
    assert 2 * np.pi * np.sqrt(m0 / m2) == pytest.approx(8, rel=1e-3)


def test_energy_outside_a_range_is_the_rest_of_the_integral():
    inside = quad(pierson_moskowitz, 0.5, 1.2, args=(7.0,))[0]
    assert energy_outside(np.array([0.5, 1.2]), np.array(7.0)) == pytest.approx(1 - 16 * inside)


@given(st.floats(1, 60), st.sampled_from(sorted(built_in_curves())))
def test_closed_form_equals_the_integral_over_rayleigh_ranges(deviation, name):
    curve = built_in_curves()[name]

    def integrand(stress):
        segment = int((stress < curve.knees).sum())
        density = stress / (4 * deviation**2) * np.exp(-(stress**2) / (8 * deviation**2))
        return density * stress ** curve.slopes[segment] / 10 ** curve.log_a[segment]

    expected = quad(integrand, 0, 30 * deviation + 300, points=[*curve.knees, 3 * deviation, 15 * deviation], epsabs=0)[
        0
    ]
    assert rayleigh_damage_per_cycle(np.array(deviation**2), curve) == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize(("name", "knee"), [("dnv-D", 52.63), ("dnv-E", 46.78), ("bs7608-C", 78.2)])
def test_curves_turn_where_their_standards_say(name, knee):
    curve = built_in_curves()[name]
    assert curve.knees == pytest.approx([knee], rel=1e-3)
    own = with_second_slope(SNCurve(curve.log_a[:1], curve.slopes[:1]), curve.slopes[1], 1e7)
    assert own.log_a == pytest.approx(curve.log_a, abs=2e-3)


def test_only_plates_above_the_reference_thickness_are_penalised():
    assert built_in_curves()["dnv-D"].thickness_factor(np.array([10, 50])) == pytest.approx([1, 2**0.2])


@pytest.mark.parametrize(
    ("name", "speed", "curve"),
    list(zip(SCATTER_DIAGRAMS, [0.0, 7.2], [SNCurve((12.01,), (3.0,)), built_in_curves()["dnv-E"]], strict=True)),
)
def test_long_term_damage_agrees_with_snoopy(name, speed, curve):
    scatter = built_in_scatter(name)
    moments = response_moments(TRANSFER, OMEGA, HEADINGS, speed, scatter.tz)
    ours = damage_rates(moments, scatter, curve, "none").sum() / len(HEADINGS) * 20 * YEAR

    rao = Spectral.Rao(
        b=np.radians(HEADINGS),
        w=OMEGA,
        module=np.abs(TRANSFER)[..., None],
        phase=np.zeros((*TRANSFER.shape, 1)),
        refPoint=[0, 0, 0],
        waveRefPoint=[0, 0],
        forwardSpeed=speed,
    )
    seas = [
        Spectral.SeaState(
            Spectral.Jonswap(scatter.hs[i], scatter.tz[j] * (5 * np.pi / 4) ** 0.25, 1.0, np.radians(heading)),
            probability=scatter.probability[i, j] / len(HEADINGS),
        )
        for i, j in np.argwhere(scatter.probability)
        for heading in HEADINGS
    ]
    segments = [[low, m, 10**a] for low, m, a in zip([*curve.knees, 0], curve.slopes, curve.log_a, strict=True)]
    long_term = Statistics.LongTermRao(rao, seas, dss=10800, sht_kwargs={"w_min": 0.1, "w_max": 2.9, "dw": 0.005})
    (theirs,) = long_term.fatigue_damage(Fatigue.SnCurve(segments), 20)
    print(f"damage over Snoopy's: {ours / theirs:.4f}")
    assert ours == pytest.approx(theirs, rel=0.01)


@pytest.mark.parametrize("slope", [3.0, 4.0])
def test_wirsching_factor_and_damage_agree_with_flife(slope):
    omega = np.linspace(0.1, 2.9, 5601)
    density = np.interp(omega, OMEGA, np.abs(TRANSFER[5])) ** 2 * 3**2 * pierson_moskowitz(omega, 7.0)
    data = FLife.SpectralData(input={"PSD": 2 * np.pi * density, "f": omega / (2 * np.pi)})
    strength = 10**12.0 / 2**slope  # FLife's curves are in amplitude
    narrow, wide = (method(data).get_life(strength, slope) for method in (FLife.Narrowband, FLife.WirschingLight))

    sea = Scatter(np.array([3.0]), np.array([7.0]), np.ones((1, 1)))
    moments = response_moments(TRANSFER[5:6], OMEGA, HEADINGS[5:6], 0.0, sea.tz)
    assert wirsching(moments, slope).item() == pytest.approx(narrow / wide, rel=1e-4)
    rate = damage_rates(moments, sea, SNCurve((12.0,), (slope,)), "wirsching").item()
    assert rate * wide == pytest.approx(1, rel=1e-3)


def test_no_stress_does_no_damage():
    scatter = built_in_scatter("world-wide")
    moments = response_moments(0 * TRANSFER, OMEGA, HEADINGS, 5.0, scatter.tz)
    assert not damage_rates(moments, scatter, built_in_curves()["dnv-D"], "wirsching").any()


def test_damage_above_a_range_is_the_tail_of_the_integral():
    curve = built_in_curves()["dnv-E"]
    assert curve.highest_range**3 * 1e4 == pytest.approx(10**12.01)
    tail = quad(lambda s: s**4 / 40000 * np.exp(-(s**2) / 80000) / 10**12.01, curve.highest_range, 3000)[0]
    assert rayleigh_damage_per_cycle(np.array(100.0**2), curve, curve.highest_range) == pytest.approx(tail, rel=1e-6)
