"""The selections that act within the pricing: after a coverage's change is applied, and before it is measured."""

from collections.abc import Sequence
from typing import Any

from filing_gen.comparison import RevisedInput
from filing_gen.figures import Figure, Origin, Scope, walk

from .outcome import Coverage, Outcome


def selections_in_pricing(coverages: Sequence[Coverage], priced: Sequence[Figure], final: Outcome[Any]) -> list[Figure]:
    """Those among the `priced` figures that stand between a change applied and the change that the prices give."""
    selected = [f for f in priced if f.origin is Origin.SELECTED and f.calculated and f.value != f.calculated.value]
    if not selected:
        return []
    counted = set(walk(final.coverage_changes.values()))
    # An adoption's filed changes are measured on its rates, and so have its selections in them already.
    applied = {figure.id for figure in walk(c.filed for c in coverages) if figure.origin is Origin.SELECTED}
    return [figure for figure in selected if figure in counted and f"filed.{figure.id}" not in applied]


def left_out_of_filed(scope: Scope, inputs: Sequence[RevisedInput]) -> list[RevisedInput]:
    """The revised inputs that are selections within the pricing, which the changes before the terms do not count."""
    figures = scope.ledger.figures
    return [
        given
        for given in inputs
        if given.id in scope.selections
        and (before := figures.get(f"filed.{given.id}"))
        and before.origin is not Origin.SELECTED
    ]
