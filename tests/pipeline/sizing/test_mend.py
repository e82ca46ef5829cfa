"""A design's mends, on problems whose answers are known."""

from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from hullfatigue.sizing.stock import plates
from support.sizing import mend_from


def thicknesses(mend):
    return [each.value for each in mend.items()]


def test_it_changes_only_what_fails():
    mend = mend_from([10, 10, 20], [1, 1, 1], lambda t: [10.2 / t[0], 9.99 / t[1], 5 / t[2]])
    assert thicknesses(mend) == [11, 10, 20]


def test_it_changes_nothing_if_no_cure_is_worth_its_weight():
    mend = mend_from([10], [1], lambda t: [10.2 / t[0]])
    assert thicknesses(replace(mend, penalty=0.1)) == [10]


def test_a_plate_thickens_if_its_insert_has_no_next_size_within_its_ratio():
    """An insert of 19.5 mm would do, but the next in stock is over three times the plate."""
    stock = plates([5.5, 6.5, 7.5, 9, 14, 20, 32])
    assert thicknesses(mend_from([6.5, 14], [100, 1], lambda t: [5 / t[0], 16 / t[1]], [-1, 0], stock)) == [7.5, 20]


def test_a_cure_draws_a_whole_chain_of_neighbours_after_it():
    stock = plates([4, 5, 6.25, 8, 10, 12.5, 16, 20, 25, 32])
    start = [25, 20, 16, 12.5, 10, 8, 6.25, 5]
    mend = mend_from(start, [1] * 8, lambda t: [27 / t[0], *(t[:-1] / t[1:] / 1.45)], stock=stock)
    assert thicknesses(mend) == [32, *start[:-1]]


def test_an_insert_draws_up_its_plate_and_that_a_neighbour_by_more_than_a_short_step():
    """The insert needs 25 mm, so its plate needs 11 mm, and the plate beside that needs two sizes more."""
    stock = plates([5, 6, 8, 11, 18, 25])
    mend = mend_from([8, 18, 5], [10, 0.01, 10], lambda t: [20 / t[1], t[0] / t[2] / 1.6], [-1, 0, -1], stock)
    mend = replace(mend, limits=replace(mend.limits, is_exact=np.array([False, True])))
    assert thicknesses(mend) == [11, 25, 8]


def test_a_new_thickness_is_bought_only_if_the_ship_may_have_one_more():
    def mend(most):
        return mend_from([6, 14, 7, 20], [100, 1, 1, 1], lambda t: [16 / t[1]], [-1, 0, -1, -1], most_thicknesses=most)

    assert thicknesses(mend(5)) == [6, 17, 7, 20]
    assert thicknesses(mend(4)) == [7, 20, 7, 20]


def test_an_insert_that_is_not_built_follows_its_plate_and_one_that_is_stays():
    mend = mend_from([10] * 8 + [20], [50] + [1] * 8, lambda t: [10.5 / t[0]], [-1] + [0] * 8)
    assert thicknesses(mend) == [11] * 8 + [20]


def test_it_may_thin_a_part_to_cure_a_weld_unless_that_is_barred():
    def utilisations(t):
        return [1.1 * (t[1] / 12) * (10 / t[0]) * (t[2] / 20), 0.5]

    mend = mend_from([10, 12, 20], [50, 1, 1], utilisations, [-1, -1, 1])
    assert thicknesses(mend)[0] == 10 and utilisations(thicknesses(mend))[0] < 1
    assert thicknesses(replace(mend, never_thinned={1, 2})) == [12, 12, 20]


def test_it_meets_a_formula_by_a_chain_of_thicker_plates():
    """Each step across a butt is at its limit, or just over it."""
    stock = plates([12, 18, 28, 36, 45])
    mend = mend_from([45, 28, 18, 12], [1, 2, 4, 8], lambda t: t[:-1] / t[1:] / 1.6, stock=stock)
    mend = replace(mend, limits=replace(mend.limits, is_exact=np.ones(3, bool)), never_thinned={0})
    assert thicknesses(mend) == [45, 36, 28, 18]


@settings(max_examples=25)
@given(st.lists(st.floats(0.7, 1.12), min_size=5, max_size=5), st.integers(3, 6))
def test_what_it_chooses_can_be_built(utilisations, most):
    start, parents = np.array([8, 10, 8, 20, 10]), [-1, -1, 0, 0, 1]
    mend = mend_from(start, [40, 30, 1, 1, 1], lambda t: utilisations * start / t, parents, most_thicknesses=most)
    found = np.array(thicknesses(mend))
    ratios = found[2:] / found[parents[2:]]
    assert ((ratios == 1) | ((ratios >= 1.2) & (ratios <= 3))).all()
    assert len(set(found)) <= most
    assert most < 6 or (utilisations * start / found).max() < 1


def test_parts_that_can_grow_no_more_hide_no_cure():
    """Seven at the top of their stock each have more effect than the one that is left."""
    mend = mend_from([40] * 7 + [10], [1] * 8, lambda t: [1.02 * np.prod(40 / t[:7]) ** 0.2 * (10 / t[7]) ** 0.1])
    *largest, last = thicknesses(mend)
    assert largest == [40] * 7
    assert 1.02 * (10 / last) ** 0.1 < 1
