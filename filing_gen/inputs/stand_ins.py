"""Figures that stand in for data that the filing lacks.

A supplied figure is `rescaled` with a benchmark that the filing does calculate. Where none can follow an assumption,
`name_stale` says when it has moved.
"""

from filing_gen.figures import Figure, Format, Scope, choose, equal
from filing_gen.inputs import DataRow

from .tables.required import label_of


def rescaled(
    scope: Scope, key: str, label: str, format: Format, given: Figure, then: Figure, now: Figure, basis: str
) -> Figure:
    """A supplied figure, moved in proportion to its benchmark: `then` when it was supplied, and `now`."""
    moved = given * now / then if then.value else choose(equal(given, 0), now, given)
    return scope.supplied(key, moved.round(format.decimals), label, format, basis=basis)


def name_stale(scope: Scope, figures: str, assumption: str, then: Figure | None, now: Figure) -> None:
    """Name `figures` as stale if the assumption, such as "monthly cutoff", has moved since they were supplied."""
    scope.name_stale(figures, f"the {assumption}", then, now)


def name_input(scope: Scope, key: str, figure: Figure, label: str, format: Format, worked_back: str) -> Figure:
    """Name an input. `worked_back` says how it was reconstructed, and is empty for a real one."""
    if worked_back:
        return scope.reconstructed(key, figure, label, format, basis=worked_back)
    return scope.put(key, figure, label, format)


def if_reconstructed(row: DataRow, basis: str) -> str:
    """The `basis` if the row's Origin column says that it was reconstructed, and otherwise nothing."""
    return basis if is_reconstructed(row) else ""


def is_reconstructed(row: DataRow) -> bool:
    """Whether the row's Origin column says so."""
    return row.has("Origin") and label_of(row, "Origin", ("input", "reconstructed")) == "reconstructed"
