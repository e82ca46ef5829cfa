"""Each format as its own specification has it. The hull is a box, 100 × 16 m, with 6 m under water."""

import struct
from contextlib import suppress

import meshio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hullfatigue import InputError
from hullfatigue.meshes import geometry
from hullfatigue.readers.surfaces.any_format import PANEL_FORMATS, read_surface
from hullfatigue.readers.surfaces.stl import read_stl
from hullfatigue.readers.surfaces.wavefront import read_obj
from support.hulls import BARGE_VOLUME, afloat, box

WHOLE = box([-50, -8, -6], [50, 8, 0], without=["top"])
HALF = box([-50, 0, -6], [50, 8, 0], without=["top", "starboard"])
QUARTER = box([0, 0, -6], [50, 8, 0], without=["top", "starboard", "aft"])
TRIANGLES = np.concatenate([WHOLE[:, :3], WHOLE[:, [0, 2, 3]]])


def lines(rows, prefix=""):
    return "".join(prefix + " ".join(map(str, row)) + "\n" for row in rows)


def numbered(faces, first=1, step=1):
    """The lines of the nodes, and the ids of each face's corners."""
    ids = first + step * np.arange(4 * len(faces))
    return lines((id_, *point) for id_, point in zip(ids, faces.reshape(-1, 3), strict=True)), ids.reshape(-1, 4)


def gdf(faces=WHOLE, scales="1 9.81", flags="0 0", per_line=3):
    return f"box\n{scales} ULEN GRAV\n{flags} ISX ISY\n{len(faces)}\n" + lines(faces.reshape(-1, per_line))


def hst(faces=WHOLE, header="", first=1, step=1):
    nodes, panels = numbered(faces, first, step)
    return (
        f"PROJECT box\n{header}\nCOORDINATES\n{nodes}ENDCOORDINATES\nPANEL TYPE 0\n{lines(panels)}ENDPANEL\nENDFILE\n"
    )


def pnl(faces=WHOLE, flags="0 0", first=1, step=1):
    nodes, panels = numbered(faces, first, step)
    panels = lines((10 + index, 4, *corners) for index, corners in enumerate(panels))
    return (
        f"--Hull Mesh File--\n# Counts\n{len(faces)} {4 * len(faces)} {flags}\n#Start\n{nodes}#End\n\n#Start\n{panels}"
    )


def nemoh(faces=WHOLE, flag=0, first=1, step=1):
    nodes, panels = numbered(faces, first, step)
    return f"2 {flag}\n{nodes}0 0. 0. 0.\n{lines(panels)}0 0 0 0\n"


def obj(corner="{}"):
    faces = lines(([corner.format(each) for each in face] for face in numbered(WHOLE)[1]), "f ")
    return lines(WHOLE.reshape(-1, 3), "v ") + faces


def stl():
    facets = (f"facet normal 0 0 0\nouter loop\n{lines(each, 'vertex ')}endloop\nendfacet\n" for each in TRIANGLES)
    return f"solid box\n{''.join(facets)}endsolid box\n"


def binary_stl():
    records = b"".join(struct.pack("<12fH", 0, 0, 0, *each.ravel(), 0) for each in TRIANGLES)
    return b"solid, though binary".ljust(80) + struct.pack("<I", len(TRIANGLES)) + records


def saved(folder, name, content):
    path = folder / name.split()[-1]
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


