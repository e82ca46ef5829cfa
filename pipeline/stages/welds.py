"""Stage `welds`: every weld of the mesh, and its stresses under the few load shapes that span all cases."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from pydantic import BaseModel

from hullfatigue.assess.damage_map import compression_check
from hullfatigue.assess.found_welds import FoundWelds
from hullfatigue.assess.sub_models import placed_joints
from hullfatigue.assess.weld_loads import LoadedState, ShipLoads, SplashZone
from hullfatigue.config.schema import Config
from hullfatigue.loads.condition import State
from hullfatigue.loads.modal_influences import with_modes
from hullfatigue.loads.sweeps import Loading, loads_on_grid
from hullfatigue.loads.weld_stress import ShipWelds, WeldLoads
from hullfatigue.meshes.mass.masses import nodal_volumes
from hullfatigue.stages import structure
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.storage.mesh import stored_model, stored_regions
from hullfatigue.storage.record import Check, Notes
from hullfatigue.storage.structure import stored_nodal_modes
from hullfatigue.storage.sweeps import flexible_sweeps, stored_sweeps
from hullfatigue.storage.welds import listed_groups, stress_groups


class Settings(BaseModel):
    roll_damping: float
    structural_damping: float | None
    loading_conditions: int
    splash_zone: SplashZone | None


def settings(config: Config) -> Settings:
    has_splash_zone = config.welds and config.welds.splash_zone
    return Settings(
        roll_damping=config.waves.roll_damping,
        structural_damping=config.springing.damping if config.springing else None,
        loading_conditions=len(config.loading_conditions),
        splash_zone=SplashZone(seas=config.fatigue, loading_shares=config.loading_shares) if has_splash_zone else None,
    )


def compute(keys: Settings, job: Job) -> Product:
    # The welds follow from the mesh. Each of their stresses is a row on the displacements and one on the pressures.
    found = found_welds(job)
    nodes, first = found.welds.joints.node, found.welds.first_joint
    solved = placed_joints(found.regions, nodes, found.material, job.sub_models, job.workers.spread, first)
    job.workers.say(f"{len(nodes):,} joints share {solved.distinct:,} sub-models; {solved.solved:,} had to be solved")
    ship = ShipWelds(found.nominal, solved.joints)
    groups, loads, checks = listed_groups(found.listed(ship, solved.faults)), ship_loads(keys, job), list[Check]()

    # The loads of all cases are compressed to a few shapes, and the structure is solved for each of those.
    def checked(state: LoadedState) -> WeldLoads:
        fields = loads.fields(state)
        checks.append(compression_check(state.floating, loads.factorised.solver, state.loads, fields))
        return loads.with_splash_zone(state, fields)

    stresses = loads.stresses(ship, map(checked, loads.states))
    for number, (state, each) in enumerate(zip(loads.states, stresses, strict=True)):
        groups |= stress_groups(state.loading, number, each)
    facts = {"welds": {"sub_models": solved.distinct, "load_shapes": sum(len(each.weights) for each in stresses)}}
    return Product(groups, Notes(facts=facts, checks={"load_shapes": max(checks, key=lambda each: each.value)}))


def ship_loads(keys: Settings, job: Job, states: Sequence[LoadedState] = ()) -> ShipLoads:
    states = states or list(loaded_states(job, keys.loading_conditions, keys.roll_damping, keys.structural_damping))
    return ShipLoads(
        states, structure.factorised_model(job), found_welds(job), keys.splash_zone, job.workers.in_threads
    )


def loaded_states(
    job: Job, loading_conditions: int, roll_damping: float, structural_damping: float | None = None
) -> Iterator[LoadedState]:
    ships = structure.floating_structures(job)
    for loading in range(loading_conditions):
        sweeps, start = stored_sweeps(job.upstream, roll_damping, only=loading), 0
        for state, group in groupby(sweeps, lambda sweep: sweep.state):
            alike, floating = list(group), ships[state]
            loaded: Sequence[Loading] = alike
            if structural_damping:
                modes = stored_nodal_modes(job.upstream, loading)
                floating = with_modes(floating, nodal_volumes(floating.mesh), modes).structure
                loaded = flexible_sweeps(job.upstream, alike, structural_damping)
            loads = loads_on_grid(loaded)
            cases = slice(start, start := start + len(loads.pressure))
            yield LoadedState(alike, floating, loads, cases, ships[State(loading)].panels)


def found_welds(job: Job) -> FoundWelds:
    """Built once in a run."""
    if job.built.welds is None:
        model = stored_model(job.upstream)
        job.built.welds = FoundWelds.of(model, stored_regions(job.upstream, model.mesh))
    return job.built.welds


STAGE = Stage("welds", 2, settings, ("mesh/", "hydro/", "structure/"), compute)
