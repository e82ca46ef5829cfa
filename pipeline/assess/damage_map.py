"""The damage in every shell of a coarse model, from its stresses under a few load shapes."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from hullfatigue.assess.checks import compare
from hullfatigue.assess.metals import with_default_curves
from hullfatigue.assess.weld_damage import CaseWeights, ShapeStresses
from hullfatigue.config.fatigue import Damage
from hullfatigue.config.values import MPA
from hullfatigue.fem.metals import shell_metals
from hullfatigue.fem.solver import Solver
from hullfatigue.fem.stress import centre_stresses
from hullfatigue.loads.fields import Fields, ShellStresses
from hullfatigue.loads.floating_structure import FloatingStructure
from hullfatigue.loads.sweeps import Sweep, speeds_of
from hullfatigue.loads.terms import Loads
from hullfatigue.meshes.geometry import Array
from hullfatigue.storage.record import Check

SHELLS_IN_TASK = 500
CHECKED_CASES = 6
COMPRESSION_LIMIT = 0.01

_ANGLES = np.radians(np.arange(0, 180, 7.5))
_PROJECTIONS = np.column_stack([np.cos(_ANGLES) ** 2, np.sin(_ANGLES) ** 2, np.sin(2 * _ANGLES)])


class DamageMap(NamedTuple):
    damage: Array  # (shell,), on its worse face
    directions: Array  # (shell, 3): that in which this face's stress varies most


def case_grid(sweeps: Sequence[Sweep], loadings: int) -> xr.DataArray:
    """Zeros by loading, speed, heading and rising frequency."""
    flow = sweeps[0].flow
    coords: dict[str, Any] = {
        "loading": list(map(str, range(loadings))),
        "speed": speeds_of(sweeps),
        "heading": flow.headings,
        "omega": np.sort(flow.omega[flow.delivered]),
    }
    return xr.DataArray(np.zeros([len(each) for each in coords.values()]), coords)


def compression_check(structure: FloatingStructure, solver: Solver, loads: Loads, found: Fields) -> Check:
    count = len(loads.pressure)
    cases = np.random.default_rng(0).choice(count, min(CHECKED_CASES, count), replace=False)
    both = np.hstack([found.of_cases(cases), structure.displacements(solver, loads[cases])])
    stresses = centre_stresses(structure.mesh, found.model.material, both).reshape(-1, 2, len(cases))
    compressed, direct = stresses[:, 0], stresses[:, 1]
    what = "Every shell's stress from the compressed loads, against direct solves of some cases"
    return compare(compressed, direct, [f"case {case}" for case in cases], [0] * len(cases), what, COMPRESSION_LIMIT)


def damage_map(
    by_loading: Sequence[Sequence[Fields]],
    cases: CaseWeights,
    keys: Damage,
    run: Callable[[Sequence[Callable[[], DamageMap]]], Sequence[DamageMap]],
) -> DamageMap:
    """From the fields of each loading condition in each attitude."""
    model = by_loading[0][0].model
    count = len(model.mesh.shells)
    blocks = np.split(np.arange(count), range(SHELLS_IN_TASK, count, SHELLS_IN_TASK))
    screen = partial(_screen, by_loading, _covariances(cases), cases, keys, shell_metals(model))
    parts = run([partial(screen, block) for block in blocks])
    return DamageMap(
        np.concatenate([part.damage for part in parts]), np.concatenate([part.directions for part in parts])
    )


def screening_damage(
    cases: CaseWeights, keys: Damage, stress: Sequence[Sequence[Array]], thickness: Array, metals: Array
) -> Array:
    """Of stresses (row, shape) by loading condition and attitude, each with the usual curve of its metal."""
    damage = np.empty(len(metals))
    for metal in np.unique(metals):
        own, suited = metals == metal, with_default_curves(keys, {}, metal)
        chosen = [[each[own] for each in states] for states in stress]
        damage[own] = cases.lives(
            ShapeStresses(suited, chosen, 1000 * thickness[own], np.zeros((own.sum(), len(stress))))
        ).damage
    return damage


def _covariances(cases: CaseWeights) -> list[Array]:
    """Of the shapes' weights in each loading condition and attitude, over the ship's life."""
    service = cases.service
    variances = np.einsum("lvbst,s,wt->lvbw", service.shares, service.scatter.hs**2, service.wave_energies).ravel()
    weights = list(chain(*cases.weights))
    by_state = np.split(variances, np.cumsum([each.shape[1] for each in weights])[:-1])
    return [(each * variance @ each.conj().T).real for each, variance in zip(weights, by_state, strict=True)]


def _screen(
    by_loading: Sequence[Sequence[Fields]],
    covariances: Sequence[Array],
    cases: CaseWeights,
    keys: Damage,
    metals: Array,
    shells: Array,
) -> DamageMap:
    found = [[each.of_shapes(shells) for each in states] for states in by_loading]
    worst = _worst_angles([each.stress for each in chain(*found)], covariances)

    def normal_stress(of_shapes: ShellStresses) -> Array:
        return np.einsum("sfi,sfik->sfk", _PROJECTIONS[worst], of_shapes.stress).reshape(2 * len(shells), -1) / MPA

    stress = [list(map(normal_stress, states)) for states in found]
    thickness = by_loading[0][0].model.mesh.thickness[shells]
    by_face = screening_damage(cases, keys, stress, thickness.repeat(2), metals[shells].repeat(2)).reshape(-1, 2)
    angle = _ANGLES[worst[np.arange(len(shells)), by_face.argmax(axis=1)], None]
    axes = found[0][0].axes
    return DamageMap(by_face.max(axis=1), np.cos(angle) * axes[:, 0] + np.sin(angle) * axes[:, 1])


def _worst_angles(stresses: Sequence[Array], covariances: Sequence[Array]) -> Array:
    """(shell, face): the index of the angle at which the normal stress has the largest variance."""
    of_components = sum(
        (stress.reshape(-1, len(covariance)) @ covariance).reshape(stress.shape) @ stress.swapaxes(2, 3)
        for stress, covariance in zip(stresses, covariances, strict=True)
    )
    return np.einsum("ai,sfij,aj->sfa", _PROJECTIONS, of_components, _PROJECTIONS).argmax(axis=2)
