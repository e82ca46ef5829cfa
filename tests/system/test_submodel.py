"""Sub-models against theory, and against models that are all shells and refined in place."""

from dataclasses import replace

import numpy as np
import pytest

from hullfatigue.fem.assembly import stiffness_matrix
from hullfatigue.fem.material import Material
from hullfatigue.fem.point_stress import sampled_stress
from hullfatigue.fem.readout import hot_spot_readout
from hullfatigue.fem.solver import Supported, rigid_modes
from hullfatigue.fem.welds.joint_rates import RegionLoads, joint_rates
from hullfatigue.fem.welds.readings import Method
from hullfatigue.fem.welds.submodel import SubModel
from hullfatigue.loads.weld_stress import PlacedJoint
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.details.picking import beam_ends_near
from hullfatigue.meshes.details.refine import node_at, refined
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.structure.assembly import bars, merge_meshes
from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.welds.regions import Regions, Rounding
from support import specimens
from support.grillages import FRAME, PLATING, STEEL, Grillage
from support.shells import at, dofs, edge_load, surface

X, Y, Z = np.eye(3)
SMALL = Grillage(Profile(0.1, 0.008, 0.04, 0.01), span=1.2, spacing=0.4, plate=0.008, spans=2, bays=6)


def placed(mesh, point, roundings=(), material=STEEL):
    region, placement = Regions(mesh, roundings).around(node_at(mesh, np.array(point, float)))
    model = SubModel.of(region, material)
    return model, PlacedJoint(0, model.influences(), placement)


def pulled(mesh, end, force):
    """Held at x = 0 in that direction alone, and at one node against rigid motion."""
    start = at(mesh, 0, 0)
    held = np.union1d(dofs(start, (0, 2, 4)), dofs(np.arange(len(start)) == start.argmax()))
    held = np.union1d(held, dofs(at(mesh, 0, end), (2, 4)))
    loads = edge_load(mesh, at(mesh, 0, end) & at(mesh, 2, 0), 1, [force, 0, 0]).reshape(-1, 1)
    return Supported(stiffness_matrix(mesh, STEEL), held).solve(loads)


def no_pressure(mesh):
    return np.zeros((len(mesh.shells), 1))


@pytest.fixture(scope="module")
def crossing():
    return SMALL.mesh, *placed(SMALL.mesh, [1.2, 1.2, 0])


def test_the_mesh_is_t_by_t_for_ten_elements_and_no_beam_comes_near(crossing):
    mesh = crossing[1].fine.mesh
    for direction in (X, -X, Y, -Y):
        on_line = np.isclose(np.linalg.norm(mesh.nodes, axis=1), mesh.nodes @ direction)
        assert np.sort(mesh.nodes[on_line] @ direction)[:11] == pytest.approx(0.008 * np.arange(11), abs=1e-6)
    assert np.linalg.norm(mesh.nodes[mesh.beams], axis=2).min() > 0.15


def test_in_place_a_beam_that_bears_on_the_plate_that_is_read_is_warned_of():
    point = np.array([1.2, 1.2, 0])
    assert beam_ends_near(SMALL.mesh, HotSpot(point, Z, FRAME, 0.012))
    assert not beam_ends_near(SMALL.mesh, HotSpot(point, X, PLATING, 0.008))


def test_rigid_motion_gives_no_stress(crossing):
    mesh, _, joint = crossing
    motions = 1e-3 * rigid_modes(mesh.nodes, np.zeros(3))
    assert np.abs(joint.stress(motions, np.zeros((len(mesh.shells), 6)))).max() < 0.02


def test_a_uniform_stress_passes_through_the_strips_and_their_ties():
    """With no Poisson's ratio, since the frame would keep the web from contracting."""
    mesh = SMALL.mesh
    _, joint = placed(mesh, [1.2, 1.2, 0], material=Material(200e9, 0.0))
    stretch = np.outer(mesh.nodes[:, 0], np.eye(6)[0]).reshape(-1, 1) * 100e6 / 200e9
    stress, read = joint.stress(stretch, no_pressure(mesh))[:, 0], joint.readings
    along = (np.abs(read.direction[:, 0]) > 0.99) & (np.abs(read.face[:, 2]) > 0.99)
    assert along.sum() >= 4
    assert stress[along] == pytest.approx(100, rel=0.01)


