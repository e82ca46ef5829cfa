"""Whole designs of small ships."""

import json
import shutil

import numpy as np
import pytest

import hullfatigue
from hullfatigue.meshes.geometry import grid_faces
from hullfatigue.meshes.structure.assembly import merge_meshes, plates
from hullfatigue.readers.deck import load_bulk
from support.commands import launched, wait_until
from support.ships import saved

LENGTH, BEAM, DEPTH, SIDE = 120, 8, 4, 0.010
FLANGES = {11: (0, 32), 12: (32, 88), 13: (88, 120)}  # the deck and the bottom between those x have that PSHELL
FACTOR, MODULUS = 90 / 80, 100  # on the stress across a weld of the deck; and that of the details, in m³
STOCK = [8, 10, 12, *range(16, 81, 4)]


def box_girder(folder):
    """A long box whose plates are too stiff to bend or buckle, and of which only the deck's welds count."""
    x, y, z = np.arange(0, LENGTH + 1, 2), np.arange(-4, 5, 2), np.arange(0, DEPTH + 1, 1)
    grids = [np.meshgrid(x, y, [level]) for level in (0, DEPTH)] + [np.meshgrid(x, [side], z) for side in (-4, 4)]
    grids += [np.meshgrid([frame], y, z) for frame in range(0, LENGTH + 1, 8)]
    mesh = merge_meshes([plates(grid_faces(np.stack(grid, axis=-1).squeeze().astype(float)), 0) for grid in grids])
    x, y, z = mesh.corners.mean(axis=1).T
    of_flanges = [(z % DEPTH == 0) & (x > aft) & (x < fore) for aft, fore in FLANGES.values()]
    cards = np.select([*of_flanges, y == 4, y == -4], [*FLANGES, 2, 3], 1)
    (folder / "model").mkdir()
    properties = [f"PSHELL,{card},1,{0.02 if card > 1 else 0.012},1,300.,1 $ as given" for card in np.unique(cards)]
    (folder / "model" / "plates.dat").write_text("\n".join(properties) + "\n")
    lines = ["BEGIN BULK", "MAT1,1,2.06+11,,0.3,7850.", "INCLUDE 'plates.dat'"]
    lines += [f"GRID,{node},,{a},{b},{c}" for node, (a, b, c) in enumerate(mesh.nodes.tolist(), 1)]
    lines += [f"CQUAD4,{at + 1},{cards[at]},{','.join(map(str, 1 + each))}" for at, each in enumerate(mesh.shells)]
    (folder / "model" / "box.bdf").write_text("\n".join([*lines, "ENDDATA"]))
    frames = range(8, LENGTH, 8)
    return {
        "hull": {"nastran": "model/box.bdf", "units": "m", "draught": 2, "panel_size": 4},
        "loading_conditions": [{
            "name": "full",
            "items": [{"name": "ore", "mass": "1500 t", "centre": [0, 0, -0.5], "size": [121, 8, 3], "payload": True}],
        }],
        "waves": {"frequencies": {"from": 0.3, "to": 1.3, "step": 0.1}, "headings": [180]},
        "welds": {"zones": [{"scf": 0.01}, {"kind": "plate", "zone": "deck", "scf": 1}]},
        "cuts": [{"name": f"x{each}", "normal": "x", "at": each - LENGTH / 2} for each in frames],
        "details": [{"name": str(each), "cut": f"x{each}", "vertical_modulus": MODULUS} for each in frames],
        "fatigue": {"scatter": "zone-26", "curve": {"log_a": 12.164}, "spreading": "none", "design_life_years": 25},
        "design": {"thicknesses": STOCK, "largest_step": 10, "parts": [{"cards": 1, "fixed": "all"}]},
    }  # fmt: skip


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    folder = tmp_path_factory.mktemp("box")
    config = saved(folder / "box.yaml", box_girder(folder))
    return config, hullfatigue.design(config, out=folder / "out", quiet=True)


def thicknesses(results):
    deck = load_bulk(results.folder / "designed_model" / "box.bdf")[0].deck
    return {number: round(1000 * card.real(2), 6) for number, card in deck.by_id("PSHELL").items()}


def test_a_box_girder_comes_within_a_size_of_beam_theorys_lightest(box):
    """A flange gives three times the modulus for its weight, so the sides need only the rule's 9.1 mm."""
    results = box[1]
    found, damage = thicknesses(results), results.run.fatigue.damage
    assert results.summary["passes"] and (found[1], found[2], found[3]) == (12, 10, 10)
    for card, (aft, fore) in FLANGES.items():
        worst = max(float(damage.sel(hot_spot=each)) for each in damage.hot_spot.values if aft <= int(each) <= fore)
        modulus = FACTOR * MODULUS * worst ** (1 / 3)
        least = 1000 * (modulus - SIDE * DEPTH**2 / 3) / (BEAM * DEPTH)
        assert STOCK[1] < least < STOCK[-2]
        assert abs(found[card] - min(each for each in STOCK if each >= least)) <= 4, (card, least)