PLAIN = {
    "a panel a line, a.gdf": gdf(per_line=12),
    "a number a line, a.gdf": gdf(per_line=1),
    "commas, repeats and D, a.gdf": gdf(HALF, flags="0,1").replace("0.0 0.0", "0.0,0D0").replace("-6.0", "1*-.6D+01"),
    "quarter, a.gdf": gdf(QUARTER, flags="1 1"),
    "feet, a.gdf": gdf(WHOLE / 0.3048, "1 32.174"),
    "ULEN, a.gdf": gdf(scales="100 9.80665"),
    "UTF-16, a.gdf": gdf().replace("\n", "\r\n").encode("utf-16"),
    "no title, a.gdf": gdf().removeprefix("box"),
    "ids from 0 with gaps, a.hst": hst(first=0, step=7),
    "half, a.hst": hst(HALF, "SYMMETRY_BODY 1 1\nRHO 1025\nREFLENGTH 100\n# remark"),
    "quarter, lower case, a.hst": hst(QUARTER, "SYMMETRY 1 2").lower(),
    "one flag, a.hst": hst(QUARTER, "SYMMETRY: 2"),
    "keel at 0, a.hst": hst(np.add(WHOLE, [0, 0, 6]), "ZFSURFACE 6"),
    "feet, a.hst": hst(np.add(WHOLE / 0.3048, [0, 0, 10]), "GRAVITY 32.2\nZFSURFACE 10"),
    "free surface, a.hst": hst(np.r_[WHOLE, WHOLE[4:] * [3, 3, 0]], "NUMPANEL 1 1 5\nNFREESURFACE 2 6 6"),
    "ids from 0 with gaps, a.pnl": pnl(first=0, step=3),
    "half, a.pnl": pnl(HALF, "0 1"),
    "quarter, a.pnl": pnl(QUARTER, "1 1"),
    "half, a.dat": nemoh(HALF, 1),
    "gaps, a.mar": nemoh(first=100, step=2),
    "textures, a.obj": "mtllib a.mtl\no box\nvt 0 0\nvn 0 0 1\nusemtl steel\ns off\n" + obj("{}/1/1"),
    "negative, a.obj": "".join(lines(face, "v ") + "f -4 -3 \\\n -2 -1 # a side\n" for face in WHOLE),
    "colours and commas, a.obj": obj().replace(".0\n", ".0 1 0 0\n").replace(".", ","),
    "capitals, a.stl": stl().upper(),
    "two solids, a.stl": stl().replace("endfacet\n", "endfacet\nendsolid\nsolid more\n", 1).encode("utf-8-sig"),
    "binary, a.stl": binary_stl() + b"\n",
}


@pytest.mark.parametrize("name", PLAIN)
def test_any_layout_that_a_format_allows_gives_the_box(tmp_path, name):
    hull, volume = afloat(saved(tmp_path, name, PLAIN[name]))
    assert (volume, hull.length, hull.warnings) == (pytest.approx(BARGE_VOLUME), pytest.approx(100), [])


TOLD = {
    "a.gdf": (gdf(scales="1 1"), "GRAV = 1 is not gravity"),
    "b.gdf": (gdf(flags="0 1"), "has both sides"),
    "a.hst": (hst(header="WIDGET 3"), "'WIDGET 3' (line 2)"),
    "b.hst": (hst(np.r_[WHOLE, WHOLE / 2], "NUMPANEL 1 1 5\nNUMFTANK 1 6 10"), "5 panels of tanks"),
    "c.hst": (hst(header="NUMPANEL 1 1 4"), "No NUMPANEL lists 1"),
    "d.hst": (hst() + "PANEL TYPE 0\n", "follow ENDFILE"),
    "a.dat": (nemoh().removesuffix("0 0 0 0\n"), "Check that it is whole"),
    "a.obj": (obj() + "call more.obj\n", "'call' (line 26)"),
    "b.obj": (obj() + "cstype bspline\nsurf 0 1 0 1 1 2 3 4\n", "free-form surfaces"),
    "c.obj": ("# File units = millimeters\n" + obj(), "a comment in it says mm"),
    "a.stl": (stl().removesuffix("endsolid box\n"), "Check that it is whole"),
}


@pytest.mark.parametrize("name", TOLD)
def test_what_is_not_used_is_named(tmp_path, name):
    content, expected = TOLD[name]
    hull, volume = afloat(saved(tmp_path, name, content))
    assert volume == pytest.approx(BARGE_VOLUME)
    assert [expected in warning and name in warning for warning in hull.warnings] == [True]


