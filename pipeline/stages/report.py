"""Stage `report`: one page that presents the run, and its figures and tables as files."""

from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from pydantic import BaseModel, model_serializer

from hullfatigue.config.readings import readings_in
from hullfatigue.config.schema import Config
from hullfatigue.ships.any_ship import ship_readings
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.storage.files import file_digest, within
from hullfatigue.storage.netcdf import read_group, read_record
from hullfatigue.storage.record import flattened
from hullfatigue.storage.summary import merged_notes


class Settings(BaseModel):
    config: Config
    given: list[str]  # the keys that the user stated, which the report tells from defaults
    readings: list[str]

    @model_serializer
    def _by_config_key(self) -> dict[str, Any]:
        """So that the log names a changed key as the user knows it."""
        return self.config.model_dump(mode="json") | {"the keys given": self.given, "a file": self.readings}


def settings(config: Config) -> Settings:
    given = sorted(flattened(config.model_dump(mode="json", exclude_unset=True)))
    return Settings.model_construct(config=config, given=given, readings=readings_in(config))


def compute(keys: Settings, job: Job) -> Product:
    from hullfatigue.report.page import Run, run_document  # matplotlib is slow to import

    files = {
        f"screening/{name}" if stage == "screening" else name: record.file_digests.get(name)
        for stage, record in job.records.items()
        for name in record.files
    }
    folder = job.upstream.folder
    readings = ship_readings(keys.config, job.built.hull())
    run = Run(
        keys.config,
        merged_notes(job.records.values()),
        readings,
        folder,
        job.upstream.digests,
        files,
        job.upstream.open,
    )
    document = run_document(run, _drawn_before(folder))
    tokens = xr.Dataset({"token": ("file", np.array([*document.tokens.values()]))}, {"file": list(document.tokens)})
    return Product({"figures": tokens}, files=document.writers("report.html"))


def _drawn_before(folder: Path) -> dict[str, bytes]:
    """The last report's figures, by the token of their data, if their files are as it left them."""
    record = read_record(folder / "report.nc")
    if not (record and record.recipe.method_version == STAGE.method_version and "figures" in record.digests):
        return {}
    tokens = read_group(folder / "report.nc", "figures").token.to_series()
    paths = {token: (within(folder, name), record.file_digests[name]) for name, token in tokens.items()}
    return {token: path.read_bytes() for token, (path, digest) in paths.items() if file_digest(path) == digest}


STAGE = Stage(
    "report",
    9,
    settings,
    ("mesh/", "hydro/", "structure/", "response/", "fatigue/", "advice/", "screening/"),
    compute,
    reads_notes=True,
)
