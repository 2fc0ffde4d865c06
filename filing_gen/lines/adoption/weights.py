"""The impact where there is no book: each coverage's change, weighted by the best that the filing has."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from filing_gen.figures import CHANGE, DOLLARS, Figure, Scope, Source, constant, sum_product, total
from filing_gen.figures.names import in_sentence
from filing_gen.filing.loss_costs import Key
from filing_gen.inputs import DataRow, DataTable, InputError
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.values.codes import Codes
from filing_gen.steps.book import PremiumPair, key_ids

from .loss_costs import AdvisoryCosts, CircularChange
from .rates import RateParts, Rates
from .settings import AdoptionFiling
from .table_specs import EXPOSURE, LOSS_COSTS, PREMIUM
from .terms import RateSegment

_WRITTEN = "Written premium"


@dataclass(frozen=True)
class Weighting:
    """How changes are weighted where there is no book.

    Within a coverage, that is by the adopted filing's loss costs, by exposures, or evenly. Between coverages it is by
    `premium` where that is given, and otherwise in the same way.
    """

    within: Literal["circular", "exposure", "even"]
    premium: Mapping[RateSegment, Figure]
    even: tuple[str, ...]
    """The coverages whose several rates each count once."""


@dataclass(frozen=True)
class Weighted:
    """The changes for one coverage of one company. `premium` is in dollars only if the weights are."""

    premium: PremiumPair
    loss_cost_change: Figure
    multiplier_change: Figure
    change: Figure


def read_weights(filing: AdoptionFiling, scope: Scope, manual: RateParts) -> Weighting:
    """The best weights that the filing has. The ids of any premium are below weight."""
    costs, table = manual.costs, filing.optional_table(PREMIUM.names)
    if table is None and len(manual.companies) > 1:
        raise InputError(
            f"{filing.files.missing(PREMIUM.names)}, or a book, to weight the companies by",
            code="missing-table",
            about=Source(key="multiplier.companies"),
        )
    premium = _read_premium(scope, manual, table) if table else {}
    has_exposure = any(cost.exposure for cost in costs.entries.values())
    if has_exposure:
        _refuse_missing_exposures(filing, costs)
    even = () if has_exposure else _evenly_weighted(costs, premium)
    if costs.changes:
        return Weighting("circular", premium, even)
    if has_exposure:
        return Weighting("exposure", premium, even)
    if len(costs.rated) > 1 and (even or not premium):
        scope.warn(
            "There is no book, so the impact counts every rate once, whatever is written at it. Give a book"
            + (", or an Exposure column in loss_costs." if filing.optional_table(LOSS_COSTS.names) else "."),
            code="even-weights",
            about=Source(key="loss_costs"),
            values=[sorted(map(costs.coverage_of, costs.rated))],
        )
    return Weighting("even", premium, even)


def _read_premium(scope: Scope, manual: RateParts, table: DataTable) -> dict[RateSegment, Figure]:
    ids, premium = key_ids(manual.costs.places), {}
    for segment, row in table.keyed(lambda row: _segment(row, manual)).items():
        at = manual.scope(scope("weight", _WRITTEN), segment.company)
        premium[segment] = at.put(ids[segment.coverage], row.number(_WRITTEN), in_sentence(segment.coverage), DOLLARS)
    return premium


def _refuse_missing_exposures(filing: AdoptionFiling, costs: AdvisoryCosts) -> None:
    for position, (key, cost) in enumerate(costs.entries.items()):
        if key in costs.rated and cost.exposure is None:
            row = filing.table(LOSS_COSTS.names).rows[position]
            raise row.error(EXPOSURE, "found an empty cell, expected an exposure: write 0 for none", code="empty-cell")


def _evenly_weighted(costs: AdvisoryCosts, premium: Mapping[RateSegment, Figure]) -> tuple[str, ...]:
    """The coverages that have a weight and several rates, but no change in the adopted filing to measure them by."""
    measured = {own.coverage for own in costs.changes.values()}
    weighted = {segment.coverage for segment in premium} or measured or set(costs.places)
    rates = Counter(map(costs.coverage_of, costs.rated))
    return tuple(coverage for coverage in costs.places if coverage in weighted - measured and rates[coverage] > 1)


def _segment(row: DataRow, manual: RateParts) -> RateSegment:
    companies = Codes(manual.companies, {name: key for key, name in manual.companies.items()})
    company, coverage = next(iter(manual.companies)), next(iter(manual.costs.places))
    if len(manual.companies) > 1:
        if (found := companies.find(written := row.text("Company"))) is None:
            raise row.error(
                "Company",
                f"found {quoted(written)}, expected one of {', '.join(manual.companies)}",
                code="unknown-company",
            )
        company = found
    if len(manual.costs.places) > 1:
        coverage = manual.costs.coverage_named(row.text("Coverage"), row.source("Coverage"))
    return RateSegment(company, coverage)


def weigh(
    scope: Scope,
    manual: RateParts,
    weights: Weighting,
    *,
    multipliers: Mapping[RateSegment, Figure],
    current: Rates,
    proposed: Rates,
) -> dict[RateSegment, Weighted]:
    """The changes for each segment that has a weight. The ids are below impact.segment."""
    costs, weighted, ids = manual.costs, {}, key_ids(manual.costs.places)
    for segment, own in manual.segments.items():
        company, coverage = segment
        changes = [change for change in costs.changes.values() if change.coverage == coverage]
        if not _has_weight(weights, segment, changes):
            continue
        given = weights.premium.get(segment)
        if changes:
            before, after = _aggregate_loss_costs(changes)
            was, now = before * own.current, after * multipliers[segment]
        else:
            before, after, was, now = _extended(costs, coverage, current[company], proposed[company])
        if not (before.value and was.value):
            if given:
                raise InputError(
                    "found premium for a coverage that has no current rates",
                    code="premium-without-rates",
                    source=given.source,
                )
            continue
        if changes or manual.is_per_policy:
            was, now = _with_constants(manual, segment, was, now, after)
        at = manual.scope(scope("impact.segment"), company)(
            ids[coverage], in_sentence(coverage) if company else coverage
        )
        was, now = (given, given * now / was) if given else (was, now)
        premium = PremiumPair(
            at.put("current", was, "weight at current rates", DOLLARS),
            at.put("proposed", now, "weight at proposed rates", DOLLARS),
        )
        weighted[segment] = Weighted(
            premium,
            at.rounded("loss_cost_change", after / before - 1, "change in loss costs", CHANGE),
            at.rounded("multiplier_change", multipliers[segment] / own.current - 1, "change in multiplier", CHANGE),
            at.rounded("change", premium.proposed / premium.current - 1, "rate impact", CHANGE),
        )
    if not weighted:
        raise InputError("No coverage has a weight above zero, so no change can be measured.", code="no-weights")
    return weighted


def _has_weight(weights: Weighting, segment: RateSegment, changes: Sequence[CircularChange]) -> bool:
    """Whether a segment counts: by its premium if any is given, or else by the adopted filing's changes for it."""
    if weights.premium:
        return segment in weights.premium and bool(weights.premium[segment].value)
    return weights.within != "circular" or bool(changes)


