"""From each coverage's change to its rates, and to the change for the whole program."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from filing_gen.amendment.limits import limited
from filing_gen.amendment.revision import Outcome, Terms
from filing_gen.figures import CHANGE, DOLLARS, Figure, Scope, choose, equal, total, weighted_average
from filing_gen.inputs.tables.outliers import are_far_apart
from filing_gen.steps.book import Premiums
from filing_gen.steps.conventions import adapt
from filing_gen.steps.rounding import Rounding

from .multiplier import ProposedMultiplier, propose_multiplier
from .rates.base_rate import BaseRate, derive_base_rates
from .rates.limits import limit_on_whole, refuse_idle_limits
from .rates.paid import PaidChanges
from .rates.policies import RatedBook
from .rates.reporting import finer_changes
from .rates.total_caps import own_limits, whole_changes
from .review import CoverageIndication

if TYPE_CHECKING:
    from filing_gen.rating.manual import Manual

    from .rates.feeding import CompanyManuals


@dataclass(frozen=True)
class Program:
    """The coverages' reviews, with a year's premium at current rates for each and in all.

    There are `manuals` where the filing gives them, or has a book to rate. `unreviewed` is the premium of any of their
    coverages that it does not review.
    """

    rounding: Rounding
    reviews: Mapping[str, CoverageIndication]
    policies: RatedBook | None
    volumes: Mapping[str, Figure]
    premium: Figure
    indicated: Figure
    manuals: "CompanyManuals | None"
    unreviewed: Figure | None

    def combined(self, changes: Mapping[str, Figure]) -> Figure:
        """The coverages' changes, weighted by premium. It is unnamed."""
        return _combined(changes, self.volumes)


@dataclass(frozen=True)
class Priced:
    """The result of pricing: the `rates` of coverages with rate pages, and each one's change in `dollars`.

    `manual` is the proposed manual with those rates in it, where the program has manuals.
    """

    rates: Mapping[str, BaseRate]
    dollars: Mapping[str, Figure]
    total_dollars: Figure
    premiums: Premiums | None
    multipliers: Mapping[str, ProposedMultiplier]
    manual: "Manual | None"
    unreviewed_dollars: Figure | None


def combine(
    scope: Scope,
    rounding: Rounding,
    reviews: Mapping[str, CoverageIndication],
    policies: RatedBook | None,
    given: "CompanyManuals | None",
) -> Program:
    """The coverages together, on the book's premium if there is one. Ids are statewide.premium and .indicated."""
    volumes = {key: review.indication.volume for key, review in reviews.items()}
    premium = total(volumes.values())
    if policies:
        at = scope("in_force", "In force")
        now = policies.in_force(at)
        on_book = {key: policies.of_coverage(at, now, key).current for key in reviews}
        for key, review in reviews.items():
            found, expected = on_book[key], volumes[key]
            if are_far_apart(found.value, expected.value):
                scope.warn(
                    f"{policies.book.table.file} comes to {found} for {review.name} at current rates, far from a "
                    f"year's premium of {expected}. The filing says that it is every policy in force.",
                    code="book-far-from-premium",
                    about=policies.book.table.source,
                    values=[key, found, expected],
                )
        volumes, premium = on_book, now.total.current
    indicated = _combined({key: review.indicated for key, review in reviews.items()}, volumes)
    unreviewed = None
    if policies and policies.manuals.other_coverages:
        label = "premium of the coverages that are not reviewed"
        unreviewed = scope.put("statewide.unreviewed", premium - total(volumes.values()), label, DOLLARS)
        indicated = indicated * total(volumes.values()) / premium
    return Program(
        rounding=rounding,
        reviews=reviews,
        policies=policies,
        volumes=volumes,
        premium=scope.put("statewide.premium", premium, "overall premium at current rates", DOLLARS),
        indicated=scope.rounded("statewide.indicated", indicated, "overall indicated change", CHANGE),
        manuals=policies.manuals if policies else given,
        unreviewed=unreviewed,
    )


def _combined(changes: Mapping[str, Figure], volumes: Mapping[str, Figure]) -> Figure:
    return weighted_average(changes.values(), volumes.values()) if len(changes) > 1 else next(iter(changes.values()))


