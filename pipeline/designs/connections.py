"""Stiffeners' connections. The search has the best everywhere; then each place gets the cheapest that will do."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from hullfatigue.config.reader import value_at
from hullfatigue.config.schema import Config
from hullfatigue.designs.appraisal import Appraisal
from hullfatigue.designs.base import Data, changed
from hullfatigue.fatigue.connections import connection_name, end_factors
from hullfatigue.fem.welds.readings import Method
from hullfatigue.meshes.structure.zones import Zone
from hullfatigue.meshes.welds.finding import Kind

SPARE = 0.99  # of the damage that is allowed
GAP = 0.04  # of the ship's length: ends that are further apart have zones of their own
ZoneKeys = Mapping[str, Any]


def better_connections(config: Config) -> list[int]:
    """Those of `design.connections` that each improve on the last, after the config's own."""
    assert config.welds
    found, length = [config.welds.connection], config.welds.attachment_length
    for each in config.design.connections:
        if sum(end_factors(each, length)) < sum(end_factors(found[-1], length)):
            found.append(each)
    return found


def everywhere(connection: int) -> ZoneKeys:
    return {"kind": str(Kind.STIFFENER_END), "connection": connection_name(connection)}


def with_zones(data: Data, zones: Sequence[ZoneKeys]) -> Data:
    """Before the user's own, which go over them."""
    return changed(data, {"welds.zones": [*zones, *(value_at(data, "welds", "zones") or ())]}) if zones else data


def cheapest_zones(
    best: Appraisal, connections: Sequence[int], config_with: Callable[[Sequence[ZoneKeys]], Config]
) -> list[ZoneKeys]:
    """`connections` rise to that of the `best`. The first needs no zone."""
    zones: list[ZoneKeys] = []
    for _, better in pairwise(connections):
        zones += _where_failing(best.with_welds_of(config_with(zones)), better)
    as_chosen = best.with_welds_of(config_with(zones)).screened
    is_no_worse = (as_chosen.utilisation <= np.maximum(best.screened.utilisation, 1)).all()
    return zones if is_no_worse else [everywhere(connections[-1])]


def _where_failing(appraisal: Appraisal, connection: int) -> Iterator[ZoneKeys]:
    screened, welds = appraisal.screened, appraisal.screened.stress.welds
    fails = (welds.readings.method == Method.AXIAL) & (screened.damage * screened.design_factor > SPARE)
    for zone in np.unique(welds.zone[fails]):
        points = welds.named.point[welds.readings.weld[fails & (welds.zone == zone)]]
        points = points[points[:, 0].argsort()]
        for run in np.split(points, np.flatnonzero(np.diff(points[:, 0]) > GAP * appraisal.hull.length) + 1):
            run[:, 1] = np.abs(run[:, 1])
            low, high = np.floor(100 * run.min(axis=0) - 1) / 100, np.ceil(100 * run.max(axis=0) + 1) / 100
            ranges = {axis: [float(low[at]), float(high[at])] for at, axis in enumerate("xyz")}
            yield {**everywhere(connection), "zone": Zone(zone).name.lower(), **ranges}
