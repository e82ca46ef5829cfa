"""The figures of one weld's sheet."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from hullfatigue.assess.close_up import CloseUp, Site
from hullfatigue.assess.governing import Governing
from hullfatigue.assess.worked import WorkedDamage
from hullfatigue.fem.readout import EXTRAPOLATION
from hullfatigue.meshes.geometry import Array, fan, unit
from hullfatigue.meshes.hulls.sections import section_lines
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.section import centroid_arms
from hullfatigue.report.drawing import BLUE, INK, RED, WIDTH, grid, log_axes, mark_waterline
from hullfatigue.report.ship_figures import STEEL, paint

SCALE_BARS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5)  # m
OFF_PLATING = 0.013  # m: a section is cut beside a weld, and so not within a plate that it lies on
CONTOURS = 12


def site_figure(mesh: FEMesh, governing: Governing) -> Figure:
    """Three sections of the ship through the weld, and below them its mesh from both sides."""
    site = governing.site
    assert site
    figure = Figure(figsize=(WIDTH, 7.4), layout="constrained")
    rows = figure.add_gridspec(2, height_ratios=[1, 1.25])
    _draw_place(figure.add_subfigure(rows[0]), mesh, site.point)
    _draw_close_up(figure.add_subfigure(rows[1]), site, governing.close_up)
    return figure


def _draw_place(figure: Any, mesh: FEMesh, point: Array) -> None:
    corners = mesh.corners
    length, breadth, depth = np.ptp(corners, axis=(0, 1))
    ratios = {"width_ratios": [2.2, 1], "height_ratios": [max(depth, 0.1 * length), max(breadth, 0.1 * length)]}
    axes = figure.subplot_mosaic([["profile", "section"], ["plan", "section"]], **ratios)
    for name, normal, shown in (("profile", 1, [0, 2]), ("plan", 2, [0, 1]), ("section", 0, [1, 2])):
        axis, inwards = axes[name], np.copysign(OFF_PLATING, corners[..., normal].mean() - point[normal])
        level, along = point[normal] + inwards, corners[..., normal]
        behind = corners[np.ptp(along, axis=1) < np.ptp(corners[..., shown], axis=1).min(axis=1) * 3]
        if name == "section":
            behind = behind[np.abs(behind[..., 0].mean(axis=1) - point[0]) < 0.002 * length]
        _add_silhouette(axis, behind[..., shown])
        is_cut = (along.min(axis=1) < level) & (along.max(axis=1) >= level)
        lines = section_lines(fan(corners[is_cut])[..., [normal, *shown]], level)
        axis.add_collection(LineCollection(list(lines), colors=INK, linewidths=0.6))
        axis.plot(*point[shown], "o", color=RED, markersize=4)
        axis.plot(*point[shown], "o", color=RED, markersize=13, fillstyle="none", clip_on=False)
        # Widen the view, or a fine bow leaves no room for a scale.
        axis.update_datalim(point[shown] + np.outer([-0.4, 0.4], [depth, 0]))
        axis.autoscale_view()
        across, up = (f"{'xyz'[each]}, m" for each in shown)
        title = f"{name.title()}, cut at {'xyz'[normal]} = {point[normal]:z.2f} m"
        axis.set(aspect="equal", xlabel="" if name == "profile" else across, ylabel=up, title=title)
        mark_waterline(axis, name)


def _add_silhouette(axis: Any, faces: Array) -> None:
    """Of faces (n, 4, 2), as one path, which is far quicker to draw. They must all run the same way round."""
    first, second = faces[:, 2] - faces[:, 0], faces[:, 3] - faces[:, 1]
    is_clockwise = first[:, 0] * second[:, 1] < first[:, 1] * second[:, 0]
    path = Path.make_compound_path_from_polys(np.where(is_clockwise[:, None, None], faces[:, ::-1], faces))
    axis.add_artist(PathPatch(path, color=tuple(STEEL), linewidth=0, antialiased=False, in_layout=False))
    axis.update_datalim(faces.reshape(-1, 2))


def _draw_close_up(figure: Any, site: Site, close_up: CloseUp) -> None:
    axes, reach, direction = figure.subplots(1, 2), close_up.reach, unit(site.direction)
    corners = close_up.mesh.corners - site.point
    shown = np.linalg.norm(corners.mean(axis=1), axis=1) < reach
    stress = close_up.von_mises[shown]
    levels = MaxNLocator(CONTOURS).tick_values(0, min(stress.max(), 1.5 * np.quantile(stress, 0.98)))
    scale = ScalarMappable(BoundaryNorm(levels, 256, extend="max"), "RdYlBu_r")
    webs = _stiffener_webs(close_up.mesh) - site.point
    webs = webs[np.linalg.norm(webs.mean(axis=1), axis=1) < reach]
    faces = np.concatenate([corners[shown], webs])
    colours = np.concatenate([scale.to_rgba(stress)[:, :3], np.tile(STEEL, (len(webs), 1))])
    normal = site.face if site.face.any() else unit(np.cross(direction, [0.1, 0.2, 1]))
    for axis, side, title in zip(axes, (1, -1), ("The face that is read", "From the other side"), strict=True):
        eye = side * normal + 0.6 * direction + 0.5 * side * np.cross(normal, direction)
        screen = paint(axis, faces, colours, eye, 0.2)
        axis.annotate("", 0.25 * reach * screen @ direction, (0, 0), arrowprops={"arrowstyle": "->", "lw": 1.5})
        axis.plot(0, 0, "o", color="white", markeredgecolor="black", markersize=5)
        _add_scale(axis, screen, reach)
        axis.set(title=title, xlim=(-1.35 * reach, 1.05 * reach), ylim=(-1.1 * reach, reach))
        axis.set_axis_off()
    figure.colorbar(scale, ax=axes, label="Von Mises stress at the shells' centres, MPa/m", shrink=0.9)


def _stiffener_webs(mesh: FEMesh) -> Array:
    """The corners (beam, 4, 3) of a face that stands for each beam, which has no contours."""
    feet = mesh.nodes[mesh.beams]
    rise = 1.6 * centroid_arms(mesh)  # a profile's centroid is above its middle
    return np.concatenate([feet, feet[:, ::-1] + rise[:, None]], axis=1)[rise.any(axis=1)]


def _add_scale(axis: Any, screen: Array, reach: float) -> None:
    """The ship's axes, with a length."""
    length = max(each for each in SCALE_BARS if each < reach / 4 or each == SCALE_BARS[0])
    origin = np.array([-1.05, -0.72]) * reach
    for name, arm in zip("xyz", length * screen.T, strict=True):
        axis.plot(*np.transpose([origin, origin + arm]), color=RED, linewidth=1)
        axis.text(*origin + arm + 0.05 * reach * unit(arm), name, color=RED, ha="center", va="center")
    axis.text(-1.35 * reach, -1.1 * reach, f"The axes are {1000 * length:g} mm long", fontsize=8)


