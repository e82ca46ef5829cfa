"""What loads the welds: the coarse model, solved for the load shapes of each loading condition and attitude."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from pydantic import BaseModel

from hullfatigue.assess.damage_map import case_grid
from hullfatigue.assess.derived import reference_heads
from hullfatigue.assess.found_welds import FoundWelds
from hullfatigue.assess.service import Service
from hullfatigue.assess.splash_zone import BothWays, sea_weights, worse_way
from hullfatigue.assess.weld_damage import InThreads
from hullfatigue.config.seas import Seas
from hullfatigue.fatigue.rules import wetting_factor
from hullfatigue.hydro.waves import GRAVITY
from hullfatigue.loads.fields import SHAPES_IN_TASK, Fields
from hullfatigue.loads.floating_structure import FloatingStructure
from hullfatigue.loads.influences import Factorised
from hullfatigue.loads.splash import Splash, splash_shapes
from hullfatigue.loads.sweeps import Sweep
from hullfatigue.loads.terms import Loads
from hullfatigue.loads.weld_stress import ShipWelds, WeldLoads, WeldStresses
from hullfatigue.loads.wetting import like_waterline_panels, side_shell
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.panels.panel_mesh import PanelMesh


class SplashZone(BaseModel):
    """What decides its depth."""

    seas: Seas
    loading_shares: list[float]


class LoadedState(NamedTuple):
    """A loading condition in one attitude."""

    sweeps: list[Sweep]
    floating: FloatingStructure
    loads: Loads  # of all their cases
    cases: slice  # those, among the loading condition's
    at_rest: PanelMesh  # the loading condition's, whose waterline has the stations of the splash zone

    @property
    def loading(self) -> int:
        return self.sweeps[0].loading

    @property
    def at_waterline(self) -> Array:
        """The pressure (case, station)."""
        return self.loads.pressure[:, like_waterline_panels(self.floating.panels, self.at_rest)]


@dataclass(frozen=True, eq=False)
class ShipLoads:
    states: Sequence[LoadedState]
    factorised: Factorised
    found: FoundWelds
    splash_zone: SplashZone | None
    in_threads: InThreads

    def solved(self) -> list[WeldLoads]:
        """By state, all at once."""
        return [self.with_splash_zone(each, self.fields(each)) for each in self.states]

    def fields(self, state: LoadedState) -> Fields:
        return Fields.solved(self.factorised.model, self.factorised.solver, state.floating, state.loads, self._run)

    def with_splash_zone(self, state: LoadedState, fields: Fields) -> WeldLoads:
        floating, solver, splash = state.floating, self.factorised.solver, self.splash(state)
        blocks = (slice(start, start + SHAPES_IN_TASK) for start in range(0, len(splash.weights), SHAPES_IN_TASK))
        of_splash = self._run(
            [partial(floating.under_shell_pressures, solver, splash.pressures[:, each]) for each in blocks]
        )
        calm = state.sweeps[0].calm_water_loads
        calm = Loads(calm.pressure, np.pad(calm.field, ((0, 0), (0, fields.shapes.field.shape[1] - 6))))
        return WeldLoads(
            displacements=np.hstack([fields.displacements, *of_splash]),
            pressures=np.hstack([floating.shell_pressures(fields.shapes).T, splash.pressures]),
            calm_displacements=floating.displacements(solver, calm),
            calm_pressures=floating.shell_pressures(calm).T,
            weights=np.vstack([fields.weights, splash.weights]),
            is_splash=np.repeat([False, True], [len(fields.weights), len(splash.weights)]),
        )

    def stresses(self, ship: ShipWelds, solved: Iterable[WeldLoads]) -> list[WeldStresses]:
        """By state."""
        both_ways = []
        for state, loads in zip(self.states, solved, strict=True):
            seas = sea_weights(self._service, state.loading, state.cases) if self.splash_zone else None
            both_ways.append(BothWays.of(ship, loads, seas, self.in_threads))
        return worse_way(both_ways)

    def by_loading(self, stresses: Sequence[WeldStresses]) -> list[list[WeldStresses]]:
        """From those by state."""
        pairs = groupby(zip(self.states, stresses, strict=True), lambda pair: pair[0].loading)
        return [[each for _, each in alike] for _, alike in pairs]

    def _run(self, tasks: Sequence[Callable[[], Any]]) -> Sequence[Any]:
        return self.in_threads("blocks of load shapes", tasks)

    def splash(self, state: LoadedState) -> Splash:
        floating, outside = state.floating, self.found.outside
        if not self.splash_zone:
            return Splash.none(len(outside), len(state.loads.pressure))
        outer_plating = replace(
            floating.mesh.with_normals_reversed(outside < 0), nodes=floating.masses.points, skin=outside != 0
        )
        side = side_shell(outer_plating, state.at_rest, np.empty((outer_plating.dofs, 0)), floating.panels)
        factors = wetting_factor(side.height, self._band_depths[state.loading][side.station])
        return splash_shapes(side, factors, state.at_waterline, self.found.welds.plating.areas, outside)

    @cached_property
    def _band_depths(self) -> list[Array]:
        """(station,), m, for each loading condition."""
        depths, service = [], self._service
        weight_of_water = self.states[0].sweeps[0].flow.pressures.density * GRAVITY
        for loading, states in groupby(self.states, lambda each: each.loading):
            heads = np.vstack([each.at_waterline for each in states]).T / weight_of_water
            by_case = heads.reshape(len(heads), 1, *service.shares.shape[1:3], -1)
            depths.append(reference_heads(by_case, loading, service))
        return depths

    @cached_property
    def _service(self) -> Service:
        keys, sweeps = self.splash_zone, [sweep for each in self.states for sweep in each.sweeps]
        assert keys
        return Service.of(keys.seas, case_grid(sweeps, len(keys.loading_shares)), keys.loading_shares)
