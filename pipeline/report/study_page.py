"""The report of a study."""

import json
import re
from collections import defaultdict
from collections.abc import Sequence

import pandas as pd
import xarray as xr

from hullfatigue.config.schema import Config
from hullfatigue.config.study import Study
from hullfatigue.report import lives
from hullfatigue.report.design_page import NOT_ASSESSED
from hullfatigue.report.document import Document
from hullfatigue.report.drawing import in_usual_unit
from hullfatigue.report.page import LEFT_OUT, seaway_responses, title_block
from hullfatigue.report.response_figures import LINE_STYLES, rms_figure
from hullfatigue.report.study_figures import (
    front_figure,
    labels,
    last_word,
    map_figure,
    plane_figure,
    trend_figure,
)
from hullfatigue.report.terminal import figure, print_frame, print_warnings
from hullfatigue.storage.files import safe_name
from hullfatigue.storage.study import as_table, parameters

MOST_FACETS = 6
MOST_SPOTS = 6
SCATTER_OF_DESIGNS = 0.03  # of the weight: each is a local optimum among the sizes in stock
RANKING = "By the weight that each needs"
TITLES = {
    "least_life_years": "Least life, years",
    "failing_welds": "Welds that fail",
    "steel_t": "Steelweight, t",
    "payload_t": "Payload, t",
    "gm_m": "GM, m",
    "draught_m": "Draught, m",
}


def study_document(data: xr.Dataset, keys: Study, base: Config, readings: Sequence[str]) -> Document:
    document, table = Document(keys.name, f"A study of {base.name}", title_block=title_block(base)), as_table(data)
    rows, varied, signs = table[table.status == "ok"], list(parameters(data)), json.loads(data.attrs["objectives"])
    goals = _measures(rows, data, list(signs))
    _add_verdict(document, table, varied, goals, signs)
    document.add("warnings", warnings=_warnings(table, bool(keys.design)))
    if len(rows) and keys.design:
        listing, note = _ranking(rows, data), "Each has its own design.yaml and design.html in variants/."
        document.table("ranking", RANKING, listing, (listing.Passes == "no").tolist(), note)
    if len(rows):
        loads = [f"rms.{name}" for name in seaway_responses(base)]
        spots = [f"life_years.{name}" for name in base.assessed[:MOST_SPOTS]]
        of_life = [] if keys.design else ["least_life_years", "failing_welds", *spots]  # designs have equal lives
        shown = _measures(rows, data, [*signs, *of_life, "steel_t", "payload_t", "gm_m", *loads])
        _add_trends(document, rows, shown, [key for key in varied if rows[key].nunique() > 1] or varied)
        if "rms" in data:
            _add_seaway(document, rows, data, base)
        document.section("All variants")
        brief = _measures(rows, data, [*signs, "least_life_years", "steel_t", "draught_m", "gm_m"])
        document.table("variants", "study.csv has every measure", _listing(rows, varied, brief))
    document.inputs(readings, keys, base)
    document.section("What is left out")
    scantlings = NOT_ASSESSED if keys.design else "Scantlings are not redesigned for each variant."
    for text in (f"{scantlings} Resistance is not computed.", *LEFT_OUT):
        document.text(text)
    return document


def print_study(data: xr.Dataset) -> None:
    table = as_table(data)
    rows, front, goals = table[table.status == "ok"], table[table.pareto], list(json.loads(data.attrs["objectives"]))
    ran, is_ranked = f"{len(rows)} of {len(table)} variants ran. ", bool(len(rows) and data.attrs.get("designed"))
    if is_ranked:
        print_frame(_ranking(rows, data), f"{ran}{RANKING}:")
    if not is_ranked or len(goals) > 1:
        listing = _listing(front, list(parameters(data)), _measures(front, data, goals))
        print_frame(listing, f"{'' if is_ranked else ran}The Pareto front:")
    print_warnings(_warnings(table, bool(data.attrs.get("designed"))))


def _measures(rows: pd.DataFrame, data: xr.Dataset, names: Sequence[str]) -> dict[str, pd.Series]:
    """By title, in the units that plots use."""
    units = dict(zip(data.response.values, data.unit.values, strict=True)) if "rms" in data else {}
    found = {}
    for name in (name for name in names if name in rows and rows[name].notna().any()):
        kind, _, subject = name.partition(".")
        if kind in ("rms", "long_term") and subject in units:
            factor, unit = in_usual_unit(units[subject], rows[name].max())
            found[f"{'RMS' if kind == 'rms' else 'Long-term'} {subject}, {unit}"] = factor * rows[name]
        else:
            found[f"Life of {subject}, years" if kind == "life_years" else TITLES.get(name, name)] = rows[name]
    return found


def _listing(rows: pd.DataFrame, varied: Sequence[str], measures: dict[str, pd.Series]) -> pd.DataFrame:
    words = [last_word(key) for key in varied]
    titles = words if len(set(words)) == len(words) else varied
    values = {title: rows[key] for title, key in zip(titles, varied, strict=True)}
    return pd.DataFrame(
        {"Variant": rows.variant} | values | {title: each[rows.index] for title, each in measures.items()}
    )


