"""The rates of change of damage and strength with each size, and the advice that they give, against new runs."""

import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import hullfatigue
from hullfatigue.config.reader import load_config
from hullfatigue.config.yaml_text import Document
from hullfatigue.designs import outcome
from hullfatigue.designs.appraisal import Appraiser
from hullfatigue.designs.designer import divided
from hullfatigue.engine.workers import started
from hullfatigue.meshes.welds.finding import Welds
from hullfatigue.report.terminal import plain_console
from hullfatigue.sizing import redistribution
from hullfatigue.sizing.fatigue_limits import FATIGUE
from hullfatigue.sizing.joints import NEVER
from support.ships import BARGE

WAVES = {"frequencies": [0.4, 0.55, 0.7, 0.85, 1.0, 1.15, 1.3], "headings": [45, 135, 225, 315]}
SHIP = BARGE | {"waves": WAVES, "welds": "all"}
RATIO = 1.03
# The rates leave out the inertia of what is added, so here that has next to none.
WEIGHTLESS = {"structure.material": {"density": 100}, "design.largest_insert": 1}
CHANGES = {  # the key of the parts, the start of their names, and the config for a ratio of their sizes
    "deck": ("thickness", "deck", lambda ratio: {"structure.thickness.deck": 9 * ratio}),
    "side": ("thickness", "side", lambda ratio: {"structure.thickness.side": 9 * ratio}),
    "frames": ("thickness", "web frame", lambda ratio: {"structure.thickness.web_frame": 7 * ratio}),
    "frames and bulkheads": ("thickness", ("web frame", "bulkhead"), lambda ratio: {
        "structure.thickness.web_frame": 7 * ratio, "structure.thickness.bulkhead": 7 * ratio
    }),
    "stiffeners": ("stiffener", "", lambda ratio: {
        "structure.stiffeners.default": {"height": 120 * ratio**0.5, "thickness": 8 * ratio**0.5}
    }),
}  # fmt: skip


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    """Its appraisal, and a function for that of a ship with other scantlings, whose joints are only estimated."""
    folder, config = tmp_path_factory.mktemp("rates"), load_config(SHIP, WEIGHTLESS)[0]
    division = divided(folder, config)
    with started(2, plain_console(quiet=True)) as workers:
        appraiser = Appraiser(folder, workers, ())
        first = appraiser.appraised(config, division, NEVER, 0.5)
        yield (
            first,
            lambda changes: appraiser.appraised(load_config(SHIP, WEIGHTLESS | changes)[0], division, NEVER, 0.5),
        )


def nominal_readings(appraisal):
    """They come first among its limits."""
    rows = appraisal.screened.watched(appraisal.found, appraisal.watch)
    return rows[appraisal.screened.stress.welds.readings.weld[rows] < appraisal.found.welds.first_joint]


def damages(appraisal, rows, factors=1.0):
    assessment = appraisal.screened.stress.assessment(rows)
    return replace(assessment, stress=assessment.stress * np.reshape(factors, (-1, 1, 1, 1, 1))).total()


def keeps_its_way(rows, *appraisals):
    """Of the splash zone's two. Where a reading changes to the other, its damage has a kink and no one rate."""
    ways = np.array([each.screened.stress.by_loading[0][0].splash_on_ship[rows] for each in appraisals])
    assert (ways == ways[0]).all(axis=0).mean() > 0.9
    return (ways == ways[0]).all(axis=0)


def of_strength(limits, values):
    """By check and place, with mirror images together."""
    places = pd.Series(values, [limits.check, np.char.replace(limits.name, "y -", "y ")])
    return places[(limits.check != FATIGUE) & ~limits.is_exact].groupby(level=[0, 1]).mean()


