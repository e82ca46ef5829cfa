"""The warning of a false pressure at a stern, on a slender monohull in beam seas."""

import numpy as np
import pytest

from hullfatigue.hydro.modes import rigid_body_modes
from hullfatigue.hydro.motions import ORIGIN
from hullfatigue.hydro.sweep import FlowSolver, Method
from hullfatigue.hydro.validity import stern_warnings
from hullfatigue.hydro.waves import Waves
from hullfatigue.meshes.hulls.forms import Hull, HullForm, Ship
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.ships.parametric import ParametricHull


@pytest.mark.parametrize(("transom", "speed", "is_false"), [(0, 10.0, True), (0.5, 10.0, False), (0, 2.5, False)])
def test_a_pointed_stern_at_speed_gets_a_warning_of_its_false_pressure(transom, speed, is_false):
    ship = Ship(Hull(HullForm(40, 3, 2, 0.5, 0.75, transom)), 2.0)
    panels = ParametricHull(ship, panel_size=1.3).panels(Waterline())
    solver = FlowSolver(panels, rigid_body_modes(panels, ORIGIN), 1025.0, Method())
    pressures = solver.pressures(Waves.grid(np.array([1.2, 1.8]), np.array([90.0]), speed))
    assert ["pointed stern at x = -20.0 m" in each for each in stern_warnings(pressures)] == [True] * is_false
