"""Allocated loss adjustment expense (ALAE), developed additively and, for products, then by a tail factor."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import DOLLARS, FACTOR, Figure, Scope, product
from filing_gen.inputs import DataRow
from filing_gen.inputs.stand_ins import if_reconstructed, name_input
from filing_gen.inputs.tables.required import row_for
from filing_gen.methods.additive_development import INCREMENT_RATIO, Emergence, emergence, still_to_emerge
from filing_gen.methods.development import Triangle, age_of, triangle_ages
from filing_gen.steps.conventions import adapt
from filing_gen.steps.development import BondySettings, Developed, Weighing, weigh_links
from filing_gen.steps.development.bondy import develop_by_bondy
from filing_gen.steps.yearly import YearTable

from .development import Indemnity
from .sublines import BASES, FULL, LossType, Segment, Subline, bases_of
from .tables import LiabilityFiling, YearRows, triangle_of

_RECONSTRUCTED = (
    "The ultimate indemnity behind each year of an ALAE triangle is not published. It is worked back from that "
    "year's published increments and their ratios to it."
)


@dataclass(frozen=True)
class UltimateAlae:
    """One year's ALAE, from reported to ultimate. Where there is no tail, `before_tail` is `ultimate`."""

    reported: Figure
    indemnity: Figure
    factor: Figure
    additional: Figure
    before_tail: Figure
    ultimate: Figure


Ultimates = Mapping[str, Mapping[date, UltimateAlae]]


@dataclass(frozen=True)
class AlaePattern:
    """How ALAE emerges, with its additive `factors` by age. Only Premises/Operations weighs in the state's own."""

    multistate: Emergence
    state_triangle: Triangle | None
    state: Emergence | None
    weighing: Weighing | None
    factors: Mapping[int, Figure]
    late_links: Developed | None
    tail: Figure | None

    def factor(self, year: date) -> Figure:
        """The additive factor at a year's age."""
        return self.factors[min(age_of(self.multistate.triangle, year), max(self.factors))]

    def with_tail(self, amount: Figure) -> Figure:
        """An amount taken beyond the additive ages."""
        return amount * self.tail if self.tail else amount


@dataclass(frozen=True)
class AllocatedDevelopment:
    """One loss type's ALAE in a segment, by basis and year: the state's experience, and the multistate."""

    pattern: AlaePattern
    state: Ultimates
    multistate: Ultimates


def develop_allocated(
    filing: LiabilityFiling,
    scope: Scope,
    subline: Subline,
    segment: Segment,
    indemnity: Indemnity,
    years: Sequence[date],
) -> dict[LossType, AllocatedDevelopment]:
    """A segment's ALAE, for each kind of loss that is developed."""
    scope = scope(segment.key, segment.name)("alae")
    labels = {"Coverage": [kind.key for kind in subline.developed_types], "Basis": list(BASES)}

    def ultimates(at: Scope, name: str, kind: LossType, pattern: AlaePattern) -> Ultimates:
        table = filing.optional_table(name)
        if table is None:
            return {}
        rows = YearRows(table, labels)
        return {
            basis: {
                year: _ultimate(at(f"{basis}.{year.year}", f"{basis}, {year.year}"), row, pattern, year)
                for year in years
                for row in [rows.need(kind.key, basis, year)]
            }
            for basis in bases_of(kind)
            if any(rows.get(kind.key, basis, year) for year in years)
        }

    allocated = {}
    for kind in subline.developed_types:
        at = scope(kind.key, f"{kind.name.lower()} ALAE")
        pattern = _pattern(filing, at, subline, segment, kind, indemnity)
        state: Ultimates = {}
        multistate: Ultimates = {}
        if segment.has_state_data:
            state = ultimates(at("state", "state"), f"{segment.key}_state_alae", kind, pattern)
        if subline.is_multistate:
            multistate = ultimates(at("multistate", "multistate"), f"{segment.key}_alae", kind, pattern)
        allocated[kind] = AllocatedDevelopment(pattern, state, multistate)
    return allocated


