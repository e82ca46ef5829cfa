"""The functions behind the package's public names."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr

from hullfatigue.cache.files import check_writable
from hullfatigue.cache.store import read_group, read_record
from hullfatigue.config.reader import load_config
from hullfatigue.config.ship import check_cuts
from hullfatigue.errors import InputError, suggestion
from hullfatigue.report.summary import read_summary
from hullfatigue.report.terminal import plain_console
from hullfatigue.runner import STAGES, Runner
from hullfatigue.stages.mesh import build_hull
from hullfatigue.workers import started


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
    name = source.path.stem if source.path else re.sub(r"[^\w-]+", "_", checked.name)
    folder = Path("results", name) if out is None else Path(out)
    with source.naming_errors():
        check_cuts(checked.cuts, build_hull(checked.hull).outline)
        check_writable(folder)
        with started(workers, plain_console(stderr=True, quiet=quiet)) as pool:
            Runner(checked, folder, pool).run(wanted, forced=only is not None)
    return open_results(folder)


def open_results(folder: str | PathLike[str]) -> Results:
    """The results that a run stored."""
    summary = read_summary(Path(folder))

    def dataset(stage: str, group: str) -> xr.Dataset | None:
        if stage not in summary["stages"]:
            return None
        path = Path(folder, f"{stage}.nc")
        record = read_record(path)
        if record is None:
            raise InputError("It is missing or damaged.", "Run the config again.", file=str(path))
        return read_group(path, group) if group in record.digests else None

    assessed = (dataset("fatigue", group) for group in ("damage", "short_term", "long_term", "sensitivity"))
    return Results(Path(folder), summary, dataset("response", "transfer"), *assessed)


def _wanted_stages(until: str | None, only: str | None) -> list[str]:
    names = list(STAGES)
    for flag, stage in (("--until", until), ("--only", only)):
        if stage is not None and stage not in names:
            raise InputError(f"There is no stage '{stage}'.", suggestion(stage, names), file=flag)
    if until and only:
        raise InputError("It cannot be combined with --until.", "Give one of them.", file="--only")
    return [only] if only else names[: names.index(until or names[-1]) + 1]
