"""The order of the supporting exhibits in Sections E, F and G."""

from collections.abc import Iterator, Sequence

from filing_gen.document import Page
from filing_gen.figures import Scope
from filing_gen.steps.expense import ExpenseReview

from ..losses import SegmentDevelopment
from ..review import SublineReview
from ..settings import LiabilitySettings
from ..statewide import PREMISES_OPERATIONS
from ..sublines import DEDUCTIBLE, FULL
from ..tables import LiabilityFiling
from ..trend.exposure import PriceIndices
from ..trend.losses import combined_exposure_trend
from .allocated import alae_triangle_exhibit, two_ultimates_note, ultimate_alae_exhibit
from .development import exposure_development_exhibits, indemnity_exhibit, weighted_development_exhibits
from .experience import loss_costs_exhibit, losses_exhibit, package_factors_exhibit, unallocated_exhibit
from .trend import exposure_trend_exhibit, frequency_exhibit, severity_exhibit, trend_summary


def premises_pages(
    filing: LiabilityFiling, scope: Scope, reviews: Sequence[SublineReview], ulae: ExpenseReview, indices: PriceIndices
) -> Iterator[Page]:
    """Section E, where the two sublines stand side by side."""
    key, name = PREMISES_OPERATIONS.key, PREMISES_OPERATIONS.name
    mixes = [(review.mix, review.frequency) for review in reviews if review.mix]
    yield from _experience_pages(filing.settings, reviews, ulae)
    yield unallocated_exhibit(ulae)
    yield trend_summary(key, name, reviews, combined_exposure_trend(filing, scope(key, name), mixes))
    yield from _trend_pages(reviews, indices)


def multistate_pages(
    settings: LiabilitySettings, review: SublineReview, ulae: ExpenseReview, indices: PriceIndices
) -> Iterator[Page]:
    """Section F or G."""
    yield from _experience_pages(settings, [review], ulae)
    yield trend_summary(review.subline.key, review.subline.name, [review], {})
    yield from _trend_pages([review], indices)


def _experience_pages(
    settings: LiabilitySettings, reviews: Sequence[SublineReview], unallocated: ExpenseReview
) -> Iterator[Page]:
    """Results first, then the state's data, then the multistate."""
    for review in reviews:
        yield loss_costs_exhibit(settings, review)
        yield losses_exhibit(settings, review, unallocated)
    yield from (package_factors_exhibit(settings, review) for review in reviews)
    for review in reviews:
        yield from exposure_development_exhibits(settings, review)
    segments = [segment for review in reviews for segment in review.segments]
    for of in segments:
        yield from weighted_development_exhibits(settings, of)
        yield from (ultimate_alae_exhibit(settings, of.segment, kind, alae) for kind, alae in of.allocated.items())
    for of in segments:
        yield from _state_triangles(settings, of)
    for of in segments:
        yield from _multistate_triangles(settings, of)


def _trend_pages(reviews: Sequence[SublineReview], indices: PriceIndices) -> Iterator[Page]:
    """Exposure, then severity, then frequency."""
    yield from (exposure_trend_exhibit(review, indices) for review in reviews)
    yield from (severity_exhibit(review, kind) for review in reviews for kind in review.severity)
    yield from (frequency_exhibit(review) for review in reviews)


def _state_triangles(settings: LiabilitySettings, of: SegmentDevelopment) -> Iterator[Page]:
    key = of.segment.key
    for kind, state in of.indemnity.state.items():
        subtitle = f"{of.segment.name}, {settings.state_name} {kind.name.lower()}"
        yield indemnity_exhibit(settings, f"{key}.development.state.{kind.key}", state.own, subtitle, FULL)
        pattern = of.allocated[kind].pattern
        if triangle := pattern.state_triangle:
            page = f"{key}.alae.{kind.key}"
            note = two_ultimates_note(
                pattern.state, of.allocated[kind].state, triangle="this table", experience=f"[[{page}]]"
            )
            yield alae_triangle_exhibit(settings, f"{page}.state", subtitle, triangle, pattern.state, note=note)


def _multistate_triangles(settings: LiabilitySettings, of: SegmentDevelopment) -> Iterator[Page]:
    key = of.segment.key
    for kind, alae in of.allocated.items():
        subtitle = f"{of.segment.name}, multistate {kind.name.lower()}"
        for basis, suffix in ((FULL, ""), (DEDUCTIBLE, ", deductible")):
            if developed := of.indemnity.multistate.get((kind, basis)):
                page = f"{key}.development.multistate.{kind.key}.{basis}"
                yield indemnity_exhibit(settings, page, developed, subtitle + suffix, basis)
        emergence, page = alae.pattern.multistate, f"{key}.alae.{kind.key}"
        note = two_ultimates_note(emergence, alae.multistate, triangle="this table", experience=f"[[{page}]]")
        yield alae_triangle_exhibit(
            settings, f"{page}.multistate", subtitle, emergence.triangle, emergence, alae.pattern, note=note
        )
