"""Stage `screening`: the damage in every shell of the coarse model, and the worst places.

It runs in a folder of its own, on a mesh with no hot spots.
"""

from functools import partial
from itertools import chain
from typing import Any

import numpy as np
import xarray as xr
from pydantic import BaseModel

from hullfatigue.assess.damage_map import DamageMap, case_grid, compression_check, damage_map, screening_damage
from hullfatigue.assess.service import Service
from hullfatigue.assess.sub_models import placed_joints
from hullfatigue.assess.weld_damage import CaseWeights
from hullfatigue.config.fatigue import Damage
from hullfatigue.config.hot_spots import Screening
from hullfatigue.config.schema import Config
from hullfatigue.config.sn_settings import STILL_WATER
from hullfatigue.fem.metals import metals
from hullfatigue.loads.condition import State
from hullfatigue.loads.fields import Fields
from hullfatigue.loads.weld_stress import ShipWelds
from hullfatigue.meshes import geometry
from hullfatigue.meshes.details.picking import distinct_places
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.finding import Welds
from hullfatigue.meshes.welds.regions import Regions
from hullfatigue.stages import structure
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.stages.welds import loaded_states
from hullfatigue.storage import views
from hullfatigue.storage.datasets import variable
from hullfatigue.storage.record import Notes
from hullfatigue.storage.tables import writers

SPACING = 5  # typical elements, between distinct places
CANDIDATES = 8  # joints that get a sub-model, for each that is wanted
NOTE = "Screening only: stresses at the centres of coarse elements rank places, and are not hot-spot stresses."


class Settings(BaseModel):
    screening: Screening
    fatigue: Damage
    roll_damping: float
    loading_shares: list[float]
    symmetric: bool


def settings(config: Config) -> Settings:
    assert config.screening
    shared: dict[str, Any] = {key: getattr(config.fatigue, key) for key in Damage.model_fields} | {
        "hot_spots": (),
        "cross_checks": (),
    }
    if shared["mean_stress"] == STILL_WATER:
        shared["mean_stress"] = None
    return Settings(
        screening=config.screening,
        fatigue=Damage.model_construct(**shared),
        roll_damping=config.waves.roll_damping,
        loading_shares=config.loading_shares,
        symmetric=config.structure is not None,
    )


def compute(keys: Settings, job: Job) -> Product:
    # The loads of all cases are compressed to a few shapes, and the structure is solved for each of those.
    factorised = structure.factorised_model(job)
    in_threads = partial(job.workers.in_threads, "blocks of load shapes")
    by_loading: list[list[Fields]] = [[] for _ in keys.loading_shares]
    sweeps, checks = [], []
    for alike, floating, loads, *_ in loaded_states(job, len(by_loading), keys.roll_damping):
        solved = Fields.solved(factorised.model, factorised.solver, floating, loads, in_threads)
        by_loading[alike[0].loading].append(solved)
        checks.append(compression_check(floating, factorised.solver, loads, solved))
        sweeps += alike

    # Each shell's stress transfer functions follow from the shapes' weights, and from them its damage.
    service = Service.of(keys.fatigue, case_grid(sweeps, len(by_loading)), keys.loading_shares)
    cases = CaseWeights([[each.weights for each in states] for states in by_loading], service)
    found = damage_map(by_loading, cases, keys.fatigue, partial(job.workers.in_threads, "blocks of shells"))

    # The joints in the worst shells get sub-models, which rank them.
    welds = Welds.of(factorised.model.mesh)
    states = list(dict.fromkeys(sweep.state for sweep in sweeps))
    joints = _worst_joints(keys, welds, found, by_loading, states, cases, job) if keys.screening.refine else []

    notes = Notes(
        facts={"screening": {"solves": sum(len(each.weights) for each in chain(*by_loading)), "joints": joints}},
        checks={"screening": max(checks, key=lambda each: each.value)},
        warnings=service.warnings(),
    )
    return _worst_places(keys, welds, found) | Product(notes=notes)


def _spacing(keys: Settings, mesh: FEMesh) -> float:
    return keys.screening.spacing or SPACING * float(np.sqrt(np.median(geometry.areas(mesh.corners))))


def _worst_places(keys: Settings, welds: Welds, found: DamageMap) -> Product:
    mesh, count = welds.mesh, keys.screening.locations
    shells = distinct_places(mesh.corners.mean(axis=1), found.damage, _spacing(keys, mesh), count, keys.symmetric)
    groups = {
        "screening": _ranking(welds, np.array(shells, int), found.damage),
        "map": xr.Dataset({"damage": variable("shell", found.damage, "1")}),
    }
    facts = {
        "note": NOTE,
        "shells": len(found.damage),
        "locations": groups["screening"].to_dataframe().reset_index().to_dict("records"),
    }
    write = partial(views.write_damage_map, mesh=mesh, damage=found.damage, directions=found.directions)
    return Product(groups, Notes(facts={"screening": facts}), writers(groups) | {"damage_map.vtu": write})


def _ranking(welds: Welds, shells: Array, damage: Array) -> xr.Dataset:
    mesh = welds.mesh
    at_joint = np.isin(mesh.shells[shells], welds.plating.edges[welds.plating.is_junction]).any(axis=1)
    centres = geometry.centroids(mesh.nodes[mesh.shells[shells]])
    columns = {
        "screening_damage": variable("rank", damage[shells], "1"),
        **{f"{axis}_m": variable("rank", centres[:, at].round(3), "m") for at, axis in enumerate("xyz")},
        "thickness_mm": variable("rank", (1000 * mesh.thickness[shells]).round(3), "mm"),
        "at_joint": variable("rank", 1 * at_joint, "1"),
        **({"element": variable("rank", mesh.shell_id[shells], "1")} if mesh.shell_id.any() else {}),
    }
    return xr.Dataset(columns, {"rank": 1 + np.arange(len(shells))}, {"note": NOTE})


def _worst_joints(
    keys: Settings,
    welds: Welds,
    found: DamageMap,
    by_loading: list[list[Fields]],
    states: list[State],
    cases: CaseWeights,
    job: Job,
) -> list[dict[str, Any]]:
    """Each as a hot spot in ship axes: the worst line of the plating from its node."""
    mesh, model, wanted = welds.mesh, by_loading[0][0].model, keys.screening.refine
    around = np.zeros(len(mesh.nodes))
    np.maximum.at(around, mesh.shells, found.damage[:, None])
    spacing, nodes = _spacing(keys, mesh), welds.joints.node
    nodes = nodes[distinct_places(mesh.nodes[nodes], around[nodes], spacing, CANDIDATES * wanted, keys.symmetric)]
    joints = placed_joints(Regions(mesh), nodes, model.material, job.sub_models, job.workers.spread).joints
    if not joints:
        return []

    ship, floating = ShipWelds((), joints), map(structure.floating_structures(job).__getitem__, states)
    stress = [
        [ship.stress(each.displacements, next(floating).shell_pressures(each.shapes).T) for each in fields]
        for fields in by_loading
    ]
    read = ship.readings
    damage = screening_damage(cases, keys.fatigue, stress, read.thickness, metals(model.material, read.material))
    damage *= np.concatenate([each.is_named for each in joints])
    rows = distinct_places(read.point, damage, spacing, wanted, keys.symmetric)
    vectors = {"point": read.point, "direction": read.direction, "normal": read.face}
    return [{name: (values[row].round(6) + 0.0).tolist() for name, values in vectors.items()} for row in rows]


STAGE = Stage("screening", 5, settings, ("mesh/", "hydro/", "structure/"), compute)
