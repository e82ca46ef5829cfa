"""The optimiser, on problems whose answers are known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullfatigue.sizing.programme import Aim
from hullfatigue.sizing.stock import plates
from hullfatigue.sizing.thicknesses import with_few_thicknesses
from support.sizing import step_from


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


def test_a_step_counts_on_no_insert_that_cannot_be_bought():
    """An insert of 19.5 mm would do, but the next in stock is over three times the plate."""
    stock = plates([5.5, 6.5, 7.5, 9, 14, 20, 32])
    step = step_from([6.5, 14], [100, 1], lambda t: [6.4 / t[0], 16 / t[1]], [-1, 0], stock=stock)
    assert [each.value for each in step.items()] == [7.5, 20]


def test_a_limit_that_cannot_be_met_leaves_the_others_met():
    assert settled([10, 10], [1, 1], lambda t: [90 / t[0], 6.5 / t[1]]) == [40, 7]


def test_the_few_thicknesses_are_those_of_the_large_plates_with_one_to_spare():
    needed = np.array([6, 7, 12, 13, 20])
    step = step_from(needed, [1, 50, 50, 1, 20], lambda t: 0.999 * needed / t)
    assert [each.value for each in with_few_thicknesses(step, 4)[0].stock.items] == [7, 12, 20, 26]


def test_no_gap_among_the_few_thicknesses_is_too_wide_for_a_butt():
    needed = np.array([6, 7, 8, 24])
    step = step_from(needed, [50, 50, 50, 1], lambda t: 0.999 * needed / t)
    stock = with_few_thicknesses(step, 6, 1.6)[0].stock
    assert len(stock.items) == 6 and np.diff(stock.logs).max() < np.log(1.601)
