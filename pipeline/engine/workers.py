"""Run independent tasks through dask, one thread to each, with a progress bar."""

import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import dask
import loky
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn
from threadpoolctl import threadpool_limits

from hullfatigue.engine.processes import GB, ONE_THREAD, end_with
from hullfatigue.errors import InputError

if TYPE_CHECKING:
    from hullfatigue.engine.cluster import Cluster

Tasks = Sequence[Callable[[], Any]]
Done = Callable[[int, Any], object]  # is told each task's index and result
LIBRARIES = 0.4 * GB  # bytes, that a process takes before any work
# glibc would hand each of a sub-model's arrays back to the system, and fault its pages in again for the next.
KEEP_SMALL_ARRAYS = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}
MOST_BY_DEFAULT = 8  # each holds its own influence matrices


def worker_count(asked: int | None) -> int:
    if asked is not None and asked < 1:
        raise InputError(f"There cannot be {asked} workers.", "Give 1 or more.", file="--workers")
    return asked or min(loky.cpu_count(only_physical_cores=True), MOST_BY_DEFAULT)


@contextmanager
def started(count: int | None, console: Console, scheduler: str | None = None) -> Iterator["Workers"]:
    """Within the block, libraries use no more threads than there are workers. No process outlives it."""
    count = worker_count(count)
    with ExitStack() as stack:
        cluster = None
        if scheduler is not None:
            from hullfatigue.engine.cluster import connected  # distributed is slow to import

            cluster = stack.enter_context(connected(scheduler, console))
        stack.enter_context(threadpool_limits(count))
        yield Workers(count, console, cache(partial(_processes, count, stack)), cluster)


def _processes(count: int, stack: ExitStack) -> Executor:
    """Unlike multiprocessing, loky does not rerun the caller's script."""
    # It replaces a worker that has grown by 300 MB, as one that keeps its freed arrays may. No task is lost by that.
    # A worker that is killed still raises an error.
    warnings.filterwarnings("ignore", "A worker (was restarted|stopped) while some jobs", UserWarning, "loky")
    processes = loky.ProcessPoolExecutor(
        count, initializer=end_with, initargs=(os.getpid(),), env=ONE_THREAD | KEEP_SMALL_ARRAYS
    )
    stack.callback(processes.shutdown, kill_workers=True)
    return processes


@dataclass(frozen=True)
class Workers:
    count: int
    console: Console
    processes: Callable[[], Executor]  # started when first needed
    cluster: "Cluster | None" = None

    @property
    def is_remote(self) -> bool:
        return self.cluster is not None

    def say(self, text: str) -> None:
        """Under the name of the stage that is running."""
        self.console.print(f"{'':<10} {text}")

    def spread(
        self, label: str, function: Callable[[Any], Any], items: Sequence[Any], done: Done, memory: float, locks: bool
    ) -> None:
        """On the cluster if there is one, which is sent `function` once; each call needs `memory` more bytes.

        Otherwise in threads, or in processes if the function `locks` Python, as Capytaine's kernels do.
        """
        tasks = [partial(function, item) for item in items]
        if self.cluster:
            with self._progress(label, len(items), done) as report:
                for index, result in self.cluster.map(function, items, LIBRARIES + memory):
                    report(index, result)
        elif locks and self.count > 1:
            self._compute(label, tasks, self.processes(), done)
        else:
            self.in_threads(label, tasks, done)

    def in_threads(self, label: str, tasks: Tasks, done: Done | None = None) -> Sequence[Any]:
        # OpenMP's limit belongs to each thread, and that of BLAS to the process.
        with (
            threadpool_limits(1),
            ThreadPoolExecutor(self.count, initializer=threadpool_limits, initargs=(1,)) as pool,
        ):
            return self._compute(label, tasks, pool, done)

    def _compute(self, label: str, tasks: Tasks, executor: Executor, done: Done | None) -> Sequence[Any]:
        delayed = [
            dask.delayed(task, pure=False, traverse=False)(dask_key_name=(label, index))
            for index, task in enumerate(tasks)
        ]
        with self._progress(label, len(tasks), done) as report:
            callbacks = [(None, None, None, lambda key, result, *_: report(key[1], result), None)]
            return dask.compute(*delayed, scheduler=executor, chunksize=1, callbacks=callbacks)

    @contextmanager
    def _progress(self, label: str, total: int, done: Done | None) -> Iterator[Done]:
        columns = "  {task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
        with Progress(*columns, console=self.console, transient=True, disable=not self.console.is_terminal) as progress:
            bar = progress.add_task(label, total=total)

            def report(index: int, result: Any) -> None:
                if done:
                    done(index, result)
                progress.advance(bar)

            yield report
