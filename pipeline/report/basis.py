"""The design basis: on one page, all that a life follows from."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from hullfatigue.assess.service import Service
from hullfatigue.config.fatigue import Damage
from hullfatigue.config.hull import Hull
from hullfatigue.config.schema import Config
from hullfatigue.config.sn_settings import STILL_WATER, SNSettings, sn_curve
from hullfatigue.fatigue.curves import EDITIONS, SNCurve, corroding
from hullfatigue.fatigue.spectra import GRAVITY
from hullfatigue.report.document import Document
from hullfatigue.report.inputs import series_text, speed_text
from hullfatigue.report.run import Run
from hullfatigue.report.terminal import figure

MOST_LISTED = 6
CORRECTIONS = {
    "none": "none: narrow band",
    "wirsching": "Wirsching and Light's factor, with ε",
    "wirsching-nu": "Wirsching and Light's factor, with ν",
    "tovo-benasciutti": "Benasciutti and Tovo's factor",
    "dirlik": "Dirlik's distribution of ranges",
    "jiao-moan": "Jiao and Moan's factor",
}
SPEED_MODELS = {
    "pulsating": "pulsating sources",
    "rankine": "Rankine sources",
    "auto": "Rankine sources at speed and pulsating sources at rest",
}
SCATTER_SOURCES = {
    "north-atlantic": "IACS Recommendation 34, rev. 1",
    "north-atlantic-rev2": "IACS Recommendation 34, rev. 2",
    "world-wide": "DNV-RP-C205",
}
LEFT_OUT = (
    "Slamming, whipping, green water and sloshing; weld roots, cut-outs, outfit and seams; misalignment beyond the "
    "curve's own; low-cycle fatigue, vibration from machinery, and crack growth; loss of thickness by corrosion"
)

Fields = dict[str, str]


def add_basis(document: Document, run: Run, materials: Sequence[str], service: Service | None) -> None:
    """`service` is None if nothing is worked out in irregular seas."""
    config, keys = run.config, run.fatigue
    document.section("Design basis", new_page=True)
    fields = {"Ship": _ship(run), **({"Materials": _some(materials)} if materials else {}), **_operation(run)}
    is_assessed = bool(config.assessed or config.welds)
    if service:
        fields |= seas_fields(keys, service)
    if is_assessed:
        fields |= damage_fields(keys) | _stress_fields(config)
    fields |= {"Assessed": _assessed(run), "Left out": LEFT_OUT + "; springing" * (not config.springing)}
    document.fields("basis", fields)
    if is_assessed:
        of_welds = [keys.model_copy(update={"curve": each}) for each in run.weld_curves]
        add_curves(document, curves_in([*keys.sn_settings(config.assessed), *of_welds]))


def seas_fields(keys: Damage, service: Service) -> Fields:
    climate, encounters = keys.scatter, service.encounters
    source = SCATTER_SOURCES.get(climate.name, "nautic zones of DNV-RP-C205" if climate.zones else "")
    mean_height = service.scatter.probability.sum(axis=1) @ service.scatter.hs
    limit = f"; in port above Hs {keys.hs_limit:g} m" if keys.hs_limit else ""
    spectrum = f"JONSWAP, γ = {keys.wave_spectrum.gamma:g}" if keys.spectrum == "jonswap" else "Pierson-Moskowitz"
    spreading = "long-crested" if keys.spreading == "none" else f"short-crested, {keys.spreading}"
    by_speed = zip(map(speed_text, encounters.speed), service.sailing_shares("speed"), strict=True)
    by_hs = ", ".join(f"{speed_text(speed)} at Hs {hs:g} m" for hs, speed in sorted((keys.speed_by_hs or {}).items()))
    by_heading = service.sailing_shares("heading")
    headings = f"{series_text(encounters.heading.tolist(), 'deg')}, with equal shares"
    if np.ptp(by_heading) > 1e-9:
        headings = with_shares(zip((f"{each:g}°" for each in encounters.heading), by_heading, strict=True))
    return {
        "Speeds": with_shares(by_speed) + (f"; by wave height: {by_hs}" if by_hs else ""),
        "Headings": f"{headings}; 180° is head seas",
        "Seas": f"{climate.name}{source and f' ({source})'}, with a mean Hs of {mean_height:.2f} m{limit}",
        "Waves": f"{spectrum}; {spreading}; {len(encounters.omega)} frequencies from {encounters.omega[0]:.3g} to "
        f"{encounters.omega[-1]:.3g} rad/s",
    }


def damage_fields(keys: Damage) -> Fields:
    mean = "no effect"
    if keys.mean_stress is not None:
        given = "that in still water" if keys.mean_stress == STILL_WATER else f"{keys.mean_stress:g} MPa"
        mean = f"{given}; compression counts {keys.compression_factor:g}"
    after = keys.corrosion_after_years
    own = [spot.name for spot in keys.hot_spots]
    return {
        "Design life": f"{keys.design_life_years:g} years of 365.25 days, with {100 * keys.at_sea:g} % of it at sea",
        "Criterion": f"Miner's sum, times a design fatigue factor of {keys.factor_on_damage:g}, is at most 1",
        "Bandwidth correction": CORRECTIONS[keys.correction],
        "Mean stress": mean,
        "Corrosion": "protected throughout" if after is None else f"free corrosion after {after:g} years",
        **({"Further stress factor": f"{keys.scf:g}"} if keys.scf != 1 else {}),
        **({"With their own S-N settings": f"{_some(own)}: see Inputs"} if own else {}),
    }


def curves_in(settings: Iterable[SNSettings]) -> dict[str, SNCurve]:
    """By name, with any for free corrosion."""
    curves = {}
    for each in settings:
        curves[str(each.curve)] = sn_curve(each.curve)
        if each.corrosion_after_years is not None:
            later = each.corroding_curve
            curves[f"{later or each.curve}, corroding"] = sn_curve(later) if later else corroding(sn_curve(each.curve))
    return curves


def add_curves(document: Document, curves: dict[str, SNCurve]) -> None:
    rows = []
    for name, curve in curves.items():
        row: dict[str, object] = {"Curve": name, "Source": EDITIONS.get(name.partition("-")[0], "the user's own")}
        for number, (log_a, slope) in enumerate(zip(curve.log_a, curve.slopes, strict=True), 1):
            row |= {f"log a{number}": round(log_a, 4), f"m{number}": slope}
        knees = ", ".join(f"{each:.2f}" for each in curve.knees)
        rows.append(row | {"Knee, MPa": knees, "t_ref, mm": curve.reference_thickness, "k": curve.thickness_exponent})
    frame, last = pd.DataFrame(rows), ["Knee, MPa", "t_ref, mm", "k"]
    note = "log N = log a − m log S, with S the stress range in MPa. In a plate thicker than t_ref, S × (t / t_ref)^k."
    document.table("curves", "S-N curves", frame[[*frame.columns.drop(last), *last]], note=note, digits=6)


def _ship(run: Run) -> str:
    hull = run.config.hull
    if not isinstance(hull, Hull):
        return f"{run.hull.length:.2f} m long, with a draught of {run.hull.draught:.2f} m, from a file: see Inputs"
    kind = "Trimaran" if hull.side_hulls else "Catamaran" if hull.demihull_offset else "Monohull"
    text = (
        f"{kind}: L {hull.length:g} m, B {hull.beam:g} m, D {hull.depth:g} m, T {hull.draught:g} m, "
        f"Cb {hull.block_coefficient:g}"
    )
    if side := hull.side_hulls:
        return (
            f"{text}. Side hulls: L {side.length:g} m, B {side.beam:g} m, T {side.draught:g} m, "
            f"clearance {side.clearance:g} m, stagger {side.stagger:g} m"
        )
    return text + (f", for each hull; their centre planes {2 * hull.demihull_offset:g} m apart" * (kind == "Catamaran"))


def _operation(run: Run) -> Fields:
    config, model = run.config, run.notes.facts["model"]
    shares = np.array(config.loading_shares) / sum(config.loading_shares)
    conditions = [
        f"{name}: {figure(each['displacement_t'])} t, draught {each['draught_m']:.2f} m, GM {each['gm_m']:.2f} m, "
        f"{100 * share:.4g} % of the time"
        for (name, each), share in zip(run.notes.facts["loading_conditions"].items(), shares, strict=True)
    ]
    sources = SPEED_MODELS[model["speed_model"]]
    froude = max(config.waves.speeds) / np.sqrt(GRAVITY * run.hull.length)
    return {
        "Loading conditions": _some(conditions),
        "Loads": f"Linear potential flow in deep water of {config.water.density:g} kg/m³, by {sources}, up to a Froude "
        f"number of {froude:.2f}; roll damping {100 * config.waves.roll_damping:g} % of critical",
        "Speeds": ", ".join(map(speed_text, config.waves.speeds)),
        "Headings": f"{series_text(config.waves.headings, 'deg')}; 180° is head seas",
    }


def _stress_fields(config: Config) -> Fields:
    fields = {}
    if config.hot_spots:
        stress = "Principal stress within 45° of" if config.fatigue.stress == "principal" else "Stress along"
        wetting = "; with intermittent wetting" * config.fatigue.intermittent_wetting
        fields["Named hot spots"] = f"{stress} the weld's normal, from 0.5 t and 1.5 t, on the worse face{wetting}"
    if welds := config.welds:
        cruciform = "the rule's stress" if welds.cruciform == "rule" else "the larger of that and the rule's stress"
        zones = f"; {len(welds.zones)} zones have their own connection, curve or factor" * bool(welds.zones)
        fields["Every weld"] = (
            f"Joints: t × t sub-models, from 0.5 t and 1.5 t; at cruciform joints, {cruciform}. Plating and stiffener "
            f"ends: nominal stress times a factor, with the Korean Register's connection {welds.connection}{zones}. "
            f"The splash zone is {'allowed for' if welds.splash_zone else 'left out'}"
        )
    if springing := config.springing:
        fields["Springing"] = f"{springing.modes} modes, with {100 * springing.damping:g} % of critical damping"
    return fields


def _assessed(run: Run) -> str:
    config, welds = run.config, run.notes.facts.get("welds", {})
    parts = [f"{welds['count'] - welds['not_assessed']:,} of the model's {welds['count']:,} welds"] if welds else []
    counts = {"named hot spot": len(set(config.spot_labels)), "detail": len(config.details)}
    parts += [f"{count} {name}{'s' * (count > 1)}" for name, count in counts.items() if count]
    return "; ".join(parts) + "; no other weld" * (not welds) if parts else "Motions and loads alone"


def with_shares(shares: Iterable[tuple[str, float]]) -> str:
    return ", ".join(f"{name} ({100 * share:.4g} %)" for name, share in shares)


def _some(texts: Sequence[str]) -> str:
    return "; ".join(texts[:MOST_LISTED]) + f"; and {len(texts) - MOST_LISTED} more" * (len(texts) > MOST_LISTED)
