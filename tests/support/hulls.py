"""Hull surfaces of known volume, and their files."""

import numpy as np
import pytest

from hullfatigue.config.hull_file import HullFile
from hullfatigue.meshes.geometry import grid_faces
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.meshes.panels.hydrostatics import hydrostatics
from hullfatigue.meshes.panels.panel_mesh import with_mirror_image
from hullfatigue.ships.from_file import read_hull
from support.decks import THIRD_PARTY

HULLS = THIRD_PARTY / "hulls"
needs_hulls = pytest.mark.skipif(not HULLS.exists(), reason="the third-party hulls are not beside the project")
BARGE_VOLUME = 100 * 16 * 6
# Parabolic sections, of area 2/3 × 16 × 6 × (1 - s²) at x = 50 s, from a transom at s = -0.6 to the stem
SHIP_VOLUME = 2 / 3 * 16 * 6 * 50 * (1.6 - (1 + 0.6**3) / 3)


def box(low, high, cells=(1, 1, 1), without=()):
    grid = np.stack(np.meshgrid(*map(np.linspace, low, high, np.add(cells, 1)), indexing="ij"), axis=-1)
    sides = {"aft": grid[0], "fore": grid[-1], "starboard": grid[:, 0], "port": grid[:, -1]}
    sides |= {"bottom": grid[:, :, 0], "top": grid[:, :, -1]}
    return np.concatenate([grid_faces(side) for name, side in sides.items() if name not in without])


def barge(cells=(10, 4, 3), without=()):
    return box([-50, -8, -6], [50, 8, 3], cells, without)


def ship(stations=24, rows=10, transom=True, aft=-0.6):
    """Wigley's form, cut off aft, and wall-sided to 2 m above the water."""
    s, z = np.meshgrid(np.linspace(aft, 1, stations + 1), [*np.linspace(-6, 0, rows + 1), 2], indexing="ij")
    shell = np.stack([50 * s, 8 * (1 - s**2) * (1 - (z.clip(None, 0) / 6) ** 2), z], axis=-1)
    end = np.stack([shell[0] * [1, 0, 1], shell[0]])
    return with_mirror_image(np.concatenate([grid_faces(shell), *[grid_faces(end)] * transom]))


def without_nearest(faces, point):
    return np.delete(faces, np.linalg.norm(faces.mean(axis=1) - point, axis=1).argmin(), axis=0)


def saved_obj(path, *parts):
    faces = np.concatenate(parts)
    vertices = "".join("v {} {} {}\n".format(*point) for point in faces.reshape(-1, 3).tolist())
    corners = "".join(f"f {first} {first + 1} {first + 2} {first + 3}\n" for first in range(1, 4 * len(faces), 4))
    path.write_text(vertices + corners, "utf-8")
    return path


def afloat(path, **keys):
    """The hull, and the volume of its panels."""
    hull = read_hull(HullFile(file=path, **keys))
    return hull, hydrostatics(hull.panels(Waterline())).volume
