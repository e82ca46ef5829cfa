"""The rule formulas of `hullfatigue check`, and the steps between plates, as limits."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.welds.continuity import NONE
from hullfatigue.meshes.welds.plating import Plating
from hullfatigue.meshes.welds.resizing import IN_PROPORTION, STEP
from hullfatigue.ships.utilisation import HullGirder, Panels, RuleCheck
from hullfatigue.sizing.limits import Limits, place_names
from hullfatigue.sizing.parts import NO_PART, Sizes, sums_by_part
from hullfatigue.sizing.watch import worst_of_each

RULE = "rule: "
STEP_TO_NEIGHBOUR = "step to a neighbour"


def rule_limits(check: RuleCheck, owners: Array, stiffener_of: Array, sizes: Sizes) -> Limits:
    """`owners` has the part of each member of the checked mesh, and `stiffener_of` that of each shell's stiffeners."""
    of_shells = owners[: len(check.half.shells)]
    plates = sizes.plates[of_shells]
    without_inserts = np.where(plates == of_shells, check.half.thickness, np.exp(sizes.logs[plates]))
    found = [
        each
        for panels in check.panels
        for each in _of_panels(
            check, panels, without_inserts, plates[panels.shells], stiffener_of[panels.shells], sizes
        )
    ]
    girders = check.hull_girders(check.half.thickness)
    return Limits.joined(
        found + [_of_girder(check, each, sums_by_part(owners[each.members], len(sizes.parts))) for each in girders]
    )


def formulas(check: str, names: Sequence[str] | Array, utilisation: Array, rates: csr_array) -> Limits:
    return Limits(np.full(len(names), check), np.array(names, str), utilisation, rates, np.ones(len(names), bool))


def step_limits(plating: Plating, sizes: Sizes, largest_step: float, largest_insert: float) -> Limits:
    """Between each two parts that meet in a butt, either way round. An insert counts as the plate that it lies in.

    Where a plate is all inserts, each may be as much thicker than the next plate as any other insert may.
    """
    (sides,) = np.nonzero(plating.onward != NONE)
    shells = plating.shell[np.column_stack([sides, plating.onward[sides]])]
    parts = sizes.plates[sizes.owners[shells]]
    (meeting,) = np.nonzero(parts[:, 0] != parts[:, 1])
    is_insert = np.array([*(each.is_all_inserts for each in sizes.parts), False])[parts[:, 0]]
    parts[is_insert, 0] = sizes.owners[shells[is_insert, 0]]
    logs = np.where(parts == NO_PART, np.log(plating.mesh.thickness[shells]), sizes.logs[parts])
    utilisation = np.exp(logs[:, 0] - logs[:, 1]) / (largest_step * np.where(is_insert, largest_insert, 1))
    steps = meeting[worst_of_each(utilisation[meeting], parts[meeting], 1)]
    thicker, thinner = (sums_by_part(each, len(sizes.parts)) for each in parts[steps].T)
    names = place_names(plating.middles[plating.edge[sides[steps]]])
    return formulas(STEP_TO_NEIGHBOUR, names, utilisation[steps], thicker - thinner)


def _of_panels(
    check: RuleCheck, panels: Panels, thickness: Array, plates: Array, stiffeners: Array, sizes: Sizes
) -> Iterator[Limits]:
    """The worst shell of each plate, in each check. An insert counts as its plate, since it may not be built."""
    count = len(sizes.parts)
    as_it_is, thicker = (check.of_shells(panels, thickness * np.exp(each)) for each in (0, STEP))
    larger = check.of_shells(panels._replace(stiffener=_larger(panels.stiffener, stiffeners[0], sizes)), thickness)
    for name, values in as_it_is.items():
        of_plate, of_stiffener = (
            (each[name] - values) / np.maximum(values, 1e-30) / STEP for each in (thicker, larger)
        )
        (shells,) = np.nonzero((values > 0) & ((np.abs(of_stiffener) < 1e-9) | (stiffeners != NO_PART)))
        shells = shells[worst_of_each(values[shells], np.column_stack([plates, stiffeners])[shells], 1)]
        rates = sums_by_part(plates[shells], count).multiply(of_plate[shells, None])
        rates += sums_by_part(stiffeners[shells], count).multiply(of_stiffener[shells, None])
        names = place_names(check.centres[panels.shells[shells]])
        yield formulas(RULE + name, names, values[shells], csr_array(rates))


def _larger(profile: Profile, part: int, sizes: Sizes) -> Profile:
    """A STEP on in its area."""
    growth = IN_PROPORTION if part == NO_PART else sizes.parts[part].stock.growth(np.log(profile.area))
    dimensions = np.array(astuple(profile)[:4])
    of_area = np.log(Profile(*(dimensions * np.exp(STEP * growth))).area / profile.area) / STEP
    return Profile(*(dimensions * np.exp(STEP * growth / of_area)))


def _of_girder(check: RuleCheck, girder: HullGirder, sums: csr_array) -> Limits:
    """More area at a height raises the inertia, and draws the neutral axis towards it."""
    bending, arms = girder.bending, girder.heights - girder.bending.neutral_axis
    levers = check.centres[[girder.deck, girder.keel], 2] - bending.neutral_axis
    rates = -girder.areas * (arms**2 / bending.inertia + arms / (bending.area * levers[:, None]))
    by_part = csr_array(rates @ sums)
    names = [f"x {girder.x:z.1f}, {each}" for each in ("deck", "keel")]
    return formulas(RULE + "section modulus", names, np.array(check.modulus_utilisations(girder)), by_part)
