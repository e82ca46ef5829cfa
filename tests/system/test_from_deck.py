"""A user's deck, from end to end."""

import meshio
import numpy as np
import pytest

import hullfatigue
from hullfatigue.fem.formats.nastran.loads import load_cards, nodal_loads
from hullfatigue.fem.solver import rigid_modes
from hullfatigue.readers.deck import load_bulk
from support.decks import barge, barge_hull

LINES, IDS = barge()
WAVES = {"frequencies": [0.5, 0.7, 0.9, 1.1, 1.3, 1.5, 1.7], "headings": [90, 180]}
DECK_EDGE = {"name": "edge", "node": IDS[24, 4, 4], "direction": [-1, 0, 0], "normal": [0, 0, 1]}


def config(folder, lines=LINES, **sections):
    hull = barge_hull(folder / "barge.bdf", lines) | sections.pop("hull", {})
    return {"hull": hull, "loading_conditions": [{"name": "full"}], "waves": WAVES, **sections}


@pytest.fixture(scope="module")
def screened(tmp_path_factory):
    folder = tmp_path_factory.mktemp("barge")
    cuts = [{"name": "girder", "normal": "x", "at": 0.5, "about": [0.5, 0, 0]}]
    keys = config(folder, hot_spots=[DECK_EDGE], screening={"refine": 2}, cuts=cuts)
    keys["fatigue"] = {"heading_shares": {90: 0, 180: 1}}
    return keys, hullfatigue.run(keys, out=folder / "run", quiet=True)


def test_a_deck_with_rigid_elements_floats_and_passes_its_checks(screened):
    summary = screened[1].summary
    condition = summary["loading_conditions"]["full"]
    assert (condition["displacement_t"], condition["mass_adjustment_t"]) == pytest.approx((656, 0), abs=0.5)
    assert condition["centre_of_gravity_m"][2] == pytest.approx(-(656 - 180.864) / 656, abs=0.01)
    assert {name for name, check in summary["checks"].items() if check["passed"]} == {
        "motions", "cut_loads", "direct_solves", "screening",
    }  # fmt: skip


def test_screening_gives_the_deck_the_damage_of_beam_theory_and_lists_distinct_places(screened):
    results = screened[1]
    field = meshio.read(results.folder / "screening" / "damage_map.vtu")
    x, _, z = field.points[field.cells[0].data].mean(axis=1).T
    fx, my = results.transfer.cut_loads.sel(cut="girder", load=["fx", "my"], drop=True).drop_vars("load")
    theory = ((fx / (0.02 * 24) + my / (0.02 * (2 * 8 * 4 + 2 * 64 / 12) / 2)) / 1e6).drop_attrs(deep=False)
    expected = hullfatigue.damage(theory, **screened[0]["fatigue"]).data["damage"].damage.item()
    found = field.cell_data["screening damage"][0][(x == 0.5) & (z == 2)]
    assert ((found / expected) ** (1 / 5)).mean() == pytest.approx(1, abs=0.05)  # as a ratio of stress
    places = results.screening[["x_m", "y_m", "z_m"]].to_array().values.T
    assert (np.linalg.norm(places[:, None] - places, axis=2) + 5 * np.eye(len(places)) >= 5).all()
    assert (np.diff(results.screening.screening_damage) <= 0).all()
    assert results.fatigue.hot_spot.values.tolist() == ["edge", "auto 1", "auto 2"]
    assert "Screening only" in (results.folder / "report.html").read_text("utf-8")


def test_a_second_run_reuses_the_screening_and_the_two_meshes_share_their_flow(screened):
    keys, first = screened
    assert first.summary["stages"]["hydro"]["status"] == "reused"
    again = hullfatigue.run(keys, out=first.folder, quiet=True)
    assert {each["status"] for each in again.summary["stages"].values()} == {"reused"}


