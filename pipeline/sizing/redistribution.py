"""The part of each limit's rates that comes from the ship's displacements, and so takes an adjoint solve.

It changes slowly from one step of a design to the next, and from one weld to a like one in the same plate. A large
ship has more limits and a dearer solve for each, so only some of its limits get their own.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack
from scipy.spatial import cKDTree

from hullfatigue.meshes.geometry import Array
from hullfatigue.sizing.limits import Demands
from hullfatigue.sizing.parts import Sizes, sums_by_part
from hullfatigue.sizing.places import middles
from hullfatigue.sizing.watch import to_port, worst_of_each

MOST_WORK = 5e8  # solves × dofs, for one check in one step; but each group of like limits has at least one
LEAST_SHARE = 0.2  # of a stress, which is taken to follow the ship's displacements
APART = 1e6  # cm: further than any two places of a ship

Known = dict[tuple[str, bytes], csr_array]  # by check and identity: (1, part)


@dataclass(frozen=True, eq=False)
class Redistribution:
    sizes: Sizes
    known: Known  # from earlier steps; it gains those of this one
    due: float  # the utilisation from which a limit's is found anew

    def of(self, demands: Demands, shares: Array, solved: Callable[[Array], csr_array]) -> csr_array:
        """(limit, part). `solved` gives that for some limits. The others borrow it, in proportion to their `shares`."""
        if not len(demands.check):
            return csr_array((0, len(self.sizes.parts)))
        keys = [(check, each.tobytes()) for check, each in zip(demands.check.tolist(), demands.identity, strict=True)]
        has_own, groups = np.array([key in self.known for key in keys], bool), self._groups(demands)
        anew = self._to_solve(demands.utilisation, groups, has_own)
        rates = solved(anew)
        self.known.update({keys[limit]: rates[[at]] for at, limit in enumerate(anew.tolist())})
        has_own[anew] = True

        places = np.column_stack([to_port(middles(self.sizes.mesh)[demands.member]), APART * groups])
        lenders = np.arange(len(keys))
        lenders[~has_own] = np.flatnonzero(has_own)[cKDTree(places[has_own]).query(places[~has_own])[1]]
        rates = csr_array(vstack([self.known[keys[each]] for each in lenders.tolist()]))
        ratios = shares.clip(LEAST_SHARE) / shares[lenders].clip(LEAST_SHARE)
        return self._moved(csr_array(diags_array(ratios) @ rates), self.sizes.owners[demands.member], lenders)

    def _groups(self, demands: Demands) -> Array:
        """Like limits are of one kind in one plate or stiffener; and either all or none are where an insert may be."""
        parts = self.sizes.owners[demands.member]
        plates = self.sizes.plates[parts]
        return np.unique([plates, parts != plates, demands.kind], axis=1, return_inverse=True)[1].ravel()

    def _to_solve(self, utilisation: Array, groups: Array, is_known: Array) -> Array:
        """Rising. If not all that are due can be, the worst of each group go first."""
        is_worst = np.isin(np.arange(len(groups)), worst_of_each(utilisation, groups[:, None], 1))
        (needed,) = np.nonzero(is_worst & ~np.isin(groups, groups[is_known]))
        others = np.setdiff1d(np.flatnonzero(~is_known | (utilisation > self.due)), needed)
        room = max(int(MOST_WORK / self.sizes.mesh.dofs) - len(needed), 0)
        return np.union1d(needed, others[np.lexsort((-utilisation[others], ~is_worst[others]))][:room])

    def _moved(self, rates: csr_array, parts: Array, lenders: Array) -> csr_array:
        """A borrower's own insert takes the rate of its lender's. Those of any other inserts go to their plates."""
        plates, count = self.sizes.plates, len(self.sizes.parts)
        borrows = lenders != np.arange(len(lenders))
        borrowed = diags_array(1.0 * borrows) @ rates
        of_insert = borrowed.multiply(sums_by_part(parts[lenders], count)).sum(axis=1)
        from_plate_to_own = sums_by_part(parts, count) - sums_by_part(plates[parts], count)
        in_plates = borrowed @ sums_by_part(plates[:-1], count)
        return csr_array(rates - borrowed + in_plates + diags_array(of_insert) @ from_plate_to_own)
