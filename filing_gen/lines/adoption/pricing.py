"""From the multipliers to the rates and their impact: as filed, as amended, and in each trial of a cap."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING

from filing_gen.amendment.limits import limit_figures
from filing_gen.amendment.original import before_terms
from filing_gen.amendment.outcome import AS_FILED, Coverage, Outcome, Terms
from filing_gen.amendment.revision import RATES, Revision, revise
from filing_gen.figures import (
    CHANGE,
    DOLLARS,
    FACTOR,
    Figure,
    Scope,
    constant,
    round_decimal,
    solved,
    total,
    weighted_average,
)
from filing_gen.filing.loss_costs import COVERAGE
from filing_gen.inputs import InputError
from filing_gen.steps.book import PolicyBook, PremiumPair, Premiums, RatePlan, key_ids, rerate

from .capping import LEVEL, scale_multipliers
from .limits import finer_changes, limits_on_rates
from .making_up import making_up
from .rates import RateParts, Rates, name_multipliers, proposed_rates, rate_plan, with_withdrawn
from .settings import AdoptionFiling
from .terms import RateSegment
from .weights import Weighted, Weighting, weigh

if TYPE_CHECKING:
    from filing_gen.rating.manual import Manual

    from .given_manual import AdoptedManuals

_SELECTED = "selected"
_MADE_UP = "The factor on the multiplier at which the other rates make up what the limits take, as far as they allow."


@dataclass(frozen=True)
class RatingBasis:
    """What does not depend on the multipliers that are filed. There is a `book`, or else `weights`.

    `given` are the insurer's own manuals, if the filing names them.
    """

    manual: RateParts
    current: Rates
    book: PolicyBook | None
    weights: Weighting | None
    given: "AdoptedManuals | None" = None

    def coverage_of(self, rated_as: str) -> str | None:
        """The coverage of the loss costs that one of the book's coverages belongs to, if any."""
        return self.given.coverage_of.get(rated_as) if self.given else rated_as


@dataclass(frozen=True)
class MeasuredPremium:
    """Premium in all, by coverage and by company's name, from the book's `premiums` or else from `weighted` changes."""

    total: PremiumPair
    by_coverage: Mapping[str, PremiumPair]
    by_company: Mapping[str, PremiumPair]
    premiums: Premiums | None
    weighted: Mapping[RateSegment, Weighted]

    @property
    def achieved(self) -> Figure:
        """The overall rate impact, unrounded and unnamed."""
        return self.total.proposed / self.total.current - 1


@dataclass(frozen=True)
class FiledRates:
    """The multipliers and rates that are filed, and the premium that they give.

    `selected` is by each multiplier's segment, and `multipliers` by every company and coverage.
    `factors` are what an amendment multiplies each of the filed `selected` by, where it does. `rating_manual` is the
    insurer's own manual with all these in it.
    """

    selected: Mapping[RateSegment, Figure]
    factors: Mapping[RateSegment, Figure]
    multipliers: Mapping[RateSegment, Figure]
    rates: Rates
    measured: MeasuredPremium
    rating_manual: "Manual | None" = None


