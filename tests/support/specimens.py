"""Welded specimens as coarse shell meshes, in m and N. `benchmarks/solid_joints` builds the same ones as solids.

Shells lie at the plates' mid-planes and have no welds. Every hot spot is on the top face of a level plate, in the plane
y = 0, and is stressed along x. Supports and loads are given by place, so they apply to any refinement of the mesh.
The dimensions were fixed before anything was solved. Change one, and the solids must be solved again.
"""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from hullfatigue.fem.assembly import stiffness_matrix
from hullfatigue.fem.element_loads import corner_forces
from hullfatigue.fem.material import Material
from hullfatigue.fem.readout import hot_spot_readout
from hullfatigue.fem.solver import Supported
from hullfatigue.fem.welds.readings import Method
from hullfatigue.fem.welds.submodel import SubModel
from hullfatigue.loads.weld_stress import PlacedJoint
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.details.refine import node_at, refined
from hullfatigue.meshes.geometry import Array, face_edges
from hullfatigue.meshes.structure.assembly import merge_meshes
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.welds.regions import Regions
from support.shells import dofs, surface

STEEL = Material(206e9, 0.3)
STRESS = 100e6  # Pa, nominal, of an axial load
PRESSURE = 100e3  # Pa
UX, UY, UZ, RX, RY, RZ = range(6)
ALONG, UP = np.array([1.0, 0, 0]), np.array([0, 0, 1.0])
TARGET = 0.15  # the share by which a hot-spot stress may differ from its reference
# Ka and Kb of connection 1 with an attachment of up to 150 mm, in the Korean Register's rules of 2025.
CONNECTION_1 = {("axial", "toe"): 1.28, ("pressure", "toe"): 1.40, ("axial", "heel"): 1.28, ("pressure", "heel"): 1.60}


class Part(IntEnum):
    """The zones of the meshes."""

    PLATING = 1
    WEB = 2
    FLANGE = 3
    FRAME = 4
    ATTACHMENT = 5


class Gusset:
    """A rectangular gusset on one side of a plate, at its middle."""

    plate_length, plate_width, plate = 1.2, 0.4, 0.012
    length, height, thickness = 0.2, 0.1, 0.012  # the height is from the plate's mid-plane
    leg = 0.006


class Longitudinal:
    """A tee that passes through a frame. A flat bar runs from its flange to the frame's top, on the side of +x."""

    span, spacing, plate = 3.0, 0.8, 0.015
    profile = Profile(0.3, 0.012, 0.15, 0.015)
    flange_level = plate / 2 + profile.height + profile.flange_thickness / 2
    frame_height, frame = 0.9, 0.012
    slot_width, slot_bottom, slot_top = 0.25, 0.2, 0.39  # the frame is welded to the web below the slot
    bar_length, bar = 0.15, 0.012  # the length is from the frame's mid-plane
    leg = 0.006


class Cruciform:
    """Two I-girders at a right angle, along +x and +z. Their inner flanges cross on the y axis, and run on."""

    arm, depth, width = 1.2, 0.6, 0.4  # the depth is between the flanges' mid-planes
    flange, web = 0.016, 0.012
    leg = 0.008
    force = 100e3


class Place(NamedTuple):
    """A plane, a line or a point, by the coordinates that it fixes."""

    x: float | None = None
    y: float | None = None
    z: float | None = None

    def marks(self, points: Array) -> Array:
        given = [axis for axis, value in enumerate(self) if value is not None]
        return np.isclose(points[..., given], [self[axis] for axis in given], atol=1e-7).all(axis=-1)


class Support(NamedTuple):
    place: Place
    components: tuple[int, ...]
    displacement: float = 0.0


class EndForce(NamedTuple):
    """Spread evenly over the area of an end's cross-section."""

    place: Place
    force: Array  # (3,)


@dataclass(frozen=True, eq=False)
class Specimen:
    mesh: FEMesh  # coarse
    spot: HotSpot
    nominal: float  # Pa
    leg: float  # of the fillet
    supports: tuple[Support, ...]
    end_forces: tuple[EndForce, ...] = ()
    pressure: float = 0.0  # Pa, downwards on the plating

    def held(self, mesh: FEMesh) -> Array:
        """The numbers of the held dofs."""
        return np.unique(np.concatenate([dofs(s.place.marks(mesh.nodes), s.components) for s in self.supports]))

    def imposed(self, mesh: FEMesh) -> Array:
        """Displacements (dofs,) of the supports."""
        imposed = np.zeros(mesh.dofs)
        for place, components, displacement in self.supports:
            imposed[dofs(place.marks(mesh.nodes), components)] += displacement
        return imposed

    def pressures(self, mesh: FEMesh) -> Array:
        """On each shell, against its normal. The plating's normals point up."""
        return np.where(mesh.zone == Part.PLATING, self.pressure, 0.0)

    def edge_forces(self, mesh: FEMesh) -> Array:
        """Nodal loads (node, 6) of the end forces."""
        loads, edges = np.zeros((len(mesh.nodes), 6)), face_edges(mesh.shells)
        sections = np.linalg.norm(np.diff(mesh.nodes[edges], axis=2)[:, :, 0], axis=2) * mesh.thickness[:, None]
        for place, force in self.end_forces:
            loaded = place.marks(mesh.nodes[edges]).all(axis=2)
            shares = np.bincount(edges[loaded].ravel(), sections[loaded].repeat(2), len(mesh.nodes))
            loads[:, :3] += np.outer(shares / shares.sum(), force)
        return loads

    def loads(self, mesh: FEMesh) -> Array:
        """Nodal loads (node, 6) of the end forces and the pressure."""
        loads = self.edge_forces(mesh)
        tractions = -self.pressures(mesh)[:, None, None] * np.tile(UP, (4, 1))
        np.add.at(loads[:, :3], mesh.shells, corner_forces(mesh.corners, tractions))
        return loads

    def displacements(self, mesh: FEMesh) -> Array:
        """(dofs,)"""
        stiffness, imposed = stiffness_matrix(mesh, STEEL), self.imposed(mesh)
        loads = self.loads(mesh).ravel() - stiffness @ imposed
        return imposed + Supported(stiffness, self.held(mesh)).solve(loads[:, None])[:, 0]


