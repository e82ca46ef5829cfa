"""From the `structure` section to scantlings and a coarse mesh, refusing those that cannot be."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullfatigue.config import scantlings as scantling_keys
from hullfatigue.config.structure import Structure
from hullfatigue.config.values import MM
from hullfatigue.errors import InputError, blame, suggestion, under
from hullfatigue.meshes.geometry import corner_means
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.structure.arrangement import ANYWHERE, Arrangement, Span, lower_deck
from hullfatigue.meshes.structure.builder import port_structure
from hullfatigue.meshes.structure.catalogue import named_profile
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.grades import Grade
from hullfatigue.meshes.structure.profiles import Profile
from hullfatigue.meshes.structure.scantlings import Holds, Scantlings, Strake
from hullfatigue.meshes.structure.zones import PART, Zone, kind_of
from hullfatigue.ships.arrangement import laid_out, listed_bulkheads, part_numbers
from hullfatigue.ships.parametric import MOST_NODES, shell_area

# The zone whose thickness and profile each takes, if it has none of its own.
LIKE = {
    Zone.LOWER_DECK: Zone.DECK,
    Zone.WET_DECK: Zone.SIDE,
    Zone.SIDE_HULL: Zone.SIDE,
    Zone.INNER_BOTTOM: Zone.BOTTOM,
    Zone.INNER_SIDE: Zone.BULKHEAD,
    Zone.CROSS_DECK: Zone.DECK,
    Zone.COAMING: Zone.DECK,
    Zone.LONGITUDINAL_BULKHEAD: Zone.BULKHEAD,
    Zone.GIRDER: Zone.WEB_FRAME,
    Zone.SUPERSTRUCTURE: Zone.BULKHEAD,
    Zone.SUPERSTRUCTURE_DECK: Zone.LOWER_DECK,
    Zone.HAUNCH: Zone.WET_DECK,
    Zone.FAIRING: Zone.SIDE,
    Zone.STRINGER: Zone.WEB_FRAME,
    Zone.SOFT_END: Zone.DECK,
}


class ParametricStructure(NamedTuple):
    scantlings: Scantlings
    half: FEMesh  # the port one, before any refinement


def parametric_structure(keys: Structure, ship: Ship) -> ParametricStructure:
    scantlings = build_scantlings(keys, ship)
    with blame("structure"):
        half = port_structure(ship, scantlings)
    with under("structure"):
        _check_all_are_built(keys, scantlings, half)
    return ParametricStructure(scantlings, half)


def build_scantlings(keys: Structure, ship: Ship) -> Scantlings:
    top = lower_deck(ship) if keys.decks is None or ship.cross_deck else ship.deck
    if keys.web_depth > 0.8 * min(top - hull.form.keel(np.array(-hull.form.length)) for hull in ship.hulls):
        raise InputError("The web frames fill the hull.", "Make them shallower.", ("structure", "web_depth"))
    if (nodes := coarse_nodes(keys, ship)) > MOST_NODES:
        raise InputError(
            f"This gives about {nodes:,.0f} nodes; the limit is {MOST_NODES:,}.",
            "Use a larger stiffener spacing or element size.",
            ("structure",),
        )
    grades = _grades(keys)
    with under("structure"):
        scantlings = Scantlings(
            keys.stiffener_spacing,
            keys.frame_spacing,
            keys.bulkhead_spacing or np.inf,
            keys.web_depth,
            keys.floor_height,
            thickness={zone: _thickness(keys, zone) for zone in Zone},
            stiffeners={zone: _stiffener(keys, zone) for zone in Zone},
            frame_flange=flange_of(keys.frame_flange),
            centre_girder=profile_of(keys.centre_girder),
            arrangement=Arrangement(),
            holds=Holds(holds.aft, holds.fore, holds.closed, holds.coaming_height) if (holds := keys.holds) else None,
            bulkheads=listed_bulkheads(keys, ship),
            bulkhead_web=profile_of(keys.bulkhead_webs) if keys.bulkhead_webs else None,
            strakes=tuple(_strakes(keys, grades)),
            grades=grades,
            is_detailed=keys.decks is not None,
            ends_on_frames=keys.longitudinals_end_on_frames,
        )
        return replace(scantlings, arrangement=laid_out(keys, ship, scantlings))


def coarse_nodes(keys: Structure, ship: Ship) -> float:
    """An estimate, for the whole ship before hot spots are refined."""
    length, beam, depth = ship.main.form.length, ship.main.form.beam, ship.deck + ship.main.form.draught
    decks = 2 if keys.decks is None else 1 + bool(keys.inner_bottom) + sum(not each.stringer for each in keys.decks)
    walls = bool(keys.inner_side) + sum(1 if each.y else 0.5 for each in keys.longitudinal_bulkheads)
    blocks = sum(np.ptp(each.x) * (2 * (each.half_breadth or beam) + each.top) for each in keys.superstructure)
    plating = 2 * shell_area(ship, ship.deck) + length * (decks * beam + 2 * walls * depth) + blocks
    along = min(keys.stiffener_spacing, keys.frame_spacing, keys.bulkhead_spacing or np.inf)
    return float(1.3 * plating / (keys.stiffener_spacing * along) * 4**keys.halvings)


def profile_of(keys: str | scantling_keys.Profile) -> Profile:
    if isinstance(keys, str):
        return named_profile(keys)
    width, thickness = (keys.flange.width, keys.flange.thickness) if keys.flange else (0, 0)
    return Profile(MM * keys.height, MM * keys.thickness, MM * width, MM * thickness)


def flange_of(keys: scantling_keys.Flange) -> Profile:
    return Profile(0, 0, MM * keys.width, MM * keys.thickness)


def _thickness(keys: Structure, zone: Zone) -> float:
    given = (dict(keys.thickness) | dict(keys.holds or ())).get(zone.name.lower())
    return MM * given if given else _thickness(keys, LIKE[zone])


def _stiffener(keys: Structure, zone: Zone) -> Profile:
    """A zone that has a key takes the default profile if that is left out. So do the parts of holds."""
    name = zone.name.lower()
    if name in scantling_keys.Stiffeners.model_fields or zone not in LIKE or hasattr(keys.holds, name):
        return profile_of(getattr(keys.stiffeners, name, None) or keys.stiffeners.default)
    return _stiffener(keys, LIKE[zone])


def _grades(keys: Structure) -> tuple[Grade, ...]:
    """Each once, with the structure's own first."""
    sections = [keys, keys.inner_bottom, keys.inner_side, *keys.parts.values(), *keys.plating]
    materials = [material for each in sections if each for material in (each.material, each.stiffener_material)]
    return tuple(dict.fromkeys(material.grade for material in materials if material))


