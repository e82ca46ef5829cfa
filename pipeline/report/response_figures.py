"""Figures of motions, loads and stresses."""

from collections.abc import Sequence
from math import ceil

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from hullfatigue.assess.service import Service
from hullfatigue.assess.statistics import long_term_levels
from hullfatigue.fatigue.spectra import encounter_frequency
from hullfatigue.hydro.waves import COURSE_KEEPING_BAND
from hullfatigue.report.drawing import finish_polar, grid, in_usual_unit, legend, polar_curve, shade, short

MOST_LEGEND_ENTRIES = 24
LINE_STYLES = ("-", "--", ":")
UNRESTRAINED = ("surge", "sway", "yaw")
HELD_ON_COURSE = 1.5 * COURSE_KEEPING_BAND  # beyond it, course keeping adds under 5 % to their inertia
GIRDER_LOADS = {
    "fz": "Vertical shear force",
    "my": "Vertical bending moment, hogging positive",
    "mz": "Horizontal bending moment",
    "mx": "Torsional moment about the centre of gravity",
}


def rao_figure(responses: xr.DataArray) -> Figure:
    """Amplitudes of RAOs or stress transfer functions (response, heading, omega), with a plot for each response."""
    responses = responses.sortby("omega")
    figure, axes = grid(len(responses))
    omega, headings = responses.omega.values, responses.heading.values % 360
    is_riding, marked = rides_the_wave(responses), []
    for axis, name, unit, values in zip(
        axes, responses.response.values, responses.unit.values, np.abs(responses.values), strict=True
    ):
        factor, shown = in_usual_unit(unit.removesuffix("/m"), values.max())
        is_marked = is_riding & (name in UNRESTRAINED)
        trusted, lines = np.where(is_marked, np.nan, factor * values), []
        for heading, curve in zip(headings, trusted, strict=True):
            style = {"linestyle": "--" if heading > 180 else "-", "marker": "." if len(omega) < 8 else ""}
            lines += axis.plot(omega, curve, color=shade(min(heading, 360 - heading) / 180), linewidth=1, **style)
        if is_marked.any():
            marked = axis.plot(
                omega, factor * values[is_marked.any(axis=1)].T, ":", color="#8b96a0", linewidth=0.8, zorder=1
            )[:1]
        top = 1.05 * np.max(trusted, where=~is_marked, initial=0) or None
        axis.set(title=short(name), xlabel="Wave frequency, rad/s", ylabel=f"{shown} / m", ylim=(0, top))
    step = ceil(len(headings) / MOST_LEGEND_ENTRIES)
    labels = [*(f"{heading:g}°" for heading in headings[::step]), *["ωe near 0"] * len(marked)]
    legend(figure, lines[::step] + marked, labels, 9 if marked else 12)
    return figure


def rides_the_wave(responses: xr.DataArray) -> np.ndarray:
    """(heading, omega), at one speed: where the encounter frequency is so low that the ship is held on its course."""
    omega = responses.omega.values
    encounter = encounter_frequency(omega, responses.heading.values[:, None], float(responses.speed))
    return encounter < HELD_ON_COURSE * omega


def rms_figure(rms: xr.DataArray, labels: Sequence[str] = ()) -> Figure:
    """A polar plot for each response of (curve, response, heading).

    The first curves are drawn, one for each label or else one alone. A band spans them all.
    """
    figure, axes = grid(rms.sizes["response"], 5, 2.6, projection="polar")
    for at, axis in enumerate(axes):
        factor, unit = in_usual_unit(rms.unit.values[at], np.nanmax(rms.values[:, at]))
        is_known = np.isfinite(rms.values[:, at]).any(axis=0)
        headings, values = rms.heading.values[is_known], factor * rms.values[:, at, is_known]
        lines = [
            polar_curve(axis, headings[np.isfinite(curve)], curve[np.isfinite(curve)], linestyle=style)
            for curve, style in zip(values[: len(labels) or 1], LINE_STYLES, strict=False)
        ]
        if has_band := len(values) > len(lines):
            low, high = (
                polar_curve(axis, headings, bound(values, axis=0), visible=False) for bound in (np.nanmin, np.nanmax)
            )
            lines.append(axis.fill_between(*low.get_data(), high.get_ydata(), color="#c5ced6", linewidth=0))
        finish_polar(axis, short(rms.response.values[at], 24), unit)
    if labels:
        legend(figure, lines, [*labels, *["the range of all"] * has_band], 3)
    return figure


def girder_figure(girder: xr.Dataset, service: Service, probability: float) -> Figure:
    """The long-term amplitude of each load along the ship, beside its still-water value."""
    figure, axes = grid(len(GIRDER_LOADS), 2)
    for axis, (load, title) in zip(axes, GIRDER_LOADS.items(), strict=True):
        levels = long_term_levels(girder.loads.sel(load=load).sortby("omega").values, probability, service)[0]
        factor, unit = in_usual_unit("N" if load == "fz" else "Nm", levels.max())
        band = axis.fill_between(girder.x, -factor * levels, factor * levels, alpha=0.25, linewidth=1, edgecolor="C0")
        still = girder.still_water.sel(load=load).values
        lines = [axis.plot(girder.x, factor * each, color=f"C{at + 1}")[0] for at, each in enumerate(still.T)]
        axis.set(title=title, xlabel="x, m", ylabel=unit)
        axis.grid()
    labels = [
        f"waves, at a probability of {probability:g}",
        *(f"still water, {each}" for each in girder.loading.values),
    ]
    legend(figure, [band, *lines], labels, 3)
    return figure
