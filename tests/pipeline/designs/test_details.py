"""The changes of shape that a design tries."""

from types import SimpleNamespace

import numpy as np
import pytest

from hullfatigue.config.reader import load_config
from hullfatigue.designs import details
from hullfatigue.designs.base import changed
from hullfatigue.designs.openings import openings
from hullfatigue.meshes.structure.builder import whole_structure
from hullfatigue.meshes.structure.zones import Role, Zone
from hullfatigue.meshes.welds.finding import Kind, Welds
from hullfatigue.ships.any_ship import checked_hull
from support.meshes import port_half
from support.ships import BARGE, quick_data


def worth_trying(data, monkeypatch, at_joints=3.0, general=1.0):
    """If every corner, and a knuckle at every node of the flanges, had one utilisation, and far more welds another."""
    config, welds = load_config(data)[0], Welds.of(whole_structure(port_half(data))).port_half()
    corners = welds.joints.node[welds.joints.kind == Kind.CORNER]
    knuckles = np.unique(welds.mesh.beams[welds.mesh.beam_role == Role.FRAME_FLANGE])
    x, y, z = welds.mesh.nodes[np.r_[corners, knuckles]].T
    kinds = np.repeat([Kind.CORNER, Kind.KNUCKLE], [len(corners), len(knuckles)])
    sites = details.Sites(x, abs(y), z, kinds, np.full(len(x), Zone.WEB_FRAME), np.full(len(x), at_joints))
    monkeypatch.setattr(details.Sites, "of", lambda appraisal: sites)
    screened = SimpleNamespace(weld_utilisation=np.r_[sites.utilisation, np.full(50 * len(x), general)])
    found = SimpleNamespace(welds=welds)
    now = SimpleNamespace(config=config, hull=checked_hull(config), found=found, screened=screened)
    return [each._asdict() for each in details.worth_trying(now)]


def port_openings(data):
    return list(openings(whole_structure(port_half(data))))


@pytest.mark.parametrize(
    ("at_joints", "general", "shapes"),
    [
        (2.5, 1.0, {"radius"}),
        (3.75, 1.5, {"radius"}),  # the same ship, with thinner plates
        (1.9, 0.76, {"radius"}),  # and with thicker
        (2.5, 1.5, set()),
        (3.5, 1.0, {"radius", "haunch"}),
        (1.2, 0.1, set()),
    ],
)
def test_a_shape_is_tried_where_a_weld_fails_and_stands_out_from_the_rest(at_joints, general, shapes, monkeypatch):
    data = changed(quick_data(), {"design.shapes": ["radii", "haunches"], "hot_spots": []})
    assert {each["name"].split()[1] for each in worth_trying(data, monkeypatch, at_joints, general)} == shapes


def test_brackets_can_be_built_in_frames_whose_elements_are_large_beside_the_stiffeners_spacing(monkeypatch):
    data = changed(
        BARGE, {"structure.stiffener_spacing": 0.35, "structure.web_depth": 1.4, "design.shapes": ["brackets"]}
    )
    tried = worth_trying(data, monkeypatch)
    assert len(port_half(details.with_details(data, tried)).shells) > len(port_half(data).shells)


def test_frames_are_plated_across_where_they_are_narrow_and_nowhere_else_though_they_lean(monkeypatch):
    data = changed(
        quick_data(),
        {"hull.stem_rake": 45, "structure.frame_spacing": 0.7, "design.shapes": ["solid_frames"], "hot_spots": []},
    )
    tried = worth_trying(data, monkeypatch)
    before, after = port_openings(data), port_openings(details.with_details(data, tried))
    assert any(len(each["plating"]) > 1 for each in tried)
    assert not any(each.narrow_part(details.SMALL_OPENING).height > 1e-6 for each in after)
    assert len(after) == sum(np.ptp(each.edge[:, 1]) > details.SMALL_OPENING for each in before) < len(before)


@pytest.mark.parametrize(("half_breadth", "plated_at"), [(2, [-9, -6, 3, 6]), (None, [])])
def test_a_soft_end_has_solid_frames_under_it_unless_it_stands_on_the_side(half_breadth, plated_at, monkeypatch):
    house = {"name": "house", "x": [-6, 3], "top": 5, "half_breadth": half_breadth}
    keys = {"superstructure": [house], "decks": [{"name": "tween", "z": 0}], "web_depth": 0.5}
    data = changed(BARGE, {f"structure.{key}": value for key, value in keys.items()})
    tried = worth_trying(changed(data, {"design.shapes": ["soft_ends", "solid_frames"]}), monkeypatch)
    tried = [each for each in tried if each["values"]]
    block = load_config(details.with_details(data, tried))[0].structure.superstructure[0]
    entries = [entry for each in tried for entry in each["plating"]]
    assert (block.soft_end_aft, block.soft_end_fore) == (3, 3)
    assert sorted(round(entry["x"][0]) for entry in entries) == plated_at
    assert all(entry["z"][0] > -0.1 for entry in entries)