def _at_x(x, ys, zs, thickness, zone):
    return surface(lambda y, z: (x, y, z), ys, zs, thickness, zone)


def _at_y(xs, zs, thickness, zone):
    return surface(lambda x, z: (x, 0, z), xs, zs, thickness, zone)


def _at_z(z, xs, ys, thickness, zone):
    return surface(lambda x, y: (x, y, z), xs, ys, thickness, zone)


def _both_sides(*distances):
    return np.unique(np.outer([-1, 1], distances))


def gusset() -> Specimen:
    """In tension, with the plate's ends simply supported. The hot spot is on the plate, at the gusset's end."""
    size = Gusset
    toe, end = size.length / 2, size.plate_length / 2
    xs, ys = _both_sides(toe, (toe + end) / 2, end), _both_sides(0, size.plate_width / 2)
    mesh = merge_meshes([
        _at_z(0, xs, ys, size.plate, Part.PLATING),
        _at_y([-toe, toe], [0, size.height], size.thickness, Part.ATTACHMENT),
    ])  # fmt: skip
    pull = STRESS * size.plate_width * size.plate * ALONG
    return Specimen(
        mesh,
        HotSpot(toe * ALONG, ALONG, Part.PLATING, size.plate, UP),
        STRESS,
        size.leg,
        supports=(
            Support(Place(x=-end), (UZ,)),
            Support(Place(x=end), (UZ,)),
            Support(Place(-end, 0, 0), (UX, UY)),
            Support(Place(end, 0, 0), (UY,)),
        ),
        end_forces=(EndForce(Place(x=-end), -pull), EndForce(Place(x=end), pull)),
    )


def _frame(x, ys, zs, slotted):
    size = Longitudinal
    frame = _at_x(x, ys, zs, size.frame, Part.FRAME)
    _, y, z = frame.corners.mean(axis=1).T
    in_slot = slotted & (np.abs(y) < size.slot_width / 2) & (size.slot_bottom < z) & (z < size.slot_top)
    bar = _at_y([x, x + size.bar_length], zs[zs >= size.flange_level], size.bar, Part.ATTACHMENT)
    return merge_meshes([frame.take(~in_slot, np.empty(0, int)), bar])


def _longitudinal(end, frames, slotted):
    """From x = -end to end, with a frame and its flat bar at each of some x."""
    size, tee = Longitudinal, Longitudinal.profile
    in_span = [0, size.bar_length, *np.arange(1, 9) * size.span / 8]
    xs = np.unique(np.add.outer(np.arange(-2, 2) * size.span, in_span).round(9))
    xs = xs[np.abs(xs) <= end]
    ys = _both_sides(0, (size.slot_width if slotted else tee.flange_width) / 2, size.spacing / 2)
    zs = np.array([0, size.slot_bottom, size.flange_level, *np.linspace(size.slot_top, size.frame_height, 3)])
    return merge_meshes([
        _at_z(0, xs, ys, size.plate, Part.PLATING),
        _at_y(xs, zs[:3], tee.web_thickness, Part.WEB),
        _at_z(size.flange_level, xs, _both_sides(0, tee.flange_width / 2), tee.flange_thickness, Part.FLANGE),
        *(_frame(x, ys, zs, slotted) for x in frames),
    ])  # fmt: skip


def _bending_stress(x):
    """The class rules' nominal stress under the pressure, at x from a frame, with their effective breadth."""
    size = Longitudinal
    slenderness = size.span / size.spacing * (1 - 1 / np.sqrt(3))
    breadth = size.spacing * min(1, 1.04 / (1 + 3 / slenderness**1.35))
    moment = PRESSURE * size.spacing * (size.span**2 - 6 * x * size.span + 6 * x**2) / 12
    return float(moment / size.profile.with_plate(size.plate, breadth).modulus)


