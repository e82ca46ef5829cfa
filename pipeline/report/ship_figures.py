"""Drawings of the ship and of the fine meshes, as faces painted from back to front."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.geometry import Array, area_vectors, unit
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.skin import outer_skin
from hullfatigue.report.drawing import BLUE, INK, RED, WIDTH, grid, legend, mark_waterline, short
from hullfatigue.ships.file_frame import Frame, SurfaceView

STEEL, READ, WETTED = (np.array(to_rgb(each)) for each in ("#dfe5ea", "#ffd98a", "#8fbfe0"))
ASIDE = np.array(to_rgb("#f59b23"))
VIEWS = (("profile", (0, -1, 0), "xz"), ("plan", (0, 0, 1), "xy"), ("body", (1, 0, 0), "yz"))
CLOSE_UP = 22  # plate thicknesses round a hot spot
MOST_NAMED = 15  # of the places of hot spots
LIGHT = np.array([0.35, 0.5, 0.79])


def eye_for(spot: HotSpot, mesh: FEMesh) -> Array:
    """A direction from which the plate that is read is in view, on the outside of the ship."""
    nearby = np.linalg.norm(mesh.nodes - spot.point, axis=1) < CLOSE_UP * spot.thickness
    plate = spot.plate(mesh) & nearby[mesh.shells].all(axis=1)
    normal = unit(area_vectors(mesh.nodes[mesh.shells[plate]]))[0] if plate.any() else LIGHT
    top = mesh.nodes[mesh.shells, 2].max()
    is_deck = top - spot.point[2] < 0.1 * (top - mesh.nodes[:, 2].min())
    outward = np.array([0.6, np.copysign(0.8, spot.point[1]), 1 if is_deck else -0.8])
    if abs(spot.direction[0]) > 0.7:
        outward[0] = np.copysign(0.6, spot.direction[0])
    if abs(spot.direction[1]) > 0.7:
        outward[1] = np.copysign(0.8, spot.direction[1])
    if spot.on_edge:  # from the side, a coaming might hide it
        outward[:2] = 0
    return unit(outward + 0.8 * np.copysign(1, normal @ outward) * normal)


def close_ups(spots: Mapping[str, tuple[FEMesh, HotSpot]]) -> Figure:
    """The plate that is read is yellow, and the line along which it is read is red."""
    figure, axes = grid(len(spots), 4, 2.7)
    for axis, (name, (mesh, spot)) in zip(axes, spots.items(), strict=True):
        reach = CLOSE_UP * spot.thickness
        shown = (np.linalg.norm(mesh.nodes - spot.point, axis=1) < reach)[mesh.shells].all(axis=1)
        colours = np.where(spot.plate(mesh)[shown, None], READ, STEEL)
        screen = paint(axis, mesh.nodes[mesh.shells[shown]] - spot.point, colours, eye_for(spot, mesh), 0.3)
        line = np.outer([-0.5, 0.5] if spot.on_edge else [0, 2], spot.thickness * unit(spot.direction)) @ screen.T
        axis.plot(*line.T, color=RED, linewidth=1.8)
        axis.plot(0, 0, "o", color=RED, markersize=3.5)
        axis.set(
            title=f"{short(name, 22)}, t = {1000 * spot.thickness:.3g} mm", xlim=(-reach, reach), ylim=(-reach, reach)
        )
        axis.set_axis_off()
    return figure


def draw_arrangement(
    figure: Any, panels: Array, mesh: FEMesh | None, spots: Mapping[str, HotSpot], file: SurfaceView | None = None
) -> None:
    """The wetted panels (n, 4, 3) in three views, with any structure behind them.

    Over them go the parts of a hull's `file` that were set aside, and the rims of the openings that were closed.
    """
    axes = figure.subplot_mosaic([["profile", "body"], ["plan", "body"]], width_ratios=[2.4, 1], height_ratios=[1, 1.6])
    places = _places_in_plan(spots, 0.015 * np.ptp(panels[..., 0]))
    outside = mesh.corners[_is_seen(mesh)] if mesh else panels
    for name, eye, labels in VIEWS:
        if mesh:
            paint(axes[name], outside, STEEL, np.array(eye, float), 0)
        screen = paint(axes[name], panels, WETTED, np.array(eye, float), 0.25)
        axes[name].set(xlabel=f"{labels[0]}, m", ylabel=f"{labels[1]}, m", title=name.title())
        mark_waterline(axes[name], name)
        for spot in spots.values():
            axes[name].plot(*screen @ spot.point, "o", color=RED, markersize=3.5)
        if file:
            _overlay(axes[name], file, screen)
    keys: list[tuple[Any, str]] = [(Patch(color=tuple(WETTED)), "wetted panels")]
    for number, (point, names) in enumerate(list(places.items())[:MOST_NAMED], 1):
        label = {"color": RED, "bbox": {"facecolor": "white", "linewidth": 0, "pad": 0.5}}
        axes["plan"].annotate(str(number), point, (4, 3), textcoords="offset points", **label)
        keys.append(
            (Line2D([], [], color=RED, marker="o", markersize=3.5, linestyle=""), f"{number}: {', '.join(names)}")
        )
    _key(figure, file, "opening, closed", keys)


def _places_in_plan(spots: Mapping[str, HotSpot], apart: float) -> dict[tuple[float, ...], list[str]]:
    """The names of the hot spots at each x and y. Those that are not so far apart share a place."""
    places: dict[tuple[float, ...], list[str]] = {}
    for name, spot in spots.items():
        near = (place for place in places if np.linalg.norm(spot.point[:2] - place) < apart)
        places.setdefault(next(near, tuple(spot.point[:2])), []).append(short(name, 20))
    return places


def draw_cutaway(figure: Any, mesh: FEMesh) -> None:
    """The structure's starboard half, from inboard."""
    corners, axis = mesh.corners, figure.add_subplot(title="Structure, cut along the centre plane")
    paint(axis, corners[corners[..., 1].mean(axis=1) < 0], STEEL, np.array([0.55, 1, 0.3]), 0.1)
    axis.set_axis_off()


