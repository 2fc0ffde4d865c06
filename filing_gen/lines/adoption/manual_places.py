"""The places in an insurer's own manual that hold what an adoption files: loss costs, rates, multipliers, constants.

A place is known only by its name: a usual one, or the one that the settings give. Equal values prove nothing.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from filing_gen.figures import Figure, slug
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs import InputError
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.values.codes import Codes, plain_code
from filing_gen.rating.keys import KeyKind
from filing_gen.rating.manual import Action, Manual, Step
from filing_gen.rating.tables import RatingTable, TableRow
from filing_gen.steps.book import COMPANY
from filing_gen.steps.rating.coverages import counterparts, rated_by
from filing_gen.steps.rating.places import Place
from filing_gen.steps.rating.starts import factor_tables, starting_steps
from filing_gen.steps.settings import IN_SETTINGS

from .rates import RateParts
from .terms import RateSegment

MULTIPLIER_NAMES = ("loss_cost_multiplier", "loss_cost_multipliers", "lcm")
# Beside one of those, a step that is just called Multiplier is some other multiplier.
SHORT_MULTIPLIER_NAMES = ("multiplier", "multipliers")
CONSTANT_NAMES = ("expense_constant", "expense_constants")
RATE_NAMES = ("rates",)


@dataclass(frozen=True)
class Holding:
    """A place of the proposed manual: the `segments` that it rates, any loss cost's `key`, and what it `was`."""

    segments: Sequence[RateSegment]
    key: Key
    was: Figure | None


@dataclass(frozen=True)
class PlaceFinder:
    """The finder of those places. `coverage_of` gives each of the manual's coverages its loss costs' coverage."""

    parts: RateParts
    current: Manual
    proposed: Manual
    coverage_of: Mapping[str, str]

    def of_segments(self, action: Action, names: Sequence[str]) -> dict[Place, Holding]:
        """The places of a number for each company and coverage: a table so named, or a step that takes the `action`."""
        found: dict[Place, Holding] = {}
        for step in self.proposed.all_steps:
            tables = [table for table in self.proposed.tables_for([step]) if table.name in names]
            if not tables and step.action == action and slug(step.name) in names:
                found |= self._number_of(step)
                tables = self._only_table(step)
            for table in tables:
                if {heading_key(key) for key in table.columns} <= {heading_key(COMPANY)}:
                    found |= self._holdings(table)
        return found

    def of_keys(self, names: Sequence[str]) -> dict[Place, Holding]:
        """The places of a number for each loss cost, in a table so named that premium starts from."""
        tables = [table for table in self.proposed.tables_for(starting_steps(self.proposed)) if table.name in names]
        keys = set(self._keys.values())
        return {place: own for table in tables for place, own in self._holdings(table).items() if own.key in keys}

    def _only_table(self, step: Step) -> list[RatingTable]:
        """The table that a step's name stands for. Of several, it does not say which."""
        tables = factor_tables(self.proposed, step)
        return tables if len(tables) == 1 else []

    def _number_of(self, step: Step) -> dict[Place, Holding]:
        segments = self._segments(list(self.parts.companies), step.only or self.proposed.rated_coverages)
        if not (segments and isinstance(step.value, Figure)):
            return {}
        same = (own.value for own in self.current.all_steps if (own.name, own.only) == (step.name, step.only))
        was = next((value for value in same if isinstance(value, Figure)), None)
        return {Place("", self.proposed.all_steps.index(step)): Holding(segments, (), was)}

    def _holdings(self, table: RatingTable) -> dict[Place, Holding]:
        was, found = counterparts(self.proposed, table, self.current), {}
        for place, coverages in rated_by(self.proposed, table).items():
            cells = {heading_key(h): key.text for h, key in zip(table.keys, table.rows[place.row].keys, strict=True)}
            cells.pop(heading_key(COMPANY), "")
            if segments := self._segments(self._companies(table, place.row), coverages):
                cells[heading_key(COVERAGE)] = segments[0].coverage
                columns = [heading_key(column) for column in self.parts.costs.columns]
                is_keyed_alike = cells.keys() <= {*columns, heading_key(COVERAGE)}
                key = self._keys.get(tuple(plain_code(cells.get(column, "")) for column in columns), ("",))
                found[place] = Holding(segments, key if is_keyed_alike else ("",), was.get(place))
        return found

    @cached_property
    def _keys(self) -> dict[Key, Key]:
        """The loss costs' keys, by how a spreadsheet would leave them."""
        return {tuple(map(plain_code, key)): key for key in self.parts.costs.entries}

    def _companies(self, table: RatingTable, row: int) -> list[str]:
        """The companies that a row rates. All other has those that no row like it names."""
        companies, headings = self.parts.companies, [heading_key(key) for key in table.keys]
        if heading_key(COMPANY) not in headings or list(companies) == [""]:
            return list(companies)
        at, own = headings.index(heading_key(COMPANY)), table.rows[row]
        codes = Codes(companies, {name: key for key, name in companies.items()})
        if own.keys[at].text and own.keys[at].kind not in (KeyKind.ALL_OTHER, KeyKind.ANY):
            return codes.matching(own.keys[at].text)
        alike = (other for other in table.rows if _apart_from(other, at) == _apart_from(own, at))
        named = {company for other in alike for company in codes.matching(other.keys[at].text)}
        return [company for company in companies if company not in named]

    def _segments(self, companies: Sequence[str], coverages: Sequence[str]) -> list[RateSegment]:
        adopted = dict.fromkeys(self.coverage_of[name] for name in coverages if name in self.coverage_of)
        return [RateSegment(company, coverage) for company in companies for coverage in adopted]


def _apart_from(row: TableRow, at: int) -> tuple[object, ...]:
    return (*row.keys[:at], *row.keys[at + 1 :])


def one_value(what: str, values: Sequence[Figure]) -> Figure:
    """The value for a place, which must be the same for every company and coverage that the place rates."""
    if other := next((value for value in values if value.value != values[0].value), None):
        raise InputError(
            f"the proposed manual has one place for {what}, which is both {values[0]} and {other}. Make it a table "
            "with a column for each coverage, and a key Company if the companies differ",
            code="conflicting-settings",
            source=IN_SETTINGS,
            key="rating",
        )
    return values[0]
