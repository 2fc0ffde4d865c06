"""An insurer's own proposed manual, made ready to take the filing's base rates and relativities."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from filing_gen.figures import FACTOR, Figure, Scope, total
from filing_gen.inputs import Filing, InputError
from filing_gen.rating.manual import Manual
from filing_gen.steps.book import BOOK
from filing_gen.steps.rating.coverages import counterparts, set_apart
from filing_gen.steps.rating.differences import flat_steps, moved_steps, moved_tables
from filing_gen.steps.rating.places import Place, places_of, value_at
from filing_gen.steps.rating.priced_by import warn_of_unmeasured
from filing_gen.steps.rating.starts import is_level, ready_to_scale, starting_places
from filing_gen.steps.settings import IN_SETTINGS

from ..manuals import given_manuals
from ..review import CoverageIndication
from ..settings import CompanySettings
from .feeding import CompanyManuals, CoveragePlaces
from .variable_tables import VariableTable, limited_tables, table_for


def open_manuals(
    filing: Filing[CompanySettings], scope: Scope, reviews: Mapping[str, CoverageIndication]
) -> tuple[CompanyManuals, dict[str, CoverageIndication]]:
    """The manuals, and the reviews as they are priced: with a variable for each table that a filing may move.

    Those are the reviewed variables, with every level of their tables, and any other tables that a limit holds.
    """
    settings, given, has_book = filing.settings, given_manuals(filing, scope), filing.optional_table(BOOK.names)
    reviewed = [coverage for own in given.rated_by.values() for coverage in own]
    groups = [*given.rated_by.values(), [name for name in given.proposed.coverages if name not in reviewed]]
    manual, names = ready_to_scale(given.proposed, groups), {}
    for key, review in reviews.items():
        own = {name: table_for(manual, given.rated_by[key], variable) for name, variable in review.variables.items()}
        if has_book and settings.amendment:
            own |= limited_tables(manual, given.rated_by[key], review, list(own.values()), settings.amendment.limits)
        names[key] = own
        for table in names[key].values():
            manual = set_apart(manual, table, groups)
    places, priced = {}, {}
    for key, review in reviews.items():
        coverages = given.rated_by[key]
        starts = _starts(manual, coverages, review)
        at = (scope(key, review.name) if review.prefix else scope)("base_rate", "base rate")
        tables = {
            name: VariableTable(at, given.current, manual, table, coverages, review.variables.get(name), starts)
            for name, table in names[key].items()
        }
        level = None if has_book else _level(at, given.current, manual, list(starts))
        places[key] = CoveragePlaces(coverages, starts, {name: own.fed for name, own in tables.items()}, level=level)
        priced[key] = replace(review, variables={name: own.variable for name, own in tables.items()})
    unmeasured = [] if has_book else _unmeasured(given.current, given.proposed, manual, places, reviews)
    warn_of_unmeasured(scope, unmeasured)
    return CompanyManuals(given.current, manual, places, is_given=True, unmeasured=unmeasured), priced


def _starts(manual: Manual, coverages: Sequence[str], review: CoverageIndication) -> dict[Place, int]:
    """A coverage's starting values, each with its places: as many as it is written with, and cents, unless set."""
    rates, places = review.settings.rates, starting_places(manual, coverages)
    if not any(value_at(manual, place).value for place in places):
        text = f"{manual.name} starts {review.name} from no value that can be scaled. Begin its steps with 'start'"
        raise InputError(text, code="no-start", source=IN_SETTINGS, key="rating")
    found = {place: max(rates.places, places_of(value_at(manual, place))) for place in places}
    if "places" in rates.model_fields_set:
        found |= {place: rates.places for place in places if not is_level(place.table)}
    return found


def _earlier_starts(current: Manual, proposed: Manual, starts: Sequence[Place]) -> dict[Place, Figure]:
    """The current manual's value in each of these places, where it has one."""
    found: dict[Place, Figure] = {}
    for name in {place.table for place in starts} - {""}:
        found |= counterparts(proposed, proposed.tables[name], current)
    for place in starts:
        if not place.table:
            step = proposed.steps[place.row]
            same = (own.value for own in current.steps if (own.name, own.only) == (step.name, step.only))
            if isinstance(value := next(same, None), Figure):
                found[place] = value
    return {place: found[place] for place in starts if place in found}


def _level(scope: Scope, current: Manual, proposed: Manual, starts: Sequence[Place]) -> Figure | None:
    """The proposed manual's starting values over the current ones, each counted once, if they differ."""
    was = _earlier_starts(current, proposed, starts)
    if all(value.value == value_at(proposed, place).value for place, value in was.items()):
        return None
    level = total(value_at(proposed, place) for place in was) / total(was.values())
    return scope.put("level", level, "starting values as written, over the current ones", FACTOR)


def _unmeasured(
    current: Manual,
    written: Manual,
    proposed: Manual,
    places: Mapping[str, CoveragePlaces],
    reviews: Mapping[str, CoverageIndication],
) -> list[str]:
    """What moves premium, or keeps it from moving, besides the relativities and the level of the starting values."""
    measured = set[Place]()
    for key, own in places.items():
        for name, variable in reviews[key].variables.items():
            measured |= {feed.place for level in variable.current for feed in own.tables[name].feeds[level]}
        was = _earlier_starts(current, proposed, list(own.starts))
        if len({round(value_at(proposed, p).value / now.value, 3) for p, now in was.items() if now.value}) == 1:
            measured |= was.keys()
    tables = [table for table in moved_tables(current, proposed, leaving_out=measured) if table.name in written.tables]
    scaled = {proposed.steps[place.row].name for place in measured if not place.table}
    steps = [name for name in moved_steps(current, written) if name not in scaled]
    added = [name for name in proposed.coverages if not any(name in own.coverages for own in places.values())]
    return [
        *(f"the changes to the table {table.title}" for table in tables),
        *(f"the step {name}" for name in dict.fromkeys([*steps, *flat_steps(written)])),
        *(f"the premium for {name}" for name in added),
    ]
