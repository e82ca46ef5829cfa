"""Run independent tasks through dask, one thread to each, with a progress bar."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import dask
import loky
from dask.callbacks import Callback
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn
from threadpoolctl import threadpool_limits

from hullfatigue.errors import InputError

Tasks = Sequence[Callable[[], Any]]
MOST_BY_DEFAULT = 8  # each holds its own influence matrices
ONE_THREAD = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)


@contextmanager
def started(count: int | None, console: Console) -> Iterator["Workers"]:
    """Within the block, libraries use no more threads than there are workers. No process outlives it."""
    if count is not None and count < 1:
        raise InputError(f"There cannot be {count} workers.", "Give 1 or more.", file="--workers")
    count = count or min(loky.cpu_count(only_physical_cores=True), MOST_BY_DEFAULT)
    # Unlike multiprocessing, loky does not rerun the caller's script. It starts processes on the first task.
    processes = loky.ProcessPoolExecutor(count, env=ONE_THREAD)
    try:
        with threadpool_limits(count):
            yield Workers(count, console, processes)
    finally:
        processes.shutdown(kill_workers=True)


@dataclass(frozen=True)
class Workers:
    count: int
    console: Console
    processes: Executor

    def in_processes(self, label: str, tasks: Tasks) -> Sequence[Any]:
        """For work that holds Python's lock, as Capytaine's kernels do."""
        return self.in_threads(label, tasks) if self.count == 1 else self._compute(label, tasks, self.processes)

    def in_threads(self, label: str, tasks: Tasks) -> Sequence[Any]:
        # OpenMP's limit belongs to each thread, and that of BLAS to the process.
        with (
            threadpool_limits(1),
            ThreadPoolExecutor(self.count, initializer=threadpool_limits, initargs=(1,)) as pool,
        ):
            return self._compute(label, tasks, pool)

    def _compute(self, label: str, tasks: Tasks, executor: Executor) -> Sequence[Any]:
        columns = "  {task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
        delayed = [dask.delayed(task, pure=False, traverse=False)() for task in tasks]
        with Progress(*columns, console=self.console, transient=True, disable=not self.console.is_terminal) as progress:
            bar = progress.add_task(label, total=len(tasks))
            with Callback(posttask=lambda *_: progress.advance(bar)):
                return dask.compute(*delayed, scheduler=executor, chunksize=1)
