import os

import meshio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullfatigue
from hullfatigue.config.hull_file import HullFile
from hullfatigue.meshes import geometry
from hullfatigue.meshes.hulls.surface import wetted_port_half
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.meshes.panels.hydrostatics import hydrostatics
from hullfatigue.meshes.panels.panel_mesh import panel_mesh, with_mirror_image
from hullfatigue.ships.from_file import read_hull
from support.hulls import HULLS, box
from support.ships import trimaran

PANELS = panel_mesh(trimaran(), Waterline(), 2.2)
HALF, WHOLE = PANELS.surface, with_mirror_image(PANELS.surface)
STILL = hydrostatics(PANELS)
OFFSETS = [
    (x, round(3 * (1 - (x / 30) ** 2) * (1 - ((z - 2.5) / 2.5) ** 2), 4), z)
    for x in np.linspace(-30, 30, 13).tolist()
    for z in np.linspace(0, 2.5, 11).tolist()
]
TABLE = "x,y,z\n" + "".join(f"{x},{y},{z}\n" for x, y, z in OFFSETS)
GRID = "x/z," + ",".join(str(z) for *_, z in OFFSETS[:11]) + "\n"
GRID += "".join(
    f"{OFFSETS[i][0]}," + ",".join(str(y) for _, y, _ in OFFSETS[i : i + 11]) + "\n" for i in range(0, 143, 11)
)


def write(path, faces, is_half=False):
    points, numbers = faces.reshape(-1, 3).tolist(), np.arange(4 * len(faces)).reshape(-1, 4)
    if path.suffix.lower() == ".gdf":
        lines = ["hull", "1 9.81", f"0 {int(is_half)}", len(faces), *("{} {} {}".format(*point) for point in points)]
    elif path.suffix == ".dat":
        lines = [
            f"2 {int(is_half)}",
            *("{} {} {} {}".format(i + 1, *point) for i, point in enumerate(points)),
            "0 0 0 0",
        ]
        lines += [*("{} {} {} {}".format(*face) for face in numbers + 1), "0 0 0 0"]
    else:
        triangles = geometry.fan(faces)
        triangles = triangles[geometry.triangle_area_vectors(triangles).any(axis=1)]
        cells = [("triangle", np.arange(3 * len(triangles)).reshape(-1, 3))]
        meshio.Mesh(triangles.reshape(-1, 3), cells).write(path, **({"binary": True} if path.suffix == ".stl" else {}))
        return path
    path.write_text("\n".join(map(str, lines)) + "\n", "utf-8")
    return path


def panels_of(path, **keys):
    return read_hull(HullFile.model_validate({"file": path, **keys})).panels(Waterline())


def assert_same_ship(panels):
    still = hydrostatics(panels)
    assert list(vars(still).values()) == pytest.approx(list(vars(STILL).values()), rel=1e-4)
    assert 2 * geometry.areas(panels.lid).sum() == pytest.approx(still.waterplane_area, rel=0.03)


@pytest.mark.parametrize(
    ("name", "faces", "is_half", "keys"),
    [
        ("half.gdf", HALF, True, {}),
        ("whole.GDF", WHOLE, False, {}),
        ("starboard, unflagged.gdf", HALF * geometry.MIRROR, False, {}),
        ("with lid.gdf", np.concatenate([HALF, PANELS.lid]), True, {}),
        ("nemoh.dat", HALF, True, {}),
        (
            "from keel.stl",
            1000 * (WHOLE + np.array([0, 0, 2.0])),
            False,
            {"units": "mm", "draught": -HALF[..., 2].min()},
        ),
        ("inside out.obj", geometry.flipped(WHOLE), False, {}),
    ],
)
def test_any_form_of_a_mesh_gives_the_same_ship(tmp_path, name, faces, is_half, keys):
    assert_same_ship(panels_of(write(tmp_path / name, faces, is_half), **keys))


@settings(max_examples=10)
@given(st.integers(0, 2**32 - 1))
def test_shuffled_faces_with_random_normals_are_turned_to_the_water(seed):
    random = np.random.default_rng(seed)
    faces = np.where(random.random((len(WHOLE), 1, 1)) < 0.5, WHOLE, geometry.flipped(WHOLE))
    assert_same_ship(type(PANELS)(wetted_port_half(random.permutation(faces)), PANELS.lid))


def test_a_mesh_with_topsides_is_cut_at_the_waterline(tmp_path):
    deep = panel_mesh(trimaran(), Waterline(0.83), 1.0).surface
    found = hydrostatics(panels_of(write(tmp_path / "deep.gdf", deep + np.array([0, 0, 0.83]), True)))
    assert found.volume == pytest.approx(STILL.volume, rel=0.005)


@pytest.mark.parametrize(
    ("faces", "expected"),
    [
        (np.delete(WHOLE, 30, axis=0), r"leaks: 4 edges .* one at \["),
        (WHOLE * 1000, r"4.5e\+04 m long.*hull.units"),
        (WHOLE[..., [1, 0, 2]], "x forward"),
        (WHOLE + np.array([0, 0, 2.5]), "not its waterline.*hull.draught"),
        (np.concatenate([HALF, HALF * np.array([1, -1.1, 1])]), "two sides .* differ"),
        (WHOLE * np.nan, "cannot be read as gdf"),
    ],
    ids=["leak", "millimetres", "axes", "origin", "asymmetric", "nan"],
)
def test_a_bad_mesh_gets_a_clear_error(tmp_path, faces, expected):
    with pytest.raises(hullfatigue.InputError, match=rf"bad\.gdf: .*{expected}"):
        panels_of(write(tmp_path / "bad.gdf", faces))


