"""The same amendment of each state in a folder."""

import os
from collections.abc import Callable, Collection, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from filing_gen.building.each_state import Progress, doubts_of, for_each, refuse_if_all_failed
from filing_gen.building.new_folder import new_folder
from filing_gen.building.output import write_through
from filing_gen.building.report import BuildResult, Report, report_of
from filing_gen.building.summary import Summary
from filing_gen.calculation import calculate, load
from filing_gen.figures import Source
from filing_gen.inputs import Filing, FilingSettings, InputError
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
from .requests import leave_out_settings
from .terms import asked_pins
from .writing import relative_path

_ABOUT_THE_REQUEST = ("requested_by", "reason", "date", "objection", "answer", "move_trend_date")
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
    if is_one_folder(source, target, len(filings)):
        report = report_of(amend(filings[0].folder, target, **options))
        return Summary((BuildResult(target, report, state=filings[0].state),), tuple(doubts_of(filings)))
    placed = by_place(source, filings)
    requests, remarks = _requests_by_state(placed, options)
    if os.path.lexists(target):
        _refuse_other_folder(source, target)
        outcomes = _amend_each(placed, target, target, requests, progress)
    else:
        with new_folder(target) as trial:
            note = f"{_NOTE}amends: {yaml_scalar(relative_path(source.resolve(), trial))}\n"
            write_through(trial / AMENDED_STATES_FILE, note.encode())
            outcomes = _amend_each(placed, trial, target, requests, progress)
    return Summary(outcomes, (*doubts_of(filings), *remarks))


def is_one_folder(source: Path, target: Path, count: int) -> bool:
    """Whether the amendment of `count` filings in `source` is one filing's folder, and not a folder of amendments."""
    is_within = target.resolve().is_relative_to(source.resolve()) and not (target / AMENDED_STATES_FILE).exists()
    return is_filing(source) or (count == 1 and is_within)


def _requests_by_state(
    filings: Mapping[str, StateFiling], options: Mapping[str, Any]
) -> tuple[dict[str, dict[str, Any]], list[str]]:
    """The options for each filing, without what they ask of a coverage that it lacks, and a sentence on each such.

    A filing of which nothing else is asked is left out. A coverage that no state has is kept, and so is refused.
    """
    years, pins = list(options.get("leave_out", ())), dict(options.get("pins") or {})
    requests = {place: {**options, "leave_out": list(years), "pins": dict(pins)} for place in filings}
    remarks = []
    for year in years:
        for place in _lacking(filings, partial(leave_out_settings, years=[year])):
            requests[place]["leave_out"].remove(year)
            remarks.append(f"{place} does not file the coverage of '{year}', so no such year is left out there.")
        having = {place: filing for place, filing in filings.items() if year in requests[place]["leave_out"]}
        for place in _lacking(having, partial(_try_leaving_out, year=year), "unknown-year"):
            requests[place]["leave_out"].remove(year)
            remarks.append(f"{place} has no experience for '{year}', so no such year is left out there.")
    for name, rate in pins.items():
        for place in _lacking(filings, partial(asked_pins, asked={name: rate})):
            del requests[place]["pins"][name]
            remarks.append(f"{place} does not file the coverage {name}, so no change is pinned for it there.")
    if remarks:
        requests = {place: request for place, request in requests.items() if _asks_for_a_change(request)}
    return requests, remarks


def _try_leaving_out(filing: Filing[FilingSettings], year: int | str) -> None:
    calculate(load(filing.folder, leave_out_settings(filing, [year])))


def _lacking(
    filings: Mapping[str, StateFiling], ask: Callable[[Filing[FilingSettings]], object], code: str = "unknown-coverage"
) -> list[str]:
    """The filings that lack the coverage or the year that is asked about, unless they all do."""
    failures = for_each(filings, lambda filing: ask(load(filing.folder))).failures
    lacking = [place for place, error in failures.items() if error.findings[0].code == code]
    return lacking if len(failures) < len(filings) else []


def _asks_for_a_change(request: Mapping[str, Any]) -> bool:
    """Whether there is more to it than who asked, why and when. A rate of 0, or making up nothing, is a change."""
    asked = {key: value for key, value in request.items() if key not in _ABOUT_THE_REQUEST}
    return any(value not in (None, "", {}, [], ()) for value in asked.values())


def _amend_each(
    filings: Mapping[str, StateFiling],
    folder: Path,
    target: Path,
    requests: Mapping[str, Mapping[str, Any]],
    progress: Progress | None,
) -> tuple[BuildResult, ...]:
    """Write the amendments below `folder`, which is or will become `target`."""

    def amend_one(place: str) -> Report:
        return report_of(amend(filings[place].folder, folder / place, **requests[place]))

    reports = for_each({place: place for place in requests}, amend_one, progress)
    refuse_if_all_failed(reports)
    return tuple(
        BuildResult(target / place, reports[place], state=filing.state)
        if place in reports
        else BuildResult(filing.folder, problem=str(reports.failures[place]), state=filing.state)
        for place, filing in filings.items()
        if place in requests
    )


def _refuse_other_folder(source: Path, target: Path) -> None:
    amended = [folder.resolve() for folder in amended_folders(target)]
    if amended[-1:] != [source.resolve()]:
        raise InputError(
            f"{target} already exists, and is not a folder of amendments to {source}. Give a new folder.",
            code="folder-exists",
            about=Source(str(target)),
        )
