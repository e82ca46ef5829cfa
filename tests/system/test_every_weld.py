"""Every weld of small ships, in whole runs."""

import json
import shutil
from pathlib import Path

import meshio
import numpy as np
import pandas as pd
import pytest

import hullfatigue
from hullfatigue.config.reader import load_config
from support import surveyor
from support.commands import launched, printed, wait_until
from support.decks import as_a_yard_has_it, barge, barge_hull
from support.in_place import damages_in_place
from support.office import needs_libreoffice, recalculated
from support.ships import BARGE, ran, saved

WAVES = {"frequencies": [0.4, 0.55, 0.7, 0.85, 1.0, 1.15, 1.3], "headings": [45, 135, 225, 315]}
EDGE = {"joint": "deck_at_side", "bulkhead": 1}
SHIP = BARGE | {"waves": WAVES, "welds": "all", "hot_spots": [{"name": "edge", "sub_model": True, **EDGE}]}
BOX_LINES, BOX_IDS = barge()
BOX_EDGE = {"name": "edge", "node": BOX_IDS[24, 4, 4], "direction": [-1, 0, 0], "normal": [0, 0, 1], "sub_model": True}
DECK_LOAD = {"name": "deck load", "mass": "150 t", "centre": [0, 0, 2], "size": [10, 8, 0.2]}
DEEP = {"name": "deep", "draught": "auto", "items": [DECK_LOAD], "share": 2}


def table(results):
    return pd.read_csv(results.folder / "welds.csv", index_col="name")


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return hullfatigue.run(SHIP, out=tmp_path_factory.mktemp("barge"), workers=2, quiet=True)


@pytest.fixture
def again(ship, tmp_path):
    folder = shutil.copytree(ship.folder, tmp_path / "again")
    return lambda overrides, **options: hullfatigue.run(SHIP, out=folder, overrides=overrides, quiet=True, **options)


def box(folder, lines=BOX_LINES, **sections):
    hull = barge_hull(folder / "box.bdf", lines)
    waves = {"frequencies": [0.5, 0.7, 0.9, 1.1, 1.3, 1.5, 1.7], "headings": [90, 180, 270]}
    return {"hull": hull, "loading_conditions": [{"name": "full"}], "waves": waves, "welds": "all", **sections}


def damage_among_welds(config, results, axis="x"):
    """Of the reading that BOX_EDGE names, or of that along another axis."""
    (name,) = table(results).query("kind == 'corner' and x_m == 4 and y_m == 4 and z_m == 2").index
    readings = pd.read_csv(hullfatigue.weld(config, name, out=results.folder, quiet=True)[1])
    return readings.query(f"direction_{axis} < -0.99 and abs(face_z) > 0.99").damage.max()


def test_the_table_the_summary_and_the_report_agree(ship):
    welds, facts = table(ship), ship.summary["welds"]
    assert list(welds.columns[:7]) == ["kind", "x_m", "y_m", "z_m", "curve", "damage", "life_years"]
    assert (facts["count"], facts["failing"], facts["not_assessed"]) == (len(welds), (welds.damage > 1).sum(), 0)
    assert facts["least_life_years"] == pytest.approx(welds.life_years.min())
    assert welds.life_years.to_numpy() == pytest.approx(25 / welds.damage.to_numpy())
    assert {"stiffener end", "plate", "corner", "knuckle", "member end"} == set(welds.kind)
    assert ship.summary["passes"] is False and ship.summary["checks"]["load_shapes"]["passed"]
    page = (ship.folder / "report.html").read_text("utf-8")
    assert f"{facts['failing']:,} of {facts['count']:,} welds fall short" in page
    assert "Shell expansion" in page and "Only the named hot spots" not in page


def test_mirrored_welds_agree(ship):
    welds = table(ship).damage
    port = welds[welds.index.str.contains(" P") & (welds > 1e-4)]
    assert len(port) > 500
    assert welds[port.index.str.replace(" P", " S")].to_numpy() == pytest.approx(port.to_numpy(), rel=0.005)


