"""Stage `response`: RAOs of the motions and the sectional loads, and the stress transfer functions."""

from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from functools import partial
from typing import TypeVar

import numpy as np
from pydantic import BaseModel

from hullfatigue.assess.checks import direct_solve_check, load_path_checks, missed_peaks, spikes
from hullfatigue.assess.wet_modes import mode_notes
from hullfatigue.config import operation
from hullfatigue.config.schema import Config
from hullfatigue.config.values import MPA
from hullfatigue.fem.stress import centre_stresses, von_mises_amplitude
from hullfatigue.hydro.pressures import Pressures
from hullfatigue.loads.cuts import CutPlane, girder_stations
from hullfatigue.loads.load_paths import HullResponse, StructureResponse
from hullfatigue.loads.peak_cases import PeakCase, peak_cases, peak_displacements
from hullfatigue.loads.springing import SpringingResponse
from hullfatigue.stages import structure as structure_stage
from hullfatigue.stages.base import Job, Product, Stage, Writers
from hullfatigue.storage import views
from hullfatigue.storage.mesh import stored_hot_spots, stored_panels
from hullfatigue.storage.record import Notes
from hullfatigue.storage.response import Labels, Responses, response_datasets
from hullfatigue.storage.sweeps import flexible_sweeps, paths_at_rest, stored_sweeps
from hullfatigue.storage.transfer_functions import all_responses

BLOCK = 64  # load cases in one task

Response = TypeVar("Response", HullResponse, StructureResponse, SpringingResponse)


class Settings(BaseModel):
    roll_damping: float
    cuts: tuple[operation.Cut, ...]
    loading_conditions: list[str]
    hot_spots: list[str]
    has_structure: bool
    structural_damping: float | None


def settings(config: Config) -> Settings:
    return Settings(
        roll_damping=config.waves.roll_damping,
        cuts=config.cuts,
        loading_conditions=[each.name for each in config.loading_conditions],
        hot_spots=config.spot_names,
        has_structure=config.has_structure,
        structural_damping=config.springing.damping if config.springing else None,
    )


def compute(keys: Settings, job: Job) -> Product:
    # Pressures: incident, diffracted and radiated, for each loading condition and speed.
    stations = girder_stations(stored_panels(job.upstream)[0])
    planes = [CutPlane(cut.normal, cut.at, cut.about) for cut in keys.cuts]
    sweeps = stored_sweeps(job.upstream, keys.roll_damping, [*planes, *stations])
    at_rest = paths_at_rest(job.upstream, sweeps, [*planes, *stations])

    # Motions, and from pressure and inertia the sectional loads.
    hull = _in_blocks(job, "motions and loads", [(each.on_panels.respond, each.pressures) for each in sweeps])

    # Stresses: the same loads, in balance on the structure, times their influences.
    paths = [(each.on_structure.respond, each.pressures) for each in sweeps if each.on_structure]
    structure = _in_blocks(job, "stresses", paths) if paths else None

    # Springing: those stresses again, with the hull girder free to vibrate.
    flexible = flexible_sweeps(job.upstream, sweeps, keys.structural_damping) if keys.structural_damping else []
    modal_paths = [(each.path.respond, each.pressures) for each in flexible]
    springing = _in_blocks(job, "springing", modal_paths) if flexible else None

    responses = Responses(sweeps, at_rest, hull, structure, springing)
    product = Product(notes=Notes(warnings=_assumptions(keys)) | mode_notes(flexible, keys.loading_conditions))
    return product | _transfer_functions(responses, _labels(keys, stations, job)) | _checks(responses, keys, job)


def _in_blocks(job: Job, label: str, paths: Sequence[tuple[Callable[[Pressures], Response], Pressures]]) -> Response:
    """Each path's response to its pressures, with all their cases one after another."""
    tasks = [
        partial(respond, pressures[start : start + BLOCK])
        for respond, pressures in paths
        for start in range(0, len(pressures.waves), BLOCK)
    ]
    blocks = job.workers.in_threads(label, tasks)
    joined = {each.name: np.concatenate([getattr(block, each.name) for block in blocks]) for each in fields(blocks[0])}
    return replace(blocks[0], **joined)


def _labels(keys: Settings, stations: Sequence[CutPlane], job: Job) -> Labels:
    return Labels(
        loadings=keys.loading_conditions,
        cuts=[cut.name for cut in keys.cuts],
        stations=[station.at for station in stations],
        hot_spots=keys.hot_spots,
        thickness_mm=[1000 * float(spot.thickness) for spot in stored_hot_spots(job.upstream)],
    )


def _assumptions(keys: Settings) -> list[str]:
    if keys.has_structure or all((cut.normal, cut.at) == ("y", 0) for cut in keys.cuts):
        return []
    return [
        "With no structure, the mass is taken to be spread like the buoyancy, adjusted to the radii of gyration. "
        "Every load at a cut depends on that, but for fy on the centre plane."
    ]


def _transfer_functions(responses: Responses, labels: Labels) -> Product:
    solved, groups = response_datasets(responses, labels)
    warnings = missed_peaks(groups["transfer"], groups["midpoints"]) if "midpoints" in groups else []
    warnings += spikes(all_responses(solved, None))
    return Product(groups, Notes(facts={"model": {"load_cases": groups["transfer"].resolved.size}}, warnings=warnings))


def _checks(responses: Responses, keys: Settings, job: Job) -> Product:
    """The two load paths against each other; and the influences against direct solves of the worst waves."""
    on_structure = responses.sweeps[0].on_structure
    if not (responses.structure and on_structure):
        return Product()
    checks = load_path_checks(responses.hull, responses.structure, on_structure.influences.cuts)
    product = Product(notes=Notes(checks=checks))
    if keys.hot_spots:
        stress = responses.structure.stress
        is_delivered = np.resize(responses.sweeps[0].flow.delivered, len(stress))
        product |= _direct_solves(peak_cases(keys.hot_spots, responses.sweeps, stress * is_delivered[:, None]), job)
    return product


def _direct_solves(peaks: Sequence[PeakCase], job: Job) -> Product:
    factorised, ships = structure_stage.factorised_model(job), structure_stage.floating_structures(job)
    model = factorised.model
    displacements = peak_displacements(peaks, ships, factorised.solver)
    readouts = factorised.stress_readouts
    stress = (readouts.of_displacement @ displacements).T
    if readouts.of_pressure.nnz:
        stress += np.vstack([ships[peak.state].shell_pressures(peak.loads) for peak in peaks]) @ readouts.of_pressure.T
    check = direct_solve_check(stress, peaks)
    von_mises = von_mises_amplitude(centre_stresses(model.mesh, model.material, displacements)).max(axis=1) / MPA
    on_first_panels = [peak for peak in peaks if peak.state == peaks[0].state]
    files: Writers = {
        "stress.vtu": partial(views.write_stress, mesh=model.mesh, peaks=peaks, von_mises=von_mises),
        "pressure.vtu": partial(
            views.write_pressure, panels=ships[peaks[0].state].panels.placed, peaks=on_first_panels
        ),
    }
    return Product(notes=Notes(checks={"direct_solves": check}), files=files)


STAGE = Stage("response", 5, settings, ("mesh/", "hydro/", "structure/"), compute)
