"""Class rules' formulas for a first sizing. docs/structure.md says whose each is, and what is our own choice.

Lengths are in m, thicknesses and spacings in mm, pressures in kPa and stresses in MPa.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hullfatigue.fatigue.rules import LEAST_BLOCK, SHORTEST_SHIP, wave_coefficient
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.grades import ALUMINIUM, Grade
from hullfatigue.meshes.structure.zones import Zone

SHELL = (Zone.BOTTOM, Zone.SIDE, Zone.SIDE_HULL, Zone.FAIRING)
WET_DECKS = (Zone.WET_DECK, Zone.HAUNCH)
STRENGTH_DECKS = (Zone.DECK, Zone.CROSS_DECK, Zone.COAMING)
BOUNDARIES = (Zone.BULKHEAD, Zone.LONGITUDINAL_BULKHEAD, Zone.INNER_SIDE, Zone.INNER_BOTTOM)
LONGEST_CRAFT = 130.0  # m: the pressures that grow with the length stop growing here
UNRESTRICTED_HS = 4.0  # m
SLAM_FACTORS = 0.7  # ours, for the product of two that the rule reads from figures
PERMITTED_STRESS = 175.0  # in the hull girder, of ordinary steel
STEEL_FACTORS = {235: 1.0, 315: 0.78, 355: 0.72, 390: 0.68}  # k, by yield strength


@dataclass(frozen=True)
class Rules:
    length: float
    beam: float  # on the waterline, of the hull or hulls that make the hull girder
    block_coefficient: float
    deck: float  # z
    wet_deck: float | None  # z, of a multihull
    knots: float
    hs_limit: float | None = None

    def least_thickness(self, kind: Zone, grade: Grade, spacing: float) -> float:
        is_bottom, is_side = kind == Zone.BOTTOM, kind in (*SHELL, *WET_DECKS)
        root = np.sqrt(self.length)
        if grade.metal == ALUMINIUM:
            factor = 0.70 if is_bottom else 0.62 if is_side or kind in STRENGTH_DECKS else 0.52
            by_length = factor * root * np.sqrt(115 / grade.welded_yield_strength) + 1
            return float(max(by_length, 4 if is_bottom else 3.5, 0.012 * spacing))
        if self.length >= SHORTEST_SHIP and self.wet_deck is None:
            return (
                5.5 + 0.03 * self.length if is_side else 4.5 + (0.02 if kind in STRENGTH_DECKS else 0.01) * self.length
            )
        strength = np.sqrt(635 / (grade.yield_strength + grade.tensile_strength))
        if is_side:
            return float(max(strength * (0.40 * root + 2), 5) if is_bottom else max(strength * (0.38 * root + 1.2), 4))
        if kind in (*STRENGTH_DECKS, *BOUNDARIES):
            return float(strength * (0.38 * root + (1.2 if kind in STRENGTH_DECKS else 1.0)))
        return float(strength * (0.18 * root + 1.7))

    def pressure(self, kind: Zone, points: Array) -> Array:
        """On plating at points (n, 3). Webs take none."""
        x, _, z = points.T
        length = min(self.length, LONGEST_CRAFT)
        sheltered, exposed = 0.1 * length + 6.1, 0.2 * length + 7.6
        if kind in SHELL:
            return np.maximum(9.8 * (0.64 * (0.0172 * self.length + 3.653) - z), 0.32 * length)
        if kind in BOUNDARIES:
            return np.maximum(10.05 * (self.deck - z), sheltered)  # sea water up to the main deck
        if kind in STRENGTH_DECKS:
            return np.where(x > self.length / 4, exposed, sheltered)
        even = {Zone.LOWER_DECK: sheltered, Zone.SUPERSTRUCTURE: sheltered, Zone.SUPERSTRUCTURE_DECK: 5.0}
        return np.full(len(points), self._slam if kind in WET_DECKS else even.get(kind, 0.0))

    def section_modulus(self, grade: Grade) -> float:
        """The least, in m³, at plating of a grade."""
        wave = wave_coefficient(self.length) if self.length >= SHORTEST_SHIP else 0.044 * self.length + 3.75
        ordinary = 1e-6 * wave * self.length**2 * self.beam * (max(self.block_coefficient, LEAST_BLOCK) + 0.7)
        if grade.metal != ALUMINIUM:
            return ordinary * material_factor(grade)
        for_speed = np.clip(0.7 + 0.3 * self.knots / (2.36 * np.sqrt(self.length)), 1, 1.3)
        return float(ordinary * 0.9 * material_factor(grade) * for_speed)

    def bending_moment(self, grade: Grade) -> float:
        """MN m: that which takes the least modulus to its permitted stress."""
        return self.section_modulus(grade) * PERMITTED_STRESS / material_factor(grade)

    @property
    def _slam(self) -> float:
        hs = min(self.hs_limit or UNRESTRICTED_HS, UNRESTRICTED_HS)
        clearance, root = min((self.wet_deck or 0) / hs, 1.176), np.sqrt(self.length)
        if self.length >= 61:
            return float(55 * SLAM_FACTORS * min(self.knots, 20) ** 0.1 * (5 * hs / root + 1) * (1 - 0.35 * clearance))
        return float(3 * SLAM_FACTORS * self.knots * (4 * hs / root + 1) * (1 - 0.85 * clearance))


def material_factor(grade: Grade) -> float:
    """k of a steel, or Q of an alloy."""
    if grade.metal != ALUMINIUM:
        return float(np.interp(grade.yield_strength, list(STEEL_FACTORS), list(STEEL_FACTORS.values())))
    tensile = grade.welded_tensile_strength
    proof = min(grade.yield_strength, 0.7 * tensile)
    return max(0.9 + 115 / proof, 635 / (proof + tensile))


def permitted_local_stress(kind: Zone, grade: Grade) -> float:
    of_aluminium = 0.9 if kind in WET_DECKS else 0.55 if kind in SHELL else 0.6
    return (of_aluminium if grade.metal == ALUMINIUM else 0.75) * grade.design_strength


def plate_thickness(pressure: Array, spacing: float, stress: float) -> Array:
    return 0.0224 * spacing * np.sqrt(pressure / stress)


def stiffener_modulus(pressure: Array, spacing: float, span: float, stress: float) -> Array:
    """cm³."""
    return 0.1 * pressure * spacing * span**2 / stress


def plate_buckling(thickness: Array, spacing: float, grade: Grade) -> Array:
    """The critical stress between longitudinals, in even compression."""
    return _critical(0.9 * 4 * grade.youngs_modulus * (thickness / spacing) ** 2, grade)


def column_buckling(radius_of_gyration: Array, span: float, grade: Grade) -> Array:
    """Euler's, of a longitudinal with its plating."""
    return _critical(grade.youngs_modulus * (np.pi * radius_of_gyration / span) ** 2, grade)


def _critical(elastic: Any, grade: Grade) -> Array:
    return critical_stress(elastic, grade.design_strength)


def critical_stress(elastic: Any, strength: Any) -> Array:
    """Johnson and Ostenfeld's, from the elastic buckling stress."""
    return np.where(elastic > strength / 2, strength * (1 - strength / (4 * elastic)), elastic)
