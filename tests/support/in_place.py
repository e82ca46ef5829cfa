"""Joints refined within the whole ship, with their stiffeners as shells: sub-models that have no near rim."""

import numpy as np
import pandas as pd

from hullfatigue.assess.service import Service
from hullfatigue.engine.runs import run_stages
from hullfatigue.engine.workers import started
from hullfatigue.fem.welds.submodel import SubModel
from hullfatigue.loads.weld_stress import PlacedJoint, ShipWelds
from hullfatigue.report.terminal import plain_console
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.stages import fatigue, welds

WHOLE_SHIP = 1e4  # m


def damages_in_place(config, folder, names, reach=WHOLE_SHIP):
    """By name, of some joints of the run in a folder. One at a time, since each factorises the whole ship."""
    with started(None, plain_console(quiet=True)) as workers:
        job = run_stages(config, checked_hull(config), folder, workers, ["response"]).job()
        found, loads = welds.found_welds(job), welds.ship_loads(welds.settings(config), job)
        listed = job.upstream.open("welds/list")["name"].values
        joints = np.flatnonzero(np.isin(listed, names)).tolist()
        ship = ShipWelds([], [_refined(found, weld, reach) for weld in joints])
        stresses = loads.by_loading(loads.stresses(ship, loads.solved()))
    motions = job.upstream.open("response/transfer").motions.sortby("omega")
    service = Service.of(config.fatigue, motions, config.loading_shares)
    stress = fatigue.assessed_stress(fatigue.settings(config), service, found.listed(ship, {}), stresses)
    damage = np.zeros(len(ship.readings))
    for curve in np.unique(stress.rules.curve):
        (rows,) = np.nonzero(stress.rules.is_assessed & (stress.rules.curve == curve))
        damage[rows] = stress.assessment(rows).lives()[0]
    return pd.Series(damage).groupby(listed[ship.readings.weld]).max()


def _refined(found, weld, reach):
    region, placement = found.regions.around(found.welds.joints.node[weld - found.welds.first_joint], reach)
    return PlacedJoint(weld, SubModel.of(region, found.material).influences(), placement)
