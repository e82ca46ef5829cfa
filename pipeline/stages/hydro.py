"""Stage `hydro`: diffraction and radiation pressures, for each waterline and speed. Mass plays no part."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import partial, reduce
from pathlib import Path
from typing import NamedTuple

import numpy as np
from pydantic import BaseModel
from threadpoolctl import threadpool_limits

from hullfatigue.config.hull import Water
from hullfatigue.config.operation import Flow as FlowKeys
from hullfatigue.config.schema import Config
from hullfatigue.errors import blame
from hullfatigue.hydro.frequencies import wave_frequencies, with_resonances
from hullfatigue.hydro.kernel import green_function
from hullfatigue.hydro.modes import BodyModes, rigid_body_modes
from hullfatigue.hydro.motions import ORIGIN, high_frequency_added_mass
from hullfatigue.hydro.pulsating import resolved_frequency
from hullfatigue.hydro.sweep import FlowSolver, Problem, Solution
from hullfatigue.hydro.validity import SLOW, damping_warnings, range_warnings, stern_warnings
from hullfatigue.hydro.waves import GRAVITY, Waves
from hullfatigue.loads.sweeps import Flow
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.panels.panel_mesh import PanelMesh
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.storage import views
from hullfatigue.storage.groups import StoredGroups
from hullfatigue.storage.hydro import flow_dataset
from hullfatigue.storage.mesh import panels_at_speed, stored_panels
from hullfatigue.storage.record import Notes
from hullfatigue.storage.structure import lowest_dry_frequency
from hullfatigue.storage.sweeps import shapes_on_panels

LEAST_GRID = 8  # listed frequencies; fewer are spot values, with no curve between them to check
AT_STILL_WATERLINE = (
    "At {:.3g} m/s, the waves are solved about the still waterline, with no running attitude. For a container ship, "
    "that made the error in pitch four times as large."
)


class Settings(BaseModel):
    water: Water
    waves: FlowKeys
    structural_damping: float | None  # with springing, it sets the spacing of the frequencies


def settings(config: Config) -> Settings:
    return Settings(
        water=config.water,
        waves=FlowKeys(**{key: getattr(config.waves, key) for key in FlowKeys.model_fields}),
        structural_damping=config.springing.damping if config.springing else None,
    )


class Frequencies(NamedTuple):
    omega: Array  # of the waves, rad/s
    delivered: Array  # false for those solved only to see what a listed grid misses


def compute(keys: Settings, job: Job) -> Product:
    meshes, method = stored_panels(job.upstream), keys.waves.method()
    frequencies = _frequencies(keys, meshes, job.upstream)

    groups, warnings, files = {}, list[str](), dict[str, Callable[[Path], object]]()
    with _flow_threads(job.workers.count):
        for mesh, at_rest in enumerate(meshes):
            for index, (speed, solver, added_mass) in enumerate(_solvers(keys, job.upstream, mesh, at_rest)):
                share = method.rankine_share(speed, solver.panels.length)
                if share:
                    with blame("waves"):
                        files.setdefault("free_surface.vtu", partial(views.write_free_surface, surface=solver.surface))
                waves = Waves.grid(frequencies.omega, np.array(keys.waves.headings), speed)
                pressures = solver.pressures(waves, partial(_solutions, job, mesh))
                resolved, shares = _resolved(at_rest, waves, share), np.full(len(waves), share)
                flow = Flow(pressures, added_mass, resolved, shares, frequencies.delivered)
                groups[f"flow_{mesh}_{index}"] = flow_dataset(flow)
                warnings += range_warnings(at_rest, waves, method)
                warnings += damping_warnings(pressures, solver.modes, at_rest=not share) + stern_warnings(pressures)
                if share and speed > SLOW * np.sqrt(GRAVITY * at_rest.length) and solver.panels is at_rest:
                    warnings.append(AT_STILL_WATERLINE.format(speed))

    solves = sum(flow.sizes["solve"] for flow in groups.values())
    facts = {"model": {"speed_model": method.speed_model, "flow_solves": solves}}
    return Product(groups, Notes(facts=facts, warnings=list(dict.fromkeys(warnings))), files)


def _solvers(
    keys: Settings, upstream: StoredGroups, mesh: int, at_rest: PanelMesh
) -> Iterator[tuple[float, FlowSolver, Array]]:
    """Each speed, its solver and the added mass at high frequency. Speeds with no running attitude share theirs."""
    solver = None
    for index, speed in enumerate(keys.waves.speeds):
        panels = panels_at_speed(upstream, mesh, index) or at_rest
        if solver is None or solver.panels is not panels:
            flexible_modes = shapes_on_panels(upstream, mesh, index).values()
            modes = reduce(BodyModes.followed_by, flexible_modes, rigid_body_modes(panels, ORIGIN))
            solver = FlowSolver(panels, modes, keys.water.density, keys.waves.method())
            added_mass = high_frequency_added_mass(panels, solver.density, modes)
        yield speed, solver, added_mass


def _frequencies(keys: Settings, meshes: Sequence[PanelMesh], upstream: StoredGroups) -> Frequencies:
    """A listed grid is solved at its midpoints too. One that we choose is finer where the hull may resonate."""
    waves = keys.waves
    if waves.frequencies is not None:
        rising = np.sort(waves.frequencies)
        midpoints = (rising[:-1] + rising[1:]) / 2 if len(rising) >= LEAST_GRID else np.empty(0)
        omega = np.concatenate([waves.frequencies, midpoints])
        return Frequencies(omega, delivered=np.arange(len(omega)) < len(rising))
    omega = wave_frequencies(meshes[0].length, min(map(resolved_frequency, meshes)), waves.frequency_density)
    if keys.structural_damping:
        lowest_mode = 2 * np.pi * lowest_dry_frequency(upstream)
        omega = with_resonances(omega, lowest_mode, max(waves.speeds), keys.structural_damping, waves.frequency_density)
    return Frequencies(omega, delivered=np.ones(len(omega), bool))


def _resolved(panels: PanelMesh, waves: Waves, rankine_share: float) -> Array:
    """Pulsating sources radiate waves of the encounter frequency, which the panels must follow too."""
    limit = resolved_frequency(panels)
    return (waves.omega < limit) & ((np.abs(waves.encounter_frequency) < limit) | (rankine_share == 1))


def _flow_threads(count: int) -> AbstractContextManager:
    green_function()  # tabulated here first, so that the workers do not each do it. This also loads Capytaine's OpenMP
    return threadpool_limits(count)


def _solutions(job: Job, mesh: int, solver: FlowSolver, problems: list[Problem]) -> list[Solution]:
    """Each is kept on disk as soon as it is solved."""
    keys = [_checkpoint_key(mesh, problem) for problem in problems]
    found = {at: Solution(*arrays) for at, key in enumerate(keys) if (arrays := job.checkpoints.load(key))}
    left = [at for at in range(len(problems)) if at not in found]
    if found:
        job.workers.say(f"{len(found)} frequencies were kept from an earlier run")

    def keep(index: int, solution: Solution) -> None:
        found[left[index]] = solution
        job.checkpoints.save(keys[left[index]], solution)

    if left:
        is_rankine = problems[0].is_rankine
        if is_rankine and not job.workers.is_remote:
            _ = solver.modes_on_water, solver.rankine.without_beach  # built on every core, before the threads share it
        sources = len(solver.panels.half) + len(solver.panels.lid)
        memory = solve_memory(sources, cells=solver.surface.wet.sum() if is_rankine else 0)
        label = "Rankine sources" if is_rankine else "pulsating sources"
        job.workers.spread(label, solver, [problems[at] for at in left], keep, memory, locks=not is_rankine)
    return [found[at] for at in range(len(problems))]


def _checkpoint_key(mesh: int, problem: Problem) -> bytes:
    waves = problem.waves
    return np.r_[mesh, problem.is_rankine, problem.frequency, waves.speed, waves.omega, waves.heading].tobytes()


def solve_memory(sources: int, cells: int) -> float:
    """Bytes, for the matrices of one frequency. `cells` are those of the free surface, with Rankine sources."""
    return float(60 * (cells + sources) ** 2 if cells else 300 * sources**2)


STAGE = Stage("hydro", 4, settings, ("mesh/panels",), compute)
FLEXIBLE_STAGE = replace(STAGE, needs=("mesh/panels", "mesh/loading", "structure/shapes"))