def revise_rates(filing: AdoptionFiling, scope: Scope, basis: RatingBasis) -> Revision[FiledRates]:
    """The rates as filed and as amended.

    A coverage's filed change is what its rates achieve, and an amended change moves its multiplier in proportion.
    """
    filed = _price(basis, None, _as_filed(filing, scope), {}, AS_FILED)
    keys = coverage_keys(basis.manual)
    coverages = [
        Coverage(keys[name], name or filing.settings.program, own.current, None, filed.coverage_changes[keys[name]])
        for name, own in filed.detail.measured.by_coverage.items()
        if own.current.value
    ]

    def apply(at: Scope, changes: Mapping[str, Figure], terms: Terms) -> Outcome[FiledRates]:
        if terms is AS_FILED:
            return filed
        ratios = {c.key: (1 + changes[c.key]) / (1 + c.filed) for c in coverages if c.filed.value > -1}
        factors = _factors(filing, keys, coverages, ratios)
        if terms.make_up and terms.has_limits:
            factors = _made_up(basis, filed.detail, at, factors, terms)
        outcome = _price(basis, filed.detail, at, factors, terms)
        if filing.settings.amendment and filing.settings.amendment.limits.coverage:
            return replace(outcome, paid_by_coverage=_paid_by_coverage(basis, outcome.detail.measured.premiums))
        return outcome

    is_rounded = not (basis.weights and basis.weights.within == "circular")
    weight = "Written premium" if basis.book or (basis.weights and basis.weights.premium) else "Weight"
    measured = filed.detail.measured
    if basis.book and sum(c.weight.value for c in coverages) != measured.total.current.value:
        weight = "Premium before minimums and charges"
    besides = "any minimum premiums and charges" if basis.book and _has_charges(filing, measured) else ""
    vocabulary = replace(RATES, weight=weight, is_rounded=is_rounded, besides=besides)
    return revise(filing, scope, coverages, apply, vocabulary=vocabulary, derive=scale_multipliers)


def _has_charges(filing: AdoptionFiling, measured: MeasuredPremium) -> bool:
    """Whether some premium may belong to no coverage. An amendment can bring a policy down to its minimum."""
    each, whole = measured.by_coverage.values(), measured.total
    added = sum(own.current.value for own in each), sum(own.proposed.value for own in each)
    return bool(filing.settings.minimum_premium) or added != (whole.current.value, whole.proposed.value)


def coverage_keys(manual: RateParts) -> dict[str, str]:
    """Each coverage's key, which starts its ids."""
    return key_ids(manual.costs.places)


def _as_filed(filing: AdoptionFiling, scope: Scope) -> Scope:
    """The scope for the rates as filed.

    A multiplier that an amendment selects is a revised input, which its cap may lower further.
    """
    if not filing.is_amended:
        return scope
    has_original = any(layer.is_amendment for layer in filing.layers)
    kept = {
        k: s for k, s in scope.selections.items() if not s.amended or (has_original and k.startswith("multiplier."))
    }
    return scope.variant("filed", before_terms(scope), kept)


def _factors(
    filing: AdoptionFiling, keys: Mapping[str, str], coverages: Sequence[Coverage], ratios: Mapping[str, Figure]
) -> dict[str, Figure]:
    """What an amendment multiplies each coverage's multiplier by.

    A coverage that has no weight follows the others under a term that is about them all.
    """
    amendment = filing.settings.amendment
    factors = {name: ratios[key] for name, key in keys.items() if key in ratios}
    if ratios and amendment and (amendment.cap or amendment.phase_in > 1) and len(factors) < len(keys):
        mean = weighted_average(ratios.values(), [c.weight for c in coverages if c.key in ratios])
        factors |= {name: mean for name in keys if name not in factors}
    return {name: factor for name, factor in factors.items() if round_decimal(factor.value, 12) != 1}


def _made_up(
    basis: RatingBasis, filed: FiledRates, scope: Scope, factors: Mapping[str, Figure], terms: Terms
) -> dict[str, Figure]:
    """The factors, with what restores each coverage's change under the limits. The ids are coverage.<key>.made_up."""

    def times(more: Mapping[str, Figure]) -> dict[str, Figure]:
        return {**factors, **{name: factors[name] * own if name in factors else own for name, own in more.items()}}

    def priced(under: Terms, trial: Mapping[str, Decimal]) -> dict[str, Decimal]:
        more = {name: constant(value) for name, value in trial.items()}
        measured = _price(basis, filed, scope.scratch(), times(more), under).detail.measured
        return {name: 1 + change.value for name, own in measured.by_coverage.items() if (change := own.change)}

    keys, rests_on = coverage_keys(basis.manual), [*factors.values(), *limit_figures(*terms.by_level.values())]
    found = making_up(partial(priced, terms), priced(AS_FILED, {}))
    return times(
        {
            name: scope(f"coverage.{keys[name]}", name).put(
                "made_up", solved(value, rests_on, _MADE_UP), "factor that makes up for the limits", LEVEL
            )
            for name, value in found.items()
        }
    )


