"""What a study compares: a few numbers from each variant's run."""

from typing import Any

import xarray as xr

from hullfatigue.assess.seakeeping import reference_sea, rms_by_heading, service_of
from hullfatigue.config.schema import Config
from hullfatigue.meshes.rigid import LOADS, MOTIONS
from hullfatigue.stages.base import Job, Product
from hullfatigue.storage.record import Notes
from hullfatigue.storage.summary import merged_notes


def columns(config: Config) -> list[str]:
    """The names of the measures, which are known before any run."""
    return [
        *(["least_life_years"] if config.assessed or config.welds else []),
        *(["failing_welds"] if config.welds else []),
        *(["steel_t"] if config.has_structure else []),
        *("displacement_t", "draught_m", "gm_m"),
        *(["payload_t"] if any(item.payload for item in config.loading_conditions[0].items) else []),
        *(f"{measure}.{name}" for measure in ("life_years", "damage") for name in config.assessed),
        *(f"rms.{name}" for name in (*MOTIONS, *(f"{cut.name}.{load}" for cut in config.cuts for load in LOADS))),
        *(f"long_term.{name}" for name in (config.response_names if config.statistics else ())),
    ]


def least_life(spots: dict[str, Any], welds: dict[str, Any]) -> float | None:
    """From a run's facts, in which an endless life is None. It is None here if nothing was assessed."""
    lives = [spot["life_years"] for spot in spots.values()]
    if welds and welds["not_assessed"] < welds["count"]:
        lives.append(welds["least_life_years"])
    return min((each or float("inf") for each in lives), default=None)


def measured(config: Config, job: Job) -> Product:
    notes, transfer = merged_notes(job.records.values()), job.upstream.open("response/transfer")
    spots, conditions = notes.facts["hot_spots"], list(notes.facts["loading_conditions"].values())
    welds = notes.facts.get("welds", {})
    values: dict[str, Any] = {
        "least_life_years": least_life(spots, welds),
        "failing_welds": welds["failing"] + welds["not_assessed"] if welds else None,
        "steel_t": notes.facts["model"].get("steel_t"),
        "displacement_t": conditions[0]["displacement_t"],
        "draught_m": conditions[0]["draught_m"],
        "payload_t": conditions[0].get("payload_t"),
        "gm_m": min(each["gm_m"] for each in conditions),
        **{f"life_years.{name}": spot["life_years"] or float("inf") for name, spot in spots.items()},
        **{f"damage.{name}": spot["damage"] for name, spot in spots.items()},
        **{f"long_term.{name}": each["value"] for name, each in notes.facts.get("long_term", {}).items()},
    }
    groups, warnings = {}, notes.warnings
    if transfer.sizes["omega"] > 1:
        rms = rms_by_heading(config, transfer)
        values |= {f"rms.{name}": value for name, value in rms.max("heading").to_series().items()}
        groups["rms"] = xr.Dataset({"rms": rms}, attrs={"sea_state": str(reference_sea(config))})
        warnings = list(dict.fromkeys(warnings + service_of(config, transfer).warnings()))
    names = [name for name in columns(config) if values.get(name) is not None]
    groups["measures"] = xr.Dataset({"value": ("measure", [float(values[name]) for name in names])}, {"measure": names})
    facts = {"variant": {"draughts": [each.draught for each in config.loading_conditions]}}
    return Product(groups, Notes(facts=facts, checks=notes.checks, warnings=warnings))
