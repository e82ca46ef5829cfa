"""Which of a ship's many stresses a step must watch, since each costs an adjoint solve."""

from dataclasses import dataclass

import numpy as np

from hullfatigue.meshes.geometry import Array
from hullfatigue.sizing.parts import Sizes

NEAR = 0.75  # a utilisation
IN_EACH_PART = 2  # of each kind of stress, if they are near their limit


@dataclass(frozen=True, eq=False)
class Watch:
    sizes: Sizes
    floor: float  # a utilisation that the step cannot take to 1

    def among(
        self, utilisation: Array, members: Array, points: Array, kinds: Array | int = 0, is_unique: Array | bool = False
    ) -> Array:
        """The worst few of each kind in each part, as rising indices. Of mirror images, it is the worse.

        Below NEAR, one stands for a plate and all its inserts. Above it, any that `is_unique` stands for no other.
        """
        (found,) = np.nonzero(utilisation > self.floor)
        kinds, is_unique = (np.broadcast_to(each, len(members))[found] for each in (kinds, is_unique))
        values, parts = utilisation[found], self.sizes.owners[members[found]]
        distinct = worst_of_each(values, np.column_stack([parts, kinds, to_port(points[found])]), 1)
        near = distinct[values[distinct] > NEAR]
        few = near[worst_of_each(values[near], np.column_stack([parts, kinds])[near], IN_EACH_PART)]
        worst = worst_of_each(values, np.column_stack([self.sizes.plates[parts], kinds]), 1)
        return found[np.unique(np.concatenate([worst, few, near[is_unique[near]]]))]


def worst_of_each(utilisation: Array, groups: Array, count: int) -> Array:
    """The indices of the `count` highest in each group. A group is a row (n, k) of integers."""
    group = np.unique(groups, axis=0, return_inverse=True)[1].ravel()
    order = np.lexsort((-utilisation, group))
    return np.sort(order[np.arange(len(order)) - np.searchsorted(group[order], group[order]) < count])


def to_port(points: Array) -> Array:
    """In whole centimetres, so that a place and its mirror image are the same."""
    return np.rint(100 * np.column_stack([points[:, 0], np.abs(points[:, 1]), points[:, 2]]) + 0.0123).astype(int)
