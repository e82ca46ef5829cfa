"""The parts of a report on fatigue lives, for a run and for `damage` alike."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from hullfatigue.assess.governing import Governing
from hullfatigue.config.fatigue import Damage
from hullfatigue.report import welds
from hullfatigue.report.basis import CORRECTIONS, curves_in
from hullfatigue.report.document import Document
from hullfatigue.report.fatigue_figures import curves_figure, heading_figure, scatter_figure
from hullfatigue.report.terminal import METHODS, fails, figure

MOST_CURVES = 9
MOST_POLARS = 10
HEADINGS = "The bow is up, and each heading lies on the side that its waves come from: 180° is head seas."
SOURCES = (
    "Scatter diagrams and S-N curves come from second-hand copies of the standards. Nothing here is class approved."
)


class Caveats(NamedTuple):
    """What a run's verdict says besides the lives."""

    is_sound: bool = True  # no check failed
    wrong_metals: Sequence[str] = ()
    limits: Sequence[str] = ()  # what was left out, and how sure the lives are


def add_verdict(
    document: Document,
    spots: Mapping[str, Mapping[str, Any]],
    keys: Damage,
    warnings: Sequence[str],
    governing: Governing | None = None,
    caveats: Caveats | None = None,
    every_weld: tuple[Mapping[str, Any], pd.DataFrame] | None = None,
) -> None:
    """`every_weld` has their facts and their table."""
    is_sound, wrong_metals, limits = caveats or Caveats()
    document.section("Verdict")
    names, target = sorted(spots, key=lambda name: -spots[name]["damage"]), _target(keys)
    failing = [name for name in names if fails(spots[name])]
    if not spots:
        headline, detail = "No fatigue life was assessed.", "The config has no hot spots or details."
    else:
        headline = f"{_outcome(len(failing), len(spots))} {target}."
        worst = spots[names[0]]
        life, damage = figure(worst["life_years"]), figure(worst["damage"])
        detail = f"‘{names[0]}’ governs, with a life of {life} years and a damage of {damage}."
    has_bad_welds = False
    if every_weld:
        of_hot_spots = f" {_outcome(len(failing), len(spots))} it." if spots else ""
        headline, detail = welds.verdict_sentences(*every_weld, target)
        detail, has_bad_welds = detail + of_hot_spots, every_weld[0]["failing"] or every_weld[0]["not_assessed"]
    detail = " ".join([detail, *wrong_metals, *limits])
    if wrong_metals:
        headline, detail = "An S-N curve is for another metal: do not rely on these lives.", f"{headline} {detail}"
    if not is_sound:
        headline, detail = "A check failed: do not rely on these results.", f"{headline} {detail}"
    document.add(
        "verdict",
        headline=headline,
        detail=detail,
        is_bad=bool(failing or wrong_metals or has_bad_welds) or not is_sound,
        is_good=bool(spots or every_weld),
    )
    document.add("warnings", warnings=warnings)
    if governing:
        _add_reliefs(document, governing, keys)
    if every_weld:
        welds.add_failing_groups(document, every_weld[1])
    if spots:
        bad = [fails(spots[name]) for name in names]
        document.table("lives", "Lives, the worst first", _lives(spots, names, keys), bad)


def _add_reliefs(document: Document, governing: Governing, given: Damage) -> None:
    worked, keys = governing.worked, governing.worked.assessment.keys
    after = worked.settings.corrosion_after_years
    texts = {
        "correction": (f"Bandwidth correction: {CORRECTIONS[keys.correction]}", "narrow band"),
        "at_sea": (f"At sea {100 * keys.at_sea:g} % of the time", "always at sea"),
        "hs_limit": (f"In port above Hs {keys.hs_limit or 0:g} m", "in all seas"),
        "mean_stress": ("Compression counts less", "whole ranges"),
        "corrosion_after_years": (
            f"Protected from corrosion {'throughout' if after is None else f'for {after:g} years'}",
            "corroding freely",
        ),
    }
    own = {key for spot in given.hot_spots if spot.name == governing.name for key in spot.model_fields_set}
    rows = [
        {
            "Assumption": texts[each.key][0],
            "From": "given" if each.key in given.model_fields_set | own else "default",
            "In its place": texts[each.key][1],
            "Damage": each.damage,
            "Times": each.damage / worked.damage,
            "Life, years": each.life_years,
        }
        for each in worked.reliefs()
    ]
    if rows:
        title = f"What lengthens these lives, and ‘{governing.name}’ without each"
        document.table("reliefs", title, pd.DataFrame(rows))


def _target(keys: Damage) -> str:
    factor = keys.factor_on_damage
    with_factor = f", with a design fatigue factor of {factor:g}" if factor != 1 else ""
    return f"the design life of {keys.design_life_years:g} years{with_factor}"


def _outcome(failing: int, total: int) -> str:
    """The start of the verdict, such as "2 of 7 hot spots fall short of"."""
    if total == 1:
        return "The hot spot falls short of" if failing else "The hot spot reaches"
    if not failing:
        return f"All {total} hot spots reach"
    return f"{failing} of {total} hot spots {'falls' if failing == 1 else 'fall'} short of"


def _lives(spots: Mapping[str, Mapping[str, Any]], names: list[str], keys: Damage) -> pd.DataFrame:
    rows = []
    for name, sn_settings in zip(names, keys.sn_settings(names), strict=True):
        spot = spots[name]
        life = np.inf if spot["life_years"] is None else spot["life_years"]
        rows.append({
            "Hot spot": name,
            **({"Face": spot["face"]} if spot.get("face", "none") != "none" else {}),
            "S-N curve": str(sn_settings.curve),
            "Life, years": life,
            "Life / design life": life / keys.design_life_years,
            "Damage": spot["damage"],
            **{f"Damage, {each.replace('_', ' ')}": spot[key] for each in METHODS if (key := f"damage_{each}") in spot},
            "Verdict": "fails" if fails(spot) else "passes",
        })  # fmt: skip
    frame = pd.DataFrame(rows)
    return frame[[*frame.columns.drop("Verdict"), "Verdict"]]


def add_damage(document: Document, damage: xr.Dataset, keys: Damage) -> None:
    document.section("Damage at the hot spots")
    worst = damage.isel(hot_spot=np.argsort(-damage.damage.values, kind="stable")[:MOST_POLARS])
    by_heading = worst.damage_by_case.sum(["loading", "speed"])
    document.figure(
        "damage_by_heading.svg",
        "Each heading's share of the damage, at the worst hot spots",
        heading_figure,
        by_heading,
        note=HEADINGS,
    )
    occurrence = keys.scatter.scatter(keys.wave_spectrum).probability
    title = f"Over the scatter diagram: {keys.scatter.name}"
    document.figure("damage_by_sea.svg", title, scatter_figure, worst.damage_by_sea[:2], occurrence)
    curves = dict(list(curves_in(keys.sn_settings(damage.hot_spot.values.tolist())).items())[:MOST_CURVES])
    note = "Before any stress concentration, thickness effect or mean stress."
    document.figure("sn_curves.svg", "S-N curves", curves_figure, curves, note=note)


def add_sensitivity(document: Document, table: xr.Dataset) -> None:
    frame = table.damage.to_series().unstack("hot_spot", sort=False)
    frame = frame[frame.max().sort_values(ascending=False).index[:MOST_CURVES]]
    labels = frame.index.to_frame(index=False).rename(columns=lambda name: name.replace("_", " ").capitalize())
    values = frame.reset_index(drop=True).add_prefix("Damage, ")
    document.section("Sensitivity")
    document.table("sensitivity", "Damage under other assumptions", pd.concat([labels, values], axis=1))
