"""A look at a config before any long work: whether it meshes and floats, and what a run will take."""

import tempfile
from pathlib import Path
from typing import Any

from hullfatigue.cache.datasets import from_dataset
from hullfatigue.compute.resources import GB, Size, check_memory
from hullfatigue.compute.workers import started
from hullfatigue.config.schema import Config
from hullfatigue.meshes.fe_mesh import FEMesh
from hullfatigue.meshes.joints import HotSpot
from hullfatigue.meshes.panels import PanelMesh
from hullfatigue.meshes.waterline import Waterline
from hullfatigue.report.drawing import rendered
from hullfatigue.report.ship_figures import arrangement
from hullfatigue.report.summary import read_summary
from hullfatigue.report.terminal import plain_console
from hullfatigue.running.runner import Runner, stages_for
from hullfatigue.running.runs import checked_hull
from hullfatigue.stages.base import Job


def inspected(config: Config, count: int | None) -> tuple[dict[str, Any], bytes]:
    """The summary of its mesh stage, with an `estimate`; and a drawing as PNG. No stored result is touched."""
    size = Size.of(config, checked_hull(config))
    with tempfile.TemporaryDirectory() as folder, started(count, plain_console(quiet=True)) as workers:
        check_memory(size.memory(workers.count))
        runner = Runner(config, Path(folder), workers, stages_for(config))
        runner.run(["mesh"])
        summary, drawing = read_summary(Path(folder)), _drawing(config, runner.job())
    summary["estimate"] = {
        "load_cases": size.cases,
        "seconds": size.seconds(workers.count),
        "memory_gb": size.memory(workers.count) / GB,
        "workers": workers.count,
    }
    return summary, drawing


def _drawing(config: Config, job: Job) -> bytes:
    waterline = from_dataset(Waterline, job.open("mesh/loading_0"))
    panels = waterline.to_ship(from_dataset(PanelMesh, job.open("mesh/panels_0")).corners)
    mesh = from_dataset(FEMesh, job.open("mesh/structure")) if config.has_structure else None
    spots = {name: from_dataset(HotSpot, job.open(f"mesh/hot_spot_{at}")) for at, name in enumerate(config.spot_labels)}
    return rendered("png", arrangement, panels, mesh, spots)
