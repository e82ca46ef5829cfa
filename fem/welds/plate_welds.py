"""The nominal stress in plating along its welds and free edges, with the local bending that a coarse mesh misses."""

import numpy as np
from scipy.sparse import csr_array, diags_array

from hullfatigue.fem.material import Material
from hullfatigue.fem.point_stress import Samples, sampled_stress
from hullfatigue.fem.stress import MPA
from hullfatigue.fem.welds.readings import Method, NominalInfluences, Readings
from hullfatigue.meshes.geometry import Array, unit
from hullfatigue.meshes.welds.continuity import NONE
from hullfatigue.meshes.welds.finding import Welds
from hullfatigue.meshes.welds.plating import Plating

# The moment at the middle of an edge of a clamped rectangle, over pressure × its shorter side squared. The first row
# is that edge's length over the other's.
CLAMPED_EDGE = np.array([
    [0.625, 0.714, 0.833, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0, 2.5],
    [0.0571, 0.0568, 0.0554, 0.0513, 0.0639, 0.0726, 0.0780, 0.0812, 0.0829, 1 / 12],
])  # fmt: skip
WITHIN_PANEL = -0.5  # the moment at a butt that no stiffener supports, over that at the panel's edge


def plate_influences(welds: Welds, material: Material) -> NominalInfluences:
    """In every shell beside a weld: across it on both faces, and along it. At a free edge, along it on both faces."""
    plating, mesh = welds.plating, welds.mesh
    weld = np.full(len(plating.edges), NONE)
    weld[welds.runs.edge] = welds.first_run + welds.runs.run
    is_read = (weld[plating.edge] != NONE) & ~welds.is_in_sub_model[plating.edge]
    is_bare = plating.is_bare[plating.edge]
    carries_on = plating.onward != NONE
    crosses_another = np.bincount(plating.edge, carries_on)[plating.edge] > 2
    across_method = np.where(carries_on & ~crosses_another, Method.PAST_ATTACHMENT, Method.INTO_JOINT)
    across_method[plating.is_free[plating.edge]] = Method.PAST_ATTACHMENT  # a web at its face plate

    (welded,) = np.nonzero(is_read & ~is_bare)
    (edges,) = np.nonzero(is_read & is_bare)
    side = np.concatenate([welded, welded, welded, edges, edges])
    counts = [len(welded)] * 3 + [len(edges)] * 2
    level = np.repeat([1.0, -1, 0, 1, -1], counts)
    is_across = np.arange(len(side)) < 2 * len(welded)
    method = np.where(is_across, across_method[side], np.where(is_bare[side], Method.FREE_EDGE, Method.ALONG_WELD))
    shell, edge = plating.shell[side], plating.edge[side]
    direction = np.where(is_across[:, None], plating.inward[side], unit(plating.spans[edge]))

    rows = np.arange(len(side))
    samples = Samples(rows, shell, plating.corner[side], direction, level, np.full(len(side), 1 / MPA))
    readings = Readings(
        weld=weld[edge],
        method=method,
        point=plating.middles[edge],
        direction=direction,
        face=plating.normals[shell] * level[:, None],
        thickness=mesh.thickness[shell],
        material=mesh.shell_material[shell],
        shell=shell,
        in_stiffener=np.zeros(len(side), bool),
    )
    moment, missed_share = _edge_moments(plating, side)
    local = diags_array(is_across * level * 6 * moment / mesh.thickness[shell] ** 2 / MPA) @ plating.panel_means(shell)
    local.eliminate_zeros()
    of_displacement = sampled_stress(mesh, material, samples, len(side))
    return NominalInfluences(readings, of_displacement, csr_array(diags_array(missed_share) @ local), csr_array(local))


def _edge_moments(plating: Plating, sides: Array) -> tuple[Array, Array]:
    """For a unit pressure on the panel, in m²; and the share of that which its elements are too large to show."""
    shell, edge, inward = plating.shell[sides], plating.edge[sides], plating.inward[sides]
    across, along = (plating.panel_extent(shell, each) for each in (inward, unit(plating.spans[edge])))
    breadth = np.minimum(across, along)
    moment = np.interp(along / across, *CLAMPED_EDGE) * breadth**2

    # An element gives the moment at its middle. The moment falls from a long edge as in a clamped strip, and from a
    # short one about as a parabola. With no node between the panel's other edges, the element gives none.
    element_length = np.linalg.norm(plating.spans[edge], axis=1)
    element_depth = plating.areas[shell] / element_length
    share = np.minimum(element_depth / breadth, 0.5)
    shown = (1 - 2 * share) * (1 - np.where(along > across, 1, 2) * share) * (element_length < 0.75 * along)
    is_supported = plating.is_support[edge]
    return moment * np.where(is_supported, 1, WITHIN_PANEL), np.where(
        is_supported, 1 - shown, element_depth > breadth / 3
    )
