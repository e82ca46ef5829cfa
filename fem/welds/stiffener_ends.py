"""The nominal axial and bending stress at the flange of each stiffener, on both sides of each support.

The stiffener bends together with its plating. The coarse model gives the curvature and the shear of the element at
the support, and so the effects of the hull girder, of pressure and of the supports' relative deflection. Two things
that its elements miss are added: the moment of the pressure between nodes, and the stiffness against relative
deflection that an offset beam loses by bending alone between them.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from hullfatigue.fem.assembly import node_dofs
from hullfatigue.fem.elements.beam import beam_stiffness
from hullfatigue.fem.material import Material
from hullfatigue.fem.stress import MPA
from hullfatigue.fem.welds.readings import Method, NominalInfluences, Readings
from hullfatigue.meshes.geometry import Array, unit
from hullfatigue.meshes.structure.profiles import PlatedSection
from hullfatigue.meshes.welds.continuity import NONE
from hullfatigue.meshes.welds.finding import Welds


def effective_breadth(span: Array, spacing: Array) -> Array:
    """The class rules', for bending at the ends of a span."""
    ratio = span / spacing * (1 - 1 / np.sqrt(3))
    return spacing * np.where(ratio < 1, 0.26 * ratio, np.minimum(1, 1.04 / (1 + 3 / ratio**1.35)))


def unsymmetrical_flange_factor(sizes: Array, asymmetry: Array, span: Array, plate: Array, modulus: Array) -> Array:
    """The class rules' Kn. `sizes` (n, 4) are a Profile's, and `plate` (n, 2) has the spacing and the thickness."""
    height, web, width, flange = sizes.T
    depth = height + flange
    flexibility = (
        np.maximum(width**3 * flange, 1e-30) * depth**2 * (4 * depth / web**3 + plate[:, 0] / plate[:, 1] ** 3)
    )
    eta = span**4 / flexibility
    warping = 3 * (1 + eta / 280) / (1 + eta / 40) * asymmetry**2
    return (1 + warping) / (1 + warping * height**2 * web / (4 * modulus))


def stiffener_influences(welds: Welds, material: Material) -> NominalInfluences:
    """Each end has its axial stress, and then its bending stress with the factor of any unsymmetrical flange."""
    beam, end = welds.stiffener_ends
    (weld,) = np.nonzero(welds.sections.is_known[beam])
    beam, end = beam[weld], end[weld]
    mesh, sections, members = welds.mesh, welds.sections, PlatedBeams(welds, material[welds.mesh.beam_material])
    span, sign = members.span_length[beam], 2.0 * end - 1

    plate = np.column_stack([members.spacing[beam], members.plate_thickness[beam]])
    effective = members.with_plate(effective_breadth(members.span_length, members.spacing))
    modulus = effective.inertia[beam] / (sections.top - effective.neutral_axis)[beam]
    factor = unsymmetrical_flange_factor(sections.sizes[beam], sections.asymmetry[beam], span, plate, modulus)
    to_stress = diags_array(factor / modulus / MPA)

    moment = members.mean_moment[beam] + diags_array(sign * members.length[beam] / 2) @ members.shear[beam]
    moment += diags_array(sign * span / 2) @ members.missed_shear(beam)
    line_load = members.line_load(beam)
    between_nodes = members.over_spans(members.length**3)[beam] / span
    missed, fixed_end = (to_stress @ diags_array(-each / 12) @ line_load for each in (between_nodes, span**2))

    in_turn = np.arange(2 * len(beam)).reshape(2, -1).T.ravel()
    no_pressure = csr_array(missed.shape)
    pairs = ((members.axial_stress[beam] / MPA, to_stress @ moment), (no_pressure, missed), (no_pressure, fixed_end))
    top = mesh.nodes[mesh.beams[beam, end]] + sections.top[beam, None] * sections.web[beam]
    readings = Readings(
        weld=weld,
        method=np.zeros(len(beam), int),
        point=top,
        direction=-sign[:, None] * members.axis[beam],
        face=sections.web[beam],
        thickness=np.where(sections.flange_thickness, sections.flange_thickness, sections.web_thickness)[beam],
        material=mesh.beam_material[beam],
        shell=members.plate_shell[beam],
        in_stiffener=np.ones(len(beam), bool),
    )[np.arange(len(beam)).repeat(2)]
    readings.method[:] = np.resize([Method.AXIAL, Method.BENDING], len(readings))
    return NominalInfluences(readings, *(csr_array(vstack(pair))[in_turn] for pair in pairs))


