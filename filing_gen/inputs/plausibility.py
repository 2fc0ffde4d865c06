"""Results that are unlikely, traced back to the files that they rest on."""

from filing_gen.figures import Figure, Scope, Source

from .measures import Measure

_MOST_FILES = 4


def query_unusual(scope: Scope, figure: Figure, measure: Measure) -> Figure:
    """Warn if a named result is outside the measure's usual range, and give the figure back.

    A selection is left alone, since the actuary has answered for it.
    """
    if figure.calculated is None and not measure.expects(figure.value):
        files = " and ".join(files_behind(figure))
        usual = f"{measure.noun} is mostly {measure.describe(measure.usual)}"
        scope.warn(f"{figure.label} is {figure}, but {usual}." + (f" Check {files}." if files else ""))
    return figure


def files_behind(figure: Figure) -> list[str]:
    """The nearest few tables that a figure rests on: the data itself comes before what only adjusts it."""
    files: dict[str, None] = {}
    level, seen = [figure], {figure}
    while level and len(files) < _MOST_FILES:
        files.update((f.source.file, None) for f in level if f.source and _is_table(f.source))
        level = list(dict.fromkeys(operand for f in level for operand in f.operands if operand not in seen))
        seen.update(level)
    return list(files)[:_MOST_FILES]


def _is_table(source: Source) -> bool:
    return source.file != "default" and not source.file.startswith("--set") and not source.file.endswith(".yaml")
