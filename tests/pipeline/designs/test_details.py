"""The changes of shape that a design tries."""

from types import SimpleNamespace

import numpy as np

from hullfatigue.config.reader import load_config
from hullfatigue.designs import details
from hullfatigue.designs.base import changed
from hullfatigue.meshes.structure.builder import whole_structure
from hullfatigue.meshes.structure.zones import Zone
from hullfatigue.meshes.welds.finding import Kind, Welds
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.ships.scantlings import parametric_structure
from support.ships import BARGE


def port_half(data):
    config = load_config(data)[0]
    return parametric_structure(config.structure, checked_hull(config).ship)[1]


def test_brackets_can_be_built_in_frames_whose_elements_are_large_beside_the_stiffeners_spacing(monkeypatch):
    data = changed(
        BARGE, {"structure.stiffener_spacing": 0.35, "structure.web_depth": 1.4, "design.shapes": ["brackets"]}
    )
    config, half = load_config(data)[0], port_half(data)
    welds = Welds.of(whole_structure(half)).port_half()
    points = welds.mesh.nodes[welds.joints.node[welds.joints.kind == Kind.KNUCKLE]]
    sites = details.Sites(*points.T, *(np.full(len(points), each) for each in (Kind.KNUCKLE, Zone.WEB_FRAME, 3.0)))
    monkeypatch.setattr(details.Sites, "of", lambda appraisal: sites)
    now = SimpleNamespace(config=config, hull=checked_hull(config), found=SimpleNamespace(welds=welds))
    tried = [each._asdict() for each in details.worth_trying(now)]
    assert len(port_half(details.with_details(data, tried)).shells) > len(half.shells)
