"""Support for the modification: the insurer's own losses against the loss costs, as far as they are credible."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import COUNT, DOLLARS, FACTOR, PERCENT, Figure, Scope, minimum, square_root, total
from filing_gen.inputs.tables.required import not_negative, positive
from filing_gen.steps.yearly import YearTable

from .settings import AdoptionFiling
from .table_specs import EXPERIENCE


@dataclass(frozen=True)
class OwnLosses:
    """The insurer's losses against those that the loss costs expect, for one year or for all."""

    expected: Figure
    projected: Figure
    ratio: Figure
    claims: Figure


@dataclass(frozen=True)
class OwnExperience:
    """The insurer's own experience. The rest of the `credibility` goes to the loss costs as they are."""

    years: Mapping[date, OwnLosses]
    whole: OwnLosses
    standard: Figure
    credibility: Figure
    indicated: Figure


def review_experience(filing: AdoptionFiling, root: Scope) -> OwnExperience | None:
    """The insurer's experience, if given. The ids are below experience; the result is indicated_modification."""
    table, scope = filing.optional_table(EXPERIENCE.names), root("experience", "Own experience")
    if table is None:
        return None

    def losses(at: Scope, expected: Figure, projected: Figure, claims: Figure) -> OwnLosses:
        expected = at.put("expected", expected, "expected losses", DOLLARS)
        projected = at.put("projected", projected, "projected losses", DOLLARS)
        ratio = at.rounded("ratio", projected / expected, "experience ratio", FACTOR)
        return OwnLosses(expected, projected, ratio, at.put("claims", claims, "claims", COUNT))

    years = {
        day: losses(
            scope(day.year, str(day.year)),
            positive(row, "Expected losses"),
            not_negative(row, "Projected losses"),
            not_negative(row, "Claims"),
        )
        for day, row in YearTable(table).rows.items()
    }
    each = years.values()
    whole = losses(
        scope, total(y.expected for y in each), total(y.projected for y in each), total(y.claims for y in each)
    )
    standard = scope.put("standard", filing.settings.multiplier.credibility_standard, "full standard", COUNT)
    credibility = scope.rounded("credibility", minimum(1, square_root(whole.claims / standard)), "credibility", PERCENT)
    indicated = whole.ratio * credibility + (1 - credibility)
    indicated = scope.rounded("indicated_modification", indicated, "indicated modification", FACTOR)
    return OwnExperience(years, whole, standard, credibility, indicated)
