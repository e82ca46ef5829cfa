"""Plating and stiffeners on grids of points, with the scantlings of their place."""

from dataclasses import dataclass, replace

import numpy as np

from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array, grid_faces
from hullfatigue.meshes.structure.assembly import bars, plates
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.profiles import SECTION_COLUMNS, Profile
from hullfatigue.meshes.structure.scantlings import Scantlings
from hullfatigue.meshes.structure.zones import TRANSVERSE, Zone, kind_of

FORWARD, PORT, UP = np.eye(3)
AREA, INERTIA, OFFSET = (SECTION_COLUMNS.index(name) for name in ("area", "inertia_y", "offset"))


def segments(lines: Array) -> Array:
    """The ends (n − 1, m, 2, 3) of the edges of a grid (n, m, 3) along its first index."""
    return np.stack([lines[:-1], lines[1:]], axis=2)


@dataclass(frozen=True)
class Members:
    scantlings: Scantlings

    def plating(self, grid: Array, zone: int, cells: Array | None = None, skin: bool = False) -> FEMesh:
        """On a grid (m, n, 3), or only its `cells` (m − 1, n − 1)."""
        faces = grid_faces(grid) if cells is None else grid_faces(grid)[cells.ravel()]
        local = self.scantlings.at(zone, faces.mean(axis=1))
        return replace(plates(faces, 0.0, zone, skin), thickness=local.thickness, shell_material=local.grade)

    def stiffeners(self, ends: Array, up: Array, zone: int, profile: Profile | None = None) -> FEMesh:
        """Standing on a zone's plating, between ends (..., 2, 3). By default, they have the zone's own profile."""
        ends = ends.reshape(-1, 2, 3)
        local = self.scantlings.at(zone, ends.mean(axis=1))
        sections, asymmetry = np.empty((len(ends), len(SECTION_COLUMNS))), np.empty(len(ends))
        for each in set(local.stiffener):
            sections[local.stiffener == each] = (profile or each).properties(0.0)
            asymmetry[local.stiffener == each] = (profile or each).asymmetry
        sections[:, OFFSET] += local.thickness / 2
        beams = bars(ends, up.reshape(-1, 3), sections)
        return replace(beams, beam_material=local.stiffener_grade, beam_asymmetry=asymmetry)

    def centred_stiffeners(self, ends: Array, zone: int) -> FEMesh:
        """Those of a wall on the centre plane. They stand astride it, as stiff as they are on one side of it."""
        beams = self.stiffeners(ends, PORT, zone)
        sections = beams.beam_section.copy()
        plate = self.scantlings.stiffener_spacing * self.scantlings.at(zone, ends.mean(axis=1)).thickness
        sections[:, INERTIA] += sections[:, OFFSET] ** 2 / (1 / sections[:, AREA] + 1 / plate)
        sections[:, OFFSET] = 0.0
        return replace(beams, beam_section=sections)

    def flanges(self, half: FEMesh) -> FEMesh:
        """Face plates, as beams, along the free edges of the frames and girders of a merged port half."""
        edges = geometry.face_edges(half.shells).reshape(-1, 2)
        _, first, counts = np.unique(np.sort(edges) @ [len(half.nodes), 1], return_index=True, return_counts=True)
        free = first[counts == 1]
        ends = half.nodes[edges[free]]
        is_web = np.isin(kind_of(half.zone[free // 4]), [*TRANSVERSE, Zone.GIRDER])
        is_centre_girder = ~half.nodes[half.shells[free // 4], 1].any(axis=1)
        kept = is_web & (ends[..., 1].any(axis=1) | is_centre_girder) & (edges[free, 0] != edges[free, 1])
        ends, shells = ends[kept], free[kept] // 4
        normals = geometry.area_vectors(half.nodes[half.shells[shells]])
        section = self.scantlings.frame_flange.properties(0.0)
        section[OFFSET] = 0.0  # the web's edge is taken at the flange's mid-plane
        flanges = bars(ends, geometry.unit(np.cross(normals, ends[:, 1] - ends[:, 0])), section)
        return replace(flanges, beam_material=half.shell_material[shells])
