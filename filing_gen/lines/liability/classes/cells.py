"""The experience behind the relativities: a cell for each type of policy, class group, and territory or state."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

from filing_gen.figures import COUNT, DOLLARS, FACTOR, Figure, Scope, constant, total, weighted_average
from filing_gen.inputs import DataTable
from filing_gen.inputs.tables.required import not_negative
from filing_gen.steps.rating_variables import POLICY, RatingVariable, grouped

from .reading import code, listed

GROUP = RatingVariable("group", "Class group", "class_groups")
TERRITORY = RatingVariable("territory", "Territory", "territories")
STATE = RatingVariable("state", "State")


@dataclass(frozen=True)
class CellExperience:
    """The experience of one cell, or of a total of cells.

    `latest` and `period` are aggregate loss costs at current level, for the latest year and for all the years.
    """

    latest: Figure
    period: Figure
    ratio: Figure
    occurrences: Figure


@dataclass(frozen=True)
class SublineCells:
    """A subline's experience by cell.

    `cells` are keyed by their level of each of `variables`, and `levels` holds the totals for each level.
    """

    scope: Scope
    variables: tuple[RatingVariable, ...]
    cells: Mapping[tuple[str, ...], CellExperience]
    levels: Mapping[RatingVariable, Mapping[str, CellExperience]]
    total: CellExperience

    def place(self, levels: Sequence[str]) -> Scope:
        return _place(self.scope, self.variables, levels)

    def weights(self, variable: RatingVariable) -> dict[str, Figure]:
        return {level: experience.latest for level, experience in self.levels[variable].items()}


def read_cells(scope: Scope, table: DataTable, known: Mapping[RatingVariable, Container[str] | None]) -> SublineCells:
    """A table's cells, with their totals. `known` gives the variables in order, each with its allowed levels."""
    variables = tuple(known)
    rows = table.keyed(
        lambda row: tuple(
            code(row, variable.name) if levels is None else listed(row, variable.name, levels, variable.table)
            for variable, levels in known.items()
        )
    )
    cells = {
        levels: _named(
            _place(scope, variables, levels),
            not_negative(row, "Latest year loss costs"),
            not_negative(row, "All years loss costs"),
            not_negative(row, "Experience ratio"),
            not_negative(row, "Occurrences"),
        )
        for levels, row in sorted(rows.items())
    }
    if not any(cell.latest.value and cell.ratio.value for cell in cells.values()):
        raise table.error(
            "expected at least one cell with both latest year loss costs and losses", code="no-experience"
        )
    return _with_totals(scope, variables, cells)


def without_states(scope: Scope, cells: SublineCells, only: str | None = None) -> SublineCells:
    """Cells that are given by state, added over all the states or taken for one."""
    parts = grouped((levels[:2], cell) for levels, cell in cells.cells.items() if only in (None, levels[2]))
    variables = (POLICY, GROUP)
    added = {levels: _added(_place(scope, variables, levels), own) for levels, own in parts.items()}
    return _with_totals(scope, variables, added)


def _with_totals(
    scope: Scope, variables: tuple[RatingVariable, ...], cells: Mapping[tuple[str, ...], CellExperience]
) -> SublineCells:
    levels = {}
    for at, variable in enumerate(variables):
        parts = grouped((key[at], cell) for key, cell in cells.items())
        levels[variable] = {level: _added(variable.scope(scope, level), parts[level]) for level in sorted(parts)}
    return SublineCells(scope, variables, cells, levels, _added(scope("total", "total"), list(levels[POLICY].values())))


def _place(scope: Scope, variables: Sequence[RatingVariable], levels: Sequence[str]) -> Scope:
    for variable, level in zip(variables, levels, strict=True):
        scope = variable.scope(scope, level)
    return scope


def average_or_even(figures: Sequence[Figure], weights: Sequence[Figure]) -> Figure:
    """A weighted average; a plain one where nothing has any weight."""
    if len(figures) == 1:
        return figures[0]
    return weighted_average(figures, weights if any(w.value for w in weights) else [constant(1)] * len(figures))


def _added(scope: Scope, parts: Sequence[CellExperience]) -> CellExperience:
    latest = [part.latest for part in parts]
    ratio = average_or_even([part.ratio for part in parts], latest)
    return _named(
        scope,
        total(latest),
        total(part.period for part in parts),
        # A total is a result even where one cell makes it up.
        total([ratio]) if len(parts) == 1 else ratio,
        total(part.occurrences for part in parts),
    )


def _named(scope: Scope, latest: Figure, period: Figure, ratio: Figure, occurrences: Figure) -> CellExperience:
    return CellExperience(
        scope.put("latest", latest, "aggregate loss costs, latest year", DOLLARS),
        scope.put("period", period, "aggregate loss costs, all years", DOLLARS),
        scope.put("ratio", ratio, "experience ratio", FACTOR),
        scope.put("occurrences", occurrences, "occurrences", COUNT),
    )
