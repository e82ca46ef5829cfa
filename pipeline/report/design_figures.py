"""The figures of a design."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure

from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.report.drawing import BLUE, RED, WIDTH, grid
from hullfatigue.report.ship_figures import paint

MOST_COLOURS = 20


def steps_figure(steps: Sequence[Mapping[str, Any]], allowed: float) -> Figure:
    """`allowed` is the damage at which a weld just passes."""
    figure, (weight, damage) = grid(2, 2, 3.4)
    at = np.arange(len(steps))
    weight.plot(at, [each["structure_t"] for each in steps], "o-", color=BLUE)
    weight.set(title="Weight of the structure", ylabel="t")
    worst, is_estimate = (np.array([each[key] for each in steps]) for key in ("worst_damage", "joints_estimated"))
    damage.semilogy(at, worst, "o-", color=RED)
    damage.semilogy(at[is_estimate > 0], worst[is_estimate > 0], "o", color=RED, markerfacecolor="white")
    damage.axhline(allowed, color="black", linewidth=0.8, linestyle="--")
    damage.yaxis.set_major_formatter("{x:,g}")
    damage.yaxis.set_minor_formatter("")
    damage.set(title="Worst damage")
    for axis in (weight, damage):
        axis.set_xticks(at, [each["step"] for each in steps], rotation=90)
        axis.grid()
    return figure


def plating_figure(mesh: FEMesh) -> Figure:
    """From the side, from above and from below; and the port half's frames and bulkheads, from the centre plane."""
    millimetres = (1000 * mesh.thickness).round(2)
    levels = np.unique(millimetres)
    levels = levels[np.unique(np.linspace(0, len(levels) - 1, MOST_COLOURS).round().astype(int))]
    edges = np.r_[levels[0] - 0.01, (levels[:-1] + levels[1:]) / 2, levels[-1] + 0.01]
    scale = ScalarMappable(BoundaryNorm(edges, 256), colormaps["turbo"])
    colours, sizes = scale.to_rgba(millimetres)[:, :3], np.ptp(mesh.nodes[np.unique(mesh.shells)], axis=0)
    is_port, is_across = (
        mesh.corners[..., 1].mean(axis=1) > 0,
        np.ptp(mesh.corners[..., 0], axis=1) < 0.3 * np.ptp(mesh.corners[..., 1:], axis=1).max(axis=1),
    )
    views = {
        "From starboard": ((0, -1, 0), slice(None), sizes[2]),
        "From above": ((0, 0, 1), slice(None), sizes[1]),
        "From below": ((0, 0, -1), slice(None), sizes[1]),
        "The frames and bulkheads of the port half": ((-0.35, -1, 0.25), is_port & is_across, 1.6 * sizes[2]),
    }
    heights = [each[2] for each in views.values()]
    figure = Figure(figsize=(WIDTH, 1.6 + 0.88 * WIDTH * sum(heights) / sizes[0]), layout="constrained")
    axes = figure.subplots(len(views), 1, height_ratios=heights)
    for axis, (title, (eye, shown, _)) in zip(axes, views.items(), strict=True):
        paint(axis, mesh.corners[shown], colours[shown], np.array(eye, float), 0)
        axis.set_title(title)
        axis.set_axis_off()
    bar = figure.colorbar(scale, ax=list(axes), label="Thickness, mm", aspect=40)
    bar.set_ticks(((edges[:-1] + edges[1:]) / 2).tolist(), labels=[f"{each:g}" for each in levels])
    bar.minorticks_off()
    return figure
