"""Export a ship in a beam sea and a head sea, solve the deck with another program, and compare.

    python benchmarks/other_solvers.py opensees [CONFIG]   # pip install -e '.[oracles]'; the example by default
    python benchmarks/other_solvers.py calculix [CONFIG]   # ccx must be on the PATH

Translations are compared in the L2 norm, less their rigid motion. OpenSees' hot-spot stresses are extrapolated
from its own stress resultants. Exits with 1 if translations differ by over 3 % or stresses by over 10 %.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import hullfatigue
from hullfatigue.fem.elements.quad import CORNERS
from hullfatigue.fem.formats.nastran.bulk import Bulk
from hullfatigue.fem.formats.nastran.loads import load_cards, nodal_loads
from hullfatigue.fem.formats.nastran.supports import held_dofs
from hullfatigue.fem.solver import InertiaRelief, Supported
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.details.picking import line_from
from hullfatigue.meshes.details.refine import node_at
from hullfatigue.meshes.geometry import Array
from hullfatigue.meshes.structure.beam_geometry import beam_geometry
from hullfatigue.meshes.structure.zones import Zone
from hullfatigue.readers.deck import load_bulk
from hullfatigue.storage.datasets import from_dataset
from hullfatigue.storage.netcdf import read_group

CASES = [{"heading": 90, "omega": 1.2}, {"heading": 180, "omega": 0.9}]
SETS = range(1, 2 * len(CASES) + 1)  # the real and the imaginary part of each

Line = list[tuple[float, int, Array]]  # for a hot spot: a weight, a shell, and which of its corners are on the line


def read_out_line(bulk: Bulk, spot: HotSpot, plate: Array) -> tuple[Line, Array]:
    mesh, found = bulk.unconstrained.mesh, []
    node = start = node_at(mesh, spot.point)
    for weight in (1.5, -0.5):
        following, beside = line_from(mesh, node, spot.direction)
        beside = beside[plate[beside]]
        found += [(weight / len(beside), int(each), np.isin(mesh.shells[each], [node, following])) for each in beside]
        node = following
    return found, mesh.nodes[node] - mesh.nodes[start]


def opensees(bulk: Bulk, loads: Array, held: list[int], lines: list[tuple[Line, Array]]) -> tuple[Array, Array]:
    """Translations (set, node, 3), and stresses (set, hot spot, face) in MPa."""
    import openseespy.opensees as ops

    mesh, material = bulk.unconstrained.mesh, bulk.unconstrained.material[np.array(0)]
    young, shear = float(material.youngs_modulus), float(material.shear_modulus)
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for number, point in enumerate(mesh.nodes.tolist(), 1):
        ops.node(number, *point)
    for node in {dof // 6 for dof in held}:
        ops.fix(node + 1, *(int(6 * node + dof in held) for dof in range(6)))
    thicknesses, plate = np.unique(mesh.thickness, return_inverse=True)
    for number, thickness in enumerate(thicknesses.tolist(), 1):
        ops.section("ElasticMembranePlateSection", number, young, float(material.poisson_ratio), thickness, 0.0)
    along = {shell: ("-local", *direction.tolist()) for line, direction in lines for _, shell, _ in line}
    for shell, nodes in enumerate((mesh.shells + 1).tolist()):
        kind, nodes = ("ASDShellT3", nodes[:3]) if nodes[2] == nodes[3] else ("ASDShellQ4", nodes)
        ops.element(kind, shell + 1, *nodes, int(plate[shell]) + 1, *along.get(shell, ()))
    axes, _, links = beam_geometry(mesh)
    for beam, (area, iy, iz, torsion, across, up, _) in enumerate(mesh.beam_section.tolist()):
        tag = len(mesh.shells) + beam + 1
        ops.section("Elastic", tag, young, area, iz, iy, shear, torsion, across / area, up / area)
        ops.beamIntegration("Legendre", tag, tag, 2)
        ops.geomTransf("Linear", tag, *axes[beam, 2].tolist(), "-jntOffset", *links[beam].ravel().tolist())
        ops.element("forceBeamColumn", tag, *(mesh.beams[beam] + 1).tolist(), tag, tag)
    for number in SETS:
        ops.timeSeries("Rectangular", number, number - 0.5, number + 0.5)
        ops.pattern("Plain", number, number)
        for node, forces in enumerate(loads[:, number - 1].reshape(-1, 6).tolist(), 1):
            ops.load(node, *forces)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("Mumps")
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")

    def stress(line: Line) -> Array:
        total = np.zeros(2)
        for weight, shell, on_line in line:
            at_gauss = np.reshape(ops.eleResponse(shell + 1, "stresses"), (4, 8))
            shapes = (1 + np.sqrt(3) * CORNERS * CORNERS[on_line].mean(axis=0)).prod(axis=1) / 4
            (force, moment), t = shapes @ at_gauss[:, [0, 3]], mesh.thickness[shell]
            total += weight * (force / t + np.array([1, -1]) * 6 * moment / t**2) / 1e6
        return total

    moved, stresses = [], []
    for _ in SETS:
        if ops.analyze(1):
            raise RuntimeError("OpenSees did not solve the model.")
        moved.append([ops.nodeDisp(node + 1)[:3] for node in range(len(mesh.nodes))])
        stresses.append([stress(line) for line, _ in lines])
    return np.array(moved), np.array(stresses)


def calculix(folder: Path) -> Array:
    subprocess.run(["ccx", "ship"], cwd=folder, check=True, capture_output=True)
    steps = (folder / "ship.dat").read_text().split("displacements")[1:]
    return np.array([[row.split()[1:] for row in step.splitlines()[1:] if row.strip()] for step in steps], float)


def main(solver: str, config: str = str(Path(__file__).parents[1] / "configs" / "trimaran_75m.yaml")) -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        results = hullfatigue.run(config, out=folder, until="response", quiet=True)
        hullfatigue.export(config, cases=CASES, out=folder, to=folder, quiet=True)
        bulk, _ = load_bulk(folder / "ship.bdf")
        assert results.transfer is not None
        mesh, names = bulk.unconstrained.mesh, results.transfer.hot_spot.values
        loads = np.column_stack([nodal_loads(bulk, list(load_cards(bulk, number)), None) for number in SETS])
        held = list(held_dofs(bulk, bulk.deck.of("SPC1"), []))
        ours = Supported(bulk.unconstrained.stiffness(), np.array(held)).solve(loads)
        zones = read_group(folder / "mesh.nc", "structure").zone.values[mesh.shell_id - 1]
        spots = [from_dataset(HotSpot, read_group(folder / "mesh.nc", f"hot_spot_{at}")) for at in range(len(names))]
        lines = [read_out_line(bulk, spot, zones == spot.zone) for spot in spots]
        moved, stresses = opensees(bulk, loads, held, lines) if solver == "opensees" else (calculix(folder), None)
    relief, good = InertiaRelief(mesh.nodes, np.ones(len(mesh.nodes))), True
    frames = np.unique(mesh.shells[np.isin(zones, [Zone.BULKHEAD, Zone.WEB_FRAME])])
    theirs = np.pad(moved, ((0, 0), (0, 0), (0, 3))).reshape(len(SETS), -1).T
    ours, theirs = (relief.elastic(each).reshape(-1, 6, len(CASES), 2)[:, :3] for each in (ours, theirs))
    for index, case in enumerate(CASES):
        gap = np.linalg.norm((ours - theirs)[:, :, index]) / np.linalg.norm(theirs[:, :, index])
        on_frames = np.linalg.norm((ours - theirs)[frames, :, index]) / np.linalg.norm(theirs[frames, :, index])
        print(f"{case}: translations differ by {gap:.2%}; at frames and bulkheads, by {on_frames:.2%}")
        good &= gap < 0.03
        if stresses is not None:
            other = np.abs(stresses[2 * index] + 1j * stresses[2 * index + 1]).max(axis=1)
            own = abs(results.transfer.stress.sel(component="normal", **case)).max("face").values.ravel()
            for spot, ours_mpa, theirs_mpa in zip(names, own, other, strict=True):
                print(f"  {spot}: {ours_mpa:.2f} MPa/m against {theirs_mpa:.2f}, {ours_mpa / theirs_mpa - 1:+.1%}")
            good &= np.abs(own / other - 1).max() < 0.1
    return int(not good)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
