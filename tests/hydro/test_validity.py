"""Warnings about the speed and the damping."""

import numpy as np
import pytest

from hullfatigue.config.hull_file import HullFile
from hullfatigue.hydro import pulsating
from hullfatigue.hydro.modes import rigid_body_modes
from hullfatigue.hydro.motions import ORIGIN
from hullfatigue.hydro.sweep import FlowSolver, Method
from hullfatigue.hydro.validity import damping_warnings, speed_warnings
from hullfatigue.hydro.waves import GRAVITY, Waves
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.ships.from_file import read_hull
from support.faults import FAULTS


@pytest.mark.parametrize(
    ("froude", "multihull", "base_flow", "expected"),
    [(0.4, False, "double-body", None), (0.45, False, "double-body", "any test of a monohull"),
     (0.4, True, "double-body", "faster than the trusted"), (0.25, False, "uniform", "uniform stream")],
)  # fmt: skip
def test_the_trusted_range_goes_by_the_kind_of_hull(froude, multihull, base_flow, expected):
    warnings = speed_warnings(froude * np.sqrt(GRAVITY * 80), 80, multihull, Method(base_flow=base_flow))
    assert [expected in warning for warning in warnings] == [True] * bool(expected)


def two_boxes(gap_damping):
    """100 × 16 × 6 m, 3 m apart, on coarse panels, through the resonances of the gap."""
    keys = {"file": FAULTS / "hulls" / "clean.obj", "demihull_offset": 9.5, "panel_size": 5}
    panels = read_hull(HullFile.model_validate(keys)).panels(Waterline())
    solver = FlowSolver(panels, rigid_body_modes(panels, ORIGIN), 1000.0, Method(gap_damping=gap_damping))
    return solver.pressures(Waves.grid(np.array([1.05, 1.15, 1.18, 1.2, 1.26]), np.array([90.0]), 0.0)), solver.modes


def test_the_gap_lid_lowers_the_resonance_between_two_boxes():
    found = [two_boxes(gap_damping) for gap_damping in (0, 0.02, 0.03)]
    peaks = [np.abs(pressures.diffraction).max() for pressures, _ in found]
    assert peaks[0] > peaks[1] > peaks[2]
    assert [damping_warnings(*each, at_rest=True) for each in found] == [[], [], []]


def test_a_rigid_lid_gives_negative_damping_there_and_that_warns(monkeypatch):
    monkeypatch.setattr(pulsating, "LID_ONSET", 0.0)
    (warning,) = damping_warnings(*two_boxes(0.0), at_rest=True)
    assert "damping of" in warning
