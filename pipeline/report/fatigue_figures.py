"""Figures of damage and of S-N curves."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.figure import Figure

from hullfatigue.fatigue.curves import SNCurve, built_in_curves
from hullfatigue.report.drawing import BLUE, RED, WIDTH, cell_edges, finish_polar, grid, log_axes, polar_curve, short

LEAST_SHOWN = 0.01  # per cent, in a sea state
RULE_CURVES = ("dnv-C", "dnv-D", "dnv-E", "dnv-F")


def heading_figure(damage: xr.DataArray) -> Figure:
    """Each heading's share of the damage, for (hot_spot, heading)."""
    figure, axes = grid(len(damage), 5, 2.45, projection="polar")
    for axis, name, row in zip(axes, damage.hot_spot.values, damage.values, strict=True):
        polar_curve(axis, damage.heading.values, 100 * row / max(row.sum(), 1e-300))
        finish_polar(axis, short(name, 26), "%")
    return figure


def scatter_figure(damage: xr.DataArray, occurrence: np.ndarray) -> Figure:
    """The time in each sea state, then its share of the damage for each of (hot_spot, hs, tz)."""
    figure = Figure(figsize=(WIDTH, 3.3))
    titles = ["% of the time at sea", *(f"% of the damage, {short(name, 22)}" for name in damage.hot_spot.values)]
    percentages = [100 * values / max(values.sum(), 1e-300) for values in (occurrence, *damage.values)]
    hs, tz = cell_edges(damage.hs.values), cell_edges(damage.tz.values)
    rows, columns = np.nonzero(np.max(percentages, axis=0) >= LEAST_SHOWN)
    for at, (title, shares) in enumerate(zip(titles, percentages, strict=True)):
        axis = figure.add_axes((0.05 + at / 3, 0.14, 0.22, 0.76), title=title, xlabel="Tz, s", ylabel="Hs, m")
        cells = axis.pcolormesh(
            tz, hs, np.ma.masked_less(shares, LEAST_SHOWN), cmap="Oranges" if at else "Blues", vmin=0
        )
        axis.set(xlim=(tz[columns.min()], tz[columns.max() + 1]), ylim=(hs[0], hs[rows.max() + 1]))
        figure.colorbar(cells, cax=figure.add_axes((0.277 + at / 3, 0.14, 0.008, 0.76)))
    return figure


def curves_figure(curves: Mapping[str, SNCurve]) -> Figure:
    figure = Figure(figsize=(WIDTH, 3.4))
    axis = figure.add_axes((0.08, 0.14, 0.55, 0.82), xlabel="Cycles", ylabel="Stress range, MPa")
    stress = np.geomspace(3, 2000, 300)
    lines = [axis.plot(-np.log10(curve.damage(stress)), np.log10(stress))[0] for curve in curves.values()]
    log_axes(axis, (4, 9), (10, 1000))
    figure.legend(lines, [f" {short(name, 50)}" for name in curves], loc="center left", bbox_to_anchor=(0.64, 0.5))
    return figure


def fit_figure(tests: xr.Dataset, fit: Mapping[str, Any]) -> Figure:
    """The tests, their mean and design curves, and the nearby rule curves."""
    figure = Figure(figsize=(WIDTH, 5.2), layout="constrained")
    axis = figure.add_subplot(xscale="log", yscale="log", xlabel="Cycles", ylabel="Stress range, MPa")
    low, high = float(tests.stress_range.min()) / 2, float(tests.stress_range.max()) * 1.5
    stress = np.geomspace(low, high, 200)
    for name, colour in zip(RULE_CURVES, colormaps["Greys"](np.linspace(0.35, 0.8, len(RULE_CURVES))), strict=True):
        axis.plot(1 / built_in_curves()[name].damage(stress), stress, color=colour, linewidth=1, label=name)
    for name, style in (("mean", "--"), ("design", "-")):
        label = f"{name}: log a {fit[f'log_a_{name}']:.2f}, slope {fit['slope']:.3g}"
        axis.plot(10 ** fit[f"log_a_{name}"] / stress ** fit["slope"], stress, style, color=BLUE, label=label)
    for chosen, marker, label in ((~tests.run_out, "o", "failures"), (tests.run_out, ">", "run-outs")):
        if chosen.any():
            axis.plot(tests.cycles[chosen], tests.stress_range[chosen], marker, color=RED, label=label)
    axis.set(xlim=(float(tests.cycles.min()) / 4, float(tests.cycles.max()) * 8), ylim=(low, high))
    axis.xaxis.set(major_formatter="{x:,.0f}", minor_formatter="")
    axis.yaxis.set(major_formatter="{x:g}", minor_formatter="{x:g}")
    axis.grid(which="both")
    axis.legend()
    return figure
