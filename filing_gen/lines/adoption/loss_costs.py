"""The loss costs that are adopted, as figures: from another filing, or from the table that a bureau sends."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from filing_gen.figures import CHANGE, COUNT, DOLLARS, Figure, Format, Origin, Scope, Source
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs import DataTable, InputError
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.other_filings import adopted_folder, amendments_beside
from filing_gen.inputs.values.codes import code_ids
from filing_gen.steps.book import BOOK, key_ids, key_words
from filing_gen.steps.book.keys import KeyFinder, UnknownKeyError

from .adopted import Adopted, read_adopted
from .loss_cost_tables import AdvisoryCost, GivenCosts, from_one_table, from_two_tables
from .settings import AdoptionFiling
from .table_specs import CURRENT_LIST, LOSS_COSTS, REVISED_LIST, WITHDRAWN_CLASSES
from .withdrawn import read_successors

if TYPE_CHECKING:
    from filing_gen.rating.manual import Manual

_ESTIMATED = "The adopted filing works it back from published results. It may differ from the loss cost in force."
_MOST_PLACES = 6


@dataclass(frozen=True)
class CircularChange:
    """One of the adopted filing's own changes, with its aggregate loss cost."""

    coverage: str
    aggregate: Figure
    change: Figure


@dataclass(frozen=True)
class AdvisoryCosts:
    """The loss costs, by key. `places` are each coverage's decimal places. A lone coverage may have no name.

    `successors` are by withdrawn key, and `former_codes` by each code whose suffix has changed.
    """

    columns: Key
    entries: Mapping[Key, AdvisoryCost]
    places: Mapping[str, int]
    adopted: Adopted | None = None
    changes: Mapping[str, CircularChange] = field(default_factory=dict)
    statewide_change: Figure | None = None
    successors: Mapping[Key, Key] = field(default_factory=dict)
    former_codes: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def rated(self) -> dict[Key, tuple[Figure, Figure]]:
        """The loss costs that have both a current and a revised value, which for a withdrawn key is its successor's."""
        pairs = {
            key: (cost.current, self.entries[self.successors.get(key, key)].revised)
            for key, cost in self.entries.items()
        }
        return {
            key: (was, now) for key, (was, now) in pairs.items() if isinstance(was, Figure) and isinstance(now, Figure)
        }

    @cached_property
    def new(self) -> list[Key]:
        """The keys that only the revised loss costs have."""
        return [key for key, cost in self.entries.items() if cost.is_new]

    @cached_property
    def withdrawn(self) -> list[Key]:
        """The keys that only the current loss costs have."""
        return [key for key, cost in self.entries.items() if cost.is_withdrawn]

    @property
    def nouns(self) -> tuple[str, str]:
        """What one key and several are called."""
        return ("class", "classes") if set(self.columns) - {COVERAGE} == {"Class"} else ("rating cell", "rating cells")

    def successor_code(self, key: Key) -> str:
        """The code that takes the place of a withdrawn key's."""
        return next(new for old, new in zip(key, self.successors[key], strict=True) if new != old)

    @cached_property
    def unrated(self) -> dict[Key, str]:
        """Why a book's row cannot be re-rated at a key that is new or withdrawn."""
        gone = f"It is withdrawn: say where it moves to in the table {WITHDRAWN_CLASSES.names}"
        new = "It is new, and has no current rate: give the code at which the policy is now written"
        was_rated = [key for key in self.withdrawn if isinstance(self.entries[key].current, Figure)]
        return {key: gone for key in was_rated if key not in self.successors} | dict.fromkeys(self.new, new)

    @cached_property
    def coverage_ids(self) -> dict[str, str]:
        """Each coverage's part of the id of a multiplier that is its own."""
        return code_ids(self.places)

    @cached_property
    def levels(self) -> dict[str, list[str]]:
        """The values of each key column."""
        return {c: list(dict.fromkeys(key[at] for key in self.entries)) for at, c in enumerate(self.columns)}

    @property
    def aliases(self) -> Mapping[str, str]:
        """Other ways to write a key's value."""
        return self.adopted.listing.aliases if self.adopted else self.former_codes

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