def test_the_adjoint_readings_are_those_of_a_direct_solve(crossing):
    mesh, model, joint = crossing
    random = np.random.default_rng(0)
    loads = 1e-5 * random.normal(size=(mesh.dofs, 1)), 1e4 * random.normal(size=(len(mesh.shells), 1))
    spot = HotSpot(np.zeros(3), X, 0, 0.008, Z)
    direct = hot_spot_readout(model.fine.mesh, STEEL, spot)[0, 0] @ model.displacements(
        *joint.placement.of_ship(*loads)
    )
    read = joint.readings
    (row,) = np.flatnonzero((read.direction @ X > 0.99) & (read.face @ Z > 0.99))
    assert joint.stress(*loads)[row] == pytest.approx(direct / 1e6, rel=1e-6)


@pytest.mark.parametrize("zone", [PLATING, FRAME])
def test_a_joints_rates_agree_with_finite_differences_on_its_own_mesh(crossing, zone):
    (mesh, model, joint), count = crossing, len(crossing[2].readings)
    loads = joint.placement.of_ship(*SMALL.solved(mesh, pressure=1e5))
    growth, fine = np.full((len(joint.placement.beams), 4), 0.5), model.fine.mesh
    rates = joint_rates(model, np.arange(count), RegionLoads(*(each.repeat(count, axis=1) for each in loads)), growth)
    (shells,) = np.nonzero(mesh.zone[joint.placement.shells] == zone)

    def stress(ratio):
        thicker = replace(fine, thickness=fine.thickness * np.where(np.isin(fine.shell_id - 1, shells), ratio, 1))
        displacements = replace(model, fine=replace(model.fine, mesh=thicker)).displacements(*loads)
        return sampled_stress(thicker, STEEL, model.samples, count) @ displacements[:, 0] / 1e6

    expected = (stress(1.02) - stress(1 / 1.02)) / (2 * np.log(1.02))
    assert rates[:, shells].sum(axis=1) == pytest.approx(expected, abs=0.02 * np.abs(expected).max())


def test_a_sub_model_takes_its_own_pressure():
    """Midway between two longitudinals, the coarse mesh has no bending at all."""
    grillage = Grillage(Profile(1.0, 0.02, 0.3, 0.03), span=2.4, across=2, spans=2, bays=4)
    mesh = grillage.mesh
    _, joint = placed(mesh, [2.4, 1.2, 0])
    read, stress = joint.readings, joint.stress(*grillage.solved(mesh, pressure=1e5))[:, 0]
    outer_face = (np.abs(read.direction[:, 0]) > 0.99) & (read.face @ Z < -0.99)
    assert outer_face.any()
    assert stress[outer_face] == pytest.approx(6 * 0.0571 * 0.1 * (800 / 15) ** 2, rel=0.1)
    assert set(mesh.zone[read.shell]) == {PLATING, FRAME}


@pytest.mark.parametrize("name", ["gusset", "cruciform"])
def test_a_specimen_has_the_stress_of_a_refinement_in_place(name):
    specimen = getattr(specimens, name)()
    found = specimens.sub_model_factors(specimen)
    extrapolated = found.get(Method.EXTRAPOLATED) or found[Method.EXTRAPOLATED_AT_CRUCIFORM]
    assert extrapolated == pytest.approx(specimens.extrapolated_factor(specimen), rel=0.05)


