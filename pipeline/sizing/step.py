"""The next sizes: a linear programme in their logarithms, and then the nearest choice from stock.

Each utilisation is taken as a product of powers of the sizes. That is exact for a plate in tension, which goes with
1/t, and for one in bending, which goes with 1/t². A limit that cannot be met is paid for, so there is always an answer.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_array, csr_array, diags_array, eye_array, hstack, kron

from hullfatigue.meshes.geometry import Array
from hullfatigue.sizing.limits import Limits
from hullfatigue.sizing.parts import FRAME_FLANGE, NO_PART, THICKNESS, Part, sums_by_part
from hullfatigue.sizing.stock import SAME_SIZE, Item, Stock

PIECES = 4  # of the straight lines that stand for a part's weight, each way
LEAST_RATE = 2e-3  # of those that the programme sees
INSERT_COST = 2.0  # times its added weight, for its cutting and welding
LEAST_INSERT = 1.2  # times the thickness of its plate
WORTH = 4.0  # times the cost of its cheapest cure: the least cost of missing a limit
LEAST_CURE = 0.1  # the rate of a part that counts as one
FORMULAS_COST = 20.0  # times as much as any other limit, to miss
MENDED = 0.985  # the utilisation to which a step that only mends may raise a limit that is met
LIGHT = 0.002  # of the weight of all parts
BATCHES = (0.3, 0.55, 0.75, 0.9)  # shares of the cost of rounding, after which the programme is solved again
RELUCTANCE = 3.0  # times its weight: the cost of a part's staying over a size, since it must then take the next
SPARE = 1.3  # the thickest of the few plates, over the thickest that is wanted
GAP_COST = 0.02  # of the weight of all parts, for a unit squared in the logarithm
NONE = np.empty(0, int)
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Aim:
    move: float  # the largest change in the logarithm of a size; but each may go to the next in stock
    target: float  # the utilisation of a limit that is not a formula
    penalty: float  # the least cost of missing a limit by a unit in its logarithm, over the weight of all parts
    friction: float = 0.0  # the cost of a change either way, over the weight that it adds or saves
    thins_profiles: bool = True
    mends_only: bool = False  # it aims only at the limits that are missed


@dataclass(frozen=True, eq=False)
class Step:
    """Its unknowns are the changes in the logarithms. An insert's is that of its ratio to its plate."""

    parts: Sequence[Part]
    logs: Array  # (part,), as they are
    masses: Array
    limits: Limits
    largest_insert: float
    aim: Aim
    never_thinned: Collection[int] = ()  # parts

    def items(self) -> list[Item]:
        """The profiles and plates are chosen first, and then the inserts that those need."""
        low, high = self._bounds
        main, inserts = np.flatnonzero(~self._is_insert), np.flatnonzero(self._is_insert)
        options = [self._options(self.parts[at].stock.logs - self.logs[at], low[at], high[at]) for at in main.tolist()]
        wanted = self._dived(main, options)
        if self.aim.mends_only:
            wanted = self._meeting_formulas(wanted, dict(zip(main.tolist(), options, strict=True)))
        changes = self._from_stock(wanted, main, options)
        if len(inserts):
            held = [np.where(self._is_insert, each, changes) for each in (low, high)]
            changes = self._from_stock(
                self._solved(*held), inserts, [self._insert_options(at, changes) for at in inserts.tolist()]
            )
        logs = self.logs + self._to_logs @ changes
        return [
            part.stock.items[np.abs(part.stock.logs - log).argmin()] for part, log in zip(self.parts, logs, strict=True)
        ]

    @cached_property
    def continuous(self) -> Array:
        return self._solved(*self._bounds)

    @property
    def held_back(self) -> float:
        """The share of the weight in parts that would be thinned further, if the step were longer."""
        low, least = self._bounds[0], np.array([each.stock.logs[0] for each in self.parts])
        has_further = (low < -self.aim.move / 2) & (self.logs + low > least + SAME_SIZE) & ~self._is_insert
        return float(self.masses @ (has_further & (self.continuous < low + SAME_SIZE)) / self.masses.sum())

    def with_few_thicknesses(self, most: int, largest_step: float = np.inf) -> list[Part]:
        """The parts, with only those plates in stock that cost least to round up to. The thickest has some to spare."""
        (plates,) = np.nonzero([each.key == THICKNESS for each in self.parts])
        changes = self._to_logs @ self.continuous
        wanted, areas = (self.logs + changes)[plates], (self.masses / np.exp(self.logs))[plates]
        stocks = {self.parts[at].stock.logs.tobytes(): self.parts[at].stock for at in plates.tolist()}.values()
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
            return areas @ np.exp(rounded) + gaps * self.masses.sum()

        while len(kept) > most and np.isfinite(
            min(masses := [mass(np.delete(kept, at)) for at in range(len(kept) - 1)])
        ):
            kept = np.delete(kept, np.argmin(masses))
        return with_thicknesses(self.parts, np.exp(kept))

    def _dived(self, parts: Array, options: Sequence[Array]) -> Array:
        """The parts go to stock a few at a time, those that cost most to round first, and the rest make up for it.

        One that is just over a size takes that size, unless a limit is met more cheaply by the next.
        """
        (low, high), changes = (each.copy() for each in self._bounds), self.continuous
        coarseness = self._weights[parts] * np.array([np.diff(each).max(initial=0) for each in options])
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
            changes = self._solved(low, high, reluctant=own)
            low[own] = high[own] = changes[own] = np.where(changes[own] > low[own] + SAME_SIZE, above, low[own])
        return changes

    def _meeting_formulas(self, wanted: Array, options: Mapping[int, Array]) -> Array:
        """The cheapest cure of each goes up a size, until all are met. A plate may take its neighbours along."""
        changes, rates = wanted.copy(), self._rates[self.limits.is_exact]
        while True:
            missed, raised = self._excess[self.limits.is_exact] + rates @ changes > TOLERANCE, {}
            for row in np.flatnonzero(missed).tolist():
                own = slice(*rates.indptr[row : row + 2])
                cures = {
                    part: self._weights[part] / -rate
                    for part, rate in zip(rates.indices[own].tolist(), rates.data[own], strict=True)
                    if rate < -LEAST_CURE and part in options and options[part][-1] > changes[part] + SAME_SIZE
                }
                if cures:
                    part = min(cures, key=cures.__getitem__)
                    raised[part] = options[part][options[part] > changes[part] + SAME_SIZE][0]
            if not raised:
                return changes
            changes[list(raised)] = list(raised.values())

    def _solved(self, low: Array, high: Array, reluctant: Array = NONE) -> Array:
        """By HiGHS. Each change is its least, plus some pieces that cost more the later they come."""
        (free,) = np.nonzero(high > low + TOLERANCE)
        rates, excess = self._rates[:, free], self._excess + self._rates @ low
        (near,) = np.nonzero(excess + rates.maximum(0) @ (high - low)[free] > 0)
        if not len(free):
            return low.copy()
        middle, shares = np.clip(0, low, high)[free, None], np.linspace(0, 1, PIECES + 1) ** 1.5
        down, up = (middle + (end[free, None] - middle) * shares for end in (low, high))
        knots = np.hstack([down[:, :0:-1], up])
        lengths, costs = np.diff(knots), np.diff(self._cost(free[:, None], knots))
        costs[np.isin(free, reluctant)] *= RELUCTANCE
        none, each = csr_array((len(free), len(near))), eye_array(len(free))
        ranges = np.concatenate([(high - low)[free], lengths.ravel(), np.full(len(near), np.inf)])
        result = linprog(
            np.concatenate([np.zeros(len(free)), (costs / np.maximum(lengths, 1e-12)).ravel(), self._penalties[near]]),
            A_ub=hstack([rates[near], csr_array((len(near), lengths.size)), -diags_array(np.ones(len(near)))]),
            b_ub=-excess[near],
            A_eq=hstack([each, -kron(each, np.ones((1, 2 * PIECES))), none]),
            b_eq=np.zeros(len(free)),
            bounds=np.column_stack([np.zeros(len(ranges)), ranges]),
        )
        if not result.success:
            raise FloatingPointError(f"The optimiser found no step: {result.message}")
        changes = low.copy()
        changes[free] += result.x[: len(free)]
        return changes

    def _from_stock(self, wanted: Array, parts: Array, options: Sequence[Array]) -> Array:
        """Rounded up; and then each goes a size up or down for as long as that pays, the heaviest first."""
        changes, columns = wanted.copy(), csc_array(self._rates)
        levels = [
            min(int(np.searchsorted(each, wanted[at] - SAME_SIZE)), len(each) - 1)
            for at, each in zip(parts, options, strict=True)
        ]
        changes[parts] = [each[level] for each, level in zip(options, levels, strict=True)]
        excess, has_changed = self._excess + self._rates @ changes, True
        while has_changed:
            has_changed = False
            for at in np.argsort(-self._weights[parts], kind="stable"):
                part, own = parts[at], slice(*columns.indptr[parts[at] : parts[at] + 2])
                limits, rates = columns.indices[own], columns.data[own]
                missed = np.maximum(excess[limits] + np.outer(options[at] - changes[part], rates) - TOLERANCE, 0)
                costs = self._cost(part, options[at]) + missed @ self._penalties[limits]
                if costs.min() < costs[levels[at]] - 1e-12:
                    levels[at], has_changed = int(costs.argmin()), True
                    excess[limits] += (options[at][levels[at]] - changes[part]) * rates
                    changes[part] = options[at][levels[at]]
        return changes

    def _cost(self, parts: Array, changes: Array) -> Array:
        """Over the weight of all parts."""
        added = self._weights[parts] * np.expm1(changes)
        return added + self.aim.friction * np.abs(added)

    @staticmethod
    def _options(changes: Array, low: float, high: float) -> Array:
        return changes[(changes > low - SAME_SIZE) & (changes < high + SAME_SIZE)]

    def _insert_options(self, insert: int, changes: Array) -> Array:
        parent = self._parents[insert]
        of_plate = changes[parent]
        ratios = self.parts[insert].stock.logs - self.logs[parent] - of_plate
        is_insert = (ratios > np.log(LEAST_INSERT) - SAME_SIZE) & (ratios < np.log(self.largest_insert) + SAME_SIZE)
        changes = ratios[is_insert | (np.abs(ratios) < SAME_SIZE)] - self._ratios[insert]
        if insert in self.never_thinned and (is_no_thinner := changes > -of_plate - SAME_SIZE).any():
            changes = changes[is_no_thinner]
        low, high = _within_reach(changes, self.aim.move, self._rises[insert])
        return changes[low : high + 1]

    @cached_property
    def _bounds(self) -> tuple[Array, Array]:
        """A formula of one size alone is a bound too, so that the programme knows what its rounding will cost."""
        least, move = np.full(len(self.parts), -np.inf), self.aim.move
        (alone,) = np.nonzero(self.limits.is_exact & (np.diff(self._rates.indptr) == 1))
        rate, part = self._rates.data[self._rates.indptr[alone]], self._rates.indices[self._rates.indptr[alone]]
        np.maximum.at(least, part[rate < 0], (-self._excess[alone] / rate)[rate < 0])
        low, high = np.empty((2, len(self.parts)))
        for at, each in enumerate(self.parts):
            changes = each.stock.logs - self.logs[at]
            if self._is_insert[at]:
                low[at], high[at] = self._insert_bounds(at, changes[-1])
                continue
            first, last = _within_reach(changes, move, self._rises[at])
            if at in self.never_thinned or not (self.aim.thins_profiles or each.key in (THICKNESS, FRAME_FLANGE)):
                first = int(np.searchsorted(changes, -SAME_SIZE))
            first = np.clip(max(first, np.searchsorted(changes, least[at] - TOLERANCE)), 0, len(changes) - 1)
            low[at], high[at] = changes[first], changes[np.clip(last, first, len(changes) - 1)]
        return low, high

    def _insert_bounds(self, insert: int, room: float) -> tuple[float, float]:
        """`room` is the change to the thickest in stock."""
        ratio, least = self._ratios[insert], np.log(LEAST_INSERT)
        low = -min(ratio, 0 if insert in self.never_thinned else max(self.aim.move, least))
        return low, max(low, min(np.log(self.largest_insert) - ratio, max(self._rises[insert], least), room))

    @cached_property
    def _rises(self) -> Array:
        """The most that each may grow. A light part cures a weld cheaply, so it should get there first."""
        return self.aim.move * np.where(self._weights < LIGHT, 2, 1)

    @cached_property
    def _parents(self) -> Array:
        return np.array([each.parent for each in self.parts], int)

    @cached_property
    def _is_insert(self) -> Array:
        return self._parents != NO_PART

    @cached_property
    def _ratios(self) -> Array:
        """The logarithm of each insert's thickness over its plate's."""
        return np.where(self._is_insert, self.logs - self.logs[self._parents], 0)

    @cached_property
    def _to_logs(self) -> csr_array:
        return csr_array(eye_array(len(self.parts)) + sums_by_part(self._parents, len(self.parts)))

    @cached_property
    def _weights(self) -> Array:
        """A plate carries its inserts with it."""
        return np.where(self._is_insert, INSERT_COST, 1) * (self.masses @ self._to_logs + 1e-3) / self.masses.sum()

    @cached_property
    def _rates(self) -> csr_array:
        rates = csr_array(self.limits.rates @ self._to_logs)
        rates.data[np.abs(rates.data) < LEAST_RATE] = 0
        rates.eliminate_zeros()
        return rates

    @cached_property
    def _excess(self) -> Array:
        """In the logarithm. A step that only mends leaves a limit that is met as it is, however narrowly."""
        utilisation = np.maximum(self.limits.utilisation, 1e-9)
        excess = np.log(utilisation / np.where(self.limits.is_exact, 1, self.aim.target))
        is_left = self.aim.mends_only & (utilisation <= 1) & ~self.limits.is_exact
        return np.where(is_left, np.minimum(np.log(utilisation / MENDED), 0), excess)

    @cached_property
    def _penalties(self) -> Array:
        """A limit is worth a few times its cheapest cure. One that is far off then waits, and buys no dearer ones."""
        entries, cheapest = self._rates.tocoo(), np.full(len(self.limits), np.inf)
        has_room = np.array([each.stock.logs[-1] for each in self.parts]) > self.logs + SAME_SIZE
        has_room &= ~self._is_insert | (self._ratios < np.log(self.largest_insert / LEAST_INSERT))
        cures = (entries.data < -LEAST_CURE) & has_room[entries.col]
        np.minimum.at(cheapest, entries.row[cures], self._weights[entries.col[cures]] / -entries.data[cures])
        penalties = np.maximum(self.aim.penalty, WORTH * np.where(np.isfinite(cheapest), cheapest, 0))
        return penalties * np.where(self.limits.is_exact, FORMULAS_COST, 1)


def _within_reach(changes: Array, fall: float, rise: float) -> tuple[int, int]:
    """The first and the last of some rising changes that a step may make. The next each way is always one."""
    first = min(np.searchsorted(changes, -fall), np.searchsorted(changes, -SAME_SIZE) - 1)
    last = max(np.searchsorted(changes, rise) - 1, np.searchsorted(changes, SAME_SIZE))
    return max(int(first), 0), min(int(last), len(changes) - 1)


def with_thicknesses(parts: Sequence[Part], thicknesses: Array) -> list[Part]:
    """With only those of their plates in stock, in m."""

    def fewer(stock: Stock) -> Stock:
        return Stock(tuple(each for each in stock.items if np.isclose(each.size, thicknesses).any()))

    stocks = {
        id(each.stock): fewer(each.stock) for each in {id(p.stock): p for p in parts}.values() if each.key == THICKNESS
    }
    return [replace(each, stock=stocks[id(each.stock)]) if each.key == THICKNESS else each for each in parts]
