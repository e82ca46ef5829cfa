import csv
import json
import shutil
import subprocess

import h5netcdf
import meshio
import numpy as np
import pytest

import hullfatigue
from hullfatigue.engine.runner import STAGES
from support.commands import COMMAND
from support.decks import exported_config
from support.ships import QUICK, ran


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def command(*arguments):
    return subprocess.run([*COMMAND, "run", *map(str, arguments)], capture_output=True, encoding="utf-8")


def test_a_first_run_does_every_stage_and_a_second_none(quick, rerun):
    assert ran(quick) == [name for name in STAGES if name not in ("welds", "advice")]
    again = rerun(workers=1)
    assert ran(again) == []
    assert again.summary["hot_spots"] == quick.summary["hot_spots"]
    assert again.summary["checks"] == quick.summary["checks"]


def test_design_life_reruns_only_fatigue_and_report(quick, rerun):
    longer = rerun({"fatigue.design_life_years": 40})
    assert ran(longer) == ["fatigue", "report"]
    assert longer.summary["stages"]["fatigue"]["reason"] == "fatigue.design_life_years changed"
    assert longer.fatigue.damage.values == pytest.approx(2 * quick.fatigue.damage.values)
    assert longer.fatigue.life_years.values == pytest.approx(quick.fatigue.life_years.values)


def test_plate_thickness_leaves_hydro_alone(quick, rerun):
    thicker = rerun({"structure.thickness.deck": 12}, until="fatigue")
    assert ran(thicker) == ["mesh", "structure", "response", "fatigue"]
    assert thicker.fatigue.damage.sel(hot_spot="front") < 0.7 * quick.fatigue.damage.sel(hot_spot="front")
    assert "files of report" in thicker.summary["warnings"][-1]


def test_heading_shares_weigh_each_headings_damage(quick, rerun):
    shares = dict.fromkeys(range(0, 360, 45), 0) | {180: 3, 135: 1}
    weighed = rerun({"fatigue.heading_shares": shares, "fatigue.at_sea": "42.5 %"}, only="fatigue")
    parts = quick.fatigue.damage_parts.sel(hot_spot="front").sum(["loading", "speed", "hs", "tz"])
    expected = 8 * (0.75 * parts.sel(heading=180) + 0.25 * parts.sel(heading=135)) / 2
    face = quick.fatigue.governing_face.sel(hot_spot="front").item()
    assert weighed.fatigue.damage_by_face.sel(hot_spot="front", face=face) == pytest.approx(expected.item())


def test_only_needs_current_results_upstream(rerun):
    assert ran(rerun(only="fatigue")) == ["fatigue"]
    before = contents(rerun.folder)
    with pytest.raises(hullfatigue.InputError, match="needs a current result of response"):
        rerun({"hull.beam": 4.7}, only="fatigue")
    assert contents(rerun.folder) == before


def test_a_damaged_or_missing_file_is_rebuilt(rerun):
    (rerun.folder / "fatigue.nc").write_bytes(b"not NetCDF")
    (rerun.folder / "report.html").unlink()
    assert ran(rerun()) == ["fatigue", "report"]


def test_results_of_a_later_format_are_left_alone(rerun):
    with h5netcdf.File(rerun.folder / "mesh.nc", "a") as file:
        file.attrs["format_version"] = 99
    stored = (rerun.folder / "mesh.nc").read_bytes()
    with pytest.raises(hullfatigue.InputError, match="format 99"):
        rerun()
    assert (rerun.folder / "mesh.nc").read_bytes() == stored


def test_csv_holds_every_response_as_listed(quick):
    with (quick.folder / "transfer_functions.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert ",".join(rows[0]) == "response,loading,speed_m_s,heading_deg,omega_rad_s,real,imag,unit"
    assert len(rows) == (6 + 2 * 6 + 2) * quick.summary["model"]["load_cases"]
    (row,) = (r for r in rows if (r["response"], r["heading_deg"], r["omega_rad_s"]) == ("wet deck", "135.0", "1.05"))
    face = quick.summary["hot_spots"]["wet deck"]["face"]
    stress = quick.transfer.stress.sel(hot_spot="wet deck", face=face, component="normal", heading=135, omega=1.05)
    assert complex(float(row["real"]), float(row["imag"])) == pytest.approx(stress.item())
    assert row["unit"] == "MPa/m"


def test_vtu_files_open_with_their_fields(quick):
    meshes = {name: meshio.read(quick.folder / f"{name}.vtu") for name in ("structure", "panels", "pressure", "stress")}
    assert 6 * len(meshes["structure"].points) == quick.summary["model"]["dofs"]
    assert sum(len(block) for block in meshes["pressure"].cells) == quick.summary["model"]["panels"]
    highest = max(np.concatenate(field).max() for field in meshes["stress"].cell_data.values())
    assert 0.5 < highest / np.abs(quick.transfer.stress).max() < 3


def test_names_stay_text(rerun):
    name = "=1+<b>[red]é/.."
    results = rerun({"name": name, "hot_spots.front.name": name})
    assert "hydro" not in ran(results)
    assert name in json.loads((rerun.folder / "summary.json").read_text("utf-8"))["hot_spots"]
    assert "<b>" not in (rerun.folder / "report.html").read_text("utf-8")
    assert f"\n'{name}," in (rerun.folder / "transfer_functions.csv").read_text("utf-8")


def test_names_reach_no_deck_and_an_export_does_not_replace_its_own_config(rerun, tmp_path):
    name, config = "$*ENDDATA: 🚢/..", shutil.copy(QUICK, tmp_path / "ship.yaml")
    with pytest.raises(hullfatigue.InputError, match="would replace this config"):
        hullfatigue.export(config, out=rerun.folder, to=tmp_path)
    hullfatigue.export(config, out=rerun.folder, to=tmp_path / "à part", overrides={"name": name}, quiet=True)
    assert exported_config(tmp_path / "à part")["name"] == name
    assert "🚢" not in "".join((tmp_path / "à part" / f"ship.{kind}").read_text("utf-8") for kind in ("bdf", "inp"))


def test_command_prints_the_table_and_why_stages_ran(rerun):
    done = command(QUICK, "--out", rerun.folder, "--set", "fatigue.at_sea=0.5", "--until", "fatigue")
    assert done.returncode == 0
    assert "hydro      reused" in done.stderr
    assert "fatigue.at_sea changed" in done.stderr
    assert "Life, years" in done.stdout


def test_command_refuses_bad_input_with_one_line_and_keeps_earlier_results(rerun):
    before = contents(rerun.folder)
    done = command(QUICK, "--out", rerun.folder, "--set", "hull.side_hulls.clearance=2")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert "overlap" in done.stderr
    assert contents(rerun.folder) == before


def test_damage_from_beyond_the_curves_range_is_flagged(rerun):
    def flagged(log_a):
        warnings = rerun({"fatigue.curve": {"log_a": log_a}}, only="fatigue").summary["warnings"]
        return [warning for warning in warnings if "elastic theory fails" in warning]

    assert flagged(14) == []
    assert "at 'front'" in flagged(11)[0]
