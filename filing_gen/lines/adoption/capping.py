"""An overall cap, met by one factor on every multiplier."""

from decimal import Decimal

from filing_gen.amendment.bounds import Bounds
from filing_gen.amendment.changes import Derivation, derive_changes, shown_against
from filing_gen.amendment.trials import Changes, Trials, pin_id
from filing_gen.amendment.vocabulary import Vocabulary
from filing_gen.figures import CHANGE, CalculationError, Format, Scope, solved
from filing_gen.inputs import Amendment
from filing_gen.methods.capping import highest_level

LEVEL = Format(4)
_LEAST = Decimal("0.1")
_METHOD = "The highest factor on the multipliers at which the rates meet the cap."


def scale_multipliers(scope: Scope, amendment: Amendment, trials: Trials, vocabulary: Vocabulary) -> Derivation:
    """The amended changes, from the one factor on the multipliers that meets the cap.

    Pins, a limit on coverages or another spread treat coverages apart, and are met as on any line.
    """
    cap, is_pinned = amendment.cap, any(pin_id(coverage.key) in scope.selections for coverage in trials.coverages)
    if cap is None or is_pinned or amendment.limits.coverage or amendment.spread != "proportional":
        return derive_changes(scope, amendment, trials, vocabulary)

    def changes_at(level: Decimal) -> Changes:
        return {key: (1 + change) * max(level, _LEAST) - 1 for key, change in trials.as_filed.items()}

    unmet = trials.outcome(trials.as_filed)
    if not unmet.exceeds(cap):
        return derive_changes(scope, amendment.model_copy(update={"cap": None}), trials, vocabulary)
    guess = (1 + cap.value) / (1 + unmet.achieved_change.value)
    found = highest_level(lambda at: not trials.outcome(changes_at(at)).exceeds(cap), Decimal(1), guess, LEVEL.places)
    if found is None:
        least = shown_against(trials.outcome(changes_at(_LEAST)).achieved_change, cap)
        raise CalculationError(
            f"The cap of {cap} cannot be met: with the multiplier cut to a tenth, the change is still {least}. A "
            "minimum premium, an expense constant, a floor or a selected rate holds it there.",
            code="cap-cannot-be-met",
            about=cap.source,
        )
    figure = solved(found, [cap, *trials.solved_from], _METHOD)
    level = scope.put("amendment.level", figure, "factor on the multipliers that meets the cap", LEVEL)
    changes = {
        c.key: scope(c.key, c.name).put("amended_change", (1 + c.filed) * level - 1, "amended change", CHANGE)
        for c in trials.coverages
    }
    return Derivation(level, Bounds(), {}, changes, scales="loss cost multiplier")