def triangle_ultimate(pattern: AlaePattern, indemnity: Indemnity, kind: LossType, year: date) -> Figure:
    """Ultimate ALAE as the multistate triangles alone would give it: the benchmark for supplied amounts."""
    triangle = pattern.multistate.triangle
    reported = triangle[year][age_of(triangle, year)]
    return pattern.with_tail(reported + pattern.factor(year) * indemnity.multistate[kind, FULL].ultimate(year))


def _pattern(
    filing: LiabilityFiling, scope: Scope, subline: Subline, segment: Segment, kind: LossType, indemnity: Indemnity
) -> AlaePattern:
    last_age = filing.settings.alae_additive_age
    wider = scope("multistate", "multistate")
    name = f"{segment.key}_{kind.short}_alae"
    triangle = triangle_of(filing, wider, name)
    if last_age not in triangle_ages(triangle):
        raise filing.table(name).error(
            f"there is no column for {last_age} months, the alae_additive_age", code="unknown-age"
        )
    multistate = _emergence(filing, wider, triangle, f"{segment.key}_ultimates", kind)
    own_triangle = state = weighing = late_links = tail = None
    if kind in indemnity.state:
        own = scope("state", "state")
        own_triangle = triangle_of(filing, own, f"{segment.key}_state_{kind.short}_alae")
        if not subline.is_multistate:
            state = _emergence(filing, own, own_triangle, f"{segment.key}_state_ultimates", kind)
            credibility = indemnity.state[kind].weighing.credibility
            at = adapt(scope("weighted"), formats={"ratio.#": INCREMENT_RATIO}, unrounded=True)
            weighing = weigh_links(at, multistate=multistate.averages, state=state.averages, credibility=credibility)
    if subline.is_multistate:
        late_links = develop_by_bondy(
            wider, triangle, BondySettings.model_validate({"precision": "full"}), from_age=last_age
        )
        steps = product(step.round(FACTOR.decimals) for step in late_links.pattern.steps.values())
        tail = scope.rounded("tail", steps, f"factor from {last_age} months to ultimate", FACTOR)
    factors = still_to_emerge(scope, weighing.weighted if weighing else multistate.averages, last_age)
    return AlaePattern(
        multistate=multistate,
        state_triangle=own_triangle,
        state=state,
        weighing=weighing,
        factors=factors,
        late_links=late_links,
        tail=tail,
    )


def _emergence(filing: LiabilityFiling, scope: Scope, triangle: Triangle, name: str, kind: LossType) -> Emergence:
    table = filing.table(name)
    rows = YearTable(table).rows
    ultimates = {}
    for year in (year for year, amounts in triangle.items() if len(amounts) > 1):
        row, label = row_for(table, rows, year), f"ultimate indemnity, {year.year}"
        basis = if_reconstructed(row, _RECONSTRUCTED)
        ultimates[year] = name_input(scope, f"base.{year.year}", row.number(kind.name), label, DOLLARS, basis)
    return emergence(scope, triangle, ultimates, filing.settings.alae_additive_age)


def _ultimate(scope: Scope, row: DataRow, pattern: AlaePattern, year: date) -> UltimateAlae:
    reported = scope.put("reported", row.number("Reported ALAE"), "reported", DOLLARS)
    indemnity = scope.put("indemnity", row.number("Ultimate indemnity"), "ultimate indemnity", DOLLARS)
    factor = pattern.factor(year)
    additional = scope.rounded("additional", indemnity * factor, "still to emerge", DOLLARS)
    amount = reported + additional
    if pattern.tail:
        before_tail = scope.put("before_tail", amount, "before the tail", DOLLARS)
        ultimate = scope.rounded("ultimate", before_tail * pattern.tail, "ultimate", DOLLARS)
    else:
        before_tail = ultimate = scope.put("ultimate", amount, "ultimate", DOLLARS)
    return UltimateAlae(
        reported=reported,
        indemnity=indemnity,
        factor=factor,
        additional=additional,
        before_tail=before_tail,
        ultimate=ultimate,
    )
