"""Stage `mesh`: any structural model, and each loading condition's mass, and its panels at rest and at speed."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from pydantic import BaseModel

from hullfatigue.config.hot_spots import HotSpot
from hullfatigue.config.hull import Hull, Water
from hullfatigue.config.hull_deck import HullDeck
from hullfatigue.config.hull_file import HullFile
from hullfatigue.config.operation import LoadingCondition
from hullfatigue.config.schema import Config
from hullfatigue.config.structure import Structure
from hullfatigue.config.tanks import Tank
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.ships.any_ship import AnyShip
from hullfatigue.ships.conditions import Condition, floating_conditions
from hullfatigue.ships.from_deck import DeckShip, read_deck_ship
from hullfatigue.ships.from_file import hull_digest
from hullfatigue.ships.running import Attitudes, running_attitudes, running_facts
from hullfatigue.ships.structural_model import StructuralModel, structural_model
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.storage import views
from hullfatigue.storage.mesh import (
    condition_groups,
    hot_spot_groups,
    metal_groups,
    model_groups,
    rounding_groups,
    running_groups,
)
from hullfatigue.storage.record import Notes


class Settings(BaseModel):
    hull: Hull | HullFile | HullDeck
    hull_file_content: str | None  # where the file lies is no part of the recipe
    water: Water
    structure: Structure | None
    hot_spots: tuple[HotSpot, ...]
    tanks: tuple[Tank, ...]
    loading_conditions: tuple[LoadingCondition, ...]
    speeds: tuple[float, ...]  # none, if the ship is held at its still waterlines
    surface_fineness: float  # of the grid for the steady wave


def settings(config: Config) -> Settings:
    hull, content = config.hull, None
    if isinstance(hull, HullFile):
        content = hull_digest(hull)
    if isinstance(hull, HullDeck):
        content = read_deck_ship(hull).content + (hull_digest(hull.panels) if hull.panels else "")
    given = {key: value for key, value in config if key in Settings.model_fields}
    waves = config.waves
    has_attitude = waves.running_attitude and waves.speed_model != "pulsating" and any(waves.speeds)
    speeds, fineness = (waves.speeds, waves.surface_fineness) if has_attitude else ((), 1.0)
    return Settings.model_construct(hull_file_content=content, speeds=speeds, surface_fineness=fineness, **given)


def compute(keys: Settings, job: Job) -> Product:
    hull = job.built.hull()
    structure = structural_model(hull, keys.structure, keys.hot_spots)
    model = structure.model if structure else None
    conditions, model = floating_conditions(
        keys.loading_conditions, hull, model, keys.water.density, keys.tanks, keys.structure
    )

    waterlines = tuple(each.waterline for each in conditions)
    if waterlines not in job.built.attitudes:
        job.built.attitudes[waterlines] = running_attitudes(hull, waterlines, keys.speeds, keys.surface_fineness)
    attitudes = job.built.attitudes[waterlines]

    product = _conditions_product(hull, conditions, attitudes)
    if structure and model:
        structure = structure._replace(model=model)
        running = [each.waterline for by_speed in attitudes.found.values() for each in by_speed.values()]
        product |= _structure_product(_with_skin(structure, hull, [*running, *attitudes.found]))
    return product


def _with_skin(structure: StructuralModel, hull: AnyShip, waterlines: list[Waterline]) -> StructuralModel:
    """A user's model does not say which of its plating the sea touches."""
    if not isinstance(hull, DeckShip):
        return structure
    mesh, warnings = hull.with_skin(structure.model.mesh, waterlines)
    return StructuralModel(replace(structure.model, mesh=mesh), structure.hot_spots, structure.warnings + warnings)


def _conditions_product(hull: AnyShip, conditions: Sequence[Condition], attitudes: Attitudes) -> Product:
    def facts(condition: Condition) -> dict[str, object]:
        running = attitudes.found[condition.waterline].values()
        return condition.facts(hull) | {"running": [running_facts(each, condition.waterline, hull) for each in running]}

    notes = Notes(
        facts={
            "model": {"panels": max(len(each.panels) for each in conditions), "dofs": 0},
            "loading_conditions": {each.name: facts(each) for each in conditions},
        },
        warnings=[
            *hull.warnings,
            *(warning for each in conditions for warning in each.warnings()),
            *attitudes.warnings,
        ],
    )
    files = {"panels.vtu": partial(views.write_panels, panels=conditions[0].panels)}
    if first := attitudes.found[conditions[0].waterline]:
        fastest = max(first.values(), key=lambda each: each.speed)
        files["steady_wave.vtu"] = partial(views.write_steady_wave, flow=fastest.flow)
    return Product(condition_groups(conditions) | running_groups(list(attitudes.found.values())), notes, files)


def _structure_product(structure: StructuralModel) -> Product:
    model = structure.model
    tonnes = model.nodal_mass().structural.sum() / 1000
    facts = {"model": {"dofs": model.mesh.dofs, "structure_t": tonnes, "steel_t": tonnes}}
    of_hot_spots = hot_spot_groups(structure.hot_spots) | metal_groups(model, structure.hot_spots)
    return Product(
        groups=model_groups(model) | of_hot_spots | rounding_groups(structure.roundings),
        notes=Notes(facts=facts, warnings=structure.warnings),
        files={"structure.vtu": partial(views.write_structure, mesh=model.mesh)},
    )


STAGE = Stage("mesh", 10, settings, (), compute)