def damage_figure(worked: WorkedDamage, distances: Sequence[str], read_outs: Sequence[float]) -> Figure:
    """Any extrapolation, the transfer function, and the long-term ranges against the S-N curve."""
    count = 2 + bool(read_outs)
    figure, axes = grid(count, count, 2.9)
    if read_outs:
        _draw_extrapolation(axes[0], distances, read_outs)
    _draw_transfer(axes[-2], worked)
    _draw_ranges(axes[-1], worked)
    return figure


def _draw_extrapolation(axis: Any, distances: Sequence[str], read_outs: Sequence[float]) -> None:
    places, at_toe = list(EXTRAPOLATION), np.dot(list(EXTRAPOLATION.values()), read_outs)
    axis.plot([0, places[-1]], [at_toe, read_outs[-1]], "--", color=INK)
    for place, stress, colour in zip([0, *places], [at_toe, *read_outs], (RED, BLUE, BLUE), strict=True):
        axis.plot(place, stress, "o", color=colour)
        axis.annotate(f"{stress:.4g}", (place, stress), (5, 5), textcoords="offset points")
    low, high = min(0, *read_outs), max(at_toe, *read_outs)
    axis.set_xticks([0, *places], ["weld", *distances])
    axis.set(title="Extrapolation", ylabel="MPa/m", xlim=(-0.15, 1.95), ylim=(low, high + 0.2 * (high - low)))


def _draw_transfer(axis: Any, worked: WorkedDamage) -> None:
    sea, spectrum = worked.worst_sea, worked.worst_spectrum
    by_heading = np.abs(worked.blocks[sea.loading].transfer[0, sea.speed])
    others = axis.plot(spectrum.omega, by_heading.T, color="#b8c2cb", linewidth=0.6)
    (own,) = axis.plot(spectrum.omega, by_heading[sea.heading], color=BLUE, linewidth=1.6)
    waves = axis.fill_between(
        spectrum.omega, by_heading.max() * spectrum.waves / spectrum.waves.max(), color=RED, alpha=0.1, linewidth=0
    )
    heading = worked.service.encounters.heading[sea.heading]
    axis.legend(
        [own, others[0], waves],
        [f"{heading:g}°", "other headings", "its waves"],
        fontsize=7.5,
        ncols=3,
        loc="upper center",
        columnspacing=0.8,
        handlelength=1.2,
    )
    axis.set(title="Transfer function, and the worst sea state", xlabel="Wave frequency, rad/s", ylabel="MPa/m")
    axis.set_ylim(0, 1.18 * by_heading.max())


def _draw_ranges(axis: Any, worked: WorkedDamage) -> None:
    highest = worked.range_below(1 - 1e-6)
    edges = np.geomspace(min(highest / 300, 1), max(1.2 * highest, 300), 400)
    cycles = np.sum([each.cycles for each in worked.range_classes(edges)], axis=0)
    exceeded = np.cumsum(cycles[::-1])[::-1].clip(1e-30)
    axis.plot(np.log10(exceeded), np.log10(edges[:-1]), color=RED, label="times exceeded")
    for phase, style, label in zip(worked.blocks[0].phases, ("-", "--"), ("S-N curve", "corroding"), strict=False):
        ranges = np.geomspace(edges[0], 3000, 200)
        axis.plot(-np.log10(phase.resistance.curve.damage(ranges)), np.log10(ranges), style, color=BLUE, label=label)
    log_axes(axis, (0, 9), (max(edges[0], 0.1 * min(highest, 30)), max(2 * highest, 1000)))
    axis.set(title="Stress ranges in the design life", xlabel="Cycles", ylabel="Stress range, MPa")
    axis.legend(fontsize=7.5, loc="lower left")
