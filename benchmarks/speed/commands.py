"""Whole commands, as a user waits for them."""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path

from measuring import EXAMPLE, QUICK, Figure, timed

import hullfatigue


def of_the_example(scratch: Path) -> Iterator[Figure]:
    folder = scratch / "example"
    shutil.rmtree(folder, ignore_errors=True)
    seconds, memory = timed("run", EXAMPLE, "--out", folder)
    stages = {name: each["seconds"] for name, each in hullfatigue.open_results(folder).summary["stages"].items()}
    yield Figure("The example, s", seconds, f"{memory:.1f} GB; {stages}", most=120)
    yield Figure("Its report, s", stages["report"], most=15)
    yield Figure("Its report, MB", (folder / "report.html").stat().st_size / 1e6, most=20)
    yield Figure(
        "A change of S-N curve, s", timed("run", EXAMPLE, "--out", folder, "--set", "fatigue.curve=dnv-D")[0], most=5
    )
    yield Figure("--help, s", timed("--help")[0], most=0.5)


def study(scratch: Path) -> Iterator[Figure]:
    """Twelve hulls, which share no stage."""
    grid = {"hull.side_hulls.clearance": [4.6, 5.2, 5.8], "hull.side_hulls.stagger": [-12, -10, -8, -6]}
    (scratch / "study.yaml").write_text(json.dumps({"base": str(QUICK), "grid": grid}), "utf-8")
    one, two = (
        timed(
            "study",
            scratch / "study.yaml",
            "--out",
            scratch / f"study {count}",
            "--workers",
            count,
            one_core=count == 1,
        )[0]
        for count in (1, 2)
    )
    yield Figure("A study on two workers, times as fast", one / two, f"{two:.0f} s against {one:.0f} s", least=1.7)
    lives = [hullfatigue.open_study(scratch / f"study {count}").table.least_life_years for count in (1, 2)]
    yield Figure("Its lives' difference, %", 100 * (lives[0] / lives[1] - 1).abs().max(skipna=False), most=1)
