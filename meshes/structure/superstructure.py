"""The lattice of a block of superstructure, which stands on the nodes of the main deck."""

import numpy as np

from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import COINCIDENT, Array
from hullfatigue.meshes.hulls.forms import Ship
from hullfatigue.meshes.structure.arrangement import Block
from hullfatigue.meshes.structure.cross_deck import CrossDeckLattices
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.lattice import Lattice, hull_lattice, usual_y
from hullfatigue.meshes.structure.layout import stations
from hullfatigue.meshes.structure.node_rows import superstructure_rows
from hullfatigue.meshes.structure.scantlings import Scantlings
from hullfatigue.meshes.structure.soft_ends import Corner


def block_lattice(ship: Ship, block: Block, scantlings: Scantlings) -> Lattice:
    """Its side stands on the deck's longitudinal that is nearest to its half-breadth, or on the deck's edge."""
    deck = _deck_under(ship, block, scantlings)
    y = usual_y(deck)
    last = len(y) - 1
    if block.half_breadth is not None:
        if block.half_breadth > (edge := deck[..., 1].max()) + scantlings.stiffener_spacing:
            raise ModelError(f"It overhangs the deck, whose half-breadth there is {edge:.2f} m.", "Make it narrower.")
        last = max(1, int(np.abs(y - block.half_breadth).argmin()))
    z = superstructure_rows(ship, scantlings)
    z = z[block.z.holds(z)]
    points = deck[:, None, : last + 1] + np.outer(z - ship.deck, [0, 0, 1])[:, None]
    inside = np.flatnonzero(y[:last] < y[last] - COINCIDENT)[::-1]
    web_edge = inside[np.abs(y[last] - y[inside] - scantlings.web_depth).argmin()]
    planes = stations(ship, ship.main, scantlings).between(*block.x)
    return Lattice(points, planes, z, y[: last + 1], (z > z[0]) & (z < z[-1]), outer_web=last - int(web_edge))


def block_corner(ship: Ship, block: Block, scantlings: Scantlings, half: FEMesh, end: int) -> Corner:
    """At its aft (−1) or fore (1) end, in a mesh that has it."""
    return Corner.at(half, block_lattice(ship, block, scantlings).points[0 if end < 0 else -1, :, -1], end)


def _deck_under(ship: Ship, block: Block, scantlings: Scantlings) -> Array:
    """The main deck's nodes (station, column, 3), from the centre plane outwards."""

    def top(lattice: Lattice) -> Array:
        return lattice.points[block.x.holds(lattice.stations.x), -1]

    main = top(hull_lattice(ship, ship.main, 1, scantlings))
    reach = main[..., 1].max() + scantlings.stiffener_spacing / 2
    if not (ship.cross_deck and (ship.is_catamaran or (block.half_breadth or 0) > reach)):
        return main
    box = ship.cross_deck
    if block.x.low < box.aft - COINCIDENT or block.x.high > box.fore + COINCIDENT:
        raise ModelError(
            f"It overhangs the cross-deck, which runs from x = {box.aft:g} to {box.fore:g} m.",
            "Shorten it." if ship.is_catamaran else "Shorten it, and give the rest as a block on the main hull alone.",
        )
    between = top(CrossDeckLattices(ship, scantlings).box)
    inboard, outboard = (top(hull_lattice(ship, ship.hulls[-1], side, scantlings)) for side in (-1, 1))
    within = [between[:, ::-1]] if ship.is_catamaran else [main, between[:, 1:]]
    return np.concatenate([*within, inboard[:, -2::-1], outboard[:, 1:]], axis=1)