def test_a_named_hot_spot_is_the_same_by_a_sub_model_in_place_and_among_every_weld(ship, tmp_path):
    in_place = hullfatigue.run(
        SHIP | {"welds": "none", "hot_spots": [{"name": "edge", **EDGE}]}, out=tmp_path, quiet=True
    )
    peaks = [float(abs(each.transfer.stress.sel(component="normal")).max()) for each in (ship, in_place)]
    assert peaks[0] == pytest.approx(peaks[1], rel=0.05)
    assert "Only the named hot spots were assessed" in (tmp_path / "report.html").read_text("utf-8")

    (name,) = table(ship).query("kind == 'corner' and x_m == -12 and y_m > 4 and z_m == 2").index
    options = {"out": shutil.copytree(ship.folder, tmp_path / "copy"), "overrides": {"welds.splash_zone": False}}
    readings = pd.read_csv(hullfatigue.weld(SHIP, name, quiet=True, **options)[1])
    own = readings[readings.method.str.startswith("extrapolated") & (readings.direction_x > 0.99)]
    damage = own[own.face_z.abs() > 0.99].damage.max()
    assert damage == pytest.approx(ship.summary["hot_spots"]["edge"]["damage"], rel=0.02)


def test_another_curve_or_connection_solves_nothing_again(ship, again):
    one_slope = {"fatigue.curve": {"log_a": 12.164}}
    plain = again(one_slope, until="fatigue")
    assert ran(plain) == ["fatigue"]
    before = table(plain)
    zones = [{"zone": "deck", "x": [-10, 10], "connection": "collar"}, {"kind": "corner", "scf": 2}]
    changed = again(one_slope | {"welds.zones": zones, "fatigue.design_fatigue_factor": 3}, until="fatigue")
    assert ran(changed) == ["fatigue"]
    after = table(changed).loc[before.index]
    ratio, collars = after.damage / before.damage, after.connection == 31
    assert ratio[before.kind == "corner"].to_numpy() == pytest.approx(8, rel=1e-3)
    assert set(after.zone[collars]) == {"deck"} and after.x_m[collars].abs().max() <= 10
    assert set(zip(after.scf[collars], after.bending_scf[collars], strict=True)) == {(1.13, 1.2)}
    assert (1.2 / 1.6) ** 3 < ratio[collars].median() < (1.13 / 1.28) ** 3
    assert ratio[~collars & (before.kind != "corner")].to_numpy() == pytest.approx(1, rel=1e-3)
    assert ((after.verdict == "fails") == (after.damage > 1 / 3)).all()


def test_the_splash_zone_loads_the_side_above_the_waterline(ship, again):
    wet, dry = table(ship), table(again({"welds.splash_zone": False}, until="fatigue"))
    side = wet.query("kind == 'stiffener end' and zone == 'side' and abs(x_m) < 10")
    gain = (side.damage / dry.damage[side.index]).groupby(side.z_m.round()).median()
    assert gain[1] > 2 and gain[-1] < 1
    below = wet.query("zone == 'inner_bottom' and damage > 1e-4").damage
    assert (below / dry.damage[below.index]).min() > 0.97  # no relief is taken from the hull as a whole


