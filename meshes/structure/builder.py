"""The coarse structural model of a parametric ship: the outer plating of each lattice, and the framing within it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hullfatigue.meshes.geometry import Array, unit
from hullfatigue.meshes.hulls.forms import Hull, Ship
from hullfatigue.meshes.structure.arrangement import Block, Coaming, Deck, Strip, Wall
from hullfatigue.meshes.structure.assembly import merge_meshes, without_repeated_shells
from hullfatigue.meshes.structure.cross_deck import CrossDeckLattices, HaunchLattice
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.framing import Framing
from hullfatigue.meshes.structure.lattice import Lattice, hull_lattice
from hullfatigue.meshes.structure.layout import Station
from hullfatigue.meshes.structure.members import FORWARD, PORT, UP, Members, seated, segments
from hullfatigue.meshes.structure.node_rows import is_in_hull
from hullfatigue.meshes.structure.scantlings import Scantlings
from hullfatigue.meshes.structure.superstructure import block_corner, block_lattice
from hullfatigue.meshes.structure.zones import Zone


def port_structure(ship: Ship, scantlings: Scantlings) -> FEMesh:
    """The port half, with whole plates and beams on the centre plane. Of two members in one place, the first stays."""
    builder = _MeshBuilder(ship, scantlings, Members(scantlings))
    parts = [part for hull in ship.hulls for side in hull.sides for part in builder.hull_side(hull, side)]
    parts += builder.cross_deck() if ship.cross_deck else ()
    parts += [part for block in scantlings.arrangement.blocks for part in builder.block(block)]
    half = seated(builder.with_soft_ends(without_repeated_shells(merge_meshes(parts))))
    if scantlings.holds and not scantlings.is_detailed:
        return half  # the double hull is flange enough
    if any(each.brackets for each in scantlings.strakes):
        half = merge_meshes([half, builder.members.brackets(half)])
    return merge_meshes([half, builder.members.flanges(half)])


def whole_structure(half: FEMesh) -> FEMesh:
    return without_repeated_shells(merge_meshes([half, half.mirrored()]))


@dataclass(frozen=True)
class _MeshBuilder:
    """Its iterators give unmerged parts."""

    ship: Ship
    scantlings: Scantlings
    members: Members

    def hull_side(self, hull: Hull, side: int) -> Iterator[FEMesh]:
        lattice, arrangement = hull_lattice(self.ship, hull, side, self.scantlings), self.scantlings.arrangement
        decks = [deck for deck in arrangement.decks if is_in_hull(deck, self.ship, hull)]
        walls = [wall for wall in arrangement.walls if wall.y is not None or hull is self.ship.main]
        framing = Framing(lattice, self.members, self.ship.deck, decks, walls)
        if hull is self.ship.main:
            yield from framing.centre_girders()
        yield from self._shell(hull, side, framing)
        yield from framing.deck_plating()
        yield from framing.wall_plating()
        for coaming in arrangement.coamings:
            yield from self._coaming(coaming, lattice)
        transom, stem = lattice.points[0], lattice.points[-1].swapaxes(0, 1)
        shell = Zone.SIDE if hull is self.ship.main else Zone.SIDE_HULL
        yield self.members.plating(_facing(transom, side), shell, skin=True)
        yield framing.end_stiffeners(0, FORWARD)
        yield from framing.upright_webs(0, len(lattice.z) - 1, FORWARD)
        # A stem that has breadth is closed by shell, not by a bulkhead.
        yield self.members.plating(_facing(stem, side), Zone.SIDE, skin=True)
        yield from framing.frames(range(1, len(lattice.points) - 1))

    def cross_deck(self) -> Iterator[FEMesh]:
        lattices = CrossDeckLattices(self.ship, self.scantlings)
        walls = [*self.scantlings.arrangement.walls, *lattices.main_girders, *lattices.side_girders]
        box = self._framing(lattices.box, walls)
        yield from self._wet_deck_and_decks(box)
        yield from box.wall_plating()
        yield from box.frames(range(len(box.lattice.points)))
        for end, lattice in lattices.fairings.items():
            fairing = self._framing(lattice, lattices.main_girders)
            yield from self._wet_deck_and_decks(fairing)
            yield from self._side(fairing, -end * FORWARD - self._outwards, Zone.FAIRING)
            yield from fairing.wall_plating()
            yield from fairing.frames(range(1, len(lattice.points) - 1))
        for haunch in filter(None, (lattices.main_haunch, lattices.side_haunch)):
            yield from self._haunch(haunch)

    def block(self, block: Block) -> Iterator[FEMesh]:
        lattice = block_lattice(self.ship, block, self.scantlings)
        framing = self._framing(lattice, self.scantlings.arrangement.walls, Deck(block.z.high, block.roof_zone))
        yield from framing.deck_plating()
        yield from self._side(framing, -PORT, block.wall_zone)
        yield from framing.wall_plating()
        for station, inward in ((0, FORWARD), (len(lattice.points) - 1, -FORWARD)):
            yield self.members.plating(lattice.points[station], block.wall_zone)
            yield framing.end_stiffeners(station, inward, block.wall_zone)
        yield from framing.frames(range(1, len(lattice.points) - 1))

    def with_soft_ends(self, half: FEMesh) -> FEMesh:
        for block in self.scantlings.arrangement.blocks:
            for end, length, zone in block.soft_ends:
                corner = block_corner(self.ship, block, self.scantlings, half, end)
                half = merge_meshes([half, corner.soft_end(self.members, length, zone)])
        return half

    @property
    def _outwards(self) -> Array:
        """From the main hull along the cross-deck."""
        return -PORT if self.ship.is_catamaran else PORT

    def _framing(self, lattice: Lattice, walls: Sequence[Wall], *roof: Deck) -> Framing:
        """Of a lattice outside the hulls, which has no floors and no double side."""
        decks = [deck for deck in self.scantlings.arrangement.decks if deck.z is not None and deck.strip is Strip.WHOLE]
        walls = [
            replace(wall, bottom=-np.inf) if wall.bottom is None else wall
            for wall in walls
            if wall.y is not None and wall.top is not None
        ]
        return Framing(lattice, self.members, self.ship.deck, [*decks, *roof], walls)

    def _shell(self, hull: Hull, side: int, framing: Framing) -> Iterator[FEMesh]:
        """From any flat bottom up to the deck."""
        points = framing.lattice.points
        grid, last = points[:, :, -1], points.shape[1] - 1
        inward = side * unit(np.cross(np.gradient(grid, axis=0), np.gradient(grid, axis=1)))
        inward = inward[:-1] + inward[1:]
        if hull is self.ship.main:
            bilge = max(1, int(np.abs(grid[len(grid) // 2, :, 2] + hull.form.draught / 2).argmin()))
            strakes = [(0, bilge, Zone.BOTTOM), (bilge, last, Zone.SIDE)]
        else:
            strakes = [(0, last, Zone.SIDE_HULL)]
        for low, high, zone in strakes:
            yield self.members.plating(_facing(grid[:, low : high + 1].swapaxes(0, 1), side), zone, skin=True)
            lines = framing.free_rows(-1) & np.isin(np.arange(last + 1), range(low, high))
            yield self.members.stiffeners(segments(grid)[lines], inward[lines], zone)
        flat, bottom = points[:, 0], strakes[0][2]
        yield self.members.plating(_facing(flat.swapaxes(0, 1), side), bottom, skin=True)
        yield framing.longitudinals(0, np.ones_like(flat[1:, 1:, 0], bool), UP, bottom, with_edge=True)

    def _side(self, framing: Framing, inward: Array, zone: int) -> Iterator[FEMesh]:
        """Upright plating on the last column."""
        grid = framing.lattice.points[:, :, -1]
        yield self.members.plating(grid, zone)
        ends = segments(grid)[framing.free_rows(-1)]
        across = unit(np.cross(ends[:, 1] - ends[:, 0], UP))
        yield self.members.stiffeners(ends, across * np.sign(across @ inward)[:, None], zone)

    def _wet_deck_and_decks(self, framing: Framing) -> Iterator[FEMesh]:
        points = framing.lattice.points
        everywhere = np.ones_like(points[1:, 0, 1:, 0], bool)
        yield self.members.plating(points[:, 0], Zone.WET_DECK)
        yield framing.longitudinals(0, everywhere, UP, Zone.WET_DECK)
        yield from framing.deck_plating()
        if not points[..., -1, 1].any():  # a catamaran's cross-deck runs on across the centre plane
            rows = [(0, everywhere, UP, int(Zone.WET_DECK))]
            rows += [(row, cells, -UP, deck.zone) for deck, row, cells in framing.decks]
            for row, cells, up, zone in rows:
                yield self.members.stiffeners(segments(points[:, row])[cells[:, -1], -1], up, zone)

    def _haunch(self, haunch: HaunchLattice) -> Iterator[FEMesh]:
        slope = haunch.points[:, :, -1]
        yield self.members.plating(slope, Zone.HAUNCH)
        normals = unit(np.cross(np.diff(slope, axis=0)[:, 1:-1], (slope[1:, 2:] - slope[1:, :-2])))
        inward = normals * np.where(normals[..., 2:] < 0, -1, 1)
        yield self.members.stiffeners(segments(slope)[:, 1:-1], inward, Zone.HAUNCH)
        for kind, zone in ((Station.FRAME, Zone.WEB_FRAME), (Station.BULKHEAD, Zone.BULKHEAD)):
            for grid in haunch.points[haunch.stations.kind == kind]:
                yield self.members.plating(grid, zone)

    def _coaming(self, coaming: Coaming, lattice: Lattice) -> Iterator[FEMesh]:
        foot = lattice.points[coaming.x.holds(lattice.stations.x), -1:, -1 - lattice.outer_web]
        grid = foot + np.outer([0, coaming.height], UP)
        grid[[0, -1], 1] = grid[[0, -1], 0]
        yield self.members.plating(grid, Zone.COAMING)
        yield self.members.stiffeners(segments(grid[1:-1, 1:]), PORT, Zone.COAMING)


def _facing(grid: Array, side: int) -> Array:
    """A grid whose normals face the sea on a hull's port side, for either of its sides."""
    return grid if side > 0 else grid.swapaxes(0, 1)
