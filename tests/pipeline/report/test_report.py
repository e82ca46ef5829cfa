import json
import re

import numpy as np
import pandas as pd
import pytest

import hullfatigue
from hullfatigue.config.fatigue import Damage
from hullfatigue.engine.folder import check_ours_or_free
from hullfatigue.report import document as documents
from hullfatigue.report.lives import Caveats, add_verdict
from hullfatigue.report.response_figures import rao_figure
from hullfatigue.report.study_page import near_ties
from hullfatigue.report.window import check_display, chosen_view, window
from hullfatigue.storage.netcdf import read_group
from hullfatigue.storage.transfer_functions import motions_and_loads
from support.seas import stress


def verdict(damages, is_sound=True):
    document = documents.Document("", "")
    spots = {name: {"damage": each, "life_years": 25 / each if each else None} for name, each in damages.items()}
    add_verdict(document, spots, Damage(), [], caveats=Caveats(is_sound))
    return next(f"{block['headline']} {block['detail']}" for block in document.blocks if block["kind"] == "verdict")


def test_the_verdict_names_the_governing_hot_spot_and_puts_a_failed_check_first():
    assert verdict({"a": 0.5, "b": 2.0, "c": 0}) == (
        "1 of 3 hot spots falls short of the design life of 25 years. "
        "‘b’ governs, with a life of 12.5 years and a damage of 2.00."
    )
    assert verdict({"a": 0.5, "b": 0.9}).startswith("All 2 hot spots reach the design life")
    assert verdict({"a": 0.5}, is_sound=False).startswith("A check failed")


def test_the_page_stands_alone_and_its_figures_and_tables_are_files_too(quick):
    page = (quick.folder / "report.html").read_text("utf-8")
    assert set(re.findall(r'(?:src|href)="(.{5})', page)) - {"data:"} == set(re.findall(r'href="(#.{4})', page))
    assert page.count("<img") == len([*quick.folder.glob("figures/*.svg"), *quick.folder.glob("figures/*.png")]) >= 8
    lives = pd.read_csv(quick.folder / "tables" / "lives.csv", index_col="Hot spot")
    assert lives["Life, years"].to_dict() == pytest.approx(quick.fatigue.life_years.to_series().to_dict())
    inputs = pd.read_csv(quick.folder / "tables" / "inputs.csv", index_col="Key")
    assert inputs.From[["hull.length", "water.density"]].tolist() == ["given", "default"]


def test_no_file_that_a_run_writes_would_replace_one_of_someone_elses(quick, tmp_path):
    for number, written in enumerate(each for each in quick.folder.iterdir() if each.name[0] != "."):
        (tmp_path / str(number)).mkdir()
        (tmp_path / str(number) / written.name).write_text("mine")
        with pytest.raises(hullfatigue.InputError, match="did not make"):
            check_ours_or_free(tmp_path / str(number))


def test_loads_along_the_length_meet_those_at_the_midship_cut(quick):
    along = read_group(quick.folder / "response.nc", "girder").loads.sel(x=0, method="nearest")
    assert along.values == pytest.approx(quick.transfer.cut_loads.sel(cut="midship").values, rel=1e-4, abs=1)


def test_another_curve_redraws_only_the_figures_that_it_changes_and_any_that_were_touched(rerun, monkeypatch):
    drawn, render = [], documents.rendered
    monkeypatch.setattr(documents, "rendered", lambda *given: drawn.append(given[1].__name__) or render(*given))
    (rerun.folder / "figures" / "rms.svg").write_text("touched")
    rerun({"fatigue.curve": "dnv-F"})
    of_damage = ["heading_figure", "scatter_figure", "curves_figure", "cracking_figure", *["damage_figure"] * 2]
    assert drawn == [*of_damage, "rms_figure"]


def test_damage_and_fit_have_reports_in_which_names_stay_text(tmp_path):
    name = "=$x^{<b>船"
    hullfatigue.damage(stress().expand_dims(hot_spot=[name])).save(tmp_path)
    (tmp_path / "tests.csv").write_text("stress range,cycles\n100,2e6\n200,2.4e5\n150,6.3e5\n")
    hullfatigue.fit_sn(tmp_path / "tests.csv", slope=3).save(tmp_path)
    page = (tmp_path / "damage.html").read_text("utf-8")
    assert "&lt;b&gt;船’ governs" in page
    assert "&lt;b&gt;船" in (tmp_path / "figures" / "damage" / "damage_by_heading.svg").read_text("utf-8")
    assert f"\n'{name}," in (tmp_path / "tables" / "damage" / "lives.csv").read_text("utf-8")
    log_a = json.loads((tmp_path / "fit.json").read_text("utf-8"))["log_a_design"]
    assert f"log N = {log_a:.3f}" in (tmp_path / "fit.html").read_text("utf-8")


def test_only_surge_sway_and_yaw_are_marked_where_the_ship_rides_the_wave(quick):
    """In following seas, ωe = ω (1 − ω U / g)."""
    raos = motions_and_loads(quick.transfer)[:6, 0, 0]
    ratio = np.abs(1 - raos.omega.values * float(raos.speed) / 9.81)
    for name, axis in zip(raos.response.values, rao_figure(raos).axes, strict=True):
        is_left_out = np.isnan(axis.lines[0].get_ydata())
        assert is_left_out.tolist() == ((ratio < 0.3) & (name in ("surge", "sway", "yaw"))).tolist()
    assert (ratio < 0.3).any()


def test_view_chooses_a_field_that_the_run_has(quick):
    assert chosen_view(quick.folder, None) == "stress"
    with pytest.raises(hullfatigue.InputError, match="no view 'modes'"):
        chosen_view(quick.folder, "modes")
    shown = window(quick.folder, "pressure", off_screen=True).actors["ship"].mapper
    assert (shown.dataset.n_cells, shown.array_name[:9]) == (quick.summary["model"]["panels"], "amplitude")


def test_view_without_a_display_says_so(monkeypatch):
    monkeypatch.setattr("sys.platform", "linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    with pytest.raises(OSError, match="no display"):
        check_display()


@pytest.mark.parametrize(
    ("weights", "passing", "tied"),
    [
        ([102.9, 100, 103.1, 101], [True] * 4, ["3"]),
        ([100, 103.1], [True, True], []),
        ([90, 100, 102, 101], [False, True, True, False], ["2"]),
        ([100, 100], [False, False], []),
    ],
)
def test_designs_that_pass_at_nearly_the_least_weight_are_called_a_tie(weights, passing, tied):
    warnings = near_ties(pd.DataFrame({"steel_t": weights, "checks_passed": passing}))
    assert re.findall(r"The (\d+) lightest", "".join(warnings)) == tied
