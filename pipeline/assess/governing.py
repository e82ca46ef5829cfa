"""A weld or a hot spot that is looked at closely: its damage in steps, its place, and how its stress is made up."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import xarray as xr

from hullfatigue.assess.close_up import CloseUp, ShipInWave, Site
from hullfatigue.assess.damage import Assessment
from hullfatigue.assess.weld_damage import WeldStress
from hullfatigue.assess.worked import WorkedDamage
from hullfatigue.fem.readout import EXTRAPOLATION
from hullfatigue.fem.stress import FACES
from hullfatigue.fem.welds.readings import Method
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.finding import FIRST_JOINT

ON_SURFACE, ON_EDGE = ("0.5 t", "1.5 t"), ("5 mm", "15 mm")
READ_OUTS = {Method.EXTRAPOLATED: ON_SURFACE, Method.EXTRAPOLATED_AT_CRUCIFORM: ON_SURFACE, Method.PLATE_EDGE: ON_EDGE}

# The ship in the regular wave of those indices; and whether the splash zone's pressure acts on it.
Solve = Callable[[tuple[int, int, int, int], bool], ShipInWave]


class Term(NamedTuple):
    """The assessed stress is the sum of some stresses times their factors, and then any thickness effect."""

    name: str
    stress: complex  # MPa/m, in the worst wave
    factor: float


@dataclass(frozen=True, eq=False)
class Governing:
    name: str
    worked: WorkedDamage
    description: str = ""
    site: Site | None = None  # a stress that comes from no FE model has none
    solve: Callable[[], CloseUp] | None = None
    distances: Sequence[str] = ()  # of its read-outs, if it is extrapolated
    scf: float = 1.0  # on those
    stored_terms: Sequence[Term] = ()  # if it is not

    @cached_property
    def close_up(self) -> CloseUp:
        assert self.solve
        return self.solve()

    def terms(self) -> Sequence[Term]:
        if not self.distances:
            return self.stored_terms
        read = zip(self.distances, self.close_up.read_outs, EXTRAPOLATION.values(), strict=True)
        return [Term(f"Stress at {distance}", stress, factor * self.scf) for distance, stress, factor in read]


def governing_stress(assessment: Assessment, row: int) -> Governing:
    """One of an assessment's, with no model behind it."""
    own = replace(assessment, stress=assessment.stress[row : row + 1])
    return Governing(str(own.stress.response.item()), WorkedDamage(own))


def governing_hot_spot(
    assessment: Assessment, row: int, mesh: FEMesh | None, spots: Sequence[HotSpot], solve: Solve
) -> Governing:
    """`assessment` is a run's, of its hot spots and details."""
    found = governing_stress(assessment, row)
    number, face = divmod(int(assessment.stress.row[row]), len(FACES))
    if not (mesh and number < len(spots)):
        return replace(found, description="A detail, whose stress comes from the hull girder's bending moments")
    spot, worked = spots[number], found.worked
    on_edge = Term("Stress along the edge", worked.in_worst_wave / assessment.factors[row], worked.settings.scf)
    return replace(
        found,
        description=f"A named hot spot, on {'a free edge' if spot.on_edge else f'the {FACES[face]} face of its plate'}",
        site=Site.of_hot_spot(mesh, spot, face),
        solve=lambda: solve(worked.worst_wave, False).round_hot_spot(spot, face),
        distances=() if spot.on_edge else ON_SURFACE,
        scf=worked.settings.scf,
        stored_terms=[on_edge] if spot.on_edge else (),
    )


def governing_weld(stress: WeldStress, weld: xr.Dataset, solve: Solve) -> Governing:
    """`weld` is a row of the table of welds."""
    row, readings = int(weld.reading), stress.welds.readings
    worked = WorkedDamage(stress.assessment(np.array([row]), weld.weld.values[None]))
    number, method = readings.weld[row], Method(readings.method[row])
    site = Site(readings.point[row], readings.direction[row], readings.face[row], float(readings.thickness[row]))

    def close_up() -> CloseUp:
        ship = solve(worked.worst_wave, bool(stress.by_loading[0][0].splash_on_ship[row]))
        place = stress.welds.named.point[number]
        if stress.welds.named.kind[number] < FIRST_JOINT:
            return ship.round_coarse_weld(place)
        return ship.round_joint(place, site, row - int(np.argmax(readings.weld == number)))

    how = "axial and bending stress" if method == Method.AXIAL else weld.method.item()
    names = ["Axial stress", "Bending stress at the flange"] if method == Method.AXIAL else [f"Stress, {how}"]
    terms = [
        Term(name, stress.in_wave(at, worked.worst_wave), float(stress.rules.factor[at]))
        for at, name in enumerate(names, row)
    ]
    description = f"{weld.kind.item().capitalize()} in the {weld.zone.item().replace('_', ' ')}: {how}"
    if method == Method.AXIAL:
        description += f", with connection {int(weld.connection)}"
    return Governing(
        weld.weld.item(), worked, description, site, close_up, READ_OUTS.get(method, ()), terms[0].factor, terms
    )
