"""The book of policies under the current and the proposed manual, and the levels that its rows have."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from filing_gen.figures import FACTOR, Figure, Scope, product, sum_product, total
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs import DataTable, Filing, InputError
from filing_gen.steps.book import (
    BOOK,
    COMPANY,
    Paid,
    PolicyBook,
    PremiumPair,
    Premiums,
    Rate,
    RatePlan,
    TrialPremiums,
    key_ids,
    key_words,
    paid_together,
    read_book,
    rerate,
)
from filing_gen.steps.book.premiums import figures_of, from_the_book
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.settings import IN_SETTINGS, missing_setting, refusals_for

from ..review import CoverageIndication
from ..settings import CompanySettings
from .manual import CoverageRates, Relativities, current_manual
from .trial_rates import Levels, TrialRates

if TYPE_CHECKING:
    from filing_gen.rating.manual import Manual
    from filing_gen.rating.tables import RatingTable

    from .feeding import CompanyManuals

# Premiums of a key under a trial, each of which takes about 500 bytes.
_MOST_REMEMBERED = 50_000


@dataclass(frozen=True)
class RatedBook:
    """The `book` of policies under the `manuals`.

    `levels` has the keys under which each coverage's premium is paid, with their level of each variable. They are
    the book's own keys or, under an insurer's own manuals, a coverage of the manual and a row of each of the `tables`.
    """

    book: PolicyBook
    settings: CompanySettings
    reviews: Mapping[str, CoverageIndication]
    manuals: "CompanyManuals"
    levels: Levels
    tables: Sequence["RatingTable"] = ()

    @cached_property
    def keys(self) -> dict[str, list[Key]]:
        return {coverage: list(own) for coverage, own in self.levels.items()}

    @property
    def has_additions(self) -> bool:
        """Whether any step acts on several coverages or rows together, as a minimum premium does."""
        return any(manual.risk or manual.policy for manual in (self.manuals.current, self.manuals.proposed))

    @cached_property
    def keys_by_level(self) -> dict[str, dict[str, dict[str, list[Key]]]]:
        """The keys by coverage, variable and level."""
        found: dict[str, dict[str, dict[str, list[Key]]]] = {coverage: {} for coverage in self.keys}
        for coverage, keys in self.levels.items():
            for key, levels in keys.items():
                for name, level in levels.items():
                    found[coverage].setdefault(name, {}).setdefault(level, []).append(key)
        return found

    def differential(self, coverage: str, key: Key, relativities: Relativities) -> Figure:
        """The product of a row's relativities, unnamed."""
        return product(relativities[name][level] for name, level in self.levels[coverage][key].items())

    def exposure(self, coverage: str, *, is_proposed: bool = False) -> Figure:
        """A coverage's exposures times their factors, unnamed."""
        return total(self.book.exposures[key][is_proposed] for key in self.keys[coverage])

    def extended(self, coverage: str, relativities: Relativities, *, is_proposed: bool = False) -> Figure:
        """The same, each times its relativities."""
        keys = self.keys[coverage]
        differentials = [self.differential(coverage, key, relativities) for key in keys]
        return sum_product(differentials, [self.book.exposures[key][is_proposed] for key in keys])

    def in_force(self, scope: Scope) -> Premiums:
        """The premium of every policy at the current rates."""
        if self.manuals.is_given:
            return rerate(scope, self.book, RatePlan(self.manuals.current, self.manuals.proposed))
        rates = {key: current_manual(review) for key, review in self.reviews.items()}
        return self.rerate(scope, self.manuals.at(rates), rates)

    def rerate(self, scope: Scope, manual: "Manual", proposed: Mapping[str, CoverageRates]) -> Premiums:
        """The premium of every policy, now and under a `manual` that has the `proposed` rates of each coverage."""
        if self.manuals.is_given:
            return rerate(scope, self.book, RatePlan(self.manuals.current, manual))
        has_variables = any(review.variables for review in self.reviews.values())
        causes = ("Base rate", "Relativities") if has_variables else ("Base rate",)
        rates = self._named_rates(scope, proposed, causes)
        return rerate(
            scope, self.book, RatePlan(self.manuals.current, manual, rates, causes, self.settings.minimum_premium)
        )

    def _named_rates(
        self, scope: Scope, proposed: Mapping[str, CoverageRates], causes: Sequence[str]
    ) -> dict[Key, Rate]:
        """The rate of each key that the book has, by which the workbook's total premium follows an edit."""
        names, rates = key_ids(self.book.keys), {}
        for coverage, keys in self.keys.items():
            manuals = {"current": current_manual(self.reviews[coverage]), "proposed": proposed[coverage]}
            for key in keys:
                at, both, differentials = scope(f"rate.{names[key]}", key_words(self.book.columns, key)), [], []
                for side, manual in manuals.items():
                    found = self.differential(coverage, key, manual.relativities)
                    differentials.append(at.put(f"{side}_differential", found, f"{side} differential", FACTOR))
                    both.append(at.put(side, manual.rate(differentials[-1]), f"{side} rate", MONEY))
                factors = [(manuals["current"].base, manuals["proposed"].base), (differentials[0], differentials[1])]
                rates[key] = Rate(both[0], both[1], factors[: len(causes)])
        return rates

    def paid(self, proposed: Mapping[str, CoverageRates]) -> dict[Key, Paid]:
        """What is paid under each key, at trial rates. Nothing is named."""
        trial = tuple((coverage, rates.values) for coverage, rates in proposed.items())
        if trial not in self._latest:
            if len(self._latest) * sum(map(len, self.keys.values())) > _MOST_REMEMBERED:
                del self._latest[next(iter(self._latest))]
            if self.manuals.is_given:
                self._latest[trial] = self._trials.paid_by(self.manuals.at(proposed), self.tables)
            else:
                self._latest[trial] = self._trial_rates.paid(proposed)
        return self._latest[trial]

    def paid_in(self, premiums: Premiums) -> Mapping[Key, Paid]:
        """What is paid under each key, at the final rates."""
        return premiums.paid_by([COVERAGE, *self.tables]) if self.manuals.is_given else premiums.paid

    def rated_premiums(self, coverage: str, rates: CoverageRates) -> tuple[Figure, Figure]:
        """A coverage's premium from its own steps, now and at these rates. They are unnamed."""
        by_key = self.paid({coverage: rates})
        paid = paid_together(by_key[key] for key in self.keys[coverage])
        if not (paid.current and paid.proposed):
            text = f"the book has no premium for {self.reviews[coverage].name}, so no change can be measured"
            raise self.book.table.error(text, code="no-premium")
        return (
            from_the_book(self.book, paid.current, figures_of(self.manuals.current)),
            from_the_book(self.book, paid.proposed, figures_of(self.manuals.at({coverage: rates}))),
        )

    @cached_property
    def _trials(self) -> TrialPremiums:
        return TrialPremiums(self.book, RatePlan(self.manuals.current, self.manuals.proposed))

    @cached_property
    def _trial_rates(self) -> TrialRates:
        current = {key: current_manual(review) for key, review in self.reviews.items()}
        return TrialRates(self.book, self.levels, current, self.settings.minimum_premium)

    @cached_property
    def _latest(self) -> dict[object, dict[Key, Paid]]:
        """The latest trials. A search goes back over many of them, in each round and for each trial of a cap."""
        return {}

    def of_coverage(self, scope: Scope, premiums: Premiums, coverage: str) -> PremiumPair:
        """One coverage's part of the premiums, with its share of any minimum premiums and charges."""
        if self.manuals.is_all_one:
            return premiums.total
        at, own = scope(f"impact.paid.{coverage}", self.reviews[coverage].name), self.manuals.places[coverage]
        parts = [premiums.by_coverage[name] for name in own.coverages if name in premiums.by_coverage]
        rows = parts[0]
        if parts[1:]:
            rows = PremiumPair(total(part.current for part in parts), total(part.proposed for part in parts))
        keys = [key for name, keys in self.book.by(COVERAGE).items() if name in own.coverages for key in keys]
        return premiums.with_shares(at, rows, keys)