def test_a_beam_that_ends_on_a_plate_has_the_stress_of_a_flat_bar_made_of_shells():
    xs, bar = np.linspace(0, 4, 21), Profile(0.094, 0.012)
    plate = surface(lambda x, y: (x, y, 0), xs, np.linspace(-0.4, 0.4, 5), 0.012, PLATING)
    ends = np.stack([np.outer(xs[:10], X), np.outer(xs[1:11], X)], axis=1)
    as_beam = merge_meshes([plate, bars(ends, Z, bar.properties(0.012))])
    as_shells = merge_meshes([plate, surface(lambda x, z: (x, 0, z), xs[:11], [0, 0.05, 0.1], 0.012 * 0.94)])
    spot = HotSpot(2 * X, X, PLATING, 0.012, Z)
    fine = refined(as_shells, [spot])
    expected = hot_spot_readout(fine, STEEL, spot)[0, 0] @ pulled(fine, 4, 1e6) / 1e6

    _, joint = placed(as_beam, 2 * X)
    (row,) = np.flatnonzero((joint.readings.direction @ X > 0.99) & (joint.readings.face @ Z > 0.99))
    assert joint.stress(pulled(as_beam, 4, 1e6), no_pressure(as_beam))[row] == pytest.approx(expected, rel=0.05)


def test_a_round_hole_has_kirschs_factor_on_its_edge():
    def point(radius, angle):
        to_square = 1 / np.maximum(np.abs(np.cos(angle)), np.abs(np.sin(angle)))
        reach = 0.3 * (4 * to_square / 0.3) ** radius
        return 4 + reach * np.cos(angle), reach * np.sin(angle), 0

    mesh = surface(point, np.linspace(0, 1, 13), np.linspace(0, 2 * np.pi, 33), 0.02)
    _, joint = placed(mesh, [4, 0.3, 0])
    stress = joint.stress(pulled(mesh, 8, 8 * 0.02 * 1e8), no_pressure(mesh))[:, 0]
    on_edge = joint.readings.method == Method.FREE_EDGE
    assert 300 < stress[on_edge].max() < 1.2 * 300  # the polygon's own corner adds a little


def test_a_radius_that_the_coarse_mesh_lacks_is_built_into_the_sub_model():
    plate = surface(lambda x, y: (x, y, 0), np.linspace(0, 8, 17), np.linspace(0, 6, 13), 0.02)
    x, y, _ = plate.corners.mean(axis=1).T
    mesh = merge_meshes([plate.take((np.abs(x - 4) > 1.5) | (np.abs(y - 3) > 1), np.empty(0, int))])
    corner, displacements = np.array([2.5, 4, 0]), pulled(mesh, 8, 1e7)
    _, rounded = placed(mesh, corner, [Rounding(corner, 0.5 * np.array([X, -Y]))])
    on_edge = rounded.readings.method == Method.FREE_EDGE
    radii = np.linalg.norm(rounded.readings.point[on_edge] - [3, 3.5, 0], axis=1)
    assert radii == pytest.approx(0.48, abs=0.005)
    sharp = placed(mesh, corner)[1].stress(displacements, no_pressure(mesh)).max()
    assert 125 < rounded.stress(displacements, no_pressure(mesh))[on_edge].max() < sharp  # 125 MPa is the net stress


def test_a_mesh_that_is_t_by_t_for_its_thickest_plate_is_cut_again_for_its_thinnest():
    steps = 0.0235 * np.arange(6)
    deck = surface(lambda x, y: (x, y, 0), np.r_[-steps[:0:-1], steps], steps, 0.0235)
    side = surface(lambda x, z: (x, 0, -z), np.r_[-steps[:0:-1], steps], steps, 0.016)
    bulkhead = surface(lambda y, z: (0, y, -z), steps, steps, 0.013)
    _, joint = placed(merge_meshes([deck, side, bulkhead]), [0, 0, 0])
    assert set((1000 * joint.readings.thickness).round(1)) == {23.5, 16, 13}


def test_a_joint_with_a_pillar_is_refused_with_its_reason():
    plate = surface(lambda x, y: (x, y, 0), range(7), range(7), 0.01)
    pillar = bars(np.array([[[3, 3, 0], [3, 3, 2.0]]]), X, np.array([0.004, 2e-5, 2e-5, 4e-5, 0.002, 0.002, 0]))
    with pytest.raises(ModelError, match="pillar"):
        placed(merge_meshes([plate, pillar]), [3, 3, 0])
