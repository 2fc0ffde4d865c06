"""Results that are unlikely, traced back to the files that they rest on."""

from filing_gen.figures import Figure, Scope
from filing_gen.figures.source import DEFAULT
from filing_gen.inputs.values.measures import Measure

_MOST_FILES = 4
_LEAST_AMOUNT = 36


def warn_if_unusual(scope: Scope, figure: Figure, measure: Measure) -> Figure:
    """Warn if a named result is outside the measure's usual range, and give the figure back.

    A selection is left alone, since the actuary has answered for it.
    """
    if figure.calculated is None and not measure.expects(figure.value):
        usual = f"{measure.noun} is mostly {measure.describe(measure.usual)}"
        scope.warn(
            f"{figure.label} is {figure}, but {usual}.{what_to_check(figure)}", code="unusual-result", values=[figure]
        )
    return figure


def what_to_check(figure: Figure) -> str:
    """A sentence to append, of the nearest few tables that a figure rests on and the amounts set on the way to them."""
    files, amounts = _behind(figure)
    names = [*files[:_MOST_FILES], *amounts[:_MOST_FILES]]
    listed = " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
    return f" Check {listed}." if names else ""


def files_behind(figure: Figure) -> list[str]:
    """The nearest few tables that a figure rests on: the data itself comes before what only adjusts it."""
    return _behind(figure)[0][:_MOST_FILES]


def _behind(figure: Figure) -> tuple[list[str], list[str]]:
    files: dict[str, None] = {}
    amounts: list[str] = []
    level, seen = [figure], {figure}
    while level and len(files) < _MOST_FILES:
        files.update((f.source.file, None) for f in level if f.source and f.source.is_table)
        amounts += [f.id.removeprefix("settings.") for f in level if _is_set_amount(f)]
        level = list(dict.fromkeys(operand for f in level for operand in f.operands if operand not in seen))
        seen.update(level)
    return list(files), amounts


def _is_set_amount(figure: Figure) -> bool:
    """Whether it is an amount that the settings give. Rates, factors and months are smaller, and have usual ranges."""
    is_given = figure.id.startswith("settings.") and figure.source and figure.source != DEFAULT
    return bool(is_given and figure.value > _LEAST_AMOUNT and not (figure.format and figure.format.is_date))
