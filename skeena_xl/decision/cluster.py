"""The executor for a Dask cluster, whose workers must have this same release of skeena-xl."""

import pickle
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from skeena_xl.decision.executor import Answers, Work
from skeena_xl.problems import InputError
from skeena_xl.version import __version__

PATIENCE = 10  # seconds, for the scheduler to answer and for a first worker to join


class Cluster:
    """Runs tasks on a Dask cluster, which hands those of a lost worker to the others."""

    def __init__(self, client: Any) -> None:
        self._client = client

    def map(self, work: Work, tasks: Sequence[Any]) -> Answers:
        """Yields what `work` makes of each task, in the order of the tasks."""
        from distributed import KilledWorker

        futures = []
        try:
            # As bytes, so that Dask neither takes a task apart nor needs skeena-xl on the scheduler.
            parcels = list(map(pickle.dumps, tasks))
            with warnings.catch_warnings():  # Dask advises scattering, but scattered data dies with its worker
                warnings.filterwarnings("ignore", "Sending large graph")
                shared = self._client.submit(bytes, pickle.dumps(work), pure=False)  # sent once, for all tasks
                futures = self._client.map(_unpacker(), parcels, work=shared, release=__version__, pure=False)
            for future in futures:
                yield pickle.loads(self._result(future))
        except (OSError, CancelledError, KilledWorker, ImportError) as error:
            raise InputError(f"The Dask cluster failed: {error}. Mend it, or leave out --scheduler.") from error
        finally:
            for future in futures:
                future.release()

    def _result(self, future: Any) -> Any:
        while True:
            try:
                return future.result(timeout=PATIENCE)
            except TimeoutError:
                _wait_for_a_worker(self._client)


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    """Connects to the scheduler at `address`. Raises `InputError` unless it answers and has a worker."""
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError('--scheduler needs Dask. In the skeena-xl folder, type: pip install ".[dask]"') from error
    try:
        client = Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answered at {address}. Start one, or leave out --scheduler.") from error
    with client:
        _wait_for_a_worker(client)
        yield Cluster(client)


def _wait_for_a_worker(client: Any) -> None:
    try:
        client.wait_for_workers(1, timeout=PATIENCE)
    except TimeoutError as error:
        raise InputError("The Dask scheduler has no workers. Start one with: dask worker ADDRESS") from error


def _unpacker() -> Any:
    """Returns the function that a worker runs. It is nested so that Dask sends its code, and not just its name."""

    def unpack_and_work(parcel: bytes, work: bytes, release: str) -> bytes:
        from skeena_xl import version

        if version.__version__ != release:
            raise ImportError(f"a worker has skeena-xl {version.__version__}, not {release}")
        return pickle.dumps(pickle.loads(work)(pickle.loads(parcel)))

    return unpack_and_work
