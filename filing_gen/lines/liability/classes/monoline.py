"""From a subline's indication and its relativities to the indicated monoline change of each class group."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import CHANGE, FACTOR, Figure, Scope, total, weighted_average
from filing_gen.steps.figure_sets import Each
from filing_gen.steps.rating_variables import POLICY, RatingVariable, grouped

from .cells import GROUP, SublineCells, average_or_even
from .relativities import OFF_BALANCE, Relativities


@dataclass(frozen=True)
class GroupChanges:
    """Changes by class group and overall."""

    groups: Mapping[str, Figure]
    overall: Figure


def monoline_factor(scope: Scope, coverage_factor: Figure, relativities: Relativities, policy: str) -> Figure:
    """The coverage indication × the monoline relativity, taken as it is printed."""
    relativity = relativities[POLICY][policy].balanced.round(FACTOR.decimals)
    return scope.put("factor", coverage_factor * relativity, "indication for monoline policies", OFF_BALANCE)


def cross_weights(cells: SublineCells, outer: RatingVariable, inner: RatingVariable) -> dict[str, dict[str, Figure]]:
    """Latest year aggregate loss costs by two variables, added over the third."""
    first, second = cells.variables.index(outer), cells.variables.index(inner)
    parts = grouped(((levels[first], levels[second]), cell.latest) for levels, cell in cells.cells.items())
    return {a: {b: total(parts[a, b]) for b in cells.levels[inner] if (a, b) in parts} for a in cells.levels[outer]}


def average_relativities(
    scope: Scope, cells: SublineCells, relativities: Relativities, within: RatingVariable, of: RatingVariable
) -> dict[str, Figure]:
    """The average relativity `of` one variable, `within` each level of another."""
    means = {
        level: average_or_even([relativities[of][other].balanced for other in weights], list(weights.values()))
        for level, weights in cross_weights(cells, within, of).items()
    }
    return Each(scope, within.scope).put(
        f"average_{of.key}", means, f"average {of.name.lower()} relativity", OFF_BALANCE
    )


def level_factors(
    factor: Figure, relativities: Relativities, variable: RatingVariable, mix: Mapping[str, Figure] | None
) -> dict[str, Figure]:
    """The monoline factor for each level of a variable.

    `mix` is each level's average relativity for the remaining variable, where there is one.
    """
    factors = {level: factor * relativity.balanced for level, relativity in relativities[variable].items()}
    return factors if mix is None else {level: own * mix[level] for level, own in factors.items()}


def group_changes(
    scope: Scope, key: str, label: str, factors: Mapping[str, Figure], weights: Mapping[str, Figure]
) -> GroupChanges:
    """The change of each class group, and the overall change, which averages their unrounded factors."""
    overall = weighted_average(factors.values(), (weights[group] for group in factors))
    groups = Each(scope, GROUP.scope).rounded(key, {group: own - 1 for group, own in factors.items()}, label, CHANGE)
    return GroupChanges(groups, scope.rounded(key, overall - 1, label, CHANGE))
