"""Move the example's side hulls by 1 cm, also where that adds a bulkhead or a stiffener. Takes about 5 minutes.

Exits with 1 if a damage changes by more than the limit.
"""

import sys
import tempfile
from pathlib import Path

import hullfatigue

EXAMPLE = Path(__file__).parents[1] / "configs" / "trimaran_75m.yaml"
LIMIT = 0.03
SHIFTS = {  # clearance and stagger, before and after
    "outwards": [(6.67, -14), (6.68, -14)],
    "forwards": [(6.67, -14), (6.67, -13.99)],
    "forwards, losing a bulkhead": [(6.87, -15.005), (6.87, -14.995)],
    "outwards, gaining a stiffener": [(6.87, -14.995), (6.88, -14.995)],
}
KEYS = ["hull.side_hulls.clearance", "hull.side_hulls.stagger"]


def main() -> int:
    places = [dict(zip(KEYS, place, strict=True)) for pair in SHIFTS.values() for place in pair]
    with tempfile.TemporaryDirectory() as folder:
        table = hullfatigue.study({"base": EXAMPLE, "list": places}, out=folder).table
    damage = table.set_index(KEYS).filter(like="damage.")
    changes = {
        name: (damage.loc[after] / damage.loc[before] - 1).abs().max(skipna=False)
        for name, (before, after) in SHIFTS.items()
    }
    for name, change in changes.items():
        print(f"{name}: damages change by up to {change:.2%}")
    return int(not all(change <= LIMIT for change in changes.values()))


if __name__ == "__main__":
    sys.exit(main())
