"""Which of a ship's many stresses a step must watch, since each costs an adjoint solve."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullfatigue.meshes.geometry import Array
from hullfatigue.sizing.parts import Sizes
from hullfatigue.sizing.stock import SAME_SIZE

FLOOR, NEAR = 0.35, 0.75  # utilisations
STEEPEST = 2.2  # the power of a size with which a stress may go
IN_EACH_PART = 2  # of each kind of stress, if they are near their limit


@dataclass(frozen=True, eq=False)
class Watch:
    sizes: Sizes
    move: float | None  # by which the next step may thin a part, in the logarithm; none if it only mends

    def among(
        self, utilisation: Array, members: Array, points: Array, kinds: Array | int = 0, joints: Array | None = None
    ) -> Array:
        """The worst few of each kind in each part, as rising indices. Of mirror images, it is the worse.

        `joints` numbers those that are at one, and is otherwise −1. A joint stands for no other if it is near its
        limit, or has an insert.
        """
        parts, joints = self.sizes.owners[members], np.full(len(members), -1) if joints is None else joints
        on_insert = self._is_built_insert[parts]
        at_insert = np.isin(joints, joints[on_insert & (joints >= 0)]) & (self.move is not None)
        (found,) = np.nonzero(utilisation > np.where(at_insert, self.floor, self._floors[parts]))
        values, groups = utilisation[found], np.column_stack([parts, np.broadcast_to(kinds, len(members))])[found]
        distinct = worst_of_each(values, np.hstack([groups, to_port(points[found])]), 1)
        near = distinct[values[distinct] > NEAR]
        few = near[worst_of_each(values[near], groups[near], IN_EACH_PART)]
        groups[:, 0] = np.where(on_insert, parts, self.sizes.plates[parts])[found]
        at_inserts = distinct[at_insert[found[distinct]]]
        own = at_inserts[worst_of_each(values[at_inserts], to_port(points[found[at_inserts]]), IN_EACH_PART)]
        return found[
            np.unique(np.concatenate([worst_of_each(values, groups, 1), few, near[joints[found[near]] >= 0], own]))
        ]

    @property
    def floor(self) -> float:
        return NEAR if self.move is None else FLOOR

    @cached_property
    def _floors(self) -> Array:
        """By part: the utilisation from which the step could take it to 1."""
        if self.move is None:
            return np.full(len(self.sizes.parts) + 1, NEAR)
        falls = np.zeros(len(self.sizes.parts) + 1)
        for at, (part, log) in enumerate(zip(self.sizes.parts, self.sizes.logs, strict=True)):
            below = log - part.stock.logs[part.stock.logs < log - SAME_SIZE]
            falls[at] = max(min(self.move, below[0]), below[-1]) if len(below) else 0
        return np.clip(np.exp(-STEEPEST * falls), FLOOR, NEAR)

    @cached_property
    def _is_built_insert(self) -> Array:
        logs = np.append(self.sizes.logs, 0)
        return logs > logs[self.sizes.plates] + SAME_SIZE


def worst_of_each(utilisation: Array, groups: Array, count: int) -> Array:
    """The indices of the `count` highest in each group. A group is a row (n, k) of integers."""
    group = np.unique(groups, axis=0, return_inverse=True)[1].ravel()
    order = np.lexsort((-utilisation, group))
    return np.sort(order[np.arange(len(order)) - np.searchsorted(group[order], group[order]) < count])


def to_port(points: Array) -> Array:
    """In whole centimetres, so that a place and its mirror image are the same."""
    return np.rint(100 * np.column_stack([points[:, 0], np.abs(points[:, 1]), points[:, 2]]) + 0.0123).astype(int)
