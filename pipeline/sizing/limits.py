"""What a structure must meet, as utilisations, and how each changes with the size of each member."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial

import numpy as np
from scipy.sparse import csr_array, vstack

from hullfatigue.assess.found_welds import FoundWelds
from hullfatigue.assess.weld_damage import InThreads
from hullfatigue.fem.solver import Solver
from hullfatigue.fem.stiffness_rates import StiffnessRates
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.members import seats
from hullfatigue.meshes.welds.resizing import STEP, larger_beams, thicker_plates
from hullfatigue.sizing.shapes import LoadShapes, Rows

LIMITS_IN_TASK = 32
LEAST_RATE = 1e-5  # of those that are kept


@dataclass(frozen=True, eq=False)
class Limits:
    """By limit. A utilisation goes with stress, and is 1 where the limit is just met."""

    check: Array
    name: Array  # of the weld or the place
    utilisation: Array
    rates: csr_array  # (limit, part): of its logarithm, with the logarithm of each size
    is_exact: Array  # it is a formula, and needs no margin

    def __len__(self) -> int:
        return len(self.check)

    @classmethod
    def joined(cls, parts: Sequence["Limits"]) -> "Limits":
        columns = ([getattr(part, each.name) for part in parts] for each in fields(cls))
        return cls(
            *(csr_array(vstack(each)) if isinstance(each[0], csr_array) else np.concatenate(each) for each in columns)
        )


def place_names(points: Array) -> Array:
    """Of limits that are at no weld."""
    return np.array([f"x {x:z.1f}, y {y:z.1f}, z {z:z.1f}" for x, y, z in points], str)


@dataclass(frozen=True, eq=False)
class Demands:
    """Limits on stresses of the model, before their adjoints are solved. By limit."""

    check: Array
    name: Array
    identity: Array  # (limit, n) integers, which it keeps from one step of a design to the next
    member: Array  # the shell or beam that it lies in
    kind: Array  # an integer, which is the same for stresses that are read alike
    utilisation: Array
    rows: csr_array  # (limit, dofs): its stress, as far as that follows the ship's displacements
    slopes: Array  # (limit, shape): of the logarithm of its utilisation, with that stress in each shape
    own: csr_array  # (limit, member): its rates, if those displacements stayed as they are


@dataclass(frozen=True, eq=False)
class Linearised:
    """A solved model, ready to give the rates of any stress."""

    found: FoundWelds
    solver: Solver
    shapes: LoadShapes
    growth: Array  # (beam, 4)

    @property
    def members(self) -> int:
        return len(self.found.welds.mesh.shells) + len(self.found.welds.mesh.beams)

    def own_rates(
        self,
        rows_of: Callable[[FoundWelds], Rows],
        slopes: Array,
        shells: Array,
        beams: Array,
        splash_on_ship: Array | bool = False,
    ) -> csr_array:
        """For stresses that each depend on the size of one shell and one beam. Either may be −1, for none."""
        as_it_is, first_beam = rows_of(self.found), len(self.found.welds.mesh.shells)
        own = csr_array((len(slopes), self.members))
        for larger, members, first in ((self._thicker, shells, 0), (self._larger, beams, first_beam)):
            if len(limits := np.flatnonzero(members >= 0)):
                change = Rows(
                    *(csr_array(new - old)[limits] for new, old in zip(rows_of(larger), as_it_is, strict=True))
                )
                on_ship = np.broadcast_to(splash_on_ship, len(slopes))[limits]
                rates = (self.shapes.stress(change, on_ship) * slopes[limits]).sum(axis=1) / STEP
                own += csr_array((rates, (limits, first + members[limits])), own.shape)
        return own

    def displacement_shares(self, demands: Demands) -> Array:
        """(limit,): the part of its utilisation that follows the ship's displacements."""
        return np.asarray(((demands.rows @ self.shapes.displacements) * demands.slopes).sum(axis=1))

    def redistribution(self, demands: Demands, sums: csr_array, in_threads: InThreads, limits: Array) -> csr_array:
        """(limit, part), for some of them: the rest of their rates, by one adjoint solve for each."""
        if not len(limits):
            return csr_array((0, sums.shape[1]))
        stiffness = self._stiffness_rates

        def of_block(block: Array) -> csr_array:
            adjoints = self.solver.adjoints(demands.rows[block])
            work = stiffness.work(adjoints, self.shapes.displacements @ demands.slopes[block].T)
            by_part = -(sums.T @ work).T
            return csr_array(by_part * (np.abs(by_part) > LEAST_RATE))

        blocks = np.split(limits, range(LIMITS_IN_TASK, len(limits), LIMITS_IN_TASK))
        return csr_array(vstack(in_threads("blocks of adjoints", [partial(of_block, each) for each in blocks])))

    @cached_property
    def _thicker(self) -> FoundWelds:
        return replace(self.found, welds=thicker_plates(self.found.welds))

    @cached_property
    def _larger(self) -> FoundWelds:
        return replace(self.found, welds=larger_beams(self.found.welds, self.growth))

    @cached_property
    def _stiffness_rates(self) -> StiffnessRates:
        mesh, material, members = self.found.welds.mesh, self.found.material, np.arange(self.members)
        of_plates = np.r_[members[: len(mesh.shells)], seats(mesh)]
        of_beams = np.where(members < len(mesh.shells), -1, members)
        thicker = StiffnessRates.between(mesh, self._thicker.welds.mesh, material, of_plates, self.members)
        return thicker + StiffnessRates.between(mesh, self._larger.welds.mesh, material, of_beams, self.members)
