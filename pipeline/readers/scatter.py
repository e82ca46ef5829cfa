"""A user's scatter diagram: a grid, either way round, or a row for each sea state."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hullfatigue.errors import InputError, in_file
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.scatter import Scatter
from hullfatigue.readers.account import Account
from hullfatigue.readers.columns import Column, by_role, leads, only
from hullfatigue.readers.scatter_classes import WORDS, Axis, axis, class_of, joined
from hullfatigue.readers.scatter_grid import (
    EXPECTED,
    MIDDLES,
    QUANTITIES,
    Grid,
    check_middles,
    is_grid_header,
    read_grid,
    starts_grid,
)
from hullfatigue.readers.scatter_shares import check_total, is_sum, occurrence, probabilities
from hullfatigue.readers.sheets import origin, table_text
from hullfatigue.readers.tables import Table, find_table, is_total
from hullfatigue.readers.units import UNITS
from hullfatigue.readers.words import Label

LARGEST_FILE = 5 * 2**20
IMPOSSIBLE = 0.25  # of the time, in seas too steep to exist
_KINDS = {"tz": "Tz", "tp": "Tp", "t0m1": "T0m1"}
_PERIODS = (*_KINDS, "other_period", "period")
_CAUTIONS = {
    "other_height": "The heights were read as significant wave heights. Convert any others.",
    "cumulative": "Each cell was read as the share of its own sea state. Give those, not running sums.",
    "conditional": "Each cell was read as a share of all the time. Give those.",
    "edge": MIDDLES,
}


@dataclass(frozen=True)
class ScatterFile:
    scatter: Scatter
    reading: str
    warnings: list[str]


def read_scatter(path: Path, kind: str | None = None) -> ScatterFile:
    """`kind` is that of its period, if the file does not say."""
    with in_file(path):
        text = table_text(path, LARGEST_FILE, _is_header)
        table = find_table(text, _is_header, EXPECTED, lambda each: _is_list(each.header) or starts_grid(each))
        account = Account.of(path.name, table, WORDS)
        scatter = _from_list(account, kind) if _is_list(table.header) else _from_grid(account, kind)
        account.facts += origin(text)
        return ScatterFile(scatter, f"{path.name}: {account.close(_CAUTIONS, ('length',))}", account.warnings)


def _is_header(cells: list[str]) -> bool:
    return _is_list(cells) or is_grid_header(cells)


def _is_list(cells: list[str]) -> bool:
    return {"height", "period", "occurrence"} <= by_role(cells, WORDS, _role).keys()


def _role(label: Label) -> str | None:
    if label.has("cumulative") or not leads(label):
        return "harmless" if label.has("cumulative") else None
    term = label.first("height", "other_height", *_PERIODS, "occurrence", "name")
    if term in (None, "name") and (label.units("share") or label.text.lower() == "number"):
        return "occurrence"
    return "period" if term in _PERIODS else "harmless" if term == "name" else term


def _from_grid(account: Account, stated: str | None) -> Scatter:
    grid = read_grid(account)
    kind = _kind(account, stated, grid.corner)
    for term in _CAUTIONS.keys() & set(grid.corner.terms) - {"cumulative", "edge"}:
        account.warn(f"the corner says '{grid.corner.text[:60]}'. {_CAUTIONS[term]}")
    if any(token.bracketed for token in grid.corner.tokens if token.kind == "word") and not grid.corner.units("length"):
        account.check_words(Column(0, grid.corner))
    if _is_running_sum(grid.probability):
        account.warn(f"the cells only grow from class to class. {_CAUTIONS['cumulative']}")
    if _is_normalised_by_class(grid.probability):
        account.warn(f"every class has the same total. {_CAUTIONS['conditional']}")
    is_down = _has_heights_down(account, grid, kind)
    heights, periods = (grid.down, grid.across) if is_down else (grid.across, grid.down)
    form = f"a grid with Hs {'down the side' if is_down else 'across the top'}"
    title = grid.side if is_down and grid.side.units("length") else grid.corner
    return _scatter(account, form, heights, periods, title, grid.probability if is_down else grid.probability.T, kind)


def _is_running_sum(cells: Array) -> bool:
    return min(cells.shape) > 4 and any((np.diff(cells, axis=along) >= 0).all() for along in (0, 1))


def _is_normalised_by_class(cells: Array) -> bool:
    sums = (cells.sum(axis=along) for along in (0, 1))
    return min(cells.shape) > 3 and any(np.ptp(each) < 0.02 * each.max() for each in sums)


def _has_heights_down(account: Account, grid: Grid, kind: str) -> bool:
    """Corners are labelled both ways in practice, but seas read the wrong way round are far too steep."""
    for is_down, each in ((True, grid.down), (False, grid.across)):
        if each.unit:
            return is_down == (each.unit.kind == "length")
    factor = (grid.corner.unit("length") or account.noted_unit("length") or UNITS["m"]).factor
    down = Scatter(grid.down.middles * factor, grid.across.middles, grid.probability, kind)
    across = Scatter(grid.across.middles * factor, grid.down.middles, grid.probability.T, kind)
    down_suits, across_suits = (each.breaking_share < IMPOSSIBLE for each in (down, across))
    first = grid.side.first(*QUANTITIES) or grid.corner.first(*QUANTITIES)
    if down_suits != across_suits:
        if across_suits and first == "height":
            account.warn(
                "Hs was read across the top, though the corner names it first: down the side, the seas would be too "
                "steep to exist. If it is down the side, state its unit."
            )
        return down_suits
    if first is None:
        raise InputError("It is not clear whether rows or columns are Hs.", "Write Hs\\Tz in the corner if rows are.")
    return first not in _PERIODS


def _from_list(account: Account, stated: str | None) -> Scatter:
    table = account.table.checked()
    found = by_role(table.header, WORDS, _role)
    kinds = [each for each in found["period"] if each.label.has(stated or "tz")]
    height_columns, period_columns = found["height"], kinds or found["period"]
    totals = [line for line, row in table.rows.items() if is_total(next(filter(None, row)))]
    lines = [line for line in table.rows if line not in totals]
    heights, rows = _listed_axis(table, height_columns, lines, "height")
    periods, columns = _listed_axis(table, period_columns, lines, "period")
    count, cells = _counts(table, found["occurrence"], lines)
    grid, seen = np.zeros((len(heights.middles), len(periods.middles))), dict[tuple[int, int], int]()
    for line, place, cell in zip(lines, zip(rows, columns, strict=True), cells, strict=True):
        if place in seen:
            raise InputError(f"This sea state is on line {seen[place]} too.", "Remove one.", (f"line {line}",))
        seen[place], grid[place] = line, occurrence(table, cell, line, count.at)
    for line in totals[-1:]:
        if (cell := table.texts(count.at)[line])[:1].isdigit():
            whole = np.array([occurrence(table, cell, line, count.at)])
            if not is_sum(whole, grid[grid > 0][:, None]):
                check_total(account, whole, grid[grid > 0][:, None], np.inf, line)
    for column in (*height_columns, *period_columns):
        account.check_words(column)
    for (column, *others), classes in ((height_columns, heights), (period_columns, periods)):
        check_middles(account, column.label, [] if others else list(classes.cells))
    account.leave_aside(each.at for role, columns in found.items() if role != "other_height" for each in columns)
    kind = _kind(account, stated, period_columns[0].label)
    shares = probabilities(account, grid, cells, [count.label])
    title = WORDS.label(" ".join(each.label.text for each in height_columns))
    return _scatter(account, f"a list of {len(lines)} sea states", heights, periods, title, shares, kind)


def _listed_axis(table: Table, columns: list[Column], lines: list[int], what: str) -> tuple[Axis, list[int]]:
    """Its classes, from one column or from two of limits, and the class of each line."""
    limits = [[table.texts(each.at) for each in columns if each.label.has(term)] for term in ("lower", "upper")]
    if len(columns) > 1 and list(map(len, limits)) == [1, 1]:
        cells = [joined(limits[0][0][line], limits[1][0][line]) for line in lines]
    else:
        texts = table.texts(only(table, columns, what).at)
        cells = [texts[line] for line in lines]
    distinct = {class_of(cell) or cell: (cell, line) for line, cell in zip(lines, cells, strict=True)}
    index = {key: at for at, key in enumerate(distinct)}
    classes = axis([cell for cell, _ in distinct.values()], [line for _, line in distinct.values()])
    return classes, [index[class_of(cell) or cell] for cell in cells]


def _counts(table: Table, columns: list[Column], lines: list[int]) -> tuple[Column, list[str]]:
    """Of several columns, such as counts and per cent, that with the fewest zeros, if they agree."""
    cells = [[texts[line] for line in lines] for texts in (table.texts(each.at) for each in columns)]
    values = np.array([
        [occurrence(table, cell, line, column.at) for cell, line in zip(texts, lines, strict=True)]
        for column, texts in zip(columns, cells, strict=True)
    ])  # fmt: skip
    shares = values / values.sum(axis=1, keepdims=True).clip(1e-300)
    agree = np.abs(shares - shares[0]).sum(axis=1).max() < 0.05
    finest = int((values > 0).sum(axis=1).argmax())
    return (columns[finest], cells[finest]) if agree else (only(table, columns, "occurrence"), cells[0])


def _kind(account: Account, stated: str | None, title: Label) -> str:
    def named(*labels: Label) -> set[str]:
        return {term for label in labels for term in label.terms if term in (*_KINDS, "other_period")}

    kinds = named(title) or named(*account.notes.values())
    if kinds == {"other_period"}:
        if not stated:
            raise InputError("The table's period is none of Tz, Tp and T0m1.", "Convert it to one, and name that.")
        account.warn(f"the period is none of Tz, Tp and T0m1, but was read as {_KINDS[stated]}. Convert it.")
    kinds -= {"other_period"}
    if stated and len(kinds) == 1 and kinds != {stated}:
        raise InputError(f"The table's period is {kinds.pop()}, but `period` says {stated}.", "Correct one of them.")
    if not stated and len(kinds) != 1:
        raise InputError(
            "The table does not say whether its period is Tz, Tp or T0m1.",
            "Write, say, Hs\\Tz in its corner, or set `period` (--period).",
        )
    return stated or kinds.pop()


def _scatter(
    account: Account, form: str, heights: Axis, periods: Axis, title: Label, cells: Array, kind: str
) -> Scatter:
    """With its classes in m and s, rising. `title` may give the unit of Hs."""
    unit = heights.unit or title.unit("length") or account.noted_unit("length") or UNITS["m"]
    if unit.kind != "length" or periods.unit not in (None, UNITS["s"]):
        raise account.table.refusal(
            "The classes' units do not suit Hs and a period.", "Give Hs in m, and periods in s."
        )
    account.units.add(unit)
    hs, period = heights.converted(unit.factor), periods.converted(1.0)
    account.facts.insert(
        0,
        f"{form}; {len(hs)} classes of Hs in {unit.name}, with middles from {hs.min():.3g} to {hs.max():.3g} m; "
        f"{len(period)} of {_KINDS[kind]} from {period.min():.3g} to {period.max():.3g} s",
    )
    return Scatter(np.sort(hs), np.sort(period), cells[np.ix_(hs.argsort(), period.argsort())], kind)
