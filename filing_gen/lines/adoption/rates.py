"""The rates: each loss cost times its multiplier, for each company."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from filing_gen.amendment.limits import held
from filing_gen.figures import FACTOR, Figure, Format, Scope, Source, constant
from filing_gen.figures.names import in_sentence
from filing_gen.filing.loss_costs import Key
from filing_gen.inputs import Limit
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.inputs.values.codes import code_ids
from filing_gen.steps.book import COMPANY, PolicyBook, Rate, RatePlan, key_ids, key_words

from .constant import Constant, is_per_policy
from .loss_costs import AdvisoryCosts
from .multiplier import Multiplier
from .settings import AdoptionSettings
from .terms import RateSegment, company_names

Rates = Mapping[str, Mapping[Key, Figure]]
"""Rates by company and then by key. There is none where there is no loss cost."""
RateLimits = Mapping[tuple[str, Key], Limit]
"""The limit on a rate's change, by company and key."""
CAUSES = ("Loss costs", "Multiplier")
_COARSE = Decimal("0.1")


@dataclass(frozen=True)
class RateParts:
    """What rates are made from, other than the proposed multipliers. `constants` are by a multiplier's segment."""

    settings: AdoptionSettings
    costs: AdvisoryCosts
    multipliers: Sequence[Multiplier]
    constants: Mapping[RateSegment, Constant]

    @cached_property
    def companies(self) -> dict[str, str]:
        """The companies' names, by key."""
        return company_names(self.settings.multiplier)

    @cached_property
    def company_ids(self) -> dict[str, str]:
        """Each company's part of an id, by its key."""
        return code_ids(self.companies)

    @cached_property
    def segments(self) -> dict[RateSegment, Multiplier]:
        """The multiplier of each coverage in each company."""
        found = {RateSegment(m.group.segment.company, c): m for m in self.multipliers for c in m.group.coverages}
        return {(s := RateSegment(company, c)): found[s] for company in self.companies for c in self.costs.places}

    @cached_property
    def places(self) -> dict[str, int]:
        """The decimal places of each coverage's rates."""
        usual = self.settings.rate_places
        own = {
            self.costs.coverage_named(name, Source(FILING_FILE, key="coverage_places")): places
            for name, places in self.settings.coverage_places.items()
        }
        # A manual's own loss costs have at most three places; more come from a multiplier that it applies to them.
        theirs = {c: min(places, 3) if self.costs.adopted else places for c, places in self.costs.places.items()}
        return {c: own.get(c, places if usual is None else usual) for c, places in theirs.items()}

    @cached_property
    def ids(self) -> dict[Key, str]:
        """Each key's part of an id."""
        return key_ids(self.costs.entries)

    @property
    def is_per_policy(self) -> bool:
        """Whether any expense constant is a charge on the policy, and so no part of a rate."""
        return is_per_policy(self.settings.multiplier)

    def charges(self, segment: RateSegment) -> tuple[Figure | None, Figure | None]:
        """The current and the proposed expense constant."""
        own = self.segments[segment]
        proposed = self.constants.get(own.group.segment)
        return own.current_constant, proposed.selected if proposed else None

    def scope(self, scope: Scope, company: str) -> Scope:
        """Where a company's rates are named."""
        return scope(self.company_ids[company], self.companies[company]) if company else scope

    def book_key(self, company: str, key: Key) -> Key:
        """A key as the book has it, with the company's name first in a group."""
        return (self.companies[company], *key) if company else key

    @property
    def levels(self) -> dict[str, list[str]]:
        """The values that each of the book's key columns may hold."""
        group = {COMPANY: list(self.companies.values())} if self.settings.multiplier.companies else {}
        return group | self.costs.levels

    def unrounded(self, multipliers: Mapping[RateSegment, Figure], side: int) -> Iterator[tuple[str, Key, Figure]]:
        """Each company's rates from the current loss costs (side 0) or the revised ones (side 1)."""
        for company in self.companies:
            for key, cost in self.costs.entries.items():
                segment = RateSegment(company, self.costs.coverage_of(key))
                if isinstance(loss_cost := (cost.current, cost.revised)[side], Figure):
                    rate, charge = loss_cost * multipliers[segment], self.charges(segment)[side]
                    yield company, key, rate + charge if charge and not self.is_per_policy else rate


