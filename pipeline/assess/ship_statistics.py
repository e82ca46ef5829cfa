"""The statistics that need the ship's shape: slamming, and the rule's wave bending moments."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr
from pydantic import BaseModel

from hullfatigue.assess.derived import relative_motions
from hullfatigue.assess.service import Service
from hullfatigue.assess.statistics import long_term, short_term, statistics_facts, statistics_warnings, with_slamming
from hullfatigue.config.fatigue import Statistics
from hullfatigue.config.schema import Config
from hullfatigue.fatigue.rules import LONGEST_SHIP, SHORTEST_SHIP, RuleShip
from hullfatigue.fatigue.spectra import GRAVITY
from hullfatigue.hydro.validity import is_multihull
from hullfatigue.loads.condition import FloatingCondition
from hullfatigue.meshes.panels.hydrostatics import hydrostatics
from hullfatigue.ships.any_ship import build_hull
from hullfatigue.ships.parametric import ParametricHull
from hullfatigue.storage.record import Notes
from hullfatigue.storage.transfer_functions import joined, motions_and_loads

OCHI_THRESHOLD = 0.093  # of √(gL)


class Settings(BaseModel):
    keys: Statistics | None
    points: dict[str, tuple[float, ...]]  # in ship axes
    girder_cuts: dict[str, float]  # x


def settings(config: Config) -> Settings:
    return Settings(
        keys=config.statistics,
        points=dict(zip(config.point_names, _points(config), strict=True)),
        girder_cuts={cut.name: cut.at for cut in config.cuts if cut.normal == "x"},
    )


def _points(config: Config) -> list[tuple[float, ...]]:
    if not (config.statistics and config.point_names):
        return []
    if config.statistics.points is not None:
        return [point.at for point in config.statistics.points]
    hull = build_hull(config.hull, for_structure=True)
    assert isinstance(hull, ParametricHull)
    ship = hull.ship
    assert ship.cross_deck
    x, z = np.array([ship.cross_deck.fore, ship.cross_deck.aft]), np.array(ship.cross_deck.wet_deck)
    return [tuple(point) for point in ((ship.root(x, z) + ship.tip(x, z)) / 2).tolist()]


class ShipStatistics(NamedTuple):
    relative_motions: xr.DataArray
    groups: dict[str, xr.Dataset]  # "long_term", and any "short_term"
    notes: Notes


class RuleGirder(NamedTuple):
    ship: RuleShip
    positions: dict[str, float]  # of each girder cut, as a share of the length from aft


def ship_statistics(
    given: Settings,
    conditions: Sequence[FloatingCondition],
    transfer: xr.Dataset,
    stress: xr.DataArray,
    service: Service,
) -> ShipStatistics:
    keys, names = given.keys, list(given.points)
    assert keys
    in_ship_axes = np.reshape(list(given.points.values()), (-1, 3))
    points = np.array([each.waterline.to_water(in_ship_axes) for each in conditions])
    motions = relative_motions(transfer, names, points, np.array([each.masses.centre for each in conditions]))
    responses = joined(motions_and_loads(transfer), stress, motions)

    groups, warnings = {"long_term": long_term(responses, keys, service)}, []
    if keys.sea_states:
        groups["short_term"] = short_term(responses, keys, service)
        least_draught = min(-each.panels.surface[..., 2].min() for each in conditions)
        warnings += _beyond_linear(groups["short_term"], least_draught)
    if keys.sea_states and names:
        clearance = xr.DataArray(points[..., 2].T, {"point": names, "loading": service.loadings})
        ochi = OCHI_THRESHOLD * np.sqrt(GRAVITY * conditions[0].panels.length)
        threshold = ochi if keys.slamming_speed is None else keys.slamming_speed
        groups["short_term"] = with_slamming(groups["short_term"], clearance, threshold)

    facts = statistics_facts(groups)
    if rule := rule_girder(given, conditions):
        for name, position in rule.positions.items():
            hogging, sagging = rule.ship.wave_moments(position)
            facts["long_term"][f"{name}.my"] |= {"ur_s11_hogging": hogging, "ur_s11_sagging": sagging}
    warnings += statistics_warnings(groups, service)
    return ShipStatistics(motions, groups, Notes(facts=facts, warnings=warnings))


def rule_girder(given: Settings, conditions: Sequence[FloatingCondition]) -> RuleGirder | None:
    """At the deepest loading, if UR S11 covers the ship."""
    panels = max((each.panels for each in conditions), key=lambda each: hydrostatics(each).volume)
    if is_multihull(panels) or not SHORTEST_SHIP <= panels.length <= LONGEST_SHIP:
        return None
    aft, _, keel = panels.surface.min(axis=(0, 1))
    beam = 2 * panels.surface[..., 1].max()
    block_coefficient = hydrostatics(panels).volume / (panels.length * beam * -keel)
    positions = {name: float(x - aft) / panels.length for name, x in given.girder_cuts.items()}
    return RuleGirder(RuleShip(panels.length, float(beam), float(block_coefficient)), positions)


def _beyond_linear(short: xr.Dataset, draught: float) -> list[str]:
    """A sea whose significant wave amplitude exceeds the draught lifts the keel clear in many waves."""
    seas = short.sea_state.values[short.hs.values / 2 > draught]
    return [
        f"In the sea state {name}, the significant wave amplitude exceeds the draught. Linear theory does not hold "
        "there: use its values to compare designs, not as loads."
        for name in seas
    ]
