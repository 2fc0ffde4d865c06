"""What sets losses against their claims: the diagnostics, the severity triangle and restated case reserves."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from filing_gen.figures import ANNUAL_TREND, DOLLARS, FACTOR, Figure, Scope
from filing_gen.inputs import DataRow, InputError, read_triangle
from filing_gen.methods.by_year import added_into_years, name_years
from filing_gen.methods.development import Triangle, age_of, name_triangle
from filing_gen.methods.ultimates import Emerged, Experience
from filing_gen.methods.ultimates.berquist_sherman import Restated, restate_case_reserves
from filing_gen.steps.development import Developed, DevelopmentSettings, select_links
from filing_gen.steps.development.chain_ladder import links_of
from filing_gen.steps.development.diagnostics import ClaimTriangles, Diagnostic, diagnose, ratios
from filing_gen.steps.settings import IN_SETTINGS, missing_setting

from .claims import Claims
from .emergence import ToDate, emerged_to_date
from .loss_part import LossPart


@dataclass(frozen=True)
class LossTriangles:
    """The named amounts of one kind of loss, and of the coverage's claims. One that is not given is empty."""

    reported: Triangle
    paid: Triangle
    claims: ClaimTriangles


@dataclass(frozen=True)
class ByClaims:
    """The `diagnostics` of the `triangles`, and the development that two of the methods draw on, if they are used."""

    triangles: LossTriangles
    diagnostics: Mapping[str, Diagnostic]
    severity: Developed | None = None
    restated: Restated | None = None
    restated_pattern: Developed | None = None
    restated_losses: ToDate | None = None


def relate_to_claims(
    scope: Scope,
    part: LossPart,
    counts: ClaimTriangles,
    *,
    claims: Claims | None,
    pattern: Developed | None,
    paid: Developed | None,
) -> ByClaims | None:
    """All that the settings and the triangles call for; None if that is nothing.

    Ids are below diagnostics, severity_development and restated_development.
    """
    settings, tables = part.development, part.tables
    is_diagnosed = settings.diagnostics or settings.needs_restating or bool(counts.open or counts.closed)
    if not (is_diagnosed or settings.needs_severity):
        return None
    own = pattern.amounts if pattern else {}
    triangles = LossTriangles({}, own, counts) if settings.losses == "paid" else LossTriangles(own, {}, counts)
    if is_diagnosed and settings.losses != "paid" and (table := tables.own("paid_triangle")):
        named = paid.amounts if paid else name_triangle(scope("paid_triangle", "paid losses"), read_triangle(table))
        triangles = replace(triangles, paid=named)
    diagnostics: dict[str, Diagnostic] = {}
    if is_diagnosed:
        at = scope("diagnostics")
        diagnostics = diagnose(at, reported=triangles.reported, paid=triangles.paid, claims=counts, unit=unit_of(part))
    if settings.diagnostics and not diagnostics:
        raise missing_setting(
            "development.diagnostics has nothing to show: it needs triangles of both paid and reported losses, or of "
            "open or closed claims"
        )
    found = ByClaims(triangles, diagnostics)
    if settings.needs_severity:
        found = replace(found, severity=_severity_pattern(scope, part, own, claims))
    return _with_restated(scope, part, found) if settings.needs_restating else found


def unit_of(part: LossPart) -> int:
    """The dollars in one unit of the losses."""
    return 1000 if part.tables.filing.settings.amounts == "thousands" else 1


def _develop(scope: Scope, part: LossPart, triangle: Triangle, own: DevelopmentSettings) -> Developed:
    settings, is_mid_year = part.development.for_other(own), part.tables.needed("loss_triangle").request.part_year
    return select_links(scope, links_of(scope, triangle, settings, is_mid_year=is_mid_year), settings)


def _refuse_holes(part: LossPart, losses: Triangle, other: Triangle, name: str, method: str) -> None:
    """Refuse a triangle that lacks one of the cells of the losses."""
    for year, row in losses.items():
        if missing := [age for age in row if age not in other.get(year, {})]:
            raise part.tables.needed("loss_triangle").error(
                f"the {method} method needs the {name} of each of its cells, and has none for {year} at "
                f"{missing[0]} months",
                code="hole-in-triangle",
            )


def _severity_pattern(scope: Scope, part: LossPart, losses: Triangle, claims: Claims | None) -> Developed:
    if claims is None:
        raise missing_setting("the frequency-severity method needs the table count_triangle, of reported claims")
    part.tables.needed("loss_triangle")
    _refuse_holes(part, losses, claims.pattern.amounts, "number of claims", "frequency-severity")
    triangle = {year: row for year, row in ratios(losses, claims.pattern.amounts, unit_of(part)).items() if row}
    return _develop(scope("severity_development", "severity"), part, triangle, part.development.severity)


