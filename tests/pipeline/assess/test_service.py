"""What a service says of its own seas and headings."""

import numpy as np
import pytest
import xarray as xr

from hullfatigue.assess.damage import Assessment
from hullfatigue.assess.service import Service
from hullfatigue.config.fatigue import Fatigue
from hullfatigue.storage.transfer_functions import STRESS


def assessment(headings, **keys):
    coords = {"response": ["a"], "loading": ["full"], "speed": [5.0], "heading": headings, "omega": [0.4, 0.8, 1.2]}
    stress = xr.DataArray(np.full([len(each) for each in coords.values()], 30.0), coords).assign_coords(unit=STRESS)
    keys = Fatigue(scatter="zone-26", spreading="none", curve="fat-90", **keys)
    return Assessment(stress, keys, Service.of(keys, stress, [1.0]))


@pytest.mark.parametrize(
    ("headings", "keys", "is_alike"),
    [
        ([0.0, 90, 180, 270], {}, True),
        ([-45.0, 45], {}, True),
        ([180.0], {}, True),
        ([0.0, 90, 180], {}, False),
        ([90.0, 270], {"heading_shares": {90: 0.6, 270: 0.4}}, False),
    ],
)
def test_a_service_is_alike_on_both_sides_if_its_headings_and_their_shares_are(headings, keys, is_alike):
    assert assessment(headings, **keys).service.is_alike_on_both_sides == is_alike


def test_the_heights_in_which_a_ship_stays_in_port_add_nothing_to_its_damage():
    whole = assessment([180.0], hs_limit=3.2)
    fewer = Assessment(whole.stress, whole.keys, whole.service.without_unused_heights())
    assert fewer.service.scatter.hs.max() < 4 < whole.service.scatter.hs.max()
    assert fewer.total() == pytest.approx(whole.total(), rel=1e-12) and whole.total() > 0
