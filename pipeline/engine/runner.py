"""Run the stages in order, reusing each whose stored result is current."""

import shutil
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from hullfatigue.config.hull_deck import HullDeck
from hullfatigue.config.schema import Config
from hullfatigue.engine.cache import store_product, stored_result
from hullfatigue.engine.cleaning import CACHED, remove_run
from hullfatigue.engine.unfinished import SUB_MODELS, Unfinished
from hullfatigue.engine.workers import Workers
from hullfatigue.errors import InputError
from hullfatigue.ships.any_ship import ship_readings
from hullfatigue.stages import advice, fatigue, hydro, mesh, report, response, screening, structure, welds
from hullfatigue.stages.base import Built, Job, Stage
from hullfatigue.storage import transfer_csv
from hullfatigue.storage.files import replacing, within
from hullfatigue.storage.groups import StoredGroups
from hullfatigue.storage.netcdf import read_group, read_record
from hullfatigue.storage.outputs import remove_files, write_outputs
from hullfatigue.storage.record import Recipe, Record
from hullfatigue.storage.summary import merged_notes, write_summary
from hullfatigue.storage.transfer_functions import all_responses, higher_faces

SCREENING_FOLDER = "screening"
STAGES = {each.STAGE.name: each.STAGE for each in (mesh, hydro, structure, response, welds, fatigue, advice, report)}
SCREENING = {each.STAGE.name: each.STAGE for each in (mesh, structure, hydro, screening)}


def stages_for(config: Config) -> dict[str, Stage]:
    """In the order in which they run. The flow needs the modes; and a deck's mechanisms should be found early."""
    stages = {name: stage for name, stage in STAGES.items() if config.welds or stage not in (welds.STAGE, advice.STAGE)}
    if not (config.springing or isinstance(config.hull, HullDeck)):
        return stages
    flow = hydro.FLEXIBLE_STAGE if config.springing else hydro.STAGE
    return {"mesh": mesh.STAGE, "structure": structure.STAGE} | stages | {"hydro": flow}


@dataclass
class Runner:
    config: Config
    folder: Path
    workers: Workers
    stages: Mapping[str, Stage]
    built: Built
    cache_sources: tuple[Path, ...] = ()  # folders whose results are copied, if they were made to the same recipe
    prepare: Callable[[], object] = lambda: None  # called before each stage that needs much memory
    records: dict[str, Record] = field(default_factory=dict)  # of the stages that are current
    log: dict[str, dict[str, Any]] = field(default_factory=dict)

    def run(self, wanted: list[str], forced: bool = False) -> None:
        """Bring the wanted stages up to date. Others are listed as reused if they happen to be current."""
        for stage in self.stages.values():
            missing = self._missing(stage)
            if missing and stage.name in wanted:
                raise InputError(
                    f"The stage {stage.name} needs a current result of {missing[-1]}, and {self.folder} has none.",
                    f"Run with --until {stage.name} instead.",
                    file=f"--only {stage.name}",
                )
            if not missing:
                self._visit(stage, stage.name in wanted, forced)
        if "fatigue" in self.records and not self.config.screening:
            remove_run(self.folder / SCREENING_FOLDER, SCREENING)
        if "fatigue" in self.records and not self.config.welds:
            remove_files(self.folder, [f"{name}.nc" for name in ("welds", "advice") if read_record(self._path(name))])
        self._present()

    def reasons(self) -> dict[str, str | None]:
        """Why each stage is stale; None for one that is current."""
        return {
            name: f"it follows {missing[-1]}" if (missing := self._missing(stage)) else self._visit(stage, False, False)
            for name, stage in self.stages.items()
        }

    def job(self, recipe: Recipe | None = None) -> Job:
        """With the results that a recipe is made from; by default, with every current one."""
        recipe = recipe or Recipe(method_version=0, settings={}, upstream=self._digests())
        upstream = StoredGroups(self.folder, recipe.upstream)
        kept = Unfinished.of(self.folder, recipe), Unfinished(self.folder / SUB_MODELS)
        return Job(upstream, self.records, self.workers, *kept, self.built)

    def _missing(self, stage: Stage) -> list[str]:
        needs = {need.split("/")[0] for need in stage.needs}
        return [name for name in self.stages if name in needs and name not in self.records]

    def _digests(self) -> dict[str, str]:
        return {
            f"{name}/{group}": value for name, each in self.records.items() for group, value in each.digests.items()
        }

    def _visit(self, stage: Stage, wanted: bool, forced: bool) -> str | None:
        """Returns why the stage is left stale, if it is."""
        start = time.perf_counter()
        notes = {f"{name}/notes": each.notes_digest for name, each in self.records.items() if stage.reads_notes}
        recipe = stage.recipe(self.config, self._digests() | notes)
        stored, reason = stored_result(self._path(stage.name), recipe)
        if reason and not wanted:
            return reason
        outdated = stored.files if stored else []
        say = self.workers.console.print
        if reason and (copied := self._copied(stage, recipe)):
            stored, reason = copied, None
        if wanted and forced and not reason:
            reason = "it was asked for alone"
        if reason:
            if stage.name in CACHED:
                self.prepare()
            say(f"{stage.name:<10} running: {reason}")
            stored = self._compute(stage, recipe)
        assert stored
        remove_files(self.folder, set(outdated) - set(stored.files))  # such as stress.vtu, once the hot spots are gone
        seconds = time.perf_counter() - start
        status, reason = ("ran", reason) if reason else ("reused", "its inputs are unchanged")
        say(f"{'':<10} ran in {seconds:.1f} s" if status == "ran" else f"{stage.name:<10} reused: {reason}")
        self.records[stage.name] = stored
        self.log[stage.name] = {"status": status, "seconds": round(seconds, 3), "reason": reason}
        return None

    def _copied(self, stage: Stage, recipe: Recipe) -> Record | None:
        """From the first cache source that has the result."""
        for folder in self.cache_sources:
            record, reason = stored_result(folder / self._path(stage.name).name, recipe)
            if record and not reason:
                copies = {name: partial(shutil.copyfile, within(folder, name)) for name in record.files}
                write_outputs(self.folder, stage.name, copies)
                with replacing(self._path(stage.name)) as path:
                    shutil.copyfile(folder / self._path(stage.name).name, path)
                return record
        return None

    def _compute(self, stage: Stage, recipe: Recipe) -> Record:
        product = stage.compute(stage.settings(self.config), self.job(recipe))
        record = store_product(self._path(stage.name), product, recipe)
        Unfinished.of(self.folder, recipe).discard()
        return record

    def _present(self) -> None:
        notes = merged_notes(self.records.values())
        stored = [name for name in self.stages if self._path(name).exists()]
        stored += ["screening"] * (self.folder / SCREENING_FOLDER / "screening.nc").exists()
        if stale := [name for name in stored if name not in self.records]:
            notes.warnings.append(
                f"The files of {', '.join(stale)} in this folder are from earlier settings. A full run renews them."
            )
        if "response" in self.records:
            is_assessed = "fatigue" in self.records and self.records["fatigue"].digests
            derived = read_group(self._path("fatigue"), "derived") if is_assessed else None
            responses = all_responses(read_group(self._path("response"), "transfer"), derived)
            transfer_csv.write_transfer_csv(self.folder, higher_faces(responses))
        write_summary(self.folder, self.config.name, self.log, notes, ship_readings(self.config, self.built.hull()))

    def _path(self, stage: str) -> Path:
        return self.folder / f"{stage}.nc"
