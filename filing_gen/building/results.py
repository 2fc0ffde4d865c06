"""The few results of a filing that a summary of many needs. They are plain values, so a batch can keep them all."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from filing_gen.amendment.vocabulary import Vocabulary
from filing_gen.calculation import Calculation
from filing_gen.figures import CHANGE, Figure, round_decimal
from filing_gen.filing.statewide import average_change

_APPROVED = ("approved", "to be implemented")
_STATEWIDE_INDICATED = ("statewide.indicated", "statewide.indicated_change")


@dataclass(frozen=True)
class Changes:
    """A premium in dollars, and the changes in it as they are printed. A bureau's premium is its aggregate loss cost.

    `filed` is the change as first filed, and `latest` is with any amendment. `approved` is that once it is approved.
    """

    premium: Decimal
    indicated: Decimal | None
    filed: Decimal | None
    latest: Decimal | None
    approved: Decimal | None
    credibility: Decimal | None = None


@dataclass(frozen=True)
class FilingResults:
    """A filing's changes, statewide and by the coverage's name. `premium_name` is the line's word for the premium."""

    state: str
    state_name: str
    program: str
    filer: str
    filing_id: str
    status: str
    day: date
    effective_day: date | None
    is_amended: bool
    is_sample: bool
    premium_name: str
    statewide: Changes
    coverages: dict[str, Changes]


def results_of(calculation: Calculation) -> FilingResults:
    """The results of a calculated filing."""
    settings, revision, figures = calculation.filing.settings, calculation.revision, calculation.figures
    first, final = revision.history["Filed"], revision.final
    unit = 1000 if calculation.filing.files.in_thousands else 1

    def changes(premium: Decimal, indicated: Figure | None, filed: Figure | None, latest: Figure) -> Changes:
        approved = _as_printed(latest) if settings.status in _APPROVED else None
        return Changes(premium * unit, _as_printed(indicated), _as_printed(filed), _as_printed(latest), approved)

    coverages = {}
    for own in revision.coverages:
        filed, latest = first.coverage_changes.get(own.key), final.coverage_changes[own.key]
        found = changes(own.weight.value, own.indicated, filed, latest)
        coverages[own.name] = replace(found, credibility=_as_printed(own.credibility))
    # With a book, the filing's own total has the premium that belongs to no coverage too.
    whole = figures.get("statewide.premium")
    premium = whole.value if whole else sum((own.weight.value for own in revision.coverages), Decimal(0))
    return FilingResults(
        state=settings.state.upper(),
        state_name=settings.state_name,
        program=calculation.outline.identity.line,
        filer=settings.filer.name,
        filing_id=settings.filing_id,
        status=settings.status,
        day=settings.date.day,
        effective_day=settings.effective_date.day if settings.effective_date else None,
        is_amended=revision.is_amended,
        is_sample=settings.sample,
        premium_name=_premium_name(revision.vocabulary),
        statewide=changes(premium, statewide_indication(calculation), first.statewide_change, final.statewide_change),
        coverages=coverages,
    )


def combined(parts: Sequence[Changes]) -> Changes:
    """Several together. Each change is weighted by the premium of those that have it."""

    def mean(changes: Sequence[Decimal | None]) -> Decimal | None:
        given = [(change, part.premium) for change, part in zip(changes, parts, strict=True) if change is not None]
        premium = sum(premium for _, premium in given)
        if not premium:
            return None
        return round_decimal(Decimal(sum(change * own for change, own in given)) / premium, CHANGE.decimals)

    return Changes(
        premium=sum((part.premium for part in parts), Decimal(0)),
        indicated=mean([part.indicated for part in parts]),
        filed=mean([part.filed for part in parts]),
        latest=mean([part.latest for part in parts]),
        approved=mean([part.approved for part in parts]),
    )


def _premium_name(vocabulary: Vocabulary) -> str:
    """An insurer's states add up as premium, however each measures it, unless it has only weights."""
    return vocabulary.weight if vocabulary.is_advisory or vocabulary.weight == "Weight" else "Premium"


def statewide_indication(calculation: Calculation) -> Figure | None:
    """The statewide indication that the filing prints, or else its coverages' weighted together."""
    for key in _STATEWIDE_INDICATED:
        if key in calculation.figures:
            return calculation.figures[key]
    coverages = calculation.revision.coverages
    indicated = {own.key: own.indicated for own in coverages if own.indicated}
    return average_change(coverages, indicated).round(CHANGE.decimals) if len(indicated) == len(coverages) else None


def _as_printed(figure: Figure | None) -> Decimal | None:
    if figure is None:
        return None
    return round_decimal(figure.value, (figure.format or CHANGE).decimals)
