"""The next sizes from stock, which come as near to the linear programme's as its limits allow."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csc_array

from hullfatigue.meshes.geometry import Array
from hullfatigue.sizing.programme import TOLERANCE, Programme, is_insert_or_none, within_reach
from hullfatigue.sizing.stock import SAME_SIZE, Item

BATCHES = (0.3, 0.55, 0.75, 0.9)  # shares of the cost of rounding, after which the programme is solved again


class Step(Programme):
    def items(self) -> list[Item]:
        """The profiles and plates are chosen first, and then the inserts that those need."""
        low, high = self.bounds
        main, inserts = np.flatnonzero(~self.is_insert), np.flatnonzero(self.is_insert)
        options = [self._options(self.parts[at].stock.logs - self.logs[at], low[at], high[at]) for at in main.tolist()]
        wanted = self._dived(main, options)
        changes = self._from_stock(wanted, main, options)
        if len(inserts):
            held = [np.where(self.is_insert, each, changes) for each in (low, high)]
            changes = self._from_stock(
                self.solved(*held), inserts, [self._insert_options(at, changes) for at in inserts.tolist()]
            )
        logs = self.logs + self.to_logs @ changes
        return [part.stock.nearest(log) for part, log in zip(self.parts, logs, strict=True)]

    def _dived(self, parts: Array, options: Sequence[Array]) -> Array:
        """The parts go to stock a few at a time, those that cost most to round first, and the rest make up for it.

        One that is just over a size takes that size, unless a limit is met more cheaply by the next.
        """
        (low, high), changes = (each.copy() for each in self.bounds), self.continuous
        coarseness = self.weights[parts] * np.array([np.diff(each).max(initial=0) for each in options])
        order = np.argsort(-coarseness, kind="stable")
        for batch in np.split(
            order, np.searchsorted(np.cumsum(coarseness[order]), coarseness.sum() * np.array(BATCHES))
        ):
            own = parts[batch]
            above = np.array(
                [options[at][options[at] > changes[parts[at]] - SAME_SIZE].min(initial=options[at][-1]) for at in batch]
            )
            below = np.array(
                [options[at][options[at] < changes[parts[at]] + SAME_SIZE].max(initial=options[at][0]) for at in batch]
            )
            low[own], high[own] = np.where(changes[own] - below < above - changes[own], below, above), above
            changes = self.solved(low, high, reluctant=own)
            low[own] = high[own] = changes[own] = np.where(changes[own] > low[own] + SAME_SIZE, above, low[own])
        return changes

    def _from_stock(self, wanted: Array, parts: Array, options: Sequence[Array]) -> Array:
        """Rounded up; and then each goes a size up or down for as long as that pays, the heaviest first."""
        changes, columns = wanted.copy(), csc_array(self.rates)
        levels = [
            min(int(np.searchsorted(each, wanted[at] - SAME_SIZE)), len(each) - 1)
            for at, each in zip(parts, options, strict=True)
        ]
        changes[parts] = [each[level] for each, level in zip(options, levels, strict=True)]
        excess, has_changed = self.excess + self.rates @ changes, True
        while has_changed:
            has_changed = False
            for at in np.argsort(-self.weights[parts], kind="stable"):
                part, own = parts[at], slice(*columns.indptr[parts[at] : parts[at] + 2])
                limits, rates = columns.indices[own], columns.data[own]
                missed = np.maximum(excess[limits] + np.outer(options[at] - changes[part], rates) - TOLERANCE, 0)
                costs = self.cost(part, options[at]) + missed @ self.penalties[limits]
                if costs.min() < costs[levels[at]] - 1e-12:
                    levels[at], has_changed = int(costs.argmin()), True
                    excess[limits] += (options[at][levels[at]] - changes[part]) * rates
                    changes[part] = options[at][levels[at]]
        return changes

    @staticmethod
    def _options(changes: Array, low: float, high: float) -> Array:
        return changes[(changes > low - SAME_SIZE) & (changes < high + SAME_SIZE)]

    def _insert_options(self, insert: int, changes: Array) -> Array:
        parent = self.parents[insert]
        of_plate = changes[parent]
        ratios = self.parts[insert].stock.logs - self.logs[parent] - of_plate
        changes = ratios[is_insert_or_none(ratios, self.largest_insert)] - self.ratios[insert]
        low, high = within_reach(changes, self.aim.move, self.rises[insert])
        return changes[low : high + 1]
