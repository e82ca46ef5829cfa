"""WAMIT's low-order geometric data file, .gdf."""

from itertools import dropwhile

import numpy as np

from hullfatigue.meshes.errors import counted
from hullfatigue.readers.surfaces.free_format import Row, rows
from hullfatigue.readers.surfaces.surface_file import (
    SurfaceFile,
    flagged_planes,
    symmetry_fact,
    unfolded,
    unit_of_gravity,
    unreadable,
)

KIND = "gdf"
PER_PANEL = 12  # coordinates, laid out on any number of lines


def read_gdf(text: str) -> SurfaceFile:
    """ULEN only makes WAMIT's output dimensionless. It is GRAV that shows the unit of the coordinates."""
    after_title = list(dropwhile(lambda row: row.line == 1 or not row.numbers, rows(text)))
    if len(after_title) < 4:
        raise unreadable(KIND, "it ends before its first panel")
    scales, flags, count, *body = after_title
    for row, least, expected in ((scales, 2, "ULEN and GRAV"), (flags, 2, "ISX and ISY"), (count, 1, "NPAN")):
        if len(row.numbers) < least or (row is not scales and not row.is_whole):
            raise row.refusal(KIND, expected)
    planes = flagged_planes(KIND, flags.line, flags.numbers[:2])
    coordinates = [number for row in body for number in row.numbers]
    if len(coordinates) != PER_PANEL * count.numbers[0]:
        _refuse_count(count, body, len(coordinates))
    faces, of_symmetry = unfolded(np.reshape(coordinates, (-1, 4, 3)), planes)
    unit, of_gravity = unit_of_gravity("GRAV", scales.numbers[1])
    facts = [counted(int(count.numbers[0]), "panel"), symmetry_fact(planes)]
    if scales.numbers[0] != 1:
        facts.append(f"ULEN = {scales.numbers[0]:g} scales nothing")
    return SurfaceFile("WAMIT GDF", faces, facts, of_symmetry + of_gravity, unit)


def _refuse_count(count: Row, body: list[Row], found: int) -> None:
    if len(count.numbers) > 1:
        raise unreadable(
            KIND,
            f"it is a higher-order file (line {count.line} has NPATCH and IGDEF = {count.numbers[1]:g})",
            "Give the low-order file (ILOWHI = 0), or the surface as IGES or STEP.",
        )
    for row in body:
        if not row.numbers or row.has_decimal_commas:
            raise row.refusal(KIND, "coordinates")
    raise unreadable(
        KIND,
        f"line {count.line} promises {count.numbers[0]:,.0f} panels, and {found / PER_PANEL:,.6g} follow",
        "Check that it is whole. Leave out any dipole panels, and correct NPAN.",
    )
