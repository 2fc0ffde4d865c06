"""The impact where there is no book: each coverage's change, weighted by the best that the filing has."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from filing_gen.figures import CHANGE, DOLLARS, Figure, Scope, Source, constant, sum_product, total
from filing_gen.inputs import DataRow, InputError
from filing_gen.inputs.errors import quoted
from filing_gen.steps.book import PremiumPair, key_ids
from filing_gen.steps.book.keys import plain_key

from .rates import Manual, Rates
from .settings import AdoptionFiling
from .table_specs import EXPOSURE, LOSS_COSTS, PREMIUM
from .terms import RateSegment

_WRITTEN = "Written premium"


@dataclass(frozen=True)
class Weighting:
    """Within a coverage, changes are weighted by the adopted filing's loss costs, by exposures, or evenly.

    Between coverages they are weighted by `premium` where it is given, and otherwise in the same way.
    """

    within: Literal["circular", "exposure", "even"]
    premium: Mapping[RateSegment, Figure]
    even: tuple[str, ...]
    """The coverages whose several rates each count once."""


@dataclass(frozen=True)
class Weighted:
    """One coverage of one company. `premium` is in dollars only if the weights are."""

    premium: PremiumPair
    loss_cost_change: Figure
    multiplier_change: Figure
    change: Figure


def read_weights(filing: AdoptionFiling, scope: Scope, manual: Manual) -> Weighting:
    """The ids of any premium are below weight."""
    costs, table = manual.costs, filing.optional_table(PREMIUM.names)
    if table is None and len(manual.companies) > 1:
        raise InputError(
            f"{filing.files.missing(PREMIUM.names)}, or a book, to weight the companies by",
            code="missing-table",
            about=Source(key="multiplier.companies"),
        )
    ids, premium = key_ids(costs.places), {}
    for segment, row in table.keyed(lambda row: _segment(row, manual)).items() if table else ():
        at = manual.scope(scope("weight", _WRITTEN), segment.company)
        premium[segment] = at.put(ids[segment.coverage], row.number(_WRITTEN), segment.coverage.lower(), DOLLARS)
    has_exposure = any(cost.exposure for cost in costs.entries.values())
    for key in costs.rated if has_exposure else ():
        if costs.entries[key].exposure is None:
            where = filing.table(LOSS_COSTS.names).rows[list(costs.entries).index(key)]
            raise where.error(
                EXPOSURE, "found an empty cell, expected an exposure: write 0 for none", code="empty-cell"
            )
    measured = {own.coverage for own in costs.changes.values()}
    weighted = {segment.coverage for segment in premium} or measured or set(costs.places)
    counts = [costs.coverage_of(key) for key in costs.rated]
    even = tuple(c for c in costs.places if c in weighted - measured and not has_exposure and counts.count(c) > 1)
    within: Literal["circular", "exposure", "even"] = "circular" if measured else "exposure" if has_exposure else "even"
    if within == "even" and len(counts) > 1 and (even or not premium):
        scope.warn(
            "There is no book, so the impact counts every rate once, whatever is written at it. Give a book, or an "
            "Exposure column in loss_costs.",
            code="even-weights",
            about=Source(key="loss_costs"),
            values=[sorted(counts)],
        )
    return Weighting(within, premium, even)


def _segment(row: DataRow, manual: Manual) -> RateSegment:
    companies = {plain_key(name): key for key in manual.companies for name in (key, manual.companies[key])}
    company, coverage = next(iter(manual.companies)), next(iter(manual.costs.places))
    if len(manual.companies) > 1:
        if plain_key(written := row.text("Company")) not in companies:
            raise row.error(
                "Company",
                f"found {quoted(written)}, expected one of {', '.join(manual.companies)}",
                code="unknown-company",
            )
        company = companies[plain_key(written)]
    if len(manual.costs.places) > 1:
        coverage = manual.costs.coverage_named(row.text("Coverage"), row.source("Coverage"))
    return RateSegment(company, coverage)


def weigh(
    scope: Scope,
    manual: Manual,
    weights: Weighting,
    *,
    multipliers: Mapping[RateSegment, Figure],
    current: Rates,
    proposed: Rates,
) -> dict[RateSegment, Weighted]:
    """For each segment that has a weight. The ids are below impact.segment."""
    costs, weighted, ids = manual.costs, {}, key_ids(manual.costs.places)
    for segment, own in manual.segments.items():
        company, coverage = segment
        changes = [change for change in costs.changes.values() if change.coverage == coverage]
        given = weights.premium.get(segment)
        if not (given and given.value) and (weights.premium or (weights.within == "circular" and not changes)):
            continue
        if changes:
            aggregates = [change.aggregate for change in changes]
            before, after = total(aggregates), sum_product(aggregates, [1 + change.change for change in changes])
            was, now = before * own.current, after * multipliers[segment]
        else:
            keys = [key for key in costs.rated if costs.coverage_of(key) == coverage]
            exposures = [costs.entries[key].exposure or constant(1) for key in keys]
            before, after = (sum_product([costs.rated[key][side] for key in keys], exposures) for side in (0, 1))
            was, now = (sum_product([rates[company][key] for key in keys], exposures) for rates in (current, proposed))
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
        at = manual.scope(scope("impact.segment"), company)(ids[coverage], coverage.lower() if company else coverage)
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


def _with_constants(
    manual: Manual, segment: RateSegment, was: Figure, now: Figure, loss_costs: Figure
) -> tuple[Figure, Figure]:
    """The average loss cost says how many risks the loss costs stand for."""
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
