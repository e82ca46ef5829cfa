"""The data of the report's 3D view: a run's .vtu files, packed for templates/viewer.js."""

import json
from base64 import b64encode
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.geometry import Array, areas
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.vtu import read_faces
from hullfatigue.report.ship_figures import CLOSE_UP, eye_for
from hullfatigue.report.views import View

MOST_LAYERS = 8  # from one file
WELD_VIEW = 3.0  # m
DECADES = 6  # of damage, below the highest


def scene(folder: Path, views: list[View], mesh: FEMesh | None, spots: Mapping[str, HotSpot], welds: Array) -> bytes:
    """JSON, with no user's text: the hot spots, and then the `welds` (n, 3) to look at, go by their order."""
    meshes: list[dict[str, Any]] = []
    layers = []
    for view in views:
        points, faces, on_faces, on_points = read_faces(folder / view.file)
        packed = {
            "points": _packed(points, "<f4"),
            "faces": _packed(faces, "<u4"),
            "area": float(areas(points[faces]).mean()),
        }
        if packed not in meshes:
            meshes.append(packed)
        layers += [{"mesh": meshes.index(packed), **each} for each in _layers(view, on_faces | on_points)]
    places = [
        {
            "point": spot.point.tolist(),
            "eye": eye_for(spot, mesh).tolist(),
            "reach": 2 * CLOSE_UP * float(spot.thickness),
        }
        for spot in spots.values()
        if mesh
    ]
    places += [
        {"point": [x, y, z], "eye": [0.5, 0.8 if y >= 0 else -0.8, -0.4], "reach": WELD_VIEW}
        for x, y, z in welds.tolist()
    ]
    return json.dumps({"meshes": meshes, "layers": layers, "places": places}).encode()


def _layers(view: View, fields: Mapping[str, Array]) -> Iterator[dict[str, Any]]:
    file, prefix, title = view
    shown = [name for name in fields if name.startswith(prefix)]
    for name in shown[:MOST_LAYERS]:
        values, layer = fields[name], {"title": title + name.removeprefix(prefix)}
        if values.ndim == 2:
            yield layer | {"moves": _packed(np.round(127 * values), "i1")}
            continue
        is_log, low, high = prefix.startswith("log"), 0.0, float(values.max())
        if file == "weld_damage.vtu":  # with a damage of 1 in the middle
            low, high = -DECADES / 2, DECADES / 2
        elif is_log:
            low = high - DECADES
        elif file == "stress.vtu":  # its peaks are at sharp corners, and would leave the rest one colour
            is_log, values, high = True, np.log10(values.clip(1e-30)), float(np.log10(max(high, 1e-30)))
            low = high - 2.5
        levels = np.round(255 * np.clip((values - low) / max(high - low, 1e-30), 0, 1))
        yield layer | {"values": _packed(levels, "u1"), "low": low, "high": high, "log": is_log}


def _packed(values: Array, kind: str) -> str:
    return b64encode(np.ascontiguousarray(values, kind).tobytes()).decode()
