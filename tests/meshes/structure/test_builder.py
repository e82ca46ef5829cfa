from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hullfatigue.meshes import geometry
from hullfatigue.meshes.details.joints import HATCH_CORNER, JOINTS, hot_spot
from hullfatigue.meshes.details.refine import node_at, refined
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.mass.masses import nodal_volumes, spread_item
from hullfatigue.meshes.structure.arrangement import Arrangement
from hullfatigue.meshes.structure.assembly import merge_meshes, subdivided
from hullfatigue.meshes.structure.builder import port_structure
from hullfatigue.meshes.structure.layout import stations
from hullfatigue.meshes.structure.zones import Role, Zone
from support.meshes import assert_conforming
from support.ships import SCANTLINGS, trimaran


@settings(max_examples=8)
@given(
    st.sampled_from([-1.0, 0.0, 1.0]),
    st.floats(-12, 6),
    st.floats(4.5, 8),
    st.sampled_from([0.0, 1.5]),
    st.sampled_from([0.0, 0.7]),
)
def test_any_trimaran_conforms_and_keeps_its_steel_when_refined(skew, stagger, clearance, setback, transom):
    ship = trimaran(skew, stagger, clearance, setback, transom=transom)
    coarse = port_structure(ship, SCANTLINGS)
    joints = ("cross_deck_front_at_wet_deck", "wet_deck_at_side_hull")
    half = refined(coarse, [hot_spot(coarse, ship, SCANTLINGS, joint, None, None) for joint in joints])
    assert_conforming(merge_meshes([half, half.mirrored()]))
    assert nodal_volumes(half).sum() == pytest.approx(nodal_volumes(coarse).sum(), rel=1e-5)


def test_halved_monohull_conforms_and_its_skin_faces_the_sea():
    ship = Ship(trimaran().main, 3.0)
    coarse = port_structure(ship, replace(SCANTLINGS, arrangement=Arrangement.two_decks(ship)))
    half = subdivided(coarse)
    mesh = merge_meshes([half, half.mirrored()])
    assert_conforming(mesh)
    assert len(half.shells) == 4 * len(coarse.shells)
    triangles = geometry.fan(mesh.corners[mesh.skin])
    wet, _ = geometry.clip_triangles(triangles, -triangles[..., 2])
    volumes = (geometry.triangle_area_vectors(wet) * wet.mean(axis=1)).sum(axis=0)
    assert volumes == pytest.approx(np.full(3, 0.52 * 45 * 4.6 * 2), rel=0.002)


@pytest.mark.parametrize(
    ("joint", "plate"), [(joint, plate) for joint in JOINTS if joint != HATCH_CORNER for plate in JOINTS[joint]]
)
def test_each_joint_gets_a_square_patch_of_its_plates_thickness(joint, plate):
    ship = trimaran(stagger=-7.3)
    coarse = port_structure(ship, SCANTLINGS)
    spot = hot_spot(coarse, ship, SCANTLINGS, joint, plate, None)
    mesh = refined(coarse, [spot])
    near = np.linalg.norm(mesh.corners.mean(axis=1) - mesh.nodes[node_at(mesh, spot.point)], axis=1)
    patch = mesh.corners[near < 4 * spot.thickness]
    assert len(patch) >= 4 * 12
    assert np.linalg.norm(patch - np.roll(patch, 1, axis=1), axis=2) == pytest.approx(spot.thickness, rel=0.03)


def test_hot_spots_follow_the_side_hull():
    points = [
        hot_spot(port_structure(ship, SCANTLINGS), ship, SCANTLINGS, "wet_deck_at_side_hull", None, None).point
        for ship in (trimaran(), trimaran(stagger=-5, clearance=6.5))
    ]
    assert points[1] - points[0] == pytest.approx([3, 1, 0])


@given(st.tuples(*[st.floats(-0.6, 0.6)] * 3))
def test_an_item_keeps_its_centre_and_stays_in_its_box(centre):
    nodes = np.random.default_rng(1).uniform(-1, 1, (600, 3))
    shares = spread_item(nodes, np.exp(2 * nodes[:, 0]), np.array(centre), np.ones(3))
    assert shares.min() >= 0
    assert shares.sum() == pytest.approx(1)
    assert shares @ nodes == pytest.approx(centre, abs=1e-6)
    assert np.abs(nodes[shares > 0] - centre).max() < 0.5001


@pytest.mark.parametrize("transom", [0.0, 0.7])
def test_a_narrowing_decks_longitudinals_stay_straight_and_end_on_frames(transom):
    ship = Ship(trimaran(transom=transom).main, 3.0)
    scantlings = replace(SCANTLINGS, arrangement=Arrangement.two_decks(ship), ends_on_frames=True)
    half, frames = port_structure(ship, scantlings), stations(ship, ship.main, scantlings).frames
    ends = half.nodes[half.beams[(half.beam_zone == Zone.DECK) & (half.beam_role == Role.STIFFENER)]]
    is_straight = np.ptp(ends[..., 1], axis=1) < 1e-9
    lines = np.unique(ends[is_straight, 0, 1].round(6))
    assert len(lines) >= 2
    for y in lines:
        x = ends[is_straight & np.isclose(ends[:, 0, 1], y), :, 0]
        for end in (x.min(), x.max()):
            assert np.abs(frames - end).min() < 1e-6 or np.isclose(end, ship.main.ends[0])
            at_end = np.isclose(ends[..., :2], [end, y]).all(axis=2).any(axis=1)
            assert at_end.sum() == 1
