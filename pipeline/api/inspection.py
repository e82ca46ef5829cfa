"""A look at a config before any long work: whether it meshes and floats, and what a run will take."""

import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from hullfatigue.config.schema import Config
from hullfatigue.engine.processes import GB
from hullfatigue.engine.resources import Size, check_memory
from hullfatigue.engine.runner import Runner, stages_for
from hullfatigue.engine.workers import started
from hullfatigue.errors import InputError
from hullfatigue.hydro.validity import is_multihull, speed_warnings
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.report.check_sheet import check_sheet
from hullfatigue.report.drawing import rendered
from hullfatigue.report.ship_figures import refused_surface
from hullfatigue.report.terminal import plain_console
from hullfatigue.ships.any_ship import AnyShip, checked_hull
from hullfatigue.ships.file_frame import HullFileError
from hullfatigue.ships.from_file import FileHull, FormedHull
from hullfatigue.ships.utilisation import NOTE, RuleCheck, rule_check
from hullfatigue.stages.base import Built
from hullfatigue.storage.datasets import from_dataset
from hullfatigue.storage.groups import StoredGroups
from hullfatigue.storage.mesh import stored_conditions, stored_hot_spots, stored_panels
from hullfatigue.storage.summary import read_summary


class Inspection(NamedTuple):
    summary: dict[str, Any]  # of the mesh stage, with an `estimate` and any `sizing`
    drawing: bytes  # PNG


def inspected(config: Config, count: int | None) -> Inspection:
    """No stored result is touched."""
    hull = checked_hull(config)
    size = Size.of(config, hull)
    with tempfile.TemporaryDirectory() as folder, started(count, plain_console(quiet=True)) as workers:
        check_memory(size.memory(workers.count))
        runner = Runner(config, Path(folder), workers, stages_for(config), Built(lambda: hull))
        runner.run(["mesh"])
        check = rule_check(config, hull)
        summary, drawing = read_summary(Path(folder)), _drawing(config, hull, runner.job().upstream, check)
        panels = stored_panels(runner.job().upstream)[0]
    for speed in config.waves.speeds:
        summary["warnings"] += speed_warnings(speed, panels.length, is_multihull(panels), config.waves.method())
    if check:
        summary["sizing"] = _sizing_facts(check)
    summary["estimate"] = {
        "load_cases": size.cases,
        "seconds": size.seconds(workers.count),
        "memory_gb": size.memory(workers.count) / GB,
        "workers": workers.count,
    }
    return Inspection(summary, drawing)


def refusal_drawing(error: InputError) -> bytes | None:
    """A PNG of a hull file's surface and the place of its fault, if the error is of that kind."""
    return rendered("png", refused_surface, error.view) if isinstance(error, HullFileError) and error.view else None


def _sizing_facts(check: RuleCheck) -> dict[str, Any]:
    girder, found = check.girder, check.utilisations()
    return {
        "note": NOTE,
        "passes": all(each.value <= 1 for each in found),
        "hull_girder": {
            "x_m": float(girder.x),
            "neutral_axis_z_m": girder.bending.neutral_axis,
            "inertia_m4": girder.bending.inertia,
            "deck_modulus_m3": float(girder.deck_modulus),
            "keel_modulus_m3": float(girder.keel_modulus),
        },
        "utilisations": [
            {
                "check": each.check,
                "zone": each.zone.name.lower(),
                "value": each.value,
                "at_m": each.at.round(2).tolist(),
            }
            for each in found
        ],
    }


def _drawing(config: Config, hull: AnyShip, groups: StoredGroups, check: RuleCheck | None) -> bytes:
    conditions = dict(zip((each.name for each in config.loading_conditions), stored_conditions(groups), strict=True))
    mesh = from_dataset(FEMesh, groups.open("mesh/structure")) if config.has_structure else None
    spots = dict(zip(config.spot_labels, stored_hot_spots(groups), strict=True))
    source = hull.source if isinstance(hull, FormedHull) else hull
    changes = source.changes() if isinstance(source, FileHull) else None
    return rendered("png", check_sheet, conditions, config.water.density, mesh, spots, changes, check)
