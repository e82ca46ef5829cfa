"""One design in one folder: the search, design.yaml, and the ordinary run that verifies it."""

import hashlib
import json
from functools import partial
from pathlib import Path
from typing import Any

from hullfatigue.config.faults import validated
from hullfatigue.config.reader import load_config
from hullfatigue.config.schema import Config
from hullfatigue.config.writer import as_yaml, moved
from hullfatigue.designs.appraisal import Appraiser
from hullfatigue.designs.base import Data, prepared
from hullfatigue.designs.details import tallied
from hullfatigue.designs.payload import widening_note
from hullfatigue.designs.search import Search
from hullfatigue.engine.resources import Size, check_memory
from hullfatigue.engine.runner import STAGES, Runner
from hullfatigue.engine.runs import run_stages
from hullfatigue.engine.workers import Workers
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.sizing.division import division_of
from hullfatigue.sizing.parts import Division
from hullfatigue.stages import mesh
from hullfatigue.storage.design import Progress, read_progress, write_progress
from hullfatigue.storage.files import write_files
from hullfatigue.storage.outputs import write_outputs
from hullfatigue.storage.summary import read_summary

METHOD_VERSION = 8  # as a stage's
CONFIG, RUN = "design.yaml", "designed"
MEMORY_FACTOR = 1.6  # over that of a run
HEADER = (
    "# The structure that `hullfatigue design` found. It is an ordinary config; design.html says what governs it.\n"
)


def divided(folder: Path, config: Config) -> Division:
    return division_of(checked_hull(config), config.structure, config.design, folder)


def design_in(folder: Path, data: Data, origin: Path, workers: Workers) -> tuple[dict[str, Any], Runner]:
    """The content of design.json, and the run of design.yaml. `data` names its files from `origin`."""
    from hullfatigue.report.design_page import design_document  # matplotlib is slow to import

    config_of = partial(validated, Config, folder=origin)
    base, notes = prepared(config_of(data), data)
    config, say = config_of(base), workers.console.print
    check_memory(MEMORY_FACTOR * Size.of(config, checked_hull(config)).memory(workers.count))
    progress = read_progress(folder, _recipe(config))
    for note in notes if not progress.steps else [f"Going on after '{progress.steps[-1]['step']}'."]:
        say(note)

    appraiser = Appraiser(folder / RUN, workers, (folder,))
    save = partial(write_progress, folder, progress)
    designed = Search(base, config_of, partial(divided, folder), appraiser, progress, save, say).designed()
    del appraiser
    text = HEADER + as_yaml(moved(designed, origin, folder))
    write_files(folder, {CONFIG: lambda path: path.write_text(text, "utf-8")})

    say(f"An ordinary run of {folder / CONFIG}:")
    config, source = load_config(folder / CONFIG)
    with source.naming_errors():
        runner = run_stages(config, checked_hull(config), folder / RUN, workers, list(STAGES))
    summary = _summary(config, progress, notes, read_summary(folder / RUN))
    write_outputs(folder, "design", design_document(summary, runner.job().upstream).writers("design.html"))
    write_progress(folder, progress, summary)
    return summary, runner


def _recipe(config: Config) -> str:
    settings = [METHOD_VERSION, config.model_dump(mode="json"), mesh.settings(config).hull_file_content]
    return hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()


def _summary(config: Config, progress: Progress, notes: list[str], run: dict[str, Any]) -> dict[str, Any]:
    assert progress.outcome
    outcome, welds = dict(progress.outcome), run["welds"]
    verified = {"worst_damage": welds["worst"][0]["damage"], "failing": welds["failing"] + welds["not_assessed"]}
    return {
        "name": config.name,
        "passes": bool(run["passes"]) and not outcome["unmet"],
        "run_passes": run["passes"],
        "allowed_damage": 1 / config.fatigue.design_fatigue_factor,
        "before": progress.start,
        "after": outcome.pop("end") | verified,
        "steps": progress.steps,
        "details": list(tallied(progress.details or ())),
        **outcome,
        "failing_hot_spots": [name for name, each in run["hot_spots"].items() if not each["passes"]],
        "notes": [*notes, *(widening_note(config, each) for each in progress.all_payload)],
        "warnings": run["warnings"],
    }
