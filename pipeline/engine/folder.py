"""An output folder: whose it is, and one run in it at a time."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout
from rich.console import Console

from hullfatigue.errors import InputError
from hullfatigue.storage.files import check_writable
from hullfatigue.storage.outputs import OWN

_WRITTEN = re.compile(
    r"(summary|study|design)\.json|(report|design)\.html|design\.yaml|figures|tables|variants|screening|welds"
    r"|designed|designed_model|workbooks|(cracking|inspection)\.csv"
    r"|(mesh|hydro|structure|response|welds|fatigue|advice|report|study)\.nc"
    r"|(structure|panels|free_surface|steady_wave|pressure|stress|modes|weld_damage)\.vtu"
    r"|(transfer_functions|damage|sensitivity|springing|long_term|short_term|exceedance|slamming|study|welds)\.csv",
    re.IGNORECASE,
)
_HALF_WRITTEN = re.compile(r"\.\d+\..+\.(nc|vtu|csv|json|html|svg|png|xlsx)")


def is_ours(folder: Path) -> bool:
    """Releases before the mark left a summary that names us."""
    return (folder / OWN).is_dir() or any(map(_names_us, folder.glob("*.json")))


def _names_us(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return {"format_version", "hullfatigue"} <= set(json.loads(file.read(50_000_000)))
    except (OSError, ValueError, TypeError, RecursionError):
        return False


def check_ours_or_free(folder: Path) -> None:
    """That nothing of anyone else's would be written over."""
    check_writable(folder)
    if (taken := _written(folder)) and not is_ours(folder):
        raise InputError(
            f"It holds {taken[0]}, which hullfatigue did not make and would write over.",
            "Give another folder with --out.",
            file=str(folder),
        )


@contextmanager
def claimed(folder: Path, console: Console) -> Iterator[None]:
    """Wait for any other run in the folder. The system frees the lock of one that was killed."""
    check_ours_or_free(folder)
    made = [path for path in (folder / OWN, folder, *folder.parents) if not path.exists()]
    (folder / OWN).mkdir(parents=True, exist_ok=True)
    try:
        with _locked(folder, console):
            for path in () if made else (*folder.glob(".*"), *folder.glob("*/.*")):
                if _HALF_WRITTEN.fullmatch(path.name):
                    path.unlink(missing_ok=True)
            yield
    except InputError:
        if made and not _written(folder):  # bad input leaves no trace
            with suppress(OSError):
                (folder / OWN / "lock").unlink(missing_ok=True)
                for path in made:
                    path.rmdir()
        raise


@contextmanager
def _locked(folder: Path, console: Console) -> Iterator[None]:
    lock = FileLock(folder / OWN / "lock")
    try:
        held = lock.acquire(blocking=False)
    except Timeout:
        console.print(f"Waiting for another run in {folder}")
        held = lock.acquire()
    with held:
        yield


def _written(folder: Path) -> list[str]:
    return sorted(path.name for path in folder.glob("*") if _WRITTEN.fullmatch(path.name))
