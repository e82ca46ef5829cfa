"""The lines and the layout of each type of ship that `init` writes. The proportions are ours, from typical ships."""

from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from hullfatigue.config.base import Section
from hullfatigue.config.values import METRES, Name, Size, Speed, choice, quantity
from hullfatigue.errors import InputError
from hullfatigue.hydro.waves import GRAVITY
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.structure.grades import ALUMINIUM, GRADES, STEEL

Keys = dict[str, Any]


class ShipType(NamedTuple):
    length: float  # by default, m
    tried: tuple[float, float]  # the lengths over which benchmarks/random_ships.py runs it
    froude: float  # by default
    spaces_in_frame: int  # stiffener spacings
    long_steel: str = STEEL  # from 150 m up


TYPES = {
    "trimaran": ShipType(75, (50, 200), 0.25, 3),
    "catamaran": ShipType(40, (30, 120), 0.25, 3),
    "monohull": ShipType(75, (40, 200), 0.25, 3),
    "tanker": ShipType(250, (120, 330), 0.15, 5, "AH32"),
    "container": ShipType(280, (150, 370), 0.21, 4, "AH36"),
}
LONG_SHIP = 150.0  # m
MERCHANT_SHIPS = ("tanker", "container")
CARGO_REGIONS = {"tanker": (-0.35, 0.405), "container": (-0.42, 0.36)}  # x over the length
FORE_PEAK = 0.45  # where a tanker's starts
ENGINE_ROOM = (-0.32, -0.24)  # of a container ship


class Dimensions(Section):
    name: Name = "Ship"
    type: Annotated[str, choice(TYPES)] | None = None
    material: Annotated[str, choice(GRADES)] = STEEL
    length: Annotated[float, quantity(METRES, 30, 400)] | None = None
    beam: Size | None = None
    draught: Size | None = None
    depth: Size | None = None
    speed: Speed | None = None
    monohull: bool = False

    @property
    def kind(self) -> str:
        return self.type or ("monohull" if self.monohull else "trimaran")

    @property
    def hull_length(self) -> float:
        return self.length or TYPES[self.kind].length

    @property
    def service_speed(self) -> float:
        usual = TYPES[self.kind].froude * np.sqrt(GRAVITY * self.hull_length)
        return float(usual if self.speed is None else self.speed)

    @property
    def is_multihull(self) -> bool:
        return self.kind in ("trimaran", "catamaran")

    @property
    def is_aluminium(self) -> bool:
        return GRADES[self.material].metal == ALUMINIUM

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.monohull and self.is_multihull:
            raise InputError(f"A {self.kind} is no monohull.", "Leave it out.", ("monohull",))
        if self.is_aluminium and self.kind in MERCHANT_SHIPS:
            raise InputError("Tankers and container ships are written in steel.", "Leave it out.", ("material",))
        return self


def untried_length(given: Dimensions) -> list[str]:
    low, high = TYPES[given.kind].tried
    if low <= given.hull_length <= high:
        return []
    return [f"The proportions of --type {given.kind} are meant for {low} to {high} m. Check them with care."]


