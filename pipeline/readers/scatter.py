"""A user's scatter diagram: a grid, either way round, or a row for each sea state."""

import re
from pathlib import Path

import numpy as np

from hullfatigue.errors import InputError, in_file
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.scatter import Scatter
from hullfatigue.readers.numbers import number
from hullfatigue.readers.sheets import table_text
from hullfatigue.readers.tables import Table, candidates, columns, no_header, single_columns

LARGEST_FILE = 5 * 2**20
MOST_CLASSES = 200
LARGEST_CLASS = 40  # m or s
ROUNDING = 0.02  # of a sum
IMPOSSIBLE = 0.25  # of the time, in seas too steep to exist
_HEIGHT = r"hs|hm0|h1 ?/? ?3|swh|(?:significant )?(?:wave )?height"
_PERIODS = {
    "tz": r"tz|t02|tm02|t2|zero[ -]?(?:up)?[ -]?crossing(?: period)?",
    "tp": r"tp|peak period",
    "t0m1": r"t0m1|tm[ -]1[ ,.]*0?|te|energy period",
}
_COLUMNS = {
    "height": _HEIGHT,
    "period": "|".join([*_PERIODS.values(), "period"]),
    "occurrence": r"counts?|n|p|prob\w*|occurr\w*|frequency|percent\w*|fraction|share|weight|hours|observations|%",
}
_TOTAL = re.compile(r"(sum\w*|totals?|all|[σ∑]|row sums?|col(umn)? sums?)\b.*|∑", re.IGNORECASE)
_VALUE = r"(\d+(?:[.,]\d*)?(?:e[+-]?\d+)?|[.,]\d+)\s*[ms]?"
_RANGE = re.compile(rf"[\[(]?{_VALUE}\s*(?:[-–—~;:]|to|\.\.|, )\s*{_VALUE}[\])\[]?")
_SINGLE = re.compile(rf"([<>≤≥]?)=?\s*{_VALUE}(\+?)")
_EXPECTED = "a grid with the classes of Hs and of the period on its edges, or columns hs, tz and count"


def read_scatter(path: Path, kind: str | None = None) -> Scatter:
    """`kind` is that of its period, if the file does not say."""
    with in_file(path):
        tables = list(candidates(table_text(path, LARGEST_FILE, _is_header), _is_header))
        if not tables:
            raise no_header(_EXPECTED)
        table = next((each for each in tables if _is_list(each.header) or _starts_grid(each)), tables[0])
        return _from_list(table.checked(), kind) if _is_list(table.header) else _from_grid(table, kind)


def _is_header(cells: list[str]) -> bool:
    classes = _header_classes(cells)
    return _is_list(cells) or len(classes) > 1 or (len(classes) == 1 and len(_named("".join(cells[: classes[0]]))) > 1)


def _is_list(cells: list[str]) -> bool:
    return len(columns(cells, _COLUMNS)) == len(_COLUMNS)


def _header_classes(cells: list[str]) -> list[int]:
    """The columns of a header that name classes. After the first, only totals may be anything else."""
    found = [index for index, cell in enumerate(cells) if _bounds(cell)]
    rest = [cell for cell in cells[found[0] :] if cell and not _bounds(cell)] if found else []
    return found if all(map(_TOTAL.fullmatch, rest)) else []


def _bounds(cell: str) -> tuple[float, float] | None:
    """Of a class such as 2.5, 2-3, <1 or 14+. An open end is infinite."""
    cell = cell.lower().replace("−", "-")
    if match := _RANGE.fullmatch(cell):
        low, high = (number(part) or 0.0 for part in match.groups())
        return low, high
    if not (match := _SINGLE.fullmatch(cell)):
        return None
    value = number(match[2]) or 0.0
    return -np.inf if match[1] in ("<", "≤") else value, np.inf if match[1] in (">", "≥") or match[3] else value


def _layout(table: Table) -> tuple[list[str], list[int]]:
    """The header over the rows' own columns, and which are classes. Words parted by spaces make one corner."""
    header, first = table.header, _header_classes(table.header)[0]
    if table.separator == " " or first == 0:
        header = [" ".join(header[:first]), *header[first:]]
    return header, _header_classes(header)


