"""Where each beam lies, and how it is turned."""

from typing import NamedTuple

import numpy as np

from hullfatigue.meshes.geometry import Array, unit
from hullfatigue.meshes.structure.fe_mesh import FEMesh


class BeamGeometry(NamedTuple):
    axes: Array  # rows x, y, z (beam, 3, 3), with x along the beam and z along its web
    length: Array  # (beam,)
    offsets: Array  # from each node to the section's centroid, (beam, 2, 3)


def beam_geometry(mesh: FEMesh) -> BeamGeometry:
    """Each beam's local axes, length and end offsets."""
    ends = mesh.nodes[mesh.beams] + mesh.beam_links
    span = ends[:, 1] - ends[:, 0]
    sideways = unit(np.cross(mesh.beam_up, span))
    axes = np.stack([unit(span), sideways, np.cross(unit(span), sideways)], axis=1)
    along_web = mesh.beam_section[:, -1:] * axes[:, 2]
    return BeamGeometry(axes, np.linalg.norm(span, axis=1), mesh.beam_links + along_web[:, None])
