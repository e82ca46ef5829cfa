"""The welds that a mesh's topology gives, counted by hand."""

from collections import Counter
from dataclasses import astuple, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullfatigue.meshes.structure.assembly import bars, merge_meshes
from hullfatigue.meshes.structure.builder import port_structure, whole_structure
from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.welds.expansion import shell_expansions
from hullfatigue.meshes.welds.finding import Kind, Welds
from hullfatigue.meshes.welds.names import named_welds
from hullfatigue.meshes.welds.regions import Regions
from support import specimens
from support.grillages import Grillage
from support.shells import surface
from support.ships import SCANTLINGS, trimaran


def joints(mesh):
    found = Welds.of(mesh).joints
    return {tuple(mesh.nodes[node].round(3) + 0.0): Kind(kind) for node, kind in zip(*found, strict=True)}


@pytest.fixture(scope="module")
def ship():
    return whole_structure(port_structure(trimaran(), SCANTLINGS))


def test_a_grillage_has_two_ends_at_each_crossing_and_a_run_between_each_two_crossings():
    named = named_welds(Welds.of(Grillage().mesh))
    kinds = Counter(map(Kind, named.kind))
    assert kinds[Kind.STIFFENER_END] == 2 * 3 * 5  # three inner frames, five longitudinals
    assert kinds[Kind.PLATE] == 4 * 5 + 5 * 4
    assert kinds[Kind.MEMBER_END] + kinds[Kind.BRACKET_TOE] == 2 * 5 + 3 * 2  # at the end frames, and the frames' ends
    assert {"Fr 2 DL3 P aft", "Fr 2 DL3 P fwd", "Fr 1+1.50 plate DL1 CL", "Fr 3 plate y1.20 z0.00 P"} <= set(named.name)


def test_a_gusset_has_a_toe_at_each_end():
    assert joints(specimens.gusset().mesh) == {(-0.1, 0, 0): Kind.BRACKET_TOE, (0.1, 0, 0): Kind.BRACKET_TOE}


def test_the_corner_of_an_opening_is_a_joint_and_that_of_the_plate_is_not():
    plate = surface(lambda x, y: (x, y, 0), range(4), range(4), 0.01)
    with_opening = plate.take(np.arange(9) != 4, np.empty(0, int))
    assert joints(with_opening) == {(x, y, 0): Kind.CORNER for x in (1, 2) for y in (1, 2)}


def test_a_round_opening_has_a_rounded_edge():
    ring = surface(lambda r, a: (r * np.cos(a), r * np.sin(a), 0), [1, 1.5, 2], np.linspace(0, 2 * np.pi, 17), 0.01)
    found = joints(ring)
    assert list(found.values()) == [Kind.ROUNDED_EDGE] * 16
    assert np.linalg.norm(list(found), axis=1) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(
    ("turns", "knuckles"), [([0, 0, 25, 0, 0], 1), ([0, 25, 25, 25, 0], 0), ([0, 40, 40, 0, 0], 2)]
)
def test_a_lone_turn_of_a_plate_is_a_knuckle_and_the_facets_of_a_bilge_are_not(turns, knuckles):
    steps = np.exp(1j * np.radians(np.cumsum([0, *turns])))
    line = np.r_[0, np.cumsum(steps)]
    plate = surface(lambda x, at: (x, line.real[at], line.imag[at]), [0, 1], np.arange(len(line)), 0.01)
    assert Welds.of(plate).plating.is_junction.sum() == knuckles


@given(st.floats(0.08, 1.5), st.floats(15, 70), st.floats(0.2, 0.6), st.floats(1, 2.5), st.booleans())
def test_a_profile_is_worked_back_from_its_properties(height, slenderness, width, flange, is_flat_bar):
    web = max(height / slenderness, 0.004)
    profile = Profile(height, web, *((0, 0) if is_flat_bar else (max(width * height, 5 * web), flange * web)))
    sections = Welds.of(Grillage(profile, spans=1, bays=2).mesh).sections
    middle = np.argmax(sections.web_thickness)
    assert sections.sizes[middle] == pytest.approx(astuple(profile)[:4], rel=0.01, abs=2e-4)
    assert sections.web[middle] == pytest.approx([0, 0, 1])


def test_a_pillar_and_a_box_section_are_not_taken_for_stiffeners():
    plate = surface(lambda x, y: (x, y, 0), range(3), range(3), 0.01)
    box = np.array([0.004, 2.6e-5, 2.6e-5, 4e-5, 0.002, 0.002, 0.3])
    members = bars(np.array([[[1, 1, 0], [1, 1, 2.0]], [[0, 1, 0], [1, 1, 0]]]), np.array([0, 0.01, 1]), box)
    mesh = merge_meshes([plate, members])
    assert not Welds.of(mesh).sections.is_known.any()
    assert (1, 1, 0) in joints(mesh)


def test_a_ships_welds_have_distinct_names_and_each_has_its_mirror_image(ship):
    named = named_welds(Welds.of(ship))
    places = dict(zip(named.name, named.point * [1, -1, 1], strict=True))
    assert len(places) == len(named.name)
    images = [places[name.replace(" P", " S")] for name in named.name[named.point[:, 1] > 0.001]]
    assert np.array(images) == pytest.approx(named.point[named.point[:, 1] > 0.001])


def test_mirror_images_share_a_sub_model_however_the_mesh_is_numbered(ship):
    random = np.random.default_rng(0)
    order = random.permutation(len(ship.nodes))
    number = order.argsort()
    other = replace(ship, nodes=ship.nodes[order], shells=number[ship.shells], beams=number[ship.beams][:, ::-1])
    other = other.with_normals_reversed(random.random(len(ship.shells)) < 0.5)
    other = other.take(random.permutation(len(ship.shells)), random.permutation(len(ship.beams)))
    own, others, nodes = Regions(ship), Regions(other), Welds.of(ship).joints.node
    for node in random.choice(nodes[ship.nodes[nodes, 1] > 0.01], 20):
        image = np.linalg.norm(other.nodes - ship.nodes[node] * [1, -1, 1], axis=1).argmin()
        assert own.around(node)[0].digest == others.around(image)[0].digest


def test_a_shell_expansion_gives_each_hull_its_girth(ship):
    port, main, starboard = shell_expansions(ship)
    assert (port.y, main.y, starboard.y) == pytest.approx((5.5, 0, -5.5), abs=1e-6)
    x = ship.nodes[np.abs(ship.nodes[:, 0] - 8).argmin(), 0]
    section = np.unique(ship.corners[main.shells].reshape(-1, 3).round(9), axis=0)
    section = section[np.isclose(section[:, 0], x) & (section[:, 1] >= 0)]
    girth = np.linalg.norm(np.diff(section[np.lexsort(section.T)], axis=0), axis=1).sum()
    assert main.corners[np.isclose(main.corners[..., 0], x), 1].max() == pytest.approx(girth, rel=0.01)


def test_the_port_halfs_welds_keep_their_names_and_stand_for_the_whole_ships(ship):
    whole = Welds.of(ship)
    half = whole.port_half()
    of_whole, of_half = named_welds(whole), named_welds(half)
    assert set(of_half.name) < set(of_whole.name) and not any(" S" in name.replace(" SL", "") for name in of_half.name)
    assert np.bincount(of_half.kind, half.stands_for).tolist() == np.bincount(of_whole.kind).tolist()
    assert (whole.stands_for == 1).all()
