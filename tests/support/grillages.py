"""A flat panel with longitudinals as beams and frames as plates, in m and N; and what is read at its welds."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from hullfatigue.fem.assembly import stiffness_matrix
from hullfatigue.fem.element_loads import unit_pressure_loads
from hullfatigue.fem.material import Material
from hullfatigue.fem.solver import Supported
from hullfatigue.meshes.structure.assembly import bars, merge_meshes
from hullfatigue.meshes.structure.profiles import Profile
from support.shells import dofs, surface

STEEL = Material(206e9, 0.3)
PLATING, FRAME = 1, 2


@dataclass(frozen=True)
class Grillage:
    """The plating lies in z = 0, with its longitudinals and frames above it. Its edges are planes of symmetry."""

    profile: Profile = field(default_factory=lambda: Profile(0.3, 0.012, 0.15, 0.015))
    span: float = 3.0
    spacing: float = 0.8
    plate: float = 0.015
    along: int = 3  # elements in a span
    across: int = 1  # between longitudinals
    spans: int = 4
    bays: int = 4

    @property
    def mesh(self):
        xs = np.linspace(0, self.spans * self.span, self.spans * self.along + 1)
        ys = np.linspace(0, self.bays * self.spacing, self.bays * self.across + 1)
        plating = surface(lambda x, y: (x, y, 0), xs, ys, self.plate, PLATING)
        depth = [0, 1.5 * self.profile.height, 3 * self.profile.height]
        frames = [surface(lambda y, z, x=x: (x, y, z), ys, depth, 0.012, FRAME) for x in xs[:: self.along]]
        lines = ys[:: self.across]
        ends = np.array([[[a, y, 0], [b, y, 0]] for y in lines for a, b in pairwise(xs)])
        on_edge = np.isin(ends[:, 0, 1], lines[[0, -1]])
        sections = np.tile(self.profile.properties(self.plate), (len(ends), 1))
        sections[on_edge, :-1] /= 2
        beams = replace(
            bars(ends, np.array([0, 0, 1.0]), sections), beam_asymmetry=np.full(len(ends), self.profile.asymmetry)
        )
        return merge_meshes([plating, *frames, beams])

    def solved(self, mesh, pressure=0.0, moved=None):
        """Displacements (dofs, 1) and pressures (shell, 1), for a pressure from below with every frame held.

        `moved` gives the held nodes' displacements (node, 6) from their places.
        """
        x, y, _ = mesh.nodes.T
        on_frame = np.isclose((x / self.span + 0.5) % 1, 0.5)
        on_edge = np.isclose(y, 0) | np.isclose(y, self.bays * self.spacing)
        held = np.union1d(dofs(on_frame, range(6)), dofs(on_edge, (1, 3, 5)))
        imposed = (moved(mesh.nodes) * on_frame[:, None]).ravel() if moved else np.zeros(mesh.dofs)
        pressures = np.where(mesh.zone == PLATING, -pressure, 0.0)[:, None]
        stiffness = stiffness_matrix(mesh, STEEL)
        loads = unit_pressure_loads(mesh) @ pressures - stiffness @ imposed[:, None]
        return imposed[:, None] + Supported(stiffness, held).solve(loads), pressures


def stresses(influences, displacements, pressures):
    """MPa, by reading."""
    return (influences.of_displacement @ displacements + influences.of_pressure @ pressures)[:, 0]