REFUSED = {
    "a.gdf": ("cylinder\n1 9.81\n1 1\n2 -1 NPATCH IGDEF\n2\n1.0 0.5\n0\n", "higher-order"),
    "b.gdf": (gdf(flags="0 -1"), "line 3 has the symmetry flags 0 and -1"),
    "c.gdf": (gdf() + "1 2 3\n", "promises 5 panels, and 5.25 follow"),
    "d.gdf": (gdf().replace(".0", ",0"), "line 5 .* not a comma"),
    "e.gdf": (gdf(QUARTER, flags="0 1"), "flag for symmetry about x = 0"),
    "a.hst": (hst(header="TRANS 1 0 0 -2"), "line 2 moves the mesh by TRANS"),
    "b.hst": ("1 1 0.0\n3 3 1600.0\n", "WAMIT's .hst"),
    "c.hst": (hst().replace("\n1 2 3 4", "\n1 2 3 44"), "line 26 names the node 44"),
    "d.hst": (hst().partition("ENDPANEL")[0], "has no end"),
    "e.hst": (hst(header="SYMMETRY 1 3"), "0, 1 or 2"),
    "f.hst": (hst().replace("\n2 ", "\n1 ", 1), "line 5 .* a new node"),
    "a.pnl": (pnl().rsplit("\n", 2)[0], "promises 20 nodes and 5 panels"),
    "a.dat": ("20\n5\n" + lines(WHOLE.reshape(-1, 3)), "Nemoh's mesher"),
    "a.obj": (obj() + "f 1 2 99\n", "line 26 names the vertex 99"),
    "b.obj": (obj() + "f 0 1 2\n", "numbered from 1"),
    "c.obj": (obj().replace("-6.0", "nan", 1), "line 1 "),
    "d.obj": ("v 0 0 0\ncstype bspline\nsurf 0 1 0 1 1\n", "free-form"),
    "a.stl": (binary_stl()[:-60], "promises 10 triangles"),
    "a.igs": ("not a surface", "no global section"),
    "a.3dm": ("", "not a known format"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_cause(tmp_path, name):
    content, expected = REFUSED[name]
    with pytest.raises(InputError, match=f"{name}: .*{expected}"):
        afloat(saved(tmp_path, name, content))


def test_each_body_has_its_own_symmetry(tmp_path):
    side = box([-20, 12, -1], [20, 14, 0], without=["top"])
    header = "NBBODY 2\nSYMMETRY 1 0\nSYMMETRY 2 1\nNUMPANEL 1 1 5\nNUMPANEL 2 6 10"
    hull, volume = afloat(saved(tmp_path, "a.hst", hst(np.r_[WHOLE, side], header)))
    assert volume == pytest.approx(BARGE_VOLUME + 2 * 80)
    assert hull.warnings == ["a.hst: Its 2 bodies were taken as one rigid ship."]


def test_the_users_unit_comes_before_that_of_gravity_and_the_clash_is_told(tmp_path):
    hull, volume = afloat(saved(tmp_path, "a.gdf", gdf(1000 * WHOLE)), units="mm")
    assert volume == pytest.approx(BARGE_VOLUME)
    assert "Its unit is m, by GRAV = 9.81, but hull.units is mm" in hull.warnings[0]


def test_a_concave_polygon_keeps_its_area():
    comb = [(0, 0), (5, 0), (5, 3), (4, 3), (4, 1), (3, 1), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)]
    faces = read_obj(lines(((x, y, 0) for x, y in comb), "v ") + "f " + " ".join(map(str, range(1, 13)))).faces
    assert geometry.areas(faces).sum() == pytest.approx(15 - 2 * 2)


def test_second_order_faces_are_read_by_their_corners(tmp_path):
    points = np.concatenate([WHOLE, (WHOLE + np.roll(WHOLE, -1, axis=1)) / 2], axis=1).reshape(-1, 3)
    meshio.Mesh(points, [("quad8", np.arange(40).reshape(-1, 8))]).write(tmp_path / "a.vtu")
    assert read_surface(tmp_path / "a.vtu").faces == pytest.approx(WHOLE)


def test_nodes_in_a_local_system_are_not_taken_as_global(tmp_path):
    deck = "BEGIN BULK\nGRID,1,7,0.,0.,0.\nGRID,2,7,9.,0.,0.\nGRID,3,7,0.,1.,1.\nCTRIA3,1,1,1,2,3\nENDDATA\n"
    with pytest.raises(InputError, match="local coordinate systems"):
        read_surface(saved(tmp_path, "a.bdf", deck))


READERS = [
    *((PANEL_FORMATS[ending], text) for ending, text in {".gdf": gdf(), ".pnl": pnl(), ".dat": nemoh()}.items()),
    (PANEL_FORMATS[".hst"], hst(header="NBBODY 1\nSYMMETRY 1 0\nNUMPANEL 1 1 5\nZFSURFACE 0\nGRAVITY 9.81")),
    (read_obj, obj()),
    (lambda text: read_stl(text.encode()), stl()),
]


@settings(max_examples=200)
@given(st.sampled_from(READERS), st.floats(0, 1), st.integers(0, 30), st.text("0123456789 \n.,-eE*/#x", max_size=6))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(reader, where, removed, inserted):
    read, text = reader
    at = int(where**2 * len(text))
    with suppress(InputError):
        assert read(text[:at] + inserted + text[at + removed :]).faces.shape[1:] == (4, 3)
