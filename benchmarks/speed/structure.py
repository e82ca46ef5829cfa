"""Hot-spot stresses against one solve for each load case, and the cost of a larger model."""

import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measuring import EXAMPLE, QUICK, Figure, timed

import hullfatigue
from hullfatigue.config.reader import load_config
from hullfatigue.engine.runs import run_stages
from hullfatigue.engine.workers import started
from hullfatigue.fem.solver import InertiaRelief, Supported, determinate_supports
from hullfatigue.loads.floating_structure import FloatingStructure
from hullfatigue.loads.influences import stress_readouts
from hullfatigue.report.terminal import plain_console
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.storage.mesh import stored_conditions, stored_hot_spots, stored_model
from hullfatigue.storage.sweeps import stored_sweeps

PHASES = np.exp(-2j * np.pi * np.arange(12) / 12)
SAMPLE = 24  # of the 4,176 cases, for SciPy


def stresses(scratch: Path) -> Iterator[Figure]:
    """Both start from the assembled matrix and the panels' loads. Only ours is timed for mapping those."""
    config, _ = load_config(EXAMPLE)
    with started(None, plain_console(quiet=True)) as workers:
        wanted = ["mesh", "hydro", "structure"]
        stored = run_stages(config, checked_hull(config), scratch / "example", workers, wanted).job().upstream
        (sweep,) = stored_sweeps(stored, config.waves.roll_damping)
        loads = sweep.structure_loads(np.flatnonzero(np.resize(sweep.flow.delivered, len(sweep.pressures.waves))))
        model, condition, spots = stored_model(stored), stored_conditions(stored)[0], stored_hot_spots(stored)
        stiffness, held = model.stiffness(), determinate_supports(model.mesh.nodes)

        start = time.perf_counter()
        ship = FloatingStructure.of(model.mesh, condition)
        readouts = stress_readouts(model, spots).of_displacement
        adjoints = Supported(stiffness, held, threads=workers.count).solve(readouts.toarray().T)
        ours = (ship.influence(adjoints)(loads)[..., None] * PHASES).real
        seconds = time.perf_counter() - start

        cases, phases = (np.random.default_rng(0).integers(count, size=SAMPLE) for count in ours.shape[::2])
        forces = ship.forces(loads[cases]) * PHASES[phases]
        forces = InertiaRelief(model.mesh.nodes, ship.masses.mass).balanced(forces.real)
        start = time.perf_counter()
        solver = Supported(stiffness, held, "scipy")
        middle = time.perf_counter()
        direct = np.hstack([readouts @ solver.solve(column[:, None]) for column in forces.T]).T
        count = ours[:, 0].size
        theirs = middle - start + (time.perf_counter() - middle) / SAMPLE * count
    yield Figure(
        f"Stresses for {count:,} cases, times as fast",
        theirs / seconds,
        f"{seconds:.1f} s against {theirs:.0f} s",
        least=40,
    )
    gap = np.abs(ours[cases, :, phases] - direct).max() / np.abs(direct).max()
    yield Figure("Their difference, cubed as damage is, %", 100 * ((1 + gap) ** 3 - 1), most=1)


def size(scratch: Path) -> Iterator[Figure]:
    """quick.yaml, and the same with a fifth of its elements' size. The times leave out the flow, which is the same."""
    runs = []
    for name, spacing, element in (("small", 0.6, 0.6), ("large", 0.48, 0.12)):
        keys = f"structure.stiffener_spacing={spacing}", f"structure.element_size={element}"
        _, memory = timed(
            "run", QUICK, "--out", scratch / name, "--until", "fatigue", "--set", keys[0], "--set", keys[1]
        )
        summary = hullfatigue.open_results(scratch / name).summary
        seconds = sum(each["seconds"] for stage, each in summary["stages"].items() if stage != "hydro")
        runs.append((summary["model"]["dofs"], seconds, memory))
    (dofs, seconds, memory), (small, large) = np.divide(runs[1], runs[0]), runs
    yield Figure("Times the dofs", dofs, f"{large[0]:,} against {small[0]:,}", least=10)
    yield Figure("Times the time", seconds, f"{large[1]:.0f} s against {small[1]:.1f} s", most=30)
    yield Figure("Times the memory", memory, f"{large[2]:.1f} GB against {small[2]:.2f} GB", most=15)
