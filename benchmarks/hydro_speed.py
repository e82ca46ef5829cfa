"""Time the example's hydro stage against stock Capytaine, on the same panels and the same 29 × 12 grid.

Stock is timed on a sample of the cases, with its reflection symmetry, and scaled up. Takes about 2 minutes.
Exits with 1 if we are less than 10 times faster.
"""

import sys
import tempfile
import time
from pathlib import Path

import capytaine as cpt
import numpy as np

import hullfatigue
from hullfatigue.cache.datasets import from_dataset
from hullfatigue.cache.store import read_group
from hullfatigue.meshes.panels import PanelMesh

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))
from support.stock import stock_mesh, stock_results  # noqa: E402

SAMPLE = 6
TARGET = 10


def main() -> int:
    solver = cpt.BEMSolver()
    with tempfile.TemporaryDirectory() as folder:
        results = hullfatigue.run(ROOT / "configs" / "trimaran_75m.yaml", out=folder, until="hydro", quiet=True)
        panels = from_dataset(PanelMesh, read_group(Path(folder, "mesh.nc"), "panels_0"))
    hull, lid = (cpt.ReflectionSymmetricMesh(stock_mesh(half), plane="xOz") for half in (panels.half, panels.lid))
    body = cpt.FloatingBody(hull, dofs=cpt.rigid_body_dofs(rotation_center=(0, 0, 0)), lid_mesh=lid)
    random, start = np.random.default_rng(0), time.perf_counter()
    for _ in range(SAMPLE):
        stock_results(body, random.integers(1, 30) / 10, 30.0 * random.integers(12), 14 * 1852 / 3600, solver)
    stock, ours = (time.perf_counter() - start) / SAMPLE * 29 * 12, results.summary["stages"]["hydro"]["seconds"]
    print(f"{len(panels)} panels: stock {stock:.0f} s, ours {ours:.1f} s, {stock / ours:.0f} times faster")
    return int(stock / ours < TARGET)


if __name__ == "__main__":
    sys.exit(main())
