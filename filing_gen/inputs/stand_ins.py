"""Figures that stand in for data that the filing lacks.

A supplied figure is `rescaled` with a benchmark that the filing does calculate. Where none can follow an assumption,
`name_stale` says when it has moved.
"""

from collections.abc import Iterable

from filing_gen.figures import Figure, Format, Origin, Scope, choose, equal
from filing_gen.inputs import DataRow

from .reading import label_of


def rescaled(
    scope: Scope, key: str, label: str, format: Format, given: Figure, then: Figure, now: Figure, basis: str
) -> Figure:
    """A supplied figure, moved in proportion to its benchmark: `then` when it was supplied, and `now`."""
    moved = given * now / then if then.value else choose(equal(given, 0), now, given)
    return scope.supplied(key, moved.round(format.decimals), label, format, basis=basis)


def name_stale(scope: Scope, figures: str, assumption: str, then: Figure | None, now: Figure) -> None:
    """`Scope.name_stale`, with a check that does the same for an edit in the workbook."""
    if then is None:
        return
    scope.check(f"supplied figures assume the {assumption} shown", equal(then, now))
    scope.name_stale(figures, f"the {assumption}", then, now)


def name_input(scope: Scope, key: str, figure: Figure, label: str, format: Format, worked_back: str) -> Figure:
    """`worked_back` says how the input was reconstructed, and is empty for a real one."""
    if worked_back:
        return scope.reconstructed(key, figure, label, format, basis=worked_back)
    return scope.put(key, figure, label, format)


def if_reconstructed(row: DataRow, basis: str) -> str:
    """`basis`, where the row's Origin column says that it was reconstructed."""
    marked = row.has("Origin") and label_of(row, "Origin", ("input", "reconstructed")) == "reconstructed"
    return basis if marked else ""


def stand_in_note(what: str, figures: Iterable[Figure | None]) -> str:
    """Says so where any of the figures stands in for data that the filing lacks."""
    origins = {figure.origin for figure in figures if figure}
    if Origin.RECONSTRUCTED in origins:
        return f"{what} are reconstructed from published results: see [[record]]."
    return f"{what} include supplied figures: see [[record]]." * (Origin.SUPPLIED in origins)
