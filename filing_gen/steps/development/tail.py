"""The tail: development beyond the last age, as it is given or estimated from the link ratios."""

from collections.abc import Sequence

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import (
    FACTOR,
    Figure,
    Format,
    Scope,
    all_of,
    at_least,
    exp,
    greater,
    intercept,
    log,
    product,
    slope,
)
from filing_gen.inputs import InputError
from filing_gen.inputs.values import measures
from filing_gen.methods.bondy import bondy_tail
from filing_gen.methods.development import ESTIMATED_TAIL

from ..settings import IN_SETTINGS
from .settings import DevelopmentSettings

_FIT = Format(5)


def estimate_tail(scope: Scope, settings: DevelopmentSettings, links: Sequence[Figure], last_age: int) -> Figure:
    """The tail by the settings' `tail_method`, from the selected `links`, youngest first. Its id is tail."""
    if settings.tail_method == "bondy":
        if len(links) < 2:
            raise _no_tail(scope, "a Bondy tail needs two link ratios before it")
        label = f"factor from {last_age} months to ultimate"
        named = scope.rounded("tail", bondy_tail(*links[-2:]), label, FACTOR, kind=ESTIMATED_TAIL)
        # Where Bondy's tail is the line's own method, it is also found for thin triangles that are only shown.
        return warn_if_unusual(scope, named, measures.TAIL) if settings.tail_fit else named
    if settings.tail_method == "exponential":
        tail = _exponential_tail(scope, links, settings.tail_periods)
    elif links:
        tail = links[-1]
    else:
        raise _no_tail(scope, "there is no link ratio before the tail for it to repeat")
    named = scope.rounded("tail", tail, "estimated tail factor", FACTOR, kind=ESTIMATED_TAIL)
    return warn_if_unusual(scope, named, measures.TAIL)


def _exponential_tail(scope: Scope, links: Sequence[Figure], periods: int) -> Figure:
    """The product of the next `periods` ratios on a line that is fitted to ln(ratio − 1), for the ratios above 1."""
    rising = {place: link for place, link in enumerate(links, 1) if link.value > 1}
    if len(rising) < 2:
        raise _no_tail(scope, "too few link ratios are above 1 to estimate a tail from")
    tests = [greater(link, 1) if place in rising else at_least(1, link) for place, link in enumerate(links, 1)]
    scope.check("the link ratios that the tail is fitted to are still those above 1", all_of(tests))
    logs = [log(link - 1) for link in rising.values()]
    decay = scope.put("tail_slope", slope(logs, list(rising)), "slope of the tail's curve", _FIT)
    level = scope.put("tail_intercept", intercept(logs, list(rising)), "intercept of the tail's curve", _FIT)
    if decay.value >= 0:
        raise _no_tail(scope, "the link ratios do not fall with age, so give a tail")
    return product(1 + exp(level + decay * (len(links) + n)) for n in range(1, periods + 1))


def _no_tail(scope: Scope, reason: str) -> InputError:
    return InputError(
        f"{reason} ({scope.prefix.removesuffix('.')})",
        code="no-tail-fit",
        source=IN_SETTINGS,
        key="development.tail_fit",
    )
