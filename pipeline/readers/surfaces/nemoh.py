"""Nemoh's mesh file: .dat, .mar or .nemoh."""

from itertools import dropwhile, takewhile

from hullfatigue.meshes.errors import counted
from hullfatigue.readers.surfaces.free_format import Row, rows
from hullfatigue.readers.surfaces.surface_file import (
    SurfaceFile,
    corners,
    flagged_planes,
    symmetry_fact,
    unfolded,
    unreadable,
)

KIND = "nemoh"


def read_nemoh(text: str) -> SurfaceFile:
    """A header, the nodes and the panels. A line that starts with 0 ends each list."""
    data = [row for row in dropwhile(lambda row: not row.numbers, rows(text)) if row.text[0] not in "#!"]
    if len(data) < 2:
        raise unreadable(KIND, "it holds no nodes")
    header, *body = data
    if len(header.numbers) == len(body[0].numbers) == 1:
        raise unreadable(KIND, "it is the input of Nemoh's mesher", "Give the mesh that the mesher writes.")
    if not 1 <= len(header.numbers) <= 2 or not header.is_whole:
        raise header.refusal(KIND, "2 and the symmetry flag, as in Nemoh's meshes, the only .dat files that are read")
    planes = flagged_planes(KIND, header.line, [0, *header.numbers[1:], 0][:2])
    node_rows = [body[0], *takewhile(_continues, body[1:])]
    panel_rows = list(takewhile(_continues, body[len(node_rows) + 1 :]))
    _check(node_rows, (4,), "a node's id, x, y and z")
    _check(panel_rows, (3, 4), "the ids of a panel's corners")
    panels = {row.line: row.numbers for row in panel_rows}
    faces, warnings = unfolded(corners(KIND, _nodes(node_rows, panels), panels), planes)
    ending = body[len(node_rows) + len(panel_rows) + 1 :]
    if not ending:
        warnings.append("No line of zeros ends its panels. Check that it is whole.")
    if unread := [row for row in ending[1:] if any(row.numbers)]:
        warnings.append(f"The lines from {unread[0].line} on follow the end of the panels, and were not read.")
    return SurfaceFile("Nemoh", faces, [counted(len(panels), "panel"), symmetry_fact(planes)], warnings)


def _continues(row: Row) -> bool:
    return row.numbers[:1] != [0]


def _check(listed: list[Row], counts: tuple[int, ...], expected: str) -> None:
    for row in listed:
        if len(row.numbers) not in counts:
            raise row.refusal(KIND, expected)


def _nodes(listed: list[Row], panels: dict[int, list[float]]) -> dict[float, list[float]]:
    """Nemoh counts them from 1 whatever their ids. The ids serve only where the panels cannot mean that."""
    is_counted = all(max(ids) <= len(listed) for ids in panels.values())
    if listed[0].numbers[0] == 0:
        raise listed[0].refusal(KIND, "the node 1, since an id of 0 ends the list")
    return {count if is_counted else row.numbers[0]: row.numbers[1:] for count, row in enumerate(listed, 1)}
