"""The book of policies under the rate pages: which rate each row takes, now and as proposed."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import cached_property

from filing_gen.figures import FACTOR, Figure, Scope, constant, product, sum_product, total
from filing_gen.figures.operations import ARITHMETIC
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
    read_book,
    rerate,
)
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.settings import IN_SETTINGS, missing_setting, refusals_for

from ..review import CoverageIndication
from ..settings import CompanySettings
from .manual import CoverageRates, Relativities, current_manual


@dataclass(frozen=True)
class RatedBook:
    """The `book` of policies, with the `keys` of the rates that each coverage's rows take."""

    book: PolicyBook
    settings: CompanySettings
    reviews: Mapping[str, CoverageIndication]
    keys: Mapping[str, list[Key]]

    def levels_in(self, coverage: str, key: Key) -> dict[str, str]:
        """A row's level of each of its coverage's variables."""
        levels = dict(zip(self.book.columns, key, strict=True))
        return {name: levels[variable.name] for name, variable in self.reviews[coverage].variables.items()}

    @cached_property
    def keys_by_level(self) -> dict[str, dict[str, dict[str, list[Key]]]]:
        """The keys by coverage, variable and level."""
        found: dict[str, dict[str, dict[str, list[Key]]]] = {coverage: {} for coverage in self.keys}
        for coverage, keys in self.keys.items():
            for key in keys:
                for name, level in self.levels_in(coverage, key).items():
                    found[coverage].setdefault(name, {}).setdefault(level, []).append(key)
        return found

    def differential(self, coverage: str, key: Key, relativities: Relativities) -> Figure:
        """The product of a row's relativities, unnamed."""
        return product(relativities[name][level] for name, level in self.levels_in(coverage, key).items())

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
                    both.append(at.put(side, manual.rate(differentials[-1]), f"{side} rate", MONEY))
                factors = [(manuals["current"].base, manuals["proposed"].base), (differentials[0], differentials[1])]
                rates[key] = Rate(both[0], both[1], factors if has_variables else factors[:1])
        causes = ("Base rate", "Relativities") if has_variables else ("Base rate",)
        plan = RatePlan.of_rates(self.book, rates, causes, minimum=self.settings.minimum_premium)
        return rerate(scope, self.book, plan)

    def paid(self, proposed: Mapping[str, CoverageRates]) -> dict[Key, Paid]:
        """What is paid under each key, at trial rates. Nothing is named."""
        rates: dict[Key, Decimal] = {}
        for coverage, manual in proposed.items():
            if self._tried.get(coverage, (None,))[0] is not manual:
                self._tried[coverage] = manual, self._rates(coverage, manual)
            rates |= self._tried[coverage][1]
        return self._trials.paid(rates)

    def _rates(self, coverage: str, manual: CoverageRates) -> dict[Key, Decimal]:
        """Each key's rate as a plain number, which is many times quicker to work out than a figure."""
        rates = dict.fromkeys(self.keys[coverage], manual.base.value)
        with localcontext(ARITHMETIC):
            for name, levels in self.keys_by_level[coverage].items():
                for level, keys in levels.items():
                    relativity = manual.relativities[name][level].value
                    for key in keys:
                        rates[key] *= relativity
            return {key: rate + manual.fee.value for key, rate in rates.items()} if manual.fee else rates

    @cached_property
    def _trials(self) -> TrialPremiums:
        rates: dict[Key, Rate] = {}
        for coverage, review in self.reviews.items():
            now = self._rates(coverage, current_manual(review))
            rates |= {key: Rate(constant(rate), constant(rate)) for key, rate in now.items()}
        return TrialPremiums(self.book, RatePlan.of_rates(self.book, rates, minimum=self.settings.minimum_premium))

    @cached_property
    def _tried(self) -> dict[str, tuple[CoverageRates, dict[Key, Decimal]]]:
        """Each coverage's latest trial, and its rates."""
        return {}

    def of_coverage(self, scope: Scope, premiums: Premiums, coverage: str) -> PremiumPair:
        """One coverage's part of the premiums, with its share of any minimum premiums."""
        if len(self.reviews) == 1:
            return premiums.total
        name = self.reviews[coverage].name
        return premiums.with_shares(
            scope(f"impact.paid.{coverage}", name), premiums.by_coverage[name], self.keys[coverage]
        )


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
    applying = {}
    if COVERAGE in levels:
        applying = {r.name: {v.name: list(v.current) for v in r.variables.values()} for r in reviews.values()}
    for column, values in levels.items():
        if column != COVERAGE and any(column not in own for own in applying.values()):
            values.append("")
    aliases = {key: review.name for key, review in reviews.items()}
    book = read_book(filing, scope, levels=levels, applying=applying, aliases=aliases)
    assert book
    by_name = book.by(COVERAGE) if applying else {review.name: list(book.keys) for review in reviews.values()}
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
