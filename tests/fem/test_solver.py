import numpy as np
import pytest

from hullfatigue.fem.assembly import stiffness_matrix
from hullfatigue.fem.factor import SolverError
from hullfatigue.fem.material import Material
from hullfatigue.fem.readout import section_readout
from hullfatigue.fem.solver import InertiaRelief, Supported, determinate_supports
from hullfatigue.meshes.mass.masses import nodal_volumes
from support.shells import at, dofs, edge_load, surface

STEEL = Material(206e9, 0.3)
STRIP = surface(lambda x, y: (x, y, 0), np.linspace(0, 10, 41), [-0.2, 0, 0.2], 0.1)
backends = pytest.mark.parametrize("backend", ["rslab", "scipy"])


@backends
def test_free_beam_pushed_at_one_end_carries_its_own_inertia(backend):
    structure = Supported(stiffness_matrix(STRIP, STEEL), determinate_supports(STRIP.nodes), backend)
    loads = edge_load(STRIP, at(STRIP, 0, 10), 1, [1, 0, 1]).reshape(-1, 1) * (1 + 2j)
    moved = InertiaRelief(STRIP.nodes, nodal_volumes(STRIP)).solve(structure, loads)
    s = 0.5125  # of the length, and midway between two rows of nodes
    internal = section_readout(STRIP, STEEL, STRIP.nodes[:, 0] > 10 * s, np.array([10 * s, 0, 0])) @ moved
    expected = [s, 0, 3 * s**2 - 2 * s, 0, 10 * (s**3 - s**2), 0]
    assert internal[:, 0] / (1 + 2j) == pytest.approx(expected, rel=0.01, abs=1e-6)


@backends
def test_a_mechanism_is_an_error(backend):
    hinge = dofs(at(STRIP, 0, 0), [0, 1, 2])
    with pytest.raises(SolverError, match="mechanism"):
        Supported(stiffness_matrix(STRIP, STEEL), hinge, backend).solve(np.ones((STRIP.dofs, 1)))


def test_one_small_case_that_is_not_solved_is_noticed_among_many():
    """A strip on a hinge at its end carries a pull along its length, and nothing across it."""
    tip, loads = at(STRIP, 0, 10), np.zeros((STRIP.dofs, 40))
    loads[dofs(tip, [0])] = 1e6
    structure = Supported(stiffness_matrix(STRIP, STEEL), dofs(at(STRIP, 0, 0), [0, 1, 2]), "scipy")
    loads[:, 17] = 1e-9
    with pytest.raises(SolverError, match="mechanism"):
        structure.solve(loads)
    assert np.isfinite(structure.solve(np.delete(loads, 17, axis=1))).all()
