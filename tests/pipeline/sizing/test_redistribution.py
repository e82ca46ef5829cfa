"""Which limits get an adjoint solve, and what the others borrow, on a row of shells."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.sparse import csr_array

from hullfatigue.sizing import redistribution
from hullfatigue.sizing.parts import NO_PART, THICKNESS, Part, Sizes
from hullfatigue.sizing.stock import plates
from support.shells import surface

MESH = surface(lambda x, y: (x, y, 0), range(7), range(2), 0.01)
# Shells 0 to 2 are in one plate, 3 and 4 in inserts in it, and 5 in another plate.
PARTS = [Part("", THICKNESS, plates([10]), parent) for parent in (NO_PART, 0, 0, NO_PART)]
SIZES = Sizes(PARTS, np.array([0, 0, 0, 1, 2, 3]), MESH, None)
UTILISATION = np.array([1.4, 1.1, 0.6, 1.0, 1.2, 0.5])
EXACT = np.array([
    [-0.9, -0.1, 0, 0], [-0.8, 0, 0, -0.2], [-0.7, 0, 0, -0.3], [-0.3, -0.7, 0, 0], [-0.2, -0.1, -0.6, -0.1],
    [0, 0, 0, -1],
])  # fmt: skip


def rates_within(monkeypatch, solves, known, shares=1.0):
    """And the limits that were solved."""
    monkeypatch.setattr(redistribution, "MOST_WORK", solves * MESH.dofs)
    each, solved = np.arange(6), []
    demands = SimpleNamespace(
        check=np.full(6, "fatigue"), identity=each[:, None], member=each, kind=0 * each, utilisation=UTILISATION
    )

    def solve(limits):
        solved.extend(limits.tolist())
        return csr_array(EXACT[limits])

    return redistribution.Redistribution(SIZES, known, 0.75).of(demands, shares * np.ones(6), solve).toarray(), solved


def test_with_room_for_all_each_has_its_own_and_later_only_those_near_their_limit_are_solved(monkeypatch):
    known = {}
    for expected in ([0, 1, 2, 3, 4, 5], [0, 1, 3, 4]):
        rates, solved = rates_within(monkeypatch, 6, known)
        assert solved == expected and rates == pytest.approx(EXACT)


def test_with_no_room_the_worst_of_each_group_lends_to_the_rest(monkeypatch):
    rates, solved = rates_within(monkeypatch, 0, {}, shares=np.array([1, 1, 0.5, 1, 1, 1]))
    assert solved == [0, 4, 5] and rates[solved] == pytest.approx(EXACT[solved])
    assert rates[1:3] == pytest.approx(np.array([[-1, 0, 0, 0], [-0.5, 0, 0, 0]]))  # with no rate for a far insert
    assert rates[3] == pytest.approx([-0.3, -0.6, 0, -0.1])  # its own insert relieves it, and not its lender's


def test_any_room_goes_to_the_highest_and_the_nearest_lends(monkeypatch):
    rates, solved = rates_within(monkeypatch, 4, {})
    assert solved == [0, 1, 4, 5] and rates[2] == pytest.approx(EXACT[1])
