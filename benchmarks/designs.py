"""Design some ships, and check each by the rule formulas and by a new run: `... [CONFIG]... [--out DIR]`.

By default it is a 60 m barge, which takes about ten minutes. Exits with 1 if a design does not pass.
"""

import argparse
import sys
from pathlib import Path
from typing import Any

import hullfatigue
from hullfatigue.config.reader import load_config
from hullfatigue.ships.any_ship import checked_hull
from hullfatigue.ships.utilisation import rule_check

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.ships import BARGE, ROOT

WAVES = {"frequencies": [0.4, 0.55, 0.7, 0.85, 1.0, 1.15, 1.3], "headings": [45, 135, 225, 315]}
SMALL = BARGE | {"waves": WAVES, "fatigue": {"scatter": "zone-26"}}


def passes(config: Path | dict[str, Any], folder: Path) -> bool:
    design = hullfatigue.design(config, out=folder)
    designed = load_config(design.config)[0]
    check = rule_check(designed, checked_hull(designed))
    by_rules = max(each.value for each in check.utilisations()) if check else 0.0
    again = hullfatigue.run(design.config, out=folder / "new run", until="fatigue", quiet=True).summary
    before, after = (design.summary[each]["structure_t"] for each in ("before", "after"))
    print(
        f"{folder.name}: {before:.1f} t as given, and {after:.1f} t as designed. The rule formulas are used to "
        f"{by_rules:.3f}, and the worst damage in a new run is {again['welds']['worst'][0]['damage']:.3f}."
    )
    return bool(design.summary["passes"] and again["passes"] and by_rules <= 1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("configs", nargs="*", type=Path)
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "designs")
    given = parser.parse_args()
    ships = {each.stem: each for each in given.configs} or {"barge": SMALL}
    results = [passes(config, given.out / name) for name, config in ships.items()]
    sys.exit(int(not all(results)))
