"""Normal stresses at chosen places of shells, as sparse rows."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.fem.assembly import shell_blocks
from hullfatigue.fem.material import Material
from hullfatigue.fem.stress import stress_rotation
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh

CENTRE = 4  # a place; 0 to 3 are the middles of the edges that start at those corners


class Samples(NamedTuple):
    """Each adds a multiple of one normal stress to a row. All are (sample,), or (sample, 3)."""

    row: Array
    shell: Array
    place: Array
    direction: Array  # of the stress
    level: Array  # 1 on the face that the shell's normal points to, −1 on the other, and 0 midway
    weight: Array

    @classmethod
    def joined(cls, parts: list["Samples"]) -> "Samples":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def of_rows(self, rows: Array) -> "Samples":
        """Those alone, which are numbered anew in the order given."""
        row, sample = np.nonzero(rows[:, None] == self.row)
        return Samples(row, *(each[sample] for each in self[1:]))


def sampled_stress(mesh: FEMesh, material: Material, samples: Samples, rows: int) -> csr_array:
    """(row, dofs), in the material's unit."""
    shells, local = np.unique(samples.shell, return_inverse=True)
    values, dofs = np.zeros((len(local), 24)), np.zeros((len(local), 24), np.int32)
    for block, block_dofs, elements in shell_blocks(mesh.take(shells, np.empty(0, int)), material):
        within = np.full(len(shells), -1)
        within[block] = np.arange(len(block))
        (in_block,) = np.nonzero(within[local] >= 0)
        moduli = np.broadcast_to(elements.material.plane_stress, (len(block), 3, 3))
        width = block_dofs.shape[1]
        for place in np.unique(samples.place[in_block]):
            chosen = in_block[samples.place[in_block] == place]
            at = within[local[chosen]]
            last_edge = len(elements.edge_middles) - 1  # a triangle's third edge starts at its repeated corner
            point = elements.centre if place == CENTRE else elements.edge_middles[min(place, last_edge)]
            strain, curvature = elements.strains(point)
            height = samples.level[chosen] * elements.thickness[at] / 2
            normal = stress_rotation(elements.axes[at], samples.direction[chosen])[:, :1] @ moduli[at]
            values[chosen, :width] = (normal @ (strain[at] + height[:, None, None] * curvature[at]))[:, 0]
            dofs[chosen, :width] = block_dofs[at]
    entries = (values * samples.weight[:, None]).ravel(), (samples.row.repeat(24), dofs.ravel())
    stress = csr_array(entries, (rows, mesh.dofs))
    stress.eliminate_zeros()
    return stress
