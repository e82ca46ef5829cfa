import numpy as np
import pytest

from hullfatigue.meshes.details.refine import node_at
from hullfatigue.meshes.geometry import grid_faces
from hullfatigue.meshes.structure.assembly import merge_meshes, plates
from hullfatigue.meshes.welds.regions import Regions


@pytest.mark.parametrize("reach", [1.3, 1.60002, 1.60006])
def test_every_node_within_the_rim_has_all_its_shells(reach):
    """The fourth node is at 1.60004 m, which a region rounds to 1.6."""
    steps = 0.40001 * np.arange(-8, 9)
    mesh = merge_meshes([plates(grid_faces(np.stack(np.meshgrid(steps, steps, [0.0]), axis=-1).squeeze()), 0.01)])
    region, _ = Regions(mesh).around(node_at(mesh, np.zeros(3)), reach)
    assert set(np.bincount(region.mesh.shells.ravel())[~region.is_rim]) == {4}
