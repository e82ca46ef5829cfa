"""Wavefront's .obj."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hullfatigue.meshes.errors import counted, listed
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.hulls.polygons import polygon_faces
from hullfatigue.readers.surfaces.surface_file import StatedUnit, SurfaceFile, Weight, quoted, unreadable
from hullfatigue.readers.units import LENGTH_UNITS

KIND = "obj"
MOST_CORNERS = 1000
# Textures, normals, points, lines and looks
HARMLESS = {
    "vt", "vn", "vp", "p", "l", "s", "mg", "mtllib", "usemtl", "maplib", "usemap",
    "bevel", "c_interp", "d_interp", "lod", "shadow_obj", "trace_obj",
}  # fmt: skip
FREE_FORM = {
    "cstype", "deg", "bmat", "step", "curv", "curv2", "surf", "parm",
    "trim", "hole", "scrv", "sp", "end", "con", "ctech", "stech",
}  # fmt: skip
UNIT_WORDS = {"millimet": "mm", "centimet": "cm", "decimet": "dm", "met": "m", "feet": "ft", "inch": "in"}
_UNIT_REMARK = re.compile(rf"^#(?=.*\bunits?\b).*?\b({'|'.join(UNIT_WORDS)})(?:ers?|res?|es)?\b", re.I | re.M)


class _Polygon(NamedTuple):
    line: int
    vertices: list[int]  # from 0
    group: str


def read_obj(text: str) -> SurfaceFile:
    vertices: list[list[float]] = []
    polygons, group, others = [], "", dict[str, int]()
    for line, (keyword, *words) in _statements(text):
        if keyword == "v":
            vertices.append(_vertex(line, words))
        elif keyword in ("f", "fo"):
            polygons.append(_Polygon(line, _corners(line, words, len(vertices)), group))
        elif keyword in ("g", "o"):
            group = " ".join(words)[:40]
        elif keyword not in HARMLESS:
            others.setdefault(keyword, line)
    if "surf" in others and not polygons:
        raise unreadable(
            KIND, f"it holds free-form surfaces (line {others['surf']})", "Export it as polygons, or as IGES."
        )
    faces, groups = _faces(np.reshape(vertices, (-1, 3)), polygons)
    return SurfaceFile("OBJ", faces, [counted(len(polygons), "face")], _warnings(others), _unit(text), groups=groups)


def _statements(text: str) -> Iterator[tuple[int, list[str]]]:
    """The words of each, with its last line. A backslash continues one."""
    words: list[str] = []
    for number, line in enumerate([*text.replace("−", "-").splitlines(), ""], 1):
        line = line.partition("#")[0].rstrip()
        words += line.removesuffix("\\").split()
        if words and not line.endswith("\\"):
            yield number, [words[0].lower(), *words[1:]]
            words = []


def _vertex(line: int, words: list[str]) -> list[float]:
    """A weight or a colour may follow the coordinates. Only spaces separate them, so a comma marks decimals."""
    try:
        x, y, z = (float(word.replace(",", ".")) for word in words[:3])
    except ValueError:
        x = y = z = math.nan
    if not math.isfinite(x + y + z):
        raise unreadable(KIND, f"line {line} has {quoted(' '.join(words))}, and should have a vertex's x, y and z")
    return [x, y, z]


def _corners(line: int, words: list[str], so_far: int) -> list[int]:
    """Each word is v, v/vt, v//vn or v/vt/vn. A negative v counts back from the latest vertex."""
    try:
        numbers = [int(word.partition("/")[0]) for word in words]
    except ValueError:
        numbers = []
    if not 3 <= len(numbers) <= MOST_CORNERS or 0 in numbers or min(numbers) < -so_far:
        expected = f"3 to {MOST_CORNERS:,} vertices, numbered from 1"
        raise unreadable(KIND, f"line {line} has the face {quoted(' '.join(words))}, and should have {expected}")
    return [number - 1 if number > 0 else so_far + number for number in numbers]


def _faces(vertices: Array, polygons: list[_Polygon]) -> tuple[Array, Array]:
    """Faces (n, 4, 3), and the name of each one's group."""
    by_corners = defaultdict(list)
    for polygon in polygons:
        if (last := max(polygon.vertices)) >= len(vertices):
            raise unreadable(KIND, f"line {polygon.line} names the vertex {last + 1}, of {len(vertices):,}")
        by_corners[len(polygon.vertices)].append(polygon)
    faces, groups = [np.empty((0, 4, 3))], [np.empty(0, object)]
    for alike in by_corners.values():
        pieces, parents = polygon_faces(vertices[[polygon.vertices for polygon in alike]])
        faces.append(pieces)
        groups.append(np.array([polygon.group for polygon in alike], object)[parents])
    return np.concatenate(faces), np.concatenate(groups)


def _warnings(others: dict[str, int]) -> list[str]:
    """From the first line of each keyword that is not read."""
    unknown = [f"{quoted(keyword)} (line {line})" for keyword, line in others.items() if keyword not in FREE_FORM]
    warnings = [f"These keywords are not understood, and were passed over: {listed(unknown)}."] * bool(unknown)
    if "surf" in others:
        warnings.append(f"Its free-form surfaces, from line {others['surf']} on, were not read: only its polygons.")
    return warnings


def _unit(text: str) -> StatedUnit | None:
    """The format has none, but some programs name theirs in a comment at the top."""
    if match := _UNIT_REMARK.search(text[:2000]):
        name = UNIT_WORDS[match[1].lower()]
        return StatedUnit(name, LENGTH_UNITS[name], "a comment", Weight.REMARK)
    return None
