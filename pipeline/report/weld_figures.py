"""Maps of the damage at every weld."""

import numpy as np
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.expansion import shell_expansions
from hullfatigue.report.drawing import INK, WIDTH, mark_waterline
from hullfatigue.report.ship_figures import STEEL, VIEWS, paint

DAMAGE = ScalarMappable(LogNorm(1e-3, 1e3), "RdYlBu_r")
MARKERS = {"stiffener end": "|", "plate": "s", "free edge": "s"}  # a joint is a dot


def expansion_figure(mesh: FEMesh, damage: Array) -> Figure:
    """`damage` (shell,) is that of the worst weld on each."""
    hulls = shell_expansions(mesh)
    girths = np.array([np.ptp(each.corners[..., 1]) for each in hulls])
    height = float(np.clip(1.5 * WIDTH * girths.sum() / np.ptp(mesh.nodes[:, 0]), 3.5, 8))
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    axes = figure.subplots(len(hulls), 1, sharex=True, squeeze=False, height_ratios=girths.tolist())[:, 0]
    for axis, hull in zip(axes, hulls, strict=True):
        own = damage[hull.shells]
        colours = np.where(own[:, None] > 0, DAMAGE.to_rgba(own.clip(1e-3))[:, :3], STEEL)
        axis.add_collection(PolyCollection(list(hull.corners), facecolors=colours, edgecolors=colours, linewidths=0.2))
        axis.axhline(0, color=INK, linewidth=0.5)
        axis.autoscale_view()
        axis.set_ylabel("Girth, m" if len(hulls) == 1 else f"Girth, m, at y = {hull.y:z.1f} m")
    axes[-1].set_xlabel("x, m")
    mark_waterline(axes[0], "plan")
    figure.colorbar(DAMAGE, ax=list(axes), label="Damage", extend="both", format="%g", aspect=40)
    return figure


def failing_figure(mesh: FEMesh, failing: pd.DataFrame) -> Figure:
    """In profile and plan, with the worst on top."""
    sizes = np.ptp(mesh.nodes[np.unique(mesh.shells)], axis=0)
    figure = Figure(figsize=(WIDTH, 1.2 + 0.88 * WIDTH * (sizes[1] + sizes[2]) / sizes[0]), layout="constrained")
    axes = figure.subplots(2, 1, sharex=True, height_ratios=sizes[[2, 1]])
    rising = failing[::-1]
    for axis, (view, eye, labels) in zip(axes, VIEWS, strict=False):
        up = labels[1]
        paint(axis, mesh.corners, (STEEL + 1) / 2, np.array(eye, float), 0)
        for marker, welds in rising.groupby(rising.kind.map(MARKERS).fillna("o"), sort=True):
            colours = DAMAGE.to_rgba(welds.damage.to_numpy())
            axis.scatter(
                welds.x_m,
                welds[f"{up}_m"],
                14 if marker != "s" else 5,
                colours,
                marker=marker,
                zorder=2 + (marker == "o"),
            )
        axis.set_ylabel(f"{up}, m")
        mark_waterline(axis, view)
    axes[-1].set_xlabel("x, m")
    figure.colorbar(DAMAGE, ax=list(axes), label="Damage", extend="both", format="%g", aspect=30)
    return figure
