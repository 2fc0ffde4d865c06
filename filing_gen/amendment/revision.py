"""From the filed changes to loss costs, by way of an amendment's cap and limits where there is one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

from filing_gen.comparison import RevisedInput
from filing_gen.figures import DOLLARS, FACTOR, Figure, Origin, Scope, total
from filing_gen.inputs import Amendment, Filing, FilingSettings, Limit

from .changes import Derivation, Derive, derive_changes
from .compliance import Compliance, confirm, refuse_impossible_terms
from .limits import limits_by_level
from .original import (
    Original,
    PastRevision,
    before_terms,
    find_original,
    inputs_by_round,
    inputs_since,
    past_revisions,
    standing_selections,
)
from .outcome import AS_FILED, Apply, Coverage, FinerChanges, Outcome, OwnLimit, Terms, to_be_averaged
from .phases import Phase, phase_in
from .ranges import Ranges, measure_final_rates
from .selections import left_out_of_filed, selections_in_pricing
from .trials import Trials, newly_named
from .vocabulary import LOSS_COSTS, RATES, Vocabulary
from .without_limits import WithoutLimits, measure_without_limits

__all__ = [
    "LOSS_COSTS",
    "RATES",
    "Amended",
    "Apply",
    "Coverage",
    "FinerChanges",
    "Outcome",
    "OwnLimit",
    "Revision",
    "Terms",
    "Vocabulary",
    "revise",
    "to_be_averaged",
]

T = TypeVar("T")


@dataclass(frozen=True)
class Amended:
    """How the amendment was worked out. `number` counts it among the filing's amendments.

    There is an `original` where the amendment brings data or settings of its own, and `inputs` lists them.
    `standing` are the coverages whose indication those move, but whose filed change stays as it was selected.
    `is_restated` says that the changes printed are those that the rounded loss costs achieve. `phases` is empty unless
    the change is phased in. There is `without_limits` where territories or classes are limited. `late_selections` are
    the `inputs` that act within the pricing, and so are left out of the changes before the terms.
    """

    number: int
    aggregate: Figure
    derivation: Derivation
    compliance: Compliance
    original: Original | None
    is_restated: bool
    ranges: Ranges
    inputs: list[RevisedInput]
    standing: Sequence[Coverage]
    phases: Sequence[Phase]
    history: Sequence[PastRevision]
    without_limits: WithoutLimits | None
    late_selections: Sequence[RevisedInput] = ()


@dataclass(frozen=True)
class Revision(Generic[T]):
    """A filing's changes and prices, as filed and as they finally stand.

    `changes` are the changes applied, from which the prices are made. Without an amendment they are the filed ones, and
    `final` is `filed`. An amended change is one that the prices give, in `final`. `steps` are the factors from the
    first to the second, by coverage key, in an amendment. `ranges` is the measurement of the prices against limits.
    """

    coverages: Sequence[Coverage]
    changes: Mapping[str, Figure]
    filed: Outcome[T]
    final: Outcome[T]
    amendment: Amendment | None = None
    amended: Amended | None = None
    vocabulary: Vocabulary = LOSS_COSTS
    ranges: Ranges = field(default_factory=Ranges)
    steps: Mapping[str, Figure] = field(default_factory=dict)

    @property
    def is_amended(self) -> bool:
        """Whether the filing has an amendment."""
        return self.amendment is not None

    @property
    def is_recalculated(self) -> bool:
        """Whether the amendment's own data or assumptions move the changes from those that were filed."""
        return bool(self.amended and self.amended.original and self.amended.original.moved)

    @property
    def filed_heading(self) -> str:
        """The heading of the changes before the amendment's terms.

        `filed` uses the amendment's data, and must not pass for what was filed where that moves it.
        """
        return "Recalculated" if self.is_recalculated else "Filed"

    @property
    def outcomes(self) -> dict[str, Outcome[T]]:
        """The outcomes, by the heading of each one's column."""
        return {self.filed_heading: self.filed, "Amended": self.final} if self.is_amended else {"Filed": self.filed}

    @property
    def history(self) -> dict[str, Original | Outcome[T]]:
        """The outcomes, after what was really filed where that is not among them."""
        original = self.amended.original if self.amended else None
        return {"Filed": original, **self.outcomes} if original and original.moved else {**self.outcomes}

    @property
    def itemized(self) -> Sequence[Coverage]:
        """The coverages that a table lists above the statewide line. An only one would just repeat it."""
        return self.coverages if len(self.coverages) > 1 else ()

    @property
    def pinned(self) -> list[Coverage]:
        """The coverages whose amended change is a selection."""
        return [c for c in self.coverages if self.is_amended and self.changes[c.key].origin is Origin.SELECTED]

    @property
    def limits(self) -> dict[str, Limit]:
        """The amendment's limits, by level: coverage, territory, class or combined."""
        return limits_by_level(self.amendment.limits) if self.amendment else {}


