"""The hot-spot stresses of a sub-model, on each plate, face and direction from its joint."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullfatigue.fem.material import Material
from hullfatigue.fem.point_stress import CENTRE, Samples
from hullfatigue.fem.readout import LONGEST_STEP, line_weights, on_read_out_line
from hullfatigue.fem.welds.readings import Method, Readings
from hullfatigue.meshes.details import gussets
from hullfatigue.meshes.details.hot_spot import SAME_PLANE
from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.geometry import Array, unit
from hullfatigue.meshes.welds.plating import Plating
from hullfatigue.meshes.welds.sub_mesh import SubMesh

EDGE_POINTS = (0.005, 0.015)  # m from the weld's toe, on a plate's edge
FILLET_LEG = 0.5  # of the plate's thickness, at a web-stiffened cruciform joint
BENDING_SHARE = 0.6  # of the plate's bending stress, which counts there
FROM_ONE_POINT = 1.12  # on a stress that is not extrapolated
# By the angle between the plates in degrees: β's coefficients of 1, r and r², where r is the leg over the thickness.
CRUCIFORM_BETA = {90: (0.96, 0.031, 0.24), 120: (0.97, -0.14, 0.32), 135: (0.96, -0.13, 0.20)}
FITTED_SHELLS = 6


def cruciform_factor(angle: float, leg: float = FILLET_LEG) -> float:
    """1.12 β."""
    betas = [np.polyval(each[::-1], leg) for each in CRUCIFORM_BETA.values()]
    return FROM_ONE_POINT * float(np.interp(angle, list(CRUCIFORM_BETA), betas))


class _Reading(NamedTuple):
    """On both faces: a weighted sum of stresses in some shells of one plate."""

    method: Method
    point: Array
    direction: Array
    shells: Array
    places: Array
    weights: Array
    bending: float = 1.0


class _Line(NamedTuple):
    """The sides of one plate's shells along a line of the mesh."""

    sides: Array
    edge: Array  # (side,): which of the line's edges each is on
    middles: Array  # (edge,), m from the start


def joint_readings(
    sub: SubMesh, material: Material, leg: float = FILLET_LEG, at: float = 0.0
) -> tuple[Readings, Samples]:
    """And the samples of the fine mesh that make them up. `leg` is the fillet's, over the plate's thickness.

    With `at` 0.5 or 1.5, an extrapolated reading gives one of its two read-outs.
    """
    mesh, ends = sub.mesh, [(strip, strip.nodes[end]) for strip, end in sub.ends]
    on_sections = [node for strip, nodes in ends for node in nodes[[strip.top, *strip.tips]]]
    places = np.vstack([mesh.nodes[[sub.joint, *on_sections]], *(spot.point for spot in sub.on_edge)])
    centres = mesh.corners.mean(axis=1)
    distance = np.linalg.norm(centres[:, None] - places, axis=2).min(axis=1)
    size = np.linalg.norm(mesh.corners[:, 0] - centres, axis=1)
    (near,) = np.nonzero(distance - size < np.maximum(3 * mesh.thickness, 2 * EDGE_POINTS[1]))
    reader = _Reader(Plating.of(mesh.take(near, np.empty(0, int))), material, leg, at)

    found = list(reader.at_joint(sub.joint))
    found += [reader.on_free_edge(spot.point) for spot in sub.on_edge]
    for strip, nodes in ends:
        axis = strip.stiffener.axis[0 if nodes[0] == strip.nodes[0, 0] else -1]
        for node in nodes[[strip.top, *strip.tips]]:
            if node != sub.joint and node in sub.ties.node:
                found += reader.at_stiffener_end(node, axis)
                found += reader.on_host(node, sub.ties.masters[sub.ties.node == node][0], mesh.nodes[sub.joint])
    readings, samples = reader.sampled(found)
    return readings, samples._replace(shell=near[samples.shell])


