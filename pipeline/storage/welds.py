"""The `welds` stage's results as datasets, and back; and a sub-model's as the arrays that are kept between runs."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import NamedTuple

import numpy as np
import xarray as xr

from hullfatigue.fem.welds.readings import Readings, WeldInfluences
from hullfatigue.loads.weld_stress import WeldStresses
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.welds.names import NamedWelds
from hullfatigue.storage.datasets import from_dataset, to_dataset, variable
from hullfatigue.storage.groups import StoredGroups, group_name


class ListedWelds(NamedTuple):
    """All that the loads do not change."""

    named: NamedWelds
    faults: Array  # (weld,): why it cannot be assessed, or nothing
    readings: Readings
    zone: Array  # (reading,)
    metal: Array  # (reading,)


def listed_groups(welds: ListedWelds) -> dict[str, xr.Dataset]:
    named = welds.named
    metals, metal = np.unique(welds.metal, return_inverse=True)
    texts = {"name": named.name, "frame": named.frame, "longitudinal": named.longitudinal, "fault": welds.faults}
    return {
        "list": xr.Dataset({
            **{key: ("weld", values.astype(str)) for key, values in texts.items()},
            "kind": variable("weld", named.kind, "1"),
            "point": variable("weld xyz", named.point, "m"),
        }),
        "readings": to_dataset(welds.readings).assign(
            zone=variable("reading", welds.zone, "1"),
            metal=variable("reading", metal, "1"),
            metals=("kind_of_metal", metals),
        ),
    }  # fmt: skip


def stored_welds(groups: StoredGroups) -> ListedWelds:
    welds, read = groups.open("welds/list"), groups.open("welds/readings")
    return ListedWelds(
        NamedWelds(*(welds[key].values for key in NamedWelds._fields)),
        welds.fault.values,
        from_dataset(Readings, read),
        read.zone.values,
        read.metals.values[read.metal.values],
    )


def stress_groups(loading: int, number: int, found: WeldStresses) -> dict[str, xr.Dataset]:
    """`number` keeps the attitudes of a loading condition in the order of their speeds."""
    dataset = xr.Dataset({
        "stress": variable("reading shape", found.stress, "MPa"),
        "weights": variable("shape case", found.weights, "1/m"),
        "calm_water": variable("reading", found.calm_water, "MPa"),
        "splash_on_ship": variable("reading", found.splash_on_ship, "1"),
    })  # fmt: skip
    return {group_name("stress", loading, number): dataset}


def stored_stresses(groups: StoredGroups, loading: int) -> Iterator[WeldStresses]:
    """For each of its attitudes."""
    for number in groups.speeds_of("welds/stress", loading):
        stored = groups.of_state("welds/stress", loading, number)
        stress, weights, calm_water = (stored[key].values for key in ("stress", "weights", "calm_water"))
        yield WeldStresses(stress, weights, calm_water, stored.splash_on_ship.values.astype(bool))


def influence_arrays(found: WeldInfluences | str) -> list[Array]:
    """Of a sub-model, or of the reason why it could not be made."""
    if isinstance(found, str):
        return [np.array(found)]
    readings = [getattr(found.readings, each.name) for each in fields(Readings)]
    matrices = found.of_displacement, found.of_pressure
    return [*readings, *(np.asarray(each, np.float32) for each in matrices)]


def from_influence_arrays(arrays: Sequence[Array]) -> WeldInfluences | str:
    return str(arrays[0]) if len(arrays) == 1 else WeldInfluences(Readings(*arrays[:-2]), *arrays[-2:])
