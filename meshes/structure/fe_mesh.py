"""A finite-element mesh of shells and beams."""

from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import numpy as np

from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import MIRROR, Array
from hullfatigue.meshes.structure.profiles import SECTION_COLUMNS

_OPTIONAL: dict[str, tuple[tuple[int, ...], type]] = {
    "shell_material": ((), int),
    "shell_offset": ((), float),
    "shell_id": ((), int),
    "beam_material": ((), int),
    "beam_links": ((2, 3), float),
    "beam_shear_centre": ((2,), float),
    "beam_pins": ((12,), bool),
    "beam_id": ((), int),
    "beam_asymmetry": ((), float),
    "beam_zone": ((), int),
    "beam_role": ((), int),
}
_UNSET: Any = None


@dataclass(frozen=True, eq=False)
class FEMesh:
    """Lengths in m. A triangle repeats its third node."""

    nodes: Array  # (n, 3)
    shells: Array = field(default_factory=lambda: np.empty((0, 4), int))  # (s, 4) node numbers
    thickness: Array = field(default_factory=lambda: np.empty(0))
    zone: Array = field(default_factory=lambda: np.empty(0, int))
    skin: Array = field(default_factory=lambda: np.empty(0, bool))  # the sea may touch its normal's side
    beams: Array = field(default_factory=lambda: np.empty((0, 2), int))  # (m, 2) node numbers
    beam_up: Array = field(default_factory=lambda: np.empty((0, 3)))  # direction of the web
    beam_section: Array = field(default_factory=lambda: np.empty((0, len(SECTION_COLUMNS))))
    # What follows is zero unless it is given.
    shell_material: Array = _UNSET  # a row of the model's materials
    shell_offset: Array = _UNSET  # of the mid-plane from the nodes, along the normal
    shell_id: Array = _UNSET  # in the user's deck
    beam_material: Array = _UNSET
    beam_links: Array = _UNSET  # (m, 2, 3) from each node to the beam's end, on top of the section's offset
    beam_shear_centre: Array = _UNSET  # (m, 2): y and z from the centroid
    beam_pins: Array = _UNSET  # (m, 12): the dofs, in the beam's axes, that are released
    beam_id: Array = _UNSET
    beam_asymmetry: Array = _UNSET  # of its flange, where the section is taken as a tee: see Profile.asymmetry
    beam_zone: Array = _UNSET  # in a parametric structure, that whose scantlings it has
    beam_role: Array = _UNSET  # likewise, its Role

    def __post_init__(self) -> None:
        for name, (shape, kind) in _OPTIONAL.items():
            if getattr(self, name) is None:
                count = len(self.beams if name.startswith("beam") else self.shells)
                object.__setattr__(self, name, np.zeros((count, *shape), kind))

    @property
    def dofs(self) -> int:
        return 6 * len(self.nodes)

    @property
    def is_triangle(self) -> Array:
        return self.shells[:, 2] == self.shells[:, 3]

    @property
    def corners(self) -> Array:
        """The coordinates (s, 4, 3) of each shell's nodes."""
        return self.nodes[self.shells]

    def lumped(self, per_area: Any, per_length: Any, lengths: Array | None = None) -> Array:
        """Each node's part of what lies on the shells and beams. Elements share it equally among their nodes."""
        if lengths is None:
            lengths = np.linalg.norm(np.diff(self.nodes[self.beams], axis=1)[:, 0], axis=1)
        shares = np.where(self.is_triangle[:, None], [1 / 3, 1 / 3, 1 / 3, 0], 1 / 4)
        plates = (geometry.areas(self.corners) * per_area)[:, None] * shares
        amounts = np.concatenate([plates.ravel(), (lengths * per_length / 2).repeat(2)])
        return np.bincount(np.concatenate([self.shells.ravel(), self.beams.ravel()]), amounts, len(self.nodes))

    def take(self, shells: Array, beams: Array) -> Self:
        """The chosen elements, by mask or index, on the same nodes."""
        chosen = {f.name: beams if f.name.startswith("beam") else shells for f in fields(self)[1:]}
        return replace(self, **{name: getattr(self, name)[rows] for name, rows in chosen.items()})

    def split(self, corners: Array, shell_parents: Array, ends: Array, beam_parents: Array) -> Self:
        """New shells and beams, given by coordinates, with the properties of their parents. Nodes unmerged."""
        count = 4 * len(corners)
        return replace(
            self.take(shell_parents, beam_parents),
            nodes=np.concatenate([corners.reshape(-1, 3), ends.reshape(-1, 3)]),
            shells=np.arange(count).reshape(-1, 4),
            beams=count + np.arange(2 * len(ends)).reshape(-1, 2),
        )

    def with_normals_reversed(self, chosen: Array) -> Self:
        """With the normals of the chosen shells reversed."""
        shells = np.where(chosen[:, None], geometry.flipped(self.shells), self.shells)
        return replace(self, shells=shells, shell_offset=np.where(chosen, -self.shell_offset, self.shell_offset))

    def with_elements_of(self, other: "FEMesh") -> Self:
        """Both meshes' elements, on the other's nodes. Those start with ours."""
        both = {f.name: np.concatenate([getattr(self, f.name), getattr(other, f.name)]) for f in fields(self)[1:]}
        return replace(self, nodes=other.nodes, **both)

    def mirrored(self) -> Self:
        """Its image in the centre plane."""
        return replace(
            self,
            nodes=self.nodes * MIRROR,
            shells=geometry.flipped(self.shells),
            beam_up=self.beam_up * MIRROR,
            beam_links=self.beam_links * MIRROR + 0.0,
            beam_shear_centre=self.beam_shear_centre * [-1, 1] + 0.0,
        )
