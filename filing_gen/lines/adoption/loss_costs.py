"""The loss costs that are adopted, as figures: from another filing, or from the table that a bureau sends."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from filing_gen.figures import CHANGE, COUNT, DOLLARS, Figure, Format, Origin, Scope, Source
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs import DataRow, DataTable, InputError
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.other_filings import adopted_folder, amendments_beside
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.values.codes import spelling_of
from filing_gen.steps.book import key_ids, key_words
from filing_gen.steps.book.keys import KeyFinder, UnknownKeyError

from .adopted import Adopted, read_adopted
from .settings import AdoptionFiling
from .table_specs import CURRENT, EXPOSURE, LOSS_COSTS, NO_LOSS_COST, REVISED

_DESCRIPTION = re.compile(r"(description|name|notes?)$")
_ESTIMATED = "The adopted filing works it back from published results. It may differ from the loss cost in force."
_MOST_PLACES = 6


@dataclass(frozen=True)
class AdvisoryCost:
    """One loss cost. Text stands where there is none, as for a new class or one that is referred to the company."""

    current: Figure | str
    revised: Figure | str
    exposure: Figure | None = None
    description: str = ""


@dataclass(frozen=True)
class CircularChange:
    """One of the adopted filing's own changes, with its aggregate loss cost."""

    coverage: str
    aggregate: Figure
    change: Figure


@dataclass(frozen=True)
class AdvisoryCosts:
    """The loss costs, by key. `places` are each coverage's decimal places. A lone coverage may have no name."""

    columns: Key
    entries: Mapping[Key, AdvisoryCost]
    places: Mapping[str, int]
    adopted: Adopted | None = None
    changes: Mapping[str, CircularChange] = field(default_factory=dict)
    statewide_change: Figure | None = None

    @cached_property
    def rated(self) -> dict[Key, tuple[Figure, Figure]]:
        """The loss costs that have both a current and a revised value."""
        return {
            key: (cost.current, cost.revised)
            for key, cost in self.entries.items()
            if isinstance(cost.current, Figure) and isinstance(cost.revised, Figure)
        }

    @cached_property
    def levels(self) -> dict[str, list[str]]:
        """The values of each key column."""
        return {c: list(dict.fromkeys(key[at] for key in self.entries)) for at, c in enumerate(self.columns)}

    @property
    def aliases(self) -> Mapping[str, str]:
        """Other ways to write a key's value."""
        return self.adopted.listing.aliases if self.adopted else {}

    def coverage_of(self, key: Key) -> str:
        """The coverage that a loss cost is for."""
        return _coverage(self.columns, key)

    def coverage_named(self, name: str, where: Source) -> str:
        """The coverage that a setting or a cell means. `where` is its source."""
        if COVERAGE not in self.columns:
            raise InputError(
                f"found {quoted(name)}, but the loss costs have no Coverage column", code="missing-column", source=where
            )
        try:
            return KeyFinder({COVERAGE: list(self.places)}, None, self.aliases, "loss cost").find({COVERAGE: name})[0]
        except UnknownKeyError as error:
            raise InputError(f"{error.problem}", code="unknown-coverage", source=where) from None


def read_loss_costs(filing: AdoptionFiling, scope: Scope) -> AdvisoryCosts:
    """The loss costs that the filing adopts. The ids are loss_cost.<key>.current and loss_cost.<key>.revised."""
    folder, table = adopted_folder(filing.layers, filing.written), filing.optional_table(LOSS_COSTS.names)
    if folder and table:
        raise table.error(
            "the loss costs also come from the setting adopts. Keep only the one that you mean",
            code="conflicting-settings",
        )
    if folder:
        return _from_filing(filing, scope, folder)
    if table is None:
        raise InputError(
            f"{filing.files.missing(LOSS_COSTS.names)}, or a filing's folder under adopts",
            code="missing-table",
            about=Source(key="adopts"),
        )
    return _from_table(scope, table)


