"""Stage `response`: transfer functions of the motions, the loads at cuts and the hot-spot stresses."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import xarray as xr
from pydantic import BaseModel

from hullfatigue.cache.datasets import variable
from hullfatigue.cache.record import Check, Notes
from hullfatigue.config import operation
from hullfatigue.config.schema import Config
from hullfatigue.fem.readout import COMPONENTS
from hullfatigue.fem.stress import FACES
from hullfatigue.hydro.motions import Cut, FloatingBody
from hullfatigue.hydro.sweep import Pressures
from hullfatigue.loads.checks import compare
from hullfatigue.loads.terms import Influence, Loads, balanced_loads, load_terms
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.rigid import LOADS, MOTIONS
from hullfatigue.meshes.waterline import Waterline
from hullfatigue.stages import structure
from hullfatigue.stages.base import Job, Product, Stage, Writers
from hullfatigue.stages.fields import PeakCase, solve_fields
from hullfatigue.stages.hydro import WaveKeys, stored_pressures

BLOCK = 64  # load cases in one task
CASES = "loading speed heading omega"


class Settings(BaseModel):
    waves: WaveKeys
    roll_damping: float
    cuts: tuple[operation.Cut, ...]
    loading_conditions: list[str]
    hot_spots: list[str]
    material: structure.Settings


def settings(config: Config) -> Settings:
    return Settings(
        waves=WaveKeys.model_validate(config.waves, from_attributes=True),
        roll_damping=config.waves.roll_damping,
        cuts=config.cuts,
        loading_conditions=[each.name for each in config.loading_conditions],
        hot_spots=[spot.name for spot in config.hot_spots],
        material=structure.settings(config),
    )


@dataclass(frozen=True, eq=False)
class _Ship:
    """One loading condition, ready for any waves."""

    body: FloatingBody
    cuts: Influence
    check_cuts: Influence
    resultant: Influence
    stress: Influence
    section: Influence

    def respond(self, pressures: Pressures) -> dict[str, Array]:
        """Each result is (case, response)."""
        motions = self.body.motions(pressures)
        on_panels = Loads(self.body.hull_pressure(pressures, motions), self.body.apparent_gravity(pressures, motions))
        structure_motions, on_structure = self.structure_loads(pressures)
        return {
            "motion": motions,
            "cut_load": self.cuts(on_panels),
            "stress": self.stress(on_structure),
            "structure_motion": structure_motions,
            "external_load": self.check_cuts(on_panels),
            "internal_load": self.section(on_structure),
        }

    def structure_loads(self, pressures: Pressures) -> tuple[Array, Loads]:
        return balanced_loads(load_terms(self.body, pressures), self.resultant)


_Sweep = tuple[_Ship, Pressures, xr.Dataset]  # a loading condition at one speed, with the stored flow


def compute(keys: Settings, job: Job) -> Product:
    sweeps = [sweep for index in range(len(keys.loading_conditions)) for sweep in _sweeps(keys, job, index)]
    tasks = [
        partial(ship.respond, pressures[start : start + BLOCK])
        for ship, pressures, _ in sweeps
        for start in range(0, len(pressures.waves), BLOCK)
    ]
    blocks = job.workers.in_threads("blocks of load cases", tasks)
    results = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
    transfer = _dataset(keys, job, results, sweeps)
    checks = _checks(results, job.open("structure/influence_0"))
    files: Writers = {}
    if keys.hot_spots:
        peaks = _peak_cases(keys, sweeps, results["stress"])
        checks["direct_solves"], files = solve_fields(peaks, keys.material, job)
    notes = Notes(facts={"model": {"load_cases": len(results["motion"])}}, checks=checks)
    return Product({"transfer": transfer}, notes, files)


def _sweeps(keys: Settings, job: Job, index: int) -> list[_Sweep]:
    """One loading condition at each speed."""
    waterline, masses, panels = structure.stored_condition(job, index)
    number = int(job.open(f"mesh/loading_{index}").panels)
    flows = [job.open(f"hydro/flow_{number}_{speed}") for speed in range(len(keys.waves.speeds))]
    body = FloatingBody(panels, masses, float(flows[0].density), flows[0].added_mass.values, keys.roll_damping)
    stored = job.open(f"structure/influence_{index}")
    cuts = [_plane(cut, waterline.to_ship(masses.centre)) for cut in keys.cuts]
    ship = _Ship(
        body,
        _cut_influence(body, waterline, cuts),
        _cut_influence(body, waterline, structure.stored_cuts(stored)),
        *(structure.stored_influence(stored, name) for name in structure.RESULTS),
    )
    return [(ship, stored_pressures(flow, panels), flow) for flow in flows]


def _plane(cut: operation.Cut, centre_of_gravity: Array) -> Cut:
    normal = np.eye(3)["xy".index(cut.normal)]
    on_cut = centre_of_gravity + normal * (cut.at - centre_of_gravity @ normal)
    return Cut(normal, cut.at, np.array(cut.about) if cut.about else on_cut)


def _cut_influence(body: FloatingBody, waterline: Waterline, cuts: list[Cut]) -> Influence:
    """Cuts are given, and their loads returned, in ship axes."""
    to_ship = np.kron(np.eye(2 * len(cuts)), waterline.rotation.T)
    parts = [body.cut_integrals(cut.to_water(waterline)) for cut in cuts]
    of_pressure = np.reshape([part[0] for part in parts], (-1, len(body.panels)))
    return Influence(to_ship @ of_pressure, to_ship @ np.reshape([part[1] for part in parts], (-1, 6)))


def _checks(results: dict[str, Array], influence: xr.Dataset) -> dict[str, Check]:
    planes = [f"{'xyz'[cut.normal.argmax()]} = {cut.at:.2f} m" for cut in structure.stored_cuts(influence)]
    kinds = [0, 0, 0, 1, 1, 1]
    return {
        "motions": compare(
            results["structure_motion"],
            results["motion"],
            MOTIONS,
            kinds,
            "Motions from the structure's nodal forces, against those integrated on the panels",
        ),
        "cut_loads": compare(
            results["internal_load"],
            results["external_load"],
            [f"{load} at {plane}" for plane in planes for load in LOADS],
            kinds * len(planes),
            "Element forces summed over a cut, against pressure and inertia on one side of it",
        ),
    }


def _peak_cases(keys: Settings, sweeps: list[_Sweep], stress: Array) -> list[PeakCase]:
    """For each hot spot, the case with the highest stress normal to the weld."""
    normal = np.abs(stress.reshape(len(stress), -1, len(FACES), len(COMPONENTS))[..., 0]).max(axis=2)
    peaks = []
    for name, case in zip(keys.hot_spots, normal.argmax(axis=0).tolist(), strict=True):
        sweep, wave = divmod(case, len(stress) // len(sweeps))
        ship, pressures, _ = sweeps[sweep]
        pressures = pressures[wave : wave + 1]
        loading = sweep // len(keys.waves.speeds)
        peaks.append(PeakCase(name, loading, pressures.waves, ship.structure_loads(pressures)[1], stress[case]))
    return peaks


def _dataset(keys: Settings, job: Job, results: dict[str, Array], sweeps: list[_Sweep]) -> xr.Dataset:
    waves = keys.waves
    shape = len(keys.loading_conditions), len(waves.speeds), len(waves.headings), len(waves.frequencies)

    def by_case(name: str, *responses: int) -> Array:
        return results[name].T.reshape(*responses, *shape)

    stress = by_case("stress", len(keys.hot_spots), len(FACES), len(COMPONENTS))
    encounter = [pressures.waves.encounter_frequency for _, pressures, _ in sweeps]
    thickness = [1000 * float(job.open(f"mesh/hot_spot_{index}").thickness) for index in range(len(keys.hot_spots))]
    return xr.Dataset(
        {
            "motions": variable(f"motion {CASES}", by_case("motion", 6), "m/m, rad/m"),
            "cut_loads": variable(f"cut load {CASES}", by_case("cut_load", len(keys.cuts), 6), "N/m, N m/m"),
            "stress": variable(f"hot_spot face component {CASES}", stress, "MPa/m"),
            "thickness": variable("hot_spot", thickness, "mm"),
            "encounter_frequency": variable("speed heading omega", np.reshape(encounter, shape)[0], "rad/s"),
            "resolved": variable(CASES, np.reshape([flow.resolved.values for *_, flow in sweeps], shape), "1"),
        },
        coords={
            "motion": list(MOTIONS),
            "cut": np.array([cut.name for cut in keys.cuts], str),
            "load": list(LOADS),
            "hot_spot": np.array(keys.hot_spots, str),
            "face": list(FACES),
            "component": list(COMPONENTS),
            "loading": keys.loading_conditions,
            "speed": variable("speed", waves.speeds, "m/s"),
            "heading": variable("heading", waves.headings, "degree"),
            "omega": variable("omega", waves.frequencies, "rad/s"),
        },
    )


STAGE = Stage("response", 1, settings, ("mesh/", "hydro/", "structure/"), compute)
