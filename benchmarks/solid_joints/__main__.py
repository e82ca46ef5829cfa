"""Our shells' hot-spot stresses against solids with fillet welds, and against the class rules' stiffener end.

    python benchmarks/solid_joints [--write]   # ccx must be on the PATH

Each solid is solved on two meshes, and its surface stress is extrapolated to the weld toe. Every figure is over the
nominal stress. `--write` stores the solids' figures for tests/system/test_welded_specimens.py.
Exits with 1 if the two meshes differ by over 2 %, or our shells miss by over 15 %.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

TESTS = Path(__file__).parents[2] / "tests"
sys.path.insert(0, str(TESTS))
import shapes  # noqa: E402
from calculix import stresses_at  # noqa: E402
from meshing import Grading, solid_mesh  # noqa: E402

from hullfatigue.meshes.geometry import Array  # noqa: E402
from support import specimens  # noqa: E402
from support.specimens import TARGET, UP, Specimen  # noqa: E402

SOLID_FIGURES = TESTS / "system" / "welded_specimens.csv"
DISTANCES = np.array([0.4, 0.5, 1.0, 1.5])  # from the toe, in plate thicknesses
EXTRAPOLATIONS = {"from_05t_15t": [0, 1.5, 0, -0.5], "from_04t_10t": [5 / 3, 0, -2 / 3, 0]}
GRADINGS = {"coarse": Grading(1 / 4, 0.45, 0.09), "fine": Grading(1 / 8, 0.3, 0.06)}
NOTE = """\
# Hot-spot stress over nominal stress, in solid models of tests/support/specimens.py with their fillet welds.
# CalculiX's nodal σxx on C3D10 tetrahedra, extrapolated along the surface to the toe from two pairs of distances.
# Elements there are t/4 (coarse) or t/8 (fine). Written by `python benchmarks/solid_joints --write`.
"""


class Solid(NamedTuple):
    specimen: Specimen
    shape: Callable[[], list[shapes.Volume]]
    mirrors: tuple[int, ...] = (1,)
    face: float = 0.0  # m from the shells' hot spot to the face that is welded

    @property
    def points(self) -> Array:
        """The read-out points (4, 3)."""
        spot = self.specimen.spot
        toe = spot.point + (self.face + self.specimen.leg) * spot.direction + spot.thickness / 2 * UP
        return toe + np.outer(DISTANCES * spot.thickness, spot.direction)


SOLIDS = {
    "gusset": Solid(specimens.gusset(), shapes.gusset, mirrors=(0, 1)),
    **{
        f"{point}_{load}": Solid(specimens.stiffener_end(load, point), shapes.stiffener_end)
        for point in ("toe", "heel")
        for load in ("axial", "pressure")
    },
    "cruciform": Solid(specimens.cruciform(), shapes.cruciform, face=specimens.Cruciform.flange / 2),
}


def solid_figures() -> Iterator[dict[str, object]]:
    for name, solid in SOLIDS.items():
        for level, grading in GRADINGS.items():
            mesh = solid_mesh(solid.shape, solid.mirrors, solid.points, solid.specimen.spot.thickness, grading)
            print(f"Solving {name}, {level}: {len(mesh.nodes)} nodes", flush=True)
            factors = stresses_at(solid.points, mesh, solid.specimen) / solid.specimen.nominal
            extrapolated = {column: factors @ weights for column, weights in EXTRAPOLATIONS.items()}
            yield {"specimen": name, "mesh": level, "nodes": len(mesh.nodes), **extrapolated}


def within_target(name: str, ours: float, reference: float) -> bool:
    holds = abs(ours / reference - 1) <= TARGET
    print(f"  {name:24} {reference:6.3f} {ours:6.3f} {ours / reference:6.3f}{'' if holds else '  MISSED'}")
    return holds


def main(arguments: list[str]) -> int:
    figures = pd.DataFrame(solid_figures()).round(4)
    if "--write" in arguments:
        SOLID_FIGURES.write_text(NOTE + figures.to_csv(index=False, lineterminator="\n"), "utf-8")
    coarse, fine = (figures[figures.mesh == level].set_index("specimen")[list(EXTRAPOLATIONS)] for level in GRADINGS)
    change = (fine / coarse - 1).abs().max(axis=None)
    print(f"\n{figures.to_string(index=False)}\nRefinement changes them by up to {change:.1%}.")
    holds, cruciform = [change <= 0.02], SOLIDS["cruciform"].specimen
    ours = {name: specimens.extrapolated_factor(solid.specimen) for name, solid in SOLIDS.items()}
    by_rule = specimens.web_stiffened_factor(cruciform)
    for column, solids in fine.items():
        print(f"\nThe solid {column}, our shells, and their ratio")
        holds += [within_target(name, ours[name], solids[name]) for name in SOLIDS]
        holds.append(within_target("cruciform, by the rule", by_rule, solids["cruciform"]))
    print("\nOur sub-models, driven by the coarse shells")
    for name, solid in SOLIDS.items():
        factors = specimens.sub_model_factors(solid.specimen)
        print(name, ", ".join(f"{method.name.lower()} {factor:.2f}" for method, factor in factors.items()))
    print("\nThe rules' connection 1, our shells, and their ratio")
    for (load, point), tabulated in specimens.CONNECTION_1.items():
        factor = specimens.extrapolated_factor(specimens.rule_connection(load, point))
        holds.append(within_target(f"{point}_{load}", factor, tabulated))
    return int(not all(holds))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
