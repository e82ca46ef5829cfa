"""A hull from the user's mesh or table of offsets."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hullfatigue.config.hull import LENGTH_UNITS, HullFile
from hullfatigue.config.ship import MOST_PANELS, PANELS_ALONG
from hullfatigue.errors import InputError
from hullfatigue.hydro.mesh_files import PANEL_FORMATS, mesh_file_faces, panel_file_faces
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.free_surface import lid_faces
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.lanes import lanes
from hullfatigue.meshes.offsets import offset_faces
from hullfatigue.meshes.panels import PanelMesh, with_mirror_image
from hullfatigue.meshes.surface import split_long, wetted_port_half
from hullfatigue.meshes.waterline import Waterline
from hullfatigue.readers.numbers import number
from hullfatigue.readers.tables import Table, read_table
from hullfatigue.readers.text import decode, read_bytes

LARGEST_FILE = 50 * 1024**2  # bytes
LENGTHS = (0.3, 600.0)  # m
LEAST_PANELS = 40
FEWEST_ALONG = 25  # a mesh's faces are split if they are longer than this share of the hull
TABLE_FORMATS = (".csv", ".txt", ".tsv")
_AXES = {"x": "x", "station": "x", "y": "y", "half breadth": "y", "z": "z", "waterline": "z", "height": "z"}
_TITLE = re.compile(rf"({'|'.join(_AXES)})(?: ({'|'.join(LENGTH_UNITS)}))?")


def file_digest(keys: HullFile) -> str:
    return hashlib.sha256(read_bytes(keys.file, LARGEST_FILE)).hexdigest()


@dataclass(frozen=True, eq=False)
class FileHull:
    """In m, with z = 0 at the design waterline."""

    keys: HullFile
    points: Array  # offsets (n, 3), or faces (n, 4, 3)

    @property
    def length(self) -> float:
        return float(np.ptp(self.points[..., 0]))

    @property
    def draught(self) -> float:
        return float(-self.points[..., 2].min())

    @property
    def outline(self) -> Array:
        """Points that span the port half."""
        return self.points + np.array([0, self.keys.demihull_offset, 0])

    def panels(self, waterline: Waterline) -> PanelMesh:
        with _naming(self.keys.file):
            faces = self._offset_faces(waterline) if self.points.ndim == 2 else waterline.to_water(self.points)
            if self.keys.demihull_offset:
                faces = self._as_demihull(faces)
            surface = wetted_port_half(faces)
            if self.points.ndim == 3:
                size = self.keys.panel_size or self.length / FEWEST_ALONG
                surface = split_long(surface, size, MOST_PANELS)
            _check_count(2 * len(surface), self.points.ndim == 2 or bool(self.keys.panel_size))
            return PanelMesh(surface, lid_faces(lanes(surface), PanelMesh(surface, surface[:0]).size))

    def _offset_faces(self, waterline: Waterline) -> Array:
        """Trim shears the sections, which must stay upright; for any real trim that is as good as turning them."""
        size = self.keys.panel_size or self.length / PANELS_ALONG
        _check_count(max(LEAST_PANELS, round(4 * self.length * self.draught / size**2)), True)
        return offset_faces(self.points - np.outer(waterline.height(self.points[:, 0]), [0, 0, 1]), size)

    def _as_demihull(self, faces: Array) -> Array:
        half = wetted_port_half(faces)
        if half[..., 1].max() >= self.keys.demihull_offset:
            raise ModelError("The demihulls overlap.", f"Make demihull_offset more than {half[..., 1].max():.3g} m.")
        return with_mirror_image(half) + np.array([0, self.keys.demihull_offset, 0])


def read_hull(keys: HullFile) -> FileHull:
    data, suffix = read_bytes(keys.file, LARGEST_FILE), keys.file.suffix.lower()
    with _naming(keys.file):
        if suffix in TABLE_FORMATS:
            points = _offsets(decode(data), keys.units)
        else:
            faces = panel_file_faces(decode(data), suffix) if suffix in PANEL_FORMATS else mesh_file_faces(keys.file)
            points = faces * LENGTH_UNITS[keys.units]
        _check_size(points)
        low, high = points[..., 2].min(), points[..., 2].max()
        slack = 1e-3 * (high - low)
        if keys.draught is None and not low + slack < 0 < high + slack:
            raise ModelError(
                f"The hull runs from z = {low:.4g} to {high:.4g} m, so z = 0 is not its waterline.",
                "Give hull.draught, measured from the keel.",
            )
        if keys.draught and keys.draught > high - low + slack:
            raise ModelError(
                f"The hull is only {high - low:.4g} m deep, for a draught of {keys.draught:g} m.",
                "Check hull.draught and hull.units.",
            )
    return FileHull(keys, points - np.array([0, 0, low + keys.draught if keys.draught else 0]))


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except (ModelError, InputError) as error:
        raise InputError(error.cause, error.remedy, getattr(error, "place", ()), str(path)) from error


def _check_size(points: Array) -> None:
    length, breadth, depth = np.ptp(points.reshape(-1, 3), axis=0)
    if not LENGTHS[0] <= length <= LENGTHS[1]:
        raise ModelError(
            f"The hull is {length:.4g} m long, outside {LENGTHS[0]:g} to {LENGTHS[1]:g} m.",
            f"Set hull.units to the file's: {', '.join(LENGTH_UNITS)}.",
        )
    if not length / 500 < min(breadth, depth) <= max(breadth, depth) < 2 * length:
        raise ModelError(
            f"The hull spans {length:.4g} × {breadth:.4g} × {depth:.4g} m in x, y and z.",
            "Give it with x forward and z up, and one unit on all axes.",
        )


def _check_count(count: int, has_size: bool) -> None:
    if not LEAST_PANELS <= count <= MOST_PANELS:
        raise ModelError(
            f"The wetted hull has about {count:,} panels, outside {LEAST_PANELS} to {MOST_PANELS:,}.",
            "Change hull.panel_size." if has_size else "Export it again with about 1,500 under water.",
        )


def _title(cell: str) -> tuple[str, str | None] | None:
    """The axis and any unit of a column's title, such as 'Half-breadth [mm]'."""
    match = _TITLE.fullmatch(" ".join(re.findall(r"[a-z]+", cell)))
    return (_AXES[match[1]], match[2]) if match else None


