"""Figures that compare a study's variants. Each takes the rows of those that ran."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from hullfatigue.report.drawing import BLUE, RED, cell_edges, grid, legend, short
from hullfatigue.report.terminal import figure as digits

MOST_LABELLED = 64  # cells of a map


def last_word(key: str) -> str:
    """Enough of a dotted key to know it by."""
    parts = key.split(".")
    return short(".".join(parts[-2:] if parts[-1].isdecimal() or "thickness" in parts else parts[-1:]), 28)


def labels(rows: pd.DataFrame, keys: Sequence[str]) -> list[str]:
    def shown(key: str, value: Any) -> str:
        return f"{last_word(key)} {value:.4g}" if isinstance(value, float) else short(value, 24)

    return [", ".join(shown(key, row[key]) for key in keys) for _, row in rows.iterrows()]


def plane_figure(rows: pd.DataFrame, measures: Mapping[str, pd.Series], axes_keys: Sequence[str]) -> Figure:
    """A map of each measure, over two keys."""
    figure, axes = grid(len(measures), 3, 2.5)
    for axis, (title, values) in zip(axes, measures.items(), strict=True):
        figure.colorbar(_draw_map(axis, rows, values, axes_keys), ax=axis, pad=0.02)
        axis.set_title(short(title, 40))
    return figure


def map_figure(rows: pd.DataFrame, values: pd.Series, axes_keys: Sequence[str], facets: Sequence[str]) -> Figure:
    """Over two keys, with a plot for each combination of the `facets`."""
    groups = [each for _, each in rows.groupby(list(facets), sort=False)]
    figure, axes = grid(len(groups), 2 if len(groups) in (2, 4) else 3, 2.5)
    for axis, group in zip(axes, groups, strict=True):
        shown = _draw_map(axis, group, values, axes_keys)
        axis.set_title(labels(group[:1], facets)[0])
    figure.colorbar(shown, ax=axes, pad=0.01)
    return figure


def _draw_map(axis: Any, rows: pd.DataFrame, values: pd.Series, axes_keys: Sequence[str]) -> Any:
    """The colours span all the `values`, which may be of more than these rows."""
    finite = values[np.isfinite(values)]
    scale = {"cmap": "YlGnBu", "norm": Normalize(*((finite.min(), finite.max()) if len(finite) else (0, 1)))}
    (x, y), own = axes_keys, rows.assign(_value=values)
    axis.set(xlabel=last_word(x), ylabel=last_word(y))
    if rows[x].nunique() * rows[y].nunique() <= 2 * len(rows) and not rows.duplicated([x, y]).any():
        return _cells(axis, own.pivot(index=y, columns=x, values="_value"), scale)
    return axis.scatter(own[x], own[y], c=own["_value"], s=60, edgecolors="grey", linewidths=0.5, **scale)


def _cells(axis: Any, table: pd.DataFrame, scale: Mapping[str, Any]) -> Any:
    x, y = table.columns.to_numpy(float), table.index.to_numpy(float)
    cells = axis.pcolormesh(cell_edges(x), cell_edges(y), np.ma.masked_invalid(table.to_numpy()), **scale)
    if table.size <= MOST_LABELLED:
        axis.set(xticks=x, yticks=y)
        for (row, column), value in np.ndenumerate(table.to_numpy()):
            colour = "white" if np.isfinite(value) and scale["norm"](value) > 0.55 else "black"
            axis.text(
                x[column],
                y[row],
                "" if np.isnan(value) else digits(value),
                ha="center",
                va="center",
                color=colour,
                fontsize=8,
            )
    return cells


def trend_figure(rows: pd.DataFrame, measures: Mapping[str, pd.Series], key: str, others: Sequence[str]) -> Figure:
    """Each measure against one key, with a line for each combination of the others."""
    figure, axes = grid(len(measures))
    groups = [each for _, each in rows.groupby(list(others), sort=False, dropna=False)] if others else [rows]
    is_number = rows[key].dtype == float
    for axis, (title, values) in zip(axes, measures.items(), strict=True):
        for group in groups:
            group = group.sort_values(key) if is_number else group
            axis.plot(
                group[key] if is_number else [short(each, 14) for each in group[key]],
                values[group.index],
                "o-" if is_number else "o",
            )
        axis.set(title=short(title, 40), xlabel=last_word(key))
    if others and len(groups) <= 12:
        legend(figure, axes[0].lines, [labels(each[:1], others)[0] for each in groups], 3)
    return figure


def front_figure(rows: pd.DataFrame, measures: Mapping[str, pd.Series]) -> Figure:
    """Each objective against the next. The variants of the front are numbered as in its table."""
    pairs, front = list(pairwise(measures)), rows.pareto
    figure, axes = grid(len(pairs), min(len(pairs), 2), 4)
    for axis, (up, across) in zip(axes, pairs, strict=True):
        x, y = measures[across], measures[up]
        axis.plot(x[~front], y[~front], "o", color=BLUE, alpha=0.5)
        order = x[front].sort_values().index
        axis.plot(x[order], y[order], "o-" if len(measures) == 2 else "o", color=RED)
        for number, point in enumerate(zip(x[front], y[front], strict=True), 1):
            axis.annotate(str(number), point, (5, 4), textcoords="offset points", color=RED)
        axis.set(xlabel=short(across, 50), ylabel=short(up, 50))
        axis.grid()
    legend(figure, axes[0].lines, ["others", "the Pareto front"], 2)
    return figure
