"""Stage `welds`: every weld of the mesh, and its stresses under the few load shapes that span all cases."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np
from pydantic import BaseModel

from hullfatigue.assess.damage_map import compression_check
from hullfatigue.assess.sub_models import placed_joints
from hullfatigue.config.schema import Config
from hullfatigue.fem.metals import metals
from hullfatigue.fem.model import Model
from hullfatigue.fem.welds.plate_welds import plate_influences
from hullfatigue.fem.welds.stiffener_ends import stiffener_influences
from hullfatigue.hydro.waves import GRAVITY
from hullfatigue.loads.condition import State
from hullfatigue.loads.fields import Fields
from hullfatigue.loads.floating_structure import FloatingStructure
from hullfatigue.loads.modal_influences import with_modes
from hullfatigue.loads.sweeps import Loading, Sweep, loads_on_grid
from hullfatigue.loads.terms import Loads
from hullfatigue.loads.weld_stress import ShipWelds, WeldStresses
from hullfatigue.loads.wetting import like_waterline_panels, side_shell
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.mass.masses import nodal_volumes
from hullfatigue.meshes.structure.skin import outer_skin
from hullfatigue.meshes.welds.finding import Welds
from hullfatigue.meshes.welds.names import named_welds, shell_zones
from hullfatigue.stages import structure
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.storage.mesh import stored_model, stored_regions
from hullfatigue.storage.record import Check, Notes
from hullfatigue.storage.structure import stored_nodal_modes
from hullfatigue.storage.sweeps import flexible_sweeps, stored_sweeps
from hullfatigue.storage.welds import ListedWelds, listed_groups, stress_groups

NO_SECTION = "Its beam is a rod, or no web and flange have its section and offset. Give it as a bar with an offset."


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
    model = stored_model(job.upstream)
    regions = stored_regions(job.upstream, model.mesh)
    outside = outer_skin(model.mesh, model.mesh.nodes[:, 2].max() + 1).side  # the same, whoever made the model
    welds = Welds.of(replace(model.mesh, skin=outside != 0), [each.point for each in regions.roundings])
    nodes = welds.joints.node
    found = placed_joints(regions, nodes, model.material, job.sub_models, job.workers.spread, welds.first_joint)
    job.workers.say(f"{len(nodes):,} joints share {found.distinct:,} sub-models; {found.solved:,} had to be solved")
    nominal = stiffener_influences(welds, model.material), plate_influences(welds, model.material)
    ship = ShipWelds(nominal, found.joints)
    groups, checks, solves = listed_groups(_listed(welds, model, ship, found.faults, outside)), [], 0

    # The loads of all cases are compressed to a few shapes, and the structure is solved for each of those.
    for number, ((sweep, *_), floating, loads) in enumerate(loads_by_state(job, **dict(keys))):
        stresses, check = _stresses(ship, sweep, floating, loads, outside, job)
        groups |= stress_groups(sweep.loading, number, stresses)
        checks.append(check)
        solves += len(stresses.weights)
    facts = {"welds": {"sub_models": found.distinct, "load_shapes": solves}}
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


def _listed(welds: Welds, model: Model, ship: ShipWelds, of_joints: dict[int, str], outside: Array) -> ListedWelds:
    named, readings = named_welds(welds), ship.readings
    faults: Array = np.full(len(named.name), "", object)
    faults[np.flatnonzero(~welds.sections.is_known[welds.stiffener_ends[0]])] = NO_SECTION
    faults[list(of_joints)] = list(of_joints.values())
    zone, metal = shell_zones(welds.plating)[readings.shell], metals(model.material, readings.material)
    return ListedWelds(named, faults, readings, zone, metal, ship.of_added_pressure(outside))


def _stresses(
    ship: ShipWelds, sweep: Sweep, floating: FloatingStructure, loads: Loads, outside: Array, job: Job
) -> tuple[WeldStresses, Check]:
    factorised = structure.factorised_model(job)
    in_threads = partial(job.workers.in_threads, "blocks of load shapes")
    fields = Fields.solved(factorised.model, factorised.solver, floating, loads, in_threads)
    on_shells, calm = floating.shell_pressures, sweep.calm_water_loads
    calm = Loads(calm.pressure, np.pad(calm.field, ((0, 0), (0, loads.field.shape[1] - 6))))

    at_rest = structure.floating_structures(job)[State(sweep.loading)].panels
    head_pressure = sweep.flow.pressures.density * GRAVITY
    outer_plating = replace(
        floating.mesh.with_normals_reversed(outside < 0), nodes=floating.masses.points, skin=outside != 0
    )
    stresses = WeldStresses(
        stress=ship.stress(fields.displacements, on_shells(fields.shapes).T),
        weights=fields.weights,
        calm_water=ship.stress(floating.displacements(factorised.solver, calm), on_shells(calm).T)[:, 0],
        side=side_shell(outer_plating, at_rest, np.empty((outer_plating.dofs, 0)), floating.panels),
        waterline_head=fields.shapes.pressure[:, like_waterline_panels(floating.panels, at_rest)].T / head_pressure,
        head_pressure=head_pressure,
    )
    return stresses, compression_check(floating, factorised.solver, loads, fields)


STAGE = Stage("welds", 1, settings, ("mesh/", "hydro/", "structure/"), compute)
