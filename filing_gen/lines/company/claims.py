"""A coverage's claims, developed to ultimate."""

from dataclasses import dataclass

from filing_gen.figures import COUNT, DOLLARS, Format, Scope
from filing_gen.inputs.tables.required import not_negative
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.steps.development import Developed, develop
from filing_gen.steps.development.ultimate_settings import UltimateSettings

from .emergence import ToDate, emerged_to_date
from .reading import Tables, Years


@dataclass(frozen=True)
class Claims:
    """Claims developed to ultimate."""

    pattern: Developed
    emerged: ToDate
    ultimates: ByYear


@dataclass(frozen=True)
class Counts(Claims):
    """Ultimate claims, with their `frequencies` and `severities` before trend."""

    frequencies: ByYear
    severities: ByYear


def develop_claims(scope: Scope, tables: Tables, settings: UltimateSettings, years: Years) -> Claims | None:
    """The claims developed to ultimate, or None without a triangle. Ids are below count_development and claims."""
    if (triangle := tables.own("count_triangle")) is None:
        return None
    at, review = scope("claims", "claims"), tables.filing.settings
    pattern = develop(scope("count_development", "claim development"), triangle, settings.for_other(settings.counts))
    given = years.column("Claims", COUNT, not_negative)
    emerged = emerged_to_date(at, pattern, "reported", years.days, given=given, review=review, format=COUNT)
    developed = {year: count * emerged.factors[year] for year, count in emerged.amounts.items()}
    return Claims(pattern, emerged, name_years(at, "ultimate", developed, "ultimate", COUNT))


def measure_claims(scope: Scope, claims: Claims, *, losses: ByYear, exposures: ByYear) -> Counts:
    """The claims against the `exposures`, and the ultimate `losses` against them. Ids are below claims."""
    at = scope("claims", "claims")
    frequencies = {year: claims.ultimates[year] / exposure for year, exposure in exposures.items()}
    severities = {year: losses[year] / count for year, count in claims.ultimates.items() if count.value}
    return Counts(
        **vars(claims),
        frequencies=name_years(at, "frequency", frequencies, "per exposure", Format(4)),
        severities=name_years(at, "severity", severities, "ultimate losses per claim", DOLLARS),
    )