def _starts_grid(table: Table) -> bool:
    """Whether the header is more than a title that ends in numbers."""
    header, (first, *_) = _layout(table)
    row = next((row for row in table.rows.values() if any(map(_bounds, row))), [])
    is_labelled = _named(" ".join(header[:first])) and len(row) > first and table.separator != " "
    return bool(is_labelled or _bounds("".join(row[first - 1 : first])))


def _from_grid(table: Table, kind: str | None) -> Scatter:
    header, places = _layout(table)
    labels = " ".join(header[: places[0]])
    names: dict[int, str] = {}
    cells: list[Array] = []
    totals: list[tuple[int, Array, int | slice]] = []
    for line, given in table.rows.items():
        row = given + [""] * (len(header) + 1 - len(given))
        name, sums = row[places[0] - 1], [cell for cell in row[places[-1] + 1 :] if cell]
        labels += " " + " ".join(row[: places[0]])
        if not (_bounds(name) or any(re.match(r"[-=+.,]?\d|=", row[at]) for at in places)):
            continue  # units, or a note
        is_total = not name or _TOTAL.fullmatch(name)
        if is_total and any(row[at].startswith("=") for at in places):
            continue  # formulas that no spreadsheet has worked out
        values = np.array([_occurrence(table, row[at], line, at) for at in places])
        if is_total:
            totals.append((line, values, slice(None)))
            continue
        if len(sums) > 1 and not all(map(_TOTAL.fullmatch, filter(None, header[places[-1] + 1 :] or ["?"]))):
            raise InputError(
                "The row has more values than the header has classes.",
                "Add the classes or, if commas mark decimals, part the cells with semicolons.",
                (f"line {line}",),
            )
        if sums and not sums[0].startswith("="):
            totals.append((line, np.array(_occurrence(table, sums[0], line, places[-1] + 1)), len(cells)))
        names[line] = name
        cells.append(values)
    if not cells:
        raise InputError("There are no rows below the header.", f"Give {_EXPECTED}.")
    grid = np.array(cells)
    for line, stated, rows in totals:
        _check_total(stated, grid[rows].sum(axis=0), grid.sum(), line)
    down = _classes(list(names.values()), list(names))
    across = _classes([header[at] for at in places], [table.start] * len(places))
    title = " ".join(table.lines[: table.start - 1]).lower()
    kind, grid = _kind(kind, labels.lower(), title), _probabilities(grid, table)
    return _oriented(_sorted(down, across, grid, kind), _sorted(across, down, grid.T, kind), labels.lower())


def _from_list(table: Table, kind: str | None) -> Scatter:
    found = {name: index for name, (index, _) in single_columns(table, _COLUMNS).items()}
    rows = {line: row for line, row in table.rows.items() if not _TOTAL.fullmatch(next(filter(None, row)))}
    axes, places = [], []
    for name in ("height", "period"):
        cells = {line: cell for line, cell in table.texts(found[name]).items() if line in rows}
        distinct = {_bounds(cell) or cell: (cell, line) for line, cell in cells.items()}
        axes.append(_classes([cell for cell, _ in distinct.values()], [line for _, line in distinct.values()]))
        index = {key: at for at, key in enumerate(distinct)}
        places.append([index[_bounds(cell) or cell] for cell in cells.values()])
    seen: dict[tuple[int, ...], int] = {}
    grid, counts = np.zeros((len(axes[0]), len(axes[1]))), table.texts(found["occurrence"])
    for line, cell in zip(rows, zip(*places, strict=True), strict=True):
        if cell in seen:
            raise InputError(f"This sea state is on line {seen[cell]} too.", "Remove one.", (f"line {line}",))
        seen[cell], grid[cell] = line, _occurrence(table, counts[line], line, found["occurrence"])
    kind = _kind(kind, table.header[found["period"]], " ".join(table.lines[: table.start - 1]).lower())
    return _sorted(axes[0], axes[1], _probabilities(grid, table), kind)


def _occurrence(table: Table, cell: str, line: int, column: int) -> float:
    value = 0.0 if cell in ("", "-", "–", "—") else table.value(cell.removesuffix("%").strip(), line, column)
    if value < 0:
        raise InputError(f"The occurrence {cell} is negative.", "Correct it.", (f"line {line}",))
    return value


