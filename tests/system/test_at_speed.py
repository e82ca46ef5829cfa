"""Whole runs about a running attitude."""

import numpy as np
import pytest

import hullfatigue
from hullfatigue.config.reader import load_config
from hullfatigue.hydro import rankine
from hullfatigue.hydro.attitude import running_attitude
from hullfatigue.hydro.modes import rigid_body_modes
from hullfatigue.hydro.motions import ORIGIN
from hullfatigue.hydro.sweep import FlowSolver, Method
from hullfatigue.hydro.waves import Waves
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.ships.any_ship import checked_hull
from support.hulls import HULLS
from support.ships import QUICK, ROOT

S175 = HULLS / "s175.mgf"


def test_each_speed_keeps_its_own_attitude_through_springing_and_screening(tmp_path):
    def run(name, speeds):
        overrides = {
            "waves.speeds": speeds,
            "waves.frequencies": [0.6, 0.9, 1.2, 1.5],
            "waves.headings": [90, 135, 180],
        }
        overrides |= {"springing": {"modes": 2}, "screening": {}}
        return hullfatigue.run(QUICK, out=tmp_path / name, overrides=overrides, until="fatigue", quiet=True)

    three, alone = run("three", [9, 0, 5]), run("alone", [5])
    assert all(check["passed"] for check in three.summary["checks"].values())
    for name in ("stress", "stress_flexible", "calm_water_stress"):
        expected = alone.transfer[name].sel(speed=5).values
        assert three.transfer[name].sel(speed=5).values == pytest.approx(expected, abs=1e-3 * np.abs(expected).max())


@pytest.mark.skipif(not S175.exists(), reason="the third-party hulls are not beside the project")
def test_bending_in_quartering_seas_has_no_step_with_heading(tmp_path):
    config = {
        "hull": {"file": str(S175), "draught": 9.5, "panel_size": 2.5},
        "loading_conditions": [
            {"name": "a", "centre_of_gravity": [-2.547, 0, 0.05], "radii_of_gyration": [8.3, 42, 42]}
        ],
        "waves": {"frequencies": [0.82], "headings": list(range(0, 71, 5)), "speeds": ["20 kn"]},
        "cuts": [{"name": "mid", "normal": "x", "at": 0}],
    }
    transfer = hullfatigue.run(config, out=tmp_path, until="response", quiet=True).transfer
    bending = np.abs(transfer.cut_loads.sel(load="my").values).ravel()
    assert np.abs(np.diff(bending)).max() < 0.25 * bending.max()


def test_narrow_strips_give_no_false_resonance_since_their_sources_are_kept_low(monkeypatch):
    config, _ = load_config(
        ROOT / "configs" / "trimaran_124m.yaml", {"hull.side_hulls.clearance": 8.3, "hull.side_hulls.form": "inboard"}
    )
    speed = config.waves.speeds[0]
    panels = running_attitude(checked_hull(config).panels, Waterline(), speed).panels

    def flow_solver():
        return FlowSolver(panels, rigid_body_modes(panels, ORIGIN), 1025.0, Method())

    def rounding_error(solver):
        """At worst, in the sources' strengths."""
        matrix = solver.rankine.halves[1].vertical.of_sources
        return np.linalg.cond(matrix.astype(float), 1) * np.finfo(matrix.dtype).eps

    solver = flow_solver()
    pressures = solver.pressures(Waves.grid(np.linspace(4.6, 5.5, 7), np.array([90.0]), speed))
    roll_potential = np.linalg.norm(pressures.radiation_terms[:, 2, 3], axis=1)
    assert roll_potential.max() < 1.05 * roll_potential.min()
    assert rounding_error(solver) < 0.01
    monkeypatch.setattr(rankine, "HIGHEST_SOURCE", np.inf)
    assert rounding_error(flow_solver()) > 1
