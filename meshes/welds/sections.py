"""The web and flange that each beam stands for, worked back from its section properties and its offset."""

from dataclasses import astuple, dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import least_squares

from hullfatigue.meshes.geometry import Array, unit
from hullfatigue.meshes.structure.beam_geometry import beam_geometry
from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.welds.continuity import NONE
from hullfatigue.meshes.welds.plating import Plating

WORST_FIT = 0.1  # of any property; beyond it, the section is no web with a flange
CLOSED = 30  # times the torsion constant of its web and flange; a section with more is a box
FLAT_BAR = 0.06  # the difference from a flat bar's inertia, within which it is one
UNSYMMETRICAL = 0.1  # of the radius of gyration: an angle's shear centre and foot lie further from its principal axes


@dataclass(frozen=True, eq=False)
class Sections:
    """By beam, in m. A face plate has no web, and a flat bar no flange."""

    height: Array  # of the web alone
    web_thickness: Array
    flange_width: Array
    flange_thickness: Array
    root: Array  # the web's foot above the node: half the plate, or negative if the beam stands astride it
    web: Array  # (beam, 3): the direction from the node towards the flange
    centroid: Array  # above the node
    inertia: Array  # about its own centroid, for bending in the plane of the web, m⁴
    asymmetry: Array  # 0 for a tee, and nearly 1 for an angle
    is_known: Array  # it lies on plating, and a web and a flange give its properties

    @classmethod
    def of(cls, plating: Plating) -> "Sections":
        mesh = plating.mesh
        area, inertia_y, inertia_z = mesh.beam_section[:, :3].T
        axes, _, offsets = beam_geometry(mesh)
        offset = offsets.mean(axis=1)
        plate_normal, plate_thickness = _plates_under(plating, offset + 1e-6 * axes[:, 2])

        # The web lies along the principal axis that is nearer the offset, or square to the plate under an angle.
        gyration = np.sqrt((inertia_y + inertia_z) / area)
        is_centred = np.linalg.norm(offset, axis=1) < np.maximum(0.25 * gyration, 0.55 * plate_thickness)
        along_y, along_z = np.abs(np.einsum("nak,nk->an", axes[:, 1:], offset))
        web = np.where(np.where(is_centred, inertia_z > inertia_y, along_y > along_z)[:, None], axes[:, 1], axes[:, 2])
        off_both_axes = np.maximum(np.abs(mesh.beam_shear_centre).min(axis=1), np.minimum(along_y, along_z))
        is_angle = (off_both_axes > UNSYMMETRICAL * gyration) & ~is_centred
        web[is_angle] = unit(np.cross(axes[:, 0], np.cross(plate_normal, axes[:, 0])))[is_angle]
        is_face_plate = is_centred & plating.is_free[plating.beam_edge]
        web[is_face_plate] = np.cross(axes[:, 0], web)[is_face_plate]
        web *= np.where((web * offset).sum(axis=1) < 0, -1, 1)[:, None]
        share = (web * axes[:, 2]).sum(axis=1) ** 2
        inertia = share * inertia_y + (1 - share) * inertia_z
        sideways = inertia_y + inertia_z - inertia

        sizes = np.zeros((len(area), 4))
        breadth = np.sqrt(12 * np.maximum(inertia, sideways) / area)
        flat = np.column_stack([breadth, area / np.maximum(breadth, 1e-9)])
        sizes[is_centred & ~is_face_plate, :2] = flat[is_centred & ~is_face_plate]
        sizes[is_face_plate, 2:] = flat[is_face_plate]
        centroid = (web * offset).sum(axis=1)
        above_plate = centroid - plate_thickness / 2
        stands = ~is_centred & (plating.beam_edge != NONE) & (np.minimum(inertia, above_plate) > 0)
        sizes[stands] = _fitted_sizes(np.column_stack([area, inertia, sideways, above_plate])[stands])

        height, web_thickness, width, thickness = sizes.T
        root = np.where(is_centred, -(height + thickness) / 2, plate_thickness / 2)
        asymmetry = np.where(is_angle & (width > 0), 1 - web_thickness / np.maximum(width, 1e-9), mesh.beam_asymmetry)
        is_known = (plating.beam_edge != NONE) & (height + width > 0)
        is_known &= is_centred | (
            mesh.beam_section[:, 3] < CLOSED * (height * web_thickness**3 + width * thickness**3) / 3
        )
        return cls(height, web_thickness, width, thickness, root, web, centroid, inertia, asymmetry, is_known)

    @property
    def top(self) -> Array:
        """The flange's outer face above the node."""
        return self.root + self.height + self.flange_thickness

    @property
    def sizes(self) -> Array:
        """(beam, 4), in the order of a Profile's."""
        return np.column_stack([self.height, self.web_thickness, self.flange_width, self.flange_thickness])


def _plates_under(plating: Plating, towards: Array) -> tuple[Array, Array]:
    """The normal and the thickness of the plate that faces each beam most squarely."""
    beam, side = plating.beside_beams
    shell = plating.shell[side]
    facing = np.abs((plating.normals[shell] * unit(towards)[beam]).sum(axis=1))
    order = np.lexsort((plating.mesh.thickness[shell], facing > 0.5))
    normal, thickness = np.zeros((len(towards), 3)), np.zeros(len(towards))
    normal[beam[order]], thickness[beam[order]] = plating.normals[shell[order]], plating.mesh.thickness[shell[order]]
    return normal, thickness


def _fitted_sizes(properties: Array) -> Array:
    """(n, 4), to 0.1 mm, from rows of area, two inertias and the centroid's height."""
    distinct, which = np.unique(np.log(properties.clip(1e-30)).round(4), axis=0, return_inverse=True)
    return np.reshape([_fitted(*np.exp(each).tolist()) for each in distinct], (-1, 4)).round(4)[which.ravel()]


@lru_cache(maxsize=4096)
def _fitted(area: float, inertia: float, sideways: float, centroid: float) -> tuple[float, ...]:
    """The sizes of a Profile, or zeros if none has these properties."""
    height = np.sqrt(12 * inertia / area)
    is_slender = sideways < 3 * area * (area / height) ** 2 / 12
    if abs(height / (2 * centroid) - 1) < FLAT_BAR and is_slender:
        return height, area / height, 0.0, 0.0

    def misfit(log_sizes: Array) -> Array:
        return np.log(Profile(*np.exp(log_sizes)).properties(0.0)[[0, 1, 2, -1]] / [area, inertia, sideways, centroid])

    width = np.sqrt(36 * sideways / area)
    start = np.log([1.5 * centroid, area / (2.25 * centroid), width, area / (3 * width)])
    fit = least_squares(misfit, start, bounds=(start - 4, start + 4))
    return astuple(Profile(*np.exp(fit.x)))[:4] if np.abs(fit.fun).max() < WORST_FIT else (0.0,) * 4
