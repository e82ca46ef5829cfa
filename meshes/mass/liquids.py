"""The liquid in a ship's tanks, as it loads their walls.

With f the force on each kilogram at the liquid's centre, from gravity and inertia, its pressure is ρ f · (r − r₀).
The point r₀ is the middle of its free surface, or the top of a full tank. The walls then take the force of a mass at
that centre, and the moment of a free surface that stays square to f. This holds in waves that are slower than sloshing.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.rigid import rigid_displacements


@dataclass(frozen=True, eq=False)
class Liquids:
    """In the tanks that are not empty. Its nodes are the points of the ship's masses."""

    tank: Array  # (liquid,): the index of its tank
    mass: Array  # (liquid,), kg
    centre: Array  # (liquid, 3), m
    surface_moment: Array  # (liquid, 3, 3): the free surface's moment for a unit f, kg m
    sloshing: Array  # (liquid, 2): its lowest frequencies along and across the ship, rad/s; infinite if it is full
    frozen: Array  # (node,): the part of each node's mass that stands for liquid, kg
    wall_shell: Array  # (entry,), with an entry for each corner of each wet shell
    wall_node: Array  # (entry,)
    wall_liquid: Array  # (entry,)
    wall_force: Array  # (entry, 3, 3): the force on that node for a unit f in that liquid, kg

    @classmethod
    def joined(cls, parts: Sequence["Liquids"]) -> "Liquids":
        """Of parts that have one liquid each."""
        numbered = [replace(part, wall_liquid=part.wall_liquid + at) for at, part in enumerate(parts)]
        arrays = {name: np.concatenate([vars(part)[name] for part in numbered]) for name in vars(parts[0])}
        return cls(**arrays | {"frozen": np.sum([part.frozen for part in parts], axis=0)})

    @property
    def surface_inertia(self) -> float:
        """The sum of ρ i about fore-and-aft axes, kg m."""
        return float(-self.surface_moment[:, 0, 1].sum())

    def moved(self, centre: Array, rotation: Array) -> "Liquids":
        """Into other axes, with their centres given there."""
        turned = {name: rotation @ vars(self)[name] @ rotation.T for name in ("surface_moment", "wall_force")}
        return replace(self, centre=centre, **turned)

    def wall_forces(self, about: Array) -> Array:
        """(entry, 3, 6): for each component of a rigid field of force about a point."""
        return self.wall_force @ rigid_displacements(self.centre, about)[self.wall_liquid]

    def mass_matrix(self, about: Array) -> Array:
        """(6, 6): the force and moment about a point, for each component of such a field."""
        field = rigid_displacements(self.centre, about)
        matrix = np.einsum("l,lki,lkj->ij", self.mass, field, field)
        matrix[3:] += (self.surface_moment @ field).sum(axis=0)
        return np.asarray(matrix)
