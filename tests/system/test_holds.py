"""The container ship's structure, on a coarse mesh."""

import numpy as np
import pytest

import hullfatigue
from hullfatigue.config.reader import load_config
from hullfatigue.config.yaml_text import Document
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.meshes.structure.zones import Zone
from hullfatigue.meshes.welds.finding import Kind, Welds
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.ships.structural_model import structural_model
from hullfatigue.storage.datasets import from_dataset
from hullfatigue.storage.netcdf import read_group
from support.ships import ROOT


def container_ship(*hot_spots):
    document = Document()
    document.read((ROOT / "configs" / "container_15000teu.yaml").read_text("utf-8"))
    document.data["structure"] |= {"stiffener_spacing": 2.5, "bulkhead_spacing": 32}
    return document.data | {"hot_spots": list(hot_spots)}


def test_holds_are_open_and_walled_and_a_hatch_corner_is_meshed_finely(tmp_path):
    data = container_ship({"name": "corner", "joint": "hatch_corner", "bulkhead": 5})
    hullfatigue.run(data, out=tmp_path, until="mesh", quiet=True)
    mesh = from_dataset(FEMesh, read_group(tmp_path / "mesh.nc", "structure"))
    x, y, z = mesh.corners.mean(axis=1).T
    assert {Zone.INNER_BOTTOM, Zone.INNER_SIDE, Zone.CROSS_DECK, Zone.COAMING} <= set(mesh.zone.tolist())
    assert mesh.corners[mesh.zone == Zone.COAMING, :, 2].max() == pytest.approx(15.5 + 2.0)
    assert not ((np.abs(x) < 8) & (np.abs(y) < 15) & (z > -10)).any()
    edge = read_group(tmp_path / "mesh.nc", "hot_spot_0")
    assert edge.on_edge and np.sort(np.linalg.norm(mesh.nodes - edge.point.values, axis=1))[1] < 2 * edge.thickness


def test_every_hatch_corner_is_rounded_and_a_built_radius_has_no_joint_at_its_toes():
    keys, _ = load_config(container_ship({"name": "corner", "joint": "hatch_corner", "bulkhead": 5}))
    found = []
    for spots in ((), keys.hot_spots):
        structure = structural_model(checked_hull(keys), keys.structure, spots)
        found.append(Welds.of(structure.model.mesh, [each.point for each in structure.roundings]))
    sharp, built = found
    corners = sharp.joints.node[sharp.joints.kind == Kind.ROUNDED_EDGE]
    assert np.isclose(sharp.mesh.nodes[corners, 2], 15.5).sum() == len(structure.roundings) > 20
    assert (len(sharp.notches), len(built.notches)) == (0, 2)  # on each side, the other toe is at a frame


def test_a_hatch_corner_needs_a_hatch(tmp_path):
    with pytest.raises(hullfatigue.InputError, match="no hatch forward of that bulkhead"):
        data = container_ship({"name": "corner", "joint": "hatch_corner", "bulkhead": 10})
        hullfatigue.run(data, out=tmp_path, until="mesh", quiet=True)
