"""Whole runs against limits, symmetry and beam theory."""

import meshio
import numpy as np
import pytest

import hullfatigue
from hullfatigue.hydro.motions import FloatingBody
from hullfatigue.loads import load_paths
from hullfatigue.loads.cuts import cut_influence
from hullfatigue.loads.terms import load_terms, still_water_loads
from hullfatigue.meshes import geometry
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.meshes.mass.masses import Masses
from hullfatigue.meshes.panels.panel_mesh import PanelMesh
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.stages import structure
from hullfatigue.storage.datasets import from_dataset
from hullfatigue.storage.netcdf import read_group
from hullfatigue.storage.structure import stored_influences
from support.ships import QUICK, quick_data


@pytest.fixture(scope="module")
def mirrored(tmp_path_factory):
    """Hot spots on both sides, at rest and at speed, in the design condition and floating freely with trim."""
    data = quick_data()
    data["hot_spots"] = [
        {"name": f"{side} {plate}", "joint": "wet_deck_at_main_hull", "plate": plate, "side": side}
        for side in ("port", "starboard")
        for plate in ("wet_deck", "shell")
    ]
    design = data["loading_conditions"][0]
    cargo = {"name": "cargo", "mass": "30 t", "centre": [-12, 0, 2], "size": [12, 8, 2]}
    data["loading_conditions"].append(
        {"name": "full", "share": 3, "draught": "auto", "items": [*design["items"], cargo]}
    )
    data["waves"] |= {"frequencies": [0.03, 0.15, 0.9, 1.2], "headings": [0, 60, 150, 210, 300], "speeds": [0, 5]}
    data["fatigue"] |= {"intermittent_wetting": True, "heading_shares": "equal"}
    return hullfatigue.run(data, out=tmp_path_factory.mktemp("mirrored"), until="fatigue", workers=2, quiet=True)


@pytest.mark.parametrize("run", ["quick", "mirrored"])
def test_every_check_passes(run, request):
    checks = request.getfixturevalue(run).summary["checks"]
    assert {name: check["passed"] for name, check in checks.items()} == dict.fromkeys(
        ["motions", "cut_loads", "direct_solves"], True
    )
    assert checks["motions"]["limit"] == checks["cut_loads"]["limit"] == 0.03


@pytest.fixture(scope="module")
def kept_model():
    return {}


@pytest.mark.parametrize(
    "term", ["incident", "diffraction", "radiation", "hydrostatic", "viscous", "inertia", "weight", "course_keeping"]
)
def test_both_checks_fail_when_a_load_term_is_left_out(rerun, monkeypatch, kept_model, term):
    def without_term(*arguments):
        terms = load_terms(*arguments)
        (group,) = (each for each in vars(terms).values() if term in each)
        group[term] = 0 * group[term]
        return terms

    def factorised_once(*arguments, factorise=structure.factorised_model):
        return kept_model.get("model") or kept_model.setdefault("model", factorise(*arguments))

    monkeypatch.setattr(load_paths, "load_terms", without_term)
    monkeypatch.setattr(structure, "factorised_model", factorised_once)
    summary = rerun(only="response").summary
    assert not summary["checks"]["motions"]["passed"]
    assert not summary["checks"]["cut_loads"]["passed"]
    assert "'motions' failed" in summary["warnings"][0]


def test_in_very_long_waves_the_ship_follows_the_water_and_carries_no_stress(mirrored):
    long = mirrored.transfer.sel(omega=0.03)
    assert long.motions.sel(motion="heave").values == pytest.approx(1, abs=0.005)
    slope = 1j * 0.15**2 / 9.81
    at_rest = mirrored.transfer.motions.sel(omega=0.15, speed=0, heading=60)
    assert at_rest.sel(motion="roll").values == pytest.approx(slope * np.sin(np.pi / 3), rel=0.02)
    assert at_rest.sel(motion="pitch").values == pytest.approx(-slope * np.cos(np.pi / 3), rel=0.02)
    assert np.abs(long.stress).max() < 0.002 * np.abs(mirrored.transfer.stress).max()


