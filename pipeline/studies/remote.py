"""One variant as a task for a worker with a disk of its own. Files come and go as bytes."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from hullfatigue.config.schema import Config
from hullfatigue.engine.cache import store_product
from hullfatigue.engine.runner import STAGES
from hullfatigue.engine.runs import run_stages
from hullfatigue.engine.workers import started
from hullfatigue.report.terminal import plain_console
from hullfatigue.ships.any_ship import checked_hull, hull_files, with_files_at
from hullfatigue.storage.outputs import write_outputs
from hullfatigue.storage.record import Recipe
from hullfatigue.studies.measures import measured
from hullfatigue.studies.variants import PRESENTING

RESULT = "variant.nc"
_NOT_SENT = (".", "report.", "figures", "tables", "export")


@dataclass(frozen=True, eq=False, repr=False)
class Bundle:
    """Files by their place within a folder. The one that vouches for the rest comes last."""

    files: Mapping[str, bytes]

    @classmethod
    def of(cls, root: Path, paths: Iterable[Path]) -> "Bundle":
        ordered = sorted(paths, key=lambda path: (path.name == RESULT, path.suffix == ".nc", path))
        return cls({path.relative_to(root).as_posix(): path.read_bytes() for path in ordered})

    @classmethod
    def of_run(cls, folder: Path) -> "Bundle":
        paths = (path for path in folder.rglob("*") if path.is_file())
        return cls.of(folder, (path for path in paths if not path.relative_to(folder).as_posix().startswith(_NOT_SENT)))

    def unpack(self, folder: Path) -> Path:
        writers = {name: partial(Path.write_bytes, data=data) for name, data in self.files.items()}
        write_outputs(folder, "bundle", writers)
        return folder


def hull_bundle(config: Config) -> tuple[Config, Bundle]:
    """The hull's files, and the config with their names in the bundle as its paths."""
    paths = [path.resolve() for path in hull_files(config.hull)]
    root = Path(os.path.commonpath([path.parent for path in paths])) if paths else Path()
    hull = with_files_at(config.hull, lambda path: path.resolve().relative_to(root).as_posix())
    return config.model_copy(update={"hull": hull}), Bundle.of(root, paths)


def run_variant(config: Config, recipe: Recipe, hull: Bundle, *cache_sources: Bundle) -> Bundle:
    with tempfile.TemporaryDirectory(prefix="hullfatigue-") as name, started(1, plain_console(quiet=True)) as workers:
        inputs, folder = hull.unpack(Path(name, "hull")), Path(name, "run")
        config = config.model_copy(update={"hull": with_files_at(config.hull, lambda path: inputs / path)})
        sources = [each.unpack(Path(name, str(index))) for index, each in enumerate(cache_sources)]
        wanted = [stage for stage in STAGES if stage not in PRESENTING]
        runner = run_stages(config, checked_hull(config), folder, workers, wanted, cache_sources=sources)
        store_product(folder / RESULT, measured(runner.config, runner.job()), recipe)
        return Bundle.of_run(folder)