@pytest.mark.parametrize("name", ["box.gdf", "box.stl"])
def test_a_box_of_five_faces_is_split_into_panels(tmp_path, name):
    faces = box([-20, -4, -2], [20, 4, 0], without=["top"])
    panels = panels_of(write(tmp_path / name, faces), panel_size=3)
    assert 1.5 < panels.size <= 3
    assert hydrostatics(panels).volume == pytest.approx(40 * 8 * 2)
    assert panels.areas.sum() == pytest.approx(40 * 8 + 2 * 48 * 2)


def test_faces_given_twice_are_refused(tmp_path):
    with pytest.raises(hullfatigue.InputError, match="given twice"):
        panels_of(write(tmp_path / "twice.obj", np.concatenate([HALF, HALF])))


@pytest.mark.parametrize("name", ["cut.gdf", "cut.stl", "cut.dat"])
def test_a_file_that_is_cut_short_is_refused(tmp_path, name):
    data = write(tmp_path / name, WHOLE).read_bytes()
    (tmp_path / name).write_bytes(data[: len(data) // 2])
    with pytest.raises(hullfatigue.InputError, match=name):
        panels_of(tmp_path / name)


@pytest.mark.parametrize(
    "data",
    [
        TABLE.encode(),
        GRID.encode(),
        ("Lines plan, rev. B\n\n" + TABLE.replace(",", ";").replace(".", ",").replace("\n", "\r\n;;\r\n")).encode(
            "utf-16"
        ),
        TABLE.replace("x,y,z", "X [m]\tHalf-breadth (m)\tZ").replace(",", "\t").encode("utf-8-sig"),
        ("x_mm y_mm z_mm\n" + "".join(f"{1000 * x} {1000 * y} {1000 * z}\n" for x, y, z in OFFSETS[::-1])).encode(),
    ],
    ids=["list", "grid", "european", "tabs", "millimetres"],
)
def test_offsets_as_people_save_them_give_the_parabolic_hulls_volume(tmp_path, data):
    (tmp_path / "offsets.csv").write_bytes(data)
    still = hydrostatics(panels_of(tmp_path / "offsets.csv", draught=2.5))
    assert still.volume == pytest.approx(4 / 9 * 60 * 6 * 2.5, rel=0.005)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("-25.0,", "-25,0,", "line 13: A value has no title"),
        ("-25.0,", "n/a,", "line 13: 'n/a'"),
        ("-25.0,", "#REF!,", "line 13: '#REF!'"),
        ("x,y,z", "a,b,c", "No header"),
    ],
)
def test_bad_offsets_name_the_line(tmp_path, old, new, expected):
    (tmp_path / "offsets.csv").write_text(TABLE.replace(old, new, 1), "utf-8")
    with pytest.raises(hullfatigue.InputError, match=expected):
        panels_of(tmp_path / "offsets.csv", draught=2.5)


def test_a_wamit_tanker_keeps_the_volume_of_its_own_panels():
    path = HULLS / "tanker.gdf"
    if not path.exists() and not os.environ.get("CI"):
        pytest.skip("the third-party hulls are not beside this clone")
    still = hydrostatics(panels_of(path))
    x, y, z = np.loadtxt(path, skiprows=4).reshape(-1, 4, 3).T
    # Twice the projected area of each panel, from its diagonals, for the volume by depth.
    area = (x[2] - x[0]) * (y[3] - y[1]) - (y[2] - y[0]) * (x[3] - x[1])
    assert still.volume == pytest.approx(abs(area @ z.mean(axis=0)), rel=0.002)


def test_a_config_with_no_structure_gives_motions_and_cut_loads_and_follows_its_file(tmp_path):
    write(tmp_path / "model.gdf", HALF, True)
    (tmp_path / "model.yaml").write_text(
        f"""
        hull: {{file: model.gdf}}
        loading_conditions:
          - {{name: test, centre_of_gravity: [{STILL.buoyancy_x}, 0, 0.3], radii_of_gyration: [2.6, 11, 11.5]}}
        waves: {{frequencies: [1.1, 0.1], headings: [180, 225], speeds: [5], surface_fineness: 0.5}}
        cuts:
          - {{name: centre, normal: y, at: 0}}
        """,
        "utf-8",
    )
    results = hullfatigue.run(tmp_path / "model.yaml", out=tmp_path / "out", workers=1, quiet=True)
    assert (results.fatigue, results.summary["hot_spots"], results.summary["warnings"]) == (None, {}, [])
    assert results.summary["loading_conditions"]["test"]["radii_of_gyration_m"] == pytest.approx([2.6, 11, 11.5])
    transfer = results.transfer.squeeze()
    assert transfer.omega.values.tolist() == [1.1, 0.1]
    assert transfer.rankine_share.values.tolist() == [[1, 1], [1, 1]]
    assert np.abs(transfer.motions.sel(motion="heave", omega=0.1)).values == pytest.approx(1, abs=0.01)
    fy = np.abs(transfer.cut_loads.sel(load="fy"))
    assert (fy.sel(omega=0.1) < 0.03 * fy.sel(omega=1.1)).all()

    write(tmp_path / "model.gdf", HALF * np.array([1, 1.05, 1]), True)
    again = hullfatigue.run(tmp_path / "model.yaml", out=tmp_path / "out", until="mesh", quiet=True)
    assert again.summary["stages"]["mesh"]["reason"] == "hull_file_content changed"
