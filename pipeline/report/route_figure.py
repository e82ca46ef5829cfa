"""The map of the nautic zones, with a route over it. It needs no network."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.routes import Route, coasts, zone_boxes
from hullfatigue.report.drawing import BLUE, INK, RED, WIDTH

LAND, USED = "#e9e4d8", "#f5c76e"
LABEL = {"facecolor": "white", "linewidth": 0, "pad": 1}
MARGIN = 8.0  # degrees, round what is shown
SHAPE = 2.2  # the least ratio of the map's width to its height
WORLD = (-180.0, 180.0), (-62.0, 78.0)


def route_figure(shares: Mapping[int, float], route: Route | None) -> Figure:
    """`shares` are of the time in each zone. With none, it shows the world."""
    boxes, turns = zone_boxes(), (-360, 0, 360)
    is_used = np.isin(boxes.zone, list(shares))
    track = None
    if route:
        track = np.column_stack([np.unwrap(route.track[:, 1], period=360), route.track[:, 0]])
    (west, east), (south, north) = _view(is_used, track)
    squeeze = np.cos(np.radians((south + north) / 2))
    height = WIDTH * (north - south) / ((east - west) * squeeze)
    figure = Figure(figsize=(WIDTH, min(height, 6) + 0.3), layout="constrained")
    axis = figure.add_subplot(xlim=(west, east), ylim=(south, north), aspect=1 / squeeze)

    corners = np.array([[boxes.west, boxes.east, boxes.east, boxes.west], [boxes.south] * 2 + [boxes.north] * 2]).T
    for turn in turns:
        shift = np.array([turn, 0])
        axis.add_collection(PolyCollection(corners[is_used] + shift, facecolors=USED, linewidths=0, alpha=0.6))
        land = [each[:, ::-1] + shift for each in coasts()]
        axis.add_collection(PolyCollection(land, facecolors=LAND, edgecolors="#a9a493", linewidths=0.4))
        axis.add_collection(
            PolyCollection(corners + shift, facecolors="none", edgecolors=BLUE, linewidths=0.4, zorder=2)
        )
        _number_zones(axis, corners + shift, shares)
        if route and track is not None:
            axis.plot(*(track + shift).T, color=RED, linewidth=1.5)
            axis.plot(*(np.array(route.waypoints)[:, ::-1] + shift).T, "o", color=RED, markersize=2.5)
    axis.xaxis.set_major_formatter(lambda value, _: _angle((value + 180) % 360 - 180, "EW"))
    axis.yaxis.set_major_formatter(lambda value, _: _angle(value, "NS"))
    return figure


def _view(is_used: Array, track: Array | None) -> tuple[tuple[float, float], tuple[float, float]]:
    """Longitudes and latitudes. It is cut at the widest gap in longitude between the things that it shows."""
    boxes = zone_boxes()
    if not is_used.any():
        return WORLD
    longitudes = np.linspace(boxes.west[is_used], boxes.east[is_used], 20).ravel()
    latitudes = np.r_[boxes.south[is_used], boxes.north[is_used]]
    if track is not None:
        longitudes, latitudes = np.r_[longitudes, track[:, 0]], np.r_[latitudes, track[:, 1]]
    longitudes = np.sort((longitudes + 180) % 360 - 180)
    gaps = np.diff(longitudes, append=longitudes[0] + 360)
    span, east = 360 - gaps.max(), longitudes[gaps.argmax()]
    south, north = max(latitudes.min() - MARGIN, -85), min(latitudes.max() + MARGIN, 85)
    width = min(max(span + 2 * MARGIN, SHAPE * (north - south) / np.cos(np.radians((south + north) / 2))), 360)
    return (east - (span + width) / 2, east - (span - width) / 2), (south, north)


def _number_zones(axis: Any, corners: Array, shares: Mapping[int, float]) -> None:
    """In the middle of the first box of each."""
    (west, east), (south, north) = axis.get_xlim(), axis.get_ylim()
    zones, first = np.unique(zone_boxes().zone, return_index=True)
    for zone, (x, y) in zip(zones.tolist(), corners[first].mean(axis=1), strict=True):
        if west + 0.01 * (east - west) < x < east - 0.01 * (east - west) and south + 1 < y < north - 1:
            style = {"weight": "bold", "color": INK, "bbox": LABEL} if zone in shares else {"color": BLUE}
            axis.text(x, y, str(zone), ha="center", va="center", fontsize=7.5, zorder=4, **style)


def _angle(value: float, hemispheres: str) -> str:
    return f"{abs(value):g}°{hemispheres[int(value < 0)] if value % 180 else ''}"
