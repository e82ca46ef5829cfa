"""The tables of a run's report that come from the stages' notes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from hullfatigue.config.operation import LoadingCondition
from hullfatigue.config.schema import Config
from hullfatigue.config.values import SPEED
from hullfatigue.report.document import Document
from hullfatigue.storage.record import Notes


def add_screening(document: Document, facts: dict) -> None:
    titles = {"rank": "Rank", "screening_damage": "Screening damage", "thickness_mm": "Plate, mm", "element": "Element"}
    frame = pd.DataFrame(facts["locations"]).drop(columns="at_joint", errors="ignore")
    frame = frame.rename(columns=titles | {f"{axis}_m": f"{axis}, m" for axis in "xyz"})
    document.table("screening", f"The worst places among {facts['shells']:,} shells", frame, note=facts["note"])


def add_modes(document: Document, modes: dict[str, list[dict]]) -> None:
    rows = [
        {"Loading": name, "Mode": number, "Kind": each["kind"], "Dry, Hz": each["dry_hz"], "Wet, Hz": each["wet_hz"]}
        for name, found in modes.items()
        for number, each in enumerate(found, 1)
    ]
    document.table("modes", "Modes", pd.DataFrame(rows))


def add_extremes(document: Document, notes: Notes) -> None:
    if values := notes.facts.get("long_term"):
        titles = {
            "value": "Amplitude",
            "unit": "Unit",
            "wave_amplitude": "Design wave: amplitude, m",
            "wave_length": "Length, m",
            "wave_heading": "Heading, °",
            "ur_s11_hogging": "UR S11, hogging",
            "ur_s11_sagging": "UR S11, sagging",
        }
        frame = pd.DataFrame.from_dict(values, "index")
        title = f"Long-term values, at a probability of {frame.probability.iloc[0]:g}"
        document.table(
            "long_term", title, frame.filter(list(titles)).rename(columns=titles).reset_index(names="Response")
        )
    rows = [
        {
            "Point": name,
            "Sea state": sea,
            "Heading, °": each["heading"],
            "Probability in a cycle": each["slamming_probability"],
            "Slams an hour": each["slams_per_hour"],
        }
        for name, seas in notes.facts.get("slamming", {}).items()
        for sea, each in seas.items()
    ]
    if rows:
        document.table("slamming", "Slamming, at the worst heading", pd.DataFrame(rows))


def add_masses(document: Document, config: Config, notes: Notes) -> None:
    conditions, model = notes.facts["loading_conditions"], notes.facts["model"]
    floating = [
        {
            "Loading": name,
            "Displacement, t": each["displacement_t"],
            "Draught, m": each["draught_m"],
            "Trim, m": each["trim_m"],
            "Waterplane, m²": each["waterplane_area_m2"],
            "CoB x, m": each["centre_of_buoyancy_m"][0],
            "CoB z, m": each["centre_of_buoyancy_m"][2],
            "GM, m": each["gm_m"],
        }
        for name, each in conditions.items()
    ]
    document.table(
        "hydrostatics",
        "Hydrostatics",
        pd.DataFrame(floating),
        note="CoB is the centre of buoyancy. z is from the still waterline.",
    )
    rows = [row for keys in config.loading_conditions for row in _mass_rows(keys, conditions[keys.name], model)]
    note = (
        "CoG is the centre of gravity. To float the ship at its draught, the given masses are adjusted by the "
        "difference: a large one means that they do not suit the hull."
    )
    frame = pd.DataFrame(rows)
    order = sorted(frame, key=lambda title: (title.endswith(", m"), title == "Total, t"))
    document.table("mass", "Mass, as given and as it floats", frame[order], note=note)
    _add_tanks(document, conditions)


def _mass_rows(keys: LoadingCondition, floated: dict, model: dict) -> list[dict]:
    mass, centre = floated["displacement_t"], np.array(floated["centre_of_gravity_m"])
    given, parts = mass - floated["mass_adjustment_t"], {}
    if "structure_t" in model:
        items = sum(item.mass for item in keys.items) / 1000
        liquid = sum(tank["mass_t"] for tank in floated.get("tanks", {}).values())
        in_model = given - model["structure_t"] - items - liquid
        parts = {"Structure, t": model["structure_t"], "Items, t": items, "Tanks, t": liquid, "Other, t": in_model}
        parts = {title: value for title, value in parts.items() if abs(value) > 1e-4 * mass}

    def row(title: str, total: float, at: Sequence[float], radii: Sequence[float] | None) -> dict:
        places = {f"CoG {axis}, m": value for axis, value in zip("xyz", at, strict=True)}
        turning = {f"{axis} radius, m": r for axis, r in zip(("Roll", "Pitch", "Yaw"), radii or (), strict=False)}
        return {"Mass": title, "Total, t": total, **places, **turning}

    payload = {"Payload, t": floated["payload_t"]} if "payload_t" in floated else {}
    return [
        {"Loading": keys.name}
        | row("given", given, centre - floated["centre_adjustment_m"], keys.radii_of_gyration)
        | parts,
        {"Loading": keys.name} | row("afloat", mass, centre.tolist(), floated["radii_of_gyration_m"]) | payload,
    ]


def _add_tanks(document: Document, conditions: dict) -> None:
    rows = [
        {
            "Loading": name,
            "Tank": tank,
            "Capacity, m³": liquid["capacity_m3"],
            "Liquid, t": liquid["mass_t"],
            **{f"{axis}, m": round(value, 2) + 0.0 for axis, value in zip("xyz", liquid["centre_m"], strict=True)},
            "Sloshing along and across, s": ", ".join(f"{each:.1f}" for each in liquid["sloshing_periods_s"]) or "full",
        }
        for name, condition in conditions.items()
        for tank, liquid in condition.get("tanks", {}).items()
    ]
    if rows:
        document.table("tanks", "Tanks", pd.DataFrame(rows), note="GM above is corrected for their free surfaces.")


def add_running(document: Document, notes: Notes) -> None:
    rows = [
        {
            "Loading": name,
            "Speed, kn": round(each["speed_m_s"] / SPEED["kn"], 2),
            "Sinkage, m": each["sinkage_m"],
            "Trim, m": each["trim_m"],
            "Highest wave, m": each["highest_wave_m"],
            "Lowest wave, m": each["lowest_wave_m"],
            "Transoms": ", ".join("dry" if transom["is_dry"] else "wet" for transom in each["transoms"]) or "none",
        }
        for name, condition in notes.facts["loading_conditions"].items()
        for each in condition["running"]
    ]
    note = (
        "Sinkage amidships and trim by the stern are changes from rest. The wave is that along the hulls. "
        "Transoms are listed from the centre plane outwards."
    )
    document.table("running_attitude", "Running attitude", pd.DataFrame(rows), note=note)


def add_checks(document: Document, notes: Notes) -> None:
    rows = [
        {
            "Comparison": check.description,
            "Difference / peak": check.value,
            "Limit": check.limit,
            "Verdict": "passed" if check.passed else "FAILED",
        }
        for check in notes.checks.values()
    ]
    if rows:
        document.section("Checks")
        bad = [not check.passed for check in notes.checks.values()]
        document.table("checks", "Each result, compared with an independent calculation", pd.DataFrame(rows), bad)
