"""Halve the example's coarse elements, and compare the peaks of the hot spots' transfer functions.

Takes about 4 minutes and 7 GB. Exits with 1 if a peak moves by more than the limit.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

import hullfatigue

EXAMPLE = Path(__file__).parents[1] / "configs" / "trimaran_75m.yaml"
LIMIT = 0.05


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        coarse, fine = (
            hullfatigue.run(EXAMPLE, out=folder, until="fatigue", overrides={"structure.element_size": size})
            for size in (0.4, 0.2)
        )
    peaks = [
        np.abs(run.transfer.stress.sel(component="normal", face=coarse.fatigue.governing_face)).max(
            ["loading", "speed", "heading", "omega"]
        )
        for run in (coarse, fine)
    ]
    change = peaks[1] / peaks[0] - 1
    print(f"dofs: {coarse.summary['model']['dofs']:,} and {fine.summary['model']['dofs']:,}")
    for name in change.hot_spot.values:
        print(f"{name:<20} peak {peaks[0].sel(hot_spot=name):6.1f} MPa/m, moved {change.sel(hot_spot=name):+.1%}")
    return int(np.abs(change).max() > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
