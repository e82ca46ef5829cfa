"""The steps in thickness between neighbouring plates."""

from dataclasses import replace

import numpy as np
import pytest

from hullfatigue.fem.material import Material
from hullfatigue.meshes.geometry import grid_faces
from hullfatigue.meshes.structure.assembly import merge_meshes, plates
from hullfatigue.meshes.welds.plating import Plating
from hullfatigue.sizing import stock
from hullfatigue.sizing.parts import THICKNESS, Part, Sizes
from hullfatigue.sizing.rule_limits import step_limits


@pytest.mark.parametrize(("is_all_inserts", "thicker", "highest"), [(False, 1, 20 / 16), (True, 2, 36 / 48)])
def test_an_insert_counts_as_its_plate_unless_that_is_all_inserts(is_all_inserts, thicker, highest):
    """A strip of 10 mm, an insert of 36 mm, and the plate of 20 mm that holds the insert."""
    faces = grid_faces(np.stack(np.meshgrid([0.0, 1, 2, 3], [0.0, 1], [0.0], indexing="ij"), axis=-1)[:, :, 0])
    mesh = merge_meshes([replace(plates(faces, 0), thickness=np.array([0.010, 0.036, 0.020]))])
    plate = Part("", THICKNESS, stock.plates([10, 20, 36]))
    parts = [plate, replace(plate, is_all_inserts=is_all_inserts), replace(plate, parent=1)]
    sizes = Sizes(parts, np.array([0, 2, 1]), mesh, Material(206e9, 0.3, 7850))
    limits = step_limits(Plating.of(mesh), sizes, 1.6, 3)
    rates = limits.rates.toarray()[limits.utilisation.argmax()]
    assert limits.utilisation.max() == pytest.approx(highest)
    assert (rates[0], rates[thicker], abs(rates).sum()) == (-1, 1, 2)
