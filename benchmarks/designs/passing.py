"""Whether a design passes when it is analysed anew, and in other ways."""

import shutil
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from every_weld import lines_from, run, welds_of
from speed.measuring import Figure

import hullfatigue
from hullfatigue.assess.service import Service
from hullfatigue.config.reader import load_config
from hullfatigue.engine.runs import run_stages
from hullfatigue.engine.workers import started
from hullfatigue.fem.welds.submodel import SubModel
from hullfatigue.loads.weld_stress import PlacedJoint, ShipWelds
from hullfatigue.report.terminal import plain_console
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.ships.utilisation import rule_check
from hullfatigue.stages import fatigue, welds

JOINTS, CORNERS_IN_RUN, LARGEST_DAMAGE = 10, 5, 1.2
NOMINAL = ["stiffener end", "plate", "free edge"]
REACH = 6.0  # m, which is five frames each way on the 75 m trimaran


def design_of(config: Path, folder: Path) -> hullfatigue.DesignResults:
    try:
        return hullfatigue.open_design(folder)
    except hullfatigue.InputError:
        return hullfatigue.design(config, out=folder)


def in_a_new_run(config: Path, folder: Path) -> Iterator[Figure]:
    """In an empty folder, so that nothing of the search is used again."""
    design = design_of(config, folder)
    shutil.rmtree(folder / "new run", ignore_errors=True)
    again, designed = run(folder / "new run", {}, design.config).summary, load_config(design.config)[0]
    weights = "{:.1f} t, from {:.1f} t".format(*(design.summary[each]["structure_t"] for each in ("after", "before")))
    yield Figure("Passes in a new run", bool(again["passes"]), weights, least=1)
    yield Figure("Its worst damage", again["welds"]["worst"][0]["damage"], most=design.summary["allowed_damage"])
    if check := rule_check(designed, checked_hull(designed)):
        yield Figure("Its highest use of a rule formula", max(each.value for each in check.utilisations()), most=1)


def with_joints_in_place(config: Path, folder: Path) -> Iterator[Figure]:
    """The ship's own mesh can be refined only at a joint with no beam, which would put its whole force on one node.

    So that is done for the worst corners, and the worst joints of any kind get a sub-model with a far wider reach.
    """
    design = design_of(config, folder)
    joints = welds_of(design.run).query("kind not in @NOMINAL and y_m >= 0")
    for title, damages_of, names in (
        (f"joints, with sub-models that reach {REACH:g} m", _with_wide_sub_models, joints.index[:JOINTS]),
        ("corners, refined in the ship's mesh", _in_the_ships_mesh, joints.query("kind == 'corner'").index),
    ):
        damage = damages_of(design, names)
        print(pd.DataFrame({"as designed": joints.damage[damage.index], "again": damage}).round(3).to_string())
        yield Figure(f"The worst damage of {len(damage)} {title}", damage.max(), most=LARGEST_DAMAGE)


def _in_the_ships_mesh(design: hullfatigue.DesignResults, corners: pd.Index) -> pd.Series:
    lines = lines_from(design.run.folder, corners)
    chosen, found = list(lines)[:JOINTS], []
    for start in range(0, len(chosen), CORNERS_IN_RUN):
        names = chosen[start : start + CORNERS_IN_RUN]
        spots = [{"name": f"{name}: {at}", **line} for name in names for at, line in enumerate(lines[name])]
        results = run(design.folder / "in place", {"hot_spots": spots, "welds": "none"}, design.config)
        found.append(results.fatigue.damage.to_series().groupby(lambda name: name.partition(":")[0]).max())
    return pd.concat(found)


def _with_wide_sub_models(design: hullfatigue.DesignResults, names: pd.Index) -> pd.Series:
    config = load_config(design.config)[0]
    with started(None, plain_console(quiet=True)) as workers:
        job = run_stages(config, checked_hull(config), design.run.folder, workers, ["response"]).job()
        found, by_loading = welds.found_welds(job), welds.loads_by_loading(welds.settings(config), job)
    listed = job.upstream.open("welds/list")["name"].values
    (numbers,), joints = np.nonzero(np.isin(listed, names)), []
    for weld in numbers.tolist():
        region, placement = found.regions.around(found.welds.joints.node[weld - found.welds.first_joint], REACH)
        joints.append(PlacedJoint(weld, SubModel.of(region, found.material).influences(), placement))
    ship, motions = ShipWelds(found.nominal, joints), job.upstream.open("response/transfer").motions.sortby("omega")
    stress = fatigue.assessed_stress(
        fatigue.settings(config),
        Service.of(config.fatigue, motions, config.loading_shares),
        found.listed(ship, {}),
        [[each.stresses(ship) for each in states] for states in by_loading],
    )
    (rows,) = np.nonzero(np.isin(ship.readings.weld, numbers) & stress.rules.is_assessed)
    return pd.Series(stress.assessment(rows).lives()[0]).groupby(listed[ship.readings.weld[rows]]).max()
