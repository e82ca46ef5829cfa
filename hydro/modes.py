"""Body modes, as the flow sees them."""

from dataclasses import dataclass

import numpy as np

from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.panels import PanelMesh
from hullfatigue.meshes.rigid import PITCH, YAW, rigid_displacements


@dataclass(frozen=True, eq=False)
class BodyModes:
    """Any set of displacement fields d, rigid or flexible, at the panels' centres."""

    normal: Array  # d · n, (mode, panel)
    normal_slope: Array  # (∂d/∂x) · n, (mode, panel)


def rigid_body_modes(panels: PanelMesh, centre: Array) -> BodyModes:
    normal = np.einsum("pkm,pk->mp", rigid_displacements(panels.centres, centre), panels.normals)
    slope = np.zeros_like(normal)
    slope[PITCH], slope[YAW] = -panels.normals[:, 2], panels.normals[:, 1]
    return BodyModes(normal, slope)
