"""Doing one thing for each filing of a folder of states, and carrying on past those that fail."""

import gc
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import BrokenExecutor
from functools import partial
from typing import TypeVar

from filing_gen.figures import FilingError
from filing_gen.figures.errors import disk_errors_explained
from filing_gen.figures.garbage_collection import collector_paused
from filing_gen.inputs.many_states import StateFiling

T = TypeVar("T")
Given = TypeVar("Given")
Progress = Callable[[str, int, int], object]
"""Is called as each filing ends, with its name, how many have ended, and how many there are."""


class ByState(dict[str, T]):
    """A result for each filing, under its state's postal code, or under its folder where a state has several.

    Those that failed are in `failures` instead. `remarks` say what was passed over, a sentence each.
    """

    def __init__(self) -> None:
        super().__init__()
        self.failures: dict[str, FilingError] = {}
        self.remarks: list[str] = []


def named(filings: Sequence[StateFiling]) -> dict[str, StateFiling]:
    """The filings, each under the name that `ByState` gives it."""
    counts = Counter(filing.state for filing in filings)
    return {filing.state if counts[filing.state] == 1 else filing.folder.as_posix(): filing for filing in filings}


def doubts_of(filings: Sequence[StateFiling]) -> list[str]:
    """A sentence for each filing that has a rival for being the latest revision."""
    return list(dict.fromkeys(filing.doubt for filing in filings if filing.doubt))


def for_each(given: Mapping[str, Given], work: Callable[[Given], T], progress: Progress | None = None) -> ByState[T]:
    """The result of `work` on each in turn. They share one process, so what they have in common is read once."""
    results = ByState[T]()
    for count, (name, one) in enumerate(given.items(), 1):
        result = attempt(partial(work, one))
        if isinstance(result, FilingError):
            results.failures[name] = result
        else:
            results[name] = result
        if progress:
            progress(name, count, len(given))
    return results


@collector_paused()
def attempt(work: Callable[[], T]) -> T | FilingError:
    """The result of the work on one filing, or else the error that stopped it."""
    result: T | FilingError
    try:
        with disk_errors_explained():
            result = work()
    except FilingError as error:
        # A new error, since the old one's traceback would keep all the filing's figures in memory.
        result = type(error)(*error.findings)
    except (BrokenExecutor, BrokenPipeError):
        raise
    except Exception as error:
        result = FilingError(f"A fault in filing-gen ({error!r}). Try this filing alone to see where.", code="fault")
    # Memory should not grow with the number of filings. All that this one made is still in the young generations.
    gc.collect(1)
    return result


def refuse_if_all_failed(results: ByState[T]) -> None:
    """Raise the problems of every filing, each once, if none came through."""
    if results.failures and not results:
        findings = {found.message: found for error in results.failures.values() for found in error.listed}
        raise FilingError(*findings.values())


def folder_name(name: str) -> str:
    """A filing's name among `ByState`'s, as the name of one folder for its files."""
    return "-".join(re.findall(r"[\w-]+", name))
