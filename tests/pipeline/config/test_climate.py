import pytest
from hypothesis import given
from hypothesis import strategies as st

import hullfatigue
from hullfatigue.config.climate import wave_climate
from hullfatigue.config.waypoints import read_route
from hullfatigue.config.writer import moved
from support.seas import stress

ROTTERDAM_TO_HULL = ((51.95, 4.05), (53.6, 0.2))


@pytest.mark.parametrize("name", ["north-sea", "North Sea", "the  north sea", "NORTH_SEA", "zone 11"])
def test_a_sea_by_name_has_the_damage_of_its_zone(name):
    by_name, by_zone = (hullfatigue.damage(stress(), scatter=each).summary for each in (name, "zone-11"))
    assert by_name["hot_spots"]["spot"]["damage"] == by_zone["hot_spots"]["spot"]["damage"]
    assert any("approximate" in each for each in by_name["warnings"]) == ("zone" not in name)


def test_a_file_goes_before_a_sea_of_the_same_name(tmp_path):
    (tmp_path / "baltic").write_text("Hs\\Tz,5,6\n1,30,30\n2,20,20\n")
    assert wave_climate("baltic", tmp_path).parts[0].hs.tolist() == [1, 2]
    assert wave_climate("baltic").zones == {5: 1}


@pytest.mark.parametrize(
    "route",
    [
        "51.95N 4.05E to 53.6N 0.2E",
        "51,95 n 4,05 e TO 53,6 N 0,2 E",
        "51°57'N, 004°03'E to 53° 36′ 00″ N 0°12.0’E",
        {"Waypoints": ["51 57 N 4 03 E", "53-36N/000-12E"]},
        {"waypoints": "51.95°N 4.05°E to 53.6°N 0.2°E"},
    ],
)
def test_waypoints_as_navigators_write_them(route):
    climate = wave_climate(route)
    assert [*map(pytest.approx, ROTTERDAM_TO_HULL)] == list(climate.route.waypoints)
    assert "2 waypoints from 51.95N 4.05E to 53.60N 0.20E; 171 nautical miles" in climate.readings[0]


@given(st.integers(0, 89), st.integers(0, 59), st.integers(0, 179), st.sampled_from("NS"), st.sampled_from("EW"))
def test_degrees_and_minutes_are_read_with_their_signs(latitude, minutes, longitude, north, east):
    text = f"{latitude}°{minutes}'{north} {longitude}°{minutes}'{east}"
    signs = (1 if north == "N" else -1), (1 if east == "E" else -1)
    place = signs[0] * (latitude + minutes / 60), signs[1] * (longitude + minutes / 60)
    ahead = f"{abs(latitude - 5)}{north} {longitude}{east}"
    assert read_route([text, ahead]).waypoints[0] == pytest.approx(place)


@pytest.mark.parametrize(
    ("route", "message"),
    [
        ({"waypoints": [[51.95, 4.05], [53.6, 0.2]]}, "Waypoint 1.*N or S"),
        ("51.95N 4.05E to 53.6 0.2", "Waypoint 2.*N or S"),
        ("4.05E 51.95N to 53.6N 0.2E", "Waypoint 1.*N or S"),
        ("91N 4E to 53N 0E", "no place"),
        ("51°75'N 4E to 53N 0E", "no place"),
        ("51.5°30'N 4E to 53N 0E", "no place"),
        ("51.95N 4.05E", "from 2 to 500"),
        ({"waypoints": ["1N 1E", "2N 1E"] * 251}, "from 2 to 500"),
        ({"waypoints": None}, "from 2 to 500"),
        ("51N 4E to 51N 4E", "one place"),
        ("10N 20E to 10S 160W", "half the world"),
        ({"waypoints": ["1N 1E", "2N 1E"], "zone-3": 0.5}, "cannot be mixed"),
        ("Nort Sea", "Did you mean 'north-sea'"),
    ],
)
def test_a_route_that_is_unclear_is_refused(route, message):
    with pytest.raises(hullfatigue.InputError, match=message):
        wave_climate(route)


def test_a_route_has_the_damage_of_its_zones_by_their_shares():
    def damage(scatter):
        return hullfatigue.damage(stress(), scatter=scatter).summary["hot_spots"]["spot"]["damage"]

    assert damage("35N 35W to 55N 35W") == pytest.approx(
        damage("zone-25") / 4 + damage("zone-16") / 2 + damage("zone-8") / 4, rel=1e-3
    )


def test_a_route_over_land_or_far_from_the_zones_is_warned_of():
    assert len(wave_climate("51.95N 4.05E to 53.6N 0.2E").warnings) == 1
    assert "nautical miles of land" in wave_climate("51.95N 4.05E to 43.3N 5.3E").warnings[-1]
    assert "100% of the route lies in no zone" in wave_climate("46N 31E to 42N 41E").warnings[1]


def test_waypoints_stay_as_they_are_in_a_config_that_is_moved(tmp_path):
    for route in ("51,95N 4,05E to 53,6N 0,2E", {"waypoints": ["51.95N 4.05E", "53.6N 0.2E"]}):
        assert moved({"scatter": route}, tmp_path, tmp_path / "design") == {"scatter": route}


def test_the_seas_command_lists_them_and_draws_a_route(command, tmp_path):
    listed = {each["name"]: each for each in command("seas", "--map", tmp_path / "all.png", "--json")["seas"]}
    assert listed["north-atlantic"]["mean_hs_m"] == pytest.approx(3.41, abs=0.01)  # of IACS's table
    assert listed["mediterranean-sea"]["zones"] == "26, 27"
    text = command("seas", "35N 140E to 34N 120W", "--map", tmp_path / "route.png")
    assert "zone-20" in text and "approximate" in command.errors
    assert (tmp_path / "all.png").read_bytes() != (tmp_path / "route.png").read_bytes()
    command("seas", "atlantis", status=2)
    assert command.errors.startswith("error: SEAS: 'atlantis' is not known")
