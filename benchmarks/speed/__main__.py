"""Every speed target, each from figures taken in one run: `python benchmarks/speed [PART]...`.

The parts are flow, headings, stresses, study, size, halves, commands, welds, sub-models and design. All take about an
hour and a half on two idle cores. Exits with 1 if a target is missed.
"""

import sys
import tempfile
from pathlib import Path

import commands
import flow
import halves
import structure
import welds

from hullfatigue.hydro.kernel import green_function

PARTS = {
    "commands": commands.of_the_example,
    "stresses": structure.stresses,
    "flow": flow.against_stock,
    "headings": flow.headings,
    "study": commands.study,
    "size": structure.size,
    "halves": halves.against_whole,
    "welds": welds.whole_ships,
    "sub-models": welds.two_workers,
    "design": welds.design,
}


def main(names: list[str]) -> int:
    green_function()  # its table is built once on a machine
    missed = 0
    with tempfile.TemporaryDirectory() as folder:
        for name in names or PARTS:
            for figure in PARTS[name](Path(folder)):
                print(figure, flush=True)
                missed += not figure.holds
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
