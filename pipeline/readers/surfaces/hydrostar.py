"""Hydrostar's mesh file, .hst."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from hullfatigue.meshes.errors import counted, listed
from hullfatigue.meshes.geometry import Array
from hullfatigue.readers.surfaces.free_format import Row, leading_numbers, rows
from hullfatigue.readers.surfaces.surface_file import (
    SurfaceFile,
    corners,
    quoted,
    symmetry_fact,
    unfolded,
    unit_of_gravity,
    unreadable,
)

KIND = "hst"
PLANES: dict[float, str] = {0: "", 1: "y", 2: "xy"}
HULL_RANGES = ("NUMPANEL", "NUMFHULL", "NUMFPONT")  # the last is for the topsides
OTHER_RANGES = {
    "NUMFSWATER": "the waterplane",
    "NUMFSWAT": "the waterplane",
    "NFREESURFACE": "the free surface",
    "NUMFCSF": "a control surface",
    "NUMFPLATE": "thin plates",
    "NUMTANK": "tanks",
    "NUMFTANK": "tanks",
}
BEARING_LOAD = ("thin plates", "tanks")
MOVES = ("TRANS", "ROTA", "NODE0", "TRANS_BODY", "ROTA_BODY", "NODE0_BODY")
HARMLESS = ("PROJECT", "USER", "USERS", "RHO", "REFLENGTH", "COEFZ0", "NBTANK", "SYMMTANK", "REFPTANK")
SETTINGS = ("NBBODY", "SYMMETRY", "SYMMETRY_BODY", "ZFSURFACE", "GRAVITY")
_KEYWORD = re.compile(r"([A-Z_0-9]*)[\s:=]*(.*)", re.DOTALL)


@dataclass
class _Contents:
    nodes: dict[float, list[float]] = field(default_factory=dict)
    panels: dict[int, list[float]] = field(default_factory=dict)  # the ids of the corners, by line
    panel_ids: list[float] = field(default_factory=list)
    keywords: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))  # with the numbers after each
    warnings: list[str] = field(default_factory=list)

    def setting(self, keyword: str) -> float | None:
        given = self.keywords[keyword]
        for row in given:
            if len(row.numbers) != 1 or row.numbers != given[0].numbers:
                raise row.refusal(KIND, f"the file's one value of {keyword}")
        return given[0].numbers[0] if given else None

    def ranges(self, keyword: str) -> Iterator[tuple[float, Array]]:
        """The body of each range of panels, and which panels are in it."""
        ids = np.array(self.panel_ids)
        for row in self.keywords[keyword]:
            if len(row.numbers) < 3:
                raise row.refusal(KIND, "a body's number, and its first and last panels")
            body, first, last = row.numbers[:3]
            if last > ids.max():
                self.warnings.append(
                    f"Line {row.line} counts on panels up to {last:.0f}, but they end at {ids.max():.0f}."
                )
            yield body, (first <= ids) & (ids <= last)


def read_hst(text: str) -> SurfaceFile:
    contents = _contents(text)
    _check_keywords(contents)
    given = corners(KIND, contents.nodes, contents.panels)
    body, left_out = _bodies(contents)
    planes, parts = _planes(contents, body), []
    for number in np.unique(body[~np.isnan(body)]):
        faces, warnings = unfolded(given[body == number], planes.get(number, ""))
        parts.append(faces)
        contents.warnings += warnings
    if len(parts) > 1:
        contents.warnings.append(f"Its {len(parts)} bodies were taken as one rigid ship.")
    gravity = contents.setting("GRAVITY")
    unit, of_gravity = (None, []) if gravity is None else unit_of_gravity("GRAVITY", gravity)
    facts = [counted(len(given), "panel"), *map(symmetry_fact, sorted(set(planes.values())) or [""]), *left_out]
    faces = np.concatenate([given[:0], *parts])
    return SurfaceFile(
        "Hydrostar", faces, facts, contents.warnings + of_gravity, unit, contents.setting("ZFSURFACE") or 0.0
    )


def _contents(text: str) -> _Contents:
    contents = _Contents()
    remaining = (row for row in rows(text) if not row.text.startswith(("#", "!")))
    for row in remaining:
        keyword, rest = _split(row)
        if row.numbers:
            raise row.refusal(KIND, "a keyword, as in Hydrostar's meshes (WAMIT's .hst holds no hull)")
        if keyword == "ENDFILE":
            if unread := next(remaining, None):
                contents.warnings.append(f"The lines from {unread.line} on follow ENDFILE, and were not read.")
            break
        if keyword == "COORDINATES":
            _add_nodes(contents, _block(row, remaining, ("0",)))
        elif keyword in ("PANEL", "PANELS"):
            _add_panels(contents, _block(row, remaining, ("0", "1")), has_ids=_type(row) == "1")
        else:
            contents.keywords[keyword].append(Row(row.line, leading_numbers(rest), row.text))
    if not contents.panels:
        raise unreadable(KIND, "it holds no panels")
    return contents


def _split(row: Row) -> tuple[str, str]:
    """A line's keyword, and what follows it."""
    match = _KEYWORD.fullmatch(row.text.upper())
    return (match[1], match[2]) if match else ("", "")


