"""What is read at a weld: one stress for each plate, face and direction in which it can crack."""

from dataclasses import dataclass, fields
from enum import IntEnum

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.meshes.geometry import Array


class Method(IntEnum):
    """How a stress is read. Stored results hold these numbers."""

    AXIAL = 0  # nominal, in a stiffener
    BENDING = 1  # nominal, at its flange. It is added to the axial stress, which is the reading before it
    PAST_ATTACHMENT = 2  # nominal, across a weld on a plate that carries on
    INTO_JOINT = 3  # nominal, across the weld at which a plate ends or crosses another
    ALONG_WELD = 4  # nominal
    FREE_EDGE = 5  # along an edge with no weld
    EXTRAPOLATED = 6  # from 0.5t and 1.5t
    EXTRAPOLATED_AT_CRUCIFORM = 7  # the same, where the rule has the next in its place
    CRUCIFORM = 8  # in the flange of a web-stiffened cruciform joint
    CRUCIFORM_WEB = 9  # in its web
    PLATE_EDGE = 10  # from 5 and 15 mm, along an edge on which a weld ends


@dataclass(frozen=True, eq=False)
class Readings:
    """By reading."""

    weld: Array
    method: Array
    point: Array  # (reading, 3), m
    direction: Array  # (reading, 3), of the stress
    face: Array  # (reading, 3), its outward normal
    thickness: Array  # m
    material: Array  # a row of the model's materials
    shell: Array  # of the coarse mesh: the one that is read, or that the stiffener stands on
    in_stiffener: Array  # and not in the plating

    def __len__(self) -> int:
        return len(self.weld)

    def __getitem__(self, rows: Array) -> "Readings":
        return Readings(*(getattr(self, each.name)[rows] for each in fields(self)))

    @classmethod
    def joined(cls, parts: list["Readings"]) -> "Readings":
        return cls(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(cls)))


@dataclass(frozen=True, eq=False)
class WeldInfluences:
    """Of some readings in MPa, dense or sparse. A pressure is in Pa, against its shell's normal."""

    readings: Readings
    of_displacement: Array | csr_array  # (reading, dofs) of the coarse model
    of_pressure: Array | csr_array  # (reading, shell): what those miss of a pressure that is among their loads


@dataclass(frozen=True, eq=False)
class NominalInfluences(WeldInfluences):
    of_added_pressure: csr_array  # (reading, shell): the local stress from a pressure that is not among the loads
