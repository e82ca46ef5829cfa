"""How much of what the rule formulas allow a parametric structure uses. Above 1, it falls short."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullfatigue.config.schema import Config
from hullfatigue.config.values import MM, SPEED
from hullfatigue.meshes.geometry import COINCIDENT, Array, corner_means
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.meshes.panels.hydrostatics import hydrostatics
from hullfatigue.meshes.panels.panel_mesh import panel_mesh
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.grades import Grade
from hullfatigue.meshes.structure.layout import stations
from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.structure.scantlings import Scantlings
from hullfatigue.meshes.structure.section import Bending, Section
from hullfatigue.meshes.structure.zones import TRANSVERSE, Zone, kind_of
from hullfatigue.ships import rules
from hullfatigue.ships.any_ship import AnyShip
from hullfatigue.ships.parametric import ParametricHull
from hullfatigue.ships.rules import Rules
from hullfatigue.ships.scantlings import parametric_structure

MIDSHIP_REGION = 0.2  # of the length, each way
SECTIONS = 9  # in it, of which the weakest counts
UNSTIFFENED = (Zone.WEB_FRAME, Zone.GIRDER, Zone.SOFT_END)
NOTE = (
    "This is a first sizing, and no class approval. Frames, girders, pillars, shear, the cross-deck's bending, bottom "
    "slamming, cargo and wheel loads, and corrosion additions are not assessed."
)


class Utilisation(NamedTuple):
    check: str
    zone: Zone
    value: float
    at: Array  # where it is highest


class HullGirder(NamedTuple):
    """At one section."""

    x: float
    bending: Bending
    deck: int  # the highest shell
    keel: int
    deck_modulus: float  # m³, in that shell's material
    keel_modulus: float
    members: Array  # the shells that it cuts, and the beams, which are numbered after all shells
    areas: Array  # of each of those, m²
    heights: Array  # likewise, z


class Panels(NamedTuple):
    """Shells of one kind and grade, and the stiffeners that they have."""

    kind: Zone
    grade: Grade
    stiffener: Profile
    stiffener_grade: Grade
    shells: Array


def rules_for(ship: Ship, speed: float, hs_limit: float | None = None) -> Rules:
    """`speed` is the highest, in m/s."""
    form, hulls = ship.main.form, 2 if ship.is_catamaran else 1
    volume = hydrostatics(panel_mesh(Ship(ship.main, ship.deck), Waterline(), form.length / 40)).volume
    block = volume / (hulls * form.length * form.beam * form.draught)
    wet_deck = ship.cross_deck.wet_deck if ship.cross_deck else None
    return Rules(form.length, hulls * form.beam, block, ship.deck, wet_deck, speed / SPEED["kn"], hs_limit)


@dataclass(frozen=True, eq=False)
class RuleCheck:
    rules: Rules
    ship: Ship
    scantlings: Scantlings
    half: FEMesh

    def utilisations(self) -> list[Utilisation]:
        """The highest of each check in each kind of plating."""
        worst: dict[tuple[str, Zone], Utilisation] = {}
        for found in (*self._of_hull_girder(), *(each for panels in self.panels for each in self._of_panels(panels))):
            worst[found[:2]] = max(worst.get(found[:2], found), found, key=lambda each: each.value)
        return list(worst.values())

    @cached_property
    def centres(self) -> Array:
        return corner_means(self.half.corners)

    @cached_property
    def panels(self) -> list[Panels]:
        found, grades = [], self.scantlings.grades
        for zone in np.unique(self.half.zone).tolist():
            shells = np.flatnonzero(self.half.zone == zone)
            local = self.scantlings.at(zone, self.centres[shells])
            for grade, profile, other in dict.fromkeys(
                zip(local.grade, local.stiffener, local.stiffener_grade, strict=True)
            ):
                alike = (local.grade == grade) & (local.stiffener == profile) & (local.stiffener_grade == other)
                found.append(Panels(Zone(kind_of(zone)), grades[grade], profile, grades[other], shells[alike]))
        return found

    @cached_property
    def in_hull_girder(self) -> Array:
        """Marks the longitudinal plating amidships, but for any superstructure and a trimaran's outer parts."""
        main, (x, y, z) = self.ship.main, self.centres.T
        left_out = [*TRANSVERSE, Zone.SUPERSTRUCTURE, Zone.SUPERSTRUCTURE_DECK]
        kinds = kind_of(self.half.zone)
        is_in = ~np.isin(kinds, left_out) & ((z < self.ship.deck + COINCIDENT) | (kinds == Zone.COAMING))
        if self.ship.side:
            is_in &= ~np.isin(kinds, [Zone.WET_DECK, Zone.HAUNCH, Zone.FAIRING])
            is_in &= y < main.half_breadth(x, np.array(self.ship.deck)) + self.scantlings.stiffener_spacing / 10
        return np.asarray(is_in & (np.abs(x - main.x) < MIDSHIP_REGION * main.form.length))

    def hull_girder(self, thickness: Array) -> HullGirder:
        """At its weakest section amidships, for thicknesses (shell,) in m."""
        return min(self.hull_girders(thickness), key=lambda each: min(each.deck_modulus, each.keel_modulus))

    def hull_girders(self, thickness: Array) -> list[HullGirder]:
        """At each section that is checked."""
        mesh, shells, beams, sections = self._sections
        mesh = replace(mesh, thickness=thickness[shells])
        moduli = np.array([each.youngs_modulus for each in self.scantlings.grades])
        stiffness, found = moduli / moduli[0], []
        for section in sections:
            bending, z = section.bending(mesh, stiffness), section.lines[..., 2]
            deck, keel = section.shells[z.mean(axis=1).argmax()], section.shells[z.mean(axis=1).argmin()]
            levers = np.abs(np.array([z.max(), z.min()]) - bending.neutral_axis)
            at_deck, at_keel = bending.inertia / levers / stiffness[mesh.shell_material[[deck, keel]]]
            members = np.r_[shells[section.shells], len(self.half.shells) + beams[section.beams]]
            moduli_at = shells[deck], shells[keel], at_deck, at_keel
            found.append(
                HullGirder(section.lines[0, 0, 0], bending, *moduli_at, members, *section.members(mesh, stiffness))
            )
        return found

    def modulus_utilisations(self, girder: HullGirder) -> tuple[float, float]:
        """At the deck, and at the keel."""
        deck, keel = (self.rules.section_modulus(self._grade(shell)) for shell in (girder.deck, girder.keel))
        return deck / girder.deck_modulus, keel / girder.keel_modulus

    def girder_stress(self, girder: HullGirder, shells: Array) -> Array:
        """MPa, under the rule's moment. It is zero outside the hull girder amidships."""
        moduli = np.array([each.youngs_modulus for each in self.scantlings.grades])
        curvature = self.rules.bending_moment(self._grade(girder.deck)) / (moduli[0] * girder.bending.inertia)
        levers = np.abs(self.centres[shells, 2] - girder.bending.neutral_axis) * self.in_hull_girder[shells]
        return np.asarray(curvature * levers * moduli[self.half.shell_material[shells]])

    def needed_thickness(self, panels: Panels) -> dict[str, Array]:
        """mm, by check, for each shell."""
        kind, grade, spacing = panels.kind, panels.grade, self._spacing
        pressure = self.rules.pressure(kind, self.centres[panels.shells])
        return {
            "least thickness": np.full(len(pressure), self.rules.least_thickness(kind, grade, spacing)),
            "plating under pressure": rules.plate_thickness(
                pressure, spacing, rules.permitted_local_stress(kind, grade)
            ),
        }

    def plate_buckling(self, panels: Panels, thickness: Array, girder: HullGirder) -> Array:
        """Of each shell. A web between stiffeners of its own is left out."""
        critical = rules.plate_buckling(thickness[panels.shells] / MM, self._spacing, panels.grade)
        return self.girder_stress(girder, panels.shells) / critical * (panels.kind not in UNSTIFFENED)

    def of_stiffeners(self, panels: Panels, thickness: Array, girder: HullGirder) -> dict[str, Array]:
        """By check, for each shell. A bulkhead's have a known span only if it has webs."""
        scantlings, kind, plate = self.scantlings, panels.kind, thickness[panels.shells]
        if kind in UNSTIFFENED or (kind == Zone.BULKHEAD and not scantlings.bulkhead_web):
            return {}
        pressure, span = self.rules.pressure(kind, self.centres[panels.shells]), scantlings.frame_spacing
        stress = rules.permitted_local_stress(kind, panels.stiffener_grade)
        with_plate = panels.stiffener.with_plate(plate, scantlings.stiffener_spacing)
        critical = rules.column_buckling(with_plate.radius_of_gyration, span, panels.stiffener_grade)
        return {
            "stiffeners under pressure": 1e-6
            * rules.stiffener_modulus(pressure, self._spacing, span, stress)
            / with_plate.modulus,
            "buckling of stiffeners": self.girder_stress(girder, panels.shells) / critical,
        }

    @cached_property
    def girder(self) -> HullGirder:
        return self.hull_girder(self.half.thickness)

    def _of_hull_girder(self) -> Iterator[Utilisation]:
        for value, shell in zip(
            self.modulus_utilisations(self.girder), (self.girder.deck, self.girder.keel), strict=True
        ):
            yield Utilisation("section modulus", Zone(kind_of(self.half.zone[shell])), value, self.centres[shell])

    def of_shells(self, panels: Panels, thickness: Array) -> dict[str, Array]:
        """By check, for each shell, with the hull girder as it is."""
        found = {
            check: MM * needed / thickness[panels.shells] for check, needed in self.needed_thickness(panels).items()
        }
        found["buckling of plating"] = self.plate_buckling(panels, thickness, self.girder)
        return found | self.of_stiffeners(panels, thickness, self.girder)

    def _of_panels(self, panels: Panels) -> Iterator[Utilisation]:
        for check, values in self.of_shells(panels, self.half.thickness).items():
            if values.any():
                yield Utilisation(check, panels.kind, float(values.max()), self.centres[panels.shells[values.argmax()]])

    @cached_property
    def _sections(self) -> tuple[FEMesh, Array, Array, list[Section]]:
        """The hull girder's elements, the numbers of its shells and beams, and some sections of it."""
        shells = np.flatnonzero(self.in_hull_girder)
        on_girder = np.flatnonzero(np.isin(self.half.beams, self.half.shells[shells]).all(axis=1))
        mesh, main = self.half.take(shells, on_girder), self.ship.main
        x = stations(self.ship, main, self.scantlings).middles
        x = x[np.abs(x - main.x) < MIDSHIP_REGION * main.form.length]
        chosen = np.unique(np.linspace(0, len(x) - 1, SECTIONS).round().astype(int))
        return mesh, shells, on_girder, [Section.at(mesh, each) for each in x[chosen]]

    @property
    def _spacing(self) -> float:
        return self.scantlings.stiffener_spacing / MM

    def _grade(self, shell: int) -> Grade:
        return self.scantlings.grades[int(self.half.shell_material[shell])]


def rule_check(config: Config, hull: AnyShip) -> RuleCheck | None:
    """For a parametric structure."""
    if not (config.structure and isinstance(hull, ParametricHull)):
        return None
    rules = rules_for(hull.ship, max(config.waves.speeds), config.fatigue.hs_limit)
    return RuleCheck(rules, hull.ship, *parametric_structure(config.structure, hull.ship))
