"""The report's figures, as PNG. They need no display."""

from collections.abc import Mapping
from io import BytesIO
from typing import Any

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.figure import Figure

from hullfatigue.fatigue.curves import built_in_curves

COLUMNS = 3
RULE_CURVES = ("dnv-C", "dnv-D", "dnv-E", "dnv-F")


def transfer_figure(responses: xr.DataArray, units: list[str]) -> bytes:
    """Moduli against wave frequency: a plot for each response of (response, heading, omega)."""
    responses = responses.sortby("omega")
    figure, axes = grid(len(responses))
    for axis, response, unit in zip(axes, responses, units, strict=True):
        for curve in response:
            heading = float(curve.heading) % 360
            colour = colormaps["turbo"](0.05 + 0.9 * min(heading, 360 - heading) / 180)
            style = {"linestyle": "--" if heading > 180 else "-", "marker": "." if curve.size < 8 else ""}
            axis.plot(curve.omega, np.abs(curve), color=colour, linewidth=1.1, label=f"{heading:g}°", **style)
        axis.set_title(response[responses.dims[0]].item(), fontsize=10, parse_math=False)
        axis.set(xlabel="Wave frequency, rad/s", ylabel=unit, ylim=(0, None))
    if responses.sizes["heading"] <= 24:
        figure.legend(
            *axes[0].get_legend_handles_labels(),
            loc="outside lower center",
            ncols=12,
            fontsize=8,
            frameon=False,
        )
    return png(figure)


def heading_figure(damage: xr.DataArray) -> bytes:
    """Each heading's share of the damage, for (hot_spot, heading)."""
    figure, axes = grid(len(damage))
    for axis, spot in zip(axes, damage, strict=True):
        axis.bar(
            spot.heading % 360,
            100 * spot / max(float(spot.sum()), 1e-300),
            min(20, 300 / spot.size),
            color="#27567a",
        )
        axis.set_title(spot.hot_spot.item(), fontsize=10, parse_math=False)
        axis.set(xlabel="Heading, ° (180 is head seas)", ylabel="% of damage", xticks=range(0, 360, 90))
    return png(figure)


def grid(count: int) -> tuple[Figure, list]:
    rows = -(-count // COLUMNS)
    figure = Figure(figsize=(11, 2.6 * rows + 0.4), layout="constrained")
    return figure, [figure.add_subplot(rows, COLUMNS, index + 1) for index in range(count)]


def png(figure: Figure) -> bytes:
    buffer = BytesIO()
    figure.savefig(buffer, format="png", dpi=100)
    return buffer.getvalue()


def fit_figure(tests: xr.Dataset, fit: Mapping[str, Any]) -> bytes:
    """The tests, their mean and design curves, and the nearby rule curves."""
    figure = Figure(figsize=(7.5, 5.2), layout="constrained")
    axis = figure.add_subplot(xscale="log", yscale="log", xlabel="Cycles", ylabel="Stress range, MPa")
    low, high = float(tests.stress_range.min()) / 2, float(tests.stress_range.max()) * 1.5
    stress = np.geomspace(low, high, 200)
    for name, colour in zip(RULE_CURVES, colormaps["Greys"](np.linspace(0.35, 0.8, len(RULE_CURVES))), strict=True):
        axis.plot(1 / built_in_curves()[name].damage(stress), stress, color=colour, linewidth=1, label=name)
    for name, style in (("mean", "--"), ("design", "-")):
        label = f"{name}: log a {fit[f'log_a_{name}']:.2f}, slope {fit['slope']:.3g}"
        axis.plot(10 ** fit[f"log_a_{name}"] / stress ** fit["slope"], stress, style, color="#27567a", label=label)
    for chosen, marker, label in ((~tests.run_out, "o", "failures"), (tests.run_out, ">", "run-outs")):
        if chosen.any():
            axis.plot(tests.cycles[chosen], tests.stress_range[chosen], marker, color="#b3261e", label=label)
    axis.set(xlim=(float(tests.cycles.min()) / 4, float(tests.cycles.max()) * 8), ylim=(low, high))
    axis.yaxis.set(major_formatter="{x:g}", minor_formatter="{x:g}")
    axis.grid(which="both", linewidth=0.3)
    axis.legend(frameon=False)
    return png(figure)
