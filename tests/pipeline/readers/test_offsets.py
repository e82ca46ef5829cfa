"""One hull's offsets in many forms, and with a mistyped number. None may be misread in silence."""

import numpy as np
import pytest
from openpyxl import Workbook

from hullfatigue import InputError
from hullfatigue.readers.offset_checks import outliers
from hullfatigue.readers.offsets import read_offsets
from support.forms import Form, lines, listed
from support.hulls import HULLS
from support.ships import ROOT

STATIONS, HEIGHTS = np.linspace(0, 60.96, 11), np.array([0, 0.6096, 1.2192, 2.4384, 3.6576])
GRID = np.outer(1 - np.linspace(-0.8, 1, 11) ** 2, 5 * (1 - (1 - HEIGHTS / 3.6576) ** 2)).round(4)
X, Y, Z = np.repeat(STATIONS, 5), GRID.ravel(), np.tile(HEIGHTS, 11)
FOOT = 0.3048
REAL_HULLS = [ROOT / "pipeline/validation/data/delft372_offsets.csv", HULLS / "s175.mgf"]


def grid(corner="x", side=STATIONS, top=HEIGHTS, cells=GRID, name="{:g}"):
    return listed(",".join([corner, *map(name.format, top)]), side, *np.transpose(cells))


def eighths(metres, form="{}-{}-{}{}"):
    feet, rest = divmod(round(metres / FOOT * 192), 192)
    return form.format(feet, rest // 16, rest % 16 // 2, "+" * (rest % 2))


def in_inches(metres):
    feet, inches = divmod(round(metres / 0.0254, 2), 12)
    return f"{feet:.0f}' {inches:.2f}''"


def without_zeros(line):
    return "".join(f"{'' if at and cell == '0' else cell:>9}" for at, cell in enumerate(line.split(",")))


BODY = grid().partition("\n")[2]
FORMS = {
    "millimetres in the title": Form("All dimensions in mm\n" + listed("x,y,z", 1e3 * X, 1e3 * Y, 1e3 * Z)),
    "feet in a note below": Form(listed("x,y,z", X / FOOT, Y / FOOT, Z / FOOT) + "Units: feet\n"),
    "a unit for each axis in the title": Form("x and z in m, half-breadths in mm\n" + grid(cells=1e3 * GRID)),
    "half-breadths in mm by the title": Form("Half-breadths (mm)\n" + grid("x (m)", cells=1e3 * GRID)),
    "a row of units": Form(listed("x,y,z\nm,mm,cm", X, 1e3 * Y, 100 * Z)),
    "spaces between thousands": Form(
        listed("x_mm;y_mm;z_mm", *([f"{1e3 * v:,.0f}".replace(",", " ") for v in a] for a in (X, Y, Z)), separator=";")
    ),
    "commas between thousands": Form(
        listed("x_mm;y_mm;z_mm", *([f"{1e3 * v:,.0f}" for v in a] for a in (X, Y, Z)), separator=";"), told="thousands"
    ),
    "a unit of something else": Form("Plate thickness in mm\n" + listed("x,y,z", X, Y, Z), warns="Plate thickness"),
    "foot marks": Form(grid("x", STATIONS / FOOT, HEIGHTS / FOOT, GRID / FOOT, "{:g}' WL")),
    "breadths by the title": Form("Breadths\n" + grid(cells=2 * GRID), told="read as half-breadths"),
    "inches": Form(listed("X (in),Y (in),Z (in)", X / 0.0254, Y / 0.0254, Z / 0.0254)),
    "units in the cells": Form(listed("x,y,z", X, [f"{1e3 * y:g} mm" for y in Y], Z)),
    "an unknown unit": Form(listed("x (yd),y (yd),z (yd)", X, Y, Z), told="is not clear"),
    "particulars in other units": Form("Lpp = 200 ft\nB (mm): 10000\n" + listed("x,y,z", X, Y, Z)),
    "feet only as history": Form("Converted from feet\n" + listed("x,y,z", X, Y, Z), warns="Converted from feet"),
    "a unit for each axis in the corner": Form(grid("x (m) \\ z (mm) \\ y (cm)", top=1e3 * HEIGHTS, cells=100 * GRID)),
    "waterlines with units": Form(grid(top=1e3 * HEIGHTS, name="{:g} mm WL")),
    "waterlines as z": Form(grid(name="z={:g}")),
    "feet, inches and eighths": Form(
        grid("x", STATIONS / FOOT, HEIGHTS / FOOT, np.vectorize(eighths)(GRID), "WL {:g} ft")
    ),
    "feet and inches": Form(listed("x;y;z", *(list(map(in_inches, each)) for each in (X, Y, Z)), separator=";")),
    "stations across the top": Form(grid("z\\x", HEIGHTS, STATIONS, GRID.T)),
    "waterlines down the side": Form(grid("Waterline (m)", HEIGHTS, STATIONS, GRID.T, "x={:g}")),
    "numbered stations across the top": Form(
        "Station spacing 20 ft\n" + grid("z", HEIGHTS, range(11), GRID.T, "St {}")
    ),
    "station numbers and x": Form(grid("Station,x", [f"{n or 'AP'},{x}" for n, x in enumerate(STATIONS)])),
    "station numbers, spaced as advised": Form(
        "Station spacing 6.096 m\n" + listed("Station,Half-breadth,Height", X / 6.096, Y, Z)
    ),
    "station numbers alone": Form(grid("Station", range(11)), told="are station numbers"),
    "station numbers of a slender hull": Form(grid("Station", range(11), cells=GRID / 5), told="look like station"),
    "station numbers across the top": Form(grid("z", HEIGHTS, range(11), GRID.T, "Stn {}"), told="station numbers"),
    "station numbers by name": Form(grid("Station No.", range(11)), told="by their numbers"),
    "stations in metres": Form(listed("Station,Half-breadth,Waterline", X, Y, Z)),
    "stations in metres, with their spacing": Form("Station spacing 6.096 m\n" + grid("Station")),
    "frames": Form("Frame spacing = 609.6 mm\n" + grid("Frame", range(0, 101, 10))),
    "frames with no spacing": Form(grid("Frame", range(0, 101, 10)), told="Frame spacing"),
    "waterline numbers": Form(grid(top=range(5), name="WL{}"), told="look like waterline numbers"),
    "waterline numbers with a dash": Form("Waterline spacing: 2 ft\n" + grid(top=[0, 1, 2, 4, 6], name="WL-{}")),
    "full breadths": Form(listed("x,Full breadth,z", X, 2 * Y, Z)),
    "full breadths by the title": Form("Full breadths\n" + grid(cells=2 * GRID), told="Full breadths"),
    "breadths": Form(listed("x,Breadth,z", X, 2 * Y, Z), told="whole breadth or half"),
    "the starboard side": Form(listed("x,y,z", X, -Y, Z)),
    "both sides": Form(listed("x,y,z", [*X, *X], [*Y, *-Y], [*Z, *Z]), told="port side only"),
    "x from the bow": Form(listed("Distance aft of FP (m),y,z", 60.96 - X, Y, Z), told="x forward"),
    "z downwards by the title": Form("z is positive down\n" + listed("x,y,z", X, Y, -Z), told="z up"),
    "fractions of the main dimensions": Form(listed("x/L,y/B,z/T", X / 61, Y / 10, Z / 3.7), told="No header"),
    "a model's scale": Form("Scale 1:20\n" + listed("x,y,z", X / 20, Y / 20, Z / 20), told="Scale 1:20"),
    "long titles": Form(
        listed("Point,Distance from AP [m],Height above baseline [m],Moulded half breadth [m]", range(55), X, Z, Y)
    ),
    "a merged title above": Form(",Waterlines (m),,,,\n" + grid()),
    "a base line by name": Form("x,Base,0.6096,1.2192,2.4384,3.6576\n" + BODY, told="'Base'"),
    "a deck column": Form(
        listed("x,0,0.6096,1.2192,2.4384,3.6576,Deck", STATIONS, *GRID.T, GRID[:, -1]), warns="'Deck'"
    ),
    "buttocks beside": Form(
        listed("x,0,0.6096,1.2192,2.4384,3.6576,Butt 1,Butt 2", STATIONS, *GRID.T, *GRID.T[:2]), warns="'Butt 1'"
    ),
    "buttocks under a merged title": Form(
        listed(",Half-breadths,,,,,Heights,\nx,0,0.6096,1.2192,2.4384,3.6576,1,2", STATIONS, *GRID.T, *GRID.T[:2]),
        told="out of order",
    ),
    "a second table below": Form(grid() + "Heights above base\nx,1,2,3,4,5\n" + BODY, told="line 14"),
    "a second table with no header": Form(grid() + "Heights above base\n" + BODY, told="line 13"),
    "aligned by spaces": Form(
        lines(*(f"{'':2}".join(f"{cell:>8}" for cell in line.split(",")) for line in grid().split()))
    ),
    "blanks among single spaces": Form(
        grid().replace(",0,", ",", 3).replace("x,", "x,0,").replace(",", " "), told="too few cells"
    ),
    "Chinese": Form(listed("站号,纵向位置(m),半宽(mm),高度(mm)", X / 6.096, X, 1e3 * Y, 1e3 * Z), encoding="gbk"),
    "Japanese": Form("単位：mm\n" + listed("x,半幅,高さ", 1e3 * X, 1e3 * Y, 1e3 * Z), encoding="shift-jis"),
    "German": Form(
        listed("Spant;x [m];Halbe Breite [m];Höhe [m]", X / 6.096, X, Y, Z, separator=";").replace(".", ","),
        encoding="cp1252",
    ),
    "Russian": Form(listed("Абсцисса, м;Полуширота, мм;Высота, м", X, 1e3 * Y, Z, separator=";"), encoding="cp1251"),
    "a row of totals": Form(grid() + "Sum,0,1,2,3,4\n", told="'Sum'"),
    "an unknown column": Form(listed("x,y,z,Knuckle", X, Y, Z, 0 * X), warns="'Knuckle'"),
    "a mistyped station": Form(grid().replace("54.864", "548.64"), told="station at x = 548.6"),
    "a station out of place": Form(grid().replace("54.864", "25.4864"), told="x = 25.49"),
    "a mistyped x": Form(listed("x,y,z", [*X[:22], 2.4384, *X[23:]], Y, Z), told="lone point at x = 2.438"),
    "a mistyped z": Form(listed("x,y,z", X, Y, [*Z[:23], 24.384, *Z[24:]]), told="24.38"),
    "a mistyped waterline": Form(grid().replace("3.6576", "36.576"), told="height 36.58"),
}


def read(path):
    found = read_offsets(path, "m")
    points = found.points[np.lexsort(found.points.round(3).T[[2, 0]])]
    return points.T.ravel().tolist(), found.warnings


@pytest.mark.parametrize("name", FORMS)
def test_a_form_is_read_right_or_the_user_is_told(tmp_path, name):
    FORMS[name].check(tmp_path / "lines.csv", read, [*X, *Y, *Z])


def test_blank_cells_among_spaces_are_placed_by_their_column(tmp_path):
    header, *rows = grid().split()
    (tmp_path / "lines.txt").write_text(
        lines("".join(f"{cell:>9}" for cell in header.split(",")), *map(without_zeros, rows))
    )
    assert read(tmp_path / "lines.txt")[0] == pytest.approx([*X[Y > 0], *Y[Y > 0], *Z[Y > 0]])


def test_a_workbook_reads_as_text_does(tmp_path):
    book = Workbook()
    for row in [["Offsets in mm"], [], ["x", *1e3 * HEIGHTS], *np.column_stack([1e3 * STATIONS, 1e3 * GRID]).tolist()]:
        book.active.append([None, *row])
    book.save(tmp_path / "lines.xlsx")
    assert read(tmp_path / "lines.xlsx") == (pytest.approx([*X, *Y, *Z]), [])


@pytest.mark.parametrize("factor", [10, 0.1])
def test_a_slipped_point_is_found_at_any_station_and_height(factor):
    """Where the half-breadth is over a fifth of the half beam."""
    for at in np.flatnonzero(Y > 1):
        points = np.column_stack([X, Y, Z])
        points[at, 1] *= factor
        assert f"x = {X[at]:.4g}, z = {Z[at]:.4g}" in " ".join(outliers(points))


@pytest.mark.parametrize(
    "breadth",
    [
        lambda x, z: np.full_like(x, 5),  # a box
        lambda x, z: np.minimum(4 * z, 4 + 0.2 * z) * np.minimum(1, 3 * (1 - x)),  # a hard chine and a transom
        lambda x, z: np.maximum(
            5 * np.minimum(1, 4 * (1 - x)) * (z > 0), 2 * np.sqrt((1 - (z - 1.2) ** 2).clip(0))
        ),  # a bulb
        lambda x, z: np.where((x < 0.15) & (z < 2), 0.3, 5) * np.minimum(1, 3 * (1 - x)),  # a skeg
        lambda x, z: (4 + 1.0 * (z > 3)) * np.minimum(1, 3 * (1 - x)),  # a sponson
    ],
)
def test_knuckles_bulbs_and_transoms_are_no_outliers(breadth):
    assert list(outliers(np.column_stack([X, breadth(X / X.max(), Z), Z]))) == []


@pytest.mark.parametrize("path", REAL_HULLS, ids=lambda path: path.name)
def test_real_hulls_give_no_warning(path):
    if not path.exists():
        pytest.skip("the third-party files are not beside the project")
    assert read_offsets(path, "m").warnings == []


def test_a_shipx_file_is_checked_against_its_own_length(tmp_path):
    sections = [
        f"{n}\n{-x}\n5\n" + listed("", row, HEIGHTS, separator=" ")
        for n, (x, row) in enumerate(zip(STATIONS, GRID, strict=True))
    ]
    Form("Hull\n\n\n\n60\n" + "".join(sections)).check(tmp_path / "hull.mgf", read, [*X, *Y, *Z])
    Form("Hull\n\n\n\n60\n" + "".join(sections[:6]), told="span 30.48").check(tmp_path / "hull.mgf", read, None)
    (tmp_path / "hull.mgf").write_text("Hull\n\n\n\n60\n" + "".join(sections)[:-9])
    with pytest.raises(InputError, match=r"hull\.mgf: Section 11 cannot be read"):
        read(tmp_path / "hull.mgf")