def _add_verdict(
    document: Document, table: pd.DataFrame, varied: list[str], goals: dict[str, pd.Series], signs: dict[str, int]
) -> None:
    document.section("Verdict")
    rows, failed, front = table[table.status == "ok"], table[table.status != "ok"], table[table.pareto]
    unsound, detail = (~rows.checks_passed).sum(), ""
    for (title, values), sign in zip(goals.items(), signs.values(), strict=False) if len(front) else ():
        best = (sign * values[front.index]).idxmin()
        detail += f"{title}: best at {figure(values[best])}, with {labels(table.loc[[best]], varied)[0]}. "
    if unsound:
        detail += f"In {unsound}, a check failed: they are kept off the front."
    headline = f"{len(rows)} of {len(table)} variants ran, and the Pareto front holds {len(front)}."
    document.add("verdict", headline=headline, detail=detail, is_bad=bool(len(failed) or unsound), is_good=False)
    if len(front):
        listing = _listing(front, varied, goals)
        listing.insert(0, "No.", range(1, len(front) + 1))
        document.table("pareto", "The front: no variant beats one of these in every objective", listing)
    if len(front) and len(goals) > 1:
        document.figure("pareto.svg", "The objectives", front_figure, rows, goals)
    if len(failed):
        listing = _listing(failed, varied, {"Reason": failed.reason})
        document.table("failed", "Variants that failed", listing, [True] * len(failed))


def _ranking(rows: pd.DataFrame, data: xr.Dataset) -> pd.DataFrame:
    """Of designs: those that pass come first."""
    ranked = rows.sort_values(["checks_passed", "steel_t"], ascending=[False, True])
    measures = _measures(ranked, data, ["steel_t"])
    measures["Over the first, %"] = (100 * (ranked.steel_t / ranked.steel_t.iloc[0] - 1)).round(1)
    measures |= _measures(ranked, data, ["payload_t", "least_life_years", "gm_m"])
    measures["Passes"] = ranked.checks_passed.map({True: "yes", False: "no"})
    return _listing(ranked, list(parameters(data)), measures)


def near_ties(designs: pd.DataFrame) -> list[str]:
    """A warning, if other designs that pass weigh about as much as the lightest."""
    if not designs.checks_passed.any():
        return []
    weights = designs.steel_t[designs.checks_passed]
    count = (weights <= (1 + SCATTER_OF_DESIGNS) * weights.min()).sum()
    text = (
        f"The {count} lightest designs are within {100 * SCATTER_OF_DESIGNS:g} % of each other in weight. "
        "Another start may move a design by as much, so choose between them on other grounds."
    )
    return [text] if count > 1 else []


def _warnings(table: pd.DataFrame, is_designed: bool) -> list[str]:
    """One of each kind, with how many variants have it."""
    kinds = defaultdict(list)
    for text in table.warnings:
        for warning in filter(None, text.split(" | ")):
            kinds[re.sub(r"'.*?'|[\d.+-]+", "", warning)[:45]].append(warning)
    of_variants = [f"In {len(each)} of {len(table)} variants, such as: {each[0]}" for each in kinds.values()]
    return (near_ties(table) if is_designed else []) + of_variants


def _add_trends(document: Document, rows: pd.DataFrame, measures: dict[str, pd.Series], varied: list[str]) -> None:
    document.section("Trends")
    numbers = [key for key in varied if rows[key].dtype == float and rows[key].notna().all()]
    numbers.sort(key=lambda key: not key.endswith(("clearance", "stagger")))
    if len(numbers) < 2:
        key = (numbers or varied)[0]
        others = [each for each in varied if each != key]
        document.figure("trends.svg", f"Against {key}", trend_figure, rows, measures, key, others)
        return
    plane = sorted(numbers[:2], key=lambda key: not key.endswith("stagger"))
    facets = [key for key in varied if key not in plane]
    if facets and (len(rows.drop_duplicates(facets)) > MOST_FACETS or rows[facets].isna().any(axis=None)):
        document.text(f"Each map also mixes the values of {', '.join(facets)}.")
        facets = []
    if not facets:
        title = f"Over {' and '.join(map(last_word, plane))}"
        document.figure("maps.svg", title, plane_figure, rows, measures, plane)
        return
    for number, (title, values) in enumerate(measures.items(), 1):
        document.figure(
            f"map_{number}_{safe_name(title)[:40].strip('_')}.svg", title, map_figure, rows, values, plane, facets
        )


def _add_seaway(document: Document, rows: pd.DataFrame, data: xr.Dataset, base: Config) -> None:
    """More curves than a few would hide one another, so the best in each objective stand for the rest."""
    document.section("Motions and loads by heading")
    front, signs = rows[rows.pareto], json.loads(data.attrs["objectives"])
    best = [(sign * front[name]).idxmin() for name, sign in signs.items()] if len(front) else []
    ordered = rows.loc[list(dict.fromkeys([*best, *front.index, *rows.index]))]
    responses = [name for name in seaway_responses(base) if name in data.response]
    rms = data.rms.sel(variant=ordered.variant.to_numpy(str), response=responses).dropna("response", how="all")
    names = labels(ordered[: len(LINE_STYLES)], list(parameters(data)))
    title = f"RMS values in {rms.attrs['sea_state']}, for {len(rows)} variants"
    note = f"The curves are of the best in each objective, and then of the next. {lives.HEADINGS}"
    document.figure("rms.svg", title, rms_figure, rms, names, note=note)
