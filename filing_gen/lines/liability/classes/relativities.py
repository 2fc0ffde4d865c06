"""The relative change analysis: minimum bias relativities, weighted by credibility and balanced."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import FACTOR, Figure, Format, Scope, product, round_down
from filing_gen.methods.credibility import square_root_credibility
from filing_gen.methods.minimum_bias import Observation, minimum_bias
from filing_gen.methods.relativities import Relativity, credibility_weighted_relativity, off_balance
from filing_gen.steps.figure_sets import Each
from filing_gen.steps.rating_variables import RatingVariable

from .cells import STATE, SublineCells
from .data import ClassData

OFF_BALANCE = Format(4)


Relativities = Mapping[RatingVariable, Mapping[str, Relativity]]


@dataclass(frozen=True)
class CellRelativity:
    """A cell's experience ratio relative to all cells', and the product of its levels' balanced relativities."""

    observed: Figure
    balanced: Figure


def observed_relativities(cells: SublineCells, overall_ratio: Figure) -> dict[tuple[str, ...], Figure]:
    """Each cell's experience ratio over the overall one."""
    return {
        levels: cells.place(levels).put("relativity", cell.ratio / overall_ratio, "relativity", FACTOR)
        for levels, cell in cells.cells.items()
    }


def solve(scope: Scope, data: ClassData, subline: str) -> Relativities:
    """Every variable's relativities: by minimum bias, then weighted by credibility and balanced."""
    cells = data.cells[subline]
    observed = observed_relativities(cells, cells.total.ratio)
    observations = [Observation(levels, cell.latest, observed[levels]) for levels, cell in cells.cells.items()]
    solution = minimum_bias(observations, scope.title)
    relativities = {}
    for variable, formulas in zip(cells.variables, solution, strict=True):
        solved = {level: formulas[level] for level in cells.levels[variable]}
        named = Each(scope, variable.scope).put("formula", solved, "formula relativity", FACTOR)
        standard = data.settings.full_credibility.of("state" if variable is STATE else subline)
        relativities[variable] = weigh_and_balance(scope, cells, variable, named, standard)
    return relativities


def weigh_and_balance(
    scope: Scope,
    cells: SublineCells,
    variable: RatingVariable,
    formulas: Mapping[str, Figure],
    standard: Figure,
    adjustment: Figure | None = None,
) -> dict[str, Relativity]:
    """One variable's relativities, weighted by credibility and scaled to average 1."""
    credibilities = {
        level: credibility(variable.scope(scope, level), experience.occurrences, standard)
        for level, experience in cells.levels[variable].items()
    }
    weighted = {level: weigh(variable.scope(scope, level), formulas[level], z) for level, z in credibilities.items()}
    average = off_balance(weighted, cells.weights(variable))
    average = scope(variable.key, variable.name.lower()).put(
        "off_balance", average * adjustment if adjustment else average, "off-balance", OFF_BALANCE
    )
    return {
        level: balance(variable.scope(scope, level), formulas[level], z, weighted[level], average)
        for level, z in credibilities.items()
    }


def credibility(scope: Scope, occurrences: Figure, standard: Figure) -> Figure:
    """Credibility by the square root rule, truncated to three places."""
    cut = round_down(square_root_credibility(occurrences, standard), FACTOR.decimals)
    return scope.put("credibility", cut, "credibility", FACTOR)


def weigh(scope: Scope, formula: Figure, z: Figure) -> Figure:
    """The relativity raised to the power of its credibility."""
    return scope.put("weighted", credibility_weighted_relativity(formula, z), "credibility-weighted relativity", FACTOR)


def balance(scope: Scope, formula: Figure, z: Figure, weighted: Figure, average: Figure) -> Relativity:
    """The weighted relativity over its variable's average."""
    return Relativity(formula, z, weighted, scope.put("balanced", weighted / average, "balanced relativity", FACTOR))


def cell_relativities(
    cells: SublineCells, relativities: Relativities, *further: Figure
) -> dict[tuple[str, ...], CellRelativity]:
    """Each cell's observed and fitted relativity. `further` are any that all share, such as their state's."""
    fitted = {}
    for levels in cells.cells:
        own = [relativities[variable][level].balanced for variable, level in zip(cells.variables, levels, strict=True)]
        at = cells.place(levels)
        balanced = at.put("balanced", product([*own, *further]), "balanced relativity", FACTOR)
        fitted[levels] = CellRelativity(at["relativity"], balanced)
    return fitted
