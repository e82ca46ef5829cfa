import numpy as np
import pytest

from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.welds.resizing import member_sizes, resized
from support.meshes import mesh_of
from support.ships import BARGE

TEE = {"height": 160, "thickness": 7, "flange": {"width": 60, "thickness": 10}}


@pytest.mark.parametrize(
    ("overrides", "size"),
    [
        ({"structure.thickness.deck": 14}, 0.014),
        ({"structure.stiffeners.default": TEE}, Profile(0.16, 0.007, 0.06, 0.01)),
        ({"structure.frame_flange": {"width": 120, "thickness": 12}}, Profile(0, 0, 0.12, 0.012)),
    ],
)
def test_a_resized_mesh_is_that_which_its_config_builds(overrides, size):
    before, built = mesh_of(BARGE), mesh_of(BARGE, overrides)
    found = resized(before, np.flatnonzero(member_sizes(before) != member_sizes(built)), size)
    assert found.thickness == pytest.approx(built.thickness)
    assert found.beam_section == pytest.approx(built.beam_section, rel=1e-9, abs=1e-15)
