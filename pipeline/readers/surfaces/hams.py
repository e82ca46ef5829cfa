"""HAMS's hull mesh file, .pnl."""

from hullfatigue.meshes.errors import counted
from hullfatigue.readers.surfaces.free_format import rows
from hullfatigue.readers.surfaces.surface_file import (
    SurfaceFile,
    corners,
    flagged_planes,
    symmetry_fact,
    unfolded,
    unreadable,
)

KIND = "pnl"


def read_pnl(text: str) -> SurfaceFile:
    """Its lines of words are all comments. The first of numbers has the counts, which place the rest."""
    data = [row for row in rows(text) if row.numbers and (row.line > 1 or len(row.numbers) == 4)]
    if not data:
        raise unreadable(KIND, "it holds no numbers")
    header, *body = data
    if len(header.numbers) != 4 or not header.is_whole or min(header.numbers[:2]) < 1:
        raise header.refusal(KIND, "the numbers of panels and of nodes, and two symmetry flags")
    panel_count, node_count = map(int, header.numbers[:2])
    planes = flagged_planes(KIND, header.line, header.numbers[2:])
    if len(body) != node_count + panel_count:
        promised = f"{counted(node_count, 'node')} and {counted(panel_count, 'panel')}"
        raise unreadable(KIND, f"line {header.line} promises {promised}, and {len(body):,} lines of numbers follow")
    nodes, panels = {}, {}
    for row in body[:node_count]:
        if len(row.numbers) != 4 or row.numbers[0] in nodes:
            raise row.refusal(KIND, "a new node's id, x, y and z")
        nodes[row.numbers[0]] = row.numbers[1:]
    for row in body[node_count:]:
        if len(row.numbers) not in (5, 6) or row.numbers[1] not in (3, len(row.numbers) - 2):
            raise row.refusal(KIND, "a panel's id, its number of corners, and their 3 or 4 ids")
        panels[row.line] = row.numbers[2 : 2 + int(row.numbers[1])]
    faces, warnings = unfolded(corners(KIND, nodes, panels), planes)
    return SurfaceFile("HAMS", faces, [counted(panel_count, "panel"), symmetry_fact(planes)], warnings)
