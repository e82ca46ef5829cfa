"""Stage `response`: transfer functions of the motions, the loads at cuts and the hot-spot stresses."""

from functools import partial

import numpy as np
import xarray as xr
from pydantic import BaseModel

from hullfatigue.assess.responses import all_responses
from hullfatigue.cache.datasets import variable
from hullfatigue.cache.record import Check, Notes
from hullfatigue.config import operation
from hullfatigue.config.schema import Config
from hullfatigue.fem.readout import COMPONENTS
from hullfatigue.fem.stress import FACES
from hullfatigue.hydro.motions import Cut, FloatingBody
from hullfatigue.hydro.pressures import Pressures
from hullfatigue.loads.checks import compare, missed_peaks, spikes
from hullfatigue.loads.routes import Routes, StructureRoute, cut_influence
from hullfatigue.loads.wetting import waterline_panels
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.rigid import LOADS, MOTIONS
from hullfatigue.stages import structure
from hullfatigue.stages.base import Job, Product, Stage, Writers
from hullfatigue.stages.fields import PeakCase, solve_fields
from hullfatigue.stages.hydro import stored_pressures

BLOCK = 64  # load cases in one task
CASES = "loading speed heading omega"


class Settings(BaseModel):
    roll_damping: float
    cuts: tuple[operation.Cut, ...]
    loading_conditions: list[str]
    hot_spots: list[str]
    structure: structure.Settings


def settings(config: Config) -> Settings:
    return Settings(
        roll_damping=config.waves.roll_damping,
        cuts=config.cuts,
        loading_conditions=[each.name for each in config.loading_conditions],
        hot_spots=[spot.name for spot in config.hot_spots],
        structure=structure.settings(config),
    )


_Sweep = tuple[Routes, Pressures, xr.Dataset]  # a loading condition at one speed, with the stored flow


def compute(keys: Settings, job: Job) -> Product:
    sweeps = [sweep for index in range(len(keys.loading_conditions)) for sweep in _sweeps(keys, job, index)]
    tasks = [
        partial(routes.respond, pressures[start : start + BLOCK])
        for routes, pressures, _ in sweeps
        for start in range(0, len(pressures.waves), BLOCK)
    ]
    blocks = job.workers.in_threads("blocks of load cases", tasks)
    results = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
    solved, delivered = _dataset(keys, job, results, sweeps), sweeps[0][2].delivered.values
    groups = {"transfer": solved.isel(omega=delivered)}
    notes = Notes(facts={"model": {"load_cases": groups["transfer"].resolved.size}}, warnings=_assumptions(keys))
    if not delivered.all():
        groups["midpoints"] = solved.isel(omega=~delivered)
        notes.warnings += missed_peaks(groups["transfer"], groups["midpoints"])
    notes.warnings += spikes(all_responses(solved, None))
    files: Writers = {}
    if keys.structure.material:
        notes.checks = _checks(results, job.open("structure/influence_0"))
    if keys.hot_spots:
        peaks = _peak_cases(keys, sweeps, results["stress"] * np.resize(delivered, len(results["stress"]))[:, None])
        notes.checks["direct_solves"], files = solve_fields(peaks, keys.structure, job)
    return Product(groups, notes, files)


def _sweeps(keys: Settings, job: Job, index: int) -> list[_Sweep]:
    """One loading condition at each speed."""
    waterline, masses, panels = structure.stored_condition(job, index)
    name = f"hydro/flow_{int(job.open(f'mesh/loading_{index}').panels)}"
    flows = [job.open(f"{name}_{speed}") for speed in range(job.count(name))]
    body = FloatingBody(panels, masses, float(flows[0].density), flows[0].added_mass.values, keys.roll_damping)
    route = None
    if keys.structure.material:
        stored = job.open(f"structure/influence_{index}")
        resultant, stress, section = (structure.stored_influence(stored, name) for name in structure.RESULTS)
        route = StructureRoute(
            resultant, stress, section, cut_influence(body, waterline, structure.stored_cuts(stored))
        )
    cuts = [_plane(cut, waterline.to_ship(masses.centre)) for cut in keys.cuts]
    routes = Routes(body, cut_influence(body, waterline, cuts), route, _stations(keys, job, index))
    return [(routes, stored_pressures(flow, panels), flow) for flow in flows]


