"""The parts of a report on every weld."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from hullfatigue.assess.weld_findings import FAILS, NOT_ASSESSED
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.report.document import Document
from hullfatigue.report.terminal import figure
from hullfatigue.report.weld_figures import expansion_figure, failing_figure

MOST_GROUPS = 3  # in the verdict
PLURALS = {"plate": "plate welds"}
WORST_WELDS = 20


def like_welds(welds: pd.DataFrame) -> pd.DataFrame:
    """A row for each kind of weld in each zone, the worst first, from the table of welds.csv."""
    rows = []
    for (kind, zone), group in welds[welds.verdict != NOT_ASSESSED].groupby(["kind", "zone"], sort=False):
        failing, worst = group[group.verdict == FAILS], group.iloc[0]
        rows.append({
            "Kind": kind,
            "Zone": str(zone).replace("_", " "),
            "Welds": len(group),
            "Failing": len(failing),
            "Failing from x, m": failing.x_m.min(),
            "To x, m": failing.x_m.max(),
            "Worst": worst["name"],
            "Life, years": worst.life_years,
            "Damage": worst.damage,
        })  # fmt: skip
    return pd.DataFrame(rows)


def verdict_sentences(facts: Mapping[str, Any], welds: pd.DataFrame, target: str) -> tuple[str, str]:
    """The headline and its detail. `target` is the life to be reached, in words."""
    count, failing, left_out = (facts[key] for key in ("count", "failing", "not_assessed"))
    headline = f"{failing:,} of {count:,} welds {'falls' if failing == 1 else 'fall'} short of {target}."
    if not failing:
        headline = f"{f'{count - left_out:,} of' if left_out else 'All'} {count:,} welds reach {target}."
    if left_out:
        headline += f" {left_out:,} could not be assessed, so the ship does not pass."
    if not facts["worst"]:
        return headline, ""
    worst = facts["worst"][0]
    life, damage = figure(worst["life_years"]), figure(worst["damage"])
    detail = f"‘{worst['name']}’ governs, with a life of {life} years and a damage of {damage}."
    if failing:
        groups = like_welds(welds).query("Failing > 0").nlargest(MOST_GROUPS, "Failing")
        places = (
            f"{row['Failing']:,} {PLURALS.get(row['Kind'], row['Kind'] + 's')} in the {row['Zone']}, from x = "
            f"{row['Failing from x, m']:z.1f} to {row['To x, m']:z.1f} m"
            for row in groups.to_dict("records")
        )
        detail += f" The largest groups that fail are {'; '.join(places)}."
    return headline, detail


def add_failing_groups(document: Document, welds: pd.DataFrame) -> None:
    groups = like_welds(welds)
    if len(groups) and len(failing := groups[groups.Failing > 0]):
        document.table("failing_welds", "Where welds fail: like welds together, the worst first", failing)
    if len(left_out := welds[welds.verdict == NOT_ASSESSED]):
        frame = left_out[["name", "note"]].rename(columns={"name": "Weld", "note": "Why"})
        document.table("welds_not_assessed", "Welds that were not assessed", frame, [True] * len(frame))


def add_welds(
    document: Document, facts: Mapping[str, Any], welds: pd.DataFrame, mesh: FEMesh, by_shell: Array, data: Any
) -> None:
    """`by_shell` is the damage of the worst weld on each, and `data` stands for that and the mesh."""
    document.section("Every weld")
    counts = pd.DataFrame.from_dict(facts["by_kind"], orient="index").rename_axis("Kind").reset_index()
    counts = counts.rename(columns={"count": "Welds", "failing": "Failing", "not_assessed": "Not assessed"})
    note = f"The joints, from corners on, share {facts['sub_models']:,} sub-models of t × t shells."
    document.table("weld_counts", "By kind", counts, note=note)

    worst = welds[welds.verdict != NOT_ASSESSED][:WORST_WELDS]
    titles = {
        "name": "Weld", "zone": "Zone", "x_m": "x, m", "method": "Stress", "thickness_mm": "t, mm",
        "curve": "S-N curve", "life_years": "Life, years", "damage": "Damage",
    }  # fmt: skip
    frame = worst[list(titles)].assign(zone=worst.zone.str.replace("_", " ")).rename(columns=titles)
    note = "welds.csv has them all. `hullfatigue weld` writes the sheet of any one."
    document.table("worst_welds", "The worst welds", frame, (worst.verdict == FAILS).tolist(), note)

    note = "Each shell has the damage of its worst weld; a grey one has none. Girth is from the keel, to port."
    document.figure(
        "shell_expansion.png", "Shell expansion", lambda: expansion_figure(mesh, by_shell), note=note, data=data
    )
    if len(failing := welds[welds.verdict == FAILS]):
        note = "Dots are joints, bars are stiffener ends, and squares are plating."
        document.figure(
            "failing_welds.png", "The welds that fail", lambda: failing_figure(mesh, failing), note=note, data=data
        )
    groups = like_welds(welds)
    if len(groups) and len(passing := groups[groups.Failing == 0]):
        frame = passing.drop(columns=["Failing", "Failing from x, m", "To x, m"])
        document.table("passing_welds", "Groups in which every weld passes", frame)