def _coverage(columns: Key, key: Key) -> str:
    return key[columns.index(COVERAGE)] if COVERAGE in columns else ""


def _places(values: Iterable[tuple[str, Decimal]]) -> dict[str, int]:
    """The decimal places of each coverage's values. Cents keep two places, though each may end in zero."""
    places: dict[str, int] = {}
    for coverage, value in values:
        own = min(max(0, -int(value.normalize().as_tuple().exponent)), _MOST_PLACES)
        places[coverage] = max(places.get(coverage, 0), max(own, 2) if own else 0)
    return places


def _from_filing(filing: AdoptionFiling, scope: Scope, folder: Path) -> AdvisoryCosts:
    adopted = read_adopted(folder, filing.settings.step or 1)
    _warn_of_adopted(filing, scope, folder, adopted)
    columns, source = adopted.listing.columns, Source(folder.name)
    places = _places((_coverage(columns, c.key), value) for c in adopted.costs for value in (c.current, c.revised))

    def given(value: Decimal) -> Figure:
        return Figure(value, origin=Origin.INPUT, source=source)

    entries, ids = {}, key_ids(cost.key for cost in adopted.costs)
    for key, current, revised, is_estimated in adopted.costs:
        at, format = scope(f"loss_cost.{ids[key]}", key_words(columns, key)), Format(places[_coverage(columns, key)])
        named = ("current", given(current), "current loss cost", format)
        was = at.reconstructed(*named, basis=_ESTIMATED) if is_estimated else at.put(*named)
        entries[key] = AdvisoryCost(was, at.put("revised", given(revised), "revised loss cost", format))
    at, changes = scope("circular", "Adopted filing"), {}
    for own in adopted.changes:
        aggregate = at(own.key, own.name).put("aggregate", given(own.aggregate), "aggregate loss cost", DOLLARS)
        change = at(own.key, own.name).put("change", given(own.change), "change", CHANGE)
        changes[own.name] = CircularChange(own.coverage, aggregate, change)
    statewide = at.put("change", given(adopted.statewide_change), "statewide change", CHANGE)
    return AdvisoryCosts(columns, entries, places, adopted, changes, statewide)


def _warn_of_adopted(filing: AdoptionFiling, scope: Scope, folder: Path, adopted: Adopted) -> None:
    ours, theirs = filing.settings, adopted.settings
    if theirs.state.upper() != ours.state.upper():
        problem = f"{folder.name} is a filing for {theirs.state_name}, and this one is for {ours.state_name}"
        if ours.status != "draft":
            raise InputError(problem, code="adopts-other-state", key="adopts")
        scope.warn(f"{problem}.", code="adopts-other-state", key="adopts", values=[theirs.state, ours.state])
    for name in amendments_beside(folder):
        scope.warn(
            f"{folder.name} is amended by {name}, beside it. To adopt the amendment, name that folder.",
            code="adopts-amended-filing",
            key="adopts",
            values=[theirs.filing_id, name],
        )
    if theirs.status == "draft" and ours.status != "draft":
        scope.warn(
            f"{folder.name} is still a draft, whose loss costs may not be used.",
            code="adopts-draft",
            key="adopts",
            values=[theirs.filing_id],
        )
    if adopted.steps > 1 and ours.step is None:
        scope.warn(
            f"{folder.name} is phased in over {adopted.steps} steps. The first is adopted: set step.",
            code="adopts-first-step",
            key="adopts",
            values=[theirs.filing_id, adopted.steps],
        )
    if theirs.effective_date and ours.effective_date.day < theirs.effective_date.day:
        scope.warn(
            f"effective_date, {ours.effective_date}, is before that of {folder.name}, {theirs.effective_date}.",
            code="effective-before-circular",
            values=[ours.effective_date, theirs.effective_date],
        )
    if adopted.is_stale:
        scope.warn(
            f"{folder.name} has supplied figures that are stale. Check that filing.",
            code="adopts-stale-filing",
            key="adopts",
            values=[theirs.filing_id, adopted.statewide_change],
        )


