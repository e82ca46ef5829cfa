"""Changes of shape, for joints that thickness alone would cure only at great cost."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from hullfatigue.config.hull import Hull
from hullfatigue.config.hull_file import HullFile
from hullfatigue.config.schema import Config
from hullfatigue.designs.appraisal import Appraisal
from hullfatigue.designs.base import Data, changed
from hullfatigue.designs.openings import Opening, openings
from hullfatigue.meshes.geometry import COINCIDENT, Array
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.structure.assembly import merge_meshes
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.members import Members
from hullfatigue.meshes.structure.superstructure import block_corner
from hullfatigue.meshes.structure.zones import Zone
from hullfatigue.meshes.welds.finding import Kind
from hullfatigue.ships.parametric import ParametricHull
from hullfatigue.ships.scantlings import parametric_structure
from hullfatigue.sizing import stock
from hullfatigue.sizing.patches import with_plating
from hullfatigue.sizing.places import around, member_kinds, middles
from hullfatigue.sizing.watch import NEAR

WORTH_TRYING = 2.0  # the utilisation of the worst weld that a change might relieve, over the ship's general one
WORTH_A_HAUNCH = 3.0  # likewise; with its girder, it can add a twentieth to the structure
WORTH_KEEPING = 0.85  # of that weld's utilisation, after the change
BELOW_GENERAL = 0.95  # the share of the welds that are under the general utilisation
LARGER_RADIUS = 1.5  # of a hatch's corners
SMALL_OPENING = 2.5  # m: the breadth or height under which an opening in a frame may be plated across
SOFT_END_LENGTH = 1.2  # of its block's height
ON_EDGE = 0.01  # m


class Sites(NamedTuple):
    """By reading: those that have a damage."""

    x: Array
    y: Array  # from the centre plane
    z: Array
    kind: Array
    zone: Array
    utilisation: Array

    @property
    def points(self) -> Array:
        return np.column_stack([self.x, self.y, self.z])

    @classmethod
    def of(cls, appraisal: Appraisal) -> "Sites":
        welds, (rows,) = appraisal.screened.stress.welds, np.nonzero(appraisal.screened.damage)
        weld = welds.readings.weld[rows]
        x, y, z = welds.named.point[weld].T
        return cls(x, np.abs(y), z, welds.named.kind[weld], welds.zone[rows], appraisal.screened.utilisation[rows])


class Detail(NamedTuple):
    name: str
    values: Mapping[str, Any]  # by dotted key
    plating: Sequence[Mapping[str, Any]]
    relieves: Callable[[Sites], Array]
    worth_trying: float = WORTH_TRYING

    def worst(self, sites: Sites) -> float:
        return float(sites.utilisation[self.relieves(sites)].max(initial=0))


def with_details(data: Data, details: Sequence[Mapping[str, Any]]) -> Data:
    """Each has the `values` and the `plating` of a Detail."""
    for each in details:
        data = changed(with_plating(data, each["plating"]) if each["plating"] else data, each["values"])
    return data


def tallied(tried: Sequence[Mapping[str, Any]]) -> Iterator[dict[str, Any]]:
    """For each name: how many were kept, and the utilisation before and after the worst of those, or else of all."""
    for name in dict.fromkeys(each["name"] for each in tried):
        alike = [each for each in tried if each["name"] == name]
        kept = [each for each in alike if each["kept"]]
        worst = max(kept or alike, key=lambda each: each["before"])
        yield {"name": name, "tried": len(alike), "kept": len(kept), "before": worst["before"], "after": worst["after"]}


def in_words(tally: Mapping[str, Any]) -> str:
    """A weld has no utilisation if it is gone, or far from its limit."""
    after = f"is now {tally['after']:.2f}" if tally["after"] else "is now gone, or far below it"
    stress = f"the worst stress was {tally['before']:.2f} times its limit, and {after}"
    return f"{tally['name']}: {tally['kept']} of {tally['tried']} kept; {stress}"


def general_utilisation(of_welds: Array) -> float:
    """Sizing will bring this to about 1, however light or heavy the start. A shape is for what stands out above it."""
    return max(float(np.quantile(of_welds, BELOW_GENERAL)), NEAR)


def worth_trying(appraisal: Appraisal) -> list[Detail]:
    config, hull, sites = appraisal.config, appraisal.hull, Sites.of(appraisal)
    if not isinstance(hull, ParametricHull):
        return []
    mesh, general = appraisal.found.welds.mesh, general_utilisation(appraisal.screened.weld_utilisation)
    sites = sites._replace(utilisation=sites.utilisation / general)
    offered: dict[str, Callable[[Config, Ship], Iterator[Detail]]] = {
        "bulkhead_webs": _bulkhead_webs,
        "radii": _radii,
        "haunches": _haunches,
        "soft_ends": partial(_soft_ends, mesh),
        "solid_frames": partial(_solid_frames, mesh),
    }
    allowed = (offer for name, offer in offered.items() if name in config.design.shapes)
    details = [each for offer in allowed for each in offer(config, hull.ship) if each.worst(sites) > each.worth_trying]
    if "brackets" in config.design.shapes:
        is_relieved = np.any([each.relieves(sites) for each in details], axis=0)
        details += _brackets(sites._replace(utilisation=sites.utilisation * ~is_relieved), mesh, config)
    return details


def _brackets(sites: Sites, mesh: FEMesh, config: Config) -> Iterator[Detail]:
    """One for each knuckle of a frame. It is kept only if the frame has a corner there that takes a bracket."""
    assert config.structure
    reach = 2 * config.structure.stiffener_spacing
    within = np.array([0.1, 0.4, 0.4]) * reach
    of_frames = cKDTree(middles(mesh)[member_kinds(mesh) == Zone.WEB_FRAME])

    def beside(x: float, y: float, z: float, at: Sites) -> Array:
        is_near = (np.abs(at.x - x) < reach / 2) & (np.hypot(at.y - y, at.z - z) < reach)
        return is_near & (at.kind == Kind.KNUCKLE) & (at.zone == Zone.WEB_FRAME)

    is_worst = (sites.kind == Kind.KNUCKLE) & (sites.zone == Zone.WEB_FRAME) & (sites.utilisation > WORTH_TRYING)
    for point in np.unique(sites.points[is_worst].round(3), axis=0):
        nearest = of_frames.data[of_frames.query(point)[1]]  # an entry must hold the middle of an element
        entry = around(Zone.WEB_FRAME, np.array([point - within, point + within, nearest])).keys | {"brackets": True}
        yield Detail("a bracket in a frame", {}, [entry], partial(beside, *point))


def _solid_frames(mesh: FEMesh, config: Config, ship: Ship) -> Iterator[Detail]:
    """One for each opening, as high as that is too narrow to be of use."""
    assert config.structure
    for narrow in (each.narrow_part(SMALL_OPENING) for each in openings(mesh)):
        if narrow.height > COINCIDENT:
            plating = list(narrow.plated(config.structure.frame_spacing))
            yield Detail("a narrow frame plated across", {}, plating, partial(_round_openings, [narrow]))


def _round_openings(plated: Sequence[Opening], at: Sites) -> Array:
    is_knuckle = (at.kind == Kind.KNUCKLE) & (at.zone == Zone.WEB_FRAME)
    return is_knuckle & np.any([each.distances(at.points) < ON_EDGE for each in plated], axis=0)


def _soft_ends(mesh: FEMesh, config: Config, ship: Ship) -> Iterator[Detail]:
    """One that stands inboard of the deck's edge bears on the beams, so any low frames under it are plated across."""
    keys = config.structure
    if not (keys and keys.superstructure):
        return
    scantlings, half = parametric_structure(keys, ship)
    low = [each for each in openings(mesh) if each.height < SMALL_OPENING and "solid_frames" in config.design.shapes]
    for index, (given, block) in enumerate(zip(keys.superstructure, scantlings.arrangement.blocks, strict=True)):
        for end, name in ((-1, "aft"), (1, "fore")):
            corner = block_corner(ship, block, scantlings, half, end)
            if getattr(given, f"soft_end_{name}") or not len(corner.lengths):
                continue
            length = corner.lengths[np.abs(corner.lengths - SOFT_END_LENGTH * np.ptp(block.z)).argmin()]
            plate = corner.soft_end(Members(scantlings), length, Zone.SOFT_END)
            half = merge_meshes([half, plate])  # the next must keep clear of it
            foot = corner.foot(length)
            foot = foot[foot[:, 2] < ship.deck + COINCIDENT]
            is_inboard = np.abs(foot[:, 1] - ship.main.half_breadth(foot[:, 0], foot[:, 2])) > keys.web_depth / 2
            under = [each for each in low if any(each.is_under(point, keys.web_depth) for point in foot[is_inboard])]
            yield Detail(
                f"a soft end of {length:.1f} m at the {name} end of '{given.name}'",
                {f"structure.superstructure.{index}.soft_end_{name}": round(float(length), 2)},
                [entry for each in under for entry in each.plated(keys.frame_spacing)],
                partial(_at_soft_end, plate.nodes, under),
            )


