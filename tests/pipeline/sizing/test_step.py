"""The optimiser, on problems whose answers are known."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

from hullfatigue.sizing.limits import Limits
from hullfatigue.sizing.parts import Part
from hullfatigue.sizing.programme import Aim
from hullfatigue.sizing.step import Step
from hullfatigue.sizing.stock import plates
from hullfatigue.sizing.thicknesses import with_few_thicknesses

STOCK = plates(np.arange(4, 41).tolist())
AIM = Aim(move=0.5, target=1.0, penalty=10.0)
MEND = Aim(move=0.3, target=0.95, penalty=1.0, friction=1.3, mends_only=True)


def step_from(millimetres, areas, utilisations_of, parents=None, aim=AIM, stock=STOCK):
    """With rates by finite differences."""
    t = np.array(millimetres, float)
    now = np.array(utilisations_of(t))
    rates = np.column_stack([np.log(utilisations_of(t * np.exp(1e-6 * each)) / now) / 1e-6 for each in np.eye(len(t))])
    names = np.full(len(now), "")
    limits = Limits(names, names, now, csr_array(rates), np.zeros(len(now), bool))
    parts = [Part("", "thickness", stock, parent) for parent in parents or [-1] * len(t)]
    return Step(parts, np.log(t / 1000), np.array(areas) * t, limits, 3.0, aim)


def settled(start, areas, utilisations_of, parents=None):
    for move in (0.7, 0.7, 0.5, 0.3, 0.2, 0.1, 0.1):
        start = [each.value for each in step_from(start, areas, utilisations_of, parents, Aim(move, 1.0, 10.0)).items()]
    return start


@pytest.mark.parametrize("start", [5, 12, 38])
def test_springs_in_series_come_within_a_size_of_lagranges_answer_from_any_start(start):
    areas, flexibility = np.array([1.0, 4.0, 2.0]), np.array([9.0, 1.6, 2.5])
    best = np.sqrt(flexibility / areas) * np.sqrt(flexibility * areas).sum()
    found = np.array(settled([start] * 3, areas, lambda t: [flexibility @ (1 / t)]))
    assert flexibility @ (1 / found) <= 1.002
    assert areas @ found == pytest.approx(areas @ best, rel=0.02)


@given(st.lists(st.tuples(st.floats(4.1, 39.9), st.sampled_from([1, 2])), min_size=1, max_size=5))
def test_parts_with_limits_of_their_own_get_the_least_size_that_meets_them(needs):
    needed, powers = np.transpose(needs)
    found = np.array(settled([12] * len(needs), np.ones(len(needs)), lambda t: (needed / t) ** powers))
    assert (found >= needed * (1 - 1e-5)).all() and (found - 1 < needed * (1 + 1e-5)).all()


def test_a_heavy_plate_meets_its_limit_however_little_is_asked_for_missing_it():
    assert step_from([10], [1], lambda t: [11.5 / t[0]], aim=Aim(0.5, 1.0, 0.01)).items()[0].value == 12


def test_an_insert_cures_a_joint_and_is_left_out_where_none_is_needed():
    assert settled([10, 10, 10], [100, 1, 1], lambda t: [7.5 / t[0], 19.5 / t[1], 5 / t[2]], [-1, 0, 0]) == [8, 20, 8]


def test_a_plate_thickens_once_its_insert_is_as_thick_as_it_may_be():
    assert settled([10, 10], [100, 1], lambda t: [5 / t[0], 29.5 / t[1]], [-1, 0]) == [10, 30]


def test_a_mend_thickens_a_plate_whose_insert_has_no_next_size_within_its_ratio():
    """An insert of 19.5 mm would do, but the next in stock is over three times the plate."""
    stock = plates([5.5, 6.5, 7.5, 9, 14, 20, 32])
    step = step_from([6.5, 14], [100, 1], lambda t: [5 / t[0], 16 / t[1]], [-1, 0], MEND, stock)
    assert [each.value for each in step.items()] == [7.5, 20]


def test_a_limit_that_cannot_be_met_leaves_the_others_met():
    assert settled([10, 10], [1, 1], lambda t: [90 / t[0], 6.5 / t[1]]) == [40, 7]


def test_mending_changes_only_what_fails():
    step = step_from([10, 10, 20], [1, 1, 1], lambda t: [10.2 / t[0], 9.9 / t[1], 5 / t[2]], aim=MEND)
    assert [each.value for each in step.items()] == [11, 10, 20]


def test_the_few_thicknesses_are_those_of_the_large_plates_with_one_to_spare():
    needed = np.array([6, 7, 12, 13, 20])
    step = step_from(needed, [1, 50, 50, 1, 20], lambda t: 0.999 * needed / t)
    assert [each.value for each in with_few_thicknesses(step, 4)[0].stock.items] == [7, 12, 20, 26]


def test_no_gap_among_the_few_thicknesses_is_too_wide_for_a_butt():
    needed = np.array([6, 7, 8, 24])
    step = step_from(needed, [50, 50, 50, 1], lambda t: 0.999 * needed / t)
    stock = with_few_thicknesses(step, 6, 1.6)[0].stock
    assert len(stock.items) == 6 and np.diff(stock.logs).max() < np.log(1.601)


def test_a_mend_may_thin_a_part_to_cure_a_weld_unless_that_is_barred():
    def utilisations(t):
        return [1.1 * (t[1] / 12) * (10 / t[0]) * (t[2] / 20), 0.5]

    step = step_from([10, 12, 20], [50, 1, 1], utilisations, [-1, -1, 1], replace(MEND, penalty=10))
    assert step.items()[0].value == 10
    assert [each.value for each in replace(step, never_thinned={1, 2}).items()] == [12, 12, 20]


def test_a_mend_meets_a_formula_by_a_chain_of_thicker_plates():
    """Each step across a butt is at its limit, or just over it."""
    step = step_from(
        [45, 28, 18, 12], [1, 2, 4, 8], lambda t: t[:-1] / t[1:] / 1.6, aim=MEND, stock=plates([12, 18, 28, 36, 45])
    )
    step = replace(step, limits=replace(step.limits, is_exact=np.ones(3, bool)), never_thinned={0})
    assert [each.value for each in replace(step, aim=replace(MEND, penalty=50)).items()] == [45, 36, 28, 18]
