import numpy as np

from hullfatigue.config.reader import load_config
from hullfatigue.fem.solver import rigid_modes
from hullfatigue.loads.influences import stress_readouts
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.ships.structural_model import structural_model
from support.ships import QUICK


def test_a_rigid_turn_gives_no_stress_at_a_hot_spot_in_a_sub_model():
    config = load_config(QUICK, {"hot_spots.0.sub_model": True})[0]
    built = structural_model(checked_hull(config), config.structure, config.hot_spots[:1])
    rows = stress_readouts(built.model, built.hot_spots).of_displacement
    assert abs(rows).max() > 1e3 and abs(rows @ rigid_modes(built.model.mesh.nodes, np.zeros(3))).max() < 1e-3