def _flat_bar_end(mesh, load, point, supports):
    """With the frames' tops held, as at mid-depth of a double skin, and with any pressure."""
    size = Longitudinal
    x, direction = {"toe": (size.bar_length, ALONG), "heel": (0.0, -ALONG)}[point]
    nominal, pressure = {"axial": (STRESS, 0.0), "pressure": (_bending_stress(x), PRESSURE)}[load]
    spot = HotSpot(np.array([x, 0, size.flange_level]), direction, Part.FLANGE, size.profile.flange_thickness, UP)
    top = Support(Place(z=size.frame_height), (UZ, RX, RY))
    return Specimen(mesh, spot, nominal, size.leg, (top, *supports), pressure=pressure)


_CUTS = tuple(Support(Place(y=y), (UY, RX, RZ)) for y in _both_sides(Longitudinal.spacing / 2))


def stiffener_end(load: str, point: str = "toe", slotted: bool = True) -> Specimen:
    """One frame, from mid-span to mid-span. The load is "axial" or "pressure", and the point "toe" or "heel".

    Under pressure, every cut is a plane of symmetry. Under the axial force, the sides and the loaded end are free.
    """
    size, end = Longitudinal, Longitudinal.span / 2
    mesh = _longitudinal(end, [0.0], slotted)
    first, last = (Support(Place(x=x), (UX, RY, RZ)) for x in (-end, end))
    if load == "pressure":
        return _flat_bar_end(mesh, load, point, (first, last, *_CUTS))
    pull = STRESS * (size.profile.area + size.spacing * size.plate) * ALONG
    specimen = _flat_bar_end(mesh, load, point, (first, Support(Place(-end, 0, 0), (UY,))))
    return replace(specimen, end_forces=(EndForce(last.place, pull),))


def rule_connection(load: str, point: str, slotted: bool = True) -> Specimen:
    """The class rules' model for Ka ("axial") and Kb ("pressure"), at their points A ("toe") and B ("heel").

    It has four frame spaces, fixed ends and symmetry on the cuts. The axial load is a displacement of one end.
    """
    span = Longitudinal.span
    ends = [Support(Place(x=x), (UX, UZ, RX, RY, RZ)) for x in (-2 * span, 2 * span)]
    stretch = 4 * span * STRESS / STEEL.youngs_modulus if load == "axial" else 0.0
    supports = (*ends, *_CUTS, Support(Place(x=2 * span), (UX,), stretch))
    return _flat_bar_end(_longitudinal(2 * span, [-span, 0.0, span], slotted), load, point, supports)


def cruciform() -> Specimen:
    """The upright arm is clamped at its top, and a force on the level arm's tip opens the corner.

    The hot spot is on the level arm's inner flange, over the web. The nominal stress is M / Z at the corner.
    """
    size = Cruciform
    along, ys = np.linspace(-size.depth, size.arm, 7), _both_sides(0, size.width / 2)
    behind, beyond = along[:3], along[2:]
    mesh = merge_meshes([
        *(_at_z(z, along, ys, size.flange, Part.FLANGE) for z in (0, -size.depth)),
        *(_at_x(x, ys, along, size.flange, Part.FRAME) for x in (0, -size.depth)),
        _at_y(along, behind, size.web, Part.WEB),
        _at_y(behind, beyond, size.web, Part.WEB),
    ])  # fmt: skip
    outer, inner = size.depth + size.flange, size.depth - size.flange
    modulus = (size.width * outer**3 - (size.width - size.web) * inner**3) / (6 * outer)
    return Specimen(
        mesh,
        HotSpot(np.zeros(3), ALONG, Part.FLANGE, size.flange, UP),
        size.force * size.arm / modulus,
        size.leg,
        supports=(Support(Place(z=size.arm), tuple(range(6))),),
        end_forces=(EndForce(Place(x=size.arm), -size.force * UP),),
    )


def extrapolated_factor(specimen: Specimen) -> float:
    """Our hot-spot stress on a t × t refinement, over the nominal stress."""
    mesh = refined(specimen.mesh, [specimen.spot])
    top_normal = hot_spot_readout(mesh, STEEL, specimen.spot)[0, 0]
    return float(top_normal @ specimen.displacements(mesh)) / specimen.nominal


def sub_model_factors(specimen: Specimen) -> dict[Method, float]:
    """By each method that a sub-model has at the hot spot, driven by the coarse mesh, over the nominal stress."""
    mesh, spot = specimen.mesh, specimen.spot
    region, placement = Regions(mesh).around(node_at(mesh, spot.point))
    joint = PlacedJoint(0, SubModel.of(region, STEEL, specimen.leg / spot.thickness).influences(), placement)
    stress = joint.stress(specimen.displacements(mesh)[:, None], specimen.pressures(mesh)[:, None])[:, 0]
    read = joint.readings
    (rows,) = np.nonzero((read.direction @ spot.direction > 0.99) & (read.face @ UP > 0.99))
    return {Method(read.method[row]): float(1e6 * stress[row] / specimen.nominal) for row in rows}


def web_stiffened_factor(specimen: Specimen) -> float:
    """By the rule for a web-stiffened cruciform joint, with the specimen's own fillet."""
    return sub_model_factors(specimen)[Method.CRUCIFORM]