def test_still_water_loads_balance_and_are_carried_by_the_structure(mirrored):
    """At the cuts of the run's own check, in the trimmed condition."""
    influence, loading = (
        read_group(mirrored.folder / f"{s}.nc", g) for s, g in (("structure", "influence_1"), ("mesh", "loading_1"))
    )
    panels = from_dataset(PanelMesh, read_group(mirrored.folder / "mesh.nc", "panels_1"))
    body = FloatingBody(panels, from_dataset(Masses, loading), 1025.0, np.zeros((6, 6)), 0.0)
    loads, weight = still_water_loads(body), 9.81 * body.masses.total
    influences = stored_influences(influence)
    assert np.abs(influences.resultant(loads)).max() < 0.002 * weight
    outside = cut_influence(body, from_dataset(Waterline, loading), influences.cuts)(loads)
    inside = influences.section(loads)
    assert inside == pytest.approx(outside, abs=0.03 * np.abs(outside).max())
    stored = mirrored.transfer.still_water_stress.sel(loading="full").values.ravel()
    assert stored == pytest.approx(influences.stress(loads)[0])


def test_a_few_frequencies_are_flagged_as_no_spectrum(mirrored):
    assert any("4 frequencies are too few" in warning for warning in mirrored.summary["warnings"])


def test_mirrored_hot_spots_in_mirrored_seas_agree(mirrored):
    stress = mirrored.transfer.stress.sel(component="normal")
    port = stress.isel(hot_spot=[0, 1]).sel(heading=[0, 60, 150]).values
    starboard = stress.isel(hot_spot=[2, 3])
    assert np.abs(starboard.sel(heading=[0, 300, 210]).values - port).max() < 1e-4 * np.abs(port).max()
    assert np.abs(starboard.sel(heading=[0, 60, 150]).values - port).max() > 0.1 * np.abs(port).max()


def test_a_freely_floating_ship_sinks_and_trims_under_its_cargo(mirrored):
    design, full = mirrored.summary["loading_conditions"].values()
    added = full["displacement_t"] - (design["displacement_t"] - design["mass_adjustment_t"])
    assert added == pytest.approx(30, abs=0.1)
    assert abs(full["mass_adjustment_t"]) < 0.1
    assert full["trim_m"] > 0.2
    assert full["centre_of_gravity_m"][:2] == pytest.approx(full["centre_of_buoyancy_m"][:2], abs=1e-5)


def test_a_monohulls_deck_stress_is_its_bending_moment_over_its_section_modulus(tmp_path):
    overrides = {
        "hull.side_hulls": None,
        "hull.beam": 6,
        "hot_spots": [{"name": "edge", "joint": "deck_at_side"}],
        "loading_conditions.0.items.0.mass": "130 t",
        "cuts": [{"name": "girder", "normal": "x", "at": 1.5, "about": [1.5, 0, 0]}],
        "waves": {"frequencies": [1.0, 1.1], "headings": [180]},
    }
    results = hullfatigue.run(QUICK, out=tmp_path, until="response", overrides=overrides, quiet=True)
    mesh = from_dataset(FEMesh, read_group(tmp_path / "mesh.nc", "structure"))
    area, height, own = longitudinal_material(mesh, x=1.5)
    neutral = area @ height / area.sum()
    inertia = area @ (height - neutral) ** 2 + own
    fx, my = results.transfer.cut_loads.sel(load=["fx", "my"]).squeeze().values
    expected = (fx / area.sum() + (my - fx * neutral) * (3.0 - neutral) / inertia) / 1e6
    field = meshio.read(tmp_path / "stress.vtu")
    ((label, (von_mises, *_)),) = field.cell_data.items()
    x, _, z = field.points[field.cells[0].data].T
    deck = (x.min(axis=0) < 1.5) & (x.max(axis=0) > 1.5) & np.isclose(z, 3.0).all(axis=0)
    # Shear lag puts more on the deck's edge and less on its middle, so beam theory gives the mean.
    assert label.endswith("1.1 rad/s")
    assert von_mises[deck].mean() == pytest.approx(abs(expected[1]), rel=0.05)


def longitudinal_material(mesh, x):
    """Areas and heights of the plates and beams that cross a plane, and the plates' own second moment."""
    triangles = geometry.fan(mesh.corners)
    parts, first = geometry.clip_triangles(triangles, triangles[..., 0] - x)
    parts, second = geometry.clip_triangles(parts, x + 0.01 - parts[..., 0])
    plates = np.linalg.norm(geometry.triangle_area_vectors(parts), axis=1) / 0.01 * mesh.thickness[first[second] // 4]
    ends = mesh.nodes[mesh.beams]
    crossing = (ends[:, 0, 0] - x) * (ends[:, 1, 0] - x) < 0
    beam_z = ends[:, :, 2].mean(axis=1) + geometry.unit(mesh.beam_up)[:, 2] * mesh.beam_section[:, -1]
    area = np.r_[plates, mesh.beam_section[crossing, 0]]
    return area, np.r_[parts[..., 2].mean(axis=1), beam_z[crossing]], plates @ parts[..., 2].var(axis=1) / 4
