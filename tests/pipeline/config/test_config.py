import pytest
from hypothesis import given
from hypothesis import strategies as st

import hullfatigue
from hullfatigue.config.reader import load_config, parse_override
from hullfatigue.config.values import METRES, SPEED, parse_quantity
from support.ships import EXAMPLE, QUICK, quick_data

TEXT = QUICK.read_text("utf-8")


def from_bytes(tmp_path, data):
    (tmp_path / "ship.yaml").write_bytes(data)
    return load_config(tmp_path / "ship.yaml")[0]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("  draught: 2.0", "  drauhgt: 2.0", r"line 8: hull.drauhgt: .*Did you mean 'draught'"),
        ("12 kn", "12 kg", r"waves.speeds.0: 'kg' is not a unit.*kn"),
        ("bottom: 10", "bottom: 0.010", r"structure.thickness.bottom: 0.01 mm is outside"),
        ("clearance: 5.2", "clearance: 2.5", r"side_hulls.clearance: The hulls overlap.*more than 3"),
        (
            "wet_deck_height: 1.7",
            "wet_deck_height: -0.2",
            r"wet_deck_height: The wet deck is 0.20 m under water",
        ),
        ("wet_deck_height: 1.7", "wet_deck_height: 3.4", r"not below the main deck"),
        ("stagger: -9", "stagger: -19", r"stagger: The cross-deck runs 4.00 m past"),
        (
            "joint: wet_deck_at_main_hull",
            "joint: wetdeck_at_main",
            r"hot_spots.1.joint: .*'wet_deck_at_main_hull'",
        ),
        ("at_main_hull}", "at_main_hull, bulkhead: 9}", r"hot_spots.1: There is no bulkhead 9"),
        ("at_main_hull}", "at_main_hull, plate: deck}", r"has no plate 'deck'"),
        ("mass: 70 t", "mass: 700 t", r"loading_conditions.0: The ship weighs .* floats only 26"),
        ("name: design\n", "name: design\n    draught: 3.9\n", r"wet deck is 0.20 m under water"),
        ("name: design\n", "name: design\n    draught: auto\n    trim: 1\n", r"trim: .*own trim"),
        ("centre: [1.5, 0, -0.9]", "centre: [1.5, 9, -0.9]", r"items.0: No frames or bulkheads surround"),
        (
            "block_coefficient: 0.52",
            "block_coefficient: 0.8",
            r"hull: A block coefficient of 0.8 is out of reach",
        ),
        ("at: 3.2", "at: 32", r"cuts.1.at: .*misses the ship"),
        ("name: front", "name: heave", r"'heave' is given twice"),
        ("length: 50", "length: .nan", r"hull.length: .*not a number"),
        ("length: 50", "length: 1,050", r"decimals or thousands"),
        ("[12 kn]", "[6,2]", r"one number or two"),
        ("  length: 50\n", "", r"hull.length: This value is missing"),
        ("  length: 50\n", "  length: 50\n  Length: 60\n", r"given twice"),
        ("  length: 50", "\tlength: 50", r"line 6: .*spaces, not tabs"),
        ("curve: dnv-D", "curve: dnv_D", r"fatigue.curve: .*Did you mean 'dnv-D'"),
        ("curve: dnv-D", "curve: {log_a: 12, slop: 3}", r"fatigue.curve.slop: .*Did you mean 'slope'"),
        ("curve: dnv-D", "heading_shares: {0: 1}", r"heading 45 is in only one"),
        ("panel_size: 1.6", "panel_size: 0.05", r"panels; the limit"),
    ],
)
def test_bad_input_names_file_place_cause_and_remedy_and_writes_nothing(tmp_path, old, new, expected):
    assert old in TEXT
    (tmp_path / "ship.yaml").write_text(TEXT.replace(old, new, 1), "utf-8")
    with pytest.raises(hullfatigue.InputError, match=expected) as caught:
        hullfatigue.run(tmp_path / "ship.yaml", out=tmp_path / "out", quiet=True)
    assert "ship.yaml" in caught.value.file
    assert caught.value.remedy
    assert not (tmp_path / "out").exists()


