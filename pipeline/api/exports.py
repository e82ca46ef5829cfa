"""A run's model and chosen wave loads, written for other solvers."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from hullfatigue.assess.service import Service
from hullfatigue.assess.statistics import long_term
from hullfatigue.config.fatigue import Extremes, require_known
from hullfatigue.config.hull_deck import HullDeck
from hullfatigue.config.schema import Config
from hullfatigue.config.standalone import ExportKeys, WaveCase
from hullfatigue.errors import InputError
from hullfatigue.fem.formats.calculix import calculix_deck
from hullfatigue.fem.formats.load_case import LoadCase
from hullfatigue.fem.formats.nastran.writer import case_control, load_cards, whole_deck
from hullfatigue.fem.model import Model
from hullfatigue.fem.solver import determinate_supports
from hullfatigue.meshes import geometry
from hullfatigue.meshes.details.picking import line_from
from hullfatigue.meshes.details.refine import node_at
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.panels.panel_mesh import PanelMesh
from hullfatigue.readers.units import FORCE_UNITS, LENGTH_UNITS
from hullfatigue.ships.from_deck import DeckShip, read_deck_ship
from hullfatigue.stages import structure
from hullfatigue.stages.base import Job
from hullfatigue.storage.mesh import stored_conditions, stored_hot_spots, stored_model
from hullfatigue.storage.outputs import write_outputs
from hullfatigue.storage.sweeps import stored_sweeps
from hullfatigue.storage.transfer_functions import higher_faces, stored_responses

FIRST_SET = 9001  # of the loads for a user's deck, clear of its own sets


@dataclass(frozen=True)
class _Wave:
    loading: int
    speed: float
    heading: float
    omega: float
    factors: dict[str, complex]  # on the complex load, whose real part is then taken; by the end of a title


def write_exports(config: Config, data: dict[str, Any], keys: ExportKeys, job: Job, folder: Path) -> list[Path]:
    """`data` is the config as it was given."""
    model = stored_model(job.upstream)
    names = [each.name for each in config.loading_conditions]
    waves = [*(_regular(case, config) for case in keys.cases), *_design_waves(config, keys, job.upstream.folder)]
    cases = [case for wave in waves for case in _load_cases(wave, config, job)]
    if isinstance(config.hull, HullDeck):
        ship = read_deck_ship(config.hull)
        cases = [LoadCase(case.title, _in_deck_terms(ship, model, case.loads)) for case in cases]
        files = {
            "loads.bdf": load_cards(cases, ship.model.node_ids, FIRST_SET),
            "subcases.txt": case_control(cases, FIRST_SET),
        }
    else:
        loading = names.index(keys.loading or names[0])
        condition = stored_conditions(job.upstream)[loading]
        waterline, panels = condition.waterline, condition.panels
        held = determinate_supports(model.mesh.nodes)
        files = {
            "ship.bdf": whole_deck(model, condition.masses.mass, held, cases),
            "ship.inp": calculix_deck(model, held, cases),
            "panels.gdf": _gdf(PanelMesh(waterline.to_ship(panels.surface), waterline.to_ship(panels.lid))),
            "ship.yaml": _deck_config(config, data, loading, model, job),
        }
    write_outputs(folder, "export", {name: partial(_write_lines, lines=lines) for name, lines in files.items()})
    return [folder / name for name in files]


def _write_lines(path: Path, lines: Iterable[str]) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(lines)


def check_exports(config: Config, keys: ExportKeys) -> None:
    if not config.has_structure:
        raise InputError("There is no model to write.", "Add a structure.", ("structure",))
    if config.structure and config.structure.holds:
        raise InputError(
            "The point masses of a container ship cannot be written.",
            "Export a ship with no holds.",
            ("structure", "holds"),
        )
    for index, each in enumerate(config.loading_conditions):
        if any(item.on is not None for item in each.items) or (config.structure and any(each.tanks.values())):
            raise InputError(
                "Items that stand on decks, and a parametric ship's liquids, cannot be written as masses.",
                "Give them as items within the hull.",
                ("loading_conditions", index),
            )
    if isinstance(config.hull, HullDeck) and config.hull.sesam:
        raise InputError(
            "Loads cannot be written for a Sesam model.",
            "Export from a Nastran deck or a parametric ship.",
            ("hull", "sesam"),
        )
    if isinstance(config.hull, HullDeck) and not (keys.cases or keys.design_waves):
        raise InputError("For your own deck, only loads are written.", "Give --case or --design-wave.", file="export")
    for name in (keys.loading, *(case.loading for case in keys.cases)):
        if name is not None:
            require_known(name, [each.name for each in config.loading_conditions], "loading condition", ())
    for name in keys.design_waves:
        require_known(name, config.response_names, "response", ())
    for case in keys.cases:
        _regular(case, config)


def _regular(case: WaveCase, config: Config) -> _Wave:
    """Its frequency is moved to the nearest that was solved."""
    waves, names = config.waves, [each.name for each in config.loading_conditions]
    speed = waves.speeds[0] if case.speed is None else case.speed
    for what, value, known in (
        ("heading", case.heading % 360, np.mod(waves.headings, 360)),
        ("speed", speed, waves.speeds),
    ):
        if np.abs(np.subtract(known, value)).min() > 0.01:
            raise InputError(f"The {what} {value:g} is not computed.", f"Add it to waves.{what}s.", file="--case")
    factors = {"real": complex(case.amplitude), "imag": -1j * case.amplitude}
    return _Wave(names.index(case.loading or names[0]), speed, case.heading, case.omega, factors)


def _design_waves(config: Config, keys: ExportKeys, folder: Path) -> Iterator[_Wave]:
    if not keys.design_waves:
        return
    responses = higher_faces(stored_responses(folder)).sel(response=list(keys.design_waves)).sortby("omega")
    service = Service.of(config.fatigue, responses, config.loading_shares)
    found = long_term(responses, config.statistics or Extremes(), service).to_dataframe()
    for number, wave in enumerate(found.itertuples(), 1):
        factor = wave.wave_amplitude * np.exp(-1j * np.radians(wave.wave_phase))
        loading = service.loadings.tolist().index(wave.wave_loading)
        yield _Wave(loading, wave.wave_speed, wave.wave_heading, wave.wave_omega, {f"design wave {number}": factor})


def _load_cases(wave: _Wave, config: Config, job: Job) -> Iterator[LoadCase]:
    sweeps = stored_sweeps(job.upstream, config.waves.roll_damping, only=wave.loading)
    sweep = min(sweeps, key=lambda each: abs(each.speed - wave.speed))
    pressures = sweep.pressures
    off_course = np.abs((pressures.waves.heading - wave.heading + 180) % 360 - 180)
    case = int((1e3 * off_course + np.abs(pressures.waves.omega - wave.omega)).argmin())
    forces = structure.floating_structures(job)[sweep.state].forces(sweep.structure_loads([case])).reshape(-1, 6)
    for part, factor in wave.factors.items():
        sea = f"{abs(factor):.3g} m {pressures.waves.omega[case]:g} rad/s {wave.heading:g} deg {wave.speed:.2f} m/s"
        yield LoadCase(f"{sea} LC{wave.loading + 1} {part}", (factor * forces).real)


def _in_deck_terms(ship: DeckShip, model: Model, loads: Array) -> Array:
    """On the deck's own nodes, in its axes and units. Those of added nodes go to the nearest, with their moments."""
    count, nodes = len(ship.model.node_ids), model.mesh.nodes
    plated = np.unique(np.r_[ship.model.mesh.shells.ravel(), ship.model.mesh.beams.ravel()])
    hosts = np.r_[:count, plated[cKDTree(nodes[plated]).query(nodes[count:])[1]]]
    hosts[count : count + len(ship.model.attachment_nodes)] = ship.model.attachment_nodes
    moved = np.zeros((count, 2, 3))
    np.add.at(moved, hosts, np.stack([loads[:, :3], loads[:, 3:] + np.cross(nodes - nodes[hosts], loads[:, :3])], 1))
    units = FORCE_UNITS[ship.keys.force_unit] * np.array([[1], [LENGTH_UNITS[ship.keys.units]]])
    return (moved @ ship.rotation / units).reshape(-1, 6)


