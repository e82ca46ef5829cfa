"""The example's welds against joints refined in place, and against itself as a deck: `... [PART]... [--out DIR]`.

The parts are seven, random and deck. All take about 20 minutes. Exits with 1 if a target is missed.
"""

import argparse
import shutil
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import hullfatigue
from hullfatigue.config.reader import read_source
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.welds.finding import Welds
from hullfatigue.storage.datasets import from_dataset
from hullfatigue.storage.netcdf import read_group

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.decks import exported_config
from support.ships import EXAMPLE, ROOT

COARSE: dict[str, object] = {"hot_spots": [], "welds": "all"}
JOINTS, JOINTS_IN_RUN, LEAST_DAMAGE = 30, 8, 0.1  # a run takes at most 100 hot spots


def run(folder: Path, overrides: dict[str, object], config: object = EXAMPLE) -> hullfatigue.Results:
    return hullfatigue.run(config, out=folder, until="fatigue", overrides=overrides, quiet=True)


def welds_of(results: hullfatigue.Results) -> pd.DataFrame:
    return pd.read_csv(results.folder / "welds.csv", index_col="name")


def seven(folder: Path) -> bool:
    """The named hot spots' peak stresses, by sub-models and in place."""
    spots = read_source(EXAMPLE).data["hot_spots"]
    peaks = []
    for sub_model in (True, False):
        stress = run(
            folder / "named", {"hot_spots": [each | {"sub_model": sub_model} for each in spots]}
        ).transfer.stress
        peaks.append(
            abs(stress.sel(component="normal")).max(["face", "loading", "speed", "heading", "omega"]).to_series()
        )
    print(pd.DataFrame({"sub-model": peaks[0], "in place": peaks[1], "ratio": peaks[0] / peaks[1]}).round(3))
    return bool(((peaks[0] / peaks[1] - 1).abs() <= 0.05).all())


def random(folder: Path) -> bool:
    """Corners, on every plate and line. In place, a beam would put its whole force on the joint's node."""
    results = run(folder / "coarse", COARSE)
    welds = welds_of(results)
    corners = welds.query("kind == 'corner' and y_m >= 0 and damage > @LEAST_DAMAGE / 2").sort_index()
    corners = corners.sample(frac=1, random_state=0)
    lines = lines_from(results.folder, corners.index)
    chosen, found = [name for name in corners.index if name in lines][:JOINTS], {}
    for start in range(0, len(chosen), JOINTS_IN_RUN):
        names = chosen[start : start + JOINTS_IN_RUN]
        spots = [{"name": f"{name}: {at}", **line} for name in names for at, line in enumerate(lines[name])]
        damage = run(folder / "named", {"hot_spots": spots}).fatigue.damage.to_series()
        found |= damage.groupby(damage.index.str.partition(":").get_level_values(0)).max().to_dict()
    table = pd.DataFrame({"in place": found, "every weld": welds.damage[chosen]})
    table["ratio"] = table["in place"] / table["every weld"]
    print(table.sort_values("ratio").round(3).to_string())
    return len(table) == JOINTS and bool((table.ratio[table["in place"] > LEAST_DAMAGE] <= 1.3).all())


def lines_from(folder: Path, names: pd.Index) -> dict[str, list[dict[str, list[float]]]]:
    """For each joint with no beam: every line of the mesh from its node, once for each plane of plating."""
    welds = Welds.of(from_dataset(FEMesh, read_group(folder / "mesh.nc", "structure")))
    mesh, plating, listed = welds.mesh, welds.plating, read_group(folder / "welds.nc", "list")
    points, lines = dict(zip(listed["name"].values, listed.point.values, strict=True)), {}
    for name in names:
        node = np.linalg.norm(mesh.nodes - points[name], axis=1).argmin()
        if node in mesh.beams:
            continue
        (sides,) = np.nonzero(
            (plating.edges[plating.edge] == node).any(axis=1) & (plating.onward < np.arange(len(plating.edge)))
        )
        sides = sides[plating.middles[plating.edge[sides], 1] > -1e-6]  # a hot spot is placed on the port half
        sides = sides[np.argsort(-mesh.thickness[plating.shell[sides]])]  # a line takes the step of its last plate
        lines[name] = [
            {
                "point": points[name].tolist(),
                "direction": (plating.middles[plating.edge[side]] - points[name]).tolist(),
                "normal": plating.normals[plating.shell[side]].tolist(),
            }
            for side in sides
        ]
    return lines


def deck(folder: Path) -> bool:
    """At the still waterline, whose panels are those that are exported."""
    held = COARSE | {"waves.running_attitude": False}
    run(folder / "coarse", COARSE)
    shutil.copytree(folder / "coarse", folder / "held", dirs_exist_ok=True)  # for its sub-models
    own = welds_of(run(folder / "held", held))
    hullfatigue.export(EXAMPLE, out=folder / "held", to=folder / "export", overrides=held, quiet=True)
    read_back = welds_of(run(folder / "deck", held, exported_config(folder / "export")))
    own = own.damage[own.damage > 1e-6] if (is_same := set(own.index) == set(read_back.index)) else own.damage
    port = own[own.index.str.contains(" P")]
    changes = {
        "as a deck": (read_back.damage.reindex(own.index) / own - 1).abs(),
        "mirrored": (port / own.reindex(port.index.str.replace(" P", " S")).to_numpy() - 1).abs(),
    }
    print(f"{len(read_back):,} welds, {'with the same names' if is_same else 'NOT THE SAME'}")
    for title, change in changes.items():
        print(f"{title}: up to {change.max():.2%}, at {change.idxmax()}; {(change > 0.02).sum()} are over 2 %")
    return is_same and all(each.max() <= 0.02 for each in changes.values())


PARTS = {"seven": seven, "random": random, "deck": deck}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(PARTS))
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "every_weld")
    arguments = parser.parse_args()
    holds = [PARTS[name](arguments.out) for name in arguments.parts]
    sys.exit(int(not all(holds)))
