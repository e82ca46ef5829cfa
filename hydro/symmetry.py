"""Flow about a symmetric ship, as a symmetric and an antisymmetric problem on its port half."""

import numpy as np

from hullfatigue.meshes.geometry import Array

PARITIES = (1, -1)


def fold(values: Array, parity: int) -> Array:
    """Port plus or minus starboard, along the last axis."""
    port, starboard = np.split(values, 2, axis=-1)
    return port + starboard if parity > 0 else port - starboard


def unfold(symmetric: Array, antisymmetric: Array) -> Array:
    """The inverse of folding with both parities."""
    return np.concatenate([symmetric + antisymmetric, symmetric - antisymmetric], axis=-1) / 2
