"""Rates that earlier mends have shown to be wrong."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array

from hullfatigue.sizing.fatigue_limits import FATIGUE
from hullfatigue.sizing.hindsight import Hindsight
from hullfatigue.sizing.limits import Limits
from support.sizing import mend_from


def of_one_weld(utilisations, rates):
    count = len(utilisations)
    return Limits(
        np.full(count, FATIGUE),
        np.full(count, "corner"),
        np.array(utilisations),
        csr_array(rates),
        np.zeros(count, bool),
    )


def test_a_mend_turns_back_from_a_rate_with_the_wrong_sign():
    """The rate says that a thinner plate relieves the weld, and in truth a thicker one does."""

    def mended(millimetres, hindsight):
        mend = mend_from([millimetres, 8, 11], [1, 1, 1], lambda t: [t[0]])  # the others put thinner plates on board
        limits = hindsight.corrected(of_one_weld([1.01 * (14 / millimetres) ** 0.1], [[0.1, 0, 0]]), mend.logs)
        return replace(mend, limits=limits).items()[0].value

    hindsight = Hindsight()
    thinned = mended(14, hindsight)
    assert mended(thinned, Hindsight()) < thinned < 14
    assert 1.01 * (14 / mended(thinned, hindsight)) ** 0.1 < 1


@given(st.integers(0, 1000))
@settings(max_examples=25)
def test_corrected_rates_lead_back_to_the_best_that_the_weld_has_been(seed):
    generator, hindsight = np.random.default_rng(seed), Hindsight()
    best, later, last = generator.normal(0, 0.3, (3, 5))
    rates = generator.normal(0, 0.3, (1, 5))
    hindsight.corrected(of_one_weld([1.05], rates), best)
    hindsight.corrected(of_one_weld([1.3], rates), later)
    corrected = hindsight.corrected(of_one_weld([1.2], rates), last).rates
    by_own_rates = 1.2 * np.exp(rates @ (best - last))
    assert 1.2 * np.exp(corrected @ (best - last)) == pytest.approx(np.minimum(by_own_rates, 1.05))


def test_a_reading_that_passes_keeps_its_rates():
    hindsight, rates = Hindsight(), np.array([[-0.5, 0.1], [-0.3, -0.2]])
    hindsight.corrected(of_one_weld([1.05, 0.8], rates), np.zeros(2))
    failing, passing = hindsight.corrected(of_one_weld([1.05, 0.95], rates), np.array([0.2, 0])).rates.toarray()
    assert failing == pytest.approx([0, 0.1])
    assert passing == pytest.approx(rates[1])
