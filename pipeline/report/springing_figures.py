"""The report's figures of springing."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from hullfatigue.report.drawing import BLUE, RED, WIDTH, grid, legend, short

CURVES = {
    "a": ("(a) flexible, direct", RED, "-"),
    "b": ("(b) flexible, hull girder", RED, ":"),
    "c": ("(c) rigid, hull girder", BLUE, ":"),
    "d": ("(d) rigid, direct", BLUE, "-"),
}


def stress_figure(stress: xr.DataArray, headings: np.ndarray) -> Figure:
    """Stress (curve, hot_spot, heading, omega), at one heading's index for each hot spot."""
    figure, axes = grid(stress.sizes["hot_spot"])
    for at, axis in enumerate(axes):
        spot = stress.isel(hot_spot=at, heading=headings[at]).sortby("omega")
        for curve, (label, colour, style) in CURVES.items():
            axis.plot(spot.omega, np.abs(spot.sel(curve=curve)), style, color=colour, linewidth=1.1, label=label)
        axis.set_title(f"{short(spot.hot_spot.item(), 26)}, {float(spot.heading):g}°")
        axis.set(xlabel="Wave frequency, rad/s", ylabel="MPa/m", ylim=(0, None))
    legend(figure, *axes[0].get_legend_handles_labels())
    return figure


def factor_figure(damage: xr.Dataset) -> Figure:
    damage, figure = damage.sortby("x_m"), Figure(figsize=(WIDTH, 3.2), layout="constrained")
    axis = figure.add_subplot(xlabel="x, m forward of midships", ylabel="Damage / rigid-body damage")
    axis.plot(damage.x_m, damage.springing_factor, "o-", color=BLUE, label="springing factor, from the hull girder")
    direct = damage.damage_springing_direct / damage.damage_rigid.clip(1e-300)
    axis.plot(damage.x_m, direct, "s--", color=RED, label="direct method, with its own bandwidth correction")
    axis.axhline(1, color="grey", linewidth=0.6)
    axis.legend()
    return figure


def modes_figure(shapes: xr.DataArray, facts: list[dict], half_beam: float) -> Figure:
    """The strips' motions (x, motion, mode)."""
    figure, axes = grid(len(facts))
    for at, (axis, mode) in enumerate(zip(axes, facts, strict=True)):
        moved = shapes.isel(mode=at).sel(motion=["heave", "sway", "roll"]) * [1, 1, half_beam]
        axis.plot(moved.x, moved / np.abs(moved).max(), label=["vertical", "horizontal", "twist × half the beam"])
        axis.set_title(f"{mode['kind']}: {mode['dry_hz']:.3g} Hz dry, {mode['wet_hz']:.3g} Hz wet")
        axis.set(xlabel="x, m", ylim=(-1.05, 1.05))
    legend(figure, *axes[0].get_legend_handles_labels())
    return figure
