"""A coverage's claims, developed to ultimate."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import COUNT, DOLLARS, Format, Scope, average
from filing_gen.inputs import read_triangle
from filing_gen.inputs.tables.required import not_negative
from filing_gen.methods.by_year import ByYear, added_into_years, name_years
from filing_gen.methods.development import Triangle, age_of, name_triangle
from filing_gen.steps.development import Developed, develop
from filing_gen.steps.development.diagnostics import ClaimTriangles, claim_triangles
from filing_gen.steps.development.periods import has_periods
from filing_gen.steps.development.ultimate_settings import UltimateSettings

from .emergence import ToDate, emerged_to_date
from .reading import Tables, Years


@dataclass(frozen=True)
class Closed:
    """Closed claims developed to ultimate, by year or by period, beside the reported ones.

    Each of the `chosen` lists says which of those two `projections` are averaged.
    """

    pattern: Developed
    emerged: ToDate
    projections: Mapping[str, ByYear]
    chosen: Mapping[date, list[str]]


@dataclass(frozen=True)
class Claims:
    """Claims developed to ultimate. The `ultimates` add up those `by_period`, if the triangle has shorter periods."""

    pattern: Developed
    emerged: ToDate
    ultimates: ByYear
    by_period: ByYear
    closed: Closed | None


@dataclass(frozen=True)
class Counts(Claims):
    """Ultimate claims, with their `frequencies` and `severities` before trend."""

    frequencies: ByYear
    severities: ByYear
    in_thousands: bool = False


def develop_claims(scope: Scope, tables: Tables, settings: UltimateSettings, years: Years) -> Claims | None:
    """The claims developed to ultimate, or None without a triangle. Ids are below count_development and claims."""
    uses_closed = "closed" in settings.ultimate_counts
    if (triangle := tables.needed("count_triangle") if uses_closed else tables.own("count_triangle")) is None:
        return None
    at, review = scope("claims", "claims"), tables.filing.settings
    pattern = develop(scope("count_development", "claim development"), triangle, settings.for_other(settings.counts))
    given = years.column("Claims", COUNT, not_negative)
    emerged = emerged_to_date(at, pattern, "reported", years.days, given=given, review=review, format=COUNT)
    closed = _develop_closed(scope, tables, settings, years, emerged) if uses_closed else None
    developed = _averaged(closed) if closed else _developed(emerged)
    if given and (closed or emerged.periods):
        _refuse_other_claims(pattern, given, years)
    by_period: ByYear = {}
    if emerged.periods:
        by_period = name_years(at("period"), "selected", developed, "ultimate", COUNT)
        developed = added_into_years(by_period, years.days)
    return Claims(pattern, emerged, name_years(at, "ultimate", developed, "ultimate", COUNT), by_period, closed)


def _refuse_other_claims(pattern: Developed, given: ByYear, years: Years) -> None:
    """Refuse a column of claims that are not the triangle's, where the ultimate number comes from triangles alone."""
    latest = {end: row[max(row)] for end, row in pattern.amounts.items()}
    for year, count in (added_into_years(latest, given) if has_periods(pattern) else latest).items():
        if year in given and given[year].value != count.value:
            raise years.table.error(
                f"the claims of {year.year} are not the triangle's {count.value:,}, so they cannot be developed by "
                "period or averaged with closed claims. Delete the column Claims, or correct it",
                code="conflicting-settings",
            )


def _developed(emerged: ToDate) -> ByYear:
    """The claims of each year, or of each period, times their factor."""
    if emerged.periods:
        return emerged.periods.ultimates
    return {year: count * emerged.factors[year] for year, count in emerged.amounts.items()}


def _develop_closed(scope: Scope, tables: Tables, settings: UltimateSettings, years: Years, reported: ToDate) -> Closed:
    at, own = scope("closed_development", "closed claim development"), settings.for_other(settings.closed_counts)
    pattern = develop(at, tables.needed("closed_count_triangle"), own)
    at, review = scope("claims", "claims"), tables.filing.settings
    emerged = emerged_to_date(
        at("closed", "closed"), pattern, "closed", years.days, given={}, review=review, format=COUNT
    )
    projections = {
        kind: name_years(at, f"from_{kind}", _developed(each), f"developed from {kind}", COUNT, is_rounded=False)
        for kind, each in (("reported", reported), ("closed", emerged))
    }
    first_age, both = settings.closed_from_age or 0, list[str](dict.fromkeys(settings.ultimate_counts))
    chosen = {end: both if age_of(pattern.amounts, end) >= first_age else ["reported"] for end in projections["closed"]}
    return Closed(pattern, emerged, projections, chosen)


def _averaged(closed: Closed) -> ByYear:
    each = {end: [closed.projections[kind][end] for kind in kinds] for end, kinds in closed.chosen.items()}
    return {end: average(counts) if len(counts) > 1 else counts[0] for end, counts in each.items()}


def read_claim_triangles(scope: Scope, tables: Tables, claims: Claims | None) -> ClaimTriangles:
    """The numbers of claims reported, closed and open, as far as they are known. Ids are below claim_triangle."""
    at, given = scope("claim_triangle", "claims"), dict[str, Triangle]()
    if claims and claims.closed:
        given["closed"] = claims.closed.pattern.amounts
    for kind in ("closed", "open"):
        if kind not in given and (table := tables.own(f"{kind}_count_triangle")):
            given[kind] = name_triangle(at(kind, kind), read_triangle(table))
    reported = claims.pattern.amounts if claims else {}
    found = claim_triangles(at, reported=reported, closed=given.get("closed", {}), still_open=given.get("open", {}))
    for kind, other in (("open", "closed"), ("closed", "open")):
        counts = [count for row in getattr(found, kind).values() for count in row.values()]
        if kind not in given and (negative := [count for count in counts if count.value < 0]):
            raise tables.needed(f"{other}_count_triangle").error(
                f"it has more claims than were reported, which leaves {negative[0]} for: {negative[0].label}",
                code="part-above-whole",
            )
    return found


def severity_format(in_thousands: bool) -> Format:
    """How the losses for each claim are printed: to the dollar, in whichever unit they are."""
    return Format(3, currency=True) if in_thousands else DOLLARS


def measure_claims(scope: Scope, claims: Claims, *, losses: ByYear, exposures: ByYear, in_thousands: bool) -> Counts:
    """The claims against the `exposures`, and the ultimate `losses` against them. Ids are below claims."""
    at = scope("claims", "claims")
    frequencies = {year: claims.ultimates[year] / exposure for year, exposure in exposures.items()}
    severities = {year: losses[year] / count for year, count in claims.ultimates.items() if count.value}
    return Counts(
        **vars(claims),
        frequencies=name_years(at, "frequency", frequencies, "per exposure", Format(4)),
        severities=name_years(at, "severity", severities, "ultimate losses per claim", severity_format(in_thousands)),
        in_thousands=in_thousands,
    )
