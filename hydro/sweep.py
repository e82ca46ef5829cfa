"""Diffraction and radiation pressures for many waves, from few solves.

The matrices depend only on |ω_e| and the speed. So the flow is solved at some encounter frequencies,
with every wave near one as a right-hand side, and each wave's flow is a weighted sum of such solves.
Its boundary condition and its pressure formula keep its own frequency, so no turning phase is
interpolated.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from hullfatigue.hydro import frequencies as grid
from hullfatigue.hydro.modes import BodyModes, diffraction_conditions, radiation_conditions
from hullfatigue.hydro.pressures import Pressures
from hullfatigue.hydro.pulsating import PulsatingSource, resolved_frequency
from hullfatigue.hydro.rankine import Rankine, RankineSystem
from hullfatigue.hydro.waves import GRAVITY, Waves
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.free_surface import FreeSurface, free_surface
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.lanes import lanes
from hullfatigue.meshes.panels import PanelMesh

SPEED_MODELS = ("auto", "pulsating", "rankine")
HANDOVER = (0.3, 0.4)  # τ = U |ω_e| / g, over which `auto` passes from pulsating sources to Rankine
LEAST_FREQUENCY = 1e-3  # of the ship's scale of frequency; the flow below it is that at it
MOST_CELLS = 9000  # of the free surface's port half: about 8 GB

Model = PulsatingSource | Rankine
Runner = Callable[[Sequence[Callable[[], Any]]], Iterable[Any]]


def in_turn(tasks: Sequence[Callable[[], Any]]) -> Iterable[Any]:
    return (task() for task in tasks)


@dataclass(frozen=True)
class Method:
    speed_model: str = "auto"
    gap_damping: float = 0.0
    surface_fineness: float = 1.0
    surface_extent: float = 1.0
    frequency_density: float = 1.0

    def rankine_share(self, waves: Waves) -> Array:
        """For each wave, from 0 to 1, with no step in value or slope."""
        if self.speed_model != "auto":
            return np.full(len(waves), float(self.speed_model == "rankine"))
        along = np.clip((waves.tau - HANDOVER[0]) / (HANDOVER[1] - HANDOVER[0]), 0, 1)
        return along**2 * (3 - 2 * along)


@dataclass(frozen=True, eq=False)
class _Solve:
    radiation_terms: Array  # (power, mode, panel), over the density
    cases: Array
    diffraction: Array  # (those cases, panel), over the density


@dataclass(frozen=True, eq=False)
class FlowSolver:
    """The runners evaluate independent tasks, and return their results in order."""

    panels: PanelMesh
    modes: BodyModes
    density: float
    method: Method
    run_pulsating: Runner = in_turn
    run_rankine: Runner = in_turn

    def pressures(self, waves: Waves) -> Pressures:
        rankine = self.method.rankine_share(waves)
        encounter, limit = np.abs(waves.encounter_frequency), resolved_frequency(self.panels)
        pulsating = partial(PulsatingSource, self.panels, self.method.gap_damping)
        parts = self._series(pulsating, self.run_pulsating, waves, (1 - rankine) * (encounter < limit))
        # Beyond the panels' resolution, the flow passes from that at the limit to that at infinite frequency.
        beyond, share = (1 - rankine) * (encounter >= limit), (limit / np.maximum(encounter, limit)) ** 2
        if beyond.any():
            tasks = [partial(_solve, pulsating(end), self.panels, self.modes, waves, beyond) for end in (limit, np.inf)]
            parts += zip(self.run_pulsating(tasks), (beyond * share, beyond * (1 - share)), strict=True)
        if rankine.any():
            parts += self._series(partial(Rankine, self._system, waves.speed), self.run_rankine, waves, rankine)
        diffraction = np.zeros((len(waves), len(self.panels)), complex)
        for solve, weights in parts:
            diffraction[solve.cases] += self.density * weights[solve.cases, None] * solve.diffraction
        terms = self.density * np.array([solve.radiation_terms for solve, _ in parts])
        return Pressures(self.panels, waves, self.density, diffraction, terms, np.column_stack([w for _, w in parts]))

    @cached_property
    def surface(self) -> FreeSurface:
        surface = free_surface(lanes(self.panels.surface), self.method.surface_fineness, self.method.surface_extent)
        if surface.wet.sum() > MOST_CELLS:
            raise ModelError(
                f"The free-surface grid has {surface.wet.sum():,} cells a side; the limit is {MOST_CELLS:,}.",
                "Reduce surface_fineness or surface_extent.",
            )
        return surface

    @cached_property
    def _system(self) -> RankineSystem:
        return RankineSystem(self.panels, self.surface)

    def _series(
        self, model: Callable[[float], Model], run: Runner, waves: Waves, share: Array
    ) -> list[tuple[_Solve, Array]]:
        """One model's solves, each with its weight for every wave.

        A few frequencies are solved as they are. Many are interpolated on a grid, which is refined where
        the radiation potentials turn sharply.
        """
        if not share.any():
            return []
        scale, density = 2 * np.sqrt(GRAVITY / self.panels.length), self.method.frequency_density
        encounter = np.maximum(np.abs(waves.encounter_frequency), LEAST_FREQUENCY * scale).round(10)
        wanted = np.unique(encounter[share > 0])
        nodes = grid.first_nodes(wanted[0], wanted[-1], scale, density)
        is_exact = len(wanted) <= 2 * len(nodes)
        nodes = wanted if is_exact else nodes
        solves: dict[float, _Solve] = {}
        for rounds_left in range(0 if is_exact else grid.ROUNDS, -1, -1):
            # Adding nodes only narrows the others' reach, so their earlier solves still hold all their waves.
            weights = (grid.stencil(nodes, encounter) * share[:, None]).T
            reach = weights != 0 if is_exact else grid.reach(nodes, encounter).T * share
            new = {node: cases for node, cases in zip(nodes.tolist(), reach, strict=True) if node not in solves}
            tasks = [partial(_solve, model(node), self.panels, self.modes, waves, cases) for node, cases in new.items()]
            solves |= zip(new, run(tasks), strict=True)
            if not rounds_left:
                break
            errors = grid.interpolation_errors(nodes, np.array([solves[node].radiation_terms[2] for node in nodes]))
            sharp = (errors > grid.TOLERANCE / density**3) & (np.histogram(wanted, nodes)[0] > 0)
            if not sharp.any():
                break
            nodes = np.union1d(nodes, (nodes[:-1] + nodes[1:])[sharp] / 2)
        return [(solves[node], weight) for node, weight in zip(nodes, weights, strict=True)]


def _solve(model: Model, panels: PanelMesh, modes: BodyModes, waves: Waves, needed: Array) -> _Solve:
    """Pressure is ρ (iω_e φ + U ∂φ/∂x)."""
    cases, speed = np.flatnonzero(needed), waves.speed
    waves = waves[cases]
    flow = model.flow(radiation_conditions(panels, modes, speed).then(diffraction_conditions(panels, waves)))
    if not np.isfinite(flow).all():
        raise FloatingPointError(f"The flow at {model.frequency:g} rad/s is not finite: look for overlapping panels.")
    (moving, steady, scattered), (moving_x, steady_x, scattered_x) = (
        np.split(part, [len(modes), 2 * len(modes)]) for part in flow
    )
    terms = np.array([speed * steady_x, 1j * (steady - speed * moving_x), moving])
    diffraction = 1j * np.abs(waves.encounter_frequency)[:, None] * scattered + speed * scattered_x
    return _Solve(terms, cases, waves.for_sign(diffraction).astype(flow.dtype))
