"""The stresses round one weld in one regular wave, from a direct solve, and the read-outs that give its own."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullfatigue.fem.material import Material
from hullfatigue.fem.model import Model
from hullfatigue.fem.readout import EXTRAPOLATION, hot_spot_readout, top_normal
from hullfatigue.fem.stress import MPA, centre_stresses, von_mises_amplitude
from hullfatigue.fem.welds.submodel import SubModel
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.details.picking import nearest_node
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.regions import Placement, Regions

REACH = 20  # thicknesses round a joint, besides the way from there to its reading
_COMPLEX = np.array([1, 1j])


class Site(NamedTuple):
    """Where a stress is read, in ship axes."""

    point: Array  # (3,), m
    direction: Array
    face: Array  # its outward normal; zero for a stress that is on no face
    thickness: float  # m

    @classmethod
    def of_hot_spot(cls, mesh: FEMesh, spot: HotSpot, face: int) -> "Site":
        """`face` is 0 for the top, and 1 for the bottom."""
        return cls(spot.point, spot.direction, (1 - 2 * face) * top_normal(mesh, spot), float(spot.thickness))


class CloseUp(NamedTuple):
    mesh: FEMesh  # in ship axes
    von_mises: Array  # (shell,), MPa/m, on its worse face
    reach: float  # m, of what is worth drawing
    read_outs: Array  # complex, MPa/m, at the distances of EXTRAPOLATION; none in a coarse mesh


@dataclass(frozen=True, eq=False)
class ShipInWave:
    """The last axis of each array has the real and the imaginary part."""

    model: Model
    regions: Regions
    displacements: Array  # (dofs, 2)
    pressures: Array  # (shell, 2)

    def round_coarse_weld(self, place: Array) -> CloseUp:
        region, placement = self.regions.around(nearest_node(self.model.mesh, place).node)
        displacements, _ = placement.of_ship(self.displacements, self.pressures)
        reach = float(np.linalg.norm(region.mesh.nodes[region.is_rim], axis=1).mean())
        von_mises = _von_mises(region.mesh, self.model.material, displacements)
        return CloseUp(placement.in_ship(region.mesh), von_mises, reach, np.empty(0, complex))

    def round_joint(self, place: Array, site: Site, reading: int) -> CloseUp:
        """`reading` counts among those of the joint's sub-model."""
        sub_model, placement, displacements = self._sub_model(place)
        read_outs = np.array([(sub_model.rows_at(at) @ displacements)[reading] for at in EXTRAPOLATION]) @ _COMPLEX
        reach = REACH * site.thickness + float(np.linalg.norm(site.point - place))
        von_mises = _von_mises(sub_model.fine.mesh, sub_model.material, displacements)
        return CloseUp(placement.in_ship(sub_model.fine.mesh), von_mises, reach, read_outs)

    def round_hot_spot(self, spot: HotSpot, face: int) -> CloseUp:
        mesh, material, reach = self.model.mesh, self.model.material, REACH * float(spot.thickness)
        if spot.has_sub_model:
            sub_model, placement, displacements = self._sub_model(spot.point)
            rows = [sub_model.hot_spot_rows(spot, placement.mirror, at) for at in EXTRAPOLATION]
            von_mises = _von_mises(sub_model.fine.mesh, sub_model.material, displacements)
            mesh = placement.in_ship(sub_model.fine.mesh)
        else:
            displacements = self.displacements
            rows = [hot_spot_readout(mesh, material, spot, at) / MPA for at in EXTRAPOLATION]
            is_near = np.linalg.norm(mesh.corners - spot.point, axis=2).min(axis=1) < reach
            mesh = mesh.take(np.flatnonzero(is_near), np.empty(0, int))
            von_mises = _von_mises(mesh, material, displacements)
        return CloseUp(mesh, von_mises, reach, np.array(rows)[:, face, 0] @ displacements @ _COMPLEX)

    def _sub_model(self, place: Array) -> tuple[SubModel, Placement, Array]:
        """With the displacements of its fine mesh."""
        region, placement = self.regions.around(nearest_node(self.model.mesh, place).node)
        sub_model = SubModel.of(region, self.model.material)
        return sub_model, placement, sub_model.displacements(*placement.of_ship(self.displacements, self.pressures))


def _von_mises(mesh: FEMesh, material: Material, displacements: Array) -> Array:
    stresses = centre_stresses(mesh, material, displacements @ _COMPLEX[:, None])
    return np.asarray(von_mises_amplitude(stresses).max(axis=1)[:, 0] / MPA)
