"""Stage `advice`: for each group of welds that fail, the loads that drive its damage, and what to change."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from pydantic import BaseModel
from scipy.sparse import csr_array, eye_array

from hullfatigue.assess.weld_findings import FAILS
from hullfatigue.config.design import Design
from hullfatigue.config.fatigue import Cracking
from hullfatigue.config.schema import Config
from hullfatigue.config.structure import Structure
from hullfatigue.errors import InputError
from hullfatigue.sizing.division import division_of
from hullfatigue.sizing.drivers import Drivers
from hullfatigue.sizing.fatigue_limits import weld_demands
from hullfatigue.sizing.joints import in_metric, rated_joints
from hullfatigue.sizing.limits import Linearised
from hullfatigue.sizing.parts import NO_PART, Division, Sizes
from hullfatigue.sizing.remedies import Remedies
from hullfatigue.sizing.shapes import LoadShapes
from hullfatigue.sizing.trials import Trial, missed_by_rates
from hullfatigue.stages import fatigue, structure, welds
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.storage.record import Notes

MOST_GROUPS = 40


class Settings(BaseModel):
    of_fatigue: fatigue.Settings
    of_welds: welds.Settings
    structure: Structure | None
    design: Design


def settings(config: Config) -> Settings:
    design = config.design.model_copy(update={"parts": ()})
    return Settings(
        of_fatigue=fatigue.settings(config).model_copy(update={"cracking": Cracking()}),
        of_welds=welds.settings(config),
        structure=config.structure,
        design=design,
    )


def compute(keys: Settings, job: Job) -> Product:
    table = job.upstream.open("fatigue/welds").drop_dims("xyz").to_dataframe()
    groups = [each for _, each in table[table.verdict == FAILS].groupby(["kind", "zone"], sort=False)][:MOST_GROUPS]
    return Product(notes=Notes(facts={"advice": {"groups": list(_advised(groups, keys, job)) if groups else []}}))


def _advised(groups: list[pd.DataFrame], keys: Settings, job: Job) -> Iterator[dict[str, Any]]:
    """By each group's worst weld."""
    assert keys.of_fatigue.welds
    stress, division = fatigue.weld_stress(keys.of_fatigue, job.upstream), _division(keys, job)
    found, factorised = welds.found_welds(job), structure.factorised_model(job)
    shapes, mesh = LoadShapes.of(welds.ship_loads(keys.of_welds, job).solved(), stress.service), found.welds.mesh
    owners = division.owners(mesh) if division else np.full(len(mesh.shells) + len(mesh.beams), NO_PART)
    sizes = Sizes(division.parts if division else (), owners, mesh, found.material)
    remedies, drivers = Remedies(stress, division, sizes, found.welds.sections), Drivers(factorised.model, shapes)

    # The rates of the worst readings of each, with the size of every shell and beam.
    worst = [int(stress.welds.readings.weld[each.reading.iloc[0]]) for each in groups]
    readings, loads = [remedies.worst_readings(each) for each in worst], in_metric(shapes)
    rows = np.sort(np.concatenate([each.rows for each in readings]))
    model = Linearised(found, factorised.solver, shapes, sizes.growth)
    joints = rated_joints(found, loads, sizes.growth, worst, job.workers.spread)
    demands = weld_demands(model, stress, rows, joints, keys.of_fatigue.fatigue.design_fatigue_factor)
    by_member = csr_array(eye_array(model.members))
    rates = demands.own + model.redistribution(demands, by_member, job.workers.in_threads, np.arange(len(rows)))

    # They point to a few changes. A joint is solved again with each.
    proposals = [remedies.proposals(each, rates[np.searchsorted(rows, each.rows)]) for each in readings]
    at_joints = [
        (own, each) for own, some in zip(readings, proposals, strict=True) if own.weld in joints for each in some
    ]
    trials = [Trial(own.weld, joints[own.weld], each.change.members, each.change.item) for own, each in at_joints]
    for (own, each), missed in zip(at_joints, missed_by_rates(found, loads, trials, job.workers.spread), strict=True):
        each.stress_steps[:] += missed[own.rows - np.argmax(stress.welds.readings.weld == own.weld)]

    for group, own, proposed in zip(groups, readings, proposals, strict=True):
        weld, points = group.iloc[0], group[["x_m", "y_m", "z_m"]].to_numpy()
        changes = [
            *remedies.of_connection(
                weld.reading, keys.design.connections, keys.of_fatigue.welds.attachment_length, points
            ),
            *remedies.of_scantlings(own, proposed),
        ]
        yield {
            "kind": weld.kind,
            "zone": weld.zone,
            "failing": len(group),
            "weld": weld.name,
            "life_years": float(weld.life_years),
            "loads": drivers.shares(shapes.side_by_side(stress.of_shapes(np.array([weld.reading])))[0], points[0]),
            "changes": [each._asdict() for each in changes],
        }


def _division(keys: Settings, job: Job) -> Division | None:
    """None for a model whose thicknesses cannot be written back."""
    try:
        return division_of(job.built.hull(), keys.structure, keys.design, job.upstream.folder)
    except InputError as error:
        job.workers.say(f"No scantlings are proposed. {error.cause}")
        return None


STAGE = Stage("advice", 2, settings, ("mesh/", "hydro/", "structure/", "response/", "welds/", "fatigue/"), compute)