def test_a_joint_has_the_worse_of_its_linear_damage_and_that_with_the_whole_ship_wetted(ship, tmp_path):
    """A named hot spot is wetted through its adjoint, and the welds through load shapes."""
    folder, among_welds, spots = shutil.copytree(ship.folder, tmp_path / "run"), {}, []
    for joint in ("Fr 10 knuckle y4.00 z1.00 P", "Fr 19 knuckle y0.72 z1.00 P"):
        readings = pd.read_csv(hullfatigue.weld(SHIP, joint, out=folder, quiet=True)[1])
        readings = readings.query("method.str.startswith('extrapolated') and member == 'plating'")
        for number, worst in readings.drop_duplicates(["direction_x", "direction_y", "direction_z"])[:2].iterrows():
            name, keys = f"{joint} {number}", {"point": "{}_m", "direction": "direction_{}", "normal": "face_{}"}
            spots.append(
                {"name": name} | {key: [worst[each.format(axis)] for axis in "xyz"] for key, each in keys.items()}
            )
            among_welds[name] = worst.damage
    named = SHIP | {"welds": "none", "hot_spots": [each | {"sub_model": True} for each in spots]}

    def damages(is_wetted):
        overrides = {"fatigue.intermittent_wetting": is_wetted}
        return hullfatigue.run(named, out=folder, overrides=overrides, until="fatigue", quiet=True).fatigue.damage

    linear, wetted = damages(False).to_series(), damages(True).to_series()
    assert (wetted > 1.2 * linear).any() and (linear > 1.1 * wetted).any()
    assert among_welds == pytest.approx(np.maximum(linear, wetted).to_dict(), rel=0.03)


def test_a_joint_in_the_splash_zone_does_not_depend_on_its_sub_models_reach(ship, tmp_path):
    """With the whole ship as its sub-model, a joint is refined in place."""
    joints = table(ship).query("kind == 'knuckle' and y_m > 3 and z_m > 0 and abs(x_m) < 10").damage[:3]
    in_place = damages_in_place(load_config(SHIP)[0], shutil.copytree(ship.folder, tmp_path / "run"), joints.index)
    assert len(joints) == 3 and in_place.to_dict() == pytest.approx(joints.to_dict(), rel=0.1)


def test_other_waves_or_seas_need_no_sub_model_and_a_local_change_few(again, capsys):
    for overrides, most in (
        ({"fatigue.scatter": "world-wide"}, 0),
        ({"waves.headings": [45, 135]}, 0),
        ({"structure.plating": [{"x": [0, 3], "thickness": 12}]}, 40),
    ):
        folder = again(overrides, until="response").folder
        hullfatigue.run(SHIP, out=folder, overrides=overrides, until="welds")
        solved = int(capsys.readouterr().err.split("sub-models; ")[1].split()[0])
        assert (solved > 0) == (most > 0) and solved <= most


@pytest.mark.parametrize("kind", ["stiffener end", "plate", "member end"])
def test_a_weld_is_called_up_and_its_transfer_function_gives_its_damage(ship, tmp_path, kind):
    weld = table(ship).query("kind == @kind and y_m < 0").iloc[0]
    folder = shutil.copytree(ship.folder, tmp_path / "run")
    picture, readings, field, transfer, _, sheet = printed(
        "weld", saved(tmp_path / "a.yaml", SHIP), weld.name.upper(), "--out", folder
    ).splitlines()
    found = json.loads(printed("damage", transfer, "--scatter", "north-atlantic", "--curve", "dnv-D", "--json"))
    assert found["hot_spots"][weld.name]["damage"] == pytest.approx(weld.damage, rel=1e-3)
    assert pd.read_csv(readings).damage[0] == pytest.approx(weld.damage, rel=1e-4)
    assert np.linalg.norm(meshio.read(field).points - weld[["x_m", "y_m", "z_m"]].to_numpy(float), axis=1).min() < 0.6
    assert picture.endswith("weld.png")
    page = surveyor.Page(Path(sheet))
    assert surveyor.miners_sum(page, "weld") == pytest.approx(weld.damage, rel=0.003)
    *_, from_terms, in_transfer = page.column("weld_read_outs", "Product")
    assert from_terms == pytest.approx(in_transfer, rel=0.003)
    with pytest.raises(hullfatigue.InputError, match=r"There is no weld.*Did you mean"):
        hullfatigue.weld(SHIP, weld.name[:-1] + "Q", out=folder, quiet=True)


@needs_libreoffice
def test_the_governing_welds_damage_is_rebuilt_from_the_report_and_from_its_workbook(ship, tmp_path):
    page, worst = surveyor.Page(ship.folder / "report.html"), table(ship).damage.iloc[0]
    assert surveyor.whole_damage(page, ship.folder / "tables", "sheet_1") == pytest.approx(worst, rel=0.003)
    assert recalculated(ship.folder / "workbooks" / "sheet_1.xlsx", tmp_path)["damage"] == pytest.approx(worst, 0.003)


