"""Every weld: against the release's run, on one worker and on two, on a large ship, and in a design."""

import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from measuring import EXAMPLE, ROOT, Figure, timed

import hullfatigue
from hullfatigue.assess.sub_models import placed_joints
from hullfatigue.config.reader import load_config
from hullfatigue.engine.unfinished import Unfinished
from hullfatigue.engine.workers import started
from hullfatigue.meshes.welds.finding import Welds
from hullfatigue.meshes.welds.regions import Regions
from hullfatigue.report.terminal import plain_console
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.ships.structural_model import structural_model

RELEASE = "a837fbb"
TANKER = ROOT / "configs" / "tanker_250m.yaml"


def whole_ships(scratch: Path) -> Iterator[Figure]:
    release = _installed_release(scratch)
    config = scratch / "release" / "configs" / EXAMPLE.name
    before = timed("run", config, "--out", scratch / "seven", python_path=release)[0]
    seconds, memory, count = _with_every_weld(EXAMPLE, scratch / "example")
    basis = f"{seconds:.0f} s for {count:,} welds, against {before:.0f} s"
    yield Figure("The example with every weld, over the release's seven hot spots", seconds / before, basis, most=5)
    yield Figure("Its memory, GB", memory, most=8)

    large_seconds, memory, large_count = _with_every_weld(TANKER, scratch / "tanker")
    growth = large_seconds / seconds / (large_count / count)
    basis = f"{large_seconds:.0f} s for {large_count:,} welds"
    yield Figure("The tanker's time for each weld, over the example's", growth, basis, most=1)
    yield Figure("Its memory, GB", memory, most=16)


def design(scratch: Path) -> Iterator[Figure]:
    of_run = _with_every_weld(EXAMPLE, scratch / "example")[0]
    seconds, memory = timed("design", EXAMPLE, "--out", scratch / "design")
    yield Figure(
        "The example's design, over its run with every weld",
        seconds / of_run,
        f"{seconds:.0f} s against {of_run:.0f} s",
        most=6,
    )
    yield Figure("Its memory, GB", memory, most=8)


def two_workers(scratch: Path) -> Iterator[Figure]:
    """On every fifth joint of the example, with the start of the workers."""
    config = load_config(EXAMPLE)[0]
    model = structural_model(checked_hull(config), config.structure, ()).model
    nodes, seconds = Welds.of(model.mesh).joints.node[::5], []
    for count in (1, 2):
        with started(count, plain_console(quiet=True)) as workers:
            start, kept = time.perf_counter(), Unfinished(scratch / f"sub-models {count}")
            solved = placed_joints(Regions(model.mesh), nodes, model.material, kept, workers.spread).solved
            seconds.append(time.perf_counter() - start)
    one, two = seconds
    yield Figure(
        f"{solved} sub-models on two workers, times as fast", one / two, f"{two:.0f} s against {one:.0f} s", least=1.7
    )


def _with_every_weld(config: Path, folder: Path) -> tuple[float, float, int]:
    shutil.rmtree(folder, ignore_errors=True)
    seconds, memory = timed("run", config, "--out", folder, "--set", "welds=all")
    return seconds, memory, hullfatigue.open_results(folder).summary["welds"]["count"]


def _installed_release(scratch: Path) -> Path:
    """From git's history, with this environment's libraries."""
    archive, source, installed = scratch / "release.tar", scratch / "release", scratch / "installed"
    subprocess.run(["git", "archive", "--output", archive, RELEASE], cwd=ROOT, check=True)
    shutil.unpack_archive(archive, source)
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", installed, source], check=True
    )
    return installed