def read_loss_costs(filing: AdoptionFiling, scope: Scope, manuals: "Sequence[Manual]" = ()) -> AdvisoryCosts:
    """The loss costs that the filing adopts. The ids are loss_cost.<key>.current and loss_cost.<key>.revised.

    If it names none, they are those of its rating `manuals`, which are read here unless they are given.
    """
    folder, table = adopted_folder(filing.layers, filing.written), filing.optional_table(LOSS_COSTS.names)
    current, revised = (_list(filing, name) for name in (CURRENT_LIST, REVISED_LIST))
    if folder and (other := table or current or revised):
        raise other.error(
            "the loss costs also come from the setting adopts. Keep only the one that you mean",
            code="conflicting-settings",
        )
    if table and (other := current or revised):
        raise other.error(
            f"the loss costs are also in {table.file}. Keep only the one that you mean", code="conflicting-settings"
        )
    if folder:
        return _from_filing(filing, scope, folder)
    book = filing.optional_table(BOOK.names)
    if table:
        return _from_tables(filing, scope, from_one_table(table, book), table.source)
    if current or revised:
        current, revised = filing.table(CURRENT_LIST), filing.table(REVISED_LIST)
        return _from_tables(filing, scope, from_two_tables(current, revised, book), revised.source)
    if filing.settings.rating:
        from filing_gen.rating.in_filing import read_manuals

        from .manual_costs import costs_in_manuals

        if given := costs_in_manuals(*(manuals or read_manuals(filing, Scope()))):
            return _from_tables(filing, scope, given, Source(key="rating"))
    raise InputError(
        f"{filing.files.missing(LOSS_COSTS.names)}, or a filing's folder under adopts, or the files under bureau_files",
        code="missing-table",
        about=Source(key="adopts"),
    )


def _list(filing: AdoptionFiling, name: str) -> DataTable | None:
    """One of the two lists, which must be there if the settings name its file."""
    return filing.table(name) if filing.files.specs[name].as_sent else filing.optional_table(name)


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


def _from_tables(filing: AdoptionFiling, scope: Scope, given: GivenCosts, source: Source) -> AdvisoryCosts:
    columns = given.columns
    for warning in given.warnings:
        scope.warn(warning)
    numbers = [
        (_coverage(columns, key), cell.value)
        for key, cost in given.entries.items()
        for cell in (cost.current, cost.revised)
        if isinstance(cell, Figure)
    ]
    # A coverage that has no numbers has no places.
    places = {_coverage(columns, key): 0 for key in given.entries} | _places(numbers)
    entries = {}
    for key, name in key_ids(given.entries).items():
        at = scope(f"loss_cost.{name}", key_words(columns, key))
        entries[key] = _named(at, given.entries[key], Format(places[_coverage(columns, key)]))
    moves = filing.optional_table(WITHDRAWN_CLASSES.names)
    successors = read_successors(moves, columns, entries) if moves else {}
    costs = AdvisoryCosts(columns, entries, places, successors=successors, former_codes=given.aliases)
    if not any(current.value for current, _ in costs.rated.values()):
        text = "expected at least one row with a current loss cost above zero and a revised one"
        raise InputError(text, code="no-loss-costs", source=source)
    return costs


def _named(scope: Scope, cost: AdvisoryCost, format: Format) -> AdvisoryCost:
    current, revised = cost.current, cost.revised
    if isinstance(current, Figure):
        current = scope.put("current", current, "current loss cost", format)
    if isinstance(revised, Figure):
        revised = scope.put("revised", revised, "revised loss cost", format)
    exposure = scope.put("exposure", cost.exposure, "exposure", COUNT) if cost.exposure else None
    return replace(cost, current=current, revised=revised, exposure=exposure)