@dataclass(frozen=True, eq=False)
class PlatedBeams:
    """Every beam with its plating. Rows are (beam, dofs); a moment is positive if it stretches the flange."""

    welds: Welds
    material: Material  # by beam

    def with_plate(self, breadth: Array) -> PlatedSection:
        sections = self.welds.sections
        area = self.welds.mesh.beam_section[:, 0]
        return PlatedSection.of(area, sections.inertia, sections.centroid, self.plate_thickness, breadth)

    def over_spans(self, values: Array) -> Array:
        """For each beam, the sum over its span."""
        span = self.welds.spans.span
        return np.bincount(span, values)[span]

    @cached_property
    def length(self) -> Array:
        return np.linalg.norm(self._chords, axis=1)

    @cached_property
    def axis(self) -> Array:
        return unit(self._chords)

    @cached_property
    def span_length(self) -> Array:
        return self.over_spans(self.length)

    @cached_property
    def spacing(self) -> Array:
        """The breadth of plating that each carries."""
        beam, _, breadth = self._carried
        return np.maximum(np.bincount(beam, breadth, len(self.length)), 1e-3)

    @cached_property
    def plate_thickness(self) -> Array:
        beam, shell, breadth = self._carried
        area = np.bincount(beam, breadth * self.welds.mesh.thickness[shell], len(self.length))
        return np.maximum(area / self.spacing, 1e-4)

    @cached_property
    def plate_shell(self) -> Array:
        beam, side = self.welds.plating.beside_beams
        shell = np.full(len(self.length), NONE)
        shell[beam] = self.welds.plating.shell[side]
        shell[self._carried[0]] = self._carried[1]
        return shell

    @cached_property
    def axial_stress(self) -> csr_array:
        """At the neutral axis."""
        strain = self._differences(self.axis, 0) + diags_array(self.as_meshed.neutral_axis) @ self._curvature
        return csr_array(diags_array(self.material.youngs_modulus * np.ones(len(self.length))) @ strain)

    @cached_property
    def mean_moment(self) -> csr_array:
        return csr_array(diags_array(self.material.youngs_modulus * self.as_meshed.inertia) @ self._curvature)

    @cached_property
    def shear(self) -> csr_array:
        """The moment's gradient along the beam. The plating bends with it, and takes its own small share."""
        mesh, sections = self.welds.mesh, self.welds.sections
        on_second_node = np.einsum("nk,nkd->nd", sections.web, beam_stiffness(mesh, self.material)[:, 6:9])
        return self._rows(on_second_node * (self._own_inertia / np.maximum(sections.inertia, 1e-30))[:, None])

    def missed_shear(self, beams: Array) -> csr_array:
        """What more each one's span would carry, for the same motion of its ends, if it bent with its plate."""
        spans, young, inertia = self.welds.spans, self.material.youngs_modulus, self.as_meshed.inertia
        web_area = np.maximum(self.welds.sections.height * self.welds.sections.web_thickness, 1e-9)
        excess = self.length**3 / (12 * young) * (1 / self._own_inertia - 1 / inertia)
        in_shear = self.over_spans(self.length / (5 / 6 * self.material.shear_modulus * web_area))
        flexibility = self.span_length**3 / (12 * young * inertia) + in_shear
        first = np.unique(spans.span, return_index=True)[1][spans.span]
        sense = np.sign((self.axis * self.axis[first]).sum(axis=1))
        is_held = self.over_spans(spans.is_supported.sum(axis=1)) == 2
        misfit = self._span_sums(sense * excess) @ self.shear
        return csr_array(diags_array((is_held * sense / flexibility)[beams]) @ misfit[spans.span[beams]])

    def line_load(self, beams: Array) -> csr_array:
        """(n, shell): the mean load along each one's span, towards its flange, for unit pressures."""
        plating, (beam, shell, breadth) = self.welds.plating, self._carried
        towards_flange = -np.sign((plating.normals[shell] * self.welds.sections.web[beam]).sum(axis=1))
        loads = csr_array((towards_flange * breadth, (beam, shell)), (len(self.length), len(plating.normals)))
        return csr_array(self._span_sums(self.length / self.span_length) @ loads)[self.welds.spans.span[beams]]

    @cached_property
    def _chords(self) -> Array:
        return np.diff(self.welds.mesh.nodes[self.welds.mesh.beams], axis=1)[:, 0]

    @cached_property
    def _carried(self) -> tuple[Array, Array, Array]:
        """Each pair of a beam and a shell of the plating that it stands on; and half the breadth of that panel."""
        plating = self.welds.plating
        beam, side = plating.beside_beams
        is_under = np.abs((plating.normals[plating.shell[side]] * self.welds.sections.web[beam]).sum(axis=1)) > 0.5
        beam, side = beam[is_under], side[is_under]
        return beam, plating.shell[side], plating.panel_extent(plating.shell[side], plating.inward[side]) / 2

    @cached_property
    def as_meshed(self) -> PlatedSection:
        """A coarse mesh has no shear lag between stiffeners."""
        return self.with_plate(self.spacing)

    @cached_property
    def _own_inertia(self) -> Array:
        return self.welds.sections.inertia + self.spacing * self.plate_thickness**3 / 12

    @cached_property
    def _curvature(self) -> csr_array:
        return self._differences(np.cross(self.welds.sections.web, self.axis), 3)

    def _differences(self, directions: Array, first_dof: int) -> csr_array:
        """The gradient along each beam of a component of its nodes' translation (0) or rotation (3)."""
        values = np.zeros((len(self.length), 2, 6))
        values[:, :, first_dof : first_dof + 3] = (directions / self.length[:, None])[:, None] * np.array([[-1], [1]])
        return self._rows(values.reshape(-1, 12))

    def _rows(self, values: Array) -> csr_array:
        mesh = self.welds.mesh
        starts = 12 * np.arange(len(values) + 1)
        return csr_array((values.ravel(), node_dofs(mesh.beams).ravel(), starts), (len(values), mesh.dofs))

    def _span_sums(self, weights: Array) -> csr_array:
        """(span, beam)."""
        span = self.welds.spans.span
        return csr_array((weights, (span, np.arange(len(span)))), (span.max(initial=0) + 1, len(span)))
