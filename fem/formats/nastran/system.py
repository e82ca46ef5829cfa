"""The stiffness, mass and constraints of one subcase of a deck."""

import numpy as np
from scipy.linalg import block_diag
from scipy.sparse import coo_array, csr_array, diags_array

from hullfatigue.fem.formats.nastran.bulk import Bulk
from hullfatigue.fem.formats.nastran.control import Subcase
from hullfatigue.fem.formats.nastran.loads import ScaledLoad
from hullfatigue.fem.formats.nastran.scalars import motion_matrix
from hullfatigue.fem.formats.nastran.supports import held_dofs
from hullfatigue.fem.solver import mass_diagonal
from hullfatigue.fem.statics import ConstrainedSystem, on_supports
from hullfatigue.meshes.rigid import motion_at
from hullfatigue.meshes.structure.beam_geometry import beam_geometry


def constrained_system(bulk: Bulk, case: Subcase, loads: list[ScaledLoad]) -> ConstrainedSystem:
    sets = {
        name: bulk.selected(case.sets[name].set_id, names, f"{name}ADD") if name in case.sets else []
        for name, names in (("SPC", ("SPC", "SPC1")), ("MPC", ("MPC",)))
    }
    if "SPC" in case.sets and case.sets["SPC"].set_id and not sets["SPC"]:
        raise case.error("SPC", "there is no such set.", "Add it; the deck may be cut off.")
    if "MPC" in case.sets and case.sets["MPC"].set_id and not sets["MPC"]:
        bulk.deck.warn(f"The case control selects MPC = {case.sets['MPC'].set_id}, and there is no such set.")
    model = bulk.constrained(sets["MPC"])
    held = held_dofs(bulk, sets["SPC"], loads)
    for dof in np.setdiff1d(list(held), model.independent_dofs).astype(int).tolist():
        card = held[dof].card or bulk.grids.cards[bulk.grids.ids[dof // 6]]
        raise card.error(f"it holds node {bulk.grids.ids[dof // 6]}, which a rigid element or MPC moves.", "Free it.")
    displacements = np.array([support.displacement for support in held.values()])
    return on_supports(model, np.array(list(held), int), displacements)


def mass_matrix(bulk: Bulk) -> csr_array:
    """Lumped. As in Nastran, a CBEAM has inertia in torsion, and a CBAR has none."""
    model, masses, mesh = bulk.unconstrained, bulk.masses, bulk.unconstrained.mesh
    links = np.reshape(
        [motion_at(*pair) for pair in zip(masses.points, mesh.nodes[masses.nodes], strict=True)], (-1, 6, 6)
    )
    own = np.reshape(
        [block_diag(m * np.eye(3), i) for m, i in zip(masses.mass, masses.inertia, strict=True)], (-1, 6, 6)
    )
    twists = np.isin(mesh.beam_id, [card.integer(0) for card in bulk.deck.of("CBEAM")])
    axes, length, _ = beam_geometry(mesh)
    polar_moment = mesh.beam_section[:, 1:3].sum(axis=1)
    end_inertia = (model.material[mesh.beam_material].density * polar_moment * length / 2)[twists]
    along = np.pad(axes[twists, 0], ((0, 0), (3, 0)))
    of_point_masses = links.swapaxes(1, 2) @ own @ links
    of_beam_ends = (end_inertia[:, None, None] * along[:, :, None] * along[:, None]).repeat(2, 0)
    blocks = np.concatenate([of_point_masses, of_beam_ends])
    dofs = 6 * np.r_[masses.nodes, mesh.beams[twists].ravel()][:, None] + np.arange(6)
    rows, columns = np.broadcast_arrays(dofs[:, :, None], dofs[:, None])
    matrix = coo_array((blocks.ravel(), (rows.ravel(), columns.ravel())), shape=(mesh.dofs,) * 2)
    motions = motion_matrix(masses.directional, bulk.grids)
    of_scalars = motions.T @ motions.multiply(np.array([each.value for each in masses.directional])[:, None])
    return csr_array(matrix + of_scalars + diags_array(mass_diagonal(np.add(*model.nodal_mass()))))
