"""The functions behind the package's public names."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr

from hullfatigue.cache.files import check_writable
from hullfatigue.cache.store import read_group, read_record
from hullfatigue.config.faults import validated
from hullfatigue.config.reader import Source, load_config
from hullfatigue.config.schema import Config
from hullfatigue.config.standalone import ExportKeys
from hullfatigue.errors import InputError, suggestion
from hullfatigue.exports import check_exports, write_exports
from hullfatigue.report.summary import read_summary
from hullfatigue.report.terminal import plain_console
from hullfatigue.runner import STAGES, Runner, stages_for
from hullfatigue.screening import SCREENING_FOLDER, screen, with_automatic_hot_spots
from hullfatigue.ships.parametric import check_cuts
from hullfatigue.stages.mesh import build_hull
from hullfatigue.workers import Workers, started


@dataclass(frozen=True)
class Results:
    """What a run left in its folder. A dataset is None if its stage is not current, or had nothing to do."""

    folder: Path
    summary: dict[str, Any]
    """The content of summary.json."""
    transfer: xr.Dataset | None
    """`motions`, `cut_loads` and `stress`: complex, by loading, speed, heading and omega."""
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


def run(
    config: str | PathLike[str] | Mapping[str, Any],
    *,
    out: str | PathLike[str] | None = None,
    until: str | None = None,
    only: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    workers: int | None = None,
    quiet: bool = False,
) -> Results:
    """Take a config, as a file or a mapping, through the stages, reusing those that are current.

    `out` is by default results/<the file's name>. `until` stops after a stage; `only` reruns one stage on
    the stored results before it. `overrides` has dotted keys, such as "fatigue.design_life_years".
    Progress goes to stderr unless `quiet`. Raises InputError for bad input.
    """
    wanted = _wanted_stages(until, only)
    checked, source = load_config(config, overrides)
    folder = _folder(checked, source, out)
    with source.naming_errors(), started(workers, plain_console(stderr=True, quiet=quiet)) as pool:
        _run(checked, folder, pool, wanted, forced=only is not None)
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
    folder = _folder(checked, source, out)
    target = folder / "export" if to is None else Path(to)
    last = "fatigue" if keys.design_waves else "structure" if keys.cases else "mesh"
    with source.naming_errors(), started(workers, plain_console(stderr=True, quiet=quiet)) as pool:
        check_exports(checked, keys)
        check_writable(target)
        runner = _run(checked, folder, pool, _wanted_stages(last, None))
        return write_exports(runner.config, source.data, keys, runner.job(), target)


def _folder(config: Config, source: Source, out: str | PathLike[str] | None) -> Path:
    name = source.path.stem if source.path else re.sub(r"[^\w-]+", "_", config.name)
    return Path("results", name) if out is None else Path(out)


def _run(config: Config, folder: Path, workers: Workers, wanted: list[str], forced: bool = False) -> Runner:
    check_cuts(config.cuts, build_hull(config.hull, config.structure is not None).outline)
    check_writable(folder)
    runner = Runner(config, folder, workers, stages_for(config), (folder / SCREENING_FOLDER,))
    if config.springing and not forced and "hydro" in wanted:
        wanted = [*wanted, "structure"]
    if config.screening and (config.screening.refine or {"fatigue", "report"} & set(wanted)):
        runner.records["screening"], runner.log["screening"] = screen(config, folder, workers)
        runner.config = with_automatic_hot_spots(config, runner.records["screening"])
    runner.run(wanted, forced)
    return runner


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

    assessed = {group: dataset("fatigue", group) for group in ("short_term", "long_term", "sensitivity", "springing")}
    found = dataset("response", "transfer"), dataset("fatigue", "damage")
    return Results(Path(folder), summary, *found, **assessed, screening=dataset("screening", "screening"))


def _wanted_stages(until: str | None, only: str | None) -> list[str]:
    names = list(STAGES)
    for flag, stage in (("--until", until), ("--only", only)):
        if stage is not None and stage not in names:
            raise InputError(f"There is no stage '{stage}'.", suggestion(stage, names), file=flag)
    if until and only:
        raise InputError("It cannot be combined with --until.", "Give one of them.", file="--only")
    return [only] if only else names[: names.index(until or names[-1]) + 1]
