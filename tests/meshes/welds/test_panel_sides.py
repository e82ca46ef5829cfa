import numpy as np
import pytest

from hullfatigue.fem.elements.shell import local_axes
from hullfatigue.meshes.geometry import grid_faces
from hullfatigue.meshes.structure.assembly import merge_meshes, plates
from hullfatigue.meshes.welds.panel_sides import panel_sides
from hullfatigue.meshes.welds.plating import Plating


def sides(step, keep=lambda x, y: True):
    """Of a plate 6 × 2.4 m, or of a part of it."""
    faces = grid_faces(
        np.stack(np.meshgrid(np.arange(0, 6.01, step), np.arange(0, 2.41, step), [0]), axis=-1).squeeze()
    )
    x, y, _ = faces.mean(axis=1).T
    mesh = merge_meshes([plates(faces[np.broadcast_to(keep(x, y), len(x))], 0.01)])
    return np.sort(panel_sides(Plating.of(mesh), local_axes(mesh.corners))), mesh.corners.mean(axis=1)


@pytest.mark.parametrize("step", [1.2, 0.6, 0.3])
def test_a_rectangle_has_its_own_sides_away_from_its_corners(step):
    found, centres = sides(step)
    assert found[abs(centres[:, 0] - 3) < 2] == pytest.approx(
        np.tile([2.4, 6], ((abs(centres[:, 0] - 3) < 2).sum(), 1))
    )


@pytest.mark.parametrize("step", [0.6, 0.3])
def test_a_ring_frame_is_a_long_panel_as_wide_as_its_web(step):
    found, _ = sides(step, lambda x, y: (abs(x - 3) > 2.4) | (abs(y - 1.2) > 0.6))
    assert found[:, 0] == pytest.approx(0.6, rel=0.05) and found[:, 1].min() > 5