def typical_hull(given: Dimensions) -> Keys:
    """The `hull` section."""
    length, kind = given.hull_length, given.kind
    slenderness, beam_ratio, depth_ratio = {
        "trimaran": (min(9 + length / 25, 13.5), 2.3, 2.4),
        "catamaran": (11.5 + length / 40, 2.1, 2.7),
        "monohull": (6.5, 2.8, 1.6),
        "tanker": (5.7, 2.95, 1.42),
        "container": (6.9, 3.4, 2.0),
    }[kind]
    beam = given.beam or length / slenderness
    draught = given.draught or beam / beam_ratio
    if given.is_aluminium and not given.draught:  # a lighter ship, of the same depth
        draught, depth_ratio = 0.85 * draught, depth_ratio / 0.85
    depth = given.depth or draught * depth_ratio
    main = {"length": length, "beam": beam, "draught": draught, "depth": depth} | _FORMS[kind]
    freeboard = depth - draught
    if kind == "catamaran":
        box = {"wet_deck_height": 0.62 * freeboard, "setback_fore": 0.2 * length, "setback_aft": 0.06 * length}
        return main | {"demihull_offset": beam / 2 + 0.075 * length, "cross_deck": box}
    if kind != "trimaran":
        return main | {"panel_size": length / 50}
    side = {"length": 0.36 * length, "beam": 0.23 * beam, "draught": 0.5 * draught, "clearance": 1.15 * beam}
    side |= {"stagger": -0.18 * length, "block_coefficient": 0.42, "midship_coefficient": 0.65, "stem_rake": 25}
    side |= {"transom": 0.5, "transom_draught": 0.5}  # at speed, a pointed stern has a false pressure
    box = {"wet_deck_height": 0.58 * freeboard, "setback_fore": 0.05 * length, "setback_aft": 0.02 * length}
    return main | {"side_hulls": side, "cross_deck": box}


_SLENDER = {"block_coefficient": 0.52, "midship_coefficient": 0.77, "transom": 0.6, "transom_draught": 0.35, "flare": 2}


def _full_form(block: float, midship: float, parallel: float, flat: float, **others: float) -> Keys:
    sections = {"block_coefficient": block, "midship_coefficient": midship, "parallel_middle_body": parallel}
    ends = {"flat_bottom": flat, "transom": 0.6, "transom_draught": 0.25, "stem_rake": 20, "bow_flare": 15}
    return sections | ends | others


_FORMS: dict[str, Keys] = {
    "trimaran": _SLENDER | {"stem_rake": 30, "bow_flare": 8},
    "catamaran": _SLENDER | {"transom": 0.75, "transom_draught": 0.5, "stem_rake": 25, "bow_flare": 5},
    "monohull": _full_form(0.65, 0.95, 0.15, 0.6, transom_draught=0.35),
    "tanker": _full_form(0.82, 0.99, 0.45, 0.85, transom=0.5, stem_rake=10),
    "container": _full_form(0.67, 0.97, 0.15, 0.7, transom=0.75, bow_flare=20),
}


def spacings(given: Dimensions) -> tuple[float, float]:
    """Of the stiffeners and of the frames, m."""
    length = given.hull_length
    spacing = 0.25 + 0.001 * length if given.is_aluminium else min(0.47 + 0.0016 * length, 0.9)
    spacing = round(spacing * 20) / 20
    return spacing, round(spacing * (TYPES[given.kind].spaces_in_frame + given.is_aluminium), 2)


def with_rounded_corners(hull: Mapping[str, Any], ship: Ship, frame: float) -> Keys:
    """With a radius at each end of any cross-deck that has room for one, and with haunches."""
    if not (box := ship.cross_deck):
        return dict(hull)
    gap = ship.narrowest_gap() / (2 if ship.is_catamaran else 1)
    radius = frame * max(1, round(0.7 * gap / frame))
    room = {"fore": ship.main.ends[1] - box.fore, "aft": box.aft - ship.main.ends[0]}
    corners = {f"radius_{end}": radius for end in room if room[end] > radius + frame}
    haunch = {"breadth": 0.25 * gap, "height": min(0.25 * gap, 0.35 * box.wet_deck)}
    haunches = {"main_haunch": haunch} | ({} if ship.is_catamaran else {"side_haunch": haunch})
    return dict(hull) | {"cross_deck": hull["cross_deck"] | corners | haunches}


