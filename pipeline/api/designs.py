"""The public function that designs a structure."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from hullfatigue.api.runs import Results, open_results
from hullfatigue.config.reader import load_config
from hullfatigue.designs.base import prepared
from hullfatigue.designs.designer import CONFIG, RUN, design_in, divided
from hullfatigue.engine.folder import claimed
from hullfatigue.engine.workers import started
from hullfatigue.errors import InputError
from hullfatigue.report.terminal import plain_console, print_readings
from hullfatigue.ships.any_ship import checked_hull, ship_readings
from hullfatigue.storage.design import FILE, read_design


@dataclass(frozen=True)
class DesignResults:
    """What a design left in its folder."""

    folder: Path
    config: Path
    """design.yaml."""
    summary: dict[str, Any]
    """The content of design.json: `passes`, `before`, `after`, `steps`, `parts`, `unmet` and so on."""
    run: Results
    """Of the ordinary run that verified it."""


def design(
    config: str | PathLike[str] | Mapping[str, Any],
    *,
    out: str | PathLike[str] | None = None,
    overrides: Mapping[str, Any] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    quiet: bool = False,
) -> DesignResults:
    """Find the lightest structure in which every weld passes, write it as design.yaml, and verify it by a run.

    It goes on from where it stopped. The keywords are those of `run`. If nothing within the bounds passes, the
    summary says what could not be met.
    """
    checked, source = load_config(config, overrides)
    folder, console = source.results_folder(checked.name, out), plain_console(stderr=True, quiet=quiet)
    if source.path and source.path.resolve() == (folder / CONFIG).resolve():
        raise InputError("The new design.yaml would replace this config.", "Give another folder.", file="--out")
    with source.naming_errors():
        prepared(checked, source.data)
        print_readings(ship_readings(checked, checked_hull(checked)), console)
        divided(folder, checked)
        with started(workers, console, scheduler) as pool, claimed(folder, console), claimed(folder / RUN, console):
            design_in(folder, source.data, source.folder, pool)
    return open_design(folder)


def open_design(folder: str | PathLike[str]) -> DesignResults:
    """The results that a design stored."""
    summary = read_design(Path(folder))
    if "passes" not in summary:
        raise InputError("This design has not ended.", "Give the same command again.", file=str(Path(folder, FILE)))
    del summary["progress"]
    return DesignResults(Path(folder), Path(folder, CONFIG), summary, open_results(Path(folder, RUN)))
