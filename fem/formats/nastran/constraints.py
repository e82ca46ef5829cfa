"""Rigid elements and multipoint constraints, as a map from the unknowns that they leave to every dof."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array

from hullfatigue.fem.constraints import CircularConstraintError, resolved_constraints
from hullfatigue.fem.formats.nastran.cards import Card
from hullfatigue.fem.formats.nastran.grids import Grids, mpc_terms
from hullfatigue.fem.solver import rigid_modes
from hullfatigue.meshes.geometry import Array


class _Equations(NamedTuple):
    """u[dependent] = matrix @ u[others], in the nodes' own axes."""

    dependent: Array
    others: Array
    matrix: Array


def constraint_matrix(cards: list[Card], grids: Grids) -> tuple[csr_array, Array]:
    """Displacements in the basic axes from the unknowns, (dofs, unknowns); and the dof number of each unknown."""
    readers = {"RBE2": _rbe2, "RBE3": _rbe3, "RBAR": _rbar, "RBAR1": _rbar1, "MPC": _mpc}
    size = 6 * len(grids.ids)
    owners: dict[int, Card] = {}  # the card that makes each dof dependent
    entries = [np.empty((3, 0))]
    for card in cards:
        for dependent, others, matrix in readers[card.name](card, grids):
            for dof in dependent.tolist():
                if dof in owners:
                    first = f"{owners[dof].name} {owners[dof].text(0)}"
                    raise card.error(f"node {grids.ids[dof // 6]} already depends on {first}.", "Free it from one.")
                owners[dof] = card
            rows, columns = np.nonzero(np.abs(matrix) > 1e-14 * np.abs(matrix).max(initial=0))
            entries.append(np.array([dependent[rows], others[columns], matrix[rows, columns]]))
    rows, columns, values = np.hstack(entries)
    is_free = ~np.isin(np.arange(size), list(owners))
    equations = coo_array((values, (rows.astype(int), columns.astype(int))), shape=(size, size))
    try:
        return resolved_constraints(equations, is_free, grids.frames.repeat(2, axis=0)), np.flatnonzero(is_free)
    except CircularConstraintError as error:
        raise owners[error.dof].error("rigid elements depend on each other in a circle.", "Break it.") from None


def _rigid_motion(grids: Grids, nodes: Array, centre: int) -> Array:
    """(node, 6, 6): their dofs for each of the centre's, each in its own axes."""
    basic = rigid_modes(grids.points[nodes], grids.points[centre])
    own = (grids.frames[nodes, None] @ basic.reshape(-1, 2, 3, 6)).reshape(-1, 6, 6)
    return own @ np.kron(np.eye(2), grids.frames[centre].T)


def _rigid_link(grids: Grids, centre: int, nodes: Array, dofs: list[int]) -> _Equations:
    return _Equations(
        (6 * nodes[:, None] + dofs).ravel(),
        6 * centre + np.arange(6),
        _rigid_motion(grids, nodes, centre)[:, dofs].reshape(-1, 6),
    )


def _rbe2(card: Card, grids: Grids) -> Iterator[_Equations]:
    # Any real numbers at the end are for thermal expansion.
    end = next((at for at in range(3, len(card.fields)) if "." in card.fields[at]), len(card.fields))
    ids = Card(card.name, card.fields[:end], card.file, card.line).ids(3, grids.index.ids)
    yield _rigid_link(
        grids, grids.index.at(card, 1), np.array([grids.index.row(card, each) for each in ids], int), card.components(2)
    )


def _rbar(card: Card, grids: Grids) -> Iterator[_Equations]:
    independent = [len(card.components(at, "")) if card.text(at) != "0" else 0 for at in (3, 4)]
    if sorted(independent) != [0, 6]:
        raise card.unsupported("sharing the independent dofs between its ends")
    master = independent.index(6)
    dofs = card.components(6 - master, "123456") if card.text(6 - master) != "0" else list(range(6))
    yield _rigid_link(grids, grids.index.at(card, 1 + master), np.array([grids.index.at(card, 2 - master)]), dofs)


