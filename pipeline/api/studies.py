"""The public functions of studies."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
import xarray as xr
from rich.console import Console

from hullfatigue.config.faults import validated
from hullfatigue.config.reader import read_source
from hullfatigue.config.readings import readings_in
from hullfatigue.config.schema import Config
from hullfatigue.config.study import Objectives, Study
from hullfatigue.designs.base import prepared
from hullfatigue.engine.cache import stored_result
from hullfatigue.engine.folder import claimed
from hullfatigue.engine.resources import machine_memory
from hullfatigue.engine.workers import started, worker_count
from hullfatigue.errors import InputError
from hullfatigue.meshes.errors import listed
from hullfatigue.report.terminal import plain_console, print_readings
from hullfatigue.ships.any_ship import checked_hull, ship_readings
from hullfatigue.storage.files import write_files
from hullfatigue.storage.netcdf import read_root, write_netcdf
from hullfatigue.storage.outputs import write_outputs
from hullfatigue.storage.study import as_table
from hullfatigue.storage.tables import write_csv
from hullfatigue.studies.designs import designed
from hullfatigue.studies.displacement import displacements
from hullfatigue.studies.measures import columns
from hullfatigue.studies.outcome import gathered, objectives
from hullfatigue.studies.remote import RESULT
from hullfatigue.studies.variants import Variant, variants_of

if TYPE_CHECKING:
    from hullfatigue.studies.dispatch import Dispatch

VARIANTS = "variants"


@dataclass(frozen=True)
class StudyResults:
    """What a study left in its folder."""

    folder: Path
    table: pd.DataFrame
    """A row for each variant, as in study.csv."""
    data: xr.Dataset
    """The content of study.nc: the same, and `rms` by variant, response and heading."""


def study(
    file: str | PathLike[str] | Mapping[str, Any],
    *,
    out: str | PathLike[str] | None = None,
    overrides: Mapping[str, Any] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    quiet: bool = False,
) -> StudyResults:
    """Run the variants of a study that have no current result, and compare them all.

    `overrides` has dotted keys of the base config. The other keywords are those of `run`. A variant that fails is
    recorded; InputError is raised for bad input, or if every variant fails.
    """
    source, console = read_source(file), plain_console(stderr=True, quiet=quiet)
    with source.naming_errors():
        keys = validated(Study, source.data, source.folder)
    base = read_source(keys.base, keys.set | dict(overrides or {}))
    with base.naming_errors():
        config = validated(Config, base.data, base.folder)
        held = displacements(config, checked_hull(config)) if keys.hold_displacement else ()
    readings = _base_readings(config)
    print_readings(readings, console)
    with source.naming_errors():
        variants = variants_of(keys, base, held)
        numbers = [key for each in variants for key, value in each.values.items() if not isinstance(value, str)]
        measures = [name for each in variants for name in columns(each.config or config)]
        if keys.design:
            with base.naming_errors():
                measures += columns(validated(Config, prepared(config, base.data)[0], base.folder))
        goals = keys.objectives or (Objectives(minimise=("steel_t",)) if keys.design else None)
        signs = objectives(goals, list(dict.fromkeys([*measures, *numbers])))
    folder, count = source.results_folder(keys.name, out), worker_count(workers)
    with claimed(folder, console):
        faults = _run(variants, folder / VARIANTS, count, scheduler, console)
        _present(folder, gathered(folder / VARIANTS, variants, faults, signs), keys, config, readings)
        _note_earlier_variants(folder / VARIANTS, {each.name for each in variants} - faults.keys(), console)
        if len(faults) == len(variants):
            cause = f"Every variant failed. The first: {faults[variants[0].name]}"
            raise InputError(cause, f"{folder / 'study.csv'} has each reason.", file=str(source.path or "study"))
        return open_study(folder)


def open_study(folder: str | PathLike[str]) -> StudyResults:
    """The results that a study stored."""
    data = read_root(Path(folder, "study.nc"))
    if data is None:
        raise InputError("It is missing or damaged.", "Run the study again.", file=str(Path(folder, "study.nc")))
    return StudyResults(Path(folder), as_table(data), data)


def _base_readings(config: Config) -> list[str]:
    """Each variant's summary has its own. The base's hull need not be sound, since every variant may change it."""
    try:
        return ship_readings(config, checked_hull(config))
    except InputError:
        return readings_in(config)


def _run(
    variants: Sequence[Variant], folder: Path, count: int, scheduler: str | None, console: Console
) -> dict[str, str]:
    """The reasons of those that fail, by name."""
    faults, done, wanted = {}, list[Variant](), list[Variant]()
    for each in variants:
        try:
            if not each.config:
                faults[each.name] = each.fault
            elif stored_result(folder / each.name / RESULT, each.recipe).why_stale:
                wanted.append(each)
            else:
                done.append(each)
        except InputError as error:  # such as a hull file that is not there
            faults[each.name] = str(error)
    console.print(f"{len(variants)} variants: {len(done)} reused, {len(faults)} not valid and {len(wanted)} to run")
    if not wanted:
        return faults
    with ExitStack() as stack:
        if wanted[0].designed_from:
            ended = designed(wanted, folder, stack.enter_context(started(count, console, scheduler)))
        else:
            ended = _dispatch(folder, min(count, len(wanted)), scheduler, console, stack).run(wanted, done)
        for number, (variant, fault) in enumerate(ended, 1):
            faults |= {variant.name: fault} if fault else {}
            console.print(f"{number}/{len(wanted)} {variant.name}: {f'failed. {fault}' if fault else 'ok'}")
    return faults


def _dispatch(folder: Path, count: int, scheduler: str | None, console: Console, stack: ExitStack) -> "Dispatch":
    from hullfatigue.engine import cluster  # distributed is slow to import
    from hullfatigue.studies.dispatch import Dispatch

    if scheduler is None:
        return Dispatch(folder, lambda: stack.enter_context(cluster.local(count)), machine_memory(), console)
    connection = stack.enter_context(cluster.connected(scheduler, console))
    return Dispatch(folder, lambda: connection, float("inf"), console)


def _note_earlier_variants(folder: Path, current: Collection[str], console: Console) -> None:
    """They took long to run, and a later study may want them again, so they are kept."""
    if earlier := sorted(path.name for path in folder.glob("*") if path.is_dir() and path.name not in current):
        console.print(f"In {folder}, these are from earlier settings and no part of this study: {listed(earlier)}.")


def _present(folder: Path, data: xr.Dataset, keys: Study, base: Config, readings: Sequence[str]) -> None:
    from hullfatigue.report.study_page import study_document  # matplotlib is slow to import

    write_netcdf(folder / "study.nc", data, {})
    write_files(folder, {"study.csv": lambda path: write_csv(path, as_table(data))})
    write_outputs(folder, "study", study_document(data, keys, base, readings).writers("report.html"))
