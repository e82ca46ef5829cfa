"""The public functions that run a config, and open its results."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr

from hullfatigue.api.exports import check_exports, write_exports
from hullfatigue.config.faults import validated
from hullfatigue.config.reader import Source, load_config
from hullfatigue.config.schema import Config
from hullfatigue.config.standalone import ExportKeys
from hullfatigue.engine.folder import claimed
from hullfatigue.engine.runner import SCREENING_FOLDER, STAGES, Runner
from hullfatigue.engine.runs import run_stages
from hullfatigue.engine.workers import started
from hullfatigue.errors import InputError, suggestion
from hullfatigue.report.terminal import plain_console, print_readings
from hullfatigue.ships.any_ship import checked_hull, ship_readings
from hullfatigue.storage.files import check_writable
from hullfatigue.storage.netcdf import read_group, read_record
from hullfatigue.storage.summary import read_summary


@dataclass(frozen=True)
class Results:
    """What a run left in its folder. A dataset is None if its stage is not current, or had nothing to do."""

    folder: Path
    summary: dict[str, Any]
    """The content of summary.json."""
    transfer: xr.Dataset | None
    """The RAOs `motions` and `cut_loads`, and `stress`: complex, by loading, speed, heading and omega."""
    fatigue: xr.Dataset | None
    """`damage` and `life_years` by hot spot, and `damage_parts` by loading, speed, heading and sea state."""
    short_term: xr.Dataset | None = None
    """`rms`, `significant`, `maximum`, `exceedance` and slamming, by sea state, loading, speed and heading."""
    long_term: xr.Dataset | None = None
    """Each response's `value` and design wave."""
    sensitivity: xr.Dataset | None = None
    """`damage` and `life_years` for each combination."""
    screening: xr.Dataset | None = None
    """The worst places of the coarse model, by rank."""
    springing: xr.Dataset | None = None
    """Each hot spot's `stress` by `curve`: a to d, as in docs/springing.md."""
    welds: xr.Dataset | None = None
    """With `welds: all`, each `weld`'s `damage`, `life_years` and the other columns of welds.csv, the worst first."""
    cracking: xr.Dataset | None = None
    """The `probability` of a crack by `weld` and `year`, each one's `inspect_by_years`, and the `expected_cracks`."""


def run(
    config: str | PathLike[str] | Mapping[str, Any],
    *,
    out: str | PathLike[str] | None = None,
    until: str | None = None,
    only: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    quiet: bool = False,
) -> Results:
    """Take a config, as a file or a mapping, through the stages, reusing those that are current.

    `out` is by default results/<the file's name>. `until` stops after a stage; `only` reruns one stage on
    the stored results before it. `overrides` has dotted keys, such as "fatigue.design_life_years".
    `scheduler` is the address of a dask cluster for the flow and the welds.
    Progress goes to stderr unless `quiet`. Raises InputError for bad input.
    """
    wanted = _wanted_stages(until, only)
    checked, source = load_config(config, overrides)
    folder = source.results_folder(checked.name, out)
    if wanted[-1] in ("welds", "advice"):
        _check_welds(checked, source)
    with _working(checked, source, folder, workers, scheduler, quiet) as run_in_folder:
        run_in_folder(wanted, forced=only is not None)
        return open_results(folder)


