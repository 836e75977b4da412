"""The one way in which scenarios, sweeps and searches are spread over cores or machines.

Work is cut into tasks before it reaches an executor, and answers come back in order, so the
numbers never depend on who did which task.
"""

import os
import signal
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Any, Protocol

from skeena_xl.model.simulation import Progress, in_threads, no_progress

Work = Callable[[Any], Any]  # must be importable, so that another process can run it
Answers = Generator[Any, None, None]
_MOST_PROCESSES = 8  # each holds a block of trials in memory
# Python would otherwise put the working folder, which may hold mailed files, on a new process's path.
_WORKER_ENVIRONMENT = {"PYTHONSAFEPATH": "1", "OPENBLAS_NUM_THREADS": "1"}


class Executor(Protocol):
    """Something that runs tasks: threads, processes or a cluster."""

    def map(self, work: Work, tasks: Sequence[Any]) -> Answers:
        """Yields the answers in the order of the tasks. Closing the generator drops what has not been done."""


@dataclass(frozen=True)
class Threads:
    """The executor for short work. Threads start at once, but spend much of their time queuing for the interpreter."""

    count: int | None = None

    def map(self, work: Work, tasks: Sequence[Any]) -> Answers:
        """Yields what `work` makes of each task, in the order of the tasks."""
        yield from in_threads(work, tasks, self.count)


@dataclass(frozen=True)
class Processes:
    """The executor for long work. loky, unlike multiprocessing, does not run the user's script again in each one."""

    count: int | None = None

    def map(self, work: Work, tasks: Sequence[Any]) -> Answers:
        """Yields what `work` makes of each task, in order. If the processes fail, threads do the rest."""
        import loky

        done = 0
        pool = None
        try:
            with _environment(_WORKER_ENVIRONMENT):
                count = self.count or min(loky.cpu_count(), _MOST_PROCESSES)
                pool = loky.get_reusable_executor(
                    count, timeout=30, initializer=_ignore_ctrl_c, env=_WORKER_ENVIRONMENT
                )
                futures = [pool.submit(work, task) for task in tasks]
            while futures:
                yield futures.pop(0).result()
                done += 1
        except (OSError, BrokenExecutor):  # policy forbids new processes, or something killed one
            yield from Threads(self.count).map(work, tasks[done:])
        finally:
            if pool and done < len(tasks):
                pool.shutdown(kill_workers=True)


@dataclass(frozen=True)
class Context:
    """How to run, which never changes a number."""

    progress: Progress = no_progress
    threads: int | None = None
    cluster: Executor | None = None

    def map(self, what: str, work: Work, tasks: Sequence[Any], is_long: bool) -> list[Any]:
        """Returns what `work` makes of each task, and reports progress under the name `what`."""
        executor = self._executor(len(tasks), is_long)
        found: list[Any] = []
        self.progress(what, 0, len(tasks))
        with closing(executor.map(work, tasks)) as answers:
            for answer in answers:
                found.append(answer)
                self.progress(what, len(found), len(tasks))
        return found

    def _executor(self, task_count: int, is_long: bool) -> Executor:
        if self.cluster:
            return self.cluster
        if is_long and self.threads != 1 and task_count > 1:
            return Processes(self.threads)
        return Threads(self.threads)


def _ignore_ctrl_c() -> None:
    """The main process answers it, and stops the workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _environment(values: dict[str, str]) -> Iterator[None]:
    """Sets variables for a while, since loky passes only this process's own environment to its resource tracker."""
    before = {name: os.environ.get(name) for name in values}
    os.environ.update(values)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value
