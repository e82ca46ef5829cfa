"""STL, as text or binary. The order of a triangle's corners and its normal do not matter here."""

import numpy as np

from hullfatigue.meshes.errors import counted
from hullfatigue.meshes.geometry import Array
from hullfatigue.readers.surfaces.surface_file import SurfaceFile, quoted, unreadable
from hullfatigue.readers.text import decode

KIND = "stl"
HEADER = 84  # bytes: a title, and the number of triangles
RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
HARMLESS = ("facet", "outer", "endloop", "color")
ENDINGS = ("endsolid", "end")


def read_stl(data: bytes) -> SurfaceFile:
    """A binary file's title may start with "solid" too, so its size is what tells."""
    count = int.from_bytes(data[HEADER - 4 : HEADER], "little")
    spare = len(data) - HEADER - count * RECORD.itemsize
    if count and 0 <= spare < RECORD.itemsize:
        triangles = np.frombuffer(data, RECORD, count, HEADER)["corners"]
        with np.errstate(invalid="ignore"):
            return SurfaceFile("binary STL", _faces(triangles), [counted(count, "triangle")])
    text = decode(data)
    if "\0" in text.rstrip("\0"):
        held = max(len(data) - HEADER, 0) // RECORD.itemsize
        raise unreadable(KIND, f"its header promises {count:,} triangles, and it has room for {held:,}")
    return _from_text(text.rstrip("\0"))


def _from_text(text: str) -> SurfaceFile:
    corners: list[list[float]] = []
    groups: list[str] = []
    solid, keyword = "", ""
    for line, words in enumerate(map(str.split, text.splitlines()), 1):
        if not words or words[0].startswith("#"):
            continue
        keyword = words[0].lower()
        if keyword == "vertex":
            corners.append(_vertex(line, words))
        elif keyword == "endfacet":
            groups.append(solid)
            if len(corners) != 3 * len(groups):
                raise unreadable(KIND, f"the facet that ends at line {line} does not have three corners")
        elif keyword == "solid":
            solid = " ".join(words[1:])[:40]
        elif keyword not in HARMLESS + ENDINGS and line > 1:
            raise unreadable(KIND, f"line {line} has {quoted(' '.join(words))}, which is no part of the format")
    if len(corners) != 3 * len(groups):
        raise unreadable(KIND, "it ends within a facet")
    warnings = ["It does not end with endsolid. Check that it is whole."] * (keyword not in ENDINGS)
    faces = _faces(np.reshape(corners, (-1, 3, 3)))
    return SurfaceFile("STL", faces, [counted(len(faces), "triangle")], warnings, groups=np.array(groups, object))


def _vertex(line: int, words: list[str]) -> list[float]:
    try:
        x, y, z = (float(word.replace(",", ".")) for word in words[1:])
    except ValueError:
        raise unreadable(KIND, f"line {line} has {quoted(' '.join(words))}, and should have x, y and z") from None
    return [x, y, z]


def _faces(triangles: Array) -> Array:
    return triangles[:, [0, 1, 2, 2]].astype(float)
