"""Design a ship, and check the design: `python benchmarks/designs [PART]... [--config CONFIG] [--out DIR]`.

The parts are new-run, in-place, scaled, starts and rates; the ship is the 75 m trimaran by default. All take about two
hours, and a design that is in the folder already is not made again. Exits with 1 if a target is missed.
"""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
import gradients
import passing
import weights

ROOT = Path(__file__).parents[2]
PARTS = {
    "new-run": passing.in_a_new_run,
    "in-place": passing.with_joints_in_place,
    "scaled": weights.against_scaling,
    "starts": weights.from_other_starts,
    "rates": gradients.against_new_analyses,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(PARTS))
    parser.add_argument("--config", type=Path, default=ROOT / "configs" / "trimaran_75m.yaml")
    parser.add_argument("--out", type=Path)
    given, missed = parser.parse_args(), 0
    for name in given.parts:
        for figure in PARTS[name](given.config, given.out or ROOT / "results" / given.config.stem):
            print(figure, flush=True)
            missed += not figure.holds
    sys.exit(int(missed > 0))
