"""Which member carries on from which: segments across a node, and shells across an edge."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from hullfatigue.meshes.details.hot_spot import SAME_PLANE
from hullfatigue.meshes.geometry import Array, unit

NONE = -1
LEAST_KNUCKLE = np.radians(10)
LONE_TURN = 3.0  # a turn of this many times its neighbours' is a knuckle, and not one facet of a curve


def continuations(meeting: Array, away: Array, far: Array) -> Array:
    """For each end of a member, the end that carries straight on from it, or NONE.

    Ends with the same number in `meeting` (end,) meet. `away` (end, 3) leads from there into the member, and
    `far` (end,) is its opposite end.
    """
    order = np.argsort(meeting, kind="stable")
    ends = np.arange(len(meeting))
    best, straightness = np.full(len(meeting), NONE), np.full(len(meeting), SAME_PLANE)
    for gap in range(1, np.bincount(meeting).max(initial=0)):
        meets = meeting[order[:-gap]] == meeting[order[gap:]]
        first, second = order[:-gap][meets], order[gap:][meets]
        cosine = -(away[first] * away[second]).sum(axis=1)
        for one, other in ((first, second), (second, first)):
            better = cosine > straightness[one] + 1e-9
            best[one[better]], straightness[one[better]] = other[better], cosine[better]
    is_mutual = (best != NONE) & (best[best] == ends)
    turn = np.where(is_mutual, np.arccos(straightness.clip(max=1)), 0.0)
    is_knuckle = (turn > LEAST_KNUCKLE) & (turn > LONE_TURN * np.maximum(turn[far], turn[far[best]]))
    return np.where(is_mutual & ~is_knuckle, best, NONE)


def segment_continuations(nodes: Array, segments: Array) -> Array:
    """(segment, 2): the end that carries on from each end, numbered as 2 × segment + end; or NONE."""
    along = unit(nodes[segments[:, 1]] - nodes[segments[:, 0]])
    away = np.stack([along, -along], axis=1).reshape(-1, 3)
    return continuations(segments.ravel(), away, np.arange(segments.size) ^ 1).reshape(-1, 2)


def linked_groups(count: int, first: Array, second: Array) -> Array:
    """The group (count,) of each item, when each of `first` is linked to its fellow in `second`."""
    return connected_components(coo_array((np.ones(len(first)), (first, second)), (count, count)), directed=False)[1]


def chains(onward: Array) -> Array:
    """The chain (segment,) that each is part of, from `segment_continuations`."""
    segment, end = np.nonzero(onward != NONE)
    return linked_groups(len(onward), segment, onward[segment, end] // 2)