def _is_list(header: list[str]) -> bool:
    return sorted(title[0] for title in map(_title, header) if title) == ["x", "y", "z"]


def _is_grid(header: list[str]) -> bool:
    heights = [number(cell) for cell in header[1:] if cell]
    return len(heights) > 1 and None not in heights and header[0].startswith(("x", "station"))


def _offsets(text: str, units: str) -> Array:
    """Points (x, half-breadth, z) in m."""
    table = read_table(
        text,
        lambda header: _is_list(header) or _is_grid(header),
        "columns x, y and z; or x, then a column of half-breadths under each height",
    )
    points = _listed_points(table, units) if _is_list(table.header) else _grid_points(table, units)
    if len(points) and points[:, 1].min() < 0:
        raise ModelError("A half-breadth is negative.", "Give the port side only.")
    if not len(points):
        raise ModelError("The table holds no half-breadths.", "Add them.")
    return points


def _listed_points(table: Table, units: str) -> Array:
    columns = {
        title[0]: table.numbers(index) * LENGTH_UNITS[title[1] or units]
        for index, title in enumerate(map(_title, table.header))
        if title
    }
    return np.column_stack([columns[axis] for axis in "xyz"])


def _grid_points(table: Table, units: str) -> Array:
    x = table.numbers(0)
    points = np.concatenate([
        np.column_stack([x, table.numbers(index, blanks=True), np.full(len(x), number(cell))])
        for index, cell in enumerate(table.header)
        if index and cell
    ])  # fmt: skip
    title = _title(table.header[0])
    return points[~np.isnan(points[:, 1])] * LENGTH_UNITS[(title and title[1]) or units]