@pytest.mark.parametrize("name", CHANGES)
def test_rates_agree_with_finite_differences_and_predict_a_change_of_a_tenth(ship, name):
    (first, appraised), (key, start, changes) = ship, CHANGES[name]
    rates = first.limits.rates @ np.array(
        [each.key == key and each.name.startswith(start) for each in first.sizes.parts]
    )
    less, more, by_a_tenth = (appraised(changes(each)) for each in (1 / RATIO, RATIO, 1.1))
    rows = nominal_readings(first)
    of_welds, step = rates[: len(rows)], 2 * np.log(RATIO)
    powers = np.log(damages(first, rows, RATIO) / damages(first, rows, 1 / RATIO)) / step
    expected = np.log(damages(more, rows) / damages(less, rows)) / step / powers
    missed = damages(first, rows, 1.1**of_welds) / damages(by_a_tenth, rows)
    low, high = (of_strength(each.limits, np.log(each.limits.utilisation)) for each in (less, more))
    errors = (of_strength(first.limits, rates) - (high - low) / step).dropna()
    assert (
        len(rows) > 200
        and abs(of_welds - expected)[keeps_its_way(rows, first, less, more)].max() < 0.02 * abs(expected).max()
    )
    assert missed[keeps_its_way(rows, first, by_a_tenth)] == pytest.approx(1, abs=0.1)
    assert len(errors) > 200 and errors.abs().quantile(0.9) < 0.02  # a plate's worst mix of stresses may switch
    assert missed == pytest.approx(1, abs=0.13)
    if (worst := abs(missed - 1).max()) > 0.1:
        pytest.xfail(f"A reading that changes its way in the splash zone is {worst:.0%} off, against a target of 10 %")


def test_borrowed_rates_predict_a_change_of_a_tenth_nearly_as_a_limits_own_do(ship, monkeypatch):
    first = ship[0]
    own = first.limits.rates[~first.limits.is_exact]
    monkeypatch.setattr(redistribution, "MOST_WORK", 0)
    fewer = replace(first, redistribution=replace(first.redistribution, known={}))
    borrowed = fewer.limits.rates[~fewer.limits.is_exact]
    changes = np.random.default_rng(0).choice([-0.1, 0.1], (own.shape[1], 20))
    errors = np.abs((borrowed - own) @ changes)[abs(borrowed - own).sum(axis=1) > 1e-9]
    assert len(errors) > 100 and (np.quantile(errors, [0.5, 0.9]) < [0.02, 0.05]).all()  # in stress


def test_a_symmetric_ships_port_half_stands_for_both(ship, monkeypatch):
    first, appraised = ship
    assert not appraised({"loading_conditions.laden.items.cargo.centre.1": 0.05}).found.welds.is_port_half
    monkeypatch.setattr(Welds, "port_half", lambda whole: whole)
    of_half, of_whole = outcome.step_facts(first), outcome.step_facts(appraised({}))
    assert first.found.welds.is_port_half and of_half["failing"] == pytest.approx(of_whole["failing"], abs=2)
    assert of_half["worst_damage"] == pytest.approx(of_whole["worst_damage"], rel=1e-3)


@pytest.fixture(scope="module")
def advised(tmp_path_factory):
    results = hullfatigue.run(SHIP, out=tmp_path_factory.mktemp("advice"), workers=2, quiet=True)
    return results, {(each["kind"], each["zone"]): each for each in results.summary["advice"]["groups"]}


def test_each_group_that_fails_has_its_loads_and_changes_in_the_report(advised):
    results, groups = advised
    page = (results.folder / "report.html").read_text("utf-8")
    assert sum(each["failing"] for each in groups.values()) == results.summary["welds"]["failing"]
    for group in groups.values():
        assert sum(group["loads"].values()) == pytest.approx(1) and not group["loads"]["splitting moment"]
        assert all(each["life_years"] > group["life_years"] and each["change"] in page for each in group["changes"])
    assert groups["plate", "side"]["loads"]["local pressure"] > 0.7


@pytest.mark.parametrize(
    ("kind", "zone"), [("plate", "side"), ("stiffener end", "side"), ("knuckle", "web_frame"), ("member end", "deck")]
)
def test_the_lines_of_a_change_give_the_life_that_was_predicted(advised, tmp_path, kind, zone):
    results, groups = advised
    group, lines = groups[kind, zone], Document()
    lines.read(group["changes"][0]["lines"])
    overrides = {f"{section}.{key}": value for section, keys in lines.data.items() for key, value in keys.items()}
    folder = shutil.copytree(results.folder, tmp_path / "again")
    again = hullfatigue.run(SHIP, out=folder, overrides=overrides, until="fatigue", quiet=True)
    added = again.summary["model"]["structure_t"] - results.summary["model"]["structure_t"]
    assert added == pytest.approx(group["changes"][0]["added_t"], rel=0.01, abs=1e-6)
    assert again.welds.life_years.sel(weld=group["weld"]) == pytest.approx(group["changes"][0]["life_years"], rel=0.1)
