"""Compare Weibull damage with qats, which is too large for the tests: `pip install -e '.[oracles]'`.

Exits with 1 if they differ by over 0.1 %.
"""

import sys
from itertools import product

import numpy as np
from qats.fatigue.sn import SNCurve, minersum_weibull

import hullfatigue

CYCLES = 1e8


def gap(stress_range: float, shape: float, second_slope: float | None) -> float:
    curve = {"log_a": 12.164, "second_slope": second_slope}
    ours = hullfatigue.weibull_damage(stress_range, shape=shape, cycles=CYCLES, curve=curve)
    theirs = SNCurve("D", m1=3.0, loga1=12.164, **({"m2": second_slope, "nswitch": 1e7} if second_slope else {}))
    return abs(ours / minersum_weibull(stress_range / np.log(1e4) ** (1 / shape), shape, theirs, 1.0, CYCLES) - 1)


if __name__ == "__main__":
    worst = max(gap(*case) for case in product([20, 100, 400], [0.7, 1.0, 2.0], [None, 5.0]))
    print(f"the largest difference is {worst:.1e}")
    sys.exit(int(worst > 1e-3))
