"""Small problems of sizing, whose utilisations are formulas of some thicknesses in mm."""

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.sizing.limits import Limits
from hullfatigue.sizing.mend import Mend
from hullfatigue.sizing.parts import Part
from hullfatigue.sizing.programme import Aim
from hullfatigue.sizing.step import Step
from hullfatigue.sizing.stock import plates

STOCK = plates(np.arange(4, 41).tolist())
AIM = Aim(move=0.5, target=1.0, penalty=10.0)


def step_from(millimetres, areas, utilisations_of, parents=None, aim=AIM, stock=STOCK):
    return Step(*_linearised(millimetres, areas, utilisations_of, parents, stock), 3.0, aim)


def mend_from(millimetres, areas, utilisations_of, parents=None, stock=STOCK, most_thicknesses=12):
    return Mend(*_linearised(millimetres, areas, utilisations_of, parents, stock), 3.0, most_thicknesses, 50.0)


def _linearised(millimetres, areas, utilisations_of, parents, stock):
    """The parts, their logarithms and masses, and their limits with rates by finite differences."""
    t = np.array(millimetres, float)
    now = np.array(utilisations_of(t))
    rates = np.column_stack([np.log(utilisations_of(t * np.exp(1e-6 * each)) / now) / 1e-6 for each in np.eye(len(t))])
    names = np.full(len(now), "")
    limits = Limits(names, names, now, csr_array(rates), np.zeros(len(now), bool))
    parts = [Part("", "thickness", stock, parent) for parent in parents or [-1] * len(t)]
    return parts, np.log(t / 1000), np.array(areas) * t, limits