def typical_layout(given: Dimensions, ship: Ship) -> Keys:
    """The `structure` section, without its plating and stiffeners."""
    form, (spacing, frame) = ship.main.form, spacings(given)
    length, depth, is_merchant = form.length, ship.deck + form.draught, given.kind in MERCHANT_SHIPS
    web = round(max(form.beam / 20, 1.0) if is_merchant else max(0.05 * depth, 0.25), 2)
    height, plate = 10 * round(min(100 * web, 80)), max(5, round(4 + length / 25))
    flange = {"width": max(60, height // 2), "thickness": plate + 2}
    is_long_steel = given.material == STEEL and length >= LONG_SHIP
    common = {
        "material": TYPES[given.kind].long_steel if is_long_steel else given.material,
        "stiffener_spacing": spacing,
        "frame_spacing": frame,
        "web_depth": web,
        "floor_height": max(form.beam / 20, 1.0) if is_merchant else 0.25 * form.draught,
        "frame_flange": flange,
        "centre_girder": f"T {height}x{plate}/{flange['width']}x{flange['thickness']}",
        "bulkhead_webs": f"T {2 * height if is_merchant else height}x{plate}/{flange['width']}x{flange['thickness']}",
    }
    compartment = frame * max(2, round(max(length / (20 if given.kind == "container" else 11), 5) / frame))
    own = {"tanker": _tanker, "container": _container_ship}.get(given.kind, _small_ship)
    return common | ({} if given.kind == "tanker" else {"bulkhead_spacing": compartment}) | own(ship, web)


def cargo_bulkheads(length: float) -> list[float]:
    """Of a tanker."""
    aft, fore = CARGO_REGIONS["tanker"]
    return list((length * np.linspace(aft, fore, 7 if length > 200 else 6)).round(1).tolist())


def _small_ship(ship: Ship, web: float) -> Keys:
    form, box = ship.main.form, ship.cross_deck
    house = {"name": "deckhouse", "x": [-0.2 * form.length, 0.15 * form.length], "top": ship.deck + 2.4 + web}
    house["half_breadth"] = ship.main.y if ship.is_catamaran else 0.35 * form.beam
    if box:
        return {"decks": [{"name": "second deck", "z": box.wet_deck}], "superstructure": [house]}
    deck = {"name": "second deck", "z": max(ship.deck - 2.4 - web, 0.3 * ship.deck)}
    return {"decks": [deck], "inner_bottom": {"x": [-0.3 * form.length, 0.4 * form.length]}, "superstructure": [house]}


def _tanker(ship: Ship, web: float) -> Keys:
    form, bulkheads = ship.main.form, cargo_bulkheads(ship.main.form.length)
    length, cargo = form.length, [bulkheads[0], bulkheads[-1]]
    house = {"name": "accommodation", "x": [-0.46 * length, bulkheads[0]], "top": ship.deck + 0.05 * length}
    return {
        "bulkheads": [round(-0.46 * length, 1), *bulkheads, round(FORE_PEAK * length, 1)],
        "decks": [{"name": "engine room flat", "z": 0.1 * ship.deck, "x": [-length / 2, cargo[0]]}],
        "inner_bottom": {"x": cargo},
        "inner_side": {"x": cargo},
        "longitudinal_bulkheads": [{"name": "centre", "y": 0, "x": cargo, "z": [-form.draught, ship.deck]}],
        "girders": [{"name": f"girder {n}", "y": share * form.beam, "x": cargo} for n, share in ((1, 0.15), (2, 0.3))],
        "superstructure": [house | {"half_breadth": 0.3 * form.beam}],
    }


def _container_ship(ship: Ship, web: float) -> Keys:
    form = ship.main.form
    aft, fore = (form.length * each for each in CARGO_REGIONS["container"])
    holds = {"aft": aft, "fore": fore, "closed": [[form.length * each for each in ENGINE_ROOM]]}
    return {
        "decks": [{"name": "passage", "z": ship.deck - 0.2 * (ship.deck + form.draught), "stringer": True}],
        "girders": [{"name": f"girder {n}", "y": share * form.beam} for n, share in ((1, 0.0), (2, 0.14), (3, 0.28))],
        "holds": holds | {"coaming_height": 0.8 * web, "corner_radius": 0.7 * web},
    }