def _type(start: Row) -> str:
    return re.split("[!#]", _split(start)[1])[0].removeprefix("TYPE").strip(" \t:=") or "0"


def _block(start: Row, remaining: Iterator[Row], types: tuple[str, ...]) -> list[Row]:
    """The rows up to the END of the block."""
    if _type(start) not in types:
        raise start.refusal(KIND, f"TYPE {' or '.join(types)}")
    end, block = f"END{_split(start)[0].removesuffix('S')}", list[Row]()
    for row in remaining:
        if not row.numbers:
            if row.text.upper().replace(" ", "").startswith(end):
                return block
            raise row.refusal(KIND, f"numbers, or the end of the block that starts at line {start.line}")
        block.append(row)
    raise unreadable(KIND, f"the block that starts at line {start.line} has no end")


def _add_nodes(contents: _Contents, block: list[Row]) -> None:
    for row in block:
        node = row.numbers[0] if len(row.numbers) == 4 else len(contents.nodes) + 1
        if len(row.numbers) not in {3, 4} & {len(block[0].numbers)} or node in contents.nodes:
            raise row.refusal(KIND, "a new node's id, x, y and z")
        contents.nodes[node] = row.numbers[-3:]


def _add_panels(contents: _Contents, block: list[Row], has_ids: bool) -> None:
    for row in block:
        nodes = row.numbers[has_ids:]
        if not 3 <= len(nodes) <= 4 + has_ids:
            raise row.refusal(KIND, f"{'a panel’s id and ' * has_ids}the ids of 3 or 4 corners")
        contents.panels[row.line] = nodes[:4]
        contents.panel_ids.append(row.numbers[0] if has_ids else len(contents.panels))
    if marked := [row.line for row in block if any(row.numbers[5:])]:
        contents.warnings.append(f"The values after the corners, on the lines {listed(marked)}, were not used.")


def _check_keywords(contents: _Contents) -> None:
    for keyword in MOVES:
        for row in contents.keywords[keyword]:
            if any(row.numbers[len(row.numbers) in (2, 4) :]):  # after any number of a body
                raise unreadable(
                    KIND,
                    f"line {row.line} moves the mesh by {keyword}, which is not followed",
                    "Give the nodes where they belong, and remove that line.",
                )
    known = {*HULL_RANGES, *OTHER_RANGES, *MOVES, *HARMLESS, *SETTINGS}
    unknown = [given[0] for keyword, given in contents.keywords.items() if keyword not in known]
    if unknown:
        named = listed([f"{quoted(row.text)} (line {row.line})" for row in unknown])
        contents.warnings.append(f"These lines are not understood, and were passed over: {named}.")


def _bodies(contents: _Contents) -> tuple[Array, list[str]]:
    """The body of each panel, or NaN for one that is no part of a hull; and what those are."""
    body, is_listed, left_out = np.ones(len(contents.panels)), np.zeros(len(contents.panels), bool), []
    for keyword in HULL_RANGES:
        for number, is_within in contents.ranges(keyword):
            body[is_within], is_listed[is_within] = number, True
    has_hull_ranges, is_hull = is_listed.any(), is_listed.copy()
    for keyword, meaning in OTHER_RANGES.items():
        for _, is_within in contents.ranges(keyword):
            body[is_within & ~is_hull], is_listed[is_within] = np.nan, True
            left_out.append(f"{counted(int((is_within & ~is_hull).sum()), 'panel')} of {meaning} ({keyword}) set aside")
            contents.warnings += [f"It has {left_out[-1]}: they are not modelled."] * (meaning in BEARING_LOAD)
    if has_hull_ranges and not is_listed.all():
        contents.warnings.append(f"No NUMPANEL lists {(~is_listed).sum():,} of its panels. They were taken as hull.")
    if (count := contents.setting("NBBODY")) and count > 1 and not has_hull_ranges:
        contents.warnings.append(f"Its {count:g} bodies were taken as one rigid ship.")
    return body, left_out


def _planes(contents: _Contents, body: Array) -> dict[float, str]:
    """Each body's planes of symmetry. A flag that names no body is for all of them."""
    planes: dict[float, str] = {}
    for row in (*contents.keywords["SYMMETRY"], *contents.keywords["SYMMETRY_BODY"]):
        if len(row.numbers) not in (1, 2) or row.numbers[-1] not in PLANES:
            raise row.refusal(KIND, "a body's number, and 0, 1 or 2")
        planes |= dict.fromkeys(row.numbers[:-1] or np.unique(body[~np.isnan(body)]), PLANES[row.numbers[-1]])
    return planes