def _stations(keys: Settings, job: Job, index: int) -> Array:
    """Panels along the waterline, if their pressure is wanted. Repeats give every loading condition as many."""
    if not keys.structure.wetted_density:
        return np.empty(0, int)
    each = [waterline_panels(structure.stored_condition(job, at)[2]) for at in range(len(keys.loading_conditions))]
    return np.resize(each[index], max(map(len, each)))


def _plane(cut: operation.Cut, centre_of_gravity: Array) -> Cut:
    normal = np.eye(3)["xy".index(cut.normal)]
    on_cut = centre_of_gravity + normal * (cut.at - centre_of_gravity @ normal)
    return Cut(normal, cut.at, np.array(cut.about) if cut.about else on_cut)


def _assumptions(keys: Settings) -> list[str]:
    if keys.structure.material or all((cut.normal, cut.at) == ("y", 0) for cut in keys.cuts):
        return []
    return [
        "With no structure, the mass is taken to be spread like the buoyancy, adjusted to the radii of gyration. "
        "Every load at a cut depends on that, but for fy on the centre plane."
    ]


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
        routes, pressures, _ = sweeps[sweep]
        pressures = pressures[wave : wave + 1]
        loading = sweep * len(keys.loading_conditions) // len(sweeps)
        peaks.append(PeakCase(name, loading, pressures.waves, routes.structure_loads(pressures)[1], stress[case]))
    return peaks


def _dataset(keys: Settings, job: Job, results: dict[str, Array], sweeps: list[_Sweep]) -> xr.Dataset:
    flows = [flow for *_, flow in sweeps]
    count = flows[0].sizes["frequency"]
    speeds = list(dict.fromkeys(float(flow.speed) for flow in flows))
    omega, headings = flows[0].omega.values[:count], flows[0].heading.values[::count]
    shape = len(keys.loading_conditions), len(speeds), len(headings), count

    def by_case(name: str, *responses: int) -> Array:
        return results[name].T.reshape(*responses, *shape)

    stress = by_case("stress", len(keys.hot_spots), len(FACES), len(COMPONENTS))
    encounter = [pressures.waves.encounter_frequency for _, pressures, _ in sweeps]
    thickness = [1000 * float(job.open(f"mesh/hot_spot_{index}").thickness) for index in range(len(keys.hot_spots))]
    still_stress, still_loads = (
        np.transpose(each)
        for each in zip(*(routes.still_water() for routes, *_ in sweeps[:: len(speeds)]), strict=True)
    )
    heads = by_case("waterline_head", results["waterline_head"].shape[1])
    return xr.Dataset(
        {
            "motions": variable(f"motion {CASES}", by_case("motion", 6), "m/m, rad/m"),
            "cut_loads": variable(f"cut load {CASES}", by_case("cut_load", len(keys.cuts), 6), "N/m, N m/m"),
            "stress": variable(f"hot_spot face component {CASES}", stress, "MPa/m"),
            "still_water_stress": variable(
                "hot_spot face component loading", still_stress.reshape(stress.shape[:4]), "MPa"
            ),
            "still_water_loads": variable(
                "cut load loading", still_loads.reshape(len(keys.cuts), 6, shape[0]), "N, N m"
            ),
            **({"waterline_head": variable(f"station {CASES}", heads, "m/m")} if len(heads) else {}),
            "thickness": variable("hot_spot", thickness, "mm"),
            "encounter_frequency": variable("speed heading omega", np.reshape(encounter, shape)[0], "rad/s"),
            "resolved": variable(CASES, np.reshape([flow.resolved.values for flow in flows], shape), "1"),
            "rankine_share": variable(
                "speed heading omega", np.reshape([flow.rankine_share.values for flow in flows], shape)[0], "1"
            ),
        },
        coords={
            "motion": list(MOTIONS),
            "cut": np.array([cut.name for cut in keys.cuts], str),
            "load": list(LOADS),
            "hot_spot": np.array(keys.hot_spots, str),
            "face": list(FACES),
            "component": list(COMPONENTS),
            "loading": keys.loading_conditions,
            "speed": variable("speed", speeds, "m/s"),
            "heading": variable("heading", headings, "degree"),
            "omega": variable("omega", omega, "rad/s"),
        },
    )


STAGE = Stage("response", 2, settings, ("mesh/", "hydro/", "structure/"), compute)