def current_rates(scope: Scope, manual: RateParts) -> Rates:
    """The rates now in force. The ids are current.<key>, after the company in a group."""
    multipliers = {segment: own.current for segment, own in manual.segments.items()}
    rates: dict[str, dict[Key, Figure]] = {company: {} for company in manual.companies}
    coarse = []
    for company, key, exact in manual.unrounded(multipliers, 0):
        at, format = manual.scope(scope("current", "Current rate"), company), _format(manual, key)
        rate = rates[company][key] = at.rounded(manual.ids[key], exact, key_words(manual.costs.columns, key), format)
        is_shortened = format.places < manual.costs.places[manual.costs.coverage_of(key)]
        if is_shortened and abs(rate.value - exact.value) > _COARSE * exact.value:
            coarse.append((key, exact, rate))
    if coarse:
        key, exact, rate = coarse[0]
        scope.warn(
            f"rounding moves {len(coarse):,} of the current rates by over {_COARSE:.0%}. That for "
            f"{key_words(manual.costs.columns, key)} goes from {exact.value.normalize():f} to {rate}. "
            "Give more places, or coverage_places.",
            code="coarse-rounding",
            key="rate_places",
            values=[{key: (exact.value, rate.value) for key, exact, rate in coarse}],
        )
    return rates


def proposed_rates(
    scope: Scope, manual: RateParts, multipliers: Mapping[RateSegment, Figure], current: Rates, limits: RateLimits
) -> Rates:
    """The proposed rates, each within any limit. The ids are manual.<key>, after the company in a group.

    A withdrawn key has its successor's rate.
    """
    rates: dict[str, dict[Key, Figure]] = {company: {} for company in manual.companies}
    scopes = {company: manual.scope(scope("manual", "Proposed rate"), company) for company in manual.companies}
    for company, key, exact in manual.unrounded(multipliers, 1):
        format = _format(manual, key)
        rate = exact.round(format.places)
        if key in current[company]:
            rate = held(rate, current[company][key], limits.get((company, key)), format.places)
        rates[company][key] = scopes[company].put(manual.ids[key], rate, key_words(manual.costs.columns, key), format)
    return with_withdrawn(manual, rates)


def with_withdrawn(manual: RateParts, rates: Rates) -> Rates:
    """The rates, and for each withdrawn key that has a successor, that one's rate."""
    moves = manual.costs.successors
    return {company: {**own, **{key: own[moves[key]] for key in moves}} for company, own in rates.items()}


def name_multipliers(
    scope: Scope, manual: RateParts, multipliers: Mapping[RateSegment, Figure]
) -> dict[RateSegment, Figure]:
    """Each coverage's multiplier, as the rate pages print them. The ids are below rate_page.multiplier."""
    ids = key_ids(manual.costs.places)
    return {
        segment: manual.scope(scope("rate_page.multiplier", "Multiplier in force"), segment.company).put(
            ids[segment.coverage], figure, in_sentence(segment.coverage), FACTOR
        )
        for segment, figure in multipliers.items()
    }


def rate_plan(
    book: PolicyBook, manual: RateParts, multipliers: Mapping[RateSegment, Figure], current: Rates, proposed: Rates
) -> RatePlan:
    """What the book is re-rated with."""
    rates, charges = {}, {}
    for company, name in manual.companies.items():
        for key, costs in manual.costs.rated.items():
            segment = RateSegment(company, manual.costs.coverage_of(key))
            factors = [costs, (manual.segments[segment].current, multipliers[segment])]
            rates[manual.book_key(company, key)] = Rate(current[company][key], proposed[company][key], factors)
        was, now = manual.charges(RateSegment(company, next(iter(manual.costs.places))))
        if manual.is_per_policy and (was or now):
            charges[name] = was or constant(0), now or constant(0)
    minimum = manual.settings.minimum_premium
    return RatePlan.of_rates(book, rates, CAUSES, minimum=minimum, charges=charges, charge="expense constant")


def _format(manual: RateParts, key: Key) -> Format:
    return Format(manual.places[manual.costs.coverage_of(key)])
