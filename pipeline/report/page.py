"""The report of a run."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from hullfatigue.assess.seakeeping import reference_sea, rms_by_heading, service_of
from hullfatigue.assess.service import Service
from hullfatigue.assess.weld_findings import FAILS, weld_frame, worst_of_groups
from hullfatigue.config.fatigue import Extremes
from hullfatigue.config.schema import Config
from hullfatigue.hydro.validity import TRUSTED_MONOHULL, TRUSTED_MULTIHULL
from hullfatigue.meshes.welds.sub_mesh import hot_spot_mesh
from hullfatigue.report import lives, model, run_tables, welds
from hullfatigue.report.advice import add_advice
from hullfatigue.report.basis import add_basis
from hullfatigue.report.cracking import add_cracking, cracks_sentence
from hullfatigue.report.document import Document
from hullfatigue.report.inputs import speed_text
from hullfatigue.report.response_figures import girder_figure, rao_figure, rides_the_wave, rms_figure
from hullfatigue.report.run import Run
from hullfatigue.report.scene import scene
from hullfatigue.report.seas import add_seas
from hullfatigue.report.sheet import add_sheet
from hullfatigue.report.ship_figures import close_ups
from hullfatigue.report.springing_figures import factor_figure, modes_figure, stress_figure
from hullfatigue.report.terminal import fails
from hullfatigue.report.views import VIEWS
from hullfatigue.report.wave_figure import wave_figure
from hullfatigue.storage.transfer_functions import motions_and_loads

MOST_PLOTS = 12  # in one figure
MOST_CUTS = 3
LOOKED_AT = 4  # in the 3D view: the worst welds of so many groups
KIND = "Spectral fatigue assessment"
RIDING = (
    "In following and quartering seas, the encounter frequency ωe passes through zero. Surge, sway and yaw have no "
    "restoring force, so they grow there until the ship is held on its course. Those parts are dotted, and may run off "
    "the plot: they are no fault, and no prediction of surf-riding or broaching."
)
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


class ResponseGroup(NamedTuple):
    """The responses that share a figure."""

    title: str
    values: xr.DataArray  # (response, loading, speed, heading, omega)


def run_document(run: Run, earlier: Mapping[str, bytes]) -> Document:
    config, notes = run.config, run.notes
    document = Document(config.name, KIND, earlier=earlier, title_block=title_block(config, run.inputs_digest))
    damage, cracking = run.optional("fatigue/damage"), run.optional("fatigue/cracking")
    has_seas = run.transfer.sizes["omega"] > 1 and config.has_spectra
    service = service_of(config, run.transfer) if has_seas else None
    structure = model.structure_facts(document, run)

    _add_verdict(document, run, cracking)
    add_basis(document, run, structure["materials"], service)
    add_advice(document, notes.facts.get("advice", {}).get("groups", ()))
    document.section("The model", new_page=True)
    _add_viewer(document, run)
    model.add_model(document, run, structure)
    _add_hot_spots(document, run)
    if service:
        add_seas(document, service)
    _add_lives(document, run, damage, cracking)
    loads = run.digests("mesh/", "hydro/", "structure/", "response/", "welds/")
    for number, governing in enumerate(run.governing[: config.report.sheets], 1):
        add_sheet(document, governing, run.mesh, f"sheet_{number}", loads)
    _add_raos(document, run, damage)
    if service:
        _add_seaway(document, run, service)
    _add_calm_water(document, run)
    run_tables.add_checks(document, notes)
    document.inputs(run.readings, config)
    document.section("What is left out")
    for text in LEFT_OUT:
        document.text(text)
    return document


def title_block(config: Config, inputs_digest: str = "") -> dict[str, str]:
    """A field that is not given stays blank, to be filled in by hand."""
    keys = config.report
    given = {"Project": keys.project, "Revision": keys.revision, "Author": keys.author}
    return {name: value or "" for name, value in given.items()} | ({"Inputs": inputs_digest} if inputs_digest else {})


def _add_verdict(document: Document, run: Run, cracking: xr.Dataset | None) -> None:
    notes, verdict = run.notes, run.notes.facts.get("verdict", {})
    cracks = [] if cracking is None else [cracks_sentence(cracking, run.welds is not None)]
    is_sound = all(check.passed for check in notes.checks.values())
    caveats = lives.Caveats(is_sound, verdict.get("faults", ()), [*verdict.get("limits", ()), *cracks])
    every_weld = None if run.welds is None else (notes.facts["welds"], run.welds)
    governing = next(iter(run.governing), None)
    lives.add_verdict(document, notes.facts["hot_spots"], run.fatigue, notes.warnings, governing, caveats, every_weld)


def _add_lives(document: Document, run: Run, damage: xr.Dataset | None, cracking: xr.Dataset | None) -> None:
    if run.welds is not None and run.mesh:
        by_shell, data = (
            run.groups.open("fatigue/weld_map").damage.values,
            run.digests("mesh/structure", "fatigue/weld"),
        )
        welds.add_welds(document, run.notes.facts["welds"], run.welds, run.mesh, by_shell, data)
    if damage is not None:
        lives.add_damage(document, damage, run.fatigue)
    if cracking is not None and cracking.sizes["weld"]:
        add_cracking(document, cracking, run.welds, run.config.cracking)
    if (sensitivity := run.optional("fatigue/sensitivity")) is not None:
        lives.add_sensitivity(document, sensitivity)
    if run.config.springing:
        _add_springing(document, run, damage)


def _add_viewer(document: Document, run: Run) -> None:
    shown = [view for view in VIEWS.values() if view.file in run.files]
    labels, found = list(dict.fromkeys(run.config.spot_labels)), run.notes.facts["hot_spots"]
    table = run.optional("fatigue/welds")
    worst = [] if table is None else weld_frame(worst_of_groups(table, LOOKED_AT)).to_dict("records")
    places = np.reshape([[each[f"{axis}_m"] for axis in "xyz"] for each in worst], (-1, 3))
    packed = document.made(
        "scene.json",
        lambda: scene(run.groups.folder, shown, run.mesh, run.spots, places),
        places,
        [(view.file, run.files[view.file]) for view in shown],
        run.mesh_digests,
        run.config.spot_labels,
    )
    spots = [{"name": name, "fails": fails(found[name])} for name in labels]
    spots += [{"name": each["name"], "fails": each["verdict"] == FAILS} for each in worst]
    lacks_map = run.config.has_structure and not (run.config.screening or run.config.welds)
    document.add("viewer", scene=packed.decode(), spots=spots, lacks_map=lacks_map)


def _add_hot_spots(document: Document, run: Run) -> None:
    labels = list(run.spots)
    if labels:
        rows = [
            {
                "Hot spot": name,
                **dict(zip(("x, m", "y, m", "z, m"), spot.point, strict=True)),
                "t, mm": round(1000 * float(spot.thickness), 2),
            }
            for name, spot in run.spots.items()
        ]
        document.table("hot_spots", "The named hot spots", pd.DataFrame(rows))
    for start in range(0, len(labels), MOST_PLOTS):
        names, file = labels[start : start + MOST_PLOTS], f"fine_meshes_{start // MOST_PLOTS + 1}.png"
        note = "Stress is read out in the yellow plate, along the red line."
        document.figure(
            file, "Fine meshes, t × t", partial(_close_ups, run), names, note=note, data=(names, run.mesh_digests)
        )
    if "screening" in run.notes.facts:
        run_tables.add_screening(document, run.notes.facts["screening"])


def _add_calm_water(document: Document, run: Run) -> None:
    waves = [name for name in run.groups.digests if name.startswith("mesh/steady_wave")]
    if not waves:
        return
    document.section("At speed in calm water")
    run_tables.add_running(document, run.notes)
    fastest = max(map(run.groups.open, waves), key=lambda each: float(each.speed))
    document.figure("steady_wave.png", f"The steady wave at {speed_text(float(fastest.speed))}", wave_figure, fastest)


def _close_ups(run: Run, names: list[str]) -> Figure:
    assert run.mesh
    return close_ups({name: hot_spot_mesh(run.mesh, run.spots[name]) for name in names})


def _add_springing(document: Document, run: Run, damage: xr.Dataset | None) -> None:
    document.section("Springing")
    modes, first = run.notes.facts["springing"]["modes"], {"loading": 0, "speed": 0}
    run_tables.add_modes(document, modes)
    assert run.mesh
    shapes, half_beam = run.groups.open("structure/modes_0").girder_shape, float(run.mesh.nodes[:, 1].max())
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
        stress = run.groups.open("fatigue/springing").stress.sel(hot_spot=worst.hot_spot.values).isel(first)
        headings = worst.damage_by_case.values.argmax(axis=1)
        title = f"Stress transfer functions with and without springing, worst heading: {_case(run.transfer, 0, 0)}"
        document.figure("springing_stress.svg", title, stress_figure, stress, headings)


def _add_raos(document: Document, run: Run, damage: xr.Dataset | None) -> None:
    document.section("RAOs" if damage is None else "RAOs and stress transfer functions", new_page=bool(run.governing))
    raos, groups = motions_and_loads(run.transfer), {}
    if damage is not None:
        names = damage.hot_spot.values[_worst(damage)]
        stress = run.groups.open("fatigue/derived").transfer.sel(response=names)
        groups["stress"] = ResponseGroup("Stress transfer functions", stress)
    groups["motions"] = ResponseGroup("Motion RAOs", raos[:6])
    if run.config.cuts:
        groups["loads"] = ResponseGroup("Sectional load RAOs", raos.sel(response=main_loads(run.config)))
    cases = list(np.ndindex(raos.shape[1:3]))  # of loading and speed
    first_and_last = cases if len(cases) == 1 else [cases[0], cases[-1]]
    for number, (loading, speed) in enumerate(first_and_last, 1):
        for name, group in groups.items():
            title = f"{group.title}: {_case(run.transfer, loading, speed)}"
            values = group.values[:, loading, speed]
            note = RIDING if name == "motions" and rides_the_wave(values).any() else ""
            document.figure(f"transfer_{name}_{number}.svg", title, rao_figure, values, note=note)
    document.text("transfer_functions.csv has every response, in every loading condition and at every speed.")


def _add_seaway(document: Document, run: Run, service: Service) -> None:
    config = run.config
    document.section("Motions and loads in a seaway")
    rms = rms_by_heading(config, run.transfer)
    title = f"RMS values in {reference_sea(config)}"
    shown = rms.sel(response=seaway_responses(config)).expand_dims("curve")
    document.figure("rms.svg", title, rms_figure, shown, note=f"At the worst speed and loading. {lives.HEADINGS}")
    document.csv("rms", rms.to_dataframe("rms").reset_index())
    probability = (config.statistics or Extremes()).probability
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
        lambda: girder_figure(run.groups.open("response/girder"), service, probability),
        note="" if config.has_structure else "With no structure, the mass is assumed to follow the buoyancy.",
        data=(run.digests("response/girder"), probability, seas),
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
    return f"{transfer.loading.values[loading]}, at {speed_text(transfer.speed.values[speed])}"
