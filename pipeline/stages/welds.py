"""Stage `welds`: every weld of the mesh, and its stresses under the few load shapes that span all cases."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np
from pydantic import BaseModel

from hullfatigue.assess.damage_map import compression_check
from hullfatigue.assess.found_welds import FoundWelds
from hullfatigue.assess.sub_models import placed_joints
from hullfatigue.config.schema import Config
from hullfatigue.hydro.waves import GRAVITY
from hullfatigue.loads.condition import State
from hullfatigue.loads.fields import Fields
from hullfatigue.loads.floating_structure import FloatingStructure
from hullfatigue.loads.modal_influences import with_modes
from hullfatigue.loads.sweeps import Loading, Sweep, loads_on_grid
from hullfatigue.loads.terms import Loads
from hullfatigue.loads.weld_stress import ShipWelds, WeldLoads
from hullfatigue.loads.wetting import like_waterline_panels, side_shell
from hullfatigue.meshes.mass.masses import nodal_volumes
from hullfatigue.stages import structure
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.storage.mesh import stored_model, stored_regions
from hullfatigue.storage.record import Notes
from hullfatigue.storage.structure import stored_nodal_modes
from hullfatigue.storage.sweeps import flexible_sweeps, stored_sweeps
from hullfatigue.storage.welds import listed_groups, stress_groups


class Settings(BaseModel):
    roll_damping: float
    structural_damping: float | None
    loading_conditions: int


def settings(config: Config) -> Settings:
    return Settings(
        roll_damping=config.waves.roll_damping,
        structural_damping=config.springing.damping if config.springing else None,
        loading_conditions=len(config.loading_conditions),
    )


def compute(keys: Settings, job: Job) -> Product:
    # The welds follow from the mesh. Each of their stresses is a row on the displacements and one on the pressures.
    found = found_welds(job)
    nodes, first = found.welds.joints.node, found.welds.first_joint
    solved = placed_joints(found.regions, nodes, found.material, job.sub_models, job.workers.spread, first)
    job.workers.say(f"{len(nodes):,} joints share {solved.distinct:,} sub-models; {solved.solved:,} had to be solved")
    ship = ShipWelds(found.nominal, solved.joints)
    groups, checks, solves = listed_groups(found.listed(ship, solved.faults)), [], 0

    # The loads of all cases are compressed to a few shapes, and the structure is solved for each of those.
    for number, ((sweep, *_), floating, loads) in enumerate(loads_by_state(job, **dict(keys))):
        fields = solved_fields(floating, loads, job)
        groups |= stress_groups(sweep.loading, number, weld_loads(fields, sweep, floating, job).stresses(ship))
        checks.append(compression_check(floating, structure.factorised_model(job).solver, loads, fields))
        solves += len(fields.weights)
    facts = {"welds": {"sub_models": solved.distinct, "load_shapes": solves}}
    return Product(groups, Notes(facts=facts, checks={"load_shapes": max(checks, key=lambda each: each.value)}))


def loads_by_state(
    job: Job, loading_conditions: int, roll_damping: float, structural_damping: float | None = None
) -> Iterator[tuple[list[Sweep], FloatingStructure, Loads]]:
    """For each loading condition in each attitude: its sweeps, and the loads of all their cases."""
    ships = structure.floating_structures(job)
    for loading in range(loading_conditions):
        sweeps = stored_sweeps(job.upstream, roll_damping, only=loading)
        for state, group in groupby(sweeps, lambda sweep: sweep.state):
            alike, floating = list(group), ships[state]
            loaded: Sequence[Loading] = alike
            if structural_damping:
                modes = stored_nodal_modes(job.upstream, loading)
                floating = with_modes(floating, nodal_volumes(floating.mesh), modes).structure
                loaded = flexible_sweeps(job.upstream, alike, structural_damping)
            yield alike, floating, loads_on_grid(loaded)


def loads_by_loading(keys: Settings, job: Job) -> list[list[WeldLoads]]:
    """And by attitude, all at once."""
    found: list[list[WeldLoads]] = [[] for _ in range(keys.loading_conditions)]
    for (sweep, *_), floating, loads in loads_by_state(job, **dict(keys)):
        found[sweep.loading].append(weld_loads(solved_fields(floating, loads, job), sweep, floating, job))
    return found


def found_welds(job: Job) -> FoundWelds:
    """Built once in a run."""
    if job.built.welds is None:
        model = stored_model(job.upstream)
        job.built.welds = FoundWelds.of(model, stored_regions(job.upstream, model.mesh))
    return job.built.welds


def solved_fields(floating: FloatingStructure, loads: Loads, job: Job) -> Fields:
    factorised, in_threads = structure.factorised_model(job), partial(job.workers.in_threads, "blocks of load shapes")
    return Fields.solved(factorised.model, factorised.solver, floating, loads, in_threads)


def weld_loads(fields: Fields, sweep: Sweep, floating: FloatingStructure, job: Job) -> WeldLoads:
    on_shells, calm, outside = floating.shell_pressures, sweep.calm_water_loads, found_welds(job).outside
    calm = Loads(calm.pressure, np.pad(calm.field, ((0, 0), (0, fields.shapes.field.shape[1] - 6))))
    at_rest = structure.floating_structures(job)[State(sweep.loading)].panels
    head_pressure = sweep.flow.pressures.density * GRAVITY
    outer_plating = replace(
        floating.mesh.with_normals_reversed(outside < 0), nodes=floating.masses.points, skin=outside != 0
    )
    return WeldLoads(
        shapes=fields.shapes,
        displacements=fields.displacements,
        pressures=on_shells(fields.shapes).T,
        calm_displacements=floating.displacements(structure.factorised_model(job).solver, calm),
        calm_pressures=on_shells(calm).T,
        weights=fields.weights,
        side=side_shell(outer_plating, at_rest, np.empty((outer_plating.dofs, 0)), floating.panels),
        waterline_head=fields.shapes.pressure[:, like_waterline_panels(floating.panels, at_rest)].T / head_pressure,
        head_pressure=head_pressure,
    )


STAGE = Stage("welds", 1, settings, ("mesh/", "hydro/", "structure/"), compute)
