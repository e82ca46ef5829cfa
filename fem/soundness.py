"""Finding what keeps a user's model from being solved, by node and element."""

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array
from scipy.sparse.csgraph import connected_components

from hullfatigue.fem.factor import Factor, SolverError
from hullfatigue.fem.model import Model
from hullfatigue.meshes.errors import ModelError, listed
from hullfatigue.meshes.geometry import Array

NO_STIFFNESS = 1e-11  # of a node's stiffest direction
MECHANISM = 1e-14  # the stiffness of a mode, on a unit diagonal


def slack_directions(matrix: csr_array, homes: Array) -> csr_array:
    """Unit vectors (unknowns, direction) in which one node has no stiffness, such as a rotation among rods.

    Nothing else moves with them, so they may be held, as AUTOSPC does. `homes` is each unknown's own dof.
    """
    triples, place = np.unique(homes // 3, return_inverse=True)
    slots = np.full((len(triples), 3), -1)
    slots[place, homes % 3] = np.arange(len(homes))
    rows, columns = np.broadcast_arrays(slots[:, :, None], slots[:, None])
    blocks = np.asarray(matrix[rows.ravel(), columns.ravel()]).reshape(-1, 3, 3) * ((rows >= 0) & (columns >= 0))
    largest = np.maximum(np.abs(blocks).max(axis=(1, 2)), 1e-30 * np.abs(blocks).max(initial=1))
    values, vectors = np.linalg.eigh(blocks / largest[:, None, None] + np.eye(3) * (slots < 0)[:, None])
    triple, mode = np.nonzero(values < NO_STIFFNESS)
    kept = slots[triple] >= 0
    entries = vectors[triple, :, mode][kept], (slots[triple][kept], np.nonzero(kept)[0])
    return csr_array(coo_array(entries, shape=(len(homes), len(triple))))


def grounded(matrix: csr_array, slack: csr_array) -> csr_array:
    """With each slack direction held by a spring as stiff as the rest of its node."""
    nearby = abs(slack).T @ matrix.diagonal()
    springs = np.where(nearby > NO_STIFFNESS * np.median(matrix.diagonal()), nearby, matrix.diagonal().mean() or 1.0)
    return csr_array(matrix + slack @ diags_array(springs) @ slack.T)


def sound_factor(matrix: csr_array, homes: Array, model: Model, threads: int = 1) -> Factor:
    """The factorisation, or an error that says where a mechanism is."""
    probe = np.random.default_rng(0).normal(size=(len(homes), 1))
    root = np.sqrt(np.abs(matrix.diagonal()))[:, None]
    try:
        factor = Factor(matrix, threads=threads)
        mode = factor.solve(root * probe, checked=False)
        if MECHANISM < (probe * root * mode).sum() / ((root * mode) ** 2).sum() < np.inf:
            return factor
    except SolverError:
        pass
    factor = Factor(csr_array(matrix + diags_array(100 * MECHANISM * root[:, 0] ** 2 + 1e-300)), threads=threads)
    for _ in range(3):
        probe = root * factor.solve(root * probe / np.abs(probe).max(), checked=False)
    motion = np.abs(probe / root)[:, 0] * np.where(homes % 6 < 3, 1, 1e-6)
    node = int(homes[motion.argmax()] // 6)
    raise ModelError(
        f"The model is a mechanism: {model.node_name(node)}{_elements_at(model, np.array([node]))} moves freely.",
        "Look there for a hinge, a part joined at one node or along one line, or missing supports.",
    )


def check_one_piece(model: Model) -> None:
    """That every element and mass hangs together. Nodes with neither are left alone."""
    mesh, count = model.mesh, len(model.mesh.nodes)
    pairs = [mesh.shells[:, :2], mesh.shells[:, 1:3], mesh.shells[:, 2:], mesh.beams]
    links = coo_array((np.ones(sum(map(len, pairs))), np.concatenate(pairs).T), shape=(count, count))
    for each in (model.stretches.T, model.freedoms):
        if each is not None:
            entries = coo_array(each)
            touched = coo_array((np.abs(entries.data) > 1e-12, (entries.row // 6, entries.col)), (count, each.shape[1]))
            links = links + touched.astype(float) @ touched.T.astype(float)
    _, part = connected_components(links > 0, directed=False)
    matters = np.isin(np.arange(count), np.concatenate([mesh.shells.ravel(), mesh.beams.ravel()]))
    matters |= sum(model.nodal_mass()) != 0
    loose = np.flatnonzero(matters & (part != np.bincount(part[matters]).argmax()))
    if len(loose):
        ids = model.node_ids[loose[loose < len(model.node_ids)]]
        raise ModelError(
            f"The nodes {listed(ids)}{_elements_at(model, loose)} are not joined to the rest of the ship.",
            "Merge coincident nodes, or join or remove them.",
        )


def _elements_at(model: Model, nodes: Array) -> str:
    mesh = model.mesh
    ids = np.r_[
        mesh.shell_id[np.isin(mesh.shells, nodes).any(axis=1)], mesh.beam_id[np.isin(mesh.beams, nodes).any(axis=1)]
    ]
    return f", on elements {listed(np.unique(ids))}," if ids.any() else ""