def _is_seen(mesh: FEMesh) -> Array:
    """Marks the shells that have the open air or the sea on either side."""
    outer = outer_skin(mesh, np.ptp(mesh.nodes[:, 2]) + mesh.nodes[:, 2].max())
    return np.asarray(mesh.skin | outer.fins | (outer.side != 0))


def refused_surface(view: SurfaceView) -> Figure:
    """The faces of a hull's file in three views, in the file's own coordinates, with the place of a fault ringed."""
    figure = Figure(figsize=(WIDTH, 5), layout="constrained")
    axes: Any = figure.subplot_mosaic([["profile", "body"], ["plan", "body"]], width_ratios=[2.4, 1])
    line_width = min(0.25, 8 / np.sqrt(len(view.faces)))
    for name, eye, labels in VIEWS:
        axis = axes[name]
        screen = paint(axis, view.faces, STEEL, np.array(eye, float), line_width)
        _overlay(axis, view, screen)
        if len(view.marks):
            axis.plot(*screen @ view.marks[0].mean(axis=0), "o", color=RED, markersize=14, fillstyle="none")
        if name != "plan":
            axis.axhline(0, color=BLUE, linewidth=0.8)
        axis.set(xticks=[], yticks=[], title=name.title())
        _file_scales(axis, view.frame, *map("xyz".index, labels))
    figure.suptitle(f"{short(view.name, 60)} was refused. It is drawn as it was read: the bow should be to the right.")
    _key(figure, view, "the fault", [(Line2D([], [], color=BLUE, linewidth=0.8), "waterline")])
    return figure


def _file_scales(axis: Any, frame: Frame, across: int, up: int) -> None:
    """Scales in the file's own coordinates, for the two of the ship's axes that are shown."""
    bottom = axis.secondary_xaxis("bottom", functions=frame.scale_along(across))
    bottom.set_xlabel(f"{frame.letter(across)}, {frame.unit}")
    left = axis.secondary_yaxis("left", functions=frame.scale_along(up))
    left.set_ylabel(f"{frame.letter(up)}, {frame.unit}")


def _overlay(axis: Any, view: SurfaceView, screen: Array) -> None:
    """In front of all else, so that an inner part shows too."""
    axis.add_collection(PolyCollection(list(view.aside @ screen.T), color=tuple(ASIDE), linewidths=0.8, alpha=0.6))
    axis.add_collection(LineCollection(list(view.marks @ screen.T), colors=RED, linewidths=1.6))
    axis.autoscale_view()


def _key(figure: Figure, view: SurfaceView | None, marked: str, others: Sequence[tuple[Any, str]]) -> None:
    entries = [
        *[(Patch(color=tuple(ASIDE)), "set aside")] * bool(view and len(view.aside)),
        *[(Line2D([], [], color=RED, linewidth=1.6), marked)] * bool(view and len(view.marks)),
        *others,
    ]
    legend(figure, [handle for handle, _ in entries], [label for _, label in entries])


def paint(axis: Any, corners: Array, colours: Array, eye: Array, line_width: float) -> Array:
    """As seen from the direction `eye`. Returns the projection (2, 3)."""
    eye = unit(eye)
    right = unit(np.cross([0, 0, 1], eye)) if abs(eye[2]) < 0.999 else np.eye(3)[0]
    screen = np.array([right, np.cross(eye, right)])
    order = np.argsort(corners.mean(axis=1) @ eye)
    lit = colours * (0.68 + 0.32 * np.abs(unit(area_vectors(corners)) @ LIGHT))[:, None]
    faces = PolyCollection(
        corners[order] @ screen.T,
        facecolors=lit[order],
        edgecolors=INK,
        linewidths=line_width,
        antialiaseds=line_width > 0,
    )
    axis.add_collection(faces)
    axis.autoscale_view()
    axis.set_aspect("equal")
    return screen
