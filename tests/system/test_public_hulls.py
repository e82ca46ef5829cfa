"""Other people's hull files, as they were published. Each `check` runs in a new process."""

import json
import subprocess
import sys

import pytest

from hullfatigue import InputError
from hullfatigue.config.hull_file import HullFile
from hullfatigue.ships.from_file import read_hull
from support.commands import launched
from support.faults import FAULTS
from support.hulls import BARGE_VOLUME, HULLS, afloat, needs_hulls
from support.ships import saved

KCS = 1.649  # m³
SERIES_60 = 0.6 * 121.92 * 16.256 * 6.502  # block coefficient × length × beam × draught of the 400 ft parent
NPL = 0.397 * 30.48 * 4.877 * 1.681  # likewise, for 100 × 16 ft


def checked(folder, file, centre=(0, 0, -1), radii=(3, 15, 15), **keys):
    """The exit status, and what was printed on stdout and stderr."""
    mass = {"name": "design", "centre_of_gravity": centre, "radii_of_gyration": radii}
    config = saved(folder / "ship.yaml", {"hull": {"file": str(file), **keys}, "loading_conditions": [mass]})
    process = launched("check", config, "--out", folder, "--json", "--workers", 1)
    out, error = process.communicate()
    return process.returncode, out, error


def volume_in(printed):
    return json.loads(printed)["loading_conditions"]["design"]["displacement_t"] / 1.025


@needs_hulls
@pytest.mark.parametrize(
    ("name", "centre", "radii", "volume", "told"),
    [
        ("kcs_as_published.obj", (-0.05, 0, -0.1), (0.4, 1.8, 1.8), KCS, ["'ship_ship_rudder'"]),
        ("kcs.iges", (-0.07, 0, -0.1), (0.4, 1.8, 1.8), KCS, []),
        ("series_60.iges", (-0.4, 0, -1), (6, 30, 30), SERIES_60, []),
        ("npl.iges", (-2.4, 0, 0), (1.8, 7.6, 7.6), NPL, ["open transom"]),
    ],
)
def test_a_hull_that_was_published_stern_first_needs_only_forward(tmp_path, name, centre, radii, volume, told):
    status, out, error = checked(tmp_path, HULLS / name, centre, radii, forward="-x")
    assert status == 0, error
    assert volume_in(out) == pytest.approx(volume, rel=0.01)
    assert f"read {name}: " in error
    assert all(part in warning for part, warning in zip(told, json.loads(out)["warnings"], strict=True))


@needs_hulls
@pytest.mark.parametrize(
    ("name", "centre", "radii", "keys", "volume"),
    [
        ("dtmb5415.stl", (70.2, 0, 1), (7, 35, 35), {"draught": 9.17, "repanel": True}, 8380),
        ("tanker.gdf", (3.9, 0, 0), (15, 60, 60), {}, 92314),
    ],
)
def test_an_stl_and_a_gdf_keep_the_volume_of_their_own_faces(tmp_path, name, centre, radii, keys, volume):
    status, out, error = checked(tmp_path, HULLS / name, centre, radii, **keys)
    assert status == 0, error
    assert (volume_in(out), json.loads(out)["warnings"]) == (pytest.approx(volume, rel=0.002), [])


@needs_hulls
@pytest.mark.parametrize(
    ("name", "forward", "keys"),
    [
        *((name, "-x", {}) for name in ("kcs_as_published.obj", "kcs.iges", "series_60.iges", "npl.iges")),
        *((name, "x", {}) for name in ("kcs.obj", "dtmb_model.obj", "tanker.gdf")),
        ("dtmb5415.stl", "x", {"draught": 9.17}),
        ("s175.mgf", "x", {"draught": 9.5}),
    ],
)
def test_only_the_wrong_way_round_is_doubted(name, forward, keys):
    for axis in ("x", "-x"):
        warnings = read_hull(HullFile(file=HULLS / name, forward=axis, **keys)).warnings
        doubts = [each for each in warnings if "seems" in each]
        assert [f"set hull.forward to {forward}," in each for each in doubts] == [True] * (axis != forward)


@pytest.fixture(scope="module")
def step_box(tmp_path_factory):
    """Written by OpenCASCADE, in mm, in another process."""
    path = tmp_path_factory.mktemp("step") / "box.step"
    script = (
        "import gmsh, sys; gmsh.initialize(); gmsh.model.occ.addBox(-50e3, -8e3, -6e3, 100e3, 16e3, 9e3); "
        "gmsh.model.occ.synchronize(); gmsh.write(sys.argv[1])"
    )
    subprocess.run([sys.executable, "-c", script, path], check=True, capture_output=True)
    return path


def test_a_step_files_unit_is_not_applied_twice(tmp_path, step_box):
    status, out, error = checked(tmp_path, step_box, units="mm", panel_size=4)
    assert status == 0, error
    assert (volume_in(out), json.loads(out)["warnings"]) == (pytest.approx(BARGE_VOLUME), [])
    assert "in mm by its LENGTH_UNIT" in error


def test_an_iges_file_in_inches_is_read_in_them(tmp_path):
    text = (FAULTS / "hulls" / "box.igs").read_text("ascii").replace(",1.,2,2HMM,", ",1.,1,2HIN,")
    (tmp_path / "box.igs").write_text(text, "ascii")
    with pytest.raises(InputError, match=r"2540 m long.*hull\.units"):
        afloat(tmp_path / "box.igs")
    hull, volume = afloat(tmp_path / "box.igs", units="mm", panel_size=4)
    assert volume == pytest.approx(BARGE_VOLUME)
    assert "Its unit is inches, by its header, but hull.units is mm. It was read in mm" in hull.warnings[0]


def test_a_nemoh_mesh_is_read_in_a_new_process(tmp_path):
    nodes = [(x, y, z) for x in (-50, 50) for y in (0, 8) for z in (-6, 0)]
    lines = ["2 1", *(f"{id_} {x}. {y}. {z}." for id_, (x, y, z) in enumerate(nodes, 1)), "0 0. 0. 0."]
    (tmp_path / "box.dat").write_text(
        "\n".join([*lines, "1 2 4 3", "5 7 8 6", "3 4 8 7", "1 3 7 5", "0 0 0 0"]), "ascii"
    )
    assert volume_in(checked(tmp_path, tmp_path / "box.dat")[1]) == pytest.approx(BARGE_VOLUME)


def test_check_draws_a_refused_surface_and_leaves_no_older_picture(tmp_path):
    status, _, error = checked(tmp_path, FAULTS / "hulls" / "hole.obj")
    assert (status, "leaks" in error, f"drawn in {tmp_path / 'check.png'}" in error) == (2, True, True)
    assert (tmp_path / "check.png").read_bytes().startswith(b"\x89PNG")
    (tmp_path / "empty.obj").write_text("# no mesh", "utf-8")
    status, _, error = checked(tmp_path, tmp_path / "empty.obj")
    assert (status, "holds no faces" in error, (tmp_path / "check.png").exists()) == (2, True, False)
