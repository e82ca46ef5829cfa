"""Whether a design passes when it is analysed anew, and in other ways."""

import shutil
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
from every_weld import run, welds_of
from speed.measuring import Figure

import hullfatigue
from hullfatigue.config.reader import load_config
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.ships.utilisation import rule_check
from support.in_place import damages_in_place

JOINTS, LARGEST_DAMAGE = 10, 1.2
NOMINAL = ["stiffener end", "plate", "free edge"]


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
    design = design_of(config, folder)
    joints = welds_of(design.run).query("kind not in @NOMINAL and y_m >= 0").damage[:JOINTS]
    damage = damages_in_place(load_config(design.config)[0], design.run.folder, joints.index)
    print(pd.DataFrame({"as designed": joints, "in place": damage}).round(3).to_string())
    yield Figure(f"The worst damage of {len(damage)} joints, refined in place", damage.max(), most=LARGEST_DAMAGE)
