"""The global stiffness matrix."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_array, csr_array

from hullfatigue.fem.elements.beam import beam_stiffness
from hullfatigue.fem.elements.quad import Quads
from hullfatigue.fem.elements.triangle import Triangles
from hullfatigue.fem.material import Material
from hullfatigue.meshes.fe_mesh import FEMesh
from hullfatigue.meshes.geometry import Array

BLOCK = 4000  # elements at a time, to bound the temporary arrays


def node_dofs(nodes: Array) -> Array:
    """Dof numbers (..., k × 6) of nodes (..., k)."""
    return (6 * nodes[..., None] + np.arange(6)).reshape(*nodes.shape[:-1], 6 * nodes.shape[-1])


def shell_blocks(mesh: FEMesh, material: Material) -> Iterator[tuple[Array, Array, Quads | Triangles]]:
    """The shells in blocks of one kind: their indices, their dofs and their elements."""
    kinds: list[tuple[type[Quads | Triangles], Array, int]] = [
        (Quads, ~mesh.is_triangle, 4),
        (Triangles, mesh.is_triangle, 3),
    ]
    for kind, mask, count in kinds:
        chosen = np.flatnonzero(mask)
        for start in range(0, len(chosen), BLOCK):
            block = chosen[start : start + BLOCK]
            nodes = mesh.shells[block, :count]
            properties = mesh.thickness[block], material[mesh.shell_material[block]], mesh.shell_offset[block]
            yield block, node_dofs(nodes), kind(mesh.nodes[nodes], *properties)


def stiffness_matrix(mesh: FEMesh, material: Material) -> csr_array:
    beams = beam_stiffness(mesh, material[mesh.beam_material])
    stiffness = _scatter(beams, node_dofs(mesh.beams), mesh.dofs)
    for _, dofs, elements in shell_blocks(mesh, material):
        stiffness = stiffness + _scatter(elements.stiffness(), dofs, mesh.dofs)
    return stiffness


def _scatter(matrices: Array, dofs: Array, size: int) -> csr_array:
    dofs = dofs.astype(np.int32)
    rows, columns = (np.broadcast_to(index, matrices.shape).ravel() for index in (dofs[:, :, None], dofs[:, None]))
    return coo_array((matrices.ravel(), (rows, columns)), shape=(size, size)).tocsr()