def test_a_mass_that_would_sink_a_freely_floating_ship_is_refused(tmp_path):
    overrides = {"loading_conditions.0.draught": "auto", "loading_conditions.0.items.0.mass": "700 t"}
    with pytest.raises(hullfatigue.InputError, match=r"under water.*reduce the mass"):
        hullfatigue.run(QUICK, out=tmp_path, overrides=overrides, quiet=True)


def test_a_monohull_has_no_cross_deck_joint(tmp_path):
    with pytest.raises(hullfatigue.InputError, match="monohull has no joint"):
        hullfatigue.run(QUICK, out=tmp_path, overrides={"hull.side_hulls": None, "cuts": []}, quiet=True)


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r\n\r\n").encode(),
        ("# Größe\n" + TEXT).encode("cp1252"),
        TEXT.replace("beam: 4.6", "Beam: 4,6 M").replace("dnv-D", "DNV-d").encode(),
    ],
    ids=["bom", "utf-16", "no-bom", "crlf", "code-page", "case-and-comma"],
)
def test_a_file_as_people_save_it_reads_the_same(tmp_path, data):
    assert from_bytes(tmp_path, data) == load_config(QUICK)[0]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (TEXT.replace("name: quick", "name: Größe").encode("cp1252"), "Save the file as UTF-8"),
        (b"", "no keys"),
        (b"#" * 600_000, "larger than"),
        (b"a: " + b"[" * 500, "nested"),
        (b"a: &a [*a]", "nested"),
        (
            b"a0: &a0 [1]\n" + b"".join(b"a%d: &a%d [%s]\n" % (i + 1, i + 1, b"*a%d, " % i * 9) for i in range(9)),
            "values",
        ),
    ],
    ids=["code-page", "empty", "large", "deep", "circular", "aliases"],
)
def test_files_past_a_limit_or_ambiguous_are_refused(tmp_path, data, expected):
    with pytest.raises(hullfatigue.InputError, match=expected):
        from_bytes(tmp_path, data)


@given(st.floats(-1e6, 1e6), st.sampled_from([("m", 1), ("MM", 1e-3), ("", 1)]), st.sampled_from(["", " "]))
def test_a_quantity_reads_back(number, unit, space):
    assert parse_quantity(f"{number!r}{space}{unit[0]}", METRES) == number * unit[1]


def test_knots():
    assert parse_quantity("14 kn", SPEED) == pytest.approx(7.2022, abs=1e-4)


@given(st.integers(0, len(TEXT)), st.integers(0, 12), st.text("ab1:,-[]{}#&*! \n'\"", max_size=5))
def test_any_edit_gives_a_config_or_an_input_error(tmp_path_factory, start, cut, insert):
    try:
        config = from_bytes(tmp_path_factory.getbasetemp(), (TEXT[:start] + insert + TEXT[start + cut :]).encode())
    except hullfatigue.InputError as error:
        assert error.cause and error.remedy and "ship.yaml" in error.file
    else:
        assert config.hull.length > 0


def test_overrides_reach_lists_by_name_and_leave_the_callers_data_alone():
    data = quick_data()
    texts = [
        "name=Hull 7: [a]",
        "loading_conditions.design.draught=190 cm",
        "waves.speeds=[0, 10 kn]",
        "cuts.0.at=2",
    ]
    config, _ = load_config(data, dict(map(parse_override, texts)))
    assert config.name == "Hull 7: [a]"
    assert config.loading_conditions[0].draught == pytest.approx(1.9)
    assert (len(config.waves.speeds), config.cuts[0].at) == (2, 2)
    assert data == quick_data()


def test_the_example_lists_the_papers_cases():
    waves = load_config(EXAMPLE)[0].waves
    assert waves.frequencies == tuple(step / 10 for step in range(1, 30))
    assert waves.headings == tuple(range(0, 360, 30))
