"""The stress at every weld for a few load shapes, from the coarse model's displacements and its shells' pressures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from hullfatigue.fem.welds.readings import Method, NominalInfluences, Readings, WeldInfluences
from hullfatigue.loads.fields import RunTasks
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.welds.regions import Placement

SHAPES_AT_ONCE, JOINTS_AT_ONCE = 32, 100


def in_turn(tasks: Sequence[Callable[[], None]]) -> None:
    for task in tasks:
        task()


def _blocks(count: int, size: int) -> list[slice]:
    return [slice(start, start + size) for start in range(0, count, size)]


class PlacedJoint(NamedTuple):
    """A sub-model's influences, which joints that are alike share, at one of those joints."""

    weld: int
    influences: WeldInfluences
    placement: Placement

    @property
    def readings(self) -> Readings:
        """In the ship's axes and numbers."""
        own, place = self.influences.readings, self.placement
        return replace(
            own,
            weld=np.full(len(own), self.weld),
            point=place.origin + own.point * place.mirror,
            direction=own.direction * place.mirror,
            face=own.face * place.mirror,
            shell=place.shells[own.shell],
        )

    @property
    def is_named(self) -> Array:
        """(reading,): those that a named hot spot can be, on the plating and from the joint's own node."""
        own = self.influences.readings
        is_extrapolated = np.isin(own.method, [Method.EXTRAPOLATED, Method.EXTRAPOLATED_AT_CRUCIFORM])
        return is_extrapolated & ~own.point.any(axis=1) & ~own.in_stiffener

    def stress(self, displacements: Array, pressures: Array) -> Array:
        """(reading, case), from the ship's displacements (dofs, case) and pressures (shell, case)."""
        own_displacements, own_pressures = self.placement.of_ship(displacements, pressures)
        return self.influences.of_displacement @ own_displacements + self.influences.of_pressure @ own_pressures


@dataclass(frozen=True, eq=False)
class ShipWelds:
    """The readings are the nominal ones, and then those of each joint."""

    nominal: Sequence[NominalInfluences]
    joints: Sequence[PlacedJoint]

    @cached_property
    def readings(self) -> Readings:
        return Readings.joined([each.readings for each in self.nominal] + [each.readings for each in self.joints])

    def stress(self, displacements: Array, pressures: Array, run: RunTasks = in_turn) -> Array:
        """(reading, shape), in MPa and single precision."""
        counts = [len(each.readings) for each in (*self.nominal, *(joint.influences for joint in self.joints))]
        stress = np.empty((sum(counts), displacements.shape[1]), np.float32)
        rows = np.split(stress, np.cumsum(counts)[:-1])

        def of_nominal(shapes: slice) -> None:
            moved, pressed = (np.ascontiguousarray(each[:, shapes]) for each in (displacements, pressures))
            for each, own in zip(self.nominal, rows, strict=False):
                own[:, shapes] = each.of_displacement @ moved + each.of_pressure @ pressed

        def of_joints(joints: slice) -> None:
            for each, own in zip(self.joints[joints], rows[len(self.nominal) :][joints], strict=True):
                own[:] = each.stress(displacements, pressures)

        run([
            *(partial(of_nominal, each) for each in _blocks(stress.shape[1], SHAPES_AT_ONCE)),
            *(partial(of_joints, each) for each in _blocks(len(self.joints), JOINTS_AT_ONCE)),
        ])  # fmt: skip
        return stress

    def local_stress(self, pressures: Array) -> Array:
        """Likewise, from pressures that bend the plating and its stiffeners, but do not move the frames or joints."""
        stress = np.zeros((len(self.readings), pressures.shape[1]), np.float32)
        start = 0
        for each in self.nominal:
            stress[start : (start := start + len(each.readings))] = each.of_added_pressure @ pressures
        return stress


@dataclass(frozen=True, eq=False)
class WeldStresses:
    """In one loading condition and attitude. Its cases go by speed, heading and rising frequency."""

    stress: Array  # (reading, shape), MPa
    weights: Array  # (shape, case), complex, per metre of wave amplitude
    calm_water: Array  # (reading,), MPa
    splash_on_ship: Array  # (reading,): the splash zone's pressure acts on the whole ship, and not on the plating alone


@dataclass(frozen=True, eq=False)
class WeldLoads:
    """The coarse model's answer to the load shapes of one loading condition and attitude."""

    displacements: Array  # (dofs, shape)
    pressures: Array  # (shell, shape)
    calm_displacements: Array  # (dofs, 1)
    calm_pressures: Array  # (shell, 1)
    weights: Array  # as in WeldStresses
    is_splash: Array  # (shape,): the last few, which are those of the splash zone

    def stresses(self, ship: ShipWelds, run: RunTasks) -> WeldStresses:
        """With the splash zone's pressure on the whole ship."""
        stress = ship.stress(self.displacements, self.pressures, run)
        calm_water = ship.stress(self.calm_displacements, self.calm_pressures)[:, 0]
        return WeldStresses(stress, self.weights, calm_water, np.ones(len(stress), bool))
