"""One ship, written as a Nastran deck and as a Sesam file, has one damage."""

import json
import subprocess

import pytest

import hullfatigue
from hullfatigue.readers.deck import load_bulk
from support.commands import COMMAND
from support.decks import barge, barge_hull, exported_config
from support.sesam import as_sesam
from support.ships import QUICK


def with_sesam_twin(keys, folder):
    hull = dict(keys["hull"])
    (folder / "T1.FEM").write_text(as_sesam(load_bulk(folder / hull.pop("nastran"))[0]))
    return keys | {"hull": hull | {"sesam": str(folder / "T1.FEM")}}


def damages(summary):
    return {name: spot["damage"] for name, spot in summary["hot_spots"].items()}


def test_a_barge_with_linked_masses_is_screened_and_assessed_alike(tmp_path):
    lines, ids = barge()
    lines[1] = "PSHELL,1,1,0.02,1,,1"  # Sesam has no factor on a plate's bending stiffness
    keys = {
        "hull": barge_hull(tmp_path / "barge.bdf", lines),
        "loading_conditions": [{"name": "full"}],
        "waves": {"frequencies": [0.5, 0.7, 0.9, 1.1, 1.3, 1.5, 1.7], "headings": [90, 180]},
        "hot_spots": [{"name": "edge", "node": ids[24, 4, 4], "direction": [-1, 0, 0], "normal": [0, 0, 1]}],
        "screening": {"refine": 1},
    }
    expected = hullfatigue.run(keys, out=tmp_path / "run", until="fatigue", quiet=True).summary
    (tmp_path / "barge.yaml").write_text(json.dumps(with_sesam_twin(keys, tmp_path)))
    subprocess.run([*COMMAND, "run", str(tmp_path / "barge.yaml"), "--out", str(tmp_path / "run")], check=True)
    found = json.loads((tmp_path / "run" / "summary.json").read_text("utf-8"))
    assert damages(found) == pytest.approx(damages(expected), rel=1e-5)
    assert "T1.FEM: Sesam" in (tmp_path / "run" / "report.html").read_text("utf-8")


def test_a_trimaran_with_offset_stiffeners_has_the_same_damage_in_single_precision(tmp_path):
    waves = {"waves.headings": [135], "waves.speeds": [0]}
    hullfatigue.export(QUICK, overrides=waves, out=tmp_path / "run", to=tmp_path, quiet=True)
    keys = exported_config(tmp_path)
    assert all("node" in spot and "element" in spot for spot in keys["hot_spots"])
    expected, found = (
        hullfatigue.run(each, out=tmp_path / "run", until="fatigue", quiet=True).summary
        for each in (keys, with_sesam_twin(keys, tmp_path))
    )
    assert found["stages"]["structure"]["status"] == "ran"
    assert damages(found) == pytest.approx(damages(expected), rel=1e-3)