def _with_restated(scope: Scope, part: LossPart, found: ByClaims) -> ByClaims:
    settings, triangles, method = part.development, found.triangles, "Berquist-Sherman"
    if settings.losses == "paid":
        text = f"found paid, but the {method} method restates reported losses"
        raise InputError(text, code="conflicting-settings", source=IN_SETTINGS, key="development.losses")
    if settings.case_trend is None:
        raise missing_setting(f"development.case_trend is missing: the {method} method needs it, even if 0%")
    for name in ("loss_triangle", "paid_triangle"):
        part.tables.needed(name)
    if not triangles.claims.open:
        raise missing_setting(
            f"the {method} method needs the table open_count_triangle, or count_triangle with closed_count_triangle"
        )
    _refuse_holes(part, triangles.reported, triangles.paid, "paid losses", method)
    _refuse_holes(part, triangles.reported, triangles.claims.open, "open claims", method)
    at = scope("restated_development", "restated losses")
    averages = found.diagnostics["average_case"].triangle if "average_case" in found.diagnostics else {}
    restated = restate_case_reserves(
        at,
        reported=triangles.reported,
        paid=triangles.paid,
        open_claims=triangles.claims.open,
        averages=averages,
        trend=at.put("case_trend", settings.case_trend, "annual trend in average case reserves", ANNUAL_TREND),
        unit=unit_of(part),
    )
    return replace(found, restated=restated, restated_pattern=_develop(at, part, restated.reported, settings.restated))


def add_to_experience(
    scope: Scope,
    part: LossPart,
    found: ByClaims,
    experience: Experience,
    *,
    claims: Claims | None,
    trend: Figure | None,
    share: Figure | None,
) -> tuple[ByClaims, Experience]:
    """Both, with the factors that each year takes from the severity and the restated triangles.

    `trend` and `share` are those of the part year's losses. Ids are below severity and restated.
    """
    if found.severity:
        assert claims
        experience = _with_severity(scope, experience, found.severity, claims, unit_of(part))
    if pattern := found.restated_pattern:
        at, amounts, review = scope("restated", "restated"), experience.emerged.amounts, part.tables.filing.settings
        given = part.column("Losses", DOLLARS, DataRow.number)
        losses = emerged_to_date(
            at, pattern, "reported", list(amounts), given=given, review=review, trend=trend, share=share
        )
        losses = replace(losses, amounts=amounts)
        found, experience = replace(found, restated_losses=losses), replace(experience, restated=losses)
    return found, experience


def _with_severity(scope: Scope, experience: Experience, pattern: Developed, claims: Claims, unit: int) -> Experience:
    """The experience, with its losses for each claim and their factors. Ids are below severity."""
    at, emerged = scope("severity", "severity"), experience.emerged
    losses, counts = (emerged.periods or emerged).amounts, (claims.emerged.periods or claims.emerged).amounts
    if emerged.periods:
        for year, amount in added_into_years(losses, emerged.amounts).items():
            if amount.value != emerged.amounts[year].value:
                text = (
                    f"the losses counted for {year.year} are not the triangle's, so the frequency-severity method "
                    "cannot split them among periods. Develop by year instead"
                )
                raise InputError(text, code="conflicting-settings", source=IN_SETTINGS, key="triangle_period")
    if idle := [end for end in losses if not (counts[end].value and pattern.amounts.get(end))]:
        text = f"the period ending {idle[0]} has no claims, and so no severity for the frequency-severity method"
        raise InputError(text, code="no-claims", source=IN_SETTINGS, key="development.method")
    to_date = {end: (amount if unit == 1 else amount * unit) / counts[end] for end, amount in losses.items()}
    factors = {end: _factor(pattern, age_of(pattern.amounts, end)) for end in losses}
    severity = Emerged(
        emerged.basis,
        name_years(at, "latest", to_date, "to date", DOLLARS, is_rounded=False),
        name_years(at, "development", factors, "development factor", FACTOR),
    )
    return replace(experience, severity=severity, claims=claims.by_period or claims.ultimates, unit=unit)


def _factor(pattern: Developed, age: int) -> Figure:
    """An average claim's factor to ultimate. Unlike a total's, it is the same for a part year as for a whole one."""
    if factor := pattern.factor_from(age):
        return factor
    text = (
        f"the frequency-severity method needs the development of severity from {age} months, but it is known only "
        f"from {', '.join(map(str, pattern.to_ultimate))}. Value every diagonal in the same month"
    )
    raise InputError(text, code="unknown-age", source=IN_SETTINGS)
