"""Yield and buckling, under the still-water load and the long-term wave load together.

Each check is one stress over its capacity. Where it has three components, it is their mix that comes nearest to the
limit: von Mises's in yield, and a sum of squares in buckling.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array, eye_array

from hullfatigue.assess.found_welds import FoundWelds
from hullfatigue.assess.slopes import level_slopes
from hullfatigue.fem.elements.shell import local_axes
from hullfatigue.fem.point_stress import CENTRE, Samples, sampled_stress
from hullfatigue.fem.stress import MPA
from hullfatigue.fem.welds.stiffener_ends import PlatedBeams
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.welds.panel_sides import panel_sides
from hullfatigue.ships.rules import critical_stress
from hullfatigue.sizing.fatigue_limits import nominal_rows, stiffener_beams
from hullfatigue.sizing.limits import Demands, Linearised, place_names
from hullfatigue.sizing.places import middles
from hullfatigue.sizing.shapes import Rows
from hullfatigue.sizing.watch import Watch

PLATE_YIELD, PLATE_BUCKLING = "yield of plating", "buckling of plating"
FLANGE_YIELD, BEAM_YIELD, BEAM_BUCKLING = "yield of stiffeners' flanges", "yield of beams", "buckling of stiffeners"
ROUGH = 0.8  # the metric of extremes may give so little of a true utilisation
# From the stresses along a shell, across it and on its diagonal, to those along and across it and its shear.
TO_COMPONENTS = np.array([[1, 0, 0], [0, 1, 0], [-0.5, -0.5, 1]])
VON_MISES = np.array([[0.5, 0.5, 0], [np.sqrt(0.75), -np.sqrt(0.75), 0], [0, 0, np.sqrt(3)]])

RowsOf = Callable[[Array, FoundWelds], Rows]  # for some of a check's places


class _Check(NamedTuple):
    """By place."""

    name: str
    rows_of: RowsOf
    rough: Array  # its utilisation, by the metric
    shells: Array  # on whose sizes its rows depend, or −1
    beams: Array
    is_either_way: bool  # a negative stress counts too


@dataclass(frozen=True, eq=False)
class Strength:
    model: Linearised
    yield_strength: Array  # MPa, by row of the materials
    permitted: float  # of that
    probability: float

    def demands(self, watch: Watch) -> Iterator[Demands]:
        mesh = self.model.found.welds.mesh
        for check in (*self._of_plating(), *self._of_beams()):
            members = np.where(check.beams < 0, check.shells, len(mesh.shells) + check.beams)
            if len(places := watch.among(check.rough / ROUGH, members, self._middles[members])):
                yield self._demands(check, places, members[places], watch.floor)

    def _demands(self, check: _Check, places: Array, members: Array, floor: float) -> Demands:
        shapes = self.model.shapes
        stress = shapes.stress(check.rows_of(places, self.model.found))
        transfer, calm = shapes.transfer(stress), stress[:, shapes.calm]
        levels, of_modulus = level_slopes(transfer, self.probability, shapes.service)
        each, state = np.arange(len(places)), (np.abs(calm) if check.is_either_way else calm).argmax(axis=1)
        sign = np.sign(calm[each, state]) if check.is_either_way else 1.0
        utilisation, slopes = levels + sign * calm[each, state], levels[:, None] * shapes.slopes(transfer, of_modulus)
        slopes[each, shapes.calm[state]] = sign

        is_near = utilisation > floor
        places, slopes = places[is_near], slopes[is_near] / utilisation[is_near, None]
        rows_of = partial(check.rows_of, places)
        own = self.model.own_rates(rows_of, slopes, check.shells[places], check.beams[places])
        names = place_names(self._middles[members[is_near]])
        rows = rows_of(self.model.found).of_displacement
        return Demands(
            np.full(len(places), check.name),
            names,
            places[:, None],
            members[is_near],
            np.zeros(len(places), int),
            utilisation[is_near],
            rows,
            slopes * shapes.moves_ship(False),
            own,
        )

    def _of_plating(self) -> Iterator[_Check]:
        found = self.model.found
        shells = np.arange(len(found.welds.mesh.shells))
        by_component = self._roughly(self._membrane)
        waves, calm = (each.reshape(len(shells), 3, -1) for each in by_component)
        for name, over_capacity in ((PLATE_YIELD, self._over_yield), (PLATE_BUCKLING, self._over_buckling)):
            scales = over_capacity(shells, found)
            scaled = scales @ waves
            mixes, rough = _worst_mixes(scaled @ scaled.swapaxes(1, 2), scales @ calm, name == PLATE_BUCKLING)
            rows_of = partial(self._mixed, mixes, over_capacity)
            yield _Check(name, rows_of, rough, shells, np.full(len(shells), -1), is_either_way=False)

    def _mixed(
        self, mixes: Array, over_capacity: Callable[[Array, FoundWelds], Array], shells: Array, found: FoundWelds
    ) -> Rows:
        factors = np.einsum("sc,sck->sk", mixes[shells], over_capacity(shells, found)).ravel()
        places = np.arange(len(shells)).repeat(3), (3 * shells[:, None] + np.arange(3)).ravel()
        return self._membrane.combined(csr_array((factors, places), (len(shells), 3 * len(mixes))))

    def _over_yield(self, shells: Array, found: FoundWelds) -> Array:
        """(shell, component, sample)."""
        permitted = self.permitted * self.yield_strength[found.welds.mesh.shell_material[shells]]
        return VON_MISES @ TO_COMPONENTS / permitted[:, None, None]

    def _over_buckling(self, shells: Array, found: FoundWelds) -> Array:
        """Likewise, with compression positive. The panel is a rectangle with simply supported edges."""
        mesh, sides = found.welds.mesh, self._panel_sides[shells]
        materials, short = mesh.shell_material[shells], sides.min(axis=1, keepdims=True)
        aspect = short / sides.max(axis=1, keepdims=True)
        factors = np.hstack([np.where(sides > short, 4, (1 + aspect**2) ** 2), 5.34 + 4 * aspect**2])
        modulus = (found.material.youngs_modulus * found.material.bending_ratio * np.ones(len(self.yield_strength)))[
            materials
        ] / MPA
        elastic = 0.9 * factors * modulus[:, None] * (mesh.thickness[shells, None] / short) ** 2
        critical = critical_stress(elastic, np.outer(self.yield_strength[materials], [1, 1, 1 / np.sqrt(3)]))
        return (np.array([-1, -1, 1]) / critical)[..., None] * TO_COMPONENTS

    def _of_beams(self) -> Iterator[_Check]:
        found = self.model.found
        welds, ends = found.welds, found.nominal[0].readings[np.arange(0, len(found.nominal[0].readings), 2)]
        beams, plates = np.arange(len(welds.mesh.beams)), self._plated(found).plate_shell
        at_ends = ends.shell, stiffener_beams(found, ends.weld)
        checks = (
            (FLANGE_YIELD, self._flange_yield, *at_ends, True),
            (BEAM_YIELD, self._beam_yield, plates, beams, True),
            (BEAM_BUCKLING, self._beam_buckling, plates, beams, False),
        )
        for name, rows_of, shells, its_beams, is_either_way in checks if len(beams) else ():
            waves, calm = self._roughly(rows_of(np.arange(len(shells)), found))
            rough = np.linalg.norm(waves, axis=1) + (np.abs(calm) if is_either_way else calm).max(axis=1)
            yield _Check(name, rows_of, rough, shells, its_beams, is_either_way)

    def _flange_yield(self, ends: Array, found: FoundWelds) -> Rows:
        """The nominal axial and bending stress at each stiffener's end."""
        permitted = self.permitted * self.yield_strength[found.nominal[0].readings.material[2 * ends]]
        places = np.arange(len(ends)).repeat(2), (2 * ends[:, None] + np.arange(2)).ravel()
        shape = len(ends), found.nominal_count
        return nominal_rows(csr_array((1 / permitted.repeat(2), places), shape), found)

    def _beam_yield(self, beams: Array, found: FoundWelds) -> Rows:
        permitted = self.permitted * self.yield_strength[found.welds.mesh.beam_material[beams]]
        return self._axial(beams, found, found.welds.sections.is_known[beams] / permitted)

    def _beam_buckling(self, beams: Array, found: FoundWelds) -> Rows:
        """Euler's, between its supports, with its plating. A face plate is held by its web."""
        plated, sections = self._plated(found), found.welds.sections
        gyration = np.sqrt(np.maximum(plated.as_meshed.inertia / plated.as_meshed.area, 1e-12))
        elastic = (plated.material.youngs_modulus / MPA * (np.pi * gyration / plated.span_length) ** 2)[beams]
        critical = critical_stress(elastic, self.yield_strength[found.welds.mesh.beam_material[beams]])
        return self._axial(beams, found, -1.0 * (sections.height[beams] > 0) / critical)

    def _axial(self, beams: Array, found: FoundWelds, factors: Array) -> Rows:
        rows = csr_array(diags_array(factors / MPA) @ self._plated(found).axial_stress[beams])
        return _of_displacement(rows, len(found.welds.mesh.shells))

    def _plated(self, found: FoundWelds) -> PlatedBeams:
        return PlatedBeams(found.welds, found.material[found.welds.mesh.beam_material])

    def _roughly(self, rows: Rows) -> tuple[Array, Array]:
        """In the components of the metric, whose length is about the long-term level; and in calm water."""
        displacements, pressures, splash = self._in_metric
        stress = rows.of_displacement @ displacements + rows.of_pressure @ pressures + rows.of_added_pressure @ splash
        waves, calm = np.split(stress, [-len(self.model.shapes.calm)], axis=1)
        return waves * self._level_for_unit_length, calm

    @cached_property
    def _in_metric(self) -> list[Array]:
        shapes = self.model.shapes
        basis = np.hstack([shapes.for_extremes, np.eye(len(shapes.weights))[:, shapes.calm]])
        of_splash = basis * shapes.is_splash[:, None]
        linear = basis - of_splash
        return [shapes.displacements @ linear, shapes.pressures @ linear, shapes.pressures @ of_splash]

    @cached_property
    def _level_for_unit_length(self) -> float:
        """From a spread of the plating's stresses."""
        shapes, count = self.model.shapes, self._membrane.of_displacement.shape[0]
        some = eye_array(count, format="csr")[np.linspace(0, count - 1, 31).astype(int)]
        stress = shapes.stress(self._membrane.combined(some))
        levels = level_slopes(shapes.transfer(stress), self.probability, shapes.service).value
        return float(np.median(levels / np.maximum(np.linalg.norm(stress @ shapes.for_extremes, axis=1), 1e-30)))

    @cached_property
    def _middles(self) -> Array:
        return middles(self.model.found.welds.mesh)

    @cached_property
    def _axes(self) -> Array:
        return local_axes(self.model.found.welds.mesh.corners)

    @cached_property
    def _panel_sides(self) -> Array:
        return panel_sides(self.model.found.welds.plating, self._axes)

    @cached_property
    def _membrane(self) -> Rows:
        """Three for each shell, at its centre."""
        found, (along, across, _) = self.model.found, self._axes.swapaxes(0, 1)
        directions = np.stack([along, across, (along + across) / np.sqrt(2)], axis=1).reshape(-1, 3)
        rows, ones = np.arange(len(directions)), np.ones(len(directions))
        samples = Samples(rows, rows // 3, np.full(len(rows), CENTRE), directions, 0 * ones, ones / MPA)
        return _of_displacement(sampled_stress(found.welds.mesh, found.material, samples, len(rows)), len(along))


def _of_displacement(rows: csr_array, shells: int) -> Rows:
    none = csr_array((rows.shape[0], shells))
    return Rows(rows, none, none)


def _worst_mixes(covariance: Array, calm: Array, compression_alone: bool) -> tuple[Array, Array]:
    """The unit vectors n (place, 3) that give most of n·calm + √(n·covariance·n), and that sum.

    `calm` is (place, 3, state). With `compression_alone`, the first two components count only if they are positive.
    """
    least = np.array([0, 0, -np.inf]) if compression_alone else -np.inf
    mixes = np.tile(np.vstack([np.eye(3), -np.eye(3)]).T, (len(calm), 1, calm.shape[2]))
    means = calm.repeat(6, axis=2)
    for _ in range(6):
        pull = covariance @ mixes
        pull = means + pull / np.sqrt(np.maximum((pull * mixes).sum(axis=1, keepdims=True), 1e-30))
        pull = np.maximum(pull, np.reshape(least, (-1, 1)))
        mixes = pull / np.maximum(np.linalg.norm(pull, axis=1, keepdims=True), 1e-30)
    sums = (mixes * means).sum(axis=1) + np.sqrt(np.maximum(((covariance @ mixes) * mixes).sum(axis=1), 0))
    return mixes[np.arange(len(sums)), :, sums.argmax(axis=1)], sums.max(axis=1)