def read_policies(
    filing: Filing[CompanySettings],
    scope: Scope,
    reviews: Mapping[str, CoverageIndication],
    given: "CompanyManuals | None",
) -> RatedBook | None:
    """The book, or None without one, under the `given` manuals or else those that the rates make."""
    if (table := filing.optional_table(BOOK.names)) is None:
        return None
    if filing.settings.amounts != "dollars":
        text = f"{table.file} is re-rated in dollars, so give the experience so too"
        raise InputError(text, code="needs-dollars", source=IN_SETTINGS, key="amounts")
    policies = _under_manuals(filing, scope, reviews, given) if given else _under_rates(filing, scope, reviews, table)
    if absent := [review.name for key, review in reviews.items() if not policies.keys[key]]:
        raise table.error(f"expected rows for every coverage, and there is none for {absent[0]}", code="missing-row")
    return policies


def _under_manuals(
    filing: Filing[CompanySettings], scope: Scope, reviews: Mapping[str, CoverageIndication], manuals: "CompanyManuals"
) -> RatedBook:
    """A book that has the columns which the manuals read. Its keys are the rows that it finds in variables' tables."""
    from filing_gen.steps.rating.priced_by import read_book_under

    fed = dict.fromkeys(own.table for places in manuals.places.values() for own in places.tables.values())
    tables = [manuals.proposed.tables[name] for name in fed]
    book = read_book_under(filing, scope, manuals.current, manuals.proposed, tables)
    assert book
    levels: dict[str, dict[Key, dict[str, str]]] = {key: {} for key in reviews}
    trials = TrialPremiums(book, RatePlan(manuals.current, manuals.proposed))
    for key in trials.paid_by(manuals.proposed, tables):
        rows = dict(zip(fed, key[1:], strict=True))
        for coverage, places in manuals.places.items():
            if manuals.is_all_one or key[0] in places.coverages:
                # A peril that does not use a table is still part of what the policyholders in each level pay.
                found = {name: own.levels.get(rows[own.table]) for name, own in places.tables.items()}
                levels[coverage][key] = {name: level for name, level in found.items() if level is not None}
    return RatedBook(book, filing.settings, reviews, manuals, levels, tables)


