"""What a surveyor can work out again from a report."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

import hullfatigue
from hullfatigue.config.faults import validated
from hullfatigue.config.reader import load_config
from hullfatigue.config.study import Study
from hullfatigue.report.inputs import entries
from hullfatigue.report.model import users_structure
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.ships.structural_model import structural_model
from support import surveyor
from support.decks import barge, barge_hull
from support.seas import stress
from support.ships import QUICK, ROOT

ANY_VALUE = st.recursive(
    st.none() | st.booleans() | st.integers(-9, 9) | st.floats(-1e9, 1e9) | st.text("ab1.", max_size=3),
    lambda inner: st.lists(inner, max_size=6) | st.dictionaries(st.sampled_from("xy"), inner),
    max_leaves=8,
)


@pytest.fixture(scope="module")
def page(quick):
    return surveyor.Page(quick.folder / "report.html")


@pytest.mark.parametrize(("sheet", "name"), [("sheet_1", "front"), ("sheet_2", "wet deck")])
def test_a_damage_is_rebuilt_from_the_reports_own_numbers(quick, page, sheet, name):
    damage = quick.summary["hot_spots"][name]["damage"]
    assert surveyor.numbers(page.fields(sheet)["Damage"])[0] == pytest.approx(damage, rel=1e-3)
    assert surveyor.miners_sum(page, sheet) == pytest.approx(damage, rel=0.003)
    assert surveyor.whole_damage(page, quick.folder / "tables", sheet) == pytest.approx(damage, rel=0.003)
    by_hand, printed = surveyor.one_sea_state(page, sheet)
    assert by_hand == pytest.approx(printed, rel=0.003)


def test_the_rows_of_the_sea_state_follow_from_their_own_columns(page):
    titles = ("ω", "Δω", "ωe", "|H|", "S", "Δm0", "Δm2", "Δm4")
    omega, width, encounter, modulus, waves, *moments = (page.column("sheet_1_spectrum", each) for each in titles)
    hs, tz, heading, knots = map(
        float, re.search(r"Hs (\S+) m and Tz (\S+) s, at (\S+)° and (\S+) kn", page.text).groups()
    )
    crossing = (2 * np.pi / tz) ** 4
    assert waves == pytest.approx(hs**2 / 4 / np.pi * crossing / omega**5 * np.exp(-crossing / np.pi / omega**4), 2e-3)
    assert encounter == pytest.approx(abs(omega - omega**2 / 9.81 * knots * 0.5144 * np.cos(np.radians(heading))), 2e-3)
    for order, column in zip((0, 2, 4), moments, strict=True):
        assert column == pytest.approx(modulus**2 * waves * width * encounter**order, rel=4e-3)


@pytest.mark.parametrize("sheet", ["sheet_1", "sheet_2"])
def test_the_two_read_outs_of_a_direct_solve_extrapolate_to_the_transfer_function(page, sheet):
    near, far = page.column(f"{sheet}_read_outs", "MPa/m")[:2]
    assert near != pytest.approx(far, rel=0.02)
    assert 1.5 * near - 0.5 * far == pytest.approx(page.column(f"{sheet}_read_outs", "Product")[-1], rel=2e-3)


def test_the_verdict_gives_the_effect_of_each_default_that_lengthens_a_life(quick, page):
    def damage(**keys):
        found = hullfatigue.damage(quick.folder, scatter="world-wide", curve="dnv-D", design_life_years=20, **keys)
        return found.summary["hot_spots"]["front"]["damage"]

    expected = [damage(correction="none"), damage() / 0.85, damage(corrosion_after_years=0)]
    assert page.column("reliefs", "Damage") == pytest.approx(expected, rel=5e-3)
    assert {row["From"] for row in page.records("reliefs")} == {"default"}
    assert page.text.index('data-name="reliefs"') < page.text.index("Design basis</h2>")


def test_staying_in_port_and_compression_are_named_too(tmp_path):
    keys = {
        "scatter": "north-atlantic",
        "curve": "dnv-F",
        "correction": "none",
        "at_sea": 1,
        "corrosion_after_years": 0,
    }
    reliefs = {"hs_limit": 4, "mean_stress": -200}
    hullfatigue.damage(stress(), **keys, **reliefs).save(tmp_path)
    without = [
        hullfatigue.damage(stress(), **keys, **reliefs | {key: None}).data["damage"].damage.item() for key in reliefs
    ]
    assert surveyor.Page(tmp_path / "damage.html").column("reliefs", "Damage") == pytest.approx(without, rel=5e-3)


def test_the_design_basis_and_the_model_have_the_configs_figures(page):
    basis, (given, afloat) = page.fields("basis"), page.records("mass")
    assert "E 206,000 MPa" in basis["Materials"] and basis["Speeds"] == "12 kn (100 %)"
    assert page.records("curves")[0]["Source"] == "DNV-RP-C203 (2016)"
    assert float(given["Items, t"]) == 120
    assert float(given["Structure, t"]) + 120 == pytest.approx(float(given["Total, t"]), abs=1)
    assert afloat["Total, t"] == page.records("hydrostatics")[0]["Displacement, t"]


def test_the_section_of_a_users_model_is_that_of_its_box_and_an_offset_beam_by_hand(tmp_path):
    lines, ids = barge()
    lines.append("PBAR,2,1,0.05,1.-6,1.-6,1.-6")
    lines += [
        f"CBAR,{80000 + x},2,{ids[x, -2, 4]},{ids[x + 1, -2, 4]},0.,0.,1.\n,,,0.,0.,-0.5,0.,0.,-0.5" for x in range(40)
    ]
    keys = {"hull": barge_hull(tmp_path / "a.bdf", lines), "loading_conditions": [{"name": "a"}]}
    section = users_structure(structural_model(checked_hull(load_config(keys)[0]), None, ()).model)["section"]
    areas, heights = np.array([0.16, 0.16, 0.16, 0.05]), np.array([-2, 0, 2, 1.5])
    axis = areas @ heights / areas.sum()
    inertia = areas @ (heights - axis) ** 2 + 2 * 0.02 * 4**3 / 12
    assert list(section.values())[1:] == pytest.approx(
        [0.53, axis, inertia, inertia / (2 - axis), inertia / (2 + axis)]
    )


def test_the_title_block_is_the_users_and_the_digest_follows_only_what_changes_a_life(page, rerun):
    def digest(text):
        return re.search(r"<small>Inputs</small>(\w{12})<", text)[1]

    block = {"project": 'Hull "7" </style>', "revision": "B", "author": "Müller", "sheets": 0}
    titled = (rerun({"report": block}).folder / "report.html").read_text("utf-8")
    assert "<small>Author</small>Müller" in titled and titled.count("</style>") == 1
    assert digest(titled) == digest(page.text)
    assert not (rerun.folder / "workbooks").exists() and 'data-name="reliefs"' in titled
    other = (rerun({"report": block, "fatigue.at_sea": 0.86}).folder / "report.html").read_text("utf-8")
    assert digest(other) != digest(page.text)


def test_inputs_have_units_and_none_is_unset():
    values = {each.key: each.value for each in entries(load_config(QUICK, {"fatigue.speed_by_hs": {4: "12 kn"}})[0])}
    assert values["waves.speeds"] == "12 kn (6.17 m/s)"
    assert values["fatigue.speed_by_hs"] == "4 m: 12 kn (6.17 m/s)"
    assert values["waves.headings"] == "0 to 315°, in steps of 45°"
    assert values["structure.thickness.deck"] == "9 mm" and values["water.density"] == "1025 kg/m³"
    assert values["loading_conditions.0.items.1"] == "outfit; mass 50 t; centre 2.5, 0, 1.6 m; size 42, 5, 2.8 m"
    assert "hull.cross_deck.radius_fore" in values and "fatigue.hs_limit" not in values


@pytest.mark.parametrize("path", sorted(ROOT.glob("configs/*_*m*.yaml")), ids=lambda path: path.name)
def test_no_input_of_a_shipped_ship_is_raw(path):
    values = [each.value for each in entries(load_config(path)[0])]
    assert [each for each in values if re.search(r"None|[{\[]|\d\.\d{7}", each)] == []


@given(st.dictionaries(st.sampled_from("abc"), ANY_VALUE, min_size=1))
def test_whatever_a_study_sets_can_be_listed(values):
    study = validated(Study, {"base": QUICK, "set": values, "list": [values], "grid": {"d": [values]}})
    assert [each.key for each in entries(study)][2:5] == ["set", "grid", "list"]


@pytest.mark.parametrize(
    "transfer",
    [stress(size=1e-9), stress(size=900), stress(headings=np.array([180.0]), omega=np.array([0.6, 0.9]))],
    ids=["next to no stress", "far too much", "one heading and two frequencies"],
)
def test_a_sheet_adds_up_at_the_extremes_and_in_one_sea_state(transfer, tmp_path):
    (tmp_path / "sea.csv").write_text("hs,tz,count\n2,7,100\n")
    found = hullfatigue.damage(transfer, scatter=tmp_path / "sea.csv")
    found.save(tmp_path)
    by_hand = surveyor.miners_sum(surveyor.Page(tmp_path / "damage.html"), "sheet_1")
    assert by_hand == pytest.approx(found.summary["hot_spots"]["spot"]["damage"], rel=0.003, abs=0)


def test_a_name_in_a_workbook_stays_text(tmp_path):
    transfer = stress().expand_dims(response=["=1+1"], loading=["=2+2"])
    hullfatigue.damage(transfer).save(tmp_path)
    cell = load_workbook(tmp_path / "workbooks" / "damage" / "sheet_1.xlsx")["Transfer"]["A3"]
    assert (cell.value, cell.data_type) == ("=2+2", "s")
