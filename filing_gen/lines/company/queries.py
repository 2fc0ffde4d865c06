"""What a reviewer would query: amounts held to the experience, and data that is not what the settings take it for."""

import re
from collections.abc import Collection, Iterator
from decimal import Decimal

from filing_gen.checks.results import what_to_check
from filing_gen.figures import Figure, Finding, Source, annualized, is_part, last_day, months_in, total
from filing_gen.inputs.tables.outliers import are_far_apart
from filing_gen.inputs.tables.triangles.columns import find_columns
from filing_gen.inputs.values.periods import month_number
from filing_gen.steps.development import Developed
from filing_gen.steps.relativities import Variable

from .experience import CoverageResults
from .indication import RateIndication
from .losses import Losses
from .premium import ProjectedPremium
from .settings import CompanySettings, CoverageSettings
from .table_specs import ALLOCATED

_MOST_FOR_CATASTROPHES, _MOST_FOR_FIXED = Decimal("0.7"), Decimal("0.45")
_STILL_DEVELOPING, _PARTLY_EARNED = Decimal("1.02"), Decimal("0.85")
_IMMATURE, _ALIKE = Decimal("1.15"), Decimal("0.03")
_SAME_BUSINESS, _GROWTH = Decimal("1.05"), Decimal("1.25")
# Words in a triangle's headings that say what it holds.
_SAYS = {
    "accident": "^(acc|ay)",
    "policy": "^(policy|underwriting|uw|py)",
    "paid": "paid",
    "reported": "incur|reported",
}


def amount_warnings(
    settings: CoverageSettings, premium: ProjectedPremium, results: CoverageResults, indication: RateIndication
) -> Iterator[Finding]:
    """A warning for each amount far from the experience, and for each provision that takes most of the premium."""
    exposures = premium.exposures.amounts if premium.exposures else {}
    for given, years in ((settings.in_force.premium, premium.current), (settings.in_force.exposures, exposures)):
        if given and years:
            yield from _apart(given, annualized(years[max(years)], max(years)), "the latest year's")
    if indication.complement and (given := settings.credibility.pure_premium or settings.credibility.loss_ratio):
        yield from _apart(given, results.average, "the experience's")
    average = indication.average_rate.projected.value if indication.rate and indication.average_rate else 1
    for costs, most in ((indication.catastrophes, _MOST_FOR_CATASTROPHES), (indication.fixed, _MOST_FOR_FIXED)):
        for cost in costs.values():
            if (share := cost.amount.value / average) > most:
                text = f"{cost.label} comes to {share:.0%} of premium at current rates.{what_to_check(cost.amount)}"
                yield Finding.warning(text, code="large-provision", values=[cost.amount, share])


def _apart(given: Figure, other: Figure, whose: str) -> Iterator[Finding]:
    if are_far_apart(given.value, other.value):
        text = f"{given.id.removeprefix('settings.')} is {given}, far from {whose} {other}."
        yield Finding.warning(text, code="far-from-experience", source=given.source, values=[given, other])


def setting_warnings(review: CompanySettings, key: str, settings: CoverageSettings) -> Iterator[Finding]:
    """A warning for an amount that the coverage takes from the whole filing, and for large-loss limits that differ."""
    for name, heirs in review.inherited_amounts().items():
        if key in heirs:
            yield Finding.warning(
                f"{name} is given for the whole filing, and counts in full for {settings.name} alone. "
                f"Give it under coverages.{key}.",
                code="inherited-amount",
                about=Source(key=name),
                values=[name, key],
            )
    prefix = f"{key}_" if review.coverages else ""
    limits = {"large_losses.limit": settings.large_losses.limit.value} if settings.large_losses.limit else {}
    # Allocated expense may well have a limit of its own.
    for part in ("", *(f"{part}_" for part in settings.parts if part != ALLOCATED)):
        for name in (f"{prefix}{part}loss_triangle", f"{prefix}{part}paid_triangle"):
            if name in review.triangles and (limit := review.triangles[name].limit):
                limits[f"triangles.{name}.limit"] = Decimal(limit)
    if len(set(limits.values())) > 1:
        found = ", but ".join(f"{name} is {limit:,f}" for name, limit in limits.items())
        yield Finding.warning(
            f"{settings.name}: {found}. The losses, their load and the memorandum must all have one limit.",
            code="limits-disagree",
            about=Source(key=next(iter(limits))),
            values=[limits],
        )


