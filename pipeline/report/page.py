"""The report of a run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from hullfatigue.assess.metals import with_default_curves
from hullfatigue.assess.seakeeping import reference_sea, rms_by_heading, service_of
from hullfatigue.assess.weld_findings import FAILS, weld_frame
from hullfatigue.config.fatigue import Extremes
from hullfatigue.config.schema import Config
from hullfatigue.hydro.validity import TRUSTED_MONOHULL, TRUSTED_MULTIHULL
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.sub_mesh import hot_spot_mesh
from hullfatigue.report import lives, run_tables, welds
from hullfatigue.report.advice import add_advice
from hullfatigue.report.document import Document
from hullfatigue.report.response_figures import girder_figure, rao_figure, rms_figure
from hullfatigue.report.scene import LAYERS, scene
from hullfatigue.report.ship_figures import close_ups
from hullfatigue.report.springing_figures import curves_figure, factor_figure, modes_figure
from hullfatigue.report.terminal import fails
from hullfatigue.report.wave_figure import wave_figure
from hullfatigue.storage.datasets import from_dataset
from hullfatigue.storage.record import Notes
from hullfatigue.storage.transfer_functions import motions_and_loads

MOST_PLOTS = 12  # in one figure
MOST_CUTS = 3
LEFT_OUT = (
    "The theory is linear, in deep water. Slamming loads, whipping, green water, and lift on hulls and foils "
    "are left out, as is springing unless the config asks for it.",
    "Weld toes and free edges are assessed by the S-N method, and only those that the model has: cut-outs, outfit "
    "and seams are not. Weld roots, misalignment beyond the curve's own, low-cycle fatigue from loading and "
    "unloading, sloshing, machinery vibration and crack growth are left out.",
    f"The flow model is trusted up to a Froude number of {TRUSTED_MONOHULL} for a monohull, and {TRUSTED_MULTIHULL} "
    "for a multihull. No measurement behind it covers three hulls or stresses.",
    lives.SOURCES,
)


@dataclass
class Run:
    """What the report reads. A group is opened only if something that shows it has to be drawn."""

    config: Config
    notes: Notes
    readings: list[str]
    folder: Path
    digests: Mapping[str, str]  # of groups, by "<stage>/<group>"
    files: Mapping[str, str | None]  # the digests of the stages' other files, by their place in the folder
    open: Callable[[str], xr.Dataset]

    @cached_property
    def transfer(self) -> xr.Dataset:
        return self.open("response/transfer")

    @cached_property
    def mesh(self) -> FEMesh | None:
        return from_dataset(FEMesh, self.open("mesh/structure")) if "mesh/structure" in self.digests else None

    @cached_property
    def spots(self) -> dict[str, HotSpot]:
        """One for each name that is assessed: the middle one, of the places along a hatch corner's edge."""
        labels = self.config.spot_labels
        middles = {name: labels.index(name) + labels.count(name) // 2 for name in labels}
        return {name: from_dataset(HotSpot, self.open(f"mesh/hot_spot_{at}")) for name, at in middles.items()}

    @cached_property
    def welds(self) -> pd.DataFrame | None:
        return weld_frame(self.open("fatigue/welds")) if "fatigue/welds" in self.digests else None

    @property
    def mesh_digests(self) -> list[str]:
        return [value for name, value in self.digests.items() if name.startswith(("mesh/structure", "mesh/hot_spot"))]


class ResponseGroup(NamedTuple):
    """The responses that share a figure."""

    title: str
    values: xr.DataArray  # (response, loading, speed, heading, omega)


def run_document(run: Run, earlier: Mapping[str, bytes]) -> Document:
    config, notes = run.config, run.notes
    document = Document(config.name, "Spectral fatigue assessment", earlier=earlier)
    is_sound = all(check.passed for check in notes.checks.values())
    verdict = notes.facts.get("verdict", {})
    fatigue = with_default_curves(config.fatigue, verdict.get("metals", {}))
    faults, limits = verdict.get("faults", ()), verdict.get("limits", ())
    every_weld = None if run.welds is None else (notes.facts["welds"], run.welds)
    lives.add_verdict(document, notes.facts["hot_spots"], fatigue, notes.warnings, is_sound, faults, limits, every_weld)
    add_advice(document, notes.facts.get("advice", {}).get("groups", ()))
    _add_structure(document, run)
    if every_weld and run.mesh:
        data = run.mesh_digests, run.digests["fatigue/welds"], run.digests["fatigue/weld_map"]
        welds.add_welds(document, *every_weld, run.mesh, run.open("fatigue/weld_map").damage.values, data)
    damage = run.open("fatigue/damage") if "fatigue/damage" in run.digests else None
    if damage is not None:
        lives.add_damage(document, damage, fatigue)
    if "fatigue/sensitivity" in run.digests:
        lives.add_sensitivity(document, run.open("fatigue/sensitivity"))
    if config.springing:
        _add_springing(document, run, damage)
    _add_raos(document, run, damage)
    if run.transfer.sizes["omega"] > 1 and config.has_spectra:
        _add_seaway(document, run)
    document.section("Hydrostatics and mass")
    run_tables.add_ship(document, notes)
    _add_calm_water(document, run)
    run_tables.add_checks(document, notes)
    document.section("Inputs")
    document.inputs(run.readings, config.model_dump(mode="json"), config.model_dump(mode="json", exclude_unset=True))
    document.section("What is left out")
    for text in LEFT_OUT:
        document.text(text)
    return document


def _add_structure(document: Document, run: Run) -> None:
    document.section("The ship")
    shown = {name: run.files[name] for name in LAYERS if name in run.files}
    labels, found = list(dict.fromkeys(run.config.spot_labels)), run.notes.facts["hot_spots"]
    worst = [] if run.welds is None else welds.looked_at(run.welds).to_dict("records")
    places = np.reshape([[each[f"{axis}_m"] for axis in "xyz"] for each in worst], (-1, 3))
    packed = document.made(
        "scene.json",
        lambda: scene(run.folder, list(shown), run.mesh, run.spots, places),
        places,
        shown,
        run.mesh_digests,
        run.config.spot_labels,
    )
    spots = [{"name": name, "fails": fails(found[name])} for name in labels]
    spots += [{"name": each["name"], "fails": each["verdict"] == FAILS} for each in worst]
    lacks_map = run.config.has_structure and not (run.config.screening or run.config.welds)
    document.add("viewer", scene=packed.decode(), spots=spots, lacks_map=lacks_map)
    for start in range(0, len(labels), MOST_PLOTS):
        names, file = labels[start : start + MOST_PLOTS], f"fine_meshes_{start // MOST_PLOTS + 1}.png"
        note = "Stress is read out in the yellow plate, along the red line."
        document.figure(file, "Fine meshes, t × t", partial(_close_ups, run), names, note=note, data=run.mesh_digests)
    if "screening" in run.notes.facts:
        run_tables.add_screening(document, run.notes.facts["screening"])


def _add_calm_water(document: Document, run: Run) -> None:
    waves = [name for name in run.digests if name.startswith("mesh/steady_wave")]
    if not waves:
        return
    document.section("At speed in calm water")
    run_tables.add_running(document, run.notes)
    fastest = max(map(run.open, waves), key=lambda each: float(each.speed))
    document.figure("steady_wave.png", f"The steady wave at {float(fastest.speed):.2f} m/s", wave_figure, fastest)


def _close_ups(run: Run, names: list[str]) -> Figure:
    assert run.mesh
    return close_ups({name: hot_spot_mesh(run.mesh, run.spots[name]) for name in names})


def _add_springing(document: Document, run: Run, damage: xr.Dataset | None) -> None:
    document.section("Springing")
    modes, first = run.notes.facts["springing"]["modes"], {"loading": 0, "speed": 0}
    run_tables.add_modes(document, modes)
    assert run.mesh
    shapes, half_beam = run.open("structure/modes_0").girder_shape, float(run.mesh.nodes[:, 1].max())
    document.figure(
        "modes.svg", "Modes of the hull girder", modes_figure, shapes, next(iter(modes.values())), half_beam
    )
    if damage is not None and run.config.spot_labels:
        damage = damage.sel(hot_spot=list(dict.fromkeys(run.config.spot_labels)))
        document.figure(
            "springing_factor.svg",
            "Springing factor along the length",
            factor_figure,
            damage[["x_m", "springing_factor", "damage_springing_direct", "damage_rigid"]],
        )
        worst = damage.isel(hot_spot=_worst(damage)).isel(first)
        stress = run.open("fatigue/springing").stress.sel(hot_spot=worst.hot_spot.values).isel(first)
        headings = worst.damage_by_case.values.argmax(axis=1)
        title = f"Stress transfer functions with and without springing, worst heading: {_case(run.transfer, 0, 0)}"
        document.figure("springing_stress.svg", title, curves_figure, stress, headings)


def _add_raos(document: Document, run: Run, damage: xr.Dataset | None) -> None:
    document.section("RAOs" if damage is None else "RAOs and stress transfer functions")
    raos, groups = motions_and_loads(run.transfer), {}
    if damage is not None:
        names = damage.hot_spot.values[_worst(damage)]
        stress = run.open("fatigue/derived").transfer.sel(response=names)
        groups["stress"] = ResponseGroup("Stress transfer functions", stress)
    groups["motions"] = ResponseGroup("Motion RAOs", raos[:6])
    if run.config.cuts:
        groups["loads"] = ResponseGroup("Sectional load RAOs", raos.sel(response=main_loads(run.config)))
    cases = list(np.ndindex(raos.shape[1:3]))  # of loading and speed
    first_and_last = cases if len(cases) == 1 else [cases[0], cases[-1]]
    for number, (loading, speed) in enumerate(first_and_last, 1):
        for name, group in groups.items():
            title = f"{group.title}: {_case(run.transfer, loading, speed)}"
            document.figure(f"transfer_{name}_{number}.svg", title, rao_figure, group.values[:, loading, speed])
    document.text("transfer_functions.csv has every response, in every loading condition and at every speed.")


def _add_seaway(document: Document, run: Run) -> None:
    config = run.config
    document.section("Motions and loads in a seaway")
    rms = rms_by_heading(config, run.transfer)
    title = f"RMS values in {reference_sea(config)}"
    shown = rms.sel(response=seaway_responses(config)).expand_dims("curve")
    document.figure("rms.svg", title, rms_figure, shown, note=f"At the worst speed and loading. {lives.HEADINGS}")
    document.csv("rms", rms.to_dataframe("rms").reset_index())
    probability, service = (config.statistics or Extremes()).probability, service_of(config, run.transfer)
    seas = (
        service.shares,
        service.scatter.hs,
        service.scatter.period,
        config.fatigue.wave_spectrum,
        config.fatigue.spreading,
    )
    document.figure(
        "girder_loads.svg",
        "Sectional loads along the length",
        lambda: girder_figure(run.open("response/girder"), service, probability),
        note="" if config.has_structure else "With no structure, the mass is assumed to follow the buoyancy.",
        data=(run.digests["response/girder"], probability, seas),
    )
    run_tables.add_extremes(document, run.notes)


def main_loads(config: Config) -> list[str]:
    """At the first cuts: the vertical shear and two moments."""
    by_normal = {"x": ("fz", "my", "mz"), "y": ("fz", "mx", "my")}
    return [f"{cut.name}.{load}" for cut in config.cuts[:MOST_CUTS] for load in by_normal[cut.normal]]


def seaway_responses(config: Config) -> list[str]:
    return ["heave", "roll", "pitch", *main_loads(config)]


def _worst(damage: xr.Dataset) -> np.ndarray:
    """The indices of those that are plotted, in the config's order."""
    return np.sort(np.argsort(-damage.damage.values, kind="stable")[:MOST_PLOTS])


def _case(transfer: xr.Dataset, loading: int, speed: int) -> str:
    return f"{transfer.loading.values[loading]}, at {transfer.speed.values[speed]:.2f} m/s"