def test_loads_for_the_users_deck_balance_on_its_own_nodes_and_a_design_wave_gives_its_moment(screened, tmp_path):
    keys, results = screened
    keys = keys | {"statistics": {}}
    hullfatigue.export(keys, design_waves=["girder.my"], out=results.folder, to=tmp_path, quiet=True)
    (tmp_path / "all.bdf").write_text("\n".join([*LINES, "INCLUDE 'loads.bdf'", "ENDDATA"]))
    bulk, _ = load_bulk(tmp_path / "all.bdf")
    loads, points = nodal_loads(bulk, list(load_cards(bulk, 9001)), None), bulk.grids.points
    moment = hullfatigue.open_results(results.folder).long_term.value.sel(response="girder.my").item()
    about = rigid_modes(points, np.array([20.5, 0, 2]))
    assert np.abs(about.T @ loads).max() < 1e-6 * moment
    assert about[:, 4] @ (loads * (points[:, 0] > 20.5).repeat(6)) == pytest.approx(moment, rel=0.02)


def without(start):
    return [line for line in LINES if not line.startswith(start)]


HULL_PLATE = next(line for line in LINES if line.startswith("CQUAD4,100,"))
CRACKED = HULL_PLATE.rpartition(",")[0] + ",7"
TWIN = next(line for line in LINES if line.startswith(f"GRID,{HULL_PLATE.rpartition(',')[2]},")).split(",", 2)[2]
HINGED = ["GRID,7,,20.,4.,6.", f"CROD,7777,7,7,{IDS[20, 4, 4]}", "PROD,7,1,0.01"]


@pytest.mark.parametrize(
    ("lines", "sections", "expected"),
    [
        ([*LINES, "GRID,7,,20.,0.,3.", "CONM2,7777,7,,5."], {}, "The nodes 7 are not joined to the rest"),
        (
            [*LINES, "GRID,7,,20.,0.,3.", "GRID,8,,21.,0.,3.", "CONROD,7777,7,8,1,1."],
            {},
            "nodes 7, 8, on elements 7777,",
        ),
        ([*without("CQUAD4,100,"), CRACKED, f"GRID,7,{TWIN}"], {}, "not watertight: it is open at the nodes 7, "),
        (without("CQUAD4,100,"), {}, "not watertight: it is open at the nodes"),
        ([*LINES, f"CELAS2,7777,1.+6,{IDS[0, 0, 0]},3"], {}, "The springs 7777 hold the ship to the ground"),
        ([*LINES, "CONM2,7777,1,,5.+5"], {}, r"weighs 1,156 t, and does not float .* heaviest CONM2 are 7777"),
        (without("CONM2"), {}, "weighs 180.864 t, and does not float"),
        ([*LINES, *HINGED], {}, "mechanism: node 7 has mass"),
        (LINES, {"hull": {"units": "cm"}}, "hull.draught|Young's modulus"),
        (LINES, {"hull": {"force_unit": "kN"}}, r"Young's modulus comes to 2.06e\+05 GPa"),
        (LINES, {"hot_spots": [DECK_EDGE | {"normal": None}]}, "hot_spots.0: Several plates .* an `element` from"),
        (LINES, {"hot_spots": [DECK_EDGE | {"node": 99}]}, "hot_spots.0.node: The deck has no GRID 99"),
        (LINES, {"hot_spots": [DECK_EDGE | {"direction": [0, 1, 0]}]}, "No edge of a shell runs"),
    ],
)
def test_a_faulty_model_is_refused_by_id_before_the_flow_is_solved(tmp_path, lines, sections, expected):
    with pytest.raises(hullfatigue.InputError, match=expected):
        hullfatigue.run(config(tmp_path, lines, **sections), out=tmp_path / "run", quiet=True)
    assert not (tmp_path / "run" / "hydro.nc").exists()


def test_a_light_deck_floats_freely_at_its_own_draught(tmp_path):
    keys = config(tmp_path, without("CONM2,91003"), loading_conditions=[{"name": "a", "draught": "auto"}])
    condition = hullfatigue.run(keys, out=tmp_path, until="mesh", quiet=True).summary["loading_conditions"]["a"]
    assert condition["draught_m"] == pytest.approx((656 - (656 - 180.864) / 4) / 328, rel=0.005)
    assert condition["trim_m"] > 0.5
