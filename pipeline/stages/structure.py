"""Stage `structure`: how each stress answers to a unit pressure on each panel, and to inertia; and any dry modes."""

from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np
from pydantic import BaseModel

from hullfatigue.config.schema import Config
from hullfatigue.errors import InputError, blame
from hullfatigue.fem.free_body import free_body
from hullfatigue.fem.girder import Strips, shear_centre
from hullfatigue.fem.global_modes import global_modes
from hullfatigue.loads.condition import State
from hullfatigue.loads.cuts import checked_cuts
from hullfatigue.loads.floating_structure import FloatingStructure
from hullfatigue.loads.influences import (
    Factorised,
    StructureInfluences,
    adjoint_solutions,
    section_readouts,
    stress_readouts,
)
from hullfatigue.loads.modal_influences import modal_influences
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.mass.masses import nodal_volumes
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.storage import views
from hullfatigue.storage.groups import group_name
from hullfatigue.storage.mesh import stored_conditions, stored_hot_spots, stored_model, stored_states
from hullfatigue.storage.record import Notes
from hullfatigue.storage.structure import influence_dataset, modal_groups, nodal_mode_groups, side_shell_dataset


class Settings(BaseModel):
    wetted_density: float | None  # of the water, if the side shell is wet only part of the time
    modes: int | None
    shear_centre: float | None


def settings(config: Config) -> Settings:
    return Settings(
        wetted_density=config.water.density if config.fatigue.intermittent_wetting else None,
        modes=config.springing.modes if config.springing else None,
        shear_centre=config.springing.shear_centre if config.springing else None,
    )


def compute(keys: Settings, job: Job) -> Product:
    if "mesh/structure" not in job.upstream:
        return Product()

    # One factorisation, and one adjoint solve for each read-out.
    factorised = factorised_model(job)
    cuts = checked_cuts(factorised.model)
    stress = adjoint_solutions(factorised.solver, factorised.stress_readouts.of_displacement)
    direct = factorised.stress_readouts.of_pressure
    section = adjoint_solutions(factorised.solver, section_readouts(factorised.model, cuts))

    # The work of pressure and inertia on those solutions gives the influences, at rest and at each speed.
    groups, ships = {}, floating_structures(job)
    for state, ship in ships.items():
        influences = StructureInfluences(
            ship.resultant(), ship.influence(stress, direct), ship.influence(section), cuts
        )
        groups[group_name("influence", *state)] = influence_dataset(influences)
        if keys.wetted_density:
            side = ship.side_shell(stress, at_rest=ships[State(state.loading)].panels)
            side = replace(side, of_pressure=side.of_pressure + direct[:, side.shell].toarray())
            groups[group_name("side_shell", *state)] = side_shell_dataset(side, keys.wetted_density)

    modes = _dry_modes(keys.modes, keys.shear_centre, job, stress) if keys.modes else Product()
    return Product(groups) | modes


def factorised_model(job: Job) -> Factorised:
    """Built once in a run, by the first stage that needs it."""
    if job.built.factorised is None:
        model = stored_model(job.upstream)
        mass = np.sum([each.masses.mass for each in stored_conditions(job.upstream)], axis=0)
        with blame("hull"):
            solver = free_body(model, mass, job.workers.count, is_symmetric=not len(model.node_ids))
        with blame("hot_spots"):
            job.built.factorised = Factorised(model, solver, stress_readouts(model, stored_hot_spots(job.upstream)))
    return job.built.factorised


def floating_structures(job: Job) -> dict[State, FloatingStructure]:
    """For each loading condition at rest and at each running attitude, with its pressure map. Likewise built once."""
    if job.built.floating is None:
        model = job.built.factorised.model if job.built.factorised else stored_model(job.upstream)
        states = stored_states(job.upstream)
        job.built.floating = {state: FloatingStructure.of(model.mesh, each) for state, each in states.items()}
    return job.built.floating


def _dry_modes(count: int, centre_z: float | None, job: Job, stress_adjoints: Array) -> Product:
    factorised = factorised_model(job)
    mesh, solver = factorised.model.mesh, factorised.solver
    volumes = nodal_volumes(mesh)
    centre_z = shear_centre(solver, mesh.nodes, volumes) if centre_z is None else centre_z
    strips = Strips(mesh.nodes, volumes, centre_z)
    product = Product(notes=Notes(facts={"springing": {"shear_centre_z_m": centre_z}}))
    ships = floating_structures(job)
    for loading, states in groupby(ships, lambda state: state.loading):
        modes = global_modes(solver, Strips(mesh.nodes, ships[State(loading)].masses.mass, centre_z), count)
        files = {"modes.vtu": partial(views.write_modes, mesh=mesh, modes=modes)} if loading == 0 else {}
        warnings = _missing_modes(len(modes.kinds), count)
        product |= Product(nodal_mode_groups(loading, modes.shapes), Notes(warnings=warnings), files)
        for state in states:
            modal = modal_influences(
                ships[state], volumes, modes, strips, stress_adjoints, factorised.stress_readouts.of_pressure
            )
            product |= Product(modal_groups(state, modal, strips, modes.girder))
    return product


def _missing_modes(found: int, wanted: int) -> list[str]:
    if not found:
        raise InputError(
            "No mode is of the whole hull: local ones take most of the energy of each.",
            "Move masses off soft plates, or stiffen those.",
            ("springing",),
        )
    if found >= wanted:
        return []
    return [
        f"Only {found} modes are of the whole hull. Higher ones are lost among local modes, and "
        "respond quasi-statically."
    ]


STAGE = Stage("structure", 9, settings, ("mesh/",), compute)
