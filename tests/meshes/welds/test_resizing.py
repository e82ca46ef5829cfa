import numpy as np
import pytest

from hullfatigue.config.reader import load_config
from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.welds.resizing import member_sizes, resized
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.ships.structural_model import structural_model
from support.ships import BARGE

TEE = {"height": 160, "thickness": 7, "flange": {"width": 60, "thickness": 10}}


def mesh_with(overrides):
    config = load_config(BARGE, overrides)[0]
    return structural_model(checked_hull(config), config.structure, ()).model.mesh


@pytest.mark.parametrize(
    ("overrides", "size"),
    [
        ({"structure.thickness.deck": 14}, 0.014),
        ({"structure.stiffeners.default": TEE}, Profile(0.16, 0.007, 0.06, 0.01)),
        ({"structure.frame_flange": {"width": 120, "thickness": 12}}, Profile(0, 0, 0.12, 0.012)),
    ],
)
def test_a_resized_mesh_is_that_which_its_config_builds(overrides, size):
    before, built = mesh_with({}), mesh_with(overrides)
    found = resized(before, np.flatnonzero(member_sizes(before) != member_sizes(built)), size)
    assert found.thickness == pytest.approx(built.thickness)
    assert found.beam_section == pytest.approx(built.beam_section, rel=1e-9, abs=1e-15)
