"""What the reader of every format gives, and the steps that they share."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from hullfatigue.errors import InputError
from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.hulls.seams import Surface
from hullfatigue.readers.units import LENGTH_UNITS

GRAVITY = 9.81  # m/s²
ROUNDED_GRAVITY = 0.03  # some write 10, or 32
ON_PLANE = 0.01  # of a mesh's extent: how far it may reach past its plane of symmetry


class Weight(Enum):
    """How far a file's word on its unit counts."""

    BINDING = auto()  # the format requires it, so it comes before the user's
    DEFAULT = auto()  # programs often leave it as it is, so the user's comes first
    REMARK = auto()  # a comment, which can only raise a doubt


class StatedUnit(NamedTuple):
    name: str
    metres: float
    source: str  # such as "GRAV = 32.17"
    weight: Weight


@dataclass(frozen=True, eq=False)
class SurfaceFile:
    format: str
    faces: Array  # (n, 4, 3), in the file's own axes and unit, with its symmetries unfolded
    facts: list[str]  # for the line that says how it was read
    warnings: list[str] = field(default_factory=list)
    unit: StatedUnit | None = None
    waterline: float = 0.0  # its z
    groups: Array | None = None  # (n,): the name that the file gives each face's part


def unreadable(kind: str, detail: str, remedy: str = "") -> InputError:
    return InputError(
        f"It cannot be read as {kind}: {detail}.",
        remedy or "Check that it is whole, has decimal points, and is in the format that its ending names.",
    )


def quoted(text: str) -> str:
    """The start of some of a user's text, safe to print."""
    return repr(" ".join(text.split())[:40])


def unit_of_gravity(keyword: str, gravity: float) -> tuple[StatedUnit | None, list[str]]:
    """The unit of length in which the acceleration of gravity has this value, or a warning that there is none."""
    source = f"{keyword} = {gravity:g}"
    for name, metres in LENGTH_UNITS.items():
        if math.isclose(gravity * metres, GRAVITY, rel_tol=ROUNDED_GRAVITY):
            return StatedUnit(name, metres, source, Weight.DEFAULT), []
    return None, [f"{source} is not gravity in any unit of length. Check hull.units."]


def corners(kind: str, nodes: Mapping[float, Sequence[float]], panels: Mapping[int, Sequence[float]]) -> Array:
    """Faces (n, 4, 3) from each node's coordinates by its id, and each panel's three or four ids by its line."""
    faces = []
    for line, ids in panels.items():
        if len(ids) == 4 and ids[3] == 0 and 0 not in nodes:  # some mark a triangle so
            ids = ids[:3]
        if missing := [each for each in ids if each not in nodes]:
            raise unreadable(kind, f"line {line} names the node {missing[0]:g}, which is not given")
        faces.append([nodes[each] for each in (*ids[:3], ids[-1])])
    return np.array(faces, float).reshape(-1, 4, 3)


def unfolded(faces: Array, planes: str) -> tuple[Array, list[str]]:
    """With their mirror images in x = 0 or y = 0, as `planes` has "x" or "y", and no face twice; and warnings."""
    warnings = []
    for plane in planes if len(faces) else "":
        along = faces[..., "xyz".index(plane)]
        if min(-along.min(), along.max()) > ON_PLANE * np.ptp(along):
            warnings.append(f"It is flagged as symmetric about {plane} = 0, but has both sides. It was not mirrored.")
        else:
            mirror = np.where(np.array(list("xyz")) == plane, -1, 1)
            faces = np.concatenate([faces, geometry.flipped(faces * mirror)])
    return (faces[Surface.of(faces).distinct] if len(faces) else faces), warnings


def symmetry_fact(planes: str) -> str:
    return (
        f"flagged as symmetric about {' and '.join(f'{plane} = 0' for plane in planes)}"
        if planes
        else "no symmetry flag"
    )


def flagged_planes(kind: str, line: int, flags: Sequence[float]) -> str:
    """From the flags for symmetry about x = 0 and y = 0."""
    if not set(flags) <= {0, 1}:
        given = " and ".join(f"{flag:g}" for flag in flags)
        raise unreadable(
            kind, f"line {line} has the symmetry flags {given}", "Each must be 0 or 1: walls are not modelled."
        )
    return "".join(plane for plane, flag in zip("xy", flags, strict=True) if flag)
