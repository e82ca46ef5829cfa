import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import gamma, gammainc
from scipy.stats import weibull_min

from hullfatigue.fatigue.curves import SNCurve, built_in_curves, corroding, fat_class, with_slope
from hullfatigue.fatigue.damage import life
from hullfatigue.fatigue.ranges import Resistance, tabulated_damage, weibull_damage
from hullfatigue.fatigue.rules import RuleShip, principal_stress, wetting_factor

CURVES = {**built_in_curves(), "three slopes": with_slope(built_in_curves()["dnv-D"], 9, 1e8)}
D = built_in_curves()["dnv-D"]


def integral(scale, shape, damage, points):
    def integrand(ratio):
        return shape * ratio ** (shape - 1) * np.exp(-(ratio**shape)) * damage(np.array(scale * ratio))

    return quad(integrand, 0, 80, points=[1, 3, *(min(each / scale, 70) for each in points)], epsabs=0, limit=200)[0]


@given(st.floats(1, 200), st.sampled_from([1.0, 2.0]), st.sampled_from(sorted(CURVES)))
def test_closed_form_and_table_equal_the_integral(scale, shape, name):
    resistance = Resistance(CURVES[name])
    expected = integral(scale, shape, CURVES[name].damage, CURVES[name].knees)
    assert weibull_damage(np.array(scale), shape, resistance) == pytest.approx(expected, rel=1e-5, abs=0)
    table = tabulated_damage(np.array([scale / 4]), np.array([4.0]), shape, resistance)
    assert table.item() == pytest.approx(expected, rel=2e-5, abs=0)


@pytest.mark.parametrize(("scale", "slope", "log_a"), [(1e-5, 5, 15.606), (1e7, 3, 12.164)])
def test_the_table_carries_on_beyond_its_ends(scale, slope, log_a):
    found = tabulated_damage(np.array([scale]), np.ones(1), 2.0, Resistance(D)).item()
    assert found == pytest.approx(scale**slope * gamma(1 + slope / 2) / 10**log_a, rel=1e-5, abs=0)


def test_damage_above_a_range_is_the_tail_of_the_integral():
    assert D.highest_range**3 * 1e4 == pytest.approx(10**12.164)
    tail = quad(lambda s: weibull_min.pdf(s, 2, scale=280) * s**3 / 10**12.164, D.highest_range, 3000)[0]
    assert weibull_damage(np.array(280.0), 2, Resistance(D, above=D.highest_range)) == pytest.approx(tail, rel=1e-6)


@pytest.mark.parametrize(("mean", "factor"), [(1000, 1), (0, 0.9), (-1000, 0.8)])
def test_mean_stress_counts_part_of_a_range_in_compression(mean, factor):
    found = tabulated_damage(np.array([50.0]), np.ones(1), 2.0, Resistance(D, mean, 0.8)).item()
    assert found == pytest.approx(weibull_damage(np.array(50.0 * factor), 2, Resistance(D)), rel=1e-3)


def test_a_range_that_crosses_zero_counts_its_two_parts():
    assert Resistance(D, -20, 0.6).damage(np.array(200.0)) == pytest.approx((80 + 0.6 * 120) ** 3 / 10**12.164)


@pytest.mark.parametrize(
    ("name", "knee"), [("dnv-D", 52.63), ("dnv-E", 46.78), ("bs7608-C", 78.2), ("csr-B", 100.2), ("csr-D", 53.4)]
)
def test_curves_turn_where_their_standards_say(name, knee):
    curve = built_in_curves()[name]
    assert curve.knees == pytest.approx([knee], rel=1e-3)
    own = with_slope(SNCurve(curve.log_a[:1], curve.slopes[:1]), curve.slopes[1], 1e7)
    assert own.log_a == pytest.approx(curve.log_a, abs=2e-3)


def test_fat_90_is_dnv_d():
    assert fat_class(90).log_a == pytest.approx(D.log_a, abs=1e-3)


def test_only_plates_above_the_reference_thickness_are_penalised():
    assert D.thickness_factor(np.array([10, 50])) == pytest.approx([1, 2**0.2])


def test_every_curve_is_weaker_when_it_corrodes():
    ranges = np.array([20.0, 100.0])
    for name, curve in CURVES.items():
        assert "corroding" in name or (corroding(curve).damage(ranges) > curve.damage(ranges)).all(), name


def test_life_runs_at_one_rate_and_then_the_other():
    assert life(np.array([0.2, 0.05, 0]), np.array([0.4, 0.1, 0]), np.array(10)) == pytest.approx([5, 15, np.inf])


def test_the_simplified_method_is_the_rules_formula():
    ship, curve, modulus = RuleShip(200, 32, 0.8), built_in_curves()["csr-D"], 20.0
    base = 9.75 * 200**2 * 32 * 1000
    assert ship.wave_moments(0.5) == pytest.approx((0.19 * base * 0.8, -0.11 * base * 1.5))
    assert ship.wave_moments(0.2)[0] == pytest.approx(0.19 * base * 0.4)
    shape, log = 1.1 - 0.35 / 3, np.log(1e4)
    reference = base * (0.152 + 0.165) / modulus / 1e6 * 0.5 ** (1 / shape)
    t, (a, b) = (53.37 / reference) ** shape * log, 1 + np.array([3, 5]) / shape
    mu = 1 - (gammainc(a, t) * gamma(a) - t ** (-2 / shape) * gammainc(b, t) * gamma(b)) / gamma(a)
    expected = reference**3 * gamma(a) * mu / (1.52e12 * log ** (3 / shape)) / (4 * np.log10(200))
    assert ship.simplified_damage_rate(0.5, 1e-6 / modulus, Resistance(curve)) == pytest.approx(expected, 1e-3, 0)


@given(st.lists(st.floats(-100, 100), min_size=3, max_size=3), st.floats(0, 6))
def test_in_phase_principal_stress_is_the_tensors_eigenvalue(values, phase):
    normal, parallel, shear = values
    stresses, vectors = np.linalg.eigh([[normal, shear], [shear, parallel]])
    within = np.abs(vectors[0]).argmax()
    expected = max(abs(stresses[within]), 0.9 * abs(stresses[1 - within]))
    found = abs(principal_stress(*(np.array([each * np.exp(1j * phase)]) for each in values)).item())
    at_45_degrees = abs(abs(vectors[0, 0]) - 0.5**0.5) < 0.01 or abs(normal + parallel) < 1e-6
    assert found == pytest.approx(expected, rel=0.12 if at_45_degrees else 1e-3, abs=1e-9)


def test_wetting_falls_from_one_below_the_waterline_to_zero_above():
    assert wetting_factor(np.array([-3, -2, -1, 0, 1, 2, 3]), 2.0) == pytest.approx([1, 1, 0.75, 0.5, 0.25, 0, 0])
