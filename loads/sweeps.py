"""One loading condition at one speed, in all headings and frequencies."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from hullfatigue.hydro.pressures import Pressures
from hullfatigue.loads.condition import State
from hullfatigue.loads.load_paths import PanelPath, StructurePath
from hullfatigue.loads.terms import Loads, calm_water_loads
from hullfatigue.meshes.geometry import Array


@dataclass(frozen=True, eq=False)
class Flow:
    """On one panel mesh at one speed. Its cases go through the frequencies for each heading in turn."""

    pressures: Pressures  # for the six rigid modes, then the flexible ones of each loading condition on the mesh
    added_mass: Array  # at high frequency, for the same modes
    resolved: Array  # (case,): whether the panels are fine enough for the wave
    rankine_share: Array  # (case,)
    delivered: Array  # (frequency,): the others are midpoints, solved only to see what a listed grid misses

    @property
    def omega(self) -> Array:
        return self.pressures.waves.omega[: len(self.delivered)]

    @property
    def headings(self) -> Array:
        return self.pressures.waves.heading[:: len(self.delivered)]


@dataclass(frozen=True, eq=False)
class Sweep:
    state: State
    flow: Flow
    on_panels: PanelPath
    on_structure: StructurePath | None
    steady_head: Array | None = None  # (panel,), m, if the ship has a running attitude

    @property
    def loading(self) -> int:
        return self.state.loading

    @property
    def calm_water_loads(self) -> Loads:
        return calm_water_loads(self.on_panels.body, self.steady_head)

    @property
    def speed(self) -> float:
        return self.flow.pressures.waves.speed

    @property
    def pressures(self) -> Pressures:
        """Of the rigid ship."""
        return self.flow.pressures.of_modes(slice(6))

    def structure_loads(self, cases: Sequence[int] | Array) -> Loads:
        """Pressure and inertia in balance on the structure."""
        assert self.on_structure
        return self.on_structure.equilibrium(self.pressures[np.array(cases)]).loads


def speeds_of(sweeps: Iterable[Sweep]) -> list[float]:
    return list(dict.fromkeys(sweep.speed for sweep in sweeps))


class Loading(Protocol):
    """A sweep of the rigid or of the flexible ship."""

    @property
    def flow(self) -> Flow: ...

    def structure_loads(self, cases: Array) -> Loads: ...


def loads_on_grid(sweeps: Sequence[Loading]) -> Loads:
    """By speed, heading and rising frequency, with no midpoints."""
    flow = sweeps[0].flow
    first_of_heading = len(flow.omega) * np.arange(len(flow.headings))
    rising = flow.omega.argsort()
    by_heading = first_of_heading[:, None] + rising[flow.delivered[rising]]
    return Loads.joined([sweep.structure_loads(cases) for sweep in sweeps for cases in by_heading])
