"""The few changes from stock that cure the limits which are missed: a small mixed-integer programme.

A long step rounds a linear programme's answer, which spreads changes over many parts. Each of those makes a new mesh
at some joints, and so moves their stress by chance. A mend therefore chooses among whole sizes from the first.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array, eye_array, hstack, sparray

from hullfatigue.meshes.geometry import Array
from hullfatigue.sizing.limits import Limits
from hullfatigue.sizing.parts import FRAME_FLANGE, NO_PART, THICKNESS, Part, sums_by_part
from hullfatigue.sizing.programme import FORMULAS_COST, INSERT_COST, TOLERANCE, is_insert_or_none, within_reach
from hullfatigue.sizing.stock import SAME_SIZE, Item

FALL, RISE = 0.3, 0.6  # the largest changes in the logarithm of a size, or to the next in stock
FRICTION = 1.3  # the cost of a change either way, over its weight: so nothing is thinned but to relieve a limit
DOUBT = 0.15  # of its effect on a stress: a change counts for so much less if it helps, and so much more if it harms
BARELY, SPARE = 0.995, 0.97  # the utilisation that a limit must have, and that which it would like
LARGEST_CURE = 0.15  # in the logarithm. One that is further off need not come further, and so buys no dear cures
COST_OF_SPARE = 0.02  # as `penalty`, for what a limit would like
CURES = 6  # the parts that can do most for a limit, which may change for its sake
ROUNDS = 4  # after each, if a limit is still missed, the cures of those in its way are added
MOST_ROUNDS, FEW_PARTS = 12, 300  # it goes on while so few may change, as along a chain of steps between plates
LEAST_EFFECT, NOTABLE_EFFECT = 5e-4, 0.03  # of those that the programme sees, and of those that count as a cure
# No limit of time, so that the answer is always the same. Branching takes a large ship minutes, for no gain.
SOLVER = {"mip_rel_gap": 0.05, "node_limit": 1}


class _Options(NamedTuple):
    """Each is a size that one part may take."""

    part: Array
    logs: Array
    changes: csr_array  # (part, option), in the logarithm: its own, and those of the inserts that must follow it


@dataclass(frozen=True, eq=False)
class Mend:
    parts: Sequence[Part]
    logs: Array  # (part,), as they are; each is that of an item in its stock
    masses: Array
    limits: Limits
    largest_insert: float
    most_thicknesses: int
    penalty: float  # the cost of missing a limit by a unit in its logarithm, over the weight of all parts
    never_thinned: Collection[int] = ()  # parts

    def items(self) -> list[Item]:
        """The cheapest answer of some rounds, in each of which more parts may change."""
        best, least_cost = self.logs, np.inf
        free, is_missed, barring = np.empty(0, int), self._excess > TOLERANCE, np.zeros(len(self.limits), bool)
        for round_number in range(MOST_ROUNDS):
            if round_number >= ROUNDS and len(free) > FEW_PARTS:
                break
            if not len(more := np.setdiff1d(self._cures(is_missed | barring), free)):
                break
            options = self._options(free := np.union1d(free, more))
            effects = self._effects(options)
            is_taken, cost = self._solved(options, effects)
            is_missed = self._excess + effects @ is_taken > TOLERANCE
            if cost < least_cost:  # a larger programme may be left further from its best
                best, least_cost = self.logs + options.changes @ is_taken, cost
            if not is_missed.any():
                break
            barring |= self._in_the_way(options, effects, is_missed | barring)
        return [part.stock.nearest(log) for part, log in zip(self.parts, best, strict=True)]

    def _in_the_way(self, options: _Options, effects: csr_array, limits: Array) -> Array:
        """The limits that bar a cure of any of the marked ones. An insert that is one may need a thicker plate."""
        is_cure = (effects[limits] < -NOTABLE_EFFECT).sum(axis=0) > 0
        is_thicker = options.logs > self.logs[options.part] + SAME_SIZE
        is_cure |= is_thicker & np.isin(options.part, self._parents[options.part[is_cure]])
        harm = effects[:, is_cure].toarray().max(axis=1, initial=0)
        return np.asarray((harm > 0) & (self._excess + harm > TOLERANCE))

    def _cures(self, limits: Array) -> Array:
        """The parts that can do most for each of the marked limits, and the plates that hold any inserts among them."""
        rates, found = self.limits.rates[limits], [np.empty(0, int)]
        helps = np.where(rates.data < 0, self._may_grow[rates.indices], self._may_shrink[rates.indices])
        for row in range(rates.shape[0]):
            own = rates.indptr[row] + np.flatnonzero(helps[rates.indptr[row] : rates.indptr[row + 1]])
            found.append(rates.indices[own][np.argsort(-np.abs(rates.data[own]), kind="stable")[:CURES]])
        parts = np.concatenate(found)
        return np.setdiff1d(np.union1d(parts, self._parents[parts]), [NO_PART])

    def _options(self, free: Array) -> _Options:
        sizes = [(at, log) for at in free.tolist() for log in self._within_reach(at).tolist()]
        entries = []
        for option, (at, log) in enumerate(sizes):
            if abs(log - self.logs[at]) > SAME_SIZE:
                inserts = np.setdiff1d(np.flatnonzero(self._parents == at), free).tolist()
                new = {at: log} | {each: self._following(each, log) for each in inserts}
                entries += [(part, option, each - self.logs[part]) for part, each in new.items()]
        rows, columns, changes = np.reshape(entries, (-1, 3)).T
        matrix = csr_array((changes, (rows.astype(int), columns.astype(int))), (len(self.parts), len(sizes)))
        parts, logs = zip(*sizes, strict=True)
        return _Options(np.array(parts), np.array(logs), matrix)

    def _within_reach(self, at: int) -> Array:
        logs = self._on_board(at)
        changes = logs - self.logs[at]
        first, last = within_reach(changes, FALL, RISE)
        if not self._may_shrink[at]:
            first = int(np.abs(changes).argmin())
        if self.parts[at].key != THICKNESS or len(self._in_use) >= self.most_thicknesses:
            return logs[first : last + 1]
        thicker = self.parts[at].stock.logs[self.parts[at].stock.logs > self.logs[at] - SAME_SIZE]
        return np.union1d(logs[first : last + 1], thicker[: within_reach(thicker - self.logs[at], 0, RISE)[1] + 1])

    def _on_board(self, at: int) -> Array:
        """The logarithms of a part's stock; of its thicknesses, those that the ship has already."""
        logs = self.parts[at].stock.logs
        return logs[self._is_in_use(logs)] if self.parts[at].key == THICKNESS else logs

    def _is_in_use(self, logs: Array) -> Array:
        return np.asarray(np.abs(logs[:, None] - self._in_use).min(axis=1, initial=np.inf) < SAME_SIZE)

    def _following(self, insert: int, plate: float) -> float:
        """An insert's logarithm when its plate gets another. One that is built gets no thinner, if it can help it."""
        if self.logs[insert] < self.logs[self._parents[insert]] + SAME_SIZE:
            return plate
        in_stock = np.union1d(self._on_board(insert), plate)
        suitable = in_stock[is_insert_or_none(in_stock - plate, self.largest_insert)]
        return float(suitable[suitable > self.logs[insert] - SAME_SIZE].min(initial=suitable[-1]))

    def _effects(self, options: _Options) -> csr_array:
        """(limit, option), on the logarithm of its utilisation."""
        effects = csr_array(self.limits.rates @ options.changes)
        is_in_doubt = (~self.limits.is_exact).repeat(np.diff(effects.indptr))
        effects.data += DOUBT * np.abs(effects.data) * is_in_doubt
        effects.data[np.abs(effects.data) < LEAST_EFFECT] = 0
        effects.eliminate_zeros()
        return effects

    def _solved(self, options: _Options, effects: csr_array) -> tuple[Array, float]:
        """By HiGHS: whether each option is taken, and the cost.

        The other unknowns are whether each new thickness is bought, each limit's lack of its spare, and its miss.
        """
        (near,) = np.nonzero(self._excess + self._spare + effects.maximum(0).sum(axis=1) > TOLERANCE)
        is_new, bought = self._new_thicknesses(options)
        count, new, slack = len(options.part), bought.shape[1], -eye_array(len(near))
        of_parts = sums_by_part(options.part, len(self.parts))[:, np.unique(options.part)].T
        room = max(self.most_thicknesses - len(self._in_use), 0)

        def padded(rows: sparray, start: int = 0) -> sparray:
            after = count + new + 2 * len(near) - start - rows.shape[1]
            return hstack([csr_array((rows.shape[0], start)), rows, csr_array((rows.shape[0], after))])

        of_limits = hstack([effects[near], csr_array((len(near), new)), slack, slack])
        limits_are_met = LinearConstraint(of_limits, ub=-(self._excess + self._spare)[near])
        each_has_one_size = LinearConstraint(padded(of_parts), 1, 1)
        inserts_suit = LinearConstraint(padded(self._suitable_inserts(options)), lb=0)
        new_are_bought = LinearConstraint(padded(hstack([eye_array(count, format="csr")[is_new], -bought])), ub=0)
        few_are_bought = LinearConstraint(padded(csr_array(np.ones((1, new))), start=count), ub=room)

        penalties = self.penalty * np.where(self.limits.is_exact[near], FORMULAS_COST, 1)
        costs = np.r_[self._costs(options), np.zeros(new), np.full(len(near), COST_OF_SPARE), penalties]
        result = milp(
            costs * self.masses.sum(),
            integrality=np.repeat([1, 0], [count + new, 2 * len(near)]),
            bounds=Bounds(0, np.r_[np.ones(count + new), self._spare[near], np.full(len(near), np.inf)]),
            constraints=[limits_are_met, each_has_one_size, inserts_suit, new_are_bought, few_are_bought],
            options=dict(SOLVER),
        )
        if result.x is None:
            raise FloatingPointError(f"The optimiser found no mend: {result.message}")
        return result.x[:count].round(), result.fun

    def _new_thicknesses(self, options: _Options) -> tuple[Array, csr_array]:
        """Which options have one that the ship has not; and, for each of those, a 1 in the column of its own."""
        is_new = np.array([self.parts[at].key == THICKNESS for at in options.part]) & ~self._is_in_use(options.logs)
        thicknesses, of_option = np.unique(options.logs[is_new], return_inverse=True)
        return is_new, sums_by_part(of_option, len(thicknesses))

    def _costs(self, options: _Options) -> Array:
        """Over the weight of all parts."""
        added = self._weights @ options.changes.expm1()
        return np.where(self._parents[options.part] == NO_PART, 1, INSERT_COST) * (added + FRICTION * np.abs(added))

    def _suitable_inserts(self, options: _Options) -> csr_array:
        """A row for each insert and each option of its plate: −1 for that, and 1 for each of its own that suits it."""
        rows, stays = [], np.abs(options.logs - self.logs[options.part]) < SAME_SIZE
        for insert in np.unique(options.part[self._parents[options.part] != NO_PART]).tolist():
            for of_plate in np.flatnonzero(options.part == self._parents[insert]).tolist():
                suits = is_insert_or_none(options.logs - options.logs[of_plate], self.largest_insert)
                rows.append(1.0 * ((options.part == insert) & (suits | (stays & stays[of_plate]))))
                rows[-1][of_plate] = -1
        return csr_array(np.reshape(rows, (-1, len(options.part))))

    @cached_property
    def _may_grow(self) -> Array:
        return np.array([each.stock.logs[-1] for each in self.parts]) > self.logs + SAME_SIZE

    @cached_property
    def _may_shrink(self) -> Array:
        """A profile never does, since another one moves the stress at its ends in ways that no rate shows."""
        may = np.array([each.key in (THICKNESS, FRAME_FLANGE) for each in self.parts])
        may[list(self.never_thinned)] = False
        return may & (np.array([self._on_board(at)[0] for at in range(len(may))]) < self.logs - SAME_SIZE)

    @cached_property
    def _parents(self) -> Array:
        return np.array([each.parent for each in self.parts], int)

    @cached_property
    def _in_use(self) -> Array:
        """The logarithms of the thicknesses."""
        return np.unique(self.logs[[each.key == THICKNESS for each in self.parts]])

    @cached_property
    def _weights(self) -> Array:
        return (self.masses + 1e-3) / self.masses.sum()

    @cached_property
    def _excess(self) -> Array:
        """In the logarithm, over what it must have. A limit that is met may stay as it is, however narrowly."""
        utilisation = self._utilisation
        allowed = np.where(utilisation < 1, np.maximum(BARELY, (utilisation + 1) / 2), BARELY)
        return np.where(self.limits.is_exact, np.log(utilisation), np.log(utilisation / allowed).clip(max=LARGEST_CURE))

    @cached_property
    def _spare(self) -> Array:
        """Likewise, from that down to what it would like. A limit that is met asks for no more than it has."""
        utilisation = self._utilisation
        liked = np.where(utilisation < 1, np.maximum(SPARE, utilisation), SPARE)
        return np.where(self.limits.is_exact, 0, np.log(utilisation / liked) - self._excess)

    @property
    def _utilisation(self) -> Array:
        return np.maximum(self.limits.utilisation, 1e-9)
