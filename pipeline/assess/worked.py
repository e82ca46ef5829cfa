"""One stress's damage, in the steps by which it can be checked."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullfatigue.assess.damage import Assessment, Block
from hullfatigue.assess.service import Service
from hullfatigue.config.sn_settings import SNSettings
from hullfatigue.fatigue.arrays import TINY, Array
from hullfatigue.fatigue.bandwidth import Cycles
from hullfatigue.fatigue.moments import trapezoid_weights, zero_crossing_rate
from hullfatigue.fatigue.ranges import Resistance
from hullfatigue.fatigue.spectra import encounter_frequency

SCALE_STEP = 0.002  # of ln(scale): sea states whose ranges are as alike are counted together
_ALL_RANGES = np.geomspace(1e-7, 8, 1200)  # over the largest scale


class SeaState(NamedTuple):
    """Indices, in the order of a service's shares."""

    loading: int
    speed: int
    heading: int
    hs: int
    tz: int


class StressSpectrum(NamedTuple):
    """In one sea state, by wave frequency. In short-crested seas, each is the root mean square over directions."""

    omega: Array  # rad/s
    width: Array  # rad/s, of the band that each stands for
    encounter: Array  # rad/s
    modulus: Array  # MPa/m
    waves: Array  # m² s/rad
    moments: Array  # (3, omega): each band's part of m0, m2 and m4


class RangeClasses(NamedTuple):
    """Over the design life, in one phase of it."""

    cycles: Array
    damage: Array


class _Ranges(NamedTuple):
    """Weibull distributions of stress range, in one loading condition."""

    cycles: Array
    scale: Array  # MPa
    shape: float
    resistance: Resistance


class Relief(NamedTuple):
    """An assumption that lengthens a life, by its key; and the damage and life without it."""

    key: str
    damage: float
    life_years: float


