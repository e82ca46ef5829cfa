"""Stage `fatigue`: damage and life of each hot spot and detail, their sensitivity, and the statistics."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd
import xarray as xr
from pydantic import BaseModel

from hullfatigue.assess import cross_checks, ship_statistics
from hullfatigue.assess.cracking import cracking_facts, cracking_frame, cracking_table, inspection_plan
from hullfatigue.assess.damage import Assessment
from hullfatigue.assess.derived import AssessedStress, Wetting, wetting_influence
from hullfatigue.assess.findings import coarse_frequencies, findings, hot_spot_facts, unresolved_waves, with_faces
from hullfatigue.assess.metals import with_default_curves, wrong_metals
from hullfatigue.assess.sensitivity import sensitivity_table
from hullfatigue.assess.service import Service, partial_shares
from hullfatigue.assess.sloshing import sloshing_warnings
from hullfatigue.assess.springing import springing_damage
from hullfatigue.assess.weld_damage import WeldStress
from hullfatigue.assess.weld_findings import NOT_ASSESSED, weld_facts, weld_frame, weld_table, weld_warnings
from hullfatigue.assess.weld_rules import WeldRules
from hullfatigue.config.fatigue import Cracking, Detail, Fatigue, Sensitivity, Springing
from hullfatigue.config.schema import Config
from hullfatigue.config.welds import Welds
from hullfatigue.errors import under
from hullfatigue.fatigue.cracking import DamageRates
from hullfatigue.fem.stress import FACES
from hullfatigue.loads.weld_stress import WeldStresses
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.stages.base import Job, Product, Stage
from hullfatigue.storage import views
from hullfatigue.storage.datasets import from_dataset, variable
from hullfatigue.storage.groups import StoredGroups
from hullfatigue.storage.mesh import stored_conditions, stored_hot_spots, stored_metals
from hullfatigue.storage.record import Notes
from hullfatigue.storage.structure import stored_side_shells
from hullfatigue.storage.tables import write_csv, writers
from hullfatigue.storage.transfer_functions import joined
from hullfatigue.storage.welds import ListedWelds, stored_stresses, stored_welds

ONLY_NAMED = "Only the named hot spots were assessed, and other welds may fail: `welds: all` assesses every one."
NO_PRINCIPAL = "`fatigue.stress: principal` is for the named hot spots. Every other weld is read across and along it."


class Settings(BaseModel):
    fatigue: Fatigue
    cracking: Cracking
    details: tuple[Detail, ...]
    welds: Welds | None
    springing: Springing | None
    hot_spots: list[str]  # the name under which each is assessed
    sensitivity: Sensitivity | None
    statistics: ship_statistics.Settings
    loading_shares: list[float]
    tanks: list[str]


def settings(config: Config) -> Settings:
    return Settings(
        fatigue=config.fatigue,
        cracking=config.cracking,
        details=config.details,
        welds=config.welds,
        springing=config.springing,
        hot_spots=config.spot_labels,
        sensitivity=config.sensitivity,
        statistics=ship_statistics.settings(config),
        loading_shares=config.loading_shares,
        tanks=[name for tank in config.tanks for name in tank.names],
    )


def compute(keys: Settings, job: Job) -> Product:
    listed = job.upstream.open("response/transfer")
    transfer = listed.sortby("omega")
    product = Product(notes=Notes(facts={"hot_spots": {}}))
    is_assessed = transfer.sizes["hot_spot"] or keys.details or keys.welds
    if not (is_assessed or keys.statistics.keys or (keys.tanks and len(listed.omega) > 1)):
        return product
    metals = stored_metals(job.upstream, keys.hot_spots, [each.name for each in keys.details])
    as_given, keys = keys, keys.model_copy(update={"fatigue": with_default_curves(keys.fatigue, metals)})

    # The seas, and the ship's share of time in each loading condition, speed, heading and sea state.
    service = Service.of(keys.fatigue, transfer.motions, keys.loading_shares)
    product |= _caveats(keys, metals, service, job.upstream)

    # Stress transfer functions, with any intermittent wetting and springing.
    stresses, wetting = _named_stresses(keys, transfer, service, job.upstream)
    stress = stresses.of(transfer)
    product |= _warned(service.warnings() + _share_warnings(keys) + wetting.warnings)

    # Spectral damage on both faces of each plate. The worse face governs.
    if len(stress):
        both_faces = Assessment(stress, _damage_keys(keys), service)
        worse = both_faces.governing(np.inf)
        product |= _lives(keys, both_faces, worse, transfer, stresses, job.upstream)
        product |= _warned(_numerical_warnings(worse, transfer, stresses, job.upstream))
        product |= _sensitivity(keys, stress)
        if not keys.welds:  # or the same joints would be counted twice
            rates = worse.rates(keys.cracking.uncertainty.stress_factors)
            product |= _cracking(keys, worse.stress.response.values, rates)
        stress = worse.stress * xr.DataArray([each.scf for each in worse.sn_settings], dims="response")

    # Every weld, likewise.
    if keys.welds:
        product |= _every_weld(as_given, transfer, job, product.notes.facts["verdict"]["faults"])

    # Short- and long-term values of every response.
    responses = stress.drop_vars(["still_water", "row"])
    if keys.statistics.keys:
        conditions = stored_conditions(job.upstream)
        found = ship_statistics.ship_statistics(keys.statistics, conditions, transfer, responses, service)
        responses = joined(responses, found.relative_motions)
        product |= Product(found.groups, found.notes)

    groups = {**product.groups, "derived": xr.Dataset({"transfer": responses.sel(omega=listed.omega)})}
    product.notes.warnings = list(dict.fromkeys(product.notes.warnings))
    return Product(groups, product.notes, {**product.files, **writers(groups)})


def named_assessment(keys: Settings, upstream: StoredGroups) -> Assessment:
    """Of the worse face of each hot spot, and of the details, as the stage assessed them."""
    transfer = upstream.open("response/transfer").sortby("omega")
    metals = stored_metals(upstream, keys.hot_spots, [each.name for each in keys.details])
    service = Service.of(keys.fatigue, transfer.motions, keys.loading_shares)
    stress = _named_stresses(keys, transfer, service, upstream)[0].of(transfer)
    return Assessment(stress, with_default_curves(_damage_keys(keys), metals), service).governing(0)


def _named_stresses(
    keys: Settings, transfer: xr.Dataset, service: Service, upstream: StoredGroups
) -> tuple[AssessedStress, Wetting]:
    wetting = wetting_influence(transfer, stored_side_shells(upstream, transfer.sizes["speed"]), service)
    is_principal = keys.fatigue.stress == "principal"
    return AssessedStress(keys.hot_spots, keys.details, is_principal, wetting.influences, bool(keys.springing)), wetting


def weld_stress(keys: Settings, upstream: StoredGroups) -> WeldStress:
    service = Service.of(keys.fatigue, upstream.open("response/transfer").motions.sortby("omega"), keys.loading_shares)
    by_loading = [list(stored_stresses(upstream, loading)) for loading in range(len(keys.loading_shares))]
    return assessed_stress(keys, service, stored_welds(upstream), by_loading)


def assessed_stress(
    keys: Settings, service: Service, welds: ListedWelds, by_loading: Sequence[Sequence[WeldStresses]]
) -> WeldStress:
    """With the curve as the config gives it, since each weld has its own metal."""
    assert keys.welds
    rules = WeldRules.of(keys.welds, _damage_keys(keys), welds)
    return WeldStress(welds, rules, _damage_keys(keys), service, by_loading)


def _every_weld(keys: Settings, transfer: xr.Dataset, job: Job, faults: list[str]) -> Product:
    stress = weld_stress(keys, job.upstream)
    rules = stress.rules
    lives, mesh = stress.lives(job.workers.spread), from_dataset(FEMesh, job.upstream.open("mesh/structure"))
    table, by_shell = weld_table(stress, lives, keys.fatigue.design_fatigue_factor), np.zeros(len(mesh.shells))
    np.maximum.at(by_shell, stress.welds.readings.shell, lives.damage)
    facts = {"welds": weld_facts(table), "verdict": {"faults": faults + rules.wrong_metals}}
    warnings = rules.wrong_metals + [NO_PRINCIPAL] * (keys.fatigue.stress == "principal")
    notes = Notes(facts=facts, warnings=warnings + weld_warnings(stress, table, transfer.resolved))
    frame = weld_frame(table)
    files = {
        "welds.csv": partial(write_csv, frame=frame),
        "weld_damage.vtu": partial(views.write_weld_damage, mesh=mesh, damage=by_shell),
    }
    groups = {"welds": table, "weld_map": xr.Dataset({"damage": variable("shell", by_shell, "1")})}

    # Each weld's probability of a crack is that of its worst reading.
    assessed = table.isel(weld=table.verdict.values != NOT_ASSESSED)
    rates = stress.rates(assessed.reading.values, keys.cracking.uncertainty.stress_factors, job.workers.spread)
    return Product(groups, notes, files) | _cracking(keys, assessed.weld.values, rates, frame)


def _cracking(keys: Settings, names: np.ndarray, rates: DamageRates, welds: pd.DataFrame | None = None) -> Product:
    table = cracking_table(names, rates, keys.cracking, keys.fatigue.design_life_years)
    plan = inspection_plan(table, welds)
    frames = {"cracking.csv": cracking_frame(table), "inspection.csv": plan}
    files = {name: partial(write_csv, frame=frame) for name, frame in frames.items()}
    return Product({"cracking": table}, Notes(facts={"cracking": cracking_facts(table, plan)}), files)


def _warned(warnings: list[str]) -> Product:
    return Product(notes=Notes(warnings=warnings))


def _caveats(keys: Settings, metals: Mapping[str, str], service: Service, upstream: StoredGroups) -> Product:
    """What the verdict must say; and warnings of sloshing, and of the curves in any table of sensitivity."""
    wrong = wrong_metals(keys.fatigue, metals)
    others = (
        [keys.fatigue.model_copy(update={"curve": each, "hot_spots": ()}) for each in keys.sensitivity.curve]
        if keys.sensitivity
        else []
    )
    liquids = [each.masses.liquids for each in stored_conditions(upstream)] if keys.tanks else []
    warnings = [*wrong, *(each for other in others for each in wrong_metals(other, metals))]
    only_named = [ONLY_NAMED] * bool(keys.hot_spots and not keys.welds)
    limits = [*only_named, *service.limits]
    facts = {"verdict": {"metals": metals, "faults": wrong, "limits": limits}}
    return Product(notes=Notes(facts=facts, warnings=warnings + sloshing_warnings(liquids, keys.tanks, service)))


def _damage_keys(keys: Settings) -> Fatigue:
    """A stress with springing is wide-banded, and has a correction of its own."""
    return keys.fatigue.model_copy(update={"correction": keys.springing.correction}) if keys.springing else keys.fatigue


def _lives(
    keys: Settings,
    both_faces: Assessment,
    worse: Assessment,
    transfer: xr.Dataset,
    stresses: AssessedStress,
    upstream: StoredGroups,
) -> Product:
    damage, warnings = findings(worse)
    damage = with_faces(damage, both_faces, worse)
    if keys.details:
        damage["damage_deterministic"] = variable("hot_spot", cross_checks.deterministic(worse), "1")
    groups = {"damage": damage}
    if keys.springing:
        springing = springing_damage(keys.springing, keys.fatigue, worse, transfer, stresses)
        damage = damage.assign(springing.damages).assign(x_m=_positions(worse, upstream))
        groups = {"damage": damage, "springing": springing.curves}
        warnings += springing.warnings
    facts = hot_spot_facts(damage)
    for spot in facts.values():
        spot["passes"] = spot["damage"] * keys.fatigue.design_fatigue_factor <= 1
    for name, simplified in _simplified_damages(keys, worse, upstream).items():
        facts[name]["damage_simplified"] = simplified
    return Product(groups, Notes(facts={"hot_spots": facts}, warnings=warnings))


def _positions(worse: Assessment, upstream: StoredGroups) -> xr.Variable:
    """Along the ship. A detail has no place of its own, and no springing."""
    x = [float(spot.point[0]) for spot in stored_hot_spots(upstream)]
    by_row = np.append(np.repeat(x, len(FACES)), np.zeros(len(worse.stress)))
    return variable("hot_spot", by_row[worse.stress.row.values], "m")


def _simplified_damages(keys: Settings, worse: Assessment, upstream: StoredGroups) -> dict[str, float]:
    """Of the details, by the rule's bending moments."""
    rule = ship_statistics.rule_girder(keys.statistics, stored_conditions(upstream)) if keys.details else None
    if rule is None:
        return {}
    first_row = len(worse.stress) - len(keys.details)
    return {
        each.name: float(
            cross_checks.simplified(worse, row, rule.ship, rule.positions[each.cut], each.vertical_modulus)
        )
        for row, each in enumerate(keys.details, first_row)
    }