def _rbar1(card: Card, grids: Grids) -> Iterator[_Equations]:
    yield _rigid_link(grids, grids.index.at(card, 1), np.array([grids.index.at(card, 2)]), card.components(3, "123456"))


def _rbe3(card: Card, grids: Grids) -> Iterator[_Equations]:
    """The reference node has the weighted least-squares fit of a rigid motion to the others."""
    centre = grids.index.at(card, 2)
    wanted = card.components(3)
    end = _first_of(card, "UM", "ALPHA")
    filled = iter([at for at in range(4, end) if card.fields[at]])
    weights = np.zeros(6)
    members = []
    for at in filled:
        if at == 4 or not card.is_integer(at):
            weights = np.where(np.isin(range(6), card.components(next(filled, end))), card.real(at), 0.0)
        else:
            members.append((grids.index.at(card, at), weights))
    nodes = np.array([node for node, _ in members], int)
    weight = np.reshape([each for _, each in members], (-1, 6))
    reach = float(np.linalg.norm(grids.points[nodes] - grids.points[centre], axis=1).sum()) / max(len(nodes), 1) or 1.0
    scale = np.array([1, 1, 1, reach, reach, reach])  # puts rotations on the scale of translations
    motion = (_rigid_motion(grids, nodes, centre) / scale).reshape(-1, 6)
    weight = (weight * scale**2).ravel()
    normal = motion.T * weight @ motion
    inverse = np.linalg.pinv(normal, 1e-10, hermitian=True)
    if np.abs((inverse @ normal - np.eye(6))[wanted]).max(initial=0) > 1e-6:
        raise card.error("its nodes do not determine the dofs in REFC.", "Add nodes off their line, or rotations.")
    fit = _Equations(
        6 * centre + np.array(wanted),
        (6 * nodes[:, None] + np.arange(6)).ravel(),
        ((inverse @ motion.T * weight) / scale[:, None])[wanted],
    )
    yield _solved_for_um(card, grids, fit) if "UM" in card.fields else fit


def _first_of(card: Card, *words: str) -> int:
    return next((at for at, text in enumerate(card.fields) if text in words), len(card.fields))


def _solved_for_um(card: Card, grids: Grids, fit: _Equations) -> _Equations:
    """The same equations, with the dofs that UM lists as the dependent ones."""
    filled = [at for at in range(_first_of(card, "UM") + 1, _first_of(card, "ALPHA")) if card.fields[at]]
    chosen = [dof for at in filled[::2] for dof in grids.dofs(card, card.integer(at), at + 1)]
    dofs, columns = np.unique(np.r_[fit.dependent, fit.others], return_inverse=True)
    terms = np.zeros((len(dofs), len(fit.dependent)))
    np.add.at(terms, columns, np.vstack([-np.eye(len(fit.dependent)), fit.matrix.T]))
    is_chosen = np.isin(dofs, chosen)
    if not len(chosen) == is_chosen.sum() == len(fit.dependent) or np.linalg.cond(terms[is_chosen]) > 1e12:
        raise card.error("its equations cannot be solved for the dofs in UM.", "Remove UM, or choose others.")
    return _Equations(dofs[is_chosen], dofs[~is_chosen], -np.linalg.solve(terms[is_chosen].T, terms[~is_chosen].T))


def _mpc(card: Card, grids: Grids) -> Iterator[_Equations]:
    terms = mpc_terms(card)
    dofs = np.array([grids.one_dof(card, at, at + 1) for at in terms], int)
    factors = np.array([card.real(at + 2, 0.0) for at in terms])
    if not factors[:1].any():
        raise card.error("its first coefficient is zero.", "Put the dependent dof first.")
    yield _Equations(dofs[:1], dofs[1:], -factors[None, 1:] / factors[0])
