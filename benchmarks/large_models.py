"""Screen the example, and run it with finer elements: over a million dofs. Takes about 10 minutes, on Linux.

Each runs in a process of its own, whose peak memory is given. Exits with 1 if screening needs over 8 GB or adds over
three times the run's own time, or if the large model needs over 20 GB.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXAMPLE = Path(__file__).parents[1] / "configs" / "trimaran_75m.yaml"


def run(folder: str, *options: str) -> tuple[float, float, dict]:
    """Seconds, GB and the summary."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "hullfatigue", "run", str(EXAMPLE), "--out", folder, *options]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        raise RuntimeError(f"{' '.join(command)} failed.")
    summary = json.loads(Path(folder, "summary.json").read_text("utf-8"))
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e9, summary


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        plain, _, _ = run(folder)
        added, memory, summary = run(folder, "--set", "screening={}")
        found = summary["screening"]
        print(
            f"a run takes {plain:.0f} s; screening {found['shells']:,} shells by {found['solves']} solves "
            f"adds {added:.0f} s, in {memory:.1f} GB"
        )
        print(*found["locations"][:10], summary["checks"]["screening"], sep="\n")
        seconds, large, summary = run(
            folder,
            "--set",
            "screening={}",
            "--set",
            "structure.stiffener_spacing=0.32",
            "--set",
            "structure.element_size=0.16",
        )
        print(f"{summary['model']['dofs']:,} dofs, with screening and the flow reused: {seconds:.0f} s, {large:.1f} GB")
        print({name: round(spot["damage"], 2) for name, spot in summary["hot_spots"].items()})
    return int(added > 3 * plain or memory > 8 or large > 20)


if __name__ == "__main__":
    sys.exit(main())
