"""From each coverage's change to its rates, and to the change for the whole program."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from filing_gen.amendment.revision import Outcome, Terms
from filing_gen.figures import CHANGE, DOLLARS, Figure, Scope, choose, equal, total, weighted_average
from filing_gen.inputs.tables.outliers import are_far_apart
from filing_gen.steps.book import Premiums
from filing_gen.steps.conventions import adapt
from filing_gen.steps.rounding import Rounding

from .base_rate import BaseRate, derive_base_rate
from .limits import finer_changes, refuse_idle_limits
from .policies import RatedBook, current_manual
from .review import CoverageIndication


@dataclass(frozen=True)
class Program:
    """The coverages' reviews, with a year's premium at current rates for each and in all."""

    rounding: Rounding
    reviews: Mapping[str, CoverageIndication]
    policies: RatedBook | None
    volumes: Mapping[str, Figure]
    premium: Figure
    indicated: Figure

    def combined(self, changes: Mapping[str, Figure]) -> Figure:
        """The coverages' changes, weighted by premium. It is unnamed."""
        return _combined(changes, self.volumes)


@dataclass(frozen=True)
class Priced:
    """The result of pricing: the `rates` of coverages with rate pages, and each one's change in `dollars`."""

    rates: Mapping[str, BaseRate]
    dollars: Mapping[str, Figure]
    total_dollars: Figure
    premiums: Premiums | None


def combine(
    scope: Scope, rounding: Rounding, reviews: Mapping[str, CoverageIndication], policies: RatedBook | None
) -> Program:
    """The coverages together, on the book's premium if there is one. Ids are statewide.premium and .indicated."""
    volumes = {key: review.indication.volume for key, review in reviews.items()}
    premium = total(volumes.values())
    if policies:
        now = policies.rerate(scope("in_force", "In force"), {key: current_manual(r) for key, r in reviews.items()})
        for key, review in reviews.items():
            found, expected = policies.of_coverage(now, key).current, volumes[key]
            if are_far_apart(found.value, expected.value):
                scope.warn(
                    f"{policies.book.table.file} comes to {found} for {review.name} at current rates, far from a "
                    f"year's premium of {expected}. The filing says that it is every policy in force.",
                    code="book-far-from-premium",
                    about=policies.book.table.source,
                    values=[key, found, expected],
                )
        volumes, premium = {key: policies.of_coverage(now, key).current for key in reviews}, now.total.current
    indicated = _combined({key: review.indication.change for key, review in reviews.items()}, volumes)
    return Program(
        rounding=rounding,
        reviews=reviews,
        policies=policies,
        volumes=volumes,
        premium=scope.put("statewide.premium", premium, "overall premium at current rates", DOLLARS),
        indicated=scope.rounded("statewide.indicated", indicated, "overall indicated change", CHANGE),
    )


def _combined(changes: Mapping[str, Figure], volumes: Mapping[str, Figure]) -> Figure:
    return weighted_average(changes.values(), volumes.values()) if len(changes) > 1 else next(iter(changes.values()))


def price(program: Program, root: Scope, changes: Mapping[str, Figure], terms: Terms) -> Outcome[Priced]:
    """The rates that the coverages' changes give. It is run as filed, as amended, and in each trial of a cap."""
    scope = adapt(root, rounding=program.rounding, share_inputs=True)
    reviews, policies = program.reviews, program.policies
    refuse_idle_limits(reviews, terms)
    places = {key: scope(key, review.name) if review.prefix else scope for key, review in reviews.items()}
    rates = {
        key: derive_base_rate(places[key]("base_rate", "base rate"), review, changes[key], policies, terms)
        for key, review in reviews.items()
        if review.settings.rates.base or review.variables
    }
    premiums = policies.rerate(root, {key: rate.manual for key, rate in rates.items()}) if policies else None
    achieved, printed, dollars = {}, {}, {}
    for key, at in places.items():
        own = policies.of_coverage(premiums, key) if policies and premiums else None
        achieved[key] = rates[key].achieved if key in rates else _as_carried(reviews[key], changes[key])
        achieved[key] = (own.change if own else None) or achieved[key]
        printed[key] = at.rounded("rate_change", achieved[key], "rate change", CHANGE)
        amount = own.proposed - own.current if own else program.volumes[key] * printed[key]
        dollars[key] = at.rounded("premium_change", amount, "change in premium", DOLLARS)
    overall = program.combined({key: printed[key] if printed[key].calculated else achieved[key] for key in reviews})
    added = total(dollars.values())
    if premiums:
        overall, added = premiums.achieved, premiums.total.proposed - premiums.total.current
    limited = {key: rate.limited for key, rate in rates.items() if rate.limited}
    return Outcome(
        statewide_change=scope.rounded("statewide.change", overall, "overall rate change", CHANGE),
        achieved_change=overall,
        coverage_changes=printed,
        achieved_by_coverage=achieved,
        finer_changes=partial(finer_changes, reviews, limited, achieved),
        detail=Priced(
            rates, dollars, scope.put("statewide.premium_change", added, "overall change in premium", DOLLARS), premiums
        ),
    )


def _as_carried(review: CoverageIndication, change: Figure) -> Figure:
    """The change to price: the indication in full, unless a selection or an amendment moves it from as printed."""
    if review.filed.calculated or change.calculated:
        return change
    indicated = review.indication.change
    return indicated if change is review.filed else choose(equal(change, review.filed), indicated, change)
