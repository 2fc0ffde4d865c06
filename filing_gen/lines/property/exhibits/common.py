"""Small pieces that the line's exhibits share."""

from collections.abc import Collection, Mapping

from filing_gen.document import Cell, Page
from filing_gen.document.columns import Columns
from filing_gen.document.pages import memorandum
from filing_gen.figures import Scope

from ..experience import AdjustedExperience
from ..review import PropertyReview
from ..terms import COVERAGES, PARTS


def review_memorandum(review: PropertyReview, key: str, title: str, **context: object) -> Page:
    """A memorandum from templates/property/, which may use the review and the names of its coverages and parts."""
    return memorandum(f"property/{key}", title, {"review": review, "coverages": COVERAGES, "parts": PARTS, **context})


def pick(scope: Scope, *keys: str) -> list[Cell]:
    """A row's figures by key. An empty key leaves its column blank."""
    return [scope[key] if key else None for key in keys]


def year_columns(
    experience: AdjustedExperience, headings: Mapping[str, str], formulas: Collection[str] = ()
) -> Columns:
    """A column for each key of the years' figures. `formulas` are the keys of those that print theirs."""
    columns = Columns(experience.years)
    for key, heading in headings.items():
        columns.add(
            key,
            heading,
            {day: year[key] for day, year in experience.years.items()},
            formula=key in formulas,
        )
    return columns


def found(scope: Scope, key: str) -> Cell:
    """A figure that only some filings have."""
    return scope.ledger.figures.get(scope.prefix + key)