def _aggregate_loss_costs(changes: Sequence[CircularChange]) -> tuple[Figure, Figure]:
    """The adopted filing's aggregate loss costs, before and after its changes."""
    aggregates = [change.aggregate for change in changes]
    return total(aggregates), sum_product(aggregates, [1 + change.change for change in changes])


def _extended(
    costs: AdvisoryCosts, coverage: str, current: Mapping[Key, Figure], proposed: Mapping[Key, Figure]
) -> tuple[Figure, Figure, Figure, Figure]:
    """A coverage's exposures times its current and revised loss costs, and times its current and proposed rates."""
    keys = [key for key in costs.rated if costs.coverage_of(key) == coverage]
    exposures = [costs.entries[key].exposure or constant(1) for key in keys]
    return (
        sum_product([costs.rated[key][0] for key in keys], exposures),
        sum_product([costs.rated[key][1] for key in keys], exposures),
        sum_product([current[key] for key in keys], exposures),
        sum_product([proposed[key] for key in keys], exposures),
    )


def _with_constants(
    manual: RateParts, segment: RateSegment, was: Figure, now: Figure, loss_costs: Figure
) -> tuple[Figure, Figure]:
    """The current and proposed premium with expense constants. The average loss cost gives the number of risks."""
    (current, proposed), own = manual.charges(segment), manual.segments[segment]
    if proposed is None:
        if current and current.value:
            raise InputError(
                "it takes a book to measure the withdrawal of an expense constant",
                code="book-needed",
                source=current.source,
            )
        return was, now
    risks = loss_costs * own.modification / manual.constants[own.group.segment].average
    return was + current * risks if current else was, now + proposed * risks
