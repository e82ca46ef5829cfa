"""What a stage is, what it is handed, and what it hands back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

import xarray as xr
from pydantic import BaseModel

from hullfatigue.assess.found_welds import FoundWelds
from hullfatigue.assess.sub_models import Kept
from hullfatigue.config.schema import Config
from hullfatigue.loads.condition import State
from hullfatigue.loads.floating_structure import FloatingStructure
from hullfatigue.loads.influences import Factorised
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.ships.any_ship import AnyShip
from hullfatigue.ships.running import Attitudes
from hullfatigue.storage.groups import StoredGroups
from hullfatigue.storage.record import Notes, Recipe, Record, flattened

Writers = Mapping[str, Callable[[Path], object]]


@dataclass(frozen=True)
class Product:
    """What a stage makes: datasets by group, notes, and other files by name with their writers."""

    groups: Mapping[str, xr.Dataset] = field(default_factory=dict)
    notes: Notes = field(default_factory=Notes)
    files: Writers = field(default_factory=dict)

    def __or__(self, other: "Product") -> "Product":
        return Product({**self.groups, **other.groups}, self.notes | other.notes, {**self.files, **other.files})


class Workers(Protocol):
    """Where tasks run. See engine/workers.py."""

    @property
    def count(self) -> int: ...

    @property
    def is_remote(self) -> bool: ...

    def say(self, text: str) -> None: ...

    def in_threads(self, label: str, tasks: Sequence[Callable[[], Any]]) -> Sequence[Any]: ...

    def spread(
        self,
        label: str,
        function: Callable[[Any], Any],
        items: Sequence[Any],
        done: Callable[[int, Any], object],
        memory: float,
        locks: bool,
    ) -> None: ...


@dataclass
class Built:
    """What is slow to build, and so stays in memory between the stages of one run."""

    hull: Callable[[], AnyShip]
    floating: dict[State, FloatingStructure] | None = None  # with their pressure maps
    factorised: Factorised | None = None
    welds: FoundWelds | None = None
    attitudes: dict[tuple[Waterline, ...], Attitudes] = field(default_factory=dict)  # a design's steps share these


@dataclass(frozen=True)
class Job:
    """A stage's view of the run. It can open only the upstream groups that the stage declares."""

    upstream: StoredGroups
    records: Mapping[str, Record]
    workers: Workers
    checkpoints: Kept  # pieces of the stage's work, until it is done
    sub_models: Kept  # by their content, from run to run
    built: Built


@dataclass(frozen=True)
class Stage:
    name: str
    method_version: int  # raise it whenever the same inputs would give another result
    settings: Callable[[Config], BaseModel]
    needs: tuple[str, ...]  # "<stage>/<start of a group's name>"
    compute: Callable[[Any, Job], Product]
    reads_notes: bool = False  # whether it presents the facts, warnings and files of the stages before it

    def recipe(self, config: Config, digests: Mapping[str, str]) -> Recipe:
        """`digests` are those of all current groups."""
        return Recipe(
            method_version=self.method_version,
            settings=flattened(self.settings(config).model_dump(mode="json")),
            upstream={name: value for name, value in digests.items() if name.startswith(self.needs)},
        )
