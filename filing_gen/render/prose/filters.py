"""Template filters that make wording follow the data."""

from collections.abc import Iterable
from decimal import Decimal

from filing_gen.figures import Figure, round_decimal
from filing_gen.figures.citations import cite
from filing_gen.figures.names import in_sentence, uncapitalized

_NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
# Not strftime's, which follow the machine's locale.
_MONTHS = "January February March April May June July August September October November December"


def _as_printed(figure: Figure) -> Decimal:
    return round_decimal(figure.value, figure.format.decimals) if figure.format else figure.value


def size(figure: Figure) -> str:
    return str(figure).lstrip("+−-")


def direction(figure: Figure, up: str, down: str, level: str) -> str:
    value = _as_printed(figure)
    return up if value > 0 else down if value < 0 else level


def movement(figure: Figure) -> str:
    level = cite(figure, "no change")
    return direction(figure, f"an increase of {size(figure)}", f"a decrease of {size(figure)}", level)


def spelled(number: Figure | int) -> str:
    value = number.value if isinstance(number, Figure) else number
    if value not in range(len(_NUMBERS)):
        return str(number)
    return cite(number, _NUMBERS[int(value)]) if isinstance(number, Figure) else _NUMBERS[int(value)]


def long_date(figure: Figure) -> str:
    day = figure.day
    return cite(figure, f"{_MONTHS.split()[day.month - 1]} {day.day}, {day.year}")


def series(items: Iterable[object]) -> str:
    words = [str(item) for item in items]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


FILTERS = {
    function.__name__: function
    for function in (size, direction, movement, spelled, long_date, series, in_sentence, uncapitalized)
}
