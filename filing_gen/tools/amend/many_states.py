"""The same amendment of each state in a folder."""

import os
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from filing_gen.building.each_state import Progress, doubts_of, for_each, refuse_if_all_failed
from filing_gen.building.new_folder import new_folder
from filing_gen.building.output import write_through
from filing_gen.building.report import BuildResult, Report, report_of
from filing_gen.building.summary import Summary
from filing_gen.figures import Source
from filing_gen.inputs import InputError
from filing_gen.inputs.files.yaml_text import yaml_scalar
from filing_gen.inputs.many_states import (
    AMENDED_STATES_FILE,
    StateFiling,
    amended_folders,
    by_place,
    is_filing,
    latest_revisions,
)

from . import amend
from .writing import relative_path

_NOTE = "# Amendments of a folder of states. A state that has none here stands as it is in that folder.\nformat: 1\n"


def amend_all(
    folder: str | Path,
    to: str | Path,
    *,
    states: Collection[str] = (),
    progress: Progress | None = None,
    **options: Any,
) -> Summary:
    """Amend the latest revision of each state as `amend` would with these `options`, and summarize the amendments.

    Each is written below `to`, which then stands for the whole folder as amended. It may hold other states' amendments
    of the same folder already. One state's amendment that is to be kept within the folder is written as `to` itself.
    """
    source, target = Path(folder), Path(to)
    filings = latest_revisions(source, states)
    # Each state goes through the years, so they must outlast the first.
    options["leave_out"] = list(options.get("leave_out", ()))
    if is_one_folder(source, target, len(filings)):
        report = report_of(amend(filings[0].folder, target, **options))
        return Summary((BuildResult(target, report, state=filings[0].state),), tuple(doubts_of(filings)))
    placed = by_place(source, filings)
    if os.path.lexists(target):
        _refuse_other_folder(source, target)
        outcomes = _amend_each(placed, target, target, options, progress)
    else:
        with new_folder(target) as trial:
            note = f"{_NOTE}amends: {yaml_scalar(relative_path(source.resolve(), trial))}\n"
            write_through(trial / AMENDED_STATES_FILE, note.encode())
            outcomes = _amend_each(placed, trial, target, options, progress)
    return Summary(outcomes, tuple(doubts_of(filings)))


def is_one_folder(source: Path, target: Path, count: int) -> bool:
    """Whether the amendment of `count` filings in `source` is one filing's folder, and not a folder of amendments."""
    is_within = target.resolve().is_relative_to(source.resolve()) and not (target / AMENDED_STATES_FILE).exists()
    return is_filing(source) or (count == 1 and is_within)


def _amend_each(
    filings: Mapping[str, StateFiling],
    folder: Path,
    target: Path,
    options: Mapping[str, Any],
    progress: Progress | None,
) -> tuple[BuildResult, ...]:
    """Write the amendments below `folder`, which is or will become `target`."""

    def amend_one(place: str) -> Report:
        return report_of(amend(filings[place].folder, folder / place, **options))

    reports = for_each({place: place for place in filings}, amend_one, progress)
    refuse_if_all_failed(reports)
    return tuple(
        BuildResult(target / place, reports[place], state=filing.state)
        if place in reports
        else BuildResult(filing.folder, problem=str(reports.failures[place]), state=filing.state)
        for place, filing in filings.items()
    )


def _refuse_other_folder(source: Path, target: Path) -> None:
    amended = [folder.resolve() for folder in amended_folders(target)]
    if amended[-1:] != [source.resolve()]:
        raise InputError(
            f"{target} already exists, and is not a folder of amendments to {source}. Give a new folder.",
            code="folder-exists",
            about=Source(str(target)),
        )
