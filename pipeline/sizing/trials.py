"""Joints that are solved again with a change of size. That makes a new mesh, whose effect their rates do not show."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hullfatigue.assess.found_welds import FoundWelds
from hullfatigue.assess.sub_models import MEMORY, or_fault
from hullfatigue.fem.assembly import stiffness_matrix
from hullfatigue.fem.material import Material
from hullfatigue.fem.welds.joint_rates import RegionLoads
from hullfatigue.fem.welds.readings import Readings
from hullfatigue.fem.welds.submodel import SubModel
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.welds.regions import Region, Regions
from hullfatigue.meshes.welds.resizing import member_sizes, resized
from hullfatigue.sizing.joints import Joint, in_worse_way, of_region, stress_in_metric
from hullfatigue.sizing.stock import Item

SAME_PLACE = 0.05  # m: two readings so far apart differ as much as two whose directions differ by a radian
AS_NEAR = 0.1  # of that: readings of the new mesh that are all but the nearest to an old one stand for it too


class Trial(NamedTuple):
    weld: int
    joint: Joint  # as it is
    members: Array  # of the ship
    item: Item  # that they get


class _Task(NamedTuple):
    region: Region
    rim_and_loads: Array  # (dof, component), as in `SubModel.of_rim_and_loads`
    pressures: Array
    readings: Readings  # of the joint as it is


def missed_by_rates(
    found: FoundWelds, loads: RegionLoads, trials: Sequence[Trial], spread: Callable[..., Any]
) -> list[Array]:
    """For each trial, (reading,): the logarithm of its stress on the new mesh, less that which its rates give.

    The rim and the loads stay as they are. `loads` are the ship's, as from `in_metric`.
    """
    mesh, missed = found.welds.mesh, [np.zeros(len(each.joint.rated.rates)) for each in trials]
    forces = stiffness_matrix(mesh, found.material) @ loads.displacements if trials else np.empty(0)
    tasks, expected = {}, {}
    for number, (weld, joint, members, item) in enumerate(trials):
        influences = joint.rated.influences
        if isinstance(influences, str) or not np.isin(members, joint.members).any():
            continue
        if (changed := resized(mesh, members, item.profile or item.size)) is None:
            continue
        node = found.welds.joints.node[weld - found.welds.first_joint]
        region, placement = Regions(changed, found.regions.roundings).around(node)
        own, own_forces = of_region(loads, placement), placement.of_ship(forces, loads.pressures)[0]
        given = np.where(region.is_rim.repeat(6)[:, None], own.displacements, own_forces)
        tasks[number] = _Task(region, given, own.pressures, influences.readings)
        as_it_is = np.linalg.norm(stress_in_metric(influences, of_region(loads, joint.placement)), axis=1)
        expected[number] = as_it_is * joint.change(member_sizes(changed))
    numbers = list(tasks)

    def done(index: int, arrays: list[Array]) -> None:
        if arrays[0].dtype.kind == "f":  # and not the reason why it could not be meshed
            missed[numbers[index]] = np.log(np.maximum(arrays[0], 1e-30) / np.maximum(expected[numbers[index]], 1e-30))

    if tasks:
        spread("sub-models", partial(_or_fault, found.material), list(tasks.values()), done, MEMORY, locks=True)
    return missed


def _or_fault(material: Material, task: _Task) -> list[Array]:
    return or_fault(lambda: [_lengths(material, task)])


def _lengths(material: Material, task: _Task) -> Array:
    """In the metric, for each of the old readings: the highest of the new ones that stand for it."""
    model = SubModel.of(task.region, material)
    influences = model.influences()
    stress = model.of_rim_and_loads() @ task.rim_and_loads + influences.of_pressure @ task.pressures
    lengths = np.linalg.norm(in_worse_way(stress), axis=1)
    distances = np.linalg.norm(_described(task.readings)[:, None] - _described(influences.readings), axis=2)
    return np.asarray((lengths * (distances < distances.min(axis=1, keepdims=True) + AS_NEAR)).max(axis=1))


def _described(readings: Readings) -> Array:
    return np.column_stack(
        [readings.point / SAME_PLACE, readings.direction, readings.face, readings.method, 10 * readings.in_stiffener]
    )
