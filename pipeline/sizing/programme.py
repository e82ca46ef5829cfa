"""The next sizes, if any could be bought: a linear programme in their logarithms.

Each utilisation is taken as a product of powers of the sizes. That is exact for a plate in tension, which goes with
1/t, and for one in bending, which goes with 1/t². A limit that cannot be met is paid for, so there is always an answer.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array, diags_array, eye_array, hstack, kron

from hullfatigue.meshes.geometry import Array
from hullfatigue.sizing.limits import Limits
from hullfatigue.sizing.parts import FRAME_FLANGE, NO_PART, THICKNESS, Part, sums_by_part
from hullfatigue.sizing.stock import SAME_SIZE

PIECES = 4  # of the straight lines that stand for a part's weight, each way
LEAST_RATE = 2e-3  # of those that the programme sees
INSERT_COST = 2.0  # times its added weight, for its cutting and welding
LEAST_INSERT = 1.2  # times the thickness of its plate
WORTH = 4.0  # times the cost of its cheapest cure: the least cost of missing a limit
LEAST_CURE = 0.1  # the rate of a part that counts as one
FORMULAS_COST = 20.0  # times as much as any other limit, to miss
LIGHT = 0.002  # of the weight of all parts
RELUCTANCE = 3.0  # times its weight: the cost of a part's staying over a size, since it must then take the next
NONE = np.empty(0, int)
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Aim:
    move: float  # the largest change in the logarithm of a size; but each may go to the next in stock
    target: float  # the utilisation of a limit that is not a formula
    penalty: float  # the least cost of missing a limit by a unit in its logarithm, over the weight of all parts
    friction: float = 0.0  # the cost of a change either way, over the weight that it adds or saves
    thins_profiles: bool = True


@dataclass(frozen=True, eq=False)
class Programme:
    """Its unknowns are the changes in the logarithms. An insert's is that of its ratio to its plate."""

    parts: Sequence[Part]
    logs: Array  # (part,), as they are
    masses: Array
    limits: Limits
    largest_insert: float
    aim: Aim

    @cached_property
    def continuous(self) -> Array:
        return self.solved(*self.bounds)

    @property
    def held_back(self) -> float:
        """The share of the weight in parts that would be thinned further, if the step were longer."""
        low, least = self.bounds[0], np.array([each.stock.logs[0] for each in self.parts])
        has_further = (low < -self.aim.move / 2) & (self.logs + low > least + SAME_SIZE) & ~self.is_insert
        return float(self.masses @ (has_further & (self.continuous < low + SAME_SIZE)) / self.masses.sum())

    @property
    def wanted_logs(self) -> Array:
        """(part,): of the sizes that it would have, if any could be bought."""
        return self.logs + self.to_logs @ self.continuous

    def solved(self, low: Array, high: Array, reluctant: Array = NONE) -> Array:
        """By HiGHS. Each change is its least, plus some pieces that cost more the later they come."""
        (free,) = np.nonzero(high > low + TOLERANCE)
        rates, excess = self.rates[:, free], self.excess + self.rates @ low
        (near,) = np.nonzero(excess + rates.maximum(0) @ (high - low)[free] > 0)
        if not len(free):
            return low.copy()
        middle, shares = np.clip(0, low, high)[free, None], np.linspace(0, 1, PIECES + 1) ** 1.5
        down, up = (middle + (end[free, None] - middle) * shares for end in (low, high))
        knots = np.hstack([down[:, :0:-1], up])
        lengths, costs = np.diff(knots), np.diff(self.cost(free[:, None], knots))
        costs[np.isin(free, reluctant)] *= RELUCTANCE
        none, each = csr_array((len(free), len(near))), eye_array(len(free))
        ranges = np.concatenate([(high - low)[free], lengths.ravel(), np.full(len(near), np.inf)])
        result = linprog(
            np.concatenate([np.zeros(len(free)), (costs / np.maximum(lengths, 1e-12)).ravel(), self.penalties[near]]),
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

    def cost(self, parts: Array, changes: Array) -> Array:
        """Over the weight of all parts."""
        added = self.weights[parts] * np.expm1(changes)
        return added + self.aim.friction * np.abs(added)

    @cached_property
    def bounds(self) -> tuple[Array, Array]:
        """A formula of one size alone is a bound too, so that the programme knows what its rounding will cost."""
        least, move = np.full(len(self.parts), -np.inf), self.aim.move
        (alone,) = np.nonzero(self.limits.is_exact & (np.diff(self.rates.indptr) == 1))
        rate, part = self.rates.data[self.rates.indptr[alone]], self.rates.indices[self.rates.indptr[alone]]
        np.maximum.at(least, part[rate < 0], (-self.excess[alone] / rate)[rate < 0])
        low, high = np.empty((2, len(self.parts)))
        for at, each in enumerate(self.parts):
            changes = each.stock.logs - self.logs[at]
            if self.is_insert[at]:
                low[at], high[at] = self._insert_bounds(at)
                continue
            first, last = within_reach(changes, move, self.rises[at])
            if not (self.aim.thins_profiles or each.key in (THICKNESS, FRAME_FLANGE)):
                first = int(np.searchsorted(changes, -SAME_SIZE))
            first = np.clip(max(first, np.searchsorted(changes, least[at] - TOLERANCE)), 0, len(changes) - 1)
            low[at], high[at] = changes[first], changes[np.clip(last, first, len(changes) - 1)]
        return low, high

    def _insert_bounds(self, insert: int) -> tuple[float, float]:
        """Its largest ratio is that of one which can be bought, for its plate as it is."""
        ratio, least = self.ratios[insert], np.log(LEAST_INSERT)
        in_stock = self.parts[insert].stock.logs - self.logs[self.parents[insert]]
        largest = in_stock[in_stock < np.log(self.largest_insert) + SAME_SIZE].max(initial=0)
        low = -min(ratio, max(self.aim.move, least))
        return low, max(low, min(largest - ratio, max(self.rises[insert], least)))

    @cached_property
    def rises(self) -> Array:
        """The most that each may grow. A light part cures a weld cheaply, so it should get there first."""
        return self.aim.move * np.where(self.weights < LIGHT, 2, 1)

    @cached_property
    def parents(self) -> Array:
        return np.array([each.parent for each in self.parts], int)

    @cached_property
    def is_insert(self) -> Array:
        return self.parents != NO_PART

    @cached_property
    def ratios(self) -> Array:
        """The logarithm of each insert's thickness over its plate's."""
        return np.where(self.is_insert, self.logs - self.logs[self.parents], 0)

    @cached_property
    def to_logs(self) -> csr_array:
        return csr_array(eye_array(len(self.parts)) + sums_by_part(self.parents, len(self.parts)))

    @cached_property
    def weights(self) -> Array:
        """A plate carries its inserts with it."""
        return np.where(self.is_insert, INSERT_COST, 1) * (self.masses @ self.to_logs + 1e-3) / self.masses.sum()

    @cached_property
    def rates(self) -> csr_array:
        rates = csr_array(self.limits.rates @ self.to_logs)
        rates.data[np.abs(rates.data) < LEAST_RATE] = 0
        rates.eliminate_zeros()
        return rates

    @cached_property
    def excess(self) -> Array:
        """In the logarithm."""
        return np.log(np.maximum(self.limits.utilisation, 1e-9) / np.where(self.limits.is_exact, 1, self.aim.target))

    @cached_property
    def penalties(self) -> Array:
        """A limit is worth a few times its cheapest cure. One that is far off then waits, and buys no dearer ones."""
        entries, cheapest = self.rates.tocoo(), np.full(len(self.limits), np.inf)
        has_room = np.array([each.stock.logs[-1] for each in self.parts]) > self.logs + SAME_SIZE
        has_room &= ~self.is_insert | (self.ratios < np.log(self.largest_insert / LEAST_INSERT))
        has_room &= ~self.is_insert | (self.bounds[1] > SAME_SIZE)
        cures = (entries.data < -LEAST_CURE) & has_room[entries.col]
        np.minimum.at(cheapest, entries.row[cures], self.weights[entries.col[cures]] / -entries.data[cures])
        penalties = np.maximum(self.aim.penalty, WORTH * np.where(np.isfinite(cheapest), cheapest, 0))
        return penalties * np.where(self.limits.is_exact, FORMULAS_COST, 1)


def is_insert_or_none(ratios: Array, largest: float) -> Array:
    """For the logarithms of some thicknesses over that of their plate."""
    is_insert = (ratios > np.log(LEAST_INSERT) - SAME_SIZE) & (ratios < np.log(largest) + SAME_SIZE)
    return np.asarray(is_insert | (np.abs(ratios) < SAME_SIZE))


def within_reach(changes: Array, fall: float, rise: float) -> tuple[int, int]:
    """The first and the last of some rising changes that a step may make. The next each way is always one."""
    first = min(np.searchsorted(changes, -fall), np.searchsorted(changes, -SAME_SIZE) - 1)
    last = max(np.searchsorted(changes, rise) - 1, np.searchsorted(changes, SAME_SIZE))
    return max(int(first), 0), min(int(last), len(changes) - 1)
