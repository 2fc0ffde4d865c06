"""The command line's worker processes. They are spawned, never forked, and only when there is work for them."""

import atexit
import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager

from filing_gen.figures import FilingError

# The most that Windows allows a pool.
_MOST_WORKERS = 61
_NICENESS = 5


def core_count() -> int:
    """How many cores this process may use, where the system says."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def worker_pool(jobs: int | None = None) -> Iterator[Executor | None]:
    """A pool of worker processes, or None for one job."""
    jobs = min(jobs or core_count(), _MOST_WORKERS)
    if jobs == 1:
        yield None
        return
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), initializer=_follow_parent)
    try:
        yield pool
    except BrokenExecutor:
        raise FilingError(
            "A worker process was stopped, perhaps for lack of memory. Try again with --jobs 1.", code="worker-stopped"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    """Has a worker leave Ctrl-C to its parent, and end if its parent is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The parent's share of a build cannot be spread, so it should not have to wait for a core.
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    # Closing Python would otherwise search all of WeasyPrint for garbage while the parent waits.
    atexit.register(gc.freeze)

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