@dataclass(frozen=True, eq=False)
class WorkedDamage:
    assessment: Assessment  # of one stress

    @property
    def service(self) -> Service:
        return self.assessment.service

    @property
    def settings(self) -> SNSettings:
        return self.assessment.sn_settings[0]

    @property
    def thickness_factor(self) -> float:
        """On stress."""
        return float(self.assessment.factors[0] / self.settings.scf)

    @cached_property
    def blocks(self) -> list[Block]:
        """By loading condition."""
        return list(self.assessment.blocks())

    @property
    def damage(self) -> float:
        return float(self.parts.sum())

    @cached_property
    def life_years(self) -> float:
        return float(self.assessment.lives()[1][0])

    @cached_property
    def parts(self) -> Array:
        """The damage in each sea state, shaped as the service's shares."""
        return replace(self.assessment, most_parts=np.inf).result.damage_parts.values[0]

    @cached_property
    def worst_sea(self) -> SeaState:
        return SeaState(*map(int, np.unravel_index(self.parts.argmax(), self.parts.shape)))

    @cached_property
    def worst_wave(self) -> tuple[int, int, int, int]:
        """The loading, speed, heading and frequency of the regular wave at the peak of that sea state's stress."""
        sea, encounters = self.worst_sea, self.service.encounters
        variance = self._in_worst_sea**2 * encounters.spectrum.density(encounters.omega, encounters.tz[sea.tz])
        heading, omega = np.unravel_index((self._directions[:, None] * variance).argmax(), variance.shape)
        return sea.loading, sea.speed, int(heading), int(omega)

    @property
    def in_worst_wave(self) -> complex:
        """The stress in MPa/m, with every factor."""
        return complex(self.blocks[self.worst_wave[0]].transfer[0][self.worst_wave[1:]])

    @cached_property
    def worst_spectrum(self) -> StressSpectrum:
        sea, encounters = self.worst_sea, self.service.encounters
        omega, width = encounters.omega, trapezoid_weights(encounters.omega)
        waves = self.service.scatter.hs[sea.hs] ** 2 * encounters.spectrum.density(omega, encounters.tz[sea.tz])
        met = encounter_frequency(omega, encounters.heading[:, None], encounters.speed[sea.speed], encounters.depth)
        squares = np.array([self._directions @ (self._in_worst_sea**2 * met**order) for order in (0, 2, 4)])
        encounter = np.sqrt(squares[1] / np.maximum(squares[0], TINY))
        return StressSpectrum(omega, width, encounter, np.sqrt(squares[0]), waves, squares * waves * width)

    @cached_property
    def worst_moments(self) -> Array:
        """m0, m1, m2 and m4 in that sea state, as the assessment integrates them."""
        sea = self.worst_sea
        at_unit_height = self._moments[sea.loading]
        return at_unit_height[:, 0, sea.speed, sea.heading, sea.tz] * self.service.scatter.hs[sea.hs] ** 2

    def range_classes(self, edges: Array) -> list[RangeClasses]:
        """For each phase of the life: between stress ranges in MPa, which must be close together."""
        middles, found = (edges[:-1] + edges[1:]) / 2, []
        for phase in range(len(self.blocks[0].phases)):
            cycles, damage = np.zeros((2, len(middles)))
            for count, scale, shape, resistance in self._distributions[phase]:
                within = -np.diff(np.exp(-((edges[:, None] / scale) ** shape)) @ count)
                cycles, damage = cycles + within, damage + within * resistance.damage(middles)
            found.append(RangeClasses(cycles, damage))
        return found

    def correction_factors(self, phase: int) -> Array:
        """(loading, speed, heading, tz), for a correction that is a factor on the number of cycles."""
        by_loading = [self._cycles(block, phase)[0].rate[0] for block in self.blocks]
        crossings = [zero_crossing_rate(each)[0] for each in self._moments]
        return np.array(by_loading) / np.maximum(crossings, TINY)

    def range_below(self, share: float) -> float:
        """The stress range in MPa below which lie those that do that share of the damage."""
        edges, cumulative = self._cumulative_damage
        return float(edges[1 + np.searchsorted(cumulative, share * cumulative[-1])])

    def reliefs(self) -> list[Relief]:
        """The stress transfer function stays as it is."""
        without = {
            "correction": "none",
            "at_sea": 1.0,
            "hs_limit": None,
            "mean_stress": None,
            "corrosion_after_years": 0.0,
        }
        found = []
        for key, value in without.items():
            keys = self.assessment.keys.model_copy(update={**dict(self.settings), "hot_spots": (), key: value})
            service = self.service
            if key == "hs_limit":
                service = Service.of(keys, self.assessment.stress, service.shares_by("loading").tolist())
            damage, life = replace(self.assessment, keys=keys, service=service).lives()
            if damage[0] > 1.001 * self.damage:
                found.append(Relief(key, float(damage[0]), float(life[0])))
        return found

    @cached_property
    def _cumulative_damage(self) -> tuple[Array, Array]:
        edges = _ALL_RANGES * max(each.scale.max(initial=0) for each in self._distributions[0])
        return edges, np.cumsum(np.sum([each.damage for each in self.range_classes(edges)], axis=0))

    @cached_property
    def _distributions(self) -> list[list[_Ranges]]:
        return [list(self._weibulls(phase)) for phase in range(len(self.blocks[0].phases))]

    def _weibulls(self, phase: int) -> Iterator[_Ranges]:
        service = self.service
        for block in self.blocks:
            resistance, share = block.phases[phase]
            seconds = self.assessment.seconds_at_sea * service.shares[block.loading]
            is_met = seconds.ravel() > 0
            for each in self._cycles(block, phase):
                count = (seconds * each.rate[0, :, :, None]).ravel()
                scale = np.maximum(each.scale[0, :, :, None] * service.scatter.hs[:, None], TINY).ravel()
                steps, alike = np.unique((np.log(scale[is_met]) / SCALE_STEP).round(), return_inverse=True)
                counts = np.bincount(alike, count[is_met], len(steps))
                yield _Ranges(share * counts, np.exp(SCALE_STEP * steps), each.shape, resistance)

    @cached_property
    def _moments(self) -> list[Array]:
        """By loading condition, for an Hs of 1 m."""
        return [self.service.encounters.moments(block.transfer) for block in self.blocks]

    def _cycles(self, block: Block, phase: int) -> list[Cycles]:
        moments = self._moments[block.loading]
        return self.assessment.cycles(block, moments, self.assessment.keys.correction, block.phases[phase].resistance)

    @property
    def _in_worst_sea(self) -> Array:
        """The modulus (heading, omega) in its loading condition and at its speed."""
        return np.abs(self.blocks[self.worst_sea.loading].transfer[0, self.worst_sea.speed])

    @property
    def _directions(self) -> Array:
        return self.service.encounters.direction_shares[self.worst_sea.heading]
