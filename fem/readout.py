"""Linear read-outs: rows c such that a stress or a sectional load is c · u."""

import numpy as np

from hullfatigue.fem.assembly import shell_blocks, stiffness_matrix
from hullfatigue.fem.material import Material
from hullfatigue.fem.solver import rigid_modes
from hullfatigue.fem.stress import surface_stress_matrices, turned_stress
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.fe_mesh import FEMesh
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.joints import HotSpot
from hullfatigue.meshes.refine import next_node, node_at

COMPONENTS = ("normal", "parallel", "shear")  # to the weld


def hot_spot_readout(mesh: FEMesh, material: Material, spot: HotSpot) -> Array:
    """Hot-spot stress (face, component, dofs): 1.5 σ(0.5t) − 0.5 σ(1.5t).

    Each σ is at the middle of an element edge on the read-out line, averaged over the plate's
    elements on that edge. The top face is to port of a wall and above a deck; on the starboard side,
    the mirror image of that.
    """
    joint = node_at(mesh, spot.point)
    near = next_node(mesh, joint, spot.direction, spot.zone)
    direction = mesh.nodes[near] - mesh.nodes[joint]
    far = next_node(mesh, near, direction, spot.zone)
    steps = np.linalg.norm(np.diff(mesh.nodes[[joint, near, far]], axis=0), axis=1)
    if not np.allclose(steps, spot.thickness, rtol=0.01):
        raise ModelError(
            f"The elements at {np.round(spot.point, 2).tolist()} are {1000 * steps[0]:.1f} mm long, on a plate "
            f"{1000 * spot.thickness:.1f} mm thick.",
            "Refine the mesh to t × t there.",
        )
    outward = np.array([1.0, np.copysign(1.0, spot.point[1]), 1.0])
    first, second = (_edge_stress(mesh, material, edge, spot.zone, outward) for edge in ((joint, near), (near, far)))
    return 1.5 * first - 0.5 * second


def _edge_stress(mesh: FEMesh, material: Material, edge: tuple[int, int], zone: int, outward: Array) -> Array:
    beside = (mesh.zone == zone) & (mesh.shells == edge[0]).any(axis=1) & (mesh.shells == edge[1]).any(axis=1)
    direction = mesh.nodes[edge[1]] - mesh.nodes[edge[0]]
    rows = np.zeros((2, 3, mesh.dofs))
    for shell in np.flatnonzero(beside):
        ((_, (dofs,), element),) = shell_blocks(mesh.take(np.array([shell]), mesh.beams[:0, 0]), material)
        on_edge = np.isin(dofs[::6] // 6, edge)
        middle = element.edge_middles[(on_edge & np.roll(on_edge, -1)).argmax()]
        stress = turned_stress(element.axes, direction)[0] @ surface_stress_matrices(element, middle)[0]
        normal = element.axes[0, 2]
        if (normal * outward)[np.abs(normal).argmax()] < 0:
            stress = stress[::-1] * np.array([1, 1, -1])[:, None]
        rows[..., dofs] += stress
    return rows / beside.sum()


def section_readout(mesh: FEMesh, material: Material, beyond: Array, centre: Array) -> Array:
    """Force and moment (6, dofs) that the nodes marked `beyond` put on the rest, about a centre.

    It sums the internal forces of only those elements that join the two sets.
    """

    def crossing(elements: Array) -> Array:
        return (beyond[elements] != beyond[elements[:, :1]]).sum(axis=1) > 0

    stiffness = stiffness_matrix(mesh.take(crossing(mesh.shells), crossing(mesh.beams)), material)
    return (stiffness @ (rigid_modes(mesh.nodes, centre) * beyond.repeat(6)[:, None])).T
