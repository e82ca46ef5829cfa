"""The drawings of a ship that an engineer checks first: body plan, sections with scantlings, and still-water curves."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection

from hullfatigue.loads.condition import FloatingCondition
from hullfatigue.loads.still_water import still_water_curves
from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import COINCIDENT, Array
from hullfatigue.meshes.hulls.sections import section_lines
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.layout import Station, stations
from hullfatigue.meshes.structure.section import Section
from hullfatigue.meshes.structure.zones import TRANSVERSE, Zone, kind_of
from hullfatigue.report.drawing import BLUE, COLOURS, INK, RED, legend, shade, short
from hullfatigue.ships.utilisation import UNSTIFFENED, RuleCheck

BODY_STATIONS = 20
MOST_STRAKES = 22  # that are numbered in one section
FRAME = "#dfe5ea"


def draw_lines_and_loads(figure: Any, hull: Array, conditions: Mapping[str, FloatingCondition], density: float) -> None:
    """`hull` is the faces (n, 4, 3) of its outer surface, in ship axes."""
    axes = figure.subplot_mosaic([["body", name] for name in ("load", "shear", "moment")], width_ratios=[1, 1.2])
    _body_plan(axes["body"], hull)
    for colour, (name, condition) in zip(COLOURS, conditions.items(), strict=False):
        curves = still_water_curves(condition, density)
        axes["load"].stairs(curves.weight / 1000, curves.x, color=colour, baseline=None)
        axes["load"].stairs(curves.buoyancy / 1000, curves.x, color=colour, baseline=None, linestyle=":")
        axes["shear"].plot(curves.x, curves.shear / 1e6, color=colour)
        axes["moment"].plot(curves.x, curves.moment / 1e6, color=colour, label=name)
    axes["load"].set(title="Weight, and buoyancy (dotted)", ylabel="t/m", ylim=(0, None))
    axes["shear"].set(title="Still-water shear force", ylabel="MN")
    axes["moment"].set(title="Still-water bending moment; hogging is positive", ylabel="MN m", xlabel="x, m")
    for name in ("load", "shear", "moment"):
        axes[name].grid()
    legend(figure, *axes["moment"].get_legend_handles_labels())


def _body_plan(axis: Any, faces: Array) -> None:
    triangles = geometry.fan(faces[faces[..., 1].mean(axis=1) > 0])
    aft, fore = triangles[..., 0].min(), triangles[..., 0].max()
    for share in np.linspace(0.001, 0.98, BODY_STATIONS + 1):
        lines = section_lines(triangles, aft + share * (fore - aft)) * [1 if share > 0.5 else -1, 1]
        axis.add_collection(LineCollection(list(lines), colors=INK, linewidths=0.6))
    axis.axhline(0, color=BLUE, linewidth=0.8)
    axis.axvline(0, color=INK, linewidth=0.5, linestyle="-.")
    axis.autoscale_view()
    axis.set(
        aspect="equal", xlabel="y, m", ylabel="z, m", title="Body plan: afterbody to the left, forebody to the right"
    )


def section_places(check: RuleCheck) -> dict[str, float]:
    """The x of each that is drawn, by its title."""
    box = check.ship.cross_deck
    return {"Midship section": check.ship.main.x} | ({"Cross-deck section": (box.aft + box.fore) / 2} if box else {})


def draw_plating(figure: Any, mesh: FEMesh, section: Section) -> None:
    """A section of a user's own model, whose strakes have no names: each thickness has a colour."""
    axis, thickness = figure.add_subplot(), (1000 * mesh.thickness[section.shells]).round(1)
    sizes, lines = np.unique(thickness), []
    for rank, size in enumerate(sizes):
        plates = list(section.lines[thickness == size][..., 1:])
        lines.append(
            axis.add_collection(LineCollection(plates, colors=[shade(rank / max(len(sizes) - 1, 1))], linewidths=2))
        )
    (beams,) = axis.plot(*section.centroids(mesh)[:, 1:].T, ".", color=INK, markersize=2.5)
    axis.axhline(0, color=BLUE, linewidth=0.6, linestyle=":")
    axis.autoscale_view()
    axis.set(aspect="equal", xlabel="y, m", ylabel="z, m", title=f"At x = {section.lines[0, 0, 0]:z.1f} m")
    legend(figure, [*lines, beams], [*(f"{size:g} mm" for size in sizes), "beams"], 10)


