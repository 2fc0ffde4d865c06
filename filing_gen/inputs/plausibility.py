"""Results that are unlikely, traced back to the files that they rest on."""

from filing_gen.figures import Figure, Scope

from .measures import Measure

_MOST_FILES = 4


def query_unusual(scope: Scope, figure: Figure, measure: Measure) -> Figure:
    """Warn if a named result is outside the measure's usual range, and give the figure back.

    A selection is left alone, since the actuary has answered for it.
    """
    if figure.calculated is None and not measure.expects(figure.value):
        files = " and ".join(_nearest_files(figure))
        usual = f"{measure.noun} is mostly {measure.describe(measure.usual)}"
        scope.warn(f"{figure.label} is {figure}, but {usual}." + (f" Check {files}." if files else ""))
    return figure


def _nearest_files(figure: Figure) -> list[str]:
    """Breadth first, so that the data itself comes before what only adjusts it."""
    files: dict[str, None] = {}
    level, seen = [figure], {figure}
    while level and len(files) < _MOST_FILES:
        files.update((f.source.file, None) for f in level if f.source and not f.id.startswith("settings."))
        level = list(dict.fromkeys(operand for f in level for operand in f.operands if operand not in seen))
        seen.update(level)
    return list(files)[:_MOST_FILES]
