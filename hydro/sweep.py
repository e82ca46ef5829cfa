"""Diffraction and radiation pressures for many waves, with one solve for each encounter frequency.

The influence matrices depend only on |ω_e|, so every wave that shares it is a right-hand side of one
solve. A wave's flow may also be a weighted sum of several solves; its boundary condition and its
pressure formula still use its own frequency.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from hullfatigue.hydro.modes import BodyModes
from hullfatigue.hydro.pulsating import PulsatingSource, resolved_frequency
from hullfatigue.hydro.waves import GRAVITY, Waves
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.panels import PanelMesh

Runner = Callable[[Sequence[Callable[[], Any]]], Iterable[Any]]


def in_turn(tasks: Sequence[Callable[[], Any]]) -> Iterable[Any]:
    return (task() for task in tasks)


@dataclass(frozen=True, eq=False)
class Pressures:
    """Dynamic pressures on the panels in Pa, for unit wave amplitudes and unit modal displacements."""

    panels: PanelMesh
    waves: Waves
    density: float
    diffraction: Array  # (case, panel)
    radiation_table: Array  # (distinct |ω_e|, mode, panel)
    table_row: Array  # (case,)

    def __getitem__(self, cases: Array | slice) -> "Pressures":
        return replace(
            self,
            waves=self.waves[cases],
            diffraction=self.diffraction[cases],
            table_row=self.table_row[cases],
        )

    def incident(self) -> Array:
        """(case, panel)."""
        return self.density * GRAVITY * self.waves.pressure_head(self.panels.centres)

    def radiation(self) -> Array:
        """(case, mode, panel)."""
        return _for_sign(self.radiation_table[self.table_row], self.waves.encounter_frequency)


def wave_pressures(
    panels: PanelMesh, modes: BodyModes, waves: Waves, density: float, run: Runner = in_turn
) -> Pressures:
    """Solve for all the waves. `run` evaluates independent tasks and returns their results in order."""
    frequencies, row = np.unique(np.abs(waves.encounter_frequency).round(12), return_inverse=True)
    plan = _plan(frequencies, resolved_frequency(panels))
    uses = [(np.flatnonzero(weights), np.flatnonzero(weights[row]), weights) for weights in plan.values()]
    tasks = [
        partial(_solve, model, panels, modes, frequencies[rows], waves[cases])
        for model, (rows, cases, _) in zip(plan, uses, strict=True)
    ]
    diffraction = np.zeros((len(waves), len(panels)), complex)
    radiation = np.zeros((len(frequencies), *modes.normal.shape), complex)
    for (rows, cases, weights), (radiated, diffracted) in zip(uses, run(tasks), strict=True):
        radiation[rows] += density * weights[rows, None, None] * radiated
        diffraction[cases] += density * weights[row[cases], None] * diffracted
    return Pressures(panels, waves, density, diffraction, radiation, row)


def _plan(frequencies: Array, limit: float) -> dict[PulsatingSource, Array]:
    """The solves, and the weight of each in the flow at every frequency.

    Beyond the panels' resolution, the flow passes from that at the limit to that at infinite frequency.
    """
    plan = {PulsatingSource(float(own)): 1.0 * (frequencies == own) for own in frequencies[frequencies < limit]}
    beyond = frequencies >= limit
    if beyond.any():
        share = (limit / frequencies) ** 2
        plan[PulsatingSource(limit)] = beyond * share
        plan[PulsatingSource(np.inf)] = beyond * (1 - share)
    return plan


def _solve(
    model: PulsatingSource, panels: PanelMesh, modes: BodyModes, frequencies: Array, waves: Waves
) -> tuple[Array, Array]:
    """Radiation (frequency, mode, panel) and diffraction (case, panel) pressures over the density."""
    encounter, speed, count = waves.encounter_frequency, waves.speed, len(modes.normal)
    blocked = _for_sign(-waves.normal_velocity(panels.centres, panels.normals), encounter)
    flow = model.flow(panels, np.concatenate([modes.normal, modes.normal_slope, blocked]))
    if not np.isfinite(flow).all():
        raise FloatingPointError(f"The flow solution is not finite for {model}: look for overlapping panels.")
    moving, sloping, scattered = np.split(flow, [count, 2 * count], axis=1)
    omega = frequencies[:, None, None]
    potential, along_x = -1j * omega * moving[:, None] - speed * sloping[:, None]
    diffraction = 1j * np.abs(encounter)[:, None] * scattered[0] + speed * scattered[1]
    return 1j * omega * potential + speed * along_x, _for_sign(diffraction, encounter)


def _for_sign(values: Array, encounter: Array) -> Array:
    """Conjugate the cases with ω_e < 0: the real flow is the same under either sign of the time factor."""
    result = values.astype(complex)
    result[encounter < 0] = result[encounter < 0].conj()
    return result
