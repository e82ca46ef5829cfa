"""Freeing the cache: the large arrays from which results can be made again."""

import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from rich.console import Console

from hullfatigue.engine.folder import claimed, is_ours
from hullfatigue.engine.unfinished import SUB_MODELS, UNFINISHED
from hullfatigue.errors import InputError
from hullfatigue.storage.netcdf import read_record
from hullfatigue.storage.outputs import OWN, remove_files, write_outputs

CACHED = ("mesh", "hydro", "structure", "welds")  # the stages whose arrays only later stages read


def clean(folder: Path, console: Console) -> int:
    """In a run's or a study's folder. Removes no file that is not one of those stages' own. Returns the bytes freed."""
    if not (folder.is_dir() and is_ours(folder)):
        raise InputError("No run has been made there.", "Give the folder of a run or a study.", file=str(folder))
    freed = 0
    with claimed(folder, console):
        for run in (folder, *folder.glob("variants/*"), *folder.glob("designed"), *folder.glob("variants/*/designed")):
            for place in (each for each in (run, run / "screening") if not each.is_symlink()):
                files = [path for stage in CACHED if read_record(path := place / f"{stage}.nc")]
                pieces = [*(place / UNFINISHED).glob("*/*"), *(place / SUB_MODELS).glob("*")]
                freed += sum(path.stat().st_size for path in (*files, *pieces))
                for path in files:
                    path.unlink()
                for each in (UNFINISHED, SUB_MODELS):
                    shutil.rmtree(place / each, ignore_errors=True)
    return freed


def remove_run(folder: Path, stages: Iterable[str]) -> None:
    """Within a folder of ours: all that those stages wrote there, and the folder too if nothing else is in it."""
    if folder.is_symlink() or not folder.is_dir():
        return
    for stage in stages:
        record = read_record(folder / f"{stage}.nc")
        write_outputs(folder, stage, {})
        remove_files(folder, [*(record.files if record else ()), f"{stage}.nc"])
    remove_files(folder, ["summary.json"])
    shutil.rmtree(folder / OWN, ignore_errors=True)
    with suppress(OSError):
        folder.rmdir()
