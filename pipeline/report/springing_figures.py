"""The report's figures of springing."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from hullfatigue.report.figures import grid, png

CURVES = {
    "a": ("(a) flexible, direct", "#b3261e", "-"),
    "b": ("(b) flexible, hull girder", "#b3261e", ":"),
    "c": ("(c) rigid, hull girder", "#27567a", ":"),
    "d": ("(d) rigid, direct", "#27567a", "-"),
}


def curves_figure(stress: xr.DataArray, damage: xr.DataArray) -> bytes:
    """Stress (curve, hot_spot, heading, omega), at the heading with most damage (hot_spot, heading)."""
    figure, axes = grid(stress.sizes["hot_spot"])
    for at, axis in enumerate(axes):
        spot = stress.isel(hot_spot=at, heading=int(damage.values[at].argmax())).sortby("omega")
        for curve, (label, colour, style) in CURVES.items():
            axis.plot(spot.omega, np.abs(spot.sel(curve=curve)), style, color=colour, linewidth=1.1, label=label)
        axis.set_title(f"{spot.hot_spot.item()}, {float(spot.heading):g}°", fontsize=10, parse_math=False)
        axis.set(xlabel="Wave frequency, rad/s", ylabel="MPa/m", ylim=(0, None))
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    return png(figure)


def factor_figure(damage: xr.Dataset) -> bytes:
    damage, figure = damage.sortby("x_m"), Figure(figsize=(11, 3.2), layout="constrained")
    axis = figure.add_subplot(xlabel="x, m forward of midships", ylabel="Damage / rigid-body damage")
    axis.plot(
        damage.x_m, damage.springing_factor, "o-", color="#27567a", label="springing factor, from the hull girder"
    )
    direct = damage.damage_springing_direct / damage.damage_rigid.clip(1e-300)
    axis.plot(damage.x_m, direct, "s--", color="#b3261e", label="direct method")
    axis.axhline(1, color="grey", linewidth=0.6)
    axis.legend(frameon=False)
    return png(figure)


def modes_figure(shapes: xr.DataArray, facts: list[dict], half_beam: float) -> bytes:
    """The strips' motions (x, motion, mode)."""
    figure, axes = grid(len(facts))
    for at, (axis, mode) in enumerate(zip(axes, facts, strict=True)):
        moved = shapes.isel(mode=at).sel(motion=["heave", "sway", "roll"]) * [1, 1, half_beam]
        axis.plot(moved.x, moved / np.abs(moved).max(), label=["vertical", "horizontal", "twist × half the beam"])
        axis.set_title(f"{mode['kind']}: {mode['dry_hz']:.3g} Hz dry, {mode['wet_hz']:.3g} Hz wet", fontsize=10)
        axis.set(xlabel="x, m", ylim=(-1.05, 1.05))
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return png(figure)