def _numerical_warnings(
    worse: Assessment, transfer: xr.Dataset, stresses: AssessedStress, upstream: StoredGroups
) -> list[str]:
    midpoints = None
    if "response/midpoints" in upstream:
        midpoints = stresses.of(upstream.open("response/midpoints"))[worse.stress.row.values]
    return unresolved_waves(worse, transfer.resolved) + coarse_frequencies(worse, midpoints)


def _sensitivity(keys: Settings, stress: xr.DataArray) -> Product:
    if not keys.sensitivity:
        return Product()
    with under("sensitivity"):
        table = sensitivity_table(stress, _damage_keys(keys), keys.sensitivity, keys.loading_shares)
    return Product({"sensitivity": table.data}, Notes(warnings=table.warnings))


def _share_warnings(keys: Settings) -> list[str]:
    headings = keys.fatigue.heading_shares
    return partial_shares({
        "shares of the loading conditions": keys.loading_shares,
        "speed shares": keys.fatigue.speed_shares or (),
        "heading shares": list(headings.values()) if isinstance(headings, Mapping) else (),
    })  # fmt: skip


STAGE = Stage(
    "fatigue",
    8,
    settings,
    (
        "mesh/loading",
        "mesh/panels",
        "mesh/hot_spot",
        "mesh/metals",
        "mesh/structure",
        "structure/side_shell",
        "response/",
        "welds/",
    ),
    compute,
)