def test_every_weld_has_a_probability_of_a_crack_and_a_worse_one_is_inspected_sooner(ship):
    cracking, welds = pd.read_csv(ship.folder / "cracking.csv", index_col="name"), table(ship)
    assert list(cracking.index) == list(welds.index)
    due = cracking.inspect_by_years.dropna()
    assert (due < welds.life_years[due.index]).all()
    assert due.corr(welds.life_years[due.index], method="spearman") > 0.99
    assert pd.read_csv(ship.folder / "inspection.csv").welds_to_inspect.sum() == len(due) > 0


def test_the_ship_as_a_yards_deck_has_the_same_welds_and_damages(ship, tmp_path):
    folder = shutil.copytree(ship.folder, tmp_path / "run")
    hullfatigue.export(SHIP, out=folder, to=tmp_path, quiet=True)
    deck = as_a_yard_has_it(tmp_path)
    deck["hull"]["panels"] |= {"panel_size": 10, "repanel": False}  # so that its long panels are not split
    own, read_back = table(ship), table(hullfatigue.run(deck, out=folder, until="fatigue", workers=2, quiet=True))
    assert set(read_back.index) == set(own.index)
    own = own[own.damage > 1e-3]
    assert read_back.damage[own.index].to_numpy() == pytest.approx(own.damage.to_numpy(), rel=0.02)


def test_a_tanks_liquid_bends_the_inner_bottom_as_a_clamped_plate(ship, tmp_path):
    """Its pressure is ρ h times the upward acceleration, and bends the plate by as much on each face."""
    overrides = {
        "tanks": [{"name": "hold", "at": [0.3, 0.2, 0], "density": 250}],
        "loading_conditions.laden.tanks": {"hold": 1},
        "loading_conditions.laden.items.cargo.mass": "1160 t",
        "waves.headings": [90, 270],
    }
    options = {"out": shutil.copytree(ship.folder, tmp_path / "run"), "overrides": overrides, "quiet": True}
    results = hullfatigue.run(SHIP, until="fatigue", **options)
    (name,) = table(results).query("kind == 'plate' and zone == 'inner_bottom' and x_m == 1.5 and y_m == 0").index
    readings = pd.read_csv(hullfatigue.weld(SHIP, name, **options)[1])
    across = readings[readings.direction_y.abs() > 0.99]
    acceleration = abs(results.transfer.motions.sel(motion="heave")) * results.transfer.omega**2
    bending = 0.5 * 250 * 4 * float(acceleration.max()) * (1000 / across.thickness_mm.iloc[0]) ** 2 / 1e6
    ratio = (across.peak_mpa_per_m / across.scf).mean() / bending
    assert 1 < ratio < 1.25
    if ratio != pytest.approx(1, rel=0.15):
        pytest.xfail(f"{ratio - 1:.1%} high, against a target of 15 %")


def test_a_joint_that_cannot_be_meshed_is_listed_and_the_ship_does_not_pass(tmp_path):
    calm = {"fatigue": {"hs_limit": 1.5, "design_life_years": 0.01}}
    assert hullfatigue.run(box(tmp_path, **calm), out=tmp_path / "run", until="fatigue", quiet=True).summary["passes"]
    pillar = [f"CROD,7777,7,{BOX_IDS[20, 0, 0]},{BOX_IDS[20, 0, 4]}", "PROD,7,1,0.001"]
    results = hullfatigue.run(box(tmp_path, BOX_LINES + pillar, **calm), out=tmp_path / "run", quiet=True)
    left_out = table(results).query("verdict == 'not assessed'")
    assert (results.summary["passes"], results.summary["welds"]["failing"]) == (False, 0)
    assert (
        sorted(left_out.z_m) == [-2, 2] and left_out.damage.isna().all() and left_out.note.str.contains("pillar").all()
    )
    assert "2 could not be assessed, so the ship does not pass" in (results.folder / "report.html").read_text("utf-8")


