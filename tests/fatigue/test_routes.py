import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from hullfatigue.fatigue.routes import Route, miles_between, on_land, zone_boxes
from hullfatigue.fatigue.scatter import NAMED_SEAS, ZONES

PLACES = st.tuples(st.floats(-70, 70), st.floats(-180, 180))


def test_a_minute_of_latitude_is_a_mile_and_a_great_circle_follows_the_cosine_rule():
    assert miles_between(np.array([10.0, 5]), np.array([11.0, 5])) == pytest.approx(60)
    arc = np.degrees(np.arccos(np.sin(np.radians(45)) ** 2))  # a quarter of the way round, at 45°N
    assert Route(((45, -60), (45, 30))).legs == pytest.approx([60 * arc])


def test_a_great_circle_reaches_its_vertex():
    vertex = np.degrees(np.arctan(np.tan(np.radians(45)) / np.cos(np.radians(45))))
    assert Route(((45, -60), (45, 30))).track[:, 0].max() == pytest.approx(vertex, abs=0.01)


def test_along_a_meridian_each_zone_has_its_span_of_latitude():
    shares = Route(((25, -35), (35, -35), (55, -35))).zone_shares
    assert shares == pytest.approx({35: 5 / 30, 25: 10 / 30, 16: 10 / 30, 8: 5 / 30}, abs=1e-3)


def test_a_route_crosses_the_date_line_the_short_way():
    route = Route(((45, 175), (45, -175)))
    assert route.legs.sum() < 430
    assert route.zone_shares == pytest.approx({20: 1})


def test_a_place_in_no_box_has_the_nearest_and_one_in_two_is_shared():
    south_of_australia = Route(((-52, 120), (-54, 120)))
    assert south_of_australia.zone_shares == {100: 1}
    assert south_of_australia.miles_outside.max() == pytest.approx(240, abs=0.5)
    assert Route(((-2, -172), (-8, -172))).zone_shares == pytest.approx({54: 0.5, 71: 0.5})


def test_tokyo_bay_is_not_in_the_sea_of_japan():
    assert list(Route(((35.45, 139.75), (34.8, 139.7))).zone_shares) == [29]
    assert list(Route(((35.7, 135.4), (37.2, 137.3), (39, 138))).zone_shares) == [18]


def test_land_is_told_from_sea():
    paris, chicago, alice_springs, honshu = (48.9, 2.3), (41.9, -87.9), (-23.7, 133.9), (36.3, 138.3)
    assert on_land(np.array([paris, chicago, alice_springs, honshu])).all()
    assert not on_land(np.array([(56, 3), (35, 18), (0, -179.9), (40, 135), (-45, 60)], float)).any()


def test_every_zone_has_a_box_and_each_named_sea_is_where_an_atlas_has_it():
    assert set(zone_boxes().zone) == set(range(1, ZONES + 1))
    middles = {
        "baltic-sea": (58, 20), "north-sea": (56, 3), "bay-of-biscay": (45.5, -4), "mediterranean-sea": (35, 18),
        "red-sea": (21, 38), "persian-gulf": (27, 51), "arabian-sea": (15, 64), "bay-of-bengal": (15, 88),
        "south-china-sea": (13, 114), "east-china-sea": (29, 125), "yellow-sea": (36, 123), "sea-of-japan": (40, 135),
        "gulf-of-mexico": (25, -90), "caribbean-sea": (15, -75),
    }  # fmt: skip
    for name, zones in NAMED_SEAS.items():
        latitude, longitude = middles[name]
        assert set(Route(((latitude, longitude), (latitude + 0.2, longitude))).zone_shares) <= set(zones)


@given(st.lists(PLACES, min_size=2, max_size=4))
def test_shares_add_up_and_are_the_same_on_the_way_back(places):
    out, back = Route(tuple(places)), Route(tuple(places[::-1]))
    assume(out.legs.sum() > 1 and out.legs.max() < 10_000)
    assert sum(out.zone_shares.values()) == pytest.approx(1)
    for zone in {*out.zone_shares, *back.zone_shares}:
        assert out.zone_shares.get(zone, 0) == pytest.approx(back.zone_shares.get(zone, 0), abs=2e-3)
