"""Run the stages in order, reusing each whose stored result is current."""

import shutil
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hullfatigue.assess.responses import all_responses, higher_faces
from hullfatigue.cache.files import replacing
from hullfatigue.cache.record import Recipe, Record, digest, flattened
from hullfatigue.cache.store import read_group, read_record, write_stage
from hullfatigue.config.hull import HullDeck
from hullfatigue.config.schema import Config
from hullfatigue.errors import InputError
from hullfatigue.report import transfer_csv
from hullfatigue.report.summary import merged_notes, write_summary
from hullfatigue.stages import fatigue, hydro, mesh, report, response, screening, structure
from hullfatigue.stages.base import Job, Stage
from hullfatigue.workers import Workers

STAGES = {each.STAGE.name: each.STAGE for each in (mesh, hydro, structure, response, fatigue, report)}
SCREENING = {each.STAGE.name: each.STAGE for each in (mesh, structure, hydro, screening)}


def stages_for(config: Config) -> dict[str, Stage]:
    """In the order in which they run. The flow needs the modes; and a deck's mechanisms should be found early."""
    if not (config.springing or isinstance(config.hull, HullDeck)):
        return STAGES
    flow = hydro.FLEXIBLE_STAGE if config.springing else hydro.STAGE
    return {"mesh": mesh.STAGE, "structure": structure.STAGE} | STAGES | {"hydro": flow}


@dataclass
class Runner:
    config: Config
    folder: Path
    workers: Workers
    stages: Mapping[str, Stage]
    lenders: tuple[Path, ...] = ()  # folders whose results are copied, if they were made to the same recipe
    records: dict[str, Record] = field(default_factory=dict)  # of the stages that are current
    log: dict[str, dict[str, Any]] = field(default_factory=dict)
    _kept: dict[str, Any] = field(default_factory=dict)

    def run(self, wanted: list[str], forced: bool = False) -> None:
        """Bring the wanted stages up to date. Others are listed as reused if they happen to be current."""
        for stage in self.stages.values():
            needs = {need.split("/")[0] for need in stage.needs}
            missing = [name for name in self.stages if name in needs and name not in self.records]
            if missing and stage.name in wanted:
                raise InputError(
                    f"The stage {stage.name} needs a current result of {missing[-1]}, and {self.folder} has none.",
                    f"Run with --until {stage.name} instead.",
                    file=f"--only {stage.name}",
                )
            if not missing:
                self._visit(stage, stage.name in wanted, forced)
        self._present()

    def _visit(self, stage: Stage, wanted: bool, forced: bool) -> None:
        start = time.perf_counter()
        recipe = self._recipe(stage)
        stored = read_record(self._path(stage.name))
        if wanted and self._why_stale(stage, recipe, stored):
            stored = self._borrowed(stage, recipe) or stored
        reason = self._why_stale(stage, recipe, stored) or ("it was asked for alone" if wanted and forced else None)
        if reason and not wanted:
            return
        say = self.workers.console.print
        if reason:
            say(f"{stage.name:<10} running: {reason}")
            outdated, stored = stored.files if stored else [], self._compute(stage, recipe)
            for name in set(outdated) - set(stored.files):  # such as stress.vtu, once the hot spots are gone
                (self.folder / Path(name).name).unlink(missing_ok=True)
        assert stored
        seconds = time.perf_counter() - start
        status, reason = ("ran", reason) if reason else ("reused", "its inputs are unchanged")
        say(f"{'':<10} ran in {seconds:.1f} s" if status == "ran" else f"{stage.name:<10} reused: {reason}")
        self.records[stage.name] = stored
        self.log[stage.name] = {"status": status, "seconds": round(seconds, 3), "reason": reason}

    def _recipe(self, stage: Stage) -> Recipe:
        return Recipe(
            method_version=stage.method_version,
            settings=flattened(stage.settings(self.config).model_dump(mode="json")),
            upstream={name: value for name, value in self.job().upstream.items() if name.startswith(stage.needs)},
        )

    def _why_stale(self, stage: Stage, recipe: Recipe, stored: Record | None) -> str | None:
        if stored is None:
            return "its stored result cannot be read" if self._path(stage.name).exists() else "it has no stored result"
        lost = [name for name in stored.files if not (self.folder / name).exists()]
        return recipe.difference(stored.recipe) or (f"{lost[0]} is missing" if lost else None)

    def _borrowed(self, stage: Stage, recipe: Recipe) -> Record | None:
        for folder in self.lenders:
            record = read_record(folder / self._path(stage.name).name)
            names = [Path(name).name for name in record.files] if record else []
            if record and not recipe.difference(record.recipe) and all((folder / name).exists() for name in names):
                for name in (*names, self._path(stage.name).name):
                    with replacing(self.folder / name) as path:
                        shutil.copyfile(folder / name, path)
                return record
        return None

    def job(self) -> Job:
        """With every current result."""
        digests = {
            f"{name}/{group}": value for name, each in self.records.items() for group, value in each.digests.items()
        }
        return Job(self.folder, digests, self.records, self.workers, self._kept)

    def _compute(self, stage: Stage, recipe: Recipe) -> Record:
        job = Job(self.folder, recipe.upstream, self.records, self.workers, self._kept)
        product = stage.compute(stage.settings(self.config), job)
        digests = {name: digest(dataset) for name, dataset in product.groups.items()}
        record = Record(recipe=recipe, digests=digests, files=list(product.files), notes=product.notes)
        for name, write in product.files.items():
            with replacing(self.folder / name) as path:
                write(path)
        write_stage(self._path(stage.name), product.groups, record)
        return record

    def _present(self) -> None:
        notes = merged_notes(self.records.values())
        if stale := [name for name in self.stages if name not in self.records and self._path(name).exists()]:
            notes.warnings.append(
                f"The files of {', '.join(stale)} in this folder are from earlier settings. A full run renews them."
            )
        if "response" in self.records:
            is_assessed = "fatigue" in self.records and self.records["fatigue"].digests
            derived = read_group(self._path("fatigue"), "derived") if is_assessed else None
            responses = all_responses(read_group(self._path("response"), "transfer"), derived)
            transfer_csv.write_transfer_csv(self.folder, higher_faces(responses))
        write_summary(self.folder, self.config.name, self.log, notes)

    def _path(self, stage: str) -> Path:
        return self.folder / f"{stage}.nc"
