"""The `welds` stage's results as datasets, and back; and a sub-model's as the arrays that are kept between runs."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import NamedTuple

import numpy as np
import xarray as xr
from scipy.sparse import csr_array

from hullfatigue.fem.welds.readings import Readings, WeldInfluences
from hullfatigue.loads.weld_stress import WeldStresses
from hullfatigue.loads.wetting import SideShell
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
    of_added_pressure: csr_array  # (reading, shell), MPa/Pa


def listed_groups(welds: ListedWelds) -> dict[str, xr.Dataset]:
    named, added = welds.named, welds.of_added_pressure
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
            added_stress=variable("entry", added.data, "MPa/Pa"),
            added_shell=variable("entry", added.indices, "1"),
            added_starts=variable("bound", added.indptr, "1"),
            shells=variable("", added.shape[1], "1"),
        ),
    }  # fmt: skip


def stored_welds(groups: StoredGroups) -> ListedWelds:
    welds, read = groups.open("welds/list"), groups.open("welds/readings")
    added = read.added_stress.values, read.added_shell.values, read.added_starts.values
    return ListedWelds(
        NamedWelds(*(welds[key].values for key in NamedWelds._fields)),
        welds.fault.values,
        from_dataset(Readings, read),
        read.zone.values,
        read.metals.values[read.metal.values],
        csr_array(added, (read.sizes["reading"], int(read.shells))),
    )


def stress_groups(loading: int, number: int, found: WeldStresses) -> dict[str, xr.Dataset]:
    """`number` keeps the attitudes of a loading condition in the order of their speeds."""
    dataset = xr.Dataset({
        "stress": variable("reading shape", found.stress, "MPa"),
        "weights": variable("shape case", found.weights, "1/m"),
        "calm_water": variable("reading", found.calm_water, "MPa"),
        "waterline_head": variable("waterline_station shape", found.waterline_head, "m"),
        "head_pressure": variable("", found.head_pressure, "Pa/m"),
        "shell": variable("side_shell", found.side.shell, "1"),
        "station": variable("side_shell", found.side.station, "1"),
        "height": variable("side_shell", found.side.height, "m"),
        "wet_share": variable("side_shell", found.side.wet_share, "1"),
    })  # fmt: skip
    return {group_name("stress", loading, number): dataset}


def stored_stresses(groups: StoredGroups, loading: int) -> Iterator[WeldStresses]:
    """For each of its attitudes."""
    for number in groups.speeds_of("welds/stress", loading):
        stored = groups.of_state("welds/stress", loading, number)
        where = (stored[key].values for key in ("shell", "station", "height", "wet_share"))
        side = SideShell(*where, of_pressure=np.empty((0, stored.sizes["side_shell"])))  # type: ignore[misc]
        stress, weights, calm_water = (stored[key].values for key in ("stress", "weights", "calm_water"))
        yield WeldStresses(stress, weights, calm_water, side, stored.waterline_head.values, float(stored.head_pressure))


def influence_arrays(found: WeldInfluences | str) -> list[Array]:
    """Of a sub-model, or of the reason why it could not be made."""
    if isinstance(found, str):
        return [np.array(found)]
    readings = [getattr(found.readings, each.name) for each in fields(Readings)]
    matrices = found.of_displacement, found.of_pressure, found.of_added_pressure
    return [*readings, *(np.asarray(each, np.float32) for each in matrices)]


def from_influence_arrays(arrays: Sequence[Array]) -> WeldInfluences | str:
    return str(arrays[0]) if len(arrays) == 1 else WeldInfluences(Readings(*arrays[:-3]), *arrays[-3:])