def _paid_by_coverage(basis: RatingBasis, premiums: Premiums | None) -> dict[str, Figure]:
    """Each coverage's change with its share of minimum premiums and charges, where it has one."""
    if premiums is None:
        return {}
    found, in_book = {}, premiums.book.by(COVERAGE)
    for name, key in coverage_keys(basis.manual).items():
        own = [row for rated_as, rows in in_book.items() if basis.coverage_of(rated_as) == name for row in rows]
        if own and (change := premiums.paid_change(own)):
            found[key] = change
    return found


def _price(
    basis: RatingBasis, filed: FiledRates | None, scope: Scope, factors: Mapping[str, Figure], terms: Terms
) -> Outcome[FiledRates]:
    manual = basis.manual
    selected, applied, multipliers = _select(scope, manual, filed, factors)
    multipliers = name_multipliers(scope, manual, multipliers)
    if terms.has_limits and basis.weights and basis.weights.within == "circular":
        raise InputError(
            "it takes a book to measure the effect of a limit on each rate", code="book-needed", key="amendment.limits"
        )
    if terms.has_limits and basis.given and not basis.given.rates:
        text = (
            "a limit on territories or classes holds each rate, so the proposed manual must start from a table of rates"
        )
        raise InputError(text, code="idle-limit", key="amendment.limits")
    # An insurer's own manual does not sort the book by loss cost, so a limit then holds the rates alone.
    book = None if basis.given else basis.book
    limits = limits_on_rates(scope, manual, book, multipliers=multipliers, current=basis.current, terms=terms)
    rates = proposed_rates(scope, manual, multipliers, basis.current, limits)
    as_filed = filed.multipliers if filed else multipliers
    final = basis.given.final(scope, multipliers, rates, as_filed) if basis.given else None
    measured, keys = measure(scope, basis, multipliers, rates, final), coverage_keys(manual)
    achieved = {name: change for name, own in measured.by_coverage.items() if (change := own.change)}
    return Outcome(
        statewide_change=scope.rounded("statewide.change", measured.achieved, "overall rate impact", CHANGE),
        achieved_change=measured.achieved,
        coverage_changes={
            keys[name]: scope(f"coverage.{keys[name]}", name).rounded("change", change, "rate impact", CHANGE)
            for name, change in achieved.items()
        },
        detail=FiledRates(selected, applied, multipliers, rates, measured, final),
        achieved_by_coverage={keys[name]: change for name, change in achieved.items()},
        finer_changes=partial(finer_changes, manual, basis.current, rates, measured.premiums if book else None),
    )


def _select(
    scope: Scope, manual: RateParts, filed: FiledRates | None, factors: Mapping[str, Figure]
) -> tuple[dict[RateSegment, Figure], dict[RateSegment, Figure], dict[RateSegment, Figure]]:
    """Each group's selected multiplier, any factor that an amendment applies to it, and each coverage's multiplier.

    A group keeps one multiplier as long as its coverages' factors are the same.
    """
    selected, applied, multipliers = {}, {}, {}
    for own in manual.multipliers:
        at, segment, coverages = own.group.scope(scope), own.group.segment, own.group.coverages
        label = "selected loss cost multiplier"
        values = [factors[coverage].value if coverage in factors else 0 for coverage in coverages]
        is_uniform = all(values) and max(values) - min(values) < 1e-12
        if filed and is_uniform:
            start = filed.selected[segment]
            applied[segment] = at.put("factor", factors[coverages[0]], "factor for the amendment", LEVEL)
            # The amendment takes over from what was selected as filed.
            at = replace(at, selections={}) if start.calculated else at
            selected[segment] = at.rounded(_SELECTED, start * applied[segment], label, FACTOR)
        elif filed and all(values) and filed.selected[segment].calculated:
            # Every coverage has its own, made from what was selected as filed. No rate uses the selection itself.
            selected[segment] = replace(at, selections={}).put(_SELECTED, filed.selected[segment], label, FACTOR)
        else:
            selected[segment] = at.put(_SELECTED, own.formula, label, FACTOR)
        for coverage in coverages:
            multiplier = selected[segment]
            if filed and not is_uniform and coverage in factors:
                amended = filed.selected[segment] * factors[coverage]
                multiplier = at(manual.costs.coverage_ids[coverage], coverage).rounded(
                    _SELECTED, amended, label, FACTOR
                )
            multipliers[RateSegment(segment.company, coverage)] = multiplier
    return selected, applied, {segment: multipliers[segment] for segment in manual.segments}


