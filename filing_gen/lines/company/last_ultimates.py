"""Each year's ultimate losses: kept for the next review, and compared with those of the last."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from filing_gen.figures import Figure, Scope, is_part
from filing_gen.inputs import DataTable, Filing
from filing_gen.inputs.files.grid import Grid
from filing_gen.inputs.tables.table import table_from
from filing_gen.steps.development.last_review import LAST_ULTIMATES, compare_with_last_review
from filing_gen.steps.development.periods import has_periods

from .reading import Tables
from .review import CoverageIndication
from .settings import CompanySettings
from .table_specs import ALLOCATED

Rows = list[list[str]]


def ultimates_kept(filing: Filing[CompanySettings], figures: Mapping[str, Figure]) -> dict[str, Rows]:
    """The rows of the next review's tables of last ultimates, by each table's name. A part year has no row."""
    kept, valued = {}, str(filing.settings.evaluation_date.day)
    for coverage, tables, ids, cap in _kinds_of_loss(filing):
        rows, limit = [], f"{_limit(filing, tables, cap):f}"
        for year in coverage.years(Scope(), coverage.needed("experience")).days:
            losses = _first(figures, ids, year.year, "losses.counted", "experience.losses", "losses.latest")
            factor = _first(figures, ids, year.year, "experience.development_factor", "losses.development")
            ultimate = figures.get(f"{ids}ultimate.selected.{year.year}") or losses * factor
            if not is_part(year):
                amounts = (ultimate.round(0), losses.round(2), factor.round(6))
                rows.append([str(year), *(f"{amount.value.normalize():f}" for amount in amounts), valued, limit])
        if rows:
            kept[tables + LAST_ULTIMATES.names] = rows
    return kept


def _kinds_of_loss(filing: Filing[CompanySettings]) -> Iterator[tuple[Tables, str, str, Figure | None]]:
    """For each kind of loss, its coverage's tables, what starts its own tables' names and its ids, and any cap."""
    for key, own in filing.settings.of_coverages().items():
        tables, ids = (f"{key}_", f"{key}.") if filing.settings.coverages else ("", "")
        if not own.parts.keys() - {ALLOCATED}:
            yield Tables(filing, tables), tables, ids, own.large_losses.limit
        for part in own.parts:
            yield Tables(filing, tables), f"{tables}{part}_", f"{ids}{part}.", None


def _limit(filing: Filing[CompanySettings], prefix: str, cap: Figure | None) -> Decimal:
    """The most that a claim counts for, by the coverage's `cap` or else the triangle's own; zero if there is none."""
    source = filing.settings.triangles.get(f"{prefix}loss_triangle")
    return cap.value if cap else Decimal(source.limit or 0) if source else Decimal(0)


def _first(figures: Mapping[str, Figure], prefix: str, year: int, *keys: str) -> Figure:
    return next(figures[id] for key in keys if (id := f"{prefix}{key}.{year}") in figures)


def with_last_review(scope: Scope, review: CoverageIndication, kept: Mapping[str, Rows]) -> CoverageIndication:
    """The review, compared with the last one wherever a table or the last filing's folder has `kept` its ultimates.

    Ids are below last_review.
    """
    compared = {}
    for losses in review.all_losses:
        part, pattern = losses.part, losses.pattern
        name = part.tables.prefix + LAST_ULTIMATES.names
        if table := part.tables.own(LAST_ULTIMATES.names) or _as_table(name, kept.get(name, [])):
            by_year = pattern if pattern and not has_periods(pattern) else None
            compared[part.key] = compare_with_last_review(
                part.within(scope)("last_review", "last review"),
                table,
                emerged=losses.emerged,
                ultimates={year: losses.ultimate(year) for year in review.years.days},
                valued=part.tables.filing.settings.evaluation_date,
                triangle=by_year.amounts if by_year and losses.is_diagonal and not losses.removed else {},
                pattern=by_year.to_ultimate if by_year else {},
                limit=_limit(
                    part.tables.filing, part.tables.prefix, None if part.key else review.settings.large_losses.limit
                ),
            )
    return replace(review, last_reviews={key: found for key, found in compared.items() if found})


def _as_table(name: str, rows: Rows) -> DataTable | None:
    if not rows:
        return None
    lines = list(enumerate([list(LAST_ULTIMATES.columns), *rows], 1))
    return table_from(Grid(f"{name}, as drawn from prior_filing", lines, ","), name, LAST_ULTIMATES)
