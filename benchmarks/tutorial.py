"""Follow the whole tutorial, with its design: `python benchmarks/tutorial.py`. It takes about half an hour.

Exits with 1 if anything is not as the page says, or if the designed ship does not pass.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import hullfatigue

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.commands import COMMAND
from support.tutorial import follow

if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        follow(COMMAND, Path(folder))
        summary = hullfatigue.open_design(Path(folder, "results", "ferry")).summary
    print(
        "{structure_t:.1f} t; {failing} welds fail, and the worst damage is {worst_damage:.3f}".format(
            **summary["after"]
        )
    )
    sys.exit(int(not summary["passes"]))
