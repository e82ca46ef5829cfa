"""Stage `report`: one page that presents the run, and its figures, tables and workbooks as files."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from pydantic import BaseModel, model_serializer

from hullfatigue.assess.close_up import ShipInWave
from hullfatigue.assess.governing import Governing, governing_hot_spot, governing_weld
from hullfatigue.assess.weld_damage import WeldStress
from hullfatigue.assess.weld_findings import worst_of_groups
from hullfatigue.assess.weld_loads import LoadedState
from hullfatigue.config.readings import readings_in
from hullfatigue.config.schema import Config
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.regions import Regions
from hullfatigue.ships.any_ship import ship_readings
from hullfatigue.stages import fatigue, structure, welds
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.storage.datasets import from_dataset
from hullfatigue.storage.files import file_digest, within
from hullfatigue.storage.mesh import stored_hot_spots, stored_regions
from hullfatigue.storage.netcdf import read_group, read_record
from hullfatigue.storage.record import Record, flattened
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
    from hullfatigue.report.page import run_document  # matplotlib is slow to import
    from hullfatigue.report.run import Run

    config, hull = keys.config, job.built.hull()
    stress = fatigue.weld_stress(fatigue.settings(config), job.upstream) if config.welds else None
    run = Run(
        config=config,
        hull=hull,
        groups=job.upstream,
        notes=merged_notes(job.records.values()),
        readings=ship_readings(config, hull),
        files={
            f"screening/{name}" if stage == "screening" else name: record.file_digests.get(name)
            for stage, record in job.records.items()
            for name in record.files
        },
        governing=_governing(config, job, stress),
        weld_curves=stress.rules.curves_in_use if stress else [],
        inputs_digest=inputs_digest(job.records),
    )
    document = run_document(run, _drawn_before(job.upstream.folder))
    tokens = xr.Dataset({"token": ("file", np.array([*document.tokens.values()]))}, {"file": list(document.tokens)})
    return Product({"figures": tokens}, files=document.writers("report.html"))


def inputs_digest(records: Mapping[str, Record]) -> str:
    """Of every key and file that the lives follow from."""
    given = {name: each.recipe.settings for name, each in records.items() if name not in ("advice", "report")}
    return hashlib.sha256(json.dumps(given, sort_keys=True).encode()).hexdigest()[:12]


def _governing(config: Config, job: Job, stress: WeldStress | None) -> list[Governing]:
    """The worst first: of the named hot spots, and of the worst welds of each kind and zone."""
    count, solve, found = max(config.report.sheets, 1), RegularWaves(config, job).solve, []
    if stress:
        worst = worst_of_groups(job.upstream.open("fatigue/welds"), count)
        found += [governing_weld(stress, worst.isel(weld=at), solve) for at in range(worst.sizes["weld"])]
    if "fatigue/damage" in job.upstream:
        named = fatigue.named_assessment(fatigue.settings(config), job.upstream)
        mesh = from_dataset(FEMesh, job.upstream.open("mesh/structure")) if config.has_structure else None
        spots, rows = stored_hot_spots(job.upstream), np.argsort(-named.lives()[0], kind="stable")[:count]
        found += [governing_hot_spot(named, row, mesh, spots, solve) for row in rows]
    return sorted((each for each in found if each.worked.damage), key=lambda each: -each.worked.damage)[:count]


@dataclass(frozen=True, eq=False)
class RegularWaves:
    """The ship in any one of them. Nothing is built until one is asked for."""

    config: Config
    job: Job

    def solve(self, wave: tuple[int, int, int, int], with_splash: bool) -> ShipInWave:
        """By the indices of a loading condition, a speed, a heading and a rising frequency."""
        keys, factorised = welds.settings(self.config), structure.factorised_model(self.job)
        states = [each for each in self._states if each.loading == wave[0]]
        grid = len(self.config.waves.speeds), len(self.config.waves.headings), -1
        case = np.arange(states[-1].cases.stop).reshape(grid)[wave[1:]]
        state = next(each for each in states if case < each.cases.stop)
        floating, own = state.floating, slice(case - state.cases.start, case - state.cases.start + 1)

        displacements = _parts(floating.displacements(factorised.solver, state.loads[own]))
        pressures = _parts(floating.shell_pressures(state.loads[own]).T)
        if with_splash and keys.splash_zone:
            splash = welds.ship_loads(keys, self.job, self._states).splash(state)
            added = _parts(splash.pressures @ splash.weights[:, own])
            displacements += floating.under_shell_pressures(factorised.solver, added)
            pressures += added
        return ShipInWave(factorised.model, self._regions, displacements, pressures)

    @cached_property
    def _states(self) -> list[LoadedState]:
        keys = welds.settings(self.config)
        return list(welds.loaded_states(self.job, keys.loading_conditions, keys.roll_damping, keys.structural_damping))

    @cached_property
    def _regions(self) -> Regions:
        return stored_regions(self.job.upstream, structure.factorised_model(self.job).model.mesh)


def _parts(column: Array) -> Array:
    return np.hstack([column.real, column.imag])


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
    10,
    settings,
    ("mesh/", "hydro/", "structure/", "response/", "welds/", "fatigue/", "advice/", "screening/"),
    compute,
    reads_notes=True,
)
