"""The curved plates at the ends of a block of superstructure."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.linalg import spsolve

from hullfatigue.errors import InputError
from hullfatigue.fem.assembly import stiffness_matrix
from hullfatigue.fem.elements.shell import is_misshapen
from hullfatigue.meshes import geometry
from hullfatigue.meshes.structure.zones import Zone, kind_of
from support.meshes import port_half
from support.ships import BARGE
from support.specimens import STEEL

DECK = 2.0
HOUSE = {"name": "house", "x": [-6, 3], "top": 6, "half_breadth": 2}


def half(*blocks):
    return port_half(BARGE, {"structure.superstructure": list(blocks)})


def soft_ends(mesh, stays=False):
    corners = mesh.corners[kind_of(mesh.zone) == Zone.SOFT_END]
    return corners[(np.ptp(corners[..., 0], axis=1) < 1e-6) == stays]


def extent(corners):
    return np.array([corners.min(axis=(0, 1)), corners.max(axis=(0, 1))])


def test_a_side_runs_on_to_the_nearest_frame_under_a_parabola():
    plate = soft_ends(half(HOUSE | {"soft_end_fore": 6.4}))
    assert extent(plate) == pytest.approx(np.array([[3, 2, DECK], [9, 2, 6]]))
    assert geometry.areas(plate).sum() == pytest.approx(6 * 4 * (0.3 / 2 + 0.7 / 3), rel=0.015)


def test_it_has_a_stay_on_each_frame_which_stops_short_of_its_edge():
    mesh = half(HOUSE | {"soft_end_aft": 9, "top": 11})
    plate, stays = (soft_ends(mesh, each).reshape(-1, 3).round(6) for each in (False, True))
    assert set(stays[:, 0]) == {-9, -12}
    for x in (-9, -12):
        own = stays[stays[:, 0] == x]
        assert own[:, 1].max() == 2 > own[:, 1].min() and own[:, 2].min() == DECK
        assert 0.3 < plate[plate[:, 0] == x, 2].max() - own[:, 2].max() < 1.5


def test_a_stay_is_a_cantilever_and_does_not_turn_on_its_foot():
    """The rest of the ship is held, but its nodes may turn. Pushed sideways, a stay on a hinge would stay straight."""
    mesh = half(HOUSE | {"soft_end_aft": 9, "top": 11})
    x, y, z = mesh.nodes.T
    is_held = np.isin(np.arange(len(x)), mesh.shells[kind_of(mesh.zone) != Zone.SOFT_END])
    (line,) = np.nonzero(np.isclose(x, -9) & np.isclose(y, 2) & (z > DECK - 1e-6))
    foot, *_, top, _ = line[np.argsort(z[line])]
    is_free, loads = ~np.outer(is_held, np.arange(6) < 3).ravel(), np.zeros(mesh.dofs)
    loads[6 * top + 1] = 1
    moved = np.zeros(mesh.dofs)
    moved[is_free] = spsolve(stiffness_matrix(mesh, STEEL)[is_free][:, is_free], loads[is_free])
    assert abs(moved[6 * foot + 3]) < 0.2 * moved[6 * top + 1] / (z[top] - DECK)


def test_against_a_broader_block_it_lies_in_the_roof():
    hall = {"name": "hall", "x": [-12, -6], "top": 6}
    plate = soft_ends(half(hall, HOUSE | {"soft_end_aft": 6}))
    assert extent(plate) == pytest.approx(np.array([[-6, 2, 6], [0, 4, 6]]))


def test_beside_a_lower_block_it_stands_on_that_ones_roof():
    porch = HOUSE | {"name": "porch", "x": [3, 12], "top": 4}
    assert extent(soft_ends(half(HOUSE | {"soft_end_fore": 3}, porch)))[:, 2] == pytest.approx([4, 6])


@pytest.mark.parametrize(("start", "remedy"), [(12, "Make it at most 6.0 m long"), (6, "Remove it")])
def test_one_that_would_reach_another_block_is_refused(start, remedy):
    with pytest.raises(InputError, match=f"no room for a soft end of 9 m at x = 3.0, y = 2.0 and z = 2.0 m. {remedy}"):
        half(HOUSE | {"soft_end_fore": 9}, HOUSE | {"name": "other", "x": [start, 15]})


@settings(max_examples=6)
@given(st.floats(1, 15), st.floats(3.5, 9), st.sampled_from([None, 1, 3]))
def test_any_is_welded_along_both_legs_and_has_sound_elements(length, top, half_breadth):
    mesh = half(HOUSE | {"top": top, "half_breadth": half_breadth, "soft_end_aft": length, "soft_end_fore": length})
    is_own = kind_of(mesh.zone) == Zone.SOFT_END
    own = np.unique(mesh.shells[is_own])
    x, _, z = mesh.nodes[own].T
    on_leg = np.isclose(z, DECK) | np.isclose(x, -6) | np.isclose(x, 3)
    assert on_leg.any() and (np.isin(own, mesh.shells[~is_own]) == on_leg).all()
    assert not is_misshapen(mesh.corners[is_own]).any()
