"""summary.json: the stages' notes in one document."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from hullfatigue.errors import InputError
from hullfatigue.storage.files import replacing
from hullfatigue.storage.netcdf import FORMAT_VERSION, check_format
from hullfatigue.storage.record import Notes, Record

FILE = "summary.json"


def merged_notes(records: Iterable[Record]) -> Notes:
    """The notes of all stages. A failed check is a warning too."""
    notes = Notes()
    for record in records:
        notes |= record.notes
    notes.warnings[:0] = [
        f"The check '{name}' failed, with {check.value:.2%} against a limit of {check.limit:.2%}. {check.description}. "
        "Do not rely on these results; try smaller panels and elements."
        for name, check in notes.checks.items()
        if not check.passed
    ]
    return notes


def passes(notes: Notes) -> bool | None:
    """Whether all that was assessed passes, with sound checks and curves. None if nothing was assessed."""
    spots, welds = notes.facts.get("hot_spots", {}), notes.facts.get("welds", {})
    if not (spots or "count" in welds):
        return None
    is_sound = all(check.passed for check in notes.checks.values()) and not notes.facts["verdict"]["faults"]
    has_bad_welds = welds.get("failing") or welds.get("not_assessed")
    return is_sound and all(spot["passes"] for spot in spots.values()) and not has_bad_welds


def stamp() -> dict[str, Any]:
    """The keys by which a stored document is known to be ours, and its format."""
    return {"format_version": FORMAT_VERSION, "hullfatigue": version("hullfatigue")}


def write_summary(
    folder: Path, name: str, stages: Mapping[str, Mapping[str, Any]], notes: Notes, readings: Sequence[str]
) -> None:
    summary = {
        **stamp(),
        "name": name,
        "passes": passes(notes),
        "stages": stages,
        **{"model": {}, "hot_spots": {}} | notes.facts,
        **({"modes": next(iter(modes.values()))} if (modes := notes.facts.get("springing", {}).get("modes")) else {}),
        "readings": list(readings),
        **notes.model_dump(include={"checks", "warnings"}),
    }
    with replacing(folder / FILE) as path:
        path.write_text(as_json(summary), "utf-8")


def as_json(summary: Mapping[str, Any], ascii_only: bool = False) -> str:
    return json.dumps(_finite(summary), indent=2, ensure_ascii=ascii_only, allow_nan=False) + "\n"


def read_summary(folder: Path) -> dict[str, Any]:
    return read_stamped(folder / FILE, "run")


def read_stamped(path: Path, kind: str) -> dict[str, Any]:
    """The summary of a run or of a design, unless a later release wrote it."""
    try:
        summary = json.loads(path.read_text("utf-8"))
        stamp = int(summary["format_version"])
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(
            f"It is missing or is not the summary of a {kind} ({error}).",
            f"Give a {kind}'s output folder.",
            file=str(path),
        ) from error
    check_format(stamp, path)
    return summary


def _finite(value: Any) -> Any:
    """JSON has no infinity: the life of a hot spot with no damage is null."""
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and math.isinf(value) else value
