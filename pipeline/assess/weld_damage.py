"""The damage of every reading at every weld, from its stresses under the load shapes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from hullfatigue.assess.damage import Assessment
from hullfatigue.assess.service import Service
from hullfatigue.assess.weld_rules import WeldRules, with_curve
from hullfatigue.config.fatigue import Damage
from hullfatigue.fatigue.arrays import Array
from hullfatigue.fatigue.cracking import DamageRates
from hullfatigue.fem.welds.readings import Method
from hullfatigue.loads.fields import in_cases
from hullfatigue.loads.weld_stress import WeldStresses
from hullfatigue.storage.transfer_functions import STRESS
from hullfatigue.storage.welds import ListedWelds

READINGS_IN_TASK = 2000
TASKS_AT_ONCE = 64  # each holds a copy of its stresses
MEAN_STEP = 5.0  # MPa; a still-water stress is rounded up to a multiple of it, so that readings share their tables
USUAL_SLOPE = 4.0  # of an S-N curve, between the usual 3 and 5: for ranking stresses, and for rough utilisations
TASK_MEMORY = 3e8  # bytes

InThreads = Callable[[str, Sequence[Callable[[], Any]]], Sequence[Any]]  # as the workers' `in_threads`


class Lives(NamedTuple):
    damage: Array
    years: Array


class ShapeStresses(NamedTuple):
    """Of some readings with one curve."""

    keys: Damage
    stress: list[list[Array]]  # (reading, shape), by loading condition and attitude
    thickness_mm: Array
    still_water: Array  # (reading, loading)


@dataclass(frozen=True, eq=False)
class CaseWeights:
    """What turns stresses by shape into transfer functions and lives."""

    weights: list[list[Array]]  # (shape, case), by loading condition and attitude
    service: Service

    def assessment(self, block: ShapeStresses, names: Array | None = None) -> Assessment:
        pairs = zip(block.stress, self.weights, strict=True)
        parts = [in_cases(stress, weights) for pair in pairs for stress, weights in zip(*pair, strict=True)]
        cases = {name: self.service.coords[name] for name in ("loading", "speed", "heading")}
        coords = {
            "response": np.arange(len(block.thickness_mm)) if names is None else names,
            **cases,
            "omega": self.service.encounters.omega,
            "unit": ("response", np.full(len(block.thickness_mm), STRESS)),
            "thickness": ("response", block.thickness_mm),
            "still_water": (("response", "loading"), block.still_water),
        }
        values = np.hstack(parts, dtype=complex).reshape(len(block.thickness_mm), *map(len, cases.values()), -1)
        return Assessment(xr.DataArray(values, coords, ("response", *cases, "omega")), block.keys, self.service)

    def lives(self, block: ShapeStresses) -> Lives:
        return Lives(*self.assessment(block).lives())

    def rates(self, stress_factors: Array, block: ShapeStresses) -> DamageRates:
        return self.assessment(block).rates(stress_factors)


@dataclass(frozen=True, eq=False)
class WeldStress:
    """The stress that is assessed at each reading, with its factors."""

    welds: ListedWelds
    rules: WeldRules
    keys: Damage
    service: Service
    by_loading: Sequence[Sequence[WeldStresses]]  # and by attitude

    def lives(self, spread: Callable[..., Any]) -> Lives:
        """By reading; zero damage for one that is not assessed. `spread` is that of the workers."""
        count = len(self.welds.readings)
        found = Lives(np.zeros(count), np.full(count, np.inf))
        self._fill(found, self._quick_cases.lives, self.rules.is_assessed, spread)
        if not np.isfinite(found.damage).all():
            raise FloatingPointError("The damage of a weld is not a number.")
        return found

    def rates(self, rows: Array, stress_factors: Array, spread: Callable[..., Any]) -> DamageRates:
        """Of some readings, if their stress ranges were so many times as large."""
        count = len(self.welds.readings)
        shape = len(stress_factors), count
        found = DamageRates(np.zeros(shape), np.zeros(shape), np.zeros(count))
        self._fill(found, partial(self._quick_cases.rates, stress_factors), np.isin(np.arange(count), rows), spread)
        return found.of(rows)

    def assessment(self, rows: Array, names: Array | None = None) -> Assessment:
        """Of some readings that have one curve."""
        return self._cases.assessment(self.of_shapes(rows), names)

    def in_wave(self, row: int, wave: tuple[int, int, int, int]) -> complex:
        """One reading's stress with no factor, by the indices of a loading, speed, heading and frequency."""
        by_case = np.concatenate([each.stress[row] @ each.weights for each in self.by_loading[wave[0]]])
        return complex(by_case.reshape(*self.service.shares.shape[1:3], -1)[wave[1:]])

    def _fill(
        self,
        arrays: Sequence[Array],
        work: Callable[[ShapeStresses], Any],
        is_wanted: Array,
        spread: Callable[..., Any],
    ) -> None:
        """Arrays (..., reading), with what `work` gives for each block of the wanted readings."""
        blocks = list(self._blocks(is_wanted))

        def done(first: int, index: int, parts: Sequence[Array]) -> None:
            for whole, part in zip(arrays, parts, strict=True):
                whole[..., blocks[first + index]] = part

        for first in range(0, len(blocks), TASKS_AT_ONCE):
            items = [self.of_shapes(rows) for rows in blocks[first : first + TASKS_AT_ONCE]]
            spread("blocks of welds", work, items, partial(done, first), TASK_MEMORY, locks=False)

    def _blocks(self, is_wanted: Array) -> Iterator[Array]:
        by_mean = np.lexsort((self._still_water[:, 0], self.welds.readings.thickness))
        for curve in np.unique(self.rules.curve):
            rows = by_mean[((self.rules.curve == curve) & is_wanted)[by_mean]]
            yield from (rows[start : start + READINGS_IN_TASK] for start in range(0, len(rows), READINGS_IN_TASK))

    def of_shapes(self, rows: Array) -> ShapeStresses:
        """Of some readings that have one curve."""
        stress = [[self._factored(each.stress, rows) for each in states] for states in self.by_loading]
        keys = with_curve(self.keys, self.rules.curves[self.rules.curve[rows[0]]])
        return ShapeStresses(keys, stress, 1000 * self.welds.readings.thickness[rows], self._still_water[rows])

    def _factored(self, nominal: Array, rows: Array) -> Array:
        """(row, shape). A stiffener's axial stress takes in the bending stress that follows it."""
        factor = self.rules.factor.astype(np.float32, copy=False)
        stress = factor[rows, None] * nominal[rows]
        is_end = self.welds.readings.method[rows] == Method.AXIAL
        stress[is_end] += factor[rows[is_end] + 1, None] * nominal[rows[is_end] + 1]
        return stress

    @cached_property
    def _still_water(self) -> Array:
        """(reading, loading), in the attitude in which it is most tensile."""
        rows = np.arange(len(self.welds.readings))
        highest = [
            np.max([self._factored(each.calm_water[:, None], rows)[:, 0] for each in states], axis=0)
            for states in self.by_loading
        ]
        return MEAN_STEP * np.ceil(np.column_stack(highest) / MEAN_STEP)

    @cached_property
    def _cases(self) -> CaseWeights:
        weights = [[each.weights.astype(np.complex64) for each in states] for states in self.by_loading]
        return CaseWeights(weights, self.service)

    @property
    def _quick_cases(self) -> CaseWeights:
        return replace(self._cases, service=self.service.without_unused_heights())