def _gdf(panels: PanelMesh) -> Iterator[str]:
    """The port half, and its lid."""
    faces = np.concatenate([panels.surface, panels.lid])
    yield f"Port half and lid, in m\n1.0 9.81\n0 1\n{len(faces)}\n"
    yield from (" ".join(f"{value:.10e}" for value in point) + "\n" for point in faces.reshape(-1, 3).tolist())


def _deck_config(config: Config, data: dict[str, Any], loading: int, model: Model, job: Job) -> Iterator[str]:
    """A config that runs the Nastran deck, with the same hot spots but those on free edges."""
    mesh, spots = model.mesh, []
    waterline = stored_conditions(job.upstream)[loading].waterline
    for name, spot in zip(config.spot_names, stored_hot_spots(job.upstream), strict=True):
        if not spot.on_edge:
            node = node_at(mesh, spot.point)
            following, beside = line_from(mesh, node, spot.direction)
            direction = geometry.unit(mesh.nodes[following] - mesh.nodes[node]).round(4) + 0.0
            element = int(beside[spot.plate(mesh)[beside]][0]) + 1
            place = {"name": name, "node": node + 1, "direction": direction.tolist(), "element": element}
            spots.append(place | ({"sub_model": True} if spot.has_sub_model else {}))
    draught, is_level = -float(mesh.nodes[:, 2].min()), not (waterline.sinkage or waterline.slope)
    condition: dict[str, Any] = {"name": config.loading_conditions[loading].name}
    floats = {"draught": draught + waterline.sinkage, "trim": -waterline.slope * float(np.ptp(mesh.nodes[:, 0]))}
    given = {str(key).lower(): value for key, value in data.items()}
    hull: dict[str, Any] = {"nastran": "ship.bdf", "units": "m", "draught": draught, "midship": 0}
    sections: dict[str, Any] = {
        "name": config.name,
        "hull": hull | ({"panels": {"file": "panels.gdf"}} if is_level else {}),
        "hot_spots": spots,
        "loading_conditions": [condition if is_level else condition | floats],
        **{key: given[key] for key in ("welds", "water", "waves", "cuts", "fatigue") if key in given},
    }
    for key, value in sections.items():
        rows = (
            [f"\n  - {json.dumps(each, default=str, ensure_ascii=False)}" for each in value]
            if isinstance(value, list) and value
            else [f" {json.dumps(value, default=str, ensure_ascii=False)}"]
        )
        yield f"{key}:{''.join(rows)}\n"