def test_springing_reaches_every_weld_as_it_does_a_named_hot_spot(tmp_path):
    soft = [line.replace("2.06+11", "3.5+9") for line in BOX_LINES]
    config = box(tmp_path, soft, hot_spots=[BOX_EDGE], springing={"modes": 2}, welds={"splash_zone": False})
    config["waves"] = {
        "frequencies": np.arange(0.8, 2.5, 0.1).round(1).tolist(),
        "headings": [180],
        "speeds": [6],
        "speed_model": "pulsating",
    }
    results = hullfatigue.run(config, out=tmp_path / "run", until="fatigue", quiet=True)
    named = results.summary["hot_spots"]["edge"]
    assert abs(named["damage"] / named["damage_rigid"] - 1) > 0.2
    assert damage_among_welds(config, results) == pytest.approx(named["damage"], rel=0.02)


def test_speeds_loadings_mean_stress_and_corrosion_reach_a_weld_as_they_do_a_named_hot_spot(tmp_path):
    fatigue = {
        "mean_stress": "still-water",
        "compression_factor": 0.3,
        "corrosion_after_years": 10,
        "speed_shares": [1, 3],
    }
    config = box(tmp_path, hot_spots=[BOX_EDGE], welds={"splash_zone": False}, fatigue=fatigue)
    config["waves"] |= {"speeds": [2, 0], "surface_fineness": 0.5}
    config["loading_conditions"].append(DEEP)
    results = hullfatigue.run(config, out=tmp_path / "run", until="fatigue", quiet=True)
    plain = hullfatigue.run(
        config, out=tmp_path / "run", until="fatigue", overrides={"fatigue.mean_stress": None}, quiet=True
    )
    named, with_no_mean = (each.summary["hot_spots"]["edge"]["damage"] for each in (results, plain))
    # A weld's still-water stress is rounded up.
    assert 0.99 * named < damage_among_welds(config, results) < 0.8 * with_no_mean
    assert damage_among_welds(config | {"fatigue": fatigue | {"mean_stress": None}}, plain) == pytest.approx(
        with_no_mean, rel=0.02
    )


def test_the_worse_way_is_taken_over_all_speeds_and_loadings_of_a_flexible_ship(tmp_path):
    config = box(tmp_path, hot_spots=[BOX_EDGE | {"direction": [0, -1, 0]}], springing={"modes": 2})
    config["waves"] |= {"speeds": [2, 0], "speed_model": "pulsating"}
    config["loading_conditions"].append(DEEP)
    named = []
    for is_wetted in (True, False):
        config["fatigue"] = {"scatter": "world-wide", "intermittent_wetting": is_wetted}
        results = hullfatigue.run(config, out=tmp_path / "run", until="fatigue", quiet=True)
        named.append(results.summary["hot_spots"]["edge"]["damage"])
    assert max(named) > 1.1 * min(named)
    assert damage_among_welds(config, results, "y") == pytest.approx(max(named), rel=0.03)


def test_a_killed_run_keeps_its_sub_models(ship, tmp_path, capsys):
    config, out = saved(tmp_path / "ship.yaml", SHIP), shutil.copytree(ship.folder, tmp_path / "out")
    kept = sorted(out.glob(".hullfatigue/sub-models/*.npz"))
    for path in (*kept[:30], out / "welds.nc"):
        path.unlink()
    with launched("run", config, "--out", out, "--workers", 2) as process:
        wait_until(lambda: sum(path.exists() for path in kept[:30]) >= 5)
        process.kill()
    missing = sum(not path.exists() for path in kept)
    resumed = hullfatigue.run(config, out=out, until="fatigue")
    assert missing and f"; {missing} had to be solved" in capsys.readouterr().err
    assert table(resumed).damage.to_dict() == pytest.approx(table(ship).damage.to_dict(), rel=1e-4)
