"""How each element's stiffness changes with its size. With adjoints z, a stress changes by −zᵀ (∂K/∂size) u."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullfatigue.fem.assembly import BLOCK, node_dofs, shell_blocks
from hullfatigue.fem.elements.beam import beam_stiffness
from hullfatigue.fem.material import Material
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.rigid import rigid_displacements
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.resizing import STEP


class _Block(NamedTuple):
    members: Array  # (element,): whose size each follows
    dofs: Array  # (element, dof)
    rates: Array  # (element, dof, dof)


@dataclass(frozen=True, eq=False)
class StiffnessRates:
    """For a unit step in the logarithm of each member's size."""

    blocks: list[_Block]
    members: int

    @classmethod
    def between(cls, mesh: FEMesh, larger: FEMesh, material: Material, owners: Array, members: int) -> "StiffnessRates":
        """`larger` is a STEP on. `owners` has the member of each shell and then of each beam, or −1 for none.

        A node that has moved is held to its old place by a rigid link.
        """
        of_shells, of_beams = np.split(owners, [len(mesh.shells)])
        old, new = (each.take(of_shells >= 0, of_beams >= 0) for each in (mesh, larger))
        of_shells, of_beams, shifts = of_shells[of_shells >= 0], of_beams[of_beams >= 0], larger.nodes - mesh.nodes
        blocks = []
        for before, after in zip(shell_blocks(old, material), shell_blocks(new, material), strict=True):
            stiffness, moved = after.elements.stiffness(), shifts[before.dofs[:, ::6] // 6]
            if len(has_moved := np.flatnonzero(moved.any(axis=(1, 2)))):
                links = _links(moved[has_moved])
                stiffness[has_moved] = links.swapaxes(1, 2) @ stiffness[has_moved] @ links
            blocks.append(
                _Block(of_shells[before.indices], before.dofs, (stiffness - before.elements.stiffness()) / STEP)
            )
        of_each = material[old.beam_material]
        rates, dofs = (beam_stiffness(new, of_each) - beam_stiffness(old, of_each)) / STEP, node_dofs(old.beams)
        parts = (slice(start, start + BLOCK) for start in range(0, len(rates), BLOCK))
        return cls(blocks + [_Block(of_beams[each], dofs[each], rates[each]) for each in parts], members)

    def __add__(self, other: "StiffnessRates") -> "StiffnessRates":
        return StiffnessRates(self.blocks + other.blocks, self.members)

    def work(self, adjoints: Array, displacements: Array) -> Array:
        """zᵀ (∂K/∂size) u, as (member, case), for two sets of dof vectors (dofs, case)."""
        total = np.zeros((self.members, adjoints.shape[1]))
        for members, dofs, rates in self.blocks:
            np.add.at(total, members, np.einsum("edc,edc->ec", adjoints[dofs], rates @ displacements[dofs]))
        return total


def moved_with(displacements: Array, shifts: Array) -> Array:
    """Dof vectors (dofs, case), at the ends of rigid links (node, 3) from the nodes."""
    by_node = displacements.reshape(len(shifts), 6, -1).copy()
    by_node[:, :3] += np.cross(by_node[:, 3:], shifts[..., None], axis=1)
    return by_node.reshape(displacements.shape)


def _links(shifts: Array) -> Array:
    """The same for some elements' nodes (element, corner, 3), as matrices (element, dof, dof)."""
    count, corners, _ = shifts.shape
    links = np.tile(np.eye(6 * corners), (count, 1, 1))
    for corner in range(corners):
        first = 6 * corner
        links[:, first : first + 3, first : first + 6] = rigid_displacements(shifts[:, corner], np.zeros(3))
    return links
