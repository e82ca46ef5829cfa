"""Follow the tutorial and the guides word for word: `python benchmarks/tutorial.py [NAME]...`, such as `tanker`.

All take about 35 minutes. It stops if anything is not as a page says, or if the tutorial's design does not pass.
"""

import shutil
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import hullfatigue

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.commands import COMMAND
from support.pages import GUIDES, TUTORIAL, follow
from support.ships import ROOT

if __name__ == "__main__":
    pages = {page.stem: page for page in (TUTORIAL, *sorted(GUIDES.glob("*.md")))}
    for name in sys.argv[1:] or pages:
        with TemporaryDirectory() as folder:
            start = time.perf_counter()
            shutil.copytree(ROOT / "configs", Path(folder, "configs"))
            follow(pages[name], COMMAND, Path(folder))
            if (
                pages[name] == TUTORIAL
                and not hullfatigue.open_design(Path(folder, "results", "ferry")).summary["passes"]
            ):
                sys.exit("The tutorial's design does not pass.")
        print(f"{name} is as its page says, and took {(time.perf_counter() - start) / 60:.0f} minutes")
