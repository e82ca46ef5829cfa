"""The report of a design, and its outcome on the terminal."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from hullfatigue.meshes.errors import listed
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.report.design_figures import plating_figure, steps_figure
from hullfatigue.report.document import Document
from hullfatigue.report.terminal import figure, plain_console, print_frame, print_warnings
from hullfatigue.storage.datasets import from_dataset
from hullfatigue.storage.groups import StoredGroups

Summary = Mapping[str, Any]
MOST_UNMET = 10  # on the terminal
NOT_ASSESSED = (
    "This is no class approval. Frames and girders are sized for the still-water and wave loads alone: cargo and "
    "wheel loads, slamming, tripping, vibration, docking, manholes and corrosion additions are not assessed, and "
    "the connections have no weight."
)


def design_document(summary: Summary, run: StoredGroups) -> Document:
    """`run` has the results of design.yaml."""
    document = Document(summary["name"], "Design of the structure", prefix="design/")
    headline, *detail = verdict_sentences(summary)
    document.section("Verdict")
    document.add(
        "verdict", headline=headline, detail=" ".join(detail), is_bad=not summary["passes"], is_good=summary["passes"]
    )
    if summary["unmet"]:
        frame = _unmet(summary)
        document.table("unmet", "What could not be met", frame, [True] * len(frame))
    document.text(
        " ".join([*summary["notes"], "designed/report.html is the report of the run that verified it.", NOT_ASSESSED])
    )
    document.add("warnings", warnings=summary["warnings"])

    document.section("Before and after")
    note = "The damages before are estimates, from coarser sub-models than a run has."
    document.table("before_and_after", "The ship", _before_and_after(summary), note=note)
    zones = pd.DataFrame({f"{each.title()}, t": summary[each]["zones_t"] for each in ("before", "after")}).fillna(0.0)
    document.table(
        "zones",
        "Weight by zone",
        zones.rename(index=lambda name: name.replace("_", " ")).rename_axis("Zone").reset_index(),
    )
    mesh = from_dataset(FEMesh, run.open("mesh/structure"))
    document.figure("plating.png", "The plating as designed", plating_figure, mesh)

    document.section("The steps")
    note = "At an open circle, some joints are estimated, from their rates or from coarser sub-models."
    document.figure(
        "steps.svg", "Weight and damage", steps_figure, summary["steps"], summary["allowed_damage"], note=note
    )
    titles = {
        "step": "Step", "structure_t": "Weight, t", "worst_damage": "Worst damage", "failing": "Welds that fail",
        "sub_models": "Sub-models solved", "seconds": "Time, s",
    }  # fmt: skip
    document.table("steps", "Each step", pd.DataFrame(summary["steps"])[list(titles)].rename(columns=titles))
    if summary["details"]:
        titles = {"name": "Change", "tried": "Tried", "kept": "Kept", "before": "Before", "after": "After"}
        frame, note = (
            pd.DataFrame(summary["details"]).rename(columns=titles),
            "The worst stress near it, over its limit. It is 0 if that weld is gone, or far below the limit.",
        )
        document.table("details", "Changes of shape, on the scantlings as given", frame, note=note)
    _add_governing(document, summary)
    return document


def verdict_sentences(summary: Summary) -> Iterator[str]:
    before, after = summary["before"], summary["after"]
    weight = f"{figure(after['structure_t'])} t, against {figure(before['structure_t'])} t as given"
    yield (
        f"The structure passes, and weighs {weight}."
        if summary["passes"]
        else f"No structure within the bounds was found to pass. The nearest weighs {weight}."
    )
    worst = before["worst_damage"]
    as_given = f"about {float(f'{worst:.2g}'):,g}" if before["joints_estimated"] else figure(worst)
    yield f"Its worst damage is {figure(after['worst_damage'])}, against {as_given}."
    if after["failing"]:
        yield f"{after['failing']:,} welds fail, or could not be assessed."
    if summary["failing_hot_spots"]:
        yield f"These named hot spots or details fail: {listed([repr(each) for each in summary['failing_hot_spots']])}."
    if not (summary["run_passes"] or after["failing"] or summary["failing_hot_spots"]):
        yield "A check or an S-N curve of its run is not sound: see the warnings."
    for name, new in after["loading_conditions"].items():
        old = before["loading_conditions"][name]
        if abs(deeper := new["draught_m"] - old["draught_m"]) > 1e-4 or "payload_t" not in new:
            yield f"In '{name}' it floats {abs(deeper):.3f} m {'deeper' if deeper > 0 else 'higher'}."
        else:
            more = new["payload_t"] - old["payload_t"]
            change = f"{abs(more):.1f} t {'more' if more > 0 else 'less'}"
            yield f"In '{name}', at the same draught, it carries {new['payload_t']:.1f} t: {change}."


def print_design(summary: Summary) -> None:
    console = plain_console()
    print_frame(_governing(summary), "\nWhat governs the structure")
    for each in summary["unmet"][:MOST_UNMET]:
        console.print(
            f"not met: {each['check']} at {each['at']}, by a factor of {each['utilisation']:.2f}: {each['why']}"
        )
    console.print(*verdict_sentences(summary), NOT_ASSESSED, sep="\n")
    print_warnings(summary["warnings"])


def _add_governing(document: Document, summary: Summary) -> None:
    document.section("What governs")
    note = "A part is governed by the limit that would be exceeded most, margin included, if it were a size less."
    document.table("governing", "By limit", _governing(summary), note=note)
    thicknesses = ", ".join(f"{each:g}" for each in summary["thicknesses_mm"])
    document.text(f"The plates that were chosen are {thicknesses} mm thick.")
    titles = {
        "part": "Part", "kind": "Of", "size": "Size", "mass_t": "Weight, t", "governed_by": "Governed by", "at": "At",
        "utilisation": "Utilisation",
    }  # fmt: skip
    parts = pd.DataFrame(summary["parts"], columns=list(titles)).sort_values("mass_t", ascending=False)
    parts = parts.assign(kind=parts.kind.str.replace("_", " "), utilisation=parts.utilisation.astype(float))
    document.table("parts", "Each part, the heaviest first", parts.rename(columns=titles))
    if summary["connections"]:
        rows = [
            {"Connection": str(each["connection"]), "Zone": each.get("zone", "all").replace("_", " ")}
            | {f"{axis}, m": "{:z.1f} to {:z.1f}".format(*each[axis]) if axis in each else "" for axis in "xyz"}
            for each in summary["connections"]
        ]
        document.table("connections", "Where the stiffeners need a better connection", pd.DataFrame(rows))


def _governing(summary: Summary) -> pd.DataFrame:
    parts = pd.DataFrame(summary["parts"], columns=["governed_by", "kind", "mass_t"])
    parts = parts.assign(inserts=parts.kind == "insert", others=parts.kind != "insert")
    sums = parts.groupby("governed_by")[["mass_t", "others", "inserts"]].sum().sort_values("mass_t", ascending=False)
    return sums.reset_index().set_axis(["Limit", "Weight, t", "Parts", "Inserts"], axis=1)


def _before_and_after(summary: Summary) -> pd.DataFrame:
    titles = {
        "displacement_t": "displacement, t",
        "draught_m": "draught, m",
        "gm_m": "GM, m",
        "payload_t": "payload, t",
    }

    def column(facts: Summary) -> dict[str, float]:
        conditions = facts["loading_conditions"].items()
        of_ship = {
            "Structure, t": facts["structure_t"],
            "Worst damage": facts["worst_damage"],
            "Welds that fail": facts["failing"],
        }
        return of_ship | {f"{name}: {titles[key]}": value for name, each in conditions for key, value in each.items()}

    return (
        pd.DataFrame({each.title(): column(summary[each]) for each in ("before", "after")})
        .rename_axis("Figure")
        .reset_index()
    )


def _unmet(summary: Summary) -> pd.DataFrame:
    return pd.DataFrame(summary["unmet"]).set_axis(["Limit", "At", "Utilisation", "Why"], axis=1)
