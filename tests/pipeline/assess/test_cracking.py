import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr, ndtri

import hullfatigue
from hullfatigue.assess.cracking import cracking_table, inspection_plan
from hullfatigue.config.fatigue import Cracking
from hullfatigue.fatigue.cracking import DamageRates, Uncertainty
from support.seas import stress


def one_slope(uncertainty, yearly, slope=3):
    rates = np.outer(uncertainty.stress_factors**slope, yearly)
    return DamageRates(rates, rates, np.full(len(yearly), np.inf))


def test_with_a_known_stress_a_weld_at_its_life_has_the_design_curves_own_probability():
    known = Uncertainty(0, 0.2)
    assert known.probability(one_slope(known, [1 / 25]), 25) == pytest.approx([0.02275], rel=1e-3)


@given(st.floats(0, 0.5), st.floats(0.1, 0.5), st.floats(0.05, 20), st.sampled_from([3, 5]))
def test_one_slope_gives_the_lognormal_format(cov, deviation, damage, slope):
    uncertainty = Uncertainty(cov, deviation)
    rates = one_slope(uncertainty, [damage / 20], slope)
    spread, margin = np.hypot(deviation * np.log(10), slope * np.sqrt(np.log(1 + cov**2))), 10 ** (2 * deviation)
    expected = ndtr(np.log(damage / margin) / spread)
    assert uncertainty.probability(rates, 20) == pytest.approx([expected], abs=3e-3 * expected + 1e-8)
    due = 20 * margin / damage * np.exp(spread * ndtri(0.05))
    assert uncertainty.years_until(rates, 0.05, 1000) == pytest.approx([due if due < 1000 else np.inf], rel=5e-3)


@pytest.mark.parametrize("keys", [{}, {"corrosion_after_years": 8}], ids=["protected", "corroding"])
def test_probabilities_and_the_count_of_cracks_agree_with_a_simulated_fleet(keys):
    """Each simulated weld has its own stress and its own curve, and the life that an ordinary assessment gives it."""
    sizes, fleet, random = np.array([7.0, 10, 14, 32]), 400_000, np.random.default_rng(19)
    keys = {"scatter": "world-wide", "curve": "dnv-D"} | keys
    welds = (stress(size=1.0).expand_dims(response=list("abcd")).T * sizes).T
    assessment, cracking = hullfatigue.damage(welds, **keys)._assessment, Cracking()
    table = cracking_table(list("abcd"), assessment.rates(cracking.uncertainty.stress_factors), cracking, 25)

    levels = np.geomspace(1.5, 140, 150)
    of_levels = (stress(size=1.0).expand_dims(response=list(map(str, levels))).T * levels).T
    factors = random.lognormal(0, np.sqrt(np.log(1 + 0.25**2)), (fleet, len(sizes)))
    strengths = 10 ** random.normal(0.4, 0.2, factors.shape)
    for year in (10, 25):
        damage = hullfatigue.damage(of_levels, design_life_years=year, **keys).data["damage"].damage.values
        has_cracked = np.exp(np.interp(np.log(sizes * factors), np.log(levels), np.log(damage))) > strengths
        simulated = has_cracked.mean(axis=0)
        slack = 3 * np.sqrt(simulated / fleet) + 0.03 * simulated + 1e-5
        assert (np.abs(table.probability.sel(year=year).values - simulated) < slack).all()
        assert table.expected_cracks.sel(year=year) == pytest.approx(has_cracked.sum(axis=1).mean(), rel=0.02)
    assert simulated[0] < 0.05 < 0.5 < simulated[-1]


def test_the_welds_of_a_zone_at_a_frame_are_one_place_to_inspect():
    keys = Cracking(stress_cov=0)
    welds = pd.DataFrame({
        "name": list("abcde"), "frame": ["7", "7+0.60", "8", "7", "9"],
        "zone": ["side", "side", "side", "deck", "side"],
        "kind": "plate", "x_m": 0.0, "y_m": 0.0, "z_m": 0.0,
    })  # fmt: skip
    lives = np.array([12, 5, 9, 18, 60])
    table = cracking_table(welds.name.to_numpy(str), one_slope(keys.uncertainty, 1 / lives), keys, 20)
    plan = inspection_plan(table, welds)
    assert plan[["first_weld", "frame", "welds_to_inspect"]].to_numpy().tolist() == [
        ["b", "7", 2],
        ["c", "8", 1],
        ["d", "7", 1],
    ]
    assert plan.inspect_by_years.tolist() == pytest.approx([5, 9, 18], rel=0.01)
    assert plan.expected_cracks[0] == pytest.approx(ndtr(np.log10(20 / lives[:2]) / 0.2 - 2).sum())


def test_a_run_gives_each_hot_spots_probability_against_time(quick):
    table = pd.read_csv(quick.folder / "cracking.csv", index_col="name")
    probability = table.filter(like="probability")
    assert (probability.diff(axis=1).iloc[:, 1:] >= 0).all(axis=None)
    assert probability.probability_20_years.sum() == pytest.approx(
        quick.summary["cracking"]["expected_cracks"][-1], 1e-4
    )
    assert table.inspect_by_years["front"] < quick.summary["hot_spots"]["front"]["life_years"]
    assert quick.summary["cracking"]["inspect_first"][0]["first_weld"] == "front"
