"""Incurred losses and expense: developed, loaded for unallocated expense, and trended."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import DOLLARS, FACTOR, Figure, Scope, product, total
from filing_gen.inputs import DataRow
from filing_gen.inputs.values import measures

from .allocated import AllocatedDevelopment, develop_allocated, triangle_ultimate
from .development import Indemnity, develop_indemnity
from .sublines import BASES, BODILY_INJURY, MEDICAL_PAYMENTS, LossType, Segment, Subline, bases_of
from .tables import LiabilityFiling, StandIn, YearRows, detail_average
from .trend.losses import SelectedTrend

INDEMNITY, ALAE = "indemnity", "alae"
_DEVELOPMENT = StandIn(
    "Development factor",
    FACTOR,
    "The average of every state's loss development needs each state's losses and factor, which this "
    "filing does not hold. Rescaled with the factor that the multistate triangles give.",
)
_DEVELOPED_ALAE = StandIn(
    "Developed ALAE",
    DOLLARS,
    "Developing this ALAE needs its reported amount and ultimate indemnity, which this "
    "filing does not hold. Rescaled with the ultimate ALAE that the multistate triangles give.",
)


@dataclass(frozen=True)
class SegmentDevelopment:
    """A segment's indemnity and ALAE development."""

    segment: Segment
    indemnity: Indemnity
    allocated: Mapping[LossType, AllocatedDevelopment]


@dataclass(frozen=True)
class LossRow:
    """One year's amount of one kind of loss, with the factors that bring it to the prospective level.

    `development` is None for ALAE, which arrives developed, and for medical payments, which is taken as final.
    """

    amount: Figure
    development: Figure | None
    severity: Figure
    frequency: Figure
    trended: Figure


@dataclass(frozen=True)
class Total:
    """Amounts before and after their factors."""

    amount: Figure
    trended: Figure


@dataclass(frozen=True)
class SublineLosses:
    """A subline's losses at the prospective level.

    `rows` are by basis, then loss type and part (indemnity or ALAE), then year.
    """

    rows: Mapping[str, Mapping[tuple[LossType, str], Mapping[date, LossRow]]]
    by_basis: Mapping[str, Mapping[date, Total]]
    totals: Mapping[date, Total]


def develop_segment(
    filing: LiabilityFiling, root: Scope, subline: Subline, segment: Segment, years: Sequence[date]
) -> SegmentDevelopment:
    """A segment's development. Indemnity comes first, since ALAE emerges in proportion to it."""
    indemnity = develop_indemnity(filing, root, subline, segment, years)
    return SegmentDevelopment(segment, indemnity, develop_allocated(filing, root, subline, segment, indemnity, years))


def incurred_losses(
    filing: LiabilityFiling,
    scope: Scope,
    subline: Subline,
    *,
    segments: Sequence[SegmentDevelopment],
    severity: Mapping[LossType, SelectedTrend],
    frequency: SelectedTrend,
    unallocated: Figure,
) -> SublineLosses:
    """Each year's losses at the prospective level, part by part and in total."""
    scope, years = scope("losses", "losses"), list(frequency.factors)
    labels = {"Coverage": [kind.key for kind in subline.loss_types], "Basis": list(BASES)}
    table = YearRows(filing.table(f"{subline.key}_losses"), labels)
    for (coverage, basis, _), row in table.rows.items():
        if not any(kind.key == coverage and basis in bases_of(kind) for kind in subline.loss_types):
            raise row.error(
                "Basis",
                f"found '{row.text('Basis')}', but this coverage is reviewed at full coverage only",
                code="unknown-label",
            )

    def development_factor(at: Scope, row: DataRow, kind: LossType, basis: str, year: date) -> Figure:
        if not subline.averages_states:
            return segments[0].indemnity.factor(kind, basis, year)
        detail, labels = filing.optional_table(f"{subline.key}_loss_detail"), {"Coverage": kind.key, "Basis": basis}
        if mean := detail_average(at, detail, labels, year, "Indemnity", _DEVELOPMENT.column):
            return at.put("development", mean, "development factor", FACTOR)
        triangles = [segment.indemnity.multistate[kind, basis] for segment in segments]
        benchmark = total(t.ultimate(year) for t in triangles) / total(t.reported(year) for t in triangles)
        return _DEVELOPMENT.read(at, "development", row, "development factor", benchmark)

    def developed_alae(at: Scope, row: DataRow, kind: LossType, basis: str, year: date) -> Figure:
        allocated = [segment.allocated[kind] for segment in segments]
        experience = [alae.multistate if subline.is_multistate else alae.state for alae in allocated]
        if all(basis in ultimates for ultimates in experience):
            first, *others = [ultimates[basis][year].ultimate for ultimates in experience]
            return at.put("amount", sum(others, first), "developed", DOLLARS)
        if not row.has(_DEVELOPED_ALAE.column):
            raise row.error(
                _DEVELOPED_ALAE.column,
                "found nothing, and the ALAE tables have no rows to develop it from",
                code="empty-cell",
            )
        benchmark = total(triangle_ultimate(s.allocated[kind].pattern, s.indemnity, kind, year) for s in segments)
        return _DEVELOPED_ALAE.read(at, "amount", row, "developed ALAE", benchmark)

    def loss_row(basis: str, kind: LossType, part: str, year: date) -> LossRow:
        name = f"{BASES[basis]} {kind.name}".lower() + (" ALAE" if part == ALAE else "")
        at = scope(f"{basis}.{kind.key}.{part}.{year.year}", f"{name}, {year.year}")
        row, development = table.need(kind.key, basis, year), None
        if part == ALAE:
            amount = developed_alae(at, row, kind, basis, year)
        else:
            amount = at.put("amount", row.number("Indemnity"), "reported", DOLLARS)
            if kind is not MEDICAL_PAYMENTS:
                development = development_factor(at, row, kind, basis, year)
                warn_if_unusual(at, development, measures.TO_ULTIMATE)
        trends = severity[BODILY_INJURY if kind is MEDICAL_PAYMENTS else kind].factors[year], frequency.factors[year]
        trended = product(term for term in (amount, development, unallocated, *trends) if term)
        return LossRow(amount, development, *trends, at.put("trended", trended, "developed and trended", DOLLARS))

    rows = {
        basis: {
            (kind, part): {year: loss_row(basis, kind, part, year) for year in years}
            for kind in subline.loss_types
            if basis in bases_of(kind)
            for part in ((INDEMNITY,) if kind is MEDICAL_PAYMENTS else (INDEMNITY, ALAE))
        }
        for basis in BASES
    }
    by_basis = {
        basis: {
            year: _total(scope(f"{basis}.total", name.lower()), year, [part[year] for part in rows[basis].values()])
            for year in years
        }
        for basis, name in BASES.items()
    }
    totals = {year: _total(scope("total"), year, [by_basis[basis][year] for basis in BASES]) for year in years}
    return SublineLosses(rows, by_basis, totals)


def _total(scope: Scope, year: date, parts: Sequence[LossRow | Total]) -> Total:
    scope = scope(year.year, f"{year.year}")
    return Total(
        scope.put("amount", total(part.amount for part in parts), "indemnity and ALAE", DOLLARS),
        scope.put("trended", total(part.trended for part in parts), "developed and trended", DOLLARS),
    )