def measure(
    scope: Scope, basis: RatingBasis, multipliers: Mapping[RateSegment, Figure], rates: Rates, final: "Manual | None"
) -> MeasuredPremium:
    """The premium at current rates and at these, or under a `final` manual that has them. Ids are below impact."""
    manual = basis.manual
    if basis.book and basis.given and final:
        premiums = rerate(scope, basis.book, RatePlan(basis.given.current, final))
        return MeasuredPremium(premiums.total, _by_coverage(basis, premiums), premiums.by_company, premiums, {})
    if basis.book:
        premiums = rerate(scope, basis.book, rate_plan(basis.book, manual, multipliers, basis.current, rates))
        return MeasuredPremium(
            premiums.total, premiums.by_coverage or {"": premiums.total}, premiums.by_company, premiums, {}
        )
    assert basis.weights
    weighted = weigh(scope, manual, basis.weights, multipliers=multipliers, current=basis.current, proposed=rates)
    current, proposed = ("written_premium", "proposed_premium") if basis.weights.premium else ("weight", "new_weight")

    def added(at: Scope, segments: Sequence[RateSegment]) -> PremiumPair:
        each = [weighted[segment].premium for segment in segments]
        return PremiumPair(
            at.put(current, total(own.current for own in each), "weight at current rates", DOLLARS),
            at.put(proposed, total(own.proposed for own in each), "weight at proposed rates", DOLLARS),
        )

    at, keys = scope("impact"), coverage_keys(manual)
    by_coverage = {
        name: added(at(f"coverage.{key}", name), own)
        for name, key in keys.items()
        if (own := [segment for segment in weighted if segment.coverage == name])
    }
    by_company = {
        name: added(at(f"company.{manual.company_ids[key]}", name), own)
        for key, name in manual.companies.items()
        if key and (own := [segment for segment in weighted if segment.company == key])
    }
    return MeasuredPremium(added(at, list(weighted)), by_coverage, by_company, None, weighted)


def _by_coverage(basis: RatingBasis, premiums: Premiums) -> dict[str, PremiumPair]:
    """The premium of each coverage of the loss costs, under an insurer's own manual."""
    keys = coverage_keys(basis.manual)
    if len(keys) == 1:
        return dict.fromkeys(keys, premiums.total)
    found = {name: [p for own, p in premiums.by_coverage.items() if basis.coverage_of(own) == name] for name in keys}
    return {name: own[0] for name, own in found.items() if own}


def at_formula(scope: Scope, basis: RatingBasis, filed: FiledRates, final: FiledRates) -> MeasuredPremium:
    """The impact at the formula multipliers. Where those are not the ones filed, the ids are below indicated."""
    manual = basis.manual
    formulas = {segment: own.formula for segment, own in manual.segments.items()}
    rates: dict[str, dict[tuple[str, ...], Figure]] = {company: {} for company in manual.companies}
    for company, key, exact in manual.unrounded(formulas, 1):
        rates[company][key] = exact.round(manual.places[manual.costs.coverage_of(key)])
    pairs = [(own[key], final.rates[company][key]) for company, own in rates.items() for key in own]
    pairs += [(formula, final.multipliers[segment]) for segment, formula in formulas.items()]
    if all(indicated.value == filed.value for indicated, filed in pairs):
        return final.measured
    at, every_rate = scope("indicated", "At the formula multiplier"), with_withdrawn(manual, rates)
    indicated = basis.given.final(at, formulas, every_rate, filed.multipliers) if basis.given else None
    return measure(at, basis, formulas, every_rate, indicated)
