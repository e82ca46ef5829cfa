"""From the nodes' motion in global axes to an element's own."""

import numpy as np

from hullfatigue.meshes.geometry import Array


def to_element(axes: Array, heights: Array) -> Array:
    """Matrices (n, nodes × 6, nodes × 6) that turn into `axes`, then follow a rigid link along local z.

    `heights` (n, nodes) is the element's place above each node: a beam's offset, or a shell's warp.
    """
    count, nodes = heights.shape
    matrix = np.zeros((count, nodes, 6, nodes, 6))
    for node in range(nodes):
        block = matrix[:, node, :, node]
        block[:, :3, :3] = block[:, 3:, 3:] = axes
        block[:, 0, 3:] = heights[:, node, None] * axes[:, 1]
        block[:, 1, 3:] = -heights[:, node, None] * axes[:, 0]
    return matrix.reshape(count, 6 * nodes, 6 * nodes)
