"""The few thicknesses of plate that a design may use."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hullfatigue.meshes.geometry import Array
from hullfatigue.sizing.parts import THICKNESS, Part
from hullfatigue.sizing.programme import TOLERANCE, Programme
from hullfatigue.sizing.stock import SAME_SIZE, Stock

SPARE = 1.3  # the thickest of the few plates, over the thickest that is wanted
GAP_COST = 0.02  # of the weight of all parts, for a unit squared in the logarithm


def with_few_thicknesses(programme: Programme, most: int, largest_step: float = np.inf) -> list[Part]:
    """The parts, with only those plates in stock that cost least to round up to. The thickest has some to spare."""
    (plates,) = np.nonzero([each.key == THICKNESS for each in programme.parts])
    wanted, areas = programme.wanted_logs[plates], (programme.masses / np.exp(programme.logs))[plates]
    stocks = {programme.parts[at].stock.logs.tobytes(): programme.parts[at].stock for at in plates.tolist()}.values()
    kept = np.unique(np.concatenate([np.empty(0), *(each.logs for each in stocks)]))
    kept = kept[: np.searchsorted(kept, wanted.max(initial=-np.inf) + np.log(SPARE)) + 1]

    thinnest = kept[:1]

    def mass(logs: Array) -> float:
        """And a little for wide gaps, so that plates which no part wants yet stay evenly spread.

        A gap that no butt could bridge costs the whole weight.
        """
        if not all(np.isin(each.logs, logs).any() for each in stocks):
            return np.inf
        rounded = logs[np.searchsorted(logs, wanted - SAME_SIZE).clip(max=len(logs) - 1)]
        gaps = (
            GAP_COST * (np.diff(logs, prepend=thinnest) ** 2).sum()
            + (np.diff(logs) > np.log(largest_step) + TOLERANCE).sum()
        )
        return areas @ np.exp(rounded) + gaps * programme.masses.sum()

    while len(kept) > most and np.isfinite(min(masses := [mass(np.delete(kept, at)) for at in range(len(kept) - 1)])):
        kept = np.delete(kept, np.argmin(masses))
    return with_thicknesses(programme.parts, np.exp(kept))


def with_thicknesses(parts: Sequence[Part], thicknesses: Array) -> list[Part]:
    """With only those of their plates in stock, in m."""

    def fewer(stock: Stock) -> Stock:
        return Stock(tuple(each for each in stock.items if np.isclose(each.size, thicknesses).any()))

    stocks = {
        id(each.stock): fewer(each.stock) for each in {id(p.stock): p for p in parts}.values() if each.key == THICKNESS
    }
    return [replace(each, stock=stocks[id(each.stock)]) if each.key == THICKNESS else each for each in parts]
