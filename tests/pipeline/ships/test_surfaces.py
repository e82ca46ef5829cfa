"""Hulls from CAD files and fine meshes, and the structure built inside them."""

import numpy as np
import pytest

import hullfatigue
from hullfatigue.config.hull_file import HullFile
from hullfatigue.meshes.hulls.sections import MultipleBreadthsError
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.meshes.infill import gmsh_session
from hullfatigue.meshes.panels.hydrostatics import hydrostatics
from hullfatigue.meshes.panels.panel_mesh import PanelMesh, panel_mesh, with_mirror_image
from hullfatigue.meshes.panels.repanelling import repanelled
from hullfatigue.ships.from_file import read_hull, ship_in
from support.hulls import HULLS, needs_hulls
from support.ships import quick_data, trimaran


def still(path, **keys):
    return hydrostatics(read_hull(HullFile(file=path, **keys)).panels(Waterline()))


@pytest.mark.parametrize("ending", ["igs", "step"])
def test_a_cad_surface_in_millimetres_has_its_volume(tmp_path, capfd, ending):
    with gmsh_session({"Geometry.OCCTargetUnit": "MM"}) as gmsh:
        gmsh.model.add("pontoon")
        gmsh.model.occ.addCylinder(-10000, 0, 0, 20000, 0, 0, 1000)
        gmsh.model.occ.synchronize()
        gmsh.write(str(tmp_path / f"hull.{ending}"))
        gmsh.model.remove()
    capfd.readouterr()
    found = still(tmp_path / f"hull.{ending}")
    assert (found.volume, found.waterplane_area) == pytest.approx((10 * np.pi, 40), rel=0.01)
    assert capfd.readouterr().out == ""
    (tmp_path / f"hull.{ending}").write_text("not a surface")
    with pytest.raises(hullfatigue.InputError, match=f"hull.{ending}"):
        still(tmp_path / f"hull.{ending}")


@pytest.mark.parametrize("skew", [0.0, 1.0])
def test_new_panels_over_three_hulls_keep_their_hydrostatics(skew):
    fine = panel_mesh(trimaran(skew), Waterline(), 0.3)
    coarse = PanelMesh(repanelled(with_mirror_image(fine.surface), 1.0), fine.lid)
    assert len(coarse) < len(fine) / 5
    assert vars(hydrostatics(coarse)) == pytest.approx(vars(hydrostatics(fine)), rel=0.01)


def test_a_tunnel_is_not_panelled_over():
    ship = trimaran()
    inner = panel_mesh(type(ship)(ship.main, ship.deck), Waterline(), 2.0).surface
    with pytest.raises(MultipleBreadthsError):
        repanelled(np.concatenate([inner, inner * [1, 0.5, 0.5]]), 2.0)


@needs_hulls
def test_the_frigates_dome_survives_new_panels():
    hulls = [read_hull(HullFile(file=HULLS / "dtmb5415.stl", draught=9.17, repanel=each)) for each in (False, True)]
    own, new = (hull.panels(Waterline()) for hull in hulls)
    assert vars(hydrostatics(new)) == pytest.approx(vars(hydrostatics(own)), rel=0.01)
    assert len(new) < 0.6 * len(own)
    assert [hull.warnings for hull in hulls] == [[], []]


@needs_hulls
def test_s175_has_its_published_displacement_with_or_without_a_structure(tmp_path):
    assert 1.025 * still(HULLS / "s175.mgf", draught=9.5).volume == pytest.approx(24610, rel=0.01)
    structure = quick_data()["structure"] | {
        "stiffener_spacing": 2,
        "frame_spacing": 6,
        "bulkhead_spacing": 18,
        "web_depth": 1,
    }
    config = {
        "hull": {"file": HULLS / "s175.mgf", "draught": 9.5, "depth": 15.4, "panel_size": 6},
        "structure": structure,
        "loading_conditions": [
            {"name": "a", "items": [{"name": "b", "mass": 2e7, "centre": [-2, 0, -1], "size": [150, 26, 13]}]}
        ],
        "waves": {"frequencies": [0.4, 0.7], "headings": [135]},
    }
    summary = hullfatigue.run(config, out=tmp_path, until="response", quiet=True).summary
    assert summary["loading_conditions"]["a"]["displacement_t"] == pytest.approx(24610, rel=0.01)
    assert [check["passed"] for check in summary["checks"].values()] == [True, True]


@needs_hulls
def test_a_structure_says_what_it_leaves_out_of_a_hull():
    hull = ship_in(read_hull(HullFile(file=HULLS / "dtmb5415.stl", draught=9.17, depth=15)))
    change = hydrostatics(hull.panels(Waterline())).volume / still(HULLS / "dtmb5415.stl", draught=9.17).volume - 1
    assert abs(change) < 0.02
    assert bool(hull.warnings) == (abs(change) > 0.01)
