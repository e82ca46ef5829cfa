"""design.json: how far a design has come, and what it found."""

import json
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from hullfatigue.errors import InputError
from hullfatigue.storage.files import replacing
from hullfatigue.storage.netcdf import FORMAT_VERSION, check_format
from hullfatigue.storage.summary import as_json

FILE = "design.json"


class Progress(BaseModel):
    """All that a design needs to go on from its last step."""

    recipe: str  # a digest of the config that it started from
    steps: list[dict[str, Any]] = []  # the weight and the damage at each
    details: list[dict[str, Any]] | None = None  # the changes of shape that were tried; none until they have been
    taken: int = 0  # of the plans for steps of sizing
    repeats: int = 0  # further steps, by a plan that was taken again
    sizes: list[float] = []  # by part, after the last of those
    thicknesses: list[float] = []  # m: the few that were chosen
    start: dict[str, Any] = {}  # of the ship as it was
    outcome: dict[str, Any] | None = None  # of the search, once it has ended


def write_progress(folder: Path, progress: Progress, summary: dict[str, Any] | None = None) -> None:
    content = {"format_version": FORMAT_VERSION, **(summary or {}), "progress": progress.model_dump()}
    with replacing(folder / FILE) as path:
        path.write_text(as_json(content), "utf-8")


def read_progress(folder: Path, recipe: str) -> Progress:
    """A new one, unless that of the same config is there."""
    try:
        progress = Progress.model_validate(read_design(folder)["progress"])
    except (InputError, KeyError, ValidationError):
        return Progress(recipe=recipe)
    return progress if progress.recipe == recipe else Progress(recipe=recipe)


def read_design(folder: Path) -> dict[str, Any]:
    path = folder / FILE
    try:
        content = json.loads(path.read_text("utf-8"))
        stamp = int(content["format_version"])
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError("It is missing or damaged.", "Give the output folder of a design.", file=str(path)) from error
    check_format(stamp, path)
    return content