def export(
    config: str | PathLike[str] | Mapping[str, Any],
    *,
    cases: Sequence[Mapping[str, Any] | str] = (),
    design_waves: Sequence[str] = (),
    loading: str | None = None,
    to: str | PathLike[str] | None = None,
    out: str | PathLike[str] | None = None,
    overrides: Mapping[str, Any] | None = None,
    workers: int | None = None,
    quiet: bool = False,
) -> list[Path]:
    """Write the model and balanced loads for Nastran and CalculiX, by default to export/ in the run's folder.

    A case has a `heading` and an `omega`, and perhaps a `speed`, a `loading` and an `amplitude`. A design wave
    is named by its response. The other keywords are those of `run`. Returns the files.
    """
    checked, source = load_config(config, overrides)
    keys = validated(ExportKeys, {"cases": cases, "design_waves": design_waves, "loading": loading})
    folder = source.results_folder(checked.name, out)
    target = folder / "export" if to is None else Path(to)
    last = "fatigue" if keys.design_waves else "structure" if keys.cases else "mesh"
    with source.naming_errors():
        check_exports(checked, keys)
    check_writable(target)
    if source.path and source.path.resolve() == (target / "ship.yaml").resolve() and checked.structure:
        raise InputError("The exported ship.yaml would replace this config.", "Give another folder.", file="--to")
    with _working(checked, source, folder, workers, None, quiet) as run_in_folder:
        runner = run_in_folder(_wanted_stages(last, None))
        return write_exports(runner.config, source.data, keys, runner.job(), target)


def weld(
    config: str | PathLike[str] | Mapping[str, Any],
    name: str,
    *,
    to: str | PathLike[str] | None = None,
    out: str | PathLike[str] | None = None,
    overrides: Mapping[str, Any] | None = None,
    workers: int | None = None,
    quiet: bool = False,
) -> list[Path]:
    """Write one weld's picture, readings, mesh and transfer function, by default to welds/ in the run's folder.

    `name` is as in welds.csv. The other keywords are those of `run`. Returns the files.
    """
    from hullfatigue.api.one_weld import write_weld  # matplotlib is slow to import

    checked, source = load_config(config, overrides)
    folder = source.results_folder(checked.name, out)
    target = folder / "welds" if to is None else Path(to)
    _check_welds(checked, source)
    check_writable(target)
    with _working(checked, source, folder, workers, None, quiet) as run_in_folder:
        runner = run_in_folder(_wanted_stages("fatigue", None))
        return write_weld(runner.config, name, runner.job(), target)


def _check_welds(config: Config, source: Source) -> None:
    with source.naming_errors():
        if not config.welds:
            raise InputError("Only its hot spots are assessed.", "Give `welds: all`.", ("welds",))


@contextmanager
def _working(
    config: Config, source: Source, folder: Path, count: int | None, scheduler: str | None, quiet: bool
) -> Iterator[Callable[..., Runner]]:
    """Alone in the folder, which is not touched until the hull is known to be sound."""
    console = plain_console(stderr=True, quiet=quiet)
    with source.naming_errors():
        hull = checked_hull(config)
        print_readings(ship_readings(config, hull), console)
        with started(count, console, scheduler) as workers, claimed(folder, console):
            yield partial(run_stages, config, hull, folder, workers)


def open_results(folder: str | PathLike[str]) -> Results:
    """The results that a run stored."""
    summary = read_summary(Path(folder))

    def dataset(stage: str, group: str) -> xr.Dataset | None:
        if stage not in summary["stages"]:
            return None
        path = Path(folder, SCREENING_FOLDER if stage == "screening" else "", f"{stage}.nc")
        record = read_record(path)
        if record is None:
            raise InputError("It is missing or damaged.", "Run the config again.", file=str(path))
        return read_group(path, group) if group in record.digests else None

    return Results(
        folder=Path(folder),
        summary=summary,
        transfer=dataset("response", "transfer"),
        fatigue=dataset("fatigue", "damage"),
        short_term=dataset("fatigue", "short_term"),
        long_term=dataset("fatigue", "long_term"),
        sensitivity=dataset("fatigue", "sensitivity"),
        screening=dataset("screening", "screening"),
        springing=dataset("fatigue", "springing"),
        welds=dataset("fatigue", "welds"),
        cracking=dataset("fatigue", "cracking"),
    )


def _wanted_stages(until: str | None, only: str | None) -> list[str]:
    names = list(STAGES)
    for flag, stage in (("--until", until), ("--only", only)):
        if stage is not None and stage not in names:
            raise InputError(f"There is no stage '{stage}'.", suggestion(stage, names), file=flag)
    if until and only:
        raise InputError("It cannot be combined with --until.", "Give one of them.", file="--only")
    return [only] if only else names[: names.index(until or names[-1]) + 1]
