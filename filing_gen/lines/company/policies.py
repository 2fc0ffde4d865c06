"""The book of policies under the rate pages: which rate each row takes, now and as proposed."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import product as combinations

from filing_gen.figures import FACTOR, Figure, Scope, product, sum_product, total
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs import DataTable, Filing, InputError
from filing_gen.steps.book import (
    BOOK,
    COMPANY,
    PolicyBook,
    PremiumPair,
    Premiums,
    Rate,
    RatePlan,
    key_ids,
    key_words,
    read_book,
    rerate,
)
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.settings import IN_SETTINGS, missing_setting, refusals_for

from .review import CoverageIndication
from .settings import CompanySettings

Relativities = Mapping[str, Mapping[str, Figure]]
"""By each variable's key, and then by level."""


@dataclass(frozen=True)
class CoverageRates:
    """A coverage's rates: the `base` rate times the `relativities`, plus any `fee`."""

    base: Figure
    relativities: Relativities
    fee: Figure | None


@dataclass(frozen=True)
class RatedBook:
    """The `book` of policies, with the `keys` of the rates that each coverage's rows take."""

    book: PolicyBook
    settings: CompanySettings
    reviews: Mapping[str, CoverageIndication]
    keys: Mapping[str, list[Key]]

    def differential(self, coverage: str, key: Key, relativities: Relativities) -> Figure:
        """The product of a row's relativities, unnamed."""
        levels, variables = dict(zip(self.book.columns, key, strict=True)), self.reviews[coverage].variables
        return product(relativities[name][levels[variable.name]] for name, variable in variables.items())

    def exposure(self, coverage: str, *, is_proposed: bool = False) -> Figure:
        """A coverage's exposures times their factors, unnamed."""
        return total(self.book.exposures[key][is_proposed] for key in self.keys[coverage])

    def extended(self, coverage: str, relativities: Relativities, *, is_proposed: bool = False) -> Figure:
        """The same, each times its relativities."""
        keys = self.keys[coverage]
        differentials = [self.differential(coverage, key, relativities) for key in keys]
        return sum_product(differentials, [self.book.exposures[key][is_proposed] for key in keys])

    def rerate(self, scope: Scope, proposed: Mapping[str, CoverageRates]) -> Premiums:
        """The premium of every policy, at the current rates and under the `proposed` manual of each coverage."""
        names, rates = key_ids(self.book.keys), {}
        has_variables = any(review.variables for review in self.reviews.values())
        for coverage, keys in self.keys.items():
            manuals = {"current": current_manual(self.reviews[coverage]), "proposed": proposed[coverage]}
            for key in keys:
                at, both, differentials = scope(f"rate.{names[key]}", key_words(self.book.columns, key)), [], []
                for side, manual in manuals.items():
                    found = self.differential(coverage, key, manual.relativities)
                    differentials.append(at.put(f"{side}_differential", found, f"{side} differential", FACTOR))
                    rate = manual.base * differentials[-1]
                    both.append(at.put(side, rate + manual.fee if manual.fee else rate, f"{side} rate", MONEY))
                factors = [(manuals["current"].base, manuals["proposed"].base), (differentials[0], differentials[1])]
                rates[key] = Rate(both[0], both[1], factors if has_variables else factors[:1])
        causes = ("Base rate", "Relativities") if has_variables else ("Base rate",)
        return rerate(scope, self.book, RatePlan(rates, causes, minimum=self.settings.minimum_premium))

    def of_coverage(self, premiums: Premiums, coverage: str) -> PremiumPair:
        """One coverage's part of the premiums."""
        return premiums.by_coverage.get(self.reviews[coverage].name, premiums.total)


def current_manual(review: CoverageIndication) -> CoverageRates:
    """The rates now in force, of a coverage that has a base rate."""
    rates = review.settings.rates
    assert rates.base
    return CoverageRates(rates.base, {key: variable.current for key, variable in review.variables.items()}, rates.fee)


def read_policies(
    filing: Filing[CompanySettings], scope: Scope, reviews: Mapping[str, CoverageIndication]
) -> RatedBook | None:
    """The book, or None without one. It has a column for each rating variable and, if there are several, coverage."""
    if (table := filing.optional_table(BOOK.names)) is None:
        return None
    if filing.settings.amounts != "dollars":
        text = f"{table.file} is re-rated in dollars, so give the experience so too"
        raise InputError(text, code="needs-dollars", source=IN_SETTINGS, key="amounts")
    levels = _levels(table, filing.settings, reviews)
    rated = _rated_keys(levels, reviews) if COVERAGE in levels else None
    for position, values in enumerate(levels.values()):
        if any(not key[position] for key in rated or ()):
            values.append("")
    aliases = {key: review.name for key, review in reviews.items()}
    book = read_book(filing, scope, levels=levels, rated=rated, aliases=aliases)
    assert book
    by_name = book.by(COVERAGE) if rated else {review.name: list(book.keys) for review in reviews.values()}
    if absent := [review.name for review in reviews.values() if review.name not in by_name]:
        raise table.error(f"expected rows for every coverage, and there is none for {absent[0]}", code="missing-row")
    return RatedBook(book, filing.settings, reviews, {key: by_name[review.name] for key, review in reviews.items()})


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


def _rated_keys(columns: Collection[str], reviews: Mapping[str, CoverageIndication]) -> list[Key]:
    """Every combination of levels that has a rate. A variable that a coverage does not use is left empty."""
    rated: list[Key] = []
    for review in reviews.values():
        own = {COVERAGE: [review.name], **{v.name: list(v.current) for v in review.variables.values()}}
        rated += combinations(*(own.get(column, [""]) for column in columns))
    return rated
