"""The decks, walls, frames and bulkheads within one lattice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullfatigue.meshes.geometry import COINCIDENT, Array, corner_means, grid_faces
from hullfatigue.meshes.structure.arrangement import Deck, Span, Strip, Wall
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.lattice import Lattice
from hullfatigue.meshes.structure.layout import Station
from hullfatigue.meshes.structure.members import FORWARD, PORT, UP, Members, segments
from hullfatigue.meshes.structure.node_rows import web_cells
from hullfatigue.meshes.structure.zones import Role, Zone


class PlacedDeck(NamedTuple):
    deck: Deck
    row: int
    cells: Array  # (span between stations, cell between columns)


class PlacedWall(NamedTuple):
    wall: Wall
    column: int
    cells: Array  # (span between stations, cell between rows)


@dataclass(frozen=True, eq=False)
class Framing:
    lattice: Lattice
    members: Members
    main_deck: float  # the height to which a bulkhead reaches, unless it has a top of its own
    listed_decks: Sequence[Deck]  # those that have no row in the lattice are left out
    listed_walls: Sequence[Wall] = ()  # likewise, with no column

    @cached_property
    def decks(self) -> list[PlacedDeck]:
        rows = [self.lattice.floor if deck.z is None else self.lattice.row_at(deck.z) for deck in self.listed_decks]
        decks = zip(self.listed_decks, rows, strict=True)
        return [PlacedDeck(deck, row, self._deck_cells(deck)) for deck, row in decks if row]

    @cached_property
    def walls(self) -> list[PlacedWall]:
        lattice = self.lattice
        breadth, web_edge = Span(lattice.y.min(), lattice.y.max()), len(lattice.y) - 1 - lattice.outer_web
        walls = [wall for wall in self.listed_walls if wall.y is None or breadth.holds(wall.y)]
        columns = [web_edge if wall.y is None else lattice.nearest_column(wall.y) for wall in walls]
        return [
            PlacedWall(wall, column, self._wall_cells(wall, column))
            for wall, column in zip(walls, columns, strict=True)
        ]

    def deck_plating(self) -> Iterator[FEMesh]:
        for deck, row, cells in self.decks:
            yield self.members.plating(self.lattice.points[:, row], deck.zone, cells)
            if deck.has_longitudinals:
                ended = deck.has_beams and self.members.scantlings.ends_on_frames and self._run_outs(row, cells)
                yield self.longitudinals(row, cells, -UP, deck.zone, ended=ended)

    def wall_plating(self) -> Iterator[FEMesh]:
        for wall, column, cells in self.walls:
            grid = self.lattice.points[:, :, column]
            yield self.members.plating(grid, wall.zone, cells)
            if wall.has_longitudinals:
                ends = segments(grid)[self.free_rows(column) & _between(cells)]
                off_centre = ends[..., 1].all(axis=1)
                if grid[..., 1].any():
                    yield self.members.stiffeners(ends[off_centre], PORT, wall.zone)
                else:
                    yield self.members.centred_stiffeners(ends, wall.zone)

    def centre_girders(self) -> Iterator[FEMesh]:
        """On the keel and under each deck, as beams, where no wall takes their place."""
        keel = (0, UP, int(Zone.BOTTOM), np.ones(len(self.lattice.points) - 1, bool))
        decks = [(row, -UP, deck.zone, cells[:, 0]) for deck, row, cells in self.decks if deck.has_beams]
        for row, up, zone, spans in (keel, *decks):
            ends = segments(self.lattice.points[:, row])[spans & ~self._has_wall[:, row, 0], 0]
            yield self.members.stiffeners(ends, up, zone, Role.CENTRE_GIRDER)

    def longitudinals(
        self, row: int, cells: Array, up: Array, zone: int, with_edge: bool = False, ended: Array | bool = False
    ) -> FEMesh:
        """Along the plating on some cells of a row, but not on a wall, nor on a shell unless `with_edge`.

        Each lies on the inner side of its cell. There is none on those that are `ended`.
        """
        ends = segments(self.lattice.points[:, row])
        is_collapsed = (np.abs(np.diff(ends, axis=1)) < COINCIDENT).all(axis=(2, 3))
        # A line that has collapsed onto the next is left to that one.
        is_left = is_collapsed & np.roll(cells, -1, axis=1)
        lines = np.pad(cells & ~(is_left | ended), ((0, 0), (0, 1)))
        lines[:, 0] &= not self.lattice.inner_web
        lines[:, -1] = with_edge & (cells & ~is_collapsed).any(axis=1)
        return self.members.stiffeners(ends[lines & ~self._has_wall[:, row]], up, zone)

    def free_rows(self, column: int) -> Array:
        """(span, row): where a longitudinal may lie on an upright plate, since no deck meets it."""
        return self.lattice.stiffened & ~self._has_deck[:, :, column]

    def end_stiffeners(self, station: int, inward: Array, zone: int = Zone.BULKHEAD) -> FEMesh:
        """Level ones, across a transverse plate."""
        ends = segments(self.lattice.points[station].swapaxes(0, 1)).swapaxes(0, 1)
        return self.members.stiffeners(ends[self._level_lines(station)], inward, zone)

    def upright_webs(self, station: int, top: int, inward: Array) -> Iterator[FEMesh]:
        """Any that carry those level stiffeners, up to a row, about a frame spacing apart."""
        lattice, scantlings = self.lattice, self.members.scantlings
        if not scantlings.bulkhead_web:
            return
        ends = segments(lattice.points[station, : top + 1])
        step = max(1, round(scantlings.frame_spacing / scantlings.stiffener_spacing))
        is_clear = (np.abs(np.diff(ends, axis=1, append=ends[:, -1:])[..., 1]) > COINCIDENT).all(axis=2)
        is_clear &= ~_at_station(self._has_wall, station)[:top] & (np.arange(len(lattice.y)) % step == 0)
        is_clear[:, len(lattice.y) - 1 - lattice.outer_web :] = is_clear[:, : lattice.inner_web] = False
        yield self.members.stiffeners(ends[is_clear], inward, Zone.BULKHEAD, Role.BULKHEAD_WEBS)

    def frames(self, stations: Sequence[int]) -> Iterator[FEMesh]:
        """The web frames and bulkheads that stand at any of those stations."""
        lattice = self.lattice
        for station in stations:
            if lattice.stations.kind[station] == Station.PLAIN:
                continue
            web = self._web_cells(station)
            top = self._bulkhead_top(station)
            web[:top] = False
            yield self.members.plating(lattice.points[station], Zone.WEB_FRAME, web)
            if top:
                yield from self._bulkhead(station, top)

    def _run_outs(self, row: int, cells: Array) -> Array:
        """Cells in whose frame space a longitudinal would bend into the next. It ends on the last frame instead.

        One that is still over a spacing from the next there runs on, since its plating would be left too broad.
        """
        lattice = self.lattice
        breadths = np.linalg.norm(np.diff(segments(lattice.points[:, row]), axis=1), axis=3)  # (span, cell, end)
        narrowest, broadest = breadths.min(axis=2), breadths.max(axis=2)
        closes = (narrowest < COINCIDENT) & (broadest > COINCIDENT) & np.roll(cells, -1, axis=1)
        closes[:, 0] = closes[:, cells.shape[1] - lattice.outer_web :] = False
        frame_space = np.cumsum(lattice.stations.kind[:-1] != Station.PLAIN)
        in_same_space = frame_space[:, None] == frame_space
        is_broad = broadest > self.members.scantlings.stiffener_spacing
        return np.asarray((in_same_space @ closes) & ~(in_same_space @ is_broad))

    def _bulkhead(self, station: int, top: int) -> Iterator[FEMesh]:
        lattice, scantlings = self.lattice, self.members.scantlings
        grid = lattice.points[station, : top + 1]
        yield self.members.plating(grid, Zone.BULKHEAD)
        if scantlings.holds and not scantlings.bulkhead_web:
            upright = segments(grid[lattice.floor :, : -1 - lattice.outer_web])
            yield self.members.stiffeners(upright, -FORWARD, Zone.BULKHEAD)
            return
        level = segments(grid[:top].swapaxes(0, 1)).swapaxes(0, 1)
        yield self.members.stiffeners(level[self._level_lines(station)[:top]], -FORWARD, Zone.BULKHEAD)
        yield from self.upright_webs(station, top, -FORWARD)

    def _bulkhead_top(self, station: int) -> int:
        """The row to which it reaches; 0 at a frame."""
        x, kind = self.lattice.stations.x[station], self.lattice.stations.kind[station]
        tops = [each.top for each in self.members.scantlings.bulkheads if abs(each.x - x) < COINCIDENT]
        return self.lattice.nearest_row(tops[0] if tops else self.main_deck) if kind == Station.BULKHEAD else 0

    def _level_lines(self, station: int) -> Array:
        """(row, cell between columns): where a transverse plate has a stiffener, and no deck in its place."""
        lines = np.tile(self.lattice.stiffened[:, None], len(self.lattice.y) - 1)
        for deck, row, cells in self.decks:
            if self.members.scantlings.is_detailed:
                lines[row] &= ~_at_station(cells, station)
            elif deck.z is not None:
                lines[row] = False
        return lines

    def _web_cells(self, station: int) -> Array:
        """Those (row, column) of a section that a frame fills: the floor, the sides, and beside decks and walls."""
        lattice, scantlings = self.lattice, self.members.scantlings
        web = np.zeros((len(lattice.z) - 1, len(lattice.y) - 1), bool)
        web[: lattice.floor] = True
        web[:, : lattice.inner_web] = web[:, web.shape[1] - lattice.outer_web :] = True
        depth = web_cells(scantlings)
        for deck, row, cells in self.decks:
            if deck.has_beams:
                web[max(row - depth, 0) : row] |= _at_station(cells, station)
        for wall, column, cells in self.walls:
            if wall.has_webs:
                beside = slice(max(column - depth, 0), column) if column else slice((depth + 1) // 2)
                web[:, beside] |= _at_station(cells, station)[:, None]
        middles = corner_means(grid_faces(lattice.points[station]))
        return web | scantlings.at(Zone.WEB_FRAME, middles).solid.reshape(web.shape)

    def _deck_cells(self, deck: Deck) -> Array:
        lattice = self.lattice
        x, y = lattice.stations.middles[:, None], (lattice.y[:-1] + lattice.y[1:]) / 2
        is_outer = np.arange(len(y)) >= len(y) - lattice.outer_web
        in_strip = {Strip.WHOLE: np.ones_like(is_outer), Strip.INNER: ~is_outer, Strip.OUTER: is_outer}[deck.strip]
        cells = deck.x.holds(x) & deck.y.holds(y) & in_strip
        for along, across in deck.openings:
            cells &= ~(along.holds(x) & across.holds(y))
        return np.asarray(cells)

    def _wall_cells(self, wall: Wall, column: int) -> Array:
        """Without those that have collapsed onto the shell, or onto the middle of a hull from beside it."""
        lattice = self.lattice
        low, high = (lattice.floor if z is None else lattice.nearest_row(z) for z in (wall.bottom, wall.top))
        row = np.arange(len(lattice.z) - 1)
        cells = wall.x.holds(lattice.stations.middles)[:, None] & (row >= low) & (row < high)
        y = lattice.points[..., 1]
        is_in_middle = not y[:, :, column].any() or (column == 0 and not lattice.inner_web)
        for other in {0, len(lattice.y) - 1} - ({column} if is_in_middle else set()):
            is_on = np.abs(y[:, :, column] - y[:, :, other]) < COINCIDENT
            cells &= ~(is_on[:-1, :-1] & is_on[1:, :-1] & is_on[:-1, 1:] & is_on[1:, 1:])
        return np.asarray(cells)

    @cached_property
    def _has_deck(self) -> Array:
        """(span, row, column): whether a deck lies along that line."""
        lines = np.zeros_like(self.lattice.points[1:, ..., 0], bool)
        for _, row, cells in self.decks:
            lines[:, row] |= _beside(cells)
        return lines

    @cached_property
    def _has_wall(self) -> Array:
        """Likewise, a wall."""
        lines = np.zeros_like(self.lattice.points[1:, ..., 0], bool)
        for _, column, cells in self.walls:
            lines[:, :, column] |= _beside(cells)
        return lines


def _beside(cells: Array) -> Array:
    """The lines (span, n + 1) that have one of some cells (span, n) on either side."""
    return np.pad(cells, ((0, 0), (1, 0))) | np.pad(cells, ((0, 0), (0, 1)))


def _between(cells: Array) -> Array:
    """Those that have one on both sides."""
    return np.pad(cells, ((0, 0), (1, 0))) & np.pad(cells, ((0, 0), (0, 1)))


def _at_station(by_span: Array, station: int) -> Array:
    """What is so in the span on either side of a station."""
    return np.asarray(by_span[max(station - 1, 0) : station + 1].any(axis=0))