def test_the_users_deck_is_left_alone_and_the_design_runs_from_another_folder(box, tmp_path):
    config, results = box
    assert (config.parent / "model" / "plates.dat").read_text().count("0.02,") == 5
    assert (results.folder / "designed_model" / "plates.dat").read_text().count("$ as given") == 6
    copy = shutil.copytree(results.folder, tmp_path / "elsewhere", ignore=shutil.ignore_patterns("designed"))
    again = hullfatigue.run(copy / "design.yaml", out=tmp_path / "run", until="fatigue", quiet=True).summary
    assert again["passes"] and again["model"]["structure_t"] == pytest.approx(results.summary["after"]["structure_t"])
    assert str(config.parent) not in (copy / "design.yaml").read_text("utf-8")


def test_it_says_what_the_weight_costs(box):
    before, after = (box[1].summary[each] for each in ("before", "after"))
    payloads = [each["loading_conditions"]["full"]["payload_t"] for each in (before, after)]
    assert payloads[0] - payloads[1] == pytest.approx(after["structure_t"] - before["structure_t"], rel=1e-3)
    assert "at the same draught, it carries" in (box[1].folder / "design.html").read_text("utf-8")


def test_a_structure_that_outweighs_the_payload_takes_from_all_the_items(box, tmp_path):
    room = box[1].summary["before"]["loading_conditions"]["full"]["payload_t"]
    place = {"centre": [0, 0, -0.5], "size": [121, 8, 3]}
    items = [
        {"name": "ore", "mass": 1000 * (room - 10), **place},
        {"name": "cars", "mass": "10 t", "payload": True, **place},
    ]
    changes = {"loading_conditions.full.items": items, "design.thicknesses": [each for each in STOCK if each > 20]}
    summary = hullfatigue.design(box[0], out=tmp_path, overrides=changes, quiet=True).summary
    before, after = (summary[each] for each in ("before", "after"))
    added = after["structure_t"] - before["structure_t"]
    assert summary["passes"] and added > 10 and "all its items count" in summary["notes"][-1]
    payloads = [each["loading_conditions"]["full"]["payload_t"] for each in (before, after)]
    assert payloads == pytest.approx([room, room - added], rel=1e-3)


def test_if_nothing_within_the_bounds_passes_it_says_which_welds_and_why(box, tmp_path):
    bounded = {"design.parts": [{"cards": [1, 2], "fixed": "all"}, {"cards": 12, "thickness": [8, 16]}]}
    results = hullfatigue.design(box[0], out=tmp_path, overrides=bounded, quiet=True)
    summary, worst, advice = results.summary, results.summary["unmet"][0], results.run.summary["advice"]["groups"][0]
    assert advice["loads"]["hull-girder bending"] > 0.8 and "PSHELL 12 on line" in advice["changes"][0]["lines"]
    assert not summary["passes"] and summary["after"]["failing"]
    assert worst["check"] == "fatigue" and "PSHELL 12, 16 mm, is the largest allowed" in worst["why"]
    assert "No structure within the bounds was found to pass" in (tmp_path / "design.html").read_text("utf-8")


def test_a_design_that_is_killed_goes_on_to_the_same_answer_from_its_one_file(box, tmp_path):
    def steps():
        return (tmp_path / "design.json").exists() and json.loads((tmp_path / "design.json").read_text())["progress"]

    process = launched("design", box[0], "--out", tmp_path)
    wait_until(lambda: steps() and steps()["taken"] >= 2, 300)
    process.kill()
    process.communicate()
    with pytest.raises(hullfatigue.InputError, match="has not ended"):
        hullfatigue.open_design(tmp_path)
    (elsewhere := tmp_path / "elsewhere").mkdir()
    shutil.copy(tmp_path / "design.json", elsewhere)
    said, progress = launched("design", box[0], "--out", elsewhere).communicate()
    assert "Going on after 'sizing" in progress and "as given" not in progress and "The structure passes" in said
    assert thicknesses(hullfatigue.open_design(elsewhere)) == thicknesses(box[1])


def test_a_study_ranks_its_variants_by_the_weight_that_they_need(box, tmp_path):
    study = {"base": str(box[0]), "design": True, "grid": {"fatigue.design_fatigue_factor": [2, 1]}}
    table = hullfatigue.study(study, out=tmp_path, quiet=True).table
    assert table.checks_passed.all() and table.pareto.tolist() == [False, True]
    assert table.steel_t[0] > table.steel_t[1] == pytest.approx(box[1].summary["after"]["structure_t"])
    assert table.least_life_years[0] >= 50 > table.least_life_years[1] >= 25
    assert "By the weight that each needs" in (tmp_path / "report.html").read_text("utf-8")
    (tmp_path / "study.yaml").write_text(json.dumps(study))
    said = launched("study", tmp_path / "study.yaml", "--out", tmp_path).communicate()[0]
    assert said.index(table.variant[1]) < said.index(table.variant[0])
    assert f" {100 * (table.steel_t[0] / table.steel_t[1] - 1):.1f}".removesuffix(".0") in said