def variable_warnings(name: str, variables: Collection[Variable]) -> Iterator[Finding]:
    """A warning if two rating variables, which each divide the same business, add up to different amounts."""
    by_heading = {
        "Exposure": {variable.name: variable.exposures for variable in variables},
        "Premium": {variable.name: variable.premium for variable in variables},
    }
    for heading, amounts in by_heading.items():
        sums = {variable: total(levels.values()).value for variable, levels in amounts.items() if levels}
        if sums and max(sums.values()) > min(sums.values()) * _SAME_BUSINESS:
            found = ", ".join(f"{amount:,.0f} by {variable}" for variable, amount in sums.items())
            yield Finding.warning(
                f"{name}: in the relativities, {heading} adds up to {found}. Is a level missing?",
                code="variables-disagree",
                values=[heading, sums],
            )


def basis_warnings(
    review: CompanySettings, settings: CoverageSettings, premium: ProjectedPremium, results: CoverageResults
) -> Iterator[Finding]:
    """A warning wherever the data speaks against something that the memorandum will say of it."""
    for losses in results.all_losses:
        yield from _against_triangle(review, losses)
        yield from _without_tail(losses.part.name, "development.tail", losses.pattern)
        yield from _without_tail(losses.part.name, "development.paid.tail", losses.paid)
    yield from _price_warnings(settings, premium)
    yield from _first_year_warnings(settings, results)
    yield from _part_year_warnings(settings, premium, results)
    *_, before, latest = [None, None, *premium.current]
    if review.years == "policy" and before and latest:
        is_running = month_number(review.evaluation_date.day) - month_number(last_day(latest)) < review.past_term.value
        if (
            is_running
            and annualized(premium.current[latest], latest).value < premium.current[before].value * _PARTLY_EARNED
        ):
            yield Finding.warning(
                f"{settings.name}: policy year {latest.year} is not yet fully earned, and its premium is well below "
                "the year before's. Its losses are developed to ultimate, so give its premium at ultimate too.",
                code="year-not-earned",
                values=[premium.current[latest], premium.current[before]],
            )
    storms, large = results.catastrophes, results.large_losses
    histories = {
        "catastrophes": ("Catastrophe losses", storms.history.losses if storms.history else {}),
        "large_losses": ("Excess losses", large.excess if large and not large.settings.limit else {}),
    }
    for key, (heading, history) in histories.items():
        had = [year.year for year in results.ratios if year.year in history and history[year.year].value]
        if had and heading not in results.losses[0].removed and not getattr(settings, key).reason:
            yield Finding.warning(
                f"the {heading.lower()} of {had[-1]} are provided for, but not taken out of "
                f"the experience. Give the column {heading} there or, if they are out already, say so in {key}.reason.",
                code="losses-counted-twice",
                source=history[had[-1]].source,
                values=[history[year] for year in had],
            )


def _price_warnings(settings: CoverageSettings, premium: ProjectedPremium) -> Iterator[Finding]:
    """A warning for a current price far from the latest, and for a trend that the prices have counted already."""
    prices, trend = premium.prices, premium.trend
    if prices and (given := settings.premium.current_price):
        yield from _apart(given, prices.averages[max(prices.averages)], "the latest year's")
    if prices and prices.exposures and trend and not trend.averages and trend.annual.rate.value:
        yield Finding.warning(
            f"{settings.name}: premium for an exposure is brought to its current level, and is then trended from each "
            "year, which counts its past drift twice. Use trend.premium_step: latest-average, or 0% with a projected "
            "trend.",
            code="trended-twice",
            about=Source(key="trend.premium"),
            values=[trend.annual.rate],
        )


def _first_year_warnings(settings: CoverageSettings, results: CoverageResults) -> Iterator[Finding]:
    """A warning if the business began within a year that counts, whose accidents are then later than they are taken."""
    part, year = results.losses[0].part, min(results.ratios)
    files = part.tables.filing.files
    name = part.tables.prefix.removesuffix(f"{part.key}_") if part.key else part.tables.prefix
    spec = files.specs.get(f"{name}experience")
    if not (spec and spec.from_extracts and files.extracts and files.is_drawn(spec.names)):
        return
    day = files.extracts.first_day(spec.from_extracts)
    if day and month_number(day) > month_number(year) - 11 and year.year not in settings.leave_out:
        yield Finding.warning(
            f"{settings.name}: the business began on {day}, so {year.year} is only part of a year. It is on-leveled, "
            "developed and trended as a whole one, though its accidents are later. Consider leave_out.",
            code="first-year-partial",
            values=[name, year.year, day],
        )


