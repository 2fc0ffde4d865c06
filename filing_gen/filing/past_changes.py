"""The last rate change, and all the changes of the twelve months that end with this one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from filing_gen.amendment.phases import PHASE
from filing_gen.amendment.revision import Coverage, Revision
from filing_gen.figures import CHANGE, DATE, Figure, Finding, Origin, Scope, add_months, date_to_serial, total
from filing_gen.inputs import DataRow, Draft, Filing, FilingSettings, InputError
from filing_gen.inputs.tables.rows.totals import may_mean_total

_DATE, _HISTORY, _REVISIONS = "Effective date", "rate_history", "prior_revisions"
_STAGES = ("Implemented", "Selected", "Filed")


@dataclass(frozen=True)
class _Cells:
    """The cells that give the changes of one day, by coverage key. A change for all coverages has the key ""."""

    rows: Mapping[str, Sequence[DataRow]]
    column: str = "Change"

    @property
    def first(self) -> DataRow:
        return next(iter(self.rows.values()))[0]


def name_past_changes(filing: Filing[FilingSettings], revision: Revision[Any], scope: Scope) -> None:
    """Name last_change.change, last_change.date and twelve_months.change, if the settings or a history give them."""
    settings, figures = filing.settings, scope.ledger.figures
    start = settings.effective_date or settings.trend_date
    year_ago = add_months(start, -12).day
    history = _rate_history(filing, revision.coverages) or _prior_revisions(filing)
    history = {day: cells for day, cells in history.items() if day < start.day}
    if given := _given(filing, start):
        changes, last_day = {day.day: change for day, change in given.items()}, max(given, key=lambda day: day.day)
        for warning in _left_out_warnings(history, changes, since=min(year_ago, last_day.day)):
            scope.warn(warning)
    elif history:
        read = {figure.source: figure for figure in figures.values() if figure.origin is Origin.INPUT}
        changes = {
            day: _overall(scope(f"past_change.{day:%Y_%m_%d}", f"{day:%m/%d/%Y}"), cells, revision.coverages, read)
            for day, cells in history.items()
            if day > year_ago or day == max(history)
        }
        source = history[max(history)].first.source(_DATE)
        last_day = Figure(date_to_serial(max(history)), origin=Origin.INPUT, source=source)
    else:
        return
    scope.put("last_change.change", changes[last_day.day], "last change", CHANGE)
    scope.put("last_change.date", last_day, "date of the last change", DATE)
    whole = figures.get(f"{PHASE}.1.statewide.change", revision.final.statewide_change)
    for change in (change for day, change in changes.items() if day > year_ago):
        whole = (1 + whole) * (1 + change) - 1
    scope.put("twelve_months.change", whole, "changes in twelve months, with this one", CHANGE)


def _given(filing: Filing[FilingSettings], start: Figure) -> dict[Figure, Figure]:
    """The changes among the settings, by their dates."""
    last, earlier = filing.settings.last_change, filing.settings.earlier_changes
    if last is None:
        if earlier:
            raise InputError("expected last_change too", code="missing-setting", source=earlier[0].date.source)
        return {}
    if last.date.day >= start.day:
        text = f"found {last.date}, expected a date before this revision starts, on {start}"
        raise InputError(text, code="impossible-date", source=last.date.source, key="last_change.date")
    days = [own.date.day for own in earlier]
    for own in earlier:
        if own.date.day >= last.date.day or days.count(own.date.day) > 1:
            text = f"found {own.date}, expected a date of its own before that of the last change, {last.date}"
            raise InputError(text, code="impossible-date", source=own.date.source, key="earlier_changes")
    return {own.date: own.change for own in (*earlier, last)}


def _left_out_warnings(history: Mapping[date, _Cells], given: Mapping[date, Figure], since: date) -> Iterator[Finding]:
    for day, cells in history.items():
        if day > since and day not in given:
            text = f"the change of {day:%m/%d/%Y} is not among last_change and earlier_changes, which are used instead."
            yield Finding.warning(text, code="past-change-left-out", source=cells.first.source(_DATE), values=[day])


def _rate_history(filing: Filing[FilingSettings], coverages: Sequence[Coverage]) -> dict[date, _Cells]:
    """The days on which rates changed, if every coverage has a history."""
    tables, days = filing.tables_read, dict[date, dict[str, list[DataRow]]]()
    own = {coverage.key: tables.get(f"{coverage.key}_{_HISTORY}") or tables.get(_HISTORY) for coverage in coverages}
    if all(table is tables.get(_HISTORY) for table in own.values()):
        own = {"": tables.get(_HISTORY)}
    for key, table in own.items():
        if not (table and table.has(_DATE) and table.has("Change")):
            return {}
        for row in table.rows:
            if row.has("Change") and row.rate("Change").value:
                days.setdefault(row.date(_DATE), {}).setdefault(key, []).append(row)
    return {day: _Cells(rows) for day, rows in sorted(days.items())}


def _prior_revisions(filing: Filing[FilingSettings]) -> dict[date, _Cells]:
    """A bureau's revisions, from the latest back to any that has no date or no one row for all coverages."""
    table, filings, found = filing.tables_read.get(_REVISIONS), dict[str, list[DataRow]](), {}
    for row in table.rows if table else ():
        filings.setdefault(row.text("Filing"), []).append(row)
    for rows in filings.values():
        overall = [row for row in rows if may_mean_total(row.text("Coverage"))]
        stages = [stage for row in overall for stage in _STAGES if row.has(stage)]
        if len(overall) != 1 or not (stages and overall[0].has(_DATE)):
            break
        found[overall[0].date(_DATE)] = _Cells({"": overall}, stages[0])
    return found


def _overall(scope: Scope, cells: _Cells, coverages: Sequence[Coverage], read: Mapping[Any, Figure]) -> Figure:
    """One day's change for all coverages. Their premium is at current rates, and so is taken back by the change."""
    changes: dict[str, Figure] = {}
    for key, rows in cells.rows.items():
        for number, row in enumerate(rows, 1):
            given = row.rate(cells.column)
            change = read.get(given.source) or scope.put(f"{key or 'all'}.{number}", given, "change", CHANGE)
            changes[key] = (1 + changes[key]) * (1 + change) - 1 if key in changes else change
    if "" in changes or len(coverages) == 1:
        return next(iter(changes.values()))
    before = total(own.weight / (1 + changes[own.key]) if own.key in changes else own.weight for own in coverages)
    return total(own.weight for own in coverages) / before - 1


def record_this_change(draft: Draft, figures: Mapping[str, Figure]) -> None:
    """Make this filing's change next year's last one, unless a history in the draft now has it."""
    settings = draft.filing.settings
    start = settings.effective_date or settings.trend_date
    histories = [table for name, table in draft.tables.items() if name.endswith((_HISTORY, _REVISIONS))]
    if not settings.last_change and any(str(start.day) in row for table in histories for row in table.rows):
        return
    change = figures.get(f"{PHASE}.1.statewide.change", figures["statewide.change"])
    draft.set("last_change", {"change": f"{change.round(CHANGE.decimals).value:.1%}", "date": start})
    # Next year's filing may start less than twelve months after this one.
    earlier = [*settings.earlier_changes, settings.last_change] if settings.last_change else []
    recent = [own for own in earlier if own.date.day > add_months(start, -12).day]
    listed: list[Any] = [{"change": own.change, "date": own.date} for own in recent]
    draft.set("earlier_changes", listed or None)
