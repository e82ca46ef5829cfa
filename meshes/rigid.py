"""Small rigid motions."""

import numpy as np

from hullfatigue.meshes.geometry import Array

MOTIONS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
LOADS = ("fx", "fy", "fz", "mx", "my", "mz")
SURGE, SWAY, HEAVE, ROLL, PITCH, YAW = range(6)
HORIZONTAL = np.isin(range(6), [SURGE, SWAY, YAW])


def rigid_displacements(points: Array, centre: Array) -> Array:
    """Displacements (n, 3, 6) of points for each unit motion about a centre.

    The transpose sums forces at the points into a force and a moment about that centre.
    """
    turns = np.cross(np.eye(3), (points - centre)[:, None]).swapaxes(1, 2)
    return np.concatenate([np.broadcast_to(np.eye(3), turns.shape), turns], axis=2)


def motion_at(point: Array, centre: Array) -> Array:
    """The 6 × 6 matrix that refers a motion about `centre` to `point`."""
    return np.vstack([rigid_displacements(point[None], centre)[0], np.eye(6)[3:]])
