"""Linear read-outs: rows c such that a stress or a sectional load is c · u."""

from collections.abc import Mapping

import numpy as np

from hullfatigue.fem.assembly import shell_blocks, stiffness_matrix
from hullfatigue.fem.material import Material
from hullfatigue.fem.solver import rigid_modes
from hullfatigue.fem.stress import stress_rotation, surface_stress_matrices
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.details.refine import next_node, node_at
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import Array, area_vectors, face_edges, unit
from hullfatigue.meshes.structure.fe_mesh import FEMesh

COMPONENTS = ("normal", "parallel", "shear")  # to the weld
EXTRAPOLATION = {0.5: 1.5, 1.5: -0.5}  # the factor on the stress at each distance, in plate thicknesses
LONGEST_STEP = 1.6  # plate thicknesses; refinement leaves an edge whole if halving would make it too short


def on_read_out_line(at: float) -> dict[float, float]:
    """As EXTRAPOLATION, for the stress at any distance on the straight line through its two."""
    near, far = EXTRAPOLATION
    return {near: (far - at) / (far - near), far: (at - near) / (far - near)}


def hot_spot_readout(mesh: FEMesh, material: Material, spot: HotSpot, at: float = 0.0) -> Array:
    """Hot-spot stress (face, component, dofs): 1.5 σ(0.5t) − 0.5 σ(1.5t); on a free edge, E times its stretch.

    σ is known at the middle of each element edge on the read-out line, averaged over the plate's elements
    on that edge, and is linear between. The top face is to port of a wall and above a deck; on the starboard
    side, the mirror image of that. `at` 0.5 or 1.5 gives one of the two read-outs.
    """
    plate, outward = spot.plate(mesh), _outward(spot)
    if spot.on_edge:
        edges = face_edges(mesh.shells[plate]).reshape(-1, 2)
        edge = edges[np.linalg.norm(mesh.nodes[edges].mean(axis=1) - spot.point, axis=1).argmin()]
        along, across, _ = _edge_stress(mesh, material, edge, plate, outward).swapaxes(0, 1)
        poisson_ratio = material[mesh.shell_material[plate.argmax()]].poisson_ratio
        edge_stress = along - poisson_ratio * across
        return np.pad(edge_stress[:, None], ((0, 0), (0, 2), (0, 0)))  # the other two components are zero
    line, middles = _line(mesh, spot, plate)
    weights = line_weights(middles, on_read_out_line(at))
    return np.sum(
        [w * _edge_stress(mesh, material, line[n : n + 2], plate, outward) for n, w in enumerate(weights) if w],
        axis=0,
    )


def top_normal(mesh: FEMesh, spot: HotSpot) -> Array:
    """The outward normal of the top face of a hot spot's plate."""
    corners = mesh.corners[spot.plate(mesh)]
    ahead = spot.point + spot.thickness * unit(spot.direction)
    normal = unit(area_vectors(corners))[np.linalg.norm(corners.mean(axis=1) - ahead, axis=1).argmin()]
    return normal if _faces_out(normal, _outward(spot)) else -normal


def _outward(spot: HotSpot) -> Array:
    return np.array([1.0, np.copysign(1.0, spot.point[1]), 1.0])


def _faces_out(normal: Array, outward: Array) -> bool:
    return bool((normal * outward)[np.abs(normal).argmax()] >= 0)


def line_weights(middles: Array, factors: Mapping[float, float] = EXTRAPOLATION) -> Array:
    """On stresses at rising distances (n,) along a line: their sum has `factors` times the stress at others."""
    weights = np.zeros(len(middles) + 1)
    for distance, factor in factors.items():
        at = max(0, min(int(np.searchsorted(middles, distance)) - 1, len(middles) - 2))
        share = (distance - middles[at]) / (middles[at + 1] - middles[at]) if len(middles) > 1 else 0.0
        weights[at : at + 2] += factor * np.array([1 - share, share])
    return weights[:-1]


def _line(mesh: FEMesh, spot: HotSpot, plate: Array) -> tuple[Array, Array]:
    """The nodes of the read-out line, and the distances of its edges' middles in plate thicknesses."""
    line = [node_at(mesh, spot.point)]
    direction = spot.direction
    steps = list[float]()
    while len(steps) < 2 or sum(steps) - steps[-1] / 2 < 1.49:
        line.append(next_node(mesh, line[-1], direction, plate))
        direction = mesh.nodes[line[-1]] - mesh.nodes[line[-2]]
        steps.append(float(np.linalg.norm(direction)) / spot.thickness)
    if max(steps) > LONGEST_STEP:
        raise ModelError(
            f"The elements at {np.round(spot.point, 2).tolist()} are {1000 * spot.thickness * max(steps):.1f} mm long, "
            f"on a plate {1000 * spot.thickness:.1f} mm thick.",
            "Refine the mesh to t × t there.",
        )
    return np.array(line), np.cumsum(steps) - np.array(steps) / 2


def _edge_stress(mesh: FEMesh, material: Material, edge: Array, plate: Array, outward: Array) -> Array:
    """Stress (face, component, dofs) at the middle of an edge, with x along it: the mean of the plate's shells."""
    beside = plate & (mesh.shells == edge[0]).any(axis=1) & (mesh.shells == edge[1]).any(axis=1)
    direction = mesh.nodes[edge[1]] - mesh.nodes[edge[0]]
    rows = np.zeros((2, 3, mesh.dofs))
    for shell in np.flatnonzero(beside):
        alone = mesh.take(np.array([shell]), beams=np.empty(0, int))
        (block,) = shell_blocks(alone, material)
        dofs, element = block.dofs[0], block.elements
        on_edge = np.isin(dofs[::6] // 6, edge)
        middle = element.edge_middles[(on_edge & np.roll(on_edge, -1)).argmax()]
        stress = stress_rotation(element.axes, direction)[0] @ surface_stress_matrices(element, middle)[0]
        if not _faces_out(element.axes[0, 2], outward):
            stress = stress[::-1] * np.array([1, 1, -1])[:, None]
        rows[..., dofs] += stress
    return rows / beside.sum()


def section_readout(mesh: FEMesh, material: Material, beyond: Array, centre: Array) -> Array:
    """Force and moment (6, dofs) that the nodes marked `beyond` put on the rest, about a centre.

    It sums the internal forces of only those shells and beams that join the two sets.
    """

    def crossing(elements: Array) -> Array:
        return (beyond[elements] != beyond[elements[:, :1]]).sum(axis=1) > 0

    stiffness = stiffness_matrix(mesh.take(crossing(mesh.shells), crossing(mesh.beams)), material)
    return (stiffness @ (rigid_modes(mesh.nodes, centre) * beyond.repeat(6)[:, None])).T
