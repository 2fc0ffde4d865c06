"""Build many filings, carrying on past those that fail."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, as_completed
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from filing_gen.figures import FilingError
from filing_gen.figures.errors import disk_errors_explained
from filing_gen.inputs import read_folder
from filing_gen.inputs.many_states import every_revision, output_name

from .each_state import attempt
from .filing import Build, build, open_cache
from .products import chosen_formats
from .report import BuildResult
from .summary import Summary
from .summary.summary import earlier_summary, summary_of


@dataclass(frozen=True)
class Batch:
    """How each filing fared, in the order found, and the path of summary.xlsx, which holds the `results`."""

    outcomes: tuple[BuildResult, ...]
    summary: Path
    results: Summary = field(default=Summary(()), repr=False)

    @property
    def failures(self) -> tuple[BuildResult, ...]:
        """The filings that were not built."""
        return tuple(outcome for outcome in self.outcomes if outcome.report is None)


@disk_errors_explained()
def build_all(
    paths: str | Path | Iterable[str | Path],
    output: str | Path = "output",
    overrides: Mapping[str, object] | None = None,
    *,
    templates: Sequence[str | Path] = (),
    formats: Collection[str] = (),
    only: Collection[str] = (),
    cache: bool | str | Path = True,
    executor: Executor | None = None,
    progress: Callable[[BuildResult], object] | None = None,
    strict: bool = False,
    states: Collection[str] = (),
    since: str | Path | None = None,
) -> Batch:
    """Build every filing at or below the paths as `build` would, and write their summary beside their folders.

    `progress` is called as each filing ends. `states` keeps only those states. `since` is the folder of an earlier
    review, from which the summary measures the movement.
    """
    has_pdf = "pdf" in chosen_formats(formats, only) and not only
    filings = every_revision(paths, states)
    earlier = earlier_summary(since, states) if since else None
    folders = [filing.folder for filing in filings]
    outcomes = {}
    with ExitStack() as stack:
        # Without the user's cache, the filings still share their multistate pages through one for this run.
        store = open_cache(cache)
        shared = store.folder if store else stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True))
        one = partial(build, output=output, overrides=overrides, templates=templates, formats=formats, only=only)
        for outcome in _outcomes(folders, overrides, partial(one, cache=shared, strict=strict), executor):
            outcomes[outcome.source] = outcome
            if progress:
                progress(outcome)
        summary = replace(summary_of(filings, [outcomes[folder] for folder in folders]), earlier=earlier)
        workbook, *_ = summary.write(output, pdf=has_pdf, cache=store, executor=executor)
    return Batch(summary.outcomes, workbook, summary)


def _outcomes(
    folders: Sequence[Path],
    overrides: Mapping[str, object] | None,
    one: Callable[..., Build],
    executor: Executor | None,
) -> Iterator[BuildResult]:
    """The result of each build, as it ends.

    The first filing of each multistate review is spread over the executor, and leaves the review's pages in the cache.
    Then each of the others is a task of its own, so that the calculations and workbooks run side by side too.
    """
    reviews: set[tuple[Path, ...]] = set()
    targets: dict[tuple[str, str], Path] = {}
    later = []
    for folder in folders:
        try:
            written = read_folder(folder, overrides)
        except FilingError:
            yield _attempt(one, folder)
            continue
        # Some file systems ignore case.
        target = str(written.written.get("state")).lower(), output_name(written.folder).lower()
        first = targets.setdefault(target, folder)
        review = tuple(layer.folder for layer in written.layers if layer.is_shared)
        if first != folder:
            yield BuildResult(
                folder, problem=f"Its output would replace that of {first}. Rename one of the two folders."
            )
        elif executor and review in reviews:
            later.append(folder)
        else:
            reviews.add(review)
            yield _attempt(partial(one, executor=executor), folder)
    if executor and len(later) > 1:
        futures = [executor.submit(_attempt, one, folder) for folder in later]
        try:
            yield from (future.result() for future in as_completed(futures))
        finally:
            for future in futures:
                future.cancel()
    else:
        yield from (_attempt(partial(one, executor=executor), folder) for folder in later)


def _attempt(one: Callable[[Path], Build], folder: Path) -> BuildResult:
    def built() -> BuildResult:
        done = one(folder)
        return BuildResult(folder, done.report, done.folder, done.out_of_date)

    outcome = attempt(built)
    return BuildResult(folder, problem=str(outcome)) if isinstance(outcome, FilingError) else outcome