def _check_total(stated: Array, found: Array, whole: float, line: int) -> None:
    worst = np.abs(stated - found).argmax()
    if abs(np.ravel(stated - found)[worst]) > ROUNDING * whole:
        raise InputError(
            f"The total {np.ravel(stated)[worst]:g} is not the sum of its cells, {np.ravel(found)[worst]:g}.",
            "Correct the cells or the total; if it is no total, give it a class.",
            (f"line {line}",),
        )


def _classes(cells: list[str], lines: list[int]) -> Array:
    """Midpoints. An open class is as wide as the others."""
    if not 0 < len(cells) <= MOST_CLASSES:
        raise InputError(f"There are {len(cells)} classes on one axis.", f"Give 1 to {MOST_CLASSES}.")
    bounds = [_bounds(cell) or (np.nan, np.nan) for cell in cells]
    closed = np.unique([sum(pair) / 2 for pair in bounds if np.isfinite(pair).all()])
    width = float(np.median(np.diff(closed))) if len(closed) > 1 else 1.0
    values = [
        (max(high - width, 0) + high) / 2 if np.isinf(low) else low + width / 2 if np.isinf(high) else (low + high) / 2
        for low, high in bounds
    ]
    for index, (value, cell, line) in enumerate(zip(values, cells, lines, strict=True)):
        if not 0 < value <= LARGEST_CLASS:
            raise InputError(
                f"'{cell[:40]}' is not a class of Hs in m or of a period in s.",
                f"Give its middle, above 0 and up to {LARGEST_CLASS}, or a range such as 2-3.",
                (f"line {line}",),
            )
        if value in values[:index]:
            raise InputError(f"The class '{cell}' is given twice.", "Remove or correct one.", (f"line {line}",))
    return np.array(values)


def _probabilities(grid: Array, table: Table) -> Array:
    """Whole numbers, and any that sum to over 200, are counts. Others are shares, and must add up."""
    total = grid.sum()
    if not total:
        raise InputError("Every cell is zero.", "Give how often each sea state occurs.")
    is_percent = any("%" in cell for row in (table.header, *table.rows.values()) for cell in row)
    is_count = not is_percent and (total > 200 or (grid == grid.round()).all())
    if not is_count and min(abs(total - 1), abs(total / 100 - 1)) > ROUNDING:
        raise InputError(
            f"The cells add up to {total:.4g}, which is neither 1 nor 100.",
            "Look for a missing row or a mistyped cell, or give counts as whole numbers.",
        )
    return grid / total


def _named(text: str) -> list[str]:
    """Which of height and the kinds of period a label names, in its order."""
    patterns = {"hs": _HEIGHT, **_PERIODS}.items()
    found = {name: re.search(rf"(?<![a-z0-9])(?:{pattern})(?![a-z0-9])", text) for name, pattern in patterns}
    return [name for _, name in sorted((match.start(), name) for name, match in found.items() if match)]


def _kind(stated: str | None, labels: str, title: str) -> str:
    kinds = [name for name in _named(labels) if name != "hs"] or [name for name in _named(title) if name != "hs"]
    if stated and len(kinds) == 1 and kinds != [stated]:
        raise InputError(f"The table's period is {kinds[0]}, but `period` says {stated}.", "Correct one of them.")
    if not stated and len(kinds) != 1:
        raise InputError(
            "The table does not say whether its period is Tz, Tp or T0m1.",
            "Write, say, Hs\\Tz in its corner, or set `period` (--period).",
        )
    return stated or kinds[0]


def _sorted(hs: Array, period: Array, grid: Array, kind: str) -> Scatter:
    return Scatter(np.sort(hs), np.sort(period), grid[np.ix_(hs.argsort(), period.argsort())], kind)


def _oriented(heights_down: Scatter, heights_across: Scatter, labels: str) -> Scatter:
    """Corners are labelled both ways in practice, but seas read the wrong way round are far too steep."""
    possible = [each for each in (heights_down, heights_across) if each.breaking_share < IMPOSSIBLE]
    if len(possible) == 1:
        return possible[0]
    if not _named(labels):
        raise InputError("It is not clear whether rows or columns are Hs.", "Write Hs\\Tz in the corner if rows are.")
    return heights_down if _named(labels)[0] == "hs" else heights_across