def _part_year_warnings(
    settings: CoverageSettings, premium: ProjectedPremium, results: CoverageResults
) -> Iterator[Finding]:
    """A warning wherever a part year is given the volume, the factor or the weight of a whole one."""
    *_, before, part = [None, *results.ratios]
    if not (before and part and is_part(part)):
        return
    lead = f"{settings.name}: the {months_in(part)} months to {last_day(part)}"
    volumes = premium.current or (premium.exposures.amounts if premium.exposures else {})
    share, due = volumes[part].value / volumes[before].value, Decimal(months_in(part)) / 12
    if share > due * _GROWTH and share - due > 1 - share:
        yield Finding.warning(
            f"{lead} have {share:.0%} of the volume of the whole year before. Give only the part's own.",
            code="part-year-volume",
            source=volumes[part].source,
            values=[volumes[part], volumes[before]],
        )
    has_factors = any(not losses.pattern for losses in results.losses)
    usual = max(ratio.value for year, ratio in results.ratios.items() if year != part)
    if has_factors and results.ratios[part].value > usual * (1 + 1 / due) / 2:
        yield Finding.warning(
            f"{lead} project to {results.ratios[part]}, far above every whole year. Is their Development factor a "
            "whole year's? It must not allow for accidents after the part.",
            code="part-year-factor",
            values=[results.ratios[part], months_in(part)],
        )
    weights = results.experience.weights
    if weights and weights[part].value >= weights[before].value > 0:
        yield Finding.warning(
            f"{lead} have a weight of {weights[part]}, and the whole year before has {weights[before]}. "
            "Year weights are used as they are given.",
            code="part-year-weight",
            about=Source(key="year_weights"),
            values=[weights[part], weights[before], months_in(part)],
        )
    if (history := results.catastrophes.history) and part.year in history.ratios:
        yield Finding.warning(
            f"{lead} count in the history of catastrophes as {part.year}, though they lack some of its seasons.",
            code="part-year-catastrophes",
            source=history.losses[part.year].source,
            values=[history.losses[part.year], months_in(part)],
        )


def _against_triangle(review: CompanySettings, losses: Losses) -> Iterator[Finding]:
    if not (pattern := losses.pattern) or not (table := losses.part.tables.own("loss_triangle")):
        return
    columns = find_columns(table)
    for key, taken, heading, kinds in (
        ("years", review.years, columns.origin, ("accident", "policy")),
        ("development.losses", losses.emerged.basis, columns.amounts[0], ("reported", "paid")),
    ):
        said = [kind for kind in kinds if re.search(_SAYS[kind], heading.lower())]
        if said and taken not in said:
            text = f"{table.file} has the heading '{heading}', but {key} is {taken}. Should it be {said[0]}?"
            yield Finding.warning(text, code="heading-disagrees", about=table.source, values=[heading, key, taken])
    for year, amount in losses.given.items() if not losses.is_diagonal else ():
        row, factor = pattern.triangle.get(year), losses.emerged.factors[year].value
        if row and factor > _IMMATURE and abs(row[max(row)].value * factor - amount.value) < amount.value * _ALIKE:
            yield Finding.warning(
                f"{amount} is about what {table.file} develops to, and it is developed again. Give "
                "the losses to date or, for ultimate ones, a Development factor of 1.",
                code="developed-twice",
                source=amount.source,
                values=[amount, factor],
            )
            return


def _without_tail(name: str, key: str, pattern: Developed | None) -> Iterator[Finding]:
    if pattern and pattern.selected and not (pattern.settings.tail or pattern.settings.tail_fit):
        last = pattern.selected[max(pattern.selected)]
        if last.value > _STILL_DEVELOPING:
            yield Finding.warning(
                f"{name}: the last link ratio is {last}, yet nothing develops beyond {pattern.last_age} months. "
                f"Give {key}, even if 1.000.",
                code="no-tail",
                values=[last, pattern.last_age],
            )
