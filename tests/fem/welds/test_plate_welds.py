"""The nominal stress along the plating's welds, against the theory of plates."""

import numpy as np
import pytest

from hullfatigue.fem.welds.plate_welds import plate_influences
from hullfatigue.fem.welds.readings import Method
from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.welds.finding import Welds
from support.grillages import PLATING, STEEL, Grillage, stresses

STIFF = Profile(1.0, 0.02, 0.3, 0.03)  # so that the panels' edges are held
ERRS_HIGH = pytest.mark.xfail(reason="8 to 16 % high", raises=AssertionError, strict=True)


def on_lower_face(grillage, axis, **loads):
    """The largest stress along an axis, across a weld of the plating."""
    mesh = grillage.mesh
    found = plate_influences(Welds.of(mesh), STEEL)
    read = found.readings
    chosen = (mesh.zone[read.shell] == PLATING) & (np.abs(read.direction[:, axis]) > 0.9) & (read.face[:, 2] < -0.9)
    return stresses(found, *grillage.solved(mesh, **loads))[chosen].max()


@pytest.mark.parametrize(("along", "across"), [(1, 1), (3, 1), (7, 3), (15, 5), (33, 11)])
def test_a_long_panel_has_the_clamped_plates_stresses_on_any_mesh(along, across):
    grillage = Grillage(STIFF, span=2.4, along=along, across=across, spans=2, bays=2)
    per_coefficient = 6 * 0.1 * (800 / 15) ** 2
    assert on_lower_face(grillage, 1, pressure=1e5) == pytest.approx(per_coefficient / 12, rel=0.08)


@pytest.mark.parametrize(
    ("along", "across"),
    [(1, 1), (3, 1), (33, 11), pytest.param(7, 3, marks=ERRS_HIGH), pytest.param(15, 5, marks=ERRS_HIGH)],
)
def test_its_short_edge_has_them_too(along, across):
    grillage = Grillage(STIFF, span=2.4, along=along, across=across, spans=2, bays=2)
    assert on_lower_face(grillage, 0, pressure=1e5) == pytest.approx(0.0571 * 6 * 0.1 * (800 / 15) ** 2, rel=0.08)


@pytest.mark.parametrize("span", [0.8, 1.12])
def test_the_table_of_edge_moments_is_what_a_fine_mesh_gives(span):
    coarse, fine = (Grillage(STIFF, span=span, along=n, across=n, spans=2, bays=2) for n in (1, 21))
    for axis in (0, 1):
        expected = on_lower_face(fine, axis, pressure=1e5)
        assert on_lower_face(coarse, axis, pressure=1e5) == pytest.approx(expected, rel=0.05)


def test_a_stretch_is_read_across_the_frames_and_along_the_longitudinals():
    grillage = Grillage()
    mesh = grillage.mesh
    found = plate_influences(Welds.of(mesh), STEEL)
    solved = grillage.solved(mesh, moved=lambda nodes: np.outer(nodes[:, 0], np.eye(6)[0]) * 91e6 / 206e9)
    read, stress = found.readings, stresses(found, *solved)
    along_ship = (mesh.zone[read.shell] == PLATING) & (np.abs(read.direction[:, 0]) > 0.9)
    assert stress[along_ship] == pytest.approx(100, rel=1e-6)  # E / (1 − ν²), since the edges are held
    assert set(read.method[along_ship]) == {Method.PAST_ATTACHMENT, Method.INTO_JOINT, Method.ALONG_WELD}
    ends_on_frame = np.isin(read.point[along_ship & (read.method == Method.INTO_JOINT), 0], [0, 12])
    assert ends_on_frame.all()
