"""The summary of a folder of states, in which each filing counts once, as last amended."""

from collections.abc import Collection, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from filing_gen.building.each_state import Progress, doubts_of, for_each
from filing_gen.building.output import write_outputs
from filing_gen.building.report import BuildResult, Report, report_of
from filing_gen.calculation import calculate, load
from filing_gen.document import Page, Table
from filing_gen.figures import FilingError
from filing_gen.inputs.many_states import Paths, StateFiling, latest_of, latest_revisions, state_codes
from filing_gen.render.cache import Cache

from . import lists
from .movement import Movement, movements
from .programs import Counted, Program, group_into_programs

if TYPE_CHECKING:
    from pandas import DataFrame

WORKBOOK, PDF = "summary.xlsx", "summary.pdf"


@dataclass(frozen=True)
class Summary:
    """The results of many filings. `outcomes` has every revision that was tried, and only the latest are counted.

    `earlier` is the summary of the review that the movement is measured from.
    """

    outcomes: tuple[BuildResult, ...]
    doubts: tuple[str, ...] = ()
    earlier: "Summary | None" = None

    @property
    def failures(self) -> tuple[BuildResult, ...]:
        """The filings that have no result, each with its `problem`."""
        return tuple(outcome for outcome in self.outcomes if outcome.report is None)

    @property
    def programs(self) -> Sequence[Program]:
        """The filings that are counted, by line or program."""
        return self._grouped[0]

    @property
    def remarks(self) -> list[str]:
        """What the summary passes over, a sentence each."""
        remarks = [*self.doubts, *self._grouped[1]]
        if self.earlier:
            failed = (failure.source.as_posix() for failure in self.earlier.failures)
            remarks += [
                f"The earlier review's {folder} could not be calculated, so has no movement." for folder in failed
            ]
            if not self._movements:
                remarks.append("The earlier review has no filing of the same program, so no movement is shown.")
        return remarks

    def dataframe(self, *, totals: bool = True, exact: bool = False) -> "DataFrame":
        """A row for each state and coverage. `totals` adds those of "All coverages" and "All states"."""
        return _as_frame(lists.coverages_list(self.programs, totals=totals), exact=exact)

    def movement(self, *, exact: bool = False) -> "DataFrame":
        """A row for each state and coverage and for their totals, in the earlier review and in this one."""
        if self.earlier is None:
            raise FilingError("There is no earlier review to measure from: give one as since.", code="invalid-option")
        return _as_frame(lists.movement_list(self._movements), exact=exact)

    def write(
        self, folder: str | Path, *, pdf: bool = True, cache: Cache | None = None, executor: Executor | None = None
    ) -> tuple[Path, ...]:
        """Write summary.xlsx and summary.pdf. If there is to be no PDF, an earlier one goes, as it may not agree."""
        files = {WORKBOOK: self._workbook()}
        if pdf and self.programs:
            files[PDF] = self._pdf(cache, executor)
        return write_outputs(Path(folder), files, remove=[] if PDF in files else [PDF])

    @cached_property
    def _grouped(self) -> tuple[list[Program], list[str]]:
        reports = [(outcome.source, outcome.report) for outcome in self.outcomes if outcome.is_latest]
        counted = [Counted(folder, own.results, own.findings) for folder, own in reports if own and own.results]
        return group_into_programs(sorted(counted, key=lambda filing: filing.results.state_name))

    @cached_property
    def _movements(self) -> list[Movement]:
        return list(movements(self.earlier.programs, self.programs)) if self.earlier else []

    def _workbook(self) -> bytes:
        from filing_gen.render.workbook.listing import write_listing

        from .live_totals import total_formulas

        # Users' scripts read the first three by their place, so any new sheet goes after them.
        sheets = [lists.filings_list(self.outcomes), lists.headlines_list(self.outcomes)]
        states, coverages = lists.states_list(self.programs), lists.coverages_list(self.programs)
        totals = lists.totals_list(self.programs)
        sheets += [lists.messages_list(self.outcomes), states, coverages, totals]
        if self._movements:
            sheets.append(lists.movement_list(self._movements))
        sheets.append(lists.confirmations_list(self.outcomes))
        if self.remarks:
            sheets.append(lists.notes_list(self.remarks))
        return write_listing(sheets, {totals.title: total_formulas(totals, states, coverages)})

    def _pdf(self, cache: Cache | None, executor: Executor | None) -> bytes:
        from filing_gen.render.pdf import PdfJob, Press
        from filing_gen.render.prose.environment import Templates

        from .pages import summary_outline

        failed = {failure.source.as_posix(): failure.state for failure in self.failures if failure.is_latest}
        outline = summary_outline(self.programs, self._movements, failed, self.remarks)
        return PdfJob(outline, Press(Templates(), cache, executor), contents=False).finish()


def summarize(
    paths: Paths,
    overrides: Mapping[str, object] | None = None,
    *,
    states: Collection[str] = (),
    since: str | Path | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Calculate the latest revision of each filing at or below the paths, and summarize them. Nothing is written.

    `states` keeps only those states. `since` is the folder of an earlier review, from which the movement is measured.
    """
    summary = _calculated(latest_revisions(paths, states), overrides, progress)
    return replace(summary, earlier=earlier_summary(since, states, progress)) if since else summary


def earlier_summary(folder: str | Path, states: Collection[str], progress: Progress | None = None) -> Summary:
    """The summary of an earlier review, which need not have every one of the `states`."""
    asked = state_codes(states)
    return _calculated([own for own in latest_revisions(folder) if not asked or own.state in asked], None, progress)


def summary_of(filings: Sequence[StateFiling], outcomes: Sequence[BuildResult]) -> Summary:
    """The summary of what came of these filings, some of which may amend others."""
    latest, states = latest_of(filings), {filing.folder: filing.state for filing in filings}
    counted = {filing.folder for filing in latest}
    marked = (replace(own, state=states[own.source], is_latest=own.source in counted) for own in outcomes)
    return Summary(tuple(marked), tuple(doubts_of([*filings, *latest])))


def outcomes_of(
    filings: Sequence[StateFiling], reports: Mapping[str, Report], failures: Mapping[str, FilingError]
) -> list[BuildResult]:
    """What came of each filing, given the reports and the failures by folder."""
    names = [(filing.folder, filing.folder.as_posix()) for filing in filings]
    return [BuildResult(folder, reports.get(name), problem=str(failures.get(name, ""))) for folder, name in names]


def _calculated(
    filings: Sequence[StateFiling], overrides: Mapping[str, object] | None, progress: Progress | None
) -> Summary:
    folders = {filing.folder.as_posix(): filing.folder for filing in filings}
    reports = for_each(folders, lambda folder: report_of(calculate(load(folder, overrides))), progress)
    return summary_of(filings, outcomes_of(filings, reports, reports.failures))


def _as_frame(table: Table, *, exact: bool) -> "DataFrame":
    from filing_gen.render.frames import data_frame

    return data_frame("", Page("summary", table.title, [table]), table, exact=exact)
