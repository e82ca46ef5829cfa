"""The loads that drive a weld's damage.

Its stress in all waves is fitted to the sectional loads at its place and to the sea's pressure near it. Each then has
the share of the stress that it gives, in the seas that do the damage.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hullfatigue.fem.model import Model
from hullfatigue.fem.readout import section_readout
from hullfatigue.fem.stress import MPA
from hullfatigue.loads.cuts import checked_cuts
from hullfatigue.meshes import geometry
from hullfatigue.meshes.geometry import Array
from hullfatigue.sizing.shapes import LoadShapes

BENDING, SPLITTING, TORSION, PRESSURE, OTHER = DRIVERS = (
    "hull-girder bending", "splitting moment", "torsion", "local pressure", "other"
)  # fmt: skip
# By fx, fy, fz, mx, my and mz. A shear force counts with the moment that it causes.
ACROSS_HULL = (BENDING, BENDING, BENDING, TORSION, BENDING, BENDING)
ALONG_CROSS_DECK = (TORSION, SPLITTING, SPLITTING, SPLITTING, TORSION, TORSION)
# Loads that vary alike cannot be told apart by the fit alone. So it expects each to give no more than a few times its
# own nominal stress; this is the misfit that it accepts, over that factor.
DOUBT = 0.05
BESIDE = 1e-3  # m: a cut lies so far from the weld's own nodes


@dataclass(frozen=True, eq=False)
class Drivers:
    model: Model
    shapes: LoadShapes

    def shares(self, stress: Array, point: Array) -> dict[str, float]:
        """For a stress by shape, in MPa. They add up to 1."""
        metric = self.shapes.for_damage
        target = stress @ metric
        length = np.linalg.norm(target)
        names, loads = zip(*self._sectional(point), strict=True)
        pressures = self._pressures(point) @ metric
        pressures *= length / np.maximum(np.linalg.norm(pressures, axis=1, keepdims=True), 1e-30)
        columns = np.vstack([np.array(loads) @ metric, pressures])
        gram = columns @ columns.T
        factors = np.linalg.solve(gram + (DOUBT * length) ** 2 * np.eye(len(gram)), columns @ target)
        parts, kinds = factors * (columns @ target) / length**2, np.array([*names, *[PRESSURE] * len(pressures)])
        shares = np.array([parts[kinds == each].sum() for each in DRIVERS[:-1]]).clip(0)
        explained = float(np.clip(parts.sum(), 0, 1))
        return dict(
            zip(DRIVERS, [*(explained * shares / max(shares.sum(), 1e-30)).tolist(), 1 - explained], strict=True)
        )

    def _sectional(self, point: Array) -> Iterator[tuple[str, Array]]:
        yield from self._at_cut(0, point[0] - np.copysign(BESIDE, point[0]), ACROSS_HULL)
        for cut in checked_cuts(self.model):
            if cut.normal[1]:
                yield from self._at_cut(1, np.copysign(cut.at, point[1]), ALONG_CROSS_DECK)

    def _at_cut(self, axis: int, at: float, names: Sequence[str]) -> Iterator[tuple[str, Array]]:
        """Each load by shape, as the rough nominal stress that it gives in the section."""
        mesh = self.model.mesh
        beyond = mesh.nodes[:, axis] > at
        is_cut = np.ptp(beyond[mesh.shells].astype(int), axis=1) > 0
        corners = mesh.corners[is_cut]
        areas = mesh.thickness[is_cut] * geometry.areas(corners) / np.ptp(corners[..., axis], axis=1)
        if not areas.sum():
            return
        centre = np.average(corners.mean(axis=1), axis=0, weights=areas)
        spread = np.average((corners.mean(axis=1) - centre) ** 2, axis=0, weights=areas)
        arms = np.maximum(np.sqrt(spread.sum() - spread), BESIDE)
        loads = section_readout(mesh, self.model.material, beyond, centre) @ self.shapes.displacements
        loads *= ~self.shapes.is_splash
        yield from zip(names, loads / (MPA * areas.sum() * np.r_[1, 1, 1, arms][:, None]), strict=True)

    def _pressures(self, point: Array) -> Array:
        """(pressure, shape): at the nearest plating that has any; and likewise for the other side, and the splash."""
        centres, found = self.model.mesh.corners.mean(axis=1), []
        for shapes in (~self.shapes.is_splash, self.shapes.is_splash):
            by_shell = self.shapes.pressures * shapes
            peaks = np.abs(by_shell).max(axis=1)
            (loaded,) = np.nonzero(peaks > 1e-3 * peaks.max())
            for place in (point, point * geometry.MIRROR) if len(loaded) else ():
                found.append(by_shell[loaded[np.linalg.norm(centres[loaded] - place, axis=1).argmin()]])
        return np.array(found)
