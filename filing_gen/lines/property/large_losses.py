"""Basic Group I large losses: the normal part of each, and the multistate factors that load it."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from filing_gen.figures import DOLLARS, FACTOR, Figure, Scope, average, look_up, slug, total
from filing_gen.inputs import DataRow
from filing_gen.inputs.tables.required import not_negative, positive
from filing_gen.methods.excess import normal_loss
from filing_gen.steps.figure_sets import Each
from filing_gen.steps.settings import missing_setting

from .settings import PropertyFiling
from .terms import GROUP_1, PARTS, named_key


@dataclass(frozen=True)
class ExcessFactors:
    """The factors that load Basic Group I normal losses for their excess.

    `factors` are keyed by the ranges of construction and protection, as written, and each has one for every band in
    `bands`.
    """

    bands: Mapping[str, tuple[Figure, Figure | None]]
    factors: Mapping[tuple[str, str], Sequence[Figure]]
    average: Figure
    curve: Sequence[tuple[Figure, Figure]]


ClaimTotals = Mapping[str, Figure]
"""A year's `trended` losses, their `normal` parts, and those parts `smoothed` by the excess factors."""


def read_excess_factors(filing: PropertyFiling, coverage: Scope) -> ExcessFactors:
    """The factors by amount of insurance, construction and protection."""
    scope, rule = coverage("excess", "excess"), filing.settings.group_1.large_losses
    rows = filing.table("amount_bands").by_code("Band")
    given = {band: row.number("Amount of insurance from") for band, row in rows.items()}
    bands = Each[str](scope, lambda scope, band: scope(f"band.{slug(band)}", f"band {band}"))
    starts = bands.put("from", dict(sorted(given.items(), key=lambda item: item[1].value)), "from", DOLLARS)
    ends = bands.put("to", {band: starts[following] - 1 for band, following in pairwise(starts)}, "to", DOLLARS)
    factors = {}
    table = filing.table("excess_factors")
    for (built, protected), row in table.keyed(lambda row: (row.text("Construction"), row.text("Protection"))).items():
        at = scope(f"factor.{slug(built)}.{slug(protected)}", f"construction {built}, protection {protected}")
        factors[built, protected] = [at.put(slug(b), positive(row, b), f"band {b}", FACTOR) for b in starts]
    mean = scope.rounded("average_factor", average(f for row in factors.values() for f in row), "mean factor", FACTOR)
    curve = []
    for step in range(21):
        at = scope(f"curve.{step}", f"{step} times the cutoff")
        loss = at.put("loss", rule.cutoff * step, "loss", DOLLARS)
        curve.append((loss, at.rounded("normal", normal_loss(loss, rule.cutoff, rule.most), "normal part", DOLLARS)))
    return ExcessFactors({band: (start, ends.get(band)) for band, start in starts.items()}, factors, mean, curve)


def smooth_claims(
    filing: PropertyFiling, coverage: Scope, excess: ExcessFactors, years: Mapping[date, Scope]
) -> dict[date, ClaimTotals]:
    """Each year's totals from a list of occurrences, if the filing has one."""
    table, rule = filing.optional_table(f"{GROUP_1}_claims"), filing.settings.group_1.large_losses
    if table is None:
        return {}
    if rule.cost_factor is None:
        raise missing_setting(f"group_1.large_losses.cost_factor is missing, and {table.file} needs it")
    scope = coverage("claims", "claims")
    cutoff = scope.put("cutoff", rule.cutoff * rule.cost_factor, "cutoff at the prospective level", DOLLARS)
    most = scope.put("most", rule.most * rule.cost_factor, "largest normal loss at the prospective level", DOLLARS)
    starts = [start for start, _ in excess.bands.values()]
    claims: dict[date, list[Scope]] = defaultdict(list)
    for number, row in enumerate(table.rows, 1):
        at, year = scope(number, f"occurrence {number}"), row.date("Year ending")
        if year not in years:
            raise row.error(
                "Year ending", f"found {year}, which is not a year of {GROUP_1}_experience", code="unknown-year"
            )
        loss = at.put("loss", not_negative(row, "Loss"), "loss", DOLLARS)
        severity = years[year][f"severity.{named_key(row, 'Part', PARTS)}"]
        trended = at.put("trended", loss * severity, "trended loss", DOLLARS)
        normal = at.put("normal", normal_loss(trended, cutoff, most), "normal part", DOLLARS)
        amount = at.put("amount", not_negative(row, "Amount of insurance"), "amount of insurance", DOLLARS)
        at.put("smoothed", normal * look_up(amount, starts, _factors(excess, row)), "smoothed loss", DOLLARS)
        claims[year].append(at)
    for year, at in years.items():
        losses, reported = total(claim["loss"] for claim in claims[year]).value, at["unadjusted_losses"]
        if abs(losses - reported.value) > reported.value / 100:
            scope.warn(
                f"the losses of {year} add up to {losses:,.0f}, but the experience has {reported}.",
                code="claims-do-not-add",
                source=table.source,
                values=[year, losses, reported],
            )
    steps = ("trended", "normal", "smoothed")
    return {year: {step: total(claim[step] for claim in claims[year]) for step in steps} for year in years}


def _factors(excess: ExcessFactors, row: DataRow) -> Sequence[Figure]:
    for (built, protected), factors in excess.factors.items():
        if _within(row.text("Construction"), built) and _within(row.text("Protection"), protected):
            return factors
    raise row.error(
        "Construction", "no row of excess_factors covers this construction and protection class", code="missing-row"
    )


def _within(code: str, span: str) -> bool:
    """Whether a code such as 8B falls in a range such as 8-10."""
    number, ends = re.findall(r"\d+", code), re.findall(r"\d+", span)
    return bool(number and ends) and int(ends[0]) <= int(number[0]) <= int(ends[-1])
