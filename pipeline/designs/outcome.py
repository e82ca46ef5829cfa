"""What a design says of a structure: its weight, what governs each part, and what could not be met."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.sparse import csc_array

from hullfatigue.config.schema import Config
from hullfatigue.designs.appraisal import Appraisal
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.zones import Zone, kind_of
from hullfatigue.meshes.welds.names import shell_zones
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.ships.structural_model import structural_model
from hullfatigue.sizing.fatigue_limits import FATIGUE
from hullfatigue.sizing.limits import Limits
from hullfatigue.sizing.parts import NO_PART, THICKNESS, Part
from hullfatigue.sizing.stock import Item

ROUNDING = 1e-4  # of a utilisation
LEAST_IN_STOCK, NOTHING = "the least in stock", "no limit that is near"
NOTABLE_RATE = 0.1
MARGIN = 0.97  # the utilisation that the search aims for, in a limit that is not a formula
MOST_UNMET = 200


def check_builds(config: Config) -> None:
    structural_model(checked_hull(config), config.structure, [each for each in config.hot_spots if each.sub_model])


def step_facts(now: Appraisal) -> dict[str, Any]:
    damage = now.screened.by_weld
    return {
        "structure_t": now.facts["model"]["structure_t"],
        "worst_damage": float(damage.max()),
        "failing": int(now.found.welds.stands_for[damage * now.screened.design_factor > 1].sum()),
        "sub_models": now.joints.solved,
        "joints_estimated": now.joints.estimated,
    }


def ship_facts(now: Appraisal) -> dict[str, Any]:
    """To compare before and after."""
    plating, masses = now.found.welds.plating, now.sizes.member_masses
    beside, side = plating.beside_beams
    on_shell = np.zeros(len(plating.mesh.beams), int)
    on_shell[beside] = plating.shell[side]
    zones = shell_zones(plating)
    of_beams = zones[on_shell] if plating.mesh.shell_id.any() else kind_of(plating.mesh.beam_zone)
    by_zone = np.bincount(np.r_[zones, of_beams], masses) / 1000
    wanted = ("displacement_t", "draught_m", "gm_m", "payload_t")
    return step_facts(now) | {
        "zones_t": {Zone(each).name.lower(): float(by_zone[each]) for each in np.flatnonzero(by_zone).tolist()},
        "loading_conditions": {
            name: {key: each[key] for key in wanted if key in each}
            for name, each in now.facts["loading_conditions"].items()
        },
    }


def is_met(now: Appraisal) -> bool:
    return bool(now.screened.utilisation.max() <= 1 - ROUNDING) and not len(_missed(now.limits))


def findings(now: Appraisal, parts: Sequence[Part], items: Sequence[Item]) -> dict[str, Any]:
    limits, masses = now.limits, now.sizes.masses.copy()
    is_built = [each.parent == NO_PART or item != items[each.parent] for each, item in zip(parts, items, strict=True)]
    of_each = _with_absent_inserts(limits, parts, is_built)
    rows = []
    for at, part in enumerate(parts):
        masses[part.parent] += 0 if is_built[at] else masses[at]
    for at in np.flatnonzero(is_built).tolist():
        part, item = parts[at], items[at]
        kind = part.key if part.parent == NO_PART else "insert"
        governing = _governing(limits, of_each[:, [at]], part, item)
        rows.append({"part": part.name, "kind": kind, "size": str(item), "mass_t": masses[at] / 1000, **governing})
    checks = {each: float(limits.utilisation[limits.check == each].max()) for each in np.unique(limits.check).tolist()}
    return {
        "end": ship_facts(now),
        "parts": rows,
        "thicknesses_mm": sorted(
            {item.value for part, item in zip(parts, items, strict=True) if part.key == THICKNESS}
        ),
        "highest_utilisations": checks,
        "unmet": [_unmet(limits, each, parts, items) for each in _missed(limits)[:MOST_UNMET].tolist()],
    }


def _missed(limits: Limits) -> Array:
    """The worst first."""
    order = np.argsort(-limits.utilisation, kind="stable")
    return order[limits.utilisation[order] > 1 + np.where(limits.check[order] == FATIGUE, 0, ROUNDING)]


def _with_absent_inserts(limits: Limits, parts: Sequence[Part], is_built: Sequence[bool]) -> csc_array:
    """The rates, with those of an insert that is not built added to its plate's."""
    into = [at if built else part.parent for at, (part, built) in enumerate(zip(parts, is_built, strict=True))]
    return csc_array(limits.rates @ csc_array((np.ones(len(parts)), (np.arange(len(parts)), into)), (len(parts),) * 2))


def _governing(limits: Limits, rates: csc_array, part: Part, item: Item) -> dict[str, Any]:
    """The limit that would be missed by most, if the part were a size less."""
    at = part.stock.items.index(item)
    if not at:
        return {"governed_by": LEAST_IN_STOCK, "at": "", "utilisation": None}
    step = part.stock.logs[at - 1] - part.stock.logs[at]
    after = limits.utilisation[rates.indices] * np.exp(step * rates.data) * (rates.data < -0.01)
    after *= after > np.where(limits.is_exact[rates.indices], 1, MARGIN)
    if not after.any():
        return {"governed_by": NOTHING, "at": "", "utilisation": None}
    worst = rates.indices[(after - np.minimum(limits.utilisation[rates.indices], 1) / 2).argmax()]
    return {
        "governed_by": str(limits.check[worst]),
        "at": str(limits.name[worst]),
        "utilisation": float(limits.utilisation[worst]),
    }


def _unmet(limits: Limits, limit: int, parts: Sequence[Part], items: Sequence[Item]) -> dict[str, Any]:
    """With the parts that would relieve it most, and why they do not."""
    rates, reasons = limits.rates[[limit]].toarray()[0], []
    for at in np.argsort(rates)[:3].tolist():
        part, item = parts[at], items[at]
        if rates[at] < -NOTABLE_RATE:
            held = "is the largest allowed" if item == part.stock.items[-1] else "is held back by other limits"
            reasons.append(f"the {part.key.replace('_', ' ')} of {part.name}, {item}, {held}")
    why = "; ".join(reasons) or "no part that may change has much effect on it"
    return {
        "check": str(limits.check[limit]),
        "at": str(limits.name[limit]),
        "utilisation": float(limits.utilisation[limit]),
        "why": why,
    }
