import os
import sys
import time

from rich.console import Console

from hullfatigue.engine.workers import started


def test_a_worker_that_has_grown_is_replaced_with_no_warning_and_no_lost_task(recwarn):
    def grow(item):
        """loky measures a worker after its first task, and then at most once a second."""
        sys.held = b"x" * 350_000_000 if hasattr(sys, "held") else b""
        time.sleep(1.1 if sys.held else 0)
        return os.getpid()

    processes = {}
    with started(2, Console(quiet=True)) as workers:
        workers.spread("growing", grow, range(8), processes.__setitem__, memory=0, locks=True)
    assert sorted(processes) == list(range(8))
    assert len(set(processes.values())) > 2
    assert [str(each.message) for each in recwarn if "loky" in each.filename] == []
