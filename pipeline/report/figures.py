"""The report's figures, as PNG. They need no display."""

from io import BytesIO

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.figure import Figure

COLUMNS = 3


def transfer_figure(responses: xr.DataArray, units: list[str]) -> bytes:
    """Moduli against wave frequency: a plot for each response of (response, heading, omega)."""
    responses = responses.sortby("omega")
    figure, axes = _grid(len(responses))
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
    return _png(figure)


def heading_figure(damage: xr.DataArray) -> bytes:
    """Each heading's share of the damage, for (hot_spot, heading)."""
    figure, axes = _grid(len(damage))
    for axis, spot in zip(axes, damage, strict=True):
        axis.bar(
            spot.heading % 360,
            100 * spot / max(float(spot.sum()), 1e-300),
            min(20, 300 / spot.size),
            color="#27567a",
        )
        axis.set_title(spot.hot_spot.item(), fontsize=10, parse_math=False)
        axis.set(xlabel="Heading, ° (180 is head seas)", ylabel="% of damage", xticks=range(0, 360, 90))
    return _png(figure)


def _grid(count: int) -> tuple[Figure, list]:
    rows = -(-count // COLUMNS)
    figure = Figure(figsize=(11, 2.6 * rows + 0.4), layout="constrained")
    return figure, [figure.add_subplot(rows, COLUMNS, index + 1) for index in range(count)]


def _png(figure: Figure) -> bytes:
    buffer = BytesIO()
    figure.savefig(buffer, format="png", dpi=100)
    return buffer.getvalue()