def draw_section(figure: Any, check: RuleCheck, x: float) -> None:
    """The port half at the frame nearest to `x`, with a numbered list of its plating and profiles."""
    half, planes = check.half, stations(check.ship, check.ship.main, check.scantlings)
    frames = np.flatnonzero(planes.kind[:-1] == Station.FRAME)
    frames = frames if len(frames) else np.arange(len(planes.x) - 1)
    at = frames[np.abs(planes.x[frames] - x).argmin()]
    section = Section.at(half, planes.middles[at])
    axis, key = figure.subplots(1, 2, width_ratios=[1.5, 1])

    is_frame = np.isin(half.zone, TRANSVERSE) & (
        np.abs(check.centres[:, 0] - planes.x[at]) < planes.middles[at] - planes.x[at]
    )
    axis.add_collection(PolyCollection(list(half.corners[is_frame][..., 1:]), color=FRAME, linewidths=0.3))
    axis.add_collection(LineCollection(list(section.lines[..., 1:]), colors=INK, linewidths=1.2))
    webs = np.stack([section.feet, 2 * section.centroids(half) - section.feet], axis=1)
    axis.add_collection(LineCollection(list(webs[..., 1:]), colors=BLUE, linewidths=0.8))
    axis.axhline(0, color=BLUE, linewidth=0.6, linestyle=":")
    axis.autoscale_view()
    axis.set(aspect="equal", xlabel="y, m", ylabel="z, m", title=f"At x = {planes.x[at]:z.1f} m")

    rows, placed, strakes = [], list[Array](), _strakes(check, section)
    for number, (text, middles) in enumerate(list(strakes.items())[:MOST_STRAKES], 1):
        placed.append(_clear_place(middles, placed, 0.06 * np.ptp(section.lines, axis=(0, 1)).max()))
        ring = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "edgecolor": RED, "linewidth": 0.6}
        axis.text(*placed[-1], str(number), color=RED, fontsize=7, ha="center", va="center", bbox=ring)
        rows.append(f"{number}  {text}")
    rows += [f"and {len(strakes) - MOST_STRAKES} more"] * (len(strakes) > MOST_STRAKES)
    scantlings, webs_mm = check.scantlings, np.unique(1000 * half.thickness[is_frame])
    rows += ["", f"Longitudinals about {1000 * scantlings.stiffener_spacing:g} mm apart"]
    thick = " to ".join(dict.fromkeys(f"{each:g}" for each in (*webs_mm[:1], *webs_mm[-1:])))
    rows += [f"Frames about {scantlings.frame_spacing:g} m apart, {thick} mm thick"]
    key.text(0, 0.5, "\n".join(rows), va="center", fontsize=8, linespacing=1.5)
    key.set_axis_off()


def _strakes(check: RuleCheck, section: Section) -> dict[str, Array]:
    """The middles (n, 2) of the plates that have each description."""
    half, found = check.half, dict[str, list[Array]]()
    for shell, line in sorted(
        zip(section.shells, section.lines, strict=True), key=lambda each: kind_of(half.zone[each[0]])
    ):
        if np.linalg.norm(line[1] - line[0]) > COINCIDENT and half.zone[shell] not in TRANSVERSE:
            kind, local = Zone(kind_of(half.zone[shell])), check.scantlings.at(half.zone[shell], check.centres[[shell]])
            grade = check.scantlings.grades[local.grade[0]].name
            profile = "" if kind in UNSTIFFENED else f", {short(local.stiffener[0], 24)}"
            text = f"{kind.name.lower().replace('_', ' ')}: {1000 * half.thickness[shell]:g} mm {grade}{profile}"
            found.setdefault(text, []).append(line.mean(axis=0)[1:])
    return {text: np.array(middles) for text, middles in found.items()}


def _clear_place(middles: Array, taken: list[Array], room: float) -> Array:
    """The most central of some points that is clear of those that are taken."""
    off_centre = np.linalg.norm(middles - middles.mean(axis=0), axis=1)
    nearest = np.min([np.full(len(middles), room), *(np.linalg.norm(middles - each, axis=1) for each in taken)], axis=0)
    return np.asarray(middles[np.lexsort((off_centre, -nearest))[0]])


def first_panels(conditions: Mapping[str, FloatingCondition]) -> Array:
    """The corners of the first loading condition's, in ship axes."""
    first = next(iter(conditions.values()))
    return first.waterline.to_ship(first.panels.corners)


def outer_surface(mesh: FEMesh) -> Array:
    """The faces of the hulls, with any cross-deck's underside."""
    is_under = np.isin(mesh.zone, [Zone.WET_DECK, Zone.HAUNCH]) & (not mesh.shell_id.any())
    return mesh.corners[mesh.skin | is_under]
