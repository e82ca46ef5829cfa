"""Time `hullfatigue.damage` on 10,000 hot spots against Snoopy, at 14 kn in the North Atlantic.

Snoopy is given its sea states ready made, and a sample of the hot spots in one call. Our time includes
every check and breakdown. Takes about a minute. Exits with 1 if, for each hot spot, we are less than
300 times faster, differ by over 1 %, or need 2 GB.
"""

import sys
import time
import tracemalloc
from pathlib import Path

import numpy as np
import xarray as xr

import hullfatigue
from hullfatigue.fatigue.curves import built_in_curves
from hullfatigue.fatigue.scatter import built_in_scatter

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.seas import snoopy_damage, snoopy_long_term, snoopy_seas, stress

HOT_SPOTS, SAMPLE = 10_000, 20
TARGET, MOST_BYTES, TOLERANCE = 300, 2e9, 0.01


def compare(spreading: int | None, step: float) -> bool:
    headings, random = np.arange(0, 360, step), np.random.default_rng(0)
    shapes = xr.concat([stress(7.2, headings, peak=peak) for peak in np.linspace(0.5, 1.3, 50)], "hot_spot")
    transfer = shapes[random.integers(len(shapes), size=HOT_SPOTS)] * random.uniform(0.2, 2, (HOT_SPOTS, 1, 1))
    transfer["hot_spot"] = [f"spot {index}" for index in range(HOT_SPOTS)]
    keys = {"correction": "none", "at_sea": 1, "spreading": f"cos{spreading}" if spreading else "none"}
    analyse, seas = hullfatigue.damage, snoopy_seas(built_in_scatter("north-atlantic"), headings, 1.0, spreading)

    start = time.perf_counter()
    damage = analyse(transfer, **keys).data["damage"].damage.values
    middle = time.perf_counter()
    reference = snoopy_damage(snoopy_long_term(transfer[:SAMPLE], seas), built_in_curves()["dnv-D"], 25)
    ours, theirs = (middle - start) / HOT_SPOTS, (time.perf_counter() - middle) / SAMPLE

    tracemalloc.start()
    analyse(transfer, **keys)
    peak = tracemalloc.get_traced_memory()[1] + transfer.nbytes
    tracemalloc.stop()
    gap = np.abs(damage[:SAMPLE] / reference - 1).max()
    print(
        f"{keys['spreading']}, {len(headings)} headings: Snoopy {1000 * theirs:.0f} ms for each hot spot, ours "
        f"{1000 * ours:.3f} ms, {theirs / ours:.0f} times faster; within {gap:.2%}; {peak / 1e9:.2f} GB of arrays"
    )
    return theirs / ours >= TARGET and peak < MOST_BYTES and gap < TOLERANCE


if __name__ == "__main__":
    sys.exit(not all([compare(None, 30.0), compare(2, 15.0)]))
