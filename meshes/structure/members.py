"""Plating and stiffeners on grids of points, with the scantlings of their place."""

from dataclasses import dataclass, replace

import numpy as np

from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array, grid_faces
from hullfatigue.meshes.structure.assembly import bars, plates
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.profiles import SECTION_COLUMNS
from hullfatigue.meshes.structure.scantlings import Scantlings
from hullfatigue.meshes.structure.zones import TRANSVERSE, Role, Zone, kind_of

FORWARD, PORT, UP = np.eye(3)
WIDEST_CORNER = np.cos(np.radians(125))  # that takes a bracket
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
        local = self.scantlings.at(zone, geometry.corner_means(faces))
        return replace(plates(faces, 0.0, zone, skin), thickness=local.thickness, shell_material=local.grade)

    def stiffeners(self, ends: Array, up: Array, zone: int, role: Role = Role.STIFFENER) -> FEMesh:
        """On a zone's plating, between ends (..., 2, 3). They stand on its mid-plane until they are `seated`."""
        ends = ends.reshape(-1, 2, 3)
        local = self.scantlings.at(zone, ends.mean(axis=1))
        everywhere = {
            Role.CENTRE_GIRDER: self.scantlings.centre_girder,
            Role.BULKHEAD_WEBS: self.scantlings.bulkhead_web,
        }
        profiles = np.full(len(ends), everywhere[role]) if role in everywhere else local.stiffener
        return replace(
            bars(ends, up.reshape(-1, 3), _sections(profiles)),
            beam_material=local.stiffener_grade,
            beam_asymmetry=np.array([each.asymmetry for each in profiles], float),
            beam_zone=np.full(len(ends), zone),
            beam_role=np.full(len(ends), role),
        )

    def centred_stiffeners(self, ends: Array, zone: int) -> FEMesh:
        """Those of a wall on the centre plane. They stand astride it, as stiff as they are on one side of it."""
        beams = self.stiffeners(ends, PORT, zone)
        sections = beams.beam_section.copy()
        thickness = self.scantlings.at(zone, ends.mean(axis=1)).thickness
        plate, arm = self.scantlings.stiffener_spacing * thickness, sections[:, OFFSET] + thickness / 2
        sections[:, INERTIA] += arm**2 / (1 / sections[:, AREA] + 1 / plate)
        sections[:, OFFSET] = 0.0
        return replace(beams, beam_section=sections)

    def brackets(self, half: FEMesh) -> FEMesh:
        """A triangle in each inner corner of the frames that are to have them, where there is room for one.

        Its legs are one element long.
        """
        edges, free = _free_edges(half)
        free = free[(half.zone[free // 4] == Zone.WEB_FRAME) & half.nodes[edges[free], 1].any(axis=1)]
        free = free[edges[free, 0] != edges[free, 1]]
        faces_forward = geometry.area_vectors(half.corners[free // 4])[:, :1] > 0
        start, end = np.where(faces_forward, edges[free], edges[free, ::-1]).T  # from ahead, the web is on their left
        following = np.full(len(half.nodes), -1)
        following[start] = end
        before, corner, after = (each[following[end] >= 0] for each in (start, end, following[end]))
        back, onward = (geometry.unit(half.nodes[each] - half.nodes[corner]) for each in (before, after))
        is_corner = (np.cross(back, onward)[:, 0] > 0) & ((back * onward).sum(axis=1) > WIDEST_CORNER)
        is_corner &= self.scantlings.at(Zone.WEB_FRAME, half.nodes[corner]).brackets
        is_corner &= half.nodes[[before, after], 1].all(axis=0)  # or it would meet its mirror image
        nodes = np.column_stack([before, after, corner, corner])[is_corner]
        faces = half.nodes[nodes[(np.bincount(nodes[:, :3].ravel())[nodes] == 1).all(axis=1)]]
        local = self.scantlings.at(Zone.WEB_FRAME, geometry.corner_means(faces))
        return replace(plates(faces, 0.0, Zone.WEB_FRAME), thickness=local.thickness, shell_material=local.grade)

    def flanges(self, half: FEMesh) -> FEMesh:
        """Face plates, as beams, along the free edges of the frames and girders of a merged port half."""
        edges, free = _free_edges(half)
        ends = half.nodes[edges[free]]
        is_web = np.isin(kind_of(half.zone[free // 4]), [*TRANSVERSE, Zone.GIRDER])
        is_centre_girder = ~half.nodes[half.shells[free // 4], 1].any(axis=1)
        kept = is_web & (ends[..., 1].any(axis=1) | is_centre_girder) & (edges[free, 0] != edges[free, 1])
        ends, shells = ends[kept], free[kept] // 4
        normals = geometry.area_vectors(half.nodes[half.shells[shells]])
        zones, profiles = half.zone[shells], np.empty(len(ends), object)
        for zone in np.unique(zones).tolist():
            profiles[zones == zone] = self.scantlings.at(zone, ends[zones == zone].mean(axis=1)).frame_flange
        sections = _sections(profiles)
        sections[:, OFFSET] = 0.0  # the web's edge is taken at the flange's mid-plane
        flanges = bars(ends, geometry.unit(np.cross(normals, ends[:, 1] - ends[:, 0])), sections)
        roles = np.full(len(ends), Role.FRAME_FLANGE)
        return replace(flanges, beam_material=half.shell_material[shells], beam_zone=zones, beam_role=roles)


def _free_edges(mesh: FEMesh) -> tuple[Array, Array]:
    """The nodes (4 × shell, 2) of every shell's edges, and the numbers of those that no other shell has."""
    edges = geometry.face_edges(mesh.shells).reshape(-1, 2)
    _, first, counts = np.unique(np.sort(edges) @ [len(mesh.nodes), 1], return_index=True, return_counts=True)
    return edges, first[counts == 1]


def seats(mesh: FEMesh) -> Array:
    """(beam,): the thickest of the shells on which each stands; −1 for one that has no offset, or no plating."""
    ends, shells = (geometry.incidence(each, len(mesh.nodes)) for each in (mesh.beams, mesh.shells))
    beam, shell = ((ends.T > 0).astype(int) @ (shells > 0).astype(int) > 1).nonzero()
    normals = geometry.unit(geometry.area_vectors(mesh.corners))[shell]
    is_under = np.abs((normals * geometry.unit(mesh.beam_up)[beam]).sum(axis=1)) > 0.5
    order = np.lexsort((mesh.thickness[shell], is_under))
    found = np.full(len(mesh.beams), -1)
    found[beam[order]] = shell[order]
    return np.where(mesh.beam_section[:, OFFSET] > 0, found, -1)


def seated(mesh: FEMesh) -> FEMesh:
    """With its stiffeners on the face of their plating."""
    sections, seat = mesh.beam_section.copy(), seats(mesh)
    sections[:, OFFSET] += np.where(seat < 0, 0, mesh.thickness[seat] / 2)
    return replace(mesh, beam_section=sections)


def _sections(profiles: Array) -> Array:
    """(beam, SECTION_COLUMNS)."""
    of_each = {each: each.properties(0.0) for each in set(profiles)}
    return np.reshape([of_each[each] for each in profiles], (-1, len(SECTION_COLUMNS)))
