"""Maps of the damage at every weld, and the sheet of one weld."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LogNorm, PowerNorm
from matplotlib.figure import Figure

from hullfatigue.meshes.geometry import Array, unit
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.expansion import shell_expansions
from hullfatigue.report.drawing import RED, WIDTH, shade, short
from hullfatigue.report.ship_figures import STEEL, paint
from hullfatigue.report.terminal import figure as rounded

DAMAGE = ScalarMappable(LogNorm(1e-3, 1e3), "RdYlBu_r")
MARKERS = {"stiffener end": "|", "plate": "s", "free edge": "s"}  # a joint is a dot
SCALE_BARS = (0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5)  # m


class WeldField(NamedTuple):
    """Round one weld, in the wave that stresses it most."""

    mesh: FEMesh  # in ship axes
    von_mises: Array  # (shell,), MPa/m, on its worse face
    reach: float  # m, of what is worth drawing
    wave: str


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
        axis.axhline(0, color="#33414d", linewidth=0.5)
        axis.autoscale_view()
        axis.set_ylabel("Girth, m" if len(hulls) == 1 else f"Girth, m, at y = {hull.y:z.1f} m")
    axes[-1].set_xlabel("x, m")
    figure.colorbar(DAMAGE, ax=list(axes), label="Damage", extend="both", format="%g", aspect=40)
    return figure


def failing_figure(mesh: FEMesh, failing: pd.DataFrame) -> Figure:
    """In profile and plan, with the worst on top."""
    sizes = np.ptp(mesh.nodes[np.unique(mesh.shells)], axis=0)
    figure = Figure(figsize=(WIDTH, 1.2 + 0.88 * WIDTH * (sizes[1] + sizes[2]) / sizes[0]), layout="constrained")
    axes = figure.subplots(2, 1, sharex=True, height_ratios=sizes[[2, 1]])
    rising = failing[::-1]
    for axis, eye, up in zip(axes, ((0, -1, 0), (0, 0, 1)), "zy", strict=True):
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
    axes[-1].set_xlabel("x, m")
    figure.colorbar(DAMAGE, ax=list(axes), label="Damage", extend="both", format="%g", aspect=30)
    return figure


def weld_sheet(weld: xr.Dataset, transfer: xr.DataArray, field: WeldField) -> Figure:
    """`transfer` (heading, omega) is that of the loading condition and speed with the highest peak."""
    figure = Figure(figsize=(WIDTH, 9), layout="constrained")
    axes: Any = figure.subplot_mosaic([["near", "far"], ["transfer", "transfer"]], height_ratios=[2, 1])
    point, direction, face = (weld[name].values for name in ("read_at", "direction", "face"))
    corners = field.mesh.corners - point
    shown = np.linalg.norm(corners.mean(axis=1), axis=1) < field.reach
    scale = ScalarMappable(PowerNorm(0.5, 0, field.von_mises[shown].max()), "RdYlBu_r")
    normal = face if face.any() else unit(np.cross(direction, [0.1, 0.2, 1]))
    for name, side, title in (("near", 1, "The face that is read"), ("far", -1, "From the other side")):
        axis, eye = axes[name], side * normal + 0.6 * direction + 0.5 * side * np.cross(normal, direction)
        screen = paint(axis, corners[shown], scale.to_rgba(field.von_mises[shown])[:, :3], eye, 0.2)
        axis.annotate("", 0.2 * field.reach * screen @ direction, (0, 0), arrowprops={"arrowstyle": "->", "lw": 1.5})
        axis.plot(0, 0, "o", color="white", markeredgecolor="black", markersize=5)
        _add_scale(axis, screen, field.reach)
        axis.set(title=title, xlim=(-field.reach, field.reach), ylim=(-field.reach, field.reach))
        axis.set_axis_off()
    figure.colorbar(
        scale, ax=[axes["near"], axes["far"]], label="Von Mises stress at shells' centres, MPa/m", shrink=0.7
    )

    for at, heading in enumerate(transfer.heading.values):
        colour = shade(at / max(transfer.sizes["heading"] - 1, 1))
        axes["transfer"].plot(transfer.omega, np.abs(transfer[at]), color=colour, label=f"{heading:g}°")
    axes["transfer"].set(xlabel="Wave frequency, rad/s", ylabel="Assessed stress, MPa/m", ylim=0)
    axes["transfer"].grid()
    axes["transfer"].legend(
        ncols=2 + transfer.sizes["heading"] // 20, loc="upper left", bbox_to_anchor=(1, 1), fontsize=7.5
    )
    figure.suptitle(
        f"{short(weld.weld.item(), 60)}: damage {rounded(weld.damage.item())}, {weld.method.item()}, "
        f"t = {weld.thickness_mm.item():.3g} mm\nIn {field.wave}. The arrow is the stress that is read."
    )
    return figure


def _add_scale(axis: Any, screen: Array, reach: float) -> None:
    """The ship's axes, with a length."""
    length = max(each for each in SCALE_BARS if each < reach / 4 or each == SCALE_BARS[0])
    origin = np.full(2, -reach + length)
    for name, arm in zip("xyz", length * screen.T, strict=True):
        axis.plot(*np.transpose([origin, origin + arm]), color=RED, linewidth=1)
        axis.text(*origin + 1.15 * arm, name, color=RED, ha="center", va="center")
    axis.text(-reach, -1.15 * reach, f"The axes are {1000 * length:g} mm long", fontsize=8)