def price(program: Program, root: Scope, changes: Mapping[str, Figure], terms: Terms) -> Outcome[Priced]:
    """The rates that the coverages' changes give. It is run as filed, as amended, and in each trial of a cap."""
    scope = adapt(root, rounding=program.rounding, share_inputs=True)
    reviews, policies = program.reviews, program.policies
    refuse_idle_limits(reviews, terms)
    places = {key: scope(key, review.name) if review.prefix else scope for key, review in reviews.items()}
    with_rates = {key: at("base_rate", "base rate") for key, at in places.items() if _has_rates(program, key)}
    rates = derive_base_rates(with_rates, reviews, changes, policies, terms)
    rates, manual, premiums = _in_manual(program, root, rates)
    measured = {key: _measured(reviews[key], rate, policies, premiums) for key, rate in rates.items()}
    rates = {key: _with_whole_changes(with_rates[key], rate, measured[key]) for key, rate in rates.items()}
    multipliers = _multipliers(places, reviews, changes, terms)
    achieved, printed, dollars = {}, {}, {}
    for key, at in places.items():
        own = policies.of_coverage(root, premiums, key) if policies and premiums else None
        if key in rates:
            achieved[key] = (own.change if own else None) or rates[key].achieved
        elif key in multipliers:
            achieved[key] = multipliers[key].achieved
        else:
            achieved[key] = limited(_as_carried(reviews[key], changes[key]), limit_on_whole(reviews[key], terms))
        printed[key] = at.rounded("rate_change", achieved[key], "rate change", CHANGE)
        amount = own.proposed - own.current if own else program.volumes[key] * printed[key]
        dollars[key] = at.rounded("premium_change", amount, "change in premium", DOLLARS)
    overall = program.combined({key: printed[key] if printed[key].calculated else achieved[key] for key in reviews})
    added = total(dollars.values())
    if premiums:
        overall, added = premiums.achieved, premiums.total.proposed - premiums.total.current
    added = scope.put("statewide.premium_change", added, "overall change in premium", DOLLARS)
    others = program.unreviewed and scope.put(
        "statewide.unreviewed_change", added - total(dollars.values()), "change in the premium not reviewed", DOLLARS
    )
    return Outcome(
        statewide_change=scope.rounded("statewide.change", overall, "overall rate change", CHANGE),
        achieved_change=overall,
        coverage_changes=printed,
        achieved_by_coverage=achieved,
        finer_changes=partial(finer_changes, reviews, measured, achieved),
        own_limits=partial(own_limits, measured),
        detail=Priced(rates, dollars, added, premiums, multipliers, manual, others),
    )


def _has_rates(program: Program, coverage: str) -> bool:
    return bool(program.manuals or program.reviews[coverage].has_rates)


def _in_manual(
    program: Program, scope: Scope, rates: Mapping[str, BaseRate]
) -> tuple[dict[str, BaseRate], "Manual | None", Premiums | None]:
    """The rates, the manual that has them, and the book under it, as far as the program has those."""
    manuals, policies = program.manuals, program.policies
    if manuals is None:
        return dict(rates), None, None
    proposed = {key: rate.manual for key, rate in rates.items()}
    manual = manuals.final(scope, proposed)
    if manuals.is_given:
        rates = {key: replace(rate, scaled=manuals.scaled(key, rate.manual, manual)) for key, rate in rates.items()}
    if policies:
        return dict(rates), manual, policies.rerate(scope, manual, proposed)
    rounded = {
        key: replace(rate, achieved=(1 + rate.achieved) * rate.scaled.rounding - 1) if rate.scaled else rate
        for key, rate in rates.items()
    }
    return rounded, manual, None


def _multipliers(
    places: Mapping[str, Scope], reviews: Mapping[str, CoverageIndication], changes: Mapping[str, Figure], terms: Terms
) -> dict[str, ProposedMultiplier]:
    found = {}
    for key, review in reviews.items():
        if review.multiplier:
            wanted, limit = _as_carried(review, changes[key]), limit_on_whole(review, terms)
            found[key] = propose_multiplier(places[key]("multiplier", "multiplier"), review.multiplier, wanted, limit)
    return found


def _measured(
    review: CoverageIndication, rate: BaseRate, policies: RatedBook | None, premiums: Premiums | None
) -> PaidChanges:
    if policies and premiums:
        return PaidChanges(review, rate.manual, policies, policies.paid_in(premiums), premiums.summed)
    return PaidChanges(review, rate.manual, None, {})


def _with_whole_changes(at: Scope, rate: BaseRate, measured: PaidChanges) -> BaseRate:
    held = {name: replace(own, changes=whole_changes(at, name, measured)) for name, own in rate.held.items()}
    return replace(rate, held=held)


def _as_carried(review: CoverageIndication, change: Figure) -> Figure:
    """The change to price: the indication in full, unless a selection or an amendment moves it from as printed."""
    if review.filed.calculated or change.calculated:
        return change
    indicated = review.indicated
    return indicated if change is review.filed else choose(equal(change, review.filed), indicated, change)
