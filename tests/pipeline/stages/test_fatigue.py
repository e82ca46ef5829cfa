"""The toolbox inside a run."""

from dataclasses import replace

import numpy as np
import pytest
import xarray as xr

import hullfatigue
from hullfatigue.assess.checks import spikes
from hullfatigue.assess.derived import wetting_influence
from hullfatigue.assess.service import Service
from hullfatigue.config.seas import Seas
from hullfatigue.loads.wetting import side_shell, waterline_panels
from hullfatigue.meshes.panels.panel_mesh import PanelMesh
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.readers.transfer import checked
from hullfatigue.storage.datasets import from_dataset
from hullfatigue.storage.netcdf import read_group
from support.seas import stress
from support.ships import ran

SERVICE = {"scatter": "world-wide", "curve": "dnv-D", "design_life_years": 20}


@pytest.mark.parametrize("source", ["", "response.nc", "transfer_functions.csv"])
def test_damage_from_a_runs_files_is_the_runs_damage(quick, source):
    found = hullfatigue.damage(quick.folder / source, **SERVICE).data["damage"]
    assert found.damage.values == pytest.approx(quick.fatigue.damage.values)


def test_details_statistics_and_sensitivity_come_from_the_stored_response(quick, rerun, tmp_path):
    (tmp_path / "Seas.csv").write_text("hs,tz,count\n3,7,1\n")
    overrides = {
        "details": [{"name": "port", "cut": "midship", "vertical_modulus": 0.2, "horizontal_modulus": 0.3}],
        "fatigue.stress": "principal",
        "fatigue.hot_spots": [{"name": "port", "scf": 2, "mean_stress": "still-water"}],
        "statistics": {"sea_states": [{"hs": 3, "tz": 7}], "slamming_speed": 0},
        "sensitivity": {"scatter": ["world-wide", f"{tmp_path}/seas.csv"]},
    }
    results = rerun(overrides)
    assert ran(results) == ["fatigue", "report"]
    assert (results.fatigue.damage[:2].values > quick.fatigue.damage.values).all()
    assert results.sensitivity.damage.sel(scatter="world-wide").squeeze().values == pytest.approx(
        results.fatigue.damage.values
    )
    written, loads = hullfatigue.read_transfer(results.folder / "transfer_functions.csv"), quick.transfer.cut_loads[0]
    assert written.sel(response="port").values == pytest.approx(2e-6 * (loads[4] / 0.2 - loads[5] / 0.3).values)
    short = results.short_term
    reach = np.exp(-(1.7**2) / (2 * short.rms.sel(response="wet_deck_fore") ** 2))
    assert short.slamming_probability.sel(point="wet_deck_fore").values == pytest.approx(reach.values)
    relative = abs(written.sel(response="wet_deck_fore", heading=180)).values.ravel()
    assert relative[0] < 0.1, "the ship rides a long wave"
    assert relative[-1] == pytest.approx(1, abs=0.1), "and ignores a short one"
    assert {"short_term.csv", "long_term.csv", "slamming.csv", "sensitivity.csv"} <= {
        p.name for p in rerun.folder.iterdir()
    }
    (tmp_path / "Seas.csv").write_text("hs,tz,count\n4,7,1\n")
    assert "sensitivity.scatter" in rerun(overrides, until="fatigue").summary["stages"]["fatigue"]["reason"]


def test_the_side_shell_takes_the_force_of_a_uniform_pressure(quick):
    mesh, panels = (
        from_dataset(kind, read_group(quick.folder / "mesh.nc", name))
        for kind, name in ((FEMesh, "structure"), (PanelMesh, "panels_0"))
    )
    port_side = replace(mesh, skin=mesh.skin & (np.abs(mesh.corners[..., 1] - 1.5).max(axis=1) < 1.5 + 1e-6))
    side = side_shell(port_side, panels, np.tile(np.eye(6)[1], len(mesh.nodes))[:, None])
    above = (side.height > 0) & (side.height < 1.7)
    assert side.of_pressure[0] @ (above * (1 - side.wet_share)) == pytest.approx(-50 * 1.7, rel=0.05)
    assert (np.abs(panels.centres[waterline_panels(panels)[side.station], 1] - 1.5) < 1.5).all()


def test_wetting_takes_pressure_from_below_the_waterline_and_puts_it_above(tmp_path):
    (tmp_path / "sea.csv").write_text("hs,tz,count\n2,8,1\n")
    cases = {"loading": ["a"], "speed": [0.0], "heading": [90.0], "omega": [0.1, 100]}
    head = xr.DataArray(np.ones((1, 1, 1, 1, 2)), {"station": [0], **cases})
    z = np.arange(-4.995, 5, 0.01)
    shells = {"station": 0 * z.astype(int), "height": z, "wet_share": 1.0 * (z < 0)}
    strip = xr.Dataset({name: ("shell", each) for name, each in shells.items()})
    strip["stress_of_head"] = ("stress", "shell"), 0.01 * np.array([1 + 0 * z, z])  # force and moment
    service = Service.of(Seas(scatter=tmp_path / "sea.csv"), head, [1.0])
    ((influence,),), warnings = wetting_influence(head.to_dataset(name="waterline_head"), [[strip]], service)
    reference = 0.5 * np.sqrt(2 * np.log(1e4))
    assert influence.ravel() == pytest.approx([0, reference**2 / 6], abs=1e-3)
    assert warnings == []
    shallow = strip.isel(shell=z > -1)
    assert "reaches below" in wetting_influence(head.to_dataset(name="waterline_head"), [[shallow]], service)[1][0]


def test_a_peak_one_fine_step_wide_is_flagged():
    smooth = checked(stress(omega=np.geomspace(0.3, 2, 80)))
    assert spikes(smooth) == []
    assert "spike at 0.783" in spikes(smooth.where(smooth.omega != smooth.omega[40], 6 * smooth))[0]