def _from_table(scope: Scope, table: DataTable) -> AdvisoryCosts:
    headings, described = _keys_and_descriptions(table)
    columns = tuple(COVERAGE if heading_key(c) == "coverage" else c[:1].upper() + c[1:] for c in headings)
    rows = _rows_by_key(table, headings)
    for key, row in rows.items():
        if COVERAGE in columns and not _coverage(columns, key):
            raise row.error(COVERAGE, "found an empty cell, expected a coverage", code="empty-cell")
    given = {key: (_cell(row, CURRENT), _cell(row, REVISED)) for key, row in rows.items()}
    places = _places_in_table(columns, given)
    entries = {}
    for key, name in key_ids(rows).items():
        at = scope(f"loss_cost.{name}", key_words(columns, key))
        entries[key] = _entry(at, rows[key], given[key], Format(places[_coverage(columns, key)]), described)
    costs = AdvisoryCosts(columns, entries, places)
    if not any(current.value for current, _ in costs.rated.values()):
        raise table.error(
            "expected at least one row with a current loss cost above zero and a revised one", code="no-loss-costs"
        )
    return costs


def _keys_and_descriptions(table: DataTable) -> tuple[list[str], list[str]]:
    """The headings of the key columns, and of those that only describe a row.

    A bureau's table has headings of its own, so they are all that there is to go by. A description is a key too if the
    rows cannot be told apart without it.
    """
    others = [c for c in table.other_columns(*LOSS_COSTS.columns) if "change" not in heading_key(c)]
    if reserved := [column for column in others if heading_key(column) in ("company", "policy", "factor")]:
        raise table.error(
            f"found the column {quoted(reserved[0])}, which belongs in the book and cannot be a key",
            code="reserved-column",
        )
    described = [column for column in others if _DESCRIPTION.search(heading_key(column))]
    headings = [column for column in others if column not in described]
    if len({_plain(row, headings) for row in table.rows}) < len(table.rows):
        return others, []
    return headings, described


def _rows_by_key(table: DataTable, headings: Sequence[str]) -> dict[Key, DataRow]:
    """The rows, no two with the same key. Each value is written one way, so that fire and Fire are one coverage."""
    spellings: dict[tuple[str, str], str] = {}

    def value(row: DataRow, column: str) -> str:
        if not row.has(column):
            return ""
        return spellings.setdefault((column, spelling_of(row.text(column))), row.code(column))

    rows = table.keyed(lambda row: _plain(row, headings)).values()
    return {tuple(value(row, column) for column in headings): row for row in rows}


def _places_in_table(columns: Key, given: Mapping[Key, Sequence[Figure | str]]) -> dict[str, int]:
    """Each coverage's decimal places, which are 0 if it has no numbers."""
    numbers = [
        (_coverage(columns, key), cell.value) for key in given for cell in given[key] if isinstance(cell, Figure)
    ]
    return {_coverage(columns, key): 0 for key in given} | _places(numbers)


def _entry(
    scope: Scope, row: DataRow, given: tuple[Figure | str, Figure | str], format: Format, described: Sequence[str]
) -> AdvisoryCost:
    current, revised = given
    if isinstance(current, Figure):
        current = scope.put("current", current, "current loss cost", format)
    if isinstance(revised, Figure):
        revised = scope.put("revised", revised, "revised loss cost", format)
    exposure = scope.put("exposure", row.number(EXPOSURE), "exposure", COUNT) if row.has(EXPOSURE) else None
    return AdvisoryCost(current, revised, exposure, ", ".join(filter(None, map(row.text, described))))


def _plain(row: DataRow, columns: Sequence[str]) -> Key:
    return tuple(spelling_of(row.text(column)) for column in columns) or ("a row with no key",)


def _cell(row: DataRow, column: str) -> Figure | str:
    if row.says(column, ("(a)", "a")):
        return "(a)"
    return "–" if not row.has(column) or row.says(column, (*NO_LOSS_COST, "n a", "n.a.")) else row.number(column)
