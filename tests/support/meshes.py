"""The structural meshes of configs, and what must hold of any."""

import numpy as np

from hullfatigue.config.reader import load_config
from hullfatigue.meshes import geometry
from hullfatigue.meshes.structure.zones import Zone
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.ships.scantlings import parametric_structure
from hullfatigue.ships.structural_model import structural_model


def port_half(given, overrides=None):
    config, _ = load_config(given, overrides)
    return parametric_structure(config.structure, checked_hull(config).ship).half


def mesh_of(given, overrides=None):
    config, _ = load_config(given, overrides)
    return structural_model(checked_hull(config), config.structure, ()).model.mesh


def edge_keys(edges):
    edges = np.sort(edges.reshape(-1, 2))
    return edges[edges[:, 0] != edges[:, 1]] @ np.array([1 << 32, 1])


def shell_edges(shells):
    return edge_keys(np.stack([shells, np.roll(shells, -1, axis=1)], axis=2))


def assert_conforming(mesh):
    """A hanging node would leave an edge with one shell. Only frames have such edges, and those are flanged."""
    edges, counts = np.unique(shell_edges(mesh.shells), return_counts=True)
    free = edges[counts == 1]
    assert not np.isin(free, shell_edges(mesh.shells[mesh.zone != Zone.WEB_FRAME])).any()
    assert np.isin(free, edge_keys(mesh.beams)).all()
    assert np.isin(edge_keys(mesh.beams), edges).all()
    corners = mesh.corners
    turns = np.cross(np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners)
    assert (np.einsum("sck,sk->sc", turns, geometry.area_vectors(corners)) >= 0).all()
