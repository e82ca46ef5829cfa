"""A figure beside its target, and the time and memory of a command."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[2]
EXAMPLE, QUICK = (ROOT / "configs" / f"{name}.yaml" for name in ("trimaran_75m", "quick"))


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    basis: str = ""
    least: float = 0
    most: float = float("inf")

    @property
    def holds(self) -> bool:
        return self.least <= self.value <= self.most

    def __str__(self) -> str:
        target = f"at least {self.least:g}" if self.least else f"at most {self.most:g}"
        return f"{'ok    ' if self.holds else 'MISSED'} {self.what}: {self.value:.3g} ({target}). {self.basis}"


def timed(*arguments: object, one_core: bool = False, python_path: Path | None = None) -> tuple[float, float]:
    """Seconds, and the peak GB of all its processes, for a hullfatigue command: ours, or that on another path."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(
        [sys.executable, "-m", "hullfatigue", *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": str(python_path)} if python_path else None,
    )
    if one_core:
        process.cpu_affinity(process.cpu_affinity()[:1])
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
        with suppress(psutil.TimeoutExpired):
            process.wait(0.2)
    if process.wait():
        raise RuntimeError(f"hullfatigue {' '.join(map(str, arguments))} failed.")
    return time.perf_counter() - start, peak / 1e9