def _under_rates(
    filing: Filing[CompanySettings], scope: Scope, reviews: Mapping[str, CoverageIndication], table: DataTable
) -> RatedBook:
    """A book that has a column for each rating variable and, if there are several, for the coverage."""
    from .simple_manual import simple_manuals

    columns = _levels(table, filing.settings, reviews)
    applying = {}
    if COVERAGE in columns:
        applying = {r.name: {v.name: list(v.current) for v in r.variables.values()} for r in reviews.values()}
    for column, values in columns.items():
        if column != COVERAGE and any(column not in own for own in applying.values()):
            values.append("")
    aliases = {key: review.name for key, review in reviews.items()}
    book = read_book(filing, scope, levels=columns, applying=applying, aliases=aliases)
    assert book
    levels = {}
    for coverage, review in reviews.items():
        keys = book.by(COVERAGE).get(review.name, []) if applying else book.keys
        at = {name: book.columns.index(variable.name) for name, variable in review.variables.items()}
        levels[coverage] = {key: {name: key[position] for name, position in at.items()} for key in keys}
    return RatedBook(book, filing.settings, reviews, simple_manuals(filing.settings, reviews), levels)


def _levels(
    table: DataTable, whole: CompanySettings, reviews: Mapping[str, CoverageIndication]
) -> dict[str, list[str]]:
    """What each of the book's columns may hold, over all the coverages."""
    levels = {COVERAGE: [review.name for review in reviews.values()]} if len(reviews) > 1 else {}
    for review in reviews.values():
        if not review.settings.rates.base:
            with refusals_for(whole.path_of(review.key)):
                raise missing_setting(f"rates.base is missing for {review.name}: {table.file} is re-rated with it")
        for variable in review.variables.values():
            if variable.name.capitalize() in (COMPANY, COVERAGE, *BOOK.columns):
                text = f"a rating variable cannot be named {variable.name}, which has another meaning here"
                raise table.error(text, code="reserved-name")
            levels[variable.name] = list(dict.fromkeys([*levels.get(variable.name, ()), *variable.current]))
    return levels