@dataclass(frozen=True, eq=False)
class _Reader:
    plating: Plating
    material: Material
    leg: float
    at: float

    def at_joint(self, node: int) -> Iterator[_Reading]:
        plating = self.plating
        webs = set()
        for edge in np.flatnonzero((plating.edges == node).any(axis=1)).tolist():
            for sides in self._plates_on(edge):
                line = self._line(node, sides)
                if plating.is_free[edge]:
                    yield self._on_plate_edge(node, line)
                elif (other_flange := self._other_flange(node, sides)) is not None:
                    yield self._extrapolated(Method.EXTRAPOLATED_AT_CRUCIFORM, node, line)
                    yield self._in_flange(node, line, plating.normals[other_flange])
                    webs |= set(np.flatnonzero(plating.edge == edge)) - set(sides)
                else:
                    yield self._extrapolated(Method.EXTRAPOLATED, node, line)
        for shell in np.unique(plating.shell[list(webs)]):
            yield from self._in_web(node, shell)

    def at_stiffener_end(self, node: int, axis: Array) -> Iterator[_Reading]:
        """Along a stiffener, from a point of its end."""
        plating = self.plating
        (edges,) = np.nonzero((plating.edges == node).any(axis=1))
        edge = edges[np.abs(unit(plating.spans[edges]) @ axis).argmax()]
        for sides in self._plates_on(edge):
            line = self._line(node, sides)
            if plating.is_free[edge]:
                yield self._on_plate_edge(node, line)
            else:
                yield self._extrapolated(Method.EXTRAPOLATED, node, line)

    def on_free_edge(self, point: Array) -> _Reading:
        """At the middle of an edge."""
        plating = self.plating
        edge = np.linalg.norm(plating.middles - point, axis=1).argmin()
        line = _Line(np.flatnonzero(plating.edge == edge), np.zeros(1, int), np.zeros(1))
        reading = self._on_line(Method.FREE_EDGE, plating.edges[edge, 0], line, np.ones(1))
        return self._as_stretch(reading._replace(point=point), line)

    def on_host(self, node: int, masters: Array, foot: Array) -> Iterator[_Reading]:
        """On the plating that such a point is welded to, away from the stiffener's foot."""
        mesh = self.plating.mesh
        (hosts,) = np.nonzero((mesh.shells == masters).all(axis=1) & (mesh.shell_id > 0))
        for host in hosts.tolist():
            point, normal = mesh.nodes[node], self.plating.normals[host]
            away = unit(np.cross(normal, np.cross(point - foot, normal)))
            ahead = self._same_plate(host) & ((self._centres - point) @ away > 0)
            if ahead.any():
                step = mesh.thickness[host] * away
                yield self._fitted(Method.EXTRAPOLATED, point + self.at * step, away, ahead, point + step)

    def sampled(self, found: list[_Reading]) -> tuple[Readings, Samples]:
        mesh, normals, samples = self.plating.mesh, self.plating.normals, []
        for number, each in enumerate(found):
            facing = np.sign(normals[each.shells] @ normals[each.shells[0]])
            directions = np.broadcast_to(each.direction, (len(each.shells), 3))
            for face, sign in enumerate((1, -1)):
                row, level = np.full(len(facing), 2 * number + face), sign * each.bending * facing
                samples.append(Samples(row, each.shells, each.places, directions, level, each.weights))
        first = np.array([each.shells[0] for each in found]).repeat(2)
        readings = Readings(
            weld=np.zeros(len(first), int),
            method=np.array([each.method for each in found]).repeat(2),
            point=np.array([each.point for each in found]).repeat(2, axis=0),
            direction=np.array([each.direction.reshape(-1, 3)[0] for each in found]).repeat(2, axis=0),
            face=normals[first] * np.resize([1, -1], len(first))[:, None],
            thickness=mesh.thickness[first],
            material=mesh.shell_material[first],
            shell=np.where(mesh.shell_id[first] > 0, mesh.shell_id[first], mesh.shell_id[first].max()) - 1,
            in_stiffener=(mesh.shell_id[first] == 0) & (mesh.zone[first] != gussets.ZONE),
        )
        return readings, Samples.joined(samples)

    def _other_flange(self, node: int, sides: Array) -> int | None:
        """A shell of the plate that this one is welded into, if the line is the web of a cruciform joint."""
        plating, edge = self.plating, self.plating.edge[sides[0]]
        is_plating = plating.mesh.shell_id[plating.shell] > 0
        is_crossing = np.bincount(plating.edge, is_plating) > 2
        if len(sides) < 2 or not is_crossing[edge]:
            return None
        at_node = (is_crossing & (plating.edges == node).any(axis=1))[plating.edge] & is_plating
        on_weld = np.isin(plating.edge, plating.edge[at_node & np.isin(plating.shell, plating.shell[sides])])
        is_across = np.abs(plating.normals[plating.shell] @ self._away(edge, node)) > 0.5
        return next(iter(plating.shell[on_weld & is_plating & is_across].tolist()), None)

    def _plates_on(self, edge: int) -> Iterator[Array]:
        """The sides of each: one, or two where the plate carries on unchanged beyond the edge."""
        plating = self.plating
        for side in np.flatnonzero(plating.edge == edge):
            others = np.flatnonzero((plating.edge == edge) & self._same_plate(plating.shell[side])[plating.shell])
            if side == others[0]:
                yield others

    def _same_plate(self, shell: int) -> Array:
        mesh, normals = self.plating.mesh, self.plating.normals
        is_alike = (mesh.thickness == mesh.thickness[shell]) & ((mesh.shell_id > 0) == (mesh.shell_id[shell] > 0))
        return is_alike & (np.abs(normals @ normals[shell]) > SAME_PLANE)

    def _line(self, node: int, first_sides: Array) -> _Line:
        """It ends with the plate, or once it is long enough for any reading."""
        plating, shell = self.plating, self.plating.shell[first_sides[0]]
        on_plate, thickness = self._same_plate(shell)[plating.shell], plating.mesh.thickness[shell]
        sides, steps = [first_sides], list[float]()
        while True:
            edge = plating.edge[sides[-1][0]]
            along, node = self._away(edge, node), plating.edges[edge].sum() - node
            steps.append(float(np.linalg.norm(plating.spans[edge])))
            (ahead,) = np.nonzero(on_plate & (plating.edges[plating.edge] == node).any(axis=1))
            straightness = unit(plating.middles[plating.edge[ahead]] - plating.mesh.nodes[node]) @ along
            is_long = len(steps) > 1 and sum(steps) - steps[-1] / 2 > max(1.5 * thickness, EDGE_POINTS[1]) - 1e-6
            if is_long or straightness.max() < 0.5:
                break
            sides.append(ahead[straightness > straightness.max() - 1e-9])
        if steps[0] > LONGEST_STEP * max(thickness, EDGE_POINTS[1] - EDGE_POINTS[0]) and plating.mesh.shell_id[shell]:
            raise ModelError(f"Its elements are {1000 * steps[0]:.0f} mm long.", "Refine the model's mesh there.")
        edge_of_side = np.arange(len(sides)).repeat([len(each) for each in sides])
        return _Line(np.concatenate(sides), edge_of_side, np.cumsum(steps) - np.array(steps) / 2)

    def _extrapolated(self, method: Method, node: int, line: _Line) -> _Reading:
        thickness = self.plating.mesh.thickness[self.plating.shell[line.sides[0]]]
        return self._on_line(method, node, line, line_weights(line.middles / thickness, on_read_out_line(self.at)))

    def _on_plate_edge(self, node: int, line: _Line) -> _Reading:
        """An edge that only turns at the node has no weld."""
        plating = self.plating
        at_node = (plating.edges == node).any(axis=1)
        (edges,) = np.nonzero(at_node & plating.is_free)
        is_smooth = len(edges) == 2 and self._away(edges[0], node) @ self._away(edges[1], node) < -SAME_PLANE
        is_plating = plating.mesh.shell_id[plating.shell[line.sides[0]]] > 0
        if is_smooth and is_plating and not plating.is_junction[at_node].any():
            reading = self._on_line(Method.FREE_EDGE, node, line, np.eye(len(line.middles))[0])
        else:
            weights = line_weights(line.middles / (EDGE_POINTS[1] - EDGE_POINTS[0]), on_read_out_line(self.at))
            reading = self._on_line(Method.PLATE_EDGE, node, line, weights)
        return self._as_stretch(reading, line)

    def _as_stretch(self, reading: _Reading, line: _Line) -> _Reading:
        """E times the edge's own stretch, which its nodes give better than any shell gives its stress."""
        plating = self.plating
        poisson_ratio = self.material[plating.mesh.shell_material[reading.shells[0]]].poisson_ratio
        return reading._replace(
            direction=np.concatenate([reading.direction, plating.inward[line.sides]]),
            shells=np.tile(reading.shells, 2),
            places=np.tile(reading.places, 2),
            weights=np.concatenate([reading.weights, -poisson_ratio * reading.weights]),
        )

    def _in_flange(self, node: int, line: _Line, other_normal: Array) -> _Reading:
        shell = self.plating.shell[line.sides[0]]
        angle = 180 - np.degrees(np.arccos(min(abs(other_normal @ self.plating.normals[shell]), 1)))
        weights = line_weights(line.middles / self.plating.mesh.thickness[shell], {0.5 + self.leg: 1.0})
        reading = self._on_line(Method.CRUCIFORM, node, line, cruciform_factor(angle, self.leg) * weights)
        return reading._replace(bending=BENDING_SHARE)

    def _in_web(self, node: int, shell: int) -> Iterator[_Reading]:
        """On both diagonals, clear of the two welds. Along those, the lines have been read."""
        plating, point = self.plating, self.plating.mesh.nodes[node]
        edges = plating.edge[(plating.shell == shell) & (plating.edges[plating.edge] == node).any(axis=1)]
        first, second = (self._away(edge, node) for edge in edges)
        clearance = (0.5 + self.leg) * plating.mesh.thickness[shell]
        place = point + clearance * (first + second) / max(np.linalg.norm(np.cross(first, second)), 0.5)
        is_between = (np.linalg.pinv(np.array([first, second]).T) @ (self._centres - point).T > 0).all(axis=0)
        for diagonal in (first + second, first - second):
            yield self._fitted(Method.CRUCIFORM_WEB, place, unit(diagonal), self._same_plate(shell) & is_between, place)

    def _on_line(self, method: Method, node: int, line: _Line, weights: Array) -> _Reading:
        plating = self.plating
        along = unit(plating.spans[plating.edge[line.sides]])
        along *= np.sign(along @ self._away(plating.edge[line.sides[0]], node))[:, None]
        shares = (weights / np.bincount(line.edge))[line.edge]
        shells, places = plating.shell[line.sides], plating.corner[line.sides]
        return _Reading(method, plating.mesh.nodes[node], along, shells, places, shares)

    def _fitted(self, method: Method, point: Array, direction: Array, plate: Array, around: Array) -> _Reading:
        """At a point, from a plane through the stresses at the centres of the plate's shells around another."""
        (shells,) = np.nonzero(plate)
        distances = np.linalg.norm(self._centres[shells] - around, axis=1)
        nearest = np.argsort(distances.round(7), kind="stable")[:FITTED_SHELLS]
        shells, closeness = shells[nearest], 1 / np.maximum(distances[nearest] / distances[nearest].mean(), 0.5) ** 2
        in_plane = np.array([direction, np.cross(self.plating.normals[shells[0]], direction)])
        middle = np.average(self._centres[shells], axis=0, weights=closeness)
        arms = (self._centres[shells] - middle) @ in_plane.T
        slopes = np.linalg.pinv(arms * np.sqrt(closeness)[:, None], rcond=0.2) * np.sqrt(closeness)
        weights = closeness / closeness.sum() + (in_plane @ (point - middle)) @ slopes
        return _Reading(method, point, direction, shells, np.full(len(shells), CENTRE), weights)

    def _away(self, edge: int, node: int) -> Array:
        return unit(self.plating.middles[edge] - self.plating.mesh.nodes[node])

    @cached_property
    def _centres(self) -> Array:
        return self.plating.mesh.corners.mean(axis=1)