def _strakes(keys: Structure, grades: tuple[Grade, ...]) -> Iterator[Strake]:
    """The parts' own scantlings, and then `plating`."""

    def strake(given: scantling_keys.Plated, where: Strake) -> Strake:
        plate, stiffener = given.material, given.stiffener_material or given.material
        return replace(
            where,
            thickness=given.thickness and MM * given.thickness,
            stiffener=profile_of(given.stiffener) if given.stiffener else None,
            grade=grades.index(plate.grade) if plate else None,
            stiffener_grade=grades.index(stiffener.grade) if stiffener else None,
        )

    if keys.stiffener_material:
        yield Strake(stiffener_grade=grades.index(keys.stiffener_material.grade))
    for given, kind in ((keys.inner_bottom, Zone.INNER_BOTTOM), (keys.inner_side, Zone.INNER_SIDE)):
        if given:
            yield strake(given, Strake(kinds=(kind,)))
    numbers = part_numbers(keys)
    for part in keys.parts.values():
        yield strake(part, Strake(parts=(numbers[part.name.lower()],)))
    for index, local in enumerate(keys.plating):
        with under("plating", index, "zone"):
            kinds, parts = named_zones(local.zone, numbers)
        x, y, z = (Span(*each) if each else ANYWHERE for each in (local.x, local.y, local.z))
        flange = flange_of(local.frame_flange) if local.frame_flange else None
        where = Strake(kinds, parts, x, y, z, frame_flange=flange, brackets=local.brackets, solid=local.solid)
        yield strake(local, where)


def named_zones(names: tuple[str, ...], numbers: dict[str, int]) -> tuple[tuple[Zone, ...], tuple[int, ...]]:
    """The kinds of plating among some names, and the numbers of the parts."""
    kinds, parts = [], []
    for name in map(str.lower, names):
        if name in numbers:
            parts.append(numbers[name])
        elif (key := name.replace("main deck", "deck").replace(" ", "_").upper()) in Zone.__members__:
            kinds.append(Zone[key])
        else:
            known = [*(zone.name.lower() for zone in Zone), *numbers]
            raise InputError(f"There is no zone or part '{name}'.", suggestion(name, known))
    return tuple(kinds), tuple(parts)


def _check_all_are_built(keys: Structure, scantlings: Scantlings, half: FEMesh) -> None:
    for number, (place, part) in enumerate(keys.parts.items(), 1):
        if number not in half.zone // PART:
            remedy = "Check its position and its extent."
            raise InputError(f"'{part.name}' lies outside the hull, or in the place of another part.", remedy, place)
    middles = np.vstack([corner_means(half.corners), half.nodes[half.beams].mean(axis=1)])
    along = np.argsort(middles[:, 0])
    middles, in_zone = middles[along], np.r_[half.zone, half.beam_zone][along]
    for index, strake in enumerate(scantlings.strakes[len(scantlings.strakes) - len(keys.plating) :]):
        near = slice(*np.searchsorted(middles[:, 0], [strake.x.low - MM, strake.x.high + MM]))
        if not strake.covers(in_zone[near], middles[near]).any():
            there = np.unique(kind_of(in_zone[replace(strake, kinds=(), parts=()).covers(in_zone, middles)]))
            zones = f" These are there: {', '.join(Zone(each).name.lower() for each in there)}." if len(there) else ""
            cause = "No element of that zone has its middle within these ranges."
            raise InputError(cause, f"Check the zone, or widen the ranges.{zones}", ("plating", index))
