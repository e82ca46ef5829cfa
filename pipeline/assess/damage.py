"""The damage and life of each stress, and where the damage comes from."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import xarray as xr

from hullfatigue.assess.service import CASES, PARTS, Service
from hullfatigue.config.fatigue import Damage
from hullfatigue.config.sn_settings import STILL_WATER, SNSettings, sn_curve
from hullfatigue.errors import InputError
from hullfatigue.fatigue import bandwidth
from hullfatigue.fatigue.arrays import TINY, Array
from hullfatigue.fatigue.cracking import DamageRates
from hullfatigue.fatigue.curves import corroding
from hullfatigue.fatigue.damage import YEAR, damage_rates, life
from hullfatigue.fatigue.ranges import Resistance
from hullfatigue.storage.datasets import variable
from hullfatigue.storage.transfer_functions import largest_of_each

BLOCK = 500_000  # parts of the damage that are worked out at once; they should fit the processor's cache
BANDWIDTHS = {"epsilon": bandwidth.epsilon, "nu": bandwidth.nu, "regularity": bandwidth.regularity}


class Phase(NamedTuple):
    """A part of the design life, with the coating intact or in free corrosion."""

    resistance: Resistance
    share: float


@dataclass(frozen=True, eq=False)
class Block:
    """Stresses with the same S-N settings, in one loading condition."""

    rows: Array
    loading: int
    transfer: Array  # (row, speed, heading, omega), with every factor on stress
    phases: tuple[Phase, ...]  # protected, then any corroding
    protected_years: float


@dataclass(frozen=True, eq=False)
class Assessment:
    stress: xr.DataArray  # (response, loading, speed, heading, omega), MPa/m, with `still_water` if it is known
    keys: Damage
    service: Service
    most_parts: float = 0  # beyond so many, damage_parts is left out, and only its sums are kept

    @cached_property
    def sn_settings(self) -> list[SNSettings]:
        return self.keys.sn_settings(self.stress.response.values.tolist())

    @property
    def seconds_at_sea(self) -> float:
        return self.keys.design_life_years * YEAR * self.keys.at_sea

    @cached_property
    def factors(self) -> Array:
        """On each stress: its concentration and its thickness effect."""
        plates = np.broadcast_to(self.stress.coords.get("thickness", 0.0), len(self.sn_settings))
        return np.array([
            each.scf * sn_curve(each.curve).thickness_factor(each.thickness or plate)
            for each, plate in zip(self.sn_settings, plates, strict=True)
        ])  # fmt: skip

    def blocks(self) -> Iterator[Block]:
        size = max(1, BLOCK // self.service.shares[0].size)
        for loading in range(self.stress.sizes["loading"]):
            groups = defaultdict(list)
            for row, settings in enumerate(self.sn_settings):
                groups[settings, self._mean_stress(row, loading)].append(row)
            for (settings, mean), members in groups.items():
                for rows in np.split(np.array(members), range(size, len(members), size)):
                    transfer = self.stress.values[rows, loading] * self.factors[rows, None, None, None]
                    years = settings.corrosion_after_years
                    yield Block(
                        rows, loading, transfer, self._phases(settings, mean), np.inf if years is None else years
                    )

    def cycles(self, block: Block, moments: Array, correction: str, resistance: Resistance) -> list[bandwidth.Cycles]:
        low_band = partial(self.service.encounters.low_band, block.transfer, self.keys.split_frequency)
        return bandwidth.CORRECTIONS[correction](moments, resistance.curve.slopes[0], low_band)

    def parts(self, block: Block, moments: Array, correction: str, beyond_curve: bool = False) -> list[Array]:
        """For each phase, the damage if it lasted the whole life: (row, speed, heading, hs, tz)."""
        seconds, parts = self.seconds_at_sea * self.service.shares[block.loading], []
        for resistance, _ in block.phases:
            cycles = self.cycles(block, moments, correction, resistance)
            counted = replace(resistance, above=resistance.curve.highest_range) if beyond_curve else resistance
            parts.append(damage_rates(cycles, self.service.scatter.hs, counted) * seconds)
        return parts

    def total(self, correction: str | None = None, beyond_curve: bool = False, regular: bool = False) -> Array:
        """The damage of each stress, by another correction, from the highest ranges alone, or in regular waves."""
        encounters, damage = self.service.encounters, np.zeros(len(self.stress))
        for block in self.blocks():
            moments = (encounters.regular_moments if regular else encounters.moments)(block.transfer)
            parts = self.parts(block, moments, correction or self.keys.correction, beyond_curve)
            damage[block.rows] += blended(block, parts).sum(axis=(1, 2, 3, 4))
        return damage

    def lives(self) -> tuple[Array, Array]:
        """The damage of each stress and its life in years, with none of the breakdowns of `result`."""
        count = len(self.stress)
        damage, yearly, protected = np.zeros(count), np.zeros((2, count)), np.zeros(count)
        for block in self.blocks():
            totals = self._totals(block, self.service.encounters.moments(block.transfer))
            damage[block.rows] += blended(block, totals)
            yearly[:, block.rows] += np.array(totals) / self.keys.design_life_years
            protected[block.rows] = block.protected_years
        return damage, life(yearly[0], yearly[1], protected)

    def rates(self, stress_factors: Array) -> DamageRates:
        """If the stress ranges were so many times as large. A mean stress stays as it is."""
        yearly, protected = np.zeros((2, len(stress_factors), len(self.stress))), np.zeros(len(self.stress))
        for block in self.blocks():
            moments, protected[block.rows] = self.service.encounters.moments(block.transfer), block.protected_years
            for at, factor in enumerate(stress_factors):
                totals = self._totals(replace(block, transfer=factor * block.transfer), factor**2 * moments)
                yearly[:, at, block.rows] += np.array(totals) / self.keys.design_life_years
        return DamageRates(yearly[0], yearly[1], protected)

    @cached_property
    def result(self) -> xr.Dataset:
        """By response, which here is each row of the stress."""
        count, shape = len(self.stress), self.service.shares.shape
        whole = np.zeros((count, *shape)) if count * np.prod(shape) <= self.most_parts else None
        by_case, by_sea = np.zeros((count, *shape[:3])), np.zeros((count, *shape[3:]))
        yearly, protected = np.zeros((2, count)), np.zeros(count)
        weighted = {name: np.zeros(count) for name in (*BANDWIDTHS, "beyond_frequencies")}
        for block in self.blocks():
            moments = self.service.encounters.moments(block.transfer)
            phases = self.parts(block, moments, self.keys.correction)
            parts, rows = blended(block, phases), block.rows
            by_period = parts.sum(axis=3)
            by_case[rows, block.loading] = by_period.sum(axis=3)
            by_sea[rows] += parts.sum(axis=(1, 2))
            if whole is not None:
                whole[rows, block.loading] = parts
            yearly[:, rows] += np.array([each.sum(axis=(1, 2, 3, 4)) for each in phases]) / self.keys.design_life_years
            protected[rows] = block.protected_years
            for name, values in self._measures(block, moments).items():
                weighted[name][rows] += (values * by_period).sum(axis=(1, 2, 3))
        damage = by_case.sum(axis=(1, 2, 3))
        if not np.isfinite(damage).all():
            raise InputError("The stresses are too large to give a damage.", "Check their unit.")
        variables = {
            "damage": variable("response", damage, "1"),
            "life_years": variable("response", life(yearly[0], yearly[1], protected), "year"),
            "damage_by_case": variable(" ".join(["response", *CASES]), by_case, "1"),
            "damage_by_sea": variable("response hs tz", by_sea, "1"),
            **{name: variable("response", each / np.maximum(damage, 1e-300), "1") for name, each in weighted.items()},
        }
        if whole is not None:
            variables["damage_parts"] = variable(" ".join(["response", *PARTS]), whole, "1")
        return xr.Dataset(variables, {"response": self.stress.response.values, **self.service.coords})

    def governing(self, most_parts: float) -> "Assessment":
        """With only the worse face of each hot spot."""
        names, stress = self.stress.response.values, self.stress
        if len(set(names)) < len(names):
            stress = stress.isel(response=largest_of_each(names, self.result.damage.values))
        return replace(self, stress=stress, most_parts=most_parts)

    def _totals(self, block: Block, moments: Array) -> list[Array]:
        """For each phase, each row's damage if it lasted the whole life."""
        return [each.sum(axis=(1, 2, 3, 4)) for each in self.parts(block, moments, self.keys.correction)]

    def _measures(self, block: Block, moments: Array) -> dict[str, Array]:
        """What is averaged over the damage, each (row, speed, heading, tz)."""
        growth = self.service.encounters.variance_outside(block.transfer) / np.maximum(moments[0], TINY)
        beyond = (1 + np.minimum(growth, 1e6)) ** (block.phases[0].resistance.curve.slopes[0] / 2) - 1
        return {"beyond_frequencies": beyond} | {name: measure(moments) for name, measure in BANDWIDTHS.items()}

    def _mean_stress(self, row: int, loading: int) -> float | None:
        settings = self.sn_settings[row]
        if settings.mean_stress is None:
            return None
        if settings.mean_stress != STILL_WATER:
            return float(settings.mean_stress) * self.factors[row] / settings.scf
        if "still_water" not in self.stress.coords:
            raise InputError("Only a run knows the still-water stress.", "Give it in MPa.", ("mean_stress",))
        return float(self.stress.still_water[row, loading]) * self.factors[row]

    def _phases(self, settings: SNSettings, mean: float | None) -> tuple[Phase, ...]:
        protected = Resistance(sn_curve(settings.curve), mean, settings.compression_factor)
        years = settings.corrosion_after_years
        if years is None:
            return (Phase(protected, 1.0),)
        later = sn_curve(settings.corroding_curve) if settings.corroding_curve else corroding(protected.curve)
        share = min(years / self.keys.design_life_years, 1.0)
        return Phase(protected, share), Phase(replace(protected, curve=later), 1 - share)


def blended(block: Block, parts: list[Array]) -> Array:
    """Over the design life."""
    if len(parts) == 1:
        return parts[0]
    return block.phases[0].share * parts[0] + block.phases[1].share * parts[1]