def _at_soft_end(nodes: Array, plated: Sequence[Opening], at: Sites) -> Array:
    """Without the ends of the side's stiffeners, which a size cures."""
    is_on = (cKDTree(nodes).query(at.points)[0] < ON_EDGE) & np.isin(at.kind, [Kind.CORNER, Kind.BRACKET_TOE])
    return is_on | _round_openings(plated, at)


def _bulkhead_webs(config: Config, ship: Ship) -> Iterator[Detail]:
    keys = config.structure
    assert keys
    if not (keys.bulkhead_webs or keys.holds):
        web = stock.tees().of_heights(keys.web_depth, np.inf).items[0].value
        transom = ship.main.ends[0] + keys.frame_spacing / 2
        yield Detail(
            "webs on the bulkheads and transoms", {"structure.bulkhead_webs": web}, [], lambda at: at.x < transom
        )


def _radii(config: Config, ship: Ship) -> Iterator[Detail]:
    keys, box = config.structure, ship.cross_deck
    assert keys
    if keys.holds:
        radius = round(LARGER_RADIUS * keys.holds.corner_radius, 2)
        values = {"structure.holds.corner_radius": radius}
        yield Detail(f"hatch corners of {radius:g} m", values, [], lambda at: at.kind == Kind.ROUNDED_EDGE)
    if not (box and isinstance(config.hull, Hull | HullFile)):
        return
    for name, end, fairing in (("aft", box.aft, box.aft_fairing), ("fore", box.fore, box.fore_fairing)):
        root, tip = (float(side(np.array(end), np.array(ship.deck))[1]) for side in (ship.root, ship.tip))
        radius = round(max(abs(tip - root) / 2, keys.frame_spacing), 1)
        has_room = min(end - ship.main.ends[0], ship.main.ends[1] - end) > radius + 2 * keys.frame_spacing

        def at_corner(at: Sites, end: float = end, root: float = root, reach: float = 1.5 * radius) -> Array:
            return (
                (np.abs(at.x - end) < reach)
                & (np.abs(at.y - root) < reach / 2)
                & (at.z > box.wet_deck - 0.1)
                & (at.kind == Kind.CORNER)
            )

        if has_room and not fairing:
            values = {f"hull.cross_deck.radius_{name}": radius}
            yield Detail(f"a radius of {radius:g} m at the cross-deck's {name} corner", values, [], at_corner)


def _haunches(config: Config, ship: Ship) -> Iterator[Detail]:
    keys, box = config.structure, ship.cross_deck
    if not (keys and box):
        return
    sides = [("main", box.main_haunch, ship.root), *([("side", box.side_haunch, ship.tip)] if ship.side else [])]
    middle = np.array((box.aft + box.fore) / 2), np.array(box.wet_deck)
    size = round(min(abs(float((ship.tip(*middle) - ship.root(*middle))[1])) / 4, 0.4 * box.wet_deck), 2)
    for name, haunch, side in sides:

        def along_weld(at: Sites, side: Callable[[Array, Array], Array] = side) -> Array:
            is_within = (at.x > box.aft + keys.frame_spacing / 2) & (at.x < box.fore - keys.frame_spacing / 2)
            distance = np.hypot(at.y - side(at.x.clip(box.aft, box.fore), middle[1])[:, 1], at.z - box.wet_deck)
            return is_within & (distance < 1.5 * size) & (at.kind == Kind.CORNER)

        if not haunch:
            values = {f"hull.cross_deck.{name}_haunch": {"breadth": size, "height": size}}
            yield Detail(f"a haunch of {size:g} m at the {name} hull", values, [], along_weld, WORTH_A_HAUNCH)
