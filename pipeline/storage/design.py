"""design.json: how far a design has come, and what it found."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from hullfatigue.storage.files import replacing
from hullfatigue.storage.summary import as_json, read_stamped, stamp

FILE = "design.json"
SIZING, MENDING = "sizing", "mending"  # the kinds of step that are numbered


class Progress(BaseModel):
    """All that a design needs to go on from its last step."""

    recipe: str  # a digest of the config that it started from
    steps: list[dict[str, Any]] = []  # the weight and the damage at each
    details: list[dict[str, Any]] | None = None  # the changes of shape that were tried; none until they have been
    taken: int = 0  # of the plans for steps of sizing
    repeats: int = 0  # further steps, by a plan that was taken again
    sizes: list[float] = []  # by part, after the last of those
    thinned: list[int] = []  # the parts that a mend has thinned
    restored: list[int] = []  # those of them that a later one made larger; they are not thinned again
    thicknesses: list[float] = []  # m: the few that were chosen
    all_payload: list[int] = []  # the loading conditions whose own payload was too little to make room
    start: dict[str, Any] = {}  # of the ship as it was
    outcome: dict[str, Any] | None = None  # of the search, once it has ended

    @property
    def numbered_steps(self) -> int:
        return sum(each["step"].startswith((SIZING, MENDING)) for each in self.steps)

    def note_mend(self, sizes: Sequence[float]) -> None:
        """So that two mends cannot go on undoing each other."""
        self.restored = sorted({*self.restored, *(at for at in self.thinned if sizes[at] > self.sizes[at])})
        self.thinned = sorted({*self.thinned, *(at for at, old in enumerate(self.sizes) if sizes[at] < old)})


def write_progress(folder: Path, progress: Progress, summary: dict[str, Any] | None = None) -> None:
    content = {**stamp(), **(summary or {}), "progress": progress.model_dump()}
    with replacing(folder / FILE) as path:
        path.write_text(as_json(content), "utf-8")


def read_progress(folder: Path, recipe: str) -> Progress:
    """A new one, unless that of the same config is there. A file that cannot be read is refused, and so not lost."""
    stored = read_design(folder).get("progress", {}) if (folder / FILE).exists() else {}
    return Progress.model_validate(stored) if stored.get("recipe") == recipe else Progress(recipe=recipe)


def read_design(folder: Path) -> dict[str, Any]:
    return read_stamped(folder / FILE, "design")