def revise(
    filing: Filing[FilingSettings],
    scope: Scope,
    coverages: Sequence[Coverage],
    apply: Apply[T],
    *,
    vocabulary: Vocabulary = LOSS_COSTS,
    derive: Derive = derive_changes,
) -> Revision[T]:
    """Run `apply` on the filed changes and, in an amendment, again on the amended ones.

    The outcome in force keeps the plain ids, an amendment's filed one is under `filed.`, and the earlier steps of a
    phase-in are under `phase.1.` and so on. Solving a cap runs `apply` several more times on scratch ledgers, so it
    must name figures only through the scope that it is given. A line that files rates gives `vocabulary=RATES`,
    and one that meets a cap in a way of its own gives `derive`.
    """
    amendment = filing.settings.amendment
    filed_changes = {coverage.key: coverage.filed for coverage in coverages}
    if amendment is None:
        outcome = apply(scope, filed_changes, AS_FILED)
        ranges = measure_final_rates(scope, {}, coverages, outcome)
        return Revision(coverages, filed_changes, outcome, outcome, vocabulary=vocabulary, ranges=ranges)

    refuse_impossible_terms(amendment)
    as_filed = {key: selection for key, selection in scope.selections.items() if not selection.amended}
    filed = apply(scope.variant("filed", before_terms(scope), as_filed), filed_changes, AS_FILED)
    trials = Trials(scope, coverages, amendment, apply, filed)
    with newly_named(scope) as derived:
        derivation = derive(scope, amendment, trials, vocabulary)
    changes = derivation.changes
    terms = trials.terms({key: change.value for key, change in changes.items()})
    with newly_named(scope) as priced:
        final = apply(scope, changes, terms)
    weights = [coverage.weight for coverage in coverages]
    original = find_original(scope, coverages, filed)
    compliance = confirm(
        scope,
        amendment,
        coverages=coverages,
        derived=derived,
        filed=filed,
        final=final,
        priced=priced,
        vocabulary=vocabulary,
    )
    ranges = measure_final_rates(scope, limits_by_level(amendment.limits), coverages, final)
    phases = phase_in(
        scope, filing.settings, coverages=coverages, apply=apply, changes=changes, terms=terms, final=final
    )
    if final.finer_changes and not ranges.changes and any("limits" in one.group("amendment") for one in filing.layers):
        # A limit that has been lifted is still listed, in the line's own word for a territory.
        ranges = replace(ranges, territory=final.finer_changes().territory)
    rounds = inputs_by_round(scope, filing, ranges.territory)
    inputs = inputs_since(scope, filing, rounds)
    amended = Amended(
        number=max(1, sum(layer.is_amendment for layer in filing.layers)),
        aggregate=scope.put(
            "amendment.aggregate", total(weights), vocabulary.weight.lower(), weights[0].format or DOLLARS
        ),
        derivation=derivation,
        compliance=compliance,
        original=original,
        is_restated=terms.restate,
        ranges=ranges,
        inputs=inputs,
        late_selections=left_out_of_filed(scope, inputs),
        standing=standing_selections(scope, coverages, original, inputs) if original else (),
        phases=phases,
        history=past_revisions(scope, filing, (original or filed).statewide_change, final.statewide_change, rounds),
        without_limits=measure_without_limits(
            scope, amendment, trials, derive=derive, vocabulary=vocabulary, applied=changes, ranges=ranges
        ),
    )
    if amendment.cap and not amended.compliance.binds and derivation.level is None:
        scope.warn(
            f"The cap of {amendment.cap} does not bind: the statewide change is {final.statewide_change} without it.",
            code="cap-does-not-bind",
            values=[amendment.cap, final.statewide_change],
        )
    if selections_in_pricing(coverages, priced, final):
        vocabulary = replace(vocabulary, step=f"selections, {vocabulary.step}")
    steps = _steps(scope, coverages, changes, final, vocabulary)
    return Revision(coverages, changes, filed, final, amendment, amended, vocabulary, ranges, steps)


def _steps(
    scope: Scope, coverages: Sequence[Coverage], changes: Mapping[str, Figure], final: Outcome[T], words: Vocabulary
) -> dict[str, Figure]:
    """The factor from each change applied to the change that the prices give."""
    return {
        c.key: scope(c.key, c.name).put(
            "effect_of_pricing",
            (1 + final.coverage_changes[c.key]) / (1 + changes[c.key]),
            f"effect of {words.step}",
            FACTOR,
        )
        for c in coverages
        if changes[c.key].value > -1
    }
