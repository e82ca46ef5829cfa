"""Stage `hydro`: diffraction and radiation pressures, for each waterline and speed. Mass plays no part."""

from functools import partial

import numpy as np
import xarray as xr
from pydantic import BaseModel

from hullfatigue.cache.datasets import from_dataset, variable
from hullfatigue.cache.record import Notes
from hullfatigue.config.hull import Water
from hullfatigue.config.schema import Config
from hullfatigue.hydro.kernel import green_function
from hullfatigue.hydro.modes import rigid_body_modes
from hullfatigue.hydro.motions import ORIGIN, high_frequency_added_mass
from hullfatigue.hydro.pulsating import resolved_frequency
from hullfatigue.hydro.sweep import Pressures, wave_pressures
from hullfatigue.hydro.waves import Waves
from hullfatigue.meshes.panels import PanelMesh
from hullfatigue.stages.base import Job, Product, Stage


class WaveKeys(BaseModel):
    frequencies: tuple[float, ...]
    headings: tuple[float, ...]
    speeds: tuple[float, ...]


class Settings(BaseModel):
    water: Water
    waves: WaveKeys
    multihull: bool


def settings(config: Config) -> Settings:
    waves = WaveKeys.model_validate(config.waves, from_attributes=True)
    return Settings(water=config.water, waves=waves, multihull=config.hull.side_hulls is not None)


def compute(keys: Settings, job: Job) -> Product:
    green_function()  # tabulated here first, so that the workers do not each do it
    omega, headings, density = (
        np.array(keys.waves.frequencies),
        np.array(keys.waves.headings),
        keys.water.density,
    )
    groups = {}
    for index in range(job.count("mesh/panels")):
        panels = from_dataset(PanelMesh, job.open(f"mesh/panels_{index}"))
        modes = rigid_body_modes(panels, ORIGIN)
        added_mass = variable("force motion", high_frequency_added_mass(panels, density), "kg, kg m, kg m2")
        for number, speed in enumerate(keys.waves.speeds):
            run = partial(job.workers.in_processes, f"frequencies at {speed:.1f} m/s")
            pressures = wave_pressures(panels, modes, Waves.grid(omega, headings, speed), density, run)
            groups[f"flow_{index}_{number}"] = _to_dataset(pressures).assign(added_mass=added_mass)
    warnings = []
    if keys.multihull and max(keys.waves.speeds) > 0:
        warnings.append(
            "At speed, the pulsating-source model traps waves between the hulls that the ship would leave behind. "
            "Cross-deck loads, and damage with their cube, may be far too high."
        )
    return Product(groups, Notes(warnings=warnings))


def _to_dataset(pressures: Pressures) -> xr.Dataset:
    waves = pressures.waves
    resolved = np.maximum(waves.omega, np.abs(waves.encounter_frequency)) < resolved_frequency(pressures.panels)
    return xr.Dataset({
        "omega": variable("case", waves.omega, "rad/s"),
        "heading": variable("case", waves.heading, "degree"),
        "speed": variable("", waves.speed, "m/s"),
        "density": variable("", pressures.density, "kg/m3"),
        "resolved": variable("case", resolved, "1"),
        "diffraction": variable("case panel", pressures.diffraction.astype(np.complex64), "Pa/m"),
        "radiation": variable("row motion panel", pressures.radiation_table.astype(np.complex64), "Pa/m, Pa/rad"),
        "radiation_row": variable("case", pressures.table_row, "1"),
    })  # fmt: skip


def stored_pressures(flow: xr.Dataset, panels: PanelMesh) -> Pressures:
    waves = Waves(flow.omega.values, flow.heading.values, float(flow.speed))
    arrays = flow.diffraction.values, flow.radiation.values, flow.radiation_row.values
    return Pressures(panels, waves, float(flow.density), *arrays)


STAGE = Stage("hydro", 1, settings, ("mesh/panels",), compute)
